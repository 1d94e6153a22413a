"""The names of anonymous individuals: distinct between files in memory, and short in a file."""

import re
from collections.abc import Callable, Iterable
from typing import Any, TypeVar, cast

from reasoning.model.document import Statement
from reasoning.model.names import ANONYMOUS, is_anonymous
from reasoning.model.node import Node, fields
from reasoning.model.terms import Literal

T = TypeVar("T")

_SCOPE = re.compile(r"_[0-9a-f]{8}n?\Z")


def scoped(label: str, scope: str) -> str:
    """`scope` is eight hexadecimal digits that stand for the file, and an `n` if it gave no label."""
    return f"{ANONYMOUS}{_plain(label)}_{scope}"


def _plain(label: str) -> str:
    return re.sub(r"[^A-Za-z0-9_]", lambda found: f"_x{ord(found[0]):x}_", label)


def short_names(names: Iterable[str]) -> dict[str, str]:
    """A distinct name for each, without its scope, that every syntax can spell."""
    short: dict[str, str] = {}
    taken: set[str] = set()
    for name in sorted(names, key=lambda name: (name.endswith("n"), name)):
        label = _plain(_SCOPE.sub("", name.removeprefix(ANONYMOUS)))
        if not re.match(r"[A-Za-z_]", label) or re.fullmatch(r"[0-9a-f]{20,}", label):
            label = "n" + label
        while label in taken:
            label += "_"
        taken.add(label)
        short[name] = ANONYMOUS + label
    return short


def renamed(value: T, rename: Callable[[str], str]) -> T:
    """A statement, node, tuple or list with each anonymous individual renamed."""
    result: Any = value
    if isinstance(value, str):
        result = rename(value) if is_anonymous(value) else value
    elif isinstance(value, Statement):
        result = Statement(renamed(value.content, rename), renamed(value.annotations, rename), value.span)
    elif isinstance(value, tuple | list):
        result = type(value)([renamed(item, rename) for item in value])
    elif isinstance(value, Node) and not isinstance(value, Literal):
        result = type(value)(*[renamed(item, rename) for item in fields(value)])
    return cast(T, result)
