"""Seeded comparisons with the definitions. SURNIA_SEEDS=500 tries more ontologies."""

import os
import random

import pytest

from reasoning import tasks
from reasoning.model.options import Options
from reasoning.ontology.service import Ontology
from tests import support
from tests.cases import generator, naive
from tests.cases.naive import Rule

SEEDS = range(3, 3 + int(os.environ.get("SURNIA_SEEDS", "3")))
SEMANTICS = ["owl", "r-hybrid", "r-hybrid-fol"]
ATOMS = [Rule((("?", "X"),), ((name, "X"),)) for name in "pqABE"] + [
    Rule((("?", "X", "Y"),), (("r", "X", "Y"),))
]


def compare(rng, ontology, expression, semantics):
    rules = [generator.rule(rng, semantics) for _ in range(rng.randint(0, 5))]
    queries = rng.sample(ATOMS, 3) + [generator.query(rng, semantics) for _ in range(2)]
    text = ontology + "[rules]\n" + "\n".join(generator.rule_text(r, expression, semantics) for r in rules)
    models = naive.models(f"{ontology}[tbox]\nE EquivalentTo {expression}\n", rules, semantics)
    asked = [generator.body_text(query, expression, semantics) for query in queries]
    found = support.report(text, asked, semantics, possible=True)
    assert not found.errors, text
    assert found.verdict == ("consistent" if models else "inconsistent"), text
    for query, result in zip(queries, found.results, strict=True):
        rows = {" ".join(answer.values): answer.truth for answer in result.answers}
        assert rows == naive.answers(models, query), f"{text}\n?- {result.query}."
    used = {atom[0] for rule in rules for part in rule for atom in part}
    if semantics == "r-hybrid" or len(used & set("pqs")) < 2:
        assert support.models(text, semantics) == listed(models, used), text


def listed(models, used):
    """The distinct sets of closed atoms, each with the open atoms that it forces."""
    forced = {}
    for model in models:
        closed = frozenset(atom for atom in model if naive.is_closed(atom) and atom[0] in used)
        shown = {atom for atom in model if atom[0] in "ABr="} | closed
        forced[closed] = forced.get(closed, shown) & shown

    def spelled(atom):
        if atom == naive.EQUAL:
            return ["owl:sameAs(a, b)", "owl:sameAs(b, a)"]
        return [generator.spelled(atom, "")]

    return {frozenset(text for atom in atoms for text in spelled(atom)) for atoms in forced.values()}


@pytest.mark.parametrize("semantics", SEMANTICS)
@pytest.mark.parametrize("seed", SEEDS)
def test_answers_and_models_are_those_of_the_definition(seed, semantics):
    rng = random.Random(seed)
    ontology, expression = generator.ontology(rng)
    for _ in range(5):
        compare(rng, ontology, expression, semantics)


@pytest.mark.parametrize("semantics", SEMANTICS)
@pytest.mark.parametrize("seed", SEEDS)
def test_checking_candidates_agrees_with_compiling(seed, semantics, monkeypatch):
    monkeypatch.setattr(Ontology, "exact", False)
    monkeypatch.setattr("reasoning.semantics.cases.checked._FEW_DENIALS", 0)
    rng = random.Random(seed)
    ontology, expression = generator.ontology(rng)
    for _ in range(2):
        compare(rng, ontology, expression, semantics)


@pytest.mark.parametrize("seed", range(len(SEEDS) * 5))
def test_no_rules_give_hermits_verdict(seed):
    rng = random.Random(seed)
    text = generator.ontology(rng)[0] + "\n".join([*rng.sample(generator.ASSERTIONS, 3), "a != b"])
    expected = "consistent" if naive.hermit(text, unique_names=True).consistent() else "inconsistent"
    assert [support.verdict(text, semantics) for semantics in SEMANTICS] == [expected] * 3


@pytest.mark.parametrize("seed", range(len(SEEDS) * 5))
def test_no_ontology_gives_the_stable_models(seed):
    rng = random.Random(seed)
    rules = [generator.rule(rng, "r-hybrid", "pqs") for _ in range(rng.randint(3, 8))]
    text = "[rules]\n" + "\n".join(generator.rule_text(rule, "", "r-hybrid") for rule in rules)
    ground = tuple(instance for rule in rules for instance in naive.instances(rule))
    expected = {
        frozenset(generator.spelled(a, "") for a in model) for model in naive.closed_models(ground, True)
    }
    assert support.models(text, "r-hybrid") == expected, text
    first = tasks.models(support.load(text), 1, Options(semantics="r-hybrid"))
    assert (len(first.models), first.more) == (min(1, len(expected)), len(expected) > 1)
