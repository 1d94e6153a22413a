"""One query under every semantics, side by side."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeAlias

from msgspec.structs import replace
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QWidget

from editor.jobs import reasoning_jobs
from editor.jobs.lanes import Lane
from editor.jobs.reasoning_jobs import Run
from editor.session import Session
from editor.slices import Sliced
from editor.views.atoms import TRUTH_LOOKS
from editor.views.result import STALE
from editor.views.table import BATCH, PLAIN, Look, Table
from editor.widgets import ElidedLabel, button, column, label, row
from reasoning.model.diagnostics import Diagnostic, counted
from reasoning.model.results import Truth, Verdict
from reasoning.semantics.registry import SEMANTICS

Row: TypeAlias = tuple[tuple[str, ...], list[Truth | None]]
"""An answer's values, and its truth in each column."""

PATIENCE_MS = 600
"""When no column has finished for this long, another worker starts on the next."""
WARM_WORKERS = 2
HINT = "Type a query above, or keep one in the file, and press Compare to run it under every semantics."


class CompareView(QWidget):
    def __init__(self, session: Session, query: Callable[[], str]) -> None:
        super().__init__()
        self._session, self._query = session, query
        self._asked, self._stamp = "", -1
        self._waiting: list[str] = []
        self._merging = Sliced(self)
        self._impatience = QTimer(self, interval=PATIENCE_MS)
        self.columns: dict[str, Run] = {}
        self.reasons: dict[str, str] = {}
        """Why a semantics has no column."""
        self.notice = label(STALE, "notice", wrap=True)
        self.summary = ElidedLabel()
        self.table: Table[Row] = Table("Answers under each semantics")
        self.others: Table[tuple[str, str]] = Table(
            "Semantics without a column", wide=1, wrap=True, headed=False
        )
        parts = QSplitter(Qt.Orientation.Vertical, handleWidth=1, childrenCollapsible=False)
        parts.addWidget(self.table)
        parts.addWidget(self.others)
        self.setLayout(column(self.notice, row(self.summary, None, button("Compare", self.compute)), parts))
        self._impatience.timeout.connect(self._add_worker)
        session.outdated.connect(lambda: self.notice.setVisible(bool(self._asked)))
        session.stopped.connect(self._stopped)
        session.document.loaded.connect(self._reset)
        self._reset()

    @property
    def pending(self) -> list[str]:
        return [
            name
            for name in SEMANTICS
            if self._asked and name not in self.columns and name not in self.reasons
        ]

    def compute(self) -> None:
        workers = self._session.workers
        for lane in workers.extras:
            lane.stop()
        self._reset()
        self._asked, self._stamp = self._query(), self._session.stamp
        if not self._asked:
            return
        self._source = self._session.document.source()
        self._options = self._session.options
        self._waiting = list(SEMANTICS)
        while len(workers.extras) < WARM_WORKERS:
            workers.add_extra()
        for lane in workers.extras:
            self._feed(lane)
        self._redraw()

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous() and (self._stamp, self._asked) != (self._session.stamp, self._query()):
            self.compute()

    def _add_worker(self) -> None:
        self._feed(self._session.workers.add_extra())

    def _feed(self, lane: Lane) -> None:
        if self._waiting:
            name = self._waiting.pop(0)
            finish = partial(self._finish, name, lane)
            options = replace(self._options, semantics=name)
            self._session.submit(
                reasoning_jobs.answers,
                self._asked,
                done=finish,
                failed=finish,
                lane=lane,
                options=options,
                source=self._source,
            )
        if self._waiting:
            self._impatience.start()
        else:
            self._impatience.stop()

    def _finish(self, name: str, lane: Lane, outcome: Run | Diagnostic) -> None:
        if isinstance(outcome, Diagnostic):
            self.reasons[name] = outcome.message
        elif errors := outcome.errors:
            place = self._session.document.describe(errors[0].span)
            more = f" And {counted(len(errors) - 1, 'other')}." * (len(errors) > 1)
            self.reasons[name] = f"{place}: " * bool(place) + errors[0].message + more
        else:
            self.columns[name] = outcome
        self._feed(lane)
        if not self.pending:
            self._session.workers.release_extras(WARM_WORKERS)
        self._redraw()

    def _stopped(self) -> None:
        self._impatience.stop()
        self._waiting = []
        if self.pending:
            self.reasons |= dict.fromkeys(self.pending, "Stopped before there was a result.")
            self._redraw()

    def _reset(self) -> None:
        self._asked, self.columns, self.reasons = "", {}, {}
        self._waiting = []
        self.notice.hide()
        self._redraw()

    def _redraw(self) -> None:
        notes = dict(self.reasons)
        for name, run in self.columns.items():
            if run.verdict is Verdict.INCONSISTENT:
                notes[name] = "The knowledge base is inconsistent, so there are no answers."
            elif not run.complete:
                notes[name] = "Its column is incomplete: something was left out."
            elif run.verdict is Verdict.UNKNOWN:
                notes[name] = "Whether the knowledge base is consistent is unknown."
        listed = [(name, notes[name]) for name in SEMANTICS if name in notes]
        listed[:0] = [("Working…", ", ".join(self.pending))] * bool(self.pending)
        self.others.setVisible(bool(listed))
        self.others.rows.fill(("Semantics", "Note"), listed, lambda n: n)
        self.table.empty.setText(
            "Working…" if self.pending else "No semantics gives an answer." if self._asked else HINT
        )
        self._merging.start(self._merge())

    def _merge(self) -> Iterator[None]:
        names = [
            n for n in SEMANTICS if n in self.columns and self.columns[n].verdict is not Verdict.INCONSISTENT
        ]
        truths: dict[tuple[str, ...], list[Truth | None]] = {}
        for index, name in enumerate(names):
            for number, answer in enumerate(self.columns[name].results[0].answers):
                truths.setdefault(answer.values, [None] * len(names))[index] = answer.truth
                if not number % BATCH:
                    yield
        differing: list[Row] = []
        agreeing: list[Row] = []
        for number, item in enumerate(truths.items()):
            (differing if len(set(item[1])) > 1 else agreeing).append(item)
            if not number % BATCH:
                yield
        variables = self.columns[names[0]].results[0].variables if names else []
        self.table.rows.heading_tips = [""] * len(variables) + [SEMANTICS[name].summary for name in names]
        self.table.rows.fill([*variables, *names], differing + agreeing, _cells, _look)
        verdict = (
            f"they differ on {counted(len(differing), 'row')}"
            if differing
            else "they agree" + " so far" * bool(self.pending)
        )
        self.summary.setText(self._asked + f" · {verdict}" * (len(names) > 1))


def _cells(item: Row) -> tuple[str, ...]:
    return (*item[0], *(truth or "no" for truth in item[1]))


def _look(item: Row, column: int) -> Look:
    values, truths = item
    look = PLAIN
    if column >= len(values):
        truth = truths[column - len(values)]
        look = TRUTH_LOOKS[truth] if truth else Look("muted", tip="Not an answer under this semantics.")
    return look._replace(tint="warning_tint" * (len(set(truths)) > 1))
