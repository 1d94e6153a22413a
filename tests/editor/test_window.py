import sys

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QDockWidget,
    QHeaderView,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
    QWidget,
)

from editor import system, theme
from editor.dialogs.reference import Reference
from reasoning.model.diagnostics import Span
from tests.editor.driving import BIRDS


def test_the_theme_follows_the_system_unless_one_is_chosen(user):
    appearance = user.window.appearance
    appearance.follow(Qt.ColorScheme.Dark)
    assert theme.current() is theme.DARK
    assert user.window.area.active.viewport().grab().toImage().pixelColor(400, 40).name() == theme.DARK.base
    assert user.window.area.active.fontInfo().fixedPitch()
    user.choose("Light")
    appearance.follow(Qt.ColorScheme.Dark)
    assert theme.current() is theme.LIGHT


def test_zoom_and_docks_are_remembered_and_can_be_reset(user):
    def state():
        return user.window.area.active.font().pointSize(), user.window.outline.isVisible()

    size, _ = state()
    user.press("Ctrl+=", "Ctrl+=")
    user.window.menus.panels.actions()[0].trigger()
    user.choose("Explain an Atom")
    user.start()
    assert state() == (size + 2, False)
    explanation = user.window.findChild(QDockWidget, "Explanation")
    assert explanation.isVisible() and not user.window.findChild(QDockWidget, "Graphs").isVisible()
    user.choose("Reset Layout")
    assert not explanation.isVisible()
    user.press("Ctrl+0")
    assert state() == (size, True)


def test_the_window_fits_a_small_screen_and_empty_panels_say_how_to_fill_them(user):
    window = user.window
    assert window.minimumSizeHint().width() <= 1024 and window.minimumSizeHint().height() <= 640
    for view in (window.outline, window.hierarchy, window.problems, window.safeness, window.usages,
                 window.results.answers, window.results.compare):  # fmt: skip
        user.show(view)
        hints = [label for label in view.findChildren(QLabel) if label.property("tone") == "hint"]
        assert any(label.isVisible() and len(label.text()) > 30 for label in hints), view


def test_controls_have_accessible_names_and_labels_show_no_markup(user):
    kinds = (QAbstractButton, QAbstractItemView, QComboBox, QLineEdit, QPlainTextEdit)
    for widget in user.window.findChildren(QWidget):
        is_part = isinstance(widget, QHeaderView) or widget.window() is not user.window
        is_part |= isinstance(widget.parent(), kinds) or widget.objectName().startswith(("qt_", "Scroll"))
        if isinstance(widget, kinds) and not is_part:
            assert widget.accessibleName() or (isinstance(widget, QAbstractButton) and widget.text()), widget
        if isinstance(widget, QLabel):
            assert widget.textFormat() is Qt.TextFormat.PlainText, widget.text()


def test_f6_visits_every_panel_and_no_key_has_two_meanings(user):
    window = user.window
    visited = []
    for _ in range(9):
        user.press("F6")
        visited.append(QApplication.focusWidget())
    assert {window.area.edits["rules"], window.results.bar.field} <= set(visited)
    assert all(any(dock.isAncestorOf(each) for each in visited) for dock in window.docks if dock.isVisible())
    keys = [key.toString() for action in window.menus.actions.values() for key in action.shortcuts()]
    assert len(keys) == len(set(keys))


def test_f1_opens_the_syntax_reference(user):
    user.press("F1")
    reference = user.dialog(Reference)
    reference.field.setText("SubPropertyOf")
    assert reference.page.textCursor().selectedText() == "SubPropertyOf"


def test_highlights_last_until_the_next_edit(user):
    path = user.open()
    user.window.highlight([Span(str(path), 6)])
    marks = user.window.area.edits["abox"].decorations.marks_at
    assert [mark.kind for mark in marks(1)] == ["highlight"]
    user.type("x")
    assert not marks(1)


def test_an_unexpected_exception_shows_a_dialog_and_keeps_the_document(user, monkeypatch):
    user.open()
    user.type("x")
    monkeypatch.setattr(sys, "excepthook", user.window.report_exception)
    user.window.menus.add(user.window.menus.help, "Fail", lambda: 1 / 0).trigger()
    assert "ZeroDivisionError" in user.answer("OK")
    assert user.text == BIRDS.replace("Penguin S", "xPenguin S")
    user.wait(lambda: user.window.files.drafts.recovery.read())


@pytest.mark.skipif(sys.platform != "linux", reason="other systems have what Qt needs")
def test_start_up_names_the_missing_packages_or_display(monkeypatch):
    monkeypatch.setattr(system, "_loads", lambda file: True)
    assert "DISPLAY" in system.obstacle({})
    monkeypatch.setattr(system, "_loads", lambda file: "cursor" not in file)
    assert "apt install libxcb-cursor0\n" in system.obstacle({"DISPLAY": ":0"})
    assert "libwayland-cursor0" in system.obstacle({"WAYLAND_DISPLAY": "w"})
    assert system.obstacle({"QT_QPA_PLATFORM": "offscreen"}) is None
