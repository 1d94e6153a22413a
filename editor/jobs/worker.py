"""The worker process: it loads knowledge bases and runs jobs on them. It never imports Qt."""

import gc
import os
import signal
import sys
import threading
import traceback
from collections.abc import Callable
from pathlib import Path
from queue import SimpleQueue
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from reasoning.model.diagnostics import SurniaError, error
from reasoning.model.monitor import Monitor
from reasoning.model.options import Options

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

    from reasoning.model.knowledge import KnowledgeBase

_PR_SET_PDEATHSIG = 1


class Source(NamedTuple):
    """A snapshot of the document. Imports are found relative to `path`."""

    text: str
    path: Path | None


class Request(NamedTuple):
    """Call `function(kb, *arguments, options=, monitor=)`; without a source, `function(*arguments)`."""

    function: Callable[..., object]
    arguments: tuple[object, ...]
    source: Source | None
    options: Options
    reuse: bool = False
    """Any knowledge base that was loaded from the same path will do, even if the text has changed since."""


class Reply(NamedTuple):
    """The value is a phase's name, the function's result, or a diagnostic."""

    kind: Literal["phase", "result", "failure"]
    value: Any


class _Session:
    def __init__(self, replies: "Connection") -> None:
        from reasoning.formats.loader import Loader
        from reasoning.solvers.tables import keep_tables
        from reasoning.tasks.limits import cap_memory

        cap_memory()
        keep_tables()
        self._replies = replies
        self._loader = Loader()
        self._last: tuple[Path | None, KnowledgeBase] | None = None

    def answer(self, request: Request, monitor: Monitor) -> None:
        try:
            self._replies.send(Reply("result", self._call(request, monitor)))
        except SurniaError as problem:
            self._replies.send(Reply("failure", problem.diagnostic))
        except MemoryError:
            self._last = None
            self._replies.send(Reply("failure", error("limit", "The reasoner ran out of memory.")))
        except Exception as bug:
            traceback.print_exc()
            message = (
                f"Surnia failed with an internal error ({type(bug).__name__}: {bug}). Your text is safe."
            )
            self._replies.send(Reply("failure", error("internal", message)))

    def _call(self, request: Request, monitor: Monitor) -> object:
        if request.source is None:
            return request.function(*request.arguments)
        text, path = request.source
        if not (request.reuse and self._last and self._last[0] == path):
            # Reading is not asked to stop, because the next job would have to begin it again.
            reading = Monitor(lambda phase: self._replies.send(Reply("phase", phase)))
            self._last = (path, self._loader.load_text(text, path, reading))
        return request.function(self._last[1], *request.arguments, options=request.options, monitor=monitor)


def serve(requests: "Connection", replies: "Connection") -> None:
    """Answer requests, one at a time, until the editor closes the connection. None asks to stop a job."""
    _bind_to_editor()
    pending: SimpleQueue[tuple[Request, Monitor]] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests, replies, pending), daemon=True).start()
    session = _Session(replies)
    # Reasoning makes millions of objects and few cycles.
    gc.set_threshold(1_000_000, 20, 100)
    while True:
        session.answer(*pending.get())


def _listen(
    requests: "Connection", replies: "Connection", pending: "SimpleQueue[tuple[Request, Monitor]]"
) -> None:
    monitor = Monitor()
    try:
        while True:
            request = requests.recv()
            if request is None:
                monitor.stop(error("stopped", "Stopped."))
            else:
                monitor = Monitor(lambda phase: replies.send(Reply("phase", phase)))
                pending.put((request, monitor))
    except (EOFError, OSError):
        os._exit(0)
    except BaseException:
        traceback.print_exc()
        os._exit(1)


def _bind_to_editor() -> None:
    """Leave Ctrl-C to the editor, and on Linux die with it even while a library holds the interpreter."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))
