"""Rules and queries as clauses over plain atoms, where `not` on an open atom is classical negation."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from reasoning.model import expressions as ex
from reasoning.model.digraph import reachable
from reasoning.model.document import Statement
from reasoning.model.entities import DataProperty
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.names import OWL_NOTHING, is_generated
from reasoning.model.node import walk
from reasoning.model.program import CLASH_ATOM, SAME, Clause
from reasoning.model.rules import (
    AnyAtom,
    Atom,
    Body,
    ClassAtom,
    Comparison,
    Condition,
    DifferentIndividualsAtom,
    Not,
    RelationAtom,
    SameIndividualAtom,
    arguments_of,
    atom_of,
    class_atom,
    variables_of,
)
from reasoning.model.terms import Predicate, Term, Variable
from reasoning.ontology import naming
from reasoning.solvers.conditions import is_computed, schedule
from reasoning.translate.comparisons import lower_comparisons
from reasoning.translate.rules import INDIVIDUALS, THINGS, VALUES
from reasoning.translate.sorts import Sort

_CONSTANT_CLASSES = (THINGS, Predicate(OWL_NOTHING, 1))


class Logic(NamedTuple):
    """How one of the three semantics reads rules."""

    unique_names: bool
    minimal: bool
    """Closed predicates have stable models. Otherwise rules are first-order implications."""


class Reading(NamedTuple):
    """A logic applied to one knowledge base."""

    logic: Logic
    kb: KnowledgeBase

    def is_open(self, predicate: Predicate) -> bool:
        """Does the ontology have a say? Not for `Thing` and `Nothing`, which are the same in every model."""
        return naming.is_open(predicate, self.kb) and predicate not in _CONSTANT_CLASSES

    def is_classical(self, predicate: Predicate) -> bool:
        """May an atom be true with no rule that supports it? Generated predicates are definitions."""
        if self.is_open(predicate):
            return True
        return not (self.logic.minimal or is_generated(predicate.name) or predicate in _CONSTANT_CLASSES)

    def is_minimal(self, condition: Condition) -> bool:
        return isinstance(condition, Atom) and not self.is_classical(condition.predicate)

    def sorts(self, atom: AnyAtom) -> list[tuple[Term, Sort | None]]:
        """Each argument with what may stand there. None allows individuals and values."""
        vocabulary = self.kb.vocabulary
        last: Sort | None = Sort.INDIVIDUAL
        match atom:
            case Atom(name, arguments) if len(arguments) <= 2 and naming.is_open(atom.predicate, self.kb):
                if len(arguments) == 2 and name in vocabulary.data_properties:
                    last = None if name in vocabulary.object_properties else Sort.VALUE
            case RelationAtom(relation):
                last = Sort.VALUE if any(isinstance(n, DataProperty) for n in walk(relation)) else last
            case ClassAtom() | SameIndividualAtom() | DifferentIndividualsAtom():
                pass
            case _:
                return [(term, None) for term in arguments_of(atom)]
        *others, final = arguments_of(atom)
        return [*((term, Sort.INDIVIDUAL) for term in others), (final, last)]

    def named_only(self, atoms: Iterable[AnyAtom]) -> Body:
        """Atoms that keep variables off unnamed individuals."""
        terms = (term for atom in atoms for term, sort in self.sorts(atom) if sort is Sort.INDIVIDUAL)
        return tuple(Atom(INDIVIDUALS.name, (t,)) for t in dict.fromkeys(terms) if isinstance(t, Variable))


def negated(condition: Condition) -> Condition:
    return condition.atom if isinstance(condition, Not) else Not(condition)


def plain_clauses(clauses: Iterable[Clause], reading: Reading) -> Iterator[Clause]:
    """Each result has minimal atoms as its head, or one classical atom, or `CLASH`.

    Negations of all kinds become `not`, and other head atoms move to the body under it.
    """
    for clause in clauses:
        guards = reading.named_only(atom for atom in clause.body if not isinstance(atom, Not))
        body = [_signed(condition, reading.logic) for condition in clause.body]
        heads = [_signed(head, reading.logic) for head in dict.fromkeys(clause.head) if not _is_nothing(head)]
        positive = [head for head in heads if _can_derive(head, reading.logic)]
        kept = list(filter(reading.is_minimal, positive)) or positive[:1]
        body += [negated(head) for head in heads if head not in kept]
        whole = tuple(dict.fromkeys((*body, *guards)))
        bound = schedule(whole).bound
        whole += tuple(Atom(VALUES.name, (v,)) for v in variables_of(whole) if v not in bound)
        plain = Clause(tuple(kept) or (CLASH_ATOM,), whole, clause.source)
        yield from [plain] if reading.logic.unique_names else lower_comparisons(plain, reading.kb.vocabulary)


def _is_nothing(condition: Condition) -> bool:
    return isinstance(condition, Atom) and condition.predicate == (OWL_NOTHING, 1)


def _can_derive(head: Condition, logic: Logic) -> bool:
    equates = isinstance(head, Comparison) and head.operator == "=" and not logic.unique_names
    return equates or not (isinstance(head, Not) or is_computed(head))


def _signed(condition: Condition, logic: Logic) -> Condition:
    match condition:
        case Not(atom):
            return negated(_signed(atom, logic))
        case ClassAtom(ex.ObjectComplementOf(concept), term):
            return negated(_signed(class_atom(concept, term), logic))
        case RelationAtom(ex.RelationComplementOf(relation), arguments):
            return negated(_signed(RelationAtom(relation, arguments), logic))
        case DifferentIndividualsAtom(left, right):
            return negated(_signed(SameIndividualAtom(left, right), logic))
        case Atom(SAME.name, (left, right)):
            return _signed(SameIndividualAtom(left, right), logic)
        case SameIndividualAtom(left, right) if logic.unique_names:
            return Comparison("=", left, right)
    return condition


def rigid_predicates(clauses: list[Clause], reading: Reading, goals: Iterable[Predicate]) -> set[Predicate]:
    """The minimal predicates that must be exactly as in a model: the goals, those under `not`, and
    whatever they are derived from or with.

    For any other it is enough that rules derive no more than a model holds.
    """
    graph: dict[Predicate, list[Predicate]] = {}
    starts = list(goals)
    for clause in clauses:
        minimal = [p for p in clause.defines + clause.reads if not reading.is_classical(p)]
        for head in set(clause.defines).intersection(minimal):
            graph.setdefault(head, []).extend(minimal)
        denied = [c.atom for c in clause.body if isinstance(c, Not)]
        starts += [atom.predicate for atom in denied if isinstance(atom, Atom) and reading.is_minimal(atom)]
    return reachable(graph, starts)


def is_rigid(clause: Clause, rigid: set[Predicate]) -> bool:
    return not rigid.isdisjoint(clause.defines)


def with_names(
    clauses: list[Clause], kb: KnowledgeBase, rigid: set[Predicate]
) -> tuple[list[Clause], list[Statement]]:
    """Name the class expressions, each defined only in the directions in which a clause relies on it."""
    definitions: dict[Statement, None] = {}

    def named(condition: Condition, clause: Clause, asserted: bool) -> Condition:
        atom = atom_of(condition)
        if not isinstance(atom, ClassAtom | RelationAtom):
            return condition
        alone = Clause((atom,), (), clause.source) if asserted else Clause((), (atom,), clause.source)
        (result,), axioms = naming.name_atoms([alone], kb, both_ways=is_rigid(clause, rigid))
        definitions.update(dict.fromkeys(axioms))
        (name,) = result.head + result.body
        return negated(name) if isinstance(condition, Not) else name

    renamed = [
        Clause(
            tuple(named(head, clause, True) for head in clause.head),
            tuple(named(condition, clause, isinstance(condition, Not)) for condition in clause.body),
            clause.source,
        )
        for clause in clauses
    ]
    return renamed, list(definitions)
