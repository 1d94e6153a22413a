"""The outline, and the way from a name to its definition and its usages."""

from collections.abc import Iterator
from typing import NamedTuple

from msgspec import Struct

from reasoning.assist.index import EntryKind, labels_of, members, speller_of
from reasoning.assist.source import Source
from reasoning.model import axioms as ax
from reasoning.model import rules
from reasoning.model.diagnostics import NOWHERE, Span
from reasoning.model.document import Document, Statement
from reasoning.model.entities import Entity
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.node import walk
from reasoning.model.vocabulary import individuals_in
from reasoning.syntax.layout import subject_of
from reasoning.syntax.printer import Printer

_DECLARED, _DESCRIBED, _MENTIONED = range(3)


class OutlineItem(Struct, gc=False):
    kind: EntryKind
    name: str
    label: str
    iri: str
    span: Span
    """The defining statement, in the opened file or an import."""


class Definition(NamedTuple):
    iri: str
    name: str
    span: Span
    """In an OWL file the line may be 0: open the file, and ask `definition_of` the IRI there."""


class Usage(NamedTuple):
    span: Span
    text: str
    """The line, or in an OWL file the statement."""


def _mentioned(statement: Statement) -> Iterator[str]:
    for node in walk((statement.content, statement.annotations)):
        if isinstance(node, Entity):
            yield node.iri
        elif isinstance(node, rules.Atom):
            yield node.name
        elif isinstance(node, ax.AnnotationAssertion):
            yield node.subject
        yield from individuals_in(node)


def _places(document: Document) -> Iterator[tuple[str, int, Span]]:
    """Where each name stands, and how well that place defines it."""
    for statement in document.statements:
        content = statement.content
        if isinstance(content, rules.Rule):
            yield from (
                (a.name, _DESCRIBED, statement.span) for a in content.head if isinstance(a, rules.Atom)
            )
        elif not isinstance(content, rules.Query) and (subject := subject_of(content)):
            yield (
                subject.iri,
                _DECLARED if isinstance(content, ax.Declaration) else _DESCRIBED,
                statement.span,
            )
        yield from ((iri, _MENTIONED, statement.span) for iri in _mentioned(statement))
    yield from ((table.name, _DECLARED, span) for table, span in document.tables.items())


def _definitions(kb: KnowledgeBase, only: str | None = None) -> dict[str, Span]:
    best: dict[str, tuple[int, int, int, Span]] = {}

    def offer(iri: str, rank: int, number: int, span: Span) -> None:
        if only in (None, iri) and (iri not in best or (rank, number, span.line) < best[iri][:3]):
            best[iri] = (rank, number, span.line, span)

    for number, (document, layer) in enumerate(zip(kb.documents, kb.layers, strict=True)):
        for iri, rank, span in _places(document):
            offer(iri, rank, number, span if span.file else Span(document.file, span.line))
        for block in layer.blocks:
            lines = block.lines or [0] * len(block)
            is_closed = not kb.vocabulary.is_open(block.predicate)
            offer(block.name, _DESCRIBED if is_closed else _MENTIONED, number, Span(block.file, min(lines)))
            for position, column in enumerate(block.columns):
                rank = _MENTIONED if position or is_closed else _DESCRIBED
                for value, line in dict(zip(column[::-1], lines[::-1], strict=True)).items():
                    if isinstance(value, str) and only in (None, value):
                        offer(value, rank, number, Span(block.file, line))
    return {iri: place[-1] for iri, place in best.items()}


def outline(kb: KnowledgeBase) -> list[OutlineItem]:
    """By kind, then by name."""
    speller, labels, places = speller_of(kb), labels_of(kb.vocabulary), _definitions(kb)
    items = []
    for kind, iri, arity in members(kb.vocabulary):
        name = speller.plain(iri) + (f"/{arity}" if kind in (EntryKind.CLOSED, EntryKind.RELATION) else "")
        items.append(OutlineItem(kind, name, labels.get(iri, ""), iri, places.get(iri, NOWHERE)))
    order = {kind: place for place, kind in enumerate(EntryKind)}
    return sorted(items, key=lambda item: (order[item.kind], item.name.casefold(), item.name))


def definition(kb: KnowledgeBase, line: int, column: int) -> Definition | None:
    """A declaration, else the first statement about the name, else its first use."""
    source = Source(kb)
    found = source.at(line, column)
    if found and not found.iri:
        return Definition("", found.text, source.same_variable(found)[0].span(kb.document.file))
    return definition_of(kb, found.iri) if found else None


def definition_of(kb: KnowledgeBase, iri: str) -> Definition | None:
    span = _definitions(kb, iri).get(iri)
    if span is None:
        return None
    document = next((d for d in kb.documents if d.file == span.file and d.syntax == "hkb"), None)
    if document:
        source, start = Source(kb, document), (span.line, span.column)
        chunks = source.chunks(lambda number, _: number == start[0])
        spans = [o.span(span.file) for chunk in chunks for o in source.in_chunk(chunk) if o.iri == iri]
        span = next((s for s in spans if (s.line, s.column) >= start), span)
    return Definition(iri, speller_of(kb).plain(iri), span)


def usages(kb: KnowledgeBase, line: int, column: int) -> list[Usage]:
    source = Source(kb)
    found = source.at(line, column)
    if found and not found.iri:
        spans = [occurrence.span(kb.document.file) for occurrence in source.same_variable(found)]
        return [Usage(span, source.lines[span.line - 1].strip()) for span in spans]
    return usages_of(kb, found.iri) if found else []


def usages_of(kb: KnowledgeBase, iri: str) -> list[Usage]:
    """In the opened file, then in its imports."""
    found = []
    printer = Printer(kb.document.prefixes, kb.vocabulary, labels=True)
    for document in kb.documents:
        if document.syntax == "hkb":
            source = Source(kb, document)
            spans = [occurrence.span(document.file) for occurrence in source.of(iri)]
            found += [Usage(span, source.lines[span.line - 1].strip()) for span in spans]
            continue
        statements = [statement for statement in document.statements if iri in _mentioned(statement)]
        for block in document.facts:
            if block.name == iri or any(iri in column for column in block.columns):
                rows = enumerate(block.rows())
                statements += [block.statement(i) for i, row in rows if block.name == iri or iri in row]
        found += [Usage(Span(document.file, s.span.line), printer.content(s.content)) for s in statements]
    return found
