"""The many kinds of axiom, reduced to a few that the rest of the service handles."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import TypeVar

from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model.diagnostics import LimitError, error
from reasoning.model.document import Statement
from reasoning.model.entities import ANY_LITERAL, THING, Datatype
from reasoning.model.limits import MAX_NESTING
from reasoning.model.node import Node, rewrite

T = TypeVar("T")
Definitions = Mapping[Datatype, ex.DataRange]


def _around(operands: tuple[T, ...]) -> Iterable[tuple[T, T]]:
    return pairwise(operands + operands[:1])


def simpler(axiom: ax.Axiom) -> Iterator[ax.Axiom]:
    """Equivalent axioms in which equivalences, domains, ranges and most characteristics are inclusions."""
    match axiom:
        case ax.EquivalentClasses(concepts):
            yield from (ax.SubClassOf(a, b) for a, b in _around(concepts))
        case ax.DisjointUnion(whole, concepts):
            yield from simpler(ax.EquivalentClasses((whole, ex.ObjectUnionOf(concepts))))
            yield ax.DisjointClasses(concepts)
        case ax.EquivalentObjectProperties(roles):
            yield from (ax.SubObjectPropertyOf(a, b) for a, b in _around(roles))
        case ax.InverseObjectProperties(first, second):
            yield ax.SubObjectPropertyOf(first, ex.inverse(second))
            yield ax.SubObjectPropertyOf(second, ex.inverse(first))
        case ax.SymmetricObjectProperty(role):
            yield ax.SubObjectPropertyOf(role, ex.inverse(role))
        case ax.TransitiveObjectProperty(role):
            yield ax.SubObjectPropertyOf(ax.ObjectPropertyChain((role, role)), role)
        case ax.InverseFunctionalObjectProperty(role):
            yield ax.FunctionalObjectProperty(ex.inverse(role))
        case ax.ObjectPropertyDomain(role, concept):
            yield ax.SubClassOf(ex.ObjectSomeValuesFrom(role, THING), concept)
        case ax.ObjectPropertyRange(role, concept):
            yield ax.SubClassOf(THING, ex.ObjectAllValuesFrom(role, concept))
        case ax.EquivalentDataProperties(properties):
            yield from (ax.SubDataPropertyOf(a, b) for a, b in _around(properties))
        case ax.DataPropertyDomain(prop, concept):
            yield ax.SubClassOf(ex.DataSomeValuesFrom(prop, ANY_LITERAL), concept)
        case ax.DataPropertyRange(prop, data_range):
            yield ax.SubClassOf(THING, ex.DataAllValuesFrom(prop, data_range))
        case ax.FunctionalDataProperty(prop):
            yield ax.SubClassOf(THING, ex.DataMaxCardinality(1, prop))
        case _:
            yield axiom


def datatype_definitions(statements: Iterable[Statement]) -> Definitions:
    """Each datatype's first definition."""
    definitions: dict[Datatype, ex.DataRange] = {}
    for statement in statements:
        if isinstance(statement.content, ax.DatatypeDefinition):
            definitions.setdefault(statement.content.datatype, statement.content.range)
    return definitions


def expand_datatypes(value: T, definitions: Definitions, depth: int = 0) -> T:
    """Replace each defined datatype by its definition."""
    if not definitions:
        return value
    if depth > MAX_NESTING // 3:
        raise LimitError(
            error("limit", "Datatypes are defined through each other in a cycle, or too deeply.")
        )

    def expand(node: Node) -> object:
        match node:
            case Datatype() if node in definitions:
                return expand_datatypes(definitions[node], definitions, depth + 1)
            case ex.DatatypeRestriction(base, facets):
                return _restrict(base, facets)
        return node

    return rewrite(value, expand)


def _restrict(base: ex.DataRange, facets: tuple[ex.FacetRestriction, ...]) -> ex.DataRange:
    """Facets on what a defined datatype stands for."""
    match base:
        case Datatype():
            return ex.DatatypeRestriction(base, facets)
        case ex.DatatypeRestriction(datatype, own):
            return ex.DatatypeRestriction(datatype, own + facets)
        case ex.DataUnionOf(operands):
            return ex.DataUnionOf(tuple(_restrict(operand, facets) for operand in operands))
    message = "Facets cannot restrict a datatype that is defined by 'and', 'not' or a list of values."
    raise LimitError(error("outside-fragment", message))
