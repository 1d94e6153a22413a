"""Choosing the part of a large graph to show, and growing that part on demand."""

from collections import Counter
from collections.abc import Collection, Iterable
from itertools import islice

from msgspec.structs import replace

from reasoning.graphs.graph import Edge, Graph

_FAN = 8
"""How many neighbours of one node come in at a time."""


class Explorer:
    """A graph with the indexes that exploring it needs."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.nodes = {node.key: node for node in graph.nodes}
        self._edges: dict[str, list[Edge]] = {key: [] for key in self.nodes}
        for edge in graph.edges:
            self._edges[edge.source].append(edge)
            self._edges[edge.target].append(edge)

    @property
    def is_small(self) -> bool:
        return len(self.nodes) <= self.graph.room and len(self.graph.edges) <= 2 * self.graph.room

    def named(self, name: str) -> str | None:
        """The key of the node that a name of the text stands for."""
        return next((node.key for node in self.graph.nodes if node.is_named(name)), None)

    def search(self, text: str) -> list[str]:
        """The keys of the nodes that mention the text: those so titled, then by title, then the rest."""
        text = text.casefold()
        found: list[tuple[int, str]] = []
        for node in self.graph.nodes:
            titles = (node.lines[0].text.casefold(), node.name.casefold())
            if any(text in title for title in titles):
                found.append((text not in titles, node.key))
            elif any(text in line.text.casefold() for line in node.lines):
                found.append((2, node.key))
        return [key for _, key in sorted(found, key=lambda match: match[0])]

    def around(self, centre: str) -> set[str]:
        """A node with its nearest neighbours, and with further rings while all of a ring fits."""
        graph = self.graph
        shown = self._with_ancestors([centre])
        room = graph.room // 2
        ring = self._neighbours(centre, shown)[: room if graph.rooted else _FAN]
        while ring:
            shown.update(ring)
            ring = list(dict.fromkeys(other for key in ring for other in self._neighbours(key, shown)))
            if len(shown) + len(ring) > room:
                break
        if not any(self._neighbours(key, shown) for key in shown):
            shown.update(self._small_parts(shown, room - len(shown)))
        return shown

    def expanded(self, shown: Collection[str], key: str) -> set[str]:
        """With more neighbours of one node. A last few are not held back."""
        more = self._neighbours(key, shown)
        fan = 4 * _FAN if self.graph.rooted else _FAN
        return {*shown, *(more if len(more) <= fan * 1.5 else more[:fan])}

    def part(self, shown: Collection[str]) -> tuple[Graph, dict[str, int]]:
        """The graph on these nodes, and how many neighbours of each are left out."""
        nodes = [node for node in self.graph.nodes if node.key in shown]
        edges = [edge for edge in self.graph.edges if edge.source in shown and edge.target in shown]
        hidden = {node.key: len(self._neighbours(node.key, shown)) for node in nodes}
        return replace(self.graph, nodes=nodes, edges=edges), hidden

    def _neighbours(self, key: str, shown: Collection[str]) -> list[str]:
        """Those not shown, taking each kind of edge in turn, so that the first few show the variety."""
        turns: Counter[tuple[bool, str]] = Counter()
        found: dict[str, int] = {}
        for edge in self._edges[key]:
            other = edge.target if edge.source == key else edge.source
            if other not in shown and other not in found:
                kind = (edge.source == key, edge.lines[0].text if edge.lines else "")
                found[other] = turns[kind] = turns[kind] + 1
        return sorted(found, key=found.__getitem__)

    def _with_ancestors(self, keys: Iterable[str]) -> set[str]:
        shown = set(keys)
        todo = list(shown) if self.graph.rooted else []
        for key in todo:
            for edge in self._edges[key]:
                if edge.source == key and edge.target not in shown and len(shown) < self.graph.room:
                    shown.add(edge.target)
                    todo.append(edge.target)
        return shown

    def _small_parts(self, shown: set[str], room: int) -> list[str]:
        """Other nodes to fill the room with, when no edge leads out of what is shown."""
        return list(islice((key for key in self.nodes if key not in shown), max(room, 0)))
