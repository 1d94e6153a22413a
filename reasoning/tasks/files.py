"""Tasks on files: showing any of them as `.hkb` text, and writing a knowledge base in another syntax."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from reasoning.formats import owl
from reasoning.formats.loader import Loader
from reasoning.formats.reading import read_bytes, syntax_of
from reasoning.formats.text import Decoded, decode, write_atomically
from reasoning.model.axioms import SameIndividual
from reasoning.model.diagnostics import Diagnostic, Severity, Span, SurniaError, UsageError, error, warning
from reasoning.model.document import Document, FactKind, Statement, fact_content
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.monitor import Monitor
from reasoning.model.options import DEFAULT_OPTIONS, Options
from reasoning.model.program import SAME
from reasoning.model.reports import FileReport, QueryResult
from reasoning.model.results import Truth, Verdict
from reasoning.model.terms import Fact, Literal
from reasoning.model.vocabulary import Vocabulary, merge, vocabulary_of
from reasoning.syntax.printer import print_document
from reasoning.syntax.tokens import Kind, tokenize
from reasoning.tasks.checking import in_order, semantics_of
from reasoning.tasks.inferences import asserted_facts, derive_facts
from reasoning.tasks.session import Session, run


class Format(NamedTuple):
    label: str
    suffix: str
    syntax: str


RULE_FORMATS = (
    Format("clingo program", ".lp", "lp"),
    Format("Tabled Prolog", ".pl", "prolog"),
    Format("NoHR rules", ".nohr", "nohr"),
)
FORMATS = (
    Format("Surnia", ".hkb", "hkb"),
    Format("RDF/XML", ".owl", "rdfxml"),
    Format("Turtle", ".ttl", "turtle"),
    Format("N-Triples", ".nt", "ntriples"),
    Format("JSON-LD", ".jsonld", "jsonld"),
    Format("OWL/XML", ".owx", "owlxml"),
    Format("OWL Functional", ".ofn", "functional"),
    Format("Manchester", ".omn", "manchester"),
    *RULE_FORMATS,
)
"""What Surnia writes."""
_OTHER_SUFFIXES = {".rdf": "rdfxml", ".xml": "rdfxml", ".n3": "turtle", ".json": "jsonld", ".p": "prolog"}


class Opened(NamedTuple):
    text: str
    syntax: str
    data: bytes
    """The file as it is on disk."""
    decoded: Decoded | None
    """How an `.hkb` file is encoded."""
    diagnostics: list[Diagnostic]
    """What the text does not show: how the file was decoded, or what its reader found."""


def open_text(path: str | os.PathLike[str], loader: Loader | None = None) -> Opened:
    """A file as `.hkb` text. Raises `UsageError` if it cannot be read, or is another syntax with an error."""
    data = read_bytes(Path(path))
    syntax = syntax_of(data, Path(path).suffix.lower())
    if syntax == "hkb":
        decoded = decode(data)
        return Opened(decoded.text, syntax, data, decoded, list(decoded.diagnostics))
    kb = (loader or Loader()).load(path)
    for diagnostic in kb.document.diagnostics:
        if diagnostic.severity is Severity.ERROR:
            raise UsageError(diagnostic)
    document = replace(kb.document, semantics=semantics_of(kb))
    return Opened(print_document(document, imported_names(kb)), syntax, data, None, kb.document.diagnostics)


def syntax_for(path: str | os.PathLike[str]) -> str:
    """The syntax to write, by the file's extension. Raises `UsageError` for an unknown one."""
    known = {entry.suffix: entry.syntax for entry in FORMATS} | _OTHER_SUFFIXES
    suffix = Path(path).suffix.lower()
    if suffix not in known:
        message = (
            f"Cannot write {Path(path).name}: end its name in one of {' '.join(f.suffix for f in FORMATS)}."
        )
        raise UsageError(error("usage", message, Span(os.fspath(path))))
    return known[suffix]


def render(
    kb: KnowledgeBase,
    syntax: str,
    target: str | os.PathLike[str] | None = None,
    options: Options = DEFAULT_OPTIONS,
    monitor: Monitor | None = None,
) -> FileReport:
    """The opened file in a syntax, with warnings of what that loses. There is no data if there are errors.

    Relative paths in the header are rewritten to work from the target.
    """
    report = FileReport(semantics=semantics_of(kb, options))
    if any(syntax == entry.syntax for entry in RULE_FORMATS):

        def work(session: Session) -> None:
            from reasoning.export import write_rules

            report.data = write_rules(session.kb, syntax, session.options, session.monitor).encode()
            for loss in _lost_comments(kb.document):
                session.monitor.report(loss)

        return run(report, kb, options, monitor, work, kb.queries)

    # Only the opened file is written, so what is wrong with its imports is no obstacle.
    report.diagnostics = [
        replace(d, severity=Severity.WARNING)
        if d.severity is Severity.ERROR and d not in kb.document.diagnostics
        else d
        for d in kb.diagnostics
    ]
    if not report.errors:
        moved = (
            target is not None and Path(target).resolve().parent != Path(kb.document.file).resolve().parent
        )
        document = _moved(kb.document, Path(target).parent) if target and moved else kb.document
        edited = (moved and (document.imports or document.tables)) or report.semantics != semantics_of(kb)
        if syntax == document.syntax == "hkb" and document.text and not edited:
            report.data = document.text.encode()
        else:
            document = replace(document, semantics=report.semantics)
            _write(report, document, syntax, Vocabulary() if moved else imported_names(kb))
            report.diagnostics += _lost_comments(document)
    report.diagnostics = in_order(report.diagnostics, kb)
    return report


