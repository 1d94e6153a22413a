"""Format 1 keeps its meaning. `format1.txt` is that meaning, written without the help of the printer."""

from pathlib import Path

from reasoning.model import names
from reasoning.model.node import Node, fields
from reasoning.syntax.parser import parse_document

HERE = Path(__file__).parent
NAMESPACES = {
    "http://example.org/all#": ":",
    **{iri: f"{p}:" for p, iri in names.PREDEFINED_PREFIXES.items()},
}


def shown(value):
    if isinstance(value, Node):
        return type(value).__name__ + shown(fields(value))
    if isinstance(value, tuple):
        return "(" + " ".join(map(shown, value)) + ")"
    text = str(value)
    for namespace, prefix in NAMESPACES.items():
        text = text.replace(namespace, prefix)
    return text if text.split() == [text] else repr(text)


def meaning():
    d = parse_document((HERE / "format1.hkb").read_text("utf-8"))
    assert d.diagnostics == []
    header = [(d.semantics, d.iri, d.version_iri), *d.imports, *d.tables, *d.annotations, *d.triples]
    statements = sorted(
        (s.span.line, shown(s.content) + "".join(map(shown, s.annotations))) for s in d.all_statements()
    )
    return [*map(shown, header), *(f"{line} {text}" for line, text in statements)]


def test_format_1_means_what_it_did():
    assert meaning() == (HERE / "format1.txt").read_text("utf-8").splitlines()
