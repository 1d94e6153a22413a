"""Text that can be read and copied, but not edited."""

from PySide6.QtCore import Qt

from editor.buffer import Buffer
from editor.panes.pane_edit import PaneEdit


class Viewer(PaneEdit):
    def __init__(self, buffer: Buffer, name: str) -> None:
        super().__init__(buffer, name, lambda line: line + 1)
        self.setTabChangesFocus(True)
        self.setReadOnly(True)

    def show_text(self, text: str) -> None:
        self.buffer.lines = text.split("\n")
        self.buffer.refill()
        self.fit_gutter(len(self.buffer.lines))

    def setReadOnly(self, _: bool) -> None:
        flags = Qt.TextInteractionFlag
        self.setTextInteractionFlags(flags.TextSelectableByMouse | flags.TextSelectableByKeyboard)
