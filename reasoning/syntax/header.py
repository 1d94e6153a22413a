"""The `@` lines. Prefixes and imports are read first; the lines that hold names wait for the imports."""

import re
from collections.abc import Iterator
from typing import TypeAlias

from reasoning.model.document import Document, Import, TableColumn, TableImport, Triple
from reasoning.model.names import XSD
from reasoning.syntax import keywords
from reasoning.syntax.grammar.cursor import END, Cursor, check_nesting
from reasoning.syntax.resolve.expressions import Builder
from reasoning.syntax.tokens import BLANK, Kind
from reasoning.syntax.trees import Chunk, Mistake, Tree, shorten

FORMAT = 1
INDIVIDUAL = "individual"
"""The type of a table's column whose cells are names, whatever they look like."""

Deferred: TypeAlias = list[tuple[Chunk, Tree]]

_DIRECTIVE = re.compile(rf"\n(?:(?!\n)[{BLANK}])*+@[^\n]*")


def read_header(text: str, file: str) -> tuple[Document, Deferred, bool]:
    """The header, its lines that `resolve_header` has to finish, and whether the format is ours."""
    document = Document(file=file, text=text)
    deferred: Deferred = []
    for chunk in _directives(text):
        try:
            if tree := _directive(Cursor(chunk.text), chunk, document):
                deferred.append((chunk, tree))
        except Mistake as mistake:
            if mistake.code == "newer-format":
                return (
                    Document(file=file, text=text, diagnostics=[mistake.diagnostic(chunk, file)]),
                    [],
                    False,
                )
            document.diagnostics.append(mistake.diagnostic(chunk, file))
    return document, deferred, True


def _directives(text: str) -> Iterator[Chunk]:
    text = "\n" + text[: text.rfind("@") + 1] + text[text.rfind("@") + 1 :].partition("\n")[0]
    line = position = 0
    for found in _DIRECTIVE.finditer(text):
        line += text.count("\n", position, found.start() + 1)
        position = found.start() + 1
        yield Chunk("header", found[0][1:], line)


def _directive(cursor: Cursor, chunk: Chunk, document: Document) -> Tree | None:
    word, start = cursor.token.text.lower(), cursor.token.start
    if word not in keywords.DIRECTIVES:
        raise cursor.expected("a header line such as `@prefix` or `@import`", keywords.DIRECTIVES)
    cursor.take()
    tree = None
    match word:
        case "@format":
            _format(cursor)
        case "@semantics":
            name = cursor.name("the name of a semantics")
            if document.semantics not in (None, name.text.lower()):
                raise Mistake(f"The semantics is already {document.semantics}.", name.start, name.end)
            document.semantics = name.text.lower()
        case "@ontology":
            if document.iri is not None:
                raise Mistake("The ontology already has a name.", start, cursor.end)
            document.iri = _iri(cursor)
            document.version_iri = None if cursor.key in (END, ".") else _iri(cursor)
        case "@prefix":
            _prefix(cursor, document)
        case "@import":
            is_iri = cursor.token.kind is Kind.IRI or cursor.key == "<"
            item = Import(_iri(cursor) if is_iri else _path(cursor), is_iri)
            document.imports.setdefault(item, chunk.span(document.file, start, cursor.end))
        case "@facts":
            tree = _facts(cursor, start)
        case "@annotation":
            tree = cursor.annotation()
            check_nesting(tree)
        case _:
            tree = cursor.tree("triple", start, cursor.name(), cursor.name(), cursor.constant())
    cursor.accept(".")
    if cursor.key != END:
        raise cursor.expected("the end of the line")
    return tree


def _format(cursor: Cursor) -> None:
    token = cursor.token
    if token.kind is Kind.NUMBER and float(token.text.rstrip("fF")) > FORMAT:
        message = (
            f"This file has format {shorten(token.text)}, and this Surnia reads format {FORMAT}. "
            "Install a newer release."
        )
        raise cursor.here(message, code="newer-format")
    if token.text != str(FORMAT):
        raise cursor.expected(f"the format number {FORMAT}")
    cursor.take()


def _iri(cursor: Cursor) -> str:
    text = cursor.token.text
    if cursor.token.kind is not Kind.IRI:
        raise cursor.expected("a whole IRI in angle brackets, such as <http://example.org/a#>")
    iri = cursor.unquoted_name(text[1:-1]) if text[1] == '"' else text[1:-1]
    cursor.take()
    return iri


