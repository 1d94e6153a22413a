"""Reading a file and everything it imports, offline."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from reasoning.formats.assembly import Assembler
from reasoning.formats.reading import Resolve, read_bytes, read_document, read_text, stamp_of
from reasoning.formats.suffixes import RULE_SUFFIXES
from reasoning.formats.table_imports import TableImports
from reasoning.model import limits
from reasoning.model.diagnostics import Diagnostic, Severity, Span, UsageError, error
from reasoning.model.digraph import reachable
from reasoning.model.document import Document, Import, Statement
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.monitor import Monitor
from reasoning.model.vocabulary import Vocabulary, merge, vocabulary_of
from reasoning.syntax.parser import ParseCache


class _Read(NamedTuple):
    document: Document
    vocabulary: Vocabulary
    stamp: object
    context: tuple[Document, ...]
    """The documents whose names were known when this one was read."""


class Loader:
    """Loads knowledge bases, and reads a file again only if it or one of its imports has changed."""

    def __init__(self) -> None:
        self.parse_cache = ParseCache()
        self._last: _Run | None = None
        self._data_properties: frozenset[str] = frozenset()

    def load(self, path: str | os.PathLike[str], monitor: Monitor | None = None) -> KnowledgeBase:
        """Raises `UsageError` if the file itself cannot be read. Other problems are diagnostics."""
        return self._load(Path(path), lambda run: run.visit_file(Path(path), {}), monitor)

    def load_text(
        self, text: str, path: str | os.PathLike[str] | None = None, monitor: Monitor | None = None
    ) -> KnowledgeBase:
        """Load `.hkb` text as if it were saved at the path, whatever the path's suffix."""
        file = "" if path is None else os.fspath(path)

        return self.load_with(
            lambda resolve: read_text(text, file, resolve, self.parse_cache), path, text, monitor
        )

    def load_with(
        self,
        read: Callable[[Resolve], Document],
        path: str | os.PathLike[str] | None,
        stamp: object,
        monitor: Monitor | None = None,
    ) -> KnowledgeBase:
        """Load what `read` returns, unless the last call had an equal stamp."""
        place = Path("untitled" if path is None else path)
        return self._load(place, lambda run: run.visit(place, (str(place), stamp), read), monitor)

    def _load(self, root: Path, start: "Callable[[_Run], None]", monitor: Monitor | None) -> KnowledgeBase:
        """Where only a table shows that a property has values, the text is read again with that known."""
        for _ in range(2):
            run = _Run(self._last, root, self._data_properties, monitor or Monitor())
            start(run)
            kb = run.assemble()
            self._last, self._data_properties = run, run.tables.data_properties(kb.vocabulary)
            if self._data_properties == run.data_properties:
                break
        return kb


