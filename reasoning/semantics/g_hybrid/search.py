"""Verdicts and answers. A row is settled by a model in which it holds or fails, or by a refutation."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import product
from math import prod

from reasoning.model import limits
from reasoning.model.diagnostics import LimitError, error
from reasoning.model.expressions import ClassExpression
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.monitor import Monitor
from reasoning.model.names import generated, is_named
from reasoning.model.options import Options
from reasoning.model.program import Clause, Program
from reasoning.model.results import Answers, Outcome, Truth, Verdict
from reasoning.model.rules import Atom, Not, Query
from reasoning.model.terms import Constant, Fact, Literal, Predicate, Row, Tables, is_named_row
from reasoning.semantics.g_hybrid.bounds import certain_rows, conceivable_rows
from reasoning.semantics.g_hybrid.stages import Stage, Stages
from reasoning.semantics.g_hybrid.theory import Theory, theory_of
from reasoning.semantics.g_hybrid.witnesses import DENOTES, Frame, block_of, by_name, spellings
from reasoning.solvers.incremental import TooHard
from reasoning.translate.elements import thing
from reasoning.translate.rules import instance_query
from reasoning.translate.sorts import Sort, sort_of

_ANSWERED = Predicate(generated("answered"), 1)


def answer(kb: KnowledgeBase, queries: Sequence[Query], options: Options, monitor: Monitor) -> Outcome:
    theory = theory_of(kb, queries)
    search = _Search(kb, theory, options, monitor, (False, True) if options.possible else (False,))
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
    search = _Search(kb, theory._replace(goals=[]), options, monitor, ())
    verdict = search.run()
    if verdict is Verdict.UNKNOWN:
        monitor.report(search.stages.bound_warning("Satisfiability is unknown"))
    return None if verdict is Verdict.UNKNOWN else verdict is Verdict.CONSISTENT


class _Search:
    """For each row and each wanted truth value, looks for a model that gives it or a proof that none does."""

    def __init__(
        self, kb: KnowledgeBase, theory: Theory, options: Options, monitor: Monitor, wanted: Sequence[bool]
    ) -> None:
        self.stages = Stages(theory, (), options.max_domain, monitor)
        self.rows: dict[Fact, None] = {}
        """The rows of the goals that can be answers."""
        self._kb, self._theory, self._monitor, self._wanted = kb, theory, monitor, wanted
        self._verdict = Verdict.UNKNOWN
        self._attained: dict[bool, set[Fact]] = {True: set(), False: set()}
        self._refuted: dict[bool, set[Fact]] = {True: set(), False: set()}
        self._values = dict.fromkeys(theory.values)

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
        if True not in self._wanted or not all(isinstance(c, str) or c in self._values for c in fact.row):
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
        while self._verdict is Verdict.CONSISTENT and self._look_at_rows(frame):
            self._add_all_rows()
        return self._is_settled()

    def _look_for_any_model(self, frame: Frame) -> None:
        """Only the rows that hold in the first model can hold in all."""
        goals = self._theory.goals
        solver = self.stages.solver(frame, Program(), [DENOTES, *goals])
        model = solver.model() if solver else None
        if model is None:
            return
        self._verdict = Verdict.CONSISTENT
        facts = [Fact(goal.name, row) for goal in goals for row in spellings(model[goal], model[DENOTES])]
        self.rows.update(dict.fromkeys(facts))
        self._attained[True].update(facts)
        if facts:
            self._bound_from_below()
        if True in self._wanted:
            self._add_all_rows()

    def _look_at_rows(self, frame: Frame) -> bool:
        """Find the open rows that some model in the frame settles. True if new values have been computed."""
        extra, outcomes = Program(), dict[Predicate, tuple[str, bool]]()
        values: list[Constant] = []
        for value in self._wanted:
            open_rows = _by_predicate(self._open_rows(value))
            for goal, rows in open_rows.items():
                if len(rows) * max(frame.slots, 1) ** goal.arity > limits.MAX_WITNESS_RULES:
                    continue
                names, links, atom = by_name(goal)
                asked, found = (generated(f"{kind} {value} {goal.name}") for kind in ("asked", "found"))
                body = (*([Atom(asked, names)] if names else []), *links, atom if value else Not(atom))
                extra.clauses.append(Clause((Atom(found, names),), body))
                extra.blocks += block_of(asked, rows) if names else []
                values += [cell for row in rows for cell in row if isinstance(cell, Literal)]
                outcomes[Predicate(found, goal.arity)] = goal.name, value
        if True in self._wanted and self._theory.has_values and not frame.pool:
            for _, _, atom in map(by_name, self._theory.goals):
                answered = [(Atom(_ANSWERED.name, (term,)), Not(thing(term))) for term in atom.arguments]
                extra.clauses += [Clause((head,), (atom, test)) for head, test in answered]
        solver = self.stages.solver(frame, extra, [*outcomes, _ANSWERED], values) if extra.clauses else None
        tables = (solver.brave() if solver else None) or {}
        computed = [
            v for (v,) in tables.pop(_ANSWERED, ()) if isinstance(v, Literal) and v not in self._values
        ]
        self._values.update(dict.fromkeys(computed))
        for predicate, rows in tables.items():
            name, value = outcomes[predicate]
            self._attained[value].update(Fact(name, row) for row in rows)
        return bool(computed)

    def _bound_from_below(self) -> None:
        tables = certain_rows(self._theory, self._monitor)
        if tables is None:
            self._conclude_inconsistency()
        for goal, rows in (tables or {}).items():
            facts = [Fact(goal.name, row) for row in rows]
            self.rows.update(dict.fromkeys(facts))
            self._refuted[False].update(facts)

    def _add_all_rows(self) -> None:
        """Add each row that may hold in some model. Those not yet listed have failed in the first one."""
        listed = conceivable_rows(self._theory, self._monitor) if self._theory.goals else {}
        names = set(self._theory.individuals)
        for goal in self._theory.goals:
            rows: Iterable[Row] = listed[goal] if goal in listed else self._all_rows(goal)
            facts = [Fact(goal.name, row) for row in rows if names.issuperset(row) or is_named_row(row)]
            if self._verdict is Verdict.CONSISTENT:
                self._attained[False].update(fact for fact in facts if fact not in self.rows)
            self.rows.update(dict.fromkeys(facts))

    def _all_rows(self, goal: Predicate) -> Iterable[Row]:
        clauses = [clause for clause in self._theory.program.clauses if goal in clause.defines]
        columns: list[list[Constant]] = []
        for position in range(goal.arity):
            sorts = {
                sort_of(head.arguments[position], clause.body, self._kb.vocabulary)
                for clause in clauses
                if isinstance(head := clause.head[0], Atom)
            }
            individuals = self._theory.individuals if sorts != {Sort.VALUE} else []
            columns.append([*individuals, *(self._values if sorts != {Sort.INDIVIDUAL} else ())])
        if (count := prod(map(len, columns))) > limits.MAX_WITNESS_RULES:
            message = (
                f"A query has {count:,} rows that may be possible, and the limit is "
                f"{limits.MAX_WITNESS_RULES:,}. Put names in place of some of its variables."
            )
            raise LimitError(error("limit", message))
        return product(*columns)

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


def _by_predicate(facts: Iterable[Fact]) -> Tables:
    tables: Tables = {}
    for fact in facts:
        tables.setdefault(fact.predicate, []).append(fact.row)
    return tables
