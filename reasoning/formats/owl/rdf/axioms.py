"""The W3C mapping from an RDF graph to axioms, with SWRL and the idioms of OWL 1."""

from collections.abc import Callable
from functools import partial
from typing import Any

from reasoning.formats.owl import extension
from reasoning.formats.owl import rdf_terms as t
from reasoning.formats.owl.iris import RESERVED
from reasoning.formats.owl.kinds import Kind, Kinds
from reasoning.formats.owl.rdf.graph import Graph, rows
from reasoning.formats.owl.rdf.inference import infer_kinds
from reasoning.formats.owl.rdf.leftovers import keep_unmapped, report_misused
from reasoning.formats.owl.rdf.structures import Key, Structures, Unmappable, data_value, named, resource
from reasoning.formats.owl.reading import Reading
from reasoning.model import axioms as ax
from reasoning.model.document import Content, FactKind
from reasoning.model.entities import AnnotationProperty, Class, Datatype
from reasoning.model.names import (
    OWL,
    OWL_NOTHING,
    OWL_THING,
    RDF,
    RDFS,
    SWRL,
    XSD_BOOLEAN,
    is_anonymous,
    is_named,
)
from reasoning.model.terms import Constant, Literal

_ENTITIES = {name: kind for kind, name in t.DECLARATIONS.items()}
_ENTITIES |= {
    RDFS + "Class": Class,
    OWL + "OntologyProperty": AnnotationProperty,
    OWL + "DataRange": Datatype,
}
_CHARACTERISTICS = {name: kind for kind, name in t.CHARACTERISTICS.items()}


def map_graph(reading: Reading, parse: Callable[[Reading, Graph], None]) -> None:
    """Have the parser fill a graph, and add what that says to the document."""
    graph = Graph()
    try:
        parse(reading, graph)
    finally:
        for subject, value, line in rows(graph.columns.pop(t.TYPE, [])):
            graph.add(subject, t.TYPE, value, line)
        ontology = _ontology_node(graph)
        if ontology is not None and not is_anonymous(ontology):
            versions = [
                v for s, v, _ in graph.having(OWL + "versionIRI") if s == ontology and isinstance(v, str)
            ]
            reading.document.iri = ontology
            reading.document.version_iri = next(filter(is_named, versions), None)
    if not (any(graph.columns.values()) or graph.members):
        reading.warn("empty-ontology", "The file holds no RDF triples.", 1)
    for _, value, line in graph.having(OWL + "imports"):
        if isinstance(value, str) and not is_anonymous(value):
            reading.add_import(value, line)
    carried = [ax.Annotation(extension.TEXT, value) for _, value, _ in graph.having(extension.TEXT.iri)]
    kinds = infer_kinds(graph, reading.imported(carried))
    triples = _take_plain_facts(graph, kinds, ontology, reading)
    _Mapper(triples, kinds, reading).run(ontology)


def _ontology_node(graph: Graph) -> str | None:
    """The first ontology that the file does not merely mention."""
    importers = [subject for subject, _, _ in graph.having(OWL + "imports")]
    candidates = graph.typed(OWL + "Ontology") or importers
    mentioned = {
        value
        for predicate in ("imports", "priorVersion", "backwardCompatibleWith", "incompatibleWith")
        for subject, value, _ in graph.having(OWL + predicate)
        if subject != value
    }
    return min(candidates, key=lambda node: node in mentioned, default=None)


