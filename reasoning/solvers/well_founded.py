"""The well-founded model. clingo settles the stratified part; the rest is solved by components."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import chain
from typing import NamedTuple

from reasoning.model.digraph import components
from reasoning.model.monitor import Monitor
from reasoning.model.program import Program
from reasoning.model.terms import Predicate, Tables
from reasoning.solvers.grounding import ground


class ThreeValued(NamedTuple):
    """Both tables have an entry for each shown predicate."""

    true: Tables
    undefined: Tables


def well_founded(program: Program, shown: Collection[Predicate], monitor: Monitor) -> ThreeValued:
    """The model of a program whose clauses each have one head atom."""
    true, heads, bodies, certain, open_atoms = ground(program, shown, monitor)
    monitor.phase("Solving")
    values = solve(heads, bodies, certain, monitor)
    undefined: Tables = {}
    for predicate, (numbers, rows) in open_atoms.items():
        truths = [number < len(values) and values[number] for number in numbers]
        true[predicate] += [row for row, truth in zip(rows, truths, strict=True) if truth]
        undefined[predicate] = [row for row, truth in zip(rows, truths, strict=True) if truth is None]
    return ThreeValued(true, undefined)


def solve(
    heads: list[int], bodies: list[Sequence[int]], facts: list[int], monitor: Monitor
) -> list[bool | None]:
    """The value of each atom, by its number, with None for undefined. No body is empty."""
    return _Solver(heads, bodies, facts, monitor).run()


class _Solver:
    """Unit propagation, and a search for unfounded sets in each component that it leaves open.

    A component is split again whenever it changes, which keeps chains and rings of loops linear.
    """

    def __init__(
        self, heads: list[int], bodies: list[Sequence[int]], facts: list[int], monitor: Monitor
    ) -> None:
        self._heads, self._bodies, self._facts, self._monitor = heads, bodies, facts, monitor
        size = 1 + max(chain(heads, facts, map(abs, chain.from_iterable(bodies))), default=0)
        self._values: list[bool | None] = [None] * size
        self._waiting = list(map(len, bodies))
        """How many literals of each rule are not yet true; negative once one is false."""
        self._alive = alive = [0] * size
        for head in heads:
            alive[head] += 1
        uses: list[list[int] | None] = [None] * (2 * size)
        self._uses = uses
        """The rules with each literal. A negative one counts from the end."""
        for rule, body in enumerate(bodies):
            for literal in body:
                if (known := uses[literal]) is None:
                    uses[literal] = [rule]
                else:
                    known.append(rule)

    def run(self) -> list[bool | None]:
        values, waiting = self._values, self._waiting
        for fact in self._facts:
            self._alive[fact] += 1
        self._assert([-atom for atom, rules in enumerate(self._alive) if not rules] + self._facts)
        rules_of: dict[int, list[int]] = defaultdict(list)
        for rule, head in enumerate(self._heads):
            if waiting[rule] > 0 and values[head] is None:
                rules_of[head].append(rule)
        if self._unfounded(list(rules_of), rules_of):
            self._solve_components(rules_of)
        return values

    def _solve_components(self, rules_of: dict[int, list[int]]) -> None:
        todo = self._split(rules_of, rules_of)
        while todo:
            self._monitor.check()
            component = todo.pop()
            atoms = [atom for atom in component if self._values[atom] is None]
            if len(atoms) == len(component):
                unfounded = self._unfounded(atoms, rules_of)
                if not unfounded:
                    continue
                self._assert([-atom for atom in unfounded])
            todo += self._split([atom for atom in atoms if self._values[atom] is None], rules_of)

    def _split(self, atoms: Iterable[int], rules_of: dict[int, list[int]]) -> list[list[int]]:
        """The components among the atoms, with those that depend on no other last."""
        inside = set(atoms)
        graph = {
            atom: [
                abs(literal)
                for rule in rules_of[atom]
                if self._waiting[rule] > 0
                for literal in self._bodies[rule]
                if abs(literal) in inside
            ]
            for atom in inside
        }
        return list(components(graph))[::-1]

    def _unfounded(self, atoms: list[int], rules_of: dict[int, list[int]]) -> set[int]:
        unsupported = set(atoms)
        waiting, bodies, inside = self._waiting, self._bodies, unsupported.__contains__
        missing = {
            rule: sum(map(inside, bodies[rule]))
            for atom in atoms
            for rule in rules_of[atom]
            if waiting[rule] > 0
        }
        ready = [rule for rule, count in missing.items() if not count]
        while ready:
            head = self._heads[ready.pop()]
            if head in unsupported:
                unsupported.remove(head)
                for rule in self._uses[head] or ():
                    if rule in missing:
                        missing[rule] -= 1
                        if not missing[rule]:
                            ready.append(rule)
        return unsupported

    def _assert(self, literals: list[int]) -> None:
        values, waiting, heads, alive, uses = (
            self._values,
            self._waiting,
            self._heads,
            self._alive,
            self._uses,
        )
        while literals:
            literal = literals.pop()
            if values[abs(literal)] is not None:
                continue
            values[abs(literal)] = literal > 0
            for rule in uses[literal] or ():
                waiting[rule] -= 1
                if not waiting[rule]:
                    literals.append(heads[rule])
            for rule in uses[-literal] or ():
                if waiting[rule] > 0:
                    waiting[rule] = -1
                    alive[heads[rule]] -= 1
                    if not alive[heads[rule]]:
                        literals.append(-heads[rule])
