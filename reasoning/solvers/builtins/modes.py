"""The shapes of built-ins, which say what arguments each can compute from the others."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from reasoning.model.terms import Constant, Row
from reasoning.solvers.builtins.ordering import compare

Arguments: TypeAlias = Sequence[Constant | None]
ANY_NUMBER = 1 << 30


class BuiltIn(NamedTuple):
    """It takes from `fewest` to `most` arguments. `solve` may rely on `accepts`."""

    fewest: int
    most: int
    accepts: Callable[[Sequence[bool]], bool]
    """Can it run when just these arguments are bound?"""
    solve: Callable[[Arguments], Iterable[Row]]


def given(arguments: Arguments) -> Row:
    return tuple(argument for argument in arguments if argument is not None)


def agreeing(arguments: Arguments, row: Row) -> Iterator[Row]:
    """The arguments, with their gaps filled from the row, if the others equal the row's."""
    pairs = list(zip(arguments, row, strict=True))
    if all(old is None or old == new or compare("=", old, new) for old, new in pairs):
        yield tuple(new if old is None else old for old, new in pairs)


def check(holds: Callable[..., bool], fewest: int, most: int = 0) -> BuiltIn:
    """A condition on arguments that are all bound."""

    def solve(arguments: Arguments) -> list[Row]:
        row = given(arguments)
        return [row] if holds(*row) else []

    return BuiltIn(fewest, most or fewest, all, solve)


def generator(results: Callable[..., Iterable[Constant]], fewest: int, most: int = 0) -> BuiltIn:
    """The first argument is any one of the results for the others."""

    def solve(arguments: Arguments) -> Iterator[Row]:
        operands = given(arguments[1:])
        for result in results(*operands):
            for row in agreeing(arguments[:1], (result,)):
                yield row + operands

    return BuiltIn(fewest, most or fewest, lambda bound: all(bound[1:]), solve)


def function(result: Callable[..., Constant], fewest: int, most: int = 0) -> BuiltIn:
    """The first argument is the result for the others."""
    return generator(lambda *operands: (result(*operands),), fewest, most)


def invertible(forward: BuiltIn, operand: Callable[[int, Row], Constant]) -> BuiltIn:
    """A function that can also find one missing operand, from its position and the other arguments."""

    def solve(arguments: Arguments) -> Iterable[Row]:
        if None not in arguments[1:]:
            return forward.solve(arguments)
        position = arguments.index(None)
        found = operand(position, given(arguments))
        return forward.solve([*arguments[:position], found, *arguments[position + 1 :]])

    return forward._replace(accepts=lambda bound: sum(bound) >= len(bound) - 1, solve=solve)


def structure(
    compose: Callable[..., Constant], parts: Callable[[Constant], Row], fewest: int, most: int = 0
) -> BuiltIn:
    """The first argument is made of the others, so either side gives the other."""
    composed = function(compose, fewest, most)

    def solve(arguments: Arguments) -> Iterable[Row]:
        whole = arguments[0]
        if whole is None:
            return composed.solve(arguments)
        rows = list(agreeing(arguments, (whole, *parts(whole))[: len(arguments)]))
        if rows or None in arguments:
            return rows
        return composed.solve(arguments)  # The parts may be spelled otherwise, as 24 months for 2 years.

    return composed._replace(accepts=lambda bound: bound[0] or all(bound[1:]), solve=solve)
