"""Notices files that change on disk. It asks every second, as watches are lost when a file is replaced."""

import os
from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

INTERVAL_MS = 1000


def _stamp(path: Path) -> tuple[int, int, int] | None:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_ino, status.st_size


class Watcher(QObject):
    changed = Signal(object)
    """The path of a file that changed, appeared or vanished."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._stamps: dict[Path, tuple[int, int, int] | None] = {}
        timer = QTimer(self, interval=INTERVAL_MS)
        timer.timeout.connect(self.poll)
        timer.start()

    def watch(self, paths: Iterable[Path]) -> None:
        self._stamps = {path: self._stamps[path] if path in self._stamps else _stamp(path) for path in paths}

    def poll(self) -> None:
        for path, old in list(self._stamps.items()):
            if (new := _stamp(path)) != old:
                self._stamps[path] = new
                self.changed.emit(path)
