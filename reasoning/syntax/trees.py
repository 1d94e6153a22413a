"""What the first phase of parsing hands to the second. Offsets count from the start of the chunk."""

from bisect import bisect_right
from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate

from msgspec import Struct

from reasoning.model.diagnostics import Diagnostic, Severity, Span


class Tree(Struct, frozen=True, gc=False):
    """`op` is the key of an operator or tag, or a word such as `name`. A name's `text` is as typed."""

    op: str
    start: int
    end: int
    args: "tuple[Tree, ...]" = ()
    text: str = ""

    def walk(self) -> "Iterator[Tree]":
        stack = [self]
        while stack:
            tree = stack.pop()
            yield tree
            stack.extend(tree.args[::-1])


class Parsed(Struct, frozen=True, gc=False):
    """One statement."""

    tree: Tree
    annotations: tuple[Tree, ...]
    start: int
    end: int


class Chunk(Struct, frozen=True, gc=False):
    """Whole lines that hold whole statements, usually one."""

    section: str
    text: str
    line: int

    def span(self, file: str, start: int, end: int) -> Span:
        starts = _line_starts(self.text)
        first, last = bisect_right(starts, start) - 1, bisect_right(starts, end) - 1
        return Span(
            file, self.line + first, start - starts[first] + 1, self.line + last, end - starts[last] + 1
        )


@lru_cache(maxsize=1)
def _line_starts(text: str) -> list[int]:
    return [0, *accumulate(len(line) + 1 for line in text.split("\n"))] if "\n" in text else [0]


class Mistake(Exception):
    """Ends the reading of one statement. Each suggestion can replace the text from `start` to `end`."""

    def __init__(
        self, message: str, start: int, end: int, suggestions: tuple[str, ...] = (), code: str = "syntax"
    ) -> None:
        super().__init__(message, start, end, suggestions, code)
        self.message = message
        self.start = start
        self.end = end
        self.suggestions = suggestions
        self.code = code

    def diagnostic(self, chunk: Chunk, file: str) -> Diagnostic:
        span = chunk.span(file, self.start, self.end)
        subject = chunk.text[self.start : self.end]
        return Diagnostic(Severity.ERROR, self.code, self.message, span, subject, self.suggestions)


def shorten(text: str) -> str:
    """Text of any length and content, fit to quote in a message."""
    shown = "".join(c if c.isprintable() else f"\\u{ord(c):04X}" for c in text[:60])
    return shown + "…" if len(text) > 60 else shown
