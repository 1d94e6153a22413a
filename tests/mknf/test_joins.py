"""Table-at-a-time evaluation gives what clingo gives, wherever it hands over."""

import random

import pytest

from reasoning.model.monitor import Monitor
from reasoning.model.program import Program
from reasoning.solvers import joins, tables
from reasoning.solvers.well_founded import well_founded
from reasoning.translate.rules import clauses_of
from tests.support import load

CONSTANTS = ["a", "b", "c", "1", "1.0", '"01"^^xsd:int', "2"]


def random_program(seed):
    """Mostly stratified: a rule of p3 reads p3 and below, and negates what is lower."""
    pick = random.Random(seed)
    arities = [pick.randint(0, 3) for _ in range(7)]

    def atom(level, terms):
        return f"p{level}" + (
            f"({', '.join(pick.choices(terms, k=arities[level]))})" if arities[level] else ""
        )

    lines = [atom(pick.randrange(4), CONSTANTS) + "." for _ in range(40)]
    for _ in range(12):
        level = pick.randint(2, 6)
        body = [
            atom(pick.randint(0, level), [*"XXYYZ", pick.choice(CONSTANTS)])
            for _ in range(pick.randint(1, 3))
        ]
        bound = [v for v in "XYZ" if v in "".join(body)] * 2 + ["a"]
        extra = [f"not {atom(pick.randrange(level), bound)}"] * 6 + [
            f"not {atom(level, bound)}",
            f"{bound[0]} != b",
        ]
        lines.append(f"{atom(level, bound)} :- {', '.join(body + pick.sample(extra, pick.randint(0, 1)))}.")
    kb = load("[rules]\n" + "\n".join(lines))
    clauses = [clause for rule in kb.rules for clause in clauses_of(rule, kb)]
    return Program(clauses, kb.blocks), sorted(kb.vocabulary.rule_predicates)


@pytest.mark.parametrize("limits", [{}, {"_MAX_ROUNDS": 1}, {"_MAX_ROWS": 130, "_MAX_ROWS_PER_FACT": 0}])
def test_the_model_is_the_same(limits, monkeypatch):
    for name, value in limits.items():
        monkeypatch.setattr(joins, name, value)
    for seed in range(18):
        assert_same_model(*random_program(seed))


def assert_same_model(program, shown):
    for ours, theirs in zip(
        *(f(program, shown, Monitor()) for f in (joins.joined_first, well_founded)), strict=True
    ):
        assert {p: sorted(rows, key=repr) for p, rows in ours.items()} == {
            p: sorted(rows, key=repr) for p, rows in theirs.items()
        }


@pytest.fixture
def keeping():
    tables.keep_tables()
    yield
    tables.keep_tables(False)


def test_kept_tables_follow_every_edit(keeping):
    for seed in range(12):
        (whole, shown), pick = random_program(seed), random.Random(seed)
        for _ in range(8):
            parts = ([item for item in part if pick.random() < 0.9] for part in (whole.clauses, whole.blocks))
            assert_same_model(Program(*parts), shown)


def test_only_what_an_edit_reaches_is_joined_again(keeping, monkeypatch):
    kb = load("[rules]\np(a). q(X) :- p(X). r(X) :- q(X). s(X) :- p(X). t(X) :- s(X). s(b) :- p(a).")
    clauses = [clause for rule in kb.rules for clause in clauses_of(rule, kb)]
    joins.joined_first(Program(clauses[:-1], kb.blocks), [], Monitor())
    joined, join = [], joins._Strata._join
    monkeypatch.setattr(joins._Strata, "_join", lambda *given: joined.append(given[1]) or join(*given))
    joins.joined_first(Program(clauses, kb.blocks), [], Monitor())
    assert {clause.defines[0].name[-1] for clause in joined} == {"s", "t"}
