"""How a semantics says that a statement is outside its fragment."""

from typing import NamedTuple

from reasoning.model.document import Content


class Refusal(NamedTuple):
    reason: str
    """Completes "This semantics has no meaning for …", as in "a disjunctive head"."""
    kept: tuple[Content, ...] = ()
    """The parts that are inside the fragment, if the semantics can tell better than `split`."""
