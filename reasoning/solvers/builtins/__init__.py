"""Comparisons, arithmetic, data ranges and the SWRL built-ins, on constants."""

from reasoning.solvers.builtins.arithmetic import calculate
from reasoning.solvers.builtins.catalogue import can_evaluate, evaluate, is_known, known_names
from reasoning.solvers.builtins.operands import Undefined
from reasoning.solvers.builtins.ordering import compare
from reasoning.solvers.builtins.ranges import in_range

__all__ = [
    "Undefined",
    "calculate",
    "can_evaluate",
    "compare",
    "evaluate",
    "in_range",
    "is_known",
    "known_names",
]
