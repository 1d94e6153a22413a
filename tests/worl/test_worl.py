import pytest

from reasoning import tasks
from reasoning.formats.loader import Loader
from reasoning.model.options import Options
from tests.support import answers, codes, diagnostics, load, models, report, verdict

ALL = pytest.mark.parametrize("semantics", ["worl-wf", "worl-stable", "sworl"])


def true(*rows):
    return dict.fromkeys(rows, "true")


def project(folder, **files):
    for name, text in files.items():
        (folder / f"{name}.hkb").write_text(text)
    return Loader().load(folder / "main.hkb")


@ALL
@pytest.mark.parametrize(
    ("text", "query", "rows"),
    [
        ("[tbox]\nr o s SubPropertyOf t\n[abox]\nr(a, b)\ns(b, c)\ns(a, d)", "t(X, Y)", ["a c"]),
        ("[tbox]\nr InverseOf s\nr Range B\n[abox]\ns(a, b)", "B(X)", ["a"]),
        ("[tbox]\nP HasKey id\n[abox]\nP(a)\nP(b)\nid(a, 1.0)\nid(b, 1)\nid(c, 1)\nQ(a)", "Q(X)", ["a", "b"]),
        (
            "[tbox]\nage some xsd:integer[>= 18] SubClassOf A\n[abox]\nage(a, 18)\nage(b, 17)\nage(c, 18.5)",
            "A(X)",
            ["a"],
        ),
        (
            "[tbox]\nDatatype: big\nbig EquivalentTo xsd:integer[> 9]\n"
            "n some big SubClassOf A\n[abox]\nn(a, 10)\nn(b, 9)",
            "A(X)",
            ["a"],
        ),
        (
            "[tbox]\nn min 2 xsd:integer SubClassOf A\n[abox]\nn(a, 1)\nn(a, 1.0)\nn(b, 1)\nn(b, 2)",
            "A(X)",
            ["b"],
        ),
        ("[abox]\na = b\n[rules]\np(a). p(c).\nq(X, Y) :- p(X), p(Y), X != Y.", "q(X, c)", ["a", "b"]),
        ("[rules]\nid(a, 1). id(b, 1). p(a).\nX = Y :- id(X, N), id(Y, N).", "p(X)", ["a", "b"]),
        ("[abox]\nr(a, b)\nB(b)\nr(c, d)\nA(a)\nA(c)", "A(X), not (r some B)(X)", ["c"]),
        ("[abox]\nr(a, _:x)\nB(_:x)", "r(X, _)", ["a"]),
        ("[abox]\nr(a, _:x)\nB(_:x)", "B(X)", []),
        ("[abox]\nA(a)\nage(b, 3)", "not A(X)", ["b"]),
        ("[rules]\np(a). q(3).", "not p(X)", ["3"]),
        ("[rules]\nn(0).\nn(X + 1) :- n(X), X < 3.", "n(X)", ["0", "1", "2", "3"]),
        ("[rules]\nn(1). n(2). n(4).\nm(X) :- n(X), n(X + 1).", "m(X)", ["1"]),
        ("[rules]\np(1e0). q(1).\nr(X) :- p(Y), q(X), X = Y.", "r(X)", ["1"]),
        ("[rules]\np(10). p(9.5). p(-3). p(1e2).\nlow(X) :- p(X), X < 10.", "low(X)", ["-3", "9.5"]),
        ("[rules]\np(99999999999999999999).\nq(Y) :- p(X), swrlb:add(Y, X, 1).", "q(X)", ["1" + "0" * 20]),
        ("[rules]\np(a). q(b).", "p(X) ; q(X)", ["a", "b"]),
    ],
)
def test_answers(semantics, text, query, rows):
    assert answers(text, query, semantics) == true(*rows)


@ALL
@pytest.mark.parametrize(
    "text",
    [
        "[tbox]\nA DisjointWith B\n[abox]\nA(a)\nB(b)\na = b",
        "[tbox]\nFunctional: age\n[abox]\nage(a, 1)\nage(a, 2)",
        "[tbox]\nFunctional: r\n[abox]\nr(a, b)\nr(a, c)\nDifferentIndividuals: d, b, c",
        '[tbox]\nage Range xsd:integer\n[abox]\nage(a, "old")',
        "[abox]\nr(a, b)\n(not r)(a, b)",
        "[abox]\nNothing(a)",
        "[rules]\np(a).\n:- p(X), not q(X).",
        "[rules]\nv(a, 1). v(a, 2).\nX = Y :- v(Z, X), v(Z, Y).",
    ],
)
def test_a_violated_constraint_is_inconsistent(semantics, text):
    assert verdict(text, semantics) == "inconsistent"


def test_an_undefined_constraint_is_reported():
    found = report("[rules]\np :- not p.\n:- p.", [], "worl-wf")
    assert (found.verdict, [d.code for d in found.diagnostics]) == ("consistent", ["undefined-constraint"])


def test_a_loop_that_the_query_does_not_reach_still_decides_the_verdict():
    assert report("[rules]\nq(a).\np :- not p.", ["q(X)"], "worl-stable").verdict == "inconsistent"


