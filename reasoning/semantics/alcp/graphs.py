"""A model as a completion graph: the trees below its named nodes, unfolded until they are l-blocked."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from reasoning.model import limits
from reasoning.model.entities import THING, Class
from reasoning.model.expressions import ClassExpression
from reasoning.model.results import Model
from reasoning.model.terms import Fact
from reasoning.semantics.alcp.subtrees import Node, State, slot_of


class Tree(NamedTuple):
    """A tree up to isomorphism. Its children are roles with the numbers of their trees."""

    label: tuple[ClassExpression, ...]
    children: list[tuple[str, int]]


class _Place(NamedTuple):
    """A node that is yet to be drawn."""

    parent: str
    role: str
    tree: int
    ancestors: tuple[tuple[int, str], ...] = ()
    """The unnamed ones, from the top, each with its tree."""
    blocker: str = ""
    """The parent's, if that is blocked."""
    height: int = 0
    """Below a blocked parent: how many more levels are drawn."""


def distinct_trees(
    nodes: Mapping[State, Node], roles: Mapping[str, str]
) -> tuple[dict[State, int], list[Tree]]:
    """Number the states, alike if they are n-tree equivalent for every n."""
    numbers = dict.fromkeys(nodes, 0)
    while True:
        shapes: dict[object, int] = {}
        trees: list[Tree] = []
        refined = {}
        for state, node in nodes.items():
            children = sorted((roles[slot_of(child)], numbers[child]) for child in node.children)
            refined[state] = shapes.setdefault((node.label, *children), len(shapes))
            trees += [Tree(node.label, children)] * (refined[state] == len(trees))
        if refined == numbers:
            return numbers, trees
        numbers = refined


def unfolded(
    named: Model,
    roots: Sequence[tuple[str, str, int]],
    trees: Sequence[Tree],
    depth: int,
    names: Iterator[str],
) -> Model | None:
    """The graph under `depth`-blocking, given each named node's children as (node, role, tree).

    A node is blocked, with the `depth` levels below it, by an ancestor with an equivalent tree that
    is more than `depth` levels above it. None if the graph is too large.
    """
    model = Model(list(named.true), labels=dict(named.labels))
    children: dict[str, list[str]] = {}
    places = [_Place(*root) for root in roots]
    for count, place in enumerate(places):
        if count >= limits.MAX_GRAPH_NODES:
            return None
        node = _draw(model, place, trees, names)
        siblings = children.setdefault(place.parent, [])
        if place.blocker:
            blocker, height = children[place.blocker][len(siblings)], place.height - 1
        else:
            far = place.ancestors[: max(len(place.ancestors) - depth, 0)]
            blocker, height = next((name for tree, name in far if tree == place.tree), ""), depth
        siblings.append(node)
        if blocker:
            model.blocked[node] = blocker
        if height or not blocker:
            ancestors = (*place.ancestors, (place.tree, node))
            places += [
                _Place(node, *child, ancestors, blocker, height) for child in trees[place.tree].children
            ]
    return model


def folded(
    named: Model, roots: Sequence[tuple[str, str, int]], trees: Sequence[Tree], names: Iterator[str]
) -> Model:
    """The graph in which the first node with each tree blocks all later ones, wherever they are."""
    model = Model(list(named.true), labels=dict(named.labels))
    first: dict[int, str] = {}
    places = [_Place(*root) for root in roots]
    for place in places:
        node = _draw(model, place, trees, names)
        children = trees[place.tree].children
        if first.setdefault(place.tree, node) == node:
            places += [_Place(node, *child) for child in children]
        elif children:
            model.blocked[node] = first[place.tree]
    return model


def _draw(model: Model, place: _Place, trees: Sequence[Tree], names: Iterator[str]) -> str:
    node = next(names)
    label = model.labels[node] = [concept for concept in trees[place.tree].label if concept != THING]
    model.true.append(Fact(place.role, (place.parent, node)))
    model.true += [Fact(concept.iri, (node,)) for concept in label if isinstance(concept, Class)]
    return node
