"""Doing to the window what a user does."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QLineEdit, QListView, QMessageBox

from editor.assembly import create_window
from editor.settings import Settings

PATIENCE_MS = 60_000

BIRDS = """\
@semantics worl-wf
[tbox]
Penguin SubClassOf Bird
[abox]
Bird(tweety)
Penguin(pingu)
[rules]
flies(X) :- Bird(X), not Penguin(X).
[queries]
?- flies(X).
"""


def rows(table):
    """The text of each cell, as the table's model gives it to the view."""
    model = table.model()
    return [[model.index(r, c).data() for c in range(model.columnCount())] for r in range(model.rowCount())]


class User:
    def __init__(self, qtbot, workers, folder):
        self.qtbot, self.workers, self.folder = qtbot, workers, folder
        self.window = None
        self.start()

    def start(self):
        """Open a window, in place of the one there may be."""
        if self.window:
            self.leave()
        self.window = window = create_window(Settings(self.folder / "settings"), self.workers)
        window.files.new()
        with self.qtbot.waitSignal(window.completed, timeout=PATIENCE_MS):
            window.setWindowState(Qt.WindowState.WindowNoState)
            window.resize(1366, 740)
            window.show()
        window.checker.pause.setInterval(20)
        self.activate()

    def leave(self):
        window, self.window = self.window, None
        window.document.history.mark_saved(window.document.history.checkpoint())
        assert window.close()
        window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def activate(self, window=None):
        window = window or self.window
        window.activateWindow()
        self.wait(window.isActiveWindow)

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def settle(self):
        """Wait until the text is checked and the workers have nothing more to say."""
        window = self.window
        self.wait(
            lambda: (
                window.checker.is_current
                and not window.document.filling
                and not any(lane.busy for lane in self.workers.lanes)
            )
        )
        QApplication.processEvents()

    def open(self, content=BIRDS, name="kb.hkb"):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        with self.qtbot.waitSignal(self.window.document.loaded, timeout=PATIENCE_MS):
            self.window.files.open(path)
        self.settle()
        return path

    @property
    def text(self):
        return self.window.document.text

    @property
    def status(self):
        return self.window.status.message.text()

    @property
    def answers(self):
        return rows(self.window.results.answers.answers.table)

    def go(self, pane, after=None):
        """Put the cursor in a pane: just after the first occurrence of a text, or at the end."""
        edit = self.window.area.focus(pane)
        text = edit.buffer.text
        before = (text if after is None else text[: text.index(after) + len(after)]).split("\n")
        edit.select((len(before) - 1, len(before[-1])))
        return edit

    def type(self, text):
        for character in text:
            if character == "\n":
                self.press("Return")
            elif character.isascii():
                QTest.keyClicks(QApplication.focusWidget(), character)
            else:
                event = QKeyEvent(QEvent.Type.KeyPress, 0, Qt.KeyboardModifier.NoModifier, character)
                QApplication.sendEvent(QApplication.focusWidget(), event)

    def press(self, *keys):
        for each in keys:
            combination = QKeySequence(each)[0]
            target = QApplication.activePopupWidget() or QApplication.focusWidget()
            QTest.keyClick(target, combination.key(), combination.keyboardModifiers())

    def click(self, widget):
        assert widget.isVisible() and widget.isEnabled()
        QTest.mouseClick(widget, Qt.MouseButton.LeftButton)

    def click_cell(self, table, row, column=0, double=False):
        point = table.visualRect(table.model().index(row, column)).center()
        QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=point)
        if double:
            QTest.mouseDClick(table.viewport(), Qt.MouseButton.LeftButton, pos=point)

    def choose(self, title):
        """Pick a menu item."""
        self.window.menus.actions[title].trigger()

    def run(self):
        self.press("F5")
        self.settle()
        return self.answers

    def ask(self, query):
        self.press("Ctrl+L")
        self.type(query + "\n")
        self.settle()
        return self.answers

    def show(self, view):
        self.window.reveal(view)
        self.settle()
        return view

    def dialog(self, kind=QMessageBox):
        def shown():
            return [dialog for dialog in self.window.findChildren(kind) if dialog.isVisible()]

        self.wait(shown)
        return shown()[-1]

    def answer(self, title, kind=QMessageBox):
        """Press a button of the open dialog. Gives a message box's text."""
        dialog = self.dialog(kind)
        text = dialog.text() if kind is QMessageBox else ""
        self.click(
            next(b for b in dialog.findChildren(QAbstractButton) if b.text().replace("&", "") == title)
        )
        self._return()
        return text

    def pick_file(self, path):
        dialog = self.dialog(QFileDialog)
        dialog.findChild(QListView, "listView").clearSelection()
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()
        self._return()

    def _return(self):
        """There is no window manager to give the focus back."""
        if self.window.isVisible() and not QApplication.activeModalWidget():
            self.window.activateWindow()
            QApplication.processEvents()
