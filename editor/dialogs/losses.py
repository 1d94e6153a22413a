"""The list of what a format cannot hold, shown before a file is written."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from editor.session import Session
from editor.views.table import Table
from editor.widgets import column, label
from reasoning.model.diagnostics import Diagnostic


class LossesDialog(QDialog):
    def __init__(
        self, parent: QWidget, session: Session, path: Path, losses: Sequence[Diagnostic], verb: str
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"{verb} {path.name}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.table: Table[Diagnostic] = Table("What is lost or hidden", wide=1, wrap=True)
        self.table.rows.fill(
            ("Where", "Note"), losses, lambda d: (session.document.describe(d.span), d.message)
        )
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        go = buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        heading = label(
            f"Before {path.name} is written: what other tools will not see, or the format cannot hold.",
            wrap=True,
        )
        self.setLayout(column(heading, self.table, buttons, margin=12))
        go.setDefault(True)
        go.setFocus()
        self.resize(680, 340)


def confirm_losses(
    parent: QWidget,
    session: Session,
    path: Path,
    losses: Sequence[Diagnostic],
    verb: str,
    then: Callable[[], None],
) -> None:
    """Call `then` if there are no losses, or the user accepts them."""
    if not losses:
        then()
        return
    dialog = LossesDialog(parent, session, path, losses, verb)
    dialog.accepted.connect(then)
    dialog.open()
