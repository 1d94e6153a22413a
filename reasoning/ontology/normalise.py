"""From OWL 2 axioms to the normal form. Fresh class names stand for subexpressions.

A name is defined in one direction only, and that direction is chosen so that what is Horn stays Horn.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import combinations, pairwise
from typing import TypeAlias

from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model.diagnostics import LimitError, error
from reasoning.model.document import Statement
from reasoning.model.entities import ANY_LITERAL, NOTHING, THING, Class, DataProperty
from reasoning.model.names import OWL, OWL_NOTHING, OWL_THING, generated
from reasoning.model.program import SAME
from reasoning.model.terms import Fact
from reasoning.model.values import canonical
from reasoning.ontology import normal as nf
from reasoning.ontology.basics import datatype_definitions, expand_datatypes, simpler
from reasoning.ontology.naming import complement_name, is_complement
from reasoning.ontology.normal import Role

TOP_ROLE, TOP_DATA = OWL + "topObjectProperty", OWL + "topDataProperty"
_BOTTOM_ROLE, _BOTTOM_DATA = OWL + "bottomObjectProperty", OWL + "bottomDataProperty"
_MAX_PAIRWISE = 8

Signed: TypeAlias = tuple[ex.ClassExpression, bool]
"""A class expression, or with False its complement."""


def role_of(role: ex.Role) -> Role:
    return Role(role.property.iri, True) if isinstance(role, ex.ObjectInverseOf) else Role(role.iri)


def _core(concept: ex.ClassExpression, positive: bool) -> Signed:
    """The same class, with an outermost constructor from a small set."""
    match concept:
        case Class(iri):
            return (THING, not positive) if iri == OWL_NOTHING else (concept, positive)
        case (
            ex.ObjectComplementOf(operand)
            | ex.ObjectIntersectionOf((operand,))
            | ex.ObjectUnionOf((operand,))
        ):
            return _core(operand, positive != isinstance(concept, ex.ObjectComplementOf))
        case ex.ObjectOneOf(individuals) if len(individuals) != 1:
            return ex.ObjectUnionOf(tuple(ex.ObjectOneOf((one,)) for one in individuals)), positive
        case ex.ObjectSomeValuesFrom(role, ex.ObjectOneOf((individual,))):
            return ex.ObjectHasValue(role, individual), positive
        case ex.ObjectSomeValuesFrom(role, filler):
            return ex.ObjectMinCardinality(1, role, filler), positive
        case ex.ObjectAllValuesFrom(role, filler):
            return ex.ObjectMinCardinality(1, role, ex.complement(filler)), not positive
        case ex.ObjectMinCardinality(0) | ex.DataMinCardinality(0):
            return THING, positive
        case ex.ObjectMaxCardinality(count, role, filler):
            return ex.ObjectMinCardinality(count + 1, role, filler), not positive
        case ex.ObjectExactCardinality(count, role, filler):
            both = ex.ObjectMinCardinality(count, role, filler), ex.ObjectMaxCardinality(count, role, filler)
            return ex.ObjectIntersectionOf(both), positive
        case ex.DataSomeValuesFrom(prop, ex.DataOneOf((literal,))):
            return ex.DataHasValue(prop, literal), positive
        case ex.DataSomeValuesFrom(prop, values):
            return ex.DataMinCardinality(1, prop, values), positive
        case ex.DataAllValuesFrom(prop, values):
            others = (
                values.operand if isinstance(values, ex.DataComplementOf) else ex.DataComplementOf(values)
            )
            return ex.DataMinCardinality(1, prop, others), not positive
        case ex.DataMaxCardinality(count, prop, values):
            return ex.DataMinCardinality(count + 1, prop, values), not positive
        case ex.DataExactCardinality(count, prop, values):
            bounds = ex.DataMinCardinality(count, prop, values), ex.DataMaxCardinality(count, prop, values)
            return ex.ObjectIntersectionOf(bounds), positive
    return concept, positive


def _parts(signed: Signed, conjunction: bool) -> list[Signed] | None:
    """The operands, if this is a conjunction (or, with False, a disjunction)."""
    concept, positive = signed
    if isinstance(concept, ex.ObjectIntersectionOf if conjunction == positive else ex.ObjectUnionOf):
        return [_core(operand, positive) for operand in concept.operands]
    return None


def _evident(signed: Signed, enough: Callable[[Iterable[bool]], bool] = all) -> bool:
    """Can rules recognise the class's members with no guess? With `any`: with no guess about everything?"""
    concept, positive = signed
    if (parts := _parts(signed, True)) is not None:
        return enough(_evident(part, enough) for part in parts)
    if (parts := _parts(signed, False)) is not None:
        return all(_evident(part, enough) for part in parts)
    if isinstance(concept, ex.ObjectMinCardinality):
        return positive and concept.count == 1 and _evident(_core(concept.filler, True), enough)
    return positive or concept == THING


