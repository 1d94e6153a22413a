"""Mistakes, as data, and the few conditions that end a task early."""

import os
from enum import StrEnum

from reasoning.model.node import Node


class Span(Node, frozen=True):
    """A stretch of a file, in characters counted from 1, that stops before `end_column`.

    Line 0 means that the place is not known, as in RDF. An `end_line` of 0 means the whole line.
    """

    file: str = ""
    line: int = 0
    column: int = 1
    end_line: int = 0
    end_column: int = 0

    def place(self, main: str) -> str:
        """The line, and the file's name unless it is the main one, as far as they are known."""
        name = os.path.basename(self.file) if self.file != main else ""
        return ", ".join(filter(None, [name, f"line {self.line}" if self.line else ""]))


NOWHERE = Span()


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    INFO = "info"


class Diagnostic(Node, frozen=True):
    """`subject` is the offending name as typed, and `suggestions` are what quick fixes can offer."""

    severity: Severity
    code: str
    message: str
    span: Span = NOWHERE
    subject: str = ""
    suggestions: tuple[str, ...] = ()
    related: tuple[Span, ...] = ()


def error(code: str, message: str, span: Span = NOWHERE) -> Diagnostic:
    return Diagnostic(Severity.ERROR, code, message, span)


def warning(code: str, message: str, span: Span = NOWHERE) -> Diagnostic:
    return Diagnostic(Severity.WARNING, code, message, span)


class SurniaError(Exception):
    """A task cannot go on, for a reason that the user can act on."""

    def __init__(self, cause: "Diagnostic | SurniaError") -> None:
        # clingo passes on an exception from a callback by calling its class on it.
        self.diagnostic: Diagnostic = cause.diagnostic if isinstance(cause, SurniaError) else cause
        super().__init__(self.diagnostic)

    def __str__(self) -> str:
        return self.diagnostic.message


class UsageError(SurniaError):
    """A wrong request, or a file that cannot be read or written."""


class LimitError(SurniaError):
    """The time ran out or a limit was passed, so the result is unknown."""


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
