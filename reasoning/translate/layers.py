"""WORL's layers: each import passes one of its answer sets, as facts, to the file that imports it."""

from collections.abc import Callable
from typing import NamedTuple

from msgspec.structs import replace

from reasoning.model.digraph import components, reachable
from reasoning.model.document import FactBlock
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.names import GENERATED, generated, local_name
from reasoning.model.program import CLASH, Clause, Program
from reasoning.model.rules import Atom, Condition, Not
from reasoning.model.terms import Variable
from reasoning.model.vocabulary import Vocabulary, merge, vocabulary_of
from reasoning.translate.equality import is_users

_IN_LAYER = f"{GENERATED}layer{GENERATED}"


class Unit(NamedTuple):
    """One layer, or several that import each other and so act as one."""

    layers: list[int]
    imports: list[int]
    """Indices of other units."""


def units_of(kb: KnowledgeBase) -> list[Unit]:
    """Each unit after those that it imports; the opened file's comes last."""
    groups = list(components({index: layer.imports for index, layer in enumerate(kb.layers)}))
    unit_of = {index: number for number, group in enumerate(groups) for index in group}
    return [
        Unit(
            sorted(group),
            sorted({unit_of[i] for index in group for i in kb.layers[index].imports} - {number}),
        )
        for number, group in enumerate(groups)
    ]


def seen_from(unit: Unit, kb: KnowledgeBase) -> KnowledgeBase:
    """The unit and its imports, with only the individuals that they name."""
    indices = sorted(reachable({i: layer.imports for i, layer in enumerate(kb.layers)}, unit.layers))
    if len(indices) == len(kb.layers):
        return kb
    tables = Vocabulary()
    for index in indices:
        for block in kb.layers[index].blocks:
            tables.add_block(block)
    individuals = merge([tables, *(vocabulary_of(kb.documents[i]) for i in indices)]).individuals
    vocabulary = replace(kb.vocabulary, individuals=individuals)
    return replace(kb, layers=tuple(kb.layers[i] for i in indices), vocabulary=vocabulary)


def as_import(program: Program, number: int) -> Program:
    """The program under names of its own, with rules that pass its atoms to the user's predicates."""

    def rename(name: str) -> str:
        if name == CLASH.name:
            return name
        return generated(f"{local_name(name.strip(GENERATED).split(GENERATED)[0])}_{number}{_IN_LAYER}{name}")

    clauses = [
        Clause(_renamed(clause.head, rename), _renamed(clause.body, rename), clause.source)
        for clause in program.clauses
    ]
    blocks = [FactBlock(rename(b.name), b.kind, b.columns, b.file, b.lines) for b in program.blocks]
    defined = [block.predicate for block in program.blocks] + [p for c in program.clauses for p in c.defines]
    for name, arity in filter(is_users, dict.fromkeys(defined)):
        variables = tuple(Variable(f"X{n + 1}") for n in range(arity))
        clauses.append(Clause((Atom(name, variables),), (Atom(rename(name), variables),)))
    return Program(clauses, blocks, program.externals)


def outside_layers(name: str) -> str:
    """The name that a predicate had before `as_import`."""
    return name.rpartition(_IN_LAYER)[2]


def _renamed(conditions: tuple[Condition, ...], rename: Callable[[str], str]) -> tuple[Condition, ...]:
    def change(condition: Condition) -> Condition:
        match condition:
            case Atom(name, arguments):
                return Atom(rename(name), arguments)
            case Not(Atom(name, arguments)):
                return Not(Atom(rename(name), arguments))
        return condition

    return tuple(map(change, conditions))
