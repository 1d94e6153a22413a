"""Named things, as in section 5 of the OWL 2 structural specification."""

from reasoning.model.names import OWL_NOTHING, OWL_THING, RDFS_LITERAL
from reasoning.model.node import Node


class Entity(Node, frozen=True):
    iri: str


class Class(Entity, frozen=True):
    pass


class Datatype(Entity, frozen=True):
    pass


class ObjectProperty(Entity, frozen=True):
    pass


class DataProperty(Entity, frozen=True):
    pass


class AnnotationProperty(Entity, frozen=True):
    pass


class NamedIndividual(Entity, frozen=True):
    """Used in declarations only. Everywhere else an individual is its IRI."""


class Relation(Entity, frozen=True):
    """An n-ary relation of DLRO."""

    arity: int


THING = Class(OWL_THING)
NOTHING = Class(OWL_NOTHING)
ANY_LITERAL = Datatype(RDFS_LITERAL)
