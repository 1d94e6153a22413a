"""The OWL syntaxes. Each one's code is loaded when it is first used."""

from collections.abc import Callable
from importlib import import_module
from types import ModuleType
from typing import NamedTuple

from reasoning.formats.owl.detection import detect
from reasoning.model.diagnostics import Diagnostic, Span, SurniaError, UsageError, error
from reasoning.model.document import Document, Import
from reasoning.model.vocabulary import Vocabulary

__all__ = ["SYNTAXES", "detect", "losses", "names_of", "read", "write"]


class Syntax(NamedTuple):
    """The modules are in this package. A reader has `read`; a writer has `write` and `CAPACITY`."""

    title: str
    reader: str
    writer: str | None


SYNTAXES = {
    "rdfxml": Syntax("RDF/XML", "rdf.xml_reader", "rdf.xml_writer"),
    "turtle": Syntax("Turtle", "rdf.text_reader", "rdf.turtle_writer"),
    "ntriples": Syntax("N-Triples", "rdf.text_reader", "rdf.ntriples_writer"),
    "jsonld": Syntax("JSON-LD", "rdf.text_reader", "rdf.jsonld_writer"),
    "owlxml": Syntax("OWL/XML", "owlxml_reader", "owlxml_writer"),
    "functional": Syntax("Functional syntax", "functional_reader", "functional_writer"),
    "manchester": Syntax("Manchester syntax", "manchester.reader", "manchester.writer"),
    "obo": Syntax("OBO", "obo.reader", None),
}


def read(
    data: bytes, file: str, syntax: str, resolve: Callable[[dict[Import, Span]], Vocabulary]
) -> Document:
    """Read a file. `resolve` is called once, with its imports, and says what they declare.

    After a syntax error, the document holds the error and no statements.
    """
    from reasoning.formats.owl.reading import Reading

    reading = Reading(file, SYNTAXES[syntax].title, resolve)
    reading.document.syntax = syntax
    try:
        reading.decode(data)
        if reading.document.text.isspace() or not reading.document.text:
            reading.warn("empty-ontology", "The file is empty.", 1)
        else:
            import_module(f"{__name__}.{SYNTAXES[syntax].reader}").read(reading)
        return reading.finish()
    except SurniaError as problem:
        return reading.abandon(problem.diagnostic)


def names_of(data: bytes, file: str, syntax: str) -> list[str]:
    """The ontology and version IRI of a file, of which `data` may be only the start."""
    document = read(data, file, syntax, lambda _: Vocabulary())
    return [name for name in (document.iri, document.version_iri) if name]


def write(document: Document, syntax: str, imported: Vocabulary) -> bytes:
    """The document as a file. Its `semantics` is written unless it is `owl`. Raises `UsageError` for OBO."""
    from reasoning.formats.owl.export import Export

    writer = _writer(syntax)
    text: str = writer.write(Export(document, SYNTAXES[syntax].title, writer.CAPACITY, imported).ontology())
    return text.encode()


def losses(document: Document, syntax: str, imported: Vocabulary) -> list[Diagnostic]:
    """Warnings for what `write` would hide from other tools, or leave out."""
    from reasoning.formats.owl.export import Export

    return Export(document, SYNTAXES[syntax].title, _writer(syntax).CAPACITY, imported).losses


def _writer(syntax: str) -> ModuleType:
    title, _, writer = SYNTAXES[syntax]
    if writer is None:
        message = f"Surnia reads {title}, but does not write it. Choose another format, such as .owl or .ofn."
        raise UsageError(error("unwritable-format", message))
    return import_module(f"{__name__}.{writer}")
