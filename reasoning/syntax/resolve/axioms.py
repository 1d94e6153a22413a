"""Axioms from their trees."""

from collections.abc import Sequence
from typing import cast

from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model.document import Content, FactKind, fact_content
from reasoning.model.entities import (
    AnnotationProperty,
    Class,
    DataProperty,
    Datatype,
    Entity,
    NamedIndividual,
    ObjectProperty,
    Relation,
)
from reasoning.model.terms import Fact, Literal
from reasoning.syntax import keywords
from reasoning.syntax.resolve.expressions import Builder, mistake
from reasoning.syntax.resolve.kinds import CONNECTIVES, PROPERTY_KINDS, EntityKind
from reasoning.syntax.resolve.names import is_bare
from reasoning.syntax.trees import Tree

MAY_BE_CLASSES = ("⊑", "equivalentto", "disjointwith")
"""Axioms whose bare names are taken for classes, if nothing at all shows their kind."""
_CHARACTERISTICS = {tag.lower(): axiom for tag, axiom in keywords.CHARACTERISTIC_TAGS.items()}


def axiom(builder: Builder, tree: Tree) -> Content | None:
    """None if the builder is undecided."""
    args = tree.args
    match tree.op:
        case "declaration":
            return ax.Declaration(_declared(builder, args[0]))
        case "assertion":
            return _assertion(builder, args[0], args[1:])
        case "subclassof":
            return ax.SubClassOf(*builder.concepts(args))
        case "⊑":
            return _inclusion(builder, args, builder.decide(args, Class, *PROPERTY_KINDS, Relation))
        case "subpropertyof":
            return _inclusion(builder, args, builder.decide(args, *PROPERTY_KINDS, Relation))
        case "equivalentto":
            kind = builder.decide(args, Class, ObjectProperty, DataProperty, Datatype, Relation)
            if kind is Datatype:
                return ax.DatatypeDefinition(builder.datatype(args[0]), builder.data_range(args[1]))
            return _group(builder, tree, kind)
        case "disjointwith":
            return _group(builder, tree, builder.decide(args, Class, ObjectProperty, DataProperty, Relation))
        case "equivalentclasses:" | "disjointclasses:":
            return _group(builder, tree, Class)
        case "equivalentproperties:" | "disjointproperties:":
            return _group(builder, tree, builder.decide(args, ObjectProperty, DataProperty))
        case "disjointunionof":
            return ax.DisjointUnion(builder.entity(args[0], Class), builder.concepts(args[1:]))
        case "haskey":
            return _key(builder, args[0], args[1:])
        case "inverseof":
            return ax.InverseObjectProperties(*map(builder.role, args))
        case "domain":
            return _domain(builder, *args)
        case "range":
            return _range(builder, *args)
        case "sameindividual:":
            return ax.SameIndividual(tuple(map(builder.names.individual, args)))
        case "differentindividuals:":
            return ax.DifferentIndividuals(tuple(map(builder.names.individual, args)))
        case "functional:":
            kind = builder.decide(args, ObjectProperty, DataProperty)
            if kind is not ObjectProperty:
                return ax.FunctionalDataProperty(builder.entity(args[0], DataProperty)) if kind else None
    return cast(Content, _CHARACTERISTICS[tree.op](builder.role(args[0])))


def _declared(builder: Builder, tree: Tree) -> Entity:
    kind = keywords.KIND_OF_TAG[tree.text]
    if kind is NamedIndividual:
        return NamedIndividual(builder.names.iri(tree.args[0]))
    if kind is Relation:
        return builder.named_relation(tree.args[0], int(tree.args[1].text))
    return builder.entity(tree, kind)


def _inclusion(builder: Builder, args: Sequence[Tree], kind: EntityKind | None) -> Content | None:
    sub, sup = args
    if kind is None:
        return None
    if kind is Class:
        return ax.SubClassOf(builder.concept(sub), builder.concept(sup))
    if kind is Relation or any(arg.op in (*CONNECTIVES, "{", "top", "selection") for arg in args):
        arity = builder.arity(args)
        return ax.SubRelationOf(builder.relation(sub, arity), builder.relation(sup, arity)) if arity else None
    if Relation in (builder.kinds.decide([arg], (kind, Relation), builder.names) for arg in args):
        return _inclusion(builder, args, Relation)
    if kind is DataProperty:
        return ax.SubDataPropertyOf(builder.entity(sub, DataProperty), builder.entity(sup, DataProperty))
    if kind is AnnotationProperty:
        return ax.SubAnnotationPropertyOf(*(builder.entity(arg, AnnotationProperty) for arg in args))
    if sub.op == "o":
        return ax.SubObjectPropertyOf(
            ax.ObjectPropertyChain(tuple(map(builder.role, sub.args))), builder.role(sup)
        )
    return ax.SubObjectPropertyOf(builder.role(sub), builder.role(sup))


def _group(builder: Builder, tree: Tree, kind: EntityKind | None) -> Content | None:
    same = tree.op.startswith("equivalent")
    if kind is Class:
        return (ax.EquivalentClasses if same else ax.DisjointClasses)(builder.concepts(tree.args))
    if kind is ObjectProperty:
        roles = tuple(map(builder.role, tree.args))
        return (ax.EquivalentObjectProperties if same else ax.DisjointObjectProperties)(roles)
    if kind is DataProperty:
        properties = tuple(builder.entity(arg, DataProperty) for arg in tree.args)
        return (ax.EquivalentDataProperties if same else ax.DisjointDataProperties)(properties)
    if kind is Relation:
        raise mistake("Relations have only `SubPropertyOf`. Write two inclusions, or one with `not`.", tree)
    return None


