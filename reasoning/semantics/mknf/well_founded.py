"""`mknf`: the well-founded semantics of hybrid MKNF knowledge bases."""

from collections.abc import Collection, Iterator, Sequence

from reasoning.model.diagnostics import warning
from reasoning.model.program import Program
from reasoning.model.results import ForestStep, Model, Models, Outcome, Truth, Verdict
from reasoning.model.rules import Query
from reasoning.model.terms import Fact, Predicate, Tables
from reasoning.semantics.mknf import horn
from reasoning.semantics.mknf.common import Mknf, answers_of, named_part
from reasoning.semantics.mknf.hybrid import Fixpoint, Hybrid, facts_of
from reasoning.translate.doubling import told

NO_MODEL = warning(
    "no-well-founded-model",
    "The undefined atoms cannot all hold: together they contradict the ontology or a constraint. "
    "There may be no model, but the answers hold in any there is. mknf-stable tells whether one exists.",
)


class WellFoundedMknf(Mknf):
    def answer(self, queries: Sequence[Query]) -> Outcome:
        if self.options.engine != "slg":
            return self._answer(queries, possible=False)
        from reasoning.semantics.mknf.tabling import answer

        return answer(self._hybrid(queries), None)

    def forest(self, query: Query) -> tuple[Outcome, list[ForestStep]]:
        from reasoning.semantics.mknf.tabling import answer

        steps: list[ForestStep] = []
        return answer(self._hybrid([query]), steps), steps

    def knowledge(self) -> tuple[Tables, Tables]:
        """The true and the undefined atoms of all the user's predicates, and `SAME` between two names.

        Both are empty if the knowledge base is inconsistent.
        """
        _, true, undefined = self._knowledge()
        return true, undefined

    def models(self, limit: int) -> Models:
        verdict, true, undefined = self._knowledge()
        found = [] if verdict is Verdict.INCONSISTENT else [Model(facts_of(true), facts_of(undefined))]
        return Models(verdict, found)

    def program(self) -> Program:
        from reasoning.semantics.mknf.programs import displayed

        return displayed(self._whole, doubling=True)

    def program_for(self, queries: Sequence[Query]) -> Program:
        """One program for the whole knowledge base. Raises `UsageError` if O is beyond rules."""
        from reasoning.semantics.mknf.programs import exported

        return exported(Hybrid(self.kb, queries, self.monitor, everything=True), coherence=True)

    def _answer(self, queries: Sequence[Query], *, possible: bool) -> Outcome:
        hybrid = self._hybrid(queries)
        verdict, true, undefined = self._fixpoint(hybrid, hybrid.goals)
        if verdict is Verdict.INCONSISTENT:
            return Outcome(verdict)
        return Outcome(
            verdict,
            [
                answers_of(hybrid, (undefined[g], Truth.UNDEFINED), (true[g], Truth.TRUE))
                for g in hybrid.goals
            ],
        )

    def _knowledge(self) -> Fixpoint:
        shown = self._whole.users_predicates
        verdict, true, undefined = found = self._fixpoint(self._whole, shown)
        if verdict is Verdict.INCONSISTENT:
            return found
        return Fixpoint(verdict, named_part(true, shown), named_part(undefined, shown))

    def _certain(self, hybrid: Hybrid) -> tuple[Verdict, frozenset[Fact]]:
        verdict, true, _ = self._fixpoint(hybrid, list(map(told, hybrid.written)))
        return verdict, hybrid.told_facts(true)

    def _worlds(self, hybrid: Hybrid) -> Iterator[frozenset[Fact]]:
        verdict, true = self._certain(hybrid)
        if verdict is not Verdict.INCONSISTENT:
            yield true

    def _fixpoint(self, hybrid: Hybrid, shown: Collection[Predicate]) -> Fixpoint:
        if hybrid.compiled.program is None:
            from reasoning.semantics.mknf.alternation import Alternation

            found = Alternation(hybrid).fixpoint(shown)
        else:
            found = horn.fixpoint(hybrid, shown)
        self.monitor.method = self.monitor.method or "Well-founded model"
        if found.verdict is Verdict.UNKNOWN:
            self.monitor.report(NO_MODEL)
        return found
