"""The statements of a chunk, with recovery after a mistake."""

import re
from typing import NamedTuple

from reasoning.model.limits import MAX_NESTING
from reasoning.syntax import keywords
from reasoning.syntax.chunks import NEAR_HEADING
from reasoning.syntax.grammar.axioms import AXIOM_KEYS, axioms
from reasoning.syntax.grammar.cursor import END, Cursor, check_nesting
from reasoning.syntax.grammar.expressions import INFIX_WORDS
from reasoning.syntax.grammar.rules import query, rule, unexpected_after_condition
from reasoning.syntax.tokens import Kind
from reasoning.syntax.trees import Mistake, Parsed, Tree, shorten

MOVE_ADVICE = "Move it to"
_AXIOM_SIGNS = (AXIOM_KEYS - {"domain", "range"}) | keywords.keys(keywords.STATEMENT_TAGS)


class Reading(NamedTuple):
    statements: tuple[Parsed, ...]
    mistakes: tuple[Mistake, ...]


def read_chunk(section: str, text: str) -> Reading:
    if heading := NEAR_HEADING.match(text):
        return Reading((), (_bad_heading(heading),))
    cursor = Cursor(text)
    statements: list[Parsed] = []
    mistakes: list[Mistake] = []
    while cursor.key != END:
        first, cursor.depth = cursor.index, 0
        try:
            statements += _statement(cursor, section)
        except Mistake as mistake:
            _skip_statement(cursor, first)
            mistakes.append((_misplaced(cursor, first, section) or mistake).with_traceback(None))
    return Reading(tuple(statements), tuple(mistakes))


def _bad_heading(found: re.Match[str]) -> Mistake:
    name = found[1].strip().lower()
    if name in keywords.SECTIONS:
        return Mistake(f"Put `[{name}]` on a line of its own.", *found.span(1))
    message = (
        f"There is no section `{shorten(name)}`. The sections are [tbox], [abox], [rules] and [queries]."
    )
    return Mistake(
        message, *found.span(1), keywords.near(name, keywords.SECTIONS) or ("queries",) * (name == "query")
    )


def _statement(cursor: Cursor, section: str) -> list[Parsed]:
    first, start = cursor.index, cursor.token.start
    if section in ("tbox", "abox"):
        trees = axioms(cursor)
    elif section == "queries" or cursor.key == "?-":
        trees = [query(cursor)]
    else:
        trees = [rule(cursor)]
    annotations = cursor.annotations()
    if not cursor.accept("."):
        _check_end(cursor, trees[0])
    if cursor.index - first > MAX_NESTING:
        for tree in (*trees, *annotations):
            check_nesting(tree)
    return [Parsed(tree, annotations, start, cursor.end) for tree in trees]


def _check_end(cursor: Cursor, tree: Tree) -> None:
    """A statement may do without its `.`, unless it is a rule with `:-` or a fact."""
    needs_dot = tree.op == "rule" and tree.text == ":-"
    if cursor.key == END and needs_dot:
        last = cursor.tokens[cursor.index - 1]
        raise Mistake("A rule or fact ends with `.`.", last.start, last.end, (last.text + ".",))
    if cursor.key == END:
        return
    if tree.op not in ("rule", "query"):
        if cursor.starts_line:
            message = "This line is indented, so it continues the statement above, which is complete."
            raise cursor.here(message)
        raise cursor.expected("the end of the statement", INFIX_WORDS)
    if cursor.starts_line and cursor.token.kind is not Kind.SYMBOL:
        last = cursor.tokens[cursor.index - 1]
        fixes = (last.text + ",", last.text + ".")
        raise Mistake("Expected `,` or `.` at the end of this line.", last.start, last.end, fixes)
    raise unexpected_after_condition(cursor)


def _skip_statement(cursor: Cursor, first: int) -> None:
    """Go past the next `.` that has a space after it, which the one in `∃r.C` has not."""
    cursor.index = max(first, cursor.index - 1)
    while cursor.key != END:
        token = cursor.take()
        if token.text == "." and cursor.token.start > token.end:
            return


def _misplaced(cursor: Cursor, first: int, section: str) -> Mistake | None:
    """A better message for a statement that belongs in another section."""
    keys = set(cursor.keys[first : cursor.index])
    if section in ("tbox", "abox") and "?-" in keys:
        what, home = "a query", "[queries]"
    elif section != "rules" and "?-" not in keys and keys & {":-", "->"}:
        what, home = "a rule", "[rules]"
    elif section in ("rules", "queries") and keys & _AXIOM_SIGNS and not keys & {":-", "->", "?-"}:
        what, home = "an axiom", "[tbox]"
    else:
        return None
    return Mistake(f"This looks like {what}. {MOVE_ADVICE} {home}.", cursor.tokens[first].start, cursor.end)
