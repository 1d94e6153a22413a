"""A table that stays quick with 100,000s of rows: cells are made on demand, and sorted in slices."""

import heapq
import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelectionModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QContextMenuEvent, QGuiApplication, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QFrame, QTableView

from editor import icons, theme
from editor.slices import Sliced
from editor.widgets import column, hint_label, literal_tip

T = TypeVar("T")
Index: TypeAlias = QModelIndex | QPersistentModelIndex

BATCH = 1000
_NO_PARENT = QModelIndex()
_NUMBER = re.compile(r"[-+]?\d+(\.\d+)?([eE][-+]?\d+)?")
_DIGITS = re.compile(r"\d+")
_Role = Qt.ItemDataRole
_DISPLAY, _TIP, _COLOUR, _TINT, _ICON = (
    role.value
    for role in (
        _Role.DisplayRole,
        _Role.ToolTipRole,
        _Role.ForegroundRole,
        _Role.BackgroundRole,
        _Role.DecorationRole,
    )
)


class Look(NamedTuple):
    """How a cell stands out. `colour` and `tint` name fields of `Theme`."""

    colour: str = ""
    tint: str = ""
    icon: str = ""
    tip: str = ""


PLAIN = Look()


def sort_key(text: str) -> tuple[int, float | str]:
    """Numbers by size, then names, with `s2` before `s10`."""
    if _NUMBER.fullmatch(text):
        return 0, float(text)
    return 1, _DIGITS.sub(lambda digits: digits[0].zfill(12), text.casefold())


class Rows(QAbstractTableModel, Generic[T]):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.headings: Sequence[str] = ()
        self.heading_tips: Sequence[str] = ()
        self.items: Sequence[T] = ()
        self.shown: Sequence[T] = ()
        self.cells: Callable[[T], Sequence[str]] = lambda item: ()
        self.arranging = Sliced(self)
        self._look: Callable[[T, int], Look] | None = None
        self._words: list[str] = []
        self._column = -1
        self._descending = False

    def fill(
        self,
        headings: Sequence[str],
        items: Sequence[T],
        cells: Callable[[T], Sequence[str]],
        look: Callable[[T, int], Look] | None = None,
    ) -> None:
        arranged = bool(self._words) or 0 <= self._column < len(headings)
        self.arranging.cancel()
        self.beginResetModel()
        self.headings, self.items, self.cells, self._look = headings, items, cells, look
        self.shown = () if arranged else items
        self.endResetModel()
        if arranged:
            self.arranging.start(self._arrange())

    def filter(self, text: str) -> None:
        """Keep the rows that hold every word."""
        self._words = text.casefold().split()
        self.arranging.start(self._arrange())

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._column, self._descending = column, order is Qt.SortOrder.DescendingOrder
        self.arranging.start(self._arrange())

    def _arrange(self) -> Iterator[None]:
        kept: list[T] = []
        for start in range(0, len(self.items), BATCH):
            batch = self.items[start : start + BATCH]
            kept += filter(self._matches, batch) if self._words else batch
            yield
        if 0 <= self._column < len(self.headings):
            runs = []
            for start in range(0, len(kept), BATCH):
                keys = (sort_key(self.cells(item)[self._column]) for item in kept[start : start + BATCH])
                runs.append(sorted((*key, start + offset) for offset, key in enumerate(keys)))
                yield
            unsorted, kept = kept, []
            for _, _, position in heapq.merge(*runs):
                kept.append(unsorted[position])
                if not len(kept) % BATCH:
                    yield
            if self._descending:
                kept.reverse()
        self.beginResetModel()
        self.shown = kept
        self.endResetModel()

    def _matches(self, item: T) -> bool:
        text = " ".join(self.cells(item)).casefold()
        return all(word in text for word in self._words)

    def rowCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.shown)

    def columnCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation is Qt.Orientation.Horizontal:
            if role == _DISPLAY and section < len(self.headings):
                return self.headings[section]
            if role == _TIP and section < len(self.heading_tips):
                return literal_tip(self.heading_tips[section])
        return None

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role == _DISPLAY:
            return self.cells(self.shown[index.row()])[index.column()]
        if role not in (_TIP, _COLOUR, _TINT, _ICON):
            return None
        look = self._look(self.shown[index.row()], index.column()) if self._look else PLAIN
        if role == _TIP:
            return literal_tip(look.tip or self.data(index))
        if role == _ICON:
            return icons.icon(look.icon, look.colour or "text") if look.icon else None
        name = look.colour if role == _COLOUR else look.tint
        return QColor(getattr(theme.current(), name)) if name else None


