"""alcp on small knowledge bases whose completion graphs can be worked out."""

import pytest

from reasoning import tasks
from reasoning.model import limits
from reasoning.model.options import Options
from tests import support
from tests.support import load

OPTIONS = Options(semantics="alcp")
LIST = "[tbox]\nCell SubClassOf next some Cell\n[abox]\nCell(a)\n[rules]\n"


def answers(text, query):
    return support.answers(text, query, "alcp", possible=True)


def graphs(text):
    found = tasks.models(load(text), 0, OPTIONS)
    assert not found.errors, found.errors
    return found.models


def test_a_long_rule_is_exact_on_an_infinite_tree():
    chain = ", ".join(f"next(X{n}, X{n + 1})" for n in range(14))
    assert answers(LIST + f"long(X0) :- {chain}, X3 != X9.\n", "long(X)") == {"a": "true"}
    assert answers(LIST + f"ring(X0) :- {chain}, next(X14, X5).\n", "ring(X)") == {}
    assert answers(LIST + "fork :- next(X, Y), next(X, Z), Y != Z.\n", "fork") == {}
    assert answers(LIST + "three :- Cell(X), Cell(Y), Cell(Z), X != Y, Y != Z, X != Z.\n", "three") == {
        "": "true"
    }
    assert answers(LIST + "ends :- Cell(X), not next(X, _).\n", "ends") == {}


def test_a_concept_that_rests_on_an_endless_descent_stays_out():
    text = LIST + "[tbox]\nnext some Finite SubClassOf Finite\nLast SubClassOf Finite\n"
    assert answers(text, "Finite(X)") == {}
    assert support.verdict(text + "[rules]\n:- not Finite(a).\n", "alcp") == "inconsistent"
    assert answers(text + "[tbox]\nCell SubClassOf Last or Inner\n", "Finite(X)") == {"a": "possible"}


def test_a_constraint_sees_every_depth():
    text = "[tbox]\nA SubClassOf r some B\nB SubClassOf r some (C or D)\n[abox]\nA(a)\n[rules]\n:- C(X).\n"
    assert answers(text, "D(_)") == {"": "true"}
    assert support.verdict(text + ":- D(X).\n", "alcp") == "inconsistent"


def test_a_union_of_queries_can_hold_where_neither_does():
    text = "[tbox]\nA SubClassOf r some (B or C)\n[abox]\nA(a)\n"
    assert answers(text, "B(_)") == {"": "possible"}
    assert answers(text, "A(X), B(_) ; A(X), C(_)") == {"a": "true"}


@pytest.mark.parametrize(
    "text",
    [
        "[abox]\n(Mother or Father)(ann)\nMother(ann)",
        "[tbox]\nParent SubClassOf Mother or Father\nMum SubClassOf Parent and Mother\n[abox]\nMum(ann)",
        "[tbox]\nParent EquivalentTo Mother or Father\n[rules]\nMother(ann) :- not Father(ann).",
    ],
)
def test_a_union_that_is_satisfied_is_no_choice(text):
    assert answers(text, "Father(X)") == {}


def test_an_existential_that_a_name_satisfies_adds_no_node():
    text = "[tbox]\nParent SubClassOf child some Person\n[abox]\nParent(ann)\nchild(ann, bob)\n"
    assert [list(graph.labels) for graph in graphs(text + "Person(bob)\n")] == [["ann", "bob"]]
    assert [graph.labels["_:1"] for graph in graphs(text)] == [["Person"]]


def test_classical_negation_makes_a_choice_and_a_query_keeps_its_own():
    text = "[abox]\nBird(a)\n[rules]\nflies(X) :- Bird(X), not Ab(X).\n"
    assert answers(text + "[tbox]\nAb DisjointWith Fish\n", "flies(X)") == {"a": "true"}
    assert answers(text + "[tbox]\nFish SubClassOf not Ab\n", "flies(X)") == {"a": "possible"}
    found = support.report(text + "[tbox]\nClass: Ab\n", ["(not Ab)(X)", "flies(X)"], "alcp")
    assert [len(result.answers) for result in found.results] == [0, 1]


def test_a_node_is_blocked_by_an_ancestor_beyond_its_tree():
    (graph,) = graphs(LIST)
    assert graph.blocked == {"_:4": "_:1", "_:5": "_:2", "_:6": "_:3"}
    assert graph.labels["_:6"] == ["Cell", "next some Cell"]
    (deeper,) = graphs(LIST + "far(X) :- next(X, Y), next(Y, Z).\n")
    assert deeper.blocked == {f"_:{n + 4}": f"_:{n}" for n in range(1, 5)}


def test_a_graph_that_is_too_large_is_folded(monkeypatch):
    monkeypatch.setattr(limits, "MAX_GRAPH_NODES", 3)
    found = tasks.models(load(LIST), 0, OPTIONS)
    assert found.models[0].blocked == {"_:2": "_:1"}
    assert [diagnostic.code for diagnostic in found.diagnostics] == ["folded-graph"]


def test_without_individuals_there_is_still_a_node():
    assert support.verdict("[tbox]\nThing SubClassOf r some Nothing\n", "alcp") == "inconsistent"
    assert (
        support.verdict("[tbox]\nThing SubClassOf A\n[rules]\np(X) :- A(X).\n:- p(X).\n", "alcp")
        == "consistent"
    )


def test_satisfiable():
    kb = load("[tbox]\nA SubClassOf r some B\nB DisjointWith C\n[rules]\np(X) :- A(X), not q(X).\nq(a).\n")
    asked = ["A", "r", "q", "p", "A and (r only C)", "B and not C"]
    assert [tasks.satisfiable(kb, what, OPTIONS).holds for what in asked] == [
        True,
        True,
        True,
        False,
        False,
        True,
    ]


def test_values_and_comparisons():
    text = """[tbox]
Adult SubClassOf card some Thing
[abox]
age(ann, 30)
age(kim, 9)
[rules]
Adult(X) :- age(X, A), A >= 18.
next(X, A + 1) :- age(X, A), card(X, C).
"""
    assert answers(text, "next(X, A)") == {"ann 31": "true"}


def test_too_many_ways_to_match_is_a_limit(monkeypatch):
    monkeypatch.setattr(limits, "MAX_MATCH_RULES", 50)
    text = LIST + "p :- Cell(X), Cell(Y), Cell(Z), Cell(W), X != Y, Y != Z, Z != W.\n"
    assert [(d.code, d.span.line) for d in support.report(text, (), "alcp").errors] == [("limit", 6)]


@pytest.mark.parametrize(
    "statement",
    [
        "[tbox]\nA SubClassOf inverse r some B",
        "[tbox]\nA SubClassOf r value b",
        "[tbox]\nr SubPropertyOf s",
        "[abox]\na = b",
        "[rules]\np(X) | q(X) :- d(X). d(a).",
        "[rules]\np(X) | not p(X).",
    ],
)
def test_what_is_beyond_alc_is_refused(statement):
    assert ("outside-fragment", 2) in support.codes(statement, "alcp")


def test_the_program_is_the_preprocessing():
    program = tasks.translate(load("[tbox]\nr some A SubClassOf not B\n"), OPTIONS).program.splitlines()
    assert {
        "not_B(X) :- some_r_A(X).",
        "some_r_A(X) :- r(X, Y), A(Y).",
    } <= set(program)
    assert any(line.startswith("or_B_not_B(X) :- ") for line in program)
