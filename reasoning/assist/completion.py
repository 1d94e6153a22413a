"""The names and keywords that fit at the cursor."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from reasoning.assist.index import OPEN_KINDS, Entry, EntryKind, Index
from reasoning.assist.snippets import as_term
from reasoning.assist.symbols import SYMBOLS, in_prose
from reasoning.model import names
from reasoning.semantics.registry import SEMANTICS
from reasoning.syntax import keywords
from reasoning.syntax.chunks import HEADER, chunks
from reasoning.syntax.grammar.cursor import key_of
from reasoning.syntax.grammar.rules import is_argument, is_variable_name
from reasoning.syntax.spelling import is_opaque
from reasoning.syntax.tokens import NAME_KINDS, Kind, Token, quote, significant, tokenize

_MAX_ITEMS = 60
_CONTEXT = 4000
_PROPERTIES = (EntryKind.OBJECT_PROPERTY, EntryKind.DATA_PROPERTY)
_CLASS_WORDS = ("not", "inverse", "Thing", "Nothing")
_CLASS_AXIOMS, _PROPERTY_AXIOMS = keywords.AXIOM_WORDS[:5], keywords.AXIOM_WORDS[5:]
_DATATYPES = (*(f"xsd:{name}" for name in keywords.XSD_NAMES), "rdfs:Literal")
_ANNOTATIONS = ("rdfs:label", "rdfs:comment", "rdfs:seeAlso", "owl:deprecated", "owl:versionInfo")
_BUILT_INS = tuple(
    f"{'swrlb' if iri.startswith(names.SWRLB) else 'swrlm'}:{n}" for n, iri in keywords.BUILT_INS.items()
)
_AFTER_PROPERTY_KEYS = frozenset({"subpropertyof", "inverseof", "haskey", "o", "inverse", "∃", "∀"})
_OPERAND_ENDS = frozenset(")]}⊤⊥⁻")
_INFIX = keywords.keys([*keywords.AXIOM_WORDS, *keywords.RESTRICTION_WORDS, "and", "or", "that", "o"]) - {
    "self"
}


class Completion(NamedTuple):
    text: str
    kind: str
    """An `EntryKind`, or `keyword`, `variable`, `built-in`, `semantics` or `symbol`."""
    detail: str = ""


class Completions(NamedTuple):
    typed: int
    """How many characters before the cursor an item replaces."""
    items: list[Completion]


class _Fit(NamedTuple):
    kinds: Sequence[EntryKind] = ()
    words: Sequence[str] = ()
    variables: Sequence[str] = ()
    in_rule_term: bool = False


def complete(index: Index, section: str, before: str) -> Completions:
    """`before` is the section's text up to the cursor. A query bar is the section `queries`."""
    before = before[-_CONTEXT:]
    line = before[before.rfind("\n") + 1 :]
    typed = _typed(line)
    if typed is None:
        return Completions(0, [])
    if typed.startswith("\\"):
        items = [
            Completion(s, "symbol", command) for command, s in SYMBOLS.items() if command.startswith(typed)
        ]
        return Completions(len(typed), items)
    context = line[: len(line) - len(typed)]
    if section == HEADER and context.split() == ["@semantics"]:
        items = [Completion(s.name, "semantics", s.summary) for s in SEMANTICS.values() if typed in s.name]
        return Completions(len(typed), items)
    fit = (
        _header_fit(context)
        if section == HEADER
        else _fit(index, section, before[: len(before) - len(typed)])
    )
    items = list(islice(_unique(_candidates(index, fit, typed)), _MAX_ITEMS))
    return Completions(len(typed), items)


def _typed(line: str) -> str | None:
    """The unfinished word at the end of the line. None in a comment, a text or a number."""
    last = [Token(Kind.SPACE, "", 0), *tokenize(line)][-1]
    if last.text == "-" and (word := _typed(line[:-1] + "_")) and word[0].islower():
        return word[:-1] + "-"
    if last.kind is Kind.ERROR and last.text[0] in "'‘":
        return last.text
    if in_prose(line) or last.kind in (Kind.NUMBER, Kind.STRING, Kind.IRI, Kind.LABEL):
        return None
    if command := re.search(r"\\[a-z]*$", line[-20:]):
        return command[0]
    is_word = last.kind in (Kind.NAME, Kind.PREFIXED, Kind.TAG, Kind.VARIABLE, Kind.AT)
    return last.text if is_word or last.text in ("?", "@") else ""


def _unique(items: Iterable[Completion]) -> Iterator[Completion]:
    seen = set()
    for item in items:
        if item.text not in seen:
            seen.add(item.text)
            yield item


