"""A look into an imported file, which leaves the document open."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QDialog, QWidget

from editor.buffer import Buffer
from editor.panes.decorations import Mark
from editor.panes.viewer import Viewer
from editor.widgets import ElidedLabel, button, column, row
from reasoning.model.diagnostics import Span


class SourceWindow(QDialog):
    """Accepted if the user wants to edit the file."""

    def __init__(self, parent: QWidget, path: Path, text: str, span: Span, font: QFont) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"{path.name} (read-only) — Surnia")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._span = span
        self.text = Viewer(Buffer("header", self), f"Text of {path.name}")
        self.text.set_code_font(font)
        buttons = (button("Open for Editing", self.accept), button("Close", self.reject))
        self.setLayout(column(self.text, row(ElidedLabel(str(path)), None, *buttons)))
        self.resize(820, 520)
        self.text.buffer.filling_changed.connect(self._on_filling, Qt.ConnectionType.QueuedConnection)
        self.text.show_text(text)

    def _on_filling(self, filling: bool) -> None:
        if not filling and self._span.line:
            self.text.select((self._span.line - 1, self._span.column - 1))
            self.text.set_marks("highlight", {self._span.line - 1: [Mark("match")]})
