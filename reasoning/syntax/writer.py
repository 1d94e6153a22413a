"""Writes expressions, with a kind tag wherever the parser could not tell a name's kind."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from reasoning.model import expressions as ex
from reasoning.model import names
from reasoning.model.axioms import Annotation, ObjectPropertyChain
from reasoning.model.entities import (
    ANY_LITERAL,
    THING,
    Class,
    DataProperty,
    Datatype,
    Entity,
    ObjectProperty,
    Relation,
)
from reasoning.model.terms import Constant
from reasoning.syntax import keywords
from reasoning.syntax.resolve.kinds import PROPERTY_KINDS, EntityKind, Kinds
from reasoning.syntax.spelling import Speller

Expression: TypeAlias = (
    ex.ClassExpression | ex.DataRange | ex.RelationExpression | ObjectPropertyChain | Entity
)

LOGICAL_PROPERTIES: tuple[EntityKind, ...] = (ObjectProperty, DataProperty)
_FACET_WORDS = {iri: word for word, iri in keywords.FACETS.items()}
_AND = ex.ObjectIntersectionOf | ex.DataIntersectionOf | ex.RelationIntersectionOf
_OR = ex.ObjectUnionOf | ex.DataUnionOf | ex.RelationUnionOf
_NOT = ex.ObjectComplementOf | ex.DataComplementOf | ex.RelationComplementOf
_RESTRICTIONS: dict[type, tuple[str, str]] = {
    ex.ObjectSomeValuesFrom: ("some", "∃"),
    ex.DataSomeValuesFrom: ("some", "∃"),
    ex.ObjectAllValuesFrom: ("only", "∀"),
    ex.DataAllValuesFrom: ("only", "∀"),
    ex.ObjectMinCardinality: ("min", "≥"),
    ex.DataMinCardinality: ("min", "≥"),
    ex.ObjectMaxCardinality: ("max", "≤"),
    ex.DataMaxCardinality: ("max", "≤"),
    ex.ObjectExactCardinality: ("exactly", "="),
    ex.DataExactCardinality: ("exactly", "="),
}
_Quantified: TypeAlias = (
    ex.ObjectSomeValuesFrom | ex.DataSomeValuesFrom | ex.ObjectAllValuesFrom | ex.DataAllValuesFrom
)
_Counted: TypeAlias = (
    ex.ObjectMinCardinality
    | ex.DataMinCardinality
    | ex.ObjectMaxCardinality
    | ex.DataMaxCardinality
    | ex.ObjectExactCardinality
    | ex.DataExactCardinality
)
_TIGHT = Entity | ex.ObjectOneOf | ex.DataOneOf | ex.RelationOneOf | ex.DatatypeRestriction | ex.Selection


class ExpressionWriter:
    """`possible` holds every kind that the parser may find for a name, and `certain` those that it will."""

    def __init__(self, speller: Speller, possible: Kinds, certain: Kinds, symbols: bool) -> None:
        self.speller = speller
        self.possible = possible
        self.certain = certain
        self.symbols = symbols

    def is_clear(self, entity: Entity, options: Sequence[EntityKind], *, shown: bool = False) -> bool:
        """Is the bare name read as its own kind? The first option is the parser's guess.

        `shown` says that the rest of the statement shows the kind.
        """
        kind = type(entity)
        if any(other is not kind and other in options for other in self.possible.of(entity.iri)):
            return False
        return shown or kind is options[0] or kind in self.certain.of(entity.iri)

    def tagged(self, entity: Entity) -> str:
        arity = f"/{entity.arity}" if isinstance(entity, Relation) else ""
        return f"{keywords.TAG_OF_KIND[type(entity)]} {self.speller.name(entity.iri)}{arity}"

    def prop(self, prop: Entity | ex.ObjectInverseOf, *options: EntityKind, shown: bool = False) -> str:
        if isinstance(prop, Entity) and not self.is_clear(prop, options or PROPERTY_KINDS, shown=shown):
            return self.tagged(prop)
        return self.expression(prop)

    def shows_values(self, values: object) -> bool:
        """Can the parser see from this alone that it is a data range?"""
        match values:
            case Datatype():
                return self.is_clear(values, (Class, Datatype))
            case ex.DataComplementOf(operand):
                return self.shows_values(operand)
            case ex.DataIntersectionOf(operands) | ex.DataUnionOf(operands):
                return bool(operands) and all(map(self.shows_values, operands))
            case ex.DataOneOf(literals):
                return bool(literals)
        return isinstance(values, ex.DatatypeRestriction)

    def listed(self, items: Iterable[Expression]) -> str:
        return ", ".join(map(self.expression, items))

    def constants(self, values: Iterable[Constant]) -> str:
        return ", ".join(map(self.speller.constant, values))

    def expression(self, e: Expression) -> str:
        symbols = self.symbols
        if isinstance(e, Entity):
            return self._entity(e)
        if isinstance(e, _AND | _OR):
            word = ("⊓" if symbols else "and") if isinstance(e, _AND) else ("⊔" if symbols else "or")
            return _joined(word, list(map(self.operand, e.operands)))
        if isinstance(e, _Quantified | _Counted):
            return self._restriction(e)
        if isinstance(e, _NOT):
            return ("¬" if symbols else "not ") + self.operand(e.operand)
        match e:
            case ex.ObjectInverseOf(prop):
                name = self.expression(prop)
                return name + "⁻" if symbols else "inverse " + name
            case ObjectPropertyChain(roles):
                return _joined("∘" if symbols or len(roles) < 2 else "o", list(map(self.expression, roles)))
            case ex.ObjectHasValue(restricted, value) | ex.DataHasValue(restricted, value):
                return f"{self.expression(restricted)} value {self.speller.constant(value)}"
            case ex.ObjectHasSelf(role):
                return f"∃{self.expression(role)}.Self" if symbols else f"{self.expression(role)} Self"
            case ex.ObjectOneOf(members) | ex.DataOneOf(members):
                return "{" + self.constants(members) + "}"
            case ex.DatatypeRestriction(datatype, facets):
                return f"{self.speller.prefixed(datatype.iri)}[{', '.join(map(self._facet, facets))}]"
            case ex.Projection(position, relation):
                return f"{'∃' if symbols else 'exists'}[{position}] {self.relation(relation, nested=True)}"
            case ex.RelationTop(arity):
                return f"{'⊤' if symbols else 'Top'}[{arity}]"
            case ex.Selection(position, arity, filler):
                return f"[{position}/{arity}: {self.expression(filler)}]"
            case ex.RelationOneOf(tuples):
                return "{" + ", ".join(f"({self.constants(row)})" for row in tuples) + "}"

    def _entity(self, entity: Entity) -> str:
        if self.symbols and entity.iri in (names.OWL_THING, names.OWL_NOTHING):
            return "⊤" if entity.iri == names.OWL_THING else "⊥"
        if isinstance(entity, Datatype):
            is_odd = Class in self.possible.of(entity.iri)
        else:
            is_odd = keywords.is_standard_datatype(entity.iri)
        name = self.speller.name(entity.iri)
        is_xsd_word = isinstance(entity, Class | Datatype) and name in keywords.XSD_NAMES
        if is_xsd_word and not self.certain.of(entity.iri):
            name = ":" + name
        return self.tagged(entity) if is_odd else name

    def operand(self, e: Expression) -> str:
        text = self.expression(e)
        if isinstance(e, _AND | _OR):
            return f"({text})" if len(e.operands) > 1 else text
        is_tight = isinstance(e, _TIGHT | ex.RelationTop) or (
            self.symbols and not isinstance(e, ex.ObjectHasValue | ex.DataHasValue)
        )
        return text if is_tight else f"({text})"

    def relation(self, e: ex.RelationExpression, *, nested: bool = False) -> str:
        """Like `expression`, where nothing around a name shows its kind."""
        if isinstance(e, Relation):
            is_clear = self.is_clear(e, (Class, *PROPERTY_KINDS, Relation))
            arities = self.possible.arities.get(e.iri), self.certain.arities.get(e.iri)
            return self.speller.name(e.iri) if is_clear and arities == ({e.arity},) * 2 else self.tagged(e)
        if isinstance(e, Entity):
            return self.prop(e, *PROPERTY_KINDS, Relation)
        if isinstance(e, ex.RelationComplementOf):
            text = ("¬" if self.symbols else "not ") + self.relation(e.operand, nested=True)
        elif isinstance(e, ex.RelationIntersectionOf | ex.RelationUnionOf):
            words = ("⊓", "⊔") if self.symbols else ("and", "or")
            text = _joined(
                words[isinstance(e, _OR)], [self.relation(part, nested=True) for part in e.operands]
            )
        else:
            return self.operand(e) if nested else self.expression(e)
        return f"({text})" if nested else text

    def restricted(
        self, prop: ex.Role | DataProperty, filler: Expression | None, *options: EntityKind
    ) -> str:
        """A property before its filler or range."""
        if isinstance(prop, DataProperty):
            return self.prop(prop, *options, shown=self.shows_values(filler))
        is_unsure = isinstance(prop, ObjectProperty) and ObjectProperty not in self.certain.of(prop.iri)
        if isinstance(prop, ObjectProperty) and is_unsure and self.looks_like_values(filler):
            return self.tagged(prop)
        return self.prop(prop, *options)

    def looks_like_values(self, concept: object) -> bool:
        match concept:
            case Class(iri):
                return Datatype in self.possible.of(iri)
            case ex.ObjectComplementOf(operand):
                return self.looks_like_values(operand)
            case ex.ObjectIntersectionOf(operands) | ex.ObjectUnionOf(operands):
                return any(map(self.looks_like_values, operands))
        return False

    def _restriction(self, e: _Quantified | _Counted) -> str:
        word, symbol = _RESTRICTIONS[type(e)]
        count = f"{e.count} " if isinstance(e, _Counted) else ""
        filler = None if count and e.filler in (THING, ANY_LITERAL) and not self.symbols else e.filler
        prop = self.restricted(e.property, filler, *LOGICAL_PROPERTIES)
        if filler is None:
            return f"{prop} {word} {count}".rstrip()
        if self.symbols:
            return f"{symbol}{count}{prop}.{self.operand(filler)}"
        return f"{prop} {word} {count}{self.operand(filler)}"

    def _facet(self, facet: ex.FacetRestriction) -> str:
        word = _FACET_WORDS.get(facet.facet) or self.speller.prefixed(facet.facet)
        return f"{word} {self.speller.constant(facet.value)}"

    def annotation(self, annotation: Annotation) -> str:
        text = f"{self.speller.name(annotation.property.iri)} {self.speller.constant(annotation.value)}"
        return f"{text} {self.annotations(annotation.annotations)}" if annotation.annotations else text

    def annotations(self, annotations: Iterable[Annotation], separator: str = ", ") -> str:
        return "{| " + separator.join(map(self.annotation, annotations)) + " |}"


def _joined(word: str, operands: Sequence[str]) -> str:
    return f" {word} ".join(operands) if len(operands) > 1 else f"({' '.join([word, *operands])})"
