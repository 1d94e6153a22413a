"""The text being edited: a buffer for each section, and the file that it came from."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal

from editor.buffer import Buffer, Change
from editor.history import History
from editor.jobs.worker import Source
from reasoning.model.diagnostics import Diagnostic, Span
from reasoning.syntax.sections import PANES, LineMap, split

BLANK_TEXT = "[tbox]\n\n[abox]\n\n[rules]\n\n[queries]\n"


class Document(QObject):
    edited = Signal()
    loaded = Signal()
    """Another text has taken the place of the old one."""
    renumbered = Signal()
    """Lines have moved within the file."""
    state_changed = Signal()
    """The name or the modified mark may have changed."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.buffers = {name: Buffer(name, self) for name in PANES}
        self.history = History()
        self.path: Path | None = None
        """Where imports are looked for."""
        self.named = False
        """False for a new text or an example, which Save must ask a name for."""
        self.notes: Sequence[Diagnostic] = ()
        """What the file's reader found that the text does not show."""
        self._sections = split(BLANK_TEXT)
        self._text: str | None = None
        self._line_map: LineMap | None = None
        for buffer in self.buffers.values():
            buffer.edited.connect(self._record)

    @property
    def title(self) -> str:
        return self.path.name if self.path else "Untitled"

    @property
    def modified(self) -> bool:
        return self.history.modified

    @property
    def filling(self) -> bool:
        return any(buffer.filling.busy for buffer in self.buffers.values())

    @property
    def text(self) -> str:
        if self._text is None:
            self._text = self._sections.join({name: buffer.text for name, buffer in self.buffers.items()})
        return self._text

    def source(self) -> Source:
        return Source(self.text, self.path)

    def load(self, text: str, path: Path | None, *, named: bool, notes: Sequence[Diagnostic] = ()) -> None:
        hkb = path is not None and path.suffix == ".hkb"
        self.notes = [replace(note, span=note.span if hkb else Span(str(path))) for note in notes]
        self._sections = split(text)
        self.path, self.named, self.history = path, named, History()
        self._text, self._line_map = text, None
        for name, buffer in self.buffers.items():
            buffer.lines = self._sections.texts[name].split("\n")
        for buffer in self.buffers.values():
            buffer.refill()
        self.loaded.emit()
        self.renumbered.emit()
        self.state_changed.emit()

    def replace_text(self, text: str) -> None:
        """Edit the whole into another text, as one step to undo."""
        self.replace_panes(split(text).texts)

    def replace_panes(self, texts: Mapping[str, str]) -> None:
        with self.history.one_step():
            for name, text in texts.items():
                self.buffers[name].become(text.split("\n"))

    def append(self, additions: Mapping[str, str]) -> None:
        """Add lines to panes, before their closing blank lines, as one step to undo."""
        texts = {}
        for name, addition in additions.items():
            old = self.buffers[name].text
            body = old.rstrip("\n")
            if addition := addition.strip("\n"):
                texts[name] = (f"{body}\n{addition}" if body else addition) + (old[len(body) :] or "\n")
        self.replace_panes(texts)

    def holds(self, span: Span) -> bool:
        """Is the span in this text, as opposed to an import?"""
        return span.line > 0 and span.file in ("", str(self.path or ""))

    def describe(self, span: Span) -> str:
        """A place in a few words."""
        if span.file in ("", str(self.path or "")):
            return f"Line {span.line}" if span.line else ""
        if not Path(span.file).suffix:
            return ""
        return Path(span.file).name + (f":{span.line}" if span.line else "")

    def locate(self, file_line: int) -> tuple[Buffer, int]:
        """The buffer, and the line in it from 0, of a line of the file, which counts from 1."""
        name, line = self._lines().to_pane(file_line)
        return self.buffers[name], min(line, len(self.buffers[name].lines)) - 1

    def file_line(self, buffer: Buffer, line: int) -> int:
        """0 if the file lacks that section."""
        return self._lines().to_file(buffer.name, line + 1) or 0

    def _lines(self) -> LineMap:
        if self._line_map is None:
            panes = [part.pane for part in self._sections.parts]
            # Unless a section comes twice only the numbers of lines matter, which spares joining them.
            texts = {
                name: buffer.text
                if panes.count(name) > 1
                else buffer.lines[0] + "\n" * (len(buffer.lines) - 1)
                for name, buffer in self.buffers.items()
            }
            self._line_map = self._sections.line_map(texts)
        return self._line_map

    def _record(self, change: Change) -> None:
        self._text = None
        self.history.record(change)
        if len(change.old) != len(change.new) or len(change.buffer.lines) == 1:
            self._line_map = None
            self.renumbered.emit()
        self.edited.emit()
