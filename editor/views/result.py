"""What all views of a task's result do: ask for it, say why there is none, and notice that it is stale."""

from collections.abc import Callable
from typing import ClassVar, Generic, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLayout, QStackedLayout, QWidget

from editor.jobs.driver import Job
from editor.session import Session
from editor.widgets import button, column, hint_label, label
from reasoning.model.diagnostics import Diagnostic, counted
from reasoning.model.reports import Report
from reasoning.model.results import Verdict

R = TypeVar("R", bound=Report)

STALE = "Out of date. Press F5 to run again."
REPLACED_GRACE_SECONDS = 3.0
"""A run that a newer one replaces gets time to stop by itself, so that its worker stays warm."""


class ResultView(QWidget, Generic[R]):
    """Subclasses give `compute`, which calls `request`, and `display`."""

    hint: ClassVar[str]
    """How to fill the view."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.report: R | None = None
        self._job: Job | None = None
        self._stamp: int | None = None
        self.notice = label(tone="notice", wrap=True)
        self._noted: str | None = None
        self.message = hint_label()
        self.remedy = button("Run again", self._apply_remedy)
        self._remedy: Callable[[], object] | None = None
        blank, self._content = QWidget(), QWidget()
        blank.setObjectName("blank")
        blank.setLayout(layout := column(None, self.message, self.remedy, None))
        layout.setAlignment(self.remedy, Qt.AlignmentFlag.AlignHCenter)
        self._pages = QStackedLayout()
        self.outer = column(self.notice, self._pages)
        self.setLayout(self.outer)
        self._pages.addWidget(blank)
        self._pages.addWidget(self._content)
        self.say(self.hint)
        session.outdated.connect(self._update_notice)
        session.stopped.connect(self._stopped)
        session.document.loaded.connect(self.reset)

    def compute(self) -> None:
        raise NotImplementedError

    def display(self, report: R) -> None:
        raise NotImplementedError

    def set_content(self, layout: QLayout) -> None:
        self._content.setLayout(layout)

    @property
    def is_current(self) -> bool:
        return self._stamp == self.session.stamp

    @property
    def follows_text(self) -> bool:
        """True for a result that needs no reasoning, and is kept up to date without being asked."""
        return False

    @property
    def working(self) -> bool:
        return self._job is not None and self._job.wanted

    @property
    def has_content(self) -> bool:
        return self._pages.currentWidget() is self._content

    def request(self, function: Callable[..., R], *arguments: object) -> None:
        self.cancel()
        stamp = self.session.stamp
        lane = self.session.workers.checks if self.follows_text else None
        self._job = self.session.submit(
            function,
            *arguments,
            done=lambda report: self._finish(report, stamp),
            failed=self._fail,
            lane=lane,
        )
        if not self.has_content:
            self.say("Working…")

    def cancel(self) -> None:
        if self._job:
            self._job.stop(REPLACED_GRACE_SECONDS)
            self._job = None

    def say(self, text: str, remedy: tuple[str, Callable[[], object]] | None = None) -> None:
        """Show a message in place of the result, perhaps with a button."""
        self.message.setText(text)
        self.remedy.setVisible(remedy is not None)
        if remedy:
            self.remedy.setText(remedy[0])
            self._remedy = remedy[1]
        self._pages.setCurrentIndex(0)
        self._update_notice()

    def redraw(self) -> None:
        if self.report and self.has_content:
            self.display(self.report)

    def reset(self) -> None:
        self.report = self._stamp = self._job = None
        self.say(self.hint)

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self.on_shown()

    def on_shown(self) -> None:
        if not self.is_current and not self.working:
            self.compute()

    def _finish(self, report: R, stamp: int) -> None:
        self.report, self._stamp, self._job = report, stamp, None
        if self.is_current and not self.follows_text:
            self.session.reported.emit(report)
        if report.errors:
            self._explain_errors(report.errors)
        elif getattr(report, "verdict", None) is Verdict.INCONSISTENT:
            self.say(
                "The knowledge base is inconsistent: its statements contradict each other.",
                ("Why?", lambda: self.session.explain_requested.emit("")),
            )
        else:
            self._pages.setCurrentWidget(self._content)
            self.display(report)
            self._update_notice()
        self.finished(report)

    def finished(self, report: R) -> None:
        """Called with every report, whether or not it could be displayed."""

    def _explain_errors(self, errors: list[Diagnostic]) -> None:
        first = errors[0]
        place = self.session.document.describe(first.span)
        text = f"{place}: {first.message}" if place else first.message
        if len(errors) > 1:
            text = f"{counted(len(errors), 'error')} stop the reasoning. The first:\n\n{text}"
        if (
            all(error.code == "outside-fragment" for error in errors)
            and not self.session.options.skip_unsupported
        ):
            self.say(text, ("Skip unsupported statements", self._skip_unsupported))
        elif first.span.line:
            self.say(text, ("Go to the error", lambda: self.session.jump_requested.emit(first.span)))
        else:
            self.say(text)

    def _skip_unsupported(self) -> None:
        self.session.set_options(skip_unsupported=True)
        self.compute()

    def _apply_remedy(self) -> None:
        if self._remedy:
            self._remedy()

    def _fail(self, diagnostic: Diagnostic) -> None:
        self.report = self._stamp = self._job = None
        self.say(diagnostic.message, ("Run again", self.compute))
        self.session.reported.emit(Report(diagnostics=[diagnostic]))

    def _stopped(self) -> None:
        if self._job and not self._job.wanted:
            self._job = None
            if not self.has_content:
                self.say("Stopped before there was a result.", ("Run again", self.compute))

    def _update_notice(self) -> None:
        if self.report is None or self.follows_text:
            text = ""
        elif not self.is_current:
            text = STALE
        elif self.has_content and not self.report.complete:
            text = "Incomplete: something was left out. Problems says what."
        else:
            text = ""
        if text != self._noted:
            self._noted = text
            self.notice.setText(text)
            self.notice.setVisible(bool(text))
