"""The Explanation panel: why an atom holds, why not, why it is undefined, and what clashes."""

from functools import partial

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtWidgets import QMenu, QTreeWidgetItem

from editor.debugging import jobs
from editor.debugging.jobs import Explained
from editor.debugging.step_tree import StepTree
from editor.jobs.driver import Job
from editor.session import Session
from editor.theme import Appearance
from editor.views.result import REPLACED_GRACE_SECONDS, ResultView
from editor.widgets import ElidedLabel, button, column, label, row, search_field, tool_button
from reasoning.graphs.proofs import graft
from reasoning.model.diagnostics import NOWHERE, Diagnostic, Span, counted
from reasoning.model.reports import Explanation, Reason


class ExplanationView(ResultView[Explained]):
    hint = (
        "Select an answer or a fact and press Why?\n\n"
        "Or type an atom above, such as flies(tweety), to learn why it holds or why it does not."
    )
    conflict_changed = Signal(list)
    """The spans of the statements that clash, or none."""
    line_selected = Signal(Span)
    tree_changed = Signal(object)
    """The `Step` at the root of what is shown, or None."""
    graph_requested = Signal()

    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__(session)
        self._asked: list[str] = []
        """The questions so far. The empty one asks about an inconsistency."""
        self._limit = 1
        self._shown = 0
        self._openings: dict[Job, QTreeWidgetItem] = {}
        self.back = tool_button("left", "Back to the question before", self._go_back)
        self.field = search_field(
            "An atom to explain, or a class that cannot have instances", "Atom to explain"
        )
        self.ask = button("Explain", self._ask_typed)
        self.stop = button("Stop", session.stop, "Stop the search")
        self.tree = StepTree(session.document.describe)
        self.remarks = label(tone="notice", wrap=True)
        self.summary = ElidedLabel()
        self.previous = tool_button("left", "Previous explanation", lambda: self._show(self._shown - 1))
        self.next = tool_button("right", "Next explanation", lambda: self._show(self._shown + 1))
        self.more = button("More", self._find_more, "Look for a further explanation")
        self.draw = tool_button("graph", "Draw this explanation as a graph", self.graph_requested.emit)
        bottom = row(self.summary, self.previous, self.next, self.more, self.draw, margin=3)
        bottom.setStretchFactor(self.summary, 1)
        self.summary.setContentsMargins(4, 0, 0, 0)
        self.set_content(column(self.remarks, self.tree, bottom))
        self.outer.insertLayout(0, row(self.back, self.field, self.ask, self.stop))
        self.setFocusProxy(self.field)
        self.field.returnPressed.connect(self._ask_typed)
        self.tree.opened.connect(self._open)
        self.tree.jump_requested.connect(session.jump_requested)
        self.tree.currentItemChanged.connect(self._select)
        self.tree.customContextMenuRequested.connect(self._open_menu)
        session.stopped.connect(self._abandon_openings)
        session.workers.runs.changed.connect(self._update_buttons)
        session.run_finished.connect(self._renew)
        appearance.font_changed.connect(self.tree.restyle)
        self.tree.restyle(appearance.code_font())
        self._update_buttons()

    @property
    def explanation(self) -> Explanation | None:
        return self.report.explanations[self._shown] if self.report and self.report.explanations else None

    @property
    def working(self) -> bool:
        return super().working or any(job.wanted for job in self._openings)

    def explain(self, atom: str) -> None:
        """Any query will do for the atom. The empty one asks why there is no model."""
        if self._asked[-1:] != [atom]:
            self._asked.append(atom)
        self.field.setText(atom)
        self.field.setCursorPosition(0)
        self._clear()
        self.say("Working…")
        self.compute()

    def compute(self) -> None:
        if self._asked:
            self.request(jobs.explain, self._asked[-1], self._limit)

    def on_shown(self) -> None:
        """Only a question or a run starts a search."""

    def reset(self) -> None:
        super().reset()
        self._asked.clear()
        self.field.clear()
        self._clear()
        self._update_buttons()

    def display(self, report: Explained) -> None:
        if report.explanations:
            self._show(len(report.explanations) - 1)
        else:
            notes = [note.message for note in report.diagnostics if note.code == "nothing-to-explain"]
            self.say(notes[0] if notes else "No explanation was found. Problems may say why.")

    def finished(self, report: Explained) -> None:
        if not self.has_content:
            self._clear()

    def _clear(self) -> None:
        self._abandon_openings()
        self.report, self._limit, self._shown = None, 1, 0
        self.conflict_changed.emit([])
        self.line_selected.emit(NOWHERE)
        self.tree_changed.emit(None)

    def _show(self, index: int) -> None:
        assert self.report
        self._abandon_openings()
        self._shown = index
        found, count = self.report.explanations[index], len(self.report.explanations)
        self.tree.display(found.tree, closed=self.report.inconsistent)
        noun = "Conflict" if found.tree.reason is Reason.CONFLICT else "Explanation"
        if count > 1:
            which = f"{noun} {index + 1} of {count}{'' if self.report.exhausted else ' so far'}"
        else:
            which = f"The only {noun.lower()}" if self.report.exhausted else noun
        size = f" · {counted(len(found.statements), 'statement')}" * bool(found.statements)
        self.summary.setText(f"{which}{size} · under {self.report.semantics}")
        self.remarks.setText("\n".join(self.report.remarks))
        self.remarks.setVisible(bool(self.report.remarks))
        clashing = found.statements if found.tree.reason is Reason.CONFLICT and self.is_current else []
        self.line_selected.emit(NOWHERE)
        self.conflict_changed.emit([cited.span for cited in clashing])
        self.tree_changed.emit(found.tree)
        self._update_buttons()

    def _update_buttons(self) -> None:
        report, working = self.report, self.working
        count = len(report.explanations) if report else 0
        self.back.setEnabled(len(self._asked) > 1)
        self.stop.setVisible(working)
        self.ask.setVisible(not working)
        self.more.setEnabled(bool(report and not report.exhausted and not working))
        self.previous.setVisible(count > 1)
        self.next.setVisible(count > 1)
        self.previous.setEnabled(self._shown > 0)
        self.next.setEnabled(self._shown + 1 < count)

    def _ask_typed(self) -> None:
        self.explain(self.field.text().strip())

    def _go_back(self) -> None:
        self._asked.pop()
        self.explain(self._asked[-1])

    def _find_more(self) -> None:
        if self.report:
            self._limit = len(self.report.explanations) + 1
            self.compute()

    def _renew(self) -> None:
        if self._asked and self.isVisible() and not self.is_current and not self.working:
            self._limit = 1
            self.compute()

    def _open(self, item: QTreeWidgetItem) -> None:
        step = self.tree.entry(item).step
        if step is None or any(other is item for other in self._openings.values()):
            return
        if not self.is_current:
            self.tree.refill(item, "The text has changed. Press F5 to explain it anew.")
            return
        self.tree.refill(item, "Working…")

        def fail(problem: Diagnostic) -> None:
            self.tree.refill(self._openings.pop(job), problem.message)

        def finish(report: Explained) -> None:
            if not report.explanations:
                del self._openings[job]
                self.tree.refill(
                    item, report.errors[0].message if report.errors else "No explanation was found."
                )
                return
            graft(step, report.explanations[0].tree)
            self.tree.refill(self._openings.pop(job))
            self.tree_changed.emit(self.explanation and self.explanation.tree)

        job = self.session.submit(jobs.explain, step.atom, 1, done=finish, failed=fail)
        self._openings[job] = item
        self._update_buttons()

    def _abandon_openings(self) -> None:
        openings, self._openings = self._openings, {}
        for job, item in openings.items():
            job.stop(REPLACED_GRACE_SECONDS)
            item.takeChildren()
            item.setExpanded(False)

    def _select(self, item: QTreeWidgetItem | None) -> None:
        if item and self.is_current:
            self.line_selected.emit(self.tree.entry(item).span)

    def _open_menu(self, point: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if item := self.tree.currentItem():
            step, span, _ = self.tree.entry(item)
            menu.addAction("Go to the Statement", partial(self.session.jump_requested.emit, span)).setEnabled(
                span != NOWHERE
            )
            atom = step.atom if step else ""
            menu.addAction("Explain This on Its Own", partial(self.explain, atom)).setEnabled(bool(atom))
        menu.addAction("Copy the Explanation", self.tree.copy)
        menu.addAction("Draw as a Graph", self.graph_requested.emit)
        menu.popup(self.tree.viewport().mapToGlobal(point))
