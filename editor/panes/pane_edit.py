"""A pane's editor: many lines, with a gutter, indentation, comments and folds."""

import re
from collections.abc import Callable, Iterable, Iterator

from PySide6.QtCore import QMimeData, Qt, Signal
from PySide6.QtGui import QFont, QKeyEvent, QKeySequence, QResizeEvent, QTextBlock, QTextCursor

from editor.buffer import BATCH, Buffer
from editor.panes.code_edit import CodeEdit
from editor.panes.gutter import Gutter
from editor.slices import Sliced
from reasoning.syntax.sections import split

INDENT = "    "
_SPECIAL_KEYS = frozenset(
    key.value for key in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
)
_TYPING = (Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier)


class PaneEdit(CodeEdit):
    undo_requested = Signal()
    redo_requested = Signal()
    sections_entered = Signal(str)
    """Text with section headings was pasted or typed. It was not inserted: it belongs in other panes."""
    mark_clicked = Signal()
    file_dropped = Signal(str)

    def __init__(self, buffer: Buffer, name: str, file_line: Callable[[int], int]) -> None:
        super().__init__(buffer, name)
        self._last_line = 0
        self.folding = Sliced(self)
        self.gutter = Gutter(self, file_line)
        self._line = -1
        self.gutter.clicked.connect(self._on_gutter)
        self.view_changed.connect(self.gutter.update)
        self.cursorPositionChanged.connect(self._on_move)
        buffer.filling_changed.connect(self._forget_folds)

    def set_code_font(self, font: QFont) -> None:
        self.setFont(font)
        self.buffer.document.setDefaultFont(font)
        self.setTabStopDistance(self.fontMetrics().horizontalAdvance(INDENT))
        self.fit_gutter()

    def fit_gutter(self, last_line: int = 0) -> None:
        """Make room for numbers up to this one, and paint them anew."""
        self._last_line = last_line or self._last_line
        width = self.gutter.width_for(self._last_line)
        if width != self.viewportMargins().left():
            self.setViewportMargins(width, 0, 0, 0)
        self.gutter.setGeometry(0, 0, width, self.height())
        self.gutter.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.gutter.resize(self.gutter.width(), self.height())

    def toggle_comment(self) -> None:
        from reasoning.assist.snippets import toggle_comment

        first, lines = self._selected_lines()
        self._rewrite(first, toggle_comment("\n".join(lines)).split("\n"))

    def fold(self, ranges: Iterable[tuple[int, int]]) -> None:
        """Hide the lines from the first to the last of each range, and show all others."""
        hidden = {line for first, last in ranges for line in range(first, last + 1)}
        if hidden or self.gutter.has_folds:
            self.gutter.has_folds = bool(hidden)
            self.buffer.filling.finish()
            self.folding.start(self._hide(hidden - {0, self.place[0]}))

    def handle_key(self, event: QKeyEvent) -> bool:
        key = event.key()
        if (key not in _SPECIAL_KEYS and event.modifiers() in _TYPING) or self.isReadOnly():
            return False
        if key not in _SPECIAL_KEYS:
            if event.matches(QKeySequence.StandardKey.Undo):
                self.undo_requested.emit()
            elif event.matches(QKeySequence.StandardKey.Redo):
                self.redo_requested.emit()
            else:
                return False
        elif key == Qt.Key.Key_Backtab:
            first, lines = self._selected_lines()
            self._rewrite(first, [re.sub(r"^( {1,4}|\t)", "", line) for line in lines])
        elif key != Qt.Key.Key_Tab:
            self._break_line()
        elif self.textCursor().hasSelection():
            first, lines = self._selected_lines()
            self._rewrite(first, [INDENT + line for line in lines])
        else:
            self.insertPlainText(INDENT)
        return True

    def insertFromMimeData(self, source: QMimeData) -> None:
        text = source.text().replace("\r\n", "\n")
        if self.isReadOnly():
            return
        if source.hasUrls() and source.urls()[0].isLocalFile():
            self.file_dropped.emit(source.urls()[0].toLocalFile())
        elif len(split(text).parts) > 1:
            self.textCursor().removeSelectedText()
            self.sections_entered.emit(text)
        else:
            super().insertFromMimeData(source)

    def createMimeDataFromSelection(self) -> QMimeData:
        """Only the text: Qt's own would also render it as HTML and ODF, and turn no-break spaces to plain."""
        data = QMimeData()
        data.setText(self.textCursor().selectedText().replace("\u2029", "\n"))
        return data

    def _break_line(self) -> None:
        """Keep the indentation within a statement, and leave it after the statement's end."""
        self.typed.emit("\n")
        line, column = self.place
        text = self.buffer.lines[line]
        if column == len(text) and len(split(text).parts) > 1:
            self.buffer.replace(line, 1, [""])
            self.sections_entered.emit(text)
            return
        before = text[:column]
        indent = before[: len(before) - len(before.lstrip())]
        if before.rstrip().endswith(":-"):
            indent += INDENT
        elif not before.strip() or before.rstrip().endswith("."):
            indent = ""
        self.insertPlainText("\n" + indent)
        self.ensureCursorVisible()

    def _selected_lines(self) -> tuple[int, list[str]]:
        cursor = self.textCursor()
        first, _ = self.buffer.place_of(cursor.selectionStart())
        last, column = self.buffer.place_of(cursor.selectionEnd())
        return first, self.buffer.lines[first : last + (column > 0 or last == first)]

    def _rewrite(self, first: int, lines: list[str]) -> None:
        selected = self.textCursor().hasSelection()
        self.buffer.replace(first, len(lines), lines)
        if selected:
            self.setTextCursor(self.buffer.selection((first, 0), (first + len(lines) - 1, len(lines[-1]))))

    def _forget_folds(self) -> None:
        self.folding.cancel()
        self.gutter.has_folds = False

    def _hide(self, hidden: set[int]) -> Iterator[None]:
        document = self.buffer.document
        for start in range(0, len(self.buffer.lines), BATCH):
            block = document.findBlockByNumber(start)
            changed = []
            for line in range(start, start + BATCH):
                if block.isValid() and block.isVisible() == (line in hidden):
                    block.setVisible(line not in hidden)
                    changed.append(block)
                block = block.next()
            self._lay_out(changed)
            yield

    def _unfold(self, block: QTextBlock) -> None:
        """Show the whole run of hidden lines that this one is in."""
        while block.previous().isValid() and not block.previous().isVisible():
            block = block.previous()
        changed = []
        while block.isValid() and not block.isVisible():
            block.setVisible(True)
            changed.append(block)
            block = block.next()
        self._lay_out(changed)

    def _lay_out(self, blocks: list[QTextBlock]) -> None:
        if blocks:
            start = max(blocks[0].position() - 1, 0)
            with self.buffer.untracked():
                self.buffer.document.markContentsDirty(
                    start, blocks[-1].position() + blocks[-1].length() - start
                )
            self.viewport().update()

    def _on_move(self) -> None:
        block = self.textCursor().block()
        if self.gutter.has_folds and not block.isVisible():
            self._unfold(block)
        if block.blockNumber() != self._line:
            self._line = block.blockNumber()
            self.gutter.update()

    def _on_gutter(self, line: int) -> None:
        block = self.buffer.document.findBlockByNumber(line)
        self.setFocus()
        self.setTextCursor(QTextCursor(block))
        if block.next().isValid() and not block.next().isVisible():
            self._unfold(block.next())
        elif self.gutter.icon_at(line):
            self.mark_clicked.emit()
