"""Colours and squiggles. Only the lines in view get them, so their cost does not grow with the text."""

from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QColor, QTextBlock, QTextCharFormat, QTextLayout

from editor import theme
from editor.buffer import Buffer, Change, units
from reasoning.model.diagnostics import Diagnostic

if TYPE_CHECKING:
    import re

    from pygments.lexer import Lexer

MAX_COLOURED_COLUMNS = 3000
_EAGER_LINES = 20
_STALE = -1
_ROLES = {
    "Comment": "muted",
    "Keyword": "keyword",
    "Generic": "keyword",
    "Operator": "keyword",
    "Literal": "value",
}
_SQUIGGLES = {"error": "error", "warning": "warning", "info": "accent"}
_TINTS = {"highlight": "error_tint", "usage": "hover", "match": "warning_tint"}


class Mark(NamedTuple):
    """A stretch of one line; to its end if `end` is None.

    `kind` is a severity (a squiggle), `highlight` (a tint), or `pass` or `fail` (only an icon).
    """

    kind: str
    start: int = 0
    end: int | None = None
    note: str = ""
    diagnostic: Diagnostic | None = None


Marks = dict[int, list[Mark]]


class Decorations:
    """A block's user state holds the generation in which it was last styled."""

    def __init__(self, buffer: Buffer) -> None:
        self._buffer = buffer
        self._lexer: Lexer | None = None
        self._generation = 0
        self._last: object = None
        """The block that was styled last, and how. Most keys leave that as it is."""
        self._typed_in: list[QTextBlock] = []
        self.layers: dict[str, Marks] = {}
        self.predicates: dict[str, str] = {}
        """For each predicate's spelling, `open` or `closed`."""
        self.selected = ""
        """A name whose occurrences are tinted."""
        self.sought: re.Pattern[str] | None = None

    def invalidate(self) -> None:
        self._generation += 1
        self._last = None

    def marks_at(self, line: int) -> list[Mark]:
        return [mark for marks in self.layers.values() for mark in marks.get(line, ())]

    def follow(self, change: Change) -> None:
        """Move the marks with their lines, and drop those of the edited lines."""
        first, end, shift = change.first, change.first + len(change.old), len(change.new) - len(change.old)
        for name, marks in self.layers.items():
            if end == first + 1 and not shift:
                marks.pop(first, None)
            elif marks:
                self.layers[name] = {
                    line + shift * (line >= end): found
                    for line, found in marks.items()
                    if not first <= line < end
                }
        if len(change.old) + len(change.new) > 2:
            self._last = None
        if len(change.new) > _EAGER_LINES:
            self.invalidate()
            return
        block = self._buffer.document.findBlockByNumber(first)
        for _ in change.new:
            block.setUserState(_STALE)
            self._typed_in.append(block)
            block = block.next()

    def style_typed(self) -> None:
        """Once the edit is laid out, and before its lines are painted."""
        blocks, self._typed_in = self._typed_in, []
        self.style(blocks)

    def style(self, blocks: Iterable[QTextBlock]) -> bool:
        """Says whether anything must be painted again, which is left to the caller."""
        stale = [block for block in blocks if block.isValid() and block.userState() != self._generation]
        if not stale:
            return False
        colours, document = theme.current(), self._buffer.document
        for block in stale:
            block.setUserState(self._generation)
            text = block.text()[:MAX_COLOURED_COLUMNS]
            stretches = self._stretches(text, block.blockNumber())
            if not text.isascii():
                stretches = ((units(text[:start]), units(text[:end]), role) for start, end, role in stretches)
            styled = block, colours, list(stretches)
            if styled != self._last:
                self._last = styled
                # Left to itself, Qt would paint the whole pane for each line. Colours change no line's size.
                with QSignalBlocker(document), QSignalBlocker(document.documentLayout()):
                    block.layout().setFormats([_range(*stretch, colours) for stretch in styled[2]])
                    document.markContentsDirty(block.position(), block.length())
        return True

    def _stretches(self, text: str, line: int) -> Iterator[tuple[int, int, str]]:
        if self._lexer is None:
            from reasoning.syntax.lexer import HkbLexer

            self._lexer = HkbLexer(section=self._buffer.name)
        for start, kind, word in self._lexer.get_tokens_unprocessed(text):
            if kind[0] == "Name":
                role = "variable" if kind[-1] == "Variable" else self.predicates.get(word)
            else:
                role = _ROLES.get(kind[0])
            if role:
                yield start, start + len(word), role
            if word == self.selected:
                yield start, start + len(word), "usage"
        for mark in self.marks_at(line):
            if mark.kind in _SQUIGGLES or mark.kind in _TINTS:
                end = len(text) if mark.end is None else min(max(mark.end, mark.start + 1), len(text))
                start = max(min(mark.start, end - 1), 0) or len(text) - len(text.lstrip())
                yield start, end, mark.kind
        for found in self.sought.finditer(text) if self.sought else ():
            yield *found.span(), "match"


@lru_cache(maxsize=4096)
def _range(start: int, end: int, role: str, colours: theme.Theme) -> QTextLayout.FormatRange:
    stretch = QTextLayout.FormatRange()
    stretch.start, stretch.length = start, end - start
    stretch.format = _format(role, colours)
    return stretch


@cache
def _format(role: str, colours: theme.Theme) -> QTextCharFormat:
    look = QTextCharFormat()
    if role in _SQUIGGLES:
        look.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
        look.setUnderlineColor(QColor(getattr(colours, _SQUIGGLES[role])))
    elif role in _TINTS:
        look.setBackground(QColor(getattr(colours, _TINTS[role])))
    else:
        look.setForeground(QColor(getattr(colours, role)))
        look.setFontItalic(role == "closed")
    return look
