"""Tasks that answer queries."""

from collections.abc import Sequence

from msgspec.structs import replace

from reasoning.model.diagnostics import UsageError
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.monitor import Monitor
from reasoning.model.options import DEFAULT_OPTIONS, Options
from reasoning.model.reports import (
    Answer,
    ComparisonReport,
    ForestReport,
    QueryReport,
    QueryResult,
    ShownStep,
)
from reasoning.model.results import Answers, ForestStep, Outcome, Verdict
from reasoning.semantics.registry import SEMANTICS
from reasoning.syntax.printer import Printer
from reasoning.tasks.checking import in_order
from reasoning.tasks.session import Session, read_query, run


def query(
    kb: KnowledgeBase,
    queries: Sequence[str] = (),
    options: Options = DEFAULT_OPTIONS,
    monitor: Monitor | None = None,
) -> QueryReport:
    """The verdict, and the answers to these queries, or to the file's own if none is given."""
    report = QueryReport()

    def work(session: Session) -> None:
        _fill(report, session, session.reasoner.answer(session.queries), queries)

    return run(report, kb, options, monitor, work, queries or kb.queries)


def compare(
    kb: KnowledgeBase, text: str, options: Options = DEFAULT_OPTIONS, report: ComparisonReport | None = None
) -> ComparisonReport:
    """The answers under each semantics in turn. Each has the whole time limit to itself.

    A report that is passed in fills as they finish.
    """
    report = ComparisonReport() if report is None else report
    report.diagnostics = in_order(kb.diagnostics, kb)
    try:
        read_query(text, kb)
    except UsageError as problem:
        report.diagnostics.append(problem.diagnostic)
    for name in () if report.errors else SEMANTICS:
        column = query(kb, [text], replace(options, semantics=name))
        if column.errors and not column.stopped:
            report.refused[name] = column.errors
        else:
            report.results[name] = column
    return report


def forest(
    kb: KnowledgeBase, text: str, options: Options = DEFAULT_OPTIONS, monitor: Monitor | None = None
) -> ForestReport:
    """Answer one query by SLG(O), with its numbered steps."""
    report = ForestReport()

    def work(session: Session) -> None:
        outcome, steps = session.reasoner.forest(session.queries[0])
        _fill(report, session, outcome, [text])
        report.steps = [
            ShownStep(s.number, s.operation, s.tree, s.parent, _node(s, session.printer)) for s in steps
        ]

    return run(report, kb, replace(options, engine="slg"), monitor, work, [text])


def _fill(report: QueryReport, session: Session, outcome: Outcome, texts: Sequence[str]) -> None:
    session.monitor.phase("Collecting answers")
    report.verdict = outcome.verdict
    empty: list[Answers] = [{} for _ in session.queries]
    tables = empty if outcome.verdict is Verdict.INCONSISTENT else outcome.answers or empty
    spell = session.spelling.__getitem__
    for index, (asked, table) in enumerate(zip(session.queries, tables, strict=True)):
        rows = sorted([(tuple(map(spell, row)), truth) for row, truth in table.items()])
        text = texts[index].strip().removeprefix("?-").removesuffix(".").strip() if texts else None
        variables = [variable.name for variable in asked.variables]
        answers = [Answer(values, truth) for values, truth in rows]
        report.results.append(QueryResult(text or session.printer.query_body(asked), variables, answers))


def _node(step: ForestStep, printer: Printer) -> str:
    if step.template is None:
        return "complete" if step.operation == "Completion" else "fail"
    delays, goals = (", ".join(map(printer.condition, part)) for part in (step.delays, step.goals))
    return " ".join(filter(None, [printer.condition(step.template), ":-", delays, "|", goals]))
