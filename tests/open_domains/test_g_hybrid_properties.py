"""g-hybrid on random knowledge bases: against its definition, against itself, and against other semantics."""

import pytest

from reasoning.model import limits
from reasoning.model.monitor import Monitor
from reasoning.model.names import DEFAULT_NAMESPACE, OWL_THING, local_name
from reasoning.model.options import Options
from reasoning.model.program import SAME
from reasoning.model.terms import Fact
from reasoning.semantics.g_hybrid import GHybrid
from reasoning.semantics.g_hybrid.refuter import Refuter
from reasoning.semantics.g_hybrid.theory import theory_of
from tests.open_domains import naive_g_hybrid as naive
from tests.open_domains.random_texts import ALCOI, datalog_rules, guarded_rules, ontology, seeded
from tests.support import load, models, report


def tables(text, predicates, semantics="g-hybrid", possible=True):
    """The verdict, and the truth of each unary atom."""
    found = report(text, [f"{name}(X)" for name in predicates], semantics, possible=possible)
    assert not found.errors, found.errors
    results = zip(predicates, found.results, strict=True)
    return found.verdict, {(p, a.values[0]): a.truth for p, result in results for a in result.answers}


def mixed(seed, closed="pqs"):
    rng = seeded(seed)
    return ontology(rng, ALCOI, axioms=(1, 4)) + guarded_rules(rng, closed)


@pytest.mark.parametrize("seed", range(2, 6))
def test_answers_allow_for_every_small_model(seed):
    kb = load(mixed(seed, "pq"))
    verdict, truth = tables(kb, "pqABC")
    for meaning, atoms in [*naive.small_models(kb, 1), *naive.small_models(kb, 2)]:
        assert verdict == "consistent"
        for name, element in meaning.items():
            for predicate in "pqABC":
                holds = (DEFAULT_NAMESPACE + predicate, (element,)) in atoms
                assert truth.get((predicate, local_name(name))) in ("possible", "true" if holds else None)


@pytest.mark.parametrize("seed", range(8))
def test_witnesses_are_models_and_show_exactly_the_answers(seed):
    kb = load(mixed(seed))
    found = GHybrid(kb, Options(), Monitor()).models(0)
    verdict, truth = tables(kb, "pqs")
    assert found.verdict == verdict != "unknown"
    for model in found.models:
        meaning = {name: name for name in kb.vocabulary.individuals}
        meaning |= {max(row): min(row) for name, row in model.true if name == SAME.name}
        atoms = {
            (name, tuple(meaning.get(c, c) for c in row)) for name, row in model.true if name != SAME.name
        }
        domain = {*meaning.values(), *(cell for _, row in atoms for cell in row)}
        assert naive.is_model(kb, domain, meaning, {atom for atom in atoms if atom[0] != OWL_THING})
    shown = [{(local_name(name), local_name(row[0])) for name, row in model.true} for model in found.models]
    for atom in [(predicate, name) for predicate in "pqs" for name in "ab" if shown]:
        count = sum(atom in atoms for atoms in shown)
        assert truth.get(atom) == ("true" if count == len(shown) else "possible" if count else None)


@pytest.mark.parametrize("seed", range(20, 30))
def test_the_refuter_alone_refutes_just_what_has_no_witness(seed):
    """A whole search shows it only what no small model settles, which would hide wrong refutations."""
    text = mixed(seed)
    verdict, truth = tables(text, "pqsAB")
    kb = load(text + "[queries]\n" + "".join(f"?- {name}(X).\n" for name in "pqsAB"))
    theory = theory_of(kb, kb.own_queries)
    refuter = Refuter(theory, (), Monitor())
    refuter.allow(limits.MAX_REFUTATION_WORK, 2)
    assert verdict == ("inconsistent" if refuter.is_inconsistent() else "consistent")
    for predicate, goal in zip("pqsAB" if verdict == "consistent" else "", theory.goals, strict=False):
        for name in "ab":
            literal = refuter.literal(Fact(goal.name, (DEFAULT_NAMESPACE + name,)))
            refuted = set(refuter.refuted([literal, -literal]))
            found = "true" if -literal in refuted else None if literal in refuted else "possible"
            assert found == truth.get((predicate, name))


@pytest.mark.parametrize("seed", range(6))
def test_without_rules_it_agrees_with_owl(seed):
    text = ontology(seeded(seed), ALCOI, "abc", (3, 6)) + "a != b\na != c\nb != c\n"
    assert tables(text, "ABC", possible=False) == tables(text, "ABC", "owl", possible=False)


@pytest.mark.parametrize("seed", range(5))
def test_safe_rules_on_different_names_give_the_stable_models(seed):
    rules = datalog_rules(seeded(seed))
    text = "[abox]\na != b\na != c\nb != c\n" + rules
    assert tables(text, "pqs") == tables(rules, "pqs", "worl-stable")
    assert models(text, "g-hybrid") == models(rules, "worl-stable")
