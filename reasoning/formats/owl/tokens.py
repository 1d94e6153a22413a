"""The tokens that Functional and Manchester syntax share."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from reasoning.formats.owl import iris
from reasoning.formats.owl.reading import Reading, literal
from reasoning.model.diagnostics import SurniaError
from reasoning.model.names import ANONYMOUS, PREDEFINED_PREFIXES, SWRL, XSD_STRING
from reasoning.model.terms import Literal

NOT_IN_TEXT = "\x00\r\ud800-\udfff"
"""These syntaxes have no escape for them."""

_SHARED = r"""
    (?:[\s\u200b\ufeff]++|\#[^\n]*+)*+
    (?: (?P<string>"(?:[^"\\]++|\\.)*+"|[“„][^“”"]*+[“”])
      | (?P<language>@[A-Za-z][A-Za-z0-9-]*+)
      | (?P<iri><(?![=\s])(?:[^<>"\n:]*+:[^<>"\n]*+|[^<>"\s]*+)>)
      | (?P<word>%s)
      | (?P<mark>\^\^|->|<=|>=|.)
      | (?P<end>\Z))
"""


class Token(NamedTuple):
    kind: str
    text: str
    line: int
    start: int


class Tokens:
    """A cursor over a file's tokens, which also expands names and reads literals."""

    def __init__(self, reading: Reading, word: str) -> None:
        self.reading = reading
        self.prefixes = {**PREDEFINED_PREFIXES, "xml": iris.XML, "swrl": SWRL}
        self._pattern = re.compile(_SHARED % word, re.VERBOSE | re.DOTALL)
        self._names: dict[str, str] = {}
        self._stream = self._scan(0, 1)
        self.next = next(self._stream)

    def ahead(self) -> Iterator[Token]:
        """The next token and those after it, without moving on."""
        return self._scan(self.next.start, self.next.line) if self.next.text else self._stream

    def _scan(self, previous: int, line: int) -> Iterator[Token]:
        """The last token, of kind `end`, repeats for ever."""
        text = self.reading.document.text
        for found in self._pattern.finditer(text, previous):
            kind = found.lastgroup or "end"
            if kind == "end":
                break
            start = found.start(kind)
            line += text.count("\n", previous, start)
            previous = start
            if found[kind] in '"“„':
                raise self.reading.mistake_at("This text has no closing quote.", start)
            yield Token(kind, found[kind], line, start)
        while True:
            yield Token("end", "", line, previous)

    def advance(self) -> Token:
        token, self.next = self.next, next(self._stream)
        return token

    def accept(self, text: str) -> bool:
        if self.next.text != text:
            return False
        self.advance()
        return True

    def expect(self, text: str) -> None:
        if not self.accept(text):
            raise self.unexpected(f"“{text}”")

    def unexpected(self, wanted: str, token: Token | None = None) -> SurniaError:
        token = token or self.next
        found = f"“{token.text[:60]}”" if token.text else "the end of the file"
        return self.reading.mistake_at(f"Expected {wanted}, but found {found}.", token.start)

    def declare_prefix(self, name: Token) -> None:
        """Read the namespace of a prefix."""
        if name.kind != "word" or not name.text.endswith(":"):
            raise self.unexpected("a prefix such as “ex:”", name)
        if self.next.kind != "iri":
            raise self.unexpected("an IRI in angle brackets")
        self.prefixes[name.text[:-1]] = namespace = self.expand(self.advance())
        self._names.clear()
        self.reading.add_prefix(name.text[:-1], namespace)

    def expand(self, token: Token) -> str:
        """The IRI or anonymous individual that a token names."""
        text = token.text
        if text not in self._names:
            prefix, _, local = text.partition(":") if ":" in text else ("", "", text)
            if token.kind == "iri":
                self._names[text] = iris.resolve(self.reading.base, text[1:-1])
            elif token.kind != "word":
                raise self.unexpected("a name", token)
            elif text.startswith(ANONYMOUS):
                self._names[text] = self.reading.anonymous(local)
            elif prefix in self.prefixes:
                self._names[text] = self.prefixes[prefix] + local.replace("\\", "")
            elif prefix:
                raise self.reading.mistake_at(f"The prefix “{prefix}:” is not declared.", token.start)
            else:
                self._names[text] = iris.resolve(self.reading.document.iri or self.reading.base, "#" + local)
        return self._names[text]

    def literal(self, string: Token) -> Literal:
        """The literal that starts with this token, which has been read."""
        lexical = re.sub(r'\\(["\\])', r"\1", string.text[1:-1])
        if self.next.kind == "language":
            return literal(lexical, None, self.advance().text[1:])
        return literal(lexical, self.expand(self.advance()) if self.accept("^^") else None)


def spelled_literal(value: Literal, names: iris.Abbreviations) -> str:
    text = '"' + value.lexical.replace("\\", "\\\\").replace('"', '\\"') + '"'
    if value.language:
        return f"{text}@{value.language}"
    return text if value.datatype == XSD_STRING else f"{text}^^{names[value.datatype]}"
