"""Choosing how to search a theory."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from reasoning.model.program import SAME
from reasoning.model.terms import Fact, Predicate, Tables
from reasoning.semantics.cases.checked import Checked
from reasoning.semantics.cases.merges import EXCUSED, Merges
from reasoning.semantics.cases.search import Search, compiled_search
from reasoning.semantics.cases.theory import Theory

T = TypeVar("T")


def search(theory: Theory, shown: Sequence[Predicate] = ()) -> Search:
    return _Bracketing(theory, shown) if theory.needs_differences else _direct(theory, shown)


def _direct(theory: Theory, shown: Sequence[Predicate]) -> Search:
    return Checked(theory, shown) if theory.checked else compiled_search(theory, shown)


class _Bracketing(Search):
    """Lets more and more pairs of names merge, until the others make no difference. See `merges`."""

    def __init__(self, theory: Theory, shown: Sequence[Predicate]) -> None:
        self._theory, self._shown = theory, shown

    def certain(self) -> Tables | None:
        return self._between(lambda search: search.certain(), self._content)

    def possible(self) -> Tables | None:
        return self._between(lambda search: search.possible(), self._content)

    def models(self, limit: int) -> list[Tables]:
        return self._between(
            lambda search: search.models(limit), lambda found: set(map(self._content, found))
        )

    def _between(self, work: Callable[[Search], T], content: Callable[[T], object]) -> T:
        theory, merges = self._theory, Merges((), (), lenient=True)
        while True:
            lenient = _direct(theory.restricted(merges), self._shown)
            result = work(lenient)
            excused = lenient.grounded(EXCUSED)
            if not excused:
                return result
            strict = _direct(theory.restricted(merges._replace(lenient=False)), self._shown)
            if content(work(strict)) == content(result):
                return result
            equalities = [] if theory.checked else [Fact(SAME.name, row) for row in excused]
            apart = {fact.row for fact in theory.ontology.refuted((), equalities)} if equalities else set()
            merges = merges._replace(
                pairs=(*merges.pairs, *(row for row in excused if row not in apart)),
                apart=(*merges.apart, *(row for row in excused if row in apart)),
            )

    def _content(self, tables: Tables | None) -> object:
        predicates = [*self._theory.goals, *self._shown]
        return None if tables is None else tuple(frozenset(tables.get(p, ())) for p in predicates)
