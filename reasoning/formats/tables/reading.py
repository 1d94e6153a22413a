"""Facts from a table."""

import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from reasoning.formats.tables.cells import Ambiguous, Habits, habits_of, value_of
from reasoning.formats.tables.grid import Cell, Grid, read_grid
from reasoning.formats.tables.shape import Shape, find_shape, text_of
from reasoning.model import names
from reasoning.model.diagnostics import Diagnostic, Severity, Span, SurniaError
from reasoning.model.document import Document, FactBlock, FactKind, TableColumn, TableImport
from reasoning.model.terms import Constant, Literal
from reasoning.model.values import canonical, is_well_formed
from reasoning.model.vocabulary import Vocabulary
from reasoning.syntax.header import INDIVIDUAL
from reasoning.syntax.parser import name_reader
from reasoning.syntax.printer import Printer
from reasoning.syntax.trees import shorten

COLUMN_TYPES = {
    "Detect": "",
    "Individual": INDIVIDUAL,
    "Text": names.XSD_STRING,
    "Whole number": names.XSD_INTEGER,
    "Decimal number": names.XSD_DECIMAL,
    "True or false": names.XSD_BOOLEAN,
    "Date": names.XSD + "date",
    "Date and time": names.XSD + "dateTime",
}
"""What an import dialog offers, and the `TableColumn.datatype` of each."""

_AMOUNT = re.compile(r"[-+(]?[$€£¥]?\s?-?[0-9][0-9., \xa0]*\s?[%$€£¥)]?")
_OR_TYPE = ", or give the column a type"


class Preview(Struct):
    sheets: tuple[str, ...]
    headings: list[str]
    """Of all columns, picked or not."""
    types: list[str]
    """What each picked column was read as, in words."""
    rows: list[list[str]]
    """The first facts, spelled as in the ABox."""
    count: int
    diagnostics: list[Diagnostic]


def read_table(
    table: TableImport, path: Path, name_of: Callable[[str], str]
) -> tuple[list[FactBlock], list[Diagnostic]]:
    """A diagnostic without a file is about the `@facts` line. There are no facts if there is an error."""
    try:
        grid = read_grid(path, table.sheet)
        return _Reader(path, name_of).read(table.name, grid, find_shape(grid.rows, table.columns, path))
    except SurniaError as problem:
        return [], [problem.diagnostic]


def preview(path: Path, columns: Sequence[TableColumn] = (), sheet: str = "", limit: int = 100) -> Preview:
    """What `@facts` would make of a file."""
    grid, path = Grid([]), Path(path)
    try:
        grid = read_grid(path, sheet)
        shape = find_shape(grid.rows, columns, path)
    except SurniaError as problem:
        return Preview(grid.sheets, [], [], [], 0, [problem.diagnostic])
    blocks, diagnostics = _Reader(path, name_reader(Document(), Vocabulary())).read("", grid, shape)
    if not blocks:
        raw = [
            [text_of(_at(row.cells, position)) for position, _ in shape.picked] for row in shape.data[:limit]
        ]
        return Preview(grid.sheets, shape.headings, [""] * len(shape.picked), raw, 0, diagnostics)
    printer, values = Printer({}, Vocabulary()), blocks[0].columns
    rows = [
        list(map(printer.constant, row)) for row in zip(*(column[:limit] for column in values), strict=True)
    ]
    return Preview(
        grid.sheets, shape.headings, list(map(_type_of, values)), rows, len(blocks[0]), diagnostics
    )


def _type_of(column: Iterable[Constant]) -> str:
    types = {value.datatype if isinstance(value, Literal) else INDIVIDUAL for value in column}
    if names.XSD_DECIMAL in types:
        types.discard(names.XSD_INTEGER)
    words = {datatype: word for word, datatype in COLUMN_TYPES.items()}
    return ", ".join(sorted(words.get(datatype) or names.local_name(datatype) for datatype in types))


def _at(cells: list[Cell], position: int) -> Cell:
    return cells[position] if position < len(cells) else ""


