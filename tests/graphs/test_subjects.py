"""The graph of each subject, from the text of a knowledge base to the drawing."""

from pathlib import Path

import pytest

from reasoning import tasks
from reasoning.formats.loader import Loader
from reasoning.graphs import dependencies, forest, hierarchy, layers, models
from reasoning.graphs.dot import to_dot
from reasoning.graphs.proofs import MANNERS
from reasoning.graphs.subjects import Subject
from reasoning.graphs.text import Metrics
from reasoning.graphs.views import Scope, Topic
from reasoning.model.monitor import Monitor
from reasoning.model.options import Options
from reasoning.model.reports import Reason, ShownFact, ShownModel
from reasoning.model.results import Verdict
from reasoning.tasks.graphs import graph
from tests.graphs.test_layouts import assert_clean
from tests.support import load

EXAMPLES = sorted((Path(__file__).parents[2] / "resources" / "examples").glob("*.hkb"))
WHOLE = Scope()


def drawn(kb, subject, scope=WHOLE, semantics=None, monitor=None, **topic):
    kb = load(kb) if isinstance(kb, str) else kb
    return graph(kb, Topic(subject=subject, **topic), scope, Metrics(), Options(semantics=semantics), monitor)


def nodes(report):
    return {box.node.lines[0].text: box.node for box in report.drawing.boxes}


def edges(report):
    titles = {box.node.key: box.node.lines[0].text for box in report.drawing.boxes}
    return {(titles[r.edge.source], titles[r.edge.target]): r.edge for r in report.drawing.routes}


def meanings(item):
    return {line.text: line.look.meaning for line in item.lines if line.look.meaning}


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_every_example_is_drawn_cleanly(path):
    kb = Loader().load(path)
    for subject in (Subject.HIERARCHY, Subject.DEPENDENCIES, Subject.LAYERS):
        report = drawn(kb, subject)
        assert_clean(report.drawing)
        assert not report.errors and "\\u0000" not in to_dot(report.drawing)


def test_a_model_tells_asserted_inferred_and_undefined_apart():
    report = drawn(
        "[tbox]\nCat SubClassOf Pet\n[abox]\nCat(Tom)\nage(Tom, 3)\nowns(ann, Tom)\n[rules]\n"
        "feeds(X, Y) :- owns(X, Y).\nodd(X) :- Cat(X), not odd(X).\nrain.\nsold(bob, :Tom, ann, 20).\n",
        Subject.MODEL,
    )
    tom = nodes(report)["Tom"]
    assert meanings(tom) == {
        "Cat": "Asserted",
        "age = 3": "Asserted",
        "Pet": "Inferred",
        "odd ?": "Undefined",
    }
    assert {line.atom for line in tom.lines} >= {"Pet(:Tom)", "age(:Tom, 3)"}
    assert meanings(edges(report)["ann", "Tom"]) == {"owns": "Asserted", "feeds": "Inferred"}
    places = {target: e.lines[0].text for (source, target), e in edges(report).items() if source == "sold"}
    assert places == {"bob": "1", "Tom": "2", "ann": "3"}
    assert nodes(report)["sold"].lines[1].text == "4: 20"
    assert meanings(nodes(report)["Atoms without arguments"]) == {"rain": "Asserted"}


def test_a_symmetric_relation_is_one_edge():
    found = edges(drawn("[rules]\nr(a, b). r(b, a). r(b, c).\n", Subject.MODEL))
    assert {ends: edge.mutual for ends, edge in found.items()} == {("a", "b"): True, ("b", "c"): False}


CHOICE = "@semantics worl-stable\n[rules]\nr(a, b). r(b, c). r(c, a).\n"
CHOICE += "on(X) :- r(X, _), not off(X).\noff(X) :- r(X, _), not on(X).\n"


def test_models_differ_in_their_marks_but_not_in_their_places():
    kb = load(CHOICE)
    pages = [drawn(kb, Subject.MODEL, Scope(page=page)) for page in range(8)]
    marks = {tuple(line.text for node in nodes(page).values() for line in node.lines) for page in pages}
    assert len(marks) == 8
    assert set(meanings(nodes(pages[0])["a"])) in ({"+ on", "− off"}, {"− on", "+ off"})
    assert len({tuple(box.rect for box in page.drawing.boxes) for page in pages}) == 1


