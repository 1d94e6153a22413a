"""The layered layout, after Sugiyama, from top to bottom.

A link gets a slot of its own in each rank that it passes, and its label fills one of them. Curves
bend only in the gaps between ranks. So nothing overlaps, and no link runs through a node or a label.
"""

from collections.abc import Sequence
from itertools import accumulate, groupby, pairwise

from reasoning.graphs.geometry import Arrangement, Curve, Link, Point, Size
from reasoning.graphs.ranks import order_ranks, rank_nodes

_LEAD = 8
"""A link leaves and meets a rank straight, so that its arrowhead sits well."""
_RANK_GAP = 46
_MAX_RANK_GAP = 150
_PORT_GAP = 13
_ROUNDS = 24


def layered(
    sizes: Sequence[Size], rooms: Sequence[Size], links: Sequence[Link], bands: Sequence[int], gap: float
) -> Arrangement:
    """Links end at a node's size, and others keep out of its room. `gap` lies between a rank's nodes."""
    grid = _Grid(rooms, links, bands, gap)
    xs = grid.tree_places() if all(len(above) < 2 for above in grid.above) else grid.balanced_places()
    spans = grid.rank_spans(xs)
    centres = [(x, sum(spans[rank]) / 2) for x, rank in zip(xs, grid.ranks, strict=True)]
    centres[: len(rooms)] = [(xs[n], spans[grid.ranks[n]][0] + room[1] / 2) for n, room in enumerate(rooms)]
    ports = _ports(links, grid.chains, centres, sizes)
    curves = []
    for index, (link, chain) in enumerate(zip(links, grid.chains, strict=True)):
        first, last = chain[0], chain[-1]
        start, end = ports[index, first], ports[index, last]
        points = [
            (start, centres[first][1] + sizes[first][1] / 2),
            (start, spans[grid.ranks[first]][1] + _LEAD),
        ]
        points += [(xs[slot], y) for slot in chain[1:-1] for y in spans[grid.ranks[slot]]]
        points += [(end, spans[grid.ranks[last]][0] - _LEAD), (end, centres[last][1] - sizes[last][1] / 2)]
        curves.append(_smooth(points)[:: 1 if first == link.source else -1])
    return Arrangement(centres[: len(sizes)], curves, [centres[_label_slot(c)] for c in grid.chains])


