"""Answers as CSV, xlsx and JSON. No cell becomes a formula when a spreadsheet opens the file."""

import csv
import datetime
import io
import json
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from decimal import Decimal

from reasoning.model.diagnostics import UsageError, error
from reasoning.syntax.tokens import NUMBER, unquote

_NUMBER = re.compile(rf"[-+]?{NUMBER}")
_TEXT = re.compile(r'("(?:[^"\\]++|\\.)*+")(?:\^\^xsd:(\w+))?')
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_MAX_SHEET_ROWS = 1_048_576
_MAX_SHEET_TEXT = 32_767


def write_table(header: Sequence[str], rows: Sequence[Sequence[str]], suffix: str) -> bytes:
    """The file with that extension, for values spelled as in the ABox. Raises `UsageError`."""
    match suffix.lower():
        case ".csv" | ".tsv" as kind:
            # Without the mark, Excel reads the file in a local code page.
            return write_csv(header, rows, "," if kind == ".csv" else "\t").encode("utf-8-sig")
        case ".xlsx":
            return _workbook(header, rows)
        case ".json":
            table = {"columns": list(header), "rows": [list(row) for row in rows]}
            return (json.dumps(table, ensure_ascii=False) + "\n").encode()
    raise UsageError(error("usage", "End the table's name in .csv, .tsv, .xlsx or .json."))


def _plain(spelled: str) -> tuple[str, str]:
    """A value without its quotes, and its XSD type. Any other cell is as it was, with no type."""
    if spelled.startswith('"') and (found := _TEXT.fullmatch(spelled)):
        with suppress(ValueError):
            return unquote(found[1]), found[2] or "string"
    return spelled, ""


def write_csv(header: Sequence[str], rows: Iterable[Sequence[str]], delimiter: str = ",") -> str:
    """A text that a spreadsheet would calculate with gets an apostrophe in front."""
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=delimiter, lineterminator="\n")
    writer.writerow(map(_inert, header))
    writer.writerows(map(_inert, row) for row in rows)
    return stream.getvalue()


def _inert(spelled: str) -> str:
    text = _plain(spelled)[0].replace("\r\n", "\n").replace("\r", "\n")
    is_formula = (
        text.lstrip().startswith(("=", "+", "-", "@")) and len(text) > 1 and not _NUMBER.fullmatch(text)
    )
    return "'" + text if is_formula else text


def _workbook(header: Sequence[str], rows: Sequence[Sequence[str]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    if len(rows) >= _MAX_SHEET_ROWS:
        raise UsageError(error("limit", f"A sheet holds {_MAX_SHEET_ROWS:,} rows. Write CSV instead."))
    table = [list(map(_sheet_value, row)) for row in (header, *rows)]
    book = Workbook(write_only=True)
    sheet = book.create_sheet("Answers")
    sheet.freeze_panes = "A2"

    def cell(value: object) -> object:
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, value)
        text.data_type = "s"
        return text

    for row in table:
        sheet.append(list(map(cell, row)))
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _sheet_value(spelled: str) -> object:
    """A number or date where the sheet's own type holds it exactly, else text."""
    text, datatype = _plain(spelled)
    if not datatype and len(text) < 40 and _NUMBER.fullmatch(text):
        with suppress(ArithmeticError):
            if Decimal(f"{float(text):.15g}") == Decimal(text):
                return int(text) if text.lstrip("+-").isdigit() else float(text)
    if datatype in ("date", "dateTime") and re.fullmatch(r"(19|[2-9]\d)\d\d-\d\d-\d\d(T[\d:]{8})?", text):
        with suppress(ValueError):
            return (datetime.date if datatype == "date" else datetime.datetime).fromisoformat(text)
    text = _NOT_IN_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
    if len(text) > _MAX_SHEET_TEXT:
        raise UsageError(error("limit", f"A cell holds {_MAX_SHEET_TEXT:,} characters. Write CSV instead."))
    return text
