"""Numbers: exact ones (`int`, `Fraction`), `xsd:double` (`float`) and `xsd:float` (`Single`)."""

import math
import re
import struct
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

from reasoning.model.diagnostics import LimitError, error
from reasoning.model.limits import MAX_DIGITS
from reasoning.model.names import OWL, XSD, XSD_DECIMAL, XSD_DOUBLE, XSD_INTEGER
from reasoning.model.terms import Literal

OWL_RATIONAL = OWL + "rational"
XSD_FLOAT = XSD + "float"


class Single(float):
    """An `xsd:float`. Make one with `single`, which rounds."""

    __slots__ = ()


Exact: TypeAlias = int | Fraction
Number: TypeAlias = int | Fraction | float

INTEGER_BOUNDS: dict[str, tuple[float, float]] = {
    XSD_INTEGER: (-math.inf, math.inf),
    XSD + "nonNegativeInteger": (0, math.inf),
    XSD + "positiveInteger": (1, math.inf),
    XSD + "nonPositiveInteger": (-math.inf, 0),
    XSD + "negativeInteger": (-math.inf, -1),
    XSD + "long": (-(2**63), 2**63 - 1),
    XSD + "int": (-(2**31), 2**31 - 1),
    XSD + "short": (-(2**15), 2**15 - 1),
    XSD + "byte": (-128, 127),
    XSD + "unsignedLong": (0, 2**64 - 1),
    XSD + "unsignedInt": (0, 2**32 - 1),
    XSD + "unsignedShort": (0, 2**16 - 1),
    XSD + "unsignedByte": (0, 255),
}
NUMBER_TYPES = frozenset([*INTEGER_BOUNDS, XSD_DECIMAL, OWL_RATIONAL, XSD_FLOAT, XSD_DOUBLE])

_DECIMAL = r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)"
_SPECIAL = {"INF": math.inf, "+INF": math.inf, "-INF": -math.inf, "NaN": math.nan}
_TOO_LARGE = 10**MAX_DIGITS


def too_many_digits() -> LimitError:
    return LimitError(error("limit", f"A number has more than {MAX_DIGITS:,} digits, which is the limit."))


def parse_number(text: str, datatype: str) -> Number | None:
    """The value of a spelling in one of `NUMBER_TYPES`, or None if it has none."""
    if bounds := INTEGER_BOUNDS.get(datatype):
        if not re.fullmatch(r"[+-]?[0-9]+", text):
            return None
        whole = parse_integer(text)
        return whole if bounds[0] <= whole <= bounds[1] else None
    if datatype == XSD_DECIMAL:
        return parse_decimal(text) if re.fullmatch(_DECIMAL, text) else None
    if datatype == OWL_RATIONAL:
        parts = re.fullmatch(r"([+-]?[0-9]+)/(0*[1-9][0-9]*)", text)
        return reduced(Fraction(parse_integer(parts[1]), parse_integer(parts[2]))) if parts else None
    if text in _SPECIAL:
        number = _SPECIAL[text]
    elif re.fullmatch(_DECIMAL + r"(?:[eE][+-]?[0-9]+)?", text):
        number = float(text)
    else:
        return None
    return single(number) if datatype == XSD_FLOAT else number


def parse_integer(text: str) -> int:
    digits = text.lstrip("+-").lstrip("0") or "0"
    if len(digits) > MAX_DIGITS:
        raise too_many_digits()
    return -int(digits) if text.startswith("-") else int(digits)


def parse_decimal(text: str) -> Exact:
    whole, _, fraction = text.partition(".")
    fraction = fraction.rstrip("0")
    if len(fraction) > MAX_DIGITS:
        raise too_many_digits()
    scaled = parse_integer(whole + fraction)
    return Fraction(scaled, 10 ** len(fraction)) if fraction else scaled


def reduced(number: Exact) -> Exact:
    """An `int` if the number is whole. Raises if it has grown past the limit."""
    if abs(number.numerator) >= _TOO_LARGE or number.denominator > _TOO_LARGE:
        raise too_many_digits()
    return number.numerator if number.denominator == 1 else number


def magnitude(number: Exact) -> Exact:
    return -number if number < 0 else number


def single(number: float) -> Single:
    try:
        return Single(struct.unpack("<f", struct.pack("<f", number))[0])
    except OverflowError:
        return Single(math.copysign(math.inf, number))


def shortest_decimal(number: float) -> Decimal:
    """The decimal with the fewest digits that reads back as this finite float or double."""
    if isinstance(number, Single):
        for digits in range(9):
            text = f"{number:.{digits}e}"
            if single(float(text)) == number:
                return Decimal(text)
    return Decimal(repr(float(number)).removesuffix(".0"))


def size(number: Number) -> Number:
    """What a comparison looks at. A float counts as the decimal that is shown for it, so 0.1 is 1e-1."""
    if isinstance(number, float) and math.isfinite(number):
        return Fraction(shortest_decimal(number))
    return number


def decimal_places(number: Exact) -> int | None:
    """How many digits follow the point, or None if they never end."""
    denominator = number.denominator
    twos = (denominator & -denominator).bit_length() - 1
    rest = denominator >> twos
    fives = round(math.log(rest, 5))
    return max(twos, fives) if 5**fives == rest else None


def decimal_text(number: Exact, places: int) -> str:
    scaled = abs(number.numerator) * 10**places // number.denominator
    if places > MAX_DIGITS or scaled >= _TOO_LARGE:
        raise too_many_digits()
    digits = str(scaled).zfill(places + 1)
    text = f"{digits[:-places]}.{digits[-places:]}" if places else digits
    return "-" + text if number < 0 else text


def float_text(number: float) -> str:
    """The shortest spelling, with an exponent only for the very large and the very small."""
    if not math.isfinite(number):
        return "NaN" if math.isnan(number) else "INF" if number > 0 else "-INF"
    digits = shortest_decimal(number)
    return f"{digits:f}" if -7 < digits.adjusted() < 16 else _scientific(digits)


def _scientific(digits: Decimal) -> str:
    return f"{digits.normalize():e}".replace("+", "")


def number_literal(number: Number) -> Literal:
    """The canonical literal. A finite double has an exponent, so that it needs no datatype in text."""
    if isinstance(number, Single):
        return Literal(float_text(number), XSD_FLOAT)
    if isinstance(number, float):
        if not math.isfinite(number):
            return Literal(float_text(number), XSD_DOUBLE)
        digits = shortest_decimal(number)
        return Literal(min(f"{digits:f}e0", _scientific(digits), key=len), XSD_DOUBLE)
    number = reduced(number)
    if isinstance(number, int):
        return Literal(str(number), XSD_INTEGER)
    places = decimal_places(number)
    if places is None:
        return Literal(f"{number.numerator}/{number.denominator}", OWL_RATIONAL)
    return Literal(decimal_text(number, places), XSD_DECIMAL)
