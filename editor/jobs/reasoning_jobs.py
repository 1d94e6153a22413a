"""The reasoning that the views ask for. These functions run in a worker.

The editor imports this module only to name them, so each imports the reasoner when it is called.
"""

from msgspec import field
from msgspec.structs import asdict, replace

from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.monitor import Monitor
from reasoning.model.names import OWL_NOTHING, OWL_THING
from reasoning.model.options import Options
from reasoning.model.reports import (
    Expectation,
    FactsReport,
    HierarchyReport,
    ModelsReport,
    ProgramReport,
    QueryReport,
)


class Run(QueryReport, kw_only=True):
    asked: str = ""
    """The query from the query bar; empty if the results are those of the file's queries."""
    expectations: list[Expectation] = field(default_factory=list)


class ClassTree(HierarchyReport, kw_only=True):
    children: dict[str, list[str]] = field(default_factory=dict)
    """Every class can be reached from `owl:Thing`. Children are in the order of their names."""


def answers(kb: KnowledgeBase, asked: str, *, options: Options, monitor: Monitor) -> Run:
    from reasoning import tasks
    from reasoning.tasks.expectations import expects_possible

    if asked:
        return Run(**asdict(tasks.query(kb, [asked], options, monitor)), asked=asked)
    report = tasks.query(kb, (), replace(options, possible=options.possible or expects_possible(kb)), monitor)
    return Run(**asdict(report), expectations=tasks.compare_expected(kb, report))


def facts(kb: KnowledgeBase, *, options: Options, monitor: Monitor) -> FactsReport:
    from reasoning import tasks

    return tasks.facts(kb, options, monitor)


def models(kb: KnowledgeBase, limit: int, *, options: Options, monitor: Monitor) -> ModelsReport:
    from reasoning import tasks

    return tasks.models(kb, limit, options, monitor)


def program(kb: KnowledgeBase, *, options: Options, monitor: Monitor) -> ProgramReport:
    from reasoning import tasks

    return tasks.translate(kb, options, monitor)


def class_tree(kb: KnowledgeBase, inferred: bool, *, options: Options, monitor: Monitor) -> ClassTree:
    from reasoning import tasks

    report = (tasks.classify if inferred else tasks.asserted_hierarchy)(kb, options, monitor)
    names, unsatisfiable = report.names, set(report.unsatisfiable) - {OWL_NOTHING}
    children: dict[str, list[str]] = {OWL_THING: [], OWL_NOTHING: sorted(unsatisfiable)}
    placed = {OWL_THING, OWL_NOTHING} | unsatisfiable
    for below, above in report.subclasses:
        if below not in placed and above != OWL_NOTHING:
            children.setdefault(above, []).append(below)
    reached = set(placed)
    with_parent = {below for group in children.values() for below in group}
    # Classes without a superclass go under Thing, and so does one from each cycle of asserted ones.
    for top in (OWL_THING, *sorted(names, key=with_parent.__contains__)):
        if top not in reached:
            children[OWL_THING].append(top)
            reached.add(top)
        elif top != OWL_THING:
            continue
        stack = [top]
        while stack:
            fresh = [below for below in children.get(stack.pop(), ()) if below not in reached]
            reached.update(fresh)
            stack += fresh
    for group in children.values():
        group.sort(key=lambda iri: (names.get(iri) or iri).strip("'").casefold())
    return ClassTree(**asdict(report), children=children)
