"""A table file as rows of cells, whatever its container, encoding and delimiter."""

import csv
import datetime
import io
import re
import warnings
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from reasoning.formats.text import decode
from reasoning.model import limits
from reasoning.model.diagnostics import Diagnostic, Span, SurniaError, error
from reasoning.model.names import XSD, XSD_BOOLEAN, XSD_DECIMAL, XSD_INTEGER
from reasoning.model.terms import Literal

Cell: TypeAlias = str | Literal
"""Text without its margins, or a value whose type a spreadsheet has recorded."""

_DELIMITERS = ("\t", ";", ",", "|")
_SAMPLE_ROWS = 200
_MARGIN = " \t\n\xa0\u2007\u202f\u200b\ufeff\u3000\x1a"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


class Row(NamedTuple):
    line: int
    cells: list[Cell]
    """Without the empty ones at its end. Never empty."""


class Grid(NamedTuple):
    rows: list[Row]
    delimiter: str = ""
    sheets: tuple[str, ...] = ()
    diagnostics: tuple[Diagnostic, ...] = ()


def problem(message: str, path: Path, line: int = 0, code: str = "bad-table") -> SurniaError:
    return SurniaError(error(code, message, Span(str(path), line) if line else Span()))


def read_grid(path: Path, sheet: str) -> Grid:
    """Raises `SurniaError`."""
    try:
        if not path.is_file():
            raise problem(f"Cannot read {path}: there is no such file.", path, code="missing-import")
        if path.stat().st_size > limits.MAX_FILE_BYTES:
            raise _too_large(path)
        data = path.read_bytes()
    except OSError as cause:
        raise problem(f"Cannot read {path}: {cause.strerror}.", path, code="missing-import") from cause
    if data.startswith(b"PK\x03\x04"):
        return _workbook(data, path, sheet)
    if data.startswith(_OLD_EXCEL):
        message = (
            f"{path.name} is an old or encrypted Excel file. Save it as .xlsx without a password, or as CSV."
        )
        raise problem(message, path)
    if sheet:
        raise problem(f"{path.name} is a text file, which has no sheets. Remove `sheet`.", path)
    return _text(data, path)


def _too_large(path: Path) -> SurniaError:
    message = f"{path.name} holds more than the limit of {limits.MAX_FILE_BYTES >> 20:,} MB."
    return problem(message, path, code="limit")


def _row(line: int, cells: list[Cell]) -> Row | None:
    while cells and cells[-1] == "":
        cells.pop()
    return Row(line, cells) if cells else None


def _text(data: bytes, path: Path) -> Grid:
    decoded = decode(data)
    text = decoded.text.rstrip("\0")
    if "\0" in text:
        message = "This line holds a zero byte. Remove it, or, if the file is not text, save it as CSV."
        raise problem(message, path, text.count("\n", 0, text.index("\0")) + 1)
    csv.field_size_limit(max(csv.field_size_limit(), limits.MAX_TEXT_LENGTH))
    if stated := re.match(r'(?i)"?sep=([^\s"]|\t)"?[;,\t]*$', text[:200].partition("\n")[0]):
        delimiter, text = stated[1], text[stated.end() :]
    else:
        delimiter = _delimiter(text)
    return Grid(list(_records(text, delimiter, path)), delimiter, (), decoded.diagnostics)


def _records(text: str, delimiter: str, path: Path) -> Iterator[Row]:
    ended = False

    def lines() -> Iterator[str]:
        nonlocal ended
        yield from io.StringIO(text)
        ended = True

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for record in reader:
            if ended:
                raise problem("A quotation mark in this row is never closed.", path, line)
            if row := _row(line, [cell.strip(_MARGIN) for cell in record]):
                yield row
            line = reader.line_num + 1
    except csv.Error as cause:
        raise problem(f"This row cannot be read: {cause}.", path, line) from cause


def _delimiter(text: str) -> str:
    """The one that cuts most rows into equally many cells. In a tie, a comma is likelier to be data."""

    def agreement(delimiter: str) -> int:
        reader = csv.reader(io.StringIO(text[: 1 << 18]), delimiter=delimiter, skipinitialspace=True)
        records = [record for record in islice(reader, _SAMPLE_ROWS) if "".join(record).strip(_MARGIN)]
        widths = Counter(len(record) for record in records if len(record) > 1)
        is_frequent = 2 * widths.total() >= len(records) or (bool(records) and len(records[0]) > 1)
        return max(widths.values(), default=0) * is_frequent

    return max(_DELIMITERS, key=agreement)


def _workbook(data: bytes, path: Path, sheet: str) -> Grid:
    import zipfile

    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > limits.MAX_FILE_BYTES:
                raise _too_large(path)
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            pages = {page.title: page for page in book.worksheets}
            if sheet and sheet not in pages:
                raise problem(f"{path.name} has no sheet {sheet!r}. It has: {', '.join(pages)}.", path)
            visible = [page for page in pages.values() if page.sheet_state == "visible"]
            rows = next(filter(None, map(_sheet_rows, [pages[sheet]] if sheet else visible)), [])
            return Grid(rows, sheets=tuple(pages))
    except (SurniaError, MemoryError):
        raise
    except Exception as cause:  # openpyxl passes on whatever its zip and XML readers raise
        message = f"{path.name} is not an .xlsx workbook, or is damaged. Save it again as .xlsx or CSV."
        raise problem(message, path) from cause


def _sheet_rows(page: Any) -> list[Row]:
    page.reset_dimensions()
    rows = (_row(line, list(map(_cell, cells))) for line, cells in enumerate(page.iter_rows(), 1))
    return [row for row in rows if row]


def _cell(cell: Any) -> Cell:
    match None if cell.data_type == "e" else cell.value:
        case None:
            return ""
        case bool(value):
            return Literal(str(value).lower(), XSD_BOOLEAN)
        case int(number) | float(number):
            # A spreadsheet shows 15 digits; the rest of a computed 0.30000000000000004 is noise.
            digits = str(number) if isinstance(number, int) else f"{Decimal(f'{number:.15g}'):f}"
            return Literal(digits, XSD_DECIMAL if "." in digits else XSD_INTEGER)
        case datetime.datetime() as moment:
            if moment.time() == datetime.time() and "h" not in cell.number_format.lower():
                return Literal(moment.date().isoformat(), XSD + "date")
            return Literal(moment.isoformat(), XSD + "dateTime")
        case datetime.date() | datetime.time() as moment:
            return Literal(moment.isoformat(), XSD + type(moment).__name__)
        case datetime.timedelta() as length:
            seconds = f"{abs(length.total_seconds()):f}".rstrip("0").rstrip(".")
            return Literal(f"{'-' * (length.days < 0)}PT{seconds}S", XSD + "dayTimeDuration")
    return str(cell.value).replace("\r\n", "\n").strip(_MARGIN)
