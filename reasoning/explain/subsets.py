"""Parts of a knowledge base, and the search for smallest ones."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeAlias, TypeVar

from msgspec.structs import replace

from reasoning.model.diagnostics import Span
from reasoning.model.document import BlockBuilder, Content, FactBlock, Statement, plain_fact
from reasoning.model.knowledge import KnowledgeBase, Layer

T = TypeVar("T")
Key: TypeAlias = tuple[Span, Content]


def key_of(statement: Statement) -> Key:
    """Tells apart equal statements in two places."""
    return statement.span, statement.content


def statements_of(kb: KnowledgeBase) -> list[Statement]:
    return [*kb.axioms, *kb.rules, *(statement for block in kb.blocks for statement in block.statements())]


def only(kb: KnowledgeBase, statements: Iterable[Statement]) -> KnowledgeBase:
    """The knowledge base cut down to these statements. Predicates stay open or closed as they were."""
    keys = dict.fromkeys(map(key_of, statements))
    builders: dict[str, BlockBuilder] = {}
    for span, content in keys:
        if found := plain_fact(content):
            builders.setdefault(span.file, BlockBuilder(span.file)).add(*found, span.line)

    def cut(layer: Layer) -> Layer:
        files = dict.fromkeys(block.file for block in layer.blocks)
        own = {(block.file, block.predicate) for block in layer.blocks}
        blocks = [
            b
            for file in files
            if file in builders
            for b in builders[file].blocks()
            if (file, b.predicate) in own
        ]
        axioms, rules = (tuple(s for s in part if key_of(s) in keys) for part in (layer.axioms, layer.rules))
        return replace(layer, axioms=axioms, rules=rules, blocks=tuple(blocks))

    return replace(kb, layers=tuple(map(cut, kb.layers)))


def without(kb: KnowledgeBase, statements: Iterable[Statement]) -> KnowledgeBase:
    keys = set(map(key_of, statements))
    touched = {(span.file, found[1].predicate) for span, content in keys if (found := plain_fact(content))}

    def cut_block(block: FactBlock) -> FactBlock:
        if (block.file, block.predicate) not in touched:
            return block
        kept = [n for n, statement in enumerate(block.statements()) if key_of(statement) not in keys]
        columns = tuple([column[n] for n in kept] for column in block.columns)
        return replace(block, columns=columns, lines=[block.lines[n] for n in kept if block.lines])

    def cut(layer: Layer) -> Layer:
        axioms, rules = (
            tuple(s for s in part if key_of(s) not in keys) for part in (layer.axioms, layer.rules)
        )
        return replace(
            layer, axioms=axioms, rules=rules, blocks=tuple(filter(len, map(cut_block, layer.blocks)))
        )

    return replace(kb, layers=tuple(map(cut, kb.layers))) if keys else kb


def minimal(items: Sequence[T], holds: Callable[[list[T]], bool], *, monotone: bool = True) -> list[T]:
    """A part of the items that `holds`, and stops holding if any one is left out. Early items are preferred.

    Ever smaller stretches are dropped, so k needed items among n cost about 2k log n tests. Each
    kept part has been tested, so unlike QuickXplain this is right for tests that are not monotone.
    """
    kept = list(items)
    size = max(1, len(kept) // 2)
    while True:
        before = len(kept)
        end = before
        while end > 0:
            start = max(0, end - size)
            if holds(rest := kept[:start] + kept[end:]):
                kept = rest
            end = start
        if size == 1 and (monotone or len(kept) == before):
            return kept
        size = max(1, min(size, len(kept)) // 2)


def alternatives(find: Callable[[list[Statement]], tuple[list[Statement], T] | None]) -> Iterator[T]:
    """Results that rest on different statements, by Reiter's hitting sets.

    `find` gives a result that uses none of some statements, and the statements that it does use.
    """
    todo: deque[list[Statement]] = deque([[]])
    tried: set[frozenset[Key]] = set()
    seen: set[frozenset[Key]] = set()
    while todo:
        banned = todo.popleft()
        if (keys := frozenset(map(key_of, banned))) in tried:
            continue
        tried.add(keys)
        if found := find(banned):
            todo += ([*banned, statement] for statement in found[0])
            if (used := frozenset(map(key_of, found[0]))) not in seen:
                seen.add(used)
                yield found[1]
