"""Dates, times and durations, in XML Schema's calendar: Gregorian, with a year 0 and any number of years."""

import re
from fractions import Fraction

from reasoning.model.names import XSD
from reasoning.model.node import Node
from reasoning.model.numbers import (
    Exact,
    decimal_places,
    decimal_text,
    magnitude,
    parse_decimal,
    parse_integer,
    reduced,
)
from reasoning.model.terms import Literal

DATE_TIME = XSD + "dateTime"
DATE_TIME_STAMP = XSD + "dateTimeStamp"
DATE = XSD + "date"
TIME = XSD + "time"
DURATION = XSD + "duration"
DAY_TIME_DURATION = XSD + "dayTimeDuration"
YEAR_MONTH_DURATION = XSD + "yearMonthDuration"
DAY = 86_400

_LAYOUTS = {
    DATE_TIME: "{year}-{month}-{day}T{clock}",
    DATE: "{year}-{month}-{day}",
    TIME: "{clock}",
    XSD + "gYear": "{year}",
    XSD + "gYearMonth": "{year}-{month}",
    XSD + "gMonth": "--{month}",
    XSD + "gMonthDay": "--{month}-{day}",
    XSD + "gDay": "---{day}",
}
_ZONE = r"Z|[+-](?:(?:0[0-9]|1[0-3]):[0-5][0-9]|14:00)"
_PATTERNS = {
    kind: layout.format(
        year=r"(?P<year>-?(?:[1-9][0-9]{3,}|0[0-9]{3}))",
        month=r"(?P<month>[0-9]{2})",
        day=r"(?P<day>[0-9]{2})",
        clock=r"(?P<hour>[0-9]{2}):(?P<minute>[0-5][0-9]):(?P<second>[0-5][0-9](?:\.[0-9]+)?)",
    )
    + f"(?P<zone>{_ZONE})?"
    for kind, layout in _LAYOUTS.items()
}
_DURATION = (
    r"(-?)P(?=.)(?:([0-9]+)Y)?(?:([0-9]+)M)?(?:([0-9]+)D)?"
    r"(?:T(?=.)(?:([0-9]+)H)?(?:([0-9]+)M)?(?:([0-9]+(?:\.[0-9]+)?)S)?)?"
)
MOMENT_TYPES = frozenset([*_LAYOUTS, DATE_TIME_STAMP])
DURATION_TYPES = frozenset([DURATION, DAY_TIME_DURATION, YEAR_MONTH_DURATION])


class Moment(Node, frozen=True):
    """A date, a time, or both. Fields that its datatype `kind` lacks keep their defaults."""

    kind: str
    year: int = 1972  # a leap year, so that --02-29 exists
    month: int = 1
    day: int = 1
    clock: Exact = 0
    """Seconds since midnight."""
    zone: int | None = None
    """Minutes ahead of UTC."""

    @property
    def instant(self) -> Exact:
        """Seconds on the time line. Without a time zone, UTC is taken."""
        return day_number(self.year, self.month, self.day) * DAY + self.clock - (self.zone or 0) * 60


class Duration(Node, frozen=True):
    """The two parts never have opposite signs."""

    months: int = 0
    seconds: Exact = 0


def day_number(year: int, month: int, day: int) -> int:
    """Days since 1 March of the year 0. Counting from March puts leap days last."""
    year, month = divmod(year * 12 + month - 3, 12)
    return year * 365 + year // 4 - year // 100 + year // 400 + (153 * month + 2) // 5 + day - 1


def _calendar_date(number: int) -> tuple[int, int, int]:
    year = number * 400 // 146_097 + 1
    while day_number(year, 3, 1) > number:
        year -= 1
    month = (5 * (number - day_number(year, 3, 1)) + 2) // 153 + 3
    day = number - day_number(year, month, 1) + 1
    return (year, month, day) if month <= 12 else (year + 1, month - 12, day)


def _month_length(year: int, month: int) -> int:
    return day_number(year, month + 1, 1) - day_number(year, month, 1)


def is_date(year: int, month: int, day: int) -> bool:
    return 1 <= month <= 12 and 1 <= day <= _month_length(year, month)


