"""Comparison in rules: numbers by size, times by instant, strings by code point."""

from collections.abc import Callable
from functools import lru_cache
from operator import eq, ge, gt, le, lt, ne
from typing import Any

from reasoning.model.names import RDF_LANG_STRING, XSD_BOOLEAN, XSD_STRING
from reasoning.model.numbers import size
from reasoning.model.terms import Constant, Literal
from reasoning.model.times import DATE, DATE_TIME, Duration, Moment, shifted
from reasoning.model.values import XSD_ANY_URI, value_of
from reasoning.solvers.builtins.operands import Undefined, describe

OPERATORS: dict[str, Callable[[Any, Any], bool]] = {"=": eq, "!=": ne, "<": lt, "<=": le, ">": gt, ">=": ge}

_UNORDERED = "unordered"
_DURATION = "duration"
_STARTS = tuple(Moment(DATE_TIME, *month) for month in ((1696, 9), (1697, 2), (1903, 3), (1903, 7)))
"""XML Schema orders two durations if they compare alike from each of these days."""


def compare(operator: str, a: Constant, b: Constant) -> bool:
    """Things of different kinds are unequal. Ordering them raises `Undefined`."""
    test = OPERATORS[operator]
    (kind, left), (other_kind, right) = _key(a), _key(b)
    if operator in ("=", "!="):
        return test((kind == other_kind and left == right), True)
    if kind == other_kind == _DURATION:
        outcomes = {test(shifted(start, left).instant, shifted(start, right).instant) for start in _STARTS}
        if len(outcomes) == 1:
            return outcomes.pop()
    elif kind == other_kind != _UNORDERED:
        return test(left, right)
    raise Undefined(f"{describe(a)} and {describe(b)} have no order")


@lru_cache(maxsize=1 << 16)
def _key(constant: Constant) -> tuple[str, Any]:
    """The kind of things that the constant can be ordered among, and its place there."""
    found = None if isinstance(constant, str) else value_of(constant)
    match found:
        case None:
            return _UNORDERED, constant
        case Literal(text, datatype, language):
            ordered = datatype in (XSD_STRING, RDF_LANG_STRING, XSD_ANY_URI, XSD_BOOLEAN)
            return (f"{datatype}@{language}", text) if ordered else (_UNORDERED, found)
        case Moment(kind):
            return DATE_TIME if kind == DATE else kind, found.instant
        case Duration():
            return _DURATION, found
    return "number", size(found)
