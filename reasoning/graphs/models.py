"""A model as a graph: individuals with their classes and values, and the relations between them."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache
from itertools import chain
from typing import NamedTuple

from msgspec.structs import replace

from reasoning.graphs.graph import (
    PLAIN,
    REMARK,
    TITLE,
    Edge,
    Flow,
    Graph,
    Line,
    Look,
    Node,
    Shape,
    Stroke,
    Tip,
)
from reasoning.model.names import is_anonymous
from reasoning.model.reports import ShownFact, ShownModel

INDIVIDUAL = Look("Individual", "open")
UNNAMED = Look("Unnamed element", "muted", Shape.ROUND, Stroke.DASHED)
BLOCKED = Look("Blocked: it repeats an earlier node", "warning", Shape.ROUND, Stroke.DOTTED, heavy=True)
BLOCKING = Look("Is blocked by", "warning", stroke=Stroke.DOTTED, tip=Tip.HOLLOW, heavy=True)
VALUE = Look("Value", "value", Shape.ROUND)
TUPLE = Look("Atom with three or more arguments", "closed", Shape.HEXAGON)
PROPOSITIONS = Look(tone="muted")
CONCEPT = Look("Class expression in the label", "muted", sample="r some C")
_VALUE = re.compile(r'["\d+-]|(?:true|false)$')
_FULL_IRI = re.compile(r"<\w+://(?:www\.)?(?:(.+)[/#])?([^/#]+)>")
_NULLARY = " "


class _Status(NamedTuple):
    """How an atom stands in the model. Lesser ranks are listed first."""

    rank: int
    line: Look
    edge: Look
    pattern: str = "{}"


_ASSERTED = _Status(2, Look("Asserted"), Look("Asserted"))
_INFERRED = _Status(
    3, Look("Inferred", "keyword", italic=True), Look("Inferred", "keyword", stroke=Stroke.DASHED)
)
_UNDEFINED = _Status(
    1,
    Look("Undefined", "warning", italic=True, sample="text ?"),
    Look("Undefined", "warning", stroke=Stroke.DOTTED),
    "{} ?",
)
_HERE = _Status(
    0,
    Look("In this model, but not in all", "success", italic=True, tinted=True, sample="+ text"),
    Look("In this model, but not in all", "success", stroke=Stroke.DASHED, heavy=True),
    "+ {}",
)
_ELSEWHERE = _Status(
    0,
    Look("Only in other models", "muted", struck=True, sample="− text"),
    Look("Only in other models", "muted", stroke=Stroke.DOTTED, tip=Tip.HOLLOW),
    "− {}",
)
_STRENGTH = (_HERE, _ASSERTED, _INFERRED, _UNDEFINED, _ELSEWHERE)
"""An edge that stands for several atoms takes the look of the first of these that it has."""
_ROOM = 24


def model_graph(models: Sequence[ShownModel], index: int, as_term: Callable[[str], str]) -> Graph:
    """One of the models, with what sets it apart. `as_term` spells a constant as a query must."""
    model = models[index]
    builder = _Builder(cache(as_term))
    for fact, status in _statuses(models, model):
        builder.add(fact, status)
    return builder.graph(model)


def _statuses(models: Sequence[ShownModel], model: ShownModel) -> list[tuple[ShownFact, _Status]]:
    """The other models' atoms are listed too, so that nothing moves.

    Not so if there are unnamed elements, which cannot be compared, or if that would add nodes for atoms.
    """
    found = dict.fromkeys(model.undefined, _UNDEFINED)
    found |= {fact: _ASSERTED if fact.asserted else _INFERRED for fact in model.true}
    if len(models) == 1:
        return list(found.items())
    counts = Counter(chain.from_iterable(other.true for other in models))
    comparable = not any(
        any(map(is_anonymous, fact.arguments)) or (len(fact.arguments) > 2 and count < len(models))
        for fact, count in counts.items()
    )
    for fact, count in counts.items():
        if count < len(models) and (comparable or fact in found):
            found[fact] = _HERE if fact in found else _ELSEWHERE
    return sorted(found.items(), key=lambda item: (item[0].predicate, item[0].arguments))


class _Builder:
    def __init__(self, as_term: Callable[[str], str]) -> None:
        self._as_term = as_term
        self._lines: dict[str, list[tuple[_Status, Line]]] = {}
        self._relations: dict[tuple[str, str], list[tuple[_Status, Line]]] = {}
        self._tuples: list[Node] = []
        self._positions: list[Edge] = []

    def add(self, fact: ShownFact, status: _Status) -> None:
        name = fact.predicate
        match fact.arguments:
            case ():
                self._list(_NULLARY).append(self._line(name, fact, status))
            case (subject,):
                self._list(subject).append(self._line(name, fact, status))
            case (subject, value) if _VALUE.match(value) and not _VALUE.match(subject):
                self._list(subject).append(self._line(f"{name} = {value}", fact, status))
            case (subject, other):
                self._list(subject)
                self._list(other)
                self._relations.setdefault((subject, other), []).append(self._line(name, fact, status))
            case _:
                self._add_tuple(fact, status)

    def graph(self, model: ShownModel) -> Graph:
        for element in (*model.labels, *model.blocked, *model.blocked.values()):
            self._list(element)
        keys = sorted(self._lines, key=lambda key: (is_anonymous(key), _natural(key)))
        nodes = [self._node(key, model) for key in keys]
        edges = []
        for (source, target), lines in self._relations.items():
            mutual = source != target and _mirror(lines, self._relations.get((target, source), []))
            if not mutual or source < target:
                look = min((status for status, _ in lines), key=_STRENGTH.index).edge
                edges.append(Edge(source, target, look, _in_order(lines), mutual=mutual))
        blocks = (Line("blocked by", Look(tone="warning")),)
        # A whole subtree is blocked at once. One edge, from its top, says so.
        below = {target for source, target in self._relations if source in model.blocked and source != target}
        edges += (
            Edge(n, blocker, BLOCKING, blocks) for n, blocker in model.blocked.items() if n not in below
        )
        return Graph(
            nodes + self._tuples,
            edges + self._positions,
            Flow.FREE,
            start=self._most_telling(keys),
            room=_ROOM,
        )

    def _list(self, key: str) -> list[tuple[_Status, Line]]:
        return self._lines.setdefault(key, [])

    def _line(self, text: str, fact: ShownFact, status: _Status) -> tuple[_Status, Line]:
        atom = ""
        if not any(map(is_anonymous, fact.arguments)):
            atom = str(replace(fact, arguments=tuple(map(self._as_term, fact.arguments))))
        return status, Line(status.pattern.format(text), status.line, atom)

    def _add_tuple(self, fact: ShownFact, status: _Status) -> None:
        """A node of its own, with a numbered edge to each individual. Values are written in it."""
        key = f" {fact}"
        lines = [self._line(fact.predicate, fact, status)[1]]
        places: dict[str, list[str]] = {}
        for position, argument in enumerate(fact.arguments, 1):
            if _VALUE.match(argument):
                lines.append(Line(f"{position}: {argument}", PLAIN))
            else:
                self._list(argument)
                places.setdefault(argument, []).append(str(position))
        self._tuples.append(Node(key, tuple(lines), TUPLE, note=str(fact)))
        self._positions += (
            Edge(key, argument, status.edge, (Line(", ".join(numbers), REMARK, lines[0].atom),))
            for argument, numbers in places.items()
        )

    def _node(self, key: str, model: ShownModel) -> Node:
        lines = _in_order(self._lines[key])
        if key == _NULLARY:
            return Node(key, (Line("Atoms without arguments", REMARK), *lines), PROPOSITIONS)
        if label := model.labels.get(key):
            classes = {fact.predicate for fact in model.true if fact.arguments == (key,)}
            lines += tuple(Line(concept, CONCEPT) for concept in label if concept not in classes)
        if blocker := model.blocked.get(key):
            return Node(key, (Line(key, TITLE), Line(f"repeats {blocker}", REMARK), *lines), BLOCKED)
        if is_anonymous(key):
            return Node(key, (Line(key, TITLE), *lines), UNNAMED)
        title = [Line(key, TITLE)]
        if parts := _FULL_IRI.fullmatch(key):
            title = [Line(parts[2], TITLE), *([Line(parts[1], REMARK)] if parts[1] else [])]
        return Node(key, (*title, *lines), VALUE if _VALUE.match(key) else INDIVIDUAL, key)

    def _most_telling(self, keys: list[str]) -> str:
        """The element that differs most between the models, else the one with most kinds of relation."""
        kinds: dict[str, set[str]] = {key: set() for key in keys}
        for ends, lines in self._relations.items():
            for end in ends:
                kinds[end].add(lines[0][1].text)
        return max(
            keys, key=lambda k: (sum(s.rank < 2 for s, _ in self._lines[k]), len(kinds[k])), default=""
        )


def _mirror(there: list[tuple[_Status, Line]], back: list[tuple[_Status, Line]]) -> bool:
    """Do the same relations hold both ways, in the same manner and in every model?"""
    same = [(status, line.text) for status, line in there] == [(status, line.text) for status, line in back]
    return same and all(status.rank for status, _ in there)


def _in_order(lines: list[tuple[_Status, Line]]) -> tuple[Line, ...]:
    return tuple([line for _, line in sorted(lines, key=lambda pair: pair[0].rank)])


def _natural(name: str) -> tuple[str, int, str]:
    """`a2` before `a10`."""
    return name.rstrip("0123456789>"), len(name), name
