import pytest

from reasoning import tasks
from reasoning.model.names import local_name
from reasoning.model.options import Options
from tests import support

OWL = Options(semantics="owl")


def rows(text, query):
    found = support.answers(text, query, "owl")
    assert set(found.values()) <= {"true"}
    return sorted(found)


def entails(text, other):
    report = tasks.entails(support.load(text), support.load(other), OWL)
    assert not report.errors, report.errors
    return report.holds


def satisfiable(text, what):
    report = tasks.satisfiable(support.load(text), what, OWL)
    assert not report.errors, report.errors
    return report.holds


def hierarchy(text):
    report = tasks.classify(support.load(text), OWL)
    pairs = {f"{local_name(a)} {local_name(b)}" for a, b in report.subclasses if local_name(b) != "Thing"}
    return report.verdict, pairs, list(map(local_name, report.unsatisfiable))


def test_computed_values_go_through_the_ontology_by_cases():
    text = """
[tbox]
Box SubClassOf Crate or Drum
Heavy EquivalentTo mass some xsd:decimal[> 100]
[abox]
Box(a)
Box(b)
count(a, 30)
count(b, 10)
[rules]
Crate(?x) ^ count(?x, ?n) ^ swrlb:multiply(?m, ?n, 4.5) -> mass(?x, ?m)
Drum(?x) ^ count(?x, ?n) ^ swrlb:multiply(?m, ?n, 11) -> mass(?x, ?m)
"""
    assert rows(text, "Heavy(X)") == ["a"]
    assert rows(text, "mass(X, M)") == []
    assert rows(text, "mass(X, _)") == ["a", "b"]


def test_a_computed_value_reaches_a_name_that_is_equal_by_cases():
    text = """
[tbox]
DataProperty: next
[abox]
({b} or Nothing or (A and not A))(a)
age(a, 20)
Chosen(b)
[rules]
next(a, N + 1) :- age(a, N).
ready(X) :- Chosen(X), next(X, N), N > 20.
"""
    assert rows(text, "ready(X)") == ["a", "b"]


def test_a_rule_counts_even_if_the_first_model_does_not_need_it():
    text = "[tbox]\nThing SubClassOf A or B\nIndividual: a, b\n[rules]\n"
    assert rows(text + ":- B(b).", "A(X)") == ["b"]
    assert rows(text + ":- A(b).", "B(X)") == ["b"]


def test_a_rule_that_runs_away_through_the_ontology_is_stopped(monkeypatch):
    monkeypatch.setattr("reasoning.semantics.cases.checked.MAX_VALUE_ROUNDS", 5)
    text = "[rules]\nn(b, K + 1) :- n(a, K), K < 4, A(a).\n"
    text += "[abox]\nn(a, 0)\na = b\n(B or C)(a)\n[tbox]\nB or C SubClassOf A"
    assert rows(text, "n(a, K)") == ["0", "1", "2", "3", "4"]
    errors = support.report(text.replace(" K < 4,", ""), ["n(a, K)"], "owl").errors
    assert [(d.code, d.span.line) for d in errors] == [("limit", 2)]


def test_rules_do_not_reach_unnamed_individuals():
    text = "[abox]\n(r some A)(a)\nr(b, _:x)\nA(_:x)\nr(c, d)\nA(d)\n[rules]\nr(?x, ?y) ^ A(?y) -> hit(?x)"
    assert rows(text, "hit(X)") == ["c"]
    assert rows(text, "(r some A)(X)") == ["a", "b", "c"]


def test_a_horn_ontology_needs_no_java():
    text = (
        "[tbox]\nA SubClassOf r some B\nr some B SubClassOf C\n[abox]\nA(a)\n[rules]\np(X) | q(X) :- C(X).\n"
    )
    report = support.report(text + "s(X) :- p(X).\ns(X) :- q(X).", ["s(X)"], "owl")
    assert [answer.values for answer in report.results[0].answers] == [("a",)]
    assert report.method.startswith("tier 1")


def test_closed_predicates_of_any_arity_follow_equality():
    text = "[tbox]\nFunctional: r\n[abox]\nr(k, a)\nr(k, b)\n[rules]\ntrip(a, rome, 3)."
    assert rows(text, "trip(X, rome, 3)") == ["a", "b"]
    assert rows(text, "a = X") == ["a", "b"]


