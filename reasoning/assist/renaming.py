"""Renames an entity, a label or a variable, and refuses where that would change the meaning."""

from collections.abc import Iterator

from reasoning.assist.edits import Edit
from reasoning.assist.snippets import as_term
from reasoning.assist.source import Occurrence, Source
from reasoning.model import names
from reasoning.model.diagnostics import UsageError, error
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.terms import Variable
from reasoning.syntax import keywords, spelling
from reasoning.syntax.resolve.names import is_bare, is_label, label_key, normal, predicate_iris
from reasoning.syntax.tokens import NAME_KINDS, Kind, kind_of, quote, unquote
from reasoning.syntax.trees import Mistake, shorten


def _refusal(message: str) -> UsageError:
    return UsageError(error("cannot-rename", message))


def name_at(kb: KnowledgeBase, line: int, column: int) -> str | None:
    """The name or variable at the cursor, as typed."""
    found = Source(kb).at(line, column)
    return found.text if found else None


def rename(kb: KnowledgeBase, line: int, column: int, new_name: str) -> list[Edit]:
    """On a name the IRI changes, and on a quoted label the label does. Raises `UsageError`."""
    source, new_name = Source(kb), new_name.strip()
    found = source.at(line, column)
    if found is None:
        raise _refusal("Put the cursor on a name or a variable.")
    if new_name == found.text:
        return []
    if not found.iri:
        changes = _variable(source, found, new_name)
    elif is_label(found.text):
        changes = _label(source, found, new_name)
    else:
        changes = _entity(kb, source, found, new_name)
    return [Edit(occurrence.span(kb.document.file), text) for occurrence, text in changes]


def _variable(source: Source, found: Occurrence, new_name: str) -> Iterator[tuple[Occurrence, str]]:
    name = new_name.removeprefix("?")
    if kind_of("?" + name) is not Kind.VARIABLE or name[0] == '"':
        raise _refusal(f"`{shorten(new_name)}` cannot be a variable. Use letters, digits and `_`.")
    places = source.same_variable(found)
    if name == "_" and len(places) > 1:
        raise _refusal("Each `_` is a variable of its own, so the places would no longer be joined.")
    others = {normal(o.tree.text) for o in source.variables_beside(found) if o not in places}
    if normal(name) in others - {"_"}:
        raise _refusal(f"This statement already has a variable `{name}`.")
    text = spelling.variable(Variable(normal(name)), swrl=new_name[0] == "?" or found.text[0] == "?")
    return ((place, text) for place in places)


def _label(source: Source, found: Occurrence, new_name: str) -> Iterator[tuple[Occurrence, str]]:
    try:
        label = unquote(new_name) if kind_of(new_name) is Kind.LABEL else new_name
    except ValueError as escape:
        raise _refusal(f"`{escape}` is not an escape.") from None
    if not label.strip():
        raise _refusal("A label cannot be empty.")
    if set(source.names.labelled(label)) - {found.iri}:
        raise _refusal(f"Something else has the label '{shorten(label)}'.")
    old = label_key(unquote(found.text))
    if any(iri == found.iri and label_key(text.lexical) == old for iri, text in source.names.imported.labels):
        raise _refusal(f"The label {found.text} comes from an import. Change it there.")
    for place in source.of(found.iri):
        if is_label(place.text) and label_key(unquote(place.text)) == old:
            yield place, quote(label, "'")
        elif place.parent and place.parent.op == "assertion" and place.tree in place.parent.args[1:2]:
            prop, *_, value = place.parent.args
            if (
                prop.op == "name"
                and "label" in prop.text
                and value.op == "string"
                and label_key(value.text) == old
            ):
                suffix = place.chunk.text[value.args[0].start : value.end] if value.args else ""
                joint = "^^" if suffix and not suffix.startswith("@") else ""
                yield place._replace(tree=value), quote(label) + joint + suffix


def _entity(
    kb: KnowledgeBase, source: Source, found: Occurrence, new_name: str
) -> Iterator[tuple[Occurrence, str]]:
    iri, imported = found.iri, source.names.imported
    is_implicit = found.text in keywords.IMPLICIT_PREDICATES and iri not in source.names.own_predicates
    if iri.startswith(tuple(names.PREDEFINED_PREFIXES.values())) or (is_implicit and not found.is_term):
        raise _refusal(f"`{found.text}` is built in.")
    if iri in imported.individuals or iri in predicate_iris(imported):
        raise _refusal(f"An import uses `{found.text}` too, and would no longer be about the same thing.")
    for block in kb.layers[0].blocks:
        if block.file != kb.document.file and any(iri in column for column in block.columns):
            raise _refusal(f"`{found.text}` also stands in the table {block.file}. Rename it there first.")
    if kind_of(new_name) not in NAME_KINDS - {Kind.LABEL}:
        raise _refusal(
            f"`{shorten(new_name)}` is not a name. Use letters, digits, `_` and `-`, without spaces."
        )
    try:
        new_iri = source.names.resolve(new_name)
    except (Mistake, ValueError) as problem:
        raise _refusal(problem.args[0]) from None
    is_used = new_iri in kb.vocabulary.individuals or new_iri in source.names.own_predicates
    if new_iri != iri and (is_used or any(source.of(new_iri))):
        raise _refusal(f"`{new_name}` is in use already, and the two would become one.")
    for place in source.of(iri):
        if not is_label(place.text):
            yield place, _spelled(new_name, place)


def _spelled(name: str, place: Occurrence) -> str:
    if is_bare(name) and (name.lower() in keywords.RESERVED or name in keywords.IMPLICIT_PREDICATES):
        return ":" + name
    in_rule = place.chunk.section in ("rules", "queries")
    is_argument = not place.parent or place.parent.op in ("atom", "applied", "comparison", "operation")
    return as_term(name) if in_rule and place.is_term and is_argument else name
