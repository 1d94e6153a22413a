"""The list of completions under the cursor. It lies inside the window, so the pane keeps the keyboard."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QPoint, QRect, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem, QWidget

from editor import icons, theme

VISIBLE_ROWS = 8


class Offer(NamedTuple):
    """`text` takes the place of the last `replaced` characters before the cursor."""

    text: str
    replaced: int
    detail: str
    icon: tuple[str, str]
    """The icon's name and colour."""


class CompletionList(QTreeWidget):
    """Tab takes the current offer. Enter does so only if the user asked for the list or moved in it."""

    accepted = Signal(object)

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self.offers: Sequence[Offer] = ()
        self._deliberate = False
        self.setObjectName("completions")
        self.setAccessibleName("Completions")
        self.setColumnCount(2)
        self.setHeaderHidden(True)
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.itemClicked.connect(self._accept)
        self.hide()

    def offer(self, offers: Sequence[Offer], edit: QWidget, cursor: QRect, *, deliberate: bool) -> None:
        """Show the offers by the rectangle of the cursor, which is in `edit`'s coordinates."""
        self.offers, self._deliberate = offers, deliberate
        self.clear()
        if not offers:
            self.hide()
            return
        for offer in offers:
            item = QTreeWidgetItem(self, [offer.text, offer.detail])
            item.setFont(0, edit.font())
            item.setIcon(0, icons.icon(*offer.icon))
            item.setForeground(1, QColor(theme.current().muted))
        self.setCurrentIndex(self.model().index(0, 0))
        self.setColumnWidth(0, min(self.sizeHintForColumn(0) + 16, 380))
        width = self.columnWidth(0) + min(self.sizeHintForColumn(1), 240) + 22
        height = min(len(offers), VISIBLE_ROWS) * self.sizeHintForRow(0) + 2
        window = self.window()
        corner = edit.mapTo(window, cursor.bottomLeft() + QPoint(-24, 3))
        if corner.y() + height > window.height():
            corner.setY(corner.y() - height - cursor.height() - 4)
        self.setGeometry(max(min(corner.x(), window.width() - width), 0), corner.y(), width, height)
        self.show()
        self.raise_()

    def handle(self, event: QKeyEvent) -> bool:
        """Act on a key pressed in the pane, and say whether it is used up."""
        key = event.key()
        if key in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            step = 1 if key == Qt.Key.Key_Down else -1
            self.setCurrentIndex(self.model().index((self.currentIndex().row() + step) % len(self.offers), 0))
            self._deliberate = True
        elif key == Qt.Key.Key_Tab or (self._deliberate and key in (Qt.Key.Key_Return, Qt.Key.Key_Enter)):
            self._accept()
        else:
            self.hide()
            return key == Qt.Key.Key_Escape
        return True

    def _accept(self) -> None:
        self.hide()
        self.accepted.emit(self.offers[self.currentIndex().row()])
