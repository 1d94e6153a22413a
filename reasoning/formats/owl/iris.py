"""Resolving and abbreviating IRIs. Real files hold invalid ones, so nothing is validated."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path

from reasoning.model.names import (
    DEFAULT_NAMESPACE,
    OWL,
    PREDEFINED_PREFIXES,
    RDF,
    RDFS,
    SWRL,
    XSD,
    local_name,
)

XML = "http://www.w3.org/XML/1998/namespace"
STANDARD_PREFIXES = {"owl": OWL, "rdf": RDF, "rdfs": RDFS, "xsd": XSD}
RESERVED = (OWL, RDF, RDFS, XSD, SWRL)

is_absolute = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:").match
_PARTS = re.compile(r"([^:/?#]*:)?(//[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?", re.DOTALL)
_PREFIX_NAME = re.compile(r"(?:[A-Za-z](?:[A-Za-z0-9_.-]*[A-Za-z0-9_-])?)?")
NAME_START = "A-Za-z_À-ÖØ-öø-ıΑ-ΡΣ-Ωα-ωЁА-яёぁ-ゔァ-ヺ一-龥가-힣"
NAME_PART = NAME_START + "0-9-"
"""Characters that Turtle and every edition of XML allow in a name, as the inside of a character class."""
_LOCAL_NAME = re.compile(rf"[{NAME_START}][{NAME_PART}]*\Z")


def file_iri(file: str) -> str:
    """The base of a file that names none, spelled as Protégé spells it."""
    return Path(file).absolute().as_uri().replace("file:///", "file:/", 1) if file else DEFAULT_NAMESPACE[:-1]


def resolve(base: str, reference: str) -> str:
    """RFC 3986 resolution, for any scheme."""
    if is_absolute(reference):
        return reference
    if reference[:1] in ("", "#"):
        return base.partition("#")[0] + reference
    scheme, authority, path, _, _ = _parts(base)
    _, new_authority, new_path, query, fragment = _parts(":" + reference)
    if new_authority or new_path.startswith("/"):
        path = new_path
    elif new_path:
        path = (path[: path.rfind("/") + 1] or ("/" if authority else "")) + new_path
    return scheme + (new_authority or authority) + _without_dots(path) + query + fragment


def _parts(iri: str) -> tuple[str, ...]:
    found = _PARTS.fullmatch(iri)
    assert found is not None
    return found.groups("")


def _without_dots(path: str) -> str:
    kept: list[str] = []
    for segment in path.split("/"):
        if segment == "..":
            if kept and kept != [""]:
                kept.pop()
        elif segment != ".":
            kept.append(segment)
    return "/".join(kept) + ("/" if path.endswith(("/.", "/..")) else "")


def namespace_of(iri: str) -> str:
    return iri[: len(iri) - len(local_name(iri))]


def is_prefix_name(name: str) -> bool:
    """Can every syntax spell this prefix?"""
    return _PREFIX_NAME.fullmatch(name) is not None


def default_namespace(ontology: str | None, names: Iterable[str]) -> str | None:
    """The namespace that makes most names short: the ontology's own if it is used at all."""
    standard = {*RESERVED, *PREDEFINED_PREFIXES.values()}
    counts = Counter(namespace_of(name) for name in names if is_absolute(name))
    ranked = sorted(set(counts) - standard, key=lambda namespace: (-counts[namespace], namespace))
    if ontology is None:
        return next(iter(ranked), None)
    own = [ontology] if ontology.endswith(("#", "/")) else [ontology + "#", ontology + "/"]
    return next((namespace for namespace in ranked if namespace in own), next(iter(ranked), own[0]))


class Abbreviations(dict[str, str]):
    """Maps an IRI to `prefix:name`, or to `<iri>` where no prefix gives a name that all parsers take."""

    def __init__(self, prefixes: Mapping[str, str]) -> None:
        self._prefix_of = {prefixes[name]: name for name in sorted(prefixes, reverse=True)}

    def __missing__(self, iri: str) -> str:
        namespace = namespace_of(iri)
        local, prefix = iri[len(namespace) :], self._prefix_of.get(namespace)
        self[iri] = f"{prefix}:{local}" if prefix is not None and _LOCAL_NAME.match(local) else f"<{iri}>"
        return self[iri]