class Table(QTableView, Generic[T]):
    """Sorts on a click in the heading, and copies with Ctrl+C. `wide` is the column that takes spare room."""

    chosen = Signal(object)
    """An item was double-clicked, or Enter was pressed on it."""
    moved = Signal()
    """The current cell changed."""
    menu_requested = Signal(object)
    """The point on the screen for a context menu."""

    def __init__(
        self, name: str, *, wide: int | None = None, wrap: bool = False, headed: bool = True
    ) -> None:
        super().__init__()
        self.rows: Rows[T] = Rows(self)
        self._wide, self._headed = wide, headed
        self._copying = Sliced(self)
        self._seeking = Sliced(self)
        self.empty = hint_label()
        """Shown while there are no rows."""
        self.viewport().setLayout(column(self.empty))
        self.setAccessibleName(name)
        self.setModel(self.rows)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setShowGrid(False)
        self.setWordWrap(wrap)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setTextElideMode(
            Qt.TextElideMode.ElideRight if wide is not None else Qt.TextElideMode.ElideMiddle
        )
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        # A header that shares the selection visits every row to paint itself after Select All.
        header.setSelectionModel(QItemSelectionModel(self.rows, header))
        self.setSortingEnabled(True)
        self.rows.modelReset.connect(self._fit)
        self.rows.modelAboutToBeReset.connect(self._seeking.cancel)
        self.doubleClicked.connect(self._choose)
        self.selectionModel().currentChanged.connect(self.moved)
        header.hide()
        if wrap:
            self.verticalScrollBar().valueChanged.connect(self._fit_rows)

    def current(self) -> T | None:
        index = self.currentIndex()
        return self.rows.shown[index.row()] if index.isValid() else None

    def jump_on_choice(self, jump: Callable[[T], object]) -> None:
        """Call this on one click, and on Enter."""
        self.chosen.connect(jump)
        self.clicked.connect(self._choose)

    def select_first(self, wanted: Callable[[T], bool]) -> None:
        self._seeking.start(self._seek(wanted))

    def _seek(self, wanted: Callable[[T], bool]) -> Iterator[None]:
        for number, item in enumerate(self.rows.shown):
            if wanted(item):
                self.setCurrentIndex(self.rows.index(number, 0))
                return
            if not number % BATCH:
                yield

    def copy(self) -> None:
        """Put the selected rows on the clipboard, with tabs between the cells."""
        ranges = sorted(
            (part.top(), part.bottom() + 1) for part in self.selectionModel().selection().toList()
        )
        self._copying.start(self._copy(self.rows.shown, self.rows.cells, ranges))

    def _copy(
        self, items: Sequence[T], cells: Callable[[T], Sequence[str]], ranges: list[tuple[int, int]]
    ) -> Iterator[None]:
        lines: list[str] = []
        for top, bottom in ranges:
            for start in range(top, bottom, BATCH):
                lines += ("\t".join(cells(item)) for item in items[start : min(start + BATCH, bottom)])
                yield
        if lines:
            QGuiApplication.clipboard().setText("\n".join(lines))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._choose()
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_requested.emit(event.globalPos())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit()
        else:
            self._fit_rows()

    def _choose(self) -> None:
        if (item := self.current()) is not None:
            self.chosen.emit(item)

    def _fit(self) -> None:
        """Size the columns by a sample of the rows, and share out what room is left or lacking."""
        rows, measure = self.rows, self.fontMetrics().horizontalAdvance
        self.empty.setVisible(not rows.items)
        self.horizontalHeader().setVisible(self._headed and bool(rows.items))
        if not rows.headings:
            return
        sample = [rows.cells(item) for item in rows.shown[:: len(rows.shown) // 30 + 1]]
        least = [measure(heading) + (30 if len(rows.headings) < 6 else 18) for heading in rows.headings]
        icon = [22 * bool(rows.data(rows.index(0, n), _ICON)) if sample else 0 for n in range(len(least))]
        widths = [
            max([floor, *(measure(cells[number][:120]) + 20 + icon[number] for cells in sample)])
            for number, floor in enumerate(least)
        ]
        room = self.viewport().width()
        if self._wide is not None and self._wide < len(widths):
            widths = [min(width, max(room // 3, floor)) for width, floor in zip(widths, least, strict=True)]
            widths[self._wide] = max(room - sum(widths) + widths[self._wide], 140)
        elif sum(widths) <= room:
            widths[-1] += room - sum(widths)
        else:
            cap = max(widths)
            while cap > 130 and sum(min(width, cap) for width in widths) > room:
                cap -= 2
            widths = [min(width, cap) for width in widths]
        for number, width in enumerate(widths):
            self.setColumnWidth(number, width)
        self._fit_rows()

    def _fit_rows(self) -> None:
        if not self.wordWrap() or self._wide is None:
            return
        row, room = max(self.rowAt(0), 0), self.viewport().height()
        width = self.columnWidth(self._wide) - 20
        while row < len(self.rows.shown) and room > 0:
            text = self.rows.cells(self.rows.shown[row])[self._wide]
            area = self.fontMetrics().boundingRect(0, 0, width, 0, Qt.TextFlag.TextWordWrap, text)
            self.setRowHeight(row, area.height() + 8)
            room -= self.rowHeight(row)
            row += 1
