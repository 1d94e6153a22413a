"""Finding the bracket that goes with the one at the cursor."""

from collections.abc import Iterator, Sequence

from reasoning.syntax.tokens import Kind, tokenize

REACH = 60
"""How many lines are searched."""
MAX_COLUMNS = 3000
_OPENING, _CLOSING = "([{", ")]}"

Place = tuple[int, int]


def matching(lines: Sequence[str], line: int, column: int) -> tuple[Place, Place] | None:
    """The bracket just before or after a place, and its partner. Strings and comments do not count."""
    text = lines[line]
    for at in (column - 1, column):
        if 0 <= at < len(text) and text[at] in _OPENING + _CLOSING:
            step = 1 if text[at] in _OPENING else -1
            depth = 0
            for place, bracket in _brackets_from(lines, line, at, step):
                if not depth and place != (line, at):
                    break
                depth += step if bracket in _OPENING else -step
                if not depth:
                    paired = (_OPENING + _CLOSING).index(bracket) % 3 == (_OPENING + _CLOSING).index(
                        text[at]
                    ) % 3
                    return ((line, at), place) if paired else None
    return None


def _brackets_from(lines: Sequence[str], line: int, column: int, step: int) -> Iterator[tuple[Place, str]]:
    for number in range(line, min(max(line + step * REACH, -1), len(lines)), step):
        # Only an indented line, or one that closes a bracket, goes on with the statement above it.
        if number != line and lines[number + (step < 0)][:1] not in " \t" + _CLOSING:
            return
        found = [
            ((number, token.start + offset), character)
            for token in tokenize(lines[number][:MAX_COLUMNS])
            if token.kind is Kind.SYMBOL
            for offset, character in enumerate(token.text)
            if character in _OPENING + _CLOSING
        ]
        yield from (item for item in found[::step] if number != line or (item[0][1] - column) * step >= 0)
