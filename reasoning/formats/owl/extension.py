"""The `urn:surnia:` annotations, which carry what OWL cannot say through an OWL file."""

from collections.abc import Callable, Iterable

from msgspec.structs import replace

from reasoning.formats.owl.anonymous import renamed
from reasoning.model import axioms as ax
from reasoning.model.diagnostics import Span
from reasoning.model.document import Document, FactBlock, FactKind, Statement
from reasoning.model.entities import AnnotationProperty, Class, DataProperty, ObjectProperty
from reasoning.model.expressions import ObjectComplementOf
from reasoning.model.terms import Literal, Predicate

NAMESPACE = "urn:surnia:vocabulary#"
SEMANTICS = AnnotationProperty(NAMESPACE + "semantics")
TEXT = AnnotationProperty(NAMESPACE + "hkb")
"""On the ontology: a complete `.hkb` text, whose contents are part of the knowledge base."""
CLOSED = {
    1: AnnotationProperty(NAMESPACE + "closedClass"),
    2: AnnotationProperty(NAMESPACE + "closedProperty"),
}
"""On the ontology, by arity: a closed predicate, which other tools see as a class or a property."""
RULE_IRI = AnnotationProperty(NAMESPACE + "ruleIRI")
"""On a rule: the name that its node had in RDF, and gets back there."""

_OWN = (SEMANTICS, TEXT, *CLOSED.values())


def carried_document(header: Iterable[ax.Annotation], file: str) -> Document:
    """What the ontology's annotations carry as text. Its lines are not the file's, so they are dropped."""
    texts = [a.value.lexical for a in header if a.property == TEXT and isinstance(a.value, Literal)]
    carried, place = Document(), Span(file)
    for text in texts:
        from reasoning.syntax.parser import parse_document

        part = parse_document(text, file)
        carried.prefixes |= part.prefixes
        carried.iri, carried.version_iri = part.iri, part.version_iri
        carried.imports |= dict.fromkeys(part.imports, place)
        carried.tables |= dict.fromkeys(part.tables, place)
        carried.annotations += part.annotations
        carried.statements += [Statement(s.content, s.annotations, place) for s in part.statements]
        carried.facts += [replace(block, lines=[]) for block in part.facts]
        carried.triples += part.triples
        carried.diagnostics += [
            replace(
                d, message=f"In line {d.span.line} of the annotation <{TEXT.iri}>: {d.message}", span=place
            )
            for d in part.diagnostics
        ]
    return carried


def with_names(carried: Document, rename: Callable[[str], str]) -> Document:
    """The document with its anonymous individuals renamed, since it shares them with the file around it."""
    return replace(
        carried,
        annotations=renamed(carried.annotations, rename),
        statements=renamed(carried.statements, rename),
        facts=[replace(block, columns=renamed(block.columns, rename)) for block in carried.facts],
        triples=renamed(carried.triples, rename),
    )


def stand_in(statement: Statement) -> Statement:
    """What shows other tools the meaning of a statement that has to be carried. Reading drops it again."""
    match statement.content:
        case ax.SubClassOf(sub, sup) if not isinstance(sub, Class):
            return Statement(ax.DisjointClasses((sub, ObjectComplementOf(sup))))
    return Statement(statement.content)


def restore(document: Document, carried: Document) -> None:
    """Replace the annotations by what they stand for."""
    own = [annotation for annotation in document.annotations if annotation.property in _OWN]
    if not own:
        return
    closed = {
        Predicate(a.value, n)
        for a in own
        for n in CLOSED
        if a.property == CLOSED[n] and isinstance(a.value, str)
    }
    for annotation in own:
        if annotation.property == SEMANTICS and isinstance(annotation.value, Literal):
            document.semantics = annotation.value.lexical
    document.annotations = [a for a in document.annotations if a.property not in _OWN] + carried.annotations
    stand_ins = set(map(stand_in, carried.statements))
    kept = [s for s in document.statements if s not in stand_ins and not _is_scaffolding(s, closed)]
    document.statements = kept + carried.statements
    document.facts = [_as_closed(b) if b.predicate in closed else b for b in document.facts] + carried.facts
    document.prefixes = {
        name: namespace
        for name, namespace in (carried.prefixes | document.prefixes).items()
        if namespace != NAMESPACE
    }
    if carried.iri is not None:
        document.iri, document.version_iri = carried.iri, carried.version_iri
    document.tables |= carried.tables
    document.triples += carried.triples
    document.diagnostics += carried.diagnostics


def _is_scaffolding(statement: Statement, closed: set[Predicate]) -> bool:
    """Is this a declaration that only other tools needed?"""
    match statement.content:
        case ax.Declaration(Class(name)):
            return Predicate(name, 1) in closed and not statement.annotations
        case ax.Declaration(ObjectProperty(name) | DataProperty(name)):
            return Predicate(name, 2) in closed and not statement.annotations
        case ax.Declaration(entity):
            return entity in _OWN
    return False


def _as_closed(block: FactBlock) -> FactBlock:
    return replace(block, kind=FactKind.RULE)
