"""SWRL rules on their way into the model.

In OWL's syntaxes an atom shows its predicate's kind, so readers give a `ClassAtom` or `RelationAtom`
even for a name. In the model a name is an `Atom`, and a declaration shows its kind.
"""

from reasoning.model import axioms as ax
from reasoning.model.document import Statement
from reasoning.model.entities import Class, DataProperty, Entity, ObjectProperty
from reasoning.model.names import local_name
from reasoning.model.node import Node, rewrite
from reasoning.model.rules import Atom, Body, ClassAtom, RelationAtom, Rule, variables_of
from reasoning.model.terms import Variable
from reasoning.model.vocabulary import Vocabulary

VARIABLES = "urn:swrl:var#"


def rule(body: Body, head: Body) -> Rule:
    """A rule whose variables were named by IRIs, with a distinct short name for each."""
    names: dict[Node, Variable] = {}
    taken = {"_"}
    for variable in variables_of((body, head)):
        name = stem = local_name(variable.name) or "v"
        while name in taken:
            name = f"{stem}{len(taken)}" if name == stem else name + "_"
        taken.add(name)
        names[variable] = Variable(name)
    return rewrite(Rule(head, body), lambda node: names[node] if isinstance(node, Variable) else node)


def with_plain_atoms(statements: list[Statement], imported: Vocabulary) -> list[Statement]:
    """Turn atoms of names into `Atom`s, and declare the names, so that they stay open predicates."""
    entities: dict[Entity, Statement] = {}
    result = []
    for statement in statements:
        if isinstance(statement.content, Rule):
            used: list[Entity] = []
            content = rewrite(statement.content, lambda node, used=used: _plain(node, used))  # type: ignore[misc]
            for entity in used:
                entities.setdefault(entity, Statement(ax.Declaration(entity), (), statement.span))
            statement = Statement(content, statement.annotations, statement.span)
        result.append(statement)
    if not entities:
        return result
    known = {
        Class: imported.classes,
        ObjectProperty: imported.object_properties,
        DataProperty: imported.data_properties,
    }
    declared = {s.content.entity for s in result if isinstance(s.content, ax.Declaration)}
    return [s for e, s in entities.items() if e not in declared and e.iri not in known[type(e)]] + result


def _plain(node: Node, used: list[Entity]) -> Node:
    match node:
        case ClassAtom(Class() as entity, argument):
            used.append(entity)
            return Atom(entity.iri, (argument,))
        case RelationAtom(ObjectProperty() | DataProperty() as relation, arguments):
            used.append(relation)
            return Atom(relation.iri, arguments)
    return node