def _path(cursor: Cursor) -> str:
    """Backslashes that are no escapes of a backslash or a quote are kept, for `"data\\new.csv"`."""
    if cursor.token.kind not in (Kind.STRING, Kind.LABEL):
        raise cursor.expected("a path in double quotes")
    text = cursor.token.text
    path = cursor.unquoted_name(
        re.sub(r'\\([\\"]|u00[01][0-9A-F])|\\', lambda m: m[0] if m[1] else "\\\\", text)
    )
    if not path:
        raise cursor.here("The path is empty.")
    cursor.take()
    return path


def _prefix(cursor: Cursor, document: Document) -> None:
    token = cursor.token
    if token.kind is Kind.STRING:
        prefix = cursor.unquoted_name(token.text)
    elif token.kind is Kind.TAG or token.text == ":":
        prefix = token.text[:-1]
    else:
        raise cursor.expected("a prefix with its colon, such as `ex:`")
    cursor.take()
    namespace = _iri(cursor)
    if document.prefixes.setdefault(prefix, namespace) != namespace:
        message = f"`{shorten(prefix)}:` already stands for <{shorten(document.prefixes[prefix])}>."
        raise Mistake(message, token.start, token.end)


def _facts(cursor: Cursor, start: int) -> Tree:
    """`@facts price "prices.xlsx" sheet "2024" (item, "unit price": xsd:decimal)`"""
    name = cursor.name("the name of a predicate")
    path = _path(cursor)
    options = []
    while cursor.key in ("sheet", "("):
        if cursor.accept("sheet"):
            options.append(cursor.string("the sheet's name in double quotes"))
        else:
            options += cursor.bracketed(_column)
    return cursor.tree("facts", start, name, *options, text=path)


def _column(cursor: Cursor) -> Tree:
    token = cursor.token
    if token.kind is Kind.PREFIXED and token.text[0] != ":":
        cursor.split(token.text.index(":") + 1, Kind.TAG)
    if cursor.token.kind is Kind.TAG:
        heading, is_typed = cursor.take().text[:-1], True
    else:
        is_word = token.kind in (Kind.NAME, Kind.NUMBER)
        heading = cursor.take().text if is_word else cursor.string("a column's heading").text
        if cursor.token.kind is Kind.PREFIXED and cursor.token.text[0] == ":":
            cursor.split(1, Kind.SYMBOL)
        is_typed = cursor.accept(":")
    datatype = [cursor.name("a datatype or `individual`")] if is_typed else []
    return cursor.tree("column", token.start, *datatype, text=heading)


def resolve_header(document: Document, deferred: Deferred, builder: Builder) -> None:
    names = builder.names
    for chunk, tree in deferred:
        try:
            if tree.op == "annotation":
                document.annotations += builder.annotations([tree])
            elif tree.op == "triple":
                subject, predicate, value = tree.args
                document.triples.append(
                    Triple(names.iri(subject), names.iri(predicate), names.constant(value))
                )
            else:
                name, *options = tree.args
                columns = tuple(_table_column(builder, item) for item in options if item.op == "column")
                sheet = next((item.text for item in options if item.op == "string"), "")
                table = TableImport(names.iri(name), tree.text, columns, sheet)
                document.tables.setdefault(table, chunk.span(document.file, tree.start, tree.end))
                names.own_predicates.add(table.name)
        except Mistake as mistake:
            document.diagnostics.append(mistake.diagnostic(chunk, document.file))


def _table_column(builder: Builder, tree: Tree) -> TableColumn:
    if not tree.args:
        return TableColumn(tree.text)
    kind = tree.args[0]
    if kind.text.lower() == INDIVIDUAL:
        return TableColumn(tree.text, INDIVIDUAL)
    if kind.text in keywords.XSD_NAMES:
        return TableColumn(tree.text, XSD + kind.text)
    if kind.text.isidentifier():
        close = keywords.near(kind.text, (*keywords.XSD_NAMES, INDIVIDUAL))
        message = "A column's type is `individual`, or a datatype such as `xsd:string` or `xsd:decimal`."
        raise Mistake(message, kind.start, kind.end, close)
    return TableColumn(tree.text, builder.names.iri(kind))
