"""Writes N-Triples. A blank node is named after the description that it is part of."""

import re

from reasoning.formats.owl.export import NOT_IN_IRI, Capacity, Ontology
from reasoning.formats.owl.layout import spelling
from reasoning.formats.owl.rdf.descriptions import Description, Value, describe, holds_in_rdf, stable_label
from reasoning.formats.owl.rdf_terms import FIRST, NIL, REST
from reasoning.model.names import XSD_STRING, is_anonymous
from reasoning.model.terms import Literal

CAPACITY = Capacity(holds_in_rdf, NOT_IN_IRI, "\ud800-\udfff", is_rdf=True)
_ESCAPES = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r"}
# A tab stays as it is: OWL API's Turtle parser misreads its escape.
_SPECIAL = re.compile(r'[\x00-\x08\x0a-\x1f\x7f\x85\u2028\u2029\ufeff"\\]')


def escaped(text: str) -> str:
    return _SPECIAL.sub(lambda found: _ESCAPES.get(found[0]) or f"\\u{ord(found[0]):04X}", text)


def write(ontology: Ontology) -> str:
    lines: dict[str, None] = {}

    def term(value: Value, label: str) -> str:
        if isinstance(value, str):
            return value if is_anonymous(value) else f"<{value}>"
        if isinstance(value, Literal):
            kind = f"@{value.language}" if value.language else f"^^<{value.datatype}>"
            return f'"{escaped(value.lexical)}"{kind * (value.datatype != XSD_STRING)}'
        if isinstance(value, Description):
            for index, (predicate, inner) in enumerate(value.pairs):
                lines[f"{label} <{predicate}> {term(inner, stable_label(f'{label}.{index}'))} ."] = None
            return label
        cells = [*(stable_label(f"{label}/{index}") for index in range(len(value))), f"<{NIL}>"]
        for index, item in enumerate(value):
            lines[f"{cells[index]} <{FIRST}> {term(item, stable_label(cells[index]))} ."] = None
            lines[f"{cells[index]} <{REST}> {cells[index + 1]} ."] = None
        return cells[0]

    for _, descriptions in describe(ontology):
        for subject, pairs in descriptions:
            name = term(subject, "") if subject else stable_label(spelling(pairs))
            for predicate, value in pairs:
                label = (
                    ""
                    if isinstance(value, str | Literal)
                    else stable_label(spelling((name, predicate, value)))
                )
                lines[f"{name} <{predicate}> {term(value, label)} ."] = None
    return "\n".join([*lines, ""])
