"""Writes JSON-LD, with its context inside the file."""

import json
import re
from typing import Any

from reasoning.formats.owl.export import Ontology
from reasoning.formats.owl.iris import Abbreviations
from reasoning.formats.owl.rdf import ntriples_writer
from reasoning.formats.owl.rdf.descriptions import Description, Value, describe
from reasoning.formats.owl.rdf_terms import TYPE
from reasoning.model.names import XSD_STRING, is_anonymous
from reasoning.model.terms import Literal

CAPACITY = ntriples_writer.CAPACITY


def write(ontology: Ontology) -> str:
    prefixes = {
        name: iri for name, iri in ontology.prefixes.items() if name and iri.endswith(("#", "/", ":"))
    }
    while True:
        graph = _Graph(prefixes)
        nodes = [
            graph.node(description) for _, descriptions in describe(ontology) for description in descriptions
        ]
        # A prefix that is spelled like the scheme of a full IRI would change that IRI.
        schemes = graph.schemes | {_scheme(iri) for iri in ontology.prefixes.values()}
        if schemes.isdisjoint(prefixes):
            context = {"@vocab": ontology.prefixes[""], **prefixes}
            return json.dumps({"@context": context, "@graph": nodes}, ensure_ascii=False, indent=2) + "\n"
        prefixes = {name: iri for name, iri in prefixes.items() if name not in schemes}


def _scheme(iri: str) -> str:
    found = re.match(r"([^:]*):(?!//)", iri)
    return found[1] if found else ""


class _Graph:
    def __init__(self, prefixes: dict[str, str]) -> None:
        self.names = Abbreviations(prefixes)
        self.schemes: set[str] = set()

    def name(self, iri: str) -> str:
        if is_anonymous(iri) or self.names[iri].startswith("<"):
            self.schemes.add(_scheme(iri))
            return iri
        return self.names[iri]

    def node(self, description: Description) -> dict[str, Any]:
        members: dict[str, list[Any]] = {}
        for predicate, value in description.pairs:
            if predicate == TYPE and isinstance(value, str):
                members.setdefault("@type", []).append(self.name(value))
            else:
                members.setdefault(self.name(predicate), []).append(self.value(value))
        identity = {"@id": self.name(description.subject)} if description.subject else {}
        return identity | {key: values if values[1:] else values[0] for key, values in members.items()}

    def value(self, value: Value) -> object:
        if isinstance(value, str):
            return {"@id": self.name(value)}
        if isinstance(value, Description):
            return self.node(value)
        if not isinstance(value, Literal):
            return {"@list": [self.value(item) for item in value]}
        if value.language:
            return {"@value": value.lexical, "@language": value.language}
        return (
            value.lexical
            if value.datatype == XSD_STRING
            else {"@value": value.lexical, "@type": self.name(value.datatype)}
        )
