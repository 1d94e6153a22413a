"""Data values: those worth guessing, and the tests that no one value can pass together."""

from collections import Counter
from fractions import Fraction
from functools import lru_cache
from itertools import count
from math import floor, prod
from typing import TypeAlias

from reasoning.model import expressions as ex
from reasoning.model.entities import Datatype
from reasoning.model.names import XSD_DECIMAL, XSD_INTEGER, is_generated
from reasoning.model.node import walk
from reasoning.model.numbers import INTEGER_BOUNDS
from reasoning.model.rules import (
    Atom,
    Body,
    Comparison,
    Condition,
    DataRangeAtom,
    Not,
    arguments_of,
    atom_of,
    variables_of,
)
from reasoning.model.terms import Literal, Operation, Predicate, Variable
from reasoning.model.values import is_well_formed, literal_of, value_of
from reasoning.ontology.samples import samples
from reasoning.semantics.g_hybrid.theory import Theory
from reasoning.solvers.builtins import Undefined
from reasoning.solvers.conditions import is_computed, schedule, solutions
from reasoning.translate.elements import is_equation
from reasoning.translate.sorts import Sort

Place: TypeAlias = tuple[Predicate, int]
"""An argument of a predicate."""

_MANY = 1 << 30


def pools(theory: Theory) -> list[tuple[Literal, ...]]:
    """Ever smaller sets of values to guess from.

    The first has all that are mentioned, and some on every side of them. Then come one for each way to
    pass the tests on a single variable, with and without those mentioned, and last two extreme numbers.
    """
    conditions = [c for clause in theory.program.clauses for c in clause.body if is_computed(c)]
    found, _ = samples(_ranges(conditions))
    values = sorted(
        (v for v in found if not is_generated(v.datatype)), key=lambda v: v.datatype != XSD_INTEGER
    )
    tests = list(dict.fromkeys(c for c in conditions if len(variables_of(c)) == 1))
    kinds: dict[tuple[bool, ...], Literal] = {}
    for value in values:
        kinds.setdefault(tuple(_passes(test, value) for test in tests), value)
    sizes = [
        size for value in (*values, *theory.values) if isinstance(size := value_of(value), int | Fraction)
    ]
    extremes = literal_of(floor(min(sizes)) - 1), literal_of(floor(max(sizes)) + 1)
    few = (*extremes, *kinds.values())
    sets = [(*theory.values, *extremes, *values), (*theory.values, *few), few, extremes, ()]
    return [tuple(dict.fromkeys(pool)) for pool in sets]


def value_counts(theory: Theory, guessed: int = 0, in_relations: bool = True) -> Counter[Place]:
    """Roughly how many values one individual can have at each argument, if so many can be guessed.

    It is 0 only where there can be no value, unless those that n-ary relations may hold are left aside.
    """
    counts = Counter[Place]()
    if not theory.has_values:
        return counts
    for block in theory.program.blocks:
        for n, column in enumerate(block.columns):
            counts[block.predicate, n] |= any(isinstance(cell, Literal) for cell in column)
    kinds = (Sort.VALUE, None) if in_relations else (Sort.VALUE,)
    for predicate, sorts in theory.free.items():
        counts.update({(predicate, n): guessed + 1 for n, sort in enumerate(sorts) if sort in kinds})
    for number in count():
        before = len(+counts)
        for clause in theory.program.clauses:
            own = variable_counts(clause.body, counts)
            for atom in clause.head:
                if isinstance(atom, Atom) and atom.predicate not in theory.free:
                    for n, term in enumerate(atom.arguments):
                        found = own[term] if isinstance(term, Variable) else int(isinstance(term, Literal))
                        counts[atom.predicate, n] = max(counts[atom.predicate, n], min(found, _MANY))
        if number and len(+counts) == before:
            break
    return counts


def holds_values(predicate: Predicate, counts: Counter[Place]) -> bool:
    return any(counts[predicate, n] for n in range(predicate.arity))


def variable_counts(body: Body, counts: Counter[Place]) -> dict[Variable, int]:
    own: dict[Variable, int] = {}
    plan = schedule(body)
    for atom in plan.lookups:
        if isinstance(atom, Atom):
            for n, term in enumerate(atom.arguments):
                if isinstance(term, Variable):
                    own[term] = min(own.get(term, _MANY), counts[atom.predicate, n])
    for condition, inputs, outputs in plan.computations:
        copies = isinstance(condition, Comparison) and is_equation(condition)
        factors = [own[variable] if copies else max(own[variable], 1) for variable in inputs]
        names = copies and any(isinstance(term, str) for term in arguments_of(atom_of(condition)))
        own.update(dict.fromkeys(outputs, 0 if names else prod(factors)))
    return own


@lru_cache(maxsize=4096)
def clashing_tests(outcomes: tuple[tuple[Condition, bool], ...]) -> list[int]:
    """The positions of some tests of one variable that no value gives these outcomes; none if that is unsure.

    This decides ranges that samples cover, and comparisons with exact numbers of what must be a number.
    """
    passed = [test for test, outcome in outcomes if outcome]
    ranges = [n for n, (test, _) in enumerate(outcomes) if isinstance(atom_of(test), DataRangeAtom)]
    orders = [n for n, (test, _) in enumerate(outcomes) if _is_order(atom_of(test))]
    attempts = [ranges]
    if any(map(_is_order, passed)):
        attempts.append(orders)
    if any(isinstance(test, DataRangeAtom) and _is_exact(test.range) for test in passed):
        attempts.append(ranges + orders)
    for positions in attempts:
        if any(outcomes[n][1] for n in positions):
            values, complete = samples(_ranges([outcomes[n][0] for n in positions]))
            if complete and not any(
                all(_passes(outcomes[n][0], value) == outcomes[n][1] for n in positions) for value in values
            ):
                return positions
    return []


def _ranges(conditions: list[Condition]) -> list[ex.DataRange]:
    nodes = list(walk(tuple(conditions)))
    literals = tuple(node for node in nodes if isinstance(node, Literal))
    return [ex.DataOneOf(literals), *(node.range for node in nodes if isinstance(node, DataRangeAtom))]


def _is_order(test: Condition) -> bool:
    if isinstance(test, Not) or not isinstance(test, Comparison) or test.operator in ("=", "!="):
        return False
    sides = test.left, test.right
    return not any(isinstance(side, Operation) for side in sides) and any(
        isinstance(side, Literal) and side.datatype in (XSD_INTEGER, XSD_DECIMAL) and is_well_formed(side)
        for side in sides
    )


def _is_exact(values: ex.DataRange) -> bool:
    datatype = values.datatype if isinstance(values, ex.DatatypeRestriction) else values
    return isinstance(datatype, Datatype) and datatype.iri in (XSD_DECIMAL, *INTEGER_BOUNDS)


def _passes(test: Condition, value: Literal) -> bool:
    try:
        return bool(solutions(test, dict.fromkeys(variables_of(test), value), {}))
    except Undefined:
        return False
