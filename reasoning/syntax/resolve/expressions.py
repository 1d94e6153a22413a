"""Class expressions, data ranges, properties and relations from their trees."""

from collections.abc import Sequence
from typing import TypeVar

from reasoning.model import expressions as ex
from reasoning.model.axioms import Annotation
from reasoning.model.entities import (
    ANY_LITERAL,
    THING,
    AnnotationProperty,
    Class,
    DataProperty,
    Datatype,
    Entity,
    ObjectProperty,
    Relation,
)
from reasoning.model.names import XSD
from reasoning.model.terms import Literal
from reasoning.syntax.keywords import COMMON_XSD_NAMES, KIND_OF_TAG, XSD_NAMES, is_standard_datatype
from reasoning.syntax.resolve.kinds import EntityKind, Kinds, leaves
from reasoning.syntax.resolve.names import Names
from reasoning.syntax.trees import Mistake, Tree, shorten

E = TypeVar("E", bound=Entity)

KIND_NAMES: dict[EntityKind, str] = {
    Class: "a class",
    ObjectProperty: "an object property",
    DataProperty: "a data property",
    AnnotationProperty: "an annotation property",
    Datatype: "a datatype",
    Relation: "a relation",
}
_OBJECT_COUNTS = {
    "min": ex.ObjectMinCardinality,
    "max": ex.ObjectMaxCardinality,
    "exactly": ex.ObjectExactCardinality,
}
_DATA_COUNTS = {
    "min": ex.DataMinCardinality,
    "max": ex.DataMaxCardinality,
    "exactly": ex.DataExactCardinality,
}
_MAX_ARITY = 1000


def mistake(message: str, tree: Tree) -> Mistake:
    return Mistake(message, tree.start, tree.end)


