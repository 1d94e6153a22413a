from PySide6.QtWidgets import QApplication

from editor.debugging.step_tree import BATCH
from tests.editor.debugging.looking import click_row, explain, marked, panels, row_of, texts

CLASH = """\
@semantics worl-wf
[tbox]
Cat DisjointWith Dog
[abox]
Cat(rex)
Dog(rex)
Cat(tom)
Dog(tom)
Cat(felix)
"""


def test_the_panels_are_built_on_first_use_and_say_how_to_fill_them(user):
    assert not {"explanation", "graphs"} & set(vars(panels(user)))
    user.press("Ctrl+Shift+E")
    view = panels(user).explanation
    assert view.field.hasFocus() and "Why?" in view.message.text()


def test_an_answer_is_one_click_from_its_proof_and_a_not_opens_into_its_why_not(user):
    user.open()
    user.run()
    user.click(user.window.results.answers.answers.why)
    user.settle()
    view = panels(user).explanation
    assert view.isVisible() and user.window.results.answers.isVisible()
    assert [text.split()[0] for text in texts(view)] == ["flies(tweety)", "Bird(tweety)", "not"]
    assert "flies(X) :- Bird(X), not Penguin(X). (Line 8)" in texts(view)[0]
    click_row(view, "not Penguin")
    user.press("Right")
    user.settle()
    assert row_of(view, "Penguin(tweety)").parent() is row_of(view, "not Penguin")
    user.press("Ctrl+C")
    assert QApplication.clipboard().text().splitlines()[3].startswith("    Penguin(tweety)")


def test_a_failing_condition_opens_into_its_reason_and_every_row_leads_to_a_line(user):
    user.open()
    view = explain(user, "flies(pingu)")
    click_row(view, "not Penguin(pingu)")
    assert marked(user, "cited") == ["flies(X) :- Bird(X), not Penguin(X)."] and view.tree.hasFocus()
    user.press("Right")
    user.settle()
    click_row(view, "Penguin(pingu)")
    user.press("Return")
    assert user.window.area.edits["abox"].hasFocus() and user.window.area.position()[0] == 6


def test_an_undefined_atom_shows_its_loop(user):
    user.open("@semantics worl-wf\n[rules]\np :- not q.\nq :- not p.\n")
    view = explain(user, "p")
    assert "p :- not q." in texts(view)[0] and "q :- not p." in texts(view)[1]


def test_conflicts_are_highlighted_and_more_finds_the_others(user):
    user.open(CLASH)
    user.run()
    user.click(user.window.results.answers.remedy)
    user.settle()
    view = panels(user).explanation
    conflicts = [marked(user, "highlight")]
    user.click(view.more)
    user.settle()
    conflicts.append(marked(user, "highlight"))
    assert sorted(conflicts) == [["Cat DisjointWith Dog", f"Cat({x})", f"Dog({x})"] for x in ("rex", "tom")]
    user.click(view.more)
    user.settle()
    assert "Conflict 2 of 2 ·" in view.summary.text() and not view.more.isEnabled()
    user.click(view.previous)
    assert marked(user, "highlight") == conflicts[0]


def test_an_unsatisfiable_class(user):
    user.open("[tbox]\nA SubClassOf B\nA SubClassOf not B\nC SubClassOf B\n")
    explain(user, "A")
    assert marked(user, "highlight") == ["A SubClassOf B", "A SubClassOf not B"]


def test_mistakes_and_back(user):
    user.open()
    explain(user, "flies(tweety)")
    view = explain(user, "flies(")
    assert not view.has_content and "flies(" in view.message.text()
    user.choose("Explain the Inconsistency")
    user.settle()
    assert "no conflict" in view.message.text()
    user.click(view.back)
    user.click(view.back)
    user.settle()
    assert texts(view)[0].startswith("flies(tweety)")


def test_the_search_can_be_stopped(user):
    user.open()
    user.press("Ctrl+Shift+E")
    view = panels(user).explanation
    user.type("flies(tweety)")
    view.ask.click()
    view.stop.click()
    user.settle()
    assert "Stopped" in view.message.text() and view.ask.isVisible()


def test_an_edit_outdates_the_explanation_and_a_run_renews_it(user):
    user.open()
    view = explain(user, "flies(tweety)")
    user.go("abox")
    user.type("\nPenguin(tweety)")
    user.settle()
    row_of(view, "not Penguin").setExpanded(True)
    assert view.notice.isVisible() and "changed" in texts(view)[-1]
    user.run()
    assert not view.notice.isVisible() and "not derived" in texts(view)[0]
    user.press("Ctrl+S")
    user.settle()
    user.open("[rules]\np.\n", "other.hkb")
    assert not view.has_content and not view.field.text()


def test_a_wide_proof_comes_in_batches(user):
    names = [f"a{n}" for n in range(BATCH + 5)]
    user.open(f"@semantics worl-wf\n[rules]\n{'. '.join(names)}.\np :- {', '.join(names)}.\n")
    view = explain(user, "p")
    assert texts(view)[-1] == "5 more"
    row_of(view, "5 more").setExpanded(True)
    assert sorted(text.split()[0] for text in texts(view)[1:]) == sorted(names)


def test_a_condition_that_holds_turns_into_its_own_proof(user):
    user.open()
    view = explain(user, "flies(pingu)")
    assert texts(view)[1].startswith("flies(pingu) would follow by flies(X) :-")
    row_of(view, "Bird(pingu)").setExpanded(True)
    user.settle()
    assert [text for text in texts(view) if text.startswith("Bird(pingu)")] == [
        "Bird(pingu) follows by Penguin SubClassOf Bird (Line 3)"
    ]


def test_a_misspelt_question_is_pointed_out(user):
    user.open()
    view = explain(user, "flys(tweety)")
    assert view.remarks.isVisible() and "flys" in view.remarks.text()
