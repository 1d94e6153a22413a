"""g-hybrid on small knowledge bases whose models can be worked out."""

import pytest

from reasoning import tasks
from reasoning.model.options import Options
from tests import support
from tests.support import load

SEMANTICS = "g-hybrid"


def answers(text, query, **options):
    return support.answers(text, query, SEMANTICS, possible=True, **options)


def verdict(text, **options):
    return support.verdict(text, SEMANTICS, **options)


def satisfiable(text, what, **options):
    found = tasks.satisfiable(load(text), what, Options(semantics=SEMANTICS, **options))
    assert not found.errors, found.errors
    return found.holds


def test_names_coincide_unless_they_are_said_to_differ():
    rules = "[rules]\nbird(tweety). bird(pingu). penguin(pingu).\nflies(X) :- bird(X), not penguin(X).\n"
    assert answers(rules, "flies(X)") == {"tweety": "possible"}
    assert answers("[abox]\ntweety != pingu\n" + rules, "flies(X)") == {"tweety": "true"}
    assert answers("[abox]\ntweety = pingu\n" + rules, "penguin(X)") == {"tweety": "true", "pingu": "true"}
    assert verdict("[abox]\na = b\nb = c\na != c\n") == "inconsistent"


def test_equality_in_rules():
    text = "[rules]\nboss(ann, bob). boss(ann, rob).\nY = Z :- boss(X, Y), boss(X, Z).\nrich(bob).\n"
    assert answers(text, "rich(X)") == {"bob": "true", "rob": "true", "ann": "possible"}
    assert answers(text, "sameAs(rob, X)") == {"bob": "true", "rob": "true", "ann": "possible"}
    assert answers(text + ":- boss(X, X).\n", "differentFrom(X, bob)") == {"ann": "true"}
    assert answers(text + "is_bob(X) :- X = bob.\n", "is_bob(rob)") == {"": "true"}


def test_a_model_shows_unnamed_elements_and_shared_names():
    text = "[tbox]\nA SubClassOf r some (not A)\nA SubClassOf {a}\n[abox]\nA(a)\nA(b)\n"
    (model,) = support.models(text, SEMANTICS)
    assert {"A(a)", "A(b)", "r(a, _:1)", "r(b, _:1)"} < model
    assert any("sameAs(a, b)" in atom for atom in model)


def test_free_rules_and_not_in_heads():
    text = "[rules]\nd(a).\nf(X) | not f(X).\ng(X) | not f(X) :- d(X).\n"
    assert support.models(text, SEMANTICS) == {frozenset({"d(a)"}), frozenset({"d(a)", "f(a)", "g(a)"})}
    assert answers(text + "not g(X) :- d(X).\n", "f(X)") == {}


def test_a_variable_outside_the_positive_body_ranges_over_unnamed_elements_too():
    text = "[rules]\nd(a).\nstranger(X) :- not d(X).\n"
    assert satisfiable(text, "stranger") is True
    assert answers(text, "stranger(X)") == {}
    assert answers(text, "stranger(_)") == {"": "possible"}
    assert satisfiable("[tbox]\nThing SubClassOf {a}\n" + text, "stranger") is False


def test_no_domain_is_empty():
    assert verdict("[rules]\n:- not p(X).\n") == "inconsistent"
    assert verdict("[tbox]\nThing SubClassOf Nothing\n") == "inconsistent"
    assert verdict("", max_domain=0) == "consistent"


SALES = """[tbox]
Relation: sells/3, trades/3
Seller SubClassOf exists[1] (sells and [2/3: Good] and [3/3: not Seller])
sells SubPropertyOf trades
[abox]
Seller(ann)
[rules]
active(X) :- trades(X, Y, Z), Good(Y).
"""


def test_relations_of_three_places():
    assert answers(SALES, "active(X)") == {"ann": "true"}
    assert answers(SALES, "sells(X, _, X)") == {"ann": "possible"}
    assert satisfiable(SALES, "Seller and not (exists[1] trades)") is False
    assert verdict(SALES + ":- sells(X, Y, Z), X != Z.\n") == "inconsistent"
    assert verdict(SALES + "[tbox]\nsells SubPropertyOf not trades\n") == "inconsistent"
    assert answers(SALES + "[tbox]\nsells SubPropertyOf {(ann, tea, bob)}\n", "Good(tea)") == {"": "true"}


