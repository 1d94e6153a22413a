import random

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QHelpEvent, QTextCharFormat, QTextCursor, QTextDocumentFragment
from PySide6.QtWidgets import QApplication, QToolTip

from editor import theme
from editor.buffer import Buffer
from editor.history import History
from editor.panes.brackets import matching
from tests.editor.driving import BIRDS, rows


def formats(edit, line):
    block = edit.document().findBlockByNumber(line)
    data = block.text().encode("utf-16-le")
    return [
        (data[2 * r.start : 2 * (r.start + r.length)].decode("utf-16-le"), QTextCharFormat(r.format))
        for r in block.layout().formats()
    ]


def tooltip(user, pane, after):
    edit = user.go(pane, after)
    point = edit.cursorRect().center()
    QApplication.sendEvent(edit.viewport(), QHelpEvent(QEvent.Type.ToolTip, point, edit.mapToGlobal(point)))
    return QTextDocumentFragment.fromHtml(QToolTip.text()).toPlainText()


@pytest.mark.parametrize("seed", range(5))
def test_random_edits_keep_the_lines_equal_to_the_widget_and_can_all_be_undone(qapp, seed):
    chance = random.Random(seed)
    start = ["one 🦉", "no\xa0break", "", "para\u2029graph", "last"]
    buffer, history = Buffer("tbox", qapp), History()
    buffer.lines = list(start)
    buffer.refill()
    buffer.edited.connect(history.record)
    for _ in range(200):
        ends = [(chance.randrange(len(buffer.lines)), chance.randrange(8)) for _ in range(2)]
        cursor = buffer.selection(ends[0], chance.choice(ends))
        cursor.insertText("".join(chance.choices(["a", "\n", "🦉", "⊑", " "], k=chance.randrange(6))))
        assert buffer.text.replace("\u2029", "\ufdd3") == buffer.document.toRawText().replace("\u2029", "\n")
    end = list(buffer.lines)
    while history.undo():
        pass
    assert buffer.lines == start and not history.modified
    while history.redo():
        pass
    assert buffer.lines == end
    buffer.deleteLater()


def test_a_long_text_fills_in_slices_and_only_the_lines_in_view_are_styled(user):
    user.window.document.load("[abox]\n" + "C(a)\n" * 30_000, None, named=False)
    edit = user.window.area.edits["abox"]
    assert edit.isReadOnly() and edit.blockCount() < 30_000
    user.settle()
    assert (edit.blockCount(), edit.place, edit.isReadOnly()) == (30_001, (0, 0), False)
    assert formats(edit, 0) and not formats(edit, 20_000)
    edit.select((20_000, 0))
    user.wait(lambda: formats(edit, 20_000))
    assert not user.window.document.modified


def test_open_and_closed_predicates_keywords_and_variables_look_different(user):
    user.open()
    looks = dict(formats(user.window.area.edits["rules"], 0))
    colours = [looks[word].foreground().color().name() for word in ("flies", "Bird", "not", "X")]
    assert colours == [theme.LIGHT.closed, theme.LIGHT.open, theme.LIGHT.keyword, theme.LIGHT.variable]
    assert looks["flies"].fontItalic() and not looks["Bird"].fontItalic()


def test_a_mistake_gets_a_squiggle_a_gutter_mark_a_tooltip_and_a_row_that_jumps_to_it(user):
    user.open()
    edit = user.go("rules")
    user.type('\nsays(X, "🦉") :- Bird(X), fleis(X).')
    user.settle()
    wavy = QTextCharFormat.UnderlineStyle.WaveUnderline
    assert [text for text, look in formats(edit, 1) if look.underlineStyle() is wavy] == ["fleis"]
    assert (edit.gutter.icon_at(0), edit.gutter.icon_at(1)) == (None, "warning")
    assert "flies" in tooltip(user, "rules", "fle")
    user.go("tbox")
    user.type("\n")
    user.settle()
    assert rows(user.window.problems.table)[0][0] == "Line 10"
    user.click_cell(user.window.problems.table, 0)
    assert edit.hasFocus() and edit.place == (1, 25)
    user.go("tbox")
    user.press("F8")
    assert edit.hasFocus()


def test_the_safeness_table_names_the_offending_variable(user):
    user.open("[abox]\nA(a)\n[rules]\nq(a).\np(X, Y) :- q(X), A(Y).\n")
    table = user.show(user.window.safeness).table
    assert rows(table)[0][:4] == ["p(X, Y) :- q(X), A(Y).", "yes", "no: Y", "no: Y"]


