"""Formats to Manchester keywords or DL symbols. Names, comments, order and line breaks stay as typed."""

import re
from collections.abc import Iterator
from itertools import pairwise

from reasoning.assist.edits import Edit, apply, splice
from reasoning.assist.source import Source
from reasoning.model import axioms as ax
from reasoning.model.document import Content, Document
from reasoning.model.knowledge import KnowledgeBase
from reasoning.syntax import keywords
from reasoning.syntax.chunks import HEADER
from reasoning.syntax.grammar.cursor import key_of
from reasoning.syntax.grammar.statements import read_chunk
from reasoning.syntax.parser import parse_document
from reasoning.syntax.tokens import Kind, significant, tokenize
from reasoning.syntax.trees import Chunk, Parsed, Tree

_SYMBOLS = {"and": "⊓", "or": "⊔", "o": "∘", "some": "∃", "only": "∀", "min": "≥", "max": "≤", "exactly": "="}
_LISTS = ("and", "or", "o")
_EXPRESSIONS = frozenset({*_SYMBOLS, "not", "inverse", "self", "value", "exists", "top", "selection", "name"})
_AXIOM_WORDS = {word.lower(): word for word in keywords.AXIOM_WORDS}
_TIDY_FACT = re.compile(r"[\w:]+\([\w:]+(?:, [\w:]+)*\)\.?")
_SPACED = frozenset({":-", "->", "|", "^", "!=", "⊑", "equivalentto"})


def format_document(kb: KnowledgeBase, symbols: bool) -> list[Edit]:
    """Statements with syntax errors are left alone, and the result always means the same."""
    source, document = Source(kb), kb.document
    contents = {(s.span.line, s.span.column): s.content for s in document.statements}
    chunks = [
        chunk
        for chunk in source.chunks(lambda _, line: not _TIDY_FACT.fullmatch(line))
        if chunk.section != HEADER
    ]
    # `⊑` does not say whether it relates classes or properties, so it can hide the only sign of a kind.
    for blurred in ({"subclassof", "subpropertyof"}, {"subclassof"}, set()):
        edits = []
        for chunk in chunks:
            text = _Formatter(chunk, contents, symbols, blurred).run()
            if text != chunk.text:
                edits.append(Edit(chunk.span(document.file, 0, len(chunk.text)), text))
        if not edits:
            return []
        after = parse_document(apply(document.text, edits), document.file, source.names.imported)
        if _meaning(after) == _meaning(document):
            return edits
    return []


def _meaning(document: Document) -> object:
    facts = {(block.predicate, block.kind): set(block.rows()) for block in document.facts}
    return set(document.statements), facts


def _comments(text: str) -> list[str]:
    return (
        [token.text.rstrip() for token in tokenize(text) if token.kind is Kind.COMMENT] if "%" in text else []
    )


