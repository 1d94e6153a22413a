"""Sample values that stand for all values, as far as some data ranges can tell them apart."""

import math
from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise

from reasoning.model import expressions as ex
from reasoning.model import numbers
from reasoning.model.entities import Datatype
from reasoning.model.names import OWL, RDF, RDF_LANG_STRING, RDFS_LITERAL, XSD, XSD_DECIMAL, generated
from reasoning.model.node import walk
from reasoning.model.terms import Literal
from reasoning.model.values import FALSE, KNOWN_DATATYPES, TRUE, canonical, value_of
from reasoning.ontology.assumptions import constant_order

_ORDER_FACETS = frozenset(XSD + end + kind for end in ("min", "max") for kind in ("Inclusive", "Exclusive"))
_EXACT_TYPES = frozenset([*numbers.INTEGER_BOUNDS, XSD_DECIMAL])
_SPELLINGS = {
    XSD + "string": ("sample {}", "sample{}"),
    XSD + "anyURI": ("urn:sample:{}",),
    XSD + "float": ("{}.25", "-{}.25"),
    XSD + "double": ("{}.25", "-{}.25"),
    XSD + "date": ("190{}-01-01", "290{}-01-01"),
    XSD + "dateTime": ("190{}-01-01T00:00:00", "290{}-01-01T00:00:00Z"),
    XSD + "time": ("00:00:0{}",),
    XSD + "gYear": ("190{}",),
    XSD + "duration": ("P1MT{}S",),
    XSD + "hexBinary": ("0{}",),
}
_COVERED = frozenset(
    [RDFS_LITERAL, RDF_LANG_STRING, RDF + "PlainLiteral", XSD + "boolean", *_EXACT_TYPES, *_SPELLINGS]
)
_SPREAD = range(1, 4)
_MAX_ENUMERATED = 32
_PLENTY = 1 << 30


def _exact_bounds(nodes: Iterable[object]) -> list[Fraction]:
    found = {Fraction(0)}
    for node in nodes:
        if isinstance(node, Literal) and isinstance(value := value_of(node), int | Fraction):
            found.add(Fraction(value))
        elif isinstance(node, Datatype):
            found.update(
                Fraction(end) for end in numbers.INTEGER_BOUNDS.get(node.iri, ()) if math.isfinite(end)
            )
    return sorted(found)


def _number(value: Fraction | int) -> Literal:
    return numbers.number_literal(numbers.reduced(Fraction(value)))


def samples(ranges: Iterable[ex.DataRange]) -> tuple[list[Literal], bool]:
    """Some values, and whether every value is in exactly the same ranges as one of them."""
    nodes = list(walk(tuple(ranges)))
    mentioned = {canonical(node) for node in nodes if isinstance(node, Literal)}
    bounds = _exact_bounds(nodes)
    values = [TRUE, FALSE]
    for step in _SPREAD:
        values += [_number(math.floor(bound) + sign * step) for bound in bounds for sign in (1, -1)]
        values += [_number(math.floor(bound)) for bound in bounds]
        edges = [bounds[0] - 1, *bounds, bounds[-1] + 1]
        values += [_number(a + min(b - a, Fraction(1)) / 10**step) for a, b in pairwise(edges)]
        values.append(Literal(f"sample {step}", RDF_LANG_STRING, "en"))
        values.append(Literal(str(step), generated("no datatype")))
        for datatype, spellings in _SPELLINGS.items():
            values += [canonical(Literal(spelling.format(step), datatype)) for spelling in spellings]
        values += [
            Literal(str(step), node.iri) for node in nodes if _is_unknown(node) and isinstance(node, Datatype)
        ]
    complete = all(map(_is_covered, nodes)) and all(
        isinstance(value_of(value), int | Fraction) or value in (TRUE, FALSE) or value not in values
        for value in mentioned
    )
    return sorted(mentioned.union(values), key=constant_order), complete


def plentiful(values: Iterable[Literal], ranges: Iterable[ex.DataRange]) -> set[Literal]:
    """Of a complete set of samples, those that stand for more values than anyone could list."""
    nodes = list(walk(tuple(ranges)))
    bounds: list[float | Fraction] = [-math.inf, *_exact_bounds(nodes), math.inf]
    found = set(values) - {TRUE, FALSE, *(canonical(node) for node in nodes if isinstance(node, Literal))}

    def is_roomy(value: object) -> bool:
        return not isinstance(value, int) or any(
            a < value < b and a + _PLENTY < b for a, b in pairwise(bounds)
        )

    return {value for value in found if is_roomy(value_of(value))}


def _is_unknown(node: object) -> bool:
    return isinstance(node, Datatype) and node.iri not in {*KNOWN_DATATYPES, RDFS_LITERAL, OWL + "real"}


def _is_covered(node: object) -> bool:
    match node:
        case Datatype(iri):
            return iri in _COVERED or _is_unknown(node)
        case ex.DatatypeRestriction(datatype, facets):
            return datatype.iri in _EXACT_TYPES and all(
                facet.facet in _ORDER_FACETS and facet.value.datatype in _EXACT_TYPES for facet in facets
            )
        case Literal():
            return node.datatype != numbers.OWL_RATIONAL
    return True


def landmarks(ranges: Iterable[ex.DataRange]) -> list[Literal]:
    """The values that these ranges can single out: those mentioned, and integers near and between them."""
    nodes = list(walk(tuple(ranges)))
    found = {TRUE, FALSE, Literal(""), *(canonical(node) for node in nodes if isinstance(node, Literal))}
    whole = [math.floor(bound) for bound in _exact_bounds(nodes)]
    found.update(_number(bound + step) for bound in whole for step in (-1, 0, 1))
    for low, high in pairwise(whole):
        if high - low <= _MAX_ENUMERATED:
            found.update(map(_number, range(low, high)))
    return sorted(found, key=constant_order)
