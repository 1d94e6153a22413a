"""The query bar, and the tabs that show what a run found."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QTabWidget, QWidget

from editor.jobs.assist_jobs import Analysis
from editor.panes.query_bar import QueryBar
from editor.session import Session
from editor.views.answers import AnswersView
from editor.views.compare import CompareView
from editor.views.facts import FactsView, ModelsView
from editor.views.program import ProgramView
from editor.views.result import ResultView
from editor.widgets import column, named

LIVE_PAUSE_MS = 300
"""Counted from the end of the checks, which have waited for a pause of their own."""


class Results(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._pause = QTimer(self, singleShot=True, interval=LIVE_PAUSE_MS)
        self.bar = QueryBar(session.document)
        self.answers = AnswersView(session, lambda: self.bar.text)
        self.facts, self.models, self.program = FactsView(session), ModelsView(session), ProgramView(session)
        self.compare = CompareView(session, self.current_query)
        self.tabs = named(QTabWidget(), "Results")
        for title, view in (
            ("Answers", self.answers),
            ("Facts", self.facts),
            ("Models", self.models),
            ("Program", self.program),
            ("Compare", self.compare),
        ):
            self.tabs.addTab(view, title)
        self.setLayout(column(self.bar, self.tabs))
        self.setFocusProxy(self.bar.field)
        self._pause.timeout.connect(self._renew)
        self.bar.field.entered.connect(self._show_answers)
        session.outdated.connect(self._pause.stop)
        session.checked.connect(self._on_check)
        session.document.loaded.connect(lambda: self.tabs.setCurrentWidget(self.answers))

    def set_code_font(self, font: QFont) -> None:
        self.bar.set_code_font(font)
        self.program.text.set_code_font(font)

    def current_query(self) -> str:
        """The query in the bar, else the one whose answers are shown, else the file's first."""
        result, queries = self.answers.result, self.bar.file_queries
        return self.bar.text or (
            result.query if result and result.query in queries else next(iter(queries), "")
        )

    def set_live(self, live: bool) -> None:
        self.answers.live = live
        if live and not self.answers.is_current:
            self._pause.start()
        else:
            self._pause.stop()

    def run(self) -> None:
        self._pause.stop()
        self._renew()
        if self.tabs.currentWidget() is self.compare:
            self.compare.compute()

    def _renew(self) -> None:
        self.answers.compute()
        view = self.tabs.currentWidget()
        if isinstance(view, ResultView) and view is not self.answers:
            view.compute()

    def _show_answers(self) -> None:
        if self.tabs.currentWidget() is not self.compare:
            self.tabs.setCurrentWidget(self.answers)

    def _on_check(self, analysis: Analysis) -> None:
        self.bar.file_queries = analysis.queries
        if self.answers.live and not analysis.report.errors and not self.answers.is_current:
            self._pause.start()
