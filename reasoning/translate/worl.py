"""WORL's translation π₃ of axioms and rules into clauses, with OWL 2 RL's constraints added."""

from collections.abc import Iterable
from itertools import combinations, count, pairwise, permutations

from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model.document import Statement
from reasoning.model.entities import NOTHING, THING, Class, DataProperty, ObjectProperty, Relation
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.names import GENERATED, OWL, OWL_NOTHING, OWL_THING, XSD_INTEGER, generated
from reasoning.model.node import walk
from reasoning.model.program import CLASH_ATOM, PRECEDES, Clause
from reasoning.model.rules import (
    Atom,
    Body,
    ClassAtom,
    Comparison,
    Condition,
    DataRangeAtom,
    DifferentIndividualsAtom,
    Not,
    Query,
    RelationAtom,
    Rule,
    atom_of,
    variables_of,
)
from reasoning.model.terms import Literal, Term, Variable
from reasoning.solvers.conditions import schedule
from reasoning.translate.comparisons import lower_comparisons
from reasoning.translate.equality import same
from reasoning.translate.rules import clauses_of, expand_datatypes, query_clauses

_X, _Y, _Z = Variable("X"), Variable("Y"), Variable("Z")
_MAX_COUNT = 30
_Qualified = (
    ex.ObjectSomeValuesFrom
    | ex.ObjectMinCardinality
    | ex.ObjectMaxCardinality
    | ex.ObjectExactCardinality
    | ex.DataSomeValuesFrom
    | ex.DataMinCardinality
    | ex.DataMaxCardinality
    | ex.DataExactCardinality
    | ex.DataAllValuesFrom
)


class OutsideWorl(Exception):
    """Its argument completes "WORL has no meaning for …"."""


def translate_statement(statement: Statement, kb: KnowledgeBase) -> list[Clause]:
    """π₃ of a logical axiom or a rule. Raises `OutsideWorl`."""
    translator = _Translator(statement, kb)
    content = statement.content
    if isinstance(content, Rule):
        if content.disjunctive and len(content.head) > 1:
            raise OutsideWorl("a disjunctive head")
        translator.rules(clauses_of(statement, kb))
    elif isinstance(content, ax.Assertion):
        translator.assertion(content)
    elif isinstance(content, ax.SchemaAxiom):
        translator.class_axiom(content)
    return translator.clauses


def translate_query(query: Query, name: str, kb: KnowledgeBase) -> list[Clause]:
    clauses = query_clauses(query, name, kb)
    translator = _Translator(clauses[0].source if clauses else None, kb)
    translator.rules(clauses)
    return translator.clauses


def _edge(relation: ex.RelationExpression, *terms: Term) -> Atom:
    match relation:
        case ex.ObjectInverseOf(prop):
            return _edge(prop, *terms[::-1])
        case ObjectProperty(iri) | DataProperty(iri) | Relation(iri):
            if iri.startswith((OWL + "top", OWL + "bottom")):
                raise OutsideWorl("the top and bottom properties")
            return Atom(iri, terms)
    raise OutsideWorl("a compound relation expression")


