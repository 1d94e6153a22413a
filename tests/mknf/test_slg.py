"""SLG(O): its operations, its forest, and what it leaves alone."""

import random

import pytest

from reasoning import tasks
from reasoning.model import limits
from reasoning.model.terms import Literal
from reasoning.solvers.slg import facts
from reasoning.solvers.slg.trees import Operation
from tests.support import answers, load, report

EVERY_OPERATION = """[tbox]
A SubClassOf B
[abox]
A(a)
a = b
[rules]
d(a).
go :- B(a), d(b), not p.
p :- not s, not r, q.
p :- q.
q :- not s, not t.
q :- p.
t :- not u.
u :- not t, not go, never.
s :- not q, never.
r :- not s, never.
never :- never.
go :- w.
w :- not x.
w :- w.
x :- not y.
y :- not w, never.
"""


def forest(text, query):
    found = tasks.forest(load(text), query)
    assert not found.errors, found.errors
    return found


def test_all_ten_operations_occur():
    steps = forest(EVERY_OPERATION, "go, not w").steps + forest(EVERY_OPERATION, "w").steps
    assert {step.operation for step in steps} == {operation.value for operation in Operation}
    assert len(Operation) == 10


def test_a_forest_is_numbered_trees():
    steps = forest(EVERY_OPERATION, "go").steps
    assert [step.number for step in steps] == list(range(len(steps)))
    for step in steps:
        assert steps[step.tree].operation == "New Subgoal"
        assert (step.parent is None) == (step.operation == "New Subgoal")
        assert step.parent is None or (step.parent < step.number and steps[step.parent].tree == step.tree)
    completed = [step.tree for step in steps if step.operation == "Completion"]
    assert sorted(completed) == [step.number for step in steps if step.parent is None]


def test_the_forest_of_a_default():
    found = forest(
        "[tbox]\nPenguin SubClassOf Bird\n[abox]\nBird(t)\n[rules]\nfly(X) :- Bird(X), not Penguin(X).",
        "fly(t)",
    )
    assert found.verdict == "unchecked"
    assert [(step.operation, step.text) for step in found.steps if step.tree == 2] == [
        ("New Subgoal", "fly(t) :- | fly(t)"),
        ("Program Clause Resolution", "fly(t) :- | Bird(t), not Penguin(t)"),
        ("Positive Return", "fly(t) :- | not Penguin(t)"),
        ("Negative Return", "fly(t) :- |"),
        ("Completion", "complete"),
    ]


@pytest.mark.parametrize(
    "tbox", ["A DisjointWith B", "A EquivalentTo not B\nThing SubClassOf r some (A or B)"]
)
def test_doubled_predicates_are_readable(tbox):
    found = forest(f"[tbox]\n{tbox}\n[abox]\nB(o)\n[rules]\nA(o) :- not p.\np :- not A(o).", "p")
    texts = [step.text for step in found.steps]
    assert "Aᵈ(o) :- | Aᵈ(o)" in texts
    assert "non_A(o) :- |" in texts
    assert all(text.isprintable() and "<" not in text for text in texts)


def test_expressions_are_readable():
    found = forest("[abox]\nr(a, b)\nB(b)\na != b", "(r some B)(a), differentFrom(a, b)")
    assert found.steps[1].text == "query1 :- | r_some_B(a), not_same(a, b)"


def test_an_unrelated_part_is_left_untouched():
    text = """[tbox]
Cat SubClassOf Pet
Rock DisjointWith Soft
[abox]
Cat(tom)
Cat(kit)
Rock(flint)
Soft(flint)
[rules]
fed(X) :- Pet(X), not away(X).
away(kit).
count(0).
count(N + 1) :- count(N)."""
    found = forest(text, "fed(tom)")
    assert (found.verdict, [a.truth for a in found.results[0].answers]) == ("unchecked", ["true"])
    assert not [s.text for s in found.steps if any(w in s.text for w in ("kit", "count", "Rock", "flint"))]
    assert report(text, ["fed(tom)"]).verdict == "inconsistent"


