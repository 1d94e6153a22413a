"""The tables that documents name with `@facts`, read again only when they change."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from reasoning.formats.reading import stamp_of
from reasoning.model.diagnostics import Diagnostic, UsageError, error
from reasoning.model.document import Document, FactBlock, TableImport
from reasoning.model.monitor import Monitor
from reasoning.model.terms import Literal
from reasoning.model.vocabulary import Vocabulary
from reasoning.syntax.parser import name_reader


class _Table(NamedTuple):
    blocks: list[FactBlock]
    diagnostics: list[Diagnostic]
    stamp: object


class TableImports:
    """The tables of one load. Those of the load before it serve as a cache."""

    def __init__(self, before: "TableImports | None" = None) -> None:
        self.diagnostics: list[Diagnostic] = []
        self._tables: dict[tuple[Path, TableImport], _Table] = {}
        self._old: dict[tuple[Path, TableImport], _Table] = before._tables if before else {}

    def read(
        self,
        path: Path,
        document: Document,
        context: object,
        imported: Callable[[], Vocabulary],
        monitor: Monitor,
    ) -> list[FactBlock]:
        """A document's tables. The context changes whenever the names that it imports do."""
        blocks = []
        for item, span in document.tables.items():
            from reasoning.formats.tables import read_table

            source = path.parent / item.path
            try:
                stamp = (stamp_of(source), document.prefixes, context)
            except UsageError as problem:
                self.diagnostics.append(error("missing-import", str(problem), span))
                continue
            table = self._old.get((path, item))
            if table is None or table.stamp != stamp:
                monitor.phase(f"Reading {source.name}")
                table = _Table(*read_table(item, source, name_reader(document, imported())), stamp)
            self._tables[path, item] = table
            blocks += table.blocks
            self.diagnostics += [d if d.span.file else replace(d, span=span) for d in table.diagnostics]
        return blocks

    def data_properties(self, vocabulary: Vocabulary) -> frozenset[str]:
        """The properties to which the tables give only values."""
        blocks: Iterable[FactBlock] = (block for table in self._tables.values() for block in table.blocks)
        return frozenset(
            block.name
            for block in blocks
            if len(block.columns) == 2 and vocabulary.is_open(block.predicate)
            if all(isinstance(cell, Literal) for cell in block.columns[1])
        )
