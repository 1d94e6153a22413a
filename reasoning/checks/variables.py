"""Diagnostics about the variables of rules and queries."""

from enum import Enum, auto


class Discipline(Enum):
    """What a semantics asks of a rule's variables, beyond being bound."""

    NAMED = auto()
    """Nothing: a variable that no positive atom binds ranges over named individuals."""
    DL_SAFE = auto()
    """Warn with `not-dl-safe`."""
    RANGE_RESTRICTED = auto()
    """Refuse with `not-range-restricted`."""
    GUARDED = auto()
    """Warn with `not-guarded`, and never report `unbound-variable`."""
