"""The names of a knowledge base in a form that is quick to send to an editor, and to ask there."""

import re
from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from msgspec import Struct

from reasoning.assist.source import imported_vocabulary
from reasoning.model import names
from reasoning.model.axioms import AnnotationAssertion
from reasoning.model.diagnostics import counted
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.terms import Literal
from reasoning.model.vocabulary import Vocabulary
from reasoning.syntax.grammar.rules import is_argument, is_variable_name
from reasoning.syntax.resolve.names import Names, is_label, normal
from reasoning.syntax.spelling import Speller, label_rank
from reasoning.syntax.tokens import NAME_KINDS, Kind, quote, tokenize, unquote
from reasoning.syntax.trees import Mistake

_DESCRIPTIONS = (
    names.RDFS_COMMENT,
    "http://purl.obolibrary.org/obo/IAO_0000115",
    "http://www.w3.org/2004/02/skos/core#definition",
)
_MAX_COMMENT = 400


class EntryKind(StrEnum):
    CLASS = "class"
    OBJECT_PROPERTY = "object property"
    DATA_PROPERTY = "data property"
    RELATION = "relation"
    CLOSED = "closed predicate"
    DATATYPE = "datatype"
    ANNOTATION_PROPERTY = "annotation property"
    INDIVIDUAL = "individual"


OPEN_KINDS = (EntryKind.CLASS, EntryKind.OBJECT_PROPERTY, EntryKind.DATA_PROPERTY, EntryKind.RELATION)


class Entry(NamedTuple):
    spelling: str
    iri: str
    kind: EntryKind
    arity: int
    label: str
    comment: str

    @property
    def is_open(self) -> bool:
        return self.kind in OPEN_KINDS


class Index(Struct):
    """Entries are the lines of a few strings, which pickle at once and are searched by the C library."""

    prefixes: dict[str, str]
    tables: dict[EntryKind, str]
    """A line for each entry, in order: spelling, quoted label, IRI, arity and comment, after tabs."""
    open: frozenset[str]
    """The spellings of the open predicates, by name and by label."""
    closed: frozenset[str]
    annotation_properties: frozenset[str]

    def entries(self, text: str) -> list[Entry]:
        """What a name token can stand for: with punning, several things."""
        needles = [f"\n\t{normal(text)}\t", f"\n\t{normal(text).removeprefix(':')}\t"]
        if is_label(text):
            needles = [f"\t'{text[1:-1]}'\t"]
        elif ":" in text or "" in self.prefixes:
            try:
                needles.append(f"\t<{Names(self.prefixes, Vocabulary()).resolve(text)}>\t")
            except (Mistake, ValueError):
                return []
        found = []
        for kind, table in self.tables.items():
            for needle in dict.fromkeys(needles):
                found += [_entry(kind, table, position + 1) for position in _positions(table, needle)]
        return list(dict.fromkeys(found))

    def lookup(self, text: str) -> Entry | None:
        return next(iter(self.entries(text)), None)

    def search(self, kind: EntryKind, typed: str, *, inside: bool) -> Iterator[tuple[Entry, bool]]:
        """Entries whose name or label starts with `typed`, or with `inside` holds it, in any letter case.

        The flag says that it was the label that matched.
        """
        table = self.tables[kind]
        anchor = "[^\t\n]*?" if inside else "(?:[^\t\n:<']*:|')?"
        for found in re.finditer(
            f"\n(\t[^\t\n]*(?=\t'))??\t{anchor}{re.escape(typed)}", table, re.IGNORECASE
        ):
            yield _entry(kind, table, found.start() + 1), bool(found[1])


def _positions(table: str, needle: str) -> Iterator[int]:
    position = table.find(needle)
    while position >= 0:
        yield position
        position = table.find(needle, position + 1)


def _entry(kind: EntryKind, table: str, position: int) -> Entry:
    line = table[table.rfind("\n", 0, position) + 1 : table.index("\n", position)]
    _, spelling, label, iri, arity, comment = line.split("\t")
    return Entry(spelling, iri[1:-1], kind, int(arity), label and unquote(label), comment)


def members(vocabulary: Vocabulary) -> Iterator[tuple[EntryKind, str, int]]:
    """Each named thing with its kind and arity."""
    for kind, iris, arity in (
        (EntryKind.CLASS, vocabulary.classes - {names.OWL_THING, names.OWL_NOTHING}, 1),
        (EntryKind.OBJECT_PROPERTY, vocabulary.object_properties, 2),
        (EntryKind.DATA_PROPERTY, vocabulary.data_properties, 2),
        (EntryKind.DATATYPE, vocabulary.datatypes, 1),
        (EntryKind.ANNOTATION_PROPERTY, vocabulary.annotation_properties, 2),
        (EntryKind.INDIVIDUAL, filter(names.is_named, vocabulary.individuals), 0),
    ):
        yield from ((kind, iri, arity) for iri in iris)
    yield from ((EntryKind.RELATION, *predicate) for predicate in vocabulary.relations)
    yield from ((EntryKind.CLOSED, *predicate) for predicate in vocabulary.closed_predicates())


