"""Short spellings of constants: `3`, `2.5`, `1e3`, `'text'`, `date:2024-05-01`, `@bob`."""

import re

from reasoning.model.names import OWL, RDF, XSD
from reasoning.model.terms import Literal


def constant(text):
    if text == "?":
        return None
    if text.startswith("@"):
        return "urn:test#" + text[1:]
    if text.startswith("'"):
        string, _, language = text[1:].rpartition("'")
        return Literal(string, RDF + "langString", language) if language else Literal(string)
    if typed := re.fullmatch(r"(?s)([A-Za-z0-9]+):(.*)", text):
        namespace = {"rational": OWL, "PlainLiteral": RDF, "XMLLiteral": RDF}.get(typed[1], XSD)
        return Literal(typed[2], namespace + typed[1])
    if text in ("true", "false"):
        return Literal(text, XSD + "boolean")
    return Literal(text, XSD + ("double" if "e" in text else "decimal" if "." in text else "integer"))


def constants(text):
    return [constant(part) for part in re.findall(r"'[^']*'\S*|\S+", text)]