class Builder:
    """Builds values, and notes the kind of each name that it meets.

    Until `guessing` is set, a part whose kind nothing shows yet is skipped, and `undecided` is set:
    the value is then worthless, and the statement is built again when more is known.
    """

    def __init__(self, names: Names, kinds: Kinds) -> None:
        self.names = names
        self.kinds = kinds
        self.guessing = True
        self.undecided = False
        self.described: set[str] = set()
        """The subjects of axioms whose kind is still open."""
        self.mixed: dict[str, EntityKind] = {}
        """The properties that an assertion gave their second kind, with that kind."""

    def settle(self, kind: EntityKind | None, default: EntityKind) -> EntityKind | None:
        if kind is None and not self.guessing:
            self.undecided = True
            return None
        return kind or default

    def decide(self, trees: Sequence[Tree], *options: EntityKind) -> EntityKind | None:
        """The operands' kind. The first option is the guess."""
        return self.settle(self.kinds.decide(trees, options, self.names), options[0])

    def entity(self, tree: Tree, kind: type[E]) -> E:
        is_tagged = tree.op == "tagged" and KIND_OF_TAG[tree.text] is kind
        if not is_tagged and tree.op != "name":
            raise mistake(f"Expected {KIND_NAMES[kind]} here.", tree)
        iri = self.names.predicate(tree.args[0] if is_tagged else tree)
        if not is_tagged and kind is not Datatype and is_standard_datatype(iri):
            raise mistake(f"Expected {KIND_NAMES[kind]} here, but `{tree.text}` is a datatype.", tree)
        self.kinds.add(iri, kind)
        return kind(iri)

    def role(self, tree: Tree) -> ex.Role:
        return (
            ex.inverse(self.role(tree.args[0])) if tree.op == "inverse" else self.entity(tree, ObjectProperty)
        )

    def concepts(self, trees: Sequence[Tree]) -> tuple[ex.ClassExpression, ...]:
        return tuple(map(self.concept, trees))

    def concept(self, tree: Tree) -> ex.ClassExpression:
        match tree.op:
            case "and":
                return ex.ObjectIntersectionOf(self.concepts(tree.args))
            case "or":
                return ex.ObjectUnionOf(self.concepts(tree.args))
            case "not":
                return ex.ObjectComplementOf(self.concept(tree.args[0]))
            case "{":
                return ex.ObjectOneOf(tuple(map(self.names.individual, tree.args)))
            case "self":
                return ex.ObjectHasSelf(self.role(tree.args[0]))
            case "value":
                value = self.names.constant(tree.args[1])
                if isinstance(value, Literal):
                    return ex.DataHasValue(self.entity(tree.args[0], DataProperty), value)
                return ex.ObjectHasValue(self.role(tree.args[0]), value)
            case "some" | "only" | "min" | "max" | "exactly":
                return self._restriction(tree)
            case "exists":
                return self._projection(tree)
        return self.entity(tree, Class)

    def property_kind(self, prop: Tree, fillers: Sequence[Tree], *others: EntityKind) -> EntityKind | None:
        """The kind of a property that has these fillers or this range."""
        kind = self.kinds.decide([prop], (ObjectProperty, DataProperty, *others), self.names)
        if prop.op == "name" and (kind is None or self._is_punned(prop)):
            filler = self.kinds.decide(fillers, (Class, Datatype), self.names)
            kind = (ObjectProperty if filler is Class else DataProperty) if filler else kind
        has_values = kind is None and any(
            self._is_short_for_xsd(t, COMMON_XSD_NAMES) for t in leaves(fillers)
        )
        return self.settle(kind, DataProperty if has_values else ObjectProperty)

    def _is_short_for_xsd(self, tree: Tree, words: Sequence[str]) -> bool:
        if tree.op != "name" or tree.text not in words:
            return False
        iri = self.names.iri(tree)
        return not self.kinds.of(iri) and iri not in self.described

    def _is_punned(self, prop: Tree) -> bool:
        return self.kinds.of(self.names.predicate(prop)) >= {ObjectProperty, DataProperty}

    def _restriction(self, tree: Tree) -> ex.ClassExpression:
        prop, *fillers = tree.args
        kind = self.property_kind(prop, fillers)
        if kind is None:
            return THING
        if kind is DataProperty:
            data = self.entity(prop, DataProperty)
            values = self.data_range(fillers[0]) if fillers else ANY_LITERAL
            if tree.op in _DATA_COUNTS:
                return _DATA_COUNTS[tree.op](int(tree.text), data, values)  # type: ignore[return-value]
            return (ex.DataSomeValuesFrom if tree.op == "some" else ex.DataAllValuesFrom)(data, values)
        role = self.role(prop)
        filler = self.concept(fillers[0]) if fillers else THING
        if tree.op in _OBJECT_COUNTS:
            return _OBJECT_COUNTS[tree.op](int(tree.text), role, filler)  # type: ignore[return-value]
        return (ex.ObjectSomeValuesFrom if tree.op == "some" else ex.ObjectAllValuesFrom)(role, filler)

    def data_range(self, tree: Tree) -> ex.DataRange:
        match tree.op:
            case "and":
                return ex.DataIntersectionOf(tuple(map(self.data_range, tree.args)))
            case "or":
                return ex.DataUnionOf(tuple(map(self.data_range, tree.args)))
            case "not":
                return ex.DataComplementOf(self.data_range(tree.args[0]))
            case "{":
                return ex.DataOneOf(tuple(map(self.names.literal, tree.args)))
            case "facets":
                return ex.DatatypeRestriction(
                    self.datatype(tree.args[0]), tuple(map(self._facet, tree.args[1:]))
                )
        return self.datatype(tree)

    def datatype(self, tree: Tree) -> Datatype:
        if tree.op == "name":
            if tree.text == "Thing":
                return ANY_LITERAL
            if self._is_short_for_xsd(tree, XSD_NAMES):
                return Datatype(XSD + tree.text)
            known = self.kinds.of(self.names.predicate(tree))
            if Class in known and Datatype not in known:
                message = f"A data property needs a datatype, but `{shorten(tree.text)}` is a class."
                raise mistake(message, tree)
        return self.entity(tree, Datatype)

    def _facet(self, tree: Tree) -> ex.FacetRestriction:
        facet, value = tree.args
        iri = facet.text if facet.op == "standard" else self.names.iri(facet)
        return ex.FacetRestriction(iri, self.names.literal(value))

    def _projection(self, tree: Tree) -> ex.ClassExpression:
        position, arity = int(tree.args[0].text), self.arity(tree.args[1:])
        if arity is None:
            return THING
        if not 1 <= position <= arity:
            message = (
                f"This relation has the positions 1 to {arity}. `Relation: R/3` declares one with three."
            )
            raise mistake(message, tree.args[0])
        return ex.Projection(position, self.relation(tree.args[1], arity))

    def arity(self, trees: Sequence[Tree]) -> int | None:
        """The number of arguments of relation expressions that must agree in it."""
        parts = list(leaves(trees))
        for leaf in parts:
            if (stated := _stated_arity(leaf)) is not None:
                return stated
        for iri in [self.names.predicate(leaf) for leaf in parts if leaf.op == "name"]:
            if self.kinds.is_property(iri):
                return 2
            if iri in self.kinds.arities:
                return min(self.kinds.arities[iri])
        return 2 if self.settle(None, ObjectProperty) else None

    def relation(self, tree: Tree, arity: int) -> ex.RelationExpression:
        stated = _stated_arity(tree)
        if stated not in (None, arity):
            raise mistake(f"This has {stated} arguments, where {arity} are needed.", tree)
        match tree.op:
            case "and":
                return ex.RelationIntersectionOf(tuple([self.relation(arg, arity) for arg in tree.args]))
            case "or":
                return ex.RelationUnionOf(tuple([self.relation(arg, arity) for arg in tree.args]))
            case "not":
                return ex.RelationComplementOf(self.relation(tree.args[0], arity))
            case "top":
                return ex.RelationTop(arity)
            case "selection":
                if not 1 <= int(tree.args[0].text) <= arity:
                    raise mistake(f"The position must be from 1 to {arity}.", tree.args[0])
                return ex.Selection(int(tree.args[0].text), arity, self.concept(tree.args[2]))
            case "{":
                return ex.RelationOneOf(tuple([self._tuple(arg, arity) for arg in tree.args]))
            case "tagged" if tree.text == "relation:":
                return self.named_relation(tree.args[0], arity)
            case "name":
                iri = self.names.predicate(tree)
                arities = self.kinds.arities.get(iri, set())
                if arities and arity not in arities and not (arity == 2 and self.kinds.is_property(iri)):
                    raise mistake(f"This has {min(arities)} arguments, where {arity} are needed.", tree)
                if arity != 2 or 2 in arities:
                    return self.named_relation(tree, arity)
        kind = self.decide([tree], ObjectProperty, DataProperty)
        if kind is None:
            return ex.RelationTop(arity)
        return self.entity(tree, DataProperty) if kind is DataProperty else self.role(tree)

    def named_relation(self, name: Tree, arity: int) -> Relation:
        if not 2 <= arity <= _MAX_ARITY:
            raise mistake(f"A relation has from 2 to {_MAX_ARITY} arguments.", name)
        iri = self.names.predicate(name)
        self.kinds.add_relation(iri, arity)
        return Relation(iri, arity)

    def _tuple(self, tree: Tree, arity: int) -> tuple[str, ...]:
        if tree.op != "tuple" or len(tree.args) != arity:
            raise mistake(f"Expected a tuple of {arity} individuals in brackets.", tree)
        return tuple(map(self.names.individual, tree.args))

    def annotations(self, trees: Sequence[Tree]) -> tuple[Annotation, ...]:
        return tuple(map(self._annotation, trees))

    def _annotation(self, tree: Tree) -> Annotation:
        prop, value, *nested = tree.args
        iri = self.names.predicate(prop)
        self.kinds.add(iri, AnnotationProperty)
        return Annotation(AnnotationProperty(iri), self.names.constant(value), self.annotations(nested))


def _stated_arity(tree: Tree) -> int | None:
    if tree.op == "top":
        arity = int(tree.args[0].text)
    elif tree.op == "selection" or (tree.op == "tagged" and tree.text == "relation:"):
        arity = int(tree.args[1].text)
    elif tree.op == "{" and tree.args and tree.args[0].op == "tuple":
        arity = len(tree.args[0].args)
    else:
        return 2 if tree.op in ("inverse", "tagged") else None
    if not 2 <= arity <= _MAX_ARITY:
        raise mistake(f"A relation has from 2 to {_MAX_ARITY} arguments.", tree)
    return arity
