from xml.etree import ElementTree

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QImage, QWheelEvent
from PySide6.QtWidgets import QApplication, QWidget

from editor import theme
from editor.debugging import pens
from reasoning.graphs.subjects import Subject
from tests.editor.debugging import looking
from tests.editor.debugging.looking import click, figure, graph, marked, panels, settle, spot, visible

PEOPLE = r"""@semantics worl-wf
[abox]
knows(ann, bob)
knows(bob, cy)
knows(cy, ann)
motto(ann, "<b>&amp; \"so\"\non</b>")
Person(鳥の名前はとても長いですWWWW)
[rules]
social(X) :- knows(X, _).
"""


def test_each_empty_graph_says_how_to_fill_it(user):
    for subject in Subject:
        view = graph(user, subject.value)
        assert view.isVisible()
        assert view.has_content == (subject is Subject.LAYERS)
        assert view.has_content or view.message.text().count(".") >= 1


def test_a_fact_in_the_model_leads_to_its_explanation_and_that_to_its_proof(user):
    user.open()
    view = graph(user, "Model")
    assert [entry.meaning for entry in view.legend.entries] == ["Individual", "Asserted", "Inferred"]
    click(view, spot(view, figure(view, "tweety"), "flies"), double=True)
    user.settle()
    explanation = panels(user).explanation
    assert explanation.field.text() == "flies(tweety)"
    user.click(explanation.draw)
    assert visible(settle(user)) == {"flies(tweety)", "Bird(tweety)", "not Penguin(tweety)"}
    looking.row_of(explanation, "not Penguin").setExpanded(True)
    user.settle()
    assert "Penguin(tweety)" in visible(settle(user))
    click(view, spot(view, figure(view, "Bird(tweety)")))
    assert marked(user, "cited") == ["Bird(tweety)"]


def test_selection_is_linked_with_the_tables_and_the_text(user):
    user.open()
    user.run()
    user.click_cell(user.window.results.answers.answers.table, 0)
    view = graph(user, "Model")
    assert view.canvas.choice.name == "tweety"
    click(view, spot(view, figure(view, "pingu")))
    assert user.window.area.edits["abox"].decorations.selected == "pingu"
    user.go("abox", "Bird(tw")
    user.wait(lambda: view.canvas.choice.name == "tweety")


def test_zoom_pan_drag_and_fit(user):
    user.open(PEOPLE)
    view = graph(user, "Model")
    canvas, bob = view.canvas, figure(view, "bob")
    point, zoom = looking.centre(view, bob), canvas.zoom
    nothing = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase
    wheel = QWheelEvent(QPointF(point), QPointF(), QPoint(), QPoint(0, 120), *nothing, False)
    QApplication.sendEvent(canvas.viewport(), wheel)
    assert canvas.zoom > zoom and (looking.centre(view, bob) - point).manhattanLength() <= 3
    looking.drag(view, QPoint(2, 2), QPoint(32, 22))
    assert (looking.centre(view, bob) - point - QPoint(30, 20)).manhattanLength() <= 3
    user.press("0")
    before, point = bob.rect, looking.centre(view, bob)
    looking.drag(view, point, point + QPoint(0, 60))
    assert bob.rect.top > before.top + 40
    assert all(any(map(bob.rect.grown(1).holds, (edge.curve[0], edge.curve[-1]))) for edge in bob.edges)
    user.press("+", "+", "0")
    assert (
        canvas.viewport()
        .rect()
        .adjusted(-2, -2, 2, 2)
        .contains(canvas.mapFromScene(canvas.extent).boundingRect())
    )


def test_no_text_leaves_its_node_in_either_theme(user):
    user.open(PEOPLE)
    view = graph(user, "Model")
    for mode, colours in (("Dark", theme.DARK), ("Light", theme.LIGHT)):
        user.choose(mode)
        canvas = settle(user).canvas
        assert canvas.viewport().grab().toImage().pixelColor(1, 1).name() == colours.base
        for each in [*canvas.nodes.values(), *canvas.edges]:
            room = pens.rectangle(each.rect.grown(1))
            assert all(room.contains(text.sceneBoundingRect()) for text in each.texts)
    focusable = [
        w for w in view.findChildren(QWidget) if w.isVisible() and w.focusPolicy() & Qt.FocusPolicy.TabFocus
    ]
    assert all(
        widget.focusProxy() or widget.accessibleName() or widget.property("text") for widget in focusable
    )


def test_the_keyboard_alone_reaches_an_explanation(user):
    user.open()
    view = graph(user, "Model")
    user.press("Right")
    first = view.canvas.choice.name
    user.press("Right" if first == "pingu" else "Left")
    assert {first, view.canvas.choice.name} == {"pingu", "tweety"}
    user.press("/")
    user.type("flies\n")
    assert view.canvas.choice.name == "tweety" and "flies" in view.canvas.accessibleDescription()
    user.press("Esc")
    assert view.canvas.hasFocus() and not view.canvas.matches
    view.canvas.menu_requested.emit(QPoint())
    menu = QApplication.activePopupWidget()
    next(action for action in menu.actions() if action.text() == "Explain flies(tweety)").trigger()
    menu.close()
    user.settle()
    assert looking.texts(panels(user).explanation)[0].startswith("flies(tweety)")


