"""Changes to a text."""

from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple

from reasoning.model.diagnostics import Span


class Edit(NamedTuple):
    """Replaces the span, which is empty for an insertion. The edits of one change never overlap."""

    span: Span
    text: str


def insertion(line: int, column: int, text: str) -> Edit:
    return Edit(Span("", line, column, line, column), text)


def apply(text: str, edits: Iterable[Edit]) -> str:
    starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
    return splice(
        text,
        [
            (starts[s.line - 1] + s.column - 1, starts[s.end_line - 1] + s.end_column - 1, new)
            for s, new in edits
        ],
    )


def splice(text: str, changes: Iterable[tuple[int, int, str]]) -> str:
    """Like `apply`, for offsets. Insertions at one place keep their order."""
    pieces, position = [], 0
    for start, end, new in sorted(changes, key=lambda change: change[:2]):
        pieces += [text[position:start], new]
        position = end
    return "".join(pieces) + text[position:]
