"""The frame of every reasoning task: check, reason within the time allowed, and collect what was said."""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from msgspec.structs import replace

from reasoning.checks.lints import QUERY_FILE
from reasoning.formats.assembly import bind_externals
from reasoning.model.diagnostics import Diagnostic, LimitError, Span, SurniaError, UsageError, error
from reasoning.model.document import Statement
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.monitor import Monitor
from reasoning.model.options import Options
from reasoning.model.reports import Report
from reasoning.model.rules import Query
from reasoning.semantics.registry import SEMANTICS
from reasoning.syntax.parser import parse_query
from reasoning.syntax.printer import Printer
from reasoning.tasks.checking import admit, in_order, printer_for, semantics_of
from reasoning.tasks.limits import OUT_OF_MEMORY, timed_out
from reasoning.tasks.spelling import spelling_for

R = TypeVar("R", bound=Report)


class Session:
    """A knowledge base that has passed its checks, with its reasoner and the queries to answer."""

    def __init__(
        self,
        kb: KnowledgeBase,
        queries: Sequence[Statement],
        options: Options,
        monitor: Monitor,
        printer: Printer,
    ) -> None:
        self.kb = replace(kb, queries=tuple(queries))
        self.queries = [s.content for s in queries if isinstance(s.content, Query)]
        self.options = options
        self.monitor = monitor
        self.printer = printer
        self.spelling = spelling_for(kb, printer)
        self.reasoner = SEMANTICS[semantics_of(kb, options)].reasoner(self.kb, options, monitor)


def run(
    report: R,
    kb: KnowledgeBase,
    options: Options,
    monitor: Monitor | None,
    work: Callable[[Session], None],
    queries: Sequence[str | Statement] = (),
) -> R:
    """Have `work` fill in the report, unless the knowledge base or a query has errors."""
    monitor = monitor or Monitor()
    report.semantics = semantics_of(kb, options)
    options = replace(options, semantics=report.semantics)
    found = list(kb.diagnostics)
    try:
        with _deadline(options.timeout, monitor):
            monitor.phase("Checking")
            printer = printer_for(kb)
            asked = [query if isinstance(query, Statement) else read_query(query, kb) for query in queries]
            admitted, found, report.complete = admit(kb, asked, options, printer)
            report.diagnostics = found
            if not report.errors:
                work(Session(admitted, asked, options, monitor, printer))
    except (SurniaError, MemoryError, RecursionError) as problem:
        found.append(_explain_failure(problem))
        report.misused = isinstance(problem, UsageError)
        report.stopped = isinstance(problem, LimitError | MemoryError | RecursionError)
        report.complete = False
    report.diagnostics = in_order([*found, *monitor.diagnostics], kb)
    report.method = monitor.method
    report.complete = report.complete and monitor.complete
    return report


def read_query(text: str, kb: KnowledgeBase) -> Statement:
    try:
        query = parse_query(text, kb.document, kb.vocabulary)
    except SurniaError as problem:
        raise in_request(problem, text) from problem
    return bind_externals(Statement(query, (), Span(QUERY_FILE, 1)), kb)


def in_request(problem: SurniaError, text: str) -> UsageError:
    """A mistake in text that came with the request, and not from a file."""
    found = problem.diagnostic
    span = replace(found.span, file=QUERY_FILE)
    return UsageError(replace(found, message=f"In {text.strip()!r}: {found.message}", span=span))


def _explain_failure(problem: BaseException) -> Diagnostic:
    if isinstance(problem, SurniaError):
        return problem.diagnostic
    if isinstance(problem, MemoryError):
        return OUT_OF_MEMORY
    return error("limit", "A statement is nested too deeply to reason with. Name some of its parts.")


@contextmanager
def _deadline(seconds: float | None, monitor: Monitor) -> Iterator[None]:
    if seconds is None:
        yield
        return
    timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), monitor.stop, [timed_out(seconds)])
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()
