"""Running a command so that, whatever happens, one report comes out."""

import os
import sys
import threading
import time

from reasoning.cli.arguments import parse_arguments, requested_format
from reasoning.cli.commands import REPORTS, execute
from reasoning.cli.documents import exit_status
from reasoning.cli.output import show
from reasoning.model.diagnostics import Diagnostic, LimitError, SurniaError, UsageError, error
from reasoning.model.monitor import Monitor
from reasoning.model.reports import Report
from reasoning.semantics.registry import SEMANTICS
from reasoning.tasks.limits import OUT_OF_MEMORY, timed_out

_GRACE_SECONDS = 0.25
_STACK_BYTES = 128 << 20


def run(command: str, arguments: list[str]) -> int:
    """Print the command's report and return its exit status.

    The work is done on a thread of its own, as grounding heeds neither Ctrl-C nor a time limit.
    That thread may still be running when this returns, so the caller should end the process.
    """
    form, partial, finished = requested_format(arguments), REPORTS[command](), []
    progress = sys.stderr.isatty()
    try:
        parsed = parse_arguments(command, arguments)
        form = parsed.format
        monitor = Monitor(_show_phase if progress else None)

        def work() -> None:
            try:
                finished.append(execute(command, parsed, partial, monitor))
            except Exception as problem:
                finished.append(_failed(partial, problem))

        threading.stack_size(_STACK_BYTES)
        worker = threading.Thread(target=work, daemon=True)
        worker.start()
        threading.stack_size(0)
        turns = len(SEMANTICS) if command == "compare" else 1
        _wait(worker, parsed.timeout and parsed.timeout * turns + _GRACE_SECONDS)
        report = finished[0] if finished else _failed(partial, LimitError(timed_out(parsed.timeout)))
    except UsageError as problem:
        report = _failed(partial, problem)
    except KeyboardInterrupt:
        report = _failed(partial, LimitError(error("cancelled", "Cancelled.")))
    if progress:
        _show_phase("")
    show(command, report, form)
    return exit_status(report)


def refuse(arguments: list[str]) -> int:
    """Report a command line that starts with no command."""
    message = (
        f"{arguments[0]!r} is not a command. The commands are {', '.join(REPORTS)}. See 'surnia --help'."
    )
    report = _failed(Report(), UsageError(error("usage", message)))
    show("", report, requested_format(arguments))
    return exit_status(report)


def _wait(worker: threading.Thread, seconds: float | None) -> None:
    """In short steps, since on Windows a long wait is deaf to Ctrl-C."""
    start = time.monotonic()
    while worker.is_alive() and (seconds is None or time.monotonic() - start < seconds):
        worker.join(0.1)


def _failed(report: Report, problem: Exception) -> Report:
    diagnostic: Diagnostic
    if isinstance(problem, SurniaError):
        diagnostic = problem.diagnostic
    elif isinstance(problem, MemoryError):
        diagnostic = OUT_OF_MEMORY
    else:
        if os.environ.get("SURNIA_DEBUG"):
            sys.excepthook(type(problem), problem, problem.__traceback__)
        message = f"{type(problem).__name__}: {problem}. This is a bug; SURNIA_DEBUG=1 shows where."
        diagnostic = error("internal", message)
    report.diagnostics.append(diagnostic)
    report.complete = False
    report.misused = isinstance(problem, UsageError)
    report.stopped = not report.misused
    return report


def _show_phase(name: str) -> None:
    print(f"\r{name[:70]:<72}\r", end="", file=sys.stderr, flush=True)