class _Translator:
    def __init__(self, source: Statement | None, kb: KnowledgeBase) -> None:
        self.clauses: list[Clause] = []
        self._source = source
        self._kb = kb
        self._needs_range = source is not None and not isinstance(source.content, Rule | Query)
        self._unranged: set[str] = set()
        """Generated classes that can hold of any individual, and so bind no variable of an axiom."""
        taken = variables_of(source.content) if source and not self._needs_range else []
        self._fresh = (v for n in count(1) if (v := Variable(f"Y{n}")) not in taken)

    def rules(self, clauses: list[Clause]) -> None:
        for clause in clauses:
            body = tuple(part for condition in clause.body for part in self._condition(condition))
            for lowered in lower_comparisons(Clause(self._head(clause.head), body), self._kb.vocabulary):
                match lowered.head[0]:
                    case ClassAtom(concept, term):
                        self._right(concept, term, lowered.body)
                    case RelationAtom(ex.RelationComplementOf(relation), terms):
                        self._clash(*lowered.body, _edge(relation, *terms))
                    case RelationAtom(relation, terms):
                        self._emit(_edge(relation, *terms), lowered.body)
                    case Atom(name) as head:
                        self._emit(CLASH_ATOM if name == OWL_NOTHING else head, lowered.body)
                    case _:
                        raise OutsideWorl("'not' in a head")

    def assertion(self, axiom: ax.Assertion) -> None:
        match axiom:
            case ax.ClassAssertion(concept, individual):
                self._right(concept, individual, ())
            case ax.ObjectPropertyAssertion() | ax.DataPropertyAssertion():
                self._emit(_edge(axiom.property, axiom.subject, axiom.value), ())
            case ax.NegativeObjectPropertyAssertion() | ax.NegativeDataPropertyAssertion():
                self._clash(_edge(axiom.property, axiom.subject, axiom.value))
            case ax.RelationAssertion(ex.RelationComplementOf(relation), row):
                self._clash(_edge(relation, *row))
            case ax.RelationAssertion(relation, row):
                self._emit(_edge(relation, *row), ())
            case ax.SameIndividual(individuals):
                for pair in pairwise(individuals):
                    self._emit(same(*pair), ())
            case ax.DifferentIndividuals((a, b)):
                self._clash(same(a, b))
            case ax.DifferentIndividuals(individuals):
                name, i, j = _helper("different", individuals), Variable("I"), Variable("J")
                for number, individual in enumerate(individuals):
                    self._emit(Atom(name, (individual, Literal(str(number), XSD_INTEGER))), ())
                self._clash(same(_X, _Y), Atom(name, (_X, i)), Atom(name, (_Y, j)), Comparison("<", i, j))

    def class_axiom(self, axiom: ax.SchemaAxiom) -> None:
        match axiom:
            case ax.SubClassOf(ex.ObjectUnionOf(operands), sup):
                self._inclusions((operand, sup) for operand in operands)
            case ax.SubClassOf(sub, sup):
                if sup != THING:
                    self._right(sup, _X, self._left(sub, _X))
            case ax.EquivalentClasses(operands):
                self._inclusions(permutations(operands, 2))
            case ax.DisjointClasses(operands):
                self._inclusions((a, ex.ObjectComplementOf(b)) for a, b in combinations(operands, 2))
            case ax.DisjointUnion(whole, operands):
                self.class_axiom(ax.EquivalentClasses((whole, ex.ObjectUnionOf(operands))))
                self.class_axiom(ax.DisjointClasses(operands))
            case ax.HasKey(concept, roles, data_properties):
                body = self._left(concept, _X) + self._left(concept, _Y)
                for prop in (*roles, *data_properties):
                    value = next(self._fresh)
                    body += (_edge(prop, _X, value), _edge(prop, _Y, value))
                self._emit(same(_X, _Y), body)
            case ax.ObjectPropertyDomain(prop, domain) | ax.DataPropertyDomain(prop, domain):
                self._right(domain, _X, (_edge(prop, _X, _Y),))
            case ax.ObjectPropertyRange(role, concept):
                self._right(concept, _Y, (_edge(role, _X, _Y),))
            case ax.DataPropertyRange(prop, data_range):
                self._right(ex.DataAllValuesFrom(prop, data_range), _X, ())
            case ax.FunctionalObjectProperty(role):
                self._right(ex.ObjectMaxCardinality(1, role), _X, ())
            case ax.InverseFunctionalObjectProperty(role):
                self._right(ex.ObjectMaxCardinality(1, ex.inverse(role)), _X, ())
            case ax.FunctionalDataProperty(prop):
                self._right(ex.DataMaxCardinality(1, prop), _X, ())
            case _:
                self._property_axiom(axiom)

    def _property_axiom(self, axiom: ax.SchemaAxiom) -> None:
        match axiom:
            case ax.SubObjectPropertyOf(ObjectProperty() | ex.ObjectInverseOf(), ObjectProperty(iri)) | (
                ax.SubDataPropertyOf(_, DataProperty(iri))
            ) if iri.startswith(OWL + "top"):
                pass
            case ax.SubObjectPropertyOf(ax.ObjectPropertyChain(roles), sup):
                stops = [_X, *(next(self._fresh) for _ in roles[1:]), _Z]
                body = tuple(_edge(role, *pair) for role, pair in zip(roles, pairwise(stops), strict=True))
                self._emit(_edge(sup, _X, _Z), body)
            case ax.SubObjectPropertyOf(ObjectProperty() | ex.ObjectInverseOf() as sub, sup):
                self._emit(_edge(sup, _X, _Y), (_edge(sub, _X, _Y),))
            case ax.SubDataPropertyOf():
                self._emit(_edge(axiom.sup, _X, _Y), (_edge(axiom.sub, _X, _Y),))
            case ax.SubRelationOf(Relation(_, arity), Relation()):
                terms = [next(self._fresh) for _ in range(arity)]
                self._emit(_edge(axiom.sup, *terms), (_edge(axiom.sub, *terms),))
            case ax.EquivalentObjectProperties() | ax.EquivalentDataProperties():
                for a, b in permutations(axiom.operands, 2):
                    self._emit(_edge(b, _X, _Y), (_edge(a, _X, _Y),))
            case ax.DisjointObjectProperties() | ax.DisjointDataProperties():
                for a, b in combinations(axiom.operands, 2):
                    self._clash(_edge(a, _X, _Y), _edge(b, _X, _Y))
            case ax.InverseObjectProperties(first, second):
                self._property_axiom(ax.EquivalentObjectProperties((first, ex.inverse(second))))
            case ax.SymmetricObjectProperty(role):
                self._property_axiom(ax.SubObjectPropertyOf(role, ex.inverse(role)))
            case ax.TransitiveObjectProperty(role):
                self._property_axiom(ax.SubObjectPropertyOf(ax.ObjectPropertyChain((role, role)), role))
            case ax.AsymmetricObjectProperty(role):
                self._clash(_edge(role, _X, _Y), _edge(role, _Y, _X))
            case ax.IrreflexiveObjectProperty(role):
                self._clash(_edge(role, _X, _X))
            case ax.ReflexiveObjectProperty():
                raise OutsideWorl("a reflexive property")
            case ax.SubRelationOf():
                raise OutsideWorl("a compound relation expression")

    def _inclusions(self, pairs: Iterable[tuple[ex.ClassExpression, ex.ClassExpression]]) -> None:
        for sub, sup in pairs:
            self.class_axiom(ax.SubClassOf(sub, sup))

    def _head(self, head: Body) -> Body:
        return tuple(
            Comparison("!=", a.left, a.right) if isinstance(a, DifferentIndividualsAtom) else a for a in head
        )

    def _condition(self, condition: Condition) -> Body:
        atom, negated = atom_of(condition), isinstance(condition, Not)
        match atom:
            case Atom(name, (_, _) as terms):
                atom = _edge(ObjectProperty(name), *terms)
            case DifferentIndividualsAtom(left, right):
                atom = Comparison("!=", left, right)
            case RelationAtom(ex.RelationComplementOf()):
                raise OutsideWorl("classical negation in a body")
            case RelationAtom(relation, terms):
                atom = _edge(relation, *terms)
            case ClassAtom(concept, term):
                if any(isinstance(node, ex.ObjectComplementOf) for node in walk(concept)):
                    raise OutsideWorl("classical negation in a body")
                atom = self._union((concept,), term)
        return (Not(atom) if negated else atom,)

    def _left(self, concept: ex.ClassExpression, x: Term) -> Body:
        """The conditions under which x belongs to a class on the left of an inclusion."""
        match concept:
            case Class(iri):
                return () if iri == OWL_THING else (Atom(iri, (x,)),)
            case ex.ObjectComplementOf(Class(iri)):
                return (Not(Atom(iri, (x,))),)
            case ex.ObjectComplementOf():
                raise OutsideWorl("'not' before anything but a class name, on the left of an inclusion")
            case ex.ObjectIntersectionOf(operands):
                return tuple(part for operand in operands for part in self._left(operand, x))
            case ex.ObjectUnionOf(operands):
                return (self._union(operands, x),)
            case ex.ObjectOneOf((individual,)):
                return (same(x, individual),)
            case ex.ObjectOneOf(individuals):
                return (self._union(tuple(ex.ObjectOneOf((name,)) for name in individuals), x),)
            case ex.ObjectHasValue() | ex.DataHasValue():
                return (_edge(concept.property, x, concept.value),)
            case ex.ObjectHasSelf(role):
                return (_edge(role, x, x),)
            case ex.ObjectSomeValuesFrom() | ex.DataSomeValuesFrom():
                return self._successor(concept, x)[1]
            case ex.ObjectMinCardinality(number) | ex.DataMinCardinality(number):
                if number > _MAX_COUNT:
                    raise OutsideWorl(f"counting past {_MAX_COUNT}")
                found = [self._successor(concept, x) for _ in range(number)]
                return sum((body for _, body in found), ()) + _distinct(concept, [y for y, _ in found])
        raise OutsideWorl(f"{_keyword(concept)} on the left of an inclusion")

    def _successor(self, restriction: _Qualified, x: Term) -> tuple[Variable, Body]:
        y = next(self._fresh)
        edge, filler = _edge(restriction.property, x, y), restriction.filler
        if isinstance(filler, ex.DataRange):
            return y, (edge, DataRangeAtom(expand_datatypes(filler, self._kb), y))
        return y, (edge, *self._left(filler, y))

    def _union(self, operands: tuple[ex.ClassExpression, ...], x: Term) -> Atom:
        """A generated class for a union, so that nested unions do not multiply the rules."""
        name = _helper("either" if len(operands) > 1 else "class", operands)
        for operand in operands:
            body = self._left(operand, _X)
            if not _binds(operand):
                self._unranged.add(name)
                body = (Atom(OWL_THING, (_X,)), *body)
            self.clauses.append(Clause((Atom(name, (_X,)),), body, self._source))
        return Atom(name, (x,))

    def _right(self, concept: ex.ClassExpression, x: Term, body: Body) -> None:
        """Emit the clauses that put x in a class when the body holds."""
        match concept:
            case Class(iri):
                if concept != THING:
                    self._emit(CLASH_ATOM if concept == NOTHING else Atom(iri, (x,)), body)
            case ex.ObjectIntersectionOf(operands):
                for operand in operands:
                    self._right(operand, x, body)
            case ex.ObjectComplementOf(operand):
                if any(isinstance(node, ex.ObjectComplementOf) for node in walk(operand)):
                    raise OutsideWorl("'not' inside 'not' on the right of an inclusion")
                self._clash(*body, *self._left(operand, x))
            case ex.ObjectOneOf((individual,)):
                self._emit(same(x, individual), body)
            case ex.ObjectSomeValuesFrom(role, ex.ObjectOneOf((individual,))):
                self._emit(_edge(role, x, individual), body)
            case ex.DataSomeValuesFrom(prop, ex.DataOneOf((literal,))):
                self._emit(_edge(prop, x, literal), body)
            case ex.ObjectHasValue() | ex.DataHasValue():
                self._emit(_edge(concept.property, x, concept.value), body)
            case ex.ObjectHasSelf(role):
                self._emit(_edge(role, x, x), body)
            case ex.ObjectAllValuesFrom(role, filler):
                y = next(self._fresh)
                self._right(filler, y, (*body, _edge(role, x, y)))
            case ex.DataAllValuesFrom():
                _, (edge, test) = self._successor(concept, x)
                self._clash(*body, edge, Not(atom_of(test)))
            case ex.ObjectMinCardinality(0) | ex.DataMinCardinality(0):
                pass
            case (
                ex.ObjectMaxCardinality(0)
                | ex.DataMaxCardinality(0)
                | ex.ObjectExactCardinality(0)
                | ex.DataExactCardinality(0)
            ):
                self._clash(*body, *self._successor(concept, x)[1])
            case ex.ObjectMaxCardinality(1) | ex.DataMaxCardinality(1):
                (y, first), (z, second) = self._successor(concept, x), self._successor(concept, x)
                if isinstance(concept, ex.ObjectMaxCardinality):
                    self._emit(same(y, z), body + first + second)
                else:
                    self._clash(*body, *first, *second, Comparison(PRECEDES, y, z))
            case _:
                raise OutsideWorl(f"{_keyword(concept)} on the right of an inclusion")

    def _clash(self, *body: Condition) -> None:
        self._emit(CLASH_ATOM, body)

    def _emit(self, head: Atom, body: Body) -> None:
        if self._needs_range:
            binding = tuple(c for c in body if not (isinstance(c, Atom) and c.name in self._unranged))
            if not schedule(binding).bound.issuperset(variables_of((head, body))):
                raise OutsideWorl("a left side that can hold of an individual about which nothing is known")
        self.clauses.append(Clause((head,), body, self._source))


