"""Stable models that must also pass a check, found in few rounds even where the parts are many.

clingo's own consequences take a model for each atom, which is quadratic in the number of
independent choices. Here each model is steered to settle as many atoms as it can.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import TypeAlias, cast

import clingo

from reasoning.model.monitor import Monitor
from reasoning.model.program import Program
from reasoning.model.terms import Fact, Predicate, Tables
from reasoning.solvers.stable import StableSolver

Objections: TypeAlias = Callable[[list[Fact]], Iterable[Collection[Fact]]]
"""Given a candidate's true watched atoms, subsets that no model may hold; none to accept it."""
Assumptions: TypeAlias = Sequence[tuple[Fact, bool]]

_FEW = 200
"""Steering can slow a hard search down, so up to this many atoms are left to clingo's own order."""


class RefiningSolver(StableSolver):
    """`objections` sees the atoms in `watched` that the grounding does not settle."""

    def __init__(
        self,
        program: Program,
        shown: Collection[Predicate],
        monitor: Monitor,
        objections: Objections | None = None,
        arguments: Sequence[str] = (),
    ) -> None:
        super().__init__(program, shown, monitor, arguments)
        self.watched: list[Fact] = []
        self._objections = objections
        self._numbers: dict[Fact, int] = {}
        self._passed: set[Fact] | None = None
        """The watched atoms of the last model that passed. Another with the same needs no check."""

    def cautious(self) -> Tables | None:
        """The shown atoms of every model, with no regard to objections; None if there is no model."""
        tables, is_final = self._first_consequences("cautious")
        if tables is None or is_final:
            return tables
        facts = [Fact(predicate.name, row) for predicate, rows in tables.items() for row in rows]
        lacking = self.attainable(facts, False, checked=False) or set()
        return {p: [row for row in rows if Fact(p.name, row) not in lacking] for p, rows in tables.items()}

    def brave(self) -> Tables | None:
        """The shown atoms of some model, with no regard to objections; None if there is no model."""
        tables, is_final = self._first_consequences("brave")
        if tables is None or is_final:
            return tables
        atoms = {predicate: self.atoms(predicate) for predicate in tables}
        found = (
            self.attainable([fact for facts in atoms.values() for fact in facts], True, checked=False)
            or set()
        )
        return {
            predicate: [fact.row for fact in facts if fact in found] for predicate, facts in atoms.items()
        }

    def _first_consequences(self, mode: str) -> tuple[Tables | None, bool]:
        """What clingo's own search has after a few models, and whether that is all."""
        last, count = None, 0
        with self._search(mode, _FEW, (), ()) as models:
            for model in models:
                last, count = model.symbols(shown=True), count + 1
        return None if last is None else self._tables(last), count < _FEW

    def add_choices(self, facts: Iterable[Fact]) -> None:
        """Add atoms that are in no rule, and may be true or false."""
        with self._control.backend() as backend:
            for fact in facts:
                self._numbers[fact] = backend.add_atom()
                backend.add_rule([self._numbers[fact]], choice=True)

    def find(self, asked: Sequence[Fact], given: Assumptions = ()) -> list[Fact] | None:
        """Those of the asked atoms that one model holds; None if there is no model."""
        literals = self._signed([(fact, True) for fact in asked])
        holds = self._accepted(self._signed(given), literals, self._objections)
        return None if holds is None else [fact for fact, true in zip(asked, holds, strict=True) if true]

    def attainable(
        self, facts: Sequence[Fact], value: bool, given: Assumptions = (), *, checked: bool = True
    ) -> set[Fact] | None:
        """The facts that have this value in some model; None if there is no model."""
        objections = self._objections if checked else None
        assumed, literals = self._signed(given), self._signed([(fact, value) for fact in facts])
        holds = self._accepted(assumed, literals, objections)
        if holds is None:
            return None
        waiting = [index for index, true in enumerate(holds) if not true]
        if waiting:
            steer = objections is not None or len(waiting) > _FEW
            left = self._cover({index: literals[index] for index in waiting}, assumed, objections, steer)
            return {fact for index, fact in enumerate(facts) if index not in left}
        return set(facts)

    def _cover(
        self, wanted: dict[int, int], assumed: list[int], objections: Objections | None, steer: bool
    ) -> dict[int, int]:
        """Find models until none holds another wanted literal, and return those that are left."""
        if steer:
            cast(clingo.Configuration, self._control.configuration.solver).heuristic = "Domain,92"
        with self._control.backend() as backend:
            active, hits = backend.add_atom(), {index: backend.add_atom() for index in wanted}
            backend.add_rule([active, *hits.values()], choice=True)
            backend.add_rule([], [active, *(-hit for hit in hits.values())])
            for index, hit in hits.items():
                backend.add_rule([], [hit, -wanted[index]])
                if steer:
                    backend.add_heuristic(hit, clingo.HeuristicType.True_, 1, 1, [])
        while wanted and (holds := self._accepted([*assumed, active], list(wanted.values()), objections)):
            attained = [index for index, true in zip(wanted, holds, strict=True) if true]
            self._rule_out([hits[index]] for index in attained)
            for index in attained:
                del wanted[index]
        self._rule_out([[active], *([hits[index]] for index in wanted)])
        return wanted

    def _accepted(
        self, assumed: list[int], asked: list[int], objections: Objections | None
    ) -> list[bool] | None:
        """The truth of the asked literals in a model to which there is no objection."""
        if objections is None:
            return self._candidate(assumed, asked)
        if self._passed is not None:
            as_before = self._signed([(fact, fact in self._passed) for fact in self.watched])
            if (holds := self._candidate(assumed + as_before, asked)) is not None:
                return holds
        watched = self._signed([(fact, True) for fact in self.watched])
        while (holds := self._candidate(assumed, watched + asked)) is not None:
            true = [fact for fact, value in zip(self.watched, holds, strict=False) if value]
            if not (found := list(objections(true))):
                self._passed = set(true)
                return holds[len(watched) :]
            self._rule_out([self._signed([(fact, True) for fact in facts]) for facts in found])
        return None

    def _candidate(self, assumed: list[int], asked: list[int]) -> list[bool] | None:
        self._monitor.phase("Solving")
        settings = cast(clingo.Configuration, self._control.configuration.solve)
        settings.enum_mode, settings.models, settings.project = "auto", "1", "no"
        with (
            self._monitor.interrupting(self._control.interrupt),
            self._control.solve(assumed, yield_=True) as handle,
        ):
            model = handle.model()
            return None if model is None else list(map(model.is_true, asked))

    def _rule_out(self, bodies: Iterable[list[int]]) -> None:
        with self._control.backend() as backend:
            for body in bodies:
                backend.add_rule([], body)

    def _signed(self, literals: Assumptions) -> list[int]:
        """Each fact must be in the grounding, or have been added as a choice."""
        return [self._literal(fact) if value else -self._literal(fact) for fact, value in literals]

    def _literal(self, fact: Fact) -> int:
        if fact not in self._numbers:
            self._numbers[fact] = super()._literal(fact)
        return self._numbers[fact]
