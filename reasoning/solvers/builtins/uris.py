"""The built-ins for URIs. They only handle text: nothing is looked up."""

import re
from urllib.parse import urljoin

from reasoning.model.names import XSD_INTEGER, XSD_STRING
from reasoning.model.terms import Constant, Literal, Row
from reasoning.model.values import XSD_ANY_URI
from reasoning.solvers.builtins.modes import function, structure
from reasoning.solvers.builtins.operands import Undefined, text
from reasoning.solvers.builtins.patterns import check_length

_PARTS = r"(?s)(?:([^:/?#]+):)?(?://([^/?#]*?)(?::([0-9]*))?(?=[/?#]|\Z))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?"


def _resolve(relative: Constant, base: Constant) -> Literal:
    """A plain name goes after a base that ends in `#`. Two strings give a string."""
    reference, start = text(relative), text(base)
    check_length(len(reference) + len(start))
    try:
        is_name = start.endswith("#") and not re.search("[:/?#]", reference)
        resolved = start + reference if is_name else urljoin(start, reference)
    except ValueError as problem:
        raise Undefined(f"the URI is ill-formed: {problem}") from None
    typed = any(isinstance(part, Literal) and part.datatype == XSD_ANY_URI for part in (relative, base))
    return Literal(resolved, XSD_ANY_URI if typed else XSD_STRING)


def _make(*parts: Constant) -> Literal:
    scheme, host, port, path, query, fragment = (
        part.lexical if isinstance(part, Literal) and part.datatype == XSD_INTEGER else text(part)
        for part in parts
    )
    if host and path and not path.startswith("/"):
        path = "/" + path
    pieces = [scheme and f"{scheme}:", host and f"//{host}", port and f":{port}", path]
    uri = "".join([*pieces, query and f"?{query}", fragment and f"#{fragment}"])
    check_length(len(uri))
    return Literal(uri, XSD_ANY_URI)


def _parts(uri: Constant) -> Row:
    """Scheme, host, port, path, query and fragment; a missing one is the empty string."""
    return tuple(map(Literal, re.findall(_PARTS, text(uri))[0]))


BUILT_INS = {"resolveURI": function(_resolve, 3), "anyURI": structure(_make, _parts, 7)}
