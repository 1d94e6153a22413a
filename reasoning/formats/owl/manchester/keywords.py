"""The keywords of Manchester syntax, and the constructs that they stand for."""

from typing import Any

from reasoning.model import axioms as ax
from reasoning.model import entities as en
from reasoning.model import expressions as ex
from reasoning.model.names import RDF, SQWRL, SWRLB, XSD

FRAMES: dict[str, Any] = {
    "AnnotationProperty:": en.AnnotationProperty,
    "Datatype:": en.Datatype,
    "ObjectProperty:": en.ObjectProperty,
    "DataProperty:": en.DataProperty,
    "Class:": en.Class,
    "Individual:": en.NamedIndividual,
}
SECTIONS: dict[tuple[str, str], Any] = {
    ("Class:", "SubClassOf:"): ax.SubClassOf,
    ("Class:", "EquivalentTo:"): ax.EquivalentClasses,
    ("Class:", "DisjointWith:"): ax.DisjointClasses,
    ("Class:", "DisjointUnionOf:"): ax.DisjointUnion,
    ("Class:", "HasKey:"): ax.HasKey,
    ("ObjectProperty:", "SubPropertyOf:"): ax.SubObjectPropertyOf,
    ("ObjectProperty:", "EquivalentTo:"): ax.EquivalentObjectProperties,
    ("ObjectProperty:", "DisjointWith:"): ax.DisjointObjectProperties,
    ("ObjectProperty:", "InverseOf:"): ax.InverseObjectProperties,
    ("ObjectProperty:", "Domain:"): ax.ObjectPropertyDomain,
    ("ObjectProperty:", "Range:"): ax.ObjectPropertyRange,
    ("DataProperty:", "SubPropertyOf:"): ax.SubDataPropertyOf,
    ("DataProperty:", "EquivalentTo:"): ax.EquivalentDataProperties,
    ("DataProperty:", "DisjointWith:"): ax.DisjointDataProperties,
    ("DataProperty:", "Domain:"): ax.DataPropertyDomain,
    ("DataProperty:", "Range:"): ax.DataPropertyRange,
    ("AnnotationProperty:", "SubPropertyOf:"): ax.SubAnnotationPropertyOf,
    ("AnnotationProperty:", "Domain:"): ax.AnnotationPropertyDomain,
    ("AnnotationProperty:", "Range:"): ax.AnnotationPropertyRange,
    ("Datatype:", "EquivalentTo:"): ax.DatatypeDefinition,
    ("Individual:", "Types:"): ax.ClassAssertion,
    ("Individual:", "SameAs:"): ax.SameIndividual,
    ("Individual:", "DifferentFrom:"): ax.DifferentIndividuals,
}
GROUPS: dict[str, tuple[Any, ...]] = {
    "EquivalentClasses:": (ax.EquivalentClasses,),
    "DisjointClasses:": (ax.DisjointClasses,),
    "EquivalentProperties:": (ax.EquivalentObjectProperties, ax.EquivalentDataProperties),
    "DisjointProperties:": (ax.DisjointObjectProperties, ax.DisjointDataProperties),
    "SameIndividual:": (ax.SameIndividual,),
    "DifferentIndividuals:": (ax.DifferentIndividuals,),
}
CHARACTERISTICS: dict[str, Any] = {
    "Functional": ax.FunctionalObjectProperty,
    "InverseFunctional": ax.InverseFunctionalObjectProperty,
    "Reflexive": ax.ReflexiveObjectProperty,
    "Irreflexive": ax.IrreflexiveObjectProperty,
    "Symmetric": ax.SymmetricObjectProperty,
    "Asymmetric": ax.AsymmetricObjectProperty,
    "Transitive": ax.TransitiveObjectProperty,
}
RESTRICTIONS: dict[str, tuple[Any, Any]] = {
    "some": (ex.ObjectSomeValuesFrom, ex.DataSomeValuesFrom),
    "only": (ex.ObjectAllValuesFrom, ex.DataAllValuesFrom),
    "value": (ex.ObjectHasValue, ex.DataHasValue),
    "min": (ex.ObjectMinCardinality, ex.DataMinCardinality),
    "max": (ex.ObjectMaxCardinality, ex.DataMaxCardinality),
    "exactly": (ex.ObjectExactCardinality, ex.DataExactCardinality),
}
FACETS = {
    ">=": XSD + "minInclusive", ">": XSD + "minExclusive",
    "<=": XSD + "maxInclusive", "<": XSD + "maxExclusive",
    "length": XSD + "length", "minLength": XSD + "minLength", "maxLength": XSD + "maxLength",
    "totalDigits": XSD + "totalDigits", "fractionDigits": XSD + "fractionDigits",
    "pattern": XSD + "pattern", "langRange": RDF + "langRange",
}  # fmt: skip
BARE_DATATYPES = ("integer", "decimal", "float", "string", "int", "double", "boolean", "dateTime")
BUILT_IN_NAMESPACES = (SWRLB, SQWRL, "http://swrl.stanford.edu/ontologies/built-ins/")

HEADINGS = frozenset([
    *FRAMES, *GROUPS, *(section for _, section in SECTIONS), "Prefix:", "Ontology:", "Import:",
    "Annotations:", "Characteristics:", "SubPropertyChain:", "Facts:", "Rule:",
])  # fmt: skip
OPERATORS = frozenset([*RESTRICTIONS, "and", "or", "not", "that", "inverse", "Self"])
