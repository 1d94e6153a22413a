"""Writes Turtle: a paragraph for each entity, with one value a line."""

import re

from reasoning.formats.owl.export import Ontology
from reasoning.formats.owl.iris import Abbreviations
from reasoning.formats.owl.rdf import ntriples_writer
from reasoning.formats.owl.rdf.descriptions import Description, Value, describe
from reasoning.formats.owl.rdf_terms import TYPE
from reasoning.model.names import XSD_BOOLEAN, XSD_DECIMAL, XSD_INTEGER, XSD_STRING, is_anonymous
from reasoning.model.terms import Literal

CAPACITY = ntriples_writer.CAPACITY
_BARE = {
    XSD_INTEGER: r"0|-?[1-9][0-9]*",
    XSD_DECIMAL: r"-?(?:0|[1-9][0-9]*)\.[0-9]+",
    XSD_BOOLEAN: "true|false",
}
_INDENT = "    "
_WIDTH = 100


def write(ontology: Ontology) -> str:
    names = Abbreviations(ontology.prefixes)

    def term(value: Value, indent: str) -> str:
        if isinstance(value, str):
            return value if is_anonymous(value) else names[value]
        if isinstance(value, Literal):
            return _literal(value, names)
        inner = indent + _INDENT
        if isinstance(value, Description):
            opening, parts, separator, closing = "[", statements(value, inner), " ;", "]"
        else:
            opening, parts, separator, closing = "(", [term(item, inner) for item in value], "", ")"
        line = f"{opening} {f'{separator} '.join(parts)} {closing}"
        if "\n" not in line and len(line) <= _WIDTH:
            return line
        return f"{opening}\n{inner}" + f"{separator}\n{inner}".join(parts) + f"\n{indent}{closing}"

    def statements(description: Description, indent: str) -> list[str]:
        return [
            f"{'a' if key == TYPE else names[key]} {term(value, indent)}" for key, value in description.pairs
        ]

    lines = [f"@prefix {name}: <{namespace}> ." for name, namespace in ontology.prefixes.items()]
    for heading, descriptions in describe(ontology):
        lines += ["", f"# {heading}"] if heading else []
        for description in descriptions:
            subject = term(description.subject, "") if description.subject else "[]"
            lines += ["", f"{subject} " + f" ;\n{_INDENT}".join(statements(description, _INDENT)) + " ."]
    return "\n".join([*lines, ""])


def _literal(value: Literal, names: Abbreviations) -> str:
    if value.datatype in _BARE and re.fullmatch(_BARE[value.datatype], value.lexical):
        return value.lexical
    lines = [ntriples_writer.escaped(line) for line in value.lexical.split("\n")]
    text = '"""' + "\n".join(lines) + '"""' if lines[1:] else f'"{lines[0]}"'
    if value.language:
        return f"{text}@{value.language}"
    return text if value.datatype == XSD_STRING else f"{text}^^{names[value.datatype]}"
