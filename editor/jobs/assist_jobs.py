"""Checks and assistance. These functions run in a worker, and import what they need when called.

Those that change the document give its whole new text.
"""

from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from msgspec.structs import replace

from reasoning.model.diagnostics import NOWHERE, Diagnostic, Span
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.monitor import Monitor
from reasoning.model.options import Options
from reasoning.model.reports import CheckReport, Cited, QueryResult

if TYPE_CHECKING:
    from reasoning.assist.edits import Edit
    from reasoning.assist.fixes import Fix
    from reasoning.assist.index import Index
    from reasoning.assist.navigation import Definition, OutlineItem


class MissingImport(NamedTuple):
    target: str
    is_iri: bool


class Analysis(NamedTuple):
    report: CheckReport
    names: "Index"
    queries: list[str]
    files: list[Path]
    """The imports and tables."""
    missing: list[MissingImport]


class OutlineGroup(NamedTuple):
    kind: str
    total: int
    items: "list[OutlineItem]"


def analyse(kb: KnowledgeBase, *, options: Options, monitor: Monitor) -> Analysis:
    from reasoning.assist.index import build_index
    from reasoning.tasks.checking import check, printer_for

    report = check(kb, options, monitor)
    files = [Path(document.file) for document in kb.documents[1:]]
    files += [Path(d.file).parent / table.path for d in kb.documents for table in d.tables]
    files += [
        Path(d.file).parent / item.target for d in kb.documents for item in d.imports if not item.is_iri
    ]
    absent = {d.subject for d in report.diagnostics if d.code == "missing-import"}
    missing = [
        MissingImport(item.target, item.is_iri)
        for document in kb.documents
        for item in document.imports
        if item.target in absent and (item.is_iri or document is kb.document)
    ]
    queries = list(map(printer_for(kb).query_body, kb.own_queries))
    return Analysis(report, build_index(kb), queries, list(dict.fromkeys(files)), missing)


def outline(
    kb: KnowledgeBase, sought: str, limit: int, *, options: Options, monitor: Monitor
) -> list[OutlineGroup]:
    """Of each kind, the first names that hold what is sought, or whose label does."""
    groups: dict[str, list[OutlineItem]] = {}
    sought = sought.strip().casefold()
    for item in _whole_outline(kb):
        if sought in item.name.casefold() or sought in item.label.casefold():
            groups.setdefault(item.kind.value, []).append(item)
    return [
        OutlineGroup(kind, len(items), [replace(item, span=NOWHERE) for item in items[:limit]])
        for kind, items in groups.items()
    ]


@lru_cache(maxsize=1)
def _whole_outline(kb: KnowledgeBase) -> "list[OutlineItem]":
    from reasoning.assist import navigation

    return navigation.outline(kb)


def definition(
    kb: KnowledgeBase, what: tuple[int, int] | str, *, options: Options, monitor: Monitor
) -> "Definition | None":
    """`what` is a line and column, or an IRI."""
    from reasoning.assist import navigation

    return navigation.definition_of(kb, what) if isinstance(what, str) else navigation.definition(kb, *what)


def usages(
    kb: KnowledgeBase, what: tuple[int, int] | str, *, options: Options, monitor: Monitor
) -> list[Cited]:
    from reasoning.assist import navigation

    found = navigation.usages_of(kb, what) if isinstance(what, str) else navigation.usages(kb, *what)
    return [Cited(usage.text, usage.span) for usage in found]


def imported_text(span: Span, iri: str) -> tuple[str, Span]:
    """An import as text, and the place in that of the span, or else of the name's definition."""
    from reasoning.assist.navigation import definition_of
    from reasoning.formats.loader import Loader
    from reasoning.tasks.files import open_text

    loader = Loader()
    opened = open_text(span.file, loader)
    if opened.syntax == "hkb":
        return opened.text, span
    found = definition_of(loader.load_text(opened.text, span.file), iri) if iri else None
    return opened.text, found.span if found and found.span.file == span.file else NOWHERE


def name_at(kb: KnowledgeBase, line: int, column: int, *, options: Options, monitor: Monitor) -> str | None:
    from reasoning.assist import renaming

    return renaming.name_at(kb, line, column)


def rename(
    kb: KnowledgeBase, line: int, column: int, name: str, *, options: Options, monitor: Monitor
) -> str:
    from reasoning.assist import renaming

    return _applied(kb, renaming.rename(kb, line, column, name))


def formatted(kb: KnowledgeBase, symbols: bool, *, options: Options, monitor: Monitor) -> str:
    from reasoning.assist.formatting import format_document

    return _applied(kb, format_document(kb, symbols))


def fixes(
    kb: KnowledgeBase, problems: list[Diagnostic], *, options: Options, monitor: Monitor
) -> "list[Fix]":
    from reasoning.assist.fixes import quick_fixes

    return list({fix.title: fix for problem in problems for fix in quick_fixes(kb, problem)}.values())


def expecting(kb: KnowledgeBase, result: QueryResult, *, options: Options, monitor: Monitor) -> str | None:
    """The text in which the file's query expects these answers; None if the file lacks the query."""
    from reasoning.assist.edits import Edit
    from reasoning.assist.snippets import with_expectation
    from reasoning.tasks.checking import printer_for

    printer, lines = printer_for(kb), kb.document.text.split("\n")
    for statement, query in zip(kb.queries, kb.own_queries, strict=True):
        if printer.query_body(query) == result.query:
            span = statement.span
            own = lines[span.line - 1 : span.end_line]
            own[-1] = own[-1][: span.end_column - 1]
            return _applied(kb, [Edit(span, with_expectation("\n".join(own)[span.column - 1 :], result))])
    return None


def _applied(kb: KnowledgeBase, edits: "list[Edit]") -> str:
    from reasoning.assist.edits import apply

    return apply(kb.document.text, edits)
