"""Writes axioms."""

from collections.abc import Sequence

from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model.entities import (
    Class,
    DataProperty,
    Datatype,
    Entity,
    NamedIndividual,
    ObjectProperty,
    Relation,
)
from reasoning.model.names import RDFS_LABEL
from reasoning.model.node import fields
from reasoning.model.terms import Constant
from reasoning.syntax import keywords
from reasoning.syntax.resolve.kinds import PROPERTY_KINDS, EntityKind
from reasoning.syntax.writer import LOGICAL_PROPERTIES, ExpressionWriter

_CHARACTERISTICS: dict[type, str] = {axiom: tag for tag, axiom in keywords.CHARACTERISTIC_TAGS.items()}
_ANY_KIND: tuple[EntityKind, ...] = (Class, *PROPERTY_KINDS, Datatype, Relation)


def write_axiom(w: ExpressionWriter, axiom: ax.Axiom) -> str:
    if isinstance(axiom, ax.Assertion | ax.AnnotationAssertion):
        return _assertion(w, axiom)
    match axiom:
        case ax.Declaration(NamedIndividual(iri)):
            return "Individual: " + w.speller.constant(iri)
        case ax.Declaration(entity):
            return w.tagged(entity)
        case ax.SubClassOf(sub, sup):
            word = "⊑" if w.symbols and _are_classes(w, (sub, sup)) else "SubClassOf"
            return f"{w.expression(sub)} {word} {w.expression(sup)}"
        case ax.EquivalentClasses(classes) | ax.DisjointClasses(classes):
            same = isinstance(axiom, ax.EquivalentClasses)
            return _group(w, same, "Classes", list(map(w.expression, classes)), _are_classes(w, classes))
        case ax.DisjointUnion(whole, classes):
            return f"{w.expression(whole)} DisjointUnionOf {w.listed(classes) or '()'}"
        case ax.HasKey(concept, roles, data):
            keys = ", ".join(w.prop(prop, *LOGICAL_PROPERTIES) for prop in (*roles, *data))
            return f"{w.expression(concept)} HasKey {keys or '()'}"
        case ax.DatatypeDefinition(datatype, values):
            return f"{w.tagged(datatype)} EquivalentTo {w.expression(values)}"
        case ax.SubRelationOf(narrow, wide):
            return f"{w.relation(narrow)} SubPropertyOf {w.relation(wide)}"
    return _property_axiom(w, axiom)


def _property_axiom(w: ExpressionWriter, axiom: ax.Axiom) -> str:
    match axiom:
        case (
            ax.SubObjectPropertyOf(sub, sup)
            | ax.SubDataPropertyOf(sub, sup)
            | ax.SubAnnotationPropertyOf(sub, sup)
        ):
            word = "⊑" if w.symbols and _are_properties(w, (sub, sup)) else "SubPropertyOf"
            left = (
                w.expression(sub) if isinstance(sub, ax.ObjectPropertyChain) else w.prop(sub, *_ANY_KIND[1:])
            )
            is_shown = left.partition(" ")[0].endswith(":")
            return f"{left} {word} {w.prop(sup, *_ANY_KIND[1:], shown=is_shown)}"
        case (
            ax.EquivalentObjectProperties(props)
            | ax.EquivalentDataProperties(props)
            | ax.DisjointObjectProperties(props)
            | ax.DisjointDataProperties(props)
        ):
            same = isinstance(axiom, ax.EquivalentObjectProperties | ax.EquivalentDataProperties)
            texts = [w.prop(prop, *LOGICAL_PROPERTIES) for prop in props]
            return _group(w, same, "Properties", texts, _are_properties(w, props))
        case ax.InverseObjectProperties(first, second):
            return f"{w.expression(first)} InverseOf {w.expression(second)}"
        case ax.ObjectPropertyDomain(prop, domain) | ax.DataPropertyDomain(prop, domain):
            return f"{w.prop(prop)} Domain {w.expression(domain)}"
        case ax.ObjectPropertyRange(prop, values) | ax.DataPropertyRange(prop, values):
            return f"{w.restricted(prop, values)} Range {w.expression(values)}"
        case ax.AnnotationPropertyDomain(note, iri):
            return f"{w.prop(note)} Domain {w.speller.name(iri)}"
        case ax.AnnotationPropertyRange(note, iri):
            return f"{w.prop(note)} Range {w.speller.name(iri)}"
        case ax.FunctionalObjectProperty(prop) | ax.FunctionalDataProperty(prop):
            return "Functional: " + w.prop(prop, *LOGICAL_PROPERTIES)
    return f"{_CHARACTERISTICS[type(axiom)]} {w.listed(fields(axiom))}"


