"""Tasks that show how a semantics sees the knowledge base: its models, and its program."""

from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.monitor import Monitor
from reasoning.model.options import DEFAULT_OPTIONS, Options
from reasoning.model.reports import ModelsReport, ProgramReport, ShownModel
from reasoning.model.results import Model
from reasoning.tasks.inferences import asserted_facts
from reasoning.tasks.session import Session, run

DEFAULT_MODELS = 10


def models(
    kb: KnowledgeBase,
    limit: int = DEFAULT_MODELS,
    options: Options = DEFAULT_OPTIONS,
    monitor: Monitor | None = None,
) -> ModelsReport:
    """At most `limit` models, or all if that is 0."""
    report = ModelsReport()

    def work(session: Session) -> None:
        found = session.reasoner.models(limit and limit + 1)
        spelling = session.spelling
        asserted = asserted_facts(kb)

        def show(model: Model) -> ShownModel:
            return ShownModel(
                sorted({spelling.fact(fact, fact in asserted) for fact in model.true}),
                sorted(set(map(spelling.fact, model.undefined))),
                {
                    spelling[n]: sorted(map(session.printer.expression, label))
                    for n, label in model.labels.items()
                },
                {spelling[node]: spelling[blocker] for node, blocker in model.blocked.items()},
            )

        report.verdict = found.verdict
        report.more = 0 < limit < len(found.models)
        report.models = sorted(map(show, found.models[: limit or None]), key=lambda model: model.true)

    return run(report, kb, options, monitor, work)


def translate(
    kb: KnowledgeBase, options: Options = DEFAULT_OPTIONS, monitor: Monitor | None = None
) -> ProgramReport:
    """The program that the semantics evaluates, with the statement that each rule came from."""
    report = ProgramReport()

    def work(session: Session) -> None:
        from reasoning.tasks.listing import listing

        report.program = listing(session.reasoner.program(), session.kb, session.printer)

    return run(report, kb, options, monitor, work)
