"""The program that the semantics evaluates."""

from editor.buffer import Buffer
from editor.jobs import reasoning_jobs
from editor.panes.viewer import Viewer
from editor.session import Session
from editor.views.result import ResultView
from editor.widgets import column
from reasoning.model.reports import ProgramReport


class ProgramView(ResultView[ProgramReport]):
    hint = "Press F5 to see the program that the knowledge base is translated into."

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.text = Viewer(Buffer("rules", self), "Translated program")
        self.set_content(column(self.text))

    def compute(self) -> None:
        self.request(reasoning_jobs.program)

    def display(self, report: ProgramReport) -> None:
        if report.program.strip():
            self.text.show_text(report.program)
        else:
            self.say("The program is empty. Write some axioms or rules.")
