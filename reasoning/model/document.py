"""One file's contents, whatever its syntax."""

from collections.abc import Iterable, Iterator
from enum import StrEnum
from functools import cached_property
from typing import TypeAlias

from msgspec import Struct, field

from reasoning.model import axioms as ax
from reasoning.model.diagnostics import NOWHERE, Diagnostic, Span
from reasoning.model.entities import Class, DataProperty, ObjectProperty, Relation
from reasoning.model.node import Node
from reasoning.model.rules import Atom, Query, Rule
from reasoning.model.terms import Constant, Fact, Literal, Predicate, Row

Content: TypeAlias = ax.Axiom | Rule | Query


class Statement(Struct, frozen=True, eq=False, gc=False):
    """An axiom, rule or query with its annotations and its place. Comparison ignores the place."""

    content: Content
    annotations: tuple[ax.Annotation, ...] = ()
    span: Span = NOWHERE

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Statement)
            and self.content == other.content
            and self.annotations == other.annotations
        )

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self.content)


class FactKind(StrEnum):
    """What kind of statement each row of a block is."""

    CLASS = "class"
    OBJECT = "object"
    DATA = "data"
    RELATION = "relation"
    RULE = "rule"


class FactBlock(Struct, eq=False, dict=True):
    """Plain facts of one predicate from one file, as columns: a million facts are not a million objects.

    `lines` is empty, or holds the line of each row. A block has at least one column. Once a
    reader has returned a block, nothing changes it, so results may be cached by its identity.
    """

    name: str
    kind: FactKind
    columns: tuple[list[Constant], ...]
    file: str = ""
    lines: list[int] = field(default_factory=list)

    @cached_property
    def predicate(self) -> Predicate:
        return Predicate(self.name, len(self.columns))

    @property
    def value_columns(self) -> tuple[list[Constant], ...]:
        """The columns that can hold values, and not only individuals."""
        if self.kind in (FactKind.CLASS, FactKind.OBJECT):
            return ()
        return self.columns[1:] if self.kind is FactKind.DATA else self.columns

    def __len__(self) -> int:
        return len(self.columns[0])

    def rows(self) -> Iterator[Row]:
        return zip(*self.columns, strict=True)

    def statement(self, index: int) -> Statement:
        row = tuple(column[index] for column in self.columns)
        span = Span(self.file, self.lines[index] if self.lines else 0)
        return Statement(fact_content(self.kind, Fact(self.name, row)), (), span)

    def statements(self) -> Iterator[Statement]:
        return map(self.statement, range(len(self)))


def fact_content(kind: FactKind, fact: Fact) -> Content:
    """The assertion or rule that states a fact."""
    match kind, fact.row:
        case FactKind.CLASS, (str(individual),):
            return ax.ClassAssertion(Class(fact.name), individual)
        case FactKind.OBJECT, (str(subject), str(value)):
            return ax.ObjectPropertyAssertion(ObjectProperty(fact.name), subject, value)
        case FactKind.DATA, (str(subject), Literal() as literal):
            return ax.DataPropertyAssertion(DataProperty(fact.name), subject, literal)
        case FactKind.RELATION, row:
            return ax.RelationAssertion(Relation(fact.name, len(row)), row)
    return Rule((Atom(fact.name, fact.row),))


def plain_fact(content: Content) -> tuple[FactKind, Fact] | None:
    """The inverse of `fact_content`; None for anything that a block cannot hold."""
    match content:
        case ax.ClassAssertion(Class(name), individual):
            return FactKind.CLASS, Fact(name, (individual,))
        case ax.ObjectPropertyAssertion(ObjectProperty(name), subject, value):
            return FactKind.OBJECT, Fact(name, (subject, value))
        case ax.DataPropertyAssertion(DataProperty(name), subject, literal):
            return FactKind.DATA, Fact(name, (subject, literal))
        case ax.RelationAssertion(Relation(name), row):
            return FactKind.RELATION, Fact(name, row)
        case Rule((Atom(name, arguments),), ()) if arguments:
            constants = tuple(term for term in arguments if isinstance(term, str | Literal))
            if len(constants) == len(arguments):
                return FactKind.RULE, Fact(name, constants)
    return None


class BlockBuilder:
    """Sorts one file's facts into blocks."""

    def __init__(self, file: str = "") -> None:
        self._file = file
        self._blocks: dict[tuple[str, FactKind, int], FactBlock] = {}

    def block(self, kind: FactKind, name: str, arity: int) -> FactBlock:
        """The block to append to; a hot loop can keep its columns."""
        key = (name, kind, arity)
        if key not in self._blocks:
            self._blocks[key] = FactBlock(name, kind, tuple([] for _ in range(arity)), self._file)
        return self._blocks[key]

    def add(self, kind: FactKind, fact: Fact, line: int = 0) -> None:
        block = self.block(kind, fact.name, len(fact.row))
        for column, value in zip(block.columns, fact.row, strict=True):
            column.append(value)
        block.lines.append(line)

    def blocks(self) -> list[FactBlock]:
        return [block for block in self._blocks.values() if len(block)]


def blocks_of(facts: Iterable[Fact], kind: FactKind = FactKind.RULE) -> list[FactBlock]:
    """Blocks for facts that come from no file. Each fact needs at least one argument."""
    builder = BlockBuilder()
    for fact in facts:
        builder.add(kind, fact)
    return builder.blocks()


class Import(Node, frozen=True):
    """`@import "path"`, or `@import <iri>` and `owl:imports` if `is_iri`."""

    target: str
    is_iri: bool


class TableColumn(Node, frozen=True):
    """A column picked by its heading. `datatype` is an IRI, `individual`, or empty to detect it."""

    heading: str
    datatype: str = ""


class TableImport(Node, frozen=True):
    """`@facts predicate "path"`. Without `columns`, all are taken; without `sheet`, the first."""

    name: str
    path: str
    columns: tuple[TableColumn, ...] = ()
    sheet: str = ""


class Triple(Node, frozen=True):
    """An RDF triple that maps to no axiom, kept so that it can be written back."""

    subject: str
    predicate: str
    value: Constant


class Document(Struct, eq=False, kw_only=True):
    """What a reader returns. A plain fact without annotations may be in `statements` or in `facts`."""

    file: str = ""
    syntax: str = "hkb"
    text: str = ""
    """The decoded source, if spans point into it."""
    semantics: str | None = None
    iri: str | None = None
    version_iri: str | None = None
    prefixes: dict[str, str] = field(default_factory=dict)
    imports: dict[Import, Span] = field(default_factory=dict)
    tables: dict[TableImport, Span] = field(default_factory=dict)
    annotations: list[ax.Annotation] = field(default_factory=list)
    statements: list[Statement] = field(default_factory=list)
    facts: list[FactBlock] = field(default_factory=list)
    triples: list[Triple] = field(default_factory=list)
    diagnostics: list[Diagnostic] = field(default_factory=list)

    def all_statements(self) -> Iterator[Statement]:
        """The statements, then a statement for each row of `facts`."""
        yield from self.statements
        for block in self.facts:
            yield from block.statements()
