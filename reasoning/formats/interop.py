"""Documents to and from rdflib graphs and owlready2 ontologies. Nothing here follows an import."""

from __future__ import annotations

import io
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from reasoning.formats import owl
from reasoning.model.diagnostics import Span
from reasoning.model.document import Document, Import
from reasoning.model.names import DEFAULT_NAMESPACE, OWL, XSD_STRING
from reasoning.model.vocabulary import Vocabulary

if TYPE_CHECKING:
    import rdflib


def _no_imports(_: dict[Import, Span]) -> Vocabulary:
    return Vocabulary()


def from_graph(
    graph: rdflib.Graph, resolve: Callable[[dict[Import, Span]], Vocabulary] = _no_imports
) -> Document:
    """`resolve` is as for `owl.read`. Of a dataset, all graphs are taken."""
    import rdflib

    from reasoning.formats.owl.rdf.ntriples_writer import escaped

    def spell(term: object) -> str:
        if isinstance(term, rdflib.Literal):
            kind = f"@{term.language}" if term.language else f"^^{spell(term.datatype or XSD_STRING)}"
            return f'"{escaped(str(term))}"{kind}'
        if isinstance(term, rdflib.BNode):
            return "_:" + "".join(c if c.isascii() and c.isalnum() else f"_{ord(c):x}_" for c in term)
        return "<" + "".join(f"\\u{ord(c):04X}" if c <= " " or c in '<>"\\' else c for c in str(term)) + ">"

    rows = graph.quads() if isinstance(graph, rdflib.Dataset) else graph
    lines = sorted({" ".join(map(spell, row[:3])) + " ." for row in rows})
    text = "\n".join(lines)
    prefixes = [
        f"@prefix {name}: {spell(iri)} ."
        for name, iri in graph.namespaces()
        if f"<{iri}" in text and (not name or name.isalnum())
    ]
    document = owl.read("\n".join([*prefixes, text]).encode(errors="replace"), "", "turtle", resolve)
    document.text = ""
    return document


def to_graph(document: Document, imported: Vocabulary | None = None) -> rdflib.Graph:
    """What `owl.write` puts in an RDF file, with the lexical forms of literals kept."""
    import pyoxigraph as ox
    import rdflib

    def term(node: Any) -> rdflib.term.Node:
        if not isinstance(node, ox.Literal):
            return rdflib.BNode(node.value) if isinstance(node, ox.BlankNode) else rdflib.URIRef(node.value)
        datatype = None if node.language or node.datatype.value == XSD_STRING else node.datatype.value
        return rdflib.Literal(node.value, node.language, datatype, normalize=False)

    graph = rdflib.Graph(bind_namespaces="core")
    for name, namespace in document.prefixes.items():
        graph.bind(name, namespace, replace=True)
    data = owl.write(document, "ntriples", imported or Vocabulary())
    for quad in ox.parse(data, ox.RdfFormat.N_TRIPLES, lenient=True):
        graph.add((term(quad.subject), term(quad.predicate), term(quad.object)))
    return graph


def from_owlready(
    ontology: Any, resolve: Callable[[dict[Import, Span]], Vocabulary] = _no_imports
) -> Document:
    """The ontology's own axioms, without those of its imports."""
    stream = io.BytesIO()
    ontology.save(stream, format="ntriples")
    document = owl.read(stream.getvalue(), "", "ntriples", resolve)
    document.text = ""
    return document


def to_owlready(document: Document, imported: Vocabulary | None = None) -> Any:
    """An ontology in a new `World`. Its imports are there as empty ontologies, not loaded."""
    import owlready2

    world = owlready2.World()
    ontology = world.get_ontology(document.iri or DEFAULT_NAMESPACE)
    # owlready2 downloads what a file imports, and imports the Python module that one annotation names.
    unsafe = (
        f"<{OWL}imports>".encode(),
        b"<http://www.lesfleursdunormal.fr/static/_downloads/owlready_ontology.owl#python_module>",
    )
    lines = owl.write(document, "ntriples", imported or Vocabulary()).splitlines(keepends=True)
    data = b"".join(line for line in lines if line.split(b" ", 2)[1] not in unsafe)
    ontology.load(only_local=True, fileobj=io.BytesIO(data), format="ntriples")
    ontology.imported_ontologies += [
        world.get_ontology(item.target) for item in document.imports if item.is_iri
    ]
    return ontology
