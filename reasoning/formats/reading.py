"""Reading one file of any syntax, told by its content."""

import os
import stat
from pathlib import Path
from typing import Protocol

from msgspec.structs import replace

from reasoning.formats.text import decode
from reasoning.model import limits
from reasoning.model.diagnostics import Span, UsageError, error
from reasoning.model.document import Document, Import
from reasoning.model.vocabulary import Vocabulary
from reasoning.syntax.parser import ParseCache, parse_document, parse_header

RULE_SYNTAXES = ("lp", "nohr")


class Resolve(Protocol):
    def __call__(self, imports: dict[Import, Span], prefixes: dict[str, str] | None = None, /) -> Vocabulary:
        """Load a document's imports, and tell which names it may use. Rule files inherit the prefixes."""


def stamp_of(path: Path) -> tuple[int, int, int]:
    """Something that changes whenever the file does. Raises `UsageError` for what is no readable file."""
    try:
        status = os.stat(path)
    except (OSError, ValueError) as problem:
        raise _unreadable(path, problem) from problem
    if not stat.S_ISREG(status.st_mode):
        raise _unreadable(
            path, "it is a folder" if stat.S_ISDIR(status.st_mode) else "it is not a regular file"
        )
    if status.st_size > limits.MAX_FILE_BYTES:
        raise _unreadable(path, f"it is larger than the limit of {limits.MAX_FILE_BYTES >> 20:,} MB")
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size


def read_bytes(path: Path) -> bytes:
    stamp_of(path)
    try:
        return path.read_bytes()
    except OSError as problem:
        raise _unreadable(path, problem) from problem


def syntax_of(data: bytes, suffix: str) -> str:
    if suffix == ".hkb":
        return "hkb"
    from reasoning.formats import owl, rule_files

    return owl.detect(data, suffix) or rule_files.detect(decode(data).text, suffix) or "hkb"


def read_text(text: str, file: str, resolve: Resolve, cache: ParseCache | None = None) -> Document:
    header = parse_header(text, file)
    return parse_document(text, file, resolve(header.imports, header.prefixes), cache)


def read_document(data: bytes, path: Path, resolve: Resolve, inherited: dict[str, str]) -> Document:
    """A rule file declares no prefixes, so it is read with those of the file that imports it."""
    file, syntax = str(path), syntax_of(data, path.suffix.lower())
    if syntax not in ("hkb", *RULE_SYNTAXES):
        from reasoning.formats import owl

        return owl.read(data, file, syntax, resolve)
    decoded = decode(data)
    if syntax == "hkb":
        document = read_text(decoded.text, file, resolve)
    else:
        from reasoning.formats.rule_files import read_rules

        document = read_rules(decoded.text, file, syntax, resolve({}), inherited)
    document.diagnostics[:0] = [replace(d, span=replace(d.span, file=file)) for d in decoded.diagnostics]
    return document


def _unreadable(path: Path, cause: object) -> UsageError:
    reason = cause.strerror if isinstance(cause, OSError) and cause.strerror else cause
    return UsageError(error("unreadable-file", f"Cannot read {path}: {reason}.", Span(str(path))))
