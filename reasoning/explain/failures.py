"""Why an atom is not true: for each statement that could give it, the instance that comes closest."""

import heapq
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from reasoning.explain.evidence import Evidence
from reasoning.explain.matching import Pattern, choose, unify
from reasoning.explain.subsets import Key, key_of
from reasoning.explain.wording import substitute
from reasoning.model.program import Clause
from reasoning.model.reports import Reason, Step
from reasoning.model.results import Truth
from reasoning.model.rules import Atom, Body, Condition, Not
from reasoning.solvers.conditions import Binding
from reasoning.translate.layers import outside_layers

_MOST_INSTANCES = 20_000
_LONGEST_TEXT = 90
_SHORTFALLS = {
    Truth.UNDEFINED: "is undefined",
    Truth.POSSIBLE: "holds in some models only",
    Truth.UNKNOWN: "could not be decided",
}


class Attempt(NamedTuple):
    clause: Clause
    binding: Binding
    failures: dict[Condition, Truth | None]
    """The conditions that are not true, with what they are instead."""
    untried: Body
    """The conditions that wait for a variable of a failed one."""


def attempts(evidence: Evidence, name: str, pattern: Pattern) -> list[Step]:
    """One step for each statement with such a head, the closest first."""
    best: dict[Key, Attempt] = {}
    fitting = [(c, b) for c, b in clauses_for(evidence, name, pattern) if c.source]
    evidence.valuation.load(predicate for clause, _ in fitting for predicate in clause.reads)
    for clause, binding in fitting:
        assert clause.source
        attempt, key = closest(evidence, clause, binding), key_of(clause.source)
        if key not in best or len(attempt.failures) < len(best[key].failures):
            best[key] = attempt
    return [describe(evidence, attempt) for attempt in sorted(best.values(), key=lambda a: len(a.failures))]


def clauses_for(evidence: Evidence, name: str, pattern: Pattern) -> Iterator[tuple[Clause, Binding]]:
    """The clauses, of any layer, with a head atom that fits the pattern."""
    for clause in evidence.candidates:
        for head in clause.head:
            if not (isinstance(head, Atom) and outside_layers(head.name) == name):
                continue
            if len(head.arguments) == len(pattern) and (binding := unify(head, pattern, {})) is not None:
                yield clause, binding


def closest(evidence: Evidence, clause: Clause, binding: Binding) -> Attempt:
    """The instance with the fewest failing conditions, by best-first search."""
    order = count()
    start = Attempt(clause, binding, {}, clause.body)
    queue = [(0, len(clause.body), 0, start)]
    while True:
        evidence.monitor.check()
        attempt = heapq.heappop(queue)[-1]
        chosen = choose(attempt.untried, attempt.binding)
        if chosen is None:
            return attempt
        condition, rest = chosen
        outcomes: list[tuple[Binding, Truth | None]] = [*evidence.valuation.solve(condition, attempt.binding)]
        outcomes = outcomes[: 1 if len(queue) > _MOST_INSTANCES else _MOST_INSTANCES] or [
            (attempt.binding, None)
        ]
        for extended, truth in outcomes:
            failures = attempt.failures if truth is Truth.TRUE else {**attempt.failures, condition: truth}
            # Past the budget, go straight on from the deepest instance, whatever fails.
            cost = len(failures) if (number := next(order) + 1) < _MOST_INSTANCES else -1
            heapq.heappush(queue, (cost, len(rest), number, Attempt(clause, extended, failures, rest)))


def describe(evidence: Evidence, attempt: Attempt) -> Step:
    clause, wording = attempt.clause, evidence.wording
    children = []
    for condition in clause.body:
        ground = substitute(condition, attempt.binding)
        text, question = wording.text(ground), wording.question(ground)
        if condition in attempt.failures:
            children.append(
                Step(
                    Reason.FAILS,
                    text or "a known name",
                    _why(ground, attempt.failures[condition]),
                    atom=question,
                )
            )
        elif text and condition not in attempt.untried:
            children.append(wording.leaf(ground))
    head = " | ".join(filter(None, (wording.text(substitute(atom, attempt.binding)) for atom in clause.head)))
    body = ", ".join(filter(None, (wording.text(substitute(c, attempt.binding)) for c in clause.body)))
    if attempt.failures:
        note = "the closest instance"
    else:
        note = "the body holds, but another head may be the one" if len(clause.head) > 1 else "the body holds"
    cited = [wording.cite(clause.source)] if clause.source else []
    if head and len(head + body) > _LONGEST_TEXT:
        body = "…"
    return Step(Reason.ATTEMPT, " :- ".join(filter(None, [head, body])), note, cited, children)


def _why(condition: Condition, truth: Truth | None) -> str:
    if truth is not None:
        return _SHORTFALLS[truth]
    if isinstance(condition, Not):
        return "fails, as what it denies holds"
    return "is not known" if isinstance(condition, Atom) else "is false"
