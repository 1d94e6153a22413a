"""Cycles through negation, told in the user's statements."""

from itertools import pairwise

from reasoning.model.diagnostics import Diagnostic, Severity, Span
from reasoning.model.digraph import shortest_path
from reasoning.model.names import is_generated, local_name
from reasoning.model.program import CLASH, SAME, Clause, dependencies
from reasoning.model.rules import Atom
from reasoning.model.terms import Predicate
from reasoning.translate.equality import same
from reasoning.translate.relevance import negative_loops

_MOST_REPORTED = 50


def with_equality_edges(clauses: list[Clause]) -> list[Clause]:
    """Equal names share their facts, so every predicate depends on a derived equality."""
    if not any(SAME in clause.defines for clause in clauses):
        return clauses
    used = dict.fromkeys(predicate for clause in clauses for predicate in clause.reads + clause.defines)
    return clauses + [
        Clause((Atom(name, ("",) * arity),), (same("", ""),)) for name, arity in used if name != CLASH.name
    ]


def stratification_errors(clauses: list[Clause]) -> list[Diagnostic]:
    """A `not-stratified` error for each statement whose `not` lies on a cycle."""
    clauses = with_equality_edges(clauses)
    loops = negative_loops(clauses)
    if not loops:
        return []
    graph = dependencies(clauses)
    places = {
        (h, b): c.source.span for c in reversed(clauses) if c.source for h in c.defines for b in c.reads
    }
    errors: dict[Span, Diagnostic] = {}
    for clause, negated in loops:
        if clause.source is None or clause.source.span in errors or len(errors) == _MOST_REPORTED:
            continue
        span, path = clause.source.span, shortest_path(graph, negated, clause.defines[0])
        related = tuple(dict.fromkeys(places[e] for e in pairwise(path) if places.get(e, span) != span))
        errors[span] = Diagnostic(
            Severity.ERROR, "not-stratified", _message(path, related), span, related=related
        )
    return list(errors.values())


def _message(path: list[Predicate], related: tuple[Span, ...]) -> str:
    names = ["equality" if p == SAME else local_name(p.name) for p in path if not is_generated(p.name)]
    cycle = f"{names[-1]} depends on not " + ", which depends on ".join(names)
    lines = sorted({span.line for span in related if span.line})
    others = f" (see also line{'s' * (len(lines) > 1)} {', '.join(map(str, lines))})" if lines else ""
    note = " Every predicate depends on equality." if SAME in path and len(names) > 1 else ""
    return (
        f"This statement closes a cycle through negation: {cycle}{others}.{note} "
        "Break the cycle, move part of it into an imported layer, or choose worl-wf or worl-stable."
    )