def _lost_comments(document: Document) -> list[Diagnostic]:
    text = document.text if document.syntax == "hkb" else ""
    for number, line in enumerate(text.split("\n"), 1):
        if "%" in line and any(token.kind is Kind.COMMENT for token in tokenize(line)):
            message = "Comments that start with % are not written. To keep a note, use rdfs:comment."
            return [warning("lost-in-format", message, Span(document.file, number))]
    return []


def render_inferred(
    kb: KnowledgeBase, syntax: str, options: Options = DEFAULT_OPTIONS, monitor: Monitor | None = None
) -> FileReport:
    """A file of the true facts that are not asserted."""
    report = FileReport()

    def work(session: Session) -> None:
        if any(syntax == entry.syntax for entry in RULE_FORMATS):
            raise UsageError(error("usage", "Inferred facts are written as .hkb or in an OWL syntax."))
        verdict, facts = derive_facts(session)
        if verdict is Verdict.INCONSISTENT:
            raise SurniaError(
                error("inconsistent", "The knowledge base is inconsistent, so nothing is inferred.")
            )
        if undecided := sum(truth in (Truth.UNDEFINED, Truth.UNKNOWN) for _, truth in facts):
            message = f"{undecided:,} undefined or unknown atoms are left out."
            session.monitor.report(warning("not-exported", message), incomplete=True)
        asserted = asserted_facts(kb)
        statements = [
            _stating(f, kb.vocabulary) for f, truth in facts if truth is Truth.TRUE and f not in asserted
        ]
        document = Document(prefixes=kb.document.prefixes, statements=sorted(statements, key=repr))
        written = FileReport()
        _write(written, document, syntax, Vocabulary())
        report.data = written.data
        for diagnostic in written.diagnostics:
            session.monitor.report(diagnostic)

    return run(report, kb, options, monitor, work)


def convert(
    kb: KnowledgeBase,
    target: str | os.PathLike[str],
    options: Options = DEFAULT_OPTIONS,
    *,
    inferred: bool = False,
) -> FileReport:
    """Write the knowledge base, or what it infers, in the syntax of the target's extension."""
    syntax = syntax_for(target)
    if inferred and any(Path(target).resolve() == Path(read.file).resolve() for read in kb.documents):
        message = f"The inferred facts would replace {Path(target).name}. Give them a file of their own."
        raise UsageError(error("usage", message, Span(os.fspath(target))))
    report = render_inferred(kb, syntax, options) if inferred else render(kb, syntax, target, options)
    if not report.errors:
        write_file(target, report.data)
    return report


def render_answers(results: Sequence[QueryResult], suffix: str) -> bytes:
    """Answers as a `.csv`, `.tsv`, `.xlsx` or `.json` table. With several queries, a column names each."""
    from reasoning.formats.tables import write_table

    variables = list(dict.fromkeys(variable for result in results for variable in result.variables))
    several = len(results) > 1
    rows = []
    for result in results:
        places = [result.variables.index(v) if v in result.variables else None for v in variables]
        for answer in result.answers:
            cells = ("" if place is None else answer.values[place] for place in places)
            rows.append([*[result.query] * several, *cells, str(answer.truth)])
    return write_table([*["query"] * several, *variables, "truth"], rows, suffix)


def write_file(path: str | os.PathLike[str], data: bytes) -> None:
    try:
        write_atomically(Path(path), data)
    except OSError as problem:
        message = f"Cannot write {os.fspath(path)}: {problem.strerror or problem}."
        raise UsageError(error("unwritable-file", message, Span(os.fspath(path)))) from problem


def _write(report: FileReport, document: Document, syntax: str, imported: Vocabulary) -> None:
    try:
        if syntax == "hkb":
            report.data = print_document(document, imported).encode()
        else:
            report.diagnostics += owl.losses(document, syntax, imported)
            report.data = owl.write(document, syntax, imported)
    except SurniaError as problem:
        report.diagnostics.append(problem.diagnostic)


def imported_names(kb: KnowledgeBase) -> Vocabulary:
    return merge(map(vocabulary_of, kb.documents[1:]))


def _moved(document: Document, folder: Path) -> Document:
    def rebase(path: str) -> str:
        source = (Path(document.file).parent / path).resolve()
        try:
            return (
                path
                if Path(path).is_absolute()
                else Path(os.path.relpath(source, folder.resolve())).as_posix()
            )
        except ValueError:  # another drive, on Windows
            return source.as_posix()

    imports = {
        i if i.is_iri else replace(i, target=rebase(i.target)): span for i, span in document.imports.items()
    }
    tables = {replace(table, path=rebase(table.path)): span for table, span in document.tables.items()}
    return replace(document, imports=imports, tables=tables)


def _stating(fact: Fact, vocabulary: Vocabulary) -> Statement:
    if fact.predicate == SAME:
        return Statement(SameIndividual(tuple(map(str, fact.row))))
    kind = FactKind.RULE
    if fact.predicate in vocabulary.relations:
        kind = FactKind.RELATION
    elif vocabulary.is_open(fact.predicate):
        binary = FactKind.DATA if isinstance(fact.row[-1], Literal) else FactKind.OBJECT
        kind = FactKind.CLASS if len(fact.row) == 1 else binary
    return Statement(fact_content(kind, fact))
