"""The statements of `[tbox]` and `[abox]`."""

from collections.abc import Callable

from reasoning.syntax import keywords
from reasoning.syntax.grammar.cursor import END, Cursor
from reasoning.syntax.grammar.expressions import INFIX_WORDS, expression, tagged
from reasoning.syntax.tokens import NAME_KINDS, Kind
from reasoning.syntax.trees import Mistake, Tree

AXIOM_KEYS = keywords.keys(keywords.AXIOM_WORDS) | {"⊑"}
_STATEMENT_TAGS = keywords.keys(keywords.STATEMENT_TAGS)
_CHARACTERISTICS = keywords.keys(keywords.CHARACTERISTIC_TAGS)
_ENDS = (END, ".", "{|")


def axioms(cursor: Cursor) -> list[Tree]:
    """One statement, which is several axioms if it has a list, as in `Class: A, B`."""
    first, token = cursor.index, cursor.token
    tag = token.text[: token.text.find(":") + 1]
    if token.kind is Kind.PREFIXED and tag.lower() in _STATEMENT_TAGS:
        try:
            return _axioms(cursor)
        except Mistake:  # so it is `Class:A` without its space, and not a name with the prefix `Class`
            cursor.index = first
            cursor.split(len(tag), Kind.TAG)
    return _axioms(cursor)


def _axioms(cursor: Cursor) -> list[Tree]:
    token, key, start = cursor.token, cursor.key, cursor.token.start
    if token.kind is Kind.TAG:
        if key not in _STATEMENT_TAGS:
            raise cursor.expected("an axiom", keywords.STATEMENT_TAGS)
        if key not in keywords.KIND_OF_TAG:
            return _tagged_list(cursor)
    if token.kind in NAME_KINDS and cursor.peek() in ("=", "!=") and key not in ("not", "inverse"):
        return [_equality(cursor)]
    if token.kind in NAME_KINDS and cursor.peek() == "(" and cursor.after_brackets(cursor.index + 1) in _ENDS:
        return [_assertion(cursor, start, cursor.name())]
    subject = expression(cursor)
    if cursor.key == "(":
        if token.text == "not":
            negated = cursor.text[start : cursor.end]
            message = f"An assertion has no default negation. For classical negation, write `({negated})`."
            raise Mistake(message, start, cursor.end, (f"({negated})",))
        return [_assertion(cursor, start, subject)]
    if subject.op == "tagged" and cursor.key in (*_ENDS, ","):
        entities = [subject]
        while cursor.accept(","):
            entities.append(tagged(cursor, subject.text, cursor.token.start))
        return [Tree("declaration", entity.start, entity.end, (entity,)) for entity in entities]
    return _clauses(cursor, start, subject)


def _tagged_list(cursor: Cursor) -> list[Tree]:
    key, start = cursor.key, cursor.take().start
    read = Cursor.name if key in ("sameindividual:", "differentindividuals:") else expression
    items = _items(cursor, read)
    if key not in _CHARACTERISTICS:
        return [cursor.tree(key, start, *items)]
    if not items:
        raise cursor.expected("a property")
    return [cursor.tree(key, start, item) for item in items]


def _items(cursor: Cursor, read: Callable[[Cursor], Tree]) -> list[Tree]:
    """A list, or `()` for an empty one."""
    return cursor.bracketed(read) if cursor.key == "(" and cursor.peek() == ")" else cursor.listed(read)


def _equality(cursor: Cursor) -> Tree:
    names = [cursor.name()]
    operator = cursor.key
    while (operator == "=" or len(names) == 1) and cursor.accept(operator):
        names.append(cursor.name("an individual"))
    op = "sameindividual:" if operator == "=" else "differentindividuals:"
    return cursor.tree(op, names[0].start, *names)


def _assertion(cursor: Cursor, start: int, predicate: Tree) -> Tree:
    arguments = cursor.bracketed(Cursor.constant)
    if not arguments:
        raise Mistake("An assertion needs an individual between its brackets.", start, cursor.end)
    return cursor.tree("assertion", start, predicate, *arguments)


def _clauses(cursor: Cursor, start: int, subject: Tree) -> list[Tree]:
    """What is said of a subject. Manchester's `SubClassOf: B, C` is read too."""
    trees: list[Tree] = []
    while (op := cursor.key.removesuffix(":")) in AXIOM_KEYS and (not trees or cursor.key != op):
        cursor.take()
        if op in ("haskey", "disjointunionof"):
            trees.append(cursor.tree(op, start, subject, *_items(cursor, expression)))
        else:
            trees += [cursor.tree(op, start, subject, item) for item in cursor.listed(expression)]
    if trees:
        return trees
    if subject.op == "name" and subject.text.lower() + ":" in _STATEMENT_TAGS and cursor.key != END:
        tag = subject.text + ":"
        raise Mistake(f"`{subject.text}` needs a colon: `{tag}`.", subject.start, subject.end, (tag,))
    raise cursor.expected("a keyword such as `SubClassOf`", (*keywords.AXIOM_WORDS, *INFIX_WORDS))