def _negated(signed: Signed) -> Signed:
    return signed[0], not signed[1]


class NormalForm:
    """Rules, facts and groups of different individuals that have the models of some axioms."""

    def __init__(self, statements: Sequence[Statement]) -> None:
        self.rules: nf.Rules = {}
        self.facts: dict[Fact, Statement | None] = {}
        """A negative assertion is a fact of the complement property."""
        self.distinct: list[tuple[tuple[str, ...], Statement]] = []
        self.data_properties: set[str] = set()
        self._above: dict[Signed, str] = {}
        self._below: dict[Signed, str] = {}
        self._count = 0
        self._source: Statement | None = None
        definitions = datatype_definitions(statements)
        for statement in statements:
            self._source = statement
            if isinstance(statement.content, ax.LogicalAxiom):
                for axiom in simpler(statement.content):
                    if not isinstance(axiom, ax.DatatypeDefinition):
                        self._axiom(expand_datatypes(axiom, definitions), statement)
        self._source = None
        self._built_in_properties()

    def _add(self, rule: nf.Rule) -> None:
        self.rules.setdefault(rule, self._source)

    def _fact(self, name: str, *row: object) -> None:
        self.facts.setdefault(Fact(name, row), self._source)  # type: ignore[arg-type]

    def _edge(self, name: str, role: ex.Role, subject: str, value: str) -> None:
        self._fact(name, *((value, subject) if role_of(role).inverted else (subject, value)))

    def _fresh(self) -> str:
        self._count += 1
        return generated(f"concept{self._count}")

    def _data(self, prop: DataProperty) -> str:
        self.data_properties.add(prop.iri)
        return prop.iri

    def _nominal(self, individual: str) -> str:
        self._fact(nf.nominal(individual), individual)
        return nf.nominal(individual)

    def _built_in_properties(self) -> None:
        """These cost nothing unless they are used: modules leave them out."""
        link, hub = Role(generated("link")), generated("hub")
        self._add(nf.Forall(OWL_THING, Role(_BOTTOM_ROLE), OWL_NOTHING))
        self._add(nf.HasData(OWL_THING, _BOTTOM_DATA, ANY_LITERAL, OWL_NOTHING))
        self._add(nf.HasValue(OWL_THING, link, hub))
        self._add(nf.SubRole((link, link.inverse), Role(TOP_ROLE)))

    def _axiom(self, axiom: ax.Axiom, statement: Statement) -> None:
        match axiom:
            case ax.SubClassOf(Class(sub_name), Class(sup_name)):
                self._add(nf.Implies((sub_name,), (sup_name,)))
            case ax.SubClassOf(Class(sub_name), ex.ObjectSomeValuesFrom(role, Class(filler))):
                self._add(nf.Exists(sub_name, 1, role_of(role), filler))
            case ax.SubClassOf(sub, sup):
                self._clause([_core(sub, False), _core(sup, True)])
            case ax.DisjointClasses(concepts):
                self._disjoint(concepts)
            case ax.SubObjectPropertyOf(sub_role, sup_role) if role_of(sup_role).name != TOP_ROLE:
                roles = sub_role.roles if isinstance(sub_role, ax.ObjectPropertyChain) else (sub_role,)
                self._add(nf.SubRole(tuple(map(role_of, roles)), role_of(sup_role)))
            case ax.DisjointObjectProperties(roles):
                for first, second in combinations(roles, 2):
                    self._add(nf.DisjointRoles(role_of(first), role_of(second)))
            case ax.AsymmetricObjectProperty(role):
                self._add(nf.DisjointRoles(role_of(role), role_of(role).inverse))
            case ax.FunctionalObjectProperty(role):
                self._add(nf.AtMost(OWL_THING, 1, role_of(role), OWL_THING))
            case ax.ReflexiveObjectProperty(role):
                self._add(nf.Loop(OWL_THING, role_of(role)))
            case ax.IrreflexiveObjectProperty(role):
                self._add(nf.HasLoop(role_of(role), OWL_NOTHING))
            case ax.SubDataPropertyOf(sub_prop, sup_prop) if sup_prop.iri != TOP_DATA:
                self._add(nf.SubData(self._data(sub_prop), self._data(sup_prop)))
            case ax.DisjointDataProperties(props):
                for one, other in combinations(props, 2):
                    self._add(nf.DisjointData(self._data(one), self._data(other)))
            case ax.HasKey(concept, roles, props):
                keyed = self._name_above(_core(concept, True))
                self._add(nf.Key(keyed, tuple(map(role_of, roles)), tuple(map(self._data, props))))
            case ax.SubRelationOf(DataProperty(name)) if is_complement(name):
                self.data_properties.add(complement_name(name))
            case ax.DifferentIndividuals(individuals):
                self.distinct.append((individuals, statement))
            case _:
                self._assertion(axiom)

    def _assertion(self, axiom: ax.Axiom) -> None:
        match axiom:
            case ax.ClassAssertion(concept, individual):
                self._member(_core(concept, True), individual)
            case ax.SameIndividual(individuals):
                for pair in pairwise(individuals):
                    self._fact(SAME.name, *pair)
            case ax.ObjectPropertyAssertion(role, subject, value):
                self._edge(role_of(role).name, role, subject, value)
            case ax.NegativeObjectPropertyAssertion(role, subject, value):
                self._edge(complement_name(role_of(role).name), role, subject, value)
            case ax.DataPropertyAssertion(prop, subject, literal):
                self._fact(self._data(prop), subject, canonical(literal))
            case ax.NegativeDataPropertyAssertion(prop, subject, literal):
                self._fact(complement_name(self._data(prop)), subject, canonical(literal))

    def _member(self, signed: Signed, individual: str) -> None:
        match signed:
            case ex.ObjectHasValue(role, value), True:
                self._edge(role_of(role).name, role, individual, value)
            case ex.DataHasValue(prop, literal), True:
                self._fact(self._data(prop), individual, canonical(literal))
            case _ if (parts := _parts(signed, True)) is not None:
                self._fact(OWL_THING, individual)
                for part in parts:
                    self._member(part, individual)
            case _:
                self._fact(self._name_below(signed), individual)

    def _disjoint(self, concepts: tuple[ex.ClassExpression, ...]) -> None:
        """Many classes are split in halves, so that the rules are not quadratic in number."""
        if len(concepts) <= _MAX_PAIRWISE:
            for first, second in combinations(concepts, 2):
                self._clause([_core(first, False), _core(second, False)])
            return
        halves = concepts[: len(concepts) // 2], concepts[len(concepts) // 2 :]
        self._clause([_core(ex.ObjectUnionOf(half), False) for half in halves])
        for half in halves:
            self._disjoint(half)

    def _clause(self, disjuncts: Sequence[Signed]) -> None:
        """Everything is in one of these classes."""
        flat: dict[Signed, None] = {}
        todo = list(reversed(disjuncts))
        while todo:
            signed = todo.pop()
            if signed == (THING, True) or _negated(signed) in flat:
                return
            if (parts := _parts(signed, False)) is not None:
                todo += reversed(parts)
            elif signed[0] != THING:
                flat[signed] = None
        heads = [signed for signed in flat if not _evident(_negated(signed))]
        if len(heads) > 1:
            heads = [signed for signed in heads if not _evident(_negated(signed), any)]
        body = [_negated(signed) for signed in flat if signed not in heads]
        match body, heads:
            case [only], [] | [(Class(), True)] if not isinstance(only[0], Class):
                self._define_above(only, self._name_below(heads[0]) if heads else OWL_NOTHING)
            case [*others, (ex.DataMinCardinality(), True) as counted], []:
                self._define_below(self._conjunction(others), _negated(counted))
            case _, [head] if not isinstance(head[0], Class):
                self._define_below(self._conjunction(body), head)
            case _:
                self._disjunction(body, heads)

    def _disjunction(self, body: Sequence[Signed], heads: Sequence[Signed]) -> None:
        for signed in heads:
            concept, positive = signed
            if isinstance(concept, ex.ObjectMinCardinality) and concept.count > 1 and not positive:
                rest = ex.ObjectUnionOf(
                    tuple(c if p else ex.complement(c) for c, p in heads if (c, p) != signed)
                )
                self._at_most(self._conjunction(body), concept, self._name_below(_core(rest, True)))
                return
        names = tuple(map(self._name_above, body)) or (OWL_THING,)
        self._add(nf.Implies(names, tuple(map(self._name_below, heads)) or (OWL_NOTHING,)))

    def _at_most(self, sub: str, denied: ex.ObjectMinCardinality, otherwise: str) -> None:
        filler = self._name_above(_core(denied.filler, True))
        self._add(nf.AtMost(sub, denied.count - 1, role_of(denied.property), filler, otherwise))

    def _conjunction(self, parts: Sequence[Signed]) -> str:
        concepts = tuple(concept if positive else ex.complement(concept) for concept, positive in parts)
        return self._name_above(_core(ex.ObjectIntersectionOf(concepts), True)) if parts else OWL_THING

    def _name_above(self, signed: Signed) -> str:
        """A name that all members of the class have."""
        match signed:
            case Class(iri), True:
                return iri
            case ex.ObjectOneOf((individual,)), True:
                return self._nominal(individual)
        if signed not in self._above:
            self._above[signed] = self._fresh()
            self._define_above(signed, self._above[signed])
        return self._above[signed]

    def _name_below(self, signed: Signed) -> str:
        """A name that only members of the class have."""
        concept, positive = signed
        if isinstance(concept, Class) and (positive or concept == THING):
            return concept.iri if positive else NOTHING.iri
        if signed not in self._below:
            self._below[signed] = self._fresh()
            self._clause([(Class(self._below[signed]), False), signed])
        return self._below[signed]

    def _define_above(self, signed: Signed, sup: str) -> None:
        match signed:
            case ex.ObjectMinCardinality(1, role, filler), True:
                self._add(nf.Forall(self._name_above(_core(filler, True)), role_of(role).inverse, sup))
            case ex.ObjectHasValue(role, individual), True:
                self._add(nf.Forall(self._nominal(individual), role_of(role).inverse, sup))
            case ex.ObjectOneOf((individual,)), True:
                self._fact(sup, individual)
            case ex.ObjectHasSelf(role), True:
                self._add(nf.HasLoop(role_of(role), sup))
            case ex.DataMinCardinality(1, prop, values), True:
                self._add(nf.HasData(OWL_THING, self._data(prop), values, sup))
            case ex.DataMinCardinality(count, prop, values), True:
                self._add(nf.DataAtMost(OWL_THING, count - 1, self._data(prop), values, sup))
            case ex.DataHasValue(prop, literal), True:
                self._add(nf.HasData(OWL_THING, self._data(prop), ex.DataOneOf((literal,)), sup))
            case _ if (parts := _parts(signed, False)) is not None:
                for part in parts:
                    self._clause([_negated(part), _core(Class(sup), True)])
            case _:
                self._clause([_negated(signed), _core(Class(sup), True)])

    def _define_below(self, sub: str, signed: Signed) -> None:
        match signed:
            case ex.ObjectMinCardinality(count, role, filler), True:
                self._add(nf.Exists(sub, count, role_of(role), self._name_below(_core(filler, True))))
            case ex.ObjectMinCardinality(1, role, filler), False:
                self._add(nf.Forall(sub, role_of(role), self._name_below(_core(filler, False))))
            case ex.ObjectMinCardinality() as denied, False:
                self._at_most(sub, denied, OWL_NOTHING)
            case ex.ObjectOneOf((individual,)), True:
                self._add(nf.OneOf(sub, individual))
            case ex.ObjectHasValue(role, individual), True:
                self._add(nf.HasValue(sub, role_of(role), individual))
            case ex.ObjectHasSelf(role), True:
                self._add(nf.Loop(sub, role_of(role)))
            case ex.DataMinCardinality(count, prop, values), True:
                self._add(nf.DataExists(sub, count, self._data(prop), values))
            case ex.DataMinCardinality(1, prop, values), False:
                self._add(nf.HasData(sub, self._data(prop), values, OWL_NOTHING))
            case ex.DataMinCardinality(count, prop, values), False:
                self._add(nf.DataAtMost(sub, count - 1, self._data(prop), values))
            case ex.DataHasValue(prop, literal), True:
                self._add(nf.DataValue(sub, self._data(prop), canonical(literal)))
            case _ if (parts := _parts(signed, True)) is not None:
                for part in parts:
                    self._clause([(Class(sub), False), part])
            case _:
                raise LimitError(
                    error("outside-fragment", "Only class expressions of OWL 2 have a meaning here.")
                )
