"""From a graph to a drawing: sizes, a layout for each connected part, and the parts side by side."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from msgspec import Struct, field

from reasoning.graphs.force import force_directed
from reasoning.graphs.geometry import Arrangement, Curve, Link, Point, Rect, Size, around, bounds
from reasoning.graphs.graph import Edge, Flow, Graph, Node, Shape
from reasoning.graphs.layered import layered
from reasoning.graphs.text import MAX_LINES, ROW_HEIGHT, Metrics, Row, rows_of, width_of
from reasoning.model.digraph import components

NODE_PADDING = (11, 5)
LABEL_PADDING = (4, 1)
BADGE_PADDING = 5
_BRIEF_LINES, _FOCUS_LINES = 4, 30
_LOOP_REACH = 26
_PART_GAP = 30
_BAND_MARGIN = 13
_ASPECT = 1.8


class Box(NamedTuple):
    """`badge` counts the node's neighbours that are not drawn."""

    node: Node
    rect: Rect
    rows: list[Row]
    badge: str


class Route(NamedTuple):
    edge: Edge
    curve: Curve
    label: Rect
    rows: list[Row]


class Drawing(Struct):
    boxes: list[Box] = field(default_factory=list)
    routes: list[Route] = field(default_factory=list)
    bands: list[tuple[str, Rect]] = field(default_factory=list)
    flow: Flow = Flow.DOWN

    @property
    def extent(self) -> Rect:
        rects = [box.rect for box in self.boxes] + [route.label for route in self.routes]
        rects += (rect for _, rect in self.bands)
        points = [corner for r in rects for corner in ((r.left, r.top), (r.right, r.bottom))]
        return bounds(points + [point for route in self.routes for point in route.curve] or [(0, 0)])


def draw(graph: Graph, metrics: Metrics, hidden: Mapping[str, int] | None = None, focus: str = "") -> Drawing:
    """No two nodes or labels overlap, and the same graph always gives the same drawing.

    `hidden` counts the neighbours that each node has beyond this graph. With a `focus`, that node
    shows more of its lines than usual, and the others only their first few.
    """
    most = {node.key: _BRIEF_LINES if focus else MAX_LINES for node in graph.nodes} | {focus: _FOCUS_LINES}
    boxes = [_box(node, metrics, (hidden or {}).get(node.key, 0), most[node.key]) for node in graph.nodes]
    routes = [_route(edge, metrics) for edge in graph.edges]
    part_of = dict.fromkeys((node.key for node in graph.nodes), 0) if graph.bands else _parts(graph)
    parts = {number: Drawing(flow=graph.flow) for number in part_of.values()}
    for box in boxes:
        parts[part_of[box.node.key]].boxes.append(box)
    for route in routes:
        parts[part_of[route.edge.source]].routes.append(route)
    drawing = _pack([_arrange(part) for part in parts.values()], graph.flow)
    drawing.bands = _bands(drawing, graph.bands, metrics)
    return drawing


def _box(node: Node, metrics: Metrics, hidden: int, most: int) -> Box:
    rows = rows_of(node.lines, metrics, most)
    badge = f"+{hidden:,}" * bool(hidden)
    widths = [width_of(row, metrics) for row in rows]
    widths[0] += metrics.width(badge) + 3 * BADGE_PADDING if badge else 0
    width = max(*widths, 14) + 2 * NODE_PADDING[0] + 10 * (node.look.shape is Shape.HEXAGON)
    return Box(node, Rect(0, 0, math.ceil(width), len(rows) * ROW_HEIGHT + 2 * NODE_PADDING[1]), rows, badge)


def _route(edge: Edge, metrics: Metrics) -> Route:
    rows = rows_of(edge.lines, metrics)
    if not rows:
        return Route(edge, [], Rect(0, 0, 0, 0), rows)
    width = math.ceil(max(width_of(row, metrics) for row in rows)) + 2 * LABEL_PADDING[0]
    return Route(edge, [], Rect(0, 0, width, len(rows) * ROW_HEIGHT + 2 * LABEL_PADDING[1]), rows)


def _parts(graph: Graph) -> dict[str, int]:
    """The number of each node's connected part, in the order of the nodes."""
    neighbours: dict[str, list[str]] = {node.key: [] for node in graph.nodes}
    for edge in graph.edges:
        neighbours[edge.source].append(edge.target)
        neighbours[edge.target].append(edge.source)
    numbers = {key: number for number, part in enumerate(components(neighbours)) for key in part}
    return {key: numbers[key] for key in neighbours}


def _size(rect: Rect) -> Size:
    return rect.width, rect.height


