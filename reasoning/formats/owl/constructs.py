"""One table of OWL's constructs, from which Functional syntax and OWL/XML are read and written."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from enum import StrEnum
from typing import Any, NamedTuple, TypeAlias

from reasoning.formats.owl import swrl
from reasoning.formats.owl.reading import Reading
from reasoning.model import axioms as ax
from reasoning.model import entities as en
from reasoning.model import expressions as ex
from reasoning.model import rules
from reasoning.model.document import FactKind
from reasoning.model.names import is_anonymous
from reasoning.model.node import Node, fields
from reasoning.model.terms import Fact, Literal, Variable


class Sort(StrEnum):
    """What can stand in a place. The values are for messages."""

    CONCEPT = "a class expression"
    CLASS = "a class name"
    RANGE = "a data range"
    DATATYPE = "a datatype"
    ROLE = "an object property expression"
    SUBROLE = "an object property expression or a chain"
    OBJECT = "an object property"
    DATA = "a data property"
    NOTE = "an annotation property"
    ENTITY = "an entity such as Class(…)"
    INDIVIDUAL = "an individual"
    LITERAL = "a literal"
    NUMBER = "a number"
    IRI = "an IRI"
    SUBJECT = "an IRI or an anonymous individual"
    VALUE = "a literal, an IRI or an anonymous individual"
    FACET = "a facet and its value"
    ROLES = "object properties in brackets"
    DATAS = "data properties in brackets"
    WHO = "a variable or an individual"
    WHAT = "a variable or a literal"
    ATOM = "an atom"
    BODY = "Body(…)"
    HEAD = "Head(…)"
    ANNOTATION = "an annotation"
    AXIOM = "an axiom"


class Tree(NamedTuple):
    """`name(children)`. The name is empty for the bracketed groups of a key."""

    name: str
    children: list[Branch]
    line: int = 0


Branch: TypeAlias = Tree | Literal | str | int


class Construct(NamedTuple):
    """A place is a sort, then `+` or `*` if it repeats, or `?` if it may be left out."""

    sort: Sort
    make: Callable[..., Any]
    places: tuple[tuple[Sort, str], ...]


def _places(signature: str) -> tuple[tuple[Sort, str], ...]:
    return tuple(
        (Sort[word.rstrip("+*?")], word[-1] if word[-1] in "+*?" else "") for word in signature.split()
    )


def _relation_atom(relation: ex.RelationExpression, *arguments: Any) -> rules.RelationAtom:
    return rules.RelationAtom(relation, arguments)


_SIGNATURES: dict[Sort, dict[str, list[type[Node]]]] = {
    Sort.ROLE: {"OBJECT": [ex.ObjectInverseOf]},
    Sort.SUBROLE: {"ROLE+": [ax.ObjectPropertyChain]},
    Sort.FACET: {"IRI LITERAL": [ex.FacetRestriction]},
    Sort.RANGE: {
        "RANGE+": [ex.DataIntersectionOf, ex.DataUnionOf],
        "RANGE": [ex.DataComplementOf],
        "LITERAL+": [ex.DataOneOf],
        "DATATYPE FACET+": [ex.DatatypeRestriction],
    },
    Sort.CONCEPT: {
        "CONCEPT+": [ex.ObjectIntersectionOf, ex.ObjectUnionOf],
        "CONCEPT": [ex.ObjectComplementOf],
        "INDIVIDUAL+": [ex.ObjectOneOf],
        "ROLE CONCEPT": [ex.ObjectSomeValuesFrom, ex.ObjectAllValuesFrom],
        "ROLE INDIVIDUAL": [ex.ObjectHasValue],
        "ROLE": [ex.ObjectHasSelf],
        "NUMBER ROLE CONCEPT?": [ex.ObjectMinCardinality, ex.ObjectMaxCardinality, ex.ObjectExactCardinality],
        "DATA RANGE": [ex.DataSomeValuesFrom, ex.DataAllValuesFrom],
        "DATA LITERAL": [ex.DataHasValue],
        "NUMBER DATA RANGE?": [ex.DataMinCardinality, ex.DataMaxCardinality, ex.DataExactCardinality],
    },
    Sort.ANNOTATION: {"NOTE VALUE": [ax.Annotation]},
    Sort.ATOM: {
        "CONCEPT WHO": [rules.ClassAtom],
        "RANGE WHAT": [rules.DataRangeAtom],
        "IRI WHAT*": [rules.BuiltInAtom],
        "WHO WHO": [rules.SameIndividualAtom, rules.DifferentIndividualsAtom],
    },
    Sort.AXIOM: {
        "ENTITY": [ax.Declaration],
        "CONCEPT CONCEPT": [ax.SubClassOf],
        "CONCEPT+": [ax.EquivalentClasses, ax.DisjointClasses],
        "CLASS CONCEPT+": [ax.DisjointUnion],
        "SUBROLE ROLE": [ax.SubObjectPropertyOf],
        "ROLE+": [ax.EquivalentObjectProperties, ax.DisjointObjectProperties],
        "ROLE ROLE": [ax.InverseObjectProperties],
        "ROLE CONCEPT": [ax.ObjectPropertyDomain, ax.ObjectPropertyRange],
        "ROLE": [
            ax.FunctionalObjectProperty, ax.InverseFunctionalObjectProperty, ax.ReflexiveObjectProperty,
            ax.IrreflexiveObjectProperty, ax.SymmetricObjectProperty, ax.AsymmetricObjectProperty,
            ax.TransitiveObjectProperty,
        ],
        "DATA DATA": [ax.SubDataPropertyOf],
        "DATA+": [ax.EquivalentDataProperties, ax.DisjointDataProperties],
        "DATA CONCEPT": [ax.DataPropertyDomain],
        "DATA RANGE": [ax.DataPropertyRange],
        "DATA": [ax.FunctionalDataProperty],
        "DATATYPE RANGE": [ax.DatatypeDefinition],
        "CONCEPT ROLES DATAS": [ax.HasKey],
        "INDIVIDUAL+": [ax.SameIndividual, ax.DifferentIndividuals],
        "CONCEPT INDIVIDUAL": [ax.ClassAssertion],
        "ROLE INDIVIDUAL INDIVIDUAL": [ax.ObjectPropertyAssertion, ax.NegativeObjectPropertyAssertion],
        "DATA INDIVIDUAL LITERAL": [ax.DataPropertyAssertion, ax.NegativeDataPropertyAssertion],
        "NOTE SUBJECT VALUE": [ax.AnnotationAssertion],
        "NOTE NOTE": [ax.SubAnnotationPropertyOf],
        "NOTE IRI": [ax.AnnotationPropertyDomain, ax.AnnotationPropertyRange],
    },
}  # fmt: skip
CONSTRUCTS = {
    kind.__name__: Construct(sort, kind, _places(signature))
    for sort, signatures in _SIGNATURES.items()
    for signature, kinds in signatures.items()
    for kind in kinds
} | {
    "ObjectPropertyAtom": Construct(Sort.ATOM, _relation_atom, _places("ROLE WHO WHO")),
    "DataPropertyAtom": Construct(Sort.ATOM, _relation_atom, _places("DATA WHO WHAT")),
    "DLSafeRule": Construct(Sort.AXIOM, swrl.rule, _places("BODY HEAD")),
}
ENTITIES: dict[str, Callable[[str], en.Entity]] = {
    kind.__name__: kind
    for kind in (
        en.Class,
        en.Datatype,
        en.ObjectProperty,
        en.DataProperty,
        en.AnnotationProperty,
        en.NamedIndividual,
    )
}
_NAMED = {
    Sort.CONCEPT: "Class", Sort.CLASS: "Class", Sort.RANGE: "Datatype", Sort.DATATYPE: "Datatype",
    Sort.ROLE: "ObjectProperty", Sort.SUBROLE: "ObjectProperty", Sort.OBJECT: "ObjectProperty",
    Sort.DATA: "DataProperty", Sort.NOTE: "AnnotationProperty",
    Sort.INDIVIDUAL: "NamedIndividual", Sort.WHO: "NamedIndividual", Sort.WHAT: "NamedIndividual",
}  # fmt: skip
_GROUPS = {
    Sort.ROLES: ("", Sort.ROLE), Sort.DATAS: ("", Sort.DATA),
    Sort.BODY: ("Body", Sort.ATOM), Sort.HEAD: ("Head", Sort.ATOM),
}  # fmt: skip
_RESOURCES = (Sort.INDIVIDUAL, Sort.WHO, Sort.WHAT, Sort.SUBJECT, Sort.VALUE)
_FACTS = {
    "ClassAssertion": (FactKind.CLASS, ("Class", "NamedIndividual")),
    "ObjectPropertyAssertion": (FactKind.OBJECT, ("ObjectProperty", "NamedIndividual", "NamedIndividual")),
    "DataPropertyAssertion": (FactKind.DATA, ("DataProperty", "NamedIndividual", "")),
}
_SAME_AS_ONE = (ex.ObjectIntersectionOf, ex.ObjectUnionOf, ex.DataIntersectionOf, ex.DataUnionOf)


def add_tree(tree: Tree, reading: Reading) -> None:
    """Add an axiom, or an annotation of the ontology."""
    if tree.name in _FACTS and _add_plain_fact(tree, reading):
        return
    if tree.name == "Annotation":
        reading.document.annotations.append(_build(tree, Sort.ANNOTATION, tree, reading))
        return
    annotations, bare = _split_annotations(tree, reading)
    reading.add(_build(bare, Sort.AXIOM, Tree("Ontology", [], tree.line), reading), annotations, tree.line)


def _add_plain_fact(tree: Tree, reading: Reading) -> bool:
    """A short way for the assertions that large files consist of."""
    kind, wrappers = _FACTS[tree.name]
    if len(tree.children) != len(wrappers):
        return False
    row: list[Any] = []
    for child, wrapper in zip(tree.children, wrappers, strict=True):
        if type(child) is Tree and child.name == wrapper and len(child.children) == 1:
            child = child.children[0]
        if type(child) is not (str if wrapper else Literal):
            return False
        row.append(child)
    if is_anonymous(row[0]):
        return False
    reading.facts.add(kind, Fact(row[0], tuple(row[1:])), tree.line)
    return True


def _split_annotations(tree: Tree, reading: Reading) -> tuple[tuple[ax.Annotation, ...], Tree]:
    notes = [child for child in tree.children if isinstance(child, Tree) and child.name == "Annotation"]
    if not notes:
        return (), tree
    rest = [child for child in tree.children if not (isinstance(child, Tree) and child.name == "Annotation")]
    return tuple(_build(note, Sort.ANNOTATION, tree, reading) for note in notes), tree._replace(children=rest)


def _build(branch: Branch, sort: Sort, parent: Tree, reading: Reading) -> Any:
    match branch:
        case str() if sort in _RESOURCES or (sort is Sort.IRI and not is_anonymous(branch)):
            return branch
        case str() if sort in _NAMED and not is_anonymous(branch):
            return ENTITIES[_NAMED[sort]](branch)
        case Literal() if sort in (Sort.LITERAL, Sort.VALUE, Sort.WHAT):
            return branch
        case int() if sort is Sort.NUMBER:
            return branch
        case Tree(name, [str(iri)]) if name in ENTITIES and not is_anonymous(iri):
            if sort is Sort.ENTITY:
                return ENTITIES[name](iri)
            if _NAMED.get(sort) == name or (sort in _RESOURCES and name == "NamedIndividual"):
                return _build(iri, sort, parent, reading)
        case Tree("Variable", [str(iri)]) if sort in (Sort.WHO, Sort.WHAT):
            return Variable(iri)
        case Tree(name, children) if sort in _GROUPS and name == _GROUPS[sort][0]:
            return tuple(_build(child, _GROUPS[sort][1], branch, reading) for child in children)
        case Tree(name) if name in CONSTRUCTS:
            if (sort, CONSTRUCTS[name].sort) in ((sort, sort), (Sort.SUBROLE, Sort.ROLE)):
                return _construct(branch, reading)
    if isinstance(branch, Tree):
        found, line = f"“{branch.name}(…)”", branch.line
    else:
        found, line = "a literal" if isinstance(branch, Literal) else f"“{str(branch)[:80]}”", parent.line
    raise reading.mistake(f"{parent.name or 'HasKey'} needs {sort.value} here, not {found}.", line)


def _construct(tree: Tree, reading: Reading) -> Any:
    _, make, places = CONSTRUCTS[tree.name]
    nested: tuple[ax.Annotation, ...] = ()
    if make is ax.Annotation:
        nested, tree = _split_annotations(tree, reading)
    children, arguments = tree.children, []
    for index, (sort, repeat) in enumerate(places):
        if index >= len(children) and repeat in ("", "+"):
            raise reading.mistake(f"{tree.name} lacks {sort.value}.", tree.line)
        if repeat in ("+", "*"):
            arguments.append(tuple([_build(child, sort, tree, reading) for child in children[index:]]))
            break
        if index < len(children):
            arguments.append(_build(children[index], sort, tree, reading))
    else:
        if len(children) > len(places):
            raise reading.mistake(
                f"{tree.name} takes {len(places)} arguments, not {len(children)}.", tree.line
            )
    if make in _SAME_AS_ONE and len(children) == 1:
        return arguments[0][0]
    return make(*arguments, nested) if nested else make(*arguments)


def tree_of(node: Node, annotations: tuple[ax.Annotation, ...] = ()) -> Tree:
    """The inverse of reading. Each name is wrapped in its kind, as in OWL/XML."""
    name, values = type(node).__name__, fields(node)
    match node:
        case en.Entity(iri):
            return Tree(name, [iri])
        case Variable(variable):
            return Tree(name, [swrl.VARIABLES + variable])
        case ax.Annotation():
            annotations, values = node.annotations, values[:2]
        case rules.Rule(head, body):
            name, values = "DLSafeRule", (body, head)
        case rules.RelationAtom(relation, arguments):
            name = "DataPropertyAtom" if isinstance(relation, en.DataProperty) else "ObjectPropertyAtom"
            values = (relation, *arguments)
    children: list[Branch] = [tree_of(annotation) for annotation in annotations]
    for (sort, repeat), value in zip(CONSTRUCTS[name].places, values, strict=True):
        if sort in _GROUPS:
            children.append(Tree(_GROUPS[sort][0], [*_branches(value, _GROUPS[sort][1])]))
        elif repeat != "?" or value not in (en.THING, en.ANY_LITERAL):
            children += _branches(value if isinstance(value, tuple) else (value,), sort)
    return Tree(name, children)


def _branches(values: tuple[Any, ...], sort: Sort) -> Iterator[Branch]:
    for value in values:
        if isinstance(value, str) and sort in _NAMED and not is_anonymous(value):
            yield Tree("NamedIndividual", [value])
        else:
            yield value if isinstance(value, str | int | Literal) else tree_of(value)
