"""Reads the `.hkb` language.

The first phase makes a tree of each statement from its text alone, so that trees can be cached. The
second resolves names, and works out which kind of entity each one is, from the whole document.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from reasoning.model.diagnostics import SurniaError
from reasoning.model.document import Document
from reasoning.model.entities import Class
from reasoning.model.expressions import ClassExpression
from reasoning.model.rules import Query
from reasoning.model.terms import Predicate
from reasoning.model.vocabulary import Vocabulary
from reasoning.syntax.chunks import HEADER, chunks
from reasoning.syntax.facts import FactScanner, RawFact
from reasoning.syntax.grammar.cursor import END, Cursor, check_nesting
from reasoning.syntax.grammar.expressions import INFIX_WORDS, expression
from reasoning.syntax.grammar.statements import Reading, read_chunk
from reasoning.syntax.header import read_header, resolve_header
from reasoning.syntax.resolve import rules
from reasoning.syntax.resolve.document import Item, Resolver
from reasoning.syntax.resolve.expressions import Builder, mistake
from reasoning.syntax.resolve.kinds import Kinds
from reasoning.syntax.resolve.names import Names
from reasoning.syntax.trees import Chunk, Mistake


class ParseCache:
    """The trees of the last text that was parsed with it. Use one for each file."""

    def __init__(self) -> None:
        self.parsed = 0
        """How often a statement's text has been parsed and not found here."""
        self.readings: dict[tuple[str, str], Reading] = {}
        self.facts: dict[str, list[RawFact]] = {}


def parse_header(text: str, file: str = "") -> Document:
    """The semantics, name, prefixes and imports. `parse_document` repeats the diagnostics."""
    return read_header(text, file)[0]


def parse_document(
    text: str, file: str = "", imported: Vocabulary | None = None, cache: ParseCache | None = None
) -> Document:
    document, deferred, is_readable = read_header(text, file)
    if not is_readable:
        return document
    lines = text.split("\n")
    scanner = FactScanner(text, lines, cache.facts if cache else None)
    cache = cache or ParseCache()
    readings: dict[tuple[str, str], Reading] = {}
    items: list[Item] = []
    for chunk in chunks(lines, scanner.take):
        if chunk.section == HEADER:
            continue
        key = (chunk.section, chunk.text)
        reading = cache.readings.get(key) or readings.get(key)
        if reading is None:
            reading = read_chunk(*key)
            cache.parsed += 1
        readings[key] = reading
        items += [Item(chunk, parsed) for parsed in reading.statements]
        document.diagnostics += [problem.diagnostic(chunk, file) for problem in reading.mistakes]
    cache.readings, cache.facts = readings, scanner.read
    cache.parsed += scanner.count

    imported = imported or Vocabulary()
    builder = Builder(Names(document.prefixes, imported), Kinds(imported))
    resolver = Resolver(document, builder, lines)
    resolver.survey(items, scanner.groups)
    resolve_header(document, deferred, builder)
    resolver.run(items, scanner.groups)
    document.diagnostics = sorted(
        dict.fromkeys(document.diagnostics), key=lambda d: (d.span.line, d.span.column)
    )
    return document


def names_in(document: Document, vocabulary: Vocabulary) -> Names:
    """How a query reads names, given the vocabulary of the whole knowledge base."""
    return Names(document.prefixes, vocabulary, whole=True, lenient=document.syntax != "hkb")


def name_reader(document: Document, imported: Vocabulary) -> Callable[[str], str]:
    """Turns a table's cell into the IRI that it has as a bare name. Raises `SurniaError` if ambiguous."""
    names = Names(document.prefixes, imported)

    def name_of(cell: str) -> str:
        with _reported(cell):
            return names.cell(cell)

    return name_of


@contextmanager
def _reported(text: str) -> Iterator[None]:
    try:
        yield
    except Mistake as problem:
        raise SurniaError(problem.diagnostic(Chunk("queries", text, 1), "")) from None


def parse_query(text: str, document: Document, vocabulary: Vocabulary) -> Query:
    """`?-` and `.` are optional. A class expression alone asks for its instances."""
    with _reported(text):
        statements, mistakes = read_chunk("queries", text)
        if mistakes:
            raise mistakes[0]
        if not statements:
            raise Mistake("The query is empty. Write one such as `Person(X)`.", 0, len(text))
        if len(statements) > 1:
            raise Mistake("Give one query at a time.", statements[1].start, statements[1].end)
        builder = Builder(names_in(document, vocabulary), Kinds(vocabulary))
        return rules.query(builder, statements[0].tree, vocabulary.rule_predicates)


def parse_expression(text: str, document: Document, vocabulary: Vocabulary) -> Predicate | ClassExpression:
    """A predicate for `name` and `name/arity`, else a class expression. An unknown name is unary."""
    with _reported(text):
        cursor = Cursor(text)
        tree = expression(cursor)
        arity = int(cursor.count().text) if tree.op == "name" and cursor.accept("/") else None
        cursor.accept(".")
        if cursor.key != END:
            raise cursor.expected("a predicate's name or a class expression, and no more", INFIX_WORDS)
        check_nesting(tree)
        builder = Builder(names_in(document, vocabulary), Kinds(vocabulary))
        if tree.op != "name":
            return builder.concept(tree)
        iri = builder.names.predicate(tree)
        if arity is not None:
            return Predicate(iri, arity)
        arities = {
            p.arity for p in vocabulary.rule_predicates | vocabulary.open_predicates() if p.name == iri
        }
        if len(arities) > 1 and Class not in builder.kinds.of(iri):
            choices = " or ".join(f"{tree.text}/{count}" for count in sorted(arities))
            raise mistake(f"Several predicates have this name. Write {choices}.", tree)
        return Predicate(iri, arities.pop() if len(arities) == 1 else 1)
