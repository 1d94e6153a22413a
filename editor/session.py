"""What the parts of a window share: the document, the options, the workers, and news for each other."""

from collections.abc import Callable
from typing import Any, TypeVar

from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal

from editor.document import Document
from editor.jobs.driver import Job
from editor.jobs.lanes import Lane, Workers
from editor.jobs.worker import Request, Source
from reasoning.model.diagnostics import Diagnostic
from reasoning.model.options import Options

T = TypeVar("T")
RESTART_GRACE_SECONDS = 0.5
Failed = Callable[[Diagnostic], object]


class Session(QObject):
    changed = Signal()
    """The text, an import or an option changed."""
    outdated = Signal()
    """Results are stale: the first change since a job was submitted, which spares the views most keys."""
    options_changed = Signal()
    checked = Signal(object)
    """The `Analysis` of the present text."""
    reported = Signal(object)
    """A `Report` from any task on the present text. Its diagnostics join the Problems."""
    run_finished = Signal(object)
    """The `QueryReport` of a run."""
    progressed = Signal(str)
    """The phase of the running job."""
    busy_changed = Signal(bool)
    said = Signal(str)
    """A message for the status line."""
    stopped = Signal()
    """The user pressed Stop. No callback of a job submitted before will come."""
    name_selected = Signal(str, object)
    """A name as it is spelled in the text, and the widget where the user picked it. Anyone may emit it."""
    explain_requested = Signal(str)
    """A ground atom or conjunction, or an unsatisfiable class; empty for an inconsistency."""
    jump_requested = Signal(object)
    """A `Span` to show."""
    definition_requested = Signal(str)
    """A name whose definition to show."""

    def __init__(self, workers: Workers, parent: QObject) -> None:
        super().__init__(parent)
        self.workers = workers
        self.document = Document(self)
        self.options = Options()
        self.stamp = 0
        """Grows with each change: a result is current while this is what it was at `submit`."""
        self._was_busy = self._submitted = False
        workers.changed.connect(self._on_jobs)
        self.document.edited.connect(self.outdate)
        self.document.loaded.connect(self._restart)

    def outdate(self) -> None:
        self.stamp += 1
        self.changed.emit()
        if self._submitted:
            self._submitted = False
            self.outdated.emit()

    def set_options(self, **changes: Any) -> None:
        options = replace(self.options, **changes)
        if options != self.options:
            self.options = options
            self.options_changed.emit()
            self.outdate()

    def submit(
        self,
        function: Callable[..., T],
        *arguments: object,
        done: Callable[[T], object],
        failed: Failed | None = None,
        lane: Lane | None = None,
        options: Options | None = None,
        source: Source | None = None,
    ) -> Job:
        """Have a worker call `function(kb, *arguments, options=, monitor=)` on the present text.

        The function must be at the top level of a module that does not import Qt.
        """
        self._submitted = True
        request = Request(function, arguments, source or self.document.source(), options or self.options)
        phase = None if lane is self.workers.checks else self.progressed.emit
        job = Job(request, done, failed or self._complain, phase)
        return (lane or self.workers.runs).submit(job)

    def assist(
        self,
        function: Callable[..., T],
        *arguments: object,
        done: Callable[[T], object],
        failed: Failed | None = None,
        reuse: bool = False,
    ) -> Job:
        """Like `submit`, but it waits for no run, and `done` comes only if nothing has changed."""
        stamp, self._submitted = self.stamp, True
        request = Request(function, arguments, self.document.source(), self.options, reuse)
        job = Job(request, lambda result: stamp == self.stamp and done(result), failed or self._complain)
        return self.workers.checks.submit(job)

    def call(
        self,
        function: Callable[..., T],
        *arguments: object,
        done: Callable[[T], object],
        failed: Failed | None = None,
        lane: Lane | None = None,
    ) -> Job:
        """Have a worker call `function(*arguments)`, which needs no knowledge base."""
        job = Job(Request(function, arguments, None, self.options), done, failed or self._complain)
        return (lane or self.workers.runs).submit(job)

    @property
    def busy(self) -> bool:
        return any(lane.busy for lane in (self.workers.runs, *self.workers.extras))

    def stop(self) -> None:
        for lane in (self.workers.runs, *self.workers.extras):
            lane.stop()
        self.stopped.emit()

    def _on_jobs(self) -> None:
        if self.busy != self._was_busy:
            self._was_busy = self.busy
            self.busy_changed.emit(self.busy)

    def _restart(self) -> None:
        self.workers.checks.stop(RESTART_GRACE_SECONDS)
        self.stop()
        self.outdate()

    def _complain(self, diagnostic: Diagnostic) -> None:
        self.said.emit(diagnostic.message)
