"""Writing a report to standard output, in the format that was asked for."""

import sys

from msgspec import json, to_builtins

from reasoning.cli.documents import to_json
from reasoning.model.reports import CheckReport, ExplanationReport, ProgramReport, Report


def show(command: str, report: Report, form: str) -> None:
    """Only `check` prints diagnostics as its result. The others send them to standard error."""
    if form == "json":
        _write(_encode(to_json(command, report)))
        return
    from reasoning.cli.tables import aligned, describe, headline, outline, tables_of

    problems = "".join(describe(diagnostic) + "\n" for diagnostic in report.diagnostics)
    summary = headline(report)
    tables = list(tables_of(report))
    if form == "csv" and not isinstance(report, ProgramReport):
        from reasoning.formats.tables import write_csv

        print(problems + (summary + "\n") * bool(summary and tables), end="", file=sys.stderr)
        parts = [write_csv(table.header, table.rows) for table in tables] or [summary + "\n"] * bool(summary)
    else:
        parts = [summary + "\n"] * bool(summary) + list(map(aligned, tables))
        if isinstance(report, ExplanationReport):
            parts[bool(summary) :] = [
                "\n".join([*outline(e.tree, report.file), ""]) for e in report.explanations
            ]
        if isinstance(report, CheckReport):
            parts = [problems] * bool(problems) + parts[::-1]
        else:
            print(problems, end="", file=sys.stderr)
        if isinstance(report, ProgramReport):
            parts.append(report.program)
    _write("\n".join(parts).encode(errors="backslashreplace"))


def _encode(document: object) -> bytes:
    try:
        return json.encode(document) + b"\n"
    except UnicodeEncodeError:  # a file name or an argument that is not valid text
        from json import dumps

        return dumps(document, default=to_builtins).encode() + b"\n"


def _write(data: bytes) -> None:
    sys.stderr.flush()
    sys.stdout.buffer.write(data)
    sys.stdout.flush()
