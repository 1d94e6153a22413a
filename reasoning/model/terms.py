"""What can stand in an argument position. An individual is just its IRI, or `_:id`."""

from typing import NamedTuple, TypeAlias

from reasoning.model.names import XSD_STRING, is_named
from reasoning.model.node import Node


class Literal(Node, frozen=True):
    """A data value as it was spelled. With a language, the datatype is `rdf:langString`."""

    lexical: str
    datatype: str = XSD_STRING
    language: str = ""


class Variable(Node, frozen=True):
    """`X` or `?x`, named without the question mark. Each `_` is a variable of its own."""

    name: str


class Operation(Node, frozen=True):
    """Arithmetic: `+ - * /` on two operands, or `-` on one."""

    operator: str
    operands: "tuple[Term, ...]"


Individual: TypeAlias = str
Constant: TypeAlias = Individual | Literal
Term: TypeAlias = Constant | Variable | Operation
Row: TypeAlias = tuple[Constant, ...]

WILDCARD = Variable("_")


class Predicate(NamedTuple):
    """One name with two arities is two predicates."""

    name: str
    arity: int


class Fact(NamedTuple):
    """A ground atom."""

    name: str
    row: Row

    @property
    def predicate(self) -> Predicate:
        return Predicate(self.name, len(self.row))


Tables: TypeAlias = dict[Predicate, list[Row]]


def is_named_row(row: Row) -> bool:
    """Does the row hold only named individuals and values, as an answer must?"""
    return all(is_named(cell) for cell in row if isinstance(cell, str))
