"""Data values: those worth guessing, and the tests that no one value can pass together."""

from functools import lru_cache

from reasoning.model import expressions as ex
from reasoning.model.entities import Datatype
from reasoning.model.names import XSD_DECIMAL, XSD_INTEGER, is_generated
from reasoning.model.node import walk
from reasoning.model.numbers import INTEGER_BOUNDS
from reasoning.model.rules import Comparison, Condition, DataRangeAtom, Not, atom_of
from reasoning.model.terms import Literal, Operation
from reasoning.model.values import is_well_formed
from reasoning.ontology.samples import samples
from reasoning.semantics.g_hybrid.schemas import parameter
from reasoning.semantics.g_hybrid.theory import Theory
from reasoning.solvers.builtins import Undefined
from reasoning.solvers.conditions import solutions


def sample_values(theory: Theory) -> tuple[Literal, ...]:
    """Values on all sides of those that rules and axioms mention."""
    conditions = [condition for clause in theory.program.clauses for condition in clause.body]
    values, _ = samples(_ranges(conditions))
    return tuple(value for value in values if not is_generated(value.datatype))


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
        return bool(solutions(test, {parameter(0): value}, {}))
    except Undefined:
        return False
