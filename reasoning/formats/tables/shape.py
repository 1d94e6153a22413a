"""Where a table's header is, and which of its columns are wanted."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from reasoning.formats.tables.cells import Ambiguous, Habits, value_of
from reasoning.formats.tables.grid import Cell, Row, problem
from reasoning.model.diagnostics import Diagnostic, Severity, Span
from reasoning.model.document import TableColumn
from reasoning.syntax.keywords import near
from reasoning.syntax.resolve.names import normal
from reasoning.syntax.trees import shorten

_SAMPLE_ROWS = 200
_TOTALS = ("total", "totals", "grand total", "sum", "summe", "gesamt", "totale", "totaal", "итого")


class Shape(NamedTuple):
    headings: list[str]
    picked: list[tuple[int, TableColumn]]
    """The wanted columns with their positions."""
    data: list[Row]
    diagnostics: list[Diagnostic]


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else cell.lexical


def _key(heading: Cell) -> str:
    return " ".join(normal(text_of(heading)).replace("_", " ").casefold().split())


def _filled(row: Row) -> int:
    return len(row.cells) - row.cells.count("")


def _is_value(cell: Cell) -> bool:
    try:
        return not isinstance(cell, str) or value_of(cell, Habits()) is not None
    except Ambiguous:
        return True


def find_shape(rows: list[Row], columns: Sequence[TableColumn], path: Path) -> Shape:
    """Raises `SurniaError`."""
    if not rows:
        raise problem(f"{path.name} is empty. It needs a header row.", path)
    wanted = {_key(column.heading) for column in columns}
    named = (i for i, row in enumerate(rows[:_SAMPLE_ROWS]) if wanted and wanted <= set(map(_key, row.cells)))
    index, notes = next(named, None), []
    if index is None:
        index = _header_index(rows[:_SAMPLE_ROWS])
        notes = _doubts(rows, index, path)
    header = rows[index]
    data = [row for row in rows[index + 1 :] if row.cells != header.cells or len(row.cells) == 1]
    headings = list(map(text_of, header.cells))
    for row in data:
        if len(row.cells) > len(headings) and not (columns and path.suffix.lower() == ".xlsx"):
            message = (
                f"This row has {len(row.cells)} cells, but the header in line {header.line} has "
                f"{len(headings)}: `{shorten(text_of(row.cells[-1]))}` has no column. Add a heading, or put "
                "quotes around a value that holds the delimiter."
            )
            raise problem(message, path, row.line)
    if len(data) > 1 and len(headings) > 1 and _key(data[-1].cells[0]).rstrip(":") in _TOTALS:
        message = "This row looks like a total, but is read as data like the others. Delete it if it is one."
        notes.append(Diagnostic(Severity.WARNING, "doubtful-cell", message, Span(str(path), data[-1].line)))
    if columns:
        picked = [(_position(column.heading, headings, path, header.line), column) for column in columns]
    else:
        picked = [
            (position, TableColumn(heading))
            for position, heading in enumerate(headings)
            if heading or any(row.cells[position : position + 1] not in ([], [""]) for row in data)
        ]
    return Shape(headings, picked, data, notes)


def _header_index(rows: list[Row]) -> int:
    """The first row that is as wide as the table. What is above it is a title."""
    widths = Counter(len(row.cells) for row in rows if _filled(row) > 1)
    if not widths or (widths.total() * 2 < len(rows) and _filled(rows[0]) == 1 and widths.total() < 2):
        is_title = len(rows) > 2 and rows[1].line > rows[0].line + 1 and " " in text_of(rows[0].cells[-1])
        return int(is_title)
    width = max(widths, key=lambda w: (widths[w], w))
    candidates = [i for i, row in enumerate(rows) if _filled(row) > 1]
    index = next(i for i in candidates if len(rows[i].cells) >= width)
    if index and any(map(_is_value, rows[index].cells)) and not any(map(_is_value, rows[index - 1].cells)):
        is_narrow_header = _filled(rows[index - 1]) > 1 or all(map(_is_value, rows[index].cells))
        return index - is_narrow_header
    return index


def _doubts(rows: list[Row], index: int, path: Path) -> list[Diagnostic]:
    header, notes = rows[index], []
    shown = shorten(", ".join(map(text_of, header.cells)))
    advice = "To be sure of the header, name its columns in the `@facts` line."
    if index:
        is_plain = all(_filled(row) == 1 for row in rows[:index]) and _filled(header) > 1
        message = f"Line {header.line} (`{shown}`) is read as the header, and what is above it as a title."
        severity = Severity.INFO if is_plain else Severity.WARNING
        message = message if is_plain else f"{message} {advice}"
        notes.append(Diagnostic(severity, "table-header", message, Span(str(path), header.line)))
    if any(map(_is_value, header.cells)):
        message = (
            f"Line {header.line} (`{shown}`) looks like data, but is read as the header and gives no fact. "
            f"Add a header row above it. {advice}"
        )
        notes.append(Diagnostic(Severity.WARNING, "table-header", message, Span(str(path), header.line)))
    return notes


def _position(heading: str, headings: list[str], path: Path, line: int) -> int:
    found = [i for i, other in enumerate(headings) if other == heading]
    found = found or [i for i, other in enumerate(headings) if _key(other) == _key(heading)]
    if len(found) == 1:
        return found[0]
    if found:
        raise problem(f"Several columns are headed `{shorten(heading)}`. Rename one of them.", path, line)
    close = near(heading, headings)
    advice = f"Did you mean `{close[0]}`?" if close else f"It has: {', '.join(map(shorten, headings[:30]))}."
    raise problem(f"{path.name} has no column `{shorten(heading)}`. {advice}", path)
