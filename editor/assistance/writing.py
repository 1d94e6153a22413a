"""Help while typing: completion, symbols, colours for predicates, hover, and folding."""

from collections.abc import Iterator, Sequence
from functools import partial

from PySide6.QtCore import QObject, QPoint, QTimer
from PySide6.QtWidgets import QToolTip

from editor.checker import Checker
from editor.jobs.assist_jobs import Analysis
from editor.panes.area import PaneArea
from editor.panes.brackets import Place
from editor.panes.code_edit import CodeEdit
from editor.panes.completion import Offer
from editor.session import Session
from editor.views.outline import KIND_ICONS
from editor.widgets import literal_tip

PAUSE_MS = 200
"""Completions come by themselves after this pause within a name."""
_CONTEXT_LINES = 12


class Writing(QObject):
    def __init__(self, session: Session, checker: Checker, area: PaneArea, edits: Sequence[CodeEdit]) -> None:
        super().__init__(session)
        self._session, self._checker, self._area, self._edits = session, checker, area, edits
        self._typed_at: tuple[CodeEdit, int] | None = None
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_MS)
        self._pause.timeout.connect(self._on_pause)
        for edit in edits:
            edit.typed.connect(partial(self._on_key, edit))
            edit.hovered.connect(partial(self._hover, edit))
        session.checked.connect(self._colour)

    def complete(self) -> None:
        self._offer(self._focused(), deliberate=True)

    def describe(self) -> None:
        """The hover text, for the keyboard."""
        edit = self._focused()
        line, column = edit.place
        point = edit.viewport().mapToGlobal(edit.cursorRect().bottomLeft())
        if not self._hover(edit, (line, column), point):
            self._hover(edit, (line, max(column - 1, 0)), point)

    def fold(self, folded: bool) -> None:
        for edit in self._area.edits.values():
            edit.fold(self._folds(edit) if folded else ())

    def _folds(self, edit: CodeEdit) -> Iterator[tuple[int, int]]:
        from reasoning.assist.folding import fold_ranges

        index = self._checker.index
        for visible, last in fold_ranges(edit.buffer.text, index.annotation_properties if index else ()):
            yield visible, last - 1

    def _focused(self) -> CodeEdit:
        return next((edit for edit in self._edits if edit.hasFocus()), self._area.active)

    def _on_key(self, edit: CodeEdit, key: str) -> None:
        if key and not key.isalpha() and key != "\b":
            self._expand_symbol(edit, key)
        if key and (key.isalnum() or key in "\\_'@"):
            self._typed_at = edit, edit.textCursor().position()
            if edit.was_completing:
                self._on_pause()
            else:
                self._pause.start()
        elif self._typed_at:
            self._typed_at = None
            self._pause.stop()

    def _expand_symbol(self, edit: CodeEdit, key: str) -> None:
        """A command such as `\\exists` becomes its symbol once the next character shows that it is whole."""
        line, column = edit.place
        before = edit.buffer.lines[line][:column]
        ending = key if key.isprintable() and before.endswith(key) else ""
        if "\\" in before[-20:] and (ending or key == "\n"):
            from reasoning.assist.symbols import expand

            if found := expand(before.removesuffix(ending)):
                edit.replace_before_cursor(found[0] + len(ending), found[1] + ending)

    def _on_pause(self) -> None:
        if self._typed_at:
            edit, position = self._typed_at
            if edit.hasFocus() and edit.textCursor().position() == position:
                self._offer(edit, deliberate=False)

    def _offer(self, edit: CodeEdit, *, deliberate: bool) -> None:
        from reasoning.assist.completion import complete

        index = self._checker.index
        if index is None:
            return
        line, column = edit.place
        lines = edit.buffer.lines
        before = "\n".join([*lines[max(line - _CONTEXT_LINES, 0) : line], lines[line][:column]])
        typed, items = complete(index, edit.buffer.name, before)
        word = before[len(before) - typed :]
        if not deliberate:
            mid_word = lines[line][column : column + 1].isalnum()
            items = [] if typed < 2 or mid_word else [item for item in items if item.text != word]
        elif not items:
            self._session.said.emit("Nothing to complete here.")
        offers = [
            Offer(
                item.text, typed, item.detail or item.kind, KIND_ICONS.get(item.kind, ("keyword", "keyword"))
            )
            for item in items
        ]
        edit.offer(offers, deliberate=deliberate)

    def _hover(self, edit: CodeEdit, place: Place, point: QPoint) -> bool:
        from reasoning.assist.index import hover

        line, column = place
        text, index = edit.buffer.lines[line], self._checker.index
        parts = [
            mark.note
            for mark in edit.decorations.marks_at(line)
            if mark.note and mark.start <= column <= (len(text) if mark.end is None else mark.end)
        ]
        if index and (found := hover(index, edit.buffer.name, text, column + 1)):
            parts.append("\n".join([found.title, *found.lines]))
        QToolTip.showText(point, literal_tip("\n\n".join(parts)), edit)
        return bool(parts)

    def _colour(self, analysis: Analysis) -> None:
        kinds = dict.fromkeys(analysis.names.closed, "closed") | dict.fromkeys(analysis.names.open, "open")
        if kinds != self._edits[0].decorations.predicates:
            for edit in self._edits:
                edit.decorations.predicates = kinds
                edit.restyle()
