"""The status line: what the reasoner is doing or has done, and where the cursor is."""

import time

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar

from editor.panes.area import TITLES, PaneArea
from editor.session import Session
from editor.widgets import ElidedLabel, label, named
from reasoning.model.reports import Report


class StatusLine(QStatusBar):
    def __init__(self, session: Session, area: PaneArea) -> None:
        super().__init__()
        self._session, self._area = session, area
        self._began: float | None = None
        self._phase = ""
        self._clock = QTimer(self, interval=1000)
        self._moving = QTimer(self, singleShot=True, interval=250)
        self.progress = named(QProgressBar(minimum=0, maximum=0, textVisible=False), "Working")
        self.progress.setFixedWidth(80)
        self.message = ElidedLabel(tone="")
        self.position = label(tone="muted")
        self.position.setFixedWidth(
            self.fontMetrics().horizontalAdvance("Queries · line 1000000, column 100")
        )
        self.position.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.setSizeGripEnabled(False)
        self.setContentsMargins(6, 0, 6, 0)
        self.addWidget(self.message, 1)
        self.addPermanentWidget(self.progress)
        self.addPermanentWidget(self.position)
        self.progress.hide()
        self._clock.timeout.connect(self._show_phase)
        self._moving.timeout.connect(self._show_position)
        area.cursor_moved.connect(self._moving.start)
        session.said.connect(self.message.setText)
        session.progressed.connect(self._on_phase)
        session.busy_changed.connect(self._on_busy)
        session.reported.connect(self._on_report)
        session.document.loaded.connect(lambda: self.message.setText(""))

    def _on_busy(self, busy: bool) -> None:
        self.progress.setVisible(busy)
        if busy:
            self._began = time.monotonic()
            self._clock.start()
            self._on_phase("Working")
        else:
            self._clock.stop()
            self._began = None
            if self.message.text().startswith(f"{self._phase}…"):
                self.message.setText("")

    def _on_phase(self, phase: str) -> None:
        self._phase = phase
        self._show_phase()

    def _show_phase(self) -> None:
        seconds = time.monotonic() - self._began if self._began else 0
        self.message.setText(f"{self._phase}…" + f" {seconds:.0f} s" * (seconds >= 2))

    def _on_report(self, report: Report) -> None:
        if report.errors:
            self.message.setText(f"No result. {report.errors[0].message}")
            return
        parts = [
            str(getattr(report, "verdict", "done")).capitalize() + f" under {report.semantics}",
            report.method,
            "incomplete" * (not report.complete),
            f"{time.monotonic() - self._began:.2f} s" if self._began else "",
        ]
        self.message.setText(" · ".join(filter(None, parts)))

    def _show_position(self) -> None:
        edit = self._area.active
        line, column = edit.place
        number = self._session.document.file_line(edit.buffer, line)
        self.position.setText(
            TITLES[edit.buffer.name] + f" · line {number}, column {column + 1}" * bool(number)
        )
