"""How a semantics refuses a statement, and how the parts that it does accept are saved."""

from collections.abc import Callable
from itertools import combinations, permutations
from typing import NamedTuple

from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model.document import Content
from reasoning.model.rules import ClassAtom, Rule, class_atom


class Refusal(NamedTuple):
    reason: str
    """Completes "This semantics has no meaning for …", as in "a disjunctive head"."""
    kept: tuple[Content, ...] = ()
    """The parts that are inside the fragment, if the semantics can tell better than `split`."""


def salvage(
    content: Content, refuse: Callable[[Content], Refusal | None]
) -> tuple[list[Content], list[Content]]:
    """The parts of a statement that a semantics accepts, and those that it does not."""
    refusal = refuse(content)
    if refusal is None:
        return [content], []
    if refusal.kept:
        return list(refusal.kept), [content]
    outcomes = [salvage(part, refuse) for part in split(content)]
    kept = [part for accepted, _ in outcomes for part in accepted]
    return kept, [part for _, refused in outcomes for part in refused] if kept else [content]


def split(content: Content) -> list[Content]:
    """Simpler statements that together say the same; none if there are no such."""
    match content:
        case ax.EquivalentClasses(operands):
            return [ax.SubClassOf(a, b) for a, b in permutations(operands, 2)]
        case ax.DisjointClasses(operands) if len(operands) > 2:
            return [ax.DisjointClasses(pair) for pair in combinations(operands, 2)]
        case ax.DisjointUnion(whole, operands):
            return [ax.EquivalentClasses((whole, ex.ObjectUnionOf(operands))), ax.DisjointClasses(operands)]
        case ax.SubClassOf(sub, sup):
            parts: list[Content] = [ax.SubClassOf(sub, part) for part in _conjuncts(sup)]
            return parts or [ax.SubClassOf(part, sup) for part in _disjuncts(sub)]
        case ax.ClassAssertion(concept, individual):
            return [ax.ClassAssertion(part, individual) for part in _conjuncts(concept)]
        case ax.ObjectPropertyDomain(role, concept):
            return [ax.ObjectPropertyDomain(role, part) for part in _conjuncts(concept)]
        case ax.DataPropertyDomain(prop, concept):
            return [ax.DataPropertyDomain(prop, part) for part in _conjuncts(concept)]
        case ax.ObjectPropertyRange(role, concept):
            return [ax.ObjectPropertyRange(role, part) for part in _conjuncts(concept)]
        case Rule((ClassAtom(concept, term),), body):
            return [Rule((class_atom(part, term),), body) for part in _conjuncts(concept)]
        case Rule(head, body, False) if len(head) > 1:
            return [Rule((atom,), body) for atom in head]
    return []


def _conjuncts(concept: ex.ClassExpression) -> list[ex.ClassExpression]:
    match concept:
        case ex.ObjectIntersectionOf(operands):
            return list(operands)
        case ex.ObjectAllValuesFrom(role, filler):
            return [ex.ObjectAllValuesFrom(role, part) for part in _conjuncts(filler)]
        case ex.ObjectComplementOf(operand):
            return [ex.ObjectComplementOf(part) for part in _disjuncts(operand)]
        case ex.ObjectExactCardinality(n, role, filler):
            return [ex.ObjectMinCardinality(n, role, filler), ex.ObjectMaxCardinality(n, role, filler)]
        case ex.DataExactCardinality(n, prop, values):
            return [ex.DataMinCardinality(n, prop, values), ex.DataMaxCardinality(n, prop, values)]
    return []


def _disjuncts(concept: ex.ClassExpression) -> list[ex.ClassExpression]:
    match concept:
        case ex.ObjectUnionOf(operands):
            return list(operands)
        case ex.ObjectSomeValuesFrom(role, filler):
            return [ex.ObjectSomeValuesFrom(role, part) for part in _disjuncts(filler)]
    return []
