"""An explanation as a tree whose rows are made as they are opened."""

from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, Qt, Signal
from PySide6.QtGui import QFont, QKeyEvent, QKeySequence, QMouseEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QTreeWidget,
    QTreeWidgetItem,
    QTreeWidgetItemIterator,
)

from editor.debugging import pens
from editor.debugging.step_rows import MIN_TEXT_WIDTH, ROW, StepPainter, Wording
from reasoning.graphs.proofs import MANNERS, quoted_in, span_of, words_of
from reasoning.model.diagnostics import NOWHERE, Span
from reasoning.model.reports import Cited, Reason, Step

OPEN_ROWS = 60
"""About this many rows are open at first."""
BATCH = 50

_Policy = QTreeWidgetItem.ChildIndicatorPolicy


class Entry(NamedTuple):
    """What a row stands for. A row with `rest` holds the place of siblings that are not made yet."""

    step: Step | None
    span: Span
    rest: tuple[Step | Cited, ...] = ()


def _parts(step: Step) -> tuple[Step | Cited, ...]:
    """The rows beneath a step. A single statement stands in the step's own row."""
    quoted = quoted_in(step)
    return (*(quoted if len(quoted) > 1 else ()), *step.children)


class StepTree(QTreeWidget):
    opened = Signal(QTreeWidgetItem)
    """A row was expanded whose explanation has yet to be found."""
    jump_requested = Signal(Span)

    def __init__(self, describe: Callable[[Span], str]) -> None:
        super().__init__()
        self.setHeaderHidden(True)
        self.setIndentation(16)
        self.setExpandsOnDoubleClick(False)
        self._describe = describe
        self._entries: list[Entry] = []
        self._wordings: list[Wording] = []
        self._depth = 0
        self._closed = False
        self._painter = StepPainter(self, self._wordings)
        self.setItemDelegate(self._painter)
        self.setAccessibleName("Explanation")
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.header().setStretchLastSection(False)
        self.itemExpanded.connect(self._expand)
        self.itemActivated.connect(self._activate)

    def restyle(self, code: QFont) -> None:
        self._painter.restyle(code)
        self.scheduleDelayedItemsLayout()

    def display(self, root: Step, *, closed: bool) -> None:
        """In a `closed` tree no atom opens into an explanation of its own."""
        self._closed = closed
        self.clear()
        self._entries.clear()
        self._wordings.clear()
        self._depth = 0
        self._unfold(self._add(self.invisibleRootItem(), (root,)))

    def entry(self, item: QTreeWidgetItem) -> Entry:
        return self._entries[int(item.data(0, ROW))]

    def rows(self) -> list[QTreeWidgetItem]:
        """All that are made, from top to bottom."""
        found, place = [], QTreeWidgetItemIterator(self, QTreeWidgetItemIterator.IteratorFlag.NotHidden)
        while item := place.value():
            found.append(item)
            place += 1
        return found

    def refill(self, item: QTreeWidgetItem, remark: str = "") -> None:
        """Show a row's step anew, or else a remark beneath it."""
        step, span, _ = self.entry(item)
        item.takeChildren()
        if remark:
            self._make(item, Entry(None, span), Wording(phrase=remark))
        elif step:
            self._word(item, step)
            self.scheduleDelayedItemsLayout()
            self._unfold(self._add(item, _parts(step)))

    def as_text(self) -> str:
        return "".join(f"{'  ' * _depth_of(item)}{item.text(0)}\n" for item in self.rows())

    def _can_open(self, step: Step) -> bool:
        """Is there an explanation to ask for, which the step does not hold yet?"""
        explained = step.children or step.statements or step.reason is Reason.ASSERTED
        return bool(step.atom) and not explained and not self._closed

    def _add(self, parent: QTreeWidgetItem, parts: tuple[Step | Cited, ...]) -> list[QTreeWidgetItem]:
        """A step that cites nothing has the line of the statement whose condition it is."""
        inherited = NOWHERE if parent.data(0, ROW) is None else self.entry(parent).span
        items = []
        for part in parts[:BATCH]:
            if isinstance(part, Cited):
                wording = Wording("•", quote=part.text, place=self._describe(part.span))
                items.append(self._make(parent, Entry(None, part.span), wording))
                continue
            items.append(self._make(parent, Entry(part, inherited), Wording()))
            self._word(items[-1], part)
        if rest := parts[BATCH:]:
            more = self._make(parent, Entry(None, inherited, rest), Wording(phrase=f"{len(rest):,} more"))
            more.setChildIndicatorPolicy(_Policy.ShowIndicator)
        self._depth = max([self._depth, *map(_depth_of, items[:1])])
        self._fit_column()
        return items

    def _word(self, item: QTreeWidgetItem, step: Step) -> None:
        manner, quoted, number = MANNERS[step.reason], quoted_in(step), int(item.data(0, ROW))
        quote = quoted[0].text if len(quoted) == 1 else ""
        place = self._describe(span_of(step)) if len(quoted) <= 1 else ""
        tone = "success" if manner.sign == "✓" else manner.look.tone
        self._wordings[number] = Wording(manner.sign, tone, *words_of(step), quote, place)
        if step.statements:
            self._entries[number] = Entry(step, span_of(step))
        item.setText(0, str(self._wordings[number]))
        opens = _parts(step) or self._can_open(step)
        item.setChildIndicatorPolicy(_Policy.ShowIndicator if opens else _Policy.DontShowIndicator)

    def _make(self, parent: QTreeWidgetItem, entry: Entry, wording: Wording) -> QTreeWidgetItem:
        item = QTreeWidgetItem([str(wording)])
        item.setData(0, ROW, len(self._entries))
        self._entries.append(entry)
        self._wordings.append(wording)
        parent.addChild(item)
        return item

    def _unfold(self, items: list[QTreeWidgetItem]) -> None:
        """Open what is known already, level by level, while there is room."""
        todo, room = deque(items), OPEN_ROWS - len(items)
        while todo and room > 0:
            item = todo.popleft()
            if (step := self.entry(item).step) and _parts(step):
                made = self._add(item, _parts(step))
                item.setExpanded(True)
                todo += made
                room -= len(made)

    def _expand(self, item: QTreeWidgetItem) -> None:
        step, _, rest = self.entry(item)
        if rest and not item.isHidden() and (parent := item.parent()):
            item.setHidden(True)
            self.setCurrentItem(self._add(parent, rest)[0])
        elif step and self._can_open(step):
            self.opened.emit(item)
        elif step and not item.childCount():
            self._add(item, _parts(step))

    def _activate(self, item: QTreeWidgetItem) -> None:
        entry = self.entry(item)
        if entry.rest or entry.span == NOWHERE:
            item.setExpanded(not item.isExpanded())
        else:
            self.jump_requested.emit(entry.span)

    def _fit_column(self) -> None:
        """Rows wrap to the view's width, but deep ones keep a readable width and scroll sideways."""
        width = max(self.viewport().width(), (self._depth + 1) * self.indentation() + MIN_TEXT_WIDTH)
        if width != self.columnWidth(0):
            self.setColumnWidth(0, width)
            self.scheduleDelayedItemsLayout()

    def drawBranches(
        self, painter: QPainter, rect: QRect, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        """The arrow belongs beside a row's first line."""
        if self.selectionModel().isSelected(index):
            painter.fillRect(rect, pens.colour("selection"))
        first = self._painter.link_rect(index, rect)
        super().drawBranches(painter, QRect(rect.left(), first.top(), rect.width(), first.height()), index)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_column()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        point = event.position().toPoint()
        index, item = self.indexAt(point), self.itemAt(point)
        on_link = item and self._painter.link_rect(index, self.visualRect(index)).contains(point)
        if item and on_link and event.button() == Qt.MouseButton.LeftButton:
            self._activate(item)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and (item := self.currentItem()):
            self._activate(item)
        else:
            super().keyPressEvent(event)

    def copy(self) -> None:
        QApplication.clipboard().setText(self.as_text())


def _depth_of(item: QTreeWidgetItem) -> int:
    depth = 0
    while above := item.parent():
        depth, item = depth + 1, above
    return depth
