"""Which names a document uses, and as what."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from msgspec import Struct, field

from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model import rules
from reasoning.model.document import Document, FactBlock, FactKind
from reasoning.model.entities import (
    AnnotationProperty,
    Class,
    DataProperty,
    Datatype,
    NamedIndividual,
    ObjectProperty,
    Relation,
)
from reasoning.model.names import OWL, OWL_NOTHING, OWL_THING, RDFS_LABEL
from reasoning.model.node import Node, walk
from reasoning.model.terms import Literal, Predicate

_UNIVERSAL = frozenset(
    f"{OWL}{end}{kind}Property" for end in ("top", "bottom") for kind in ("Object", "Data")
)


class Vocabulary(Struct, eq=False):
    """Names by kind, declared or merely used. With punning, a name is in several sets."""

    classes: set[str] = field(default_factory=set)
    object_properties: set[str] = field(default_factory=set)
    data_properties: set[str] = field(default_factory=set)
    annotation_properties: set[str] = field(default_factory=set)
    datatypes: set[str] = field(default_factory=set)
    relations: set[Predicate] = field(default_factory=set)
    individuals: set[str] = field(default_factory=set)
    """Named and anonymous, from axioms, facts and rules, but not from queries."""
    rule_predicates: set[Predicate] = field(default_factory=set)
    """Whatever rules and their facts use, open or closed."""
    labels: set[tuple[str, Literal]] = field(default_factory=set)

    def is_open(self, predicate: Predicate) -> bool:
        """Does the predicate occur in a TBox, an ABox or a class expression?"""
        name, arity = predicate
        if arity == 1 and (name in self.classes or name in (OWL_THING, OWL_NOTHING)):
            return True
        if arity == 2 and (
            name in self.object_properties or name in self.data_properties or name in _UNIVERSAL
        ):
            return True
        return predicate in self.relations

    def open_predicates(self) -> set[Predicate]:
        properties = self.object_properties | self.data_properties
        return (
            {Predicate(c, 1) for c in self.classes} | {Predicate(p, 2) for p in properties} | self.relations
        )

    def closed_predicates(self) -> set[Predicate]:
        return {predicate for predicate in self.rule_predicates if not self.is_open(predicate)}

    def add(self, value: object) -> None:
        """Record the names in a node or a tuple of nodes."""
        by_type: dict[type, list[Any]] = defaultdict(list)
        for node in walk(value):
            by_type[type(node)].append(node)
        for kind, iris in (
            (Class, self.classes),
            (ObjectProperty, self.object_properties),
            (DataProperty, self.data_properties),
            (AnnotationProperty, self.annotation_properties),
            (Datatype, self.datatypes),
        ):
            iris.update([entity.iri for entity in by_type.pop(kind, ())])
        self.relations.update([Predicate(r.iri, r.arity) for r in by_type.pop(Relation, ())])
        for said in by_type.pop(ax.AnnotationAssertion, ()):
            if said.property.iri == RDFS_LABEL and isinstance(said.value, Literal):
                self.labels.add((said.subject, said.value))
        for predicate in {atom.predicate for atom in by_type[rules.Atom]}:
            self.rule_predicates.add(predicate)
            if predicate.name in _UNIVERSAL and predicate.arity == 2:
                self.add((DataProperty if "Data" in predicate.name else ObjectProperty)(predicate.name))
        for nodes in by_type.values():
            if nodes and _terms_in(nodes[0]) is not None:
                self.individuals.update(*map(individuals_in, nodes))

    def add_block(self, block: FactBlock) -> None:
        match block.kind:
            case FactKind.CLASS:
                self.classes.add(block.name)
            case FactKind.OBJECT:
                self.object_properties.add(block.name)
            case FactKind.DATA:
                self.data_properties.add(block.name)
            case FactKind.RELATION:
                self.relations.add(block.predicate)
            case FactKind.RULE:
                self.rule_predicates.add(block.predicate)
        for column in block.columns[:1] if block.kind is FactKind.DATA else block.columns:
            self.individuals.update([value for value in set(column) if isinstance(value, str)])


def individuals_in(node: Node) -> list[str]:
    """The individuals that a node holds itself, not through its children."""
    return [term for term in _terms_in(node) or () if isinstance(term, str)]


def _terms_in(node: Node) -> Iterable[object] | None:
    """None if no node of this type holds any."""
    terms: Iterable[object] | None = None
    match node:
        case NamedIndividual(one) | ex.ObjectHasValue(_, one) | ax.ClassAssertion(_, one):
            terms = (one,)
        case ex.ObjectOneOf() | ax.SameIndividual() | ax.DifferentIndividuals():
            terms = node.individuals
        case (
            ax.ObjectPropertyAssertion()
            | ax.NegativeObjectPropertyAssertion()
            | ax.DataPropertyAssertion()
            | ax.NegativeDataPropertyAssertion()
        ):
            terms = (node.subject, node.value)
        case ax.RelationAssertion():
            terms = node.arguments
        case ex.RelationOneOf(tuples):
            terms = [name for row in tuples for name in row]
        case _ if isinstance(node, rules.AnyAtom):
            terms = rules.arguments_of(node)
    return terms


def vocabulary_of(document: Document) -> Vocabulary:
    vocabulary = Vocabulary()
    vocabulary.add(tuple(document.annotations))
    vocabulary.add(
        tuple(
            (s.content, s.annotations) for s in document.statements if not isinstance(s.content, rules.Query)
        )
    )
    for block in document.facts:
        vocabulary.add_block(block)
    return vocabulary


def merge(vocabularies: Iterable[Vocabulary]) -> Vocabulary:
    merged = Vocabulary()
    for vocabulary in vocabularies:
        for name in Vocabulary.__struct_fields__:
            getattr(merged, name).update(getattr(vocabulary, name))
    return merged
