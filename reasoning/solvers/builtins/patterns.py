"""Regular expressions as XML Schema and XPath write them, run under limits on time and size."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import TYPE_CHECKING

from reasoning.model.diagnostics import LimitError, error
from reasoning.model.limits import MAX_NESTING, MAX_REGEX_SECONDS, MAX_REGEX_SIZE, MAX_TEXT_LENGTH
from reasoning.model.values import NAME_PART, NAME_START
from reasoning.solvers.builtins.operands import Undefined

if TYPE_CHECKING:
    import regex

_TOKEN = r"(?s)\\[pP]\{[^}]{0,60}\}|\\.|\{[0-9]*(?:,[0-9]*)?\}|-\[|."
_ESCAPES = {
    r"\i": f"[{NAME_START}]",
    r"\I": f"[^{NAME_START}]",
    r"\c": f"[{NAME_PART}]",
    r"\C": f"[^{NAME_PART}]",
}


def check_length(length: int) -> None:
    if length > MAX_TEXT_LENGTH:
        message = f"A string has more than {MAX_TEXT_LENGTH:,} characters, which is the limit."
        raise LimitError(error("limit", message))


def matches_whole(text: str, pattern: str) -> bool:
    """The facet `xsd:pattern`, in which `^` and `$` are ordinary characters."""
    with _timed(pattern):
        return _compile(pattern, "", False).fullmatch(text, timeout=MAX_REGEX_SECONDS) is not None


def matches(text: str, pattern: str, flags: str = "") -> bool:
    with _timed(pattern):
        return _compile(pattern, flags, True).search(text, timeout=MAX_REGEX_SECONDS) is not None


def tokenize(text: str, pattern: str, flags: str = "") -> list[str]:
    tokens, start = [], 0
    for found in _occurrences(text, pattern, flags):
        tokens.append(text[start : found.start()])
        start = found.end()
    return [*tokens, text[start:]] if text else []


def replace(text: str, pattern: str, replacement: str, flags: str = "") -> str:
    """In the replacement `$1` is the first group, and a backslash makes the next character ordinary."""
    parts = [replacement] if "q" in flags else re.split(r"(?s)(\\.|\$[0-9])", replacement)
    pieces, start, length = [], 0, len(text)
    for found in _occurrences(text, pattern, flags):
        groups = (found[0], *found.groups(""), *[""] * 9)
        new = [
            part if index % 2 == 0 else groups[int(part[1])] if part[0] == "$" else part[1]
            for index, part in enumerate(parts)
        ]
        length += sum(map(len, new)) - len(found[0])
        check_length(length)
        pieces += [text[start : found.start()], "".join(new)]
        start = found.end()
    return "".join(pieces) + text[start:]


def _occurrences(text: str, pattern: str, flags: str) -> "Iterator[regex.Match[str]]":
    if matches("", pattern, flags):
        raise Undefined(f"the regular expression {_quoted(pattern)} matches the empty string")
    with _timed(pattern):
        yield from _compile(pattern, flags, True).finditer(text, timeout=MAX_REGEX_SECONDS)


def _quoted(pattern: str) -> str:
    return f'"{pattern}"' if len(pattern) <= 60 else f'"{pattern[:60]}…"'


def _past_limit(pattern: str, what: str) -> LimitError:
    return LimitError(error("limit", f"The regular expression {_quoted(pattern)} {what}. Simplify it."))


@contextmanager
def _timed(pattern: str) -> Iterator[None]:
    try:
        yield
    except TimeoutError:
        raise _past_limit(pattern, f"took more than {MAX_REGEX_SECONDS:g} seconds on one string") from None
    except (MemoryError, RecursionError):
        raise _past_limit(pattern, "needs too much memory") from None


@lru_cache(maxsize=256)
def _compile(pattern: str, flags: str, anchors: bool) -> "regex.Pattern[str]":
    import regex

    known = {"i": regex.IGNORECASE, "m": regex.MULTILINE, "s": regex.DOTALL, "x": 0, "q": 0}
    if not set(flags) <= set(known):
        raise Undefined(f'"{flags}" are not flags of a regular expression: use i, m, s, x and q')
    source = regex.escape(pattern) if "q" in flags else _translate(pattern, flags, anchors)
    try:
        return regex.compile(source, regex.VERSION1 | sum(known[flag] for flag in set(flags)))
    except (regex.error, ValueError, KeyError) as problem:
        reason = str(problem).partition(" at position")[0]
        raise Undefined(f"{_quoted(pattern)} is not a regular expression: {reason}") from None


def _translate(pattern: str, flags: str, anchors: bool) -> str:
    """Respell for the `regex` package, and measure: it compiles a counted repeat by copying."""
    out: list[str] = []
    sizes = [0]  # of each group that is open
    last = brackets = 0
    for token in re.findall(_TOKEN, pattern[: MAX_REGEX_SIZE + 1]):
        if brackets:
            brackets += (token == "-[") - (token == "]")
            token = {"-[": "--[", "[": r"\[", "|": r"\|", "~": r"\~", "&": r"\&"}.get(token, token)
        elif "x" in flags and token.isspace():
            continue
        elif token == "(":
            sizes.append(0)
        elif token == ")" and len(sizes) > 1:
            last = sizes.pop() + 1
            sizes[-1] += last
        elif token[0] == "{" and len(token) > 1:
            copies = int(token[1:-1].partition(",")[0].lstrip("0")[:12] or 0) + 1
            sizes[-1] += last * (copies - 1)
            last *= copies
        elif token not in ("*", "+", "?"):
            brackets, last = int(token in ("[", "-[")), 1
            sizes[-1] += 1
            if token in ("^", "$") and not anchors:
                token = "\\" + token
            elif token == "$" and "m" not in flags:
                token = r"\Z"
        else:
            sizes[-1] += last * (token == "+")
            last *= 1 + (token == "+")
        if max(sizes[-1], len(pattern)) > MAX_REGEX_SIZE or len(sizes) + brackets > MAX_NESTING:
            raise _past_limit(pattern, "is too large")
        out.append(_ESCAPES.get(token) or re.sub(r"^(\\[pP]\{)Is", r"\1Block=", token))
    return "".join(out)
