"""One undo history for all the panes, since together they are one text."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from editor.buffer import Buffer, Change

PAUSE_SECONDS = 1.5
"""Typing within one line is one step, until a pause of this length."""

_Step = list[Change]


class History:
    def __init__(self) -> None:
        self._done: list[_Step] = []
        self._undone: list[_Step] = []
        self._saved: object = None
        self._group: _Step | None = None
        self._typed_at: float | None = None
        self._replaying = False

    @property
    def modified(self) -> bool:
        return (self._done[-1] if self._done else None) is not self._saved

    def checkpoint(self) -> object:
        """A token for the present text, to give to `mark_saved` once that text is on disk."""
        self._typed_at = None
        return self._done[-1] if self._done else None

    def mark_saved(self, checkpoint: object) -> None:
        self._saved = checkpoint

    def mark_unsaved(self) -> None:
        """No text that undo or redo can reach is on disk."""
        self._saved = object()

    def record(self, change: Change) -> None:
        if self._replaying:
            return
        self._undone.clear()
        if self._group is not None:
            if not self._group:
                self._done.append(self._group)
            self._group.append(change)
            return
        now = time.monotonic()
        typing = len(change.old) == len(change.new) == 1 and abs(len(change.new[0]) - len(change.old[0])) == 1
        recent = self._typed_at is not None and now - self._typed_at < PAUSE_SECONDS
        if typing and recent and self._done[-1][0][:2] == change[:2]:
            self._done[-1][0] = self._done[-1][0]._replace(new=change.new)
        else:
            self._done.append([change])
        self._typed_at = now if typing else None

    @contextmanager
    def one_step(self) -> Iterator[None]:
        self._group, self._typed_at = [], None
        try:
            yield
        finally:
            self._group = None

    def undo(self) -> tuple[Buffer, int, int] | None:
        """Gives the place of the change, if there was one."""
        if not self._done:
            return None
        self._undone.append(self._done.pop())
        return self._replay([c._replace(old=c.new, new=c.old) for c in reversed(self._undone[-1])])

    def redo(self) -> tuple[Buffer, int, int] | None:
        if not self._undone:
            return None
        self._done.append(self._undone.pop())
        return self._replay(self._done[-1])

    def _replay(self, step: _Step) -> tuple[Buffer, int, int]:
        self._replaying, self._typed_at = True, None
        try:
            places = [(c.buffer, *c.buffer.replace(c.first, len(c.old), c.new)) for c in step]
        finally:
            self._replaying = False
        return places[-1]
