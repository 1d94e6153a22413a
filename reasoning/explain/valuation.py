"""The truth of atoms under a semantics, fetched one predicate at a time."""

from collections.abc import Callable, Iterable, Iterator

from reasoning.explain.matching import Index, choose, compute, fact_of, pattern_of, unify
from reasoning.model.results import Answers, Truth
from reasoning.model.rules import Atom, Body, Condition, Not
from reasoning.model.terms import Fact, Predicate
from reasoning.solvers.conditions import Binding, Externals


class Valuation:
    """False is None throughout."""

    def __init__(
        self, fetch: Callable[[list[Predicate]], dict[Predicate, Answers]], externals: Externals
    ) -> None:
        self._fetch = fetch
        self._externals = externals
        self._tables: dict[Predicate, Answers] = {}
        self._indexes: dict[Predicate, Index] = {}

    def load(self, predicates: Iterable[Predicate]) -> None:
        """Fetch several tables in one evaluation."""
        if missing := [predicate for predicate in dict.fromkeys(predicates) if predicate not in self._tables]:
            self._tables.update(self._fetch(missing))

    def table(self, predicate: Predicate) -> Answers:
        self.load([predicate])
        return self._tables[predicate]

    def truth(self, fact: Fact) -> Truth | None:
        return self.table(fact.predicate).get(fact.row)

    def solve(self, condition: Condition, binding: Binding) -> list[tuple[Binding, Truth]]:
        """The extensions of the binding under which the condition is not false."""
        match condition:
            case Atom():
                table = self.table(condition.predicate)
                if condition.predicate not in self._indexes:
                    self._indexes[condition.predicate] = Index(sorted(table, key=repr))
                index = self._indexes[condition.predicate]
                rows = (index.rows[number] for number in index.find(pattern_of(condition, binding)))
                return [(b, table[row]) for row in rows if (b := unify(condition, row, binding)) is not None]
            case Not(Atom() as atom):
                truth = self.truth(fact_of(atom, binding))
                return [] if truth is Truth.TRUE else [(binding, truth or Truth.TRUE)]
        return [(found, Truth.TRUE) for found in compute(condition, binding, self._externals)]

    def instances(self, body: Body, binding: Binding) -> Iterator[tuple[Binding, Truth]]:
        """The instances of a body that are not false, each as true as its weakest condition."""
        stack = [(body, binding, Truth.TRUE)]
        while stack:
            rest, binding, truth = stack.pop()
            if chosen := choose(rest, binding):
                for extended, value in reversed(self.solve(chosen[0], binding)):
                    stack.append((chosen[1], extended, value if truth is Truth.TRUE else truth))
            elif not rest:
                yield binding, truth
