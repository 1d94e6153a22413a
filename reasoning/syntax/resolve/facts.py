"""Blocks from the facts of the fast path, a column at a time."""

from collections.abc import Iterable, Sequence
from operator import itemgetter

from reasoning.model.document import BlockBuilder, FactKind
from reasoning.model.names import RDF_LANG_STRING
from reasoning.model.rules import Atom
from reasoning.model.terms import WILDCARD, Constant, Literal
from reasoning.syntax.facts import RawFacts
from reasoning.syntax.resolve.axioms import equality_of, fact_kind
from reasoning.syntax.resolve.expressions import Builder
from reasoning.syntax.resolve.names import Names, number
from reasoning.syntax.resolve.rules import named_atom
from reasoning.syntax.trees import Mistake, Tree


class Constants(dict[str, Constant]):
    """The constant of each term of the fast path, worked out once."""

    def __init__(self, names: Names) -> None:
        super().__init__()
        self._names = names
        self._namespace = names.only_namespace

    def __missing__(self, text: str) -> Constant:
        value: Constant
        if self._namespace and text.isidentifier() and text.isascii() and text[-1] not in "eE":
            value = self._namespace + text  # the last test keeps out `true` and `false`
        elif text[0] == '"':
            lexical, _, suffix = text[1:].partition('"')
            if suffix.startswith("@"):
                value = Literal(lexical, RDF_LANG_STRING, suffix[1:])
            else:
                value = Literal(lexical, self._names.resolve(suffix[2:])) if suffix else Literal(lexical)
        elif text[0] in "-0123456789":
            value = number(text)
        else:
            value = (len(text) < 6 and self._names.truth(text)) or self._names.resolve(text)
        self[text] = value
        return value


def add_facts(
    builder: Builder, constants: Constants, closed: bool, facts: RawFacts, blocks: BlockBuilder
) -> bool:
    """Add a group to its block. False if it is not one plain block, so that each row needs a tree."""
    name, arity = Tree("name", 0, 0, (), facts.rows[0][0]), len(facts.rows[0]) - 1
    try:
        iri = builder.names.predicate(name)
        columns = [list(map(constants.__getitem__, map(itemgetter(i + 1), facts.rows))) for i in range(arity)]
        if closed:
            is_plain = isinstance(named_atom(builder, name, (WILDCARD,) * arity), Atom)
            kind = FactKind.RULE if is_plain else None
        else:
            kind = _open_kind(builder, name, iri, columns)
    except Mistake:
        return False
    if kind is None:
        return False
    block = blocks.block(kind, iri, arity)
    for column, values in zip(block.columns, columns, strict=True):
        column.extend(values)
    block.lines.extend(facts.lines)
    return True


def partition(constants: Constants, facts: RawFacts) -> Iterable[RawFacts]:
    """Sort rows by where they have individuals, values and mistakes, so that one odd row slows no other."""

    def sort_of(text: str) -> type:
        try:
            return type(constants[text])
        except Mistake:
            return Mistake

    parts: dict[tuple[type, ...], RawFacts] = {}
    for row, line in zip(facts.rows, facts.lines, strict=True):
        part = parts.setdefault(tuple(map(sort_of, row[1:])), RawFacts([], []))
        part.rows.append(row)
        part.lines.append(line)
    return parts.values()


def _open_kind(builder: Builder, name: Tree, iri: str, columns: Sequence[list[Constant]]) -> FactKind | None:
    if len(columns) > 2:
        return fact_kind(builder, iri, len(columns), has_value=False)
    types = [set(map(type, column)) for column in columns]
    if Literal in types[0] or len(types[-1]) > 1 or (len(columns) == 2 and equality_of(builder, name)):
        return None
    if len(columns) == 1:
        builder.concept(name)
    return fact_kind(builder, iri, len(columns), Literal in types[-1])
