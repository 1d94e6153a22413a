"""Literals and data ranges as HermiT can take them.

HermiT knows the datatypes of OWL 2 only. Each other datatype, such as `xsd:date`, gets a band of
its own among the very largest doubles, and `xsd:double` loses those bands. A band is cut into
slots at the bounds that the ontology's facets mention, and a value is a number in its slot. So
equality, order against every bound, and disjointness of datatypes all carry over.
"""

import struct
from bisect import bisect_left
from collections.abc import Iterable
from functools import cmp_to_key
from typing import Any

from reasoning.model import expressions as ex
from reasoning.model.entities import Datatype
from reasoning.model.names import (
    OWL,
    RDF,
    RDF_LANG_STRING,
    RDFS_LITERAL,
    XSD,
    XSD_DOUBLE,
    XSD_STRING,
    generated,
)
from reasoning.model.node import walk
from reasoning.model.terms import Literal
from reasoning.model.values import canonical, is_well_formed
from reasoning.solvers import builtins
from reasoning.solvers.hermit import SOME_VALUE
from reasoning.solvers.hermit.jvm import hermit_class, java_class

_PLAIN = RDF + "PlainLiteral"
_NATIVE = frozenset(
    [RDFS_LITERAL, OWL + "real", OWL + "rational", _PLAIN, RDF + "XMLLiteral"]
    + [XSD + name for name in ("decimal", "integer", "long", "int", "short", "byte", "double", "float")]
    + [XSD + f"{sign}Integer" for sign in ("nonNegative", "nonPositive", "positive", "negative")]
    + [XSD + f"unsigned{size}" for size in ("Long", "Int", "Short", "Byte")]
    + [XSD + name for name in ("string", "normalizedString", "token", "language", "Name", "NCName")]
    + [XSD + name for name in ("NMTOKEN", "boolean", "hexBinary", "base64Binary", "anyURI")]
    + [XSD + "dateTime", XSD + "dateTimeStamp"]
)
_DURATIONS = (XSD + "duration", XSD + "dayTimeDuration", XSD + "yearMonthDuration")
_ILL_FORMED = generated("ill-formed")
_MIN, _MAX = XSD + "minInclusive", XSD + "maxInclusive"
_SLOT_SHIFT = {_MIN: 0, XSD + "minExclusive": 1, _MAX: 0, XSD + "maxExclusive": -1}

_FIRST_DOUBLE = 0x7FD0 << 48  # the bits of 4.49e307
_BAND_BITS, _SLOT_BITS, _MAX_BANDS = 42, 24, 1 << 10


class Inexpressible(Exception):
    """HermiT has no way to say this. The argument names it for the user."""


def _order(a: Literal, b: Literal) -> int:
    try:
        return builtins.compare(">", a, b) - builtins.compare("<", a, b)
    except builtins.Undefined:
        raise Inexpressible(f'the order of "{a.lexical}" and "{b.lexical}"') from None


_by_order = cmp_to_key(_order)


def _double(code: int) -> Literal:
    return Literal(repr(struct.unpack(">d", struct.pack(">Q", _FIRST_DOUBLE + code))[0]), XSD_DOUBLE)


def _between(first: int, last: int) -> ex.DatatypeRestriction:
    facets = (ex.FacetRestriction(_MIN, _double(first)), ex.FacetRestriction(_MAX, _double(last)))
    return ex.DatatypeRestriction(Datatype(XSD_DOUBLE), facets)


_BANDS = _between(0, (_MAX_BANDS << _BAND_BITS) - 1)


def _band_name(literal: Literal) -> str:
    if not is_well_formed(literal):
        return _ILL_FORMED
    if literal.datatype in _DURATIONS:
        return next((d for d in _DURATIONS[1:] if builtins.in_range(Datatype(d), literal)), _DURATIONS[0])
    return literal.datatype


