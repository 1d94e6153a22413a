"""Which lines belong together. The cuts are made so that a broken statement takes no other with it."""

import re
from collections.abc import Callable, Iterator, Sequence

from reasoning.syntax import tokens
from reasoning.syntax.keywords import AXIOM_WORDS, STATEMENT_TAGS
from reasoning.syntax.trees import Chunk

HEADER = "header"
"""The section of what precedes the first heading, and of a chunk that is an `@` line."""
HEADING = re.compile(rf"[{tokens.BLANK}]*\[ *(tbox|abox|rules|queries) *\][{tokens.BLANK}]*(?:%.*)?$", re.I)
NEAR_HEADING = re.compile(r"\s*\[ *([A-Za-z][A-Za-z -]*+)\]")
"""After a heading that is misspelt, statements are read as if there were none."""

# The two long patterns are compiled on first use, which a small and simple file never comes to.
_QUOTED = rf"%.*|{tokens.IRI}|{tokens.STRING}|{tokens.LABEL}|[\"'“”„‘’‚].*"
_QUOTES = frozenset("<\"'“”„‘’‚")
_INDENT = re.compile(rf"[{tokens.BLANK}]*")
_INVISIBLE = str.maketrans("\u200b\u2060\ufeff−–", "   --")
_WORDS = "|".join(word for word in AXIOM_WORDS if word not in ("Domain", "Range"))
_AXIOM = (
    rf"(?i)\S\s+(?:{_WORDS})\s|\S\s*[⊑≡]|^[\w:-]+\s+(?:Domain|Range)\s|^(?:{'|'.join(STATEMENT_TAGS)})\s*[\w:]"
    r"|^(?!(?:not|inverse|and|or|some|only)\()(?:[\w:-]+|\(.*\))\([^()]*\)\s*\.?$|^[\w:-]+\s*!?=\s*[\w:-]+$"
)
_ARROW = re.compile(r":-|->|[←→⟵⟶]")
_SWRL_ARROW = re.compile(r"->|[→⟶]")
_OPEN_END = re.compile(r"(?:[-,^|;&∧∨←⟵+*/×=<≠≤≥]|(?<!-)>|\b(?:not|expect))$")
_OPEN_START = re.compile(r"[-,^|;&∧∨→⟶+*/×=<>!≠≤≥.)]|\{\||expect\b(?!\s*[(.:])")


def code_of(line: str) -> str:
    """A line without its comment and margins, and with a letter in place of each quoted thing."""
    code = line.partition("%")[0]
    if not _QUOTES.isdisjoint(code):
        code = re.sub(_QUOTED, lambda found: "" if found[0][0] == "%" else "q", line)
    return (code if code.isascii() else code.translate(_INVISIBLE)).strip()


def _indent(line: str) -> int:
    found = _INDENT.match(line)
    return len(found[0].expandtabs(4)) if found else 0


def _balance(code: str) -> int:
    return sum(map(code.count, "([{")) - sum(map(code.count, ")]}"))


def chunks(lines: Sequence[str], take_facts: Callable[[str, int], int] | None = None) -> Iterator[Chunk]:
    """`take_facts(section, index)` may consume lines between statements, and says where to go on."""
    section, index = HEADER, 0
    while index < len(lines):
        if take_facts and section in ("tbox", "abox", "rules"):
            index = take_facts(section, index)
            if index == len(lines):
                return
        line = lines[index]
        code, stop = code_of(line), index + 1
        if heading := HEADING.match(line):
            section = heading[1].lower()
        elif NEAR_HEADING.match(code):
            section = HEADER
            yield Chunk("tbox", line, index + 1)
        elif code.startswith("@"):
            yield Chunk(HEADER, line, index + 1)
        elif code:
            own = _guess_section(code) if section == HEADER else section
            stop = _end(lines, index, code, own in ("tbox", "abox"))
            yield Chunk(own, "\n".join(lines[index:stop]), index + 1)
        index = stop


def _guess_section(code: str) -> str:
    """A statement above every heading is read as what it looks like."""
    if _ARROW.search(code) or code.startswith("?-"):
        return "rules"
    is_axiom = re.search(_AXIOM, code) and not code.endswith(").")
    return "rules" if code.endswith((".", ",", "^")) and not is_axiom else "tbox"


def _end(lines: Sequence[str], first: int, code: str, is_axiom: bool) -> int:
    """The index after the last line of the statement that starts at `first`."""
    stop, margin, depth = first + 1, -1, _balance(code)
    sign = _AXIOM if is_axiom else _ARROW.pattern
    has_sign = is_swrl = is_annotated = False
    for index in range(first + 1, len(lines)):
        line = lines[index]
        if depth <= 0 and (line[:1].isalnum() if is_axiom else code.endswith(".")):
            break
        following = code_of(line)
        if not following:
            continue
        if following.startswith(("@", "?-")) or NEAR_HEADING.match(following):
            break
        has_sign = has_sign or bool(re.search(sign, code))
        is_swrl = is_swrl or bool(_SWRL_ARROW.search(code))
        margin = _indent(lines[first]) if margin < 0 else margin
        deeper, change = _indent(line) > margin, _balance(following)
        is_annotated = is_annotated or following.startswith("{|")
        if is_annotated and deeper and (depth > 0 or following.startswith("{|")):
            joins = True
        elif is_axiom:
            fresh = (
                change >= 0 and re.search(_AXIOM, following) and not (deeper and depth > 0 and not has_sign)
            )
            joins = (deeper or depth > 0) and not (fresh and (has_sign or depth > 0))
            joins = joins or (deeper and code.endswith((",", ":")) and not following.endswith(")"))
        elif has_sign and _ARROW.search(following.partition(". ")[0]):
            joins = False
        else:
            joins = _continues_rule(code, following, depth, deeper, is_swrl)
        if not joins:
            break
        stop, code, depth = index + 1, following, depth + change
    return stop


def _continues_rule(code: str, following: str, depth: int, deeper: bool, is_swrl: bool) -> bool:
    if code.endswith("."):
        return deeper and not following.endswith(".")
    if _OPEN_END.search(code[-8:]) or code.endswith(("(", "[", "{")):
        return True
    if following.startswith(("->", "→", "⟶", "|")):
        return not is_swrl
    if _OPEN_START.match(following) or following.startswith((":-", "←", "⟵")):
        return True
    if depth > 0:
        return deeper or _balance(following) < 0 or not following.endswith(".")
    if code.endswith(("->", "→", "⟶")):
        return deeper or not following.endswith(".")
    return deeper and not is_swrl
