"""Writing other files from the document: the knowledge base, what it infers, and answers."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

from editor.dialogs.losses import confirm_losses
from editor.dialogs.messages import choose_target, tell
from editor.jobs import file_jobs
from editor.saving import Saver
from editor.session import Session
from reasoning.formats.text import write_atomically
from reasoning.model.diagnostics import Diagnostic, UsageError
from reasoning.model.reports import FileReport, QueryResult

ANSWER_FORMATS = {"CSV": ".csv", "Excel workbook": ".xlsx", "JSON": ".json", "Tab-separated values": ".tsv"}


class Exporter:
    def __init__(self, window: QWidget, session: Session, saver: Saver) -> None:
        self._window, self._session, self._saver = window, session, saver

    def knowledge_base(self) -> None:
        from reasoning.tasks.files import FORMATS

        suffixes = {entry.label: entry.suffix for entry in FORMATS}
        own = self._session.document.path
        proposal = self._saver.proposal(".ttl" if own and own.suffix == ".owl" else ".owl")
        choose_target(
            self._window, "Export", proposal, suffixes, lambda path: self._render(file_jobs.render, path)
        )

    def inferred_facts(self) -> None:
        from reasoning.tasks.files import FORMATS, RULE_FORMATS

        suffixes = {entry.label: entry.suffix for entry in FORMATS if entry not in RULE_FORMATS}
        proposal = self._saver.proposal("-inferred.ttl")
        choose_target(
            self._window,
            "Export Inferred Facts",
            proposal,
            suffixes,
            lambda p: self._render(file_jobs.render_inferred, p),
        )

    def answers(self, result: QueryResult | None) -> None:
        if result is None:
            tell(self._window, "No answers to export", "Run a query first. Its answers can then be exported.")
            return

        def export(path: Path) -> None:
            self._session.call(
                file_jobs.render_answers,
                result,
                path.suffix,
                done=lambda data: self._write(path, data),
                failed=self._fail,
            )

        choose_target(
            self._window, "Export Answers", self._saver.proposal("-answers.csv"), ANSWER_FORMATS, export
        )

    def _render(self, function: Callable[..., FileReport], path: Path) -> None:
        from reasoning.tasks.files import syntax_for

        def rendered(report: FileReport) -> None:
            if report.errors:
                self._fail(*report.errors)
            else:
                losses = report.diagnostics
                confirm_losses(
                    self._window,
                    self._session,
                    path,
                    losses,
                    "Export",
                    lambda: self._write(path, report.data),
                )

        try:
            self._session.submit(function, syntax_for(path), path, done=rendered, failed=self._fail)
        except UsageError as problem:
            self._fail(problem.diagnostic)

    def _write(self, path: Path, data: bytes) -> None:
        own = self._session.document.path
        try:
            if own and own.exists() and path.exists() and path.samefile(own):
                tell(
                    self._window,
                    "Not exported",
                    f"{path.name} is the file being edited. Choose another name.",
                )
                return
            write_atomically(path, data)
        except OSError as problem:
            tell(self._window, "Not exported", f"{path} was not written: {problem.strerror or problem}.")
        else:
            self._session.said.emit(f"Exported {path}.")

    def _fail(self, *problems: Diagnostic) -> None:
        lines = [
            ": ".join(filter(None, (self._session.document.describe(p.span), p.message)))
            for p in problems[:200]
        ]
        tell(
            self._window,
            "Not exported",
            f"Nothing was written.\n\n{lines[0]}",
            "\n".join(lines) * (len(lines) > 1),
        )
