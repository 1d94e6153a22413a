"""A line above the panes, for news that the user may want to act on."""

from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QFrame, QPushButton

from editor.widgets import button, label, row, tool_button


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.message = label(wrap=True)
        self.buttons: dict[str, QPushButton] = {}
        self._row = row(self.message, tool_button("close", "Dismiss", self.hide))
        self._row.setStretch(0, 1)
        self.setLayout(self._row)
        self.hide()

    def announce(self, text: str, choices: Mapping[str, Callable[[], object]]) -> None:
        self.message.setText(text)
        for old in self.buttons.values():
            old.hide()
            old.deleteLater()
        self.buttons = {name: button(name, then) for name, then in choices.items()}
        for new in self.buttons.values():
            self._row.insertWidget(self._row.count() - 1, new)
        self.show()
