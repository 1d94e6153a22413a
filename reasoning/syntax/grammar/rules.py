"""The statements of `[rules]` and `[queries]`."""

from reasoning.model.limits import MAX_NESTING
from reasoning.syntax import keywords
from reasoning.syntax.grammar.cursor import END, Cursor, too_deep
from reasoning.syntax.grammar.expressions import expression, primary
from reasoning.syntax.tokens import NAME_KINDS, Kind, Token
from reasoning.syntax.trees import Mistake, Tree

_ATOM_TAGS = keywords.keys(keywords.ATOM_TAGS)
_OPERATORS = frozenset({*keywords.COMPARISONS, "+", "-", "*", "/"})
_ENDS = (END, ".", "{|")


def is_variable_name(name: str) -> bool:
    """Is this bare name a variable, as an argument in a rule?"""
    return name[0].isupper() or name[0] == "_"


def is_argument(token: Token, text: str) -> bool:
    """Is the name in the brackets of an atom or beside an operator, and not in a class expression?

    A guess from the characters around it, for text that need not parse.
    """
    before, after = text[max(0, token.start - 200) : token.start], text[token.end : token.end + 40].lstrip()
    previous = before.rstrip()
    if after.startswith(tuple("=!<>+*/≠≤≥")) or (after[:1] == "-" and after[:2] != "->"):
        return True
    if previous.endswith(tuple("=<>+-*/≠≤≥")) and not previous.endswith((":-", "?-", "->")):
        return True
    depth = 0
    for index in range(len(before) - 1, 0, -1):
        depth += (before[index] in ")}") - (before[index] in "({")
        if depth < 0:
            return before[index] == "(" and (before[index - 1].isalnum() or before[index - 1] in ")]}'>_")
    return False


def rule(cursor: Cursor) -> Tree:
    """A tree of head and body. Its `text` is the arrow, and the head's `op` is `,` or `|`."""
    start = cursor.token.start
    first = _conditions(cursor, empty=(":-", "->"))
    if cursor.key == "->":
        arrow = cursor.take()
        head, body = _conditions(cursor, empty=_ENDS), first
        if not (head.args or body.args) and cursor.key == END:
            raise Mistake("A rule needs atoms before or after `->`.", arrow.start, arrow.end)
        return cursor.tree("rule", start, head, _conjunction(body), text="->")
    body = _conditions(cursor) if cursor.accept(":-") else cursor.tree(",", cursor.end)
    return cursor.tree("rule", start, first, _conjunction(body), text=":-")


def _conjunction(body: Tree) -> Tree:
    if body.op == "|":
        message = "A rule's body cannot have alternatives. Write one rule for each."
        raise Mistake(message, body.start, body.end)
    return body


def _conditions(cursor: Cursor, empty: tuple[str, ...] = ()) -> Tree:
    start = cursor.token.start
    op = "|" if empty and cursor.accept("|") else ""
    items = [] if cursor.key in empty else [_condition(cursor)]
    while items and cursor.key in (",", "^", "|", ";"):
        separator = "," if cursor.key in (",", "^") else "|"
        if op not in ("", separator):
            raise cursor.here("`,` and `|` cannot be mixed. Write several rules.")
        op = separator
        cursor.take()
        items.append(_condition(cursor))
    return Tree(op or ",", start, max(start, cursor.end), tuple(items))


def query(cursor: Cursor) -> Tree:
    """Its first argument holds the alternatives, or a class. A second one holds the expected answers."""
    start = cursor.token.start
    cursor.accept("?-")
    first = cursor.index
    try:
        body = _alternatives(cursor)
        if cursor.key not in (*_ENDS, "expect"):
            raise unexpected_after_condition(cursor)
    except Mistake as as_atoms:
        cursor.index, cursor.depth = first, 0
        try:
            body = cursor.tree("instances", cursor.token.start, expression(cursor))
        except Mistake as as_class:
            raise max(as_atoms, as_class, key=lambda mistake: mistake.start) from None
        if cursor.key not in (*_ENDS, "expect"):
            raise
    return cursor.tree("query", start, body, *([_expectation(cursor)] if cursor.key == "expect" else []))


def _alternatives(cursor: Cursor) -> Tree:
    start = cursor.token.start
    bodies: list[Tree] = []
    while not bodies or cursor.accept(";") or cursor.accept("|"):
        items = [_condition(cursor)]
        while cursor.accept(",") or cursor.accept("^"):
            items.append(_condition(cursor))
        bodies.append(cursor.tree(",", items[0].start, *items))
    return cursor.tree(";", start, *bodies)


def _expectation(cursor: Cursor) -> Tree:
    start = cursor.take().start
    if cursor.key == "{":
        return cursor.tree("expect", start, *cursor.bracketed(_answer))
    if cursor.accept("false"):
        return cursor.tree("expect", start)
    if cursor.key not in keywords.TRUTHS:
        raise cursor.expected("answers in `{ }`, or a truth value", (*keywords.TRUTHS, "false"))
    return cursor.tree("expect", start, cursor.leaf("answer", cursor.key))


def _answer(cursor: Cursor) -> Tree:
    start, truth = cursor.token.start, "true"
    if cursor.key in keywords.TRUTHS and cursor.peek() not in (",", "}", END):
        truth = cursor.take().text.lower()
    row = cursor.bracketed(Cursor.constant) if cursor.key == "(" else [cursor.constant()]
    return cursor.tree("answer", start, *row, text=truth)


