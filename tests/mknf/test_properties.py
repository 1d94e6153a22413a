"""Both semantics and both engines, against the definition."""

import pytest

from reasoning import tasks
from reasoning.model.options import Options
from tests.mknf.naive import QUERIES, Case, shown
from tests.support import load, report

CASES = [(seed, True) for seed in range(40)] + [(seed, False) for seed in range(18)]


def run(kb, semantics, names=QUERIES, **options):
    """The verdict, the true atoms, and those that are not false."""
    found = report(kb, [QUERIES[name] for name in names], semantics, **options)
    assert not found.errors, found.errors
    rows = [(name, a) for name, result in zip(names, found.results, strict=True) for a in result.answers]
    true = {(name, *answer.values) for name, answer in rows if answer.truth == "true"}
    return str(found.verdict), true, {(name, *answer.values) for name, answer in rows}


def check_well_founded(case, kb):
    verdict, true, possible = run(kb, "mknf")
    blunt, least_true, most_possible = case.well_founded(sharp=False)
    sharp, most_true, least_possible = case.well_founded(sharp=True)
    assert verdict in (blunt, sharp)
    if verdict != "inconsistent":
        assert shown(least_true) <= true
        assert possible <= shown(most_possible)
    if sharp != "inconsistent":
        assert true <= shown(most_true)
        assert shown(least_possible) <= possible
    return verdict, true, possible


def check_stable(case, kb):
    models = case.stable_models()
    verdict, true, possible = run(kb, "mknf-stable", possible=True)
    assert verdict == ("consistent" if models else "inconsistent")
    if models:
        assert true == shown(frozenset.intersection(*models))
        assert possible == shown(frozenset.union(*models))
    assert len(tasks.models(kb, 0, Options(semantics="mknf-stable")).models) == len(models)
    return list(map(shown, models))


def check(seed, horn):
    case = Case(seed, horn=horn)
    print(case.text)
    kb = load(case.text)
    verdict, true, possible = check_well_founded(case, kb)
    for model in check_stable(case, kb):
        assert verdict != "inconsistent"
        assert true <= model <= possible
    top_down = run(kb, "mknf", engine="slg")
    if verdict == "consistent":
        assert top_down == ("unchecked", true, possible)
    name = list(QUERIES)[seed % len(QUERIES)]
    for semantics in (
        ("mknf", "mknf-stable")
        if verdict == case.well_founded(sharp=False)[0] != "unknown"
        else ("mknf-stable",)
    ):
        assert run(kb, semantics, [name]) == part(run(kb, semantics), name)
    return verdict


def part(result, name):
    """What one query on its own must give, though the program is then cut down for it."""
    verdict, *sets = result
    return verdict, *({atom for atom in atoms if atom[0] == name} for atoms in sets)


@pytest.mark.parametrize(("seed", "horn"), CASES)
def test_random_knowledge_base(seed, horn):
    check(seed, horn)


def test_the_cases_have_every_verdict_and_need_coherence():
    cases = [Case(seed, horn=horn) for seed, horn in CASES]
    results = [case.well_founded(sharp=False) for case in cases]
    assert {verdict for verdict, _, _ in results} == {"consistent", "inconsistent", "unknown"}
    assert any(
        case.gamma(frozenset()) != case.gamma(frozenset(), coherent=True) and verdict == "consistent"
        for case, (verdict, _, _) in zip(cases, results, strict=True)
    )