class _Reader:
    def __init__(self, path: Path, name_of: Callable[[str], str]) -> None:
        self._file = str(path)
        self._name_of = name_of
        self._diagnostics: list[Diagnostic] = []
        self._lines: list[int] = []

    def _report(self, severity: Severity, code: str, message: str, line: int) -> None:
        self._diagnostics.append(Diagnostic(severity, code, message, Span(self._file, line)))

    def read(self, name: str, grid: Grid, shape: Shape) -> tuple[list[FactBlock], list[Diagnostic]]:
        self._diagnostics += [replace(d, span=replace(d.span, file=self._file)) for d in grid.diagnostics]
        self._diagnostics += shape.diagnostics
        cells = self._complete_columns(shape)
        distinct = [list(dict.fromkeys(column)) for column in cells]
        own = [
            Habits()
            if column.datatype in (INDIVIDUAL, names.XSD_STRING)
            else habits_of(c for c in seen if isinstance(c, str))
            for (_, column), seen in zip(shape.picked, distinct, strict=True)
        ]
        columns = []
        for (_, column), column_cells, seen, habits in zip(shape.picked, cells, distinct, own, strict=True):
            values = self._values(column, column_cells, seen, _completed(habits, own), grid.delimiter)
            columns.append([values[cell] for cell in column_cells] if values else [])
        if not self._lines or any(d.severity is Severity.ERROR for d in self._diagnostics):
            return [], self._diagnostics
        return [FactBlock(name, FactKind.RULE, tuple(columns), self._file, self._lines)], self._diagnostics

    def _complete_columns(self, shape: Shape) -> list[list[Cell]]:
        """The picked columns, without the rows that lack a value in one of them."""
        columns = [[_at(row.cells, position) for row in shape.data] for position, _ in shape.picked]
        gaps: set[int] = set()
        for (_, column), cells in zip(shape.picked, columns, strict=True):
            if empty := [index for index, cell in enumerate(cells) if cell == "" and index not in gaps]:
                more = f", nor do {len(empty) - 1:,} more like it" * (len(empty) > 1)
                message = (
                    f"This row has nothing under `{shorten(column.heading)}`, so it gives no fact{more}. "
                    "Fill the cell, or leave the column out in the `@facts` line."
                )
                self._report(Severity.WARNING, "empty-cell", message, shape.data[empty[0]].line)
                gaps.update(empty)
        self._lines = [row.line for index, row in enumerate(shape.data) if index not in gaps]
        return (
            [[c for index, c in enumerate(cells) if index not in gaps] for cells in columns]
            if gaps
            else columns
        )

    def _values(
        self, column: TableColumn, cells: list[Cell], distinct: list[Cell], habits: Habits, delimiter: str
    ) -> dict[Cell, Constant]:
        """The constant of each cell. Empty after an error."""

        def report(severity: Severity, code: str, cell: Cell, text: str) -> None:
            message = f"`{shorten(text_of(cell))}` under `{shorten(column.heading)}` {text}."
            self._report(severity, code, message, self._lines[cells.index(cell)])

        values: dict[Cell, Constant] = {}
        for cell in distinct:
            try:
                value = self._value(cell, column.datatype, habits, "," if delimiter == ";" else ".")
            except Ambiguous as readings:
                report(Severity.ERROR, "ambiguous-value", cell, str(readings))
                return {}
            except SurniaError as problem:
                report(
                    Severity.ERROR, problem.diagnostic.code, cell, f"is unclear: {str(problem).rstrip('.')}"
                )
                return {}
            if value is None:
                wanted = names.local_name(column.datatype)
                report(
                    Severity.ERROR,
                    "bad-cell",
                    cell,
                    f"is no {wanted}. Correct it, or change the column's type",
                )
                return {}
            values[cell] = value
        if not column.datatype and (doubt := _doubt(values)):
            report(Severity.WARNING, "doubtful-cell", *doubt)
        return values

    def _value(self, cell: Cell, datatype: str, habits: Habits, usual_mark: str) -> Constant | None:
        text = text_of(cell)
        if datatype == INDIVIDUAL:
            return self._name_of(text)
        may_be_grouped = habits.decimal_mark == "," and "." in text
        takes_text = datatype == names.XSD_STRING or (datatype and is_well_formed(Literal("a", datatype)))
        if takes_text or (datatype and not may_be_grouped and is_well_formed(Literal(text, datatype))):
            return Literal(text, datatype)
        is_whole = (
            bool(datatype)
            and is_well_formed(Literal("1", datatype))
            and not is_well_formed(Literal("1.5", datatype))
        )
        if not habits.decimal_mark and is_whole:
            habits = habits._replace(decimal_mark="," if "." in text else ".")
        elif not habits.decimal_mark and usual_mark in text:
            habits = habits._replace(decimal_mark=usual_mark)
        value = cell if isinstance(cell, Literal) else value_of(cell, habits)
        if not datatype:
            return value or self._name_of(text)
        forms = [value.lexical, canonical(value).lexical, value.lexical + "T00:00:00"] if value else []
        return next(filter(is_well_formed, (Literal(form, datatype) for form in (*forms, text))), None)


def _completed(own: Habits, columns: Sequence[Habits]) -> Habits:
    """A column that does not show a habit has the one that the other columns agree on."""
    shared = [set(habit) - {""} for habit in zip(*columns, strict=True)]
    return Habits(
        *(mine or ("".join(all_) if len(all_) < 2 else "?") for mine, all_ in zip(own, shared, strict=True))
    )


def _doubt(values: dict[Cell, Constant]) -> tuple[Cell, str] | None:
    """A cell that was probably not meant as it was read."""
    named = [cell for cell, value in values.items() if isinstance(value, str)]
    if named and len(named) * 2 <= len(values):
        return named[0], f"is the odd one among values, and names an individual. Correct it{_OR_TYPE}"
    for cell, value in values.items():
        text = text_of(cell)
        if isinstance(value, str) and _AMOUNT.fullmatch(text) and not text.replace(".", "").isdigit():
            return cell, f"is no plain number, so it names an individual. Remove the unit{_OR_TYPE}"
        if isinstance(value, Literal) and len(text) > 1 and text[0] == "0" and text.isdigit():
            return cell, "is read as a number. To keep its zeros, give the column the type xsd:string"
    return None
