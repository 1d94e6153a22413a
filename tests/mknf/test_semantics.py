"""The corners of the two MKNF semantics. Each case is answered bottom-up and by SLG(O)."""

import subprocess
import sys
from pathlib import Path

import pytest

from reasoning import tasks
from reasoning.formats.loader import Loader
from reasoning.model.diagnostics import error
from reasoning.model.monitor import Monitor
from reasoning.model.names import DEFAULT_NAMESPACE as NS
from reasoning.model.options import Options
from reasoning.model.program import SAME
from reasoning.model.terms import Predicate
from reasoning.ontology.service import Ontology
from reasoning.semantics.mknf import StableMknf, WellFoundedMknf, consequences
from tests import support
from tests.support import codes, load, models, report, verdict

EXAMPLES = Path(__file__).parents[2] / "resources" / "examples"
CHOICE = "[tbox]\nThing SubClassOf Left or Right\nLeft SubClassOf Seen\nRight SubClassOf Seen\n"
SEEN = "\n[rules]\nLeft(X) :- Seen(X), Nothing(X).\n"


@pytest.fixture(params=["one program", "taking turns"])
def kb(request):
    """Adds, in the second case, axioms that no Datalog program can say, and a rule that reads them."""
    if request.param == "one program":
        return lambda text: text
    return lambda text: CHOICE + text + SEEN


def answers(text, query):
    found = support.answers(text, query, "mknf")
    assert support.answers(text, query, "mknf", engine="slg") == found
    return found


def true(*rows):
    return dict.fromkeys(rows, "true")


def test_the_second_case_does_take_turns(kb, request):
    reasoner = WellFoundedMknf(load(kb("[abox]\nA(a)")), Options(), Monitor())
    assert reasoner.ontology.exact == ("one program" in request.node.name)


def test_a_refuted_head_is_false_and_its_rival_true(kb):
    text = kb("""[abox]
(not Guilty)(tom)
[rules]
suspect(tom). suspect(ida).
Guilty(X) :- suspect(X), not cleared(X).
cleared(X) :- suspect(X), not Guilty(X).""")
    assert answers(text, "cleared(X)") == {"tom": "true", "ida": "undefined"}
    assert answers(text, "Guilty(X)") == {"ida": "undefined"}
    assert verdict(text) == "consistent"
    assert len(models(text, "mknf-stable")) == 2


@pytest.mark.parametrize(
    "tbox",
    [
        "A SubClassOf B and C\nB DisjointWith C",
        "A SubClassOf r some B\nr Range C\nB DisjointWith C",
        "A SubClassOf B and C and D and E and F\nB and C and D and E and F SubClassOf Nothing",
        "A SubClassOf r value b\nA SubClassOf r value c\nFunctional: r\n[abox]\nb != c",
    ],
)
def test_refutation_may_need_the_supposed_atom_more_than_once(kb, tbox):
    text = kb(f"[tbox]\n{tbox}\n[rules]\nA(o) :- not p.\np :- not A(o).")
    assert answers(text, "p") == true("")
    assert verdict(text) == "consistent"


def test_one_refutation_leads_to_the_next(kb):
    chain = " ".join(f"next(n{n}, n{n + 1})." for n in range(4))
    text = kb(f"""[tbox]
A DisjointWith B
[abox]
B(n0)
[rules]
{chain}
A(X) :- next(X, _), not p(X).
p(X) :- next(X, _), not A(X).
B(Y) :- next(X, Y), p(X).""")
    assert answers(text, "p(X)") == true("n0", "n1", "n2", "n3")
    assert verdict(text) == "consistent"


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ("A(o) :- not p.\nB(o) :- not q.", "inconsistent"),
        ("A(o) :- not B(o).\nB(o) :- not A(o).", "unknown"),
        ("A(o).\nB(o) :- not B(o).", "inconsistent"),
        ("A(o).\nB(o) :- p.\np :- not q.\nq :- not p.", "unknown"),
        ("A(o) :- not p.\np :- not A(o).", "consistent"),
        ("A(o).\n:- A(X), not B(X).", "inconsistent"),
        ("p :- not q.\nq :- not p.\n:- p.", "unknown"),
        ("A(o).\n:- B(_).", "consistent"),
        ("size(1). size(2).\nX = Y :- size(X), size(Y).", "inconsistent"),
    ],
)
def test_verdicts(kb, rules, expected):
    found = report(kb(f"[tbox]\nA DisjointWith B\n[rules]\n{rules}"))
    assert found.verdict == expected
    assert ("no-well-founded-model" in {d.code for d in found.diagnostics}) == (expected == "unknown")


