"""The normal form that every tier works on: rules over class names, each with one small shape.

`sub` is the class that sets a rule off. `owl:Thing` and `owl:Nothing` are names like any other.
"""

from collections.abc import Iterable
from functools import lru_cache
from itertools import repeat
from typing import NamedTuple, TypeAlias, TypeVar

from reasoning.model.document import Statement
from reasoning.model.expressions import DataRange
from reasoning.model.names import OWL_NOTHING, generated
from reasoning.model.node import Node
from reasoning.model.program import SAME
from reasoning.model.terms import Literal, Predicate

BOTTOM = Predicate(OWL_NOTHING, 1)


class Role(NamedTuple):
    name: str
    inverted: bool = False

    @property
    def inverse(self) -> "Role":
        return Role(self.name, not self.inverted)


class Implies(Node, frozen=True):
    """A₁ ⊓ … ⊓ Aₙ ⊑ B₁ ⊔ … ⊔ Bₘ, with neither side empty."""

    body: tuple[str, ...]
    head: tuple[str, ...]


class Forall(Node, frozen=True):
    """sub ⊑ ∀role.sup, which is also ∃role⁻.sub ⊑ sup."""

    sub: str
    role: Role
    sup: str


class Exists(Node, frozen=True):
    """sub ⊑ ≥count role.filler"""

    sub: str
    count: int
    role: Role
    filler: str


class AtMost(Node, frozen=True):
    """sub ⊑ ≤count role.filler ⊔ otherwise, with a count of at least 1."""

    sub: str
    count: int
    role: Role
    filler: str
    otherwise: str = OWL_NOTHING


class OneOf(Node, frozen=True):
    """sub ⊑ {individual}"""

    sub: str
    individual: str


class HasValue(Node, frozen=True):
    """sub ⊑ ∃role.{individual}"""

    sub: str
    role: Role
    individual: str


class Loop(Node, frozen=True):
    """sub ⊑ ∃role.Self"""

    sub: str
    role: Role


class HasLoop(Node, frozen=True):
    """∃role.Self ⊑ sup"""

    role: Role
    sup: str


class SubRole(Node, frozen=True):
    """R₁ ∘ … ∘ Rₙ ⊑ sup. With more than one role it is a chain."""

    roles: tuple[Role, ...]
    sup: Role


class DisjointRoles(Node, frozen=True):
    first: Role
    second: Role


class HasData(Node, frozen=True):
    """sub ⊓ ∃prop.range ⊑ sup"""

    sub: str
    prop: str
    range: DataRange
    sup: str


class DataExists(Node, frozen=True):
    """sub ⊑ ≥count prop.range"""

    sub: str
    count: int
    prop: str
    range: DataRange


class DataAtMost(Node, frozen=True):
    """sub ⊑ ≤count prop.range ⊔ otherwise, with a count of at least 1."""

    sub: str
    count: int
    prop: str
    range: DataRange
    otherwise: str = OWL_NOTHING


class DataValue(Node, frozen=True):
    """sub ⊑ ∃prop.{value}"""

    sub: str
    prop: str
    value: Literal


class SubData(Node, frozen=True):
    prop: str
    sup: str


class DisjointData(Node, frozen=True):
    first: str
    second: str


class Key(Node, frozen=True):
    sub: str
    roles: tuple[Role, ...]
    props: tuple[str, ...]


Rule: TypeAlias = (
    Implies
    | Forall
    | Exists
    | AtMost
    | OneOf
    | HasValue
    | Loop
    | HasLoop
    | SubRole
    | DisjointRoles
    | HasData
    | DataExists
    | DataAtMost
    | DataValue
    | SubData
    | DisjointData
    | Key
)
Rules: TypeAlias = dict[Rule, Statement | None]
"""Rules in a fixed order, each with the statement that it came from."""


R = TypeVar("R")


def of_kind(rules: Rules, kind: type[R]) -> list[R]:
    return [rule for rule in rules if isinstance(rule, kind)]


def nominal(individual: str) -> str:
    """The class that is asserted of this individual alone."""
    return generated(f"is {individual}")


_predicate = lru_cache(maxsize=1 << 17)(Predicate)


def _predicates(classes: Iterable[str], properties: Iterable[str] = ()) -> list[Predicate]:
    return [*map(_predicate, classes, repeat(1)), *map(_predicate, properties, repeat(2))]


def flow(rule: Rule) -> tuple[list[Predicate], list[Predicate]]:
    """The predicates that a rule needs, and those that it can derive."""
    match rule:
        case Implies(body, head):
            return _predicates(body), _predicates(head)
        case Forall(sub, role, sup):
            return _predicates([sub], [role.name]), _predicates([sup])
        case Exists(sub, _, role, filler):
            return _predicates([sub]), _predicates([filler], [role.name])
        case AtMost(sub, _, role, filler, otherwise):
            return _predicates([sub, filler], [role.name]), _predicates([otherwise], [SAME.name])
        case OneOf(sub, _):
            return _predicates([sub]), [SAME]
        case HasValue(sub, role, _) | Loop(sub, role):
            return _predicates([sub]), _predicates([], [role.name])
        case HasLoop(role, sup):
            return _predicates([], [role.name]), _predicates([sup])
        case SubRole(roles, sup_role):
            return _predicates([], [role.name for role in roles]), _predicates([], [sup_role.name])
        case DisjointRoles(first, second):
            return _predicates([], [first.name, second.name]), [BOTTOM]
        case HasData(sub, prop, _, sup) | DataAtMost(sub, _, prop, _, sup):
            return _predicates([sub], [prop]), _predicates([sup])
        case DataExists(sub, _, prop, _):
            return _predicates([sub]), [Predicate(prop, 2), BOTTOM]
        case DataValue(sub, prop, _):
            return _predicates([sub]), _predicates([], [prop])
        case SubData(prop, sup):
            return _predicates([], [prop]), _predicates([], [sup])
        case DisjointData(one, other):
            return _predicates([], [one, other]), [BOTTOM]
        case Key(sub, roles, props):
            return _predicates([sub], [*(role.name for role in roles), *props]), [SAME]


def is_horn(rule: Rule) -> bool:
    """Does the rule leave no choice?"""
    match rule:
        case Implies(_, head):
            return len(head) == 1
        case AtMost(_, count, _, _, otherwise):
            return count == 1 and otherwise == OWL_NOTHING
    return True
