"""HermiT, run inside this process. Java starts when the first `Hermit` is made."""

from reasoning.model.names import generated

SOME_VALUE = generated("value")
"""The datatype of a literal that stands for one unknown value, as a variable would."""
