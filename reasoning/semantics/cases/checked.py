"""Searching with the ontology service as the judge of candidates.

The solver proposes what rules claim of open atoms, and learns the service's conflicts. Rules are
grounded lazily: only over open atoms that have turned up in some model of the ontology. A candidate
stands once the service has a model for it with no other such atom, for then no instance is missing.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import islice
from typing import NamedTuple, TypeVar

from reasoning.model.diagnostics import LimitError, error
from reasoning.model.document import Statement
from reasoning.model.limits import MAX_VALUE_ROUNDS
from reasoning.model.program import Clause, Program
from reasoning.model.rules import Atom, Not, variables_of
from reasoning.model.terms import Constant, Fact, Literal, Predicate, Row, Tables
from reasoning.semantics.cases.guesses import Mark, claim_of
from reasoning.semantics.cases.instances import joinable
from reasoning.semantics.cases.search import Guessing, Search
from reasoning.semantics.cases.theory import Theory, blocks_for, needed
from reasoning.solvers.conditions import schedule
from reasoning.solvers.refinement import Assumptions
from reasoning.solvers.well_founded import well_founded
from reasoning.translate.equality import Names
from reasoning.translate.rules import domain_blocks

T = TypeVar("T")

_FEW_DENIALS = 64
"""Up to this many atoms are cheaper to learn about from conflicts than by asking what is entailed."""


class Checked(Search):
    def __init__(self, theory: Theory, shown: Sequence[Predicate] = ()) -> None:
        self._theory, self._shown = theory, shown
        self._learned = _Learned({}, [], set(), {})
        self._grounding = _Grounding(theory, shown, self._learned)

    def certain(self) -> Tables | None:
        return self._growing(_Grounding.certain)

    def possible(self) -> Tables | None:
        return self._growing(_Grounding.possible)

    def models(self, limit: int) -> list[Tables]:
        return self._growing(lambda grounding: grounding.models(limit))

    def grounded(self, predicate: Predicate) -> list[Row]:
        return self._grounding.grounded(predicate)

    def _growing(self, work: Callable[["_Grounding"], T]) -> T:
        values: set[Constant] = set()
        rounds = 0
        while True:
            try:
                return work(self._grounding)
            except _Outgrown:
                count = len(values)
                rows = (row for table in self._learned.allowed.values() for row in table)
                values.update(row[-1] for row in rows if isinstance(row[-1], Literal))
                rounds += len(values) > count
                if rounds > MAX_VALUE_ROUNDS and (rule := _computing_rule(self._theory)):
                    message = (
                        "This rule feeds on its own results through the ontology, and was stopped after "
                        f"{MAX_VALUE_ROUNDS} rounds. Bound it with a comparison, such as X < 100."
                    )
                    raise LimitError(error("limit", message, rule.span)) from None
                self._grounding = _Grounding(self._theory, self._shown, self._learned)


def _computing_rule(theory: Theory) -> Statement | None:
    """The first rule that can put a new value into an atom."""
    for clause in theory.clauses:
        computed = {v for computation in schedule(clause.body).computations for v in computation.outputs}
        if not computed.isdisjoint(variables_of(clause.head)):
            return clause.source
    return None


class _Learned(NamedTuple):
    """What one grounding leaves to the next."""

    allowed: dict[Predicate, dict[Row, None]]
    conflicts: list[list[Fact]]
    denials: set[Fact]
    """The marks that have been held against what the ontology entails."""
    bounds: dict[object, tuple[Tables, Tables]]


class _Outgrown(Exception):
    """The ontology has shown atoms that the grounding lacks."""


class _Grounding(Guessing):
    """A query that is a plain conjunction stays out of the program. It holds in every model just if
    each of its atoms does, and the service finds such atoms faster than a search would.
    """

    def __init__(self, theory: Theory, shown: Sequence[Predicate], learned: _Learned) -> None:
        self._learned = learned
        self._joins = {} if theory.rigid else _conjunctions(theory)
        clauses = [c for c in theory.clauses if c.defines[0] not in self._joins]
        program = theory.to_check(clauses)
        program.blocks += blocks_for(
            {Mark.ALLOWED.predicate(p): list(rows) for p, rows in learned.allowed.items()}
        )
        defined = dict.fromkeys(predicate for clause in program.clauses for predicate in clause.defines)
        self._affirmed = [p for p in defined if p.name.startswith(Mark.AFFIRMED)]
        denied = [p for p in defined if p.name.startswith(Mark.DENIED)]
        self._bodies = theory.lazy_bodies(clauses)
        self._lazy = list(dict.fromkeys(atom.predicate for body in self._bodies for atom in body))
        joined = [p for clause in self._joins.values() for p in clause.reads if not theory.reading.is_open(p)]
        program = needed(program, [*theory.goals, *joined, *self._affirmed, *denied])
        super().__init__(theory, shown, program, Names(), self._objections)
        self._settled, self._solver.watched = self._atoms([*self._affirmed, *denied])
        self._doubts: set[Fact] = set()
        self._solver.forbid((conflict, []) for conflict in learned.conflicts)
        self._rule_out_entailed(self._atoms(denied)[1])

    def certain(self) -> Tables | None:
        goals = [goal for goal in self._theory.goals if goal not in self._joins]
        joins, kb = list(self._joins.values()), self._theory.reading.kb
        domains = domain_blocks(kb, joins)
        read = dict.fromkeys(p for clause in joins for p in clause.reads)
        joined = [p for p in read if all(p != block.predicate for block in domains)]
        tables = self._certain([*goals, *joined])
        if tables is None or not joins:
            return tables
        flags = [Clause((Atom(p.name),)) for p in joined if tables[p] and not p.arity]
        program = Program(joins + flags, blocks_for({p: tables[p] for p in joined}) + domains, kb.externals)
        return tables | well_founded(program, list(self._joins), self._theory.monitor).true

    def models(self, limit: int) -> list[Tables]:
        return list(islice(self._models_in_turn(), limit or None))

    def _certain(self, predicates: Sequence[Predicate], given: Assumptions = ()) -> Tables | None:
        is_open = self._theory.reading.is_open
        tables = super()._certain([p for p in predicates if not is_open(p)], given)
        asked = list(filter(is_open, predicates))
        if tables is None or not asked:
            return tables
        key = (*asked, *given)
        if key not in self._learned.bounds:
            self._learned.bounds[key] = self._bounds(asked, given)
        below, above = self._learned.bounds[key]
        gap = [Fact(p.name, row) for p in asked for row in _without(above[p], below[p])]
        tables |= {predicate: list(rows) for predicate, rows in below.items()}
        for fact in self._beyond_doubt(gap, given):
            tables[fact.predicate].append(fact.row)
        return tables

    def _bounds(self, asked: list[Predicate], given: Assumptions) -> tuple[Tables, Tables]:
        """What follows from the atoms that all models affirm, and what one model holds."""
        marks = self._solver.find(self._solver.watched, given) or []
        true, false = self._claims([mark for mark in marks if mark not in self._doubts])
        common = [claim_of(mark)[0] for mark in self._unavoidable(self._affirmed, given, checked=False) or ()]
        below = self._theory.ontology.entailed(common, asked) or {}
        rules_add_nothing = not (self._lazy or false) and len(true) == len(common)
        return below, below if rules_add_nothing else self._witness(true, false, asked)

    def _beyond_doubt(self, facts: list[Fact], given: Assumptions) -> list[Fact]:
        """The open atoms that no model denies."""
        if not facts:
            return []
        doubts = list(map(Mark.DOUBTED.fact, facts))
        new = [doubt for doubt in doubts if doubt not in self._doubts]
        self._doubts.update(new)
        self._solver.add_choices(new)
        self._solver.watched += new
        compiled = {fact for group in self._atoms({fact.predicate: None for fact in facts}) for fact in group}
        self._solver.forbid(([doubt, fact], []) for doubt in new if (fact := claim_of(doubt)[0]) in compiled)
        upheld = self._solver.attainable(doubts, True, given) or set()
        return [fact for fact, doubt in zip(facts, doubts, strict=True) if doubt not in upheld]

    def _rule_out_entailed(self, denials: list[Fact]) -> None:
        """Learn at once which atoms follow from those that all candidates affirm, round by round."""
        if sum(mark not in self._learned.denials for mark in denials) <= _FEW_DENIALS:
            return
        self._learned.denials.update(denials)
        count = -1
        while denials:
            common = self._unavoidable(self._affirmed, (), checked=False)
            if common is None or len(common) == count:
                return
            count = len(common)
            facts = [claim_of(mark)[0] for mark in denials]
            asked = list(dict.fromkeys(fact.predicate for fact in facts))
            tables = self._theory.ontology.entailed([claim_of(mark)[0] for mark in common], asked)
            if tables is None:
                self._solver.forbid([([], [])])
                return
            entailed = {Mark.DENIED.fact(Fact(p.name, row)) for p, rows in tables.items() for row in rows}
            conflicts = [[mark] for mark in denials if mark in entailed]
            self._learned.conflicts.extend(conflicts)
            self._solver.forbid((conflict, []) for conflict in conflicts)
            denials = [mark for mark in denials if mark not in entailed]

    def _claims(self, marks: list[Fact]) -> tuple[dict[Fact, list[Fact]], dict[Fact, list[Fact]]]:
        """The atoms claimed true and those claimed false, each with its mark unless that is settled."""
        claims: dict[bool, dict[Fact, list[Fact]]] = {True: {}, False: {}}
        for group, blamed in ((self._settled, False), (marks, True)):
            for mark in group:
                fact, truth = claim_of(mark)
                claims[truth].setdefault(fact, [mark] if blamed else [])
        return claims[True], claims[False]

    def _objections(self, marks: list[Fact]) -> list[list[Fact]]:
        true, false = self._claims(marks)
        if self._lazy and self._witness(true, false, ()):
            return []
        conflicts = [
            sorted(
                [*(m for fact in held for m in true[fact]), *(m for fact in denied for m in false[fact])],
                key=repr,
            )
            for held, denied in self._theory.ontology.conflicts(true, false)
        ]
        self._learned.conflicts.extend(conflicts)
        return conflicts

    def _witness(self, true: Collection[Fact], false: Collection[Fact], asked: Sequence[Predicate]) -> Tables:
        """A model of the ontology and the rules with these claims; no tables if the ontology has none."""
        seen = self._theory.ontology.witness(true, false, list(dict.fromkeys([*self._lazy, *asked])))
        if seen is None:
            return {}
        complete = True
        for predicate, rows in joinable(self._bodies, seen).items():
            allowed = self._learned.allowed.setdefault(predicate, {})
            derived = [fact.row for fact in self._atoms([predicate])[0]]
            if new := _without(rows, [*allowed, *derived]):
                allowed.update(dict.fromkeys(new))
                complete = False
        if not complete:
            raise _Outgrown
        return seen


def _without(rows: Iterable[Row], others: list[Row]) -> list[Row]:
    known = set(others)
    return [row for row in rows if row not in known]


def _conjunctions(theory: Theory) -> dict[Predicate, Clause]:
    """The goals that one clause defines, from open atoms, without `not`, reporting all of its variables."""
    definitions: dict[Predicate, list[Clause]] = {}
    for clause in theory.clauses:
        definitions.setdefault(clause.defines[0], []).append(clause)
    found = {}
    for goal in theory.goals:
        match definitions.get(goal):
            case [clause] if (
                goal.arity == len(variables_of(clause.body)) > 0
                and any(map(theory.reading.is_open, clause.reads))
                and not any(isinstance(condition, Not) for condition in clause.body)
            ):
                found[goal] = clause
    return found
