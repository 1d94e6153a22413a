"""The base of every model value, and traversals that work on all of them."""

from collections.abc import Callable, Iterator
from typing import Any, TypeVar, cast

from msgspec import Struct
from msgspec.structs import astuple

T = TypeVar("T")


class Node(Struct, frozen=True, gc=False, cache_hash=True):
    """An immutable tree node whose fields are nodes, tuples, strings and numbers.

    Structs, not dataclasses: a hundred dataclasses would double the command line's start-up time.
    """


def fields(node: Node) -> tuple[Any, ...]:
    """The node's field values, in the order of its constructor."""
    return astuple(node)


def walk(value: object) -> Iterator[Node]:
    """Every node in a node or tuple, parents first, left to right."""
    stack = [value]
    while stack:
        item = stack.pop()
        if type(item) is str:  # the commonest by far
            continue
        if isinstance(item, tuple):
            stack += item[::-1]
        elif isinstance(item, Node):
            yield item
            stack += astuple(item)[::-1]


def rewrite(value: T, change: Callable[[Node], object]) -> T:
    """Rebuild a node or tuple from the leaves up, passing each node through `change`."""
    if isinstance(value, Node):
        return cast(T, change(type(value)(*[rewrite(field, change) for field in astuple(value)])))
    if isinstance(value, tuple):
        return cast(T, tuple([rewrite(item, change) for item in value]))
    return value
