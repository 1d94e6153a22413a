"""Clauses in the form that the refuter instantiates: numbers for terms, and no comparisons but tests."""

from collections.abc import Callable
from typing import NamedTuple

from reasoning.model.names import generated
from reasoning.model.node import Node, rewrite
from reasoning.model.program import Clause
from reasoning.model.rules import Atom, Comparison, Condition, Not, atom_of, variables_of
from reasoning.model.terms import Constant, Operation, Predicate, Term, Variable
from reasoning.solvers.conditions import schedule
from reasoning.translate.elements import is_equation

EQUALS = Predicate(generated("equals"), 2)
"""`=` as rules read it. It is `SAME` on individuals, but compares numbers by size."""


class Pattern(NamedTuple):
    """A literal. A term is the number of a ground term, or `~n` for the nth variable."""

    predicate: Predicate
    terms: tuple[int, ...]
    sign: int = 1


class Schema(NamedTuple):
    head: Pattern | None
    atoms: tuple[Pattern, ...]
    """The positive body, which binds variables and which a derivation of the head rests on."""
    others: tuple[Pattern, ...]
    """Negated atoms, tests, and the atoms that the head negates."""
    width: int
    """The number of variables."""

    @property
    def guard(self) -> int | None:
        """The position of the longest atom that holds all variables."""
        full = [n for n, atom in enumerate(self.atoms) if len({t for t in atom.terms if t < 0}) == self.width]
        return max(full, key=lambda n: len(self.atoms[n].terms), default=None)


class Compiler:
    def __init__(self, term_of: Callable[[Constant], int]) -> None:
        self.tests: dict[Predicate, Condition] = {EQUALS: Comparison("=", parameter(0), parameter(1))}
        """What each test computes, over the variables `parameter(n)`."""
        self._predicates: dict[Condition, Predicate] = {}
        self._term_of = term_of

    def schema(self, clause: Clause) -> Schema:
        head, body = _without_aliases(clause)
        numbers = {variable: ~n for n, variable in enumerate(variables_of(head + body))}

        def term(value: Term) -> int:
            assert not isinstance(value, Operation)
            return numbers[value] if isinstance(value, Variable) else self._term_of(value)

        def pattern(condition: Condition) -> Pattern:
            atom = atom_of(condition)
            if isinstance(atom, Atom):
                return Pattern(
                    atom.predicate, tuple(map(term, atom.arguments)), 1 if atom is condition else -1
                )
            if isinstance(condition, Comparison) and is_equation(condition):
                terms = term(condition.left), term(condition.right)
                return Pattern(EQUALS, terms, 1 if condition.operator == "=" else -1)
            return Pattern(self._test(condition), tuple(map(term, variables_of(condition))))

        conclusion = next((pattern(atom) for atom in head if isinstance(atom, Atom)), None)
        atoms = [pattern(c) for c in body if isinstance(c, Atom)]
        others = [pattern(c) for c in body if not isinstance(c, Atom)]
        others += [pattern(c.atom) for c in head if isinstance(c, Not)]
        return Schema(conclusion, tuple(atoms), tuple(others), len(numbers))

    def _test(self, condition: Condition) -> Predicate:
        own = {variable: parameter(n) for n, variable in enumerate(variables_of(condition))}
        test = rewrite(condition, lambda node: own.get(node, node) if isinstance(node, Variable) else node)
        if test not in self._predicates:
            self._predicates[test] = Predicate(generated(f"test{len(self.tests):04}"), len(own))
            self.tests[self._predicates[test]] = test
        return self._predicates[test]


def parameter(number: int) -> Variable:
    return Variable(str(number))


def _without_aliases(clause: Clause) -> tuple[tuple[Condition, ...], tuple[Condition, ...]]:
    """Where `X = t` binds X, put t in its place."""
    head, body = clause.head, clause.body
    while True:
        for condition, _, outputs in schedule(body).computations:
            if outputs and isinstance(condition, Comparison) and is_equation(condition):
                break
        else:
            return head, body
        change = {outputs[0]: condition.right if condition.left == outputs[0] else condition.left}

        def substitute(node: Node, change: dict[Variable, Term] = change) -> object:
            return change.get(node, node) if isinstance(node, Variable) else node

        head, body = rewrite((head, tuple(c for c in body if c != condition)), substitute)
