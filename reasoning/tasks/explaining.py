"""The task of explaining an atom, or an inconsistency."""

from itertools import islice

from msgspec.structs import replace

from reasoning.model.diagnostics import Diagnostic, Severity
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.monitor import Monitor
from reasoning.model.options import DEFAULT_OPTIONS, Options
from reasoning.model.reports import ExplanationReport
from reasoning.model.results import Verdict
from reasoning.tasks.session import Session, run


def explain(
    kb: KnowledgeBase,
    atom: str | None = None,
    limit: int = 1,
    options: Options = DEFAULT_OPTIONS,
    monitor: Monitor | None = None,
) -> ExplanationReport:
    """Why the atom holds or does not; why there is no model, if there is none.

    Any query can stand for the atom. With variables, one answer is explained, or why there is none:
    for a class, why it is unsatisfiable. A limit of 0 asks for all explanations. If the search is
    stopped, the report keeps those that were found.
    """
    report = ExplanationReport(file=kb.document.file)

    def work(session: Session) -> None:
        from reasoning.explain.explainer import conflicts, reasons

        report.verdict = session.reasoner.answer([]).verdict
        session.monitor.phase("Explaining")
        if report.verdict is Verdict.INCONSISTENT:
            found = conflicts(session.reasoner, session.printer)
        elif session.queries:
            found = reasons(session.reasoner, session.queries[0], session.printer)
        else:
            message = f"The verdict is {report.verdict}, so there is no conflict to explain. Name an atom."
            session.monitor.report(Diagnostic(Severity.INFO, "nothing-to-explain", message))
            return
        for explanation in islice(found, limit or None):
            report.explanations.append(explanation)

    return run(
        report, kb, replace(options, possible=True, engine="bottom-up"), monitor, work, [atom] if atom else []
    )
