"""Reads what blank nodes stand for: lists, class expressions, data ranges and SWRL atoms."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias, TypeVar

from reasoning.formats.owl import rdf_terms as t
from reasoning.formats.owl import swrl
from reasoning.formats.owl.kinds import Kind, Kinds
from reasoning.formats.owl.reading import Reading
from reasoning.model import expressions as ex
from reasoning.model import rules
from reasoning.model.entities import (
    ANY_LITERAL,
    NOTHING,
    THING,
    Class,
    DataProperty,
    Datatype,
    ObjectProperty,
)
from reasoning.model.limits import MAX_ENTITY_EXPANSION
from reasoning.model.names import OWL, RDF, RDFS, SWRL, is_anonymous
from reasoning.model.terms import Constant, Literal, Term, Variable

T = TypeVar("T")
Key: TypeAlias = tuple[str, str, Constant]

_EXPRESSION_TYPES = (OWL + "Class", OWL + "Restriction", RDFS + "Class", RDFS + "Datatype", OWL + "DataRange")


class Unmappable(Exception):
    """The triples at hand form no OWL construct."""


def resource(value: Constant) -> str:
    if not isinstance(value, str):
        raise Unmappable
    return value


def named(value: Constant) -> str:
    if not isinstance(value, str) or is_anonymous(value):
        raise Unmappable
    return value


def data_value(value: Constant) -> Literal:
    if not isinstance(value, Literal):
        raise Unmappable
    return value


class Structures:
    """Triples by subject. Those that a construct is read from go on the `trail`."""

    def __init__(self, triples: dict[Key, int], kinds: Kinds, reading: Reading) -> None:
        self.kinds, self.reading = kinds, reading
        self.index: dict[Constant, dict[str, list[Constant]]] = {}
        for subject, predicate, value in triples:
            self.index.setdefault(subject, {}).setdefault(predicate, []).append(value)
        self.trail: list[Key] = []
        self.line = 0
        self._open: set[Constant] = set()
        self._room = MAX_ENTITY_EXPANSION * len(triples) // 10 + 100_000

    def values(self, node: Constant, predicate: str) -> list[Constant]:
        return self.index[node].get(predicate, []) if node in self.index else []

    def take(self, node: Constant, *predicates: str) -> Constant:
        """The one value of the first of these predicates that the node has."""
        for predicate in predicates:
            if len(values := self.values(node, predicate)) == 1:
                self._room -= 1
                if self._room < 0:
                    message = "Shared blank nodes expand to axioms many times the size of the file."
                    raise self.reading.over_limit(message, self.line)
                self.trail.append((resource(node), predicate, values[0]))
                return values[0]
        raise Unmappable

    def take_types(self, node: Constant, *types: str) -> None:
        self.trail += [(resource(node), t.TYPE, kind) for kind in self.values(node, t.TYPE) if kind in types]

    @contextmanager
    def inside(self, node: Constant) -> Iterator[None]:
        if node in self._open:
            raise self.reading.mistake("An expression here contains itself.", self.line)
        self.reading.check_depth(len(self._open), self.line)
        self._open.add(node)
        try:
            yield
        finally:
            self._open.remove(node)

    def items(self, cell: Constant, each: Callable[[Constant], T], at_least: int = 0) -> tuple[T, ...]:
        found: dict[Constant, Constant] = {}
        while not self._is_empty_list(cell):
            if cell in found:
                raise self.reading.mistake(
                    "A list here never ends: its rdf:rest leads back into it.", self.line
                )
            found[cell] = self.take(cell, t.FIRST)
            self.take_types(cell, RDF + "List", SWRL + "AtomList")
            cell = self.take(cell, t.REST)
        self.take_types(cell, RDF + "List", SWRL + "AtomList")
        if len(found) < at_least:
            raise Unmappable
        return tuple(map(each, found.values()))

    def _is_empty_list(self, cell: Constant) -> bool:
        """Some files end a list with the bare RDF namespace, Protégé 3 with a cell that has only a type."""
        return cell in (t.NIL, RDF) or self.index.get(cell) == {t.TYPE: [SWRL + "AtomList"]}

    def is_data(self, name: Constant, likely: bool = False) -> bool:
        if isinstance(name, Literal) or is_anonymous(name):
            return False
        kind = self.kinds.choose(name, Kind(likely))
        return likely if kind is Kind.ANNOTATION else kind is Kind.DATA

    def is_range(self, node: Constant) -> bool:
        return isinstance(node, str) and self.kinds.is_datatype(node)

    def role(self, node: Constant) -> ex.Role:
        if self.is_data(node):
            raise Unmappable
        if not is_anonymous(resource(node)):
            return ObjectProperty(resource(node))
        self.take_types(node, OWL + "ObjectProperty")
        with self.inside(node):
            return ex.inverse(self.role(self.take(node, t.INVERSE_OF)))

    def data_property(self, node: Constant) -> DataProperty:
        if not self.is_data(node, likely=True):
            raise Unmappable
        return DataProperty(named(node))

    def concept(self, node: Constant) -> ex.ClassExpression:
        name = resource(node)
        if self.is_range(name) and name not in self.kinds.classes:
            raise Unmappable
        if not is_anonymous(name):
            return Class(name)
        self.take_types(node, *_EXPRESSION_TYPES)
        with self.inside(node):
            for predicate in (t.ON_PROPERTY, *t.CONNECTIVES, OWL + "complementOf"):
                if self.values(node, predicate):
                    return self.described(name, predicate, self.take(node, predicate))
        raise Unmappable

    def described(self, node: str, predicate: str, value: Constant) -> ex.ClassExpression:
        """The class that a triple describes."""
        if predicate == t.ON_PROPERTY:
            self.take_types(node, OWL + "Restriction")
            parts = self._restrictions(node, value)
            return parts[0] if len(parts) == 1 else ex.ObjectIntersectionOf(parts)
        if predicate == OWL + "complementOf":
            return ex.ObjectComplementOf(self.concept(value))
        if predicate == OWL + "oneOf":
            individuals = self.items(value, resource)
            return ex.ObjectOneOf(individuals) if individuals else NOTHING
        operands = self.items(value, self.concept)
        if len(operands) < 2:
            return operands[0] if operands else NOTHING if predicate == OWL + "unionOf" else THING
        return (
            ex.ObjectUnionOf(operands) if predicate == OWL + "unionOf" else ex.ObjectIntersectionOf(operands)
        )

    def _restrictions(self, node: str, name: Constant) -> tuple[ex.ClassExpression, ...]:
        """Usually one, but old files put a minimum and a maximum on the same node."""
        found: list[Any] = []
        for predicate, classes in t.QUANTIFIERS.items():
            if self.values(node, predicate):
                value = self.take(node, predicate)
                is_value = predicate == OWL + "hasValue"
                if self.is_data(name, isinstance(value, Literal) if is_value else self.is_range(value)):
                    data = data_value(value) if is_value else self.data_range(value)
                    found.append(classes[1](self.data_property(name), data))
                else:
                    found.append(
                        classes[0](self.role(name), resource(value) if is_value else self.concept(value))
                    )
        if self.values(node, OWL + "hasSelf"):
            if data_value(self.take(node, OWL + "hasSelf")).lexical.strip() not in ("true", "1"):
                raise Unmappable
            found.append(ex.ObjectHasSelf(self.role(name)))
        for predicates, classes in t.CARDINALITIES.items():
            if self.values(node, predicates[0]) or self.values(node, predicates[1]):
                found.append(self._cardinality(node, name, data_value(self.take(node, *predicates)), classes))
        if not found:
            raise Unmappable
        return tuple(found)

    def _cardinality(self, node: str, name: Constant, number: Literal, classes: tuple[Any, Any]) -> Any:
        digits = number.lexical.strip().removeprefix("+")
        if not (digits.isascii() and digits.isdigit()):
            raise Unmappable
        count = self.reading.count(digits, self.line)
        qualifiers = [key for key in (OWL + "onClass", OWL + "onDataRange") if self.values(node, key)]
        filler = self.take(node, *qualifiers) if qualifiers else None
        if self.is_data(name, filler is not None and self.is_range(filler)):
            return classes[1](
                count, self.data_property(name), self.data_range(filler) if filler else ANY_LITERAL
            )
        return classes[0](count, self.role(name), self.concept(filler) if filler else THING)

    def data_range(self, node: Constant) -> ex.DataRange:
        name = resource(node)
        if name in self.kinds.classes and not self.is_range(name):
            raise Unmappable
        if not is_anonymous(name):
            return Datatype(name)
        self.take_types(node, *_EXPRESSION_TYPES)
        with self.inside(node):
            for predicate in (
                OWL + "onDatatype",
                *t.CONNECTIVES,
                OWL + "datatypeComplementOf",
                OWL + "complementOf",
            ):
                if self.values(node, predicate):
                    return self.described_range(name, predicate, self.take(node, predicate))
        raise Unmappable

    def described_range(self, node: str, predicate: str, value: Constant) -> ex.DataRange:
        if predicate == OWL + "onDatatype":
            facets = self.items(self.take(node, OWL + "withRestrictions"), self._facets, 1)
            return ex.DatatypeRestriction(Datatype(named(value)), sum(facets, ()))
        if predicate not in t.CONNECTIVES:
            return ex.DataComplementOf(self.data_range(value))
        if predicate == OWL + "oneOf":
            literals = self.items(value, data_value)
            return ex.DataOneOf(literals) if literals else ex.DataComplementOf(ANY_LITERAL)
        operands = self.items(value, self.data_range, 1)
        if len(operands) == 1:
            return operands[0]
        return ex.DataUnionOf(operands) if predicate == OWL + "unionOf" else ex.DataIntersectionOf(operands)

    def _facets(self, node: Constant) -> tuple[ex.FacetRestriction, ...]:
        facets = [facet for facet in self.index.get(node, ()) if facet != t.TYPE]
        if not facets:
            raise Unmappable
        return tuple(ex.FacetRestriction(facet, data_value(self.take(node, facet))) for facet in facets)

    def rule(self, node: str) -> rules.Rule:
        body, head = (
            self.items(self.take(node, part), self._atom) if self.values(node, part) else ()
            for part in (SWRL + "body", SWRL + "head")
        )
        if not (self.values(node, SWRL + "body") or self.values(node, SWRL + "head")):
            raise Unmappable
        return swrl.rule(body, head)

    def _atom(self, node: Constant) -> rules.AnyAtom:
        def argument(position: int, is_data: bool = False) -> Term:
            return self._term(self.take(node, f"{SWRL}argument{position}"), is_data)

        def part(name: str) -> Constant:
            return self.take(node, SWRL + name)

        for kind in self.values(node, t.TYPE):
            self.take_types(node, resource(kind), SWRL + "Atom")
            match resource(kind).removeprefix(SWRL):
                case "ClassAtom":
                    return rules.ClassAtom(self.concept(part("classPredicate")), argument(1))
                case "DataRangeAtom":
                    return rules.DataRangeAtom(self.data_range(part("dataRange")), argument(1, True))
                case "IndividualPropertyAtom" | "DatavaluedPropertyAtom":
                    name = part("propertyPredicate")
                    is_data = self.is_data(name, kind == SWRL + "DatavaluedPropertyAtom")
                    relation = self.data_property(name) if is_data else self.role(name)
                    return rules.RelationAtom(relation, (argument(1), argument(2, is_data)))
                case "SameIndividualAtom":
                    return rules.SameIndividualAtom(argument(1), argument(2))
                case "DifferentIndividualsAtom":
                    return rules.DifferentIndividualsAtom(argument(1), argument(2))
                case "BuiltinAtom":
                    self.take_types(name := named(part("builtin")), SWRL + "Builtin")
                    return rules.BuiltInAtom(name, self.items(part("arguments"), self._term))
        raise Unmappable

    def _term(self, node: Constant, is_data: bool = False) -> Term:
        """Where only a value can stand, a name is a variable even if it is not declared as one."""
        if isinstance(node, str) and (is_data or SWRL + "Variable" in self.values(node, t.TYPE)):
            self.take_types(node, SWRL + "Variable")
            return Variable(node)
        return node