def test_stepping_through_the_models_and_past_the_first_ten(user):
    facts = "d(a). d(b). d(c). d(e).\n"
    user.open(f"@semantics worl-stable\n[rules]\n{facts}p(X) :- d(X), not q(X).\nq(X) :- d(X), not p(X).\n")
    view = graph(user, "Model")

    def lines():
        return [line.text for each in view.canvas.nodes.values() for line in each.lines]

    first = lines()
    user.click(view.next)
    assert settle(user).pages.currentText() == "Model 2 of 10+" and lines() != first
    view.pages.activated.emit(9)
    settle(user).canvas.setFocus()
    user.press("PgDown")
    assert settle(user).pages.currentText() == "Model 11 of 16"


def test_a_large_model_shows_a_neighbourhood_that_grows_and_follows_the_selection(user):
    user.open("@semantics worl-wf\n[rules]\n" + "".join(f"r(hub, p{n}). s(p{n}, q{n}).\n" for n in range(40)))
    view = graph(user, "Model")
    shown = visible(view)
    assert len(shown) < 15 and "of 81 nodes" in view.summary.text()
    view.canvas.fit()
    click(view, looking.badge(view, figure(view, "hub")))
    assert visible(settle(user)) > shown
    user.window.session.name_selected.emit("q39", None)
    assert "p39" in visible(settle(user)) and view.canvas.choice.name == "q39"
    view.search.setFocus()
    user.type("q25\n")
    assert settle(user).canvas.choice.name == "q25" and user.status == "Match 1 of 1."
    user.click(view.whole)
    assert len(visible(settle(user))) == 81


def test_the_dependencies_follow_the_text_and_an_edge_leads_to_its_rule(user):
    user.open()
    view = graph(user, "Dependencies")
    user.go("rules")
    user.type("\ngrounded(X) :- Bird(X), not flies(X).")
    user.settle()
    assert "grounded/1" in visible(settle(user))
    edge = next(e for e in figure(view, "grounded/1").edges if e.source is figure(view, "flies/1"))
    click(view, view.canvas.mapFromScene(edge.path.path().pointAtPercent(0.5)))
    assert marked(user, "cited") == ["grounded(X) :- Bird(X), not flies(X)."]


def test_the_forest_is_replayed_step_by_step(user):
    user.open("[rules]\nq(a).\np(X) :- q(X), not r(X).\n[queries]\n?- p(X).\n")
    view = graph(user, "SLG(O) forest")
    whole = visible(view)
    user.click(view.replay.play)
    user.click(view.replay.play)
    assert len(visible(view)) == 1 and view.replay.caption.text().startswith("1. New Subgoal")
    user.click(view.replay.forward)
    assert len(visible(view)) == 2 and view.canvas.choice.figure.node.step == 2
    view.replay.slider.setFocus()
    user.press("End")
    assert visible(view) == whole
    user.ask("q(X)")
    assert "to q(X)" in graph(user, "SLG(O) forest").summary.text()
    user.open("[rules]\ns.\n[queries]\n?- s.\n", "other.hkb")
    assert settle(user).summary.text().endswith("1 answer to s")


def test_exports_keep_their_text_literal(user):
    user.open(PEOPLE)
    view = graph(user, "Model")
    for name in ("g.svg", "g.png", "g.dot"):
        user.click(view.export)
        user.pick_file(user.folder / name)
        user.wait(lambda name=name: name in user.status)
    words = {text.strip() for text in ElementTree.parse(user.folder / "g.svg").getroot().itertext()}
    assert {"bob", "knows", "Inferred", r'motto = "<b>&amp; \"so\"\non</b>"'} <= words
    assert r"<b>&amp;amp; \\\"so\\\"\\non</b>" in (user.folder / "g.dot").read_text(encoding="utf-8")
    assert not QImage(str(user.folder / "g.svg")).isNull()
    image = QImage(str(user.folder / "g.png"))
    assert image.width() > view.canvas.extent.width()
    assert (
        len({image.pixel(x, y) for x in range(0, image.width(), 9) for y in range(0, image.height(), 9)}) > 10
    )
    for path, cause in ((user.folder / "g.txt", ".svg"), (user.folder / "none" / "g.svg", "not written")):
        view.write(path)
        assert cause in user.answer("OK") and not path.exists()


def test_enlarging_hides_the_other_panels_until_it_ends(user):
    user.open()
    view = graph(user, "Model")
    user.press("F11")
    assert not user.window.checks.isVisible()
    panels(user).graph_dock.close()
    assert user.window.checks.isVisible() and not view.isVisible()
    user.window.reset_layout()
    assert user.window.results.isVisible()


def test_a_run_renews_the_model_in_sight_but_not_one_behind_the_results(user):
    user.open()
    view = graph(user, "Model")
    user.go("abox")
    user.type("\nBird(robin)")
    user.run()
    assert "robin" in visible(settle(user)) and not view.visibleRegion().isEmpty()
    user.window.reveal(user.window.results)
    user.go("abox")
    user.type("\nBird(wren)")
    user.settle()
    user.run()
    assert "wren" not in visible(settle(user)) and not view.isVisible()
    panels(user).graph_dock.raise_()
    user.wait(view.isVisible)
    assert "wren" in visible(settle(user))
