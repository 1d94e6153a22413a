import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMenu

from editor.assistance.changing import RenameDialog
from editor.dialogs.palette import CommandPalette
from editor.dialogs.source import SourceWindow
from tests.editor.driving import BIRDS, rows

TURTLE = """\
@prefix : <http://example.org/zoo#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
<http://example.org/zoo> a owl:Ontology .
:Animal a owl:Class .
:Bird a owl:Class ; rdfs:subClassOf :Animal .
"""


def offered(edit):
    return (
        [offer.text for offer in edit.completions.offers]
        if edit.completions and edit.completions.isVisible()
        else []
    )


def test_completion_fits_the_position_and_enter_takes_only_what_was_asked_for(user):
    user.open()
    edit = user.go("tbox")
    user.type("\nEmu Sub")
    user.wait(lambda: "SubClassOf" in offered(edit))
    user.press("Tab")
    user.type(" Pen")
    user.wait(lambda: offered(edit) == ["Penguin"])
    user.press("Return")
    assert edit.buffer.lines[1:] == ["Emu SubClassOf Pen", ""]
    edit = user.go("abox")
    user.type("\nBird(t")
    user.press("Ctrl+Space", "Return")
    assert edit.buffer.lines[-1] == "Bird(tweety"


def test_the_query_bar_completes_too(user):
    user.open()
    user.press("Ctrl+L")
    user.type("fli")
    user.wait(lambda: offered(user.window.results.bar.field) == ["flies"])
    user.press("Tab")
    assert user.window.results.bar.text == "flies"


def test_latex_commands_become_symbols(user):
    user.type("A \\sqsubseteq \\exists r.\\top\n% \\exists stays")
    assert user.window.area.edits["tbox"].buffer.lines == ["A ⊑ ∃ r.⊤", "% \\exists stays"]


def test_format_changes_the_notation_and_keeps_comments(user):
    text = "[tbox]\nA SubClassOf r some B  % why\n"
    user.open(text)
    user.choose("Format with DL Symbols")
    user.wait(lambda: "A ⊑ ∃r.B" in user.text)
    assert "% why" in user.text
    user.choose("Format with Keywords")
    user.wait(lambda: "A SubClassOf r some B" in user.text)


def test_rename_covers_all_panes_in_one_undo_step_and_refuses_a_bad_name(user):
    user.open()
    user.go("abox", "Peng")
    user.press("F2")
    dialog = user.dialog(RenameDialog)
    dialog.field.setText("two words")
    user.answer("Rename", RenameDialog)
    user.wait(dialog.refusal.isVisible)
    dialog.field.setText("Emu")
    user.answer("Rename", RenameDialog)
    user.wait(lambda: user.text == BIRDS.replace("Penguin", "Emu"))
    user.activate()
    user.press("Ctrl+Z")
    assert user.text == BIRDS


@pytest.mark.parametrize(
    ("pane", "typed", "title", "outcome"),
    [
        ("rules", "sings(X) :- not Penguin(X).", "guard", "not Penguin(X), named(X)."),
        ("rules", "happy :- Bird(Polly).", ":Polly", "Bird(:Polly)"),
        ("rules", "alone(X) :- Bird(X), not likes(X, Y).", "_", "likes(X, _)"),
        ("rules", "free(X) :- fleis(X).", "flies", "free(X) :- flies(X)."),
        ("abox", "foaf:Person(ann)", "foaf", "@prefix foaf:"),
        ("tbox", "Bird SubClassOf Male or Female", "mknf", "@semantics mknf\n"),
    ],
)
def test_quick_fixes(user, pane, typed, title, outcome):
    user.open(
        BIRDS.replace("[rules]", "Bird(Polly)\nlikes(Polly, pingu)\n[rules]").replace(
            "worl-wf", "mknf" if pane == "rules" else "worl-wf"
        )
    )
    user.go(pane)
    user.type("\n" + typed)
    before = user.text
    user.press("Ctrl+.")
    menu = user.dialog(QMenu)
    titles = [action.text() for action in menu.actions()]
    assert any(title in each for each in titles), titles
    menu.setActiveAction(next(action for action in menu.actions() if title in action.text()))
    user.press("Return")
    assert outcome in user.text and user.text != before


def test_the_outline_is_searched_and_leads_to_definitions(user):
    user.open()
    tree = user.window.outline.tree

    def listed():
        groups = map(tree.topLevelItem, range(tree.topLevelItemCount()))
        return {g.text(0).split()[0]: [g.child(n).text(0) for n in range(g.childCount())] for g in groups}

    assert listed() == {
        "Classes": ["Bird", "Penguin"],
        "Closed": ["flies/1"],
        "Individuals": ["pingu", "tweety"],
    }
    user.press("Ctrl+Shift+O")
    user.type("FLI")
    user.wait(lambda: listed() == {"Closed": ["flies/1"]})
    user.press("Return")
    user.wait(user.window.area.edits["rules"].hasFocus)


def test_usages_are_listed_and_definitions_are_found_in_imports_too(user):
    (user.folder / "zoo.ttl").write_text(TURTLE)
    user.open('@import "zoo.ttl"\n' + BIRDS)
    user.go("queries", "fli")
    user.press("F12")
    user.wait(user.window.area.edits["rules"].hasFocus)
    user.go("rules", "Pen")
    user.press("Shift+F12")
    user.wait(user.window.usages.isVisible)
    assert [row[0] for row in rows(user.window.usages.table)] == ["Line 4", "Line 7", "Line 9"]
    user.go("rules", "Bi")
    user.press("F12")
    source = user.dialog(SourceWindow)
    user.wait(lambda: "Bird" in source.text.textCursor().block().text())
    assert source.text.isReadOnly() and "zoo.ttl" in source.windowTitle()
    user.answer("Open for Editing", SourceWindow)
    user.wait(lambda: user.window.document.title == "zoo.ttl")


def test_selection_is_linked_between_text_and_tables(user, qtbot):
    user.open()
    user.ask("Bird(X)")
    table = user.window.results.answers.answers.table
    with qtbot.waitSignal(user.window.session.name_selected, timeout=30_000):
        user.go("abox", "twee")
    assert table.current().values == ("tweety",)
    table.setFocus()
    user.press("Up")
    assert user.window.area.edits["abox"].decorations.selected == "pingu"


def test_the_command_palette_finds_and_runs_any_menu_item(user):
    user.open()
    user.press("Ctrl+Shift+P")
    user.activate(user.dialog(CommandPalette))
    assert QApplication.focusWidget().focusPolicy() is Qt.FocusPolicy.StrongFocus
    user.type("semantics sworl\n")
    assert user.text.startswith("@semantics sworl")
