"""The well-founded model. clingo settles the stratified part; the rest is solved by components."""

from collections import defaultdict
from collections.abc import Collection, Iterable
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
    true, rules, open_atoms = ground(program, shown, monitor)
    monitor.phase("Solving")
    values = solve(rules, monitor)
    undefined: Tables = {}
    for predicate, (numbers, rows) in open_atoms.items():
        truths = [values.get(number, False) for number in numbers]
        true[predicate] += [row for row, truth in zip(rows, truths, strict=True) if truth]
        undefined[predicate] = [row for row, truth in zip(rows, truths, strict=True) if truth is None]
    return ThreeValued(true, undefined)


def solve(rules: dict[int, list[list[int]]], monitor: Monitor) -> dict[int, bool | None]:
    """The value of each head, with None for undefined. `rules` maps a head to its bodies."""
    return _Solver(rules, monitor).run()


class _Solver:
    """Unit propagation, and a search for unfounded sets in each component that it leaves open.

    A component is split again whenever it changes, which keeps chains and rings of loops linear.
    """

    def __init__(self, rules: dict[int, list[list[int]]], monitor: Monitor) -> None:
        self._monitor = monitor
        self._values: dict[int, bool | None] = {}
        self._heads = [head for head, bodies in rules.items() for _ in bodies]
        self._bodies = [body for bodies in rules.values() for body in bodies]
        self._waiting = [len(body) for body in self._bodies]
        """How many literals of each rule are not yet true; negative once one is false."""
        self._alive = {head: len(bodies) for head, bodies in rules.items()}
        self._uses: dict[int, list[int]] = defaultdict(list)
        for rule, body in enumerate(self._bodies):
            for literal in body:
                self._uses[literal].append(rule)

    def run(self) -> dict[int, bool | None]:
        facts = [head for head, body in zip(self._heads, self._bodies, strict=True) if not body]
        self._assert(facts + [-abs(literal) for literal in self._uses if abs(literal) not in self._alive])
        rules_of: dict[int, list[int]] = defaultdict(list)
        for rule, head in enumerate(self._heads):
            if self._waiting[rule] > 0 and head not in self._values:
                rules_of[head].append(rule)
        if self._unfounded(list(rules_of), rules_of):
            self._solve_components(rules_of)
        return {head: self._values.get(head) for head in self._alive}

    def _solve_components(self, rules_of: dict[int, list[int]]) -> None:
        todo = self._split(rules_of, rules_of)
        while todo:
            self._monitor.check()
            component = todo.pop()
            atoms = [atom for atom in component if atom not in self._values]
            if len(atoms) == len(component):
                unfounded = self._unfounded(atoms, rules_of)
                if not unfounded:
                    continue
                self._assert([-atom for atom in unfounded])
            todo += self._split([atom for atom in atoms if atom not in self._values], rules_of)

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
                for rule in self._uses.get(head, ()):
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
            if abs(literal) in values:
                continue
            values[abs(literal)] = literal > 0
            for rule in uses.get(literal, ()):
                waiting[rule] -= 1
                if not waiting[rule]:
                    literals.append(heads[rule])
            for rule in uses.get(-literal, ()):
                if waiting[rule] > 0:
                    waiting[rule] = -1
                    alive[heads[rule]] -= 1
                    if not alive[heads[rule]]:
                        literals.append(-heads[rule])
