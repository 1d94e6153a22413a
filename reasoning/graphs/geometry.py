"""Rectangles and curves. A curve is a chain of cubic Bézier pieces: a point, then three for each piece."""

import math
from typing import NamedTuple, TypeAlias

Point: TypeAlias = tuple[float, float]
Size: TypeAlias = tuple[float, float]
Curve: TypeAlias = list[Point]


class Rect(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def moved(self, dx: float, dy: float) -> "Rect":
        return Rect(self.left + dx, self.top + dy, self.right + dx, self.bottom + dy)

    def grown(self, margin: float) -> "Rect":
        return Rect(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)

    def holds(self, point: Point) -> bool:
        return self.left < point[0] < self.right and self.top < point[1] < self.bottom

    def meets(self, other: "Rect") -> bool:
        return (
            self.left < other.right
            and other.left < self.right
            and self.top < other.bottom
            and other.top < self.bottom
        )


class Link(NamedTuple):
    """An edge between two different nodes, by their indices. Links of one `kind` may share an end."""

    source: int
    target: int
    label: Size | None = None
    kind: int = 0


class Arrangement(NamedTuple):
    """The centre of each node, and for each link its curve and the centre of its label."""

    centres: list[Point]
    curves: list[Curve]
    labels: list[Point]


def around(centre: Point, size: Size) -> Rect:
    (x, y), (width, height) = centre, size
    return Rect(x - width / 2, y - height / 2, x + width / 2, y + height / 2)


def bounds(points: list[Point]) -> Rect:
    xs, ys = zip(*points, strict=True)
    return Rect(min(xs), min(ys), max(xs), max(ys))


def between(a: Point, b: Point, share: float) -> Point:
    return a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share


def along(curve: Curve, share: float) -> Point:
    """The point at this share, from 0 to 1, of the curve's pieces."""
    pieces = len(curve) // 3
    piece = min(int(share * pieces), pieces - 1)
    t = share * pieces - piece
    (x0, y0), (x1, y1), (x2, y2), (x3, y3) = curve[3 * piece : 3 * piece + 4]
    a, b, c, d = (1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3
    return a * x0 + b * x1 + c * x2 + d * x3, a * y0 + b * y1 + c * y2 + d * y3


def samples(curve: Curve, spacing: float = 10) -> list[Point]:
    """Points on the curve, about this far apart."""
    points = curve[:1]
    for start in range(0, len(curve) - 1, 3):
        piece = curve[start : start + 4]
        count = int(sum(map(math.dist, piece, piece[1:])) / spacing) + 1
        points += (along(piece, n / count) for n in range(1, count + 1))
    return points


def arc(source: Rect, target: Rect, bend: float) -> Curve:
    """From border to border, passing about `bend` to one side of the straight line."""
    (x0, y0), (x1, y1) = source.centre, target.centre
    length = math.hypot(x1 - x0, y1 - y0) or 1
    across = (y1 - y0) / length * bend, (x0 - x1) / length * bend
    aim = (x0 + x1) / 2 + across[0] * 1.5, (y0 + y1) / 2 + across[1] * 1.5
    start = _border(source, target.centre if source.holds(aim) else aim)
    end = _border(target, source.centre if target.holds(aim) else aim)
    x, y = between(start, end, 0.5)
    control = x + across[0], y + across[1]
    return [start, between(start, control, 2 / 3), between(end, control, 2 / 3), end]


def _border(rect: Rect, towards: Point) -> Point:
    x, y = rect.centre
    reach = max(abs(towards[0] - x) / rect.width, abs(towards[1] - y) / rect.height) * 2
    return between((x, y), towards, 1 / reach) if reach else (x, y)
