import pytest

from reasoning import tasks
from reasoning.model.options import Options
from tests.support import load

CARER = """[tbox]
Parent SubClassOf hasChild some Person
hasChild some Thing SubClassOf Carer
Carer SubClassOf Person
[abox]
Parent(ann)
Parent(bob)
(not Carer)(cy)
[rules]
leave(X) :- Carer(X), not waived(X, _).
waived(bob, may).
"""


def explain(text, atom=None, semantics=None, limit=1):
    found = tasks.explain(load(text), atom, limit, Options(semantics=semantics))
    assert not found.errors, found.errors
    return found.explanations


def lines(explanation):
    return [cited.span.line for cited in explanation.statements]


def shape(step):
    return (str(step.reason), step.text, *map(shape, step.children))


def test_a_proof_runs_through_rules_and_ontology():
    (found,) = explain(CARER, "leave(ann)")
    assert lines(found) == [2, 3, 6, 10]
    assert shape(found.tree) == (
        "rule",
        "leave(ann)",
        ("ontology", "Carer(ann)", ("asserted", "Parent(ann)")),
        ("absent", "not waived(ann, _)"),
    )


def test_a_not_leaf_opens_into_its_why_not():
    leaf = explain(CARER, "leave(ann)")[0].tree.children[1]
    assert shape(explain(CARER, leaf.atom)[0].tree)[:2] == ("not-known", "waived(ann, _)")


def test_why_not_names_the_literal_that_fails():
    (attempt,) = explain(CARER, "leave(bob)")[0].tree.children
    assert [shape(child) for child in attempt.children] == [
        ("holds", "Carer(bob)"),
        ("fails", "not waived(bob, _)"),
    ]


def test_why_not_picks_the_closest_instance():
    text = "[rules]\ne(a, b). e(a, c). f(c). g(z).\np(X) :- e(X, Y), f(Y), g(Y)."
    (attempt,) = explain(text, "p(a)", "sworl")[0].tree.children
    assert [child.text for child in attempt.children if child.reason == "fails"] == ["g(c)"]


def test_known_false_differs_from_not_known():
    assert explain(CARER, "Carer(may)")[0].tree.reason == "not-known"
    (found,) = explain(CARER, "Parent(cy)")
    assert (found.tree.reason, lines(found)) == ("known-false", [2, 3, 8])


@pytest.mark.parametrize("semantics", ["owl", "r-hybrid", "g-hybrid", "alcp"])
def test_what_holds_by_cases_has_a_minimal_set(semantics):
    text = "[abox]\n(A or B)(a)\nC(a)\n[rules]\np(X) :- A(X).\np(X) :- B(X).\nq(X) :- C(X)."
    (found,) = explain(text, "p(a)", semantics)
    assert (found.tree.reason, lines(found)) == ("statements", [2, 5, 6])


def test_a_step_that_needs_cases_inside_the_ontology_stays_in_the_tree():
    text = "[tbox]\nA SubClassOf B or C\nB SubClassOf D\nC SubClassOf D\n"
    text += "[rules]\nd(a).\nA(X) :- d(X).\np(X) :- D(X)."
    (found,) = explain(text, "p(a)")
    assert shape(found.tree) == ("rule", "p(a)", ("ontology", "D(a)", ("rule", "A(a)", ("asserted", "d(a)"))))


@pytest.mark.parametrize("semantics", ["mknf", "worl-wf"])
def test_undefined_leads_to_the_loop_through_negation(semantics):
    (found,) = explain("[rules]\ntop :- p.\np :- p.\np :- not q.\nq :- not p.", "top", semantics)
    assert lines(found) == [2, 4, 5]
    assert shape(found.tree) == (
        "undefined",
        "top",
        ("undefined", "p", ("undefined", "not q", ("undefined", "not p"))),
    )


@pytest.mark.parametrize("semantics", ["mknf-stable", "worl-stable", "r-hybrid"])
def test_no_stable_model_shows_the_odd_loop(semantics):
    (found,) = explain("[rules]\nd(a).\nx :- not y.\ny :- not x.\np(X) :- d(X), not p(X).", None, semantics)
    assert lines(found) == [2, 5]
    assert shape(found.tree.children[0]) == ("undefined", "p(a)", ("undefined", "not p(a)"))


def test_a_possible_atom_has_a_countermodel():
    (found,) = explain("[rules]\nx :- not y.\ny :- not x.", "x", "worl-stable")
    assert shape(found.tree.children[-1]) == ("countermodel", "A model without x", ("holds", "y"))


def test_a_conflict_is_not_made_up_by_dropping_an_exception():
    assert lines(explain("[rules]\n:- not safe.\nsafe.\nbad.\n:- bad.")[0]) == [4, 5]


def test_more_conflicts_and_proofs_come_on_request():
    text = "[tbox]\nA DisjointWith B\n[abox]\nA(a)\nB(a)\nA(b)\nB(b)"
    assert sorted(map(lines, explain(text, limit=0))) == [[2, 4, 5], [2, 6, 7]]
    assert sorted(map(lines, explain("[rules]\nq.\nr.\np :- q.\np :- r.", "p", limit=0))) == [[2, 4], [3, 5]]


def test_an_unsatisfiable_class_has_a_minimal_conflict():
    text = "[tbox]\nA SubClassOf r some B\nA SubClassOf D\nr Range C\nB DisjointWith C"
    (found,) = explain(text, "A")
    assert (found.tree.reason, lines(found)) == ("conflict", [2, 4, 5])


@pytest.mark.parametrize("semantics", ["mknf", "sworl", "owl"])
def test_equality_is_a_step_of_its_own(semantics):
    text = "[tbox]\nFunctional: mother\n[abox]\nmother(kim, ann)\nmother(kim, anna)\n[rules]\npays(ann)."
    (found,) = explain(text, "pays(anna)", semantics)
    assert lines(found) == [2, 4, 5, 7]
    assert "ann = anna" in [child.text for child in found.tree.children]


def test_a_long_proof_is_cut_for_display_but_cites_everything():
    text = "[rules]\np(n0).\np(Y) :- p(X), e(X, Y).\n" + "\n".join(f"e(n{n}, n{n + 1})." for n in range(1500))
    (found,) = explain(text, "p(n1500)", "sworl")
    step = found.tree
    while step.children:
        step = step.children[0]
    assert (len(found.statements), step.atom) == (1502, "p(n1440)")
