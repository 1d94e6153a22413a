"""The panes of a document, one above the other as in the file."""

from collections.abc import Iterable, Iterator
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QFont, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QSplitter, QWidget

from editor import icons
from editor.buffer import BATCH, Buffer
from editor.document import Document
from editor.panes.decorations import Mark, Marks
from editor.panes.pane_edit import PaneEdit
from editor.slices import Sliced
from editor.widgets import ElidedLabel, column, label, row, titled_button
from reasoning.model.diagnostics import Span
from reasoning.syntax.sections import split

TITLES = {"header": "Header", "tbox": "TBox", "abox": "ABox", "rules": "Rules", "queries": "Queries"}
_PURPOSES = {
    "header": ("prefixes and imports", '@prefix : <http://example.org/zoo#>   or   @import "other.owl"'),
    "tbox": ("classes and properties", "Penguin SubClassOf Bird"),
    "abox": ("facts about individuals", "Bird(tweety)"),
    "rules": ("rules, and facts of closed predicates", "flies(X) :- Bird(X), not Penguin(X)."),
    "queries": ("questions that are kept with the file", "?- flies(X)."),
}
_UNLIMITED = (1 << 24) - 1
_MAX_MARKED_LINES = 200


class Pane(QWidget):
    """A title that folds the pane away, and its editor."""

    def __init__(self, document: Document, name: str) -> None:
        super().__init__()
        buffer = document.buffers[name]
        purpose, example = _PURPOSES[name]
        self.edit = PaneEdit(buffer, TITLES[name], partial(document.file_line, buffer))
        self.edit.setPlaceholderText(f"For example:  {example}")
        self.edit.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.edit.setMinimumSize(200, 26)
        self.title = titled_button(TITLES[name], f"Show or hide the {TITLES[name]} pane", "paneTitle")
        self.title.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.title.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.bar = row(self.title, ElidedLabel(purpose), None, margin=0)
        self.bar.setContentsMargins(2, 0, 8, 0)
        if name == "rules":
            for kind, tip in (
                ("open", "Occurs in a TBox or ABox. What is not stated about it may still be true."),
                ("closed", "Occurs only in rules. What cannot be derived about it is false."),
            ):
                legend = label(f"{kind} predicate", kind)
                legend.setToolTip(tip)
                self.bar.addWidget(legend)
        self.setLayout(layout := column(self.bar, self.edit))
        layout.setStretchFactor(self.edit, 1)
        self.title.clicked.connect(lambda: self.set_open(self.edit.isHidden()))
        icons.assign(self.title, "down", "muted")

    def set_open(self, is_open: bool) -> None:
        if is_open != self.edit.isHidden():
            return
        icons.assign(self.title, "down" if is_open else "right", "muted")
        self.edit.setVisible(is_open)
        self.setMaximumHeight(_UNLIMITED if is_open else self.bar.sizeHint().height())
        area = self.parentWidget()
        if isinstance(area, PaneArea):
            area.share_height()


