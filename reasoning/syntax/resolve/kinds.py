"""Which kind of entity each name is, as far as declarations, imports and use have shown it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

from reasoning.model import names
from reasoning.model.entities import (
    AnnotationProperty,
    Class,
    DataProperty,
    Datatype,
    Entity,
    ObjectProperty,
    Relation,
)
from reasoning.model.vocabulary import Vocabulary
from reasoning.syntax.keywords import KIND_OF_TAG, is_standard_datatype
from reasoning.syntax.resolve.names import Names
from reasoning.syntax.trees import Tree

EntityKind: TypeAlias = type[Entity]
PROPERTY_KINDS: tuple[EntityKind, ...] = (ObjectProperty, DataProperty, AnnotationProperty)
CONNECTIVES = ("not", "and", "or")

_STANDARD: dict[str, EntityKind] = {
    names.OWL_THING: Class,
    names.OWL_NOTHING: Class,
    **{names.OWL + end + "ObjectProperty": ObjectProperty for end in ("top", "bottom")},
    **{names.OWL + end + "DataProperty": DataProperty for end in ("top", "bottom")},
    **dict.fromkeys([*names.BUILT_IN_ANNOTATION_PROPERTIES, names.RULE_ENABLED], AnnotationProperty),
}
_SHAPES: dict[str, EntityKind] = {
    **dict.fromkeys(["some", "only", "value", "self", "min", "max", "exactly", "exists"], Class),
    "inverse": ObjectProperty,
    "o": ObjectProperty,
    "facets": Datatype,
    "top": Relation,
    "selection": Relation,
}


class Kinds:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._sets: dict[EntityKind, set[str]] = {
            Class: vocabulary.classes,
            ObjectProperty: vocabulary.object_properties,
            DataProperty: vocabulary.data_properties,
            AnnotationProperty: vocabulary.annotation_properties,
            Datatype: vocabulary.datatypes,
        }
        self._kinds: dict[str, set[EntityKind]] = {}
        self.arities: dict[str, set[int]] = {}
        """Of relations."""
        self.learnt = 0
        for name, arity in vocabulary.relations:
            self.add_relation(name, arity)

    def of(self, iri: str) -> set[EntityKind]:
        kinds = self._kinds.get(iri)
        if kinds is None:
            kinds = self._kinds[iri] = {kind for kind, members in self._sets.items() if iri in members}
            if standard := Datatype if is_standard_datatype(iri) else _STANDARD.get(iri):
                kinds.add(standard)
        return kinds

    def add(self, iri: str, kind: EntityKind) -> None:
        kinds = self.of(iri)
        if kind not in kinds:
            kinds.add(kind)
            self.learnt += 1

    def add_relation(self, iri: str, arity: int) -> None:
        self.add(iri, Relation)
        self.arities.setdefault(iri, set()).add(arity)

    def is_property(self, iri: str) -> bool:
        return not self.of(iri).isdisjoint(PROPERTY_KINDS) or 2 in self.arities.get(iri, ())

    def decide(self, trees: Sequence[Tree], options: Sequence[EntityKind], scope: Names) -> EntityKind | None:
        """The kind that these operands share: by their shape, else by their names, else None.

        Where punning leaves a choice, the earlier option wins.
        """
        parts = list(leaves(trees))
        for leaf in parts:
            if (shape := _shape(leaf, scope)) in options:
                return shape
        possible: list[EntityKind] = []
        for leaf in parts:
            if leaf.op == "name":
                known = self.of(scope.predicate(leaf))
                possible = [kind for kind in possible or options if kind in known] or possible
        return possible[0] if possible else None


def leaves(trees: Iterable[Tree]) -> Iterator[Tree]:
    """The operands that `not`, `and` and `or` combine."""
    stack = list(trees)[::-1]
    while stack:
        tree = stack.pop()
        if tree.op in CONNECTIVES:
            stack.extend(tree.args[::-1])
        else:
            yield tree


def _shape(tree: Tree, scope: Names) -> EntityKind | None:
    if tree.op == "tagged":
        return KIND_OF_TAG[tree.text]
    if tree.op == "{" and tree.args:
        first = tree.args[0]
        if first.op == "tuple":
            return Relation
        return Class if first.op == "name" and not scope.truth(first.text) else Datatype
    return _SHAPES.get(tree.op)
