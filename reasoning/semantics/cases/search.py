"""Searching a theory's models, with as little machinery as the theory needs."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from reasoning.model.program import CLASH, CLASH_ATOM, SAME, Clause, Program
from reasoning.model.rules import Atom, Not, variables_of
from reasoning.model.terms import Fact, Predicate, Row, Tables, is_named_row
from reasoning.semantics.cases.guesses import Mark, claim_of
from reasoning.semantics.cases.theory import Theory, blocks_for
from reasoning.solvers.refinement import Assumptions, Objections, RefiningSolver
from reasoning.solvers.well_founded import well_founded
from reasoning.translate.equality import Names
from reasoning.translate.relevance import negative_loops, relevant
from reasoning.translate.rules import domain_blocks

_FEW_DENIALS = 16
"""Up to this many atoms are cheaper to learn about from conflicts than by asking what is entailed."""


class Search(ABC):
    """Tables hold named individuals and values. None means that there is no model."""

    @abstractmethod
    def certain(self) -> Tables | None:
        """The goals' atoms that hold in every model."""

    @abstractmethod
    def possible(self) -> Tables | None:
        """The goals' atoms that hold in some model."""

    @abstractmethod
    def models(self, limit: int) -> Iterator[Tables]:
        """The distinct sets of goal atoms, each with the shown open atoms that it forces."""


def search(theory: Theory, shown: Sequence[Predicate] = ()) -> Search:
    if theory.checked:
        return Checked(theory, shown)
    theory.monitor.method = theory.monitor.method or "tier 1: rules and ontology as one program"
    program, names = theory.compiled()
    program = _needed(program, [*theory.goals, *shown])
    if any(c.choice or len(c.head) > 1 for c in program.clauses) or negative_loops(program.clauses):
        return Guessing(theory, shown, program, names)
    return Settled(theory, shown, program, names)


def _needed(program: Program, goals: list[Predicate]) -> Program:
    """The part that decides the goals, and whether there is a model."""
    looping = [predicate for _, predicate in negative_loops(program.clauses)]
    disjuncts = [
        predicate for clause in program.clauses if len(clause.head) > 1 for predicate in clause.defines
    ]
    return relevant(program, [*goals, *looping, *disjuncts, CLASH])


def _spelled(tables: Tables, names: Names) -> Tables:
    if SAME in tables:
        tables[SAME] = list(dict.fromkeys([*tables[SAME], *((name, name) for name in names.members)]))
    return {p: list(filter(is_named_row, names.expand(rows))) for p, rows in tables.items()}


class Settled(Search):
    """A stratified program, which grounding alone evaluates."""

    def __init__(self, theory: Theory, shown: Sequence[Predicate], program: Program, names: Names) -> None:
        tables = well_founded(program, [*theory.goals, *shown, CLASH], theory.monitor).true
        self._model = None if tables.pop(CLASH) else _spelled(tables, names)

    def certain(self) -> Tables | None:
        return self._model

    def possible(self) -> Tables | None:
        return self._model

    def models(self, limit: int) -> Iterator[Tables]:
        if self._model is not None:
            yield self._model


class Guessing(Search):
    """A program with choices that holds all of the ontology."""

    def __init__(
        self,
        theory: Theory,
        shown: Sequence[Predicate],
        program: Program,
        names: Names,
        objections: Objections | None = None,
    ) -> None:
        self._theory, self._shown, self._names = theory, shown, names
        program.clauses = [
            Clause((), c.body, c.source) if c.head == (CLASH_ATOM,) else c for c in program.clauses
        ]
        self._solver = RefiningSolver(program, theory.goals, theory.monitor, objections)
        self._grounded: dict[Predicate, dict[Fact, bool]] = {}

    def certain(self) -> Tables | None:
        return self._certain(self._theory.goals)

    def possible(self) -> Tables | None:
        settled, undecided = self._atoms(self._theory.goals)
        attained = self._solver.attainable(undecided, True)
        if attained is None:
            return None
        return self._tables(self._theory.goals, settled + [fact for fact in undecided if fact in attained])

    def models(self, limit: int) -> Iterator[Tables]:
        settled, undecided = self._atoms(self._shown)
        if undecided:
            return self._models_in_turn()
        forced = self._tables(self._shown, settled)
        return (_spelled(tables, self._names) | forced for tables in self._solver.models(limit))

    def _models_in_turn(self) -> Iterator[Tables]:
        settled, undecided = self._atoms(self._theory.goals)
        while (true := self._solver.find(undecided)) is not None:
            chosen = set(true)
            forced = self._certain(self._shown, [(fact, fact in chosen) for fact in undecided])
            yield self._tables(self._theory.goals, settled + true) | (forced or {})
            self._solver.forbid([(true, [fact for fact in undecided if fact not in chosen])])

    def _certain(self, predicates: Sequence[Predicate], given: Assumptions = ()) -> Tables | None:
        facts = self._unavoidable(predicates, given)
        return None if facts is None else self._tables(predicates, facts)

    def _unavoidable(
        self, predicates: Collection[Predicate], given: Assumptions, *, checked: bool = True
    ) -> list[Fact] | None:
        settled, undecided = self._atoms(predicates)
        avoided = self._solver.attainable(undecided, False, given, checked=checked)
        return None if avoided is None else settled + [fact for fact in undecided if fact not in avoided]

    def _atoms(self, predicates: Collection[Predicate]) -> tuple[list[Fact], list[Fact]]:
        """Those that the grounding makes true, and those that it leaves open."""
        undecided: list[Fact] = []
        settled: list[Fact] = []
        for predicate in predicates:
            if predicate not in self._grounded:
                self._grounded[predicate] = self._solver.atoms(predicate)
            for fact, is_settled in self._grounded[predicate].items():
                (settled if is_settled else undecided).append(fact)
        return settled, undecided

    def _tables(self, predicates: Collection[Predicate], facts: list[Fact]) -> Tables:
        tables: Tables = {predicate: [] for predicate in predicates}
        for fact in facts:
            tables[fact.predicate].append(fact.row)
        return _spelled(tables, self._names)


