"""Axioms under their W3C names, with fields in the order of the Functional syntax.

An axiom's annotations belong to the `Statement` that holds it.
"""

from __future__ import annotations

from typing import TypeAlias

from reasoning.model.entities import AnnotationProperty, Class, DataProperty, Datatype, Entity
from reasoning.model.expressions import ClassExpression, DataRange, RelationExpression, Role
from reasoning.model.node import Node
from reasoning.model.terms import Constant, Individual, Literal


class Annotation(Node, frozen=True):
    property: AnnotationProperty
    value: Constant
    annotations: tuple[Annotation, ...] = ()


class Declaration(Node, frozen=True):
    entity: Entity


class ObjectPropertyChain(Node, frozen=True):
    roles: tuple[Role, ...]


class SubClassOf(Node, frozen=True):
    sub: ClassExpression
    sup: ClassExpression


class EquivalentClasses(Node, frozen=True):
    operands: tuple[ClassExpression, ...]


class DisjointClasses(Node, frozen=True):
    operands: tuple[ClassExpression, ...]


class DisjointUnion(Node, frozen=True):
    whole: Class
    operands: tuple[ClassExpression, ...]


class SubObjectPropertyOf(Node, frozen=True):
    sub: Role | ObjectPropertyChain
    sup: Role


class EquivalentObjectProperties(Node, frozen=True):
    operands: tuple[Role, ...]


class DisjointObjectProperties(Node, frozen=True):
    operands: tuple[Role, ...]


class InverseObjectProperties(Node, frozen=True):
    first: Role
    second: Role


class ObjectPropertyDomain(Node, frozen=True):
    property: Role
    domain: ClassExpression


class ObjectPropertyRange(Node, frozen=True):
    property: Role
    range: ClassExpression


class FunctionalObjectProperty(Node, frozen=True):
    property: Role


class InverseFunctionalObjectProperty(Node, frozen=True):
    property: Role


class ReflexiveObjectProperty(Node, frozen=True):
    property: Role


class IrreflexiveObjectProperty(Node, frozen=True):
    property: Role


class SymmetricObjectProperty(Node, frozen=True):
    property: Role


class AsymmetricObjectProperty(Node, frozen=True):
    property: Role


class TransitiveObjectProperty(Node, frozen=True):
    property: Role


class SubDataPropertyOf(Node, frozen=True):
    sub: DataProperty
    sup: DataProperty


class EquivalentDataProperties(Node, frozen=True):
    operands: tuple[DataProperty, ...]


class DisjointDataProperties(Node, frozen=True):
    operands: tuple[DataProperty, ...]


class DataPropertyDomain(Node, frozen=True):
    property: DataProperty
    domain: ClassExpression


class DataPropertyRange(Node, frozen=True):
    property: DataProperty
    range: DataRange


class FunctionalDataProperty(Node, frozen=True):
    property: DataProperty


class DatatypeDefinition(Node, frozen=True):
    datatype: Datatype
    range: DataRange


class HasKey(Node, frozen=True):
    concept: ClassExpression
    object_properties: tuple[Role, ...]
    data_properties: tuple[DataProperty, ...]


class SubRelationOf(Node, frozen=True):
    """An inclusion of DLRO that no OWL axiom can state."""

    sub: RelationExpression
    sup: RelationExpression


class SameIndividual(Node, frozen=True):
    individuals: tuple[Individual, ...]


class DifferentIndividuals(Node, frozen=True):
    individuals: tuple[Individual, ...]


class ClassAssertion(Node, frozen=True):
    concept: ClassExpression
    individual: Individual


class ObjectPropertyAssertion(Node, frozen=True):
    property: Role
    subject: Individual
    value: Individual


class NegativeObjectPropertyAssertion(Node, frozen=True):
    property: Role
    subject: Individual
    value: Individual


class DataPropertyAssertion(Node, frozen=True):
    property: DataProperty
    subject: Individual
    value: Literal


class NegativeDataPropertyAssertion(Node, frozen=True):
    property: DataProperty
    subject: Individual
    value: Literal


class RelationAssertion(Node, frozen=True):
    """An assertion of DLRO that no OWL axiom can state."""

    relation: RelationExpression
    arguments: tuple[Constant, ...]


class AnnotationAssertion(Node, frozen=True):
    property: AnnotationProperty
    subject: str
    value: Constant


class SubAnnotationPropertyOf(Node, frozen=True):
    sub: AnnotationProperty
    sup: AnnotationProperty


class AnnotationPropertyDomain(Node, frozen=True):
    property: AnnotationProperty
    domain: str


class AnnotationPropertyRange(Node, frozen=True):
    property: AnnotationProperty
    range: str


SchemaAxiom: TypeAlias = (
    SubClassOf
    | EquivalentClasses
    | DisjointClasses
    | DisjointUnion
    | SubObjectPropertyOf
    | EquivalentObjectProperties
    | DisjointObjectProperties
    | InverseObjectProperties
    | ObjectPropertyDomain
    | ObjectPropertyRange
    | FunctionalObjectProperty
    | InverseFunctionalObjectProperty
    | ReflexiveObjectProperty
    | IrreflexiveObjectProperty
    | SymmetricObjectProperty
    | AsymmetricObjectProperty
    | TransitiveObjectProperty
    | SubDataPropertyOf
    | EquivalentDataProperties
    | DisjointDataProperties
    | DataPropertyDomain
    | DataPropertyRange
    | FunctionalDataProperty
    | DatatypeDefinition
    | HasKey
    | SubRelationOf
)
Assertion: TypeAlias = (
    SameIndividual
    | DifferentIndividuals
    | ClassAssertion
    | ObjectPropertyAssertion
    | NegativeObjectPropertyAssertion
    | DataPropertyAssertion
    | NegativeDataPropertyAssertion
    | RelationAssertion
)
AnnotationAxiom: TypeAlias = (
    AnnotationAssertion | SubAnnotationPropertyOf | AnnotationPropertyDomain | AnnotationPropertyRange
)
LogicalAxiom: TypeAlias = SchemaAxiom | Assertion
Axiom: TypeAlias = LogicalAxiom | Declaration | AnnotationAxiom
