"""A document together with everything it imports, sorted for reasoning."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

from msgspec import Struct, field

from reasoning.model.diagnostics import Diagnostic
from reasoning.model.document import Document, FactBlock, FactKind, Statement
from reasoning.model.rules import Query
from reasoning.model.vocabulary import Vocabulary


class Layer(Struct, frozen=True, eq=False):
    """The logical content of one file: no declarations, annotations or disabled rules."""

    file: str
    axioms: tuple[Statement, ...]
    """Logical axioms other than plain facts."""
    rules: tuple[Statement, ...]
    """Rules other than plain facts. A fact without arguments is here."""
    blocks: tuple[FactBlock, ...]
    """All plain facts. A block's kind is `RULE` exactly if its predicate is closed."""
    imports: tuple[int, ...] = ()
    """Indices of the layers that this one imports. They can form cycles."""


class KnowledgeBase(Struct, eq=False, dict=True):
    """What checks and semantics work on. The opened file is the first document and layer."""

    documents: tuple[Document, ...]
    layers: tuple[Layer, ...]
    vocabulary: Vocabulary
    queries: tuple[Statement, ...] = ()
    diagnostics: tuple[Diagnostic, ...] = ()
    """What went wrong while reading, in all files."""
    externals: Mapping[str, Callable[..., object]] = field(default_factory=dict)
    """Registered Python predicates, by the name in their `BuiltInAtom`."""

    @property
    def document(self) -> Document:
        return self.documents[0]

    @cached_property
    def memo(self) -> dict[object, Any]:
        """What has been worked out from this knowledge base, and need not be again."""
        return {}

    @cached_property
    def axioms(self) -> list[Statement]:
        return [statement for layer in self.layers for statement in layer.axioms]

    @cached_property
    def rules(self) -> list[Statement]:
        return [statement for layer in self.layers for statement in layer.rules]

    @cached_property
    def blocks(self) -> list[FactBlock]:
        return [block for layer in self.layers for block in layer.blocks]

    @property
    def open_facts(self) -> list[FactBlock]:
        return [block for block in self.blocks if block.kind is not FactKind.RULE]

    @property
    def closed_facts(self) -> list[FactBlock]:
        return [block for block in self.blocks if block.kind is FactKind.RULE]

    @property
    def own_queries(self) -> list[Query]:
        return [s.content for s in self.queries if isinstance(s.content, Query)]
