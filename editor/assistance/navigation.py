"""Finding the way: definitions, usages, problems, imports, and the name that is selected everywhere."""

from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from editor.checker import Checker
from editor.dialogs.source import SourceWindow
from editor.jobs import assist_jobs
from editor.panes.area import PaneArea
from editor.panes.code_edit import CodeEdit
from editor.session import Session
from editor.theme import Appearance
from reasoning.model.diagnostics import Span, counted
from reasoning.model.reports import Cited
from reasoning.syntax.tokens import NAME_KINDS, tokenize

REST_MS = 300
"""How long the cursor rests on a name before that counts as selecting it."""


def _name_at_cursor(edit: CodeEdit) -> str:
    line, column = edit.place
    tokens = tokenize(edit.buffer.lines[line][: column + 1000])
    return next((t.text for t in tokens if t.kind in NAME_KINDS and t.start <= column <= t.end), "")


class Navigation(QObject):
    usages_found = Signal(object)
    open_requested = Signal(object)
    """The path of an import that the user wants to edit."""

    def __init__(
        self, window: QWidget, session: Session, checker: Checker, area: PaneArea, appearance: Appearance
    ) -> None:
        super().__init__(session)
        self._window, self._session, self._checker, self._area = window, session, checker, area
        self._appearance = appearance
        self._stamp = -1
        self._rest = QTimer(self, singleShot=True, interval=REST_MS)
        self._rest.timeout.connect(self._announce)
        for edit in area.edits.values():
            edit.followed.connect(self.go_to_definition)
        area.cursor_moved.connect(self._on_move)
        session.jump_requested.connect(self.jump)
        session.definition_requested.connect(self._define_name)
        session.name_selected.connect(self._tint)

    def jump(self, span: Span, iri: str = "") -> None:
        """Show a place in the panes; or, in a window of its own, in an import."""
        if self._session.document.holds(span):
            self._area.jump(span)
        elif span.file and Path(span.file) in self._checker.imported_files:
            lane = self._session.workers.checks
            self._session.said.emit(f"Opening {Path(span.file).name}…")
            self._session.call(
                assist_jobs.imported_text,
                span,
                iri,
                done=lambda found: self._view(Path(span.file), *found),
                lane=lane,
            )

    def go_to_line(self, line: int) -> None:
        self._area.jump(Span("", max(line, 1)))

    def go_to_definition(self) -> None:
        self._define(self._area.position())

    def find_usages(self) -> None:
        def show(usages: list[Cited]) -> None:
            self._session.said.emit(
                f"{counted(len(usages), 'usage')} found." if usages else "Put the cursor on a name."
            )
            if usages:
                self.usages_found.emit(usages)

        self._session.assist(assist_jobs.usages, self._area.position(), done=show)

    def next_problem(self, direction: int) -> None:
        document, here = self._session.document, self._area.position()
        places = {(p.span.line, p.span.column): p for p in self._checker.problems if document.holds(p.span)}
        ordered = sorted(places)[::direction]
        if not ordered:
            self._session.said.emit("There are no problems in this text.")
            return
        problem = places[
            next((p for p in ordered if p != here and (p > here) == (direction > 0)), ordered[0])
        ]
        self._area.jump(problem.span)
        self._session.said.emit(problem.message)

    def _define_name(self, name: str) -> None:
        index = self._checker.index
        if index and (entry := index.lookup(name)):
            self._define(entry.iri)

    def _define(self, what: tuple[int, int] | str) -> None:
        self._session.assist(
            assist_jobs.definition,
            what,
            done=lambda found: (
                self.jump(found.span, found.iri) if found else self._session.said.emit("No definition here.")
            ),
        )

    def _view(self, path: Path, text: str, span: Span) -> None:
        self._session.said.emit("")
        if old := self._window.findChild(SourceWindow):
            old.close()
        source = SourceWindow(self._window, path, text, span, self._appearance.code_font())
        source.text.decorations.predicates = self._area.active.decorations.predicates
        source.accepted.connect(lambda: self.open_requested.emit(path))
        source.show()

    def _on_move(self) -> None:
        """A cursor that typing has moved selects nothing."""
        if self._stamp == self._session.stamp:
            self._rest.start()
        self._stamp = self._session.stamp

    def _announce(self) -> None:
        edit = self._area.active
        if not edit.hasFocus():
            return
        name, index = _name_at_cursor(edit), self._checker.index
        if name and index and (entry := index.lookup(name)):
            self._session.name_selected.emit(entry.spelling, edit)
            self._tint(name, None)
        else:
            self._tint("", None)

    def _tint(self, name: str, source: object) -> None:
        if source is self._area.active:
            return
        for edit in self._area.edits.values():
            if edit.decorations.selected != name:
                edit.decorations.selected = name
                edit.restyle()
