"""The built-ins for dates, times and durations."""

from collections.abc import Callable
from functools import partial, reduce

from reasoning.model import times
from reasoning.model.names import local_name
from reasoning.model.numbers import Exact, magnitude, number_literal
from reasoning.model.terms import Constant, Literal, Row
from reasoning.model.times import DATE, DATE_TIME, DAY, TIME, Duration, Moment
from reasoning.model.values import literal_of
from reasoning.solvers.builtins.arithmetic import calculate
from reasoning.solvers.builtins.modes import ANY_NUMBER, BuiltIn, function, structure
from reasoning.solvers.builtins.operands import Undefined, exact, integer, not_a, number, text, value


def _moment(kind: str, operand: Constant) -> Moment:
    found = value(operand)
    if not (isinstance(found, Moment) and found.kind == kind):
        raise not_a(f"an xsd:{local_name(kind)}", operand)
    return found


def _months(operand: Constant) -> int:
    found = value(operand)
    if not isinstance(found, Duration) or found.seconds:
        raise not_a("a duration in years and months", operand)
    return found.months


def _seconds(operand: Constant) -> Exact:
    found = value(operand)
    if not isinstance(found, Duration) or found.months:
        raise not_a("a duration in days, hours, minutes and seconds", operand)
    return found.seconds


_date, _time, _date_time = partial(_moment, DATE), partial(_moment, TIME), partial(_moment, DATE_TIME)


def _make_moment(kind: str, *parts: Constant) -> Literal:
    """From the date's three parts, the time's three, or all six, and perhaps a time zone."""
    count = 6 if kind == DATE_TIME else 3
    zone = text(parts[count]) if len(parts) > count else ""
    if not times.is_zone(zone):
        raise not_a('a time zone such as "Z" or "+01:00"', parts[count])
    year, month, day = (1972, 1, 1) if kind == TIME else map(integer, parts[:3])
    if not times.is_date(year, month, day):
        raise Undefined(f"there is no day {day} in month {month} of {year}")
    clock: Exact = 0
    if kind != DATE:
        hour, minute, second = integer(parts[count - 3]), integer(parts[count - 2]), exact(parts[count - 1])
        clock = times.spellable(hour * 3600 + minute * 60 + second)
        if not (0 <= minute < 60 and 0 <= second < 60 and 0 <= clock <= DAY):
            raise Undefined("the hours, minutes and seconds are not a time of day")
    moment = Moment(kind, year, month, day, clock, times.parse_zone(zone))
    return literal_of(times.shifted(moment, Duration()))


def _moment_parts(kind: str, operand: Constant) -> Row:
    moment = _moment(kind, operand)
    date = () if kind == TIME else (moment.year, moment.month, moment.day)
    clock = () if kind == DATE else times.clock_parts(moment.clock)
    return (*map(number_literal, (*date, *clock)), Literal(times.zone_text(moment.zone)))


def _moment_structure(kind: str, count: int) -> BuiltIn:
    return structure(partial(_make_moment, kind), partial(_moment_parts, kind), count + 1, count + 2)


def _make_year_month(years: Constant, months: Constant) -> Literal:
    return literal_of(Duration(integer(years) * 12 + integer(months)))


def _year_month_parts(operand: Constant) -> Row:
    months = _months(operand)
    return _signed(months, divmod(abs(months), 12))


def _make_day_time(*parts: Constant) -> Literal:
    seconds = sum(exact(part) * unit for part, unit in zip(parts, (DAY, 3600, 60, 1), strict=True))
    return literal_of(Duration(0, times.spellable(seconds)))


def _day_time_parts(operand: Constant) -> Row:
    seconds = _seconds(operand)
    days, rest = divmod(magnitude(seconds), DAY)
    return _signed(seconds, (days, *times.clock_parts(rest)))


def _signed(total: Exact, parts: tuple[Exact, ...]) -> Row:
    return tuple(number_literal(-part if total < 0 else part) for part in parts)


def _whole_months_between(last: Constant, first: Constant) -> Literal:
    """The most months that can be counted from `first` towards `last` without passing it."""
    end, start = value(last), value(first)
    if not (isinstance(end, Moment) and isinstance(start, Moment)) or (
        {end.kind, start.kind} - {DATE, DATE_TIME}
    ):
        raise Undefined("only dates, with or without a time, have months between them")
    step = 1 if end.instant >= start.instant else -1
    months = (end.year - start.year) * 12 + end.month - start.month + step
    while (times.shifted(start, Duration(months)).instant - end.instant) * step > 0:
        months -= step
    return literal_of(Duration(months))


def _operation(
    operator: str, first: Callable[[Constant], object], others: Callable[[Constant], object], most: int = 3
) -> BuiltIn:
    """Arithmetic on operands that the two readers accept."""

    def result(*operands: Constant) -> Constant:
        first(operands[0])
        for operand in operands[1:]:
            others(operand)
        return reduce(lambda a, b: calculate(operator, (a, b)), operands)

    return function(result, 3, most)


BUILT_INS = {
    "yearMonthDuration": structure(_make_year_month, _year_month_parts, 3),
    "dayTimeDuration": structure(_make_day_time, _day_time_parts, 5),
    "dateTime": _moment_structure(DATE_TIME, 6),
    "date": _moment_structure(DATE, 3),
    "time": _moment_structure(TIME, 3),
    "addYearMonthDurations": _operation("+", _months, _months, ANY_NUMBER),
    "subtractYearMonthDurations": _operation("-", _months, _months),
    "multiplyYearMonthDuration": _operation("*", _months, number),
    "addDayTimeDurations": _operation("+", _seconds, _seconds, ANY_NUMBER),
    "subtractDayTimeDurations": _operation("-", _seconds, _seconds),
    "subtractDates": _operation("-", _date, _date),
    "subtractTimes": _operation("-", _time, _time),
    "addYearMonthDurationToDateTime": _operation("+", _date_time, _months),
    "addDayTimeDurationToDateTime": _operation("+", _date_time, _seconds),
    "subtractYearMonthDurationFromDateTime": _operation("-", _date_time, _months),
    "subtractDayTimeDurationFromDateTime": _operation("-", _date_time, _seconds),
    "addYearMonthDurationToDate": _operation("+", _date, _months),
    "addDayTimeDurationToDate": _operation("+", _date, _seconds),
    "subtractYearMonthDurationFromDate": _operation("-", _date, _months),
    "subtractDayTimeDurationFromDate": _operation("-", _date, _seconds),
    "addDayTimeDurationToTime": _operation("+", _time, _seconds),
    "subtractDayTimeDurationFromTime": _operation("-", _time, _seconds),
    "subtractDateTimesYieldingYearMonthDuration": function(_whole_months_between, 3),
    "subtractDateTimesYieldingDayTimeDuration": _operation("-", _date_time, _date_time),
    # These are known in the singular and in the plural.
    **dict.fromkeys(("divideYearMonthDuration", "divideYearMonthDurations"), _operation("/", _months, value)),
    **dict.fromkeys(("divideDayTimeDuration", "divideDayTimeDurations"), _operation("/", _seconds, value)),
    **dict.fromkeys(
        ("multiplyDayTimeDuration", "multiplyDayTimeDurations"), _operation("*", _seconds, number)
    ),
}
