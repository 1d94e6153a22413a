"""Triples as a parser delivers them, sorted so that plain facts can be taken a column at a time."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, TypeAlias

from reasoning.formats.owl.rdf_terms import TYPE
from reasoning.model.terms import Constant

Column: TypeAlias = list[Any]
"""Subject, value and line of one triple after another. Flat, so that a triple costs no object."""


class Graph:
    def __init__(self) -> None:
        self.columns: defaultdict[str, Column] = defaultdict(list)
        """By predicate."""
        self.members: defaultdict[Constant, Column] = defaultdict(list)
        """`rdf:type` triples, by their value."""

    def add(self, subject: str, predicate: str, value: Constant, line: int) -> None:
        column = self.members[value] if predicate == TYPE else self.columns[predicate]
        column += (subject, value, line)

    def having(self, predicate: str) -> Iterator[tuple[str, Constant, int]]:
        return rows(self.columns.get(predicate, []))

    def typed(self, *types: str) -> list[str]:
        return [subject for name in types for subject in self.members.get(name, [])[::3]]


def rows(column: Column) -> Iterator[tuple[str, Constant, int]]:
    return zip(column[::3], column[1::3], column[2::3], strict=True)