class Case(NamedTuple):
    """What one model claims of open atoms. All models agree on the `common` part of `true`."""

    common: list[Fact]
    true: list[Fact]
    false: list[Fact]

    @property
    def is_only(self) -> bool:
        """Is every model of the ontology and of `common` a model of the rules too?"""
        return len(self.common) == len(self.true) and not self.false


class Checked(Guessing):
    """The ontology service judges each candidate's claims, and the solver learns its conflicts.

    A query that is a plain conjunction stays out of the program. It holds in every model just if
    each of its atoms does, and the service finds such atoms faster than a search would.
    """

    def __init__(self, theory: Theory, shown: Sequence[Predicate] = ()) -> None:
        self._joins = {} if theory.rigid else _conjunctions(theory)
        program = theory.to_check([c for c in theory.clauses if self._joins.get(c.defines[0]) is not c])
        defined = dict.fromkeys(predicate for clause in program.clauses for predicate in clause.defines)
        self._affirmed = [p for p in defined if p.name.startswith(Mark.AFFIRMED)]
        denied = [p for p in defined if p.name.startswith(Mark.DENIED)]
        joined = [p for clause in self._joins.values() for p in clause.reads if not theory.reading.is_open(p)]
        program = _needed(program, [*theory.goals, *joined, *self._affirmed, *denied])
        super().__init__(theory, shown, program, Names(), self._objections)
        self._settled, self._solver.watched = self._atoms([*self._affirmed, *denied])
        self._doubts: set[Fact] = set()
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

    def models(self, limit: int) -> Iterator[Tables]:
        return self._models_in_turn()

    def case(self, given: Assumptions = ()) -> Case | None:
        marks = self._solver.find(self._solver.watched, given)
        common = None if marks is None else self._unavoidable(self._affirmed, given, checked=False)
        if marks is None or common is None:
            return None
        true, false = self._claims([mark for mark in marks if mark not in self._doubts])
        return Case([claim_of(mark)[0] for mark in common], list(true), list(false))

    def _certain(self, predicates: Sequence[Predicate], given: Assumptions = ()) -> Tables | None:
        is_open = self._theory.reading.is_open
        tables = super()._certain([p for p in predicates if not is_open(p)], given)
        asked = list(filter(is_open, predicates))
        if tables is None or not asked or (case := self.case(given)) is None:
            return tables
        ontology = self._theory.ontology
        below = ontology.entailed(case.common, asked) or {}
        if not case.is_only:
            above = ontology.entailed(case.true, asked, false=case.false) or {}
            gap = [Fact(p.name, row) for p in asked for row in _without(above[p], below[p])]
            for fact in self._beyond_doubt(gap, given):
                below[fact.predicate] = [*below[fact.predicate], fact.row]
        return tables | below

    def _beyond_doubt(self, facts: list[Fact], given: Assumptions) -> list[Fact]:
        """The open atoms that no model denies."""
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
        count = -1
        while len(denials) > _FEW_DENIALS:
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
            self._solver.forbid(([mark], []) for mark in denials if mark in entailed)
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
        return [
            sorted(
                [*(m for fact in held for m in true[fact]), *(m for fact in denied for m in false[fact])],
                key=repr,
            )
            for held, denied in self._theory.ontology.conflicts(true, false)
        ]


def _without(rows: list[Row], others: list[Row]) -> list[Row]:
    known = set(others)
    return [row for row in rows if row not in known]


def _conjunctions(theory: Theory) -> dict[Predicate, Clause]:
    """The goals that one clause defines, from open atoms, without `not`, reporting all of its variables."""
    found = {}
    for goal in theory.goals:
        match [clause for clause in theory.clauses if goal in clause.defines]:
            case [clause] if (
                goal.arity == len(variables_of(clause.body)) > 0
                and any(map(theory.reading.is_open, clause.reads))
                and not any(isinstance(condition, Not) for condition in clause.body)
            ):
                found[goal] = clause
    return found
