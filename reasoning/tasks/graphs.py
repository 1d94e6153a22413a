"""The task of drawing a graph of a knowledge base or of a result.

The whole graph stays in this process. Only the part that is drawn goes into the report, and the
graphs of the last topics are kept, so that exploring one does not reason again.
"""

import math
from collections import deque
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from msgspec.structs import replace

from reasoning.assist.snippets import as_term
from reasoning.graphs.dependencies import dependency_graph
from reasoning.graphs.drawing import draw
from reasoning.graphs.forest import PAGE, forest_graph
from reasoning.graphs.graph import Flow, Graph
from reasoning.graphs.hierarchy import hierarchy_graph
from reasoning.graphs.layers import layer_graph, title_of
from reasoning.graphs.models import model_graph
from reasoning.graphs.neighbourhoods import Explorer
from reasoning.graphs.proofs import proof_graph
from reasoning.graphs.subjects import Subject
from reasoning.graphs.text import Metrics
from reasoning.graphs.views import MAX_DRAWN_EDGES, MAX_DRAWN_NODES, GraphReport, Scope, Topic, common_fields
from reasoning.model.diagnostics import Severity, counted
from reasoning.model.entities import Class
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.monitor import Monitor
from reasoning.model.options import DEFAULT_OPTIONS, Options
from reasoning.model.reports import Report
from reasoning.model.results import Verdict
from reasoning.semantics.registry import SEMANTICS
from reasoning.semantics.worl import StratifiedWorl, WellFoundedWorl
from reasoning.tasks.answers import forest
from reasoning.tasks.checking import printer_for, semantics_of
from reasoning.tasks.decisions import asserted_hierarchy, classify
from reasoning.tasks.models import models
from reasoning.translate.layers import units_of

_MODEL_TITLES = {"alcp": "Completion graph", "g-hybrid": "Witness"}


class _Page(NamedTuple):
    explorer: Explorer
    summary: str
    steps: dict[int, str] | None = None


class _Book(NamedTuple):
    """A report without a drawing, and how to get the graph of each of its pages."""

    report: GraphReport
    page: Callable[[int], _Page]


_kept: deque[tuple[object, _Book]] = deque(maxlen=3)


def graph(
    kb: KnowledgeBase,
    topic: Topic,
    scope: Scope,
    metrics: Metrics,
    options: Options = DEFAULT_OPTIONS,
    monitor: Monitor | None = None,
) -> GraphReport:
    """The drawing of a small graph, or of a part of a large one."""
    monitor = monitor or Monitor()
    key = (topic, options, kb.documents)
    book = next((book for known, book in _kept if known == key), None)
    if book is None:
        book = _BOOKS[topic.subject](kb, topic, options, monitor)
        if not book.report.stopped:
            book = book._replace(page=lru_cache(2)(book.page))
            _kept.append((key, book))
    report = replace(book.report)
    if report.pages and not report.errors and report.verdict is not Verdict.INCONSISTENT:
        monitor.phase("Drawing")
        report.page = min(scope.page, len(report.pages) - 1)
        _draw(report, book.page(report.page), scope, metrics)
        if topic.subject is not Subject.PROOF and any(d.severity is Severity.ERROR for d in kb.diagnostics):
            report.summary += "; what has errors is left out"
    return report


def _draw(report: GraphReport, page: _Page, scope: Scope, metrics: Metrics) -> None:
    explorer = page.explorer
    whole = explorer.graph
    report.summary, report.steps, report.total = page.summary, page.steps or {}, len(whole.nodes)
    if not whole.nodes:
        return
    report.fits = len(whole.nodes) <= MAX_DRAWN_NODES and len(whole.edges) <= MAX_DRAWN_EDGES
    shown = {key for key in scope.shown if key in explorer.nodes}
    centre = scope.centre if scope.centre in explorer.nodes else explorer.named(scope.centre)
    if scope.sought:
        matches = explorer.search(scope.sought)
        report.matches = len(matches)
        centre = matches[scope.match % len(matches)] if matches else None
    start = whole.start or whole.nodes[0].key
    report.focus = next(
        key for key in (centre, scope.expand, scope.focus, start) if key and key in explorer.nodes
    )
    if explorer.is_small or (scope.everything and report.fits):
        shown = set(explorer.nodes)
    elif scope.expand in shown:
        shown = explorer.expanded(shown, scope.expand)
        if len(shown) > MAX_DRAWN_NODES:
            shown = explorer.around(scope.expand)
    elif not shown or (centre and not (scope.sought and centre in shown)):
        shown = explorer.around(report.focus)
    part, hidden = explorer.part(shown)
    if len(part.edges) > MAX_DRAWN_EDGES:
        report.summary += f"; only {MAX_DRAWN_EDGES} of the {len(part.edges):,} edges here are drawn"
        part.edges.sort(key=lambda edge: report.focus not in (edge.source, edge.target))
        del part.edges[MAX_DRAWN_EDGES:]
    if scope.layered and part.flow is Flow.FREE:
        part.flow = Flow.RIGHT
    report.drawing = draw(part, metrics, hidden, "" if explorer.is_small else report.focus)


