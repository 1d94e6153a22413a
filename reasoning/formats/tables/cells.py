"""Numbers and dates as each country writes them. What can be read in two ways is not guessed."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from reasoning.model.limits import MAX_DIGITS
from reasoning.model.names import XSD, XSD_BOOLEAN, XSD_DECIMAL, XSD_DOUBLE, XSD_INTEGER
from reasoning.model.terms import Literal
from reasoning.model.values import is_well_formed

_NUMBERS = {
    mark: re.compile(
        rf"([-+−–]?)([0-9]*|[1-9][0-9]{{0,2}}(?:[{other} '’\xa0\u202f\u2009][0-9]{{3}})+"
        rf"|[1-9][0-9]?(?:[{other}][0-9]{{2}})+[{other}][0-9]{{3}})(?:[{mark}]([0-9]+))?([eE][-+]?[0-9]+)?"
    )
    for mark, other in (".,", ",.")
}
_NO_GROUPING = str.maketrans("", "", "., '’\xa0\u202f\u2009")
_FULL_WIDTH = {ord(c) + 0xFEE0: c for c in "0123456789.,+-/:"}
_MONTHS = (
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
)  # fmt: skip
_CLOCK = r"(\d\d?):(\d\d)(?::(\d\d)([.,]\d+)?)?\s?([AaPp][Mm])?\s?(Z|UTC|[-+]\d\d:?\d\d)?"
_TIME = re.compile(_CLOCK)
_DATE = re.compile(
    rf"(?P<a>\d{{1,4}}|[A-Za-z]{{3,9}})(?P<mark>[-/. ]) ?(?P<b>\d\d?|[A-Za-z]{{3,9}})"
    rf"(?:(?P=mark)|[,.]) ?(?P<c>\d{{1,4}})(?:(?:T|,? )(?P<time>{_CLOCK}))?"
)


class Ambiguous(Exception):
    """Its text says which readings there are, and what to do."""


class Habits(NamedTuple):
    """How a column is written. An empty string means that nothing shows it."""

    decimal_mark: str = ""
    date_order: str = ""
    """`dm` or `md`."""


def habits_of(texts: Iterable[str]) -> Habits:
    """What the cells that have only one reading agree on. `?` stands for a disagreement."""
    marks: set[str] = set()
    orders: set[str] = set()
    for text in texts:
        if text.isalnum():
            continue
        readings = [mark for mark in _NUMBERS if _number(text, mark)]
        if len(readings) == 1:
            marks.update(readings)
        elif not readings and (found := _DATE.fullmatch(text)) and _needs_order(found):
            fitting = [order for order in ("dm", "md") if _date(found, order)]
            orders.update(fitting if len(fitting) == 1 else ())
    return Habits(*("?" if len(seen) > 1 else "".join(seen) for seen in (marks, orders)))


def value_of(text: str, habits: Habits) -> Literal | None:
    """The number, truth value, date or time that a cell reads as. Raises `Ambiguous`."""
    text = text if text.isascii() else text.translate(_FULL_WIDTH)
    if text.isascii() and text.isdigit():
        return Literal(text, XSD_INTEGER) if len(text) <= MAX_DIGITS else None
    if text.lower() in ("true", "false"):
        return Literal(text.lower(), XSD_BOOLEAN)
    if len(text) > MAX_DIGITS or text.isidentifier():
        return None
    readings = {mark: value for mark in _NUMBERS if (value := _number(text, mark))}
    if len(set(readings.values())) == 1:
        return next(iter(readings.values()))
    if habits.decimal_mark in readings:
        return readings[habits.decimal_mark]
    if readings:
        whole, fraction = sorted((value.lexical for value in readings.values()), key=len)
        raise Ambiguous(
            f"may be {whole} or {fraction}. Write it without a thousands separator or with another number of "
            "decimals, or give the column the type xsd:integer"
        )
    if found := _DATE.fullmatch(text):
        return _only_date(found, habits)
    time = _time(text)
    return _checked(time, "time") if time else None


def _number(text: str, mark: str) -> Literal | None:
    found = _NUMBERS[mark].fullmatch(text)
    if not found or not (found[2] or found[3]):
        return None
    sign, whole, fraction, exponent = found.groups("")
    digits = (
        ("" if sign in "+" else "-") + (whole.translate(_NO_GROUPING) or "0") + (fraction and "." + fraction)
    )
    return Literal(digits + exponent, XSD_DOUBLE if exponent else XSD_DECIMAL if fraction else XSD_INTEGER)


def _needs_order(found: re.Match[str]) -> bool:
    return found["a"].isdigit() and found["b"].isdigit() and len(found["a"]) <= 2 and len(found["c"]) == 4


def _only_date(found: re.Match[str], habits: Habits) -> Literal | None:
    if len(found["a"]) != 4 and len(found["c"]) == 2 and (found["mark"] == "/" or found["b"].isalpha()):
        if _date(found, "dm", "20") or _date(found, "md", "20"):
            raise Ambiguous("has a year of two digits. Write dates as 2024-05-31")
        return None
    order = habits.date_order or ("dm" if found["mark"] == "." else "")
    readings = {each: date for each in ("dm", "md") if (date := _date(found, each))}
    if len(set(readings.values())) <= 1 or order in readings:
        return readings.get(order) or next(iter(readings.values()), None)
    first, second = (date.lexical[:10] for date in readings.values())
    raise Ambiguous(f"may be {first} or {second}. Write dates as {first}")


def _date(found: re.Match[str], order: str, century: str = "") -> Literal | None:
    a, b, c = found["a"], found["b"], century + found["c"]
    if len(a) == 4 and a.isdigit():
        year, month, day = a, b, c
    elif a.isalpha() or (order == "md" and b.isdigit()):
        year, month, day = c, a, b
    else:
        year, month, day = c, b, a
    if month.isalpha():
        month = next((str(n) for n, name in enumerate(_MONTHS, 1) if name.startswith(month.lower())), "")
    if len(year) != 4 or (found["mark"] == " " and a.isdigit() and b.isdigit()):
        return None
    date = f"{year}-{month:0>2}-{day:0>2}"
    return _checked(f"{date}T{_time(found['time'])}", "dateTime") if found["time"] else _checked(date, "date")


def _time(text: str) -> str | None:
    found = _TIME.fullmatch(text)
    if not found:
        return None
    hour, minute, second, fraction, half, zone = found.groups("")
    if half and int(hour) <= 12:
        hour = str(int(hour) % 12 + 12 * (half.lower() == "pm"))
    zone = "Z" if zone in ("Z", "UTC") else zone and f"{zone[:3]}:{zone[-2:]}"
    return f"{hour:0>2}:{minute}:{second or '00'}{fraction.replace(',', '.')}{zone}"


def _checked(lexical: str, datatype: str) -> Literal | None:
    value = Literal(lexical, XSD + datatype)
    return value if is_well_formed(value) else None