def _helper(hint: str, subject: object) -> str:
    return generated(f"{hint}{GENERATED}{subject!r}")


def _binds(concept: ex.ClassExpression) -> bool:
    """Does membership need some positive fact about the member?"""
    match concept:
        case ex.ObjectIntersectionOf(operands):
            return any(map(_binds, operands))
        case ex.ObjectUnionOf(operands):
            return all(map(_binds, operands))
        case ex.ObjectComplementOf() | ex.ObjectMinCardinality(0) | ex.DataMinCardinality(0):
            return False
    return concept != THING


def _distinct(concept: ex.ObjectMinCardinality | ex.DataMinCardinality, found: list[Variable]) -> Body:
    """That the successors differ pairwise. Their order does not matter, so only one is tried."""
    ordered = tuple(Comparison(PRECEDES, y, z) for y, z in pairwise(found))
    if isinstance(concept, ex.DataMinCardinality):
        return ordered
    return (ordered if len(found) > 2 else ()) + tuple(Not(same(y, z)) for y, z in combinations(found, 2))


def _keyword(concept: ex.ClassExpression) -> str:
    match concept:
        case ex.ObjectUnionOf():
            return "'or'"
        case ex.ObjectOneOf():
            return "a choice of individuals"
        case ex.ObjectSomeValuesFrom() | ex.DataSomeValuesFrom():
            return "'some'"
        case ex.ObjectAllValuesFrom() | ex.DataAllValuesFrom():
            return "'only'"
        case ex.ObjectMinCardinality(number) | ex.DataMinCardinality(number):
            return f"'min {number}'"
        case ex.ObjectMaxCardinality(number) | ex.DataMaxCardinality(number):
            return f"'max {number}'"
        case ex.ObjectExactCardinality(number) | ex.DataExactCardinality(number):
            return f"'exactly {number}'"
    return "'exists'"
