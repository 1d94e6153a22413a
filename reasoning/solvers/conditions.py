"""Conditions that are computed and not looked up: in what order they can run, and what they give."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple, TypeAlias

from reasoning.model.program import PRECEDES
from reasoning.model.rules import (
    Body,
    BuiltInAtom,
    Comparison,
    Condition,
    DataRangeAtom,
    Not,
    atom_of,
    variables_of,
)
from reasoning.model.terms import Constant, Literal, Operation, Term, Variable
from reasoning.model.values import canonical
from reasoning.solvers import builtins
from reasoning.solvers.externals import call_external

Binding: TypeAlias = Mapping[Variable, Constant]
Externals: TypeAlias = Mapping[str, Callable[..., object]]


class Computation(NamedTuple):
    condition: Condition
    inputs: tuple[Variable, ...]
    outputs: tuple[Variable, ...]


class Schedule(NamedTuple):
    lookups: list[Condition]
    """Atoms and negated atoms."""
    computations: list[Computation]
    """In an order in which each finds its inputs bound."""
    bound: set[Variable]
    stuck: list[Condition]
    """Computed conditions whose inputs nothing binds."""


def is_computed(condition: Condition) -> bool:
    return isinstance(atom_of(condition), Comparison | BuiltInAtom | DataRangeAtom)


def can_compute(condition: Condition, bound: set[Variable]) -> bool:
    """Are enough variables bound for `solutions`?"""

    def known(term: object) -> bool:
        return bound.issuperset(variables_of(term))

    match condition:
        case Comparison("=", left, right):
            return any(
                known(a) and (known(b) or isinstance(b, Variable)) for a, b in ((left, right), (right, left))
            )
        case BuiltInAtom(name, arguments) if builtins.is_known(name):
            if not all(known(term) for term in arguments if isinstance(term, Operation)):
                return False
            return builtins.can_evaluate(name, [known(term) for term in arguments])
    return known(condition)


def schedule(body: Body, given: Iterable[Variable] = ()) -> Schedule:
    """Order a body, taking the variables of its positive atoms as bound first."""
    lookups = [condition for condition in body if not is_computed(condition)]
    waiting = [condition for condition in body if is_computed(condition)]
    bound = {*given, *variables_of(tuple(atom for atom in lookups if not isinstance(atom, Not)))}
    computations = []
    while ready := next((c for c in waiting if can_compute(c, bound)), None):
        variables = variables_of(ready)
        inputs = tuple(v for v in variables if v in bound)
        computations.append(Computation(ready, inputs, tuple(v for v in variables if v not in bound)))
        bound.update(variables)
        waiting.remove(ready)
    return Schedule(lookups, computations, bound, waiting)


def value_of(term: Term, binding: Binding) -> Constant:
    """The constant that a term with bound variables stands for. Raises `builtins.Undefined`."""
    if isinstance(term, Variable):
        return binding[term]
    if isinstance(term, Operation):
        return builtins.calculate(term.operator, [value_of(operand, binding) for operand in term.operands])
    return canonical(term) if isinstance(term, Literal) else term


def solutions(condition: Condition, binding: Binding, externals: Externals) -> list[Binding]:
    """The extensions of a binding that satisfy a computed condition. Raises `builtins.Undefined`."""
    match condition:
        case Comparison(operator, left, right):
            if operator == "=":
                for target, term in ((left, right), (right, left)):
                    if isinstance(target, Variable) and target not in binding:
                        return [{**binding, target: value_of(term, binding)}]
            a, b = value_of(left, binding), value_of(right, binding)
            holds = repr(a) < repr(b) if operator == PRECEDES else builtins.compare(operator, a, b)
        case Not(atom):
            holds = not solutions(atom, binding, externals)
        case DataRangeAtom(data_range, argument):
            holds = builtins.in_range(data_range, value_of(argument, binding))
        case BuiltInAtom(name, arguments) if name in externals:
            holds = call_external(name, externals[name], [value_of(term, binding) for term in arguments])
        case BuiltInAtom():
            return _built_in_solutions(condition, binding)
        case _:
            raise TypeError(f"not a computed condition: {condition}")
    return [binding] if holds else []


def _built_in_solutions(atom: BuiltInAtom, binding: Binding) -> list[Binding]:
    free = [(i, t) for i, t in enumerate(atom.arguments) if isinstance(t, Variable) and t not in binding]
    given = [None if (i, t) in free else value_of(t, binding) for i, t in enumerate(atom.arguments)]
    found: list[Binding] = []
    for row in builtins.evaluate(atom.name, given):
        extended = dict(binding)
        if all(extended.setdefault(variable, row[index]) == row[index] for index, variable in free):
            found.append(extended)
    return found
