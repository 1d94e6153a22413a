"""The names and variables of an `.hkb` text, each with its place."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

from reasoning.model.diagnostics import Span
from reasoning.model.document import Document
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.names import local_name
from reasoning.model.vocabulary import Vocabulary, merge, vocabulary_of
from reasoning.syntax import keywords
from reasoning.syntax.chunks import HEADER, chunks
from reasoning.syntax.grammar.rules import is_variable_name
from reasoning.syntax.grammar.statements import read_chunk
from reasoning.syntax.header import read_header
from reasoning.syntax.resolve.names import Names, normal, predicate_iris
from reasoning.syntax.tokens import NAME_KINDS, Kind, significant
from reasoning.syntax.trees import Chunk, Mistake, Parsed, Tree

_SIMPLE_FACT = re.compile(r"[\w:]+\([\w:, ]+\)\.?")
_FIRST_TERM = {
    **dict.fromkeys(["assertion", "atom", "applied", "value", "annotation", "facet"], 1),
    **dict.fromkeys(["{", "tuple", "comparison", "operation", "answer", "triple"], 0),
    **dict.fromkeys(["sameindividual:", "differentindividuals:"], 0),
}
"""For each operator that takes individuals, the position of the first."""


class Occurrence(NamedTuple):
    iri: str
    """Empty for a variable."""
    tree: Tree
    parent: Tree | None
    """None in a statement that does not parse."""
    is_term: bool
    chunk: Chunk
    statement: Parsed | None

    @property
    def text(self) -> str:
        return self.chunk.text[self.tree.start : self.tree.end]

    def span(self, file: str) -> Span:
        return self.chunk.span(file, self.tree.start, self.tree.end)


def imported_vocabulary(kb: KnowledgeBase) -> Vocabulary:
    return merge(map(vocabulary_of, kb.documents[1:]))


class Source:
    """The opened file, or one of its imports in the `.hkb` language."""

    def __init__(self, kb: KnowledgeBase, document: Document | None = None) -> None:
        self.document = document = document or kb.document
        self.lines = document.text.split("\n") if document.syntax == "hkb" else []
        if document is kb.document:
            self.names = Names(document.prefixes, imported_vocabulary(kb))
        else:
            self.names = Names(document.prefixes, kb.vocabulary, whole=True)
        self.names.labels |= kb.vocabulary.labels
        self.names.own_predicates.update(predicate_iris(kb.vocabulary))
        self.names.own_individuals = kb.vocabulary.individuals

    def chunks(self, is_wanted: Callable[[int, str], bool]) -> Iterator[Chunk]:
        """The chunks that have a wanted line, given its number and text."""
        lines = self.lines

        def skip(section: str, index: int) -> int:
            while (
                index + 1 < len(lines)
                and lines[index + 1][:1].isalnum()
                and not is_wanted(index + 1, lines[index])
                and _SIMPLE_FACT.fullmatch(lines[index])
            ):
                index += 1
            return index

        for chunk in chunks(lines, skip):
            if any(is_wanted(*line) for line in enumerate(chunk.text.split("\n"), chunk.line)):
                yield chunk

    def at(self, line: int, column: int) -> Occurrence | None:
        """The name or variable that touches the cursor."""
        for chunk in self.chunks(lambda number, _: number == line):
            offset = _offset(chunk, line, column)
            touching = [o for o in self.in_chunk(chunk) if o.tree.start <= offset <= o.tree.end]
            return max(touching, key=lambda o: o.tree.start, default=None)
        return None

    def of(self, iri: str) -> Iterator[Occurrence]:
        """In the order of the text."""
        words = re.findall(r"[A-Za-z0-9]", local_name(iri)[-1:]) and re.findall(r"[A-Za-z0-9]+", iri)
        # A prefix can end anywhere in the IRI, but the last characters are typed in each spelling.
        tails = [iri[len(space) :] for space in self.names.prefixes.values() if iri.startswith(space)]
        needle = min([words[-1], *tails], key=len) if words else ""
        has_label = any(labelled == iri for labelled, _ in self.names.labels)

        def is_wanted(_: int, line: str) -> bool:
            return needle in line or not line.isascii() or "\\" in line or (has_label and "'" in line)

        for chunk in self.chunks(
            is_wanted if local_name(iri) not in ("Thing", "Nothing") else lambda *_: True
        ):
            yield from (occurrence for occurrence in self.in_chunk(chunk) if occurrence.iri == iri)

    def in_chunk(self, chunk: Chunk) -> list[Occurrence]:
        if chunk.section == HEADER:
            statements = [
                Parsed(tree, (), tree.start, tree.end) for _, tree in read_header(chunk.text, "")[1]
            ]
            is_broken = False
        else:
            reading = read_chunk(chunk.section, chunk.text)
            statements, is_broken = list(reading.statements), bool(reading.mistakes)
        found: dict[int, Occurrence] = {}
        for statement in statements:
            for parent in (tree for root in (statement.tree, *statement.annotations) for tree in root.walk()):
                first_term = (
                    0 if parent.text == "individual:" else _FIRST_TERM.get(parent.op, len(parent.args))
                )
                for position, tree in enumerate(() if parent.op == "column" else parent.args):
                    if (iri := self._iri(tree, position >= first_term)) is not None:
                        occurrence = Occurrence(iri, tree, parent, position >= first_term, chunk, statement)
                        found.setdefault(tree.start, occurrence)
        if is_broken:
            found |= {o.tree.start: o for o in self._in_broken(chunk, statements)}
        return [found[start] for start in sorted(found)]

    def _iri(self, tree: Tree, is_term: bool) -> str | None:
        if tree.op == "variable":
            return ""
        if tree.op == "name" and not (is_term and self.names.truth(tree.text)):
            with suppress(Mistake, ValueError):
                return (self.names.iri(tree) if is_term else self.names.predicate(tree)) or None
        return None

    def _in_broken(self, chunk: Chunk, statements: list[Parsed]) -> Iterator[Occurrence]:
        """What looks like a name where there is no tree, so that a half-typed statement is renamed too."""
        tokens = significant(chunk.text)
        for index, token in enumerate(tokens):
            if token.kind not in NAME_KINDS or any(s.start <= token.start < s.end for s in statements):
                continue
            is_applied = index + 1 < len(tokens) and tokens[index + 1].text == "("
            is_term = chunk.section in ("rules", "queries") and not is_applied
            if token.kind is Kind.NAME and (
                token.text.lower() in keywords.RESERVED or (is_term and is_variable_name(token.text))
            ):
                continue
            tree = Tree("name", token.start, token.end, (), token.text)
            if iri := self._iri(tree, is_term):
                yield Occurrence(iri, tree, None, is_term, chunk, None)

    def same_variable(self, variable: Occurrence) -> list[Occurrence]:
        if variable.tree.text == "_":
            return [variable]
        return [
            o for o in self.variables_beside(variable) if normal(o.tree.text) == normal(variable.tree.text)
        ]

    def variables_beside(self, occurrence: Occurrence) -> list[Occurrence]:
        return [
            o for o in self.in_chunk(occurrence.chunk) if not o.iri and o.statement == occurrence.statement
        ]


def _offset(chunk: Chunk, line: int, column: int) -> int:
    return sum(len(text) + 1 for text in chunk.text.split("\n")[: line - chunk.line]) + column - 1