def shifted(moment: Moment, duration: Duration) -> Moment:
    """Add the months, stopping at the end of a shorter month, and then the seconds."""
    days, clock = divmod(moment.clock + duration.seconds, DAY)
    if moment.kind == TIME:
        return Moment(TIME, clock=clock, zone=moment.zone)
    year, month = divmod(moment.year * 12 + moment.month - 1 + duration.months, 12)
    day = min(moment.day, _month_length(year, month + 1))
    date = _calendar_date(day_number(year, month + 1, day) + days)
    return Moment(moment.kind, *date, clock if moment.kind == DATE_TIME else 0, moment.zone)


def is_zone(text: str) -> bool:
    return not text or re.fullmatch(_ZONE, text) is not None


def parse_zone(text: str) -> int | None:
    if text in ("", "Z"):
        return 0 if text else None
    minutes = int(text[1:3]) * 60 + int(text[4:])
    return -minutes if text[0] == "-" else minutes


def zone_text(zone: int | None) -> str:
    if not zone:
        return "" if zone is None else "Z"
    return f"{'-' if zone < 0 else '+'}{abs(zone) // 60:02}:{abs(zone) % 60:02}"


def parse_moment(text: str, datatype: str) -> Moment | None:
    kind = DATE_TIME if datatype == DATE_TIME_STAMP else datatype
    found = re.fullmatch(_PATTERNS[kind], text)
    if not found or (datatype == DATE_TIME_STAMP and not found["zone"]):
        return None
    parts = found.groupdict("")
    date = parse_integer(parts.get("year", "1972")), int(parts.get("month", 1)), int(parts.get("day", 1))
    minutes = int(parts.get("hour", 0)) * 60 + int(parts.get("minute", 0))
    clock = minutes * 60 + parse_decimal(parts.get("second", "0"))
    if not is_date(*date) or clock > DAY:
        return None
    moment = Moment(kind, *date, clock, parse_zone(parts["zone"]))
    return shifted(moment, Duration()) if clock == DAY else moment


def parse_duration(text: str, datatype: str) -> Duration | None:
    found = re.fullmatch(_DURATION, text)
    if not found:
        return None
    sign, *parts = found.groups("")
    if (datatype == DAY_TIME_DURATION and any(parts[:2])) or (
        datatype == YEAR_MONTH_DURATION and any(parts[2:])
    ):
        return None
    years, months, days, hours, minutes = map(parse_integer, parts[:5])
    seconds = days * DAY + hours * 3600 + minutes * 60 + parse_decimal(parts[5])
    factor = -1 if sign else 1
    return Duration(factor * (years * 12 + months), factor * seconds)


def clock_parts(seconds: Exact) -> tuple[int, int, Exact]:
    """Hours, minutes and seconds."""
    minutes, rest = divmod(seconds, 60)
    return minutes // 60, minutes % 60, rest


def spellable(seconds: Exact) -> Exact:
    """Seconds need a decimal spelling: a fraction that has none is rounded to nanoseconds."""
    return reduced(seconds if decimal_places(seconds) is not None else round(Fraction(seconds), 9))


def _exact_text(number: Exact) -> str:
    return decimal_text(number, decimal_places(number) or 0)


def moment_literal(moment: Moment) -> Literal:
    hour, minute, second = clock_parts(moment.clock)
    text = _LAYOUTS[moment.kind].format(
        year=("-" if moment.year < 0 else "") + _exact_text(abs(moment.year)).zfill(4),
        month=f"{moment.month:02}",
        day=f"{moment.day:02}",
        clock=f"{hour:02}:{minute:02}:{'0' if second < 10 else ''}{_exact_text(second)}",
    )
    return Literal(text + zone_text(moment.zone), moment.kind)


def duration_literal(duration: Duration) -> Literal:
    def spelled(amounts: tuple[Exact, ...], units: str) -> str:
        return "".join(_exact_text(n) + unit for n, unit in zip(amounts, units, strict=True) if n)

    days, rest = divmod(magnitude(duration.seconds), DAY)
    date = spelled((*divmod(abs(duration.months), 12), days), "YMD")
    time = spelled(clock_parts(rest), "HMS")
    sign = "-" if duration.months < 0 or duration.seconds < 0 else ""
    return Literal(f"{sign}P{date}{'T' if time else ''}{time}" if date or time else "PT0S", DURATION)
