"""Spelling text in XML so that a parser gives it back unchanged."""

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
FORBIDDEN = "\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff"
"""What XML 1.0 cannot hold even as a reference, as the inside of a character class."""

_IN_TEXT = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})
_IN_ATTRIBUTE = _IN_TEXT | str.maketrans({'"': "&quot;", "\n": "&#10;", "\t": "&#9;"})


def escape(text: str) -> str:
    return text.translate(_IN_TEXT)


def attribute(value: str) -> str:
    return f'"{value.translate(_IN_ATTRIBUTE)}"'