def _candidates(index: Index, fit: _Fit, typed: str) -> Iterator[Completion]:
    """Variables, then what starts with the typed text, then what holds it."""
    key = typed.lower()
    yield from (Completion(v, "variable") for v in fit.variables if v.lower().startswith(key) and v != typed)
    by_label = typed.startswith(("'", "‘"))
    needle = typed[1:] if by_label else typed.removeprefix(":")
    for inside in (False, True) if len(needle) > 2 else (False,):
        words = [
            Completion(word, _word_kind(word))
            for word in fit.words
            if (
                key in word.lower()
                if inside
                else word.lower().startswith(key) or word.lower().partition(":")[2].startswith(key)
            )
        ]
        found = (
            _item(entry, fit, by_label or (is_label and is_opaque(entry.iri)) or (is_label and inside))
            for kind in fit.kinds
            for entry, is_label in islice(index.search(kind, needle, inside=inside), _MAX_ITEMS)
            if entry.label or not by_label
        )
        yield from chain(found, words)


def _word_kind(word: str) -> str:
    if word in _BUILT_INS:
        return "built-in"
    if word in _DATATYPES:
        return EntryKind.DATATYPE
    return EntryKind.ANNOTATION_PROPERTY if word in _ANNOTATIONS else "keyword"


def _item(entry: Entry, fit: _Fit, by_label: bool) -> Completion:
    if by_label and entry.label:
        return Completion(quote(entry.label, "'"), entry.kind, entry.spelling)
    arity = f"/{entry.arity}" if entry.kind in (EntryKind.CLOSED, EntryKind.RELATION) else ""
    return Completion(
        as_term(entry.spelling) if fit.in_rule_term else entry.spelling, entry.kind, entry.label or arity
    )


def _header_fit(context: str) -> _Fit:
    words = context.split()
    if not words:
        return _Fit(words=keywords.DIRECTIVES)
    if words == ["@annotation"]:
        return _Fit([EntryKind.ANNOTATION_PROPERTY], _ANNOTATIONS)
    if words == ["@facts"]:
        return _Fit([EntryKind.CLOSED, *OPEN_KINDS])
    return (
        _Fit(words=("individual", *_DATATYPES))
        if words[0] == "@facts" and words[-1].endswith(":")
        else _Fit()
    )


def _statement(section: str, before: str) -> tuple[str, list[Token]]:
    """The text and tokens of the statement that the cursor is in, up to the cursor."""
    *_, chunk = chunks([f"[{section}]", *(before + "x").split("\n")[-30:]])
    text = chunk.text[:-1]
    tokens = significant(text)
    ends = [
        i for i, token in enumerate(tokens) if token.text == "." and text[token.end : token.end + 1].isspace()
    ]
    return text, tokens[ends[-1] + 1 :] if ends else tokens


def _fit(index: Index, section: str, before: str) -> _Fit:
    text, tokens = _statement(section, before)
    keys = [key_of(token) for token in tokens]
    opened: list[int] = []
    for position, key in enumerate(keys):
        if key in ("(", "{", "[", "{|"):
            opened.append(position)
        elif key in (")", "}", "]", "|}") and opened:
            opened.pop()
    last, bracket = keys[-1] if keys else "", keys[opened[-1]] if opened else ""
    in_rule = section in ("rules", "queries")
    if last == "^^":
        return _Fit([EntryKind.DATATYPE], _DATATYPES)
    if bracket == "{|":
        return _Fit([EntryKind.ANNOTATION_PROPERTY], _ANNOTATIONS) if last in ("{|", ",") else _Fit()
    if bracket == "[" and ":" not in keys[opened[-1] :]:
        return _Fit(words=[word for word in keywords.FACETS if word.isalpha()] if last in ("[", ",") else ())
    if last == "expect":
        return _Fit(words=(*keywords.TRUTHS[:3], "false"))
    if "expect" in keys:
        return _Fit([EntryKind.INDIVIDUAL], keywords.TRUTHS[1:3])
    in_arguments = any(keys[i] == "(" and i and _ends_operand(tokens, keys, i - 1) for i in opened)
    is_compared = last in ("=", "!=") or (in_rule and last in (*keywords.COMPARISONS, "+", "-", "*", "/"))
    if bracket == "{" or last == "value" or keys[:1] in (["sameindividual:"], ["differentindividuals:"]):
        return _Fit([EntryKind.INDIVIDUAL])
    if in_arguments or is_compared:
        if keys and _ends_operand(tokens, keys, len(keys) - 1):
            return _Fit()
        if in_rule:
            return _Fit([EntryKind.INDIVIDUAL], (), _variables(text, tokens), in_rule_term=True)
        is_annotation = tokens[0].text in (*index.annotation_properties, *_ANNOTATIONS)
        return _Fit(list(EntryKind) if is_annotation else [EntryKind.INDIVIDUAL])
    if in_rule and not opened:
        return _condition_fit(index, section, text, tokens, keys)
    return _expression_fit(index, tokens, keys, is_statement=not opened)


