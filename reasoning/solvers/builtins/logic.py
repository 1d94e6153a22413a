"""The built-ins for comparisons and booleans."""

from functools import partial

from reasoning.model.terms import Constant, Literal, Row
from reasoning.model.values import FALSE, TRUE
from reasoning.solvers.builtins.modes import Arguments, BuiltIn, check, function, given, invertible
from reasoning.solvers.builtins.operands import not_a, value
from reasoning.solvers.builtins.ordering import compare


def _equal(arguments: Arguments) -> list[Row]:
    bound = given(arguments)
    return [(bound[0], bound[-1])] if compare("=", bound[0], bound[-1]) else []


def _opposite(operand: Constant) -> Literal:
    truth = value(operand)
    if truth not in (TRUE, FALSE):
        raise not_a("true or false", operand)
    return FALSE if truth == TRUE else TRUE


BUILT_INS = {
    "equal": BuiltIn(2, 2, any, _equal),
    "notEqual": check(partial(compare, "!="), 2),
    "lessThan": check(partial(compare, "<"), 2),
    "lessThanOrEqual": check(partial(compare, "<="), 2),
    "greaterThan": check(partial(compare, ">"), 2),
    "greaterThanOrEqual": check(partial(compare, ">="), 2),
    "booleanNot": invertible(function(_opposite, 2), lambda _, known: _opposite(known[0])),
}
