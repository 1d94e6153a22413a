"""One pane's text, as a Qt document and as a list of lines that is kept equal to it.

The list makes a snapshot of 100,000 lines cheap, and lets a long text reach the widget in slices.
Lines and columns count from 0 here. Columns count characters, while Qt counts UTF-16 units.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QTextCursor, QTextDocument
from PySide6.QtWidgets import QPlainTextDocumentLayout

from editor.slices import Sliced

BATCH = 500
MAX_SEPARATE_CHANGES = 200

# Qt would break a line at each of these characters, so non-characters stand in for them in the widget.
_BREAKING, _STAND_INS = "\r\u2029\ufdd0\ufdd1", "\ufdd2\ufdd3\ufdd4\ufdd5"
_HIDE, _REVEAL = str.maketrans(_BREAKING, _STAND_INS), str.maketrans(_STAND_INS, _BREAKING)
_SPECIAL = re.compile(f"[{_BREAKING}{_STAND_INS}]")
_KEEP = QTextCursor.MoveMode.KeepAnchor


def units(text: str) -> int:
    """The length of a text as Qt counts it."""
    return len(text) if text.isascii() else len(text.encode("utf-16-le", "surrogatepass")) // 2


def _translated(text: str, table: dict[int, int]) -> str:
    return (
        text if text.isascii() and "\r" not in text else _SPECIAL.sub(lambda m: m[0].translate(table), text)
    )


def _common(one: Sequence[str], other: Sequence[str]) -> int:
    """How many characters, or lines, both start with."""
    differing = (n for n, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(differing, min(len(one), len(other)))


class Change(NamedTuple):
    """From line `first` on, `old` became `new`. Each holds at least one line."""

    buffer: "Buffer"
    first: int
    old: list[str]
    new: list[str]


class Buffer(QObject):
    edited = Signal(object)
    """A `Change`, by the user or by `replace`."""
    filling_changed = Signal(bool)
    begun = Signal()
    """The first lines of a new text are in the Qt document."""

    def __init__(self, name: str, parent: QObject) -> None:
        super().__init__(parent)
        self.name = name
        self.lines = [""]
        self.document = QTextDocument(self)
        self.document.setDocumentLayout(QPlainTextDocumentLayout(self.document))
        self.document.setUndoRedoEnabled(False)
        self.document.contentsChange.connect(self._track)
        self.filling = Sliced(self)
        self._tracking = True

    @property
    def text(self) -> str:
        return "\n".join(self.lines)

    def refill(self) -> None:
        """Make the Qt document follow `lines`, after those were replaced."""
        self.filling.start(self._fill())

    @contextmanager
    def untracked(self) -> Iterator[None]:
        """For changes to the Qt document that leave the text as it is."""
        before, self._tracking = self._tracking, False
        try:
            yield
        finally:
            self._tracking = before

    def cursor_at(self, line: int, column: int) -> QTextCursor:
        """The nearest place that exists."""
        line = min(max(line, 0), len(self.lines) - 1)
        if line >= self.document.blockCount() - 1:
            self.filling.finish()
        cursor = QTextCursor(self.document.findBlockByNumber(line))
        cursor.setPosition(cursor.position() + units(self.lines[line][: max(column, 0)]))
        return cursor

    def selection(self, start: tuple[int, int], end: tuple[int, int]) -> QTextCursor:
        cursor = self.cursor_at(*start)
        cursor.setPosition(self.cursor_at(*end).position(), _KEEP)
        return cursor

    def place_of(self, position: int) -> tuple[int, int]:
        block = self.document.findBlock(position)
        text, offset = block.text(), position - block.position()
        if not text.isascii():
            data = text.encode("utf-16-le", "surrogatepass")[: 2 * offset]
            offset = len(data.decode("utf-16-le", "surrogatepass"))
        return min(max(block.blockNumber(), 0), len(self.lines) - 1), offset

    def replace(self, first: int, count: int, new: list[str]) -> tuple[int, int]:
        """Replace one or more lines, touching only what differs. Gives the place where the change ends."""
        old = self.lines[first : first + count]
        if max(count, len(new)) > 4 * BATCH:
            self.lines[first : first + count] = new
            self.refill()
            self.edited.emit(Change(self, first, old, new))
            return first, 0
        self.filling.finish()
        before, after = "\n".join(old), "\n".join(new)
        head = _common(before, after)
        tail = _common(before[head:][::-1], after[head:][::-1])
        start = self.document.findBlockByNumber(first).position()
        cursor = QTextCursor(self.document)
        cursor.setPosition(start + units(before[:head]))
        cursor.setPosition(start + units(before[: len(before) - tail]), _KEEP)
        cursor.beginEditBlock()
        cursor.removeSelectedText()
        cursor.insertText(_translated(after[head : len(after) - tail], _HIDE))
        cursor.endEditBlock()
        return self.place_of(cursor.position())

    def become(self, lines: list[str]) -> None:
        """Edit the text into another, so that cursors and marks stay put in the lines that are the same."""
        old = self.lines
        if lines == old:
            return
        if len(lines) == len(old):
            differing = [n for n, (a, b) in enumerate(zip(old, lines, strict=True)) if a != b]
            if len(differing) <= MAX_SEPARATE_CHANGES:
                for number in differing:
                    self.replace(number, 1, [lines[number]])
                return
        spare = min(len(old), len(lines)) - 1
        head = min(_common(old, lines), spare)
        tail = min(_common(old[::-1], lines[::-1]), spare - head)
        self.replace(head, len(old) - head - tail, lines[head : len(lines) - tail])

    def _fill(self) -> Iterator[None]:
        self.filling_changed.emit(True)
        cursor = QTextCursor(self.document)
        while not self.document.isEmpty():
            cursor.setPosition(
                self.document.findBlockByNumber(max(self.document.blockCount() - BATCH, 0)).position()
            )
            cursor.movePosition(QTextCursor.MoveOperation.PreviousCharacter)
            cursor.movePosition(QTextCursor.MoveOperation.End, _KEEP)
            with self.untracked():
                cursor.removeSelectedText()
            yield
        for start in range(0, len(self.lines), BATCH):
            text = "\n".join(self.lines[start : start + BATCH])
            with self.untracked():
                cursor.insertText(_translated(f"\n{text}" if start else text, _HIDE))
            if not start:
                self.begun.emit()
            yield
        self.filling_changed.emit(False)

    def _track(self, position: int, _removed: int, added: int) -> None:
        if not self._tracking:
            return
        document = self.document
        block = document.findBlock(position)
        first, text = block.blockNumber(), block.text()
        grown = document.blockCount() - len(self.lines)
        if position + added >= block.position() + block.length():
            last = document.findBlock(min(position + added, document.characterCount() - 1))
            cursor = QTextCursor(block)
            cursor.setPosition(last.position() + last.length() - 1, _KEEP)
            text = cursor.selectedText().replace("\u2029", "\n")
        new = _translated(text, _REVEAL).split("\n")
        old = self.lines[first : first + len(new) - grown]
        if old != new:
            self.lines[first : first + len(old)] = new
            self.edited.emit(Change(self, first, old, new))