def _ends_operand(tokens: Sequence[Token], keys: Sequence[str], position: int) -> bool:
    token, key = tokens[position], keys[position]
    if token.kind is not Kind.NAME:
        return token.kind in (*NAME_KINDS, Kind.STRING, Kind.NUMBER, Kind.VARIABLE) or key in _OPERAND_ENDS
    if key in ("not", "inverse") or token.text in ("and", "or", "some", "only"):
        return False
    is_infix = key in _INFIX and position > 0 and keys[position - 1] not in _INFIX
    return not (is_infix and _ends_operand(tokens, keys, position - 1))


def _variables(text: str, tokens: Sequence[Token]) -> list[str]:
    return [
        token.text
        for token in tokens
        if token.kind is Kind.VARIABLE
        or (
            token.kind is Kind.NAME
            and is_variable_name(token.text)
            and token.text != "_"
            and is_argument(token, text)
        )
    ]


def _condition_fit(
    index: Index, section: str, text: str, tokens: Sequence[Token], keys: Sequence[str]
) -> _Fit:
    if keys and _ends_operand(tokens, keys, len(keys) - 1):
        if section != "queries":
            return _Fit()
        return (
            _Fit(words=["expect"])
            if "(" in keys
            else _expression_fit(index, tokens, keys, is_statement=False)
        )
    if section == "queries" and keys and keys[-1] in _INFIX:
        return _expression_fit(index, tokens, keys, is_statement=False)
    kinds = (EntryKind.CLOSED, *OPEN_KINDS)
    if "->" in keys:
        return _Fit(kinds, list(keywords.EQUALITIES))
    words = ("not", *keywords.EQUALITIES, *_BUILT_INS) if keys or section == "queries" else ()
    return _Fit(kinds, words, _variables(text, tokens))


def _kind(index: Index, token: Token) -> EntryKind | None:
    entry = index.lookup(token.text) if token.kind in NAME_KINDS else None
    return entry.kind if entry else None


def _expression_fit(
    index: Index, tokens: Sequence[Token], keys: Sequence[str], *, is_statement: bool
) -> _Fit:
    everything = (EntryKind.CLASS, *_PROPERTIES, EntryKind.RELATION)
    if not tokens:
        words = (*keywords.STATEMENT_TAGS, *_CLASS_WORDS, *_ANNOTATIONS)
        return _Fit((*everything, EntryKind.ANNOTATION_PROPERTY), words)
    last, has_axiom = keys[-1], any(key in keywords.keys(keywords.AXIOM_WORDS) | {"⊑"} for key in keys[1:])
    if tokens[0].kind is Kind.TAG and "classes" not in keys[0] and not has_axiom:
        if _ends_operand(tokens, keys, len(keys) - 1):
            return _Fit()
        own = [k for k in EntryKind if k.replace(" ", "") + ":" == keys[0]]
        return _Fit(own or _PROPERTIES)
    is_count = tokens[-1].kind is Kind.NUMBER and len(keys) > 2 and keys[-2] in ("min", "max", "exactly")
    if _ends_operand(tokens, keys, len(keys) - 1) and not is_count:
        kind = _kind(index, tokens[-1])
        may_begin = is_statement and not has_axiom
        of_property = (
            *keywords.RESTRICTION_WORDS,
            *(_PROPERTY_AXIOMS + _CLASS_AXIOMS[1:3] + ("o",)) * may_begin,
        )
        of_class = (*keywords.OPERATOR_WORDS, *_CLASS_AXIOMS * may_begin)
        if kind in _PROPERTIES or last == "⁻":
            return _Fit(words=of_property)
        return _Fit(words=of_class if kind or tokens[-1].kind is not Kind.NAME else of_class + of_property)
    if last in ("min", "max", "exactly"):
        return _Fit()
    if last in _AFTER_PROPERTY_KEYS or (last == "," and "haskey" in keys):
        return _Fit(
            _PROPERTIES if last not in ("inverseof", "o", "inverse") else _PROPERTIES[:1], ["inverse"]
        )
    subject = _kind(index, tokens[-3 if is_count else -2]) if len(tokens) > 1 else None
    if subject is EntryKind.DATA_PROPERTY and (is_count or last in ("some", "only", "range", ".")):
        return _Fit([EntryKind.DATATYPE], _DATATYPES)
    if subject in _PROPERTIES and last in ("⊑", "equivalentto", "disjointwith") and len(tokens) == 2:
        return _Fit([subject])
    is_unknown = subject is None and last in ("some", "only", "range")
    return _Fit(everything, (*_CLASS_WORDS, *_DATATYPES * is_unknown))
