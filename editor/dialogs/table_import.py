"""Choosing the predicate, sheet, columns and types for a table of facts, with a preview."""

import re
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QScrollArea,
    QWidget,
)

from editor.jobs import file_jobs
from editor.jobs.driver import Job
from editor.session import Session
from editor.views.table import Table
from editor.widgets import column, label, named, row, set_tone
from reasoning.formats.tables import COLUMN_TYPES, Preview
from reasoning.model.diagnostics import Diagnostic, Severity, counted
from reasoning.model.document import TableColumn
from reasoning.syntax.tokens import NAME_KINDS, kind_of

LEAVE_OUT = "Leave out"


class TableImportDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session, path: Path) -> None:
        super().__init__(parent)
        self._session, self._path = session, path
        self._job: Job | None = None
        self._readable = False
        self.setWindowTitle(f"Import Facts from {path.name}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        name = re.sub(r"^[\W\d]+", "", re.sub(r"\W+", "_", path.stem.lower())).strip("_")
        self.predicate = QLineEdit(name or "row")
        self.sheets = QComboBox()
        self.types: list[tuple[str, QComboBox]] = []
        self._form = QFormLayout()
        self._form.addRow("&Predicate", self.predicate)
        self._form.addRow("&Sheet", self.sheets)
        self._form.setRowVisible(self.sheets, False)
        choices = QScrollArea(widgetResizable=True)
        choices.setFrameShape(QScrollArea.Shape.NoFrame)
        choices.setWidget(holder := QWidget())
        choices.setFixedWidth(290)
        holder.setLayout(self._form)
        self.table: Table[list[str]] = Table("Preview of the facts")
        self.table.empty.setText("Reading…")
        self.note = label(wrap=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.accept_button = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self.setLayout(column(row(choices, self.table, margin=0), self.note, buttons, margin=12))
        self.accept_button.setDefault(True)
        self.resize(820, 420)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.sheets.activated.connect(self._change_sheet)
        self.predicate.textChanged.connect(self._validate)
        self.finished.connect(self._drop)
        self._read()

    @property
    def sheet(self) -> str:
        return self.sheets.currentText() if self.sheets.currentIndex() > 0 else ""

    @property
    def columns(self) -> tuple[TableColumn, ...]:
        """Empty while every column is taken as it comes."""
        if all(box.currentIndex() == 0 for _, box in self.types):
            return ()
        picked = [
            (heading, box.currentText()) for heading, box in self.types if box.currentText() != LEAVE_OUT
        ]
        return tuple(TableColumn(heading, COLUMN_TYPES[kind]) for heading, kind in picked)

    def _drop(self) -> None:
        if self._job:
            self._job.drop()

    def _read(self) -> None:
        self._drop()
        self._readable = False
        self._validate()
        if self.types and all(box.currentText() == LEAVE_OUT for _, box in self.types):
            self.note.setText("Keep at least one column.")
            return
        arguments = (self._path, self.columns, self.sheet)
        lane = self._session.workers.checks
        self._job = self._session.call(
            file_jobs.preview_table, *arguments, done=self._show, failed=self._fail, lane=lane
        )

    def _change_sheet(self) -> None:
        for _, box in self.types:
            self._form.removeRow(box)
        self.types = []
        self._read()

    def _show(self, preview: Preview) -> None:
        if not self.sheets.count() and len(preview.sheets) > 1:
            self.sheets.addItems(preview.sheets)
            self._form.setRowVisible(self.sheets, True)
        if not self.types:
            for heading in preview.headings:
                box = named(QComboBox(), f"Type of the column {heading}")
                box.addItems([*COLUMN_TYPES, LEAVE_OUT])
                box.currentIndexChanged.connect(self._read)
                self._form.addRow(
                    label(self.fontMetrics().elidedText(heading, Qt.TextElideMode.ElideRight, 110)), box
                )
                self.types.append((heading, box))
        picked = [each.heading for each in self.columns] or preview.headings
        headings = [
            f"{name} ({kind})" if kind else name for name, kind in zip(picked, preview.types, strict=False)
        ]
        self.table.empty.setText("No rows.")
        self.table.rows.fill(headings, preview.rows, lambda cells: cells)
        errors = [d for d in preview.diagnostics if d.severity is Severity.ERROR]
        if errors:
            self._fail(errors[0])
            return
        notes = [
            f"{counted(preview.count, 'fact')}, one for each row.",
            *(d.message for d in preview.diagnostics[:3]),
        ]
        self.note.setText(" ".join(notes))
        set_tone(self.note, "")
        self._readable = True
        self._validate()

    def _fail(self, problem: Diagnostic) -> None:
        self.note.setText(problem.message)
        set_tone(self.note, "error")

    def _validate(self) -> None:
        self.accept_button.setEnabled(self._readable and kind_of(self.predicate.text().strip()) in NAME_KINDS)
