"""A table of atoms or answers, with a filter, a count and a Why? button."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMenu, QWidget

from editor.session import Session
from editor.views.table import Look, Table
from editor.widgets import button, column, label, row, search_field
from reasoning.model.diagnostics import counted
from reasoning.model.results import Truth

T = TypeVar("T")

TRUTH_LOOKS = {
    Truth.TRUE: Look("success"),
    Truth.UNDEFINED: Look("warning", tip="Neither true nor false: it depends on a loop through 'not'."),
    Truth.POSSIBLE: Look("keyword", tip="True in some models, but not in all."),
    Truth.UNKNOWN: Look("muted", tip="The search stopped at its bound before it could decide."),
}


class AtomTable(QWidget, Generic[T]):
    """`atom_of` gives the atom that a row stands for, and `names_of` the names in it."""

    def __init__(
        self,
        session: Session,
        noun: str,
        atom_of: Callable[[T], str],
        names_of: Callable[[T], tuple[str, ...]],
        *controls: QWidget,
    ) -> None:
        super().__init__()
        self._session, self._noun, self._atom_of, self._names_of = session, noun, atom_of, names_of
        self.unanswered = ""
        """An atom whose absence from an empty table can be explained."""
        self.table: Table[T] = Table(f"Table of {noun}s")
        self.filter = search_field("Filter", f"Filter the {noun}s")
        self.count = label(tone="muted")
        self.why = button("Why?", self._explain, f"Explain the selected {noun}")
        self.setLayout(column(row(self.filter, self.count, self.why, *controls), self.table))
        self.filter.textChanged.connect(self.table.rows.filter)
        self.table.rows.modelReset.connect(self._update)
        self.table.chosen.connect(self._explain)
        self.table.moved.connect(self._announce)
        self.table.menu_requested.connect(self._open_menu)
        session.name_selected.connect(self._follow)

    def _update(self) -> None:
        rows = self.table.rows
        total = counted(len(rows.items), self._noun)
        self.count.setText(total if len(rows.shown) == len(rows.items) else f"{len(rows.shown):,} of {total}")
        self.why.setEnabled(bool(rows.shown or self.unanswered))
        self.why.setText("Why not?" if self.unanswered and not rows.items else "Why?")

    def _explain(self) -> None:
        if self.table.current() is None:
            self.table.selectRow(0)
        if (item := self.table.current()) is not None:
            self._session.explain_requested.emit(self._atom_of(item))
        elif self.unanswered:
            self._session.explain_requested.emit(self.unanswered)

    def _announce(self) -> None:
        item = self.table.current()
        if item is None or not self.table.hasFocus() or not (names := self._names_of(item)):
            return
        cell = self.table.currentIndex().data()
        self._session.name_selected.emit(cell if cell in names else names[0], self)

    def _follow(self, name: str, source: object) -> None:
        if source is not self and self.isVisible():
            self.table.select_first(lambda item: name in self._names_of(item))

    def _open_menu(self, point: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("Why?", self._explain).setEnabled(self.why.isEnabled())
        menu.addAction("Copy", self.table.copy)
        menu.addAction("Select All", self.table.selectAll)
        menu.popup(point)
