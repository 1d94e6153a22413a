"""Expressions. Classes, data ranges, properties and relations share one grammar; kinds come later."""

from reasoning.syntax import keywords
from reasoning.syntax.grammar.cursor import Cursor
from reasoning.syntax.tokens import NAME_KINDS, Kind
from reasoning.syntax.trees import Tree

CARDINALITIES = ("min", "max", "exactly")
RESTRICTIONS = keywords.keys(keywords.RESTRICTION_WORDS)
INFIX_WORDS = (*keywords.RESTRICTION_WORDS, *keywords.OPERATOR_WORDS)
_DL_RESTRICTIONS = {"∃": "some", "∀": "only", ">=": "min", "<=": "max", "=": "exactly"}
_OPENERS = frozenset({"(", "{", "[", "⊤", "⊥", "not", *_DL_RESTRICTIONS, *keywords.KIND_OF_TAG})
_NEVER_NAMES = frozenset({"and", "or", "some", "only", *keywords.AXIOM_WORDS}) - {"Domain", "Range"}
_FACET_KEYS = {word.lower(): iri for word, iri in keywords.FACETS.items()}


def expression(cursor: Cursor) -> Tree:
    """`or` over `and` over primaries, or a property chain. One function, to keep the stack shallow."""
    start = cursor.token.start
    alternatives: list[Tree] = []
    while True:
        first = cursor.token.start
        parts = [primary(cursor)]
        if cursor.key == "o" and not alternatives:
            while cursor.accept("o"):
                parts.append(primary(cursor))
            return cursor.tree("o", start, *parts)
        while cursor.accept("and") or cursor.accept("that"):
            parts.append(primary(cursor))
        alternatives.append(parts[0] if len(parts) == 1 else cursor.tree("and", first, *parts))
        if not cursor.accept("or"):
            return alternatives[0] if len(alternatives) == 1 else cursor.tree("or", start, *alternatives)


def primary(cursor: Cursor) -> Tree:
    cursor.descend()
    start, key = cursor.token.start, cursor.key
    if key == "not" and _is_prefix(cursor):
        cursor.take()
        tree = cursor.tree("not", start, primary(cursor))
    elif key in ("exists", "∃") and cursor.peek() == "[" and _is_position(cursor, 2):
        cursor.take()
        tree = cursor.tree("exists", start, _position(cursor), primary(cursor))
    elif key in _DL_RESTRICTIONS:
        tree = _dl_restriction(cursor)
    else:
        tree = _operand(cursor)
        if cursor.key in RESTRICTIONS:
            tree = _restriction(cursor, start, tree)
    cursor.depth -= 1
    return tree


def starts_operand(cursor: Cursor, ahead: int = 0) -> bool:
    key = cursor.peek(ahead)
    is_name = cursor.tokens[cursor.index + ahead].kind in NAME_KINDS
    return key in _OPENERS or (is_name and key not in keywords.ENDS_OPERAND)


def _is_prefix(cursor: Cursor) -> bool:
    """`not` is always the keyword. `Not` is a name unless an operand follows."""
    if cursor.token.text in (cursor.key, "¬"):
        return True
    return starts_operand(cursor, 1) and cursor.peek() not in RESTRICTIONS | {"domain", "range", "o"}


def _is_position(cursor: Cursor, ahead: int) -> bool:
    return cursor.peek(ahead) == "$" or cursor.tokens[cursor.index + ahead].kind is Kind.NUMBER


def _position(cursor: Cursor) -> Tree:
    opener = cursor.take()
    cursor.accept("$")
    position = cursor.count()
    cursor.close(opener)
    return position


def _restriction(cursor: Cursor, start: int, prop: Tree) -> Tree:
    op = cursor.take().text.lower()
    if op == "self" or (op == "some" and _accept_self(cursor)):
        return cursor.tree("self", start, prop)
    if op == "value":
        return cursor.tree(op, start, prop, cursor.constant())
    if op not in CARDINALITIES:
        return cursor.tree(op, start, prop, primary(cursor))
    count = cursor.count().text
    filler = [primary(cursor)] if starts_operand(cursor) else []
    return cursor.tree(op, start, prop, *filler, text=count)


def _accept_self(cursor: Cursor) -> bool:
    return cursor.token.text == "Self" and cursor.accept("self")


