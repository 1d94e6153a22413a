"""Small widgets and helpers. Qt guesses whether a string is markup; with these, text stays text."""

import html
from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QToolButton,
    QTreeWidget,
    QVBoxLayout,
    QWidget,
)

from editor import icons

W = TypeVar("W", bound=QWidget)

MAX_TIP_LENGTH = 2000


def literal_tip(text: str) -> str:
    """A tooltip that shows exactly this text."""
    if len(text) > MAX_TIP_LENGTH:
        text = text[:MAX_TIP_LENGTH] + "…"
    wrapping = "pre" if max(map(len, text.split("\n"))) <= 90 else "pre-wrap"
    return f'<p style="white-space: {wrapping}">{html.escape(text)}</p>' if text else ""


def literal_title(text: str) -> str:
    """The title of a menu item or tab that shows exactly this text."""
    return text.replace("&", "&&").replace("\t", " ").replace("\n", " ")


def named(widget: W, name: str) -> W:
    """Give the name that a screen reader speaks."""
    widget.setAccessibleName(name)
    return widget


def set_tone(widget: QWidget, tone: str) -> None:
    """Pick one of the style sheet's looks, such as `muted`, `error` or `success`."""
    if widget.property("tone") != tone:
        widget.setProperty("tone", tone)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def label(text: str = "", tone: str = "", *, wrap: bool = False) -> QLabel:
    made = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    made.setText(text)
    made.setProperty("tone", tone)
    return made


def hint_label(text: str = "") -> QLabel:
    """What an empty panel shows."""
    made = label(text, "hint", wrap=True)
    made.setAlignment(Qt.AlignmentFlag.AlignCenter)
    return made


def button(text: str, clicked: Callable[[], object], tip: str = "") -> QPushButton:
    made = QPushButton(text, autoDefault=False)
    made.setToolTip(tip)
    made.clicked.connect(lambda: clicked())
    return made


def titled_button(text: str, name: str, style: str = "") -> QToolButton:
    """`style` is what the style sheet knows it by."""
    made = named(QToolButton(autoRaise=True), name)
    made.setText(text)
    made.setToolTip(name)
    made.setObjectName(style)
    return made


def tool_button(icon: str, name: str, clicked: Callable[[], object] | None = None) -> QToolButton:
    made = titled_button("", name)
    icons.assign(made, icon)
    if clicked:
        made.clicked.connect(lambda: clicked())
    return made


def search_field(placeholder: str, name: str) -> QLineEdit:
    return named(QLineEdit(placeholderText=placeholder, clearButtonEnabled=True), name)


def plain_tree(name: str) -> QTreeWidget:
    tree = named(QTreeWidget(), name)
    tree.setHeaderHidden(True)
    tree.setUniformRowHeights(True)
    tree.setIndentation(14)
    return tree


def row(*items: QWidget | QLayout | None, margin: int = 6) -> QBoxLayout:
    """Items side by side. None is a gap that takes the spare room."""
    return _filled(QHBoxLayout(), items, margin, 6)


def column(*items: QWidget | QLayout | None, margin: int = 0) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, margin, min(margin, 8))


def _filled(
    layout: QBoxLayout, items: tuple[QWidget | QLayout | None, ...], margin: int, spacing: int
) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for item in items:
        if item is None:
            layout.addStretch()
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)
    return layout


class ElidedLabel(QLabel):
    """One line that gives way when room is short, and has its whole text as a tooltip."""

    def __init__(self, text: str = "", tone: str = "muted") -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self.setProperty("tone", tone)
        self.setText(text)

    def setText(self, text: str) -> None:
        super().setText(text.replace("\n", " "))
        self.setToolTip(literal_tip(text))

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        area = self.contentsRect()
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, area.width() + 1)
        with QPainter(self) as painter:
            painter.drawText(area, self.alignment(), text)
