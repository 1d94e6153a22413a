"""The force-directed layout: springs between all pairs of nodes, as long as the paths between them.

The stress is relaxed pair by pair, in an order drawn from fixed seeds, so the result never varies.
"""

import heapq
import math
from collections import Counter
from collections.abc import Sequence
from itertools import combinations
from random import Random

from reasoning.graphs.geometry import (
    Arrangement,
    Curve,
    Link,
    Point,
    Rect,
    Size,
    along,
    arc,
    around,
    bounds,
    samples,
)

MAX_NODES = 120
MAX_LINKS = 300
_STRETCH = 1.45
"""Text is wide, so the springs work in a plane that is stretched sideways afterwards."""
_SQUEEZE = 0.8
"""The layout starts this much too small, and grows until all is clear."""
_ROUNDS = 30
_GAP = 26
_SLACK = 70
_TWIN_BEND = 26
_BENDS = (0, 30, -30, 60, -60, 100, -100, 150, -150)
_LABEL_PLACES = (0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78)

_Spring = tuple[int, int, float]


def force_directed(sizes: Sequence[Size], rooms: Sequence[Size], links: Sequence[Link]) -> Arrangement | None:
    """The graph is connected. None if it is too dense for its links and labels to be kept clear."""
    if len(sizes) > MAX_NODES or len(links) > MAX_LINKS:
        return None
    springs = _springs(rooms, links)
    trials = [_relax(len(sizes), springs, Random(seed)) for seed in range(max(1, min(8, 160 // len(sizes))))]
    best = min(trials, key=lambda places: (_crossings(places, links), _stress(places, springs)))
    centres = [(z.real * _STRETCH * _SQUEEZE, z.imag * _SQUEEZE) for z in _level(best)]
    for _ in range(9):
        if _separate(centres, rooms) and (routed := _route(centres, sizes, rooms, links)):
            return routed
        centres = [(x * 1.13, y * 1.13) for x, y in centres]
    return None


def _springs(rooms: Sequence[Size], links: Sequence[Link]) -> list[_Spring]:
    def extent(size: Size) -> float:
        return (size[0] / _STRETCH + size[1]) / 2

    neighbours: list[list[tuple[int, float]]] = [[] for _ in rooms]
    for a, b, label, _ in links:
        length = (extent(rooms[a]) + extent(rooms[b])) / 2 + (extent(label) if label else 0) + _SLACK
        neighbours[a].append((b, length))
        neighbours[b].append((a, length))
    springs = []
    for start in range(len(rooms)):
        reached: dict[int, float] = {}
        queue = [(0.0, start)]
        while queue:
            distance, node = heapq.heappop(queue)
            if node not in reached:
                reached[node] = distance
                for other, length in neighbours[node]:
                    heapq.heappush(queue, (distance + length, other))
        springs += [(start, node, distance) for node, distance in reached.items() if node > start]
    return springs


def _relax(count: int, springs: list[_Spring], random: Random) -> list[complex]:
    places = [complex(random.random(), random.random()) for _ in range(count)]
    lengths = [length for _, _, length in springs]
    hottest, coldest = max(lengths) ** 2, min(lengths) ** 2 / 20
    order = springs[:]
    for turn in range(_ROUNDS):
        heat = hottest * (coldest / hottest) ** (turn / (_ROUNDS - 1))
        random.shuffle(order)
        for a, b, length in order:
            apart = places[a] - places[b] or 1e-3
            move = apart * (1 - length / abs(apart)) * min(heat / (length * length), 1) / 2
            places[a] -= move
            places[b] += move
    return places


def _stress(places: list[complex], springs: list[_Spring]) -> float:
    return sum((abs(places[a] - places[b]) / length - 1) ** 2 for a, b, length in springs)


def _crossings(places: list[complex], links: Sequence[Link]) -> int:
    def splits(a: int, b: int, c: int, d: int) -> bool:
        way = (places[b] - places[a]).conjugate()
        return (way * (places[c] - places[a])).imag * (way * (places[d] - places[a])).imag < 0

    pairs = {(min(a, b), max(a, b)) for a, b, _, _ in links}
    return sum(
        len({*one, *other}) == 4 and splits(*one, *other) and splits(*other, *one)
        for one, other in combinations(pairs, 2)
    )


def _level(places: list[complex]) -> list[complex]:
    """Turned so that the long axis is horizontal, with the first node on the left."""
    middle = sum(places) / len(places)
    turn = (sum((z - middle) ** 2 for z in places) or 1) ** -0.5
    turned = [(z - middle) * turn / abs(turn) for z in places]
    return turned if turned[0].real <= 0 else [-z for z in turned]


def _separate(centres: list[Point], rooms: Sequence[Size]) -> bool:
    """Push overlapping nodes apart the shorter way. False if some still overlap."""
    for _ in range(40):
        clear = True
        for a, b in combinations(range(len(centres)), 2):
            (xa, ya), (xb, yb) = centres[a], centres[b]
            wide = (rooms[a][0] + rooms[b][0]) / 2 + _GAP - abs(xa - xb)
            high = (rooms[a][1] + rooms[b][1]) / 2 + _GAP - abs(ya - yb)
            if wide > 0 and high > 0:
                clear = False
                dx = math.copysign(wide / 2 + 2, xa - xb) if wide < high else 0
                dy = 0 if wide < high else math.copysign(high / 2 + 2, ya - yb)
                centres[a], centres[b] = (xa + dx, ya + dy), (xb - dx, yb - dy)
        if clear:
            return True
    return False


def _route(
    centres: list[Point], sizes: Sequence[Size], rooms: Sequence[Size], links: Sequence[Link]
) -> Arrangement | None:
    boxes = list(map(around, centres, sizes))
    obstacles = [around(centre, room).grown(6) for centre, room in zip(centres, rooms, strict=True)]
    twins = Counter(frozenset(link[:2]) for link in links)
    taken: dict[tuple[int, int], list[float]] = {}
    curves: list[Curve] = []
    trails: list[list[Point]] = []
    for a, b, label, _ in links:
        others = [rect for node, rect in enumerate(obstacles) if node not in (a, b)]
        width = _TWIN_BEND + (_breadth(label, centres[a], centres[b]) / 2 if label else 0)
        base = width if twins[frozenset((a, b))] > 1 else 0
        side = 1 if a < b else -1
        used = taken.setdefault((min(a, b), max(a, b)), [])
        for bend in (base + extra for extra in _BENDS):
            curve = arc(boxes[a], boxes[b], bend)
            trail = samples(curve)
            if all(abs(bend * side - other) >= _TWIN_BEND for other in used) and not _hits(trail, others):
                break
        else:
            return None
        used.append(bend * side)
        curves.append(curve)
        trails.append(trail)
    labels = _place_labels(links, curves, trails, obstacles)
    return None if labels is None else Arrangement(centres, curves, labels)


def _breadth(label: Size, a: Point, b: Point) -> float:
    """How wide a label is across the line between two points."""
    return (label[0] * abs(a[1] - b[1]) + label[1] * abs(a[0] - b[0])) / math.dist(a, b)


def _hits(trail: list[Point], rects: Sequence[Rect]) -> bool:
    reach = bounds(trail).grown(1)
    return any(any(map(rect.holds, trail)) for rect in rects if rect.meets(reach))


def _place_labels(
    links: Sequence[Link], curves: list[Curve], trails: list[list[Point]], obstacles: list[Rect]
) -> list[Point] | None:
    """Each label on its own curve, clear of the nodes, the other labels and the other curves."""
    reaches = [bounds(trail).grown(1) for trail in trails]
    blocked = [rect.grown(5) for rect in obstacles]
    places = []
    for index, (link, curve) in enumerate(zip(links, curves, strict=True)):
        for share in _LABEL_PLACES:
            place = along(curve, share)
            if link.label is None:
                break
            rect = around(place, link.label).grown(2)
            near = (trail for n, trail in enumerate(trails) if n != index and reaches[n].meets(rect))
            if not any(map(rect.meets, blocked)) and not any(any(map(rect.holds, t)) for t in near):
                blocked.append(rect)
                break
        else:
            return None
        places.append(place)
    return places
