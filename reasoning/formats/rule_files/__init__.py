"""Rule files of other tools: clingo's `.lp`, and the rules and queries of NoHR."""

import re
from collections.abc import Mapping

from reasoning.formats.suffixes import RULE_SUFFIXES
from reasoning.model.document import Document
from reasoning.model.vocabulary import Vocabulary

_SAMPLE = 1 << 16
_HKB = r"(?im)^[ \t]*(?:\[(?:tbox|abox|rules|queries)\]|@(?:format|semantics|prefix|import|ontology|facts)\b)"
_TEXT_OR_COMMENT = r'"(?:[^"\\\n]|\\.)*+"|%.*'
_NOHR = r"[(,] *\?\w|\btnot\b|(?m:^'|^:- *table\b)"
_RULES = r":-|(?m:^#(?:show|const)\b)"


def detect(text: str, suffix: str) -> str | None:
    """`lp` or `nohr`, or None for text that is neither."""
    sample = text[:_SAMPLE]
    if re.search(_HKB, sample):
        return None
    if suffix.lower() in RULE_SUFFIXES:
        return RULE_SUFFIXES[suffix.lower()]
    code = re.sub(_TEXT_OR_COMMENT, "", sample)
    if not re.search(_RULES, code):
        return None
    return "nohr" if re.search(_NOHR, code) else "lp"


def read_rules(
    text: str, file: str, syntax: str, imported: Vocabulary, prefixes: Mapping[str, str]
) -> Document:
    """A bare name is the one entity of `imported` with that local name, if there is one. Never raises."""
    from reasoning.formats.rule_files.reader import read

    return read(text, file, syntax, imported, prefixes)