@pytest.mark.parametrize("tbox", ["A DisjointWith B", "A EquivalentTo not B"])
def test_it_reports_an_inconsistency_that_it_meets(tbox):
    text = f"[tbox]\n{tbox}\n[abox]\nA(o)\n[rules]\nB(o) :- not p."
    assert report(text, ["A(X), B(X)"], engine="slg").verdict == "inconsistent"


def test_depth_needs_no_recursion():
    moves = " ".join(f"move(n{n}, n{n + 1})." for n in range(3001))
    text = f"[rules]\n{moves}\nwin(X) :- move(X, Y), not win(Y)."
    assert answers(text, "win(n0)", engine="slg") == {"": "true"}
    assert answers(text + "\nmove(n3001, n0).", "win(n0)", engine="slg") == {"": "undefined"}


def test_many_names_for_one_individual():
    equal = "\n".join(f"n{n} = n{n + 1}" for n in range(300))
    text = f"[abox]\n{equal}\n[rules]\npaid(n7). due(n300). due(m).\nlate(X) :- due(X), not paid(X)."
    assert answers(text, "late(X)", engine="slg") == {"m": "true"}
    assert len(answers(text, "paid(X), X = n0", engine="slg")) == 301


def test_arithmetic():
    text = "[rules]\nn(0). n(1.0).\nn(X + 1) :- n(X), X < 3.\nhalf(X, 1 / X) :- n(X), X <= 2."
    found = report(text, ["half(X, Y)"], engine="slg")
    assert [answer.values for answer in found.results[0].answers] == [("1", "1"), ("2", "0.5")]
    assert [(d.code, d.span.line) for d in found.diagnostics] == [("undefined-arithmetic", 4)]


def test_limits_stop_it(monkeypatch):
    text = "[rules]\nn(0).\nn(X + 1) :- n(X)."
    monkeypatch.setattr(limits, "MAX_FOREST_STEPS", 100)
    assert "forest" in tasks.forest(load(text), "n(X)").errors[0].message
    monkeypatch.setattr(limits, "MAX_COMPUTED_VALUES", 100)
    assert [(d.code, d.span.line) for d in report(text, ["n(X)"], engine="slg").errors] == [("limit", 3)]


def test_indexes_are_kept_for_the_next_run_but_not_for_ever(monkeypatch):
    monkeypatch.setattr(facts, "_MAX_CELLS", 1000)
    columns = facts._Columns()
    first = [Literal("01", "http://www.w3.org/2001/XMLSchema#int"), "a"]
    kept = columns.get(first)
    assert list(kept.find(Literal("1", "http://www.w3.org/2001/XMLSchema#integer"))) == [0]
    assert columns.get(first) is kept
    columns.get(["b"] * 850)
    assert columns.get(first) is not kept


def random_program(seed):
    """Normal programs with joins, and with loops of both kinds."""
    pick = random.Random(seed)

    def atom(terms):
        name, arity = pick.choice([("p", 1), ("q", 1), ("s", 1), ("t", 2), ("u", 0), ("v", 0)])
        return name + (f"({', '.join(pick.choices(terms, k=arity))})" if arity else "")

    lines = [f"e({pick.choice('abcd')}, {pick.choice('abcd')})." for _ in range(5)]
    for _ in range(pick.randint(5, 12)):
        body = [pick.choice(["", "not ", "not "]) + atom("XXYYab") for _ in range(pick.randint(1, 3))]
        body.insert(pick.randint(0, len(body)), "e(X, Y)")
        lines.append(f"{atom('XXYa')} :- {', '.join(body)}.")
    return "[rules]\n" + "\n".join(lines)


@pytest.mark.parametrize("seed", range(40))
def test_it_agrees_with_bottom_up_on_plain_programs(seed):
    kb = load(random_program(seed))
    queries = ["p(a)", "u", "t(X, X)", "not s(b)", "q(X)", "t(b, Y)", "v", "s(X), not p(X)"]
    random.Random(seed).shuffle(queries)
    assert report(kb, queries, engine="slg").results == report(kb, queries).results != []
