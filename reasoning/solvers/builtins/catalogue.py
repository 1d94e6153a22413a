"""The SWRL built-ins by name. Each family's module loads when one of its members is first used."""

from collections.abc import Iterable, Sequence
from functools import cache
from importlib import import_module
from typing import cast

from reasoning.model.names import SWRLB, SWRLM, local_name
from reasoning.model.terms import Row
from reasoning.solvers.builtins.modes import Arguments, BuiltIn
from reasoning.solvers.builtins.operands import Undefined

_FAMILIES = (
    ("logic", SWRLB, "equal notEqual lessThan lessThanOrEqual greaterThan greaterThanOrEqual booleanNot"),
    (
        "mathematics",
        SWRLB,
        "add subtract multiply divide integerDivide mod pow unaryPlus unaryMinus abs ceiling floor round "
        "roundHalfToEven sin cos tan",
    ),
    ("mathematics", SWRLM, "sqrt log"),
    (
        "strings",
        SWRLB,
        "stringEqualIgnoreCase stringConcat substring stringLength normalizeSpace upperCase lowerCase "
        "translate contains containsIgnoreCase startsWith endsWith substringBefore substringAfter "
        "matches replace tokenize",
    ),
    (
        "dates",
        SWRLB,
        "yearMonthDuration dayTimeDuration dateTime date time addYearMonthDurations "
        "subtractYearMonthDurations multiplyYearMonthDuration divideYearMonthDuration "
        "divideYearMonthDurations addDayTimeDurations subtractDayTimeDurations multiplyDayTimeDuration "
        "multiplyDayTimeDurations divideDayTimeDuration divideDayTimeDurations subtractDates subtractTimes "
        "addYearMonthDurationToDateTime addDayTimeDurationToDateTime subtractYearMonthDurationFromDateTime "
        "subtractDayTimeDurationFromDateTime addYearMonthDurationToDate addDayTimeDurationToDate "
        "subtractYearMonthDurationFromDate subtractDayTimeDurationFromDate addDayTimeDurationToTime "
        "subtractDayTimeDurationFromTime subtractDateTimesYieldingYearMonthDuration "
        "subtractDateTimesYieldingDayTimeDuration",
    ),
    ("uris", SWRLB, "resolveURI anyURI"),
)
_MODULES = {namespace + name: module for module, namespace, names in _FAMILIES for name in names.split()}


def is_known(iri: str) -> bool:
    return iri in _MODULES


def known_names() -> list[str]:
    """The IRIs of all built-ins."""
    return list(_MODULES)


@cache
def _built_in(iri: str) -> BuiltIn:
    return cast(BuiltIn, import_module(f"{__package__}.{_MODULES[iri]}").BUILT_INS[local_name(iri)])


def can_evaluate(iri: str, bound: Sequence[bool]) -> bool:
    """Does the built-in take this many arguments, and can it compute those that are not bound?"""
    if not is_known(iri):
        return False
    built_in = _built_in(iri)
    return built_in.fewest <= len(bound) <= built_in.most and built_in.accepts(bound)


def evaluate(iri: str, arguments: Arguments) -> Iterable[Row]:
    """The rows for which the built-in holds. None stands for an argument to compute.

    A bound argument comes back as it was given, and only has to equal the computed one by `=`.
    """
    if not can_evaluate(iri, [argument is not None for argument in arguments]):
        raise Undefined(f"{local_name(iri)} cannot be computed from these arguments")
    return list(dict.fromkeys(_built_in(iri).solve(arguments)))
