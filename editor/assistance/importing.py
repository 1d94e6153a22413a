"""Adding imports and tables to the header, and finding the imports that are missing."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

from editor.dialogs.messages import ask, choose_file, tell
from editor.jobs import file_jobs
from editor.jobs.assist_jobs import Analysis, MissingImport
from editor.opening import OPENABLE
from editor.panes.area import PaneArea
from editor.panes.banner import Banner
from editor.paths import path_from
from editor.saving import Saver
from editor.session import Session
from reasoning.model.diagnostics import Diagnostic
from reasoning.syntax.tokens import quote

TABLES = ["Tables (*.csv *.tsv *.txt *.xlsx)", "All files (*)"]


class Importing:
    def __init__(self, window: QWidget, session: Session, area: PaneArea, saver: Saver) -> None:
        self._window, self._session, self._area, self._saver = window, session, area, saver
        self._document = session.document
        self._missing: MissingImport | None = None
        self.banner = Banner()
        session.checked.connect(self._on_check)
        self._document.loaded.connect(lambda: self._announce(None))

    def add_import(self) -> None:
        def add(path: Path) -> None:
            self._add_line(f"@import {quote(self._relative(path))}")

        choose_file(self._window, "Import", self._saver.folder, OPENABLE, add)

    def add_table(self) -> None:
        choose_file(self._window, "Import Facts from a Table", self._saver.folder, TABLES, self._preview)

    def _preview(self, path: Path) -> None:
        from editor.dialogs.table_import import TableImportDialog
        from reasoning.assist.snippets import facts_line

        def add() -> None:
            self._add_line(
                facts_line(
                    dialog.predicate.text().strip(), self._relative(path), dialog.columns, dialog.sheet
                )
            )

        dialog = TableImportDialog(self._window, self._session, path)
        dialog.accepted.connect(add)
        dialog.open()

    def _add_line(self, line: str) -> None:
        self._document.append({"header": line})
        self._area.panes["header"].set_open(True)

    def _relative(self, path: Path) -> str:
        """From the document's folder; in full while it has none."""
        own = self._document.path
        return path_from(own.parent if own and self._document.named else None, path)

    def _on_check(self, analysis: Analysis) -> None:
        self._announce(next(iter(analysis.missing), None))

    def _announce(self, missing: MissingImport | None) -> None:
        is_new, self._missing = missing != self._missing, missing
        if missing is None:
            self.banner.hide()
        elif is_new:
            choices: dict[str, Callable[[], object]] = {"Locate…": lambda: self._locate(missing)}
            if missing.is_iri and missing.target.startswith(("http://", "https://")):
                choices["Download"] = lambda: self._with_folder(
                    lambda folder: self._download(missing, folder)
                )
            self.banner.announce(f"The import {missing.target} was not found.", choices)

    def _locate(self, missing: MissingImport) -> None:
        def choose(then: Callable[[Path], object]) -> None:
            choose_file(self._window, f"Locate {missing.target}", self._saver.folder, OPENABLE, then)

        def correct(path: Path) -> None:
            header = self._document.buffers["header"].text
            self._document.replace_panes(
                {"header": header.replace(quote(missing.target), quote(self._relative(path)))}
            )

        if missing.is_iri:
            self._with_folder(
                lambda folder: choose(
                    lambda p: self._run(file_jobs.remember_import, missing.target, p, folder)
                )
            )
        else:
            choose(correct)

    def _download(self, missing: MissingImport, folder: Path) -> None:
        self._run(file_jobs.download_import, missing.target, folder)
        self._session.progressed.emit(f"Downloading {missing.target}")

    def _with_folder(self, then: Callable[[Path], object]) -> None:
        """The catalog lies beside the document, so that needs a place first."""
        if self._document.named:
            then(self._saver.folder)
        else:
            text = "Where an import lies is noted in a catalog beside the file. Save the file first."
            save = {"Save…": lambda: self._saver.save(lambda: then(self._saver.folder)), "Cancel": None}
            ask(self._window, "Save first", text, save)

    def _run(self, function: Callable[..., Path], *arguments: object) -> None:
        def done(path: Path) -> None:
            self._session.said.emit(f"The catalog now names {path.name} for this import.")
            self._session.outdate()

        def failed(problem: Diagnostic) -> None:
            tell(self._window, "Import still missing", problem.message)

        self._session.call(function, *arguments, done=done, failed=failed)