def test_further_models_are_announced():
    report = drawn(CHOICE, Subject.MODEL, models=2)
    assert report.more and report.pages == ["Model 1 of 2+", "Model 2 of 2+"]


def test_unnamed_elements_and_blocking():
    true = [ShownFact("P", ("_:1",)), ShownFact("r", ("a", "_:1")), ShownFact("r", ("_:1", "_:2"))]
    model = ShownModel(true, [], {"_:1": ["P", "r some P"], "_:2": ["P"]}, {"_:2": "_:1"})
    found = models.model_graph([model], 0, str)
    assert [node.look for node in found.nodes] == [models.INDIVIDUAL, models.UNNAMED, models.BLOCKED]
    assert [(line.text, line.atom) for line in found.nodes[1].lines] == [
        ("_:1", ""),
        ("P", ""),
        ("r some P", ""),
    ]
    assert [(e.source, e.target) for e in found.edges if e.look == models.BLOCKING] == [("_:2", "_:1")]


def test_no_model_is_drawn_of_an_inconsistent_or_faulty_text():
    clash = drawn("[rules]\np(a).\n:- p(a).\n", Subject.MODEL)
    assert clash.verdict is Verdict.INCONSISTENT and not clash.drawing.boxes
    faulty = drawn("[rules]\np(a :- .\n", Subject.MODEL)
    assert faulty.errors and not faulty.drawing.boxes


def test_a_graph_without_reasoning_says_that_errors_are_left_out():
    report = drawn("[rules]\np :- q.\nr(a :- .\n", Subject.DEPENDENCIES)
    assert list(edges(report)) == [("q/0", "p/0")] and "errors" in report.summary


STAR = "[rules]\n" + "".join(f"knows(hub, p{n}). likes(p{n}, q{n}).\n" for n in range(300))


def test_a_large_model_is_explored_without_reasoning_again():
    kb, phases = load(STAR), []
    first = drawn(kb, Subject.MODEL, Scope(centre="hub"))
    assert first.total == 601 and not first.fits
    badges = {box.node.key: box.badge for box in first.drawing.boxes}
    assert len(badges) < 15 and badges["hub"] == f"+{301 - len(badges)}" and badges["p0"] == "+1"
    grown = drawn(kb, Subject.MODEL, Scope(shown=tuple(badges), expand="p0"), monitor=Monitor(phases.append))
    assert set(nodes(grown)) == {*badges, "q0"}
    assert phases == ["Drawing"]
    assert len(drawn(kb, Subject.MODEL, Scope(everything=True)).drawing.boxes) < 15


def test_a_search_reaches_what_is_not_shown():
    kb = load(STAR)
    found = [drawn(kb, Subject.MODEL, Scope(sought="Q29", match=match)) for match in (0, 1, 11)]
    assert [(report.focus, report.matches) for report in found] == [("q29", 11), ("q290", 11), ("q29", 11)]
    assert "q290" in nodes(found[1])
    assert drawn(kb, Subject.MODEL, Scope(sought="nobody")).matches == 0


ZOO = """@semantics owl
[tbox]
Cat SubClassOf Animal and eats some Fish
Hunter EquivalentTo eats some Thing
Feline EquivalentTo Cat
Rock DisjointWith Animal
Gargoyle SubClassOf Rock and Cat
"""


def test_the_asserted_hierarchy_merges_equivalent_classes_and_cycles():
    report = drawn(ZOO + "A SubClassOf B\nB SubClassOf A\n", Subject.HIERARCHY)
    assert [line.text for line in nodes(report)["Cat"].lines] == ["Cat", "≡ Feline"]
    assert {("A", "Thing"), ("Cat", "Animal"), ("Gargoyle", "Rock")} <= set(edges(report))
    assert "B" not in nodes(report) and ("Cat", "Hunter") not in edges(report)


def test_the_inferred_hierarchy_marks_what_is_new_and_can_explain_it():
    kb = load(ZOO)
    report = drawn(kb, Subject.HIERARCHY, inferred=True)
    found = edges(report)
    assert (found["Cat", "Animal"].look, found["Cat", "Hunter"].look) == (
        hierarchy.ASSERTED,
        hierarchy.INFERRED,
    )
    assert nodes(report)["Gargoyle"].look == hierarchy.UNSATISFIABLE and ("Gargoyle", "Nothing") in found
    (why,) = tasks.explain(kb, found["Cat", "Hunter"].atom).explanations
    assert [cited.span.line for cited in why.statements] == [3, 4]


