"""The module of an ontology: the rules that can fire, and whose firing can matter."""

from collections.abc import Collection, Iterable

from reasoning.model.names import OWL_THING
from reasoning.model.program import SAME
from reasoning.model.terms import Predicate
from reasoning.ontology import normal as nf

ANYTHING = Predicate(OWL_THING, 1)


def module(rules: nf.Rules, given: Iterable[Predicate], wanted: Iterable[Predicate]) -> nf.Rules:
    """The rules that decide consistency and the wanted predicates, for any facts of the given ones.

    A model of the module extends to all the rules: predicates that nothing can derive are taken
    to be empty, and then those that nothing wanted depends on are taken to hold of everything.
    """
    flows = {rule: nf.flow(rule) for rule in rules}
    live = _firing(flows, given)
    needed = _needed({rule: flows[rule] for rule in live}, wanted)
    return {rule: source for rule, source in rules.items() if rule in needed}


Flows = dict[nf.Rule, tuple[list[Predicate], list[Predicate]]]


def _firing(flows: Flows, given: Iterable[Predicate]) -> list[nf.Rule]:
    missing: dict[nf.Rule, int] = {}
    users: dict[Predicate, list[nf.Rule]] = {}
    for rule, (inputs, _) in flows.items():
        missing[rule] = len(inputs)
        for predicate in inputs:
            users.setdefault(predicate, []).append(rule)
    todo = [ANYTHING, *given]
    while todo:
        for rule in users.pop(todo.pop(), ()):
            missing[rule] -= 1
            if not missing[rule]:
                todo += flows[rule][1]
    return [rule for rule, count in missing.items() if not count]


def _needed(flows: Flows, wanted: Iterable[Predicate]) -> set[nf.Rule]:
    """A disjunction matters if all its disjuncts do, and any other rule if one of its results does."""
    closed_domain = any(isinstance(rule, nf.OneOf | nf.AtMost) for rule in flows)
    missing: dict[nf.Rule, int] = {}
    makers: dict[Predicate, list[nf.Rule]] = {}
    for rule, (_, outputs) in flows.items():
        missing[rule] = len(outputs) if isinstance(rule, nf.Implies | nf.AtMost) else 1
        if closed_domain and isinstance(rule, nf.Exists) and rule.count > 1:
            outputs = [nf.BOTTOM]  # with nominals, there may not be that many things
        for predicate in outputs:
            makers.setdefault(predicate, []).append(rule)
    makers.pop(ANYTHING, None)
    needed = set()
    todo = [nf.BOTTOM, SAME, *wanted]
    while todo:
        for rule in makers.pop(todo.pop(), ()):
            missing[rule] -= 1
            if not missing[rule]:
                needed.add(rule)
                todo += flows[rule][0]
    return needed


def signature(rules: Collection[nf.Rule]) -> set[Predicate]:
    return {predicate for rule in rules for side in nf.flow(rule) for predicate in side}
