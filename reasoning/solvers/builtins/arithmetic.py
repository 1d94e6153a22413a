"""`+ - * /` on numbers, and on the times and durations that have them."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from operator import add, mul, sub, truediv
from typing import Any

from reasoning.model.numbers import Number, Single, reduced, shortest_decimal, single, size
from reasoning.model.terms import Constant, Literal
from reasoning.model.times import DATE, DATE_TIME, TIME, Duration, Moment, shifted, spellable
from reasoning.model.values import Value, literal_of
from reasoning.solvers.builtins.operands import Undefined, describe, is_nan, number, value

_OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {"+": add, "-": sub, "*": mul, "/": truediv}
_VERBS = {"+": "added", "-": "subtracted", "*": "multiplied", "/": "divided"}
_NUMBERS = (int, Fraction, float)


def calculate(operator: str, operands: Sequence[Constant]) -> Literal:
    """Apply an operator to two operands, or `-` to one. Exact, unless an operand is a float or double."""
    if len(operands) == 1:
        return _negate(operands[0])
    a, b = value(operands[0]), value(operands[1])
    if isinstance(a, _NUMBERS) and isinstance(b, _NUMBERS):
        return literal_of(_on_numbers(operator, a, b))
    result = _on_times(operator, a, b)
    if result is None:
        raise Undefined(f"{describe(operands[0])} and {describe(operands[1])} cannot be {_VERBS[operator]}")
    return literal_of(result)


def _negate(operand: Constant) -> Literal:
    found = value(operand)
    if isinstance(found, Duration):
        return literal_of(Duration(-found.months, -found.seconds))
    return literal_of(Single(-found) if isinstance(found, Single) else -number(operand))


def _on_numbers(operator: str, a: Number, b: Number) -> Number:
    if operator == "/" and b == 0:
        raise Undefined("division by zero")
    if isinstance(a, float) or isinstance(b, float):
        return approximately(_OPERATIONS[operator], a, b)
    return reduced(Fraction(a, b) if operator == "/" else _OPERATIONS[operator](a, b))


def approximately(function: Callable[..., float], *operands: Number) -> float:
    """Compute in floating point: as `xsd:float` if that is the widest operand, else as a double."""
    narrow = {type(operand) for operand in operands if isinstance(operand, float)} == {Single}
    try:
        result = function(*[single(_double(n)) if narrow else _double(n) for n in operands])
    except ZeroDivisionError:
        raise Undefined("division by zero") from None
    except OverflowError:
        raise Undefined("the result is too large for a double") from None
    except ValueError:
        result = math.nan
    if math.isnan(result) and not any(map(is_nan, operands)):
        raise Undefined("the result is not a real number")
    return single(result) if narrow else float(result)


def _double(operand: Number) -> float:
    if isinstance(operand, Single) and math.isfinite(operand):
        return float(shortest_decimal(operand))
    return float(operand)


def _on_times(operator: str, a: Value, b: Value) -> Value | None:
    match operator, a, b:
        case "-", Moment() | Duration(), Duration(months, seconds):
            return _on_times("+", a, Duration(-months, -seconds))
        case ("+", Duration(), Moment()) | ("*", int() | Fraction() | float(), Duration()):
            return _on_times(operator, b, a)
        case "+", Moment() as moment, Duration() as duration:
            fits = moment.kind in (DATE, DATE_TIME) or (moment.kind == TIME and not duration.months)
            return shifted(moment, duration) if fits else None
        case "+", Duration(months, seconds), Duration(more_months, more_seconds):
            total = Duration(months + more_months, seconds + more_seconds)
            return total if total.months * total.seconds >= 0 else None
        case "-", Moment() as end, Moment() as start:
            kinds = {end.kind, start.kind}
            fits = kinds <= {DATE, DATE_TIME} or kinds == {TIME}
            return Duration(0, end.instant - start.instant) if fits else None
        case "/", Duration(0, seconds), Duration(0, other_seconds):
            return _on_numbers("/", seconds, other_seconds)
        case "/", Duration(months, 0), Duration(other_months, 0):
            return _on_numbers("/", months, other_months)
        case "*" | "/", Duration(months, seconds), (int() | Fraction() | float()) as amount:
            factor = _on_numbers(operator, 1, size(amount))
            if not (isinstance(factor, float) or is_nan(amount)):
                return Duration(math.floor(months * factor + Fraction(1, 2)), spellable(seconds * factor))
    return None
