"""A program as SLG(O) uses it: the clauses that fit a call, and the conditions that are computed."""

from collections.abc import Iterator
from functools import cached_property

from reasoning.model import limits
from reasoning.model.diagnostics import NOWHERE, LimitError, Span, SurniaError, error, warning
from reasoning.model.digraph import component_numbers
from reasoning.model.monitor import Monitor
from reasoning.model.program import Clause, Program, dependencies
from reasoning.model.rules import arguments_of, atom_of
from reasoning.model.terms import Constant, Literal, Predicate, Row, Variable
from reasoning.solvers.builtins import Undefined
from reasoning.solvers.conditions import solutions, value_of
from reasoning.solvers.slg.facts import Pattern
from reasoning.solvers.slg.plans import Goal, Plan, plan_of


class Definitions:
    def __init__(self, program: Program, monitor: Monitor) -> None:
        self.blocks = program.blocks_by_predicate()
        self._clauses: dict[Predicate, list[Clause]] = {}
        for clause in program.clauses:
            self._clauses.setdefault(clause.defines[0], []).append(clause)
        self._program = program
        self._monitor = monitor
        self._plans: dict[tuple[Predicate, tuple[bool, ...]], dict[Constant | None, list[Plan]]] = {}
        self._invented: set[Literal] = set()
        self._invented_length = 0
        self._undefined: dict[Span, dict[tuple[Goal, Row], str]] = {}

    def plans(self, predicate: Predicate, pattern: Pattern) -> list[Plan]:
        """The clauses whose heads may fit, indexed by the first bound argument."""
        bound = tuple([cell is not None for cell in pattern])
        place = bound.index(True) if True in bound else None
        index = self._plans.get((predicate, bound))
        if index is None:
            index = self._plans[predicate, bound] = {None: []}
            for clause in self._clauses.get(predicate, ()):
                term = None if place is None else arguments_of(atom_of(clause.head[0]))[place]
                key = None if term is None or isinstance(term, Variable) else value_of(term, {})
                index.setdefault(key, []).append(plan_of(clause, bound))
        return (
            index[None] if place is None or len(index) == 1 else index.get(pattern[place], []) + index[None]
        )

    def compute(self, goal: Goal, bindings: Row, clause: Clause) -> Iterator[Row]:
        """The bindings, extended in each way that satisfies a computed goal."""
        assert goal.computation
        condition, inputs, outputs = goal.computation
        values = tuple([bindings[slot] for slot in goal.inputs if slot is not None])
        span = clause.source.span if clause.source else NOWHERE
        try:
            found = solutions(condition, dict(zip(inputs, values, strict=True)), self._program.externals)
        except Undefined as reason:
            self._undefined.setdefault(span, {})[goal, values] = str(reason)
            return
        except SurniaError as problem:
            raise type(problem)(error(problem.diagnostic.code, str(problem), span)) from problem
        for solution in found:
            row = tuple([solution[variable] for variable in outputs])
            if row and self._is_recursive(clause):
                self._count(row, span)
            if (extended := goal.match.extend(bindings, row)) is not None:
                yield extended

    def warn_of_undefined(self) -> None:
        for span, reasons in self._undefined.items():
            instances = "One instance derives" if len(reasons) == 1 else f"{len(reasons):,} instances derive"
            message = f"{instances} nothing: {min(reasons.values()).rstrip('.')}."
            self._monitor.report(warning("undefined-arithmetic", message, span))

    @cached_property
    def _component(self) -> dict[Predicate, int]:
        return component_numbers(dependencies(self._program.clauses))

    def _is_recursive(self, clause: Clause) -> bool:
        own = self._component[clause.defines[0]]
        return any(self._component[predicate] == own for predicate in clause.reads)

    def _count(self, row: Row, span: Span) -> None:
        for value in row:
            if isinstance(value, Literal) and value not in self._invented:
                self._invented.add(value)
                self._invented_length += len(value.lexical)
        if (
            len(self._invented) > limits.MAX_COMPUTED_VALUES
            or self._invented_length > limits.MAX_COMPUTED_LENGTH
        ):
            message = "This rule keeps computing new values from its own results. Bound it, as in X < 1000."
            raise LimitError(error("limit", message, span))
