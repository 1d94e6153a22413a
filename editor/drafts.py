"""Keeps the recovery file in step with the unsaved text, without making the window wait for the disk."""

import threading
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from editor.document import Document
from editor.recovery import Draft, Recovery

DELAY_MS = 2000


class Drafts(QObject):
    failed = Signal(str)

    def __init__(self, document: Document, folder: Path, digest: Callable[[], str]) -> None:
        super().__init__(document)
        self._document, self._digest = document, digest
        self.recovery = Recovery(folder)
        self._writer: threading.Thread | None = None
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._timer.timeout.connect(self.update)
        document.edited.connect(self._schedule)
        document.state_changed.connect(self.update)

    def update(self) -> None:
        document = self._document
        if not document.modified:
            self.discard()
            return
        self._wait()
        draft = Draft(
            document.text, str(document.path) if document.path else None, document.named, self._digest()
        )
        self._writer = threading.Thread(target=self._write, args=(draft,), name="surnia-recovery")
        self._writer.start()

    def discard(self) -> None:
        self._wait()
        self.recovery.discard()

    def finish(self) -> None:
        """The editor is about to end. If that is by a signal, the text must be there to recover."""
        if self._timer.isActive():
            self.update()
        self._wait()

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _wait(self) -> None:
        self._timer.stop()
        if self._writer:
            self._writer.join()

    def _write(self, draft: Draft) -> None:
        try:
            self.recovery.write(draft)
        except OSError as problem:
            self.failed.emit(
                f"Unsaved text cannot be copied to {self.recovery.file.parent}: {problem.strerror}."
            )