class PaneArea(QSplitter):
    cursor_moved = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=1)
        self.document = document
        self.panes = {name: Pane(document, name) for name in TITLES}
        self.edits = {name: pane.edit for name, pane in self.panes.items()}
        self.active = self.edits["tbox"]
        """The pane that has the focus, or had it last."""
        self._marking: dict[str, Sliced] = {}
        self._dragged = False
        self._renumbering = QTimer(self, singleShot=True, interval=100)
        for pane in self.panes.values():
            self.addWidget(pane)
            pane.edit.undo_requested.connect(self.undo)
            pane.edit.redo_requested.connect(self.redo)
            pane.edit.sections_entered.connect(self._distribute)
            pane.edit.cursorPositionChanged.connect(self.cursor_moved)
        self._renumbering.timeout.connect(self._renumber)
        self.splitterMoved.connect(self._on_drag)
        document.renumbered.connect(self._renumbering.start)
        document.loaded.connect(self.arrange)

    def set_code_font(self, font: QFont) -> None:
        for edit in self.edits.values():
            edit.set_code_font(font)

    def note_focus(self, widget: QWidget | None) -> None:
        if isinstance(widget, PaneEdit) and widget in self.edits.values():
            self.active = widget
            self.cursor_moved.emit()

    def focus(self, name: str) -> PaneEdit:
        self.panes[name].set_open(True)
        self.active = self.edits[name]
        self.active.setFocus()
        return self.active

    def position(self) -> tuple[int, int]:
        """The cursor's line in the file, and its column, both from 1."""
        line, column = self.active.place
        return max(self.document.file_line(self.active.buffer, line), 1), column + 1

    def arrange(self) -> None:
        """Fit the panes to a text that was just opened."""
        self._dragged = False
        header = self.document.buffers["header"].lines
        is_short = sum(len(buffer.lines) for buffer in self.document.buffers.values()) <= 50
        for name, pane in self.panes.items():
            pane.set_open(name != "header" or (any(header) and (is_short or len(header) <= 10)))
        self._renumber()
        self.share_height()
        written = (name for name in ("tbox", "rules", "abox") if any(self.edits[name].buffer.lines))
        self.focus(next(written, "tbox"))

    def share_height(self) -> None:
        """Give each pane what its lines need, up to a share that grows with its text."""
        spacing = self.active.fontMetrics().lineSpacing()
        columns = max((self.width() - 70) // self.active.fontMetrics().horizontalAdvance("9"), 20)
        bar = self.panes["tbox"].bar.sizeHint().height()
        needs = {
            name: 10 + spacing * sum(len(line) // columns + 1 for line in edit.buffer.lines[:200])
            for name, edit in self.edits.items()
            if not edit.isHidden()
        }
        room = self.height() - (bar + 1) * len(self.panes)
        shares: dict[str, int] = {}
        weights = {name: min(need, 60 * spacing) ** 0.5 for name, need in needs.items()}
        for name in sorted(needs, key=needs.__getitem__):
            fair = (
                (room - sum(shares.values()))
                * weights[name]
                / sum(weights[n] for n in needs if n not in shares)
            )
            shares[name] = min(needs[name], int(fair))
        spare = room - sum(shares.values())
        takers = [name for name in shares if name != "header"]
        for name in takers:
            shares[name] += spare // len(takers)
        self.setSizes([bar + max(shares.get(name, 0), 0) for name in self.panes])

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if not self._dragged:
            self.share_height()

    def jump(self, span: Span, *, focus: bool = True) -> None:
        """Put the cursor at a span of this document."""
        buffer, line = self.document.locate(span.line)
        self.panes[buffer.name].set_open(True)
        edit = self.focus(buffer.name) if focus else self.edits[buffer.name]
        edit.select((line, span.column - 1))

    def scroll_to(self, span: Span) -> None:
        """Bring a span into view, but leave the cursor alone, and the pane that has the focus."""
        buffer, line = self.document.locate(span.line)
        edit, block = self.edits[buffer.name], buffer.cursor_at(line, 0).block()
        self.panes[buffer.name].set_open(True)
        if not edit.hasFocus() and block not in [shown for shown, _ in edit.visible_blocks()][:-1]:
            edit.verticalScrollBar().setValue(block.firstLineNumber() - 1)

    def mark(self, layer: str, marked: Iterable[tuple[Span, Mark]]) -> None:
        """Replace one layer of marks in all panes. Each mark takes its extent from its span."""
        if layer not in self._marking:
            self._marking[layer] = Sliced(self)
        self._marking[layer].start(self._mark(layer, marked))

    def undo(self) -> None:
        self._show_change(self.document.history.undo())

    def redo(self) -> None:
        self._show_change(self.document.history.redo())

    def _mark(self, layer: str, marked: Iterable[tuple[Span, Mark]]) -> Iterator[None]:
        marks: dict[str, Marks] = {name: {} for name in self.edits}
        for count, (span, mark) in enumerate(marked, 1):
            if self.document.holds(span):
                last = min(max(span.end_line, span.line), span.line + _MAX_MARKED_LINES)
                for number in range(span.line, last + 1):
                    buffer, line = self.document.locate(number)
                    start = span.column - 1 if number == span.line else 0
                    end = span.end_column - 1 if number == span.end_line else None
                    marks[buffer.name].setdefault(line, []).append(mark._replace(start=start, end=end))
            if not count % BATCH:
                yield
        for name, edit in self.edits.items():
            edit.set_marks(layer, marks[name])

    def _show_change(self, place: tuple[Buffer, int, int] | None) -> None:
        if place and not place[0].filling.busy:
            self.focus(place[0].name).select(place[1:])

    def _distribute(self, text: str) -> None:
        sections = split(text)
        texts = dict(sections.texts)
        if not all(
            line.lstrip().startswith(("@", "%")) or not line.strip() for line in texts["header"].split("\n")
        ):
            name, lead = self.active.buffer.name, texts.pop("header")
            texts[name] = f"{lead}\n{texts.get(name, '')}"
        self.document.append(texts)
        edit = self.focus(sections.parts[-1].pane)
        edit.select((len(edit.buffer.lines) - 1, len(edit.buffer.lines[-1])))

    def _renumber(self) -> None:
        """Lines came or went. The panes below get their new numbers, and an outgrown one more room."""
        last_line = sum(len(edit.buffer.lines) + 1 for edit in self.edits.values())
        for edit in self.edits.values():
            edit.fit_gutter(last_line)
        if not self._dragged and any(edit.verticalScrollBar().maximum() for edit in self.edits.values()):
            self.share_height()

    def _on_drag(self) -> None:
        self._dragged = True
