"""The public Python API: a thin front to the tasks."""

import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from msgspec.structs import replace

from reasoning import tasks
from reasoning.formats.assembly import with_externals
from reasoning.formats.loader import Loader
from reasoning.model import knowledge, reports
from reasoning.model.diagnostics import Severity, SurniaError, UsageError, error
from reasoning.model.document import Document
from reasoning.model.options import ENGINES, Options
from reasoning.model.vocabulary import Vocabulary

if TYPE_CHECKING:
    import rdflib

__all__ = ["KnowledgeBase", "SurniaError", "from_owlready", "from_rdflib", "load", "parse"]

Path = str | os.PathLike[str]


class Settings(TypedDict, total=False):
    semantics: str | None
    skip_unsupported: bool
    possible: bool
    engine: str
    max_domain: int
    timeout: float | None


class KnowledgeBase:
    """A file with its imports, as `load` and `parse` return it.

    A mistake in the knowledge base raises nothing: it is among the `diagnostics` of each report.
    """

    def __init__(self, loaded: knowledge.KnowledgeBase) -> None:
        self._kb = loaded

    def register(self, name: str, function: Callable[..., object]) -> None:
        """Let a function decide the predicate with this name or IRI, once a rule has bound its arguments."""
        self._kb = with_externals(self._kb, {name: function})

    def check(self, **settings: Unpack[Settings]) -> reports.CheckReport:
        return tasks.check(self._kb, _options(settings))

    def query(self, *queries: str, **settings: Unpack[Settings]) -> reports.QueryReport:
        """Answer these queries, or the file's own if none is given."""
        return tasks.query(self._kb, queries, _options(settings))

    def models(self, limit: int = 10, **settings: Unpack[Settings]) -> reports.ModelsReport:
        return tasks.models(self._kb, limit, _options(settings))

    def satisfiable(self, what: str, **settings: Unpack[Settings]) -> reports.DecisionReport:
        return tasks.satisfiable(self._kb, what, _options(settings))

    def entails(self, other: "KnowledgeBase", **settings: Unpack[Settings]) -> reports.DecisionReport:
        return tasks.entails(self._kb, other._kb, _options(settings))

    def classify(self, **settings: Unpack[Settings]) -> reports.HierarchyReport:
        return tasks.classify(self._kb, _options(settings))

    def explain(
        self, atom: str | None = None, limit: int = 1, **settings: Unpack[Settings]
    ) -> reports.ExplanationReport:
        return tasks.explain(self._kb, atom, limit, _options(settings))

    def compare(self, query: str, **settings: Unpack[Settings]) -> reports.ComparisonReport:
        return tasks.compare(self._kb, query, _options(settings))

    def translate(self, **settings: Unpack[Settings]) -> reports.ProgramReport:
        return tasks.translate(self._kb, _options(settings))

    def test(self, **settings: Unpack[Settings]) -> reports.ExpectationsReport:
        return tasks.run_expectations(self._kb, _options(settings))

    def save(self, path: Path, *, inferred: bool = False, **settings: Unpack[Settings]) -> reports.Report:
        """Write the file, or what it infers, in the extension's syntax. Raises `SurniaError`."""
        from reasoning.tasks.files import convert

        report = convert(self._kb, path, _options(settings), inferred=inferred)
        if report.errors:
            raise SurniaError(report.errors[0])
        return report

    def to_rdflib(self) -> "rdflib.Graph":
        from reasoning.formats.interop import to_graph

        return to_graph(*self._for_export())

    def to_owlready(self) -> Any:
        from reasoning.formats.interop import to_owlready

        return to_owlready(*self._for_export())

    def _for_export(self) -> tuple[Document, Vocabulary]:
        from reasoning.tasks.files import imported_names

        for diagnostic in self._kb.document.diagnostics:
            if diagnostic.severity is Severity.ERROR:
                raise SurniaError(diagnostic)
        return replace(self._kb.document, semantics=tasks.semantics_of(self._kb)), imported_names(self._kb)


def load(path: Path) -> KnowledgeBase:
    """Read a file in any syntax. Raises `SurniaError` if it cannot be read."""
    return KnowledgeBase(Loader().load(path))


def parse(text: str, path: Path | None = None) -> KnowledgeBase:
    """Read `.hkb` text. Imports are looked for as if it were saved at the path."""
    return KnowledgeBase(Loader().load_text(text.removeprefix("\ufeff").replace("\r\n", "\n"), path))


def from_rdflib(graph: "rdflib.Graph", path: Path | None = None) -> KnowledgeBase:
    from reasoning.formats.interop import from_graph

    return KnowledgeBase(Loader().load_with(lambda resolve: from_graph(graph, resolve), path, None))


def from_owlready(ontology: Any, path: Path | None = None) -> KnowledgeBase:
    from reasoning.formats import interop

    return KnowledgeBase(
        Loader().load_with(lambda resolve: interop.from_owlready(ontology, resolve), path, None)
    )


def _options(settings: Settings) -> Options:
    options = Options(**settings)
    if options.engine not in ENGINES:
        raise UsageError(
            error("usage", f"The engine is one of {', '.join(ENGINES)}, not {options.engine!r}.")
        )
    return options
