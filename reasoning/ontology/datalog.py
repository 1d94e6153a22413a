"""Horn rules of the normal form as Datalog. A contradiction at x is the fact `owl:Nothing(x)`."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import TypeAlias

from reasoning.model.document import Statement
from reasoning.model.entities import ANY_LITERAL
from reasoning.model.expressions import DataRange
from reasoning.model.names import OWL_NOTHING, OWL_THING, generated
from reasoning.model.node import Node
from reasoning.model.program import PRECEDES, Clause
from reasoning.model.rules import Atom, Comparison, Condition, DataRangeAtom
from reasoning.model.terms import Term, Variable
from reasoning.ontology import normal as nf
from reasoning.ontology.normal import Role

X, Y, Z = map(Variable, "XYZ")
NAMED = generated("named")
MAX_COUNTED_VALUES = 3
"""A rule that counts more data values would join too many."""


class At(Node, frozen=True):
    """A class fact about one individual, which holds or fails alike everywhere."""

    name: str
    individual: str


Class: TypeAlias = str | At
Classes: TypeAlias = frozenset[Class]


class Shortcut(Node, frozen=True):
    """body(x) → head(x), or a loop at x if the head is a role."""

    body: Classes
    head: Class | Role


class Merge(Node, frozen=True):
    """body(x), role(x, y), filler(y) → head(y), or head(x, y): y has to be the witness."""

    body: Classes
    role: Role
    filler: str
    head: str | Role


def _class_order(item: Class) -> tuple[str, str]:
    return (item, "") if isinstance(item, str) else (item.name, item.individual)


def _edge(role: Role, start: Term, end: Term) -> Atom:
    return Atom(role.name, (end, start) if role.inverted else (start, end))


def _classes(variable: Variable, *names: str) -> list[Condition]:
    return [Atom(name, (variable,)) for name in names if name != OWL_THING]


def _in_range(values: DataRange, variable: Variable) -> list[Condition]:
    return [] if values == ANY_LITERAL else [DataRangeAtom(values, variable)]


def _is(individual: str, variable: Variable) -> Atom:
    """Rules hold no individuals, so merging names never changes a rule."""
    return Atom(nf.nominal(individual), (variable,))


def _conditions(body: Iterable[Class]) -> list[Condition]:
    conditions: list[Condition] = []
    for number, item in enumerate(sorted(body, key=_class_order)):
        if isinstance(item, At):
            place = Variable(f"I{number}")
            conditions += [_is(item.individual, place), Atom(item.name, (place,))]
        else:
            conditions += _classes(X, item)
    return conditions


def clauses_of(
    rules: Iterable[tuple[nf.Rule | Shortcut | Merge, Statement | None]], equal: str
) -> Iterator[Clause]:
    """A clause for each rule that has one. Equalities are facts of `equal`."""
    for rule, source in rules:
        if (parts := _parts(rule, equal)) is not None:
            head, body = parts
            if X in head.arguments and not any(isinstance(c, Atom) and X in c.arguments for c in body):
                body.append(Atom(OWL_THING, (X,)))
            yield Clause((head,), tuple(body), source)


def _parts(rule: nf.Rule | Shortcut | Merge, equal: str) -> tuple[Atom, list[Condition]] | None:
    clash = Atom(OWL_NOTHING, (X,))
    match rule:
        case nf.Implies(names, (sup,)):
            return Atom(sup, (X,)), _classes(X, *names)
        case nf.Forall(sub, role, sup):
            start, end = (Y, X) if role.inverted else (X, Y)
            return Atom(sup, (end,)), [_edge(role, start, end), *_classes(start, sub)]
        case nf.AtMost(sub, 1, role, filler, otherwise) if otherwise == OWL_NOTHING:
            neighbours = [c for end in (Y, Z) for c in (_edge(role, X, end), *_classes(end, filler))]
            return Atom(equal, (Y, Z)), [*_classes(X, sub), *neighbours]
        case nf.OneOf(sub, individual):
            return Atom(equal, (X, Y)), [*_classes(X, sub), _is(individual, Y)]
        case nf.HasValue(sub, role, individual):
            return _edge(role, X, Y), [*_classes(X, sub), _is(individual, Y)]
        case nf.Loop(sub, role):
            return _edge(role, X, X), _classes(X, sub)
        case nf.HasLoop(role, sup):
            return Atom(sup, (X,)), [_edge(role, X, X)]
        case nf.SubRole(roles, sup_role):
            stops = [X, *(Variable(f"Z{number}") for number in range(1, len(roles))), Y]
            return _edge(sup_role, X, Y), [
                _edge(r, *ends) for r, ends in zip(roles, pairwise(stops), strict=True)
            ]
        case nf.DisjointRoles(first, second):
            return clash, [_edge(first, X, Y), _edge(second, X, Y)]
        case nf.HasData(sub, prop, values, sup):
            return Atom(sup, (X,)), [Atom(prop, (X, Y)), *_classes(X, sub), *_in_range(values, Y)]
        case nf.DataAtMost(sub, count, prop, values, sup) if count <= MAX_COUNTED_VALUES:
            found = [Variable(f"V{number + 1}") for number in range(count + 1)]
            body = [c for value in found for c in (Atom(prop, (X, value)), *_in_range(values, value))]
            order = [Comparison(PRECEDES, *pair) for pair in pairwise(found)]
            return Atom(sup, (X,)), [*_classes(X, sub), *body, *order]
        case nf.DataValue(sub, prop, value):
            return Atom(prop, (X, value)), _classes(X, sub)
        case nf.SubData(prop, sup):
            return Atom(sup, (X, Y)), [Atom(prop, (X, Y))]
        case nf.DisjointData(one, other):
            return clash, [Atom(one, (X, Y)), Atom(other, (X, Y))]
        case nf.Key():
            return Atom(equal, (X, Y)), _key(rule)
        case Shortcut(conditions, At(name, individual)):
            return Atom(name, (Y,)), [*_conditions(conditions), _is(individual, Y)]
        case Shortcut(conditions, Role() as role):
            return _edge(role, X, X), _conditions(conditions)
        case Shortcut(conditions, str(name)):
            return Atom(name, (X,)), _conditions(conditions)
        case Merge(conditions, role, filler, head):
            result = _edge(head, X, Y) if isinstance(head, Role) else Atom(head, (Y,))
            return result, [*_conditions(conditions), _edge(role, X, Y), *_classes(Y, filler)]
    return None


def _key(key: nf.Key) -> list[Condition]:
    body: list[Condition] = []
    for number, role in enumerate([*key.roles, *map(Role, key.props)]):
        value = Variable(f"V{number + 1}")
        body += [_edge(role, X, value), _edge(role, Y, value)]
        body += _classes(value, NAMED) if number < len(key.roles) else []
    return [*body, *_classes(X, key.sub, NAMED), *_classes(Y, key.sub, NAMED)]
