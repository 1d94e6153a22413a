import pytest

from reasoning import tasks
from reasoning.model.options import Options
from reasoning.ontology.service import Ontology
from tests import support

SCHOOL = """
[tbox]
Person SubClassOf inverse father some Male
Male SubClassOf Person
Female SubClassOf Person and not Male
Person SubClassOf Male or Female
[rules]
boy(X) :- enrolled(X, c1), Person(X), not girl(X).
girl(X) :- enrolled(X, c2), Person(X).
boy(X) | girl(X) :- enrolled(X, c3), Person(X).
Female(X) :- girl(X).
Male(X) :- boy(X).
"""


def school(pupils):
    kinds = [("Person", "c1"), ("Person", "c2"), ("Male", "c3"), ("Person", "c3")]
    lines = (
        f"[abox]\n{kinds[n % 4][0]}(p{n})\n[rules]\nenrolled(p{n}, {kinds[n % 4][1]}).\n"
        for n in range(pupils)
    )
    return SCHOOL + "".join(lines)


def test_the_default_is_what_separates_the_two_readings():
    expected = {"p0": "true", "p2": "true", "p3": "possible"}
    assert support.answers(school(4), "boy(X)", "r-hybrid", possible=True) == expected
    assert support.answers(school(4), "boy(X)", "r-hybrid-fol") == {"p2": "true"}


def test_each_model_shows_the_open_atoms_that_it_forces():
    found = support.models(school(4), "r-hybrid")
    assert {frozenset(a for a in model if "p3" in a and "enrolled" not in a) for model in found} == {
        frozenset({"boy(p3)", "Male(p3)", "Person(p3)"}),
        frozenset({"girl(p3)", "Female(p3)", "Person(p3)"}),
    }


def test_the_number_of_checks_does_not_grow_with_independent_individuals(monkeypatch):
    calls = []
    conflicts = Ontology.conflicts
    monkeypatch.setattr(Ontology, "conflicts", lambda *arguments: calls.append(1) or conflicts(*arguments))
    found = support.answers(school(200), "Male(X)", "r-hybrid", possible=True)
    assert list(found.values()).count("true") == 100
    assert 0 < len(calls) < 15


def test_not_on_an_open_atom_is_classical_and_warned_of():
    text = "[abox]\nA(a)\n(not A)(b)\n[rules]\nd(a). d(b). d(c).\np(X) :- d(X), not A(X)."
    assert support.answers(text, "p(X)", "r-hybrid", possible=True) == {"b": "true", "c": "possible"}
    assert support.codes(text, "r-hybrid") == [("classical-negation", 6)]
    assert support.codes(text, "r-hybrid-fol") == []


@pytest.mark.parametrize(("semantics", "alone"), [("r-hybrid", {"b": "true"}), ("r-hybrid-fol", {})])
def test_for_no_value(semantics, alone):
    text = "[rules]\nd(a). d(b). boss(a, b).\ntop(X) :- d(X), not boss(X, _)."
    assert support.answers(text, "top(X)", semantics) == alone
    assert support.answers(text + "\n:- boss(b, _).", "top(X)", semantics) == {"b": "true"}


def test_values_of_open_properties_are_guessed_without_stray_warnings():
    text = """
[tbox]
Functional: age
[abox]
age(a, 30)
age(b, 12)
nick(c, "Cy")
[rules]
d(a). d(b). d(c).
adult(X) :- d(X), age(X, N), N >= 18.
minor(X) :- d(X), not adult(X).
"""
    report = support.report(text, ["minor(X)"], "r-hybrid", possible=True)
    assert [(a.values[0], a.truth) for a in report.results[0].answers] == [("b", "true"), ("c", "possible")]
    assert [d.code for d in report.diagnostics] == ["not-dl-safe"]


def test_a_value_is_in_no_class():
    text = "[tbox]\nClass: A\n[rules]\nd(5). d(a).\np(X) :- d(X), not A(X)."
    assert support.answers(text, "p(X)", "r-hybrid", possible=True) == {"5": "true", "a": "possible"}


def test_satisfiability():
    text = support.load(
        "[tbox]\nA SubClassOf {a}\nClass: B\n[rules]\nd(a).\n:- A(a).\np(X) :- d(X), B(X).\nq(X) :- q(X)."
    )
    expected = {"A": False, "B": True, "p": True, "q": False}
    assert {
        what: tasks.satisfiable(text, what, Options(semantics="r-hybrid")).holds for what in expected
    } == expected
    assert tasks.satisfiable(text, "p and B", Options(semantics="r-hybrid")).errors


def test_statements_outside_the_fragment():
    text = "[tbox]\nRelation: t/3\n[rules]\np(X) | not p(X) :- d(X).\nq(X) :- d(X), t(X, X, X).\nd(a)."
    refused = [line for code, line in support.codes(text, "r-hybrid") if code == "outside-fragment"]
    assert refused == [4, 5]


def test_too_many_first_order_models_are_left_out_by_name(monkeypatch):
    monkeypatch.setattr("reasoning.semantics.cases.reasoner.MAX_GUESSED_ATOMS", 3)
    report = tasks.models(support.load("[rules]\ne(a, b)."), 0, Options(semantics="r-hybrid-fol"))
    assert [list(map(str, model.true)) for model in report.models] == [["e(a, b)"]]
    assert not report.complete


def test_a_guess_over_too_many_pairs_is_refused_at_its_rule():
    people = "".join(f"A(p{n})\n" for n in range(2000))
    text = f"[rules]\nalone(X) :- A(X), not r(X, _).\n[abox]\nr(p0, p1)\n{people}"
    report = support.report(text, ["alone(X)"], "r-hybrid")
    assert [(d.code, d.span.line) for d in report.errors] == [("limit", 2)]
    assert "4,000,000 atoms" in report.errors[0].message


def test_the_program_shows_guesses_under_their_rule():
    program = tasks.translate(support.load(school(1)), Options(semantics="r-hybrid")).program
    assert "{Person(X)} :- enrolled(X, c1)" in program
