"""Writes RDF/XML, laid out as Protégé's users know it."""

import re
from functools import cache

from reasoning.formats.owl.export import Capacity, Ontology
from reasoning.formats.owl.iris import NAME_PART, NAME_START
from reasoning.formats.owl.kinds import Kinds
from reasoning.formats.owl.rdf.descriptions import Description, Value, describe, holds_in_rdf, predicates_of
from reasoning.formats.owl.rdf_terms import NIL, TYPE
from reasoning.formats.owl.xml_text import DECLARATION, FORBIDDEN, attribute, escape
from reasoning.model.document import Statement
from reasoning.model.names import OWL, RDF, RDFS, SWRL, XSD_STRING, is_anonymous
from reasoning.model.terms import Literal

_REVERSED_NAME = re.compile(f"[.{NAME_PART}]*[{NAME_START}]")
_SYNTAX_NAMES = frozenset(
    RDF + name
    for name in ("RDF", "Description", "li", "about", "ID", "nodeID", "resource", "datatype", "parseType")
)
_XML_OWN = ("http://www.w3.org/XML/1998/namespace", "http://www.w3.org/2000/xmlns/")
_INDENT = "    "


@cache
def _split(iri: str) -> tuple[str, str] | None:
    """A namespace and an XML name. A predicate that does not end in one cannot be written."""
    found = _REVERSED_NAME.match(iri[::-1])
    return (iri[: -found.end()], iri[-found.end() :]) if found and iri not in _SYNTAX_NAMES else None


def _holds(statement: Statement, kinds: Kinds) -> bool:
    return all(map(_split, predicates_of(statement))) and holds_in_rdf(statement, kinds)


CAPACITY = Capacity(_holds, FORBIDDEN, FORBIDDEN, is_rdf=True, names_rules=True)


def write(ontology: Ontology) -> str:
    usable = {name: iri for name, iri in ontology.prefixes.items() if not name.lower().startswith("xml")}
    writer = _Writer(
        {name: iri for name, iri in usable.items() if not iri.startswith(_XML_OWN)} | {"rdf": RDF}
    )
    for heading, descriptions in describe(ontology):
        writer.lines += ["", f"{_INDENT}<!-- {heading} -->"] if heading else []
        for description in descriptions:
            writer.lines.append("")
            writer.node(description, _INDENT)
    spaces = [
        f"xmlns{':' * bool(name)}{name}={attribute(iri)}" for name, iri in sorted(writer.prefixes.items())
    ]
    return "\n".join(
        [DECLARATION, "<rdf:RDF " + "\n         ".join(spaces) + ">", *writer.lines, "</rdf:RDF>", ""]
    )


def _reference(key: str, name: str) -> str:
    return f"rdf:nodeID={attribute(name[2:])}" if is_anonymous(name) else f"rdf:{key}={attribute(name)}"


class _Writer:
    def __init__(self, prefixes: dict[str, str]) -> None:
        self.prefixes = prefixes
        self.lines: list[str] = []
        self.tag = cache(self._tag)

    def _tag(self, iri: str) -> str:
        parts = _split(iri)
        assert parts is not None
        namespace, local = parts
        prefix = next((name for name, known in self.prefixes.items() if known == namespace), None)
        if prefix is None:
            prefix = re.findall(r"[a-wyz][a-z0-9]*", "ns " + namespace.lower())[-1]
            while prefix in self.prefixes:
                prefix += "_"
            self.prefixes[prefix] = namespace
        return f"{prefix}:{local}" if prefix else local

    def node(self, description: Description, indent: str) -> None:
        subject, pairs = description
        tag = "rdf:Description"
        predicate, kind = pairs[0]
        if (
            predicate == TYPE
            and isinstance(kind, str)
            and kind.startswith((OWL, RDFS, SWRL))
            and _split(kind)
        ):
            tag, pairs = self.tag(kind), pairs[1:]
        self.lines.append(
            f"{indent}<{tag}{' ' + _reference('about', subject) if subject else ''}{'' if pairs else '/'}>"
        )
        for predicate, value in pairs:
            self.property(self.tag(predicate), value, indent + _INDENT)
        if pairs:
            self.lines.append(f"{indent}</{tag}>")

    def property(self, tag: str, value: Value, indent: str) -> None:
        lines, inner = self.lines, indent + _INDENT
        if isinstance(value, str) or value == []:
            lines.append(
                f"{indent}<{tag} {_reference('resource', value if isinstance(value, str) else NIL)}/>"
            )
            return
        if isinstance(value, Literal):
            kind = (
                f" xml:lang={attribute(value.language)}"
                if value.language
                else f" rdf:datatype={attribute(value.datatype)}"
            )
            lines.append(
                f"{indent}<{tag}{kind * (value.datatype != XSD_STRING)}>{escape(value.lexical)}</{tag}>"
            )
            return
        if isinstance(value, Description):
            lines.append(f"{indent}<{tag}>")
            self.node(value, inner)
        elif any(isinstance(item, Literal) for item in value):
            for index, item in enumerate(value):
                lines.append(f"{indent}<{'rdf:rest' if index else tag}><rdf:List>")
                self.property("rdf:first", item, inner)
            self.property("rdf:rest", NIL, inner)
            lines.append(f"{indent}{'</rdf:List></rdf:rest>' * (len(value) - 1)}</rdf:List></{tag}>")
            return
        else:
            lines.append(f'{indent}<{tag} rdf:parseType="Collection">')
            for item in value:
                if isinstance(item, Description):
                    self.node(item, inner)
                else:
                    lines.append(f"{inner}<rdf:Description {_reference('about', str(item))}/>")
        lines.append(f"{indent}</{tag}>")
