"""Rules and queries from their trees."""

from collections.abc import Collection

from reasoning.model import rules
from reasoning.model.entities import Class, Datatype
from reasoning.model.terms import Operation, Predicate, Term, Variable
from reasoning.syntax import keywords
from reasoning.syntax.resolve.expressions import Builder, mistake
from reasoning.syntax.resolve.names import is_bare, normal
from reasoning.syntax.trees import Tree

_SUBJECT = Variable("X")


def rule(builder: Builder, tree: Tree) -> rules.Rule:
    head, body = tree.args
    return rules.Rule(_conditions(builder, head), _conditions(builder, body), head.op == "|")


def query(builder: Builder, tree: Tree, predicates: Collection[Predicate]) -> rules.Query:
    """`predicates` are those of the rules; they tell `?- rain` from `?- Person`."""
    body = tree.args[0]
    if body.op == "instances":
        alternatives: tuple[rules.Body, ...] = ((applied(builder, body.args[0], (_SUBJECT,)),),)
    else:
        alternatives = tuple(_conditions(builder, alternative) for alternative in body.args)
        if len(alternatives) == 1 and len(alternatives[0]) == 1:
            only = body.args[0].args[0]
            alternatives = ((_instances(builder, only, predicates) or alternatives[0][0],),)
    if len(tree.args) == 1:
        return rules.Query(alternatives)
    width = len(rules.Query(alternatives).variables)
    expected = []
    for answer in tree.args[1].args:
        if len(answer.args) != width:
            shape = {0: "`true` or `false`", 1: "`{a, b}`"}.get(
                width, f"tuples of {width}, as in `{{(a, b)}}`"
            )
            raise mistake(f"An answer needs a value for each variable of the query. Write {shape}.", answer)
        expected.append(rules.ExpectedAnswer(tuple(map(builder.names.constant, answer.args)), answer.text))
    return rules.Query(alternatives, tuple(expected))


def _instances(builder: Builder, tree: Tree, predicates: Collection[Predicate]) -> rules.AnyAtom | None:
    """The atom that a query means if it is only `Person` or `not Person`."""
    atom = tree.args[0] if tree.op == "naf" else tree
    if atom.op != "atom" or len(atom.args) > 1 or atom.text:
        return None
    iri = builder.names.predicate(atom.args[0])
    if Predicate(iri, 0) in predicates:
        return None
    if Class in builder.kinds.of(iri) and tree is not atom:
        return applied(builder, Tree("not", tree.start, tree.end, atom.args), (_SUBJECT,))
    is_unary = Class in builder.kinds.of(iri) or Predicate(iri, 1) in predicates
    return rules.Atom(iri, (_SUBJECT,)) if is_unary and tree is atom else None


def _conditions(builder: Builder, tree: Tree) -> rules.Body:
    return tuple(
        rules.Not(_atom(builder, arg.args[0])) if arg.op == "naf" else _atom(builder, arg)
        for arg in tree.args
    )


def _atom(builder: Builder, tree: Tree) -> rules.AnyAtom:
    if tree.op == "comparison":
        return rules.Comparison(tree.text, _term(builder, tree.args[0]), _term(builder, tree.args[1]))
    terms = tuple([_term(builder, arg) for arg in tree.args[1:]])
    if tree.op == "applied":
        return applied(builder, tree.args[0], terms, tree.text)
    if not tree.text:
        return named_atom(builder, tree.args[0], terms)
    iri = builder.names.predicate(tree.args[0])
    if tree.text != "datatype:":
        return (rules.BuiltInAtom if tree.text == "builtin:" else rules.Atom)(iri, terms)
    if len(terms) != 1:
        raise mistake("A datatype takes one argument.", tree)
    return rules.DataRangeAtom(Datatype(iri), terms[0])


def named_atom(builder: Builder, name: Tree, terms: tuple[Term, ...]) -> rules.AnyAtom:
    iri = builder.names.predicate(name)
    is_implicit = terms and name.text in keywords.IMPLICIT_PREDICATES and is_bare(name.text)
    if is_implicit and not builder.names.has_predicate(iri) and not builder.kinds.of(iri):
        iri = keywords.IMPLICIT_PREDICATES[name.text]
    if keywords.is_built_in(iri):
        return rules.BuiltInAtom(iri, terms)
    if iri in (keywords.SAME_AS, keywords.DIFFERENT_FROM):
        if len(terms) != 2:
            raise mistake(f"`{name.text}` takes two arguments.", name)
        return (rules.SameIndividualAtom if iri == keywords.SAME_AS else rules.DifferentIndividualsAtom)(
            *terms
        )
    if len(terms) == 1 and builder.kinds.of(iri) & {Class, Datatype} == {Datatype}:
        return rules.DataRangeAtom(Datatype(iri), terms[0])
    return rules.Atom(iri, terms)


def applied(builder: Builder, predicate: Tree, terms: tuple[Term, ...], tag: str = "") -> rules.AnyAtom:
    """An expression in the place of a predicate."""
    if predicate.op == "name" and not tag:
        return named_atom(builder, predicate, terms)
    if len(terms) > 1:
        return rules.RelationAtom(builder.relation(predicate, len(terms)), terms)
    kind = keywords.KIND_OF_TAG.get(tag) or builder.decide([predicate], Class, Datatype)
    if kind is Datatype:
        return rules.DataRangeAtom(builder.data_range(predicate), terms[0])
    return rules.ClassAtom(builder.concept(predicate), terms[0]) if kind else rules.Atom("")


def _term(builder: Builder, tree: Tree) -> Term:
    match tree.op:
        case "variable":
            return Variable(tree.text if tree.end - tree.start > len(tree.text) + 1 else normal(tree.text))
        case "truth or variable":
            return builder.names.truth(tree.text) or Variable(tree.text)
        case "operation":
            return Operation(tree.text, tuple([_term(builder, arg) for arg in tree.args]))
    return builder.names.constant(tree)
