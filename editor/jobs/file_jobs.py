"""Reading and rendering files. These functions run in a worker, and import what they need when called."""

from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from reasoning.formats.text import Decoded
from reasoning.model.diagnostics import Diagnostic
from reasoning.model.document import TableColumn
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.monitor import Monitor
from reasoning.model.options import Options
from reasoning.model.reports import FileReport, QueryResult

if TYPE_CHECKING:
    from reasoning.formats.tables import Preview


class Origin(NamedTuple):
    """A file as it was last read or written."""

    text: str
    syntax: str
    data: bytes
    decoded: Decoded | None = None
    diagnostics: tuple[Diagnostic, ...] = ()


def read(path: Path) -> Origin:
    from reasoning.tasks.files import open_text

    opened = open_text(path)
    return Origin(opened.text, opened.syntax, opened.data, opened.decoded, tuple(opened.diagnostics))


def render(kb: KnowledgeBase, syntax: str, target: Path, *, options: Options, monitor: Monitor) -> FileReport:
    from reasoning.tasks import files

    return files.render(kb, syntax, target, options, monitor)


def render_inferred(
    kb: KnowledgeBase, syntax: str, _target: Path, *, options: Options, monitor: Monitor
) -> FileReport:
    from reasoning.tasks import files

    return files.render_inferred(kb, syntax, options, monitor)


def render_answers(result: QueryResult, suffix: str) -> bytes:
    from reasoning.formats.tables import write_table

    rows = [(*answer.values, answer.truth.value) for answer in result.answers]
    return write_table([*result.variables, "truth"], rows, suffix)


def preview_table(path: Path, columns: tuple[TableColumn, ...], sheet: str) -> "Preview":
    from reasoning.formats.tables import preview

    return preview(path, columns, sheet)


def download_import(iri: str, folder: Path) -> Path:
    from reasoning.formats.download import download

    return download(iri, folder)


def remember_import(iri: str, path: Path, folder: Path) -> Path:
    from reasoning.formats.catalog import remember

    remember(iri, path, folder)
    return path
