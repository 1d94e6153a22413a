"""The view on which every graph is shown: zoom, pan, drag, selection, and replay."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QResizeEvent,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QFrame, QGraphicsItem, QGraphicsScene, QGraphicsView, QToolTip

from editor.debugging import pens
from editor.debugging.figures import EdgeFigure, Figure, NodeFigure, add_band
from editor.slices import Sliced
from editor.widgets import literal_tip
from reasoning.graphs.drawing import Drawing
from reasoning.graphs.geometry import Point
from reasoning.graphs.graph import Line
from reasoning.model.diagnostics import NOWHERE, Span

MARGIN = 16
ZOOM_STEP = 1.25
_ZOOMS = (0.03, 4.0)
_LEGIBLE, _COMFORTABLE, _NATURAL = 0.55, 0.8, 1.15
"""A graph opens whole if it is legible so, and else in part, at a comfortable zoom."""
_ROAMING = 4000
_PAN_STEP = 60
_Key = Qt.Key
_ARROWS = {_Key.Key_Left: (-1, 0), _Key.Key_Right: (1, 0), _Key.Key_Up: (0, -1), _Key.Key_Down: (0, 1)}


class Choice(NamedTuple):
    """A node or an edge, and perhaps one of its lines."""

    figure: Figure
    line: Line | None = None

    @property
    def atom(self) -> str:
        if self.line and self.line.atom:
            return self.line.atom
        if isinstance(self.figure, EdgeFigure) and self.figure.edge.atom:
            return self.figure.edge.atom
        return self.figure.lines[0].atom if self.figure.lines else ""

    @property
    def span(self) -> Span:
        own = self.figure.edge.span if isinstance(self.figure, EdgeFigure) else self.figure.lines[0].span
        return self.line.span if self.line and self.line.span != NOWHERE else own

    @property
    def name(self) -> str:
        return self.figure.node.name if isinstance(self.figure, NodeFigure) else ""


def describe(figure: Figure) -> str:
    look = figure.node.look if isinstance(figure, NodeFigure) else None
    texts = [line.text for line in figure.lines]
    if isinstance(figure, EdgeFigure):
        look, arrow = figure.edge.look, "↔" if figure.edge.mutual else "→"
        texts.insert(0, f"{figure.source.lines[0].text} {arrow} {figure.target.lines[0].text}")
    note = "" if figure.note in texts else figure.note
    return "\n".join(filter(None, [*texts, note, f"({look.meaning})" if look and look.meaning else ""]))


def _with_edges(choice: Choice | None) -> list[Figure]:
    if choice is None:
        return []
    edges = choice.figure.edges if isinstance(choice.figure, NodeFigure) else []
    return [choice.figure, *(edge for edge in edges if edge.path.isVisible())]


class Canvas(QGraphicsView):
    built = Signal()
    """The drawing that was given to `display` is on view."""
    chosen = Signal()
    """The user selected something, or nothing."""
    activated = Signal()
    expansion_requested = Signal(str)
    menu_requested = Signal(QPoint)

    def __init__(self) -> None:
        super().__init__()
        self.drawing = Drawing()
        self.nodes: dict[str, NodeFigure] = {}
        self.edges: list[EdgeFigure] = []
        self.choice: Choice | None = None
        self.matches: list[Figure] = []
        self._bands: list[QGraphicsItem] = []
        self._building = Sliced(self)
        self._focus = ""
        self._steered = False
        """Whether the user has zoomed or panned. Until then the graph is kept in view."""
        self._grip: QPointF | None = None
        self._dragged: NodeFigure | None = None
        self._moving = False
        self.setScene(QGraphicsScene(self))
        self.setAccessibleName("Graph")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setResizeAnchor(QGraphicsView.ViewportAnchor.AnchorViewCenter)
        self.setMinimumSize(120, 60)

    @property
    def busy(self) -> bool:
        return self._building.busy

    @property
    def zoom(self) -> float:
        return self.transform().m11()

    @property
    def extent(self) -> QRectF:
        return self.scene().itemsBoundingRect().adjusted(-MARGIN, -MARGIN, MARGIN, MARGIN)

    def display(self, drawing: Drawing, focus: str, *, stay: bool) -> None:
        """With `stay`, the zoom that the user chose is kept, and the focus stays where it is on screen."""
        self._building.start(self._build(drawing, focus, stay))

    def _build(self, drawing: Drawing, focus: str, stay: bool) -> Iterator[None]:
        scene = QGraphicsScene()
        scene.setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        scene.setBackgroundBrush(pens.colour("base"))
        bands = [item for title, rect in drawing.bands for item in add_band(scene, title, rect)]
        nodes, edges = {}, []
        for box in drawing.boxes:
            nodes[box.node.key] = NodeFigure(scene, box)
            yield
        for route in drawing.routes:
            edges.append(EdgeFigure(scene, route, nodes[route.edge.source], nodes[route.edge.target]))
            yield
        before, middle = self.nodes.get(focus), self.mapToScene(self.viewport().rect().center())
        if before and focus in nodes:
            middle += QPointF(*nodes[focus].rect.centre) - QPointF(*before.rect.centre)
        selected = self.choice and self.choice.figure
        old = self.scene()
        scene.setParent(self)
        self.setScene(scene)
        old.deleteLater()
        self.drawing, self.nodes, self.edges, self._bands, self._focus = drawing, nodes, edges, bands, focus
        self.choice, self.matches, self._dragged = None, [], None
        self.setSceneRect(self.extent.adjusted(-_ROAMING, -_ROAMING, _ROAMING, _ROAMING))
        self._steered = self._steered and stay and before is not None
        if self._steered:
            self.centerOn(middle)
        else:
            self._frame()
        if stay and isinstance(selected, NodeFigure) and selected.node.key in nodes:
            self.select(Choice(nodes[selected.node.key]))
        self.built.emit()

    def fit(self) -> None:
        """Show the whole graph, however small that makes it."""
        self._steered = True
        self._set_zoom(self._fitting_zoom())
        self.centerOn(self.extent.center())

    def zoom_by(self, factor: float, fixed: QPoint | None = None) -> None:
        fixed = self.viewport().rect().center() if fixed is None else fixed
        spot = self.mapToScene(fixed)
        self._set_zoom(self.zoom * factor)
        self._pan(fixed - self.mapFromScene(spot))

    def select(self, choice: Choice | None) -> None:
        """A node's edges light up with it, so that they can be followed in a crowd."""
        old, self.choice = self.choice, choice
        for figure in _with_edges(old):
            figure.glow("warning" * (figure in self.matches))
        for figure in _with_edges(choice):
            figure.glow("warning" if figure in self.matches else "selection")
        if choice:
            choice.figure.glow("accent", choice.line)
        self.setAccessibleDescription(describe(choice.figure) if choice else "")

    def go_to(self, figure: Figure) -> None:
        self.select(Choice(figure))
        self.ensureVisible(pens.rectangle(figure.rect), 8, 8)

    def mark_matches(self, text: str) -> None:
        """Make the figures that mention the text stand out."""
        text = text.casefold()
        for figure in self.matches:
            figure.glow("")
        figures: list[Figure] = [*self.nodes.values(), *self.edges]
        self.matches = [
            figure
            for figure in figures
            if text
            and figure.panel.isVisible()
            and any(text in line.text.casefold() for line in figure.lines)
        ]
        for figure in self.matches:
            figure.glow("warning")
        self.select(self.choice)

    @contextmanager
    def unmarked(self) -> Iterator[None]:
        """Hide the selection and the matches for a moment."""
        choice = self.choice
        self.select(None)
        for figure in self.matches:
            figure.glow("")
        try:
            yield
        finally:
            for figure in self.matches:
                figure.glow("warning")
            self.select(choice)

    def reveal(self, step: int) -> None:
        """Show only what a replay has made by this step, and select what that step changed."""
        self.select(None)
        for edge in self.edges:
            edge.reveal(step)
        for figure in self.nodes.values():
            figure.reveal(step)
            if figure.node.step == step or any(line.step == step for line in figure.lines):
                self.go_to(figure)

    def choice_at(self, position: QPoint) -> Choice | None:
        point = self._point(position)
        figures: list[Figure] = [*self.nodes.values(), *self.edges]
        for figure in figures:
            if figure.rect.holds(point) and figure.panel.isVisible():
                return Choice(figure, figure.line_at(point))
        return next(
            (Choice(edge) for edge in self.edges if edge.path.isVisible() and edge.is_near(point)), None
        )

    def _point(self, position: QPoint) -> Point:
        spot = self.mapToScene(position)
        return spot.x(), spot.y()

    def _fitting_zoom(self) -> float:
        extent, room = self.extent, self.viewport()
        return min(room.width() / extent.width(), room.height() / extent.height(), _NATURAL)

    def _set_zoom(self, zoom: float) -> None:
        zoom = min(max(zoom, _ZOOMS[0]), _ZOOMS[1])
        self.setTransform(QTransform.fromScale(zoom, zoom))

    def _frame(self) -> None:
        """As much of the graph as stays readable, around the focus, with no room wasted beyond its rim."""
        fitting = self._fitting_zoom()
        self._set_zoom(fitting if fitting >= _LEGIBLE else _COMFORTABLE)
        extent, room = self.extent, self.viewport()
        x, y = self.nodes[self._focus].rect.centre if self._focus in self.nodes else (0, 0)

        def middle(wish: float, low: float, high: float, pixels: int) -> float:
            half = min(pixels / self.zoom, high - low) / 2
            return min(max(wish, low + half), high - half)

        self.centerOn(
            middle(x, extent.left(), extent.right(), room.width()),
            middle(y, extent.top(), extent.bottom(), room.height()),
        )

    def _pan(self, shift: QPoint) -> None:
        self._steered = True
        self.horizontalScrollBar().setValue(self.horizontalScrollBar().value() - shift.x())
        self.verticalScrollBar().setValue(self.verticalScrollBar().value() - shift.y())

    def _choose(self, choice: Choice | None) -> None:
        self.select(choice)
        self.chosen.emit()

    def _step(self, dx: int, dy: int) -> None:
        """Select the nearest node in a direction, or the focus if none is selected."""
        figures = [figure for figure in self.nodes.values() if figure.panel.isVisible()]
        if self.choice:
            x, y = self.choice.figure.rect.centre

            def cost(figure: NodeFigure) -> float:
                across, down = figure.rect.centre[0] - x, figure.rect.centre[1] - y
                ahead = across * dx + down * dy
                return ahead + 2.5 * abs(across * dy + down * dx) if ahead > 1 else math.inf

            figures = sorted((figure for figure in figures if cost(figure) < math.inf), key=cost)
        else:
            figures.sort(key=lambda figure: figure.node.key != self._focus)
        if figures:
            self.go_to(figures[0])
            self.chosen.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if not self._steered:
            self._frame()

    def wheelEvent(self, event: QWheelEvent) -> None:
        """A wheel zooms. Two fingers on a touchpad pan, unless Ctrl is held."""
        if event.phase() != Qt.ScrollPhase.NoScrollPhase and not event.modifiers():
            self._pan(event.pixelDelta())
        else:
            self.zoom_by(ZOOM_STEP ** (event.angleDelta().y() / 120), event.position().toPoint())

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            choice = self.choice_at(event.pos())
            QToolTip.showText(event.globalPos(), literal_tip(describe(choice.figure)) if choice else "", self)
            return True
        if (
            isinstance(event, QNativeGestureEvent)
            and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture
        ):
            self.zoom_by(1 + event.value(), event.position().toPoint())
            return True
        return super().viewportEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._grip, self._dragged, self._moving = event.position(), None, False
        choice = self.choice_at(event.position().toPoint())
        if choice and event.button() != Qt.MouseButton.MiddleButton:
            self._choose(choice)
            self._dragged = choice.figure if isinstance(choice.figure, NodeFigure) else None
        if event.button() == Qt.MouseButton.RightButton:
            self._grip = None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip is None:
            return
        shift = event.position() - self._grip
        if self._moving or shift.manhattanLength() >= QApplication.startDragDistance():
            self._grip, self._moving, self._steered = event.position(), True, True
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
            if self._dragged:
                self._dragged.move(shift.x() / self.zoom, shift.y() / self.zoom)
                self.select(self.choice)
            else:
                self._pan(shift.toPoint())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        position = event.position().toPoint()
        if self._grip is not None and not self._moving:
            if self._dragged and self._dragged.is_on_badge(self._point(position)):
                self.expansion_requested.emit(self._dragged.node.key)
            elif self.choice_at(position) is None:
                self._choose(None)
        self._grip = None
        self.viewport().unsetCursor()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        position = event.position().toPoint()
        on_badge = self._dragged and self._dragged.is_on_badge(self._point(position))
        if not on_badge and (choice := self.choice_at(position)):
            self._choose(choice)
            self.activated.emit()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        position = event.pos()
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            self._choose(self.choice_at(position))
        elif self.choice:
            position = self.mapFromScene(QPointF(*self.choice.figure.rect.centre))
        self.menu_requested.emit(self.viewport().mapToGlobal(position))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, figure = _Key(event.key()), self.choice and self.choice.figure
        if key in _ARROWS and event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._pan(QPoint(*_ARROWS[key]) * -_PAN_STEP)
        elif key in _ARROWS:
            self._step(*_ARROWS[key])
        elif key in (_Key.Key_Plus, _Key.Key_Equal, _Key.Key_Minus):
            self.zoom_by(1 / ZOOM_STEP if key == _Key.Key_Minus else ZOOM_STEP)
        elif key in (_Key.Key_0, _Key.Key_Home):
            self.fit()
        elif key in (_Key.Key_Return, _Key.Key_Enter) and figure:
            self.activated.emit()
        elif key == _Key.Key_Space and isinstance(figure, NodeFigure) and figure.badge:
            self.expansion_requested.emit(figure.node.key)
        elif key == _Key.Key_Escape and figure:
            self._choose(None)
        else:
            event.ignore()
