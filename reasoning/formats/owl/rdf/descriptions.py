"""The W3C mapping from axioms to RDF, as nested descriptions that each RDF syntax lays out."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

from reasoning.formats.owl import extension, swrl
from reasoning.formats.owl import rdf_terms as t
from reasoning.formats.owl.export import Ontology
from reasoning.formats.owl.kinds import Kind, Kinds
from reasoning.formats.owl.layout import headed, spelling
from reasoning.model import axioms as ax
from reasoning.model import entities as en
from reasoning.model import expressions as ex
from reasoning.model import rules
from reasoning.model.document import Statement
from reasoning.model.names import (
    OWL,
    RDFS,
    SWRL,
    XSD,
    XSD_BOOLEAN,
    is_anonymous,
)
from reasoning.model.node import Node, fields, walk
from reasoning.model.terms import Literal, Variable


class Description(NamedTuple):
    """What is said about a node. Without a subject, it is a blank node that nothing else refers to."""

    subject: str | None
    pairs: list[tuple[str, Value]]


Value: TypeAlias = "str | Literal | Description | list[Value]"

_TYPED = {kind: name for table in (t.DECLARATIONS, t.CHARACTERISTICS) for kind, name in table.items()}
_PREDICATES: dict[Any, str] = {
    kind: name
    for name, kinds in (t.PROPERTY_AXIOMS | t.CONNECTIVES | t.QUANTIFIERS).items()
    for kind in kinds
} | {
    ax.SubClassOf: RDFS + "subClassOf", ax.EquivalentClasses: OWL + "equivalentClass",
    ax.DisjointClasses: OWL + "disjointWith", ax.DisjointUnion: OWL + "disjointUnionOf",
    ax.DatatypeDefinition: OWL + "equivalentClass", ax.InverseObjectProperties: t.INVERSE_OF,
    ax.SameIndividual: OWL + "sameAs", ax.DifferentIndividuals: OWL + "differentFrom",
    ex.ObjectComplementOf: OWL + "complementOf", ex.DataComplementOf: OWL + "datatypeComplementOf",
}  # fmt: skip
_COUNTED = {kind: names for names, kinds in t.CARDINALITIES.items() for kind in kinds}
_ALL: dict[Any, tuple[str, str]] = {
    ax.DisjointClasses: ("AllDisjointClasses", "members"),
    ax.DisjointObjectProperties: ("AllDisjointProperties", "members"),
    ax.DisjointDataProperties: ("AllDisjointProperties", "members"),
    ax.DifferentIndividuals: ("AllDifferent", "distinctMembers"),
}


def predicates_of(statement: Statement) -> list[str]:
    """The user's names that become predicates of triples."""
    names = [node.property.iri for node in walk(statement.annotations) if isinstance(node, ax.Annotation)]
    match statement.content:
        case ax.ObjectPropertyAssertion(ex.ObjectInverseOf(name)):
            return [*names, name.iri]
        case ax.ObjectPropertyAssertion(en.Entity(iri)) | ax.DataPropertyAssertion(en.Entity(iri)):
            return [*names, iri]
        case ax.AnnotationAssertion(en.Entity(iri)):
            return [*names, iri]
    return names + [node.facet for node in walk(statement.content) if isinstance(node, ex.FacetRestriction)]


def holds_in_rdf(statement: Statement, kinds: Kinds) -> bool:
    """Would the triples read back as this statement? Not always where a name is of two kinds."""
    content = statement.content
    if any(map(t.is_keyword, predicates := predicates_of(statement))):
        return False
    match content:
        case ax.AnnotationAssertion(_, _, value):
            return kinds.of_assertion(predicates[-1], value) is Kind.ANNOTATION
        case ax.ObjectPropertyAssertion(_, _, value) | ax.DataPropertyAssertion(_, _, value):
            return kinds.of_assertion(predicates[-1], value) is not Kind.ANNOTATION
        case ax.ClassAssertion(en.Class(name)):
            return t.is_class_name(name)
        case ax.Declaration():
            return True
        case ax.AnnotationPropertyRange(en.Entity(name)):
            return Kind.ANNOTATION in kinds.of(name)
        case ax.ObjectPropertyRange(en.Entity(name), en.Entity()) | ax.DataPropertyRange(
            en.Entity(name), en.Entity()
        ) if Kind.ANNOTATION in kinds.of(name):
            return False
    return kinds.are_evident(content)


