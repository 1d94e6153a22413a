"""The background thread that feeds one worker process, and replaces it when it dies."""

import io
import math
import pickle
import threading
import time
from collections.abc import Callable
from queue import SimpleQueue
from typing import Any

from editor.jobs.worker import Reply, Request, serve
from reasoning.model.diagnostics import Diagnostic, error

POLL_SECONDS = 0.015
GRACE_SECONDS = 0.05
"""How long a job may take to stop by itself, which keeps the worker's caches, before its process is ended."""


class Job:
    """A request, and whom to tell. The callbacks run on the interface thread, and never after `stop`."""

    def __init__(
        self,
        request: Request,
        done: Callable[[Any], object],
        failed: Callable[[Diagnostic], object],
        phase: Callable[[str], object] | None = None,
    ) -> None:
        self.request = request
        self.done = done
        self.failed = failed
        self.phase = phase
        self.wanted = True
        self.deadline: float | None = None

    def drop(self) -> None:
        """The result is of no use any more. If the job has begun, it may finish."""
        self.wanted = False

    def stop(self, grace: float = GRACE_SECONDS) -> None:
        self.wanted = False
        self.deadline = min(time.monotonic() + grace, self.deadline or math.inf)


class _Pausing(io.BytesIO):
    """Unpickling keeps the interpreter to itself, except while it reads its next 64 KB frame."""

    def read(self, size: int | None = -1, /) -> bytes:
        if size is not None and size > 30_000:
            time.sleep(0.001)
        return super().read(size)


class _Process:
    def __init__(self) -> None:
        import multiprocessing

        context = multiprocessing.get_context("spawn")
        their_requests, self.requests = context.Pipe(duplex=False)
        self.replies, their_replies = context.Pipe(duplex=False)
        self.process = context.Process(
            target=serve, args=(their_requests, their_replies), name="surnia-worker"
        )
        self.process.start()
        their_requests.close()
        their_replies.close()

    def end(self) -> int | None:
        self.process.kill()
        self.process.join()
        self.requests.close()
        self.replies.close()
        return self.process.exitcode


class Driver(threading.Thread):
    """Runs jobs in order. `deliver` gets each phase, then a last reply, which is None for an unwanted job."""

    def __init__(self, deliver: Callable[[Job, Reply | None], None]) -> None:
        super().__init__(name="surnia-driver", daemon=True)
        self.jobs: SimpleQueue[Job | None] = SimpleQueue()
        self._deliver = deliver
        self._worker: _Process | None = None
        self._closing = False

    @property
    def pid(self) -> int | None:
        worker = self._worker
        return worker.process.pid if worker else None

    def close(self) -> None:
        """Have the thread end, and its process with it."""
        self._closing = True
        self.jobs.put(None)
        if worker := self._worker:
            worker.process.kill()

    def run(self) -> None:
        self._warm_up()
        while (job := self.jobs.get()) is not None and not self._closing:
            self._deliver(job, self._perform(job) if job.wanted else None)
            self._warm_up()
        self._discard()

    def _warm_up(self) -> None:
        try:
            if not self._closing:
                self._living()
        except OSError:
            self._worker = None  # The next job tries again, and reports it.

    def _living(self) -> _Process:
        if self._worker is None or not self._worker.process.is_alive():
            self._discard()
            self._worker = _Process()
        return self._worker

    def _discard(self) -> int | None:
        worker, self._worker = self._worker, None
        return worker.end() if worker else None

    def _perform(self, job: Job) -> Reply | None:
        try:
            return self._converse(job, self._living())
        except (EOFError, OSError) as cause:
            status = self._discard()
            message = (
                f"The reasoner's process could not start: {cause}."
                if status is None
                else f"The reasoner's process ended unexpectedly (status {status}), perhaps for lack of "
                "memory. A new one has taken its place, and your text is safe."
            )
            return Reply("failure", error("worker-crashed", message))
        except Exception as bug:
            self._discard()
            return Reply("failure", error("internal", f"A job could not be handed over: {bug!r}"))

    def _converse(self, job: Job, worker: _Process) -> Reply | None:
        worker.requests.send(job.request)
        asked_to_stop = False
        while not self._closing and time.monotonic() < (job.deadline or math.inf):
            if job.deadline and not asked_to_stop:
                worker.requests.send(None)
                asked_to_stop = True
            if worker.replies.poll(POLL_SECONDS):
                reply: Reply = pickle.load(_Pausing(worker.replies.recv_bytes()))
                if reply.kind != "phase":
                    return reply
                self._deliver(job, reply)
        self._discard()
        return None
