"""The tokens of the language. No token but white space spans lines, so lines can be read alone."""

import re
from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple


class Kind(StrEnum):
    SPACE = "space"
    COMMENT = "comment"
    SECTION = "section"
    """`[tbox]`"""
    AT = "at"
    """`@prefix`, or a language tag."""
    NAME = "name"
    """A bare name, which may be a keyword or a variable."""
    PREFIXED = "prefixed"
    """`ex:a`, `:a` or `_:a`"""
    TAG = "tag"
    """`Class:`, or the `ex:` of a prefix line."""
    IRI = "iri"
    LABEL = "label"
    VARIABLE = "variable"
    STRING = "string"
    NUMBER = "number"
    SYMBOL = "symbol"
    ERROR = "error"


class Token(NamedTuple):
    kind: Kind
    text: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)


NAME_KINDS = frozenset({Kind.NAME, Kind.PREFIXED, Kind.IRI, Kind.LABEL})

# `\w` lacks the combining marks and joiners that many scripts write their words with.
_LETTER = (
    r"[\w\xb7\u0300-\u036f\u0483-\u0489\u0591-\u05c7\u0610-\u061a\u064b-\u065f\u0670\u06d6-\u06ed"
    r"\u0711-\u07f3\u0900-\u0fc6\u102b-\u109d\u17b4-\u17d3\u1a17-\u1bf3\u1dc0-\u1dff\u200c\u200d"
    r"\u3099\u309a\u30fb\ua980-\ua9c0]"
)
WORD = rf"[^\W\d](?:{_LETTER}++|-(?=\w))*+"
LOCAL = rf"\w(?:{_LETTER}++|-(?=\w)|\.(?=[0-9]))*+"
PLAIN_IRI = r"<(?:[A-Za-z][A-Za-z0-9+.-]*+:|\#)[^\s<>\"\x00-\x1f]*+>"
NUMBER = r"[0-9]++(?:\.[0-9]++)?(?:[eE][+-]?[0-9]++)?"
_STRAIGHT = r'"(?:[^"\\\n]++|\\.)*+"'
STRING = rf'{_STRAIGHT}|["“”„](?:[^"“”\\\n]++|\\.)*+["“”]'
LABEL = r"'(?:[^'\\\n]++|\\.)*+'|['‘’‚](?:[^'‘’\\\n]++|\\.|(?<=\w)['’](?=\w))*+['‘’]"
IRI = rf"{PLAIN_IRI}|<{_STRAIGHT}>"
BLANK = r"\s\u200b\u2060\ufeff"

_TOKEN = re.compile(
    rf"""(?P<space>[{BLANK}]+)
    |(?P<name>{WORD}(?:(?:\.[0-9]+)?:(?![-−–]))?)
    |(?P<comment>%[^\n]*)
    |(?P<section>\[(?i:tbox|abox|rules|queries)\])
    |(?P<iri>{IRI})
    |(?P<string>{STRING})
    |(?P<label>{LABEL})
    |(?P<number>(?:{NUMBER}|(?<![\w)\]}}])\.[0-9]+)(?:[fF]\b)?)
    |(?P<variable>\?(?:{_LETTER}+|{_STRAIGHT}))
    |(?P<at>@(?:[A-Za-z][A-Za-z0-9-]*|{_STRAIGHT}))
    |(?P<symbol>[:?][-−–]|[-−–]>|\^\^|\{{\||\|\}}|[<>!=\\]=|=<|<>|\\\+|⁻¹?
        |[-−–+*/×÷=<>≠≤≥⩽⩾()\[\]{{}},;.:|^$⊤⊥¬⊓⊔∃∀⊑≡∘◦∧∨←→⟵⟶&])
    |(?P<error>["“”„'‘’‚][^\n]*|.)""",
    re.VERBOSE,
)
_LOCAL = re.compile(LOCAL)
_KINDS = {kind.value: kind for kind in Kind}


def tokenize(text: str, start: int = 0) -> Iterator[Token]:
    """Every character from `start` on is in one token. What fits no other kind is an `ERROR`."""
    while found := _TOKEN.match(text, start):
        kind, end = _KINDS[found.lastgroup or ""], found.end()
        if text[end - 1] == ":" and (kind is Kind.NAME or kind is Kind.SYMBOL):
            if local := _LOCAL.match(text, end):
                kind, end = Kind.PREFIXED, local.end()
            elif kind is Kind.NAME:
                kind = Kind.TAG
        yield Token(kind, text[start:end], start)
        start = end


def significant(text: str, start: int = 0) -> list[Token]:
    """The tokens other than white space and comments."""
    return [t for t in tokenize(text, start) if t.kind is not Kind.SPACE and t.kind is not Kind.COMMENT]


def kind_of(text: str) -> Kind | None:
    """The kind of the token that is all of `text`, if there is one."""
    token = next(tokenize(text), None)
    return token.kind if token and token.text == text else None


_UNESCAPED = {"t": "\t", "b": "\b", "n": "\n", "r": "\r", "f": "\f", '"': '"', "'": "'", "\\": "\\"}
_ESCAPED = {character: "\\" + letter for letter, character in _UNESCAPED.items()}
_ESCAPE = re.compile(
    r"\\(?:u([dD][89abAB]\w\w)\\u([dD][c-fC-F]\w\w)|u([0-9A-Fa-f]{4})|U([0-9A-Fa-f]{8})|(.))", re.DOTALL
)
_UNPRINTABLE = re.compile(r"""[\\"'\x00-\x1f\x7f-\xa0\u2028\u2029\ufeff\ufffe\uffff]""")


def unquote(text: str) -> str:
    """The contents of a string or label. Raises `ValueError` with the escape that has no meaning."""
    return _ESCAPE.sub(_unescape, text[1:-1]) if "\\" in text else text[1:-1]


def _unescape(found: re.Match[str]) -> str:
    high, low, short, long, letter = found.groups()
    try:
        if letter:
            return letter if letter in "“”‘’" else _UNESCAPED[letter]
        if high:
            return bytes.fromhex(high + low).decode("utf-16-be")
        return int(short or long, 16).to_bytes(4).decode("utf-32-be")
    except (KeyError, ValueError):
        raise ValueError(found[0]) from None


def quote(text: str, mark: str = '"') -> str:
    """The inverse of `unquote`. What an editor would hide or change is escaped."""

    def escape(found: re.Match[str]) -> str:
        character = found[0]
        if character in "\"'" and character != mark:
            return character
        return _ESCAPED.get(character) or f"\\u{ord(character):04X}"

    return mark + _UNPRINTABLE.sub(escape, text) + mark