CLASHING = """[tbox]
A DisjointWith B
A SubClassOf A1
B SubClassOf B1
A1 and B1 SubClassOf Both
Class: Other
[rules]
A(X) :- d(X), not B(X).
B(X) :- d(X), not A(X).
fine(X) :- d(X), not Other(X).
paid(other).
"""


def test_a_clash_among_undefined_atoms_does_not_spread(kb):
    text = kb(CLASHING + " ".join(f"d(n{n})." for n in range(12)))
    found = report(text, ["fine(X)", "Both(X)", "paid(X)"])
    assert found.verdict == "unknown"
    truths = [[answer.truth for answer in result.answers] for result in found.results]
    assert truths == [["true"] * 12, ["undefined"] * 12, ["true"]]


def test_a_bound_stands_in_for_too_many_consistent_subsets(monkeypatch):
    monkeypatch.setattr(consequences, "_MAX_SUBSETS", 1)
    text = CHOICE + CLASHING + "d(o)." + SEEN
    assert support.answers(text, "Both(X)") == {"o": "undefined"}
    assert support.answers(text, "fine(X)") == true("o")
    monkeypatch.setattr(Ontology, "upper", lambda self: None)
    assert support.answers(text, "Both(X)") == {"o": "undefined"}
    assert support.answers(text, "fine(X)") == {"o": "undefined"}
    assert support.answers(text, "Both(other)") == {}


def test_an_atom_does_not_support_itself_through_the_ontology(kb):
    text = kb("[tbox]\nA SubClassOf B\n[rules]\nA(o) :- B(o).\nA(o) :- p.\np :- not q.\nq :- not p.")
    found = [model & {"A(o)", "p", "q"} for model in models(text, "mknf-stable")]
    assert sorted(map(sorted, found)) == [["A(o)", "p"], ["q"]]
    assert answers(kb("[tbox]\nA SubClassOf B\n[rules]\nA(o) :- B(o).\np :- not A(o)."), "p") == true("")


def test_a_loop_that_no_query_needs_leaves_no_stable_model(kb):
    assert verdict(kb("[rules]\nd(a).\np(X) :- d(X), not p(X)."), "mknf-stable") == "inconsistent"


def test_closed_atoms_follow_equality(kb):
    text = kb("""[tbox]
Functional: mother
[abox]
mother(kim, ann)
ann != bea
[rules]
pays(ann). person(ann). person(anna). person(bea). person(cy).
mother(kim, anna) :- not adopted.
cy = ann :- not apart.
apart :- cy != ann.""")
    assert answers(text, "pays(X)") == true("ann", "anna") | {"cy": "undefined"}
    assert answers(text, "person(X), X != ann") == true("bea") | {"cy": "undefined"}
    assert answers(text, "differentFrom(X, bea)") == true("ann", "anna") | {"cy": "undefined"}


def test_rules_bind_no_unnamed_individual(kb):
    text = kb("""[tbox]
A SubClassOf r some B
[abox]
A(a)
r(b, _:x)
B(_:x)
r(c, d)
B(d)
[rules]
named(X) :- r(X, Y), B(Y).
any(X) :- (r some B)(X).""")
    assert answers(text, "named(X)") == true("c")
    assert answers(text, "r(X, _)") == true("c")
    assert answers(text, "any(X)") == true("a", "b", "c")


def test_an_anonymous_individual_that_has_a_name_is_bound_by_it(kb):
    text = kb("[abox]\n_:x = b\nr(a, _:x)\nr(c, _:y)\n[rules]\np(X, Y) :- r(X, Y).")
    assert answers(text, "p(X, Y)") == true("a b")


