"""How a row of an explanation is painted: the claim, why, and the user's statement beneath, all wrapped."""

import math
from typing import NamedTuple

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QPointF, QRect, QSize, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QTextCharFormat, QTextLayout, QTextOption
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTreeWidget

from editor.buffer import units
from editor.debugging import pens
from reasoning.graphs.text import printable

ROW = Qt.ItemDataRole.UserRole
MIN_TEXT_WIDTH = 300
_SIGN_WIDTH = 18
_PADDING = 3
_MAX_LENGTH = 1200

_Index = QModelIndex | QPersistentModelIndex


class Wording(NamedTuple):
    sign: str = ""
    tone: str = "muted"
    claim: str = ""
    phrase: str = ""
    quote: str = ""
    """One of the user's statements."""
    place: str = ""

    def __str__(self) -> str:
        return " ".join(filter(None, (self.claim, self.phrase, self.quote, self.place and f"({self.place})")))


class StepPainter(QStyledItemDelegate):
    """Lays text out with formats over plain characters, so nothing in it is read as markup."""

    def __init__(self, tree: QTreeWidget, wordings: list[Wording]) -> None:
        """An item's `ROW` data is its index in `wordings`."""
        super().__init__(tree)
        self._tree, self._wordings = tree, wordings
        self._heights: dict[Wording, tuple[int, int]] = {}
        self._code = QFont()

    def restyle(self, code: QFont) -> None:
        self._code = code
        self._heights.clear()

    def link_rect(self, index: _Index, rect: QRect) -> QRect:
        """Where the row's place is written."""
        metrics = self._tree.fontMetrics()
        place = self._wordings[index.data(ROW)].place
        width = min(metrics.horizontalAdvance(place), 150) + 12 if place else 0
        height = max(metrics.height(), QFontMetrics(self._code).height())
        return QRect(rect.right() - width, rect.top() + _PADDING, width, height)

    def sizeHint(self, option: QStyleOptionViewItem, index: _Index) -> QSize:
        depth, above = 1, index.parent()
        while above.isValid():
            depth, above = depth + 1, above.parent()
        rect = QRect(0, 0, self._tree.columnWidth(0) - depth * self._tree.indentation(), 1)
        wording, width = self._wordings[index.data(ROW)], self._text_width(index, rect)
        if self._heights.get(wording, (0, 0))[0] != width:
            self._heights[wording] = width, math.ceil(self._layout(wording, width).boundingRect().height())
        return QSize(rect.width(), self._heights[wording][1] + 2 * _PADDING)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        wording, rect = self._wordings[index.data(ROW)], option.rect
        link = self.link_rect(index, rect)
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(rect, pens.colour("selection"))
        painter.setPen(pens.colour(wording.tone))
        bold = QFont(self._tree.font())
        bold.setBold(True)
        painter.setFont(bold)
        sign = QRect(rect.left(), link.top(), _SIGN_WIDTH - 3, link.height())
        painter.drawText(sign, Qt.AlignmentFlag.AlignCenter, wording.sign)
        painter.setFont(self._tree.font())
        painter.setPen(pens.colour("accent"))
        place = self._tree.fontMetrics().elidedText(
            wording.place, Qt.TextElideMode.ElideMiddle, link.width() - 8
        )
        painter.drawText(link, Qt.AlignmentFlag.AlignCenter, place)
        layout = self._layout(wording, self._text_width(index, rect))
        layout.draw(painter, QPointF(rect.left() + _SIGN_WIDTH, rect.top() + _PADDING))
        painter.restore()

    def _text_width(self, index: _Index, rect: QRect) -> int:
        return max(rect.width() - _SIGN_WIDTH - self.link_rect(index, rect).width() - 2, 40)

    def _layout(self, wording: Wording, width: int) -> QTextLayout:
        heavy = QFont(self._code)
        heavy.setBold(True)
        parts = (
            ("", wording.claim, heavy, "error" if wording.tone == "error" else "text"),
            ("  ", wording.phrase, self._tree.font(), "muted"),
            ("\n", wording.quote, self._code, "text"),
        )
        text, formats = "", []
        for separator, part, font, tone in parts:
            if part:
                text += separator * bool(text)
                part = printable(part if len(part) <= _MAX_LENGTH else part[:_MAX_LENGTH] + "…")
                style, span = QTextCharFormat(), QTextLayout.FormatRange()
                style.setFont(font)
                style.setForeground(pens.colour(tone))
                span.start, span.length, span.format = units(text), units(part), style
                formats.append(span)
                text += part
        layout = QTextLayout(text.replace("\n", "\u2028"), self._tree.font())
        option = QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        layout.setTextOption(option)
        layout.setFormats(formats)
        layout.beginLayout()
        top = 0.0
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width)
            line.setPosition(QPointF(0, top))
            top += line.height() + 1
        layout.endLayout()
        return layout