SIBLINGS = """
[tbox]
Man DisjointWith Woman
[rules]
parent(?x, ?p) ^ parent(?y, ?p) ^ differentFrom(?x, ?y) -> sibling(?x, ?y)
[abox]
parent(al, p)
parent(bo, p)
parent(cy, p)
"""


@pytest.mark.parametrize(
    ("facts", "pairs"),
    [
        ("", []),
        ("Man(al)\nWoman(cy)", ["al cy"]),
        ("al != bo\nbo = cy", ["al bo", "al cy"]),
        ("DifferentIndividuals: al, bo, cy", ["al bo", "al cy", "bo cy"]),
        ("Man(al)\n[rules]\nWoman(X) :- parent(X, _), X = bo.", ["al bo"]),
    ],
)
def test_different_from_needs_a_reason(facts, pairs):
    assert [row for row in rows(SIBLINGS + facts, "sibling(X, Y)") if row[:2] < row[3:]] == pairs


def test_equality_is_a_case_too():
    assert rows(SIBLINGS + "Man(al)\nWoman(cy)", "sibling(X, _)") == ["al", "bo", "cy"]


def test_not_is_outside_the_fragment():
    text = "[abox]\nA(a)\n[rules]\np(X) :- A(X), not q(X).\nq(a).\nr(X) :- A(X), (not B)(X)."
    assert support.codes(text, "owl") == [("outside-fragment", 4)]


def test_entailment_takes_rules_into_account():
    text = (
        "[tbox]\nClass: C\n[abox]\n(A or B)(a)\n[rules]\nA(?x) -> C(?x)\nB(?x) -> C(?x)\nC(?x) -> seen(?x, a)"
    )
    assert entails(text, "[abox]\nC(a)\nseen(a, a)\n(seen some C)(a)")
    assert entails(text, "[tbox]\n{a} SubClassOf C")
    assert entails(text, "[abox]\nC(_:someone)")
    assert entails(text, "[abox]\nC(a)\nA(a)") is False
    assert entails(text, "[tbox]\nA SubClassOf C") is False
    assert entails(text + "\n:- C(a).", "[abox]\nA(stranger)")


def test_entailment_of_rules():
    text = "[tbox]\nA SubClassOf B\n[rules]\nB(?x) ^ r(?x, ?y) -> C(?y)\n"
    text += "age(?x, ?n) ^ greaterThan(?n, 5) -> C(?x)"
    assert entails(text, "[rules]\nA(?x) ^ r(?x, ?y) -> C(?y)")
    assert entails(text, "[rules]\nr(?x, ?y) -> C(?y)") is False
    assert entails(text, "[rules]\nage(?x, ?n) ^ greaterThan(?n, 4) -> C(?x)") is False
    assert entails(text, "[rules]\nage(?x, ?n) ^ greaterThan(?n, 4.5) ^ lessThan(?n, 5) -> C(?x)") is None


def test_satisfiability():
    text = "[tbox]\nA SubClassOf {a}\nClass: B, C\n[rules]\n:- A(X).\n:- B(X).\np(X) :- C(X).\n:- q(X)."
    expected = {"A": False, "B": True, "B and A": False, "C and not B": True, "p": True, "q": False}
    assert {what: satisfiable(text, what) for what in expected} == expected


def test_rules_change_the_hierarchy_through_nominals():
    text = """
[tbox]
Local EquivalentTo from value town
Coastal EquivalentTo from some Port
Inland EquivalentTo from some Big
Empty SubClassOf {town} and not Port
[abox]
(Big or Small)(town)
"""
    assert hierarchy(text) == ("consistent", set(), [])
    assert hierarchy(text + "[rules]\nBig(?x) -> Port(?x)") == ("consistent", {"Empty Small"}, [])
    by_cases = text + "[rules]\nBig(?x) -> Port(?x)\nSmall(?x) -> Port(?x)"
    assert hierarchy(by_cases) == ("consistent", {"Local Coastal"}, ["Empty"])
    assert hierarchy(by_cases + "\n:- Port(town).")[0] == "inconsistent"


def test_without_nominals_rules_can_only_make_the_hierarchy_inconsistent():
    text = "[tbox]\nA SubClassOf B\nClass: C\n[abox]\nA(a)\n[rules]\nB(?x) -> C(?x)\n"
    assert hierarchy(text) == ("consistent", {"A B"}, [])
    assert hierarchy(text + ":- C(a).")[0] == "inconsistent"
