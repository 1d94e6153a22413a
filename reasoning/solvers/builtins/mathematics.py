"""The built-ins for numbers. A result is exact wherever its operands are and a fraction can hold it."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial, reduce

from reasoning.model.limits import MAX_DIGITS
from reasoning.model.numbers import Exact, Number, magnitude, number_literal, size, too_many_digits
from reasoning.model.terms import Constant, Literal, Row
from reasoning.solvers.builtins.arithmetic import approximately, calculate
from reasoning.solvers.builtins.modes import ANY_NUMBER, BuiltIn, function, invertible
from reasoning.solvers.builtins.operands import Undefined, exact, integer, number


def _fold(operator: str, *operands: Constant) -> Constant:
    return reduce(lambda a, b: calculate(operator, (a, b)), operands)


def _commutative(operator: str, inverse: str) -> BuiltIn:
    forward = function(partial(_fold, operator), 3, ANY_NUMBER)
    return invertible(forward, lambda _, known: _fold(inverse, *known))


def _inverse_of(operator: str, inverse: str) -> BuiltIn:
    def operand(position: int, known: Row) -> Constant:
        return _fold(inverse, *known) if position == 1 else _fold(operator, *reversed(known))

    return invertible(function(partial(_fold, operator), 3), operand)


def _numeric(compute: Callable[..., Number], fewest: int, most: int = 0) -> BuiltIn:
    return function(lambda *operands: number_literal(compute(*map(number, operands))), fewest, most)


def _own_inverse(compute: Callable[[Constant], Constant]) -> BuiltIn:
    return invertible(function(compute, 2), lambda _, known: compute(known[0]))


def _keeping_type(compute: Callable[[Exact], Exact], operand: Number) -> Number:
    amount = size(operand)
    if isinstance(amount, float):
        return operand
    result = compute(amount)
    return approximately(lambda _: float(result), operand) if isinstance(operand, float) else result


def _round_half_up(amount: Exact) -> int:
    return math.floor(amount + Fraction(1, 2))


def _round_half_to_even(operand: Constant, precision: Constant | None = None) -> Literal:
    places = 0 if precision is None else integer(precision)
    if abs(places) > MAX_DIGITS:
        raise too_many_digits()
    return number_literal(_keeping_type(lambda amount: round(Fraction(amount), places), number(operand)))


def _quotient(dividend: Number, divisor: Number) -> int:
    """Rounded towards zero."""
    if divisor == 0:
        raise Undefined("division by zero")
    return math.trunc(Fraction(exact(number_literal(dividend)), exact(number_literal(divisor))))


def _remainder(dividend: Number, divisor: Number) -> Number:
    """It has the sign of the dividend."""
    rest = size(dividend) - _quotient(dividend, divisor) * size(divisor)
    inexact = isinstance(dividend, float) or isinstance(divisor, float)
    return approximately(lambda *_: float(rest), dividend, divisor) if inexact else rest


def _power(base: Number, exponent: Number) -> Number:
    if isinstance(base, float) or isinstance(exponent, float):
        return approximately(math.pow, base, exponent)
    if base == 0 and exponent < 0:
        raise Undefined("division by zero")
    root = _exact_root(base, exponent.denominator)
    if root is None:
        return approximately(math.pow, base, exponent)
    bits = max(root.numerator.bit_length(), root.denominator.bit_length()) - 1
    if bits * abs(exponent.numerator) > 4 * MAX_DIGITS:
        raise too_many_digits()
    return root**exponent.numerator


def _exact_root(amount: Exact, degree: int) -> Fraction | None:
    if degree == 1:
        return Fraction(amount)
    if amount < 0:
        return None
    above, below = _whole_root(amount.numerator, degree), _whole_root(amount.denominator, degree)
    return None if above is None or below is None else Fraction(above, below)


def _whole_root(amount: int, degree: int) -> int | None:
    """Newton's method, from above."""
    if degree >= amount.bit_length():
        return amount if amount < 2 else None
    root = 1 << -(-amount.bit_length() // degree)
    while (better := ((degree - 1) * root + amount // root ** (degree - 1)) // degree) < root:
        root = better
    return root if root**degree == amount else None


def _square_root(operand: Number) -> Number:
    root = None if isinstance(operand, float) else _exact_root(operand, 2)
    return approximately(math.sqrt, operand) if root is None else root


BUILT_INS = {
    "add": _commutative("+", "-"),
    "multiply": _commutative("*", "/"),
    "subtract": _inverse_of("-", "+"),
    "divide": _inverse_of("/", "*"),
    "integerDivide": _numeric(_quotient, 3),
    "mod": _numeric(_remainder, 3),
    "pow": _numeric(_power, 3),
    "unaryPlus": _own_inverse(lambda operand: number_literal(number(operand))),
    "unaryMinus": _own_inverse(lambda operand: calculate("-", (operand,))),
    "abs": _numeric(lambda n: approximately(abs, n) if isinstance(n, float) else magnitude(n), 2),
    "ceiling": _numeric(partial(_keeping_type, math.ceil), 2),
    "floor": _numeric(partial(_keeping_type, math.floor), 2),
    "round": _numeric(partial(_keeping_type, _round_half_up), 2),
    "roundHalfToEven": function(_round_half_to_even, 2, 3),
    "sin": _numeric(partial(approximately, math.sin), 2),
    "cos": _numeric(partial(approximately, math.cos), 2),
    "tan": _numeric(partial(approximately, math.tan), 2),
    "sqrt": _numeric(_square_root, 2),
    "log": _numeric(partial(approximately, math.log), 2),
}
