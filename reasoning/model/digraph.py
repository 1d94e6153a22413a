"""Directed graphs as adjacency mappings, without recursion."""

from collections import deque
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import TypeVar

V = TypeVar("V", bound=Hashable)


def components(successors: Mapping[V, Iterable[V]]) -> Iterator[list[V]]:
    """Tarjan's strongly connected components, each after those that it reaches."""
    low: dict[V, int] = {}
    done = 1 << 62
    stack: list[V] = []
    for root in successors:
        if root in low:
            continue
        low[root] = len(low)
        path = [(root, low[root], len(stack), iter(successors[root]))]
        stack.append(root)
        while path:
            vertex, number, height, rest = path[-1]
            for successor in rest:
                reached = low.get(successor)
                if reached is None:
                    low[successor] = len(low)
                    path.append((successor, low[successor], len(stack), iter(successors.get(successor, ()))))
                    stack.append(successor)
                    break
                if reached < low[vertex]:
                    low[vertex] = reached
            else:
                path.pop()
                if low[vertex] == number:
                    component = stack[height:]
                    del stack[height:]
                    for member in component:
                        low[member] = done
                    yield component
                elif low[vertex] < low[path[-1][0]]:
                    low[path[-1][0]] = low[vertex]


def component_numbers(successors: Mapping[V, Iterable[V]]) -> dict[V, int]:
    return {vertex: number for number, group in enumerate(components(successors)) for vertex in group}


def reachable(successors: Mapping[V, Iterable[V]], starts: Iterable[V]) -> set[V]:
    """The starts, and all that a path leads to from them."""
    seen = set(starts)
    todo = list(seen)
    while todo:
        for successor in successors.get(todo.pop(), ()):
            if successor not in seen:
                seen.add(successor)
                todo.append(successor)
    return seen


def shortest_path(successors: Mapping[V, Iterable[V]], start: V, end: V) -> list[V]:
    """The vertices from start to end, both included; empty if there is no path."""
    before = {start: start}
    todo = deque([start])
    while todo and end not in before:
        vertex = todo.popleft()
        for successor in successors.get(vertex, ()):
            if successor not in before:
                before[successor] = vertex
                todo.append(successor)
    path = [end] if end in before else []
    while path and path[-1] != start:
        path.append(before[path[-1]])
    return path[::-1]
