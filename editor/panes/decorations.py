"""Colours and squiggles. Only the lines in view get them, so their cost does not grow with the text."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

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
        self.layers: dict[str, Marks] = {}
        self.predicates: dict[str, str] = {}
        """For each predicate's spelling, `open` or `closed`."""
        self.selected = ""
        """A name whose occurrences are tinted."""
        self.sought: re.Pattern[str] | None = None

    def invalidate(self) -> None:
        self._generation += 1

    def marks_at(self, line: int) -> list[Mark]:
        return [mark for marks in self.layers.values() for mark in marks.get(line, ())]

    def follow(self, change: Change) -> None:
        """Move the marks with their lines, drop those of the edited lines, and style what was typed."""
        first, end, shift = change.first, change.first + len(change.old), len(change.new) - len(change.old)
        for name, marks in self.layers.items():
            if end == first + 1 and not shift:
                marks.pop(first, None)
            else:
                self.layers[name] = {
                    line + shift * (line >= end): found
                    for line, found in marks.items()
                    if not first <= line < end
                }
        if len(change.new) > _EAGER_LINES:
            self.invalidate()
            return
        block = self._buffer.document.findBlockByNumber(first)
        for _ in change.new:
            block.setUserState(_STALE)
            self.style([block])
            block = block.next()

    def style(self, blocks: Iterable[QTextBlock]) -> None:
        for block in blocks:
            if block.isValid() and block.userState() != self._generation:
                block.setUserState(self._generation)
                text = block.text()[:MAX_COLOURED_COLUMNS]
                colours = theme.current()
                ranges = [_range(text, *part, colours) for part in self._stretches(text, block.blockNumber())]
                with self._buffer.untracked():
                    block.layout().setFormats(ranges)
                    self._buffer.document.markContentsDirty(block.position(), block.length())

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


def _range(text: str, start: int, end: int, role: str, colours: theme.Theme) -> QTextLayout.FormatRange:
    stretch = QTextLayout.FormatRange()
    stretch.start, stretch.length = units(text[:start]), units(text[start:end])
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