def test_a_class_in_a_large_hierarchy_is_shown_with_its_ancestors():
    text = "[tbox]\n" + "".join(f"C{n} SubClassOf C{n // 3}\n" for n in range(1, 200))
    shown = nodes(drawn(text, Subject.HIERARCHY, Scope(centre="C60")))
    assert {"Thing", "C0", "C2", "C6", "C20", "C60", "C180"} <= set(shown) and len(shown) < 30


LOOP = """[tbox]
Cat SubClassOf Pet
[rules]
calm(X) :- Pet(X), not wild(X).
a(X) :- calm(X), not b(X).
b(X) :- c(X).
c(X) :- a(X).
d(X) :- c(X).
"""


def test_dependencies_have_strata_and_show_the_cycle_through_negation():
    report = drawn(LOOP, Subject.DEPENDENCIES)
    titles = [title for title, _ in report.drawing.bands]
    strata = {name.removesuffix("/1"): titles[node.band] for name, node in nodes(report).items()}
    assert strata == {
        **dict.fromkeys(["Cat", "Pet", "wild"], "Stratum 1"),
        "calm": "Stratum 2",
        **dict.fromkeys("abcd", "No stratum"),
    }
    assert {(a[:-2], b[:-2]): edge.look for (a, b), edge in edges(report).items()} == {
        ("Cat", "Pet"): dependencies.BY_AXIOM,
        ("Pet", "calm"): dependencies.BY_RULE,
        ("wild", "calm"): dependencies.NEGATED,
        ("calm", "a"): dependencies.BY_RULE,
        ("b", "a"): dependencies.BREAKING,
        ("c", "b"): dependencies.ON_CYCLE,
        ("a", "c"): dependencies.ON_CYCLE,
        ("c", "d"): dependencies.BY_RULE,
    }
    assert edges(report)["b/1", "a/1"].span.line == 5
    assert (nodes(report)["Pet/1"].look, nodes(report)["a/1"].look) == (
        dependencies.OPEN,
        dependencies.CLOSED,
    )
    for box in report.drawing.boxes:
        assert [title for title, rect in report.drawing.bands if rect.meets(box.rect)] == [
            titles[box.node.band]
        ]
    assert 'label="No stratum"' in to_dot(report.drawing)


@pytest.mark.parametrize(
    "text",
    [
        LOOP,
        "[rules]\np(X) :- q(X), not r(X, _).\nr(X, X) :- q(X).\n",
        "[rules]\np(X) :- q(X), not r(X, _).\nr(X, X) :- p(X).\n",
        "[tbox]\nmove some (not Winning) SubClassOf Winning\n",
        "[tbox]\nFunctional: r\n[rules]\nr(X, Y) :- s(X, Y), not t(X).\n",
        "[tbox]\nFunctional: r\n[rules]\nu(X, Y) :- s(X, Y), not t(X).\n",
    ],
)
def test_the_dependency_graph_agrees_with_the_stratification_check(text):
    refused = any(
        d.code == "not-stratified" for d in tasks.check(load(text), Options(semantics="sworl")).errors
    )
    report = drawn(text, Subject.DEPENDENCIES, semantics="sworl")
    assert any(edge.look == dependencies.BREAKING for edge in edges(report).values()) == refused


def test_an_axioms_not_is_a_default_only_under_worl():
    text = "[tbox]\nA and not B SubClassOf C\n"
    looks = [
        edges(drawn(text, Subject.DEPENDENCIES, semantics=s))["B/1", "C/1"].look for s in ("worl-wf", "owl")
    ]
    assert looks == [dependencies.NEGATED, dependencies.BY_AXIOM]


def test_layers_are_stratified_apart_where_they_are_evaluated_apart(tmp_path):
    (tmp_path / "low.hkb").write_text("[rules]\nd(a).\nq(X) :- d(X), not p(X).\n")
    kb = load('@import "low.hkb"\n[rules]\np(X) :- d(X), not q(X).\n', tmp_path / "top.hkb")
    apart, flat = (drawn(kb, Subject.DEPENDENCIES, semantics=name) for name in ("sworl", "worl-wf"))
    assert apart.pages == ["top.hkb", "low.hkb"] and "2 strata" in apart.summary
    assert len(flat.pages) == 1 and "not stratified" in flat.summary