def _arrange(part: Drawing) -> Drawing:
    """Lay out boxes and routes that so far have only sizes."""
    index = {box.node.key: number for number, box in enumerate(part.boxes)}
    routes = [route for route in part.routes if route.edge.source != route.edge.target]
    loops: list[list[Route]] = [[] for _ in part.boxes]
    for route in part.routes:
        if route.edge.source == route.edge.target:
            loops[index[route.edge.source]].append(route)
    kinds = {look: number for number, look in enumerate(dict.fromkeys(r.edge.look for r in routes))}
    links = [
        Link(index[edge.source], index[edge.target], _size(label) if rows else None, kinds[edge.look])
        for edge, _, label, rows in routes
    ]
    upright = part.flow in (Flow.DOWN, Flow.UP)
    sizes = [_size(box.rect) for box in part.boxes]
    rooms = [_room(size, own, upright) for size, own in zip(sizes, loops, strict=True)]
    # A tree reads better in layers, even if its edges have no common direction.
    has_cycle = len({frozenset(link[:2]) for link in links}) >= len(sizes)
    found = force_directed(sizes, rooms, links) if part.flow is Flow.FREE and has_cycle else None
    found = found or _in_layers(sizes, rooms, links, [box.node.band for box in part.boxes], part.flow)
    boxes = [
        b._replace(rect=around(c, _size(b.rect))) for b, c in zip(part.boxes, found.centres, strict=True)
    ]
    routes = [
        route._replace(curve=curve, label=around(centre, _size(route.label)))
        for route, curve, centre in zip(routes, found.curves, found.labels, strict=True)
    ]
    for box, own in zip(boxes, loops, strict=True):
        routes += _loops(box.rect, own, upright)
    return Drawing(boxes, routes)


def _in_layers(
    sizes: list[Size], rooms: list[Size], links: list[Link], bands: list[int], flow: Flow
) -> Arrangement:
    """Turn the problem so that it flows downwards, and turn the solution back."""
    upright, backwards = flow in (Flow.DOWN, Flow.UP), flow in (Flow.UP, Flow.LEFT)

    def turn(pairs: list[Point]) -> list[Point]:
        return pairs if upright else [(y, x) for x, y in pairs]

    turned = [
        Link(*((b, a) if backwards else (a, b)), label and turn([label])[0], kind)
        for a, b, label, kind in links
    ]
    centres, curves, labels = layered(turn(sizes), turn(rooms), turned, bands, 20 if upright else 12)
    curves = [turn(curve[::-1] if backwards else curve) for curve in curves]
    return Arrangement(turn(centres), curves, turn(labels))


def _room(size: Size, loops: list[Route], upright: bool) -> Size:
    """A node's size with its loops, which lie to its right if the flow is upright, else above it."""
    if not loops:
        return size
    width, height = size
    if upright:
        reach = sum(_LOOP_REACH + loop.label.width for loop in loops)
        return width + 2 * reach, max(height, *(loop.label.height for loop in loops))
    reach = sum(_LOOP_REACH + loop.label.height for loop in loops)
    return max(width, *(loop.label.width for loop in loops)), height + 2 * reach


def _loops(rect: Rect, loops: list[Route], upright: bool) -> list[Route]:
    x, y = rect.centre
    placed = []
    reach = 0.0
    for number, loop in enumerate(loops):
        reach += _LOOP_REACH
        width, height = size = _size(loop.label)
        spread, far = 7 + 4 * number, (reach - 3) * 4 / 3
        offsets = [(-spread, 0.0), (-spread - 12, far), (spread + 12, far), (spread, 0.0)]
        if upright:
            curve = [(rect.right + out, y + side) for side, out in offsets]
            label = around((rect.right + reach + width / 2, y), size)
        else:
            curve = [(x + side, rect.top - out) for side, out in offsets]
            label = around((x, rect.top - reach - height / 2), size)
        reach += width if upright else height
        placed.append(loop._replace(curve=curve, label=label))
    return placed


def _pack(parts: list[Drawing], flow: Flow) -> Drawing:
    """The parts in their order, in rows that fill an area of a screen's shape."""
    extents = [part.extent for part in parts]
    side = math.sqrt(sum((extent.width + _PART_GAP) * (extent.height + _PART_GAP) for extent in extents))
    widest = max((extent.width for extent in extents), default=0)
    options = (_shelve(extents, max(side * tenths / 10, widest)) for tenths in range(10, 30))
    places = min(options, key=lambda rects: max((max(r.right, r.bottom * _ASPECT) for r in rects), default=0))
    whole = Drawing(flow=flow)
    for part, extent, place in zip(parts, extents, places, strict=True):
        dx, dy = place.left - extent.left, place.top - extent.top
        whole.boxes += (box._replace(rect=box.rect.moved(dx, dy)) for box in part.boxes)
        whole.routes += (
            route._replace(curve=[(x + dx, y + dy) for x, y in route.curve], label=route.label.moved(dx, dy))
            for route in part.routes
        )
    return whole


def _shelve(extents: list[Rect], width: float) -> list[Rect]:
    places = []
    left = top = bottom = 0.0
    for extent in extents:
        if left + extent.width > width:
            left, top = 0, bottom + _PART_GAP
        places.append(Rect(left, top, left + extent.width, top + extent.height))
        left, bottom = left + extent.width + _PART_GAP, max(bottom, top + extent.height)
    return places


def _bands(drawing: Drawing, titles: list[str], metrics: Metrics) -> list[tuple[str, Rect]]:
    """A column behind the nodes of each band, with room for its title. Bands flow to the right."""
    whole = drawing.extent.grown(_BAND_MARGIN)
    bands = []
    for number, title in enumerate(titles):
        if rects := [box.rect for box in drawing.boxes if box.node.band == number]:
            left, right = min(rect.left for rect in rects), max(rect.right for rect in rects)
            margin = max(_BAND_MARGIN, (metrics.width(title) + 8 - (right - left)) / 2)
            bands.append(
                (title, Rect(left - margin, whole.top - ROW_HEIGHT - 4, right + margin, whole.bottom))
            )
    return bands
