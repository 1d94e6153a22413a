"""The preprocessing: each concept of the closure becomes a predicate, and each inclusion a rule."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model.document import Statement
from reasoning.model.entities import NOTHING, THING, Class
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.names import generated
from reasoning.model.node import walk
from reasoning.model.program import Clause, Program
from reasoning.model.rules import Atom, ClassAtom, Comparison, Condition, Not, Query, variables_of
from reasoning.model.terms import Term, Variable
from reasoning.ontology.basics import simpler
from reasoning.translate.elements import as_comparison, expression_name, negate, over_things, thing
from reasoning.translate.equality import is_users
from reasoning.translate.rules import THINGS, clauses_of, domain_blocks, query_clauses, query_predicate

X, Y = Variable("X"), Variable("Y")
ROOT = generated("root")
"""The first node of a graph without individuals, since no domain is empty."""


def subconcepts(value: object) -> list[ex.ClassExpression]:
    return [node for node in walk(value) if isinstance(node, ex.ClassExpression)]


def counterexample(concept: ex.ObjectAllValuesFrom) -> ex.ObjectSomeValuesFrom:
    return ex.ObjectSomeValuesFrom(concept.property, ex.complement(concept.filler))


def role_of(concept: ex.ObjectSomeValuesFrom | ex.ObjectAllValuesFrom) -> str:
    assert not isinstance(concept.property, ex.ObjectInverseOf)
    return concept.property.iri


class Preprocessed:
    def __init__(self, kb: KnowledgeBase, queries: Sequence[Query] = ()) -> None:
        self.names: dict[ex.ClassExpression, str] = {}
        """The predicate of each concept that can be in a label."""
        self.closure: dict[ex.ClassExpression, Statement | None] = {}
        """The concepts that the knowledge base and the queries mention, each with its first statement."""
        self.inclusions: list[Clause] = []
        self.rules: list[Clause] = []
        """The ABox, the user's rules and those of the queries."""
        self.goals = [query_predicate(query, index) for index, query in enumerate(queries)]
        self._source: Statement | None = None
        self._rootless = not kb.vocabulary.individuals
        self.atom(NOTHING, X)
        for self._source in kb.axioms:
            assert isinstance(self._source.content, ax.LogicalAxiom)
            for axiom in simpler(self._source.content):
                self._add_axiom(axiom)
        clauses = [clause for statement in kb.rules for clause in clauses_of(statement, kb)]
        for query, goal in zip(queries, self.goals, strict=True):
            clauses += query_clauses(query, goal.name, kb)
        for clause in clauses:
            self._add_rule(clause)
        domains = [block for block in domain_blocks(kb, self.rules) if block.predicate != THINGS]
        self.blocks = [block for block in kb.blocks if block.predicate != THINGS] + domains
        self.nodes = sorted(kb.vocabulary.individuals) or [ROOT] * bool(self.inclusions)

    def atom(self, concept: ex.ClassExpression, term: Term) -> Atom:
        """The atom for a concept, which joins the closure with its parts."""
        if concept not in self.closure:
            for part in subconcepts(concept):
                self.closure.setdefault(part, self._source)
                added = counterexample(part) if isinstance(part, ex.ObjectAllValuesFrom) else None
                for named in [part, added, added.filler] if added else [part]:
                    name = named.iri if isinstance(named, Class) else expression_name(named, len(self.names))
                    self.names.setdefault(named, name)
        return Atom(self.names[concept], (term,))

    def has(self, concept: ex.ClassExpression, term: Term = X) -> Atom:
        return Atom(self.names[concept], (term,))

    def _add_axiom(self, axiom: ax.Axiom) -> None:
        source = self._source
        match axiom:
            case ax.SubClassOf(sub, sup):
                body = (self.atom(sub, X),)
                self.inclusions += [Clause((self.atom(sup, X),), body, source)] * (sup != THING)
            case ax.DisjointClasses(operands):
                pairs = combinations([self.atom(operand, X) for operand in operands], 2)
                self.inclusions += [Clause((self.has(NOTHING),), pair, source) for pair in pairs]
            case ax.ClassAssertion(concept, individual) if concept != THING:
                self.rules.append(Clause((self.atom(concept, individual),), (), source))
            case ax.ObjectPropertyAssertion() | ax.DataPropertyAssertion():
                self.rules.append(Clause((_edge(axiom),), (), source))
            case ax.NegativeObjectPropertyAssertion() | ax.NegativeDataPropertyAssertion():
                self.rules.append(Clause((), (_edge(axiom),), source))
            case ax.DifferentIndividuals(names) if len(set(names)) < len(names):
                self.rules.append(Clause((), (), source))

    def _add_rule(self, clause: Clause) -> None:
        self._source = clause.source
        head, body = tuple(map(self._condition, clause.head)), tuple(map(self._condition, clause.body))
        if any(isinstance(atom, Atom) and atom.predicate == THINGS for atom in head):
            return
        if self._rootless and all(map(is_users, clause.defines)):
            body += tuple(Comparison("!=", variable, ROOT) for variable in variables_of(head))
        self.rules.append(Clause(head, over_things(head, body), clause.source))

    def _condition(self, condition: Condition) -> Condition:
        match condition:
            case Not(atom):
                return negate(self._condition(atom))
            case ClassAtom(concept, term):
                return self.atom(concept, term)
        return as_comparison(condition)


def compositions(pre: Preprocessed, concept: ex.ClassExpression) -> Iterator[Clause]:
    """The rules that put an intersection, a union or an existential in a label, given its parts."""
    head, source = (pre.has(concept),), pre.closure.get(concept)
    match concept:
        case ex.ObjectIntersectionOf(operands):
            yield Clause(head, tuple(map(pre.has, operands)) or (thing(X),), source)
        case ex.ObjectUnionOf(operands):
            yield from (Clause(head, (pre.has(operand),), source) for operand in operands)
        case ex.ObjectSomeValuesFrom(_, filler):
            yield Clause(head, (Atom(role_of(concept), (X, Y)), pre.has(filler, Y)), source)


def alternatives(concept: ex.ClassExpression) -> tuple[ex.ClassExpression, ...]:
    """For `not` and `only`, the two concepts of which every node has one."""
    match concept:
        case ex.ObjectComplementOf(operand):
            return operand, concept
        case ex.ObjectAllValuesFrom():
            return concept, counterexample(concept)
    return ()


def preprocessed_program(kb: KnowledgeBase) -> Program:
    """The rules that stand for the whole knowledge base, to which the expansion principles add labels."""
    pre = Preprocessed(kb)
    clauses = pre.inclusions + pre.rules
    for concept, source in list(pre.closure.items()):
        clauses += compositions(pre, concept)
        if either := alternatives(concept):
            union = Atom(expression_name(ex.ObjectUnionOf(either), -len(clauses)), (X,))
            clauses.append(Clause((union,), (thing(X),), source))
    return Program(clauses, pre.blocks)


def _edge(
    axiom: ax.ObjectPropertyAssertion
    | ax.DataPropertyAssertion
    | ax.NegativeObjectPropertyAssertion
    | ax.NegativeDataPropertyAssertion,
) -> Atom:
    assert not isinstance(axiom.property, ex.ObjectInverseOf)
    return Atom(axiom.property.iri, (axiom.subject, axiom.value))
