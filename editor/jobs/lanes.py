"""The interface thread's side of the workers."""

from PySide6.QtCore import QObject, Qt, Signal

from editor.jobs.driver import GRACE_SECONDS, Driver, Job
from editor.jobs.worker import Reply


class Lane(QObject):
    """A queue of jobs for one worker process, which starts on first use."""

    changed = Signal()
    """A job was submitted, stopped or finished."""
    _replied = Signal(object, object)

    def __init__(self) -> None:
        super().__init__()
        self._driver: Driver | None = None
        self._jobs: list[Job] = []
        self._replied.connect(self._receive, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        """Is somebody waiting for a result?"""
        return any(job.wanted for job in self._jobs)

    @property
    def idle(self) -> bool:
        """Has the worker let go of every job, even the unwanted ones?"""
        return not self._jobs

    @property
    def pid(self) -> int | None:
        return self._driver.pid if self._driver else None

    def warm_up(self) -> Driver:
        if self._driver is None:
            self._driver = Driver(self._replied.emit)
            self._driver.start()
        return self._driver

    def submit(self, job: Job) -> Job:
        self._jobs.append(job)
        self.warm_up().jobs.put(job)
        self.changed.emit()
        return job

    def stop(self, grace: float = GRACE_SECONDS) -> None:
        for job in self._jobs:
            job.stop(grace)
        self.changed.emit()

    def drop(self) -> None:
        for job in self._jobs:
            job.drop()

    def close(self) -> None:
        """End the thread and its process. A later job starts new ones."""
        self.drop()
        self._jobs.clear()
        if self._driver:
            self._driver.close()
            self._driver.join()
            self._driver = None

    def _receive(self, job: Job, reply: Reply | None) -> None:
        if reply is not None and reply.kind == "phase":
            if job.wanted and job.phase:
                job.phase(reply.value)
            return
        wanted, job.wanted = job.wanted, False
        if job in self._jobs:
            self._jobs.remove(job)
        try:
            if wanted and reply is not None:
                (job.done if reply.kind == "result" else job.failed)(reply.value)
        finally:
            self.changed.emit()


class Workers(QObject):
    """Checks and assistance have a process of their own, so they stay quick during a long run."""

    changed = Signal()
    """A job of a lane other than `checks` was submitted, stopped or finished."""

    def __init__(self) -> None:
        super().__init__()
        self.checks = Lane()
        self.runs = Lane()
        self.runs.changed.connect(self.changed)
        self.extras: list[Lane] = []

    @property
    def lanes(self) -> list[Lane]:
        return [self.checks, self.runs, *self.extras]

    def add_extra(self) -> Lane:
        self.extras.append(Lane())
        self.extras[-1].changed.connect(self.changed)
        return self.extras[-1]

    def release_extras(self, keep: int) -> None:
        while len(self.extras) > keep:
            self.extras.pop().close()

    def close(self) -> None:
        for lane in self.lanes:
            lane.close()
