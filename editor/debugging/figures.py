"""The scene items of nodes and edges. They are Qt's own, so painting them runs no Python."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainterPath, QPainterPathStroker, QPen, QTransform
from PySide6.QtWidgets import QGraphicsItem, QGraphicsPathItem, QGraphicsScene, QGraphicsSimpleTextItem

from editor.debugging import pens
from reasoning.graphs.drawing import BADGE_PADDING, LABEL_PADDING, NODE_PADDING, Box, Route
from reasoning.graphs.geometry import Point, Rect, along, arc, around
from reasoning.graphs.graph import REMARK, Line, Look, Shape
from reasoning.graphs.text import ROW_HEIGHT, Row

_BAND, _HALO, _EDGE, _TIP, _LABEL, _NODE = range(6)
_NO_PEN = QPen(Qt.PenStyle.NoPen)
_TWIN_BEND = 30


def _shape(
    path: QPainterPath, pen: QPen, fill: QColor | None, parent: QGraphicsItem | None
) -> QGraphicsPathItem:
    item = QGraphicsPathItem()
    _reshape(item, path)
    if parent:
        item.setParentItem(parent)
    item.setPen(pen)
    if fill:
        item.setBrush(fill)
    return item


def _reshape(item: QGraphicsPathItem, path: QPainterPath) -> None:
    """An empty path is not painted, since in SVG it would be an invalid element."""
    if scene := item.scene():
        scene.update(item.sceneBoundingRect())
    item.setPath(path)
    item.setFlag(QGraphicsItem.GraphicsItemFlag.ItemHasNoContents, path.isEmpty())


def _write(text: str, look: Look, room: Rect, parent: QGraphicsItem, *, centred: bool) -> QGraphicsItem:
    """Text that turns out wider than was measured is narrowed to fit, never cut."""
    item = QGraphicsSimpleTextItem(text)
    item.setParentItem(parent)
    item.setFont(pens.font(look))
    item.setBrush(pens.colour(look.tone))
    size = item.boundingRect()
    if size.width() > room.width + 2:
        item.setTransform(QTransform.fromScale(room.width / size.width(), 1))
    spare = max(room.width - size.width(), 0)
    item.setPos(room.left + spare / 2 * centred, room.top + (room.height - size.height()) / 2)
    return item


def add_band(scene: QGraphicsScene, title: str, rect: Rect) -> list[QGraphicsItem]:
    band = _shape(pens.outline(Shape.BOX, rect), _NO_PEN, pens.tint("muted", 0.09), None)
    band.setZValue(_BAND)
    scene.addItem(band)
    room = Rect(rect.left, rect.top + 4, rect.right, rect.top + 4 + ROW_HEIGHT)
    return [band, _write(title, REMARK, room, band, centred=True)]


class Figure:
    """A panel of text rows, which is a node or an edge's label."""

    def __init__(self, scene: QGraphicsScene, rect: Rect, rows: list[Row], padding: Point) -> None:
        self.rect, self.rows, self._padding = rect, rows, padding
        self.panel = _shape(QPainterPath(), _NO_PEN, None, None)
        self.panel.setPos(rect.left, rect.top)
        self.halo = _shape(QPainterPath(), _NO_PEN, None, None)
        self.halo.setZValue(_HALO)
        self.texts: list[QGraphicsItem] = []
        self._marker = _shape(QPainterPath(), _NO_PEN, pens.colour("selection"), self.panel)
        self._marker.setZValue(-1)
        self._tints: list[QGraphicsItem] = []
        scene.addItem(self.panel)
        scene.addItem(self.halo)

    @property
    def lines(self) -> Sequence[Line]:
        raise NotImplementedError

    @property
    def note(self) -> str:
        raise NotImplementedError

    def silhouette(self) -> QPainterPath:
        raise NotImplementedError

    def line_at(self, point: Point) -> Line | None:
        row = int((point[1] - self.rect.top - self._padding[1]) // ROW_HEIGHT)
        return self.rows[min(max(row, 0), len(self.rows) - 1)].line if self.rect.holds(point) else None

    def glow(self, tone: str, line: Line | None = None) -> None:
        """Surround the figure with a colour, or with none, and mark one of its lines."""
        _reshape(self.halo, self.silhouette() if tone else QPainterPath())
        if tone:
            self.halo.setPen(
                QPen(
                    pens.tint(tone, 1 if tone == "selection" else 0.5),
                    8,
                    c=Qt.PenCapStyle.RoundCap,
                    j=Qt.PenJoinStyle.RoundJoin,
                )
            )
        marked = QPainterPath()
        for number, row in enumerate(self.rows if line and len(self.lines) > 1 else ()):
            if row.line is line:
                marked.addRect(pens.rectangle(self._row(number)).adjusted(-3, 0, 3, 0))
        _reshape(self._marker, marked)

    def _row(self, number: int) -> Rect:
        top = self._padding[1] + number * ROW_HEIGHT
        return Rect(self._padding[0], top, self.rect.width - self._padding[0], top + ROW_HEIGHT)

    def _fill(self, *, centred: bool, reserved: float = 0) -> None:
        for number, (text, line) in enumerate(self.rows):
            room, look = self._row(number), line.look if line else REMARK
            if look.tinted:
                stripe = pens.outline(
                    Shape.BOX, Rect(room.left - 3, room.top + 1, room.right + 3, room.bottom)
                )
                self._tints.append(_shape(stripe, _NO_PEN, pens.tint(look.tone, 0.2), self.panel))
                self._tints[-1].setZValue(-2)
            room = room._replace(right=room.right - reserved * (number == 0))
            self.texts.append(_write(text, look, room, self.panel, centred=centred))


class NodeFigure(Figure):
    def __init__(self, scene: QGraphicsScene, box: Box) -> None:
        self.node, self.badge = box.node, box.badge
        look = box.node.look
        inset = 5 * (look.shape is Shape.HEXAGON)
        super().__init__(scene, box.rect, box.rows, (NODE_PADDING[0] + inset, NODE_PADDING[1]))
        self.edges: list[EdgeFigure] = []
        _reshape(self.panel, pens.outline(look.shape, Rect(0, 0, box.rect.width, box.rect.height)))
        self.panel.setPen(pens.pen(look))
        self.panel.setBrush(pens.tint(look.tone))
        self.panel.setZValue(_NODE)
        width = pens.metrics().width(box.badge) + 2 * BADGE_PADDING
        self._fill(centred=len(box.rows) == 1, reserved=width * bool(box.badge))
        first = self._row(0)
        self._button = Rect(first.right + 4 - width, first.top, first.right + 4, first.bottom)
        if box.badge:
            pill = _shape(pens.outline(Shape.ROUND, self._button), _NO_PEN, pens.colour("accent"), self.panel)
            self.texts += [pill, _write(box.badge, Look(tone="on_accent"), self._button, pill, centred=True)]

    @property
    def lines(self) -> Sequence[Line]:
        return self.node.lines

    @property
    def note(self) -> str:
        return self.node.note

    def silhouette(self) -> QPainterPath:
        return pens.outline(self.node.look.shape, self.rect)

    def is_on_badge(self, point: Point) -> bool:
        return bool(self.badge) and self._button.moved(self.rect.left, self.rect.top).grown(3).holds(point)

    def move(self, dx: float, dy: float) -> None:
        self.rect = self.rect.moved(dx, dy)
        self.panel.moveBy(dx, dy)
        for edge in self.edges:
            edge.follow(dx, dy)

    def reveal(self, step: int) -> None:
        self.panel.setVisible(self.node.step <= step)
        for row, text in zip(self.rows, self.texts, strict=False):
            if row.line and row.line.step:
                text.setVisible(row.line.step <= step)


class EdgeFigure(Figure):
    def __init__(self, scene: QGraphicsScene, route: Route, source: NodeFigure, target: NodeFigure) -> None:
        super().__init__(scene, route.label, route.rows, LABEL_PADDING)
        self.edge, self.curve, self.source, self.target = route.edge, route.curve, source, target
        for end in dict.fromkeys((source, target)):
            end.edges.append(self)
        self.path = _shape(QPainterPath(), pens.pen(route.edge.look), None, None)
        self._tip = _shape(QPainterPath(), pens.pen(route.edge.look, solid=True), None, None)
        for item, level in ((self.path, _EDGE), (self._tip, _TIP)):
            item.setZValue(level)
            scene.addItem(item)
        if route.rows:
            _reshape(self.panel, pens.outline(Shape.BOX, Rect(0, 0, route.label.width, route.label.height)))
            self.panel.setBrush(pens.colour("base"))
            self.panel.setZValue(_LABEL)
            self._fill(centred=True)
        self._trace()

    @property
    def lines(self) -> Sequence[Line]:
        return self.edge.lines

    @property
    def note(self) -> str:
        return self.edge.note

    def silhouette(self) -> QPainterPath:
        return self.path.path()

    def is_near(self, point: Point) -> bool:
        spot = QPointF(*point)
        if not self.path.boundingRect().adjusted(-5, -5, 5, 5).contains(spot):
            return False
        stroker = QPainterPathStroker()
        stroker.setWidth(10)
        return stroker.createStroke(self.path.path()).contains(spot)

    def follow(self, dx: float, dy: float) -> None:
        """One of its ends was dragged."""
        if self.source is self.target:
            self.curve, self.rect = [(x + dx, y + dy) for x, y in self.curve], self.rect.moved(dx, dy)
        else:
            twins = [edge for edge in self.source.edges if self.target in (edge.source, edge.target)]
            turn = [edge for edge in twins if edge.source is self.source].index(self) + 1
            self.curve = arc(self.source.rect, self.target.rect, _TWIN_BEND * turn * (len(twins) > 1))
            self.rect = around(along(self.curve, 0.5), (self.rect.width, self.rect.height))
        self.panel.setPos(self.rect.left, self.rect.top)
        self._trace()

    def reveal(self, step: int) -> None:
        for item in (self.panel, self.path, self._tip):
            item.setVisible(max(self.source.node.step, self.target.node.step) <= step)

    def _trace(self) -> None:
        _reshape(self.path, pens.stroke(self.curve))
        mark, fill = pens.tip(self.edge.look, self.curve)
        if self.edge.mutual:
            mark.addPath(pens.tip(self.edge.look, self.curve[::-1])[0])
        _reshape(self._tip, mark)
        self._tip.setBrush(fill)
