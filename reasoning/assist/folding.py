"""The lines that hold annotations, which an editor can fold away."""

import re
from collections.abc import Collection

from reasoning.model.names import BUILT_IN_ANNOTATION_PROPERTIES, OWL, RDFS, local_name
from reasoning.syntax.chunks import code_of
from reasoning.syntax.tokens import LABEL, PLAIN_IRI

_STANDARD = frozenset(
    f"{prefix}:{local_name(iri)}"
    for iri in BUILT_IN_ANNOTATION_PROPERTIES
    for prefix, namespace in (("rdfs", RDFS), ("owl", OWL))
    if iri.startswith(namespace)
)
_NAME = rf"{LABEL}|{PLAIN_IRI}|[^\s(),%]+"
_PREDICATE = re.compile(rf"\s*(AnnotationProperty:\s*)?({_NAME})\(")
_DECLARED = re.compile(rf"^[ \t]*AnnotationProperty: *((?:(?:{_NAME}), *)*(?:{_NAME}))", re.MULTILINE)


def fold_ranges(text: str, properties: Collection[str] = ()) -> list[tuple[int, int]]:
    """Pairs of first and last line, of which the first stays visible. They do not overlap.

    `properties` are the spellings of annotation properties that the text itself does not declare.
    """
    declared = _DECLARED.findall(text) if "AnnotationProperty:" in text else []
    known = {*_STANDARD, *properties, *(name for names in declared for name in re.findall(_NAME, names))}
    ranges: list[tuple[int, int]] = []
    depth, has_anchor = 0, False
    for number, line in enumerate(text.split("\n"), 1):
        found = _PREDICATE.match(line)
        is_hidden = depth > 0 and line[:1].isspace()
        is_hidden |= bool(found and (found[1] or found[2] in known))
        is_hidden |= line.lstrip().startswith(("{|", "@annotation", "@triple"))
        if "|" in line:
            code = code_of(line)
            depth = max(0, depth + code.count("{|") - code.count("|}"))
        elif not is_hidden:
            depth = 0
        if is_hidden and ranges and ranges[-1][1] == number - 1:
            ranges[-1] = (ranges[-1][0], number)
        elif is_hidden and has_anchor:
            ranges.append((number - 1, number))
        has_anchor = bool(line.strip())
    return ranges
