"""Getting a text into the window: new, opened, reloaded or recovered, and never over unsaved edits."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from PySide6.QtWidgets import QWidget

from editor import recovery
from editor.bundled import WELCOME
from editor.dialogs.messages import ask, choose_file, tell
from editor.document import BLANK_TEXT
from editor.drafts import Drafts
from editor.jobs import file_jobs
from editor.jobs.file_jobs import Origin
from editor.panes.banner import Banner
from editor.saving import Saver, digest_of
from editor.session import Session
from editor.settings import Settings
from editor.watcher import Watcher
from reasoning.formats.text import decode
from reasoning.model.diagnostics import Diagnostic

SMALL_BYTES = 200_000
"""An `.hkb` file up to this size is read at once, without waiting for a worker to start."""
OPENABLE = [
    "Knowledge bases (*.hkb *.owl *.rdf *.ttl *.nt *.jsonld *.owx *.ofn *.omn *.obo *.lp *.nohr)",
    "All files (*)",
]


class Files:
    def __init__(self, window: QWidget, session: Session, settings: Settings, banner: Banner) -> None:
        self._window, self._session, self._settings, self._banner = window, session, settings, banner
        self._document = document = session.document
        self.saver = Saver(window, session, settings)
        self.drafts = Drafts(document, settings.folder / "recovery", lambda: self.saver.digest)
        self.watcher = Watcher(session)
        self._imports: list[Path] = []
        self.drafts.failed.connect(session.said)
        self.watcher.changed.connect(self._on_disk_change)
        document.state_changed.connect(self._on_state)
        session.checked.connect(lambda analysis: self._watch(analysis.files))

    def start(self, path: Path | None) -> None:
        """The first text of a window. A name that no file has yet starts a new one."""
        if path is None:
            self._read(WELCOME, named=False)
        elif not path.exists() and path.suffix == ".hkb" and path.parent.is_dir():
            self._show(None, path.absolute(), named=True)
        else:
            self._show(None, None, named=False)
            self._read(path, named=True)

    def new(self) -> None:
        self.leave(lambda: self._show(None, None, named=False))

    def choose(self) -> None:
        choose_file(self._window, "Open", self.saver.folder, OPENABLE, self.open)

    def open(self, path: Path) -> None:
        self.leave(lambda: self._read(path, named=True))

    def open_example(self, path: Path) -> None:
        self.leave(lambda: self._read(path, named=False))

    def reload(self) -> None:
        if self._document.named and self._document.path:
            self.open(self._document.path)

    def leave(self, then: Callable[[], object]) -> None:
        """Call `then` once the present text is saved or given up."""
        if not self._document.modified:
            then()
            return
        choices = {"Save": lambda: self.saver.save(then), "Discard": then, "Cancel": None}
        ask(self._window, "Unsaved changes", f"Save the changes to {self._document.title}?", choices)

    def offer_recovery(self) -> None:
        found = recovery.abandoned(self.drafts.recovery.file.parent)
        if found is None:
            return
        old, draft = found
        name = Path(draft.path).name if draft.path else "a new knowledge base"

        def discard() -> None:
            old.discard()
            self.offer_recovery()

        choices = {"Recover": lambda: self._recover(old, draft), "Discard": discard, "Later": old.release}
        ask(self._window, "Recover unsaved text", f"Surnia ended with unsaved changes to {name}.", choices)

    def _recover(self, old: recovery.Recovery, draft: recovery.Draft) -> None:
        path = Path(draft.path) if draft.path else None

        def restore(origin: Origin | None) -> None:
            self._document.load(draft.text, path, named=draft.named and origin is not None)
            self.saver.reset(origin, draft.digest)
            self._document.history.mark_unsaved()
            self._document.state_changed.emit()
            self.drafts.finish()
            if self.drafts.recovery.file.exists():
                old.discard()

        self._session.stop()
        if path and draft.named:
            self._fetch(path, restore, lambda _: restore(None))
        else:
            restore(None)

    def _read(self, path: Path, *, named: bool) -> None:
        path = path.absolute()
        stamp = self._document.history.checkpoint()

        def done(origin: Origin) -> None:
            if self._document.history.checkpoint() is stamp:
                self._show(origin, path, named=named)
            else:
                self.leave(lambda: self._show(origin, path, named=named))

        def failed(problem: Diagnostic) -> None:
            place = f" (line {problem.span.line})" if problem.span.line else ""
            tell(
                self._window,
                "Cannot open the file",
                f"{path.name} cannot be opened{place}.\n\n{problem.message}",
            )

        self._fetch(path, done, failed)

    def _fetch(
        self, path: Path, done: Callable[[Origin], None], failed: Callable[[Diagnostic], None]
    ) -> None:
        data = None
        with suppress(OSError):
            if path.suffix == ".hkb" and path.is_file() and path.stat().st_size <= SMALL_BYTES:
                data = path.read_bytes()
        if data is not None:
            decoded = decode(data)
            done(Origin(decoded.text, "hkb", data, decoded, decoded.diagnostics))
        else:
            self._session.stop()
            self._session.call(file_jobs.read, path, done=done, failed=failed)
            self._session.progressed.emit(f"Opening {path.name}")

    def _show(self, origin: Origin | None, path: Path | None, *, named: bool) -> None:
        self._imports = []
        self._banner.hide()
        self.saver.reset(origin if named else None, digest_of(origin.data) if origin and named else "")
        notes = origin.diagnostics if origin else ()
        self._document.load(origin.text if origin else BLANK_TEXT, path, named=named, notes=notes)
        if origin and path and named:
            self._settings.add_recent(path)

    def _on_state(self) -> None:
        self._watch(self._imports)
        if not self._document.modified and not self.saver.changed_on_disk():
            self._banner.hide()

    def _watch(self, imports: list[Path]) -> None:
        self._imports = imports
        own = [self._document.path] if self._document.path and self._document.named else []
        self.watcher.watch([*own, *imports])

    def _on_disk_change(self, path: Path) -> None:
        if path != self._document.path:
            self._session.outdate()
            self._session.said.emit(f"The import {path.name} changed on disk, and is read again.")
        elif not path.exists():
            self._document.history.mark_unsaved()
            self._document.state_changed.emit()
            self._banner.announce(f"{path.name} is no longer on disk.", {"Save": self.saver.save})
        elif self.saver.changed_on_disk():
            reload = "Reload, and lose my edits" if self._document.modified else "Reload"
            self._banner.announce(
                f"{path.name} was changed by another program.", {reload: lambda: self._read(path, named=True)}
            )