class _Formatter:
    def __init__(
        self, chunk: Chunk, contents: dict[tuple[int, int], Content], symbols: bool, blurred: set[str]
    ) -> None:
        self._chunk = chunk
        self._text = chunk.text
        self._contents = contents
        self._symbols = symbols
        self._blurred = blurred

    def run(self) -> str:
        statements, mistakes = read_chunk(self._chunk.section, self._text)
        if mistakes:
            return self._text
        changes = {change for statement in statements for change in self._changes(statement)}
        return _respaced(splice(self._text, changes))

    def _changes(self, statement: Parsed) -> Iterator[tuple[int, int, str]]:
        tree = statement.tree
        if tree.op in ("rule", "query", "assertion"):
            places = [t.args[0] for t in tree.walk() if t.op in ("applied", "instances", "assertion")]
        elif tree.op in ("declaration", "sameindividual:", "differentindividuals:"):
            places = []
        else:
            places = list(tree.args)
            yield from self._keyword(statement)
        for place in places:
            text = self._expression(place)
            is_applied = self._text[place.end :].lstrip().startswith("(")
            if place.op in _EXPRESSIONS and _comments(text) == _comments(self._as_typed(place)):
                yield place.start, place.end, f"({text})" if is_applied and place.op != "name" else text

    def _keyword(self, statement: Parsed) -> Iterator[tuple[int, int, str]]:
        tree, op = statement.tree, statement.tree.op
        if len(tree.args) < 2 or op.endswith(":"):
            return
        between = significant(self._text[: tree.args[1].start], tree.args[0].end)
        token = next((t for t in between if t.text != ")"), None)
        if token is None or key_of(token) != op:
            return
        if self._symbols:
            word = "⊑" if op in (*self._blurred, "⊑") else "≡" if op == "equivalentto" else _AXIOM_WORDS[op]
        elif op == "⊑":
            span = self._chunk.span("", statement.start, statement.end)
            content = self._contents.get((span.line, span.column))
            word = (
                "⊑"
                if not content
                else "SubClassOf"
                if isinstance(content, ax.SubClassOf)
                else "SubPropertyOf"
            )
        else:
            word = _AXIOM_WORDS[op]
        before, after = self._text[token.start - 1].isspace(), self._text[token.end].isspace()
        yield token.start, token.end, " " * (not before) + word + " " * (not after)

    def _as_typed(self, tree: Tree) -> str:
        return self._text[tree.start : tree.end]

    def _expression(self, tree: Tree) -> str:
        op, args, symbols = tree.op, tree.args, self._symbols
        if op == "name" and tree.text in ("Thing", "Nothing") and not self._text[tree.end :].startswith("("):
            return ("⊤" if tree.text == "Thing" else "⊥") if symbols else tree.text
        if op in _LISTS and len(args) > 1:
            word = _SYMBOLS[op] if symbols else op
            rest = (self._joint(a, b, word) + self._operand(b, op) for a, b in pairwise(args))
            return self._operand(args[0], op) + "".join(rest)
        match op:
            case "not":
                return ("¬" if symbols else "not ") + self._operand(args[0])
            case "inverse":
                return self._operand(args[0]) + "⁻" if symbols else "inverse " + self._operand(args[0])
            case "self":
                return (
                    f"∃{self._expression(args[0])}.Self" if symbols else f"{self._expression(args[0])} Self"
                )
            case "value":
                return f"{self._expression(args[0])} value {self._as_typed(args[1])}"
            case "some" | "only" | "min" | "max" | "exactly":
                prop, count = self._expression(args[0]), tree.text and tree.text + " "
                filler = self._operand(args[1]) if len(args) > 1 else "" if count else "Thing"
                if symbols:
                    return f"{_SYMBOLS[op]}{count}{prop}" + (f".{filler}" if len(args) > 1 else "")
                return f"{prop} {op} {count}{filler}".rstrip()
            case "exists":
                return f"{'∃' if symbols else 'exists'}[{args[0].text}] {self._operand(args[1])}"
            case "top":
                return f"{'⊤' if symbols else 'Top'}[{args[0].text}]"
            case "selection":
                return f"[{args[0].text}/{args[1].text}: {self._expression(args[2])}]"
        return self._as_typed(tree)

    def _operand(self, tree: Tree, within: str = "") -> str:
        text = self._expression(tree)
        is_tight = tree.op not in _EXPRESSIONS - {"name", "top", "selection"} or (
            tree.op == "inverse" and within == "o"
        )
        is_tight = is_tight or (self._symbols and tree.op not in (*_LISTS, "value"))
        return text if is_tight else f"({text})"

    def _joint(self, left: Tree, right: Tree, word: str) -> str:
        """The operator, on a new line if the user broke the line there."""
        gap = self._text[left.end : right.start]
        if "\n" not in gap:
            return f" {word} "
        last = gap[gap.rfind("\n") + 1 :]
        margin = last[: len(last) - len(last.lstrip())] or "    "
        return (
            "".join(f"  {comment}\n{margin}" for comment in _comments(gap))
            + f"\n{margin}" * (not _comments(gap))
            + word
            + " "
        )


def _respaced(text: str) -> str:
    """One space after commas and around arrows, and none inside brackets. Margins and comments stay."""
    lines = []
    for line in text.split("\n"):
        tokens = significant(line)
        pieces = [line[: tokens[0].end]] if tokens else []
        for before, token in pairwise(tokens):
            keys = {key_of(t) for t in (before, token) if t.kind is Kind.SYMBOL}
            if before.text in ("(", "{") or token.text in (")", "}", ","):
                gap = ""
            elif before.text in (",", "?-") or keys & _SPACED:
                gap = " "
            else:
                gap = " " * (token.start > before.end)
            pieces += [gap, token.text]
        lines.append(("".join(pieces) + line[tokens[-1].end if tokens else 0 :]).rstrip())
    return "\n".join(lines)
