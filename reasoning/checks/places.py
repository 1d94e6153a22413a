"""Narrowing a statement's span to one name in it."""

from reasoning.model.diagnostics import Span
from reasoning.model.knowledge import KnowledgeBase
from reasoning.syntax.tokens import tokenize


class Places:
    def __init__(self, kb: KnowledgeBase) -> None:
        self._texts = {document.file: document.text for document in kb.documents if document.syntax == "hkb"}
        self._lines: dict[str, list[str]] = {}

    def find(self, span: Span, *spellings: str) -> Span | None:
        """The first token of the statement that is spelled in one of these ways."""
        if not span.line or span.file not in self._texts:
            return None
        if span.file not in self._lines:
            self._lines[span.file] = self._texts[span.file].split("\n")
        last = span.end_line or span.line
        for number, line in enumerate(self._lines[span.file][span.line - 1 : last], span.line):
            offset = span.column - 1 if number == span.line else 0
            end = span.end_column - 1 if number == span.end_line else len(line)
            for token in tokenize(line[offset:end]):
                if token.text in spellings:
                    column = offset + token.start + 1
                    return Span(span.file, number, column, number, column + len(token.text))
        return None