def describe(ontology: Ontology) -> Iterator[tuple[str, list[Description]]]:
    """The file's descriptions in groups, each with its heading if it starts a section."""
    mapping = _Mapping()
    header: list[tuple[str, Value]] = [(t.TYPE, OWL + "Ontology")]
    header += [(OWL + "versionIRI", ontology.version_iri)] if ontology.version_iri else []
    header += [(OWL + "imports", iri) for iri in ontology.imports]
    mapping.holder(ontology.iri, header, ontology.annotations)
    yield "", mapping.take()
    for heading, group in headed(ontology.groups):
        for statement in group.statements:
            mapping.statement(statement)
        yield heading, mapping.take()
    for name in sorted(mapping.variables):
        mapping.triple(name, t.TYPE, SWRL + "Variable")
    if mapping.variables:
        yield "Variables of rules", mapping.take()
    for triple in ontology.triples:
        mapping.triple(*fields(triple))
    if ontology.triples:
        yield "Triples that are part of no axiom", mapping.take()


def stable_label(seed: str) -> str:
    """A blank node's name that depends on what it stands for, not on its place in the file."""
    return "_:x" + hashlib.blake2b(seed.encode(errors="replace"), digest_size=8).hexdigest()


def pairs_of(operands: tuple[Any, ...]) -> Iterator[tuple[Any, Any]]:
    """Three or more equivalents are chained in the order that Protégé uses: names first."""
    if len(operands) > 2:
        operands = tuple(sorted(operands, key=lambda x: (not isinstance(x, en.Entity), spelling(x))))
    return pairwise(operands)


def _typed(kind: str, *pairs: tuple[str, Value]) -> Description:
    return Description(None, [(t.TYPE, kind), *pairs])


