"""Matching atoms against rows, one at a time."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TypeAlias

from reasoning.model.rules import Atom, Body, Condition, Not, variables_of
from reasoning.model.terms import Constant, Fact, Row, Variable
from reasoning.solvers.builtins import Undefined
from reasoning.solvers.conditions import Binding, Externals, can_compute, is_computed, solutions, value_of

Pattern: TypeAlias = tuple[Constant | None, ...]


class Index:
    """Rows, indexed by a column when that is first asked for."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self.rows = rows
        self._columns: dict[int, dict[Constant, list[int]]] = {}

    def find(self, pattern: Pattern) -> Sequence[int]:
        """The numbers of the rows that have the pattern's constants."""
        given = [(position, value) for position, value in enumerate(pattern) if value is not None]
        if not given:
            return range(len(self.rows))
        position, value = given[0]
        if position not in self._columns:
            column = self._columns[position] = defaultdict(list)
            for number, row in enumerate(self.rows):
                column[row[position]].append(number)
        found = self._columns[position].get(value, ())
        return [number for number in found if all(self.rows[number][i] == v for i, v in given[1:])]


def pattern_of(atom: Atom, binding: Binding) -> Pattern:
    return tuple(binding.get(t) if isinstance(t, Variable) else value_of(t, binding) for t in atom.arguments)


def fact_of(atom: Atom, binding: Binding) -> Fact:
    return Fact(atom.name, tuple(value_of(term, binding) for term in atom.arguments))


def unify(atom: Atom, pattern: Pattern, binding: Binding) -> Binding | None:
    extended = dict(binding)
    for term, value in zip(atom.arguments, pattern, strict=True):
        if value is not None:
            known = (
                extended.setdefault(term, value) if isinstance(term, Variable) else value_of(term, binding)
            )
            if known != value:
                return None
    return extended


def compute(condition: Condition, binding: Binding, externals: Externals) -> list[Binding]:
    """The solutions of a computed condition; none where it is undefined."""
    try:
        return solutions(condition, binding, externals)
    except Undefined:
        return []


def choose(body: Body, binding: Binding) -> tuple[Condition, Body] | None:
    """The condition to try next, and the others. None if no condition has enough of its variables bound.

    Tests come first, then the atom that is most narrowly given. Computing a value comes after the
    atoms, which keeps the number of goals finite, and `not` comes last, as it can be costly.
    """

    def rank(condition: Condition) -> tuple[int, int] | None:
        if isinstance(condition, Atom):
            free = pattern_of(condition, binding).count(None)
            return (1 if free < len(condition.arguments) or not free else 2), free
        if all(variable in binding for variable in variables_of(condition)):
            return (4 if isinstance(condition, Not) and not is_computed(condition) else 0), 0
        return (3, 0) if is_computed(condition) and can_compute(condition, set(binding)) else None

    ranked = [(order, index) for index, condition in enumerate(body) if (order := rank(condition))]
    if not ranked:
        return None
    index = min(ranked)[1]
    return body[index], body[:index] + body[index + 1 :]
