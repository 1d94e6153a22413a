"""The verdict, and the answers to each query."""

from collections.abc import Callable, Iterator

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QAbstractItemView

from editor.jobs import reasoning_jobs
from editor.jobs.reasoning_jobs import Run
from editor.session import Session
from editor.slices import Sliced
from editor.views.atoms import TRUTH_LOOKS, AtomTable
from editor.views.result import ResultView
from editor.views.table import BATCH, PLAIN, Look, Table
from editor.widgets import ElidedLabel, column, label, row, set_tone, tool_button
from reasoning.model.diagnostics import counted
from reasoning.model.reports import Answer, Expectation, QueryResult
from reasoning.model.results import Verdict

VISIBLE_QUERIES = 5
_VERDICTS = {
    Verdict.CONSISTENT: ("Consistent", "success"),
    Verdict.UNKNOWN: ("Consistency unknown", "warning"),
    Verdict.UNCHECKED: ("Consistency not checked", "muted"),
}


def describe_test(test: Expectation) -> str:
    def listed(answers: list[Answer]) -> str:
        shown = [f"{', '.join(a.values) or 'the query'} ({a.truth})" for a in answers[:8]]
        return "; ".join(shown) + (f" and {len(answers) - 8:,} more" if len(answers) > 8 else "")

    faults = [
        f"{kind}: {listed(answers)}."
        for kind, answers in (("Missing", test.missing), ("Unexpected", test.unexpected))
        if answers
    ]
    return f"Test failed. {' '.join(faults)}" if faults else "Test passed: the answers are as expected."


class AnswersView(ResultView[Run]):
    hint = "Press F5 to run the file's queries, or type one above and press Enter."
    export_requested = Signal()

    def __init__(self, session: Session, asked: Callable[[], str]) -> None:
        super().__init__(session)
        self._asked = asked
        self.live = False
        """Whether to show what changed since the run before."""
        self.result: QueryResult | None = None
        self._latest: dict[str, QueryResult] = {}
        self._earlier: dict[str, QueryResult] = {}
        self._tests: dict[str, Expectation] = {}
        self._changes: dict[int, str] = {}
        self._comparing = Sliced(self)
        self.verdict = label()
        self.summary = ElidedLabel()
        self.failure = label(tone="notice", wrap=True)
        self.queries: Table[QueryResult] = Table("Queries", wide=0, headed=False)
        self.queries.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.queries.setSortingEnabled(False)
        export = tool_button("export", "Export these answers", self.export_requested.emit)
        self.answers: AtomTable[Answer] = AtomTable(
            session, "answer", self._atom_of, lambda a: a.values, export
        )
        self.set_content(
            column(row(self.verdict, self.summary, None), self.queries, self.failure, self.answers)
        )
        self.queries.moved.connect(self._show_result)

    def compute(self) -> None:
        self.request(reasoning_jobs.answers, self._asked())

    def on_shown(self) -> None:
        """Only Run starts a run."""

    def reset(self) -> None:
        super().reset()
        self._latest, self.result = {}, None

    def finished(self, report: Run) -> None:
        if not self.has_content:
            self.result = None
        if self.is_current:
            self.session.run_finished.emit(report)

    def display(self, report: Run) -> None:
        self._earlier = self._latest if self.live else {}
        self._latest = {result.query: result for result in report.results}
        self._tests = {test.query: test for test in report.expectations}
        text, tone = _VERDICTS[report.verdict]
        self.verdict.setText(text)
        set_tone(self.verdict, tone)
        passed = sum(test.passed for test in report.expectations)
        tests = f" · {passed} of {counted(len(report.expectations), 'test')} passed" * bool(self._tests)
        self.summary.setText(f"under {report.semantics}{tests}" + f" · {report.asked}" * bool(report.asked))
        texts, before = list(self._latest), self.result.query if self.result else None
        self.queries.rows.fill(("Query", "Answers"), report.results, self._query_cells, self._query_look)
        height = self.queries.verticalHeader().defaultSectionSize() * min(
            len(report.results), VISIBLE_QUERIES
        )
        self.queries.setFixedHeight(height)
        self.queries.setVisible(bool(report.results) and not report.asked)
        if report.results:
            self.queries.setCurrentIndex(
                self.queries.rows.index(texts.index(before) if before in texts else 0, 0)
            )
        else:
            self._show_result()

    def _query_cells(self, result: QueryResult) -> tuple[str, str]:
        if not result.variables:
            return result.query, result.answers[0].truth.value if result.answers else "no"
        earlier = self._earlier.get(result.query)
        grown = len(result.answers) - len(earlier.answers) if earlier else 0
        return result.query, counted(len(result.answers), "answer") + f" ({grown:+,})" * bool(grown)

    def _query_look(self, result: QueryResult, column: int) -> Look:
        test = self._tests.get(result.query)
        if test is None or not column:
            return PLAIN
        colour, icon = ("success", "pass") if test.passed else ("error", "fail")
        return Look(colour, icon=icon, tip=describe_test(test))

    def _show_result(self) -> None:
        self.result = result = self.queries.current()
        test = self._tests.get(result.query) if result else None
        self.failure.setVisible(test is not None and not test.passed)
        self.failure.setText(describe_test(test) if test else "")
        self._changes = {}
        self._comparing.cancel()
        self.answers.unanswered = result.query if result and not result.variables else ""
        if result is None:
            empty = "The file has no queries. Type one above, or see the Facts tab."
        elif result.variables:
            empty = "No answers. To learn why one is missing, ask for it by name, without variables."
        else:
            empty = "No: this does not follow."
        self.answers.table.empty.setText(empty)
        headings = [*result.variables, "Truth"] if result else []
        self.answers.table.rows.fill(headings, result.answers if result else [], self._cells, self._look)
        if result and (earlier := self._earlier.get(result.query)):
            self._comparing.start(self._compare(result, earlier, headings))

    def _compare(self, result: QueryResult, earlier: QueryResult, headings: list[str]) -> Iterator[None]:
        """Put the answers that appeared or vanished first."""
        gone: dict[tuple[str, ...], Answer] = {}
        for start in range(0, len(earlier.answers), BATCH):
            gone.update((answer.values, answer) for answer in earlier.answers[start : start + BATCH])
            yield
        changes: dict[int, str] = {}
        changed: list[Answer] = []
        same: list[Answer] = []
        for number, answer in enumerate(result.answers):
            old = gone.pop(answer.values, None)
            if old == answer:
                same.append(answer)
            else:
                changes[id(answer)] = f"was {old.truth}" if old else "appeared"
                changed.append(answer)
            if not number % BATCH:
                yield
        self._changes = changes | dict.fromkeys(map(id, gone.values()), "vanished")
        if self._changes:
            shown = [*changed, *gone.values(), *same]
            self.answers.table.rows.fill([*headings, "Change"], shown, self._cells, self._look)
            self.answers.count.setText(counted(len(result.answers), "answer"))

    def _cells(self, answer: Answer) -> tuple[str, ...]:
        if not self._changes:
            return (*answer.values, answer.truth.value)
        change = self._changes.get(id(answer), "")
        return (*answer.values, "" if change == "vanished" else answer.truth.value, change)

    def _look(self, answer: Answer, column: int) -> Look:
        look = TRUTH_LOOKS[answer.truth] if column == len(answer.values) else PLAIN
        if change := self._changes.get(id(answer)):
            return look._replace(tint="error_tint" if change == "vanished" else "success_tint")
        return look

    def _atom_of(self, answer: Answer) -> str:
        from reasoning.assist.snippets import instantiate

        assert self.result is not None
        return instantiate(self.result.query, self.result.variables, answer.values)