def _key(builder: Builder, subject: Tree, properties: Sequence[Tree]) -> Content:
    kinds = [(prop, builder.decide([prop], ObjectProperty, DataProperty)) for prop in properties]
    return ax.HasKey(
        builder.concept(subject),
        tuple(builder.role(prop) for prop, kind in kinds if kind is ObjectProperty),
        tuple(builder.entity(prop, DataProperty) for prop, kind in kinds if kind is DataProperty),
    )


def _domain(builder: Builder, prop: Tree, domain: Tree) -> Content | None:
    kind = builder.decide([prop], *PROPERTY_KINDS)
    if kind is AnnotationProperty:
        return ax.AnnotationPropertyDomain(builder.entity(prop, AnnotationProperty), _iri(builder, domain))
    if kind is DataProperty:
        return ax.DataPropertyDomain(builder.entity(prop, DataProperty), builder.concept(domain))
    return ax.ObjectPropertyDomain(builder.role(prop), builder.concept(domain)) if kind else None


def _range(builder: Builder, prop: Tree, values: Tree) -> Content | None:
    kind = builder.property_kind(prop, [values], AnnotationProperty)
    if kind is AnnotationProperty:
        return ax.AnnotationPropertyRange(builder.entity(prop, AnnotationProperty), _iri(builder, values))
    if kind is DataProperty:
        return ax.DataPropertyRange(builder.entity(prop, DataProperty), builder.data_range(values))
    return ax.ObjectPropertyRange(builder.role(prop), builder.concept(values)) if kind else None


def _iri(builder: Builder, tree: Tree) -> str:
    if tree.op != "name":
        raise mistake("The domain or range of an annotation property is a single name.", tree)
    return builder.names.predicate(tree)


def equality_of(builder: Builder, name: Tree) -> type[ax.SameIndividual | ax.DifferentIndividuals] | None:
    """The axiom that `sameAs(a, b)` or `differentFrom(a, b)` stands for."""
    iri = builder.names.iri(name)
    if is_bare(name.text) and not builder.kinds.is_property(iri):
        iri = keywords.EQUALITIES.get(name.text, iri)
    if iri == keywords.SAME_AS:
        return ax.SameIndividual
    return ax.DifferentIndividuals if iri == keywords.DIFFERENT_FROM else None


def fact_kind(builder: Builder, iri: str, arity: int, has_value: bool) -> FactKind | None:
    """What an ABox atom with a named predicate asserts. None stands for an annotation."""
    if arity == 1:
        builder.kinds.add(iri, Class)
        return FactKind.CLASS
    if arity in builder.kinds.arities.get(iri, ()):
        return FactKind.RELATION
    if arity > 2:
        return FactKind.RULE
    kind, known = DataProperty if has_value else ObjectProperty, builder.kinds.of(iri)
    if AnnotationProperty in known and kind not in known:
        return None
    if kind not in known and known & {DataProperty, ObjectProperty}:
        builder.mixed[iri] = kind
    builder.kinds.add(iri, kind)
    return FactKind.DATA if has_value else FactKind.OBJECT


def _assertion(builder: Builder, predicate: Tree, terms: Sequence[Tree]) -> Content | None:
    names = builder.names
    if len(terms) == 1:
        return ax.ClassAssertion(builder.concept(predicate), names.individual(terms[0]))
    row = tuple(map(names.constant, terms))
    has_value = isinstance(row[1], Literal)
    if predicate.op == "name":
        iri = names.predicate(predicate)
        is_known = builder.kinds.is_property(iri) if len(row) == 2 else iri in builder.kinds.arities
        if not is_known and not builder.settle(None, Relation):
            return None
        if len(row) == 2 and (equality := equality_of(builder, predicate)):
            return equality(tuple(map(names.individual, terms)))
        kind = fact_kind(builder, iri, len(row), has_value)
        if kind is None:
            return ax.AnnotationAssertion(AnnotationProperty(iri), names.individual(terms[0]), row[1])
        if kind in (FactKind.OBJECT, FactKind.DATA):
            names.individual(terms[0])
        return fact_content(kind, Fact(iri, row))
    if predicate.op == "tagged" and predicate.text == "annotationproperty:" and len(row) == 2:
        prop = builder.entity(predicate, AnnotationProperty)
        return ax.AnnotationAssertion(prop, names.individual(terms[0]), row[1])
    inner = predicate.args[0] if predicate.op == "not" else predicate
    if (
        len(row) == 2
        and inner.op == "name"
        and 2 not in builder.kinds.arities.get(names.predicate(inner), ())
    ):
        denied = builder.entity(inner, DataProperty) if has_value else builder.role(inner)
        relation: ex.RelationExpression = ex.RelationComplementOf(denied)
    else:
        relation = builder.relation(predicate, len(row))
    return _relation_assertion(builder, relation, terms) or ax.RelationAssertion(relation, row)


def _relation_assertion(
    builder: Builder, relation: ex.RelationExpression, terms: Sequence[Tree]
) -> Content | None:
    """The OWL axiom that states this, if there is one."""
    individual = builder.names.individual
    prop = relation.operand if isinstance(relation, ex.RelationComplementOf) else relation
    if isinstance(prop, ObjectProperty | ex.ObjectInverseOf):
        of_objects = ax.ObjectPropertyAssertion if prop is relation else ax.NegativeObjectPropertyAssertion
        return of_objects(prop, individual(terms[0]), individual(terms[1]))
    if isinstance(prop, DataProperty):
        of_values = ax.DataPropertyAssertion if prop is relation else ax.NegativeDataPropertyAssertion
        return of_values(prop, individual(terms[0]), builder.names.literal(terms[1]))
    return None