def _report(source: Report, pages: Sequence[str], verdict: Verdict = Verdict.UNCHECKED) -> GraphReport:
    return GraphReport(**common_fields(source), verdict=verdict, pages=list(pages))


def _single(report: GraphReport, whole: Graph, summary: str) -> _Book:
    return _Book(report, lambda _: _Page(Explorer(whole), summary))


def _models(kb: KnowledgeBase, topic: Topic, options: Options, monitor: Monitor) -> _Book:
    found = models(kb, topic.models, options, monitor)
    noun, count = _MODEL_TITLES.get(found.semantics, "Model"), len(found.models)
    total = f"{count}{'+' * found.more}"
    report = _report(found, [f"{noun} {number} of {total}" for number in range(1, count + 1)], found.verdict)
    report.more = found.more

    def page(index: int) -> _Page:
        model = found.models[index]
        summary = counted(len(model.true), "true atom") + f", {len(model.undefined):,} undefined" * bool(
            model.undefined
        )
        return _Page(Explorer(model_graph(found.models, index, as_term)), f"{noun} with {summary}")

    return _Book(report, page)


def _hierarchy(kb: KnowledgeBase, topic: Topic, options: Options, monitor: Monitor) -> _Book:
    asserted = asserted_hierarchy(kb, options, monitor)
    found = classify(kb, options, monitor) if topic.inferred else asserted
    printer = printer_for(kb)
    report = _report(found, ["Classes"], found.verdict)
    if not (kb.vocabulary.classes and found.names):
        return _single(report, Graph(), "")
    whole = hierarchy_graph(found, asserted, lambda iri: printer.expression(Class(iri)))
    count = len(found.names) - 2
    summary = f"{count:,} class{'es' * (count != 1)}"
    return _single(
        report, whole, summary + f", {len(found.unsatisfiable):,} unsatisfiable" * bool(found.unsatisfiable)
    )


def _dependencies(kb: KnowledgeBase, _topic: Topic, options: Options, _monitor: Monitor) -> _Book:
    """Where each layer is evaluated alone, each has a graph of its own. Errors do not keep it from view."""
    name = semantics_of(kb, options)
    reasoner = SEMANTICS[name].reasoner if name in SEMANTICS else object
    groups = [list(kb.layers)]
    if issubclass(reasoner, StratifiedWorl):
        groups = [[kb.layers[index] for index in unit.layers] for unit in reversed(units_of(kb))]
        groups = [g for g in groups if any(layer.axioms or layer.rules for layer in g)] or groups[:1]

    def page(index: int) -> _Page:
        worl = issubclass(reasoner, WellFoundedWorl)
        whole = dependency_graph(kb, groups[index], printer_for(kb), worl=worl)
        used = {node.band for node in whole.nodes}
        if len(whole.bands) - 1 in used:
            strata = "not stratified"
        else:
            strata = f"{len(used)} strata" if len(used) > 1 else "one stratum"
        return _Page(Explorer(whole), f"{counted(len(whole.nodes), 'predicate')}, {strata}")

    return _Book(GraphReport(semantics=name, pages=[title_of(group[0]) for group in groups]), page)


def _layers(kb: KnowledgeBase, _topic: Topic, _options: Options, _monitor: Monitor) -> _Book:
    summary = counted(len(kb.layers), "file") if len(kb.layers) > 1 else "This file imports no other"
    return _single(GraphReport(pages=["Files"]), layer_graph(kb), summary)


def _proof(_kb: KnowledgeBase, topic: Topic, _options: Options, _monitor: Monitor) -> _Book:
    whole = proof_graph(topic.proof) if topic.proof else Graph()
    return _single(GraphReport(pages=["Proof"]), whole, counted(len(whole.nodes), "step"))


def _forest(kb: KnowledgeBase, topic: Topic, options: Options, monitor: Monitor) -> _Book:
    found = forest(kb, topic.query, options, monitor)
    count = len(found.steps)
    pages = [f"Steps {n * PAGE + 1:,}–{min((n + 1) * PAGE, count):,}" for n in range(math.ceil(count / PAGE))]

    def page(index: int) -> _Page:
        whole, steps = forest_graph(found.steps, index)
        answers = counted(len(found.results[0].answers), "answer")
        return _Page(
            Explorer(whole), f"{counted(count, 'step')} for {answers} to {found.results[0].query}", steps
        )

    return _Book(_report(found, pages, found.verdict), page)


_BOOKS = {
    Subject.MODEL: _models,
    Subject.HIERARCHY: _hierarchy,
    Subject.DEPENDENCIES: _dependencies,
    Subject.LAYERS: _layers,
    Subject.PROOF: _proof,
    Subject.FOREST: _forest,
}
