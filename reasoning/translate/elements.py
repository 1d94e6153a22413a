"""For rules that range over a model's elements, where `=` is identity and expressions are predicates."""

from collections.abc import Iterable
from itertools import islice

from reasoning.model import expressions as ex
from reasoning.model.entities import Entity
from reasoning.model.names import GENERATED, generated, local_name
from reasoning.model.node import Node, fields, walk
from reasoning.model.rules import (
    Atom,
    Body,
    Comparison,
    Condition,
    DifferentIndividualsAtom,
    Not,
    SameIndividualAtom,
    variables_of,
)
from reasoning.model.terms import Operation, Term
from reasoning.solvers.conditions import schedule
from reasoning.translate.rules import THINGS

_WORDS = {
    ex.ObjectIntersectionOf: "and", ex.RelationIntersectionOf: "and", ex.ObjectUnionOf: "or",
    ex.RelationUnionOf: "or", ex.ObjectSomeValuesFrom: "some", ex.DataSomeValuesFrom: "some",
    ex.ObjectAllValuesFrom: "only", ex.DataAllValuesFrom: "only", ex.ObjectHasValue: "value",
    ex.DataHasValue: "value", ex.ObjectComplementOf: "not", ex.RelationComplementOf: "not",
    ex.ObjectInverseOf: "inverse", ex.ObjectOneOf: "is", ex.RelationOneOf: "is", ex.Projection: "exists",
    ex.Selection: "at", ex.ObjectHasSelf: "self",
}  # fmt: skip


def thing(term: Term) -> Atom:
    return Atom(THINGS.name, (term,))


def negate(condition: Condition) -> Condition:
    match condition:
        case Not(atom):
            return atom
        case Comparison("=" | "!=" as operator, left, right):
            return Comparison("=" if operator == "!=" else "!=", left, right)
    return Not(condition)


def as_comparison(condition: Condition) -> Condition:
    """`sameAs` as `=`, and `differentFrom` as `!=`."""
    match condition:
        case SameIndividualAtom(left, right):
            return Comparison("=", left, right)
        case DifferentIndividualsAtom(left, right):
            return Comparison("!=", left, right)
    return condition


def is_equation(comparison: Comparison) -> bool:
    """Is it `=` or `!=` without arithmetic?"""
    sides = comparison.left, comparison.right
    return comparison.operator in ("=", "!=") and not any(isinstance(side, Operation) for side in sides)


def over_things(head: Body, body: Body) -> Body:
    """The body, with each variable that it does not bind ranging over all individuals."""
    for variable in variables_of(head + body):
        if variable not in schedule(body).bound:
            body = (thing(variable), *body)
    return body


def expression_name(expression: Node, number: int) -> str:
    """A predicate for an expression, from which a listing can make a readable name."""
    hint = "_".join(word for node in islice(walk(expression), 8) for word in _words(node))
    return generated(f"{hint}{GENERATED}{number}")


def _words(node: Node) -> Iterable[str]:
    if isinstance(node, Entity):
        return [local_name(node.iri)]
    named = isinstance(node, ex.ObjectHasValue | ex.ObjectOneOf)
    parts = [part for field in fields(node) for part in (field if isinstance(field, tuple) else [field])]
    words = [local_name(part) for part in parts[:3] if named and isinstance(part, str)]
    return [_WORDS[type(node)], *words] if type(node) in _WORDS else []
