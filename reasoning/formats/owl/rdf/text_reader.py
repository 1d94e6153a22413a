"""Turtle, N-Triples and JSON-LD, parsed by pyoxigraph, which has no way to reach the network here."""

import io
import json
import re
from collections.abc import Iterable
from typing import Any

import pyoxigraph as ox

from reasoning.formats.owl.iris import is_absolute
from reasoning.formats.owl.rdf.axioms import map_graph
from reasoning.formats.owl.rdf.graph import Graph
from reasoning.formats.owl.reading import Reading, literal
from reasoning.model.names import GENERATED, XSD_STRING
from reasoning.model.terms import Constant, Literal

_INVENTED_LABEL = re.compile(r"[0-9a-f]{20,32}")
_POSITION = re.compile(r"Parser error (?:at|between) [^:]*: ")
_JSON_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[][{}\n]')


class _Lines(io.RawIOBase):
    """Feeds the parser a line at a time, so that `line` is where the latest triple ended."""

    def __init__(self, text: str) -> None:
        self._source = io.BytesIO(text.encode(errors="replace"))
        self.line = 0
        self.idle = 0
        self._next = 1

    def read(self, size: int = -1) -> bytes:
        # The parser scans an unfinished token again after each read: hurry through very long ones.
        self.idle += 1
        data = self._source.readline(size) if self.idle < 500 else self._source.read(size)
        if data:
            self._next += data.count(b"\n")
            self.line = self._next - data.endswith(b"\n")
        return data


def read(reading: Reading) -> None:
    map_graph(reading, _parse)


def _parse(reading: Reading, graph: Graph) -> None:
    text = reading.document.text
    try:
        if reading.document.syntax == "jsonld":
            _read_context(reading)
            quads = ox.parse(
                text.encode(errors="replace"), ox.RdfFormat.JSON_LD, base_iri=reading.base, lenient=True
            )
            _collect(quads, _Lines(""), graph, reading)
            for key in [key for key in graph.columns if not is_absolute(key)]:
                del graph.columns[key]
                line = text.count("\n", 0, max(0, text.find(f'"{key}"'))) + 1
                reading.warn("undefined-key", f"The context gives “{key}” no IRI, so it is left out.", line)
        else:
            lines: Any = _Lines(text)
            quads = ox.parse(lines, ox.RdfFormat.TURTLE, base_iri=reading.base, lenient=True)
            _collect(quads, lines, graph, reading)
            for name, namespace in sorted(quads.prefixes.items()):
                reading.add_prefix(name, namespace)
    except SyntaxError as problem:
        cause = _POSITION.sub("", problem.msg).rstrip(".")
        raise reading.mistake(
            f"{cause[:1].upper()}{cause[1:300]}.", problem.lineno or 0, problem.offset or 1
        ) from None
    except (MemoryError, OSError) as problem:
        raise reading.over_limit(f"A name or value is too long to read: {problem}.", 0) from None


def _collect(quads: Iterable[ox.Quad], lines: _Lines, graph: Graph, reading: Reading) -> None:
    names: dict[object, str] = {}

    def name(term: object) -> str:
        if isinstance(term, ox.BlankNode):
            names[term] = reading.anonymous(None if _INVENTED_LABEL.fullmatch(term.value) else term.value)
        elif not isinstance(term, ox.NamedNode):
            raise reading.mistake("OWL has no meaning for a triple inside a triple (RDF 1.2).", lines.line)
        elif GENERATED in term.value or not term.value:
            raise reading.mistake("An IRI is empty or holds a NUL character.", lines.line)
        else:
            names[term] = term.value
        return names[term]

    known, add = names.get, graph.add
    for quad in quads:
        subject, predicate, term = quad.subject, quad.predicate, quad.object
        value: Constant
        if isinstance(term, ox.Literal):
            datatype = known(term.datatype) or name(term.datatype)
            plain = datatype == XSD_STRING
            value = Literal(term.value) if plain else literal(term.value, datatype, term.language or "")
        else:
            value = known(term) or name(term)
        add(known(subject) or name(subject), known(predicate) or name(predicate), value, lines.line)
        lines.idle = 0


def _read_context(reading: Reading) -> None:
    """Check the JSON, refuse remote contexts by name, and take the prefixes."""
    text, depth, line = reading.document.text, 0, 1
    for token in _JSON_BRACKET.findall(text):
        line += token == "\n"
        depth += (token in "[{") - (token in "]}")
        reading.check_depth(depth // 3, line)

    def visit(members: dict[str, Any]) -> dict[str, Any]:
        contexts = members.get("@context", members.get("@import"))
        for context in contexts if isinstance(contexts, list) else [contexts]:
            if isinstance(context, str):
                message = f"The context <{context}> is in another file, which is never fetched. Paste it in."
                raise reading.mistake_at(message, max(0, text.find(context)))
            for key, value in context.items() if isinstance(context, dict) else ():
                if isinstance(value, str) and value.endswith(("#", "/", ":", "_")):
                    reading.add_prefix("" if key == "@vocab" else key, value)
        return members

    try:
        json.loads(text, object_hook=visit, parse_int=len)
    except json.JSONDecodeError as problem:
        raise reading.mistake(f"{problem.msg.removesuffix(' at')}.", problem.lineno, problem.colno) from None