def test_the_complement_of_a_relation_is_taken_within_top():
    text = "[tbox]\nObjectProperty: r, s\n[abox]\ns(a, b)\nA(c)\n[rules]\n:- r(X, Y).\n"
    assert answers(text, "(not r)(a, b)") == {"": "true"}
    assert answers(text, "(not r)(c, c)") == {"": "possible"}


@pytest.mark.parametrize(
    ("axioms", "query"),
    [
        ("r InverseOf s", "s(b, a)"),
        ("Symmetric: r", "r(b, a)"),
        ("r SubPropertyOf s", "s(a, b)"),
        ("r Domain C", "C(a)"),
        ("r Range C", "C(b)"),
        ("Reflexive: r", "r(b, b)"),
        ("Irreflexive: r", "a != b"),
        ("Asymmetric: r", "not r(b, a)"),
        ("r min 1 Thing SubClassOf C", "C(a)"),
        ("C EquivalentTo r max 0 Thing", "(not C)(a)"),
        ("Thing SubClassOf r only {c}", "b = c"),
    ],
)
def test_shorthands_of_owl(axioms, query):
    assert answers(f"[tbox]\nObjectProperty: r, s\n{axioms}\n[abox]\nr(a, b)\n", query) == {"": "true"}


def test_a_class_in_a_head_asks_for_a_witness():
    text = "[tbox]\nObjectProperty: r\n[rules]\nd(a).\n(r some B)(X) :- d(X).\nlinked(X) :- r(X, Y).\n"
    assert answers(text, "linked(X)") == {"a": "true"}


WALLED = "[tbox]\nIn SubClassOf (not Exit) and (r only In) and (inverse r only In)\n[abox]\nIn(a)\n[rules]\n"


@pytest.mark.parametrize(
    "rules",
    [
        "out(X) :- Exit(X).\nout(X) :- r(X, Y), out(Y).",
        "out(X) :- Exit(X).\nout(X) :- r(X, Y), out(Y).\nout(Y) :- r(X, Y), out(X).",
        "out(X) :- Exit(X).\nodd(X) :- r(X, Y), out(Y).\nout(X) :- r(X, Y), odd(Y).",
        "via(X, Y) :- r(X, Y), Exit(Y).\nvia(X, Y) :- r(X, Y), out(Y).\nout(X) :- via(X, Y).",
        "near(X) :- Exit(X).\nnear(X) :- r(X, Y), near(Y).\nout(X) :- near(X).\nout(X) :- r(Y, X), out(Y).",
        "out(b). Exit(b).\nout(X) :- r(X, Y), out(Y).",
    ],
)
def test_a_derivation_that_never_ends_proves_nothing(rules):
    text = f"{WALLED}{rules}\n:- not out(a).\n"
    assert verdict(text) == "inconsistent"
    assert verdict(text.replace("(not Exit)", "(Exit or In)")) == "consistent"


def test_an_endless_derivation_through_a_relation_of_three_places():
    text = """[tbox]
Relation: step/3
[rules]
safe(X, Y) | not safe(X, Y).
safe(a, b).
safe(Y, Z) :- step(X, Y, Z), safe(X, Y).
goal(X, Y) | not goal(X, Y).
:- safe(X, Y), goal(X, Y).
wins(X, Y) :- goal(X, Y).
wins(X, Y) :- step(X, Y, Z), wins(Y, Z).
"""
    assert answers(text, "wins(a, b)") == {}
    assert satisfiable(text, "wins") is True


CHAIN = "[tbox]\n" + "".join(f"C{n} SubClassOf r some C{n + 1}\n" for n in range(4))
CHAIN += "DisjointClasses: C0, C1, C2, C3, C4\n[abox]\nC0(a)\n"


def test_finding_no_small_model_is_unknown_and_states_the_bound():
    found = support.report(CHAIN, ["C0(X)", "C1(X)"], SEMANTICS, max_domain=3)
    assert found.verdict == "unknown"
    assert [(d.code, "up to 3 unnamed" in d.message) for d in found.diagnostics] == [("search-bound", True)]
    assert [[answer.truth for answer in result.answers] for result in found.results] == [["true"], []]
    assert satisfiable(CHAIN, "C4", max_domain=3) is None
    assert tasks.models(load(CHAIN), 1, Options(semantics=SEMANTICS, max_domain=3)).verdict == "unknown"
    assert verdict(CHAIN, max_domain=4) == "consistent"


def test_a_row_beyond_the_bound_is_unknown():
    text = CHAIN.replace("C0(a)", "D(a)")
    assert answers(text, "C0(X)", max_domain=2) == {"a": "unknown"}
    assert answers(text, "C0(X)") == {"a": "possible"}


