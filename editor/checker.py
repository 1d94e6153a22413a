"""Checks the text after each pause in typing, and spreads what is found over the window."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from editor.jobs import assist_jobs
from editor.jobs.assist_jobs import Analysis
from editor.jobs.driver import Job
from editor.jobs.reasoning_jobs import Run
from editor.panes.area import PaneArea
from editor.panes.decorations import Mark
from editor.session import Session
from editor.views.answers import describe_test
from reasoning.model.diagnostics import Diagnostic
from reasoning.model.reports import Report

if TYPE_CHECKING:
    from reasoning.assist.index import Index

PAUSE_MS = 300


class Checker(QObject):
    problems_changed = Signal(object)
    """All the diagnostics: those of the checks, and those that reasoning added."""

    def __init__(self, session: Session, area: PaneArea) -> None:
        super().__init__(session)
        self._session, self._area = session, area
        self._job: Job | None = None
        self._stamp = self._tested = -1
        self._added: list[Diagnostic] = []
        self._waiting: Callable[[], None] | None = None
        self.analysis: Analysis | None = None
        """Of the text as it last was when the user paused."""
        self.problems: list[Diagnostic] = []
        self.pause = QTimer(self, singleShot=True, interval=PAUSE_MS)
        self.pause.timeout.connect(self.check)
        session.changed.connect(self._on_change)
        session.document.loaded.connect(self._on_load)
        session.reported.connect(self._add)
        session.run_finished.connect(self._mark_tests)

    @property
    def is_current(self) -> bool:
        return self._stamp == self._session.stamp

    @property
    def index(self) -> "Index | None":
        return self.analysis.names if self.analysis else None

    @property
    def imported_files(self) -> list[Path]:
        return self.analysis.files if self.analysis else []

    def when_current(self, then: Callable[[], None]) -> None:
        """Call this once the text as it is now has been checked, unless it changes first."""
        if self.is_current:
            then()
            return
        self._waiting = then
        if self.pause.isActive():
            self.check()

    def check(self) -> None:
        self.pause.stop()
        if not self._area.isVisible():
            return
        if self._job:
            self._job.drop()
        self._job = self._session.assist(assist_jobs.analyse, done=self._finish, failed=self._fail)

    def _on_change(self) -> None:
        self._added, self._waiting = [], None
        self.pause.start()
        if self._job:
            self._job.drop()
            self._job = None

    def _on_load(self) -> None:
        self.analysis = None
        self._publish()
        self.check()

    def _finish(self, analysis: Analysis) -> None:
        self.analysis, self._stamp = analysis, self._session.stamp
        self._publish()
        if self._tested != self._stamp:
            self._area.mark("tests", ())
        self._session.checked.emit(analysis)
        if waiting := self._waiting:
            self._waiting = None
            waiting()

    def _fail(self, diagnostic: Diagnostic) -> None:
        self._add(Report(diagnostics=[diagnostic]))

    def _add(self, report: Report) -> None:
        known = set(self.problems)
        self._added = [d for d in self._added if d.severity != "error"]
        self._added += [d for d in report.diagnostics if d not in known or d.severity == "error"]
        self._publish()

    def _publish(self) -> None:
        checked = self.analysis.report.diagnostics if self.analysis else []
        problems = list(dict.fromkeys([*checked, *self._added, *self._session.document.notes]))
        problems.sort(key=lambda problem: problem.severity != "error")
        self._area.mark(
            "problems", ((d.span, Mark(d.severity, note=d.message, diagnostic=d)) for d in problems)
        )
        if problems != self.problems:
            self.problems = problems
            self.problems_changed.emit(problems)

    def _mark_tests(self, run: Run) -> None:
        if not run.asked:
            self._tested = self._session.stamp
            marks = (
                (t.span, Mark("pass" if t.passed else "fail", note=describe_test(t)))
                for t in run.expectations
            )
            self._area.mark("tests", marks)