def test_hover_shows_label_comment_iri_and_openness_literally(user):
    notes = 'rdfs:label(Bird, "<b>Aves</b>")\nrdfs:comment(Bird, "A & <img src=x>")\n[abox]'
    user.open(BIRDS.replace("[abox]", notes))
    text = tooltip(user, "rules", "Bi")
    assert all(part in text for part in ("<b>Aves</b>", "A & <img src=x>", "<urn:surnia:kb#Bird>", "open"))
    assert "Closed" in tooltip(user, "rules", "fl")


def test_brackets_are_matched_outside_strings_and_comments(user):
    lines = ['p(")", (a), % )', "  b) ]"]
    assert matching(lines, 0, 2) == ((0, 1), (1, 3))
    assert matching(lines, 1, 4) == ((1, 3), (0, 1))
    assert matching(lines, 0, 4) is None and matching(["(]"], 0, 0) is None
    user.open()
    edit = user.go("abox", "Bird(")
    assert [each.cursor.selectedText() for each in edit.extraSelections()] == ["(", ")"]


def test_undo_goes_back_through_all_panes_and_clears_the_modified_mark(user):
    user.open()
    user.go("tbox")
    user.type(" and Swimmer")
    user.go("abox", "tweety")
    user.type("2")
    assert user.window.isWindowModified()
    user.press("Ctrl+Z")
    assert "tweety)" in user.text and "Swimmer" in user.text
    user.press("Ctrl+Z")
    assert user.text == BIRDS and not user.window.isWindowModified()
    assert user.window.area.edits["tbox"].hasFocus()
    user.press("Ctrl+Y", "Ctrl+Y")
    assert "tweety2" in user.text


def test_comments_toggle_and_lines_indent(user):
    user.open()
    edit = user.go("abox")
    user.press("Ctrl+A", "Ctrl+/")
    assert edit.toPlainText() == "% Bird(tweety)\n% Penguin(pingu)"
    user.press("Ctrl+/", "Tab")
    assert edit.toPlainText() == "    Bird(tweety)\n    Penguin(pingu)"
    user.press("Backtab")
    assert user.text == BIRDS
    edit = user.go("rules")
    user.type("\na :-\nb.\nc.")
    assert edit.buffer.lines[1:] == ["a :-", "    b.", "c."]


def test_a_pasted_file_and_a_typed_heading_reach_their_panes(user):
    QApplication.clipboard().setText(BIRDS)
    user.press("Ctrl+V")
    assert user.run() == [["tweety", "true"]]
    assert user.window.document.buffers["header"].text.strip() == "@semantics worl-wf"
    user.go("tbox")
    user.type("[abox]\nBird(jack)")
    assert user.window.document.buffers["abox"].lines[-1] == "Bird(jack)"
    assert user.text.count("[abox]") == 1


def test_find_and_replace_work_across_panes(user):
    user.open()
    bar, area = user.window.find_bar, user.window.area
    user.press("Ctrl+R")
    user.type("penguin")
    assert bar.count.text() == "3 found"
    visited = []
    for _ in range(4):
        visited.append((area.active.buffer.name, area.active.textCursor().selectedText()))
        user.press("Return")
    assert visited == [(pane, "Penguin") for pane in ("tbox", "abox", "rules", "tbox")]
    user.press("Shift+Return", "Shift+Return")
    assert area.active.buffer.name == "rules"
    bar.replacement.setText("Emu\\1")
    user.click(bar.replace_one)
    assert user.text == BIRDS.replace("not Penguin", "not Emu\\1")
    user.click(bar.replace_all)
    assert user.text == BIRDS.replace("Penguin", "Emu\\1")
    user.click(bar.match_case)
    bar.field.setText("bird")
    assert bar.count.text() == "No match"
    user.press("Esc", "Ctrl+Z", "Ctrl+Z")
    assert user.text == BIRDS and not bar.isVisible()


def test_annotations_fold_away_and_come_back_under_the_cursor(user):
    user.open(
        BIRDS.replace("[abox]", 'rdfs:label(Bird, "a")\nrdfs:comment(Bird, "b")\nEmu SubClassOf Bird\n[abox]')
    )
    edit = user.window.area.edits["tbox"]

    def shown():
        return [block.blockNumber() for block, _ in edit.visible_blocks()]

    user.press("Ctrl+Shift+A")
    assert shown() == [0, 3] and not user.window.document.modified
    user.press("Down")
    assert edit.place[0] == 3
    edit.setTextCursor(QTextCursor(edit.document().findBlockByNumber(2)))
    assert shown() == [0, 1, 2, 3]


def test_a_pane_folds_away_and_its_key_brings_it_back(user):
    pane = user.window.area.panes["abox"]
    user.click(pane.title)
    assert not pane.edit.isVisible()
    user.press("Ctrl+3")
    assert pane.edit.isVisible() and pane.edit.hasFocus()
    assert user.window.area.orientation() is Qt.Orientation.Vertical
