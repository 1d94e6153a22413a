"""The fixed order of a written file: by kind of entity, then by entity, then by axiom."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from reasoning.formats.owl.constructs import CONSTRUCTS
from reasoning.model import axioms as ax
from reasoning.model import entities as en
from reasoning.model.document import Statement
from reasoning.model.names import is_anonymous
from reasoning.model.node import Node, fields
from reasoning.model.rules import Rule

SECTIONS: dict[type[Node] | None, str] = {
    en.AnnotationProperty: "Annotation properties",
    en.Datatype: "Datatypes",
    en.ObjectProperty: "Object properties",
    en.DataProperty: "Data properties",
    en.Class: "Classes",
    en.NamedIndividual: "Individuals",
    ax.Annotation: "Annotations of other names",
    None: "General axioms",
    Rule: "Rules",
}
_SECTION_RANK = {kind: rank for rank, kind in enumerate(SECTIONS)}
_AXIOM_RANK = {name: rank for rank, name in enumerate(CONSTRUCTS)} | {
    "Declaration": -2,
    "AnnotationAssertion": -1,
}


class Group(NamedTuple):
    """The statements about one name. General axioms and rules are each a group without a name."""

    kind: type[Node] | None
    name: str
    statements: list[Statement]


def arrange(statements: Iterable[Statement]) -> list[Group]:
    statements = list(statements)
    subjects = [subject_of(statement.content) for statement in statements]
    homes: dict[str, type[Node] | None] = {}
    for kind, name in sorted(set(subjects), key=lambda subject: _SECTION_RANK[subject[0]]):
        homes.setdefault(name, kind)
    groups: dict[tuple[type[Node] | None, str], list[Statement]] = {}
    for (kind, name), statement in zip(subjects, statements, strict=True):
        groups.setdefault((homes[name] if kind is ax.Annotation else kind, name), []).append(statement)
    arranged = []
    for kind, name in sorted(groups, key=lambda subject: (_SECTION_RANK[subject[0]], subject[1])):
        members = sorted(groups[kind, name], key=_order)
        arranged += (
            [Group(kind, name, members)] if name else [Group(kind, name, [member]) for member in members]
        )
    return arranged


def headed(groups: list[Group]) -> Iterator[tuple[str, Group]]:
    """Each group, with a heading if it starts a section."""
    for index, group in enumerate(groups):
        yield SECTIONS[group.kind] if index == 0 or groups[index - 1].kind is not group.kind else "", group


def _order(statement: Statement) -> tuple[int, str, str]:
    content = statement.content
    return _AXIOM_RANK.get(type(content).__name__, 0), spelling(content), spelling(statement.annotations)


def spelling(value: object) -> str:
    """Like `repr`, which runs out of stack on deeply nested expressions."""
    words, stack = [], [value]
    while stack:
        item = stack.pop()
        if isinstance(item, Node):
            words.append(type(item).__name__)
            item = fields(item)
        if isinstance(item, tuple | list):
            stack += ("", *item[::-1])
        else:
            words.append(str(item))
    return "\0".join(words)


def sorted_annotations(annotations: Iterable[ax.Annotation]) -> tuple[ax.Annotation, ...]:
    notes = (ax.Annotation(a.property, a.value, sorted_annotations(a.annotations)) for a in annotations)
    return tuple(sorted(dict.fromkeys(notes), key=spelling))


def subject_of(content: Node) -> tuple[type[Node] | None, str]:
    match content:
        case Rule():
            return Rule, ""
        case ax.AnnotationAssertion(_, name):
            return en.NamedIndividual if is_anonymous(name) else ax.Annotation, name
        case ax.ClassAssertion(_, name):
            return en.NamedIndividual, name
        case ax.SubObjectPropertyOf(ax.ObjectPropertyChain(), first):
            pass
        case _ if isinstance(content, ax.Assertion) and len(fields(content)) == 3:
            return en.NamedIndividual, fields(content)[1]
        case _:
            first = fields(content)[0]
    if isinstance(first, tuple) and len(first) == 2:
        first = first[0]
    if isinstance(first, str):
        return en.NamedIndividual, first
    return (type(first), first.iri) if isinstance(first, en.Entity) else (None, "")