def test_a_name_that_only_the_query_has(kb):
    text = kb("[tbox]\nThing SubClassOf A\n[abox]\nB(b)\n[rules]\np(X) :- A(X).")
    assert answers(text, "A(zed)") == true("")
    assert answers(text, "A(zed), p(X)") == true("b")


def test_variables_under_not_range_over_the_names(kb):
    text = kb("[tbox]\nIndividual: c\n[abox]\nA(a)\nB(b)\n[rules]\np(X) :- not A(X).")
    assert answers(text, "p(X)") == true("b", "c")
    assert answers(text, "not B(X)") == true("a", "c")
    assert answers(text, "X = c") == true("c")


def test_expressions_in_heads_reach_the_ontology(kb):
    text = kb("""[tbox]
A SubClassOf C
B SubClassOf C
ObjectProperty: r
[rules]
d(a).
(A or B)(X) :- d(X).
(not r)(X, b) :- d(X).
r(a, b) :- not p.
p :- not r(a, b).""")
    assert answers(text, "C(X)") == true("a")
    assert answers(text, "A(X)") == {}
    assert answers(text, "p") == true("")


def test_computed_values_reach_the_ontology(kb):
    text = kb("""[tbox]
age some xsd:integer[>= 18] SubClassOf Adult
[rules]
born(a, 1990). born(b, 2020).
age(X, 2030 - Y) :- born(X, Y).
minor(X, N) :- age(X, A), not Adult(X), swrlb:multiply(N, A, 0.5).""")
    assert answers(text, "minor(X, N)") == true("b 5")


def test_undefined_arithmetic_is_reported_once(kb):
    text = kb("""[tbox]
A DisjointWith B
[abox]
B(o)
[rules]
n(o, 0). n(i, 0).
A(X) :- n(X, _), not B(X), not p(X).
p(X) :- n(X, _), not A(X).
B(X) :- p(X), n(X, N), 1 / N > 0.""")
    assert [d.code for d in report(text).diagnostics].count("undefined-arithmetic") == 1


@pytest.mark.parametrize("semantics", ["mknf", "mknf-stable"])
def test_atoms_that_owl_cannot_say_stay_among_the_rules(kb, semantics):
    text = kb("""[tbox]
Class: A
ObjectProperty: r
DataProperty: age
[rules]
d(5). d(b).
A(X) :- d(X), not p.
r(a, X) :- d(X).
age(a, X) :- d(X).
q(X) :- A(X), r(a, X), age(a, X).""")
    assert support.answers(text, "q(X)", semantics) == true("5", "b")


@pytest.mark.parametrize("rule", ["p(a) | q(a).", "p(X) | not p(X)."])
def test_disjunction_is_refused(rule):
    for semantics in ("mknf", "mknf-stable"):
        assert ("outside-fragment", 2) in codes(f"[rules]\n{rule}", semantics)


def test_knowledge_holds_true_and_undefined_atoms(kb):
    loaded = load(kb("[tbox]\nA SubClassOf B\n[abox]\na = b\n[rules]\nA(a) :- not p.\np :- not A(a).\nq(a)."))
    a, b = NS + "a", NS + "b"
    for kind in (WellFoundedMknf, StableMknf):
        known, open_atoms = kind(loaded, Options(), Monitor()).knowledge()
        assert set(known[SAME]) == {(a, b), (b, a)}
        assert set(known[Predicate(NS + "q", 1)]) == set(open_atoms[Predicate(NS + "B", 1)]) == {(a,), (b,)}
        assert known[Predicate(NS + "p", 0)] == []


NOMINAL = """[tbox]
Home SubClassOf {h}
Room SubClassOf in some Home
in some Damp SubClassOf Mouldy
Mouldy DisjointWith Clean
Class: Lonely
[rules]
Damp(h) :- not aired.
odd :- not even.
even :- not odd.
"""


