"""The normal form as OWL axioms again, for HermiT."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model.diagnostics import NOWHERE
from reasoning.model.document import Statement
from reasoning.model.entities import NOTHING, THING, Class, DataProperty, ObjectProperty
from reasoning.model.names import is_generated
from reasoning.model.terms import Predicate
from reasoning.ontology import normal as nf
from reasoning.ontology.normal import Role


def statements_of(rules: nf.Rules, wanted: Collection[Predicate]) -> list[Statement]:
    """A disjunct that only names a restriction is spelled out, since HermiT orders guesses by kind."""
    readers = Counter(name for rule in rules for name, _ in nf.flow(rule)[0])
    meanings = {
        rule.sub: _restriction(rule)
        for rule in rules
        if isinstance(rule, nf.Exists | nf.DataExists | nf.Forall)
        and is_generated(rule.sub)
        and readers[rule.sub] == 1
        and Predicate(rule.sub, 1) not in wanted
    }
    return [
        Statement(axiom, (), source.span if source else NOWHERE)
        for rule, source in rules.items()
        if (axiom := _axiom(rule, meanings))
    ]


def _role(role: Role) -> ex.Role:
    return ex.ObjectInverseOf(ObjectProperty(role.name)) if role.inverted else ObjectProperty(role.name)


def _junction(
    kind: type[ex.ObjectIntersectionOf | ex.ObjectUnionOf], operands: Sequence[ex.ClassExpression]
) -> ex.ClassExpression:
    return kind(tuple(operands)) if len(set(operands)) > 1 else operands[0]


def _either(concept: ex.ClassExpression, otherwise: str) -> ex.ClassExpression:
    return concept if otherwise == NOTHING.iri else ex.ObjectUnionOf((concept, Class(otherwise)))


def _axiom(rule: nf.Rule, meanings: Mapping[str, ex.ClassExpression]) -> ax.Axiom | None:
    """Chains stay out. They have been unfolded, and HermiT misses some of their consequences."""
    match rule:
        case nf.Implies(body, head):
            choices = [meanings.get(name, Class(name)) if len(head) > 1 else Class(name) for name in head]
            conjunction = _junction(ex.ObjectIntersectionOf, list(map(Class, body)))
            return ax.SubClassOf(conjunction, _junction(ex.ObjectUnionOf, choices))
        case nf.Forall(sub, role, sup) if role.inverted:
            return ax.SubClassOf(ex.ObjectSomeValuesFrom(_role(role.inverse), Class(sub)), Class(sup))
        case nf.HasLoop(role, sup):
            return ax.SubClassOf(ex.ObjectHasSelf(ObjectProperty(role.name)), Class(sup))
        case nf.SubRole(roles, sup_role):
            return ax.SubObjectPropertyOf(_role(roles[0]), _role(sup_role)) if len(roles) == 1 else None
        case nf.DisjointRoles(first, second):
            if first == second:
                return ax.SubClassOf(ex.ObjectSomeValuesFrom(_role(first), THING), NOTHING)
            return ax.DisjointObjectProperties((_role(first), _role(second)))
        case nf.SubData(prop, sup):
            return ax.SubDataPropertyOf(DataProperty(prop), DataProperty(sup))
        case nf.DisjointData(one, other):
            if one == other:
                return ax.SubClassOf(ex.DataMinCardinality(1, DataProperty(one)), NOTHING)
            return ax.DisjointDataProperties((DataProperty(one), DataProperty(other)))
        case nf.Key(sub, roles, props):
            return ax.HasKey(Class(sub), tuple(map(_role, roles)), tuple(map(DataProperty, props)))
    return ax.SubClassOf(Class(rule.sub), _restriction(rule))


def _restriction(
    rule: nf.Forall
    | nf.Exists
    | nf.AtMost
    | nf.OneOf
    | nf.HasValue
    | nf.Loop
    | nf.HasData
    | nf.DataExists
    | nf.DataAtMost
    | nf.DataValue,
) -> ex.ClassExpression:
    match rule:
        case nf.Forall(_, role, sup):
            return ex.ObjectAllValuesFrom(_role(role), Class(sup))
        case nf.Exists(_, count, role, filler):
            return ex.ObjectMinCardinality(count, _role(role), Class(filler))
        case nf.AtMost(_, count, role, filler, otherwise):
            return _either(ex.ObjectMaxCardinality(count, _role(role), Class(filler)), otherwise)
        case nf.OneOf(_, individual):
            return ex.ObjectOneOf((individual,))
        case nf.HasValue(_, role, individual):
            return ex.ObjectHasValue(_role(role), individual)
        case nf.Loop(_, role):
            return ex.ObjectHasSelf(ObjectProperty(role.name))
        case nf.HasData(_, prop, values, sup):
            return _either(ex.ObjectComplementOf(ex.DataSomeValuesFrom(DataProperty(prop), values)), sup)
        case nf.DataExists(_, count, prop, values):
            return ex.DataMinCardinality(count, DataProperty(prop), values)
        case nf.DataAtMost(_, count, prop, values, otherwise):
            return _either(ex.DataMaxCardinality(count, DataProperty(prop), values), otherwise)
        case nf.DataValue(_, prop, value):
            return ex.DataHasValue(DataProperty(prop), value)
