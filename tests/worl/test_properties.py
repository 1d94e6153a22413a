import os
import random

import pytest

from reasoning.model.monitor import Monitor
from reasoning.solvers.well_founded import solve
from tests.support import load, report
from tests.worl import naive

SEEDS = range(int(os.environ.get("SURNIA_SEEDS", 60)))
QUERIES = {"A": "A(X)", "B": "B(X)", "C": "C(X)", "r": "r(X, Y)", "s": "s(X, Y)", "=": "sameAs(X, Y)"}


def atoms(found):
    return {
        (name, *answer.values): answer.truth
        for name, result in zip(QUERIES, found.results, strict=True)
        for answer in result.answers
    }


@pytest.mark.parametrize("seed", SEEDS)
def test_each_semantics_follows_its_definition(seed):
    text, rules = naive.knowledge_base(random.Random(seed))
    kb = load(text)
    true, undefined = naive.well_founded(rules)
    wanted = dict.fromkeys(true, "true") | dict.fromkeys(undefined, "undefined")
    assert atoms(report(kb, QUERIES.values(), "worl-wf")) == wanted, text

    stratified = report(kb, QUERIES.values(), "sworl")
    if stratified.errors:
        assert {error.code for error in stratified.errors} == {"not-stratified"}
    else:
        assert not undefined
        assert atoms(stratified) == wanted

    if len(undefined) <= 14:
        models, stable = naive.stable_models(rules), report(kb, QUERIES.values(), "worl-stable")
        assert stable.verdict == ("consistent" if models else "inconsistent")
        assert atoms(stable) == {
            atom: "true" if all(atom in model for model in models) else "possible"
            for m in models
            for atom in m
        }


def test_solver_by_components_equals_the_alternating_fixpoint():
    rng = random.Random(1)
    for _ in range(1500):
        size = rng.randint(2, 9)
        rules = {}
        for _ in range(rng.randint(1, 2 * size)):
            body = [
                rng.randint(1, size) * rng.choice([1, 1, -1])
                for _ in range(rng.choice([0, 1, 1, 1, 2, 2, 3]))
            ]
            rules.setdefault(rng.randint(1, size), []).append(body)
        flat = [(head, [(n > 0, abs(n)) for n in body]) for head, bodies in rules.items() for body in bodies]
        true, undefined = naive.well_founded(flat)
        wanted = {head: None if head in undefined else head in true for head in rules}
        proper = [(head, body) for head, bodies in rules.items() for body in bodies if body]
        facts = [head for head, bodies in rules.items() if [] in bodies]
        values = solve([head for head, _ in proper], [body for _, body in proper], facts, Monitor())
        assert {head: values[head] for head in rules} == wanted, rules
