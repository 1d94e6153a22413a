"""`catalog-v001.xml`, where Protégé notes which local file an imported IRI stands for."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, unquote
from xml.parsers import expat

from reasoning.formats.owl import iris
from reasoning.formats.owl.reading import Reading
from reasoning.formats.owl.xml_parsing import parse_xml
from reasoning.formats.owl.xml_text import DECLARATION, attribute
from reasoning.formats.text import write_atomically
from reasoning.model.diagnostics import Span, SurniaError, UsageError, error
from reasoning.model.vocabulary import Vocabulary

CATALOG = "catalog-v001.xml"
_EMPTY = f"""{DECLARATION}
<catalog prefer="public" xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
</catalog>
"""
_TAG = re.compile(rb"""<(?:[^>"']|"[^"]*"|'[^']*')*>""")


class _Element(NamedTuple):
    name: str
    attributes: dict[str, str]
    base: str
    start: int
    end: int
    """Where the closing tag starts, in the UTF-8 text."""


def path_of(iri: str) -> Path | None:
    """The file that a `file:` IRI names on this machine."""
    found = re.fullmatch(r"(?i:file):(?://(?:localhost)?(?=/))?((?!//)[^#\0]*)(?:#.*)?", iri)
    if not found:
        return None
    path = unquote(found[1])
    return Path(path[1:] if os.name == "nt" and re.match(r"/[A-Za-z]:", path) else path)


def lookup(iri: str, catalog: Path, seen: set[str] | None = None) -> Iterator[str]:
    """The IRIs that a catalog, and those that it chains to, give for this one. Raises `SurniaError`."""
    seen = set() if seen is None else seen
    if not os.path.isfile(catalog) or os.path.realpath(catalog) in seen:
        return
    seen.add(os.path.realpath(catalog))
    for element in _parse(catalog)[1]:
        match element.name.rpartition(":")[2], element.attributes:
            case ("uri", {"name": name, "uri": target}) | ("system", {"systemId": name, "uri": target}):
                if unquote(name).rstrip("#/") == unquote(iri).rstrip("#/"):
                    yield iris.resolve(element.base, target.replace("\\", "/"))
            case "rewriteURI", {"uriStartString": start, "rewritePrefix": prefix} if iri.startswith(start):
                yield iris.resolve(element.base, prefix) + iri.removeprefix(start)
            case "nextCatalog", {"catalog": target} if other := path_of(iris.resolve(element.base, target)):
                yield from lookup(iri, other, seen)


def remember(iri: str, path: Path, folder: Path) -> None:
    """Note in the folder's catalog that the IRI stands for this file. Raises `UsageError`."""
    catalog = folder / CATALOG
    try:
        text, elements = _parse(catalog) if catalog.exists() else _parse(catalog, _EMPTY.encode())
    except SurniaError as problem:
        raise UsageError(
            error("unreadable-file", f"{catalog} is left as it is. {problem}", problem.diagnostic.span)
        ) from None
    root = elements[-1]
    home = path_of(iris.resolve(root.base, "."))
    try:
        target = quote(Path(os.path.relpath(path, home)).as_posix()) if home else path.absolute().as_uri()
    except ValueError:  # on another drive
        target = path.absolute().as_uri()
    prefix = "".join(root.name.rpartition(":")[:2])
    entry = f"    <{prefix}uri name={attribute(iri)} uri={attribute(target)}/>\n".encode()
    data = text.encode()
    opening = _tag_at(data, root.start)
    if opening.endswith(b"/>"):
        data = data.replace(opening, opening[:-2] + f">\n</{root.name}>".encode(), 1)
        insertion = root.start + len(opening)
    else:
        insertion = root.end
    data = data[:insertion] + entry + data[insertion:]
    for old in reversed(elements[:-1]):
        if old.name == prefix + "uri" and old.attributes.get("name") == iri:
            tag = _tag_at(data, old.start)
            end = old.start + len(tag) if tag.endswith(b"/>") else old.end + len(_tag_at(data, old.end))
            data = data[: old.start].rstrip() + data[end:]
    data = re.sub(rb"\A\s*<\?xml[^>]*>", DECLARATION.encode(), data)
    try:
        write_atomically(catalog, data)
    except OSError as problem:
        raise UsageError(error("unwritable-file", f"Cannot write {catalog}: {problem.strerror}.")) from None


def _tag_at(data: bytes, start: int) -> bytes:
    found = _TAG.match(data, start)
    return found[0] if found else b""


def _parse(catalog: Path, data: bytes | None = None) -> tuple[str, list[_Element]]:
    """The text, and the elements in the order in which they close."""
    reading = Reading(str(catalog), "XML", lambda _: Vocabulary())
    try:
        reading.decode(catalog.read_bytes() if data is None else data)
    except OSError as problem:
        raise UsageError(error("unreadable-file", f"{problem.strerror}.", Span(str(catalog)))) from None
    elements: list[_Element] = []
    stack: list[_Element] = []

    def attach(parser: expat.XMLParserType) -> None:
        def start(name: str, attributes: dict[str, str]) -> None:
            base = iris.resolve(stack[-1].base if stack else reading.base, attributes.get("xml:base", ""))
            stack.append(_Element(name, attributes, base, parser.CurrentByteIndex, 0))

        parser.StartElementHandler = start
        parser.EndElementHandler = lambda _: elements.append(
            stack.pop()._replace(end=parser.CurrentByteIndex)
        )

    parse_xml(reading, attach)
    return reading.document.text, elements
