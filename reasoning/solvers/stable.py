"""Stable models, by clingo, with an optional check of our own on each candidate."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeAlias, cast

import clingo

from reasoning.model.monitor import Monitor
from reasoning.model.program import Program
from reasoning.model.terms import Fact, Predicate, Tables
from reasoning.solvers.grounding import ground_into
from reasoning.solvers.symbols import Symbols

_ATOM = re.compile(r"(p\d+)(?:\(([-\d,]*)\))?")

Nogood: TypeAlias = tuple[Collection[Fact], Collection[Fact]]
"""No model has all of the first facts and none of the second."""
Check: TypeAlias = Callable[[set[Fact]], Iterable[Nogood]]
"""Given a candidate's true atoms, nogoods that it violates; none to accept it."""


class StableSolver:
    """A program, grounded once, to be solved many times.

    Results hold the `shown` predicates. `true` and `false` are assumptions for one call.
    """

    def __init__(
        self, program: Program, shown: Collection[Predicate], monitor: Monitor, arguments: Sequence[str] = ()
    ) -> None:
        self._monitor = monitor
        self._shown = list(shown)
        self._control = clingo.Control(["--warn=none", *arguments])
        self._control.enable_cleanup = False
        self._symbols = ground_into(self._control, program, shown, monitor).symbols

    def atoms(self, predicate: Predicate) -> dict[Fact, bool]:
        """The atoms that the grounding holds, and whether each is certain from it alone."""
        return {fact: atom.is_fact for fact, atom in _atoms(self._control, self._symbols, predicate)}

    def forbid(self, nogoods: Iterable[Nogood]) -> None:
        bodies = [self._literals(true, false) for true, false in nogoods]
        with self._control.backend() as backend:
            for body in bodies:
                if body is not None:
                    backend.add_rule([], body)

    def check_with(self, watched: Collection[Predicate], check: Check) -> None:
        """Pass each candidate's `watched` atoms to `check`, and learn its nogoods, in all later calls."""
        atoms = [pair for predicate in watched for pair in _atoms(self._control, self._symbols, predicate)]
        self._control.register_propagator(_Checker({fact: atom.literal for fact, atom in atoms}, check))

    def model(self, true: Collection[Fact] = (), false: Collection[Fact] = ()) -> Tables | None:
        return next(iter(self.models(1, true, false)), None)

    def satisfiable(self, true: Collection[Fact] = (), false: Collection[Fact] = ()) -> bool:
        with self._search("auto", 1, true, false) as models:
            return next(models, None) is not None

    def models(self, limit: int, true: Collection[Fact] = (), false: Collection[Fact] = ()) -> list[Tables]:
        """Models that differ in the shown predicates; all of them if the limit is 0."""
        with self._search("auto", limit, true, false) as models:
            return [self._tables(model.symbols(shown=True)) for model in models]

    @contextmanager
    def _search(
        self, mode: str, limit: int, true: Collection[Fact], false: Collection[Fact]
    ) -> Iterator[Iterator[clingo.Model]]:
        assumptions = self._literals(true, false)
        if assumptions is None:
            yield iter(())
            return
        self._monitor.phase("Solving")
        settings = cast(clingo.Configuration, self._control.configuration.solve)
        settings.enum_mode = mode
        settings.models = str(limit if limit < 1 << 31 else 0)
        settings.project = "show" if mode == "auto" and limit != 1 else "no"
        with (
            self._monitor.interrupting(self._control.interrupt),
            self._control.solve(assumptions, yield_=True) as handle,
        ):
            yield iter(handle)

    def _literals(self, true: Collection[Fact], false: Collection[Fact]) -> list[int] | None:
        """None if one of the true facts is in no model."""
        positive = [self._literal(fact) for fact in true]
        return (
            None if 0 in positive else positive + [-atom for fact in false if (atom := self._literal(fact))]
        )

    def _literal(self, fact: Fact) -> int:
        arguments = [clingo.Number(int(self._symbols.code(constant))) for constant in fact.row]
        atom = self._control.symbolic_atoms[clingo.Function(self._symbols.name(fact.predicate), arguments)]
        return atom.literal if atom else 0

    def _tables(self, atoms: Sequence[clingo.Symbol]) -> Tables:
        """Decode by printing all atoms as one term, which is several times faster than one by one."""
        return self._symbols.tables(self._shown, _ATOM.findall(str(clingo.Function("", list(atoms)))))


def _atoms(
    control: clingo.Control, symbols: Symbols, predicate: Predicate
) -> Iterator[tuple[Fact, clingo.SymbolicAtom]]:
    for atom in control.symbolic_atoms.by_signature(symbols.name(predicate), predicate.arity):
        if atom.literal:
            row = tuple(symbols.constants[str(argument.number)] for argument in atom.symbol.arguments)
            yield Fact(predicate.name, row), atom


class _Checker(clingo.Propagator):
    def __init__(self, atoms: dict[Fact, int], check: Check) -> None:
        self._atoms = atoms
        self._check = check
        self._literals: dict[Fact, int] = {}
        self._pending: list[list[int]] = []

    def init(self, init: clingo.PropagateInit) -> None:
        init.check_mode = clingo.PropagatorCheckMode.Total
        self._literals = {fact: init.solver_literal(atom) for fact, atom in self._atoms.items()}
        self._pending = []
        for literal in self._literals.values():
            init.freeze_literal(literal)

    def check(self, control: clingo.PropagateControl) -> None:
        if not self._learn(control):
            return
        holds, literals = control.assignment.is_true, self._literals
        for true, false in self._check({fact for fact, literal in literals.items() if holds(literal)}):
            if all(fact in literals for fact in true):
                self._pending.append(
                    [-literals[f] for f in true] + [literals[f] for f in false if f in literals]
                )
        self._learn(control)

    def _learn(self, control: clingo.PropagateControl) -> bool:
        """clingo takes one conflict at a time, so the others wait for the next candidate."""
        while self._pending:
            if not control.add_clause(self._pending.pop(), lock=True):
                return False
        return control.propagate() and control.assignment.is_total
