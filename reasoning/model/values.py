"""What literals denote, and the one spelling that stands for each value.

Identity is OWL 2's: `1.0` and `"01"^^xsd:int` are one value, while `1`, `1e0` and `"1"^^xsd:float`
are three, and so are two times that name one instant in different zones.
"""

import re
from functools import lru_cache
from typing import TypeAlias

from reasoning.model import numbers, times
from reasoning.model.diagnostics import LimitError
from reasoning.model.names import RDF, RDF_LANG_STRING, XSD, XSD_BOOLEAN, XSD_STRING
from reasoning.model.terms import Literal

Value: TypeAlias = numbers.Number | times.Moment | times.Duration | Literal
"""Strings, booleans, URIs, binary data and XML are their canonical literals."""

RDF_PLAIN_LITERAL = RDF + "PlainLiteral"
RDF_XML_LITERAL = RDF + "XMLLiteral"
XSD_ANY_URI = XSD + "anyURI"
XSD_HEX_BINARY = XSD + "hexBinary"
XSD_BASE64_BINARY = XSD + "base64Binary"
TRUE = Literal("true", XSD_BOOLEAN)
FALSE = Literal("false", XSD_BOOLEAN)

WHITE_SPACE = " \t\r\n"
NAME_START = (
    ":A-Z_a-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c\u200d\u2070-\u218f"
    "\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\U00010000-\U000effff"
)
NAME_PART = NAME_START + "\\-.0-9\xb7\u0300-\u036f\u203f\u2040"
STRING_PATTERNS = {
    XSD + "normalizedString": r"[^\t\r\n]*",
    XSD + "token": r"(?:[^ \t\r\n]++(?: [^ \t\r\n]++)*+)?",
    XSD + "language": r"[a-zA-Z]{1,8}(?:-[a-zA-Z0-9]{1,8})*+",
    XSD + "Name": f"[{NAME_START}][{NAME_PART}]*",
    XSD + "NCName": f"(?!.*:)[{NAME_START}][{NAME_PART}]*",
    XSD + "NMTOKEN": f"[{NAME_PART}]+",
}
"""The datatypes that are sets of strings."""

KNOWN_DATATYPES = frozenset(
    [XSD_STRING, RDF_LANG_STRING, RDF_PLAIN_LITERAL, RDF_XML_LITERAL, XSD_BOOLEAN, XSD_ANY_URI]
).union(
    [XSD_HEX_BINARY, XSD_BASE64_BINARY],
    STRING_PATTERNS,
    numbers.NUMBER_TYPES,
    times.MOMENT_TYPES,
    times.DURATION_TYPES,
)
"""The datatypes whose spellings are understood. A literal of any other denotes itself."""


def canonical(literal: Literal) -> Literal:
    """The representative of the literal's value; the literal itself if it is ill-formed or unknown.

    Raises `LimitError` for a number with too many digits.
    """
    if literal.datatype == XSD_STRING and not literal.language:
        return literal
    return _canonical(literal)


@lru_cache(maxsize=1 << 16)
def _canonical(literal: Literal) -> Literal:
    value = value_of(literal)
    return literal if value is None else literal_of(value)


def is_well_formed(literal: Literal) -> bool:
    """Does the datatype have this spelling? An unknown datatype has them all. Never raises."""
    try:
        return value_of(literal) is not None
    except LimitError:
        return True


def literal_of(value: Value) -> Literal:
    match value:
        case Literal():
            return value
        case times.Moment():
            return times.moment_literal(value)
        case times.Duration():
            return times.duration_literal(value)
    return numbers.number_literal(value)


def value_of(literal: Literal) -> Value | None:
    """None if the literal is ill-formed."""
    if literal.datatype == XSD_STRING and not literal.language:
        return literal
    return _parse(literal)


@lru_cache(maxsize=1 << 16)
def _parse(literal: Literal) -> Value | None:
    datatype, text = literal.datatype, literal.lexical.strip(WHITE_SPACE)
    if literal.language:
        return Literal(literal.lexical, RDF_LANG_STRING, literal.language.lower())
    if datatype in numbers.NUMBER_TYPES:
        return numbers.parse_number(text, datatype)
    if datatype in times.MOMENT_TYPES:
        return times.parse_moment(text, datatype)
    if datatype in times.DURATION_TYPES:
        return times.parse_duration(text, datatype)
    if datatype in STRING_PATTERNS:
        return Literal(literal.lexical) if re.fullmatch(STRING_PATTERNS[datatype], literal.lexical) else None
    if datatype == XSD_BOOLEAN:
        return {"true": TRUE, "1": TRUE, "false": FALSE, "0": FALSE}.get(text)
    if datatype == RDF_PLAIN_LITERAL:
        string, at, tag = literal.lexical.rpartition("@")
        return Literal(string, RDF_LANG_STRING if tag else XSD_STRING, tag.lower()) if at else None
    if datatype == XSD_HEX_BINARY:
        return Literal(text.upper(), datatype) if re.fullmatch("(?:[0-9a-fA-F]{2})*+", text) else None
    if datatype == XSD_BASE64_BINARY:
        text = re.sub(f"[{WHITE_SPACE}]", "", text)
        valid = re.fullmatch("[A-Za-z0-9+/]*(?:[AEIMQUYcgkosw048]=|[AQgw]==)?", text) and len(text) % 4 == 0
        return Literal(text, datatype) if valid else None
    if datatype == RDF_XML_LITERAL:
        return _canonical_xml(literal.lexical)
    return None if datatype == RDF_LANG_STRING else literal


def _canonical_xml(content: str) -> Literal | None:
    """Inside an element no document type can be declared, so no entity is expanded or fetched."""
    from xml.etree.ElementTree import ParseError, canonicalize

    try:
        text = canonicalize(f"<x>{content}</x>", with_comments=True)
    except (ParseError, ValueError):
        return None
    return Literal(text[len("<x>") : -len("</x>")], RDF_XML_LITERAL)