def test_nested_unions_give_a_linear_program():
    union = " and ".join(f"(A{n} or B{n})" for n in range(25))
    program = tasks.translate(load(f"[tbox]\n{union} SubClassOf C"), Options(semantics="sworl")).program
    assert program.count(":-") == 51


def test_undefined_arithmetic_warns_unless_a_test_guards_it():
    text = "[rules]\nn(0). n(4).\nq(Y) :- n(X), Y = 1 / X{}."
    unguarded, guarded = (report(text.format(guard), ["q(Y)"], "sworl") for guard in ("", ", X != 0"))
    assert [(d.code, d.span.line) for d in unguarded.diagnostics] == [("undefined-arithmetic", 3)]
    assert guarded.diagnostics == []
    assert [a.values for a in unguarded.results[0].answers] == [("0.25",)]


def test_skipping_keeps_the_part_that_is_inside():
    text = "[tbox]\nA EquivalentTo B and (r some C)\n[abox]\nA(a)\nB(b)\nr(b, c)\nC(c)"
    assert codes(text, "worl-wf") == [("outside-fragment", 2)]
    found = report(text, ["A(X)", "B(X)"], "worl-wf", skip_unsupported=True)
    assert [[a.values[0] for a in result.answers] for result in found.results] == [["a", "b"], ["a", "b"]]
    assert not found.complete
    assert found.diagnostics[0].message.startswith("Left out: A SubClassOf r some C.")


@pytest.mark.parametrize(
    "line", ["not A SubClassOf B", "A or not B SubClassOf C", "A SubClassOf B or C", "r only A SubClassOf B"]
)
def test_what_is_outside_names_the_semantics_that_accept_it(line):
    (found,) = diagnostics(f"[tbox]\n{line}", "worl-wf")
    assert found.code == "outside-fragment"
    assert {"mknf", "owl", "alcp"} <= set(found.suggestions)
    assert "sworl" not in found.suggestions


def test_a_cycle_is_named_with_all_its_statements():
    (found,) = diagnostics("[rules]\nd(a).\np(X) :- d(X), not q(X, _).\nq(X, X) :- p(X).", "sworl")
    assert "p depends on not q, which depends on p (see also line 4)" in found.message


def test_every_predicate_depends_on_equality():
    text = "[tbox]\nFunctional: r\n[rules]\nd(a). q(b).\nr(X, X) :- d(X), not q(X)."
    assert codes(text, "sworl") == [("not-stratified", 5)]


def test_two_imports_of_one_layer_choose_apart(tmp_path):
    kb = project(
        tmp_path,
        main='@import "left.hkb"\n@import "right.hkb"',
        left='@import "coin.hkb"',
        right='@import "coin.hkb"',
        coin="[rules]\nheads :- not tails.\ntails :- not heads.",
    )
    assert models(kb, "worl-stable") == {frozenset(s) for s in (["heads"], ["tails"], ["heads", "tails"])}


@pytest.mark.parametrize("loop", ["", "\nx :- not y.\ny :- not x."])
def test_equality_passes_up_but_not_down(tmp_path, loop):
    kb = project(
        tmp_path,
        main='@import "low.hkb"\n[abox]\na = b\n[rules]\nr(c).',
        low="[abox]\nc = d\n[rules]\np(a). n(b).\nq(X) :- n(X), not p(X)." + loop,
    )
    assert answers(kb, "q(X)", "worl-stable") == true("a", "b")
    assert answers(kb, "r(X)", "worl-stable") == true("c", "d")
    assert answers(kb, "q(X)", "worl-wf") == {}


def test_a_clash_in_a_layer_is_a_clash_of_the_whole(tmp_path):
    kb = project(tmp_path, main='@import "low.hkb"', low="[rules]\np(a).\n:- p(X).")
    assert verdict(kb, "sworl") == verdict(kb, "worl-stable") == "inconsistent"


def test_an_imported_schema_without_facts_is_pointed_out(tmp_path):
    kb = project(tmp_path, main='@import "schema.hkb"\n[abox]\nA(a)', schema="[tbox]\nA SubClassOf B")
    assert codes(kb, "sworl") == [("idle-layer", 1)]
    assert (answers(kb, "B(X)", "sworl"), answers(kb, "B(X)", "worl-wf")) == ({}, true("a"))


def test_a_long_chain_of_merges_is_followed_to_its_end():
    chains = "\n".join(f"next({side}{n}, {side}{n + 1})" for side in "ab" for n in range(12))
    text = f"[tbox]\nFunctional: next\n[abox]\n{chains}\na0 = b0\nEnd(a12)"
    assert answers(text, "End(X)", "sworl") == true("a12", "b12")


@pytest.mark.parametrize("semantics", ["worl-stable", "mknf-stable"])
def test_many_independent_choices_are_settled_together(semantics):
    facts = " ".join(f"d(n{n})." for n in range(700))
    rules = "p(X) :- d(X), not q(X).\nq(X) :- d(X), not p(X).\n:- q(n5).\n:- p(n6)."
    found = answers(f"[rules]\n{facts}\n{rules}", "p(X)", semantics, possible=True)
    assert found == {f"n{n}": "true" if n == 5 else "possible" for n in range(700) if n != 6}
