"""Searching the models of a theory whose program is all there is to it."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Sequence
from itertools import islice

from reasoning.model.program import CLASH, CLASH_ATOM, SAME, Clause, Program
from reasoning.model.terms import Fact, Predicate, Row, Tables, is_named_row
from reasoning.semantics.cases.guesses import refuse_too_many
from reasoning.semantics.cases.theory import Theory, needed
from reasoning.solvers.refinement import Assumptions, Objections, RefiningSolver
from reasoning.solvers.well_founded import well_founded
from reasoning.translate.equality import Names
from reasoning.translate.relevance import negative_loops


class Search(ABC):
    """Tables hold named individuals and values. None means that there is no model."""

    @abstractmethod
    def certain(self) -> Tables | None:
        """The goals' atoms that hold in every model."""

    @abstractmethod
    def possible(self) -> Tables | None:
        """The goals' atoms that hold in some model."""

    @abstractmethod
    def models(self, limit: int) -> list[Tables]:
        """The distinct sets of goal atoms, each with the shown open atoms that it forces."""

    def grounded(self, predicate: Predicate) -> list[Row]:
        """The atoms of a predicate that the last search could choose from."""
        return []


def compiled_search(theory: Theory, shown: Sequence[Predicate]) -> Search:
    """For a theory whose program holds all of the ontology."""
    program, names = theory.compiled()
    program = needed(program, [*theory.goals, *shown])
    if any(c.choice or len(c.head) > 1 for c in program.clauses) or negative_loops(program.clauses):
        return Guessing(theory, shown, program, names)
    return Settled(theory, shown, program, names)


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

    def models(self, limit: int) -> list[Tables]:
        return [] if self._model is None else [self._model]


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
        refuse_too_many(program)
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

    def models(self, limit: int) -> list[Tables]:
        settled, undecided = self._atoms(self._shown)
        if undecided:
            return list(islice(self._models_in_turn(), limit or None))
        forced = self._tables(self._shown, settled)
        return [_spelled(tables, self._names) | forced for tables in self._solver.models(limit)]

    def grounded(self, predicate: Predicate) -> list[Row]:
        return [fact.row for fact in self._solver.atoms(predicate)]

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
