"""The order in which a document is printed, and its header lines."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import count

from reasoning.model import axioms as ax
from reasoning.model import names
from reasoning.model.document import Content, Document, TableColumn, TableImport
from reasoning.model.entities import (
    AnnotationProperty,
    Class,
    DataProperty,
    Datatype,
    Entity,
    NamedIndividual,
    ObjectProperty,
    Relation,
)
from reasoning.model.node import fields, walk
from reasoning.syntax.header import FORMAT, INDIVIDUAL
from reasoning.syntax.spelling import Speller, full_iri
from reasoning.syntax.tokens import Kind, kind_of, quote
from reasoning.syntax.writer import ExpressionWriter

_WORTH_A_PREFIX = 12
_EMPTY_WORDS = ("http", "https", "urn", "www", "org", "com", "edu", "net", "owl", "rdf", "ontology")
KIND_ORDER: tuple[type[Entity], ...] = (
    Class, ObjectProperty, DataProperty, Relation, Datatype, AnnotationProperty, NamedIndividual,
)  # fmt: skip
_RANKS: dict[type, int] = {
    ax.Declaration: 0,
    ax.AnnotationAssertion: 2,
    ax.EquivalentClasses: 3,
    ax.ClassAssertion: 3,
    ax.DisjointClasses: 5,
}


def subject_of(axiom: Content) -> Entity | None:
    """The entity under which an axiom is shown. None for a general inclusion and for an annotation."""
    match axiom:
        case ax.SubObjectPropertyOf(ax.ObjectPropertyChain(), sup):
            about: object = sup
        case ax.ClassAssertion(_, iri) | ax.SameIndividual([iri, *_]) | ax.DifferentIndividuals([iri, *_]):
            return NamedIndividual(iri)
        case ax.RelationAssertion(_, row):
            return NamedIndividual(row[0]) if row and isinstance(row[0], str) else None
        case ax.AnnotationAssertion() | ax.SameIndividual() | ax.DifferentIndividuals():
            return None
        case _ if isinstance(axiom, ax.Assertion):
            return NamedIndividual(fields(axiom)[1])
        case ax.SubClassOf(sub):
            return sub if isinstance(sub, Class) else None
        case _:
            about = fields(axiom)[0]
    if isinstance(about, Entity):
        return about
    named = [item for item in about if isinstance(item, Entity)] if isinstance(about, tuple) else []
    return next((node for node in (*named, *walk(about)) if isinstance(node, Entity)), None)


def rank_of(axiom: Content) -> int:
    """Orders the axioms of one entity: its declaration, its annotations, its definition, the rest."""
    is_label = isinstance(axiom, ax.AnnotationAssertion) and axiom.property.iri.endswith("#label")
    return 1 if is_label else _RANKS.get(type(axiom), 4)


def readable_prefixes(prefixes: Mapping[str, str], iris: Iterable[str]) -> dict[str, str]:
    """These prefixes, and one more for each namespace that many names would be spelled out in."""
    result = dict(prefixes)
    counts = Counter(iri.removesuffix(names.local_name(iri)) for iri in iris if names.is_named(iri))
    known = {*prefixes.values(), *names.PREDEFINED_PREFIXES.values(), names.DEFAULT_NAMESPACE, ""}
    for namespace in sorted(space for space, uses in counts.items() if uses >= _WORTH_A_PREFIX):
        if not any(space.startswith(namespace) for space in known):
            words = [w for w in re.findall(r"[A-Za-z][A-Za-z0-9]*", namespace) if w not in _EMPTY_WORDS]
            word = words[-1].lower()[:12] if words else "ns"
            choices = (word + str(n) * (n > 1) for n in count(1))
            result[next(p for p in choices if p not in result | names.PREDEFINED_PREFIXES)] = namespace
    return result


def header_lines(document: Document, writer: ExpressionWriter) -> Iterator[str]:
    speller = writer.speller
    yield f"@format {FORMAT}"
    if document.semantics:
        yield f"@semantics {document.semantics}"
    if document.iri is not None:
        version = "" if document.version_iri is None else " " + full_iri(document.version_iri)
        yield f"@ontology {full_iri(document.iri)}{version}"
    for prefix, namespace in sorted(document.prefixes.items()):
        is_plain = not prefix or kind_of(prefix + ":") is Kind.TAG
        yield f"@prefix {prefix + ':' if is_plain else quote(prefix)} {full_iri(namespace)}"
    for item in document.imports:
        yield f"@import {full_iri(item.target) if item.is_iri else _path(item.target)}"
    for table in document.tables:
        yield facts_line(speller.plain(table.name), table, speller)
    for annotation in document.annotations:
        yield f"@annotation {writer.annotation(annotation)}"
    for t in document.triples:
        yield f"@triple {speller.plain(t.subject)} {speller.plain(t.predicate)} {speller.constant(t.value)}"


def _path(path: str) -> str:
    escaped = path.replace("\\", "\\\\").replace('"', '\\"')
    return '"' + "".join(f"\\u{ord(c):04X}" if c < " " else c for c in escaped) + '"'


def facts_line(predicate: str, table: TableImport, speller: Speller) -> str:
    def column(picked: TableColumn) -> str:
        heading = picked.heading if kind_of(picked.heading) is Kind.NAME else quote(picked.heading)
        if not picked.datatype:
            return heading
        return (
            f"{heading}: {INDIVIDUAL if picked.datatype == INDIVIDUAL else speller.prefixed(picked.datatype)}"
        )

    sheet = f" sheet {quote(table.sheet)}" if table.sheet else ""
    columns = f" ({', '.join(map(column, table.columns))})" if table.columns else ""
    return f"@facts {predicate} {_path(table.path)}{sheet}{columns}"
