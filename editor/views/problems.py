"""What the checks found: the Problems list, the Safeness table, and the places where a name is used."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from editor.session import Session
from editor.views.table import PLAIN, Look, Table
from editor.widgets import column
from reasoning.model.diagnostics import Diagnostic, Severity
from reasoning.model.reports import Cited, RuleSafeness

_COLOURS = {Severity.ERROR: "error", Severity.WARNING: "warning", Severity.INFO: "accent"}
_CONDITIONS = {
    "Datalog": "Datalog-safe: every variable is in a positive body atom, or is computed from such variables.",
    "DL": "DL-safe: every variable is in a positive closed body atom, or is computed from such variables.",
    "Weak": "Weakly safe: Datalog-safe, and each variable of a closed atom is DL-safe.",
    "Guarded": "Guarded: one positive body atom holds all variables; or the rule is free, or has only one.",
}


class ProblemsView(QWidget):
    fixes_requested = Signal(object, object)
    """A diagnostic, and where on the screen to offer its fixes."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._document = session.document
        self.table: Table[Diagnostic] = Table("Problems", wide=1, wrap=True)
        self.table.empty.setText("Checking…")
        session.document.loaded.connect(lambda: self.table.empty.setText("Checking…"))
        session.checked.connect(
            lambda: self.table.empty.setText("No problems. Mistakes are listed here as you type.")
        )
        self.setLayout(column(self.table))
        self.setFocusProxy(self.table)
        self.table.jump_on_choice(lambda problem: session.jump_requested.emit(problem.span))
        self.table.menu_requested.connect(
            lambda point: self.fixes_requested.emit(self.table.current(), point)
        )

    def display(self, problems: Sequence[Diagnostic]) -> None:
        def cells(problem: Diagnostic) -> tuple[str, str]:
            return self._document.describe(problem.span) or problem.severity.capitalize(), problem.message

        def look(problem: Diagnostic, column: int) -> Look:
            if column:
                return PLAIN
            tip = f"{problem.severity.capitalize()}: {problem.code}\n{cells(problem)[0]}"
            return Look(_COLOURS[problem.severity], icon=problem.severity, tip=tip)

        self.table.rows.fill(("Where", "Problem"), problems, cells, look)


class SafenessView(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.table: Table[RuleSafeness] = Table("Safeness of the rules", wide=0, wrap=True)
        self.table.empty.setText("Each rule with variables is judged here by the four safeness conditions.")
        self.table.rows.heading_tips = ("", *_CONDITIONS.values())
        self.setLayout(column(self.table))
        self.setFocusProxy(self.table)
        self.table.jump_on_choice(lambda rule: session.jump_requested.emit(rule.span))

    def display(self, rules: Sequence[RuleSafeness]) -> None:
        def offenders(rule: RuleSafeness) -> list[str]:
            lists = (rule.not_datalog_safe, rule.not_dl_safe, rule.not_weakly_safe, rule.not_guarded)
            return [", ".join(variables) for variables in lists]

        def cells(rule: RuleSafeness) -> tuple[str, ...]:
            return " ".join(rule.text.split()), *(
                f"no: {names}" if names else "yes" for names in offenders(rule)
            )

        def look(rule: RuleSafeness, column: int) -> Look:
            if not column:
                return PLAIN
            names, condition = offenders(rule)[column - 1], self.table.rows.heading_tips[column]
            return (
                Look("warning", tip=f"Broken by {names}.\n{condition}")
                if names
                else Look("success", tip=condition)
            )

        self.table.rows.fill(("Rule", *_CONDITIONS), rules, cells, look)


class UsagesView(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._document = session.document
        self.table: Table[Cited] = Table("Usages", wide=1)
        self.table.empty.setText("Put the cursor on a name and press Shift+F12 to list where it is used.")
        self.setLayout(column(self.table))
        self.setFocusProxy(self.table)
        self.table.jump_on_choice(lambda usage: session.jump_requested.emit(usage.span))

    def display(self, usages: Sequence[Cited]) -> None:
        self.table.rows.fill(
            ("Where", "Statement"), usages, lambda u: (self._document.describe(u.span), u.text)
        )
