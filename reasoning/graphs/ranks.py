"""The combinatorial half of a layered layout: a rank for each node, and an order within each rank."""

from bisect import bisect_right, insort
from collections.abc import Iterator, Sequence
from itertools import pairwise

_SWEEPS = 12
_MOST_TO_SWAP = 1500

Neighbours = Sequence[Sequence[int]]


def rank_nodes(count: int, pairs: Sequence[tuple[int, int]], bands: Sequence[int]) -> list[int]:
    """Linked nodes get different ranks, most links lead to a later one, and bands do not share ranks."""
    order = sorted(_forward_order(count, pairs), key=bands.__getitem__)
    place = {node: index for index, node in enumerate(order)}
    before: list[list[int]] = [[] for _ in range(count)]
    after: list[list[int]] = [[] for _ in range(count)]
    for pair in pairs:
        first, second = sorted(pair, key=place.__getitem__)
        before[second].append(first)
        after[first].append(second)
    ranks = [0] * count
    first_rank: dict[int, int] = {}
    last_rank: dict[int, int] = {}
    for node in order:
        floor = first_rank.setdefault(bands[node], max(last_rank.values(), default=-1) + 1)
        ranks[node] = max([floor, *(ranks[other] + 1 for other in before[node])])
        last_rank[bands[node]] = max(last_rank.get(bands[node], 0), ranks[node])
    # A node with more links ahead than behind moves up to them, which shortens the links in all.
    for node in reversed(order):
        if len(after[node]) > len(before[node]):
            ranks[node] = min([last_rank[bands[node]], *(ranks[other] - 1 for other in after[node])])
    return ranks


def _forward_order(count: int, pairs: Sequence[tuple[int, int]]) -> list[int]:
    """Reverse postorder of a depth-first search: only the links that close a cycle lead backwards."""
    successors: list[list[int]] = [[] for _ in range(count)]
    surplus = [0] * count
    for source, target in pairs:
        successors[source].append(target)
        surplus[source] += 1
        surplus[target] -= 1
    targets = {target for _, target in pairs}
    seen: set[int] = set()
    finished: list[int] = []
    for root in sorted(range(count), key=lambda node: (node in targets, -surplus[node])):
        path = [] if root in seen else [(root, iter(successors[root]))]
        seen.add(root)
        while path:
            fresh = next((other for other in path[-1][1] if other not in seen), None)
            if fresh is None:
                finished.append(path.pop()[0])
            else:
                seen.add(fresh)
                path.append((fresh, iter(successors[fresh])))
    return finished[::-1]


def order_ranks(ranks: Sequence[int], above: Neighbours, below: Neighbours) -> list[list[int]]:
    """The nodes of each rank, with few crossings. Links join adjacent ranks. A forest keeps its order."""
    best: list[list[int]] = []
    fewest = -1
    for order in _first_orders(above, below):
        rows: list[list[int]] = [[] for _ in range(max(ranks) + 1)]
        for node in order:
            rows[ranks[node]].append(node)
        for sweep in range(_SWEEPS + 1):
            crossings = _crossings(rows, below)
            if fewest < 0 or crossings < fewest:
                best, fewest = [row[:] for row in rows], crossings
            if not fewest:
                return best
            _sweep(rows[::-1] if sweep % 2 else rows, below if sweep % 2 else above)
            if len(ranks) <= _MOST_TO_SWAP:
                _swap_neighbours(rows, above, below)
    return best


def _first_orders(above: Neighbours, below: Neighbours) -> Iterator[list[int]]:
    """Depth-first from the top, from the bottom, and both ways from a node on the rim."""
    nodes = range(len(above))
    yield _search([node for node in nodes if not above[node]], below)
    yield _search([node for node in nodes if not below[node]], above)
    both = [[*up, *down] for up, down in zip(above, below, strict=True)]
    yield _search(_search(nodes, both)[::-1], both)


def _search(starts: Sequence[int], ahead: Neighbours) -> list[int]:
    seen: dict[int, None] = {}
    stack = list(reversed(starts))
    while stack:
        if (node := stack.pop()) not in seen:
            seen[node] = None
            stack += reversed(ahead[node])
    return list(seen)


def _places(row: list[int]) -> dict[int, int]:
    return {node: index for index, node in enumerate(row)}


def _sweep(rows: list[list[int]], behind: Neighbours) -> None:
    """Sort each rank by the mean place of its neighbours in the one before. Those with none stay put."""
    for fixed, row in pairwise(rows):
        place = _places(fixed)
        means = {n: sum(place[other] for other in behind[n]) / len(behind[n]) for n in row if behind[n]}
        moving = iter(sorted(means, key=means.__getitem__))
        row[:] = [next(moving) if node in means else node for node in row]


def _swap_neighbours(rows: list[list[int]], above: Neighbours, below: Neighbours) -> None:
    place = {node: index for row in rows for index, node in enumerate(row)}

    def gain(left: int, right: int) -> int:
        return sum(
            (place[a] > place[b]) - (place[a] < place[b])
            for side in (above, below)
            for a in side[left]
            for b in side[right]
        )

    for _ in range(6):
        improved = False
        for row in rows:
            for index in range(len(row) - 1):
                left, right = row[index : index + 2]
                if gain(left, right) > 0:
                    row[index : index + 2] = right, left
                    place[left], place[right] = index + 1, index
                    improved = True
        if not improved:
            return


def _crossings(rows: list[list[int]], below: Neighbours) -> int:
    total = 0
    for row, following in pairwise(rows):
        place = _places(following)
        ends: list[int] = []
        for node in row:
            for end in sorted(place[other] for other in below[node]):
                total += len(ends) - bisect_right(ends, end)
                insort(ends, end)
    return total
