"""The symbols that LaTeX's commands stand for."""

import re

from reasoning.syntax.tokens import Kind, tokenize

SYMBOLS = {
    "\\" + command: symbol
    for symbol, commands in {
        "⊑": "sqsubseteq",
        "≡": "equiv",
        "⊓": "sqcap",
        "⊔": "sqcup",
        "¬": "neg lnot",
        "∃": "exists",
        "∀": "forall",
        "⊤": "top",
        "⊥": "bot",
        "≥": "geq ge",
        "≤": "leq le",
        "≠": "neq ne",
        "∘": "circ",
        "⁻": "inv",
        "∧": "wedge land",
        "∨": "vee lor",
        "←": "leftarrow gets",
        "→": "rightarrow to",
        "×": "times",
    }.items()
    for command in commands.split()
}


def in_prose(line: str) -> bool:
    """Does the line end inside a comment or an open quotation?"""
    *_, last = tokenize(line + "x")
    return last.kind is Kind.COMMENT or (last.kind is Kind.ERROR and len(last.text) > 1)


def expand(before: str) -> tuple[int, str] | None:
    """If the text ends with a whole command: the command's length, and its symbol."""
    line = before[before.rfind("\n") + 1 :]
    found = re.search(r"\\[a-z]+$", line[-20:])
    if found and found[0] in SYMBOLS and not in_prose(line):
        return len(found[0]), SYMBOLS[found[0]]
    return None
