"""Short ways to read, write and compare OWL in tests."""

from reasoning.formats import owl
from reasoning.model import axioms as ax
from reasoning.model.vocabulary import Vocabulary
from reasoning.syntax.parser import parse_document

EX = "http://example.org/t#"
WRITTEN = [name for name, syntax in owl.SYNTAXES.items() if syntax.writer]
TURTLE = f"""@prefix : <{EX}> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix swrl: <http://www.w3.org/2003/11/swrl#> .
""".replace("\n", " ")


def read(text, syntax=None, imported=None, file="t.owl"):
    data = text if isinstance(text, bytes) else text.encode()
    return owl.read(data, file, syntax or owl.detect(data, ".owl"), lambda _: imported or Vocabulary())


def turtle(text, **options):
    return read(TURTLE + text, "turtle", **options)


def rdfxml(body, doctype=""):
    return (
        f'<?xml version="1.0"?>{doctype}<rdf:RDF xmlns="{EX}" xml:base="{EX[:-1]}"'
        ' xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:owl="http://www.w3.org/2002/07/owl#"'
        f' xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#">\n{body}\n</rdf:RDF>'
    )


def write(document, syntax):
    return owl.write(document, syntax, Vocabulary())


def hkb(text):
    document = parse_document(f"@prefix : <{EX}>\n{text}")
    assert not document.diagnostics, document.diagnostics
    return document


def said(document):
    """The statements other than plain declarations."""
    assert not [d for d in document.diagnostics if d.severity == "error"], document.diagnostics
    return {
        s for s in document.all_statements() if s.annotations or not isinstance(s.content, ax.Declaration)
    }


def problem(document):
    """The one diagnostic, as (code, line, message)."""
    (found,) = document.diagnostics
    return found.code, found.span.line, found.message