class _Mapping:
    def __init__(self) -> None:
        self.variables: set[str] = set()
        self._found: dict[object, Description] = {}
        self._rule_names: set[str] = set()
        self._owner: object = ()
        self._labels = 0

    def take(self) -> list[Description]:
        found, self._found = self._found, {}
        for description in found.values():
            plain: dict[object, tuple[str, Value]] = {}
            for pair in description.pairs:
                plain[pair if isinstance(pair[1], str | Literal) else id(pair)] = pair
            description.pairs[:] = plain.values()
        return list(found.values())

    def label(self) -> str:
        self._labels += 1
        return stable_label(spelling((self._owner, self._labels)))

    def node(self, subject: str | None) -> Description:
        return self._found.setdefault(subject or object(), Description(subject, []))

    def shared(self, value: Value) -> Value:
        """The value as something that two triples can refer to."""
        if isinstance(value, str | Literal):
            return value
        label = self.label()
        self.node(label).pairs.extend(
            value.pairs if isinstance(value, Description) else [(t.FIRST, value[0]), (t.REST, value[1:])]
        )
        return label

    def triple(
        self, subject: Value, predicate: str, value: Value, notes: Iterable[ax.Annotation] = ()
    ) -> None:
        if notes:
            subject = self.shared(subject)
        if isinstance(subject, Description):
            pairs = self.node(None).pairs
            pairs += subject.pairs
        else:
            assert isinstance(subject, str)
            pairs = self.node(subject).pairs
        value = self.shared(value) if notes else value
        pairs.append((predicate, value))
        if notes:
            self.reify("Axiom", subject, predicate, value, notes)

    def reify(
        self, kind: str, subject: Value, predicate: str, value: Value, notes: Iterable[ax.Annotation]
    ) -> None:
        self.holder(
            None,
            [(t.TYPE, OWL + kind), (t.SOURCE, subject), (t.PROPERTY, predicate), (t.TARGET, value)],
            notes,
        )

    def holder(
        self, name: str | None, pairs: list[tuple[str, Value]], notes: Iterable[ax.Annotation]
    ) -> None:
        """A node that has its annotations as its own triples."""
        if name is None and any(note.annotations for note in notes):
            name = self.label()
        self.node(name).pairs.extend(pairs + [(note.property.iri, note.value) for note in notes])
        for note in notes:
            if name and note.annotations:
                self.reify("Annotation", name, note.property.iri, note.value, note.annotations)

    def statement(self, statement: Statement) -> None:
        content, notes, value = statement.content, statement.annotations, self.value
        self._owner, self._labels = (content, notes), 0
        kind, parts = type(content), fields(content)
        match content:
            case ax.Declaration(entity):
                self.triple(entity.iri, t.TYPE, _TYPED[type(entity)], notes)
            case ax.ClassAssertion(concept, individual):
                self.triple(individual, t.TYPE, value(concept), notes)
            case ax.ObjectPropertyAssertion(ex.ObjectInverseOf(name), subject, target):
                self.triple(target, name.iri, subject, notes)
            case ax.ObjectPropertyAssertion() | ax.DataPropertyAssertion() | ax.AnnotationAssertion():
                self.triple(parts[1], parts[0].iri, parts[2], notes)
            case ax.NegativeObjectPropertyAssertion() | ax.NegativeDataPropertyAssertion():
                keys = (
                    "assertionProperty",
                    "sourceIndividual",
                    "targetValue" if isinstance(parts[2], Literal) else "targetIndividual",
                )
                pairs = [(OWL + key, value(part)) for key, part in zip(keys, parts, strict=True)]
                self.holder(None, [(t.TYPE, OWL + "NegativePropertyAssertion"), *pairs], notes)
            case ax.SubObjectPropertyOf(ax.ObjectPropertyChain(roles), role):
                self.triple(value(role), OWL + "propertyChainAxiom", value(roles), notes)
            case ax.InverseObjectProperties(ex.ObjectInverseOf(first), second):
                self.triple(first.iri, t.INVERSE_OF, value(ex.inverse(second)), notes)
            case ax.HasKey(concept, roles, data):
                self.triple(value(concept), OWL + "hasKey", value(roles + data), notes)
            case rules.Rule():
                self.rule(content, notes)
            case _ if kind in _TYPED:
                self.triple(value(parts[0]), t.TYPE, _TYPED[kind], notes)
            case _ if kind in _ALL and len(parts[0]) > 2:
                self.holder(
                    None, [(t.TYPE, OWL + _ALL[kind][0]), (OWL + _ALL[kind][1], value(parts[0]))], notes
                )
            case _:
                for left, right in pairs_of(parts[0] if len(parts) == 1 else parts):
                    self.triple(value(left), _PREDICATES[kind], value(right), notes)

    def rule(self, rule: rules.Rule, notes: tuple[ax.Annotation, ...]) -> None:
        names = [n.value for n in notes if n.property == extension.RULE_IRI and isinstance(n.value, str)]
        name = next((name for name in names if name not in self._rule_names and not is_anonymous(name)), None)
        self._rule_names.update(names)
        pairs = [(SWRL + "body", self.value(rule.body)), (SWRL + "head", self.value(rule.head))]
        self.holder(
            name, [(t.TYPE, SWRL + "Imp"), *pairs], [n for n in notes if n.property != extension.RULE_IRI]
        )

    def value(self, node: Any) -> Value:
        match node:
            case str() | Literal():
                return node
            case en.Entity(iri):
                return iri
            case tuple():
                return [self.value(item) for item in node]
            case Variable(name):
                self.variables.add(swrl.VARIABLES + name)
                return swrl.VARIABLES + name
            case ex.ObjectInverseOf(role):
                return Description(None, [(t.INVERSE_OF, role.iri)])
            case ex.FacetRestriction(facet, literal):
                return Description(None, [(facet, literal)])
            case ex.DatatypeRestriction(datatype, facets):
                return _typed(
                    RDFS + "Datatype",
                    (OWL + "onDatatype", datatype.iri),
                    (OWL + "withRestrictions", self.value(facets)),
                )
            case _ if isinstance(node, rules.AnyAtom):
                return self.atom(node)
        kind, parts = type(node), fields(node)
        if kind in _PREDICATES and len(parts) == 1:
            is_data = isinstance(node, ex.DataRange)
            return _typed(
                RDFS + "Datatype" if is_data else OWL + "Class", (_PREDICATES[kind], self.value(parts[0]))
            )
        return _typed(
            OWL + "Restriction", (t.ON_PROPERTY, self.value(node.property)), *self.restriction(node)
        )

    def restriction(self, node: Node) -> list[tuple[str, Value]]:
        kind, parts = type(node), fields(node)
        if kind is ex.ObjectHasSelf:
            return [(OWL + "hasSelf", Literal("true", XSD_BOOLEAN))]
        if kind in _PREDICATES:
            return [(_PREDICATES[kind], self.value(parts[1]))]
        count = Literal(str(parts[0]), XSD + "nonNegativeInteger")
        if parts[2] in (en.THING, en.ANY_LITERAL):
            return [(_COUNTED[kind][0], count)]
        qualifier = "onDataRange" if isinstance(parts[1], en.DataProperty) else "onClass"
        return [(_COUNTED[kind][1], count), (OWL + qualifier, self.value(parts[2]))]

    def atom(self, atom: rules.AnyAtom) -> Description:
        name, arguments = type(atom).__name__, rules.arguments_of(atom)
        parts: list[tuple[str, object]] = [(f"argument{n}", term) for n, term in enumerate(arguments, 1)]
        match atom:
            case rules.BuiltInAtom(builtin):
                name, parts = "BuiltinAtom", [("builtin", builtin), ("arguments", arguments)]
            case rules.ClassAtom(concept):
                parts.insert(0, ("classPredicate", concept))
            case rules.DataRangeAtom(data_range):
                parts.insert(0, ("dataRange", data_range))
            case rules.RelationAtom(relation):
                name = (
                    "DatavaluedPropertyAtom"
                    if isinstance(relation, en.DataProperty)
                    else "IndividualPropertyAtom"
                )
                parts.insert(0, ("propertyPredicate", relation))
        return _typed(SWRL + name, *[(SWRL + key, self.value(part)) for key, part in parts])
