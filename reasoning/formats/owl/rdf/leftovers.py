"""Keeps and reports the triples that the mapping could not take as they are."""

from reasoning.formats.owl.iris import STANDARD_PREFIXES, Abbreviations
from reasoning.formats.owl.kinds import Kind, Kinds
from reasoning.formats.owl.rdf.structures import Key, Structures
from reasoning.formats.owl.rdf_terms import DESCRIPTIONS, FIRST, INVERSE_OF
from reasoning.formats.owl.reading import Reading
from reasoning.model.document import Triple
from reasoning.model.names import is_anonymous
from reasoning.model.terms import Constant, Literal

_STRUCTURAL = frozenset([*DESCRIPTIONS, FIRST, INVERSE_OF])
_REPORTED = 5


def _spell(term: Constant, reading: Reading) -> str:
    if isinstance(term, Literal):
        return f'"{term.lexical[:40]}"'
    return "[…]" if is_anonymous(term) else Abbreviations(STANDARD_PREFIXES | reading.document.prefixes)[term]


def report_misused(lines: dict[str, int], kinds: Kinds, reading: Reading) -> None:
    """Warn once for each property that was given the wrong kind of value."""
    for name, line in lines.items():
        given = "a literal" if Kind.OBJECT in kinds.of(name) else "an individual"
        message = (
            f"{_spell(name, reading)} cannot have {given} as its value, so that is read as an annotation."
        )
        reading.warn("wrong-value-kind", message, line)


def keep_unmapped(lines: dict[Key, int], structures: Structures) -> None:
    """Keep these triples, with any expression that they share with an axiom."""
    reading, left = structures.reading, list(lines)
    for key in left[:_REPORTED]:
        words = [_spell(term, reading) for term in key]
        message = (
            f"The triple {' '.join(words)} is part of no OWL axiom. It is kept, but reasoning ignores it."
        )
        for term, word in zip(key, words, strict=True):
            if term in structures.kinds.doubtful:
                message += f" Declare {word} as a property."
        reading.warn("unmapped-triple", message, lines[key])
    if len(left) > _REPORTED:
        message = f"{len(left) - _REPORTED} more triples are part of no OWL axiom. They are kept too."
        reading.warn("unmapped-triple", message, lines[left[_REPORTED]])
    seen: set[str] = set()
    for subject, _, value in left:  # grows as shared expressions are found
        for node in (subject, value):
            if isinstance(node, str) and is_anonymous(node) and node not in seen:
                seen.add(node)
                parts = structures.index.get(node, {})
                if not _STRUCTURAL.isdisjoint(parts):
                    left += [(node, predicate, part) for predicate in parts for part in parts[predicate]]
    reading.document.triples = [Triple(*key) for key in dict.fromkeys(left)]
