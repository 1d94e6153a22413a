"""The tiers equal HermiT alone, on random ontologies."""

import pytest

from reasoning.ontology import gap
from tests.ontology import generate


@pytest.mark.parametrize("seed", range(40))
def test_entailed_facts_and_bounds(seed):
    generate.compare_facts(generate.Case(seed))


@pytest.mark.parametrize("seed", range(100, 108))
def test_conflicts_and_refutations(seed):
    generate.compare_assumptions(generate.Case(seed, features=["negative"]))


@pytest.mark.parametrize("seed", range(200, 220))
def test_hierarchy_and_entailment(seed):
    generate.compare_schemas(generate.Case(seed))


@pytest.mark.parametrize("seed", range(1000, 1006))
def test_large_parts(seed, monkeypatch):
    """With the sizes turned down, six individuals go through neighbourhoods and the pinned hub."""
    monkeypatch.setattr(gap, "_SMALL", 1)
    monkeypatch.setattr(gap, "_FEW", 1)
    case = generate.Case(seed, size=6, features=["or", "nominal"])
    generate.compare_facts(case)
    generate.check_witness(case)
