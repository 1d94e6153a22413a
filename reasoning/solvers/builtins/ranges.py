"""Membership of a value in a data range, with every datatype and facet of OWL 2."""

import re
from fractions import Fraction

from reasoning.model import expressions as ex
from reasoning.model import numbers, times, values
from reasoning.model.entities import Datatype
from reasoning.model.names import OWL, RDF, RDF_LANG_STRING, RDFS_LITERAL, XSD, XSD_DECIMAL, XSD_STRING
from reasoning.model.terms import Constant, Literal
from reasoning.model.values import Value, canonical, literal_of, value_of
from reasoning.solvers.builtins.operands import Undefined, integer, is_text
from reasoning.solvers.builtins.ordering import OPERATORS, compare

_BOUNDS = {
    XSD + "minInclusive": ">=",
    XSD + "minExclusive": ">",
    XSD + "maxInclusive": "<=",
    XSD + "maxExclusive": "<",
}
_LENGTHS = {XSD + "length": "=", XSD + "minLength": ">=", XSD + "maxLength": "<="}
_WIDEST_ZONE = 14 * 3600


def in_range(data_range: ex.DataRange, value: Constant) -> bool:
    """An individual is in no data range. Defined datatypes must have been expanded."""
    if isinstance(value, str):
        return False
    match data_range:
        case Datatype(iri):
            return iri == RDFS_LITERAL or _has_type(value_of(value), iri)
        case ex.DatatypeRestriction(datatype, facets):
            found = value_of(value)
            if found is None or not in_range(datatype, value):
                return False
            try:
                return all(_meets(value, found, facet) for facet in facets)
            except Undefined:
                return False
        case ex.DataOneOf(literals):
            return canonical(value) in map(canonical, literals)
        case ex.DataComplementOf(operand):
            return not in_range(operand, value)
        case ex.DataIntersectionOf(operands):
            return all(in_range(operand, value) for operand in operands)
        case ex.DataUnionOf(operands):
            return any(in_range(operand, value) for operand in operands)


def _has_type(found: Value | None, datatype: str) -> bool:
    match found:
        case None:
            return False
        case int() if bounds := numbers.INTEGER_BOUNDS.get(datatype):
            return bounds[0] <= found <= bounds[1]
        case int() | Fraction() if datatype == XSD_DECIMAL:
            return numbers.decimal_places(found) is not None
        case int() | Fraction():
            return datatype in (numbers.OWL_RATIONAL, OWL + "real")
        case times.Moment(kind) if datatype == times.DATE_TIME_STAMP:
            return kind == times.DATE_TIME and found.zone is not None
        case times.Duration(months, _) if datatype == times.DAY_TIME_DURATION:
            return not months
        case times.Duration(_, seconds) if datatype == times.YEAR_MONTH_DURATION:
            return not seconds
        case Literal(text, own) if datatype in values.STRING_PATTERNS:
            return own == XSD_STRING and re.fullmatch(values.STRING_PATTERNS[datatype], text) is not None
        case Literal(_, own) if datatype == values.RDF_PLAIN_LITERAL:
            return own in (XSD_STRING, RDF_LANG_STRING)
    return literal_of(found).datatype == datatype


def _meets(literal: Literal, found: Value, restriction: ex.FacetRestriction) -> bool:
    facet, limit = restriction.facet, restriction.value
    if facet in _BOUNDS:
        bound = value_of(limit)
        if (
            isinstance(found, times.Moment)
            and isinstance(bound, times.Moment)
            and (found.zone is None) != (bound.zone is None)
            and numbers.magnitude(found.instant - bound.instant) <= _WIDEST_ZONE
        ):
            return False  # The order depends on the missing time zone.
        return compare(_BOUNDS[facet], literal, limit)
    if facet in _LENGTHS:
        return OPERATORS[_LENGTHS[facet]](_length(found), integer(limit))
    if facet == XSD + "pattern":
        from reasoning.solvers.builtins.patterns import matches_whole

        return matches_whole(literal_of(found).lexical, limit.lexical)
    if facet == RDF + "langRange":
        tag, wanted = literal_of(found).language, limit.lexical.lower()
        return bool(tag) and (wanted == "*" or f"{tag}-".startswith(f"{wanted}-"))
    if isinstance(found, int | Fraction) and (places := numbers.decimal_places(found)) is not None:
        if facet == XSD + "fractionDigits":
            return places <= integer(limit)
        if facet == XSD + "totalDigits":
            return max(places, len(str(numbers.magnitude(found) * 10**places))) <= integer(limit)
    return False


def _length(found: Value) -> int:
    """Characters of a string, and bytes of binary data."""
    if isinstance(found, Literal):
        if is_text(found):
            return len(found.lexical)
        if found.datatype == values.XSD_HEX_BINARY:
            return len(found.lexical) // 2
        if found.datatype == values.XSD_BASE64_BINARY:
            return len(found.lexical.rstrip("=")) * 3 // 4
    raise Undefined("the value has no length")
