"""A propositional problem that grows between calls, and that says which assumptions clash."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

import clingo

from reasoning.model.monitor import Monitor
from reasoning.model.program import Program
from reasoning.model.terms import Fact
from reasoning.solvers.grounding import ground_into

TRUE, FALSE = 1, -1

Assignment: TypeAlias = frozenset[int]
"""The true literals, of both signs."""
Core: TypeAlias = list[int]
"""Assumptions that cannot all hold."""


class TooHard(Exception):
    """The solver met more conflicts than it was allowed."""


class IncrementalSolver:
    """Clauses over literals, which are signed numbers, on top of a program's stable models."""

    def __init__(self, monitor: Monitor, conflicts: int | None = None) -> None:
        self._monitor = monitor
        limit = [f"--solve-limit={conflicts}"] if conflicts else []
        self._control = clingo.Control(["--warn=none", "--eq=0", *limit])
        self._control.enable_cleanup = False
        self._atoms: dict[int, int] = {}
        self._unplaced: list[int] = []
        self._clauses: list[list[int]] = []
        self.size = 0
        """The number of variables."""
        self._clauses.append([self.fresh()])

    def fresh(self) -> int:
        self.size += 1
        self._unplaced.append(self.size)
        return self.size

    def load(self, program: Program, facts: Iterable[Fact]) -> dict[Fact, int]:
        """Take in a program, before anything is solved, and give literals for some of its atoms."""
        symbols = ground_into(self._control, program, [], self._monitor).symbols
        literals = dict.fromkeys(facts, FALSE)
        for fact in literals:
            arguments = [clingo.Number(int(symbols.code(constant))) for constant in fact.row]
            atom = self._control.symbolic_atoms[clingo.Function(symbols.name(fact.predicate), arguments)]
            if atom and atom.literal:
                self.size += 1
                literals[fact] = self._place(self.size, atom.literal)
        return literals

    def add(self, clause: Iterable[int]) -> None:
        literals = [literal for literal in clause if literal != FALSE]
        if TRUE not in literals:
            self._clauses.append(literals)

    def solve(self, assumptions: Sequence[int]) -> Assignment | Core:
        self._flush()
        atoms = self._atoms
        with (
            self._monitor.interrupting(self._control.interrupt),
            self._control.solve([atoms[literal] for literal in assumptions], yield_=True) as handle,
        ):
            if model := handle.model():
                holds = model.is_true
                return frozenset([v if holds(atoms[v]) else -v for v in range(1, self.size + 1)])
            if not handle.get().unsatisfiable:
                raise TooHard
            core = set(handle.core())
        return [literal for literal in assumptions if atoms[literal] in core]

    def shrink(self, core: Core) -> Core:
        """A small part of a core, with a preference for its first literals.

        clingo's cores often hold all that was assumed before the clash, so the last one goes first.
        """
        kept: Core = []
        rest = list(core)
        while rest:
            kept.append(rest.pop())
            smaller = self.solve(kept + rest) if rest else kept
            if not isinstance(smaller, list):
                raise AssertionError("a core became satisfiable")
            needed = set(smaller)
            kept, rest = ([literal for literal in part if literal in needed] for part in (kept, rest))
        return kept

    def _place(self, variable: int, atom: int) -> int:
        self._atoms[variable], self._atoms[-variable] = atom, -atom
        return variable

    def _flush(self) -> None:
        if not (self._unplaced or self._clauses):
            return
        atoms = self._atoms
        with self._control.backend() as backend:
            free = [atoms[self._place(variable, backend.add_atom())] for variable in self._unplaced]
            backend.add_rule(free, choice=True)
            for clause in self._clauses:
                backend.add_rule([], [atoms[-literal] for literal in clause])
        self._unplaced, self._clauses = [], []
