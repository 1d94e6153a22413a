"""Φ: axioms as guarded rules, and the user's rules over the predicates that it defines.

The numbers in comments are those of the rules in the paper. OWL's shorthands take one rule where
their spelling in DLRO would take three, so `Top[n]` is needed only where the user's text needs it.
"""

from collections.abc import Iterator
from itertools import combinations, pairwise

from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model import rules
from reasoning.model.document import Statement
from reasoning.model.entities import NOTHING, THING, Class, DataProperty, ObjectProperty, Relation
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.names import generated
from reasoning.model.node import Node
from reasoning.model.program import Clause
from reasoning.model.rules import Atom, Body, Comparison, Condition, DataRangeAtom, Not
from reasoning.model.terms import Predicate, Term, Variable
from reasoning.ontology.basics import simpler
from reasoning.translate.elements import as_comparison, expression_name, negate, thing
from reasoning.translate.rules import expand_datatypes

X, Y = Variable("X"), Variable("Y")


def top(arity: int) -> Predicate:
    return Predicate(generated(f"top{arity}"), arity)


def variables(arity: int) -> tuple[Variable, ...]:
    return (X, Y)[:arity] if arity <= 2 else tuple(Variable(f"X{n + 1}") for n in range(arity))


def arity_of(relation: ex.RelationExpression) -> int:
    match relation:
        case Relation() | ex.RelationTop() | ex.Selection():
            return relation.arity
        case ex.RelationComplementOf(operand):
            return arity_of(operand)
        case ex.RelationIntersectionOf(operands) | ex.RelationUnionOf(operands):
            return arity_of(operands[0])
        case ex.RelationOneOf(tuples):
            return len(tuples[0])
    return 2


