"""The text widget under the panes and the query bar: colours, brackets, and the keys for assistance."""

from collections.abc import Iterator

from PySide6.QtCore import QEvent, QRect, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QFocusEvent, QHelpEvent, QKeyEvent, QMouseEvent, QTextBlock, QTextCursor
from PySide6.QtWidgets import QFrame, QPlainTextEdit, QTextEdit

from editor import theme
from editor.buffer import Buffer, Change
from editor.panes.brackets import Place, matching
from editor.panes.completion import CompletionList, Offer
from editor.panes.decorations import Decorations, Marks

_MODIFIERS = frozenset(
    key.value for key in (Qt.Key.Key_Shift, Qt.Key.Key_Control, Qt.Key.Key_Alt, Qt.Key.Key_AltGr)
)
_MARGIN_LINES = 10
"""Lines styled beyond the view, so that scrolling does not show them plain."""


class CodeEdit(QPlainTextEdit):
    typed = Signal(str)
    """The text of a key that the user pressed."""
    hovered = Signal(object, object)
    """The `Place` under the resting mouse, and its point on the screen."""
    followed = Signal()
    """Ctrl+click put the cursor on a name."""
    view_changed = Signal()
    """Other lines or other marks are in view."""

    def __init__(self, buffer: Buffer, name: str) -> None:
        super().__init__()
        self.buffer = buffer
        self.decorations = Decorations(buffer)
        self.completions: CompletionList | None = None
        self.was_completing = False
        """Whether completions were on offer when the last key was pressed."""
        self._brackets: tuple[Place, Place] | None = None
        self._styling = QTimer(self, singleShot=True, interval=0)
        self.setAccessibleName(name)
        self.setDocument(buffer.document)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self._styling.timeout.connect(self._style_view)
        self.updateRequest.connect(self._on_update)
        self.cursorPositionChanged.connect(self._match_brackets)
        self.textChanged.connect(self.decorations.style_typed)
        buffer.edited.connect(self._on_edit)
        buffer.filling_changed.connect(self._on_filling)
        buffer.begun.connect(self._on_begun)

    @property
    def place(self) -> Place:
        cursor, lines = self.textCursor(), self.buffer.lines
        line = cursor.blockNumber()
        if line < len(lines) and lines[line].isascii():
            return line, cursor.positionInBlock()
        return self.buffer.place_of(cursor.position())

    def select(self, start: Place, end: Place | None = None) -> None:
        self.setTextCursor(self.buffer.selection(end or start, start))
        if not self.viewport().rect().contains(self.cursorRect().adjusted(0, -8, 0, 24)):
            self.centerCursor()

    def set_marks(self, layer: str, marks: Marks) -> None:
        if marks != self.decorations.layers.get(layer, {}):
            self.decorations.layers[layer] = marks
            self.restyle()

    def restyle(self) -> None:
        self.decorations.invalidate()
        self._restyle_view()

    def visible_blocks(self, beyond: int = 0) -> Iterator[tuple[QTextBlock, int]]:
        """Each line in view with its top, and then some more."""
        block, height = self.firstVisibleBlock(), self.viewport().height()
        top = self.blockBoundingGeometry(block).translated(self.contentOffset()).top()
        while block.isValid() and (top <= height or (beyond := beyond - 1) >= 0):
            if block.isVisible():
                yield block, round(top)
                top += self.blockBoundingRect(block).height()
            block = block.next()

    def offer(self, offers: list[Offer], *, deliberate: bool) -> None:
        if self.completions is None:
            self.completions = CompletionList(self.window())
            self.completions.accepted.connect(self._complete)
        self.completions.setParent(self.window())
        cursor = self.cursorRect().translated(self.viewport().pos())
        self.completions.offer(offers, self, cursor, deliberate=deliberate)

    def replace_before_cursor(self, count: int, text: str) -> None:
        line, column = self.place
        cursor = self.buffer.selection((line, column - count), (line, column))
        cursor.insertText(text)
        self.setTextCursor(cursor)

    def handle_key(self, event: QKeyEvent) -> bool:
        """For subclasses: act on a key, and say whether it is used up."""
        return False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _MODIFIERS:
            return
        self.was_completing = self.completions is not None and self.completions.isVisible()
        if self.completions and self.was_completing and self.completions.handle(event):
            return
        if not self.handle_key(event):
            super().keyPressEvent(event)
        if not self.isReadOnly():
            self.typed.emit(event.text())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._close_completions()
        super().mousePressEvent(event)
        if (
            event.button() is Qt.MouseButton.LeftButton
            and event.modifiers() & Qt.KeyboardModifier.ControlModifier
        ):
            self.followed.emit()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._close_completions()
        super().focusOutEvent(event)
        self._match_brackets()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() is QEvent.Type.ToolTip:
            cursor = self.cursorForPosition(event.pos())
            area = self.cursorRect(cursor)
            if area.adjusted(-area.height(), 0, area.height(), 0).contains(event.pos()):
                line, column = self.buffer.place_of(cursor.position())
                self.hovered.emit((line, max(column - (event.pos().x() < area.x()), 0)), event.globalPos())
            return True
        return super().viewportEvent(event)

    def _complete(self, offer: Offer) -> None:
        self.replace_before_cursor(offer.replaced, offer.text)

    def _close_completions(self) -> None:
        if self.completions:
            self.completions.hide()

    def _on_edit(self, change: Change) -> None:
        was_marked = self.decorations.marks_at(change.first)
        if not self.buffer.filling.busy:
            self.decorations.follow(change)
        if len(change.new) > 1 or len(change.old) > 1 or was_marked:
            self._restyle_view()

    def _on_filling(self, filling: bool) -> None:
        self.setReadOnly(filling)
        if filling:
            self.decorations.layers.clear()
            self._close_completions()
        self.restyle()

    def _on_begun(self) -> None:
        self.moveCursor(QTextCursor.MoveOperation.Start)

    def _on_update(self, area: QRect, scrolled: int) -> None:
        if scrolled or area.height() >= self.viewport().height():
            self._restyle_view()

    def _restyle_view(self) -> None:
        self._styling.start()
        self.view_changed.emit()

    def _style_view(self) -> None:
        if self.decorations.style(block for block, _ in self.visible_blocks(_MARGIN_LINES)):
            self.viewport().update()

    def _match_brackets(self) -> None:
        pair = matching(self.buffer.lines, *self.place)
        if pair and (self.isReadOnly() or not self.hasFocus()):
            pair = None
        if pair == self._brackets:
            return
        self._brackets = pair
        selections = []
        for line, column in pair or ():
            selection = QTextEdit.ExtraSelection()
            selection.cursor = self.buffer.selection((line, column), (line, column + 1))
            selection.format.setBackground(QColor(theme.current().selection))
            selections.append(selection)
        self.setExtraSelections(selections)
