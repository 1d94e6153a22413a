"""Text files as people save them: byte-order marks, UTF-16, Windows code pages, and any line ending."""

import codecs
import os
import re
import stat
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from reasoning.model.diagnostics import Diagnostic, Severity, Span

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SAMPLE = 1 << 16


class Decoded(NamedTuple):
    text: str
    """Its lines end with `\\n`."""
    encoding: str = "utf-8"
    newline: str = "\n"
    diagnostics: tuple[Diagnostic, ...] = ()
    """Their spans have no file."""
    has_mark: bool = False
    original: bytes | None = None
    """The file, if encoding `text` would not give it back: it has mixed line endings or damaged bytes."""


def decode(data: bytes) -> Decoded:
    mark, encoding = next(
        ((m, name) for m, name in _MARKS if data.startswith(m)), (b"", _wide_encoding(data))
    )
    body = data[len(mark) :]
    diagnostics: tuple[Diagnostic, ...] = ()
    is_exact = True
    try:
        text = body.decode(encoding)
    except UnicodeDecodeError as problem:
        place = _place(body[: problem.start].decode(encoding, "replace"))
        text = body.decode(encoding, "replace")
        if mark or encoding != "utf-8" or _is_mostly_unicode(text):
            message = (
                f"The file is {encoding.upper()}, but the bytes here are not. "
                "Retype each character that shows as \ufffd."
            )
            diagnostics, is_exact = (Diagnostic(Severity.ERROR, "encoding", message, place),), False
        else:
            from reasoning.formats.code_pages import guess_code_page

            encoding = guess_code_page(body)
            text = body.decode(encoding)
            is_exact = text.encode(encoding) == body
            message = (
                f"The file is not UTF-8, and was read as {encoding}. If letters look wrong, save it as UTF-8."
            )
            diagnostics = (Diagnostic(Severity.INFO, "encoding", message, place),)
    newline = "\n"
    if "\r" in text:
        both = text.count("\r\n")
        counts = {"\r\n": both, "\n": text.count("\n") - both, "\r": text.count("\r") - both}
        newline = max(counts, key=counts.__getitem__)
        is_exact = is_exact and counts[newline] == sum(counts.values())
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return Decoded(text, encoding, newline, diagnostics, bool(mark), None if is_exact else data)


def _wide_encoding(data: bytes) -> str:
    """Without a mark, UTF-16 and UTF-32 show by where the zero bytes of their ASCII characters are."""
    sample = data[:_SAMPLE]
    if sample.count(0) * 10 < len(sample) or not sample:
        return "utf-8"
    zeros = [sample[offset::4].count(0) for offset in range(4)]
    if (
        len(data) % 4 == 0
        and min(zeros[1:3]) * 8 > len(sample)
        and max(zeros[0], zeros[3]) * 4 == len(sample)
    ):
        return "utf-32-le" if zeros[3] > zeros[0] else "utf-32-be"
    even, odd = zeros[0] + zeros[2], zeros[1] + zeros[3]
    if len(data) % 2 or min(even, odd) * 4 > max(even, odd):
        return "utf-8"
    return "utf-16-le" if odd > even else "utf-16-be"


def _is_mostly_unicode(text: str) -> bool:
    """Well-formed sequences hardly arise by chance, so many of them mean damaged UTF-8."""
    return len(re.findall(r"[^\x00-\x7f\ufffd]", text)) >= text.count("\ufffd")


def _place(before: str) -> Span:
    lines = re.split(r"\r\n|\r|\n", before)
    return Span("", len(lines), len(lines[-1]) + 1, len(lines), len(lines[-1]) + 2)


def encode(text: str, like: Decoded | None = None) -> bytes:
    """Bytes in the manner of the file that was read, or UTF-8 if its code page lacks a character."""
    like = like or Decoded("")
    if like.original is not None and text == like.text:
        return like.original
    text = ("\ufeff" if like.has_mark else "") + text.replace("\n", like.newline)
    with suppress(UnicodeEncodeError):
        return text.encode(like.encoding)
    return text.encode("utf-8", "replace")


def write_atomically(path: Path, data: bytes) -> None:
    """Replace a file whole or not at all, keeping its permissions and any link to it. Raises `OSError`."""
    path = Path(os.path.realpath(path))
    mode = None
    if path.exists():
        if not path.is_file():
            path.write_bytes(data)  # a pipe or device, which a rename would replace
            return
        if not os.access(path, os.W_OK):
            raise PermissionError(13, "The file is read-only", str(path))
        mode = stat.S_IMODE(path.stat().st_mode)
    temporary = path.with_name(f".{path.name[:50]}.{os.urandom(4).hex()}.tmp")
    try:
        with temporary.open("xb") as stream:
            if mode is not None:
                temporary.chmod(mode)
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        temporary.replace(path)
    except OSError as problem:
        raise OSError(problem.errno, problem.strerror, str(path)) from problem
    finally:
        with suppress(OSError):
            temporary.unlink()