def test_only_infinite_models_are_unknown():
    text = "[tbox]\nThing SubClassOf r some Thing\n[rules]\nr(X, Z) :- r(X, Y), r(Y, Z).\n:- r(X, X).\n"
    assert verdict(text, max_domain=2) == "unknown"


def test_unguarded_rules_reach_unnamed_elements():
    text = "[tbox]\nA SubClassOf r some A\n[abox]\nA(a)\n[rules]\nfar(X) :- r(X, Y), r(Y, Z), r(Z, W).\n"
    assert answers(text, "far(X)") == {"a": "true"}
    assert verdict(text + ":- far(X).\n") == "inconsistent"


AGES = """[tbox]
Adult EquivalentTo Person and (age some xsd:integer[>= 18])
Senior SubClassOf Person and (age some xsd:integer[>= 65])
[abox]
Person(ann)
age(ann, 30)
Person(kim)
age(kim, 9)
Senior(sam)
[rules]
minor(X) :- Person(X), not Adult(X).
drives(X) :- age(X, A), A >= 17.
"""


def test_a_data_property_is_open_like_any_other():
    assert answers(AGES, "Adult(X)") == {"ann": "true", "sam": "true", "kim": "possible"}
    assert answers(AGES, "drives(X)") == {"ann": "true", "sam": "true", "kim": "possible"}
    assert answers(AGES, "minor(X)") == {"kim": "possible"}
    assert support.answers(AGES, "age(X, A), A < 20", SEMANTICS) == {"kim 9": "true"}
    assert verdict(AGES + ":- age(X, A), A > 50.\n") == "inconsistent"


def test_arithmetic_on_closed_facts():
    text = """[abox]
tea != jam
[rules]
price(tea, 2.5). price(jam, 4).
sale :- not regular.
regular :- not sale.
pay(X, P * 2) :- price(X, P), regular.
cheap(X) :- price(X, P), not dear(X).
dear(X) :- price(X, P), P > 3.
"""
    assert answers(text, "pay(X, T)") == {"tea 5": "possible", "jam 8": "possible"}
    assert answers(text, "cheap(X)") == {"tea": "true"}


def test_many_names():
    facts = "".join(f"Cat(c{n}). listed(c{n}). Dog(d{n}).\n" for n in range(40))
    text = f"[tbox]\nCat DisjointWith Dog\n[rules]\n{facts}stray(X) :- Dog(X), not listed(X).\n"
    assert answers(text, "stray(X)") == {f"d{n}": "true" for n in range(40)}


@pytest.mark.parametrize(
    "statement",
    [
        "[tbox]\nTransitive: r",
        "[tbox]\nFunctional: r",
        "[tbox]\nA SubClassOf r max 1 B",
        "[tbox]\nr o r SubPropertyOf s",
        "[rules]\np(X) | q(X) :- d(X). d(a).",
        "[rules]\nbig(X) :- X > 3.",
    ],
)
def test_what_has_no_guarded_meaning_is_refused(statement):
    assert ("outside-fragment", 2) in support.codes(statement, SEMANTICS)


def test_the_program_is_phi_and_the_rules():
    program = tasks.translate(load(SALES), Options(semantics=SEMANTICS)).program.splitlines()
    assert {
        "Seller(X) | not Seller(X).",
        "top3(X1, X2, X3) | not top3(X1, X2, X3).",
        ":- sells(X1, X2, X3), not top3(X1, X2, X3).",
        ":- sells(X1, X2, X3), not trades(X1, X2, X3).",
        "at_Good(X1, X2, X3) :- top3(X1, X2, X3), Good(X2).",
        "active(X) :- trades(X, Y, Z), Good(Y).",
    } <= set(program)


def test_possible_values_that_cannot_be_listed_are_said_to_be_left_out():
    text = "[abox]\nfee(a, 0.1)\ntax(a, 0.2)\n[rules]\ntotal(X, F + T) :- fee(X, F), tax(X, T).\n"
    found = support.report(text, ["total(X, T)"], SEMANTICS, possible=True)
    assert [(answer.values, answer.truth) for answer in found.results[0].answers] == [(("a", "0.3"), "true")]
    assert not found.complete
    assert "open-values" in [diagnostic.code for diagnostic in found.diagnostics]
    assert support.report(text, ["total(X, T)"], SEMANTICS).complete