def _dl_restriction(cursor: Cursor) -> Tree:
    op, start = _DL_RESTRICTIONS[cursor.key], cursor.take().start
    count = cursor.count().text if op in CARDINALITIES else ""
    prop = _operand(cursor)
    if cursor.key == "." and starts_operand(cursor, 1):
        cursor.take()
        if op == "some" and _accept_self(cursor):
            return cursor.tree("self", start, prop)
        return cursor.tree(op, start, prop, primary(cursor), text=count)
    if op == "only":
        raise cursor.expected("`.` and a class")
    return cursor.tree(op, start, prop, text=count)


def _operand(cursor: Cursor) -> Tree:
    token, key = cursor.token, cursor.key
    start = token.start
    if (key == "(" and cursor.peek() == "$") or (key == "[" and _is_position(cursor, 1)):
        tree = _selection(cursor)
    elif key == "(":
        cursor.take()
        tree = _short_list(cursor) or expression(cursor)
        if cursor.token.kind is Kind.NAME:
            raise cursor.expected("`)` or a keyword such as `and`", INFIX_WORDS)
        cursor.close(token)
    elif key == "{":
        tree = cursor.tree("{", start, *cursor.bracketed(_member))
    elif key in ("top", "⊤") and cursor.peek() == "[" and _is_position(cursor, 2):
        cursor.take()
        tree = cursor.tree("top", start, _position(cursor))
    elif key in ("⊤", "⊥"):
        tree = cursor.leaf("name", "Thing" if key == "⊤" else "Nothing")
    elif key == "inverse" and _is_prefix(cursor):
        cursor.take()
        cursor.descend()
        tree = cursor.tree("inverse", start, _operand(cursor))
        cursor.depth -= 1
    elif key in keywords.KIND_OF_TAG:
        cursor.take()
        tree = tagged(cursor, key, start)
    else:
        tree = _named(cursor)
    while cursor.accept("⁻"):
        tree = cursor.tree("inverse", start, tree)
    return tree


def _named(cursor: Cursor) -> Tree:
    what = "a class or a property"
    if cursor.token.text in _NEVER_NAMES:
        raise cursor.expected(what)
    if cursor.token.kind in (Kind.NUMBER, Kind.STRING):
        raise cursor.here(f"Expected {what}, but found a value. Use `value`, as in `age value 42`.")
    name = cursor.name(what)
    if cursor.key != "[":
        return name
    return cursor.tree("facets", name.start, name, *cursor.bracketed(_facet))


def _short_list(cursor: Cursor) -> Tree | None:
    """`(and A)` and `(and)`: RDF allows lists that are too short to have an operator between them."""
    if cursor.token.text not in ("and", "or", "⊓", "⊔", "∘"):
        return None
    op, start = cursor.key, cursor.take().start
    return cursor.tree(op, start, *([] if cursor.key == ")" else [primary(cursor)]))


def tagged(cursor: Cursor, tag: str, start: int) -> Tree:
    """The name that follows a tag such as `Class:`."""
    name = cursor.name()
    if tag != "relation:":
        return cursor.tree("tagged", start, name, text=tag)
    if not cursor.accept("/"):
        raise cursor.expected("`/` and the number of arguments, as in `drinks/3`,")
    return cursor.tree("tagged", start, name, cursor.count(), text=tag)


def _selection(cursor: Cursor) -> Tree:
    opener = cursor.take()
    cursor.accept("$")
    position = cursor.count()
    cursor.require("/")
    arity = cursor.count()
    if cursor.token.kind is Kind.PREFIXED and cursor.token.text[0] == ":":
        cursor.split(1, Kind.SYMBOL)
    cursor.require(":")
    cursor.descend()
    filler = expression(cursor)
    cursor.depth -= 1
    cursor.close(opener)
    return cursor.tree("selection", opener.start, position, arity, filler)


def _member(cursor: Cursor) -> Tree:
    if cursor.key != "(":
        return cursor.constant()
    return cursor.tree("tuple", cursor.token.start, *cursor.bracketed(Cursor.constant))


def _facet(cursor: Cursor) -> Tree:
    start = cursor.token.start
    if cursor.key in _FACET_KEYS:
        facet = cursor.leaf("standard", _FACET_KEYS[cursor.key])
    elif cursor.token.kind in (Kind.PREFIXED, Kind.IRI):
        facet = cursor.name()
    else:
        raise cursor.expected("a facet such as `>=` or `maxLength`", keywords.FACETS)
    return cursor.tree("facet", start, facet, cursor.constant())