def _take_plain_facts(graph: Graph, kinds: Kinds, ontology: str | None, reading: Reading) -> dict[Key, int]:
    """Move whole columns of assertions into blocks. Returns the other triples, with their lines."""
    annotated = {ontology, *graph.typed(OWL + "Axiom", OWL + "Annotation", *t.NODE_AXIOMS)}
    annotated.update(value for _, value, _ in graph.having(t.SOURCE) if isinstance(value, str))
    others: list[tuple[Key, int]] = []
    for name, column in graph.members.items():
        subjects = column[::3]
        is_plain = isinstance(name, str) and not is_anonymous(name) and not kinds.is_datatype(name)
        if is_plain and not resource(name).startswith(RESERVED) and annotated.isdisjoint(subjects):
            lines = dict(zip(subjects, column[2::3], strict=True))
            block = reading.facts.block(FactKind.CLASS, resource(name), 1)
            block.columns[0].extend(lines)
            block.lines.extend(lines.values())
        else:
            others += [((subject, t.TYPE, value), line) for subject, value, line in rows(column)]
    for name, column in graph.columns.items():
        subjects, values, numbers = column[::3], column[1::3], column[2::3]
        shape = (*kinds.of(name), *set(map(type, values)))
        is_plain = shape in ((Kind.OBJECT, str), (Kind.DATA, Literal)) and not t.is_keyword(name)
        if is_plain and annotated.isdisjoint(subjects):
            if len(set(subjects)) < len(subjects) > len(set(zip(subjects, values, strict=True))):
                unique = dict(zip(zip(subjects, values, strict=True), numbers, strict=True))
                subjects, values, numbers = [s for s, _ in unique], [v for _, v in unique], [*unique.values()]
            block = reading.facts.block(FactKind.OBJECT if shape[1] is str else FactKind.DATA, name, 2)
            block.columns[0].extend(subjects)
            block.columns[1].extend(values)
            block.lines.extend(numbers)
        else:
            others += [((subject, name, value), line) for subject, value, line in rows(column)]
    others.sort(key=lambda entry: entry[1])
    triples: dict[Key, int] = {}
    for key, line in others:
        triples.setdefault(key, line)
    return triples


