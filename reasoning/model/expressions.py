"""Class expressions and data ranges under their W3C names, and DLRO's relation expressions."""

from __future__ import annotations

from typing import TypeAlias

from reasoning.model.entities import (
    ANY_LITERAL,
    THING,
    Class,
    DataProperty,
    Datatype,
    ObjectProperty,
    Relation,
)
from reasoning.model.node import Node
from reasoning.model.terms import Individual, Literal


class ObjectInverseOf(Node, frozen=True):
    property: ObjectProperty


class FacetRestriction(Node, frozen=True):
    facet: str
    value: Literal


class DataIntersectionOf(Node, frozen=True):
    operands: tuple[DataRange, ...]


class DataUnionOf(Node, frozen=True):
    operands: tuple[DataRange, ...]


class DataComplementOf(Node, frozen=True):
    operand: DataRange


class DataOneOf(Node, frozen=True):
    literals: tuple[Literal, ...]


class DatatypeRestriction(Node, frozen=True):
    datatype: Datatype
    facets: tuple[FacetRestriction, ...]


class ObjectIntersectionOf(Node, frozen=True):
    operands: tuple[ClassExpression, ...]


class ObjectUnionOf(Node, frozen=True):
    operands: tuple[ClassExpression, ...]


class ObjectComplementOf(Node, frozen=True):
    operand: ClassExpression


class ObjectOneOf(Node, frozen=True):
    individuals: tuple[Individual, ...]


class ObjectSomeValuesFrom(Node, frozen=True):
    property: Role
    filler: ClassExpression


class ObjectAllValuesFrom(Node, frozen=True):
    property: Role
    filler: ClassExpression


class ObjectHasValue(Node, frozen=True):
    property: Role
    value: Individual


class ObjectHasSelf(Node, frozen=True):
    property: Role


class ObjectMinCardinality(Node, frozen=True):
    count: int
    property: Role
    filler: ClassExpression = THING


class ObjectMaxCardinality(Node, frozen=True):
    count: int
    property: Role
    filler: ClassExpression = THING


class ObjectExactCardinality(Node, frozen=True):
    count: int
    property: Role
    filler: ClassExpression = THING


class DataSomeValuesFrom(Node, frozen=True):
    property: DataProperty
    filler: DataRange


class DataAllValuesFrom(Node, frozen=True):
    property: DataProperty
    filler: DataRange


class DataHasValue(Node, frozen=True):
    property: DataProperty
    value: Literal


class DataMinCardinality(Node, frozen=True):
    count: int
    property: DataProperty
    filler: DataRange = ANY_LITERAL


class DataMaxCardinality(Node, frozen=True):
    count: int
    property: DataProperty
    filler: DataRange = ANY_LITERAL


class DataExactCardinality(Node, frozen=True):
    count: int
    property: DataProperty
    filler: DataRange = ANY_LITERAL


class Projection(Node, frozen=True):
    """`exists[i] R`: what stands at position i, counted from 1, of some tuple of R."""

    position: int
    relation: RelationExpression


class RelationTop(Node, frozen=True):
    """`Top[n]`."""

    arity: int


class Selection(Node, frozen=True):
    """`[i/n: C]`: the n-tuples with a C at position i, counted from 1."""

    position: int
    arity: int
    filler: ClassExpression


class RelationComplementOf(Node, frozen=True):
    operand: RelationExpression


class RelationIntersectionOf(Node, frozen=True):
    operands: tuple[RelationExpression, ...]


class RelationUnionOf(Node, frozen=True):
    operands: tuple[RelationExpression, ...]


class RelationOneOf(Node, frozen=True):
    tuples: tuple[tuple[Individual, ...], ...]


Role: TypeAlias = ObjectProperty | ObjectInverseOf
DataRange: TypeAlias = (
    Datatype | DataIntersectionOf | DataUnionOf | DataComplementOf | DataOneOf | DatatypeRestriction
)
ClassExpression: TypeAlias = (
    Class
    | ObjectIntersectionOf
    | ObjectUnionOf
    | ObjectComplementOf
    | ObjectOneOf
    | ObjectSomeValuesFrom
    | ObjectAllValuesFrom
    | ObjectHasValue
    | ObjectHasSelf
    | ObjectMinCardinality
    | ObjectMaxCardinality
    | ObjectExactCardinality
    | DataSomeValuesFrom
    | DataAllValuesFrom
    | DataHasValue
    | DataMinCardinality
    | DataMaxCardinality
    | DataExactCardinality
    | Projection
)
RelationExpression: TypeAlias = (
    Relation
    | Role
    | DataProperty
    | RelationTop
    | Selection
    | RelationComplementOf
    | RelationIntersectionOf
    | RelationUnionOf
    | RelationOneOf
)


def inverse(role: Role) -> Role:
    return role.property if isinstance(role, ObjectInverseOf) else ObjectInverseOf(role)


def complement(concept: ClassExpression) -> ClassExpression:
    return concept.operand if isinstance(concept, ObjectComplementOf) else ObjectComplementOf(concept)
