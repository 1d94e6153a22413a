"""What a look comes to in Qt: colours, pens, fonts and outlines."""

import math
from functools import cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainterPath, QPen, QPolygonF
from PySide6.QtWidgets import QApplication

from editor import theme
from reasoning.graphs.geometry import Curve, Point, Rect, along
from reasoning.graphs.graph import PLAIN, TITLE, Look, Shape, Stroke, Tip
from reasoning.graphs.text import FONT_PIXELS, Metrics

_DASHES = {Stroke.DASHED: [4.5, 3.0], Stroke.DOTTED: [0.2, 2.4]}
_MEASURED = "".join(map(chr, range(32, 127))) + "≡−…⊓⊔¬∃∀"


def colour(tone: str) -> QColor:
    return QColor(getattr(theme.current(), tone))


def tint(tone: str, share: float = 0.08) -> QColor:
    """The background, with a little of a colour in it."""
    base, full = colour("base"), colour(tone)
    channels = ((base.red(), full.red()), (base.green(), full.green()), (base.blue(), full.blue()))
    red, green, blue = (round(a + (b - a) * share) for a, b in channels)
    return QColor(red, green, blue)


def pen(look: Look, *, solid: bool = False) -> QPen:
    made = QPen(colour(look.tone), 2.0 if look.heavy else 1.5 if look.stroke is Stroke.DOTTED else 1.15)
    made.setCapStyle(Qt.PenCapStyle.RoundCap)
    made.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    if look.stroke in _DASHES and not solid:
        made.setDashPattern(_DASHES[look.stroke])
    return made


def font(look: Look) -> QFont:
    """Unhinted, so that its text keeps its proportions at every zoom."""
    made = QFont(QApplication.font())
    made.setPixelSize(FONT_PIXELS)
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    made.setBold(look.heavy)
    made.setItalic(look.italic)
    made.setStrikeOut(look.struck)
    return made


@cache
def metrics() -> Metrics:
    measures = (QFontMetricsF(font(look)) for look in (PLAIN, TITLE))
    return Metrics(*({c: measure.horizontalAdvance(c) for c in _MEASURED} for measure in measures))


def rectangle(rect: Rect) -> QRectF:
    return QRectF(rect.left, rect.top, rect.width, rect.height)


def outline(shape: Shape, rect: Rect) -> QPainterPath:
    path = QPainterPath()
    if shape is Shape.HEXAGON:
        left, top, right, bottom = rect
        middle, cut = rect.centre[1], min(10, rect.height / 2.5)
        upper = [(left, middle), (left + cut, top), (right - cut, top)]
        return _polygon([*upper, (right, middle), (right - cut, bottom), (left + cut, bottom)])
    radius = min(13, rect.height / 2) if shape is Shape.ROUND else 2.5
    path.addRoundedRect(rectangle(rect), radius, radius)
    return path


def stroke(curve: Curve) -> QPainterPath:
    points = [QPointF(*point) for point in curve]
    path = QPainterPath(points[0])
    for index in range(1, len(points), 3):
        path.cubicTo(points[index], points[index + 1], points[index + 2])
    return path


def tip(look: Look, curve: Curve) -> tuple[QPainterPath, QColor]:
    """The mark at a curve's end, and what to fill it with."""
    (x, y), (px, py) = curve[-1], along(curve[-4:], 0.93)
    length = math.hypot(x - px, y - py) or 1
    dx, dy = (x - px) / length, (y - py) / length

    def at(back: float, side: float) -> Point:
        return x - dx * back - dy * side, y - dy * back + dx * side

    corners = {
        Tip.ARROW: [at(1, 0), at(8, 3), at(8, -3)],
        Tip.HOLLOW: [at(1, 0), at(10, 4.5), at(10, -4.5)],
        Tip.BAR: [at(3, 5), at(4.5, 5), at(4.5, -5), at(3, -5)],
    }
    return _polygon(corners[look.tip]), colour("base" if look.tip is Tip.HOLLOW else look.tone)


def _polygon(corners: list[Point]) -> QPainterPath:
    path = QPainterPath()
    path.addPolygon(QPolygonF([QPointF(*corner) for corner in corners]))
    path.closeSubpath()
    return path
