"""The tables of the mapping between OWL and RDF, which reading and writing share."""

from typing import Any

from reasoning.model import axioms as ax
from reasoning.model import entities as en
from reasoning.model import expressions as ex
from reasoning.model.names import BUILT_IN_ANNOTATION_PROPERTIES, OWL, RDF, RDFS, SWRL

TYPE, FIRST, REST, NIL = RDF + "type", RDF + "first", RDF + "rest", RDF + "nil"
ON_PROPERTY, INVERSE_OF = OWL + "onProperty", OWL + "inverseOf"
SOURCE, PROPERTY, TARGET = OWL + "annotatedSource", OWL + "annotatedProperty", OWL + "annotatedTarget"

DECLARATIONS: dict[Any, str] = {
    en.Class: OWL + "Class",
    en.Datatype: RDFS + "Datatype",
    en.ObjectProperty: OWL + "ObjectProperty",
    en.DataProperty: OWL + "DatatypeProperty",
    en.AnnotationProperty: OWL + "AnnotationProperty",
    en.NamedIndividual: OWL + "NamedIndividual",
}
CHARACTERISTICS: dict[Any, str] = {
    ax.FunctionalDataProperty: OWL + "FunctionalProperty",
    ax.FunctionalObjectProperty: OWL + "FunctionalProperty",
    ax.InverseFunctionalObjectProperty: OWL + "InverseFunctionalProperty",
    ax.ReflexiveObjectProperty: OWL + "ReflexiveProperty",
    ax.IrreflexiveObjectProperty: OWL + "IrreflexiveProperty",
    ax.SymmetricObjectProperty: OWL + "SymmetricProperty",
    ax.AsymmetricObjectProperty: OWL + "AsymmetricProperty",
    ax.TransitiveObjectProperty: OWL + "TransitiveProperty",
}
PROPERTY_AXIOMS: dict[str, tuple[Any, Any, Any]] = {
    RDFS + "subPropertyOf": (ax.SubObjectPropertyOf, ax.SubDataPropertyOf, ax.SubAnnotationPropertyOf),
    RDFS + "domain": (ax.ObjectPropertyDomain, ax.DataPropertyDomain, ax.AnnotationPropertyDomain),
    RDFS + "range": (ax.ObjectPropertyRange, ax.DataPropertyRange, ax.AnnotationPropertyRange),
    OWL + "equivalentProperty": (ax.EquivalentObjectProperties, ax.EquivalentDataProperties, None),
    OWL + "propertyDisjointWith": (ax.DisjointObjectProperties, ax.DisjointDataProperties, None),
}
"""The axiom that a triple states about an object, a data and an annotation property."""
PROPERTY_PAIRS = (OWL + "equivalentProperty", OWL + "propertyDisjointWith")
CONNECTIVES: dict[str, tuple[Any, Any]] = {
    OWL + "intersectionOf": (ex.ObjectIntersectionOf, ex.DataIntersectionOf),
    OWL + "unionOf": (ex.ObjectUnionOf, ex.DataUnionOf),
    OWL + "oneOf": (ex.ObjectOneOf, ex.DataOneOf),
}
DESCRIPTIONS = (
    ON_PROPERTY,
    *CONNECTIVES,
    OWL + "complementOf",
    OWL + "onDatatype",
    OWL + "datatypeComplementOf",
)
"""The predicates that make their subject a class expression or a data range."""
QUANTIFIERS: dict[str, tuple[Any, Any]] = {
    OWL + "someValuesFrom": (ex.ObjectSomeValuesFrom, ex.DataSomeValuesFrom),
    OWL + "allValuesFrom": (ex.ObjectAllValuesFrom, ex.DataAllValuesFrom),
    OWL + "hasValue": (ex.ObjectHasValue, ex.DataHasValue),
}
CARDINALITIES: dict[tuple[str, str], tuple[Any, Any]] = {
    (OWL + "minCardinality", OWL + "minQualifiedCardinality"): (
        ex.ObjectMinCardinality,
        ex.DataMinCardinality,
    ),
    (OWL + "maxCardinality", OWL + "maxQualifiedCardinality"): (
        ex.ObjectMaxCardinality,
        ex.DataMaxCardinality,
    ),
    (OWL + "cardinality", OWL + "qualifiedCardinality"): (ex.ObjectExactCardinality, ex.DataExactCardinality),
}
NODE_AXIOMS = (
    OWL + "AllDisjointClasses",
    OWL + "AllDisjointProperties",
    OWL + "AllDifferent",
    OWL + "NegativePropertyAssertion",
    SWRL + "Imp",
)
"""The types of nodes that stand for an axiom, and hold its annotations themselves."""

_STRUCTURAL_TYPES = frozenset([
    *DECLARATIONS.values(), *CHARACTERISTICS.values(), *NODE_AXIOMS,
    *(OWL + name for name in ("Ontology", "Axiom", "Annotation", "Restriction", "DataRange")),
    *(OWL + name for name in ("OntologyProperty", "DeprecatedClass", "DeprecatedProperty")),
    RDF + "Property", RDF + "List", RDF + "Statement", RDFS + "Class", RDFS + "Resource",
])  # fmt: skip
_ORDINARY = frozenset(
    [*BUILT_IN_ANNOTATION_PROPERTIES, RDFS + "member"]
    + [f"{OWL}{end}{kind}Property" for end in ("top", "bottom") for kind in ("Object", "Data")]
)


def is_keyword(predicate: str) -> bool:
    """Is this predicate the mapping's own? It stays so even where a file declares it as a property."""
    return predicate in (TYPE, FIRST, REST) or (
        predicate.startswith((OWL, RDFS, SWRL)) and predicate not in _ORDINARY
    )


def is_class_name(name: str) -> bool:
    """Does having this type make an individual?"""
    return name not in _STRUCTURAL_TYPES and not name.startswith(SWRL)
