import pytest

from reasoning import tasks
from tests.support import answers, codes, diagnostics, load, report

OPEN = "[tbox]\nClass: A\nObjectProperty: r\n[rules]\nd(a). e(a, a).\n"


@pytest.mark.parametrize(
    ("rule", "datalog", "dl", "weak", "guard"),
    [
        ("p(X) :- d(X), A(X).", "", "", "", ""),
        ("p(X) :- d(X), r(X, Y).", "", "Y", "", ""),
        ("p(Y) :- d(X), r(X, Y).", "", "Y", "Y", ""),
        ("p(X) :- e(X, Y), e(Y, Z).", "", "", "", "Z"),
        ("p(X) :- not d(X).", "X", "X", "X", ""),
        ("p(X) :- d(X), not e(X, _).", "", "", "", ""),
        ("p(X) :- d(X), r(X, _).", "", "_", "", ""),
        ("A(X) :- e(X, Y), Z = Y + 1, Z > 2.", "", "", "", "Z"),
        ("e(X, Y) | not e(X, Y).", "XY", "XY", "XY", ""),
    ],
)
def test_safeness_names_the_offending_variables(rule, datalog, dl, weak, guard):
    (found,) = tasks.check(load(OPEN + rule)).rules
    broken = (found.not_datalog_safe, found.not_dl_safe, found.not_weakly_safe, found.not_guarded)
    assert tuple(map("".join, broken)) == (datalog, dl, weak, guard)


@pytest.mark.parametrize(
    ("rule", "semantics", "code"),
    [
        ("p(Y) :- d(X).", "mknf", "unbound-variable"),
        ("p(X) :- d(X), Y > 3.", "sworl", "unbound-variable"),
        ("p(X) :- d(X), not e(X, Y).", "r-hybrid", "unbound-variable"),
        ("p(X) :- d(X + 1).", "mknf", "unbound-variable"),
        ("p(X) :- not d(X).", "worl-wf", "not-range-restricted"),
        ("p(X) :- not d(X).", "mknf", "not-dl-safe"),
        ("p(X) :- A(X).", "r-hybrid", "not-dl-safe"),
        ("p(X) :- d(X), not e(X, Y).", "g-hybrid", "not-guarded"),
        ("p(X) :- d(X), swrlb:frobnicate(X).", "sworl", "unknown-built-in"),
        ("p(X) :- d(X), swrlb:abs(X).", "sworl", "unknown-built-in"),
        ('p("soon"^^xsd:date).', "sworl", "ill-formed-value"),
        ("A(42).", "sworl", "wrong-argument"),
    ],
)
def test_each_mistake_has_its_code(rule, semantics, code):
    assert codes(OPEN + rule, semantics) == [(code, 6)]


def test_a_diagnostic_points_at_the_name_and_suggests_a_near_one():
    (found,) = diagnostics("[rules]\nenrolled(a).\np(X) :-\n   enroled(X).", "sworl")
    assert (found.span.line, found.span.column, found.span.end_column) == (4, 4, 11)
    assert found.suggestions == ("enrolled",)


def test_a_wrong_number_of_arguments_is_named():
    (found,) = diagnostics("[rules]\ne(a, b).\np(X) :- e(X).", "sworl")
    assert "has 2 arguments, not 1" in found.message


def test_only_a_bare_capital_is_mistaken_for_an_individual():
    text = "[abox]\nfrom(pasta, Italy)\n[rules]\np(X) :- from(X, {})."
    assert codes(text.format("Italy"), "sworl") == [("name-is-variable", 4)]
    assert codes(text.format("?Italy"), "sworl") == []
    assert [d.code for d in report(text.format("_"), ["from(X, Italy)"], "sworl").diagnostics] == [
        "name-is-variable"
    ]


def test_an_unknown_semantics_is_an_error_on_its_line():
    (found,) = diagnostics("% notes\n@semantics mnkf\n")
    assert (found.code, found.span.line) == ("unknown-semantics", 2)


def test_a_rule_with_an_unknown_built_in_can_be_left_out():
    found = report("[rules]\nd(a).\np(X) :- d(X), swrlb:frobnicate(X).", ["d(X)"], skip_unsupported=True)
    assert (len(found.results[0].answers), found.complete) == (1, False)


def test_a_disabled_rule_derives_nothing():
    assert answers("[rules]\nd(a).\np(X) :- d(X) {| swrla:isRuleEnabled false |}.", "p(X)", "sworl") == {}


def test_a_plain_select_is_a_query_and_other_sqwrl_blocks_nothing():
    text = "[abox]\nr(a, b)\n[rules]\nr(?x, ?y) -> sqwrl:select(?y)\nr(?x, ?y) -> sqwrl:count(?x)"
    found = report(text, [], "sworl")
    assert [(r.variables, [a.values for a in r.answers]) for r in found.results] == [(["y"], [("b",)])]
    assert [(d.code, d.span.line) for d in found.diagnostics] == [("sqwrl-not-run", 5)]


def test_the_top_property_is_open_even_if_only_a_rule_uses_it():
    text = "[rules]\nd(a). d(b).\np(Y) :- d(Y), owl:topObjectProperty(a, Y)."
    assert answers(text, "p(X)") == answers(text, "p(X)", "owl") == {"a": "true", "b": "true"}
    assert codes(text, "sworl") == [("outside-fragment", 3)]
