"""Fetching a missing import. Nothing calls this unless the user asks for it."""

import re
import time
from http.client import HTTPException
from pathlib import Path
from urllib import request
from urllib.parse import quote, unquote, urlsplit

from reasoning.formats import owl
from reasoning.formats.catalog import remember
from reasoning.formats.suffixes import OWL_SUFFIXES
from reasoning.model import limits
from reasoning.model.diagnostics import Severity, UsageError, error
from reasoning.model.vocabulary import Vocabulary

_ACCEPT = (
    "application/rdf+xml, text/turtle;q=0.9, application/owl+xml;q=0.8, application/ld+json;q=0.5, */*;q=0.1"
)
_SILENCE_SECONDS = 20


def download(iri: str, folder: Path) -> Path:
    """Save the ontology as a new file in the folder, and note it in the catalog. Raises `UsageError`."""
    try:
        data = _fetch(iri)
    except (OSError, ValueError, HTTPException) as problem:
        raise _failure(iri, getattr(problem, "reason", problem)) from None
    syntax = owl.detect(data, "")
    if syntax is None:
        raise _failure(iri, "what the server sent is not an ontology")
    for diagnostic in owl.read(data, "", syntax, lambda _: Vocabulary()).diagnostics:
        if diagnostic.severity is Severity.ERROR:
            raise _failure(iri, f"what the server sent is not an ontology ({diagnostic.message})")
    stem = re.sub(r"[^\w-]", "_", Path(unquote(urlsplit(iri).path)).stem)[:80] or "ontology"
    suffix = next(suffix for suffix, name in OWL_SUFFIXES.items() if name == syntax)
    path, number = folder / f"{stem}{suffix}", 1
    while path.exists() or path.is_symlink():
        number += 1
        path = folder / f"{stem}-{number}{suffix}"
    try:
        with path.open("xb") as stream:
            stream.write(data)
    except OSError as problem:
        raise _failure(iri, f"cannot write {path}: {problem.strerror}") from None
    remember(iri, path, folder)
    return path


def _fetch(iri: str) -> bytes:
    if urlsplit(iri).scheme not in ("http", "https"):
        raise _failure(iri, "only http and https addresses can be downloaded")
    opener = request.OpenerDirector()  # without the handlers for file: and ftp:, so no redirect leads there
    for handler in (
        request.ProxyHandler, request.UnknownHandler, request.HTTPHandler, request.HTTPSHandler,
        request.HTTPDefaultErrorHandler, request.HTTPRedirectHandler, request.HTTPErrorProcessor,
    ):  # fmt: skip
        opener.add_handler(handler())
    address = quote(iri.partition("#")[0], safe="%/:?=&@+,;[]~")
    deadline = time.monotonic() + limits.MAX_DOWNLOAD_SECONDS
    data = bytearray()
    timeout = min(_SILENCE_SECONDS, limits.MAX_DOWNLOAD_SECONDS)
    with opener.open(request.Request(address, headers={"Accept": _ACCEPT}), timeout=timeout) as response:
        while chunk := response.read1(1 << 16):
            data += chunk
            if len(data) > limits.MAX_DOWNLOAD_BYTES:
                raise _failure(iri, f"it is larger than the limit of {limits.MAX_DOWNLOAD_BYTES >> 20} MB")
            if time.monotonic() > deadline:
                raise _failure(
                    iri, f"it takes longer than the limit of {limits.MAX_DOWNLOAD_SECONDS} seconds"
                )
        if response.length:
            raise _failure(iri, "the connection closed before the file was complete")
    return bytes(data)


def _failure(iri: str, cause: object) -> UsageError:
    return UsageError(error("download-failed", f"Cannot download <{iri}>: {cause}."))