def labels_of(vocabulary: Vocabulary) -> dict[str, str]:
    """One label for each entity that has any: English, else without a language, else the first."""
    return {iri: label.lexical for iri, label in sorted(vocabulary.labels, key=label_rank, reverse=True)}


def speller_of(kb: KnowledgeBase) -> Speller:
    scope = Names(kb.document.prefixes, imported_vocabulary(kb))
    scope.labels |= kb.vocabulary.labels
    return Speller(scope, labels=False)


def _comments(kb: KnowledgeBase) -> dict[str, str]:
    found = [
        (label_rank((s.content.subject, s.content.value)), s.content.subject, s.content.value.lexical)
        for document in kb.documents
        for s in document.statements
        if isinstance(s.content, AnnotationAssertion)
        and s.content.property.iri in _DESCRIPTIONS
        and isinstance(s.content.value, Literal)
    ]
    texts = {iri: " ".join(text.split()) for _, iri, text in sorted(found, reverse=True)}
    return {iri: t if len(t) <= _MAX_COMMENT else t[:_MAX_COMMENT] + "…" for iri, t in texts.items()}


def _by_local_name(line: str) -> tuple[str, str]:
    return line.split("\t", 2)[1].rpartition(":")[2].lower(), line


def build_index(kb: KnowledgeBase) -> Index:
    speller, labels, comments = speller_of(kb), labels_of(kb.vocabulary), _comments(kb)
    lines: dict[EntryKind, list[str]] = {kind: [] for kind in EntryKind}
    spellings: dict[EntryKind, set[str]] = {kind: set() for kind in EntryKind}
    for kind, iri, arity in members(kb.vocabulary):
        label = quote(labels[iri], "'") if iri in labels else ""
        if kind is EntryKind.INDIVIDUAL:
            spelling = speller.constant(iri)
        else:
            spelling = speller.name(iri)
            spellings[kind].update([spelling, spelling.removeprefix(":"), label or spelling])
        shown = iri if iri.isprintable() else quote(iri)
        lines[kind].append(f"\n\t{spelling}\t{label}\t<{shown}>\t{arity}\t{comments.get(iri, '')}")
    return Index(
        kb.document.prefixes,
        {kind: "".join(sorted(lines[kind], key=_by_local_name)) + "\n" for kind in EntryKind},
        frozenset().union(*(spellings[kind] for kind in OPEN_KINDS)),
        frozenset(spellings[EntryKind.CLOSED]),
        frozenset(spellings[EntryKind.ANNOTATION_PROPERTY]),
    )


class Hover(NamedTuple):
    """Plain text about the characters of the line from `start` to `end`, counted from 0."""

    title: str
    lines: list[str]
    start: int
    end: int


def hover(index: Index, section: str, line: str, column: int) -> Hover | None:
    token = next((t for t in tokenize(line) if t.start < column <= t.end), None)
    if token is None or token.kind not in (*NAME_KINDS, Kind.VARIABLE):
        return None
    in_rule = section in ("rules", "queries")
    is_bare = in_rule and token.kind is Kind.NAME
    if token.kind is Kind.VARIABLE or (is_bare and is_variable_name(token.text) and is_argument(token, line)):
        meaning = "A variable that matches anything." if token.text == "_" else "A variable."
        is_individual = any(entry.kind is EntryKind.INDIVIDUAL for entry in index.entries(token.text))
        notes = [f"For the individual, write :{token.text}."] if is_bare and is_individual else []
        return Hover(token.text, [meaning, *notes], token.start, token.end)
    entries = index.entries(token.text)
    if not entries:
        return None
    first = entries[0]
    kinds = list(dict.fromkeys(map(_explained, entries)))
    lines = [*([first.label] if first.label else []), *kinds, *([first.comment] if first.comment else [])]
    return Hover(first.spelling, [*lines, f"<{first.iri}>"], token.start, token.end)


def _explained(entry: Entry) -> str:
    if entry.kind is EntryKind.CLOSED:
        count = counted(entry.arity, "argument")
        return f"Closed predicate with {count}: what rules and their facts do not derive is false."
    if entry.is_open:
        return f"{entry.kind.capitalize()}, open: what is not stated may still be true."
    return entry.kind.capitalize() + "."
