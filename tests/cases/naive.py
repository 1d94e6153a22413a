"""The three definitions, evaluated by brute force over two names, with HermiT alone for the ontology."""

import re
from functools import cache
from itertools import chain, combinations, product
from typing import NamedTuple

from reasoning.model.monitor import Monitor
from reasoning.model.names import DEFAULT_NAMESPACE
from reasoning.model.program import SAME
from reasoning.model.terms import Fact
from reasoning.ontology.service import Ontology
from tests.support import load

NAMES = ("a", "b")
OPEN = [(name, x) for name in "ABE" for x in NAMES] + [("r", *pair) for pair in product(NAMES, repeat=2)]
CLOSED = [(name, x) for name in "pqs" for x in NAMES]
EQUAL = ("=", "a", "b")


class Rule(NamedTuple):
    """Atoms are tuples such as ("r", "X", "a"). `E` stands for a class expression, `=` for sameAs."""

    head: tuple
    positive: tuple = ()
    negative: tuple = ()


def subsets(items):
    return map(frozenset, chain.from_iterable(combinations(items, n) for n in range(len(items) + 1)))


def hermit(ontology, unique_names):
    kb = load(ontology)
    return Ontology(
        kb.axioms,
        kb.open_facts,
        Monitor(),
        individuals=kb.vocabulary.individuals,
        written=(),
        read=(),
        unique_names=unique_names,
        tiers=False,
    )


@cache
def splits(ontology):
    """Each set of open atoms that is true together in some model of the ontology."""
    reasoner = hermit(ontology, unique_names=False)
    atoms = [EQUAL, *OPEN]
    facts = {
        atom: Fact(
            SAME.name if atom == EQUAL else DEFAULT_NAMESPACE + atom[0],
            tuple(DEFAULT_NAMESPACE + name for name in atom[1:]),
        )
        for atom in atoms
    }

    def extend(true, false, rest):
        if reasoner.consistent([facts[a] for a in true], [facts[a] for a in false]):
            if not rest:
                yield frozenset(true)
                return
            yield from extend([*true, rest[0]], false, rest[1:])
            yield from extend(true, [*false, rest[0]], rest[1:])

    return list(extend([], [], atoms))


def instances(rule):
    variables = sorted({term for atom in chain(*rule) for term in atom[1:] if re.match("[XYZ_]", term)})
    for values in product(NAMES, repeat=len(variables)):
        binding = dict(zip(variables, values, strict=True))
        yield Rule(*(tuple((a[0], *(binding.get(t, t) for t in a[1:])) for a in part) for part in rule))


def holds(atom, true):
    return (atom[1] == atom[2] or EQUAL in true) if atom[0] == "=" else atom in true


def fires(rule, true, judged_by):
    return all(holds(a, true) for a in rule.positive) and not any(holds(a, judged_by) for a in rule.negative)


def satisfies(rules, true, judged_by):
    return all(any(holds(a, true) for a in rule.head) for rule in rules if fires(rule, true, judged_by))


def is_closed(atom):
    return atom in CLOSED


def models(ontology, rules, semantics):
    """Every model, as its true open and closed atoms."""
    ground = [instance for rule in rules for instance in instances(rule)]
    found = []
    for split in splits(ontology):
        if EQUAL in split and semantics != "owl":
            continue
        reduced = tuple(
            Rule(*(tuple(filter(is_closed, part)) for part in rule))
            for rule in ground
            if all(holds(a, split) for a in rule.positive if not is_closed(a))
            and not any(holds(a, split) for a in rule.head + rule.negative if not is_closed(a))
        )
        for closed in closed_models(reduced, semantics == "r-hybrid"):
            if EQUAL not in split or all(
                ((name, "a") in closed) == ((name, "b") in closed) for name in "pqs"
            ):
                found.append(split | closed)
    return found


@cache
def closed_models(rules, stable):
    return [
        true
        for true in subsets(CLOSED)
        if satisfies(rules, true, true)
        and not (stable and any(less != true and satisfies(rules, less, true) for less in subsets(true)))
    ]


def answers(found, query):
    """The rows of a query, given as a rule whose head has the reported variables."""
    ground = list(instances(query))
    rows = [{" ".join(i.head[0][1:]) for i in ground if fires(i, model, model)} for model in found]
    return {row: "true" if all(row in each for each in rows) else "possible" for row in set().union(*rows)}
