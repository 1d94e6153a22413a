"""Tells a file's syntax from its content, since `.owl` can be any of them."""

import re

from reasoning.formats.suffixes import OWL_SUFFIXES, RULE_SUFFIXES
from reasoning.formats.text import decode

_HEAD_BYTES = 1 << 16
_NOT_OWL = frozenset([".hkb", *RULE_SUFFIXES])
_FRAMES = "Prefix|Ontology|Import|Class|ObjectProperty|DataProperty|AnnotationProperty|Individual|Datatype"
_OBO_TAGS = "format-version|data-version|ontology|default-namespace|date|saved-by|idspace|subsetdef|remark"

# Patterns stay text until they are needed: opening an .hkb file compiles none of them.
_COMMENTS = r"(?:\s++|[#!][^\n]*+)*+"
_XML_ROOT = r"<!--.*?(?:-->|\Z)|\"[^\"]*+\"|'[^']*+'|<([^\W\d][\w.:-]*+)"
_OPENINGS = (
    (r"<[?!]|<[^\W\d][\w.:-]*+\s++[\w.:-]++\s*+=|<(?:\w+:)?(?:RDF|Ontology)\s*+/?>", "xml"),
    (r"(?:Prefix|Ontology)\s*+\(", "functional"),
    (rf"(?:{_FRAMES}):", "manchester"),
    (rf"(?:{_OBO_TAGS}):|\[(?:Term|Typedef|Instance)\]", "obo"),
    (r"\{\s*+[\"“}]|\[\s*+\{", "jsonld"),
    (r"@prefix\s[^<]*+<[^>]*+>\s*+\.|@base\s|(?i:prefix\s++\S*:|base\s*+<)", "turtle"),
    (r"<[^>\n]*+>\s*+(?:<|a\s)|_:\S++\s++<", "triples"),
)


def detect(data: bytes, suffix: str) -> str | None:
    """The name of the OWL syntax, or None for `.hkb` and rule text."""
    suffix = suffix.lower()
    if suffix in _NOT_OWL:
        return None
    text = opening_text(data)
    start = len(re.split(f"^({_COMMENTS})", text, maxsplit=1)[1])
    match next((name for pattern, name in _OPENINGS if re.compile(pattern).match(text, start)), None):
        case "xml":
            return _xml_syntax(text[start:]) or ("owlxml" if suffix == ".owx" else "rdfxml")
        case "triples":
            plain = suffix == ".nt" or (suffix not in (".ttl", ".n3") and _is_ntriples(text))
            return "ntriples" if plain else "turtle"
        case "manchester" if suffix not in OWL_SUFFIXES and not text.startswith(
            ("Prefix", "Ontology"), start
        ):
            return None
        case None:
            return "turtle" if suffix == ".owl" and text.startswith("@", start) else OWL_SUFFIXES.get(suffix)
        case name:
            return name


def opening_text(data: bytes) -> str:
    """The first lines of a file, decoded well enough to recognise keywords and IRIs."""
    head = data[:_HEAD_BYTES]
    if b"\0" in head:
        return decode(head).text
    return head.decode("utf-8-sig", "replace")


def _xml_syntax(text: str) -> str | None:
    for found in re.finditer(_XML_ROOT, text, re.DOTALL):
        if found[1]:
            tag = text[found.end() :].partition(">")[0]
            is_owlxml = found[1].rpartition(":")[2] == "Ontology" and not re.search(r":about\s*=", tag)
            return "owlxml" if is_owlxml else "rdfxml"
    return None


def _is_ntriples(text: str) -> bool:
    node = r"(?:<[^>]*+>|_:\S++)"
    line = re.compile(rf'\s*+(?:#.*|{node}\s*+<[^>]*+>\s*+(?:{node}|".*"(?:@[\w-]+|\^\^<[^>]*+>)?)\s*\.\s*)?')
    return all(map(line.fullmatch, text.split("\n")[:-1][:200]))
