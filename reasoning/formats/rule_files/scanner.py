"""The tokens of rule files, and their division into statements."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple


class Dialect(Enum):
    CLINGO = auto()
    NOHR = auto()
    """Variables start with `?`, and any other name is a constant."""
    PROLOG = auto()
    """What early versions of NoHR read and write: variables are capitalised."""


class Token(NamedTuple):
    kind: str
    """A group of the patterns below, or `end`."""
    text: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)


_STRING = r'(?P<string>"(?:[^"\\\n]|\\.)*+")'
_CLINGO = "|".join(
    [
        r"(?P<skip>\s+|%(?!\*).*)",
        r"(?P<comment>%\*)",
        r"(?P<directive>#script\b(?s:.*?)(?:#end\b|\Z)|#\w+)",
        r"(?P<number>0x[0-9a-fA-F]+|0o[0-7]+|0b[01]+|[0-9]+)",
        r"(?P<name>[^\W\d][\w']*)",
        _STRING,
        r"(?P<symbol>:-|:~|\.\.|\*\*|[<>!=]=|<>|[^\x00-\x1f\"])",
        r"(?P<bad>(?s:.))",
    ]
)
_LOGIC = "|".join(
    [
        r"(?P<skip>\s+|%.*|/\*(?s:.*?)\*/)",
        r"(?P<comment>/\*)",
        r"(?P<variable>\?\w+)",
        r"(?P<directive>#\w*)",
        r"(?P<number>[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?)",
        r"(?P<name>[^\W\d]\w*)",
        r"(?P<iri><[A-Za-z][\w+.-]*+:[^\s<>'\"]*+>)",
        r"(?P<quoted>'(?:QUOTED|'')*+')",
        _STRING,
        r"(?P<symbol>:-|\?-|=:=|=\\=|\\==|\\=|\\\+|=<|[<>!=]=|->|//|\*\*|[^\x00-\x1f\"'])",
        r"(?P<bad>(?s:.))",
    ]
)
_PATTERNS = {
    Dialect.CLINGO: _CLINGO,
    Dialect.NOHR: _LOGIC.replace("QUOTED", r"[^'\n]"),
    Dialect.PROLOG: _LOGIC.replace("QUOTED", r"[^'\\\n]|\\x[0-9a-fA-F]+\\|\\."),
}
_WEIGHTED = (":~", "#heuristic", "#external", "#const")
"""Statements whose full stop may be followed by a bracket."""
_NESTING = re.compile(r"%\*|\*%")
_ESCAPE = re.compile(r"\\x([0-9a-fA-F]{1,5})\\|\\(.)|''")


def scan(text: str, dialect: Dialect) -> Iterator[Token]:
    """Every character is in some token or comment. A comment that is never closed is a `bad` token."""
    pattern, position = re.compile(_PATTERNS[dialect]), 0
    while found := pattern.match(text, position):
        position = found.end()
        if found.lastgroup == "comment":
            closed = _end_of_comment(text, position) if dialect is Dialect.CLINGO else None
            if closed is None:
                yield Token("bad", found[0], found.start())
                return
            position = closed
        elif found.lastgroup != "skip":
            yield Token(found.lastgroup or "bad", found[0], found.start())


def statements(text: str, tokens: Iterator[Token], *, by_line: bool) -> Iterator[list[Token]]:
    """Each ends with an `end` token, whose text is the full stop, or empty if that is missing."""
    current: list[Token] = []
    previous = ""
    for token in tokens:
        if token.text == "[" and not current and previous in _WEIGHTED:
            next((other for other in tokens if other.text == "]"), None)
            continue
        if by_line and current and "\n" in text[current[-1].end : token.start] and current[-1].text != ",":
            yield [*current, Token("end", "", current[-1].end)]
            current = []
        if token.text == ".":
            yield [*current, token._replace(kind="end")]
            previous, current = current[0].text if current else "", []
        else:
            current.append(token)
    if current:
        yield [*current, Token("end", "", current[-1].end)]


def unquote(token: Token, dialect: Dialect) -> str:
    inside = token.text[1:-1]
    if token.kind == "quoted" and dialect is Dialect.NOHR:
        return inside.replace("''", "'")

    def plain(found: re.Match[str]) -> str:
        if found[0] == "''":
            return "'" if token.kind == "quoted" else "''"
        if found[1]:
            return chr(code) if not 0xD800 <= (code := int(found[1], 16)) < 0xE000 else "\ufffd"
        return {"n": "\n", "t": "\t", "r": "\r"}.get(found[2], found[2])

    return _ESCAPE.sub(plain, inside)


def _end_of_comment(text: str, position: int) -> int | None:
    depth = 1
    for mark in _NESTING.finditer(text, position):
        depth += 1 if mark[0] == "%*" else -1
        if not depth:
            return mark.end()
    return None
