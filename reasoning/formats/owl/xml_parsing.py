"""Runs expat so that it reads no other file and expands no entity without bound."""

import re
from collections.abc import Callable
from xml.parsers import expat

from reasoning.formats.owl.reading import Reading
from reasoning.model.limits import MAX_ENTITY_EXPANSION, MAX_NESTING

_REFERENCE = re.compile(r"&([^\s#;&<]+);")
_USE = re.compile(r"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|&([^\s#;&<]+);", re.DOTALL)
_DECLARATION = re.compile(r"\s*<\?xml\s[^>]*\?>")
_PREDEFINED = ("amp", "lt", "gt", "quot", "apos")
_ADVICE = {
    "mismatched tag": "This closing tag does not match the element that is open.",
    "no element found": "The file ends before its root element is complete.",
    "unclosed token": "The file ends inside a tag.",
    "undefined entity": "This entity is not declared. Write a plain & as &amp;.",
    "not well-formed (invalid token)": "XML does not allow this character here.",
}


def parse_xml(reading: Reading, attach: Callable[[expat.XMLParserType], None]) -> None:
    """Parse the file, after `attach` has set the handlers. Prefixes are left for them to expand."""
    text = reading.document.text
    if found := _DECLARATION.match(text):
        # The text is decoded already, and blank lines before the declaration are forgiven.
        text = re.sub(r"[^\n]", " ", found[0]) + text[found.end() :]
    parser = expat.ParserCreate(intern=None)
    parser.buffer_text = True
    entities: dict[str, str | None] = dict.fromkeys(_PREDEFINED, "")

    def declare(name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        if not is_parameter:
            entities.setdefault(name, value)

    parser.EntityDeclHandler = declare
    parser.EndDoctypeDeclHandler = lambda: _check_entities(reading, entities)
    attach(parser)
    try:
        parser.Parse(text.encode(errors="replace"), True)
    except expat.ExpatError as problem:
        cause = expat.ErrorString(problem.code)
        if "amplification" in cause:
            raise reading.over_limit(_too_large(), problem.lineno) from None
        message = _ADVICE.get(cause, f"The XML is not well-formed: {cause}.")
        raise reading.mistake(message, problem.lineno, problem.offset + 1) from None


def _too_large() -> str:
    return f"The XML entities expand to more than {MAX_ENTITY_EXPANSION} times the size of the file."


def _check_entities(reading: Reading, entities: dict[str, str | None]) -> None:
    """Work out what the references would expand to, before any is expanded."""
    text = reading.document.text
    sizes: dict[str, int] = {}

    def line(offset: int) -> int:
        return text.count("\n", 0, offset) + 1

    def size(name: str, offset: int, depth: int) -> int:
        if name not in sizes:
            value = entities.get(name)
            if value is None:
                cause = "stands for another file" if name in entities else "is not declared in this file"
                message = f"The entity &{name}; {cause}. External entities and DTDs are never read."
                raise reading.mistake_at(message, offset)
            if depth > MAX_NESTING:
                raise reading.over_limit(
                    f"The entity &{name}; is circular or nested too deeply.", line(offset)
                )
            sizes[name] = len(value) + sum(
                size(inner, offset, depth + 1) for inner in _REFERENCE.findall(value)
            )
        return sizes[name]

    room = MAX_ENTITY_EXPANSION * len(text)
    for found in _USE.finditer(text):
        if found[1]:
            room -= size(found[1], found.start(), 0)
            if room < 0:
                raise reading.over_limit(_too_large(), line(found.start()))
