"""Splits an OBO file into stanzas and clauses."""

import re
from typing import NamedTuple

from reasoning.formats.owl.reading import Reading

_QUOTED = r'"(?:[^"\\]++|\\.)*+"'
_CLAUSE = re.compile(r"([\w.-]++)\s*+:\s*(.*)")
_PAIR = re.compile(rf"\s*+([^\s=,{{}}]++)\s*+=\s*+({_QUOTED}|[^\s,{{}}\"]++)\s*+,?")
_QUALIFIERS = re.compile(rf"\{{((?:{_PAIR.pattern})++)\s*+\}}\s*+(?:!.*)?\Z")
_PLAIN_PIECE = re.compile(r"\\.|(?<!\S)[{!]")
_PIECE = re.compile(rf"{_QUOTED}|\\.|(?<![^\s\]\"])[{{!]")
_WORD = re.compile(rf'{_QUOTED}|\[(?:{_QUOTED}|\\.|[^\]"\\])*+\]?|(?:[^\s"\\]|\\.)++|\S')
_XREF = re.compile(rf'\s*+((?:[^,"\\{{]|\\.)++)({_QUOTED})?\s*+(?:\{{[^}}]*+\}})?')
_ESCAPES = {"n": "\n", "t": "\t", "W": " "}
_FREE_TEXT = frozenset(["name", "comment", "remark", "created_by", "saved-by", "owl-axioms"])


class Clause(NamedTuple):
    """`tag: value {qualifiers} ! comment`. The value still has its escapes."""

    tag: str
    value: str
    qualifiers: tuple[tuple[str, str], ...]
    line: int

    @property
    def words(self) -> list[str]:
        """Quoted text and a list in square brackets are one word each."""
        return _WORD.findall(self.value)


class Stanza(NamedTuple):
    kind: str
    line: int
    clauses: list[Clause]

    def all(self, tag: str) -> list[Clause]:
        return [clause for clause in self.clauses if clause.tag == tag]

    def first(self, tag: str) -> str:
        return next((unescape(clause.value) for clause in self.clauses if clause.tag == tag), "")


def unescape(text: str) -> str:
    return re.sub(r"\\(.)", lambda found: _ESCAPES.get(found[1], found[1]), text) if "\\" in text else text


def unquote(word: str) -> str:
    return unescape(word[1:-1] if len(word) > 1 and word[0] == '"' == word[-1] else word)


def xrefs(word: str) -> list[tuple[str, str]]:
    """The identifiers in `[a "description", b]`, with their descriptions."""
    return [
        (unescape(name.strip()), unquote(text))
        for name, text in _XREF.findall(word[1:].removesuffix("]"))
        if name.strip()
    ]


def stanzas(reading: Reading) -> list[Stanza]:
    """The header comes first, as a stanza without a kind."""
    found = [Stanza("", 1, [])]
    for number, line in enumerate(reading.document.text.split("\n"), 1):
        line = line.strip()
        if not line or line[0] in "!#":
            continue
        if heading := re.fullmatch(r"\[(\w+)\]\s*(?:!.*)?", line):
            if heading[1] not in ("Term", "Typedef", "Instance"):
                raise reading.mistake(
                    f"A stanza is a [Term], [Typedef] or [Instance], not {line[:40]}.", number
                )
            found.append(Stanza(heading[1], number, []))
        elif clause := _CLAUSE.fullmatch(line):
            found[-1].clauses.append(_clause(clause[1], clause[2], number))
        else:
            raise reading.mistake("Expected “tag: value”, or a heading such as [Term].", number)
    return found


def _clause(tag: str, text: str, line: int) -> Clause:
    if tag != "owl-axioms":
        for piece in (_PLAIN_PIECE if tag in _FREE_TEXT else _PIECE).finditer(text):
            qualifiers = _QUALIFIERS.match(text, piece.start())
            if qualifiers or piece[0] == "!":
                pairs = _PAIR.findall(qualifiers[1]) if qualifiers else []
                return Clause(
                    tag, text[: piece.start()].rstrip(), tuple((k, unquote(v)) for k, v in pairs), line
                )
    return Clause(tag, text, (), line)
