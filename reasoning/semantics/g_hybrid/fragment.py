"""What g-hybrid accepts: whatever has a translation to guarded rules, and rules with one minimal head."""

from reasoning.checks.fragments import Refusal
from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model.document import Content, Statement
from reasoning.model.entities import DataProperty, ObjectProperty
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.names import OWL, local_name
from reasoning.model.node import Node, fields, walk
from reasoning.model.rules import Atom, BuiltInAtom, Not, Rule
from reasoning.translate.rules import VALUES, clauses_of

_UNGUARDED = {
    ax.TransitiveObjectProperty: "a transitive property",
    ax.ObjectPropertyChain: "a property chain",
    ax.FunctionalObjectProperty: "a functional property",
    ax.FunctionalDataProperty: "a functional property",
    ax.InverseFunctionalObjectProperty: "an inverse functional property",
    ax.HasKey: "a key",
}
_COMPOSED = (ex.RelationComplementOf, ex.RelationIntersectionOf, ex.RelationUnionOf)


def refuse(content: Content, kb: KnowledgeBase) -> Refusal | None:
    for node in walk(content):
        if reason := _objection(node, kb):
            return Refusal(reason)
    return _refuse_rule(content, kb) if isinstance(content, Rule) else None


def is_closed(atom: object, kb: KnowledgeBase) -> bool:
    return isinstance(atom, Atom) and not kb.vocabulary.is_open(atom.predicate)


def is_idle(rule: Rule, kb: KnowledgeBase) -> bool:
    """Is it a free rule for an open predicate, which is free anyway?"""
    return rule.disjunctive and any(
        isinstance(c, Not) and c.atom in rule.head and not is_closed(c.atom, kb) for c in rule.head
    )


def _refuse_rule(rule: Rule, kb: KnowledgeBase) -> Refusal | None:
    if rule.disjunctive and len({atom for atom in rule.head if is_closed(atom, kb)}) > 1:
        return Refusal("a disjunctive head with several rule predicates")
    if not is_idle(rule, kb) and any(VALUES in clause.reads for clause in clauses_of(Statement(rule), kb)):
        return Refusal("a variable that ranges over all data values")
    return None


def _objection(node: Node, kb: KnowledgeBase) -> str | None:
    match node:
        case ex.ObjectMinCardinality(count) | ex.DataMinCardinality(count) if count > 1:
            return "a number restriction"
        case ex.ObjectMaxCardinality(count) | ex.DataMaxCardinality(count) if count > 0:
            return "a number restriction"
        case ex.ObjectExactCardinality(count) | ex.DataExactCardinality(count) if count > 0:
            return "a number restriction"
        case ObjectProperty(iri) | DataProperty(iri) if iri.startswith((OWL + "top", OWL + "bottom")):
            return f"owl:{local_name(iri)}"
        case BuiltInAtom(name) if name in kb.externals:
            return "a Python predicate, which can tell two names for one individual apart"
        case _ if isinstance(node, _COMPOSED):
            (inner,) = fields(node)
            if any(
                isinstance(part, DataProperty) for part in (inner if isinstance(inner, tuple) else [inner])
            ):
                return "'and', 'or' or 'not' on a data property"
    return _UNGUARDED.get(type(node))
