"""Finding the file that an import names, without the network."""

import os
import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from urllib.parse import unquote

from reasoning.formats import owl
from reasoning.formats.suffixes import OWL_SUFFIXES
from reasoning.formats.text import decode
from reasoning.model.diagnostics import SurniaError
from reasoning.model.document import Import
from reasoning.model.names import local_name
from reasoning.syntax.parser import parse_header

_SUFFIXES = frozenset([*OWL_SUFFIXES, ".hkb", ".json"])
_BUILT_IN = (
    r"http://www\.w3\.org/(?:2003/11/swrlb?|2002/07/owl|2000/01/rdf-schema|1999/02/22-rdf-syntax-ns)"
    r"|http://(?:swrl|sqwrl)\.stanford\.edu/ontologies/(?:built-ins/)?3\.\d/\w+\.owl"
    r"|http://protege\.stanford\.edu/plugins/owl/protege"
)
_HEAD_BYTES = 1 << 15
_WHOLE_BYTES = 1 << 24
"""In RDF the ontology's name may come last, so a file up to this size is read whole if need be."""


def locate(item: Import, importer: Path, root: Path) -> Path | list[str]:
    """The imported file, or the places that were tried. `root` is the file that the user opened."""
    if not item.is_iri:
        for spelling in (item.target, item.target.replace("\\", "/")):
            if os.path.isfile(importer.parent / spelling):
                return importer.parent / spelling
        return [str(importer.parent / item.target)]
    from reasoning.formats.catalog import CATALOG, lookup, path_of

    folders = list({os.path.realpath(path.parent): path.parent for path in (root, importer)}.values())
    tried = []
    for catalog in (folder / CATALOG for folder in folders):
        tried.append(str(catalog) if os.path.isfile(catalog) else f"{catalog} (absent)")
        try:
            for target in lookup(item.target, catalog):
                if (path := path_of(target)) and os.path.isfile(path):
                    return _near(path, catalog.parent)
                tried.append(f"{path or target} (named there, but not a local file)")
        except SurniaError as problem:
            tried[-1] += f" (unreadable, line {problem.diagnostic.span.line}: {problem})"
    if re.fullmatch(_BUILT_IN, item.target.rstrip("#")):
        return Path(__file__).parents[2] / "resources" / "ontologies" / "built-in.ofn"
    if path := path_of(item.target):
        if os.path.isfile(path):
            return _near(path, importer.parent)
        tried.append(str(path))
    found = next(
        (path for folder in reversed(folders) for path in _ontologies_named(item.target, folder)), None
    )
    return found or tried + [f"the ontologies in {folder.absolute()}" for folder in folders]


def _near(path: Path, folder: Path) -> Path:
    """The path as the user would write it: from the folder, if it lies inside."""
    home = os.path.abspath(folder)
    return folder / path.relative_to(home) if path.is_relative_to(home) else path


def _ontologies_named(iri: str, folder: Path) -> Iterator[Path]:
    """Files with this ontology or version IRI, then a nameless one that has the IRI's file name."""
    wanted = iri.rstrip("#/")
    name = unquote(local_name(wanted))
    try:
        paths = [path for path in folder.iterdir() if path.suffix.lower() in _SUFFIXES and path.is_file()]
    except OSError:
        return
    namesakes = []
    for path in sorted(
        paths, key=lambda path: (path.name != name, path.stem != name.partition(".")[0], path.name)
    ):
        try:
            status = path.stat()
            names = _names_of(path.absolute(), status.st_mtime_ns, status.st_size)
        except OSError:
            continue
        if wanted in [own.rstrip("#/") for own in names]:
            yield path
        elif path.name == name and all(own.startswith("file:") for own in names):
            namesakes.append(path)
    yield from namesakes


@lru_cache(maxsize=1024)
def _names_of(path: Path, _modified: int, size: int) -> list[str]:
    with path.open("rb") as stream:
        data = stream.read(_HEAD_BYTES)
        syntax = owl.detect(data, path.suffix)
        if syntax is None:
            header = parse_header(decode(data).text)
            return [name for name in (header.iri, header.version_iri) if name]
        names = owl.names_of(data, str(path), syntax)
        if names or not _HEAD_BYTES < size <= _WHOLE_BYTES:
            return names
        return owl.names_of(data + stream.read(), str(path), syntax)