def test_imports_with_a_circle_a_table_and_a_missing_file(tmp_path):
    (tmp_path / "a.hkb").write_text('@import "b.hkb"\n[abox]\nA(x)\nA(y)\n')
    (tmp_path / "b.hkb").write_text('@import "a.hkb"\n')
    (tmp_path / "t.csv").write_text("who,age\nann,3\n")
    kb = load('@import "a.hkb"\n@import "gone.hkb"\n@facts age "t.csv"\n', tmp_path / "top.hkb")
    report = drawn(kb, Subject.LAYERS)
    assert {ends for ends, edge in edges(report).items() if edge.look == layers.CIRCULAR} == {
        ("a.hkb", "b.hkb"),
        ("b.hkb", "a.hkb"),
    }
    found = nodes(report)
    assert (found["t.csv"].look, found["gone.hkb"].look) == (layers.TABLE, layers.MISSING)
    assert found["a.hkb"].lines[1].text == "2 facts"


def test_a_proof_leads_from_its_leaves_to_its_conclusion():
    kb = load("[rules]\nq(a).\np(X) :- q(X), not r(X).\n")
    report = drawn(kb, Subject.PROOF, proof=tasks.explain(kb, "p(a)").explanations[0].tree)
    assert set(edges(report)) == {("q(a)", "p(a)"), ("not r(a)", "p(a)")}
    assert nodes(report)["p(a)"].lines[0].span.line == 3
    assert set(MANNERS) == set(Reason)


def test_a_forest_has_a_node_or_a_mark_for_each_step():
    kb = load("[rules]\nq(a). q(b). s(b).\np(X) :- q(X), not s(X), not p(X).\n")
    report = drawn(kb, Subject.FOREST, query="p(X)")
    made = [
        step for box in report.drawing.boxes for step in (box.node.step, *(n.step for n in box.node.lines))
    ]
    assert (
        sorted(filter(None, made))
        == list(report.steps)
        == list(range(1, len(tasks.forest(kb, "p(X)").steps) + 1))
    )
    looks = {box.node.look for box in report.drawing.boxes}
    assert looks == {forest.ROOT, forest.INNER, forest.ANSWER, forest.CONDITIONAL, forest.FAILURE}
    assert_clean(report.drawing)


def test_a_long_forest_comes_in_stretches_that_keep_their_roots():
    kb = load("[rules]\n" + "".join(f"q(a{n}).\n" for n in range(100)) + "p(X) :- q(X).\n")
    report = drawn(kb, Subject.FOREST, Scope(page=1), query="p(X)")
    assert len(report.pages) > 2 and min(report.steps) == forest.PAGE + 1
    children = {route.edge.target for route in report.drawing.routes}
    assert all(box.node.look == forest.ROOT for box in report.drawing.boxes if box.node.key not in children)


def test_only_mknf_has_a_forest():
    assert "mknf" in drawn("[rules]\np.\n", Subject.FOREST, semantics="sworl", query="p").errors[0].message


def test_a_completion_graph_points_from_the_top_of_a_blocked_subtree():
    text = (
        "@semantics alcp\n[tbox]\nP SubClassOf r some P\n[abox]\nP(a)\n[rules]\nQ(X) :- r(X, Y), r(Y, Z).\n"
    )
    report = drawn(text, Subject.MODEL)
    blocked = {name: node for name, node in nodes(report).items() if node.look == models.BLOCKED}
    ((top, blocker),) = [ends for ends, edge in edges(report).items() if edge.look == models.BLOCKING]
    assert blocked[top].lines[1].text == f"repeats {blocker}" and blocker not in blocked
    assert report.summary.startswith("Completion graph")
    assert_clean(report.drawing)


def test_a_witness_shows_its_unnamed_element():
    text = "@semantics g-hybrid\n[tbox]\nA SubClassOf r some (not A)\n[abox]\nA(a)\n"
    report = drawn(text, Subject.MODEL, models=1)
    assert any(a == "a" and nodes(report)[b].look == models.UNNAMED for a, b in edges(report))
    assert report.summary.startswith("Witness")
