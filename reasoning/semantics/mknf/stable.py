"""`mknf-stable`: the sets K with K = Γ(K) that the ontology allows."""

from collections.abc import Iterator, Sequence

from reasoning.model.document import Statement
from reasoning.model.program import CLASH, CLASH_ATOM, SAME, Clause, Program
from reasoning.model.results import Model, Models, Outcome, Truth, Verdict
from reasoning.model.rules import Query
from reasoning.model.terms import Fact, Predicate, Tables
from reasoning.semantics.mknf.common import Mknf, answers_of, named_part
from reasoning.semantics.mknf.horn import spelled_out
from reasoning.semantics.mknf.hybrid import Hybrid, facts_of
from reasoning.solvers.refinement import RefiningSolver
from reasoning.translate.doubling import told
from reasoning.translate.equality import Names, resolve_equality
from reasoning.translate.relevance import negative_loops, relevant


class StableMknf(Mknf):
    def answer(self, queries: Sequence[Query]) -> Outcome:
        return self._answer(queries, possible=self.options.possible)

    def knowledge(self) -> tuple[Tables, Tables]:
        """The atoms of the user's predicates that hold in every model, and those that hold in some only."""
        shown = self._whole.users_predicates
        search = _Search(self._whole, shown)
        certain = search.cautious()
        if certain is None:
            return {}, {}
        known = set(facts_of(certain))
        others = {
            p: [row for row in rows if Fact(p.name, row) not in known] for p, rows in search.brave().items()
        }
        return named_part(certain, shown), named_part(others, shown)

    def models(self, limit: int) -> Models:
        hybrid = self._whole
        shown = hybrid.users_predicates
        found = _Search(hybrid, [*shown, *map(told, hybrid.written)]).models(limit)
        verdict = Verdict.CONSISTENT if found else Verdict.INCONSISTENT
        return Models(verdict, [Model(facts_of(named_part(tables, shown))) for tables in found])

    def program(self) -> Program:
        from reasoning.semantics.mknf.programs import displayed

        return displayed(self._whole, doubling=False)

    def program_for(self, queries: Sequence[Query]) -> Program:
        """One program for the whole knowledge base. Raises `UsageError` if O is beyond rules."""
        from reasoning.semantics.mknf.programs import exported

        return exported(Hybrid(self.kb, queries, self.monitor, everything=True), coherence=False)

    def _answer(self, queries: Sequence[Query], *, possible: bool) -> Outcome:
        hybrid = self._hybrid(queries)
        search = _Search(hybrid, hybrid.goals)
        certain = search.cautious()
        if certain is None:
            return Outcome(Verdict.INCONSISTENT)
        some = search.brave() if possible and queries else certain
        answers = [
            answers_of(hybrid, (some[g], Truth.POSSIBLE), (certain[g], Truth.TRUE)) for g in hybrid.goals
        ]
        return Outcome(Verdict.CONSISTENT, answers)

    def _certain(self, hybrid: Hybrid) -> tuple[Verdict, frozenset[Fact]]:
        certain = _Search(hybrid, list(map(told, hybrid.written))).cautious()
        return Verdict.INCONSISTENT if certain is None else Verdict.CONSISTENT, hybrid.told_facts(
            certain or {}
        )

    def _worlds(self, hybrid: Hybrid) -> Iterator[frozenset[Fact]]:
        """In growing batches, since the first model often settles the question."""
        search = _Search(hybrid, list(map(told, hybrid.written)))
        seen: set[frozenset[Fact]] = set()
        limit = 1
        while True:
            batch = list(map(hybrid.told_facts, search.models(limit)))
            yield from (world for world in batch if world not in seen)
            if len(batch) < limit:
                return
            seen.update(batch)
            limit *= 8

    def _hybrid(self, queries: Sequence[Query]) -> Hybrid:
        return Hybrid(self.kb, queries, self.monitor, loops=True)

    def _all_entail(self, hybrid: Hybrid, axioms: list[Statement]) -> bool:
        return hybrid.ontology.entails(axioms, self._certain(hybrid)[1]) or super()._all_entail(
            hybrid, axioms
        )


class _Search:
    """A solver whose results hold the shown predicates, with every name spelled out."""

    def __init__(self, hybrid: Hybrid, shown: list[Predicate]) -> None:
        self._shown = shown
        self._names = Names()
        if hybrid.compiled.program is None:
            from reasoning.semantics.mknf.guessing import checked_solver

            self._solver = checked_solver(hybrid, shown)
        else:
            program, self._names = resolve_equality(
                hybrid.program(bridged=True), hybrid.monitor, hybrid.is_congruent
            )
            looping = [predicate for _, predicate in negative_loops(program.clauses)]
            program = relevant(program, [*shown, *looping, CLASH, SAME])
            program.clauses = [
                Clause((), c.body, c.source) if c.head == (CLASH_ATOM,) else c for c in program.clauses
            ]
            self._solver = RefiningSolver(program, shown, hybrid.monitor)
        hybrid.monitor.method = hybrid.monitor.method or "Stable models"

    def cautious(self) -> Tables | None:
        tables = self._solver.cautious()
        return None if tables is None else self._spelled(tables)

    def brave(self) -> Tables:
        tables = self._solver.brave()
        return {} if tables is None else self._spelled(tables)

    def models(self, limit: int) -> list[Tables]:
        return list(map(self._spelled, self._solver.models(limit)))

    def _spelled(self, tables: Tables) -> Tables:
        return spelled_out(tables, self._names, self._shown, merged=True)