def _are_classes(w: ExpressionWriter, classes: Sequence[ex.ClassExpression]) -> bool:
    """Would the parser take these operands for classes, with no keyword to say so?"""
    for concept in classes:
        match concept:
            case Class() if not w.is_clear(concept, _ANY_KIND):
                return False
            case ex.ObjectComplementOf(operand) if not _are_classes(w, [operand]):
                return False
            case ex.ObjectIntersectionOf(parts) | ex.ObjectUnionOf(parts) if not _are_classes(w, parts):
                return False
    return True


def _are_properties(w: ExpressionWriter, props: Sequence[object]) -> bool:
    return all(not isinstance(prop, Entity) or w.is_clear(prop, _ANY_KIND) for prop in props)


def _group(w: ExpressionWriter, same: bool, what: str, operands: Sequence[str], is_clear: bool) -> str:
    if len(operands) == 2 and is_clear:
        word = ("≡" if w.symbols else "EquivalentTo") if same else "DisjointWith"
        return f"{operands[0]} {word} {operands[1]}"
    return f"{'Equivalent' if same else 'Disjoint'}{what}: {', '.join(operands) or '()'}"


def _assertion(w: ExpressionWriter, axiom: ax.Assertion | ax.AnnotationAssertion) -> str:
    row: Sequence[Constant]
    match axiom:
        case ax.SameIndividual(row) | ax.DifferentIndividuals(row):
            same = isinstance(axiom, ax.SameIndividual)
            texts = list(map(w.speller.constant, row))
            if len(texts) == 2 and texts[0].lower() not in ("not", "inverse"):
                return (" = " if same else " ≠ " if w.symbols else " != ").join(texts)
            return f"{'SameIndividual' if same else 'DifferentIndividuals'}: {', '.join(texts) or '()'}"
        case ax.ClassAssertion(concept, individual):
            predicate, row = w.expression(concept), (individual,)
            predicate = predicate if isinstance(concept, Class) else f"({predicate})"
        case ax.ObjectPropertyAssertion(prop, subject, value) | ax.DataPropertyAssertion(
            prop, subject, value
        ):
            predicate, row = asserted_property(w, prop), (subject, value)
        case ax.NegativeObjectPropertyAssertion(prop, subject, value) | ax.NegativeDataPropertyAssertion(
            prop, subject, value
        ):
            name = w.prop(prop, ObjectProperty, DataProperty, Relation, shown=True)
            predicate, row = f"({'¬' if w.symbols else 'not '}{name})", (subject, value)
        case ax.RelationAssertion(relation, row):
            predicate = w.relation(relation)
            predicate = predicate if isinstance(relation, Relation) else f"({predicate})"
        case ax.AnnotationAssertion(note, subject, value):
            if note.iri == RDFS_LABEL:  # the one place that shows the name behind a label
                name = w.prop(note, *PROPERTY_KINDS, Relation)
                return f"{name}({w.speller.constant(subject, by_label=False)}, {w.speller.constant(value)})"
            predicate, row = asserted_property(w, note), (subject, value)
    return f"{predicate}({w.constants(row)})"


def asserted_property(w: ExpressionWriter, prop: Entity | ex.ObjectInverseOf) -> str:
    if isinstance(prop, ex.ObjectInverseOf):
        return f"({w.expression(prop)})"
    text = w.prop(prop, *PROPERTY_KINDS, Relation, shown=isinstance(prop, DataProperty))
    is_equality = text in keywords.EQUALITIES or prop.iri in keywords.EQUALITIES.values()
    return w.tagged(prop) if is_equality else text
