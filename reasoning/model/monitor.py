"""A task's link to whoever started it: progress, warnings and the request to stop."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from reasoning.model.diagnostics import Diagnostic, LimitError


class Monitor:
    def __init__(self, on_phase: Callable[[str], None] | None = None) -> None:
        self.diagnostics: dict[Diagnostic, None] = {}
        self.method = ""
        """How the result was reached, for the status line: the tier, or the engine."""
        self.complete = True
        self._on_phase = on_phase
        self._reason: Diagnostic | None = None
        self._interrupts: list[Callable[[], None]] = []

    def phase(self, name: str) -> None:
        self.check()
        if self._on_phase:
            self._on_phase(name)

    def report(self, diagnostic: Diagnostic, *, incomplete: bool = False) -> None:
        """Add a diagnostic to the result. `incomplete` says that something was left out."""
        self.diagnostics[diagnostic] = None
        self.complete = self.complete and not incomplete

    def check(self) -> None:
        """Raise if the task is to stop. Long loops call this."""
        if self._reason is not None:
            raise LimitError(self._reason)

    def stop(self, reason: Diagnostic) -> None:
        """Ask the task to stop. Any thread may call this."""
        self._reason = reason
        for interrupt in list(self._interrupts):
            interrupt()

    @contextmanager
    def aside(self) -> Iterator[None]:
        """Reason about something other than the task's subject: what is reported meanwhile is dropped."""
        kept = dict(self.diagnostics), self.method, self.complete, self._on_phase
        self._on_phase = None
        try:
            yield
        finally:
            self.diagnostics, self.method, self.complete, self._on_phase = kept

    @contextmanager
    def interrupting(self, interrupt: Callable[[], None]) -> Iterator[None]:
        """Have `stop` call `interrupt` while a solver runs."""
        self._interrupts.append(interrupt)
        try:
            self.check()
            yield
        finally:
            self._interrupts.remove(interrupt)
            self.check()
