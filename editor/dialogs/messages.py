"""Questions and notices. None of them runs an event loop of its own: the answer comes as a call."""

from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from editor.widgets import literal_title

Choices = Mapping[str, Callable[[], object] | None]


def ask(parent: QWidget, title: str, text: str, choices: Choices, details: str = "") -> QMessageBox:
    """The first choice is the default, and Escape picks the last."""
    box = QMessageBox(parent)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setWindowTitle(title)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.setText(text)
    role = QMessageBox.ButtonRole
    roles = [role.AcceptRole, *[role.DestructiveRole] * (len(choices) - 2), role.RejectRole]
    buttons = {
        box.addButton(literal_title(name), roles[n]): then for n, (name, then) in enumerate(choices.items())
    }
    box.setDefaultButton(next(iter(buttons)))
    box.setEscapeButton(next(reversed(buttons)))
    box.setDetailedText(details)

    def answered() -> None:
        for button, then in buttons.items():
            if then and button is box.clickedButton():
                then()

    box.finished.connect(answered)
    box.open()
    return box


def tell(parent: QWidget, title: str, text: str, details: str = "") -> QMessageBox:
    return ask(parent, title, text, {"OK": None}, details)


def choose_file(
    parent: QWidget, title: str, folder: Path, filters: list[str], then: Callable[[Path], object]
) -> None:
    dialog = _file_dialog(parent, title, folder, filters)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    dialog.accepted.connect(lambda: then(Path(dialog.selectedFiles()[0])))
    dialog.open()


def choose_target(
    parent: QWidget, title: str, proposal: Path, suffixes: Mapping[str, str], then: Callable[[Path], object]
) -> None:
    """Ask where to write. `suffixes` maps the name of each format to its suffix, dot included."""
    filters = {f"{name} (*{suffix})": suffix for name, suffix in suffixes.items()}
    dialog = _file_dialog(parent, title, proposal.parent, list(filters))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.selectNameFilter(next((f for f in filters if filters[f] == proposal.suffix), next(iter(filters))))
    dialog.setDefaultSuffix(filters[dialog.selectedNameFilter()])
    dialog.selectFile(proposal.name)
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
    dialog.accepted.connect(lambda: then(Path(dialog.selectedFiles()[0])))
    dialog.open()


def _file_dialog(parent: QWidget, title: str, folder: Path, filters: list[str]) -> QFileDialog:
    dialog = QFileDialog(parent, title, str(folder))
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setNameFilters(filters)
    return dialog
