"""Mistakes, as data, and the few conditions that end a task early."""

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

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic

    def __str__(self) -> str:
        return self.diagnostic.message


class UsageError(SurniaError):
    """A wrong request, or a file that cannot be read or written."""


class LimitError(SurniaError):
    """The time ran out or a limit was passed, so the result is unknown."""