class _Run:
    def __init__(
        self, before: "_Run | None", root: Path, data_properties: frozenset[str], monitor: Monitor
    ) -> None:
        self.files: dict[str, _Read] = {}
        self.tables: TableImports = TableImports(before.tables if before else None)
        self.data_properties: frozenset[str] = data_properties
        outdated = before is not None and before.data_properties != data_properties
        files: dict[str, _Read] = before.files if before else {}
        self._old_files = {
            k: read for k, read in files.items() if not (outdated and read.document.syntax == "hkb")
        }
        self._root = root
        self._monitor = monitor
        self._paths: dict[str, Path] = {}
        self._imports: dict[str, list[str]] = {}
        self._problems: dict[Diagnostic, None] = {}
        self._depth = 0

    def visit(self, path: Path, stamp: object, read: Callable[[Resolve], Document]) -> None:
        key = _key(path)
        self._paths[key] = path
        old = self._old_files.get(key)
        if (
            old
            and old.stamp == stamp
            and old.context == self._context(key, old.document.imports, old.document.prefixes)
        ):
            self.files[key] = old
            return
        context: tuple[Document, ...] = ()

        def resolve(imports: dict[Import, Span], prefixes: dict[str, str] | None = None) -> Vocabulary:
            nonlocal context
            context = self._context(key, imports, prefixes or {})
            names = self._names_in(context)
            if prefixes is not None:
                names.data_properties |= self.data_properties
            return names

        self._monitor.phase(f"Reading {path.name}")
        document = read(resolve)
        self.files[key] = _Read(document, vocabulary_of(document), stamp, context)

    def _names_in(self, documents: tuple[Document, ...]) -> Vocabulary:
        return merge(entry.vocabulary for entry in self.files.values() if entry.document in documents)

    def visit_file(self, path: Path, prefixes: dict[str, str]) -> None:
        inherited = prefixes if _is_rule_file(path.name) else {}
        stamp = (str(path), stamp_of(path), inherited)
        self.visit(path, stamp, lambda resolve: read_document(read_bytes(path), path, resolve, inherited))

    def _context(
        self, key: str, imports: dict[Import, Span], prefixes: dict[str, str]
    ) -> tuple[Document, ...]:
        """Visit a file's imports, and list the finished documents whose names it may use.

        A rule file cannot import the ontology that it speaks of, so it is read last and knows all names.
        """
        self._depth += 1
        ordered = sorted(imports, key=lambda item: _is_rule_file(item.target))
        found = [self._follow(item, imports[item], self._paths[key], prefixes) for item in ordered]
        self._depth -= 1
        self._imports[key] = [target for target in found if target]
        reached = self.files if _is_rule_file(key) else reachable(self._imports, [key])
        return tuple(entry.document for other, entry in self.files.items() if other in reached)

    def _follow(self, item: Import, span: Span, importer: Path, prefixes: dict[str, str]) -> str | None:
        from reasoning.formats.imports import locate

        found = locate(item, importer, self._root)
        name = f"<{item.target}>" if item.is_iri else f'"{item.target}"'
        if isinstance(found, list):
            advice = (
                "Put the file in this folder, or name it in catalog-v001.xml."
                if item.is_iri
                else "Correct the path."
            )
            message = f"Cannot find the import {name}. Looked in: {'; '.join(found)}. {advice}"
            self._problems[Diagnostic(Severity.ERROR, "missing-import", message, span, item.target)] = None
            return None
        key = _key(found)
        if key not in self._paths:
            if self._depth > limits.MAX_IMPORT_DEPTH:
                message = f"The import {name} lies more than {limits.MAX_IMPORT_DEPTH} imports deep."
                self._problems[error("limit", message, span)] = None
                return None
            try:
                self.visit_file(found, prefixes)
            except UsageError as problem:
                self._paths.pop(key, None)
                self._problems[
                    Diagnostic(Severity.ERROR, "missing-import", str(problem), span, item.target)
                ] = None
                return None
        return key

    def assemble(self) -> KnowledgeBase:
        reads = [self.files[key] for key in self._paths]
        vocabulary = merge(read.vocabulary for read in reads)
        tables = [
            self.tables.read(
                path, read.document, read.context, partial(self._names_in, read.context), self._monitor
            )
            for path, read in zip(self._paths.values(), reads, strict=True)
        ]
        for block in (block for blocks in tables for block in blocks):
            vocabulary.add_block(block)
        index = {key: number for number, key in enumerate(self._paths)}
        assembler, layers = Assembler(vocabulary), []
        queries: tuple[Statement, ...] = ()
        for key, read, blocks in zip(self._paths, reads, tables, strict=True):
            imports = tuple(index[target] for target in self._imports.get(key, ()))
            layers.append(assembler.layer(read.document, blocks, imports))
            if read is reads[0]:
                queries = tuple(assembler.queries)
        diagnostics = [d for read in reads for d in read.document.diagnostics]
        diagnostics += [*self._problems, *self.tables.diagnostics, *assembler.diagnostics]
        documents = tuple(read.document for read in reads)
        return KnowledgeBase(documents, tuple(layers), vocabulary, queries, tuple(diagnostics))


def _is_rule_file(name: str) -> bool:
    return name.lower().endswith(tuple(RULE_SUFFIXES))


def _key(path: Path) -> str:
    return os.path.normcase(os.path.realpath(path))
