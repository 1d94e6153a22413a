"""Long work on the interface thread, cut into slices between which events are handled."""

import time
from collections.abc import Iterator

from PySide6.QtCore import QObject, QTimer

SLICE_SECONDS = 0.012


class Sliced(QObject):
    """Runs one generator at a time. Each `yield` is a place where it may pause."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._steps: Iterator[None] | None = None
        self._timer = QTimer(self, singleShot=True, interval=1)
        self._timer.timeout.connect(self._advance)

    @property
    def busy(self) -> bool:
        return self._steps is not None

    def start(self, steps: Iterator[None]) -> None:
        """Replace the current work. Short work is done before this returns."""
        self._steps = steps
        self._advance()

    def cancel(self) -> None:
        self._steps = None

    def finish(self) -> None:
        """Do the rest at once."""
        while self.busy:
            self._advance()

    def _advance(self) -> None:
        steps = self._steps
        if steps is None:
            return
        deadline = time.perf_counter() + SLICE_SECONDS
        paused = False
        try:
            for _ in steps:
                if time.perf_counter() > deadline:
                    paused = True
                    self._timer.start()
                    break
        finally:
            if not paused and self._steps is steps:
                self._steps = None
