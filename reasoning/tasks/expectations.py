"""Tests for knowledge bases: queries that state the answers they expect."""

from msgspec.structs import replace

from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.monitor import Monitor
from reasoning.model.options import DEFAULT_OPTIONS, Options
from reasoning.model.reports import Answer, Expectation, ExpectationsReport, QueryReport
from reasoning.model.results import Truth, Verdict
from reasoning.model.rules import Query
from reasoning.tasks.answers import query
from reasoning.tasks.checking import printer_for
from reasoning.tasks.spelling import spelling_for


def expects_possible(kb: KnowledgeBase) -> bool:
    return any(answer.truth == Truth.POSSIBLE for asked in kb.own_queries for answer in asked.expected or ())


def run_expectations(
    kb: KnowledgeBase, options: Options = DEFAULT_OPTIONS, monitor: Monitor | None = None
) -> ExpectationsReport:
    tests = tuple(s for s in kb.queries if isinstance(s.content, Query) and s.content.expected is not None)
    kb = replace(kb, queries=tests)
    found = query(kb, (), replace(options, possible=options.possible or expects_possible(kb)), monitor)
    return ExpectationsReport(
        diagnostics=found.diagnostics,
        semantics=found.semantics,
        method=found.method,
        complete=found.complete,
        stopped=found.stopped,
        verdict=found.verdict,
        expectations=compare_expected(kb, found),
    )


def compare_expected(kb: KnowledgeBase, report: QueryReport) -> list[Expectation]:
    """Hold the answers to the file's own queries against what those expect.

    `possible` rows count only for a query that expects some. An inconsistent knowledge base passes nothing.
    """
    if report.verdict is Verdict.INCONSISTENT:
        return []
    spelling = spelling_for(kb, printer_for(kb))
    expectations = []
    for statement, result in zip(kb.queries, report.results, strict=False):
        if isinstance(asked := statement.content, Query) and asked.expected is not None:
            wanted = {(tuple(spelling[cell] for cell in e.row), Truth(e.truth)) for e in asked.expected}
            with_possible = any(truth is Truth.POSSIBLE for _, truth in wanted)
            found = {
                (a.values, a.truth) for a in result.answers if with_possible or a.truth is not Truth.POSSIBLE
            }
            missing, unexpected = (
                [Answer(*row) for row in sorted(rows)] for rows in (wanted - found, found - wanted)
            )
            expectations.append(Expectation(result.query, statement.span, missing, unexpected))
    return expectations
