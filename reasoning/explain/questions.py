"""Queries made from the one that was asked."""

from reasoning.model.entities import Class, DataProperty, ObjectProperty
from reasoning.model.expressions import ClassExpression, RelationComplementOf, complement
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.node import rewrite
from reasoning.model.rules import (
    Atom,
    ClassAtom,
    Comparison,
    Condition,
    DifferentIndividualsAtom,
    Not,
    Query,
    RelationAtom,
    class_atom,
    variables_of,
)
from reasoning.model.terms import Row, Variable


def instance(query: Query, row: Row) -> Query:
    binding = dict(zip(query.variables, row, strict=True))
    return Query(
        rewrite(
            query.alternatives, lambda node: binding.get(node, node) if isinstance(node, Variable) else node
        )
    )


def as_class(query: Query, kb: KnowledgeBase) -> ClassExpression | None:
    match query.alternatives:
        case ((Atom(name, (Variable(),)) as atom,),) if kb.vocabulary.is_open(atom.predicate):
            return Class(name)
        case ((ClassAtom(concept, Variable()),),):
            return concept
    return None


def negation(query: Query, kb: KnowledgeBase) -> Query | None:
    """The classical negation of a ground open atom."""
    opposite: Condition
    match query.alternatives:
        case _ if variables_of(query.alternatives):
            return None
        case ((Atom(name, (individual,)) as atom,),) if kb.vocabulary.is_open(atom.predicate):
            opposite = ClassAtom(complement(Class(name)), individual)
        case ((Atom(name, (_, value) as arguments) as atom,),) if kb.vocabulary.is_open(atom.predicate):
            prop = ObjectProperty(name) if isinstance(value, str) else DataProperty(name)
            opposite = RelationAtom(RelationComplementOf(prop), arguments)
        case ((ClassAtom(concept, individual),),):
            opposite = class_atom(complement(concept), individual)
        case ((Comparison("=", str(a), str(b)),),):
            opposite = DifferentIndividualsAtom(a, b)
        case _:
            return None
    return Query(((opposite,),))


def denied(query: Query, row: Row) -> Query | None:
    match instance(query, row).alternatives:
        case ((Not(atom),),):
            return Query(((atom,),))
    return None
