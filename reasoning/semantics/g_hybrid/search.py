"""Verdicts and answers. A row is settled by a model in which it holds or fails, or by a refutation."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import product

from reasoning.model import limits
from reasoning.model.diagnostics import LimitError, error, warning
from reasoning.model.expressions import ClassExpression
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.monitor import Monitor
from reasoning.model.names import generated, is_named
from reasoning.model.options import Options
from reasoning.model.program import Clause, Program
from reasoning.model.results import Answers, Outcome, Truth, Verdict
from reasoning.model.rules import Atom, Not, Query
from reasoning.model.terms import Constant, Fact, Literal, Predicate, Row, Tables
from reasoning.semantics.g_hybrid.bounds import certain_rows, conceivable_rows
from reasoning.semantics.g_hybrid.stages import Stage, Stages
from reasoning.semantics.g_hybrid.theory import Theory, theory_of
from reasoning.semantics.g_hybrid.values import holds_values, value_counts
from reasoning.semantics.g_hybrid.witnesses import DENOTES, Frame, block_of, by_name, spelled_rules, spellings
from reasoning.solvers.incremental import TooHard
from reasoning.translate.rules import instance_query


def answer(kb: KnowledgeBase, queries: Sequence[Query], options: Options, monitor: Monitor) -> Outcome:
    theory = theory_of(kb, queries)
    search = _Search(theory, options, monitor, (False, True) if options.possible else (False,))
    verdict = search.run()
    if verdict is Verdict.INCONSISTENT:
        return Outcome(verdict)
    answers: dict[Predicate, Answers] = {goal: {} for goal in theory.goals}
    known = kb.vocabulary.individuals
    for fact in search.rows:
        if truth := search.truth(fact):
            for row in theory.names.expand([fact.row]):
                if all(isinstance(cell, Literal) or (cell in known and is_named(cell)) for cell in row):
                    answers[fact.predicate][row] = truth
    if search.unlisted:
        message = (
            "Some models give a property further values, which cannot all be listed. "
            "The rows that are shown come from the values that are stated."
        )
        monitor.report(warning("open-values", message), incomplete=True)
    if verdict is Verdict.UNKNOWN:
        monitor.report(search.stages.bound_warning("Consistency is unknown"))
    elif any(Truth.UNKNOWN in rows.values() for rows in answers.values()):
        monitor.report(search.stages.bound_warning("Some answers are unknown"))
    return Outcome(verdict, list(answers.values()))


def satisfiable(
    kb: KnowledgeBase, what: Predicate | ClassExpression, options: Options, monitor: Monitor
) -> bool | None:
    theory = theory_of(kb, [instance_query(what)])
    theory.program.clauses.append(Clause((), (Not(Atom(theory.goals[0].name)),)))
    search = _Search(theory._replace(goals=[]), options, monitor, ())
    verdict = search.run()
    if verdict is Verdict.UNKNOWN:
        monitor.report(search.stages.bound_warning("Satisfiability is unknown"))
    return None if verdict is Verdict.UNKNOWN else verdict is Verdict.CONSISTENT


class _Search:
    """For each row and each wanted truth value, looks for a model that gives it or a proof that none does."""

    def __init__(self, theory: Theory, options: Options, monitor: Monitor, wanted: Sequence[bool]) -> None:
        self.stages = Stages(theory, (), options.max_domain, monitor)
        self.rows: dict[Fact, None] = {}
        """The rows of the goals that can be answers."""
        self._theory, self._monitor, self._wanted = theory, monitor, wanted
        self._verdict = Verdict.UNKNOWN
        self._attained: dict[bool, set[Fact]] = {True: set(), False: set()}
        self._refuted: dict[bool, set[Fact]] = {True: set(), False: set()}
        self.unlisted: list[Predicate] = []
        """The goals whose rows can hold any value, so that only those from the stated values are found."""
        self._samples: set[Constant] = set()

    def run(self) -> Verdict:
        self._monitor.method = "Finite model"
        for number, stage in enumerate(self.stages):
            for frame in self.stages.frames(stage):
                if self._look(frame):
                    return self._verdict
            if not number and self._verdict is Verdict.UNKNOWN:
                self._bound_from_below()
            with suppress(TooHard):
                self._refute(stage)
            if self._is_settled() or any(map(self._look, self.stages.hinted_frames(stage))):
                return self._verdict
        if self._verdict is Verdict.UNKNOWN:
            self._monitor.method = "Bounded search"
            self._wanted = (False, True)
            self._add_all_rows()
            with suppress(TooHard):
                self._refute_rows(stage._replace(share=4))
        return self._verdict

    def truth(self, fact: Fact) -> Truth | None:
        if fact in self._refuted[False]:
            return Truth.TRUE
        if fact in self._refuted[True]:
            return None
        if fact not in self._attained[False]:
            return Truth.UNKNOWN
        if True not in self._wanted or not self._samples.isdisjoint(fact.row):
            return None
        return Truth.POSSIBLE if fact in self._attained[True] else Truth.UNKNOWN

    def _open_rows(self, value: bool) -> list[Fact]:
        if value not in self._wanted:
            return []
        settled = self._attained[value] | self._refuted[True] | self._refuted[False]
        return [fact for fact in self.rows if fact not in settled]

    def _is_settled(self) -> bool:
        if self._verdict is Verdict.CONSISTENT:
            return not (self._open_rows(False) or self._open_rows(True))
        return self._verdict is Verdict.INCONSISTENT

    def _look(self, frame: Frame) -> bool:
        """Try a frame, and tell whether all is settled."""
        if self._verdict is Verdict.UNKNOWN:
            self._look_for_any_model(frame)
        if self._verdict is Verdict.CONSISTENT:
            self._look_at_rows(frame)
        return self._is_settled()

    def _look_for_any_model(self, frame: Frame) -> None:
        """Only the rows that hold in the first model can hold in all."""
        goals = self._theory.goals
        solver = self.stages.solver(frame, Program(), [DENOTES, *goals])
        model = solver.model() if solver else None
        if model is None:
            return
        self._verdict = Verdict.CONSISTENT
        self._samples.update(set(frame.pool).difference(self._theory.values))
        facts = [Fact(goal.name, row) for goal in goals for row in spellings(model[goal], model[DENOTES])]
        self.rows.update(dict.fromkeys(facts))
        self._attained[True].update(facts)
        if facts:
            self._bound_from_below()
        if True in self._wanted:
            self._add_all_rows()

    def _look_at_rows(self, frame: Frame) -> None:
        """Find the open rows that some model in the frame settles."""
        extra, outcomes = Program(), dict[Predicate, tuple[str, bool]]()
        for value in self._wanted:
            for goal, rows in _by_predicate(self._open_rows(value)).items():
                if len(rows) * max(frame.slots, 1) ** goal.arity > limits.MAX_WITNESS_RULES:
                    continue
                names, links, atom = by_name(goal)
                asked, found = (generated(f"{kind} {value} {goal.name}") for kind in ("asked", "found"))
                body = (*([Atom(asked, names)] if names else []), *links, atom if value else Not(atom))
                extra.clauses.append(Clause((Atom(found, names),), body))
                extra.blocks += block_of(asked, rows) if names else []
                values = dict.fromkeys(cell for row in rows for cell in row if isinstance(cell, Literal))
                extra.blocks += block_of(DENOTES.name, [(cell, cell) for cell in values])
                outcomes[Predicate(found, goal.arity)] = goal.name, value
        for goal in self.unlisted if not (frame.pool or frame.slots) else ():
            found = generated(f"seen {goal.name}")
            extra.clauses += spelled_rules(goal, found, True)
            outcomes[Predicate(found, goal.arity)] = goal.name, True
        solver = self.stages.solver(frame, extra, outcomes) if outcomes else None
        for predicate, rows in ((solver.brave() if solver else None) or {}).items():
            name, value = outcomes[predicate]
            facts = [Fact(name, row) for row in rows]
            self._add_rows(facts)
            self._attained[value].update(facts)

    def _bound_from_below(self) -> None:
        tables = certain_rows(self._theory, self._monitor)
        if tables is None:
            self._conclude_inconsistency()
        for goal, rows in (tables or {}).items():
            facts = [Fact(goal.name, row) for row in rows]
            self.rows.update(dict.fromkeys(facts))
            self._refuted[False].update(facts)

    def _add_all_rows(self) -> None:
        """Add each row that may hold in some model, for the goals that have finitely many."""
        theory = self._theory
        listed = conceivable_rows(theory, self._monitor) if theory.goals else {}
        counts = value_counts(theory)
        self.unlisted = [goal for goal in theory.goals if goal not in listed and holds_values(goal, counts)]
        for goal in theory.goals:
            if goal not in self.unlisted:
                rows = listed[goal] if goal in listed else _all_rows(theory.individuals, goal.arity)
                self._add_rows([Fact(goal.name, row) for row in rows])

    def _add_rows(self, facts: list[Fact]) -> None:
        """If there is a first model, the rows that are new have failed in it."""
        if self._verdict is Verdict.CONSISTENT:
            self._attained[False].update(fact for fact in facts if fact not in self.rows)
        self.rows.update(dict.fromkeys(facts))

    def _refute(self, stage: Stage) -> None:
        if self._verdict is Verdict.CONSISTENT:
            self._refute_rows(stage)
        elif self._verdict is Verdict.UNKNOWN and self.stages.refuter(stage).is_inconsistent():
            self._conclude_inconsistency()

    def _refute_rows(self, stage: Stage) -> None:
        refuter = self.stages.refuter(stage)
        if self._verdict is Verdict.CONSISTENT:
            self._monitor.method = "Finite models and refutations"
        for value in self._wanted:
            claims: dict[int, list[Fact]] = {}
            for fact in self._open_rows(value):
                claims.setdefault(refuter.literal(fact) * (1 if value else -1), []).append(fact)
            for literal in refuter.refuted(list(claims)):
                self._refuted[value].update(claims[literal])

    def _conclude_inconsistency(self) -> None:
        self._verdict = Verdict.INCONSISTENT
        self._monitor.method = "Refutation"


def _all_rows(names: list[str], arity: int) -> Iterable[Row]:
    if len(names) ** arity > limits.MAX_WITNESS_RULES:
        message = (
            f"A query has {len(names) ** arity:,} rows that may be possible, and the limit is "
            f"{limits.MAX_WITNESS_RULES:,}. Put names in place of some of its variables."
        )
        raise LimitError(error("limit", message))
    return product(names, repeat=arity)


def _by_predicate(facts: Iterable[Fact]) -> Tables:
    tables: Tables = {}
    for fact in facts:
        tables.setdefault(fact.predicate, []).append(fact.row)
    return tables
