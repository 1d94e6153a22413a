"""Copies of unsaved text, which outlive a crash."""

import json
import os
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLockFile

from reasoning.formats.text import write_atomically


class Draft(NamedTuple):
    """`path` is where imports are looked for. An example or a new text is not `named` by it."""

    text: str
    path: str | None
    named: bool
    digest: str
    """Of the file as it was read, to notice a change to it since."""


class Recovery:
    """One window's recovery file. A lock beside it tells other windows that its owner is alive."""

    def __init__(self, folder: Path, name: str = "") -> None:
        self.file = folder / f"{name or os.urandom(12).hex()}.draft"
        self._lock = QLockFile(str(self.file.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, draft: Draft) -> None:
        self.file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        self.claim()
        about = json.dumps([draft.path, draft.named, draft.digest])
        write_atomically(self.file, f"{about}\n{draft.text}".encode("utf-8", "surrogatepass"))

    def read(self) -> Draft | None:
        try:
            about, _, text = self.file.read_bytes().decode("utf-8", "surrogatepass").partition("\n")
            return Draft(text, *json.loads(about))
        except (OSError, ValueError, TypeError):
            return None

    def discard(self) -> None:
        if self._lock.isLocked():
            self.file.unlink(missing_ok=True)
            self.release()


def abandoned(folder: Path) -> tuple[Recovery, Draft] | None:
    """Claim a draft whose window has died."""
    for file in sorted(folder.glob("*.draft")):
        recovery = Recovery(folder, file.stem)
        if recovery.claim():
            if draft := recovery.read():
                return recovery, draft
            recovery.release()
    return None