def _label_slot(chain: list[int]) -> int:
    return chain[(len(chain) // 2 - 1) | 1]


class _Grid:
    """The nodes and the links' slots, in ranks. A chain lists a link's slots from the top, ends included."""

    def __init__(
        self, rooms: Sequence[Size], links: Sequence[Link], bands: Sequence[int], gap: float
    ) -> None:
        self._nodes, self._gap = len(rooms), gap
        self._stride = 2 if any(link.label for link in links) else 1
        pairs = [(link.source, link.target) for link in links]
        self.ranks = [rank * self._stride for rank in rank_nodes(len(rooms), pairs, bands)]
        self.rooms = list(rooms)
        self.chains = [self._chain(link) for link in links]
        self.above: list[list[int]] = [[] for _ in self.rooms]
        self.below: list[list[int]] = [[] for _ in self.rooms]
        for chain in self.chains:
            for upper, lower in pairwise(chain):
                self.below[upper].append(lower)
                self.above[lower].append(upper)
        self.rows = order_ranks(self.ranks, self.above, self.below)

    def _chain(self, link: Link) -> list[int]:
        first, last = sorted((link.source, link.target), key=self.ranks.__getitem__)
        passed = range(self.ranks[first] + 1, self.ranks[last])
        chain = [first, *range(len(self.rooms), len(self.rooms) + len(passed)), last]
        self.ranks += passed
        self.rooms += [(0, 0)] * len(passed)
        if link.label:
            self.rooms[_label_slot(chain)] = link.label
        return chain

    def _distance(self, left: int, right: int) -> float:
        gap = self._gap if max(left, right) < self._nodes else 12
        return (self.rooms[left][0] + self.rooms[right][0]) / 2 + gap

    def tree_places(self) -> list[float]:
        """Each parent over the middle of its children, and subtrees as close as their outlines allow."""
        offsets = [0.0] * len(self.rooms)
        outlines: dict[int, dict[int, tuple[float, float]]] = {}

        def side_by_side(trees: list[int]) -> dict[int, tuple[float, float]]:
            joined: dict[int, tuple[float, float]] = {}
            least = 0.0
            for tree in trees:
                outline = outlines.pop(tree)
                needs = (joined[r][1] + self._gap - outline[r][0] for r in outline if r in joined)
                least = offsets[tree] = max([least, *needs])
                for rank, (left, right) in outline.items():
                    joined[rank] = (joined[rank][0] if rank in joined else left + least, right + least)
            for tree in trees:
                offsets[tree] -= least / 2
            return {rank: (left - least / 2, right - least / 2) for rank, (left, right) in joined.items()}

        for row in reversed(self.rows):
            for slot in row:
                half = self.rooms[slot][0] / 2
                outlines[slot] = side_by_side(self.below[slot]) | {self.ranks[slot]: (-half, half)}
        side_by_side(sorted(outlines))
        for row in self.rows:
            for slot in row:
                offsets[slot] += sum(offsets[parent] for parent in self.above[slot])
        return offsets

    def balanced_places(self) -> list[float]:
        """Move each rank in turn as near to its neighbours as its order and its distances allow."""
        xs = [0.0] * len(self.rooms)
        packed = [[0.0, *accumulate(self._distance(*pair) for pair in pairwise(row))] for row in self.rows]
        for row, offsets in zip(self.rows, packed, strict=True):
            for slot, offset in zip(row, offsets, strict=False):
                xs[slot] = offset - offsets[-1] / 2
        for turn in range(_ROUNDS):
            for row, offsets in list(zip(self.rows, packed, strict=True))[:: -1 if turn % 2 else 1]:
                wishes = [self._wish(slot, xs, straighten=turn > _ROUNDS // 3) for slot in row]
                fitted = _ascending(
                    [(x - o, weight) for (x, weight), o in zip(wishes, offsets, strict=False)]
                )
                for slot, x, offset in zip(row, fitted, offsets, strict=False):
                    xs[slot] = x + offset
        return xs

    def _wish(self, slot: int, xs: list[float], *, straighten: bool) -> tuple[float, float]:
        """Where a slot would be, and how much it cares. Near neighbours count more, to straighten links."""
        total, weight = xs[slot] * 1e-4, 1e-4
        for other in self.above[slot] + self.below[slot]:
            pull = (1, 2, 8)[(slot >= self._nodes) + (other >= self._nodes)]
            share = pull / (abs(xs[other] - xs[slot]) + 8) if straighten else pull
            total, weight = total + xs[other] * share, weight + share
        return total / weight, weight

    def rank_spans(self, xs: list[float]) -> list[tuple[float, float]]:
        """The top and bottom of each rank. A gap grows with how far its links go sideways."""
        spans = []
        top = 0.0
        for row in self.rows:
            bottom = top + max((self.rooms[slot][1] for slot in row), default=0)
            spans.append((top, bottom))
            reach = max((abs(xs[slot] - xs[other]) for slot in row for other in self.below[slot]), default=0)
            top = bottom + min(max(_RANK_GAP if self._stride == 1 else 32, reach / 5), _MAX_RANK_GAP)
        return spans


def _ascending(wishes: list[tuple[float, float]]) -> list[float]:
    """The non-decreasing values nearest to these weighted ones, by pooling adjacent violators."""
    pools: list[tuple[float, float, int]] = []
    for value, weight in wishes:
        count = 1
        while pools and pools[-1][0] > value:
            other, other_weight, other_count = pools.pop()
            value = (value * weight + other * other_weight) / (weight + other_weight)
            weight, count = weight + other_weight, count + other_count
        pools.append((value, weight, count))
    return [value for value, _, count in pools for _ in range(count)]


def _ports(
    links: Sequence[Link], chains: list[list[int]], centres: list[Point], sizes: Sequence[Size]
) -> dict[tuple[int, int], float]:
    """Where each link meets each of its nodes. Adjacent ones of one kind and direction share a place."""
    sides: dict[tuple[int, bool], list[tuple[float, int]]] = {}
    for index, chain in enumerate(chains):
        for node, neighbour in ((chain[0], chain[1]), (chain[-1], chain[-2])):
            sides.setdefault((node, node == chain[0]), []).append((centres[neighbour][0], index))
    ports = {}
    for (node, _), ends in sides.items():
        kinds = {index: (links[index].kind, links[index].source == node) for _, index in sorted(ends)}
        groups = [list(group) for _, group in groupby(kinds, kinds.__getitem__)]
        step = min(_PORT_GAP, sizes[node][0] / (len(groups) + 0.5))
        for place, group in enumerate(groups):
            for index in group:
                ports[index, node] = centres[node][0] + (place - (len(groups) - 1) / 2) * step
    return ports


def _smooth(points: list[Point]) -> Curve:
    """A curve that passes each point vertically."""
    curve = points[:1]
    inner = zip(points, points[1:], points[2:], strict=False)
    corners = [
        here for before, here, after in inner if max(abs(before[0] - here[0]), abs(after[0] - here[0])) > 0.5
    ]
    for (x0, y0), (x1, y1) in pairwise([points[0], *corners, points[-1]]):
        if y1 - y0 > 0.01:
            curve += [(x0, (y0 + y1) / 2), (x1, (y0 + y1) / 2), (x1, y1)]
    return curve