@pytest.mark.parametrize("semantics", ["mknf", "mknf-stable"])
def test_decisions_use_the_true_atoms(semantics):
    options = Options(semantics=semantics)
    damp, aired, claim = load(NOMINAL), load(NOMINAL + "aired."), load("[tbox]\nRoom SubClassOf Mouldy")
    assert [tasks.entails(k, claim, options).holds for k in (damp, aired)] == [True, False]
    assert [tasks.satisfiable(k, "Room and Clean", options).holds for k in (damp, aired)] == [False, True]
    assert [tasks.satisfiable(k, "aired", options).holds for k in (damp, aired)] == [False, True]
    assert tasks.satisfiable(damp, "odd", options).holds is (None if semantics == "mknf" else True)
    assert (NS + "Room", NS + "Mouldy") in tasks.classify(damp, options).subclasses
    assert (NS + "Room", NS + "Mouldy") not in tasks.classify(aired, options).subclasses
    rule = load("[tbox]\nClass: Damp\n[rules]\nDamp(h) :- not broken.")
    assert [tasks.entails(k, rule, options).holds for k in (damp, aired)] == [True, False]


def test_an_axiom_can_follow_in_each_stable_model_for_another_reason():
    text = "[tbox]\nClass: A, B\n[rules]\nA(o) :- not B(o).\nB(o) :- not A(o)."
    claim = load("[abox]\n(A or B)(o)")
    assert tasks.entails(load(text), claim, Options(semantics="mknf-stable")).holds is True
    assert tasks.entails(load(text), claim, Options(semantics="mknf")).holds is False


def test_the_program_is_doubled_only_where_coherence_matters():
    rules = "[rules]\nA(o) :- not p.\np :- not A(o).\nq :- not s.\ns :- not q."
    assert "ᵈ" not in tasks.translate(load("[tbox]\nA SubClassOf B\n" + rules)).program
    program = tasks.translate(load("[tbox]\nA DisjointWith B\n[abox]\nB(b)\n" + rules)).program
    assert "Aᵈ(o) :- not p, not non_A(o)." in program
    assert "qᵈ" not in program


def test_an_edited_rule_does_not_compile_the_ontology_again(tmp_path, monkeypatch):
    (tmp_path / "base.hkb").write_text("[tbox]\nCat SubClassOf Pet\n[abox]\nCat(tom)")
    loader, calls, lower = Loader(), [], Ontology.lower
    monkeypatch.setattr(Ontology, "lower", lambda self: calls.append(1) or lower(self))

    def ask(rule):
        text = f'@import "base.hkb"\n[rules]\n{rule}'
        return support.answers(loader.load_text(text, tmp_path / "main.hkb"), "p(X)")

    assert ask("p(X) :- Pet(X).") == true("tom")
    assert ask("p(X) :- Pet(X), not q(X).\nq(X) :- Pet(X).") == {}
    assert len(calls) == 1
    (tmp_path / "base.hkb").write_text("[tbox]\nDog SubClassOf Pet\n[abox]\nCat(tom)\nDog(rex)")
    assert ask("p(X) :- Pet(X).") == true("rex")


def test_a_stopped_run_does_not_stop_the_next(kb):
    loaded, monitor = load(kb("[tbox]\nA SubClassOf B\n[abox]\nA(a)")), Monitor()
    first = tasks.query(loaded, ["B(X)"], Options(), monitor)
    again = tasks.query(loaded, ["B(X)"], Options(), monitor)
    monitor.stop(error("limit", "Stopped."))
    assert tasks.query(loaded, ["B(X)"]) == again == first
    assert first.method.startswith("tier")


def test_rules_and_plain_facts_load_no_ontology_service():
    script = (
        "import sys; from tests.support import answers\n"
        "print(answers('[abox]\\nA(a)\\na = b\\n[rules]\\np(X) :- A(X), not q(X).', 'p(b)'))\n"
        "print([name for name in sys.modules if name.startswith(('reasoning.ontology', 'jpype'))])"
    )
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=EXAMPLES.parents[1], text=True)
    assert printed.splitlines() == ["{'': 'true'}", "[]"]


@pytest.mark.parametrize("name", ["mknf-insurance.hkb", "mknf-customs.hkb"])
@pytest.mark.parametrize("engine", ["bottom-up", "slg"])
def test_examples(name, engine):
    found = tasks.run_expectations(Loader().load(EXAMPLES / name), Options(engine=engine))
    assert not found.diagnostics
    assert found.expectations
    assert [e.query for e in found.expectations if not e.passed] == []
