"""The legend: a sample of each look that the drawing uses, with its meaning."""

from typing import NamedTuple

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from editor.debugging import pens
from reasoning.graphs.drawing import Drawing
from reasoning.graphs.geometry import Rect, between
from reasoning.graphs.graph import REMARK, Look

_ROW = 20
_MARGIN = 6
_SAMPLE = 28
_GAP = 5
_ENTRY_GAP = 16


class Entry(NamedTuple):
    """One meaning, as a node, an edge and a line of text show it."""

    meaning: str
    node: Look | None = None
    edge: Look | None = None
    line: Look | None = None

    @property
    def width(self) -> float:
        measure = pens.metrics().width
        shapes = (_SAMPLE + _GAP) * (bool(self.node) + bool(self.edge))
        return shapes + (measure(self.line.sample) + 2 * _GAP if self.line else 0) + measure(self.meaning) + 2


def entries_of(drawing: Drawing) -> list[Entry]:
    rows = [row for box in drawing.boxes for row in box.rows] + [
        r for route in drawing.routes for r in route.rows
    ]
    nodes, edges, lines = (
        {look.meaning: look for look in looks if look.meaning}
        for looks in (
            [box.node.look for box in drawing.boxes],
            [route.edge.look for route in drawing.routes],
            [row.line.look for row in rows if row.line],
        )
    )
    meanings = dict.fromkeys([*sorted(nodes), *sorted(edges | lines)])
    return [
        Entry(meaning, nodes.get(meaning), edges.get(meaning), lines.get(meaning)) for meaning in meanings
    ]


def _places(entries: list[Entry], width: float) -> list[tuple[float, float]]:
    places: list[tuple[float, float]] = []
    x, y = float(_MARGIN), _MARGIN / 2
    for entry in entries:
        if places and x + entry.width > width - _MARGIN:
            x, y = _MARGIN, y + _ROW
        places.append((x, y))
        x += entry.width + _ENTRY_GAP
    return places


def legend_height(entries: list[Entry], width: float) -> int:
    return int(_places(entries, width)[-1][1] + _ROW + _MARGIN / 2) if entries else 0


def legend_width(entries: list[Entry]) -> float:
    """The least that cuts no entry."""
    return max((entry.width for entry in entries), default=0) + 2 * _MARGIN


def paint_legend(painter: QPainter, entries: list[Entry], width: float) -> None:
    def write(text: str, look: Look, x: float, y: float) -> None:
        painter.setFont(pens.font(look))
        painter.setPen(pens.colour(look.tone))
        painter.drawText(QRectF(x, y, width, _ROW), Qt.AlignmentFlag.AlignVCenter, text)

    for entry, (x, y) in zip(entries, _places(entries, width), strict=True):
        if entry.node:
            painter.setPen(pens.pen(entry.node))
            painter.setBrush(pens.tint(entry.node.tone))
            painter.drawPath(pens.outline(entry.node.shape, Rect(x, y + 4, x + _SAMPLE, y + _ROW - 3)))
            x += _SAMPLE + _GAP
        if entry.edge:
            curve = [between((x, y + _ROW / 2), (x + _SAMPLE, y + _ROW / 2), n / 3) for n in range(4)]
            painter.strokePath(pens.stroke(curve), pens.pen(entry.edge))
            mark, fill = pens.tip(entry.edge, curve)
            painter.setPen(pens.pen(entry.edge, solid=True))
            painter.setBrush(fill)
            painter.drawPath(mark)
            x += _SAMPLE + _GAP
        if entry.line:
            room = pens.metrics().width(entry.line.sample) + _GAP
            painter.fillRect(
                QRectF(x, y + 2, room, _ROW - 3),
                pens.tint(entry.line.tone, 0.2 if entry.line.tinted else 0.06),
            )
            write(entry.line.sample, entry.line, x + _GAP / 2, y)
            x += room + _GAP
        write(entry.meaning, REMARK, x, y)


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__(accessibleName="Legend")
        self.entries: list[Entry] = []
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def describe(self, drawing: Drawing) -> None:
        self.entries = entries_of(drawing)
        self.setAccessibleDescription("; ".join(entry.meaning for entry in self.entries))
        self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(0, legend_height(self.entries, self.width()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.updateGeometry()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), pens.colour("base"))
            painter.fillRect(0, 0, self.width(), 1, pens.colour("border"))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_legend(painter, self.entries, self.width())
