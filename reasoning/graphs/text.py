"""Measuring and wrapping the text of nodes and edges, without a font at hand."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from msgspec import Struct, field

from reasoning.graphs.graph import Line
from reasoning.syntax.tokens import Kind, tokenize

FONT_PIXELS = 12
ROW_HEIGHT = 17
MAX_WIDTH = 300
MAX_LINES = 16
MAX_ROWS_OF_LINE = 8

_PIECES = (
    re.compile(r"(?:not )?(?:\([^()]*\)|\S)+\s*|\s+"),
    re.compile(r"[^\s(/#@]*[(/#@]|\S+\s*|\s+"),
    re.compile("."),
)
"""What to keep on one row if it fits: an atom, else a word or a part of an IRI, else a character."""
_LONG_IRI = re.compile(r"<\w+://.{12,}([/#][^/#]+)>")
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


class Metrics(Struct, frozen=True):
    """The advances of common characters in the font that will be used. The others are estimated."""

    regular: dict[str, float] = field(default_factory=dict)
    bold: dict[str, float] = field(default_factory=dict)

    def width(self, text: str, heavy: bool = False) -> float:
        known = self.bold if heavy else self.regular
        return sum(known.get(character) or _estimate(character) for character in text)


class Row(NamedTuple):
    """One row of a wrapped line. `line` is None for the row that counts the lines left out."""

    text: str
    line: Line | None


def printable(text: str) -> str:
    """With escapes for the characters that neither a font nor XML can hold. Line breaks stay."""
    return _UNPRINTABLE.sub(lambda found: f"\\u{ord(found[0]):04X}", text.replace("\t", " "))


def abbreviated(text: str) -> str:
    """Text of the language, with its long IRIs cut down to their last part."""
    return "".join(
        _LONG_IRI.sub(r"<…\1>", token.text) if token.kind is Kind.IRI else token.text
        for token in tokenize(text)
    )


def rows_of(lines: Sequence[Line], metrics: Metrics, most: int = MAX_LINES) -> list[Row]:
    shown = lines if len(lines) <= most else lines[: most - 1]
    rows = [Row(text, line) for line in shown for text in _wrap(line, metrics)]
    return rows + [Row(f"and {len(lines) - len(shown):,} more", None)] * (len(shown) < len(lines))


def width_of(row: Row, metrics: Metrics) -> float:
    return metrics.width(row.text, row.line is not None and row.line.look.heavy)


def _wrap(line: Line, metrics: Metrics) -> list[str]:
    def fits(text: str) -> bool:
        return metrics.width(text.rstrip(), line.look.heavy) <= MAX_WIDTH

    def pieces(text: str, level: int) -> list[str]:
        if fits(text):
            return [text]
        return [piece for part in _PIECES[level].findall(text) for piece in pieces(part, level + 1)]

    rows: list[str] = []
    for paragraph in printable(line.text[:2000]).split("\n"):
        rows.append("")
        for piece in pieces(paragraph, 0):
            if rows[-1].strip() and not fits(rows[-1] + piece):
                rows.append("")
            rows[-1] += piece
    rows = [row.rstrip() for row in rows]
    if len(rows) > MAX_ROWS_OF_LINE:
        rows[MAX_ROWS_OF_LINE - 1 :] = [rows[MAX_ROWS_OF_LINE - 1] + "…"]
    return rows


def _estimate(character: str) -> float:
    if unicodedata.combining(character):
        return 0
    return FONT_PIXELS * (1.05 if unicodedata.east_asian_width(character) in "WF" else 0.7)