class _Mapper(Structures):
    def __init__(self, triples: dict[Key, int], kinds: Kinds, reading: Reading) -> None:
        super().__init__(triples, kinds, reading)
        self.triples = triples
        self.used: set[Key] = set()
        self.found: list[tuple[int, Content, tuple[ax.Annotation, ...]]] = []
        self.reifications: dict[Key, list[str]] = {}
        self.misused: dict[str, int] = {}

    def run(self, ontology: str | None) -> None:
        holders = [
            key for key in self.triples if key[1] == t.TYPE and key[2] in (OWL + "Axiom", OWL + "Annotation")
        ]
        reified = {node: key for node, _, _ in holders if (key := self.reified_triple(node))}
        for node, key in reified.items():
            self.reifications.setdefault(key, []).append(node)
        if ontology is not None:
            self.header(ontology)
        nodes = [key for key in self.triples if key[1] == t.TYPE and key[2] in t.NODE_AXIOMS]
        for key in nodes:
            self.attempt(key, partial(self.node_axiom, key[0], resource(key[2])), key[0])
        inner = {node for node, _, _ in holders + nodes}
        for holder in holders:
            if (key := reified.get(holder[0])) and holder not in self.used and key[0] not in inner:
                self.attempt(holder, partial(self.reified_axiom, holder[0], key), holder[0])
        annotated = {content for _, content, _ in self.found}
        start = len(self.found)
        for key in self.triples:
            if key not in self.used and not (key[0] in inner and is_anonymous(key[0])):
                self.attempt(key, partial(self.axiom, *key))
        self.found[start:] = [entry for entry in self.found[start:] if entry[1] not in annotated]
        for line, content, annotations in sorted(self.found, key=lambda entry: entry[0]):
            self.reading.add(content, annotations, line)
        report_misused(self.misused, self.kinds, self.reading)
        keep_unmapped({key: line for key, line in self.triples.items() if key not in self.used}, self)

    def attempt(self, key: Key, build: Callable[[], Content], holder: str | None = None) -> None:
        """Add the axiom, and only then count its triples as used."""
        self.trail, self.line = [key], self.triples[key]
        try:
            self.found.append((self.line, build(), self.annotations(holder) if holder else ()))
        except Unmappable:
            return
        self.used.update(self.trail)

    def header(self, node: str) -> None:
        document = self.reading.document
        self.trail = [key for key in self.triples if key[1] == OWL + "imports" and isinstance(key[2], str)]
        for name in (node, *(key[2] for key in self.trail)):
            self.take_types(name, OWL + "Ontology")
        if document.version_iri:
            self.trail.append((node, OWL + "versionIRI", document.version_iri))
        document.annotations += self.annotations(node, has_facts=not is_anonymous(node))
        self.used.update(self.trail)

    def reified_triple(self, node: str) -> Key | None:
        try:
            return (
                resource(self.take(node, t.SOURCE)),
                named(self.take(node, t.PROPERTY)),
                self.take(node, t.TARGET),
            )
        except Unmappable:
            return None

    def take_reification(self, node: str) -> None:
        self.reified_triple(node)
        self.take_types(node, OWL + "Axiom", OWL + "Annotation")

    def reified_axiom(self, node: str, key: Key) -> Content:
        self.take_reification(node)
        self.trail.append(key)
        return self.axiom(*key)

    def annotations(self, node: str, has_facts: bool = False) -> tuple[ax.Annotation, ...]:
        found = []
        with self.inside(node):
            for predicate, values in self.index.get(node, {}).items():
                if t.is_keyword(predicate):
                    continue
                for value in values:
                    if (
                        has_facts
                        and self.kinds.of(predicate)
                        and self.kinds.of_assertion(predicate, value) is not Kind.ANNOTATION
                    ):
                        continue
                    self.trail.append((node, predicate, value))
                    holders = self.reifications.get((node, predicate, value), [])
                    for holder in holders:
                        self.take_reification(holder)
                    for nested in [self.annotations(holder) for holder in holders] or [()]:
                        found.append(ax.Annotation(AnnotationProperty(predicate), value, nested))
        if not is_anonymous(node) and SWRL + "Imp" in self.values(node, t.TYPE):
            found.append(ax.Annotation(extension.RULE_IRI, node))
        return tuple(found)

    def node_axiom(self, node: str, kind: str) -> Content:
        if kind == SWRL + "Imp":
            return self.rule(node)
        if kind == OWL + "NegativePropertyAssertion":
            source = resource(self.take(node, OWL + "sourceIndividual"))
            name = self.take(node, OWL + "assertionProperty")
            target = self.take(node, OWL + "targetIndividual", OWL + "targetValue")
            if isinstance(target, Literal):
                return ax.NegativeDataPropertyAssertion(self.data_property(name), source, target)
            return ax.NegativeObjectPropertyAssertion(self.role(name), source, target)
        members = self.items(self.take(node, OWL + "members", OWL + "distinctMembers"), resource, 2)
        if kind == OWL + "AllDifferent":
            return ax.DifferentIndividuals(members)
        if kind == OWL + "AllDisjointClasses":
            return ax.DisjointClasses(tuple(map(self.concept, members)))
        if any(map(self.is_data, members)):
            return ax.DisjointDataProperties(tuple(map(self.data_property, members)))
        return ax.DisjointObjectProperties(tuple(map(self.role, members)))

    def axiom(self, subject: str, predicate: str, value: Constant) -> Content:
        """The axiom whose main triple this is."""
        if predicate == t.TYPE:
            return self.typing(subject, resource(value))
        if not t.is_keyword(predicate) and (self.kinds.of(predicate) or not predicate.startswith(RESERVED)):
            return self.assertion(subject, predicate, value)
        if predicate in t.PROPERTY_AXIOMS:
            return self.property_axiom(subject, predicate, resource(value))
        if predicate in t.DESCRIPTIONS:
            if self.is_range(named(subject)):
                return ax.DatatypeDefinition(
                    Datatype(subject), self.described_range(subject, predicate, value)
                )
            if predicate.endswith(("onDatatype", "datatypeComplementOf")):
                raise Unmappable
            return ax.EquivalentClasses((Class(subject), self.described(subject, predicate, value)))
        if predicate == RDFS + "subClassOf":
            return ax.SubClassOf(self.concept(subject), self.concept(value))
        match predicate.removeprefix(OWL):
            case "equivalentClass" if self.is_range(subject) and not {subject, value} <= self.kinds.classes:
                name, definition = (value, subject) if is_anonymous(subject) else (subject, value)
                return ax.DatatypeDefinition(Datatype(named(name)), self.data_range(definition))
            case "equivalentClass":
                return ax.EquivalentClasses((self.concept(subject), self.concept(value)))
            case "disjointWith":
                return ax.DisjointClasses((self.concept(subject), self.concept(value)))
            case "disjointUnionOf":
                return ax.DisjointUnion(Class(named(subject)), self.items(value, self.concept, 2))
            case "inverseOf":
                return ax.InverseObjectProperties(self.role(named(subject)), self.role(value))
            case "propertyChainAxiom":
                chain = self.items(value, self.role, 1)
                return ax.SubObjectPropertyOf(
                    ax.ObjectPropertyChain(chain) if chain[1:] else chain[0], self.role(subject)
                )
            case "hasKey":
                names = self.items(value, resource, 1)
                roles = tuple(self.role(name) for name in names if not self.is_data(name))
                return ax.HasKey(
                    self.concept(subject), roles, tuple(map(self.data_property, filter(self.is_data, names)))
                )
            case "sameAs":
                return ax.SameIndividual((subject, resource(value)))
            case "differentFrom":
                return ax.DifferentIndividuals((subject, resource(value)))
        raise Unmappable

    def typing(self, subject: str, kind: str) -> Content:
        if t.is_class_name(kind):
            if kind.startswith(OWL) and kind not in (OWL_THING, OWL_NOTHING):
                message = f"owl:{kind.removeprefix(OWL)} is no word of OWL. It is read as a class."
                self.reading.warn("unknown-owl-name", message, self.line)
            return ax.ClassAssertion(self.concept(kind), subject)
        if kind == OWL + "FunctionalProperty" and self.is_data(subject):
            return ax.FunctionalDataProperty(self.data_property(subject))
        if kind in _CHARACTERISTICS:
            characteristic: ax.Axiom = _CHARACTERISTICS[kind](self.role(subject))
            return characteristic
        if kind in (OWL + "DeprecatedClass", OWL + "DeprecatedProperty"):
            return ax.AnnotationAssertion(
                AnnotationProperty(OWL + "deprecated"), subject, Literal("true", XSD_BOOLEAN)
            )
        if kind == RDF + "Property" and self.kinds.of(subject):
            kind = (
                OWL + ("ObjectProperty", "DatatypeProperty", "AnnotationProperty")[self.kinds.of(subject)[0]]
            )
        elif kind == RDFS + "Class" and self.is_range(subject):
            kind = RDFS + "Datatype"
        if kind not in _ENTITIES:
            raise Unmappable
        return ax.Declaration(_ENTITIES[kind](named(subject)))

    def assertion(self, subject: str, name: str, value: Constant) -> Content:
        kind = self.kinds.of_assertion(name, value)
        if kind is Kind.ANNOTATION:
            if kind not in self.kinds.of(name):
                self.misused.setdefault(name, self.line)
            return ax.AnnotationAssertion(AnnotationProperty(name), subject, value)
        if kind is Kind.DATA:
            return ax.DataPropertyAssertion(self.data_property(name), subject, data_value(value))
        return ax.ObjectPropertyAssertion(self.role(name), subject, resource(value))

    def property_axiom(self, subject: str, predicate: str, value: str) -> Content:
        is_class_valued = predicate in (RDFS + "domain", RDFS + "range")
        if predicate == RDFS + "range" and Kind.ANNOTATION in self.kinds.of(subject) and is_named(value):
            kind = Kind.ANNOTATION
        elif is_class_valued:
            kind = self.kinds.choose(subject, Kind(predicate == RDFS + "range" and self.is_range(value)))
        else:
            shared = [kind for kind in self.kinds.of(subject) if kind in self.kinds.of(value)]
            kind = (shared or self.kinds.of(subject) or [Kind.OBJECT])[0]
        make = t.PROPERTY_AXIOMS[predicate][kind]
        if make is None or not self.kinds.doubtful.isdisjoint([subject, value]):
            raise Unmappable
        read: Any = (self.role, self.data_property, lambda name: AnnotationProperty(named(name)))[kind]
        second: Any
        if not is_class_valued:
            second = read(value)
        elif kind is Kind.ANNOTATION:
            second = named(value)
        else:
            second = self.data_range(value) if make is ax.DataPropertyRange else self.concept(value)
        axiom: ax.Axiom = (
            make((read(subject), second)) if predicate.startswith(OWL) else make(read(subject), second)
        )
        return axiom
