"""The command palette: every menu item, found by typing."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QColor, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QHeaderView,
    QMenu,
    QMenuBar,
    QTreeWidgetItem,
)

from editor import theme
from editor.widgets import column, plain_tree, search_field


def _commands(menu: QMenu | QMenuBar, path: str = "") -> Iterator[tuple[str, QAction]]:
    for action in menu.actions():
        title = path + "&".join(part.replace("&", "") for part in action.text().split("&&"))
        submenu = QMenu.menuInAction(action)
        if submenu is not None:
            submenu.aboutToShow.emit()
            yield from _commands(submenu, f"{title}: ")
        elif action.isEnabled() and action.isVisible() and not action.isSeparator():
            yield title, action


class CommandPalette(QDialog):
    def __init__(self, menus: QMenuBar) -> None:
        super().__init__(menus.window())
        self.setWindowTitle("Commands")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._commands = list(_commands(menus))
        self._shown: list[QAction] = []
        self.field = search_field("Type a command", "Command")
        self.list = plain_tree("Matching commands")
        self.list.setColumnCount(2)
        self.list.setRootIsDecorated(False)
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.list.header().setStretchLastSection(False)
        self.list.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.list.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.setLayout(column(self.field, self.list, margin=8))
        self.resize(560, 380)
        self.field.textChanged.connect(self._filter)
        self.field.returnPressed.connect(self._run)
        self.list.itemClicked.connect(self._run)
        self._filter("")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
            QApplication.sendEvent(self.list, event)
        else:
            super().keyPressEvent(event)

    def _filter(self, text: str) -> None:
        words = text.casefold().split()
        matching = [c for c in self._commands if all(word in c[0].casefold() for word in words)]
        matching.sort(key=lambda c: not c[0].rpartition(": ")[2].casefold().startswith(text.casefold()))
        self._shown = [action for _, action in matching]
        self.list.clear()
        for title, action in matching:
            keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            QTreeWidgetItem(self.list, [title, keys]).setForeground(1, QColor(theme.current().muted))
        self.list.setCurrentIndex(self.list.model().index(0, 0))

    def _run(self) -> None:
        if self._shown:
            action = self._shown[self.list.currentIndex().row()]
            self.accept()
            action.trigger()
