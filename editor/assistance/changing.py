"""Changes that Surnia makes for the user: rename, format, quick fixes, and expected answers."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QMenu, QWidget

from editor.checker import Checker
from editor.jobs import assist_jobs
from editor.panes.area import PaneArea
from editor.session import Session
from editor.views.answers import AnswersView
from editor.widgets import column, label, literal_title, named
from reasoning.model.diagnostics import Diagnostic

if TYPE_CHECKING:
    from reasoning.assist.fixes import Fix


class RenameDialog(QDialog):
    """Stays open, with the reason, if the new name is refused."""

    def __init__(self, parent: QWidget, session: Session, place: tuple[int, int], name: str) -> None:
        super().__init__(parent)
        self._session, self._place = session, place
        self.setWindowTitle("Rename")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.field = named(QLineEdit(name), "New name")
        self.field.setMinimumWidth(380)
        self.field.selectAll()
        self.refusal = label(tone="error", wrap=True)
        self.refusal.hide()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        rename = buttons.addButton("Rename", QDialogButtonBox.ButtonRole.AcceptRole)
        prompt = label(f"Rename {name} in all panes to:", wrap=True)
        self.setLayout(column(prompt, self.field, self.refusal, buttons, margin=12))
        rename.setDefault(True)
        buttons.accepted.connect(self._rename)
        buttons.rejected.connect(self.reject)

    def _rename(self) -> None:
        job = self._session.assist(
            assist_jobs.rename, *self._place, self.field.text(), done=self._apply, failed=self._refuse
        )
        self.finished.connect(lambda: job.drop())

    def _apply(self, text: str) -> None:
        self._session.document.replace_text(text)
        self.accept()

    def _refuse(self, problem: Diagnostic) -> None:
        self.refusal.setText(problem.message)
        self.refusal.show()


class Changing(QObject):
    def __init__(self, window: QWidget, session: Session, checker: Checker, area: PaneArea) -> None:
        super().__init__(session)
        self._window, self._session, self._checker, self._area = window, session, checker, area
        self._document = session.document
        for edit in area.edits.values():
            edit.mark_clicked.connect(self.offer_fixes)

    def rename(self) -> None:
        place = self._area.position()

        def ask(name: str | None) -> None:
            if name is None:
                self._session.said.emit("Put the cursor on a name or a variable to rename it.")
            else:
                RenameDialog(self._window, self._session, place, name).open()

        self._session.assist(assist_jobs.name_at, *place, done=ask)

    def format(self, *, symbols: bool) -> None:
        def apply(text: str) -> None:
            self._session.said.emit("Already formatted." if text == self._document.text else "Formatted.")
            self._document.replace_text(text)

        self._session.assist(assist_jobs.formatted, symbols, done=apply)

    def offer_fixes(self) -> None:
        """For the problems on the cursor's line."""
        edit = self._area.active
        point = edit.viewport().mapToGlobal(edit.cursorRect().bottomLeft())

        def offer() -> None:
            marks = edit.decorations.marks_at(edit.place[0])
            self._offer([mark.diagnostic for mark in marks if mark.diagnostic], point)

        self._checker.when_current(offer)

    def offer_fixes_of(self, problem: Diagnostic | None, point: QPoint) -> None:
        if problem:
            self._checker.when_current(
                lambda: self._offer([problem] * (problem in self._checker.problems), point)
            )

    def expect(self, view: AnswersView, then: Callable[[], object]) -> None:
        """Make a test of the query whose answers are shown."""
        from reasoning.assist.snippets import with_expectation

        result = view.result
        if result is None or not view.is_current or not view.has_content:
            self._session.said.emit("Run a query first. Its answers can then be kept as the expected ones.")
            return

        def apply(text: str | None) -> None:
            if text is None:
                self._document.append({"queries": with_expectation(f"?- {result.query}.", result)})
            else:
                self._document.replace_text(text)
            then()

        self._session.assist(assist_jobs.expecting, result, done=apply)

    def _offer(self, problems: list[Diagnostic], point: QPoint) -> None:
        if problems:
            self._session.assist(
                assist_jobs.fixes, problems, done=lambda fixes: self._list(fixes, problems[0], point)
            )
        else:
            self._session.said.emit("There is no problem on this line.")

    def _list(self, fixes: "list[Fix]", problem: Diagnostic, point: QPoint) -> None:
        from reasoning.assist.edits import apply

        def choose(fix: "Fix") -> None:
            self._document.replace_text(apply(text, fix.edits))

        if not fixes:
            self._session.said.emit(f"No quick fix for this. {problem.message}")
            return
        menu, text = QMenu(self._window), self._document.text
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for fix in fixes:
            menu.addAction(literal_title(fix.title), partial(choose, fix))
        menu.popup(point)
        menu.setActiveAction(menu.actions()[0])