class DataEncoder:
    """Rewrites values and ranges into OWL 2's datatypes, and builds their Java objects."""

    def __init__(self, factory: Any, axioms: Iterable[object]) -> None:
        self._factory = factory
        self._bands: dict[str, int] = {}
        self._codes: dict[Literal, int] = {}
        self._slot_sizes: dict[int, int] = {}
        self._bounds: dict[str, list[Literal]] = {}
        for node in walk(tuple(axioms)):
            if isinstance(node, ex.DatatypeRestriction) and node.datatype.iri not in _NATIVE:
                for facet in node.facets:
                    if facet.facet in _SLOT_SHIFT and is_well_formed(facet.value):
                        self._add_bound(node.datatype.iri, canonical(facet.value))

    def _add_bound(self, datatype: str, bound: Literal) -> None:
        try:
            _order(bound, bound)
            slot = self._slot(datatype, bound)
        except Inexpressible:
            return
        if slot % 2 == 0:
            self._bounds.setdefault(datatype, []).insert(slot // 2, bound)

    def _slot(self, datatype: str, value: Literal) -> int:
        """Odd for a value at a bound, even for one between two bounds."""
        bounds = self._bounds.get(datatype, [])
        index = bisect_left(bounds, _by_order(value), key=_by_order)
        return 2 * index + (index < len(bounds) and _order(bounds[index], value) == 0)

    def _band(self, datatype: str) -> int:
        if len(self._bands) >= _MAX_BANDS and datatype not in self._bands:
            raise Inexpressible(f"more than {_MAX_BANDS} datatypes")
        return self._bands.setdefault(datatype, len(self._bands)) << _BAND_BITS

    def _native(self, literal: Literal) -> Literal:
        literal = canonical(literal)
        if literal.datatype == SOME_VALUE:
            return Literal(literal.lexical, "internal:anonymous-constants")
        if literal.language:
            return Literal(f"{literal.lexical}@{literal.language}", _PLAIN)
        band = _band_name(literal)
        if band == XSD_DOUBLE and builtins.in_range(_BANDS, literal):
            raise Inexpressible(f'the value "{literal.lexical}"')
        if band in _NATIVE:
            return literal
        if literal not in self._codes:
            slot = self._band(band) + (self._slot(band, literal) << _SLOT_BITS)
            self._codes[literal] = slot + self._slot_sizes.get(slot, 0)
            self._slot_sizes[slot] = self._slot_sizes.get(slot, 0) + 1
        return _double(self._codes[literal])

    def constant(self, literal: Literal) -> Any:
        """The value as a term of HermiT's tableau."""
        return self._constant(self._native(literal))

    def _constant(self, native: Literal) -> Any:
        try:
            return hermit_class("model.Constant").create(native.lexical, native.datatype)
        except (java_class("java.lang.RuntimeException"), UnicodeError):
            raise Inexpressible(f'the value "{native.lexical[:60]}"') from None

    def literal(self, literal: Literal) -> Any:
        """The value as a literal of the OWL API."""
        return self._literal(self._native(literal))

    def _literal(self, native: Literal) -> Any:
        self._constant(native)
        if native.datatype == _PLAIN:
            text, _, language = native.lexical.rpartition("@")
            return self._factory.getOWLLiteral(text, language)
        verbatim = java_class("uk.ac.manchester.cs.owl.owlapi.OWLLiteralImplNoCompression")
        return verbatim(native.lexical, "", self._datatype(native.datatype))

    def _datatype(self, iri: str) -> Any:
        return self._factory.getOWLDatatype(java_class("org.semanticweb.owlapi.model.IRI").create(iri))

    def range(self, data_range: ex.DataRange) -> Any:
        """The range as an object of the OWL API. Defined datatypes have been expanded."""
        factory = self._factory
        match data_range:
            case ex.DataIntersectionOf(operands):
                return factory.getOWLDataIntersectionOf(java_set(map(self.range, operands)))
            case ex.DataUnionOf(operands):
                return factory.getOWLDataUnionOf(java_set(map(self.range, operands)))
            case ex.DataComplementOf(operand):
                return factory.getOWLDataComplementOf(self.range(operand))
            case ex.DataOneOf(literals):
                return factory.getOWLDataOneOf(java_set(map(self.literal, literals)))
            case Datatype(iri) if iri == _DURATIONS[0]:
                return factory.getOWLDataUnionOf(java_set(self._foreign(d, ()) for d in _DURATIONS))
            case Datatype():
                return self._restricted(ex.DatatypeRestriction(data_range, ()))
        return self._restricted(data_range)

    def _restricted(self, restriction: ex.DatatypeRestriction) -> Any:
        iri, facets = restriction.datatype.iri, restriction.facets
        if iri == RDF_LANG_STRING:
            plain = self._checked(ex.DatatypeRestriction(Datatype(_PLAIN), facets))
            return self._without(plain, self._datatype(XSD_STRING))
        if iri not in _NATIVE:
            if iri == _DURATIONS[0]:
                raise Inexpressible("facets on xsd:duration, which is only partly ordered")
            return self._foreign(iri, facets)
        if iri == XSD_DOUBLE:
            return self._without(self._checked(restriction), self._checked(_BANDS))
        return self._checked(restriction)

    def _without(self, whole: Any, part: Any) -> Any:
        return self._factory.getOWLDataIntersectionOf(
            java_set([whole, self._factory.getOWLDataComplementOf(part)])
        )

    def _foreign(self, datatype: str, facets: tuple[ex.FacetRestriction, ...]) -> Any:
        first, last = 0, (1 << (_BAND_BITS - _SLOT_BITS)) - 1
        for facet in facets:
            if facet.facet not in _SLOT_SHIFT or not is_well_formed(facet.value):
                raise Inexpressible(f"the facet <{facet.facet}> on <{datatype}>")
            slot = self._slot(datatype, canonical(facet.value))
            if slot % 2 == 0:
                raise Inexpressible(f"bounds on <{datatype}>")
            slot += _SLOT_SHIFT[facet.facet]
            if facet.facet.startswith(XSD + "min"):
                first = max(first, slot)
            else:
                last = min(last, slot)
        band = self._band(datatype)
        return self._checked(_between(band + (first << _SLOT_BITS), band + ((last + 1) << _SLOT_BITS) - 1))

    def _checked(self, restriction: ex.DatatypeRestriction) -> Any:
        """A restriction of a datatype of OWL 2, if HermiT supports its facets."""
        iri, facets = restriction.datatype.iri, restriction.facets
        if not facets:
            return self._datatype(iri)
        values = [_bound(facet.value, iri) for facet in facets]
        constants = [self._constant(value) for value in values]
        try:
            names = [facet.facet for facet in facets]
            restricted = hermit_class("model.DatatypeRestriction").create(iri, names, constants)
            hermit_class("datatypes.DatatypeRegistry").validateDatatypeRestriction(restricted)
            known = {str(f.getIRI()): f for f in java_class("org.semanticweb.owlapi.vocab.OWLFacet").values()}
            built = [
                self._factory.getOWLFacetRestriction(known[name], self._literal(value))
                for name, value in zip(names, values, strict=True)
            ]
        except (java_class("java.lang.RuntimeException"), KeyError):
            raise Inexpressible(f"these facets on <{iri}>") from None
        return self._factory.getOWLDatatypeRestriction(self._datatype(iri), java_set(built))


def _bound(value: Literal, datatype: str) -> Literal:
    """People write `xsd:double[> 0]`, where HermiT wants a bound of the datatype's own kind."""
    value = canonical(value)
    floating = (XSD_DOUBLE, XSD + "float")
    numeric = (*floating, XSD + "integer", XSD + "decimal")
    if datatype in floating and value.datatype in numeric:
        return Literal(value.lexical, datatype)
    if value.datatype in floating and is_well_formed(value) and value.lexical[-1].isdigit():
        from decimal import Decimal

        return canonical(Literal(format(Decimal(value.lexical), "f"), XSD + "decimal"))
    return value


def java_set(items: Iterable[Any]) -> Any:
    """A Java set that keeps its order, so that HermiT does the same on every run."""
    result = java_class("java.util.LinkedHashSet")()
    for item in items:
        result.add(item)
    return result