class Phi:
    """Collects the clauses. Each expression gets its predicate and its rules when it is first met."""

    def __init__(self, kb: KnowledgeBase, has_values: bool) -> None:
        self.clauses: list[Clause] = []
        self.source: Statement | None = None
        self.tops: set[int] = set()
        """The arities whose `Top[n]` the clauses use."""
        self._kb = kb
        self._has_values = has_values
        self._names: dict[Node, str] = {}

    def add_axiom(self, statement: Statement) -> None:
        self.source = statement
        assert isinstance(statement.content, ax.LogicalAxiom)
        for body in self._violations(statement.content):
            self.add((), body)

    def add(self, head: Body, body: Body) -> None:
        self.clauses.append(Clause(head, body, self.source))

    def condition(self, condition: Condition) -> Condition:
        """A rule's condition as an `Atom` or a computed one, perhaps negated."""
        match condition:
            case Not(atom):
                return negate(self.condition(atom))
            case rules.ClassAtom(concept, term):
                return self._concept(concept, term)
            case rules.RelationAtom(relation, terms):
                return self._relation(relation, terms)
        return as_comparison(condition)

    def _violations(self, axiom: ax.Axiom) -> Iterator[Body]:
        """The bodies of an axiom's constraints."""
        concept, relation = self._concept, self._relation
        match axiom:
            case ax.SubClassOf(sub, sup):  # 1
                yield concept(sub, X), Not(concept(sup, X))
            case ax.DisjointClasses(operands):
                yield from combinations([concept(operand, X) for operand in operands], 2)
            case ax.SubRelationOf() | ax.SubObjectPropertyOf() | ax.SubDataPropertyOf():  # 2
                assert not isinstance(axiom.sub, ax.ObjectPropertyChain)
                terms = variables(arity_of(axiom.sub))
                yield relation(axiom.sub, terms), Not(relation(axiom.sup, terms))
            case ax.DisjointObjectProperties() | ax.DisjointDataProperties():
                yield from combinations([relation(operand, (X, Y)) for operand in axiom.operands], 2)
            case ax.ObjectPropertyDomain() | ax.DataPropertyDomain():
                yield relation(axiom.property, (X, Y)), Not(concept(axiom.domain, X))
            case ax.ObjectPropertyRange(role, filler):
                yield relation(role, (X, Y)), Not(concept(filler, Y))
            case ax.DataPropertyRange(prop, values):
                yield relation(prop, (X, Y)), Not(self._in_range(values))
            case ax.ReflexiveObjectProperty(role):
                yield thing(X), Not(relation(role, (X, X)))
            case ax.IrreflexiveObjectProperty(role):
                yield (relation(role, (X, X)),)
            case ax.AsymmetricObjectProperty(role):
                yield relation(role, (X, Y)), relation(role, (Y, X))
            case ax.SameIndividual(names):
                yield from ((Comparison("!=", a, b),) for a, b in pairwise(names))
            case ax.DifferentIndividuals(names):
                yield from ((Comparison("=", a, b),) for a, b in combinations(names, 2))
            case ax.ClassAssertion(asserted, individual):
                yield (Not(concept(asserted, individual)),)
            case ax.ObjectPropertyAssertion() | ax.DataPropertyAssertion():
                yield (Not(relation(axiom.property, (axiom.subject, axiom.value))),)
            case ax.NegativeObjectPropertyAssertion() | ax.NegativeDataPropertyAssertion():
                yield (relation(axiom.property, (axiom.subject, axiom.value)),)
            case ax.RelationAssertion(asserted_relation, arguments):
                yield (Not(relation(asserted_relation, arguments)),)
            case ax.DatatypeDefinition():
                pass
            case _:
                for part in simpler(axiom):
                    if part == axiom:
                        raise TypeError(f"no guarded rules state {axiom}")
                    yield from self._violations(part)

    def _concept(self, concept: ex.ClassExpression, term: Term) -> Atom:
        if isinstance(concept, Class):
            return Atom(concept.iri, (term,))
        if concept not in self._names:
            name = self._name(concept)
            if isinstance(concept, ex.ObjectOneOf):  # 6
                for individual in concept.individuals:
                    self.add((Atom(name, (individual,)),), ())
            else:
                for body in self._instances(concept):
                    self.add((Atom(name, (X,)),), body)
        return Atom(self._names[concept], (term,))

    def _instances(self, concept: ex.ClassExpression) -> list[Body]:
        """The bodies that make X an instance."""
        match concept:
            case ex.ObjectComplementOf(operand):  # 9
                return [(thing(X), Not(self._concept(operand, X)))]
            case ex.ObjectIntersectionOf(operands):  # 11
                return [tuple(self._concept(operand, X) for operand in operands or (THING,))]
            case ex.ObjectUnionOf(operands):
                return [(self._concept(operand, X),) for operand in operands or (NOTHING,)]
            case ex.Projection(position, relation):  # 14
                others = [Variable(f"Y{n + 1}") for n in range(arity_of(relation))]
                atom = self._relation(relation, (*others[: position - 1], X, *others[position:]))
                return [(atom, thing(X)) if self._has_values else (atom,)]
            case ex.ObjectHasValue() | ex.DataHasValue():
                return [(self._relation(concept.property, (X, concept.value)),)]
            case ex.ObjectHasSelf(role):
                return [(self._relation(role, (X, X)),)]
            case ex.ObjectMinCardinality(0) | ex.DataMinCardinality(0):
                return [(thing(X),)]
            case ex.ObjectSomeValuesFrom() | ex.ObjectMinCardinality():
                return [(self._relation(concept.property, (X, Y)), self._concept(concept.filler, Y))]
            case ex.DataSomeValuesFrom() | ex.DataMinCardinality():
                return [(self._relation(concept.property, (X, Y)), self._in_range(concept.filler))]
        return self._instances(ex.ObjectComplementOf(_opposite(concept)))

    def _relation(self, relation: ex.RelationExpression, terms: tuple[Term, ...]) -> Atom:
        match relation:
            case Relation() | ObjectProperty() | DataProperty():
                return Atom(relation.iri, terms)
            case ex.ObjectInverseOf(role):
                return Atom(role.iri, terms[::-1])
            case ex.RelationTop():
                return self._top(terms)
        if relation not in self._names:
            name, own = self._name(relation), variables(len(terms))
            if isinstance(relation, ex.RelationOneOf):
                for row in relation.tuples:
                    self.add((Atom(name, row),), ())
                self.add((), (Atom(name, own), Not(self._top(own))))
            else:
                for body in self._members(relation, own):
                    self.add((Atom(name, own),), body)
        return Atom(self._names[relation], terms)

    def _members(self, relation: ex.RelationExpression, terms: tuple[Term, ...]) -> list[Body]:
        match relation:
            case ex.RelationComplementOf(operand):  # 10
                return [(self._top(terms), Not(self._relation(operand, terms)))]
            case ex.RelationIntersectionOf(operands):  # 12
                return [tuple(self._relation(operand, terms) for operand in operands)]
            case ex.RelationUnionOf(operands):
                return [(self._relation(operand, terms),) for operand in operands]
            case ex.Selection(position, _, filler):  # 13
                return [(self._top(terms), self._concept(filler, terms[position - 1]))]
        raise TypeError(f"not a composed relation: {relation}")

    def _top(self, terms: tuple[Term, ...]) -> Atom:
        self.tops.add(len(terms))
        return Atom(top(len(terms)).name, terms)

    def _in_range(self, values: ex.DataRange) -> DataRangeAtom:
        return DataRangeAtom(expand_datatypes(values, self._kb), Y)

    def _name(self, expression: Node) -> str:
        self._names[expression] = expression_name(expression, len(self._names))
        return self._names[expression]


def _opposite(concept: ex.ClassExpression) -> ex.ClassExpression:
    """The complement of `only`, `max 0` or `exactly 0`."""
    match concept:
        case ex.ObjectAllValuesFrom(role, filler):
            return ex.ObjectSomeValuesFrom(role, ex.complement(filler))
        case ex.DataAllValuesFrom(prop, values):
            return ex.DataSomeValuesFrom(prop, ex.DataComplementOf(values))
        case ex.ObjectMaxCardinality(0) | ex.ObjectExactCardinality(0):
            return ex.ObjectSomeValuesFrom(concept.property, concept.filler)
        case ex.DataMaxCardinality(0) | ex.DataExactCardinality(0):
            return ex.DataSomeValuesFrom(concept.property, concept.filler)
    raise TypeError(f"no guarded rules define {concept}")
