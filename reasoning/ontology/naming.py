"""Names for what rules say with class expressions, so that only plain atoms reach a solver."""

from collections.abc import Iterable

from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model.diagnostics import NOWHERE
from reasoning.model.document import Statement
from reasoning.model.entities import Class, DataProperty, ObjectProperty
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.names import generated
from reasoning.model.program import SAME, Clause
from reasoning.model.rules import (
    AnyAtom,
    Atom,
    ClassAtom,
    Condition,
    DifferentIndividualsAtom,
    Not,
    RelationAtom,
)
from reasoning.model.terms import Predicate

_CLASS = generated("class ")
_COMPLEMENT = generated("complement of ")


def complement_name(name: str) -> str:
    """The predicate that holds exactly where this one does not."""
    return name.removeprefix(_COMPLEMENT) if is_complement(name) else _COMPLEMENT + name


def is_complement(name: str) -> bool:
    return name.startswith(_COMPLEMENT)


DIFFERENT = Predicate(complement_name(SAME.name), 2)


def is_open(predicate: Predicate, kb: KnowledgeBase) -> bool:
    """Is this a predicate of the ontology: the user's, `SAME`, or one that `name_atoms` made?"""
    generated_here = predicate.name.startswith((_CLASS, _COMPLEMENT))
    return generated_here or predicate == SAME or kb.vocabulary.is_open(predicate)


def name_atoms(
    clauses: Iterable[Clause], kb: KnowledgeBase, *, both_ways: bool = False
) -> tuple[list[Clause], list[Statement]]:
    """Replace class expressions, property expressions and `differentFrom` by atoms of open predicates.

    The statements define the new predicates. A name in a head implies its class, and a name in a
    body is implied by it. That is enough where atoms are known or rules are implications. Where open
    atoms are guessed and closed ones follow from the guess, ask for definitions `both_ways`.
    """
    definitions: dict[ax.Axiom, Statement] = {}

    def name(condition: Condition, clause: Clause, asserted: bool) -> Condition:
        if isinstance(condition, Not):
            atom, axioms = _named(condition.atom, False, both_ways)
        else:
            atom, axioms = _named(condition, asserted, both_ways)
        for axiom in axioms:
            definitions.setdefault(
                axiom, Statement(axiom, (), clause.source.span if clause.source else NOWHERE)
            )
        return Not(atom) if isinstance(condition, Not) else atom

    named = [
        Clause(
            tuple(name(condition, clause, True) for condition in clause.head),
            tuple(name(condition, clause, False) for condition in clause.body),
            clause.source,
            clause.choice,
        )
        for clause in clauses
    ]
    return named, list(definitions.values())


def _named(atom: AnyAtom, asserted: bool, both_ways: bool) -> tuple[AnyAtom, list[ax.Axiom]]:
    match atom:
        case ClassAtom(Class(iri), argument):
            return Atom(iri, (argument,)), []
        case ClassAtom(concept, argument):
            from hashlib import blake2s  # slow to import

            name = Class(_CLASS + blake2s(ascii(concept).encode(), digest_size=8).hexdigest())
            implies, implied = ax.SubClassOf(name, concept), ax.SubClassOf(concept, name)
            axioms: list[ax.Axiom] = [implies, implied] if both_ways else [implies if asserted else implied]
            return Atom(name.iri, (argument,)), axioms
        case DifferentIndividualsAtom(left, right):
            return Atom(DIFFERENT.name, (left, right)), [_complement_axiom(ObjectProperty(SAME.name))]
        case RelationAtom(relation, arguments):
            negated = False
            while isinstance(relation, ex.RelationComplementOf):
                relation, negated = relation.operand, not negated
            if isinstance(relation, ex.ObjectInverseOf):
                relation, arguments = relation.property, arguments[::-1]
            if isinstance(relation, ObjectProperty | DataProperty):
                if negated:
                    return Atom(complement_name(relation.iri), arguments), [_complement_axiom(relation)]
                return Atom(relation.iri, arguments), []
    return atom, []


def _complement_axiom(prop: ObjectProperty | DataProperty) -> ax.SubRelationOf:
    """The service knows a complement by its name. This axiom puts that name in the vocabulary."""
    return ax.SubRelationOf(type(prop)(complement_name(prop.iri)), ex.RelationComplementOf(prop))
