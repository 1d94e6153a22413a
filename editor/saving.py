"""Writing the document, in the syntax and encoding that it came in, and never over somebody else's change."""

import hashlib
from collections.abc import Callable
from itertools import count
from pathlib import Path

from PySide6.QtWidgets import QWidget

from editor.dialogs.messages import ask, choose_target, tell
from editor.jobs import file_jobs
from editor.jobs.file_jobs import Origin
from editor.jobs.worker import Source
from editor.paths import rebased
from editor.session import Session
from editor.settings import Settings
from reasoning.formats.text import encode, write_atomically
from reasoning.model.diagnostics import Diagnostic, UsageError
from reasoning.model.reports import FileReport

Then = Callable[[], object] | None

_ONLY_READ = ("obo", "lp", "nohr", "prolog")
"""Syntaxes that cannot hold everything that the panes can, so that Save asks for another."""


def digest_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


class Saver:
    def __init__(self, window: QWidget, session: Session, settings: Settings) -> None:
        self._window, self._session, self._settings = window, session, settings
        self._document = session.document
        self.reset(None, "")

    def reset(self, origin: Origin | None, digest: str) -> None:
        """`digest` is of the bytes that the user's text was based on."""
        self._origin, self.digest = origin, digest
        self._needs_backup = origin is not None and origin.syntax != "hkb"
        self._accepted: set[str] = set()

    @property
    def folder(self) -> Path:
        """Where file dialogs start."""
        if self._document.named and self._document.path:
            return self._document.path.parent
        return next((path.parent for path in self._settings.recent() if path.parent.is_dir()), Path.cwd())

    def proposal(self, suffix: str) -> Path:
        return self.folder / ((self._document.path.stem if self._document.path else "untitled") + suffix)

    def changed_on_disk(self) -> bool:
        path = self._document.path
        try:
            return path is not None and self._document.named and digest_of(path.read_bytes()) != self.digest
        except OSError:
            return False

    def save(self, then: Then = None) -> None:
        path, origin = self._document.path, self._origin
        syntax = origin.syntax if origin else "hkb"
        if path is None or not self._document.named or (syntax in _ONLY_READ and not self._is_untouched()):
            self.save_as(then)
        else:
            self._render(path, syntax, then)

    def save_as(self, then: Then = None) -> None:
        from reasoning.tasks.files import FORMATS

        suffixes = {entry.label: entry.suffix for entry in FORMATS if entry.syntax not in _ONLY_READ}
        choose_target(
            self._window, "Save As", self.proposal(".hkb"), suffixes, lambda p: self.save_to(p, then)
        )

    def save_to(self, path: Path, then: Then = None) -> None:
        from reasoning.tasks.files import syntax_for

        old = self._document.path
        try:
            same_kind = (
                self._origin and old and old.suffix == path.suffix and self._origin.syntax not in _ONLY_READ
            )
            syntax = self._origin.syntax if self._origin and same_kind else syntax_for(path)
        except UsageError as problem:
            tell(self._window, "Not saved", str(problem))
            return
        if syntax in _ONLY_READ:
            tell(
                self._window,
                "Not saved",
                f"A {path.suffix} file cannot hold the whole text. Use File > Export.",
            )
            return
        if old and old.parent != path.absolute().parent:
            header = self._document.buffers["header"].text
            self._document.replace_panes({"header": rebased(header, old.parent, path.absolute().parent)})
        self._render(path.absolute(), syntax, then)

    def _is_untouched(self) -> bool:
        return self._origin is not None and self._document.text == self._origin.text

    def _render(self, path: Path, syntax: str, then: Then) -> None:
        document, origin = self._document, self._origin
        text, checkpoint = document.text, document.history.checkpoint()
        decoded = origin.decoded if origin else None

        def write(data: bytes) -> None:
            self._guard(
                path, lambda: self._write(path, Origin(text, syntax, data, decoded), checkpoint, then)
            )

        def rendered(report: FileReport) -> None:
            from editor.dialogs.losses import confirm_losses

            if report.errors:
                failed(report.errors[0])
                return
            losses = [d for d in report.diagnostics if d.message not in self._accepted]

            def accept() -> None:
                self._accepted |= {d.message for d in losses}
                write(report.data)

            confirm_losses(self._window, self._session, path, losses, "Save", accept)

        def failed(problem: Diagnostic) -> None:
            place = document.describe(problem.span)
            text = (
                f"{path.name} was not saved. {place}{': ' * bool(place)}{problem.message}\n\n"
                "An .hkb file can hold the text just as it is."
            )
            ask(self._window, "Not saved", text, {"Save As…": lambda: self.save_as(then), "Cancel": None})

        if origin and origin.syntax == syntax and self._is_untouched():
            write(origin.data)
        elif syntax == "hkb":
            write(encode(text, decoded))
        else:
            self._session.said.emit(f"Saving {path.name}…")
            self._session.submit(
                file_jobs.render,
                syntax,
                path,
                done=rendered,
                failed=failed,
                lane=self._session.workers.checks,
                source=Source(text, path),
            )

    def _guard(self, path: Path, write: Callable[[], None]) -> None:
        if path == self._document.path and self.changed_on_disk():
            text = f"{path.name} was changed by another program since you opened it."
            ask(
                self._window,
                "Changed on disk",
                text,
                {"Save As…": self.save_as, "Overwrite": write, "Cancel": None},
            )
        else:
            write()

    def _write(self, path: Path, written: Origin, checkpoint: object, then: Then) -> None:
        document, origin = self._document, self._origin
        note = ""
        try:
            if self._needs_backup and origin and path == document.path and written.data != origin.data:
                note = f" The original is kept as {_back_up(path, origin.data).name}."
                self._needs_backup = False
            write_atomically(path, written.data)
        except OSError as problem:
            text = (
                f"{path} was not saved: {problem.strerror or problem}.\n\n"
                "The file is as it was, and your text is still here."
            )
            ask(self._window, "Not saved", text, {"Save As…": lambda: self.save_as(then), "Cancel": None})
            return
        moved = path != document.path
        self._needs_backup = self._needs_backup and not moved
        self._origin, self.digest = written, digest_of(written.data)
        document.path, document.named = path, True
        document.history.mark_saved(checkpoint)
        document.state_changed.emit()
        self._settings.add_recent(path)
        if moved or document.notes:
            document.notes = ()
            self._session.outdate()
        self._session.said.emit(f"Saved {path.name}.{note}")
        if then and not document.modified:
            then()


def _back_up(path: Path, data: bytes) -> Path:
    """An earlier backup is never replaced."""
    names = (path.with_name(f"{path.name}.bak{number or ''}") for number in count())
    backup = next(
        name for name in names if not name.exists() or (name.is_file() and name.read_bytes() == data)
    )
    write_atomically(backup, data)
    return backup
