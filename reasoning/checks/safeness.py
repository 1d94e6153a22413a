"""The four safeness conditions. Each function lists the variables that break its condition."""

from collections.abc import Iterable
from itertools import count

from reasoning.model.node import Node, rewrite
from reasoning.model.rules import (
    AnyAtom,
    Atom,
    Body,
    Condition,
    Not,
    Rule,
    arguments_of,
    atom_of,
    variables_of,
)
from reasoning.model.terms import WILDCARD, Variable
from reasoning.model.vocabulary import Vocabulary
from reasoning.solvers.conditions import is_computed, schedule


def name_wildcards(rule: Rule) -> Rule:
    """Make each `_` a variable of its own, and drop those under `not`, which need no binding."""
    numbers = count(1)

    def fresh(node: Node) -> Node:
        return Variable(f"_{next(numbers)}") if node == WILDCARD else node

    def condition(item: Condition) -> Condition:
        if isinstance(item, Not) and not is_computed(item):
            return rewrite(item, lambda node: "" if node == WILDCARD else node)
        return rewrite(item, fresh)

    if WILDCARD not in variables_of(rule):
        return rule
    return Rule(rewrite(rule.head, fresh), tuple(map(condition, rule.body)), rule.disjunctive)


def positive_atoms(body: Body) -> list[AnyAtom]:
    return [atom for atom in body if not (isinstance(atom, Not) or is_computed(atom))]


def held_by(atoms: Iterable[AnyAtom]) -> set[Variable]:
    """The variables that stand as arguments, not inside arithmetic."""
    return {term for atom in atoms for term in arguments_of(atom) if isinstance(term, Variable)}


def bound_from(given: set[Variable], body: Body) -> set[Variable]:
    """The given variables, and those that the body computes from them."""
    return schedule(tuple(filter(is_computed, body)), given).bound


def not_datalog_safe(rule: Rule) -> list[Variable]:
    bound = bound_from(held_by(positive_atoms(rule.body)), rule.body)
    return [variable for variable in variables_of(rule) if variable not in bound]


def not_dl_safe(rule: Rule, vocabulary: Vocabulary) -> list[Variable]:
    bound = bound_from(held_by(_closed(positive_atoms(rule.body), vocabulary)), rule.body)
    return [variable for variable in variables_of(rule) if variable not in bound]


def not_weakly_safe(rule: Rule, vocabulary: Vocabulary) -> list[Variable]:
    held = held_by(_closed(positive_atoms(rule.body), vocabulary))
    in_closed = variables_of(tuple(_closed(map(atom_of, rule.head + rule.body), vocabulary)))
    return list(dict.fromkeys(not_datalog_safe(rule) + [v for v in in_closed if v not in held]))


def not_guarded(rule: Rule) -> list[Variable]:
    """The variables that the best candidate for a guard lacks."""
    variables = variables_of(rule)
    if len(variables) <= 1 or is_free(rule):
        return []
    guard = max((held_by([atom]) for atom in positive_atoms(rule.body)), key=len, default=set())
    return [variable for variable in variables if variable not in guard]


def is_free(rule: Rule) -> bool:
    """Is it `p(X) | not p(X).`?"""
    if rule.body or len(rule.head) != 2:
        return False
    first, second = rule.head
    return first != second and atom_of(first) == atom_of(second)


def _closed(atoms: Iterable[AnyAtom], vocabulary: Vocabulary) -> list[AnyAtom]:
    return [atom for atom in atoms if isinstance(atom, Atom) and not vocabulary.is_open(atom.predicate)]
