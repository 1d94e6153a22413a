"""The functions that the panels have a worker call. Each imports the reasoner only then."""

from msgspec import field
from msgspec.structs import replace

from reasoning.graphs.text import Metrics
from reasoning.graphs.views import GraphReport, Scope, Topic, common_fields
from reasoning.model.diagnostics import Severity
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.monitor import Monitor
from reasoning.model.options import Options
from reasoning.model.reports import Explanation, Report
from reasoning.model.results import Verdict


class Explained(Report, kw_only=True):
    """Inconsistency is the subject here, and no obstacle, so this report has no verdict."""

    remarks: list[str] = field(default_factory=list)
    """What is odd about the question."""
    inconsistent: bool = False
    explanations: list[Explanation] = field(default_factory=list)
    exhausted: bool = False
    """There are no further explanations."""


def explain(kb: KnowledgeBase, atom: str, limit: int, *, options: Options, monitor: Monitor) -> Explained:
    from reasoning import tasks
    from reasoning.checks.lints import QUERY_FILE

    found = tasks.explain(kb, atom or None, limit, options, monitor)
    report = Explained(**common_fields(found), explanations=found.explanations)
    report.inconsistent = found.verdict is Verdict.INCONSISTENT
    report.remarks = [problem.message for problem in found.diagnostics if problem.span.file == QUERY_FILE]
    if report.inconsistent and atom:
        report.remarks.append(
            "No atom can be explained while the knowledge base is inconsistent. This is why it is."
        )
    report.exhausted = len(report.explanations) < limit and not report.stopped
    if report.stopped and report.explanations:
        report.diagnostics = [replace(problem, severity=Severity.WARNING) for problem in report.diagnostics]
    return report


def graph(
    kb: KnowledgeBase, topic: Topic, scope: Scope, metrics: Metrics, *, options: Options, monitor: Monitor
) -> GraphReport:
    from reasoning.tasks import graphs

    return graphs.graph(kb, topic, scope, metrics, options, monitor)
