"""Comparisons, arithmetic and built-ins: left to the target where it gets them right, else worked out now.

clingo's integers wrap at 32 bits, it has no decimals, and it orders names. Prolog's decimals are
floats. So each rule's computations are tried on all the instances that can arise. If the target would
differ on one, a table of the instances that hold takes their place.
"""

from collections.abc import Iterator
from typing import NamedTuple

from reasoning.export.source import constants_in, refuse
from reasoning.model import limits
from reasoning.model.diagnostics import NOWHERE
from reasoning.model.document import FactBlock, FactKind
from reasoning.model.monitor import Monitor
from reasoning.model.names import XSD_INTEGER, generated
from reasoning.model.program import PRECEDES, Clause, Program
from reasoning.model.rules import Atom, BuiltInAtom, Comparison, Condition, Not, atom_of, variables_of
from reasoning.model.terms import Constant, Literal, Operation, Predicate, Row, Term, Variable
from reasoning.model.values import canonical, is_well_formed
from reasoning.solvers.builtins import Undefined
from reasoning.solvers.conditions import (
    Binding,
    Externals,
    Schedule,
    is_computed,
    schedule,
    solutions,
    value_of,
)
from reasoning.solvers.symbols import Symbols
from reasoning.solvers.well_founded import well_founded
from reasoning.translate.relevance import relevant

_IDENTITIES = ("=", "!=", PRECEDES)


class Lowered(NamedTuple):
    program: Program
    """Its only computations are comparisons, with `+ - *` on integers."""
    tables: list[Predicate]


def small_integer(value: Constant, bits: int) -> int | None:
    """The value, if it is an integer that a signed word of this size holds."""
    if isinstance(value, Literal):
        value = canonical(value)
        if value.datatype == XSD_INTEGER and len(value.lexical) < 22 and is_well_formed(value):
            return number if abs(number := int(value.lexical)) < 1 << (bits - 1) else None
    return None


def lower_computations(program: Program, bits: int, monitor: Monitor) -> Lowered:
    calls = any(isinstance(atom_of(c), BuiltInAtom) for clause in program.clauses for c in clause.body)
    identity = not calls and Symbols(constants_in(program)).equality_is_identity
    plans = {
        number: schedule(clause.body)
        for number, clause in enumerate(program.clauses)
        if any(is_computed(c) and not (identity and _is_identity(c)) for c in clause.body)
    }
    if not plans:
        return Lowered(program, [])
    inputs = {number: _inputs(plan) for number, plan in plans.items()}
    probes = {
        number: Atom(generated(f"instances {number}"), variables) for number, variables in inputs.items()
    }
    bound = [_relaxed(clause, atom) for clause in program.clauses for atom in clause.head]
    bound += [Clause((probes[number],), _positive(plan)) for number, plan in plans.items()]
    shown = [probe.predicate for probe in probes.values()]
    true, undefined = well_founded(
        relevant(Program(bound, program.blocks, program.externals), shown), shown, monitor
    )

    result = Lowered(Program(list(program.clauses), list(program.blocks)), [])
    for number, plan in plans.items():
        clause, predicate = program.clauses[number], probes[number].predicate
        trial = _Trial(plan, program.externals, bits, monitor)
        rows = true[predicate] + undefined[predicate]
        found = [b for row in rows for b in trial.run(dict(zip(inputs[number], row, strict=True)))]
        if not trial.is_faithful:
            result.program.clauses[number] = _tabulated(clause, plan, found, result)
    return result


def _is_identity(condition: Condition) -> bool:
    if not isinstance(condition, Comparison) or condition.operator not in _IDENTITIES:
        return False
    return not isinstance(condition.left, Operation) and not isinstance(condition.right, Operation)


def _positive(plan: Schedule) -> tuple[Condition, ...]:
    return tuple(condition for condition in plan.lookups if not isinstance(condition, Not))


def _inputs(plan: Schedule) -> tuple[Variable, ...]:
    used = variables_of(tuple(computation.condition for computation in plan.computations))
    return tuple(variable for variable in variables_of(_positive(plan)) if variable in used)


def _relaxed(clause: Clause, atom: Condition) -> Clause:
    """Leave each disjunct undefined, so that the well-founded model bounds every stable one."""
    if len(clause.head) == 1:
        return clause
    return Clause((atom,), (*clause.body, Not(atom_of(atom))), clause.source)


def _tabulated(clause: Clause, plan: Schedule, found: list[Binding], result: Lowered) -> Clause:
    if len(found) > limits.MAX_PRECOMPUTED_ROWS:
        reason = (
            "The target cannot compute this rule's comparisons or arithmetic exactly, and a table of their "
            f"results would have over {limits.MAX_PRECOMPUTED_ROWS:,} rows."
        )
        refuse(reason, clause.source.span if clause.source else NOWHERE)
    variables = tuple(variables_of(tuple(computation.condition for computation in plan.computations)))
    table = Atom(generated(f"computed{len(result.tables) + 1}"), variables)
    result.tables.append(table.predicate)
    rows: list[Row] = sorted(
        {tuple(binding[variable] for variable in variables) for binding in found}, key=repr
    )
    if rows and variables:
        result.program.blocks.append(
            FactBlock(table.name, FactKind.RULE, tuple(map(list, zip(*rows, strict=True))))
        )
    elif rows:
        result.program.clauses.append(Clause((table,)))
    return Clause(
        clause.head,
        (*_positive(plan), table, *(c for c in plan.lookups if isinstance(c, Not))),
        clause.source,
    )


class _Trial:
    """Runs a rule's computations, and notes whether the target would do the same."""

    def __init__(self, plan: Schedule, externals: Externals, bits: int, monitor: Monitor) -> None:
        self._conditions = [computation.condition for computation in plan.computations]
        self._externals = externals
        self._bits = bits
        self._monitor = monitor
        self.is_faithful = all(isinstance(c, Comparison) and self._can_write(c) for c in self._conditions)

    def run(self, binding: Binding) -> list[Binding]:
        self._monitor.check()
        bindings = [binding]
        for condition in self._conditions:
            bindings = [extended for binding in bindings for extended in self._solve(condition, binding)]
        return bindings

    def _can_write(self, comparison: Comparison) -> bool:
        operations = [part for side in (comparison.left, comparison.right) for part in _parts(side)]
        return _is_identity(comparison) or all(
            part.operator != "/"
            if isinstance(part, Operation)
            else isinstance(part, Variable) or small_integer(part, self._bits) is not None
            for part in operations
        )

    def _solve(self, condition: Condition, binding: Binding) -> list[Binding]:
        try:
            found = solutions(condition, binding, self._externals)
            if self.is_faithful and isinstance(condition, Comparison):
                self.is_faithful = self._agrees(condition, found[0] if found else binding, bool(found))
        except Undefined:
            self.is_faithful = False
            return []
        return found

    def _agrees(self, comparison: Comparison, binding: Binding, holds: bool) -> bool:
        operator, sides = comparison.operator, (comparison.left, comparison.right)
        if _is_identity(comparison):
            identical = value_of(sides[0], binding) == value_of(sides[1], binding)
            return operator == PRECEDES or holds == (identical == (operator == "="))
        values = (value_of(part, binding) for side in sides for part in _parts(side))
        return all(small_integer(value, self._bits) is not None for value in values)


def _parts(term: Term) -> Iterator[Term]:
    yield term
    for operand in term.operands if isinstance(term, Operation) else ():
        yield from _parts(operand)
