"""Why an atom is undefined: the way from it to a loop through negation, and once round that."""

from collections import deque
from itertools import pairwise
from typing import NamedTuple

from reasoning.explain.evidence import Evidence
from reasoning.explain.matching import fact_of, unify
from reasoning.explain.proofs import MAX_DEPTH
from reasoning.model.digraph import component_numbers, shortest_path
from reasoning.model.document import Statement
from reasoning.model.program import CLASH, Clause
from reasoning.model.reports import Reason, Step
from reasoning.model.results import Truth
from reasoning.model.rules import Atom, Not, Query, atom_of
from reasoning.model.terms import Fact, Predicate


class _Edge(NamedTuple):
    source: Statement | None
    negated: bool


def loop(evidence: Evidence, start: Fact) -> tuple[list[Statement], Step] | None:
    """The statements on the way, and the tree. None if the loop runs where no clause shows it."""
    by_head: dict[Predicate, list[Clause]] = {}
    for clause in evidence.candidates:
        for predicate in clause.defines:
            by_head.setdefault(predicate, []).append(clause)
    graph: dict[Fact, dict[Fact, _Edge]] = {}
    todo, next_look = deque([start]), 8
    while todo:
        evidence.monitor.check()
        if (fact := todo.popleft()) not in graph:
            graph[fact] = _edges(evidence, fact, by_head.get(fact.predicate, []))
            todo += graph[fact]
        if len(graph) >= next_look or not todo:
            next_look = 2 * len(graph)
            if path := _way_round(graph, start):
                edges = [graph[a][b] for a, b in pairwise(path)]
                sources = [e.source for e in edges if e.source and not isinstance(e.source.content, Query)]
                return sources, _tree(evidence, path, edges)
    return None


def _edges(evidence: Evidence, fact: Fact, clauses: list[Clause]) -> dict[Fact, _Edge]:
    """The undefined atoms in the bodies that keep a fact from being false."""
    edges: dict[Fact, _Edge] = {}
    valuation = evidence.valuation
    for clause in clauses:
        head = clause.head[0]
        binding = unify(head, fact.row, {}) if isinstance(head, Atom) else None
        for instance, _ in () if binding is None else valuation.instances(clause.body, binding):
            for condition in clause.body:
                if isinstance(atom := atom_of(condition), Atom):
                    other, negated = fact_of(atom, instance), isinstance(condition, Not)
                    if valuation.truth(other) is Truth.UNDEFINED and (negated or other not in edges):
                        edges[other] = _Edge(clause.source, negated)
    return edges


def _way_round(graph: dict[Fact, dict[Fact, _Edge]], start: Fact) -> list[Fact]:
    component = component_numbers(graph)
    for fact, edges in graph.items():
        for other, edge in edges.items():
            if edge.negated and component[fact] == component[other]:
                return shortest_path(graph, start, fact) + shortest_path(graph, other, fact)
    return []


def _tree(evidence: Evidence, path: list[Fact], edges: list[_Edge]) -> Step:
    wording = evidence.wording
    steps: list[Step] = []
    negated = False
    for fact, edge in zip(path, [*edges, None], strict=True):
        atom = Atom(*fact)
        if (wording.plain(atom) or fact.predicate == CLASH) and (
            edge is None or fact.predicate not in wording.helpers
        ):
            text = wording.text(Not(atom) if negated else atom)
            cited = [wording.cite(edge.source)] if edge and edge.source else []
            if cited or edge is None or not steps or steps[-1].text != text:
                note = "is undefined" if edge else "is undefined, and closes the loop through negation"
                steps.append(Step(Reason.UNDEFINED, text, note, cited, atom=wording.question(atom)))
            negated = False
        negated ^= bool(edge and edge.negated)
    if len(steps) > MAX_DEPTH:
        steps[MAX_DEPTH - 1].note = f"and {len(steps) - MAX_DEPTH:,} more steps close the loop"
    for parent, child in pairwise(steps[:MAX_DEPTH]):
        parent.children.append(child)
    return steps[0]