def unexpected_after_condition(cursor: Cursor) -> Mistake:
    if cursor.key == "and":
        return cursor.here("Conditions are joined by `,`.", (",",))
    if cursor.key == "or":
        return cursor.here("Write `|` between the atoms of a head, and `;` between a query's alternatives.")
    start = cursor.token.start
    if arrow := {"<-": ":-", "=>": "->"}.get(cursor.text[start : start + 2]):
        return Mistake(f"This arrow is written `{arrow}`.", start, start + 2, (arrow,))
    if cursor.key == "is":
        return cursor.here("Write `=` to calculate a value.", ("=",))
    if cursor.key in (":", "if"):
        return cursor.here("Write `:-` between a rule's head and its body.", (":-",))
    return cursor.expected("`,` or `.`", ("expect",))


def _condition(cursor: Cursor) -> Tree:
    if cursor.token.text == "¬" or (
        cursor.key == "-" and cursor.peek(2) == "(" and cursor.peek().isidentifier()
    ):
        raise cursor.here("Write `not A(X)` for default negation, or `(not A)(X)` for classical negation.")
    if not _at_negation(cursor):
        return _atom(cursor)
    start = cursor.take().start
    if _at_negation(cursor):
        raise cursor.here("`not` cannot stand twice. For classical negation, write `not (not A)(X)`.")
    return cursor.tree("naf", start, _atom(cursor))


def _at_negation(cursor: Cursor) -> bool:
    if cursor.token.text in ("not", "\\+"):
        return True
    if cursor.key != "not":
        return False
    if cursor.peek() == "(":
        return cursor.after_brackets(cursor.index + 1) == "(" or cursor.peek(3) in ("(", *_OPERATORS)
    return cursor.tokens[cursor.index + 1].kind in (*NAME_KINDS, Kind.VARIABLE)


def _atom(cursor: Cursor) -> Tree:
    token, start = cursor.token, cursor.token.start
    tag = cursor.take().text.lower() if cursor.key in _ATOM_TAGS else ""
    if tag == "class:" or (tag == "datatype:" and cursor.key == "("):
        return _applied(cursor, start, tag)
    if tag or (token.kind in NAME_KINDS and cursor.peek() not in _OPERATORS and cursor.peek() != "["):
        if token.text == "not":
            raise cursor.here("`not` cannot stand here.")
        name = cursor.name()
        arguments = cursor.bracketed(_sum) if cursor.key == "(" else []
        return cursor.tree("atom", start, name, *arguments, text=tag)
    following = cursor.after_brackets(cursor.index) if cursor.key == "(" else ""
    if following == "(" or cursor.peek() == "[" or cursor.key in ("{", "[", "∃", "∀", "⊤", "⊥"):
        return _applied(cursor, start, "")
    if following and following not in _OPERATORS:
        cursor.take()
        cursor.descend()
        inner = _atom(cursor)
        cursor.depth -= 1
        if cursor.key == ",":
            raise cursor.here("Brackets cannot group conditions. Define a predicate for the group.")
        cursor.close(token)
        return inner
    if cursor.key not in ("(", "-", "+") and token.kind in (Kind.SYMBOL, Kind.SPACE, Kind.TAG, Kind.AT):
        raise cursor.expected("an atom")
    left = _sum(cursor)
    if cursor.key not in keywords.COMPARISONS:
        raise cursor.expected("a comparison such as `=` or `<`")
    operator = cursor.key
    cursor.take()
    return cursor.tree("comparison", start, left, _sum(cursor), text=operator)


def _applied(cursor: Cursor, start: int, tag: str) -> Tree:
    predicate = primary(cursor)
    if cursor.key != "(" or cursor.peek() == ")":
        raise cursor.expected("arguments in brackets")
    return cursor.tree("applied", start, predicate, *cursor.bracketed(_sum), text=tag)


def _sum(cursor: Cursor) -> Tree:
    """Sums of products. One function, to keep the stack shallow."""
    start = cursor.token.start
    total, operator = None, ""
    while True:
        first = cursor.token.start
        product = _factor(cursor)
        while (key := cursor.key) in ("*", "/"):
            cursor.take()
            product = cursor.tree("operation", first, product, _factor(cursor), text=key)
        total = cursor.tree("operation", start, total, product, text=operator) if total else product
        if (operator := cursor.key) not in ("+", "-"):
            return total
        cursor.take()


def _factor(cursor: Cursor) -> Tree:
    token = cursor.token
    if token.kind is Kind.VARIABLE:
        name = cursor.unquoted_name(token.text[1:]) if token.text[1] == '"' else token.text[1:]
        if not name:
            raise cursor.here("A variable needs a name.")
        return cursor.leaf("variable", name)
    if token.kind is Kind.NAME and cursor.peek() == "(":
        raise cursor.here("An argument cannot have arguments of its own. Is a `)` missing before it?")
    if token.kind is Kind.NAME and is_variable_name(token.text):
        if token.text.count("-") > MAX_NESTING:
            raise too_deep(token.start, token.end)
        if "-" in token.text:
            cursor.split(token.text.index("-"), Kind.NAME)
        return cursor.leaf("truth or variable" if cursor.key in ("true", "false") else "variable")
    if cursor.key not in ("(", "-") or cursor.at_number:
        if token.kind is Kind.SYMBOL and not cursor.at_number:
            raise cursor.expected("a variable, an individual or a value")
        return cursor.constant()
    cursor.descend()
    if cursor.take().text == "(":
        tree = _sum(cursor)
        cursor.close(token)
    else:
        tree = cursor.tree("operation", token.start, _factor(cursor), text="-")
    cursor.depth -= 1
    return tree
