"""The fast path for plain facts: one regular expression a line, and no tokens or trees."""

import re
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from reasoning.syntax.chunks import code_of
from reasoning.syntax.grammar.rules import is_variable_name
from reasoning.syntax.tokens import PLAIN_IRI

MIN_LENGTH = 3000
"""A shorter text is read by the grammar in less time than the pattern takes to compile."""

# Each pattern accepts a part of what the grammar does, and means the same by it.
_NAME = rf"(?:[^\W\d]\w*+(?::\w++)?+|:\w++)(?:-\w++)*+|{PLAIN_IRI}|'[^'\\\n]*+'"
_TEXT = r'"[^"\\\n]{0,9999}+"(?:@[A-Za-z][A-Za-z0-9-]*+|\^\^\w++:\w++)?'
_TERM = rf"{_NAME}|-?[0-9]{{1,99}}+(?:\.[0-9]{{1,99}}+)?|{_TEXT}"
_FACT = (
    rf"\s*+(?!not\(|inverse\()({_NAME})\( *+({_TERM})(?: *+, *+({_TERM})((?: *+, *+(?:{_TERM}))*+))? *+\)"
    r"(\.(?![0-9]))?\s*+(?:%.*)?"
)

RawFact: TypeAlias = tuple[str, ...]
"""A predicate and its arguments, as typed."""


class RawFacts(NamedTuple):
    """The facts whose predicate is typed alike."""

    rows: list[RawFact]
    lines: list[int]


Groups: TypeAlias = dict[tuple[bool, str, int], RawFacts]
"""By whether the facts stand in `[rules]`, their predicate and their arity."""


class FactScanner:
    """Collects runs of lines that hold nothing but plain facts."""

    def __init__(self, text: str, lines: Sequence[str], known: dict[str, list[RawFact]] | None) -> None:
        self.groups: Groups = {}
        self.read: dict[str, list[RawFact]] = {}
        """If `known` was given, the next scan's `known`."""
        self.count = 0
        """How many lines were not in `known`."""
        self._pattern = re.compile(_FACT) if len(text) >= MIN_LENGTH else None
        self._known = known
        self._lines = lines
        self._annotated = _annotated_lines(lines) if "{|" in text else set()

    def take(self, section: str, index: int) -> int:
        if self._pattern is None:
            return index
        closed, pattern = section == "rules", self._pattern
        lines, groups, known, annotated = self._lines, self.groups, self._known, self._annotated
        for number in range(index + 1, len(lines) + 1):
            line = lines[number - 1]
            if number in annotated:
                return number - 1
            if known is None:
                facts = _facts_of(pattern, line, closed)
            else:
                key = "\n" + line if closed else line
                facts = known.get(key)
                if facts is None:
                    facts = _facts_of(pattern, line, closed)
                    self.count += bool(facts)
                if facts:
                    self.read[key] = facts
            if facts is None:
                return number - 1
            for fact in facts:
                group = groups.get((closed, fact[0], len(fact) - 1))
                if group is None:
                    group = groups[closed, fact[0], len(fact) - 1] = RawFacts([], [])
                group[0].append(fact)
                group[1].append(number)
        return len(lines)


def _facts_of(pattern: re.Pattern[str], line: str, closed: bool) -> list[RawFact] | None:
    facts: list[RawFact] = []
    position, length = 0, len(line)
    while position < length:
        found = pattern.match(line, position)
        if not found:
            return None
        name, first, second, rest, dot = found.groups()
        position = found.end()
        if not dot and (closed or position < length):
            return None
        fact: RawFact = (name, first) if second is None else (name, first, second)
        if rest:
            fact += tuple(re.findall(_TERM, rest))
        if closed:
            for term in fact[1:]:
                if not term[0].islower() and is_variable_name(term) and ":" not in term:
                    return None
        facts.append(fact)
    return facts


def _annotated_lines(lines: Sequence[str]) -> set[int]:
    """The numbers of the lines whose annotations follow on a later line."""
    numbers = set()
    for index, line in enumerate(lines):
        if "{|" in line and code_of(line).startswith("{|"):
            while index and not code_of(lines[index - 1]):
                index -= 1
            numbers.add(index)
    return numbers
