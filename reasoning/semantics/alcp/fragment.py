"""What alcp accepts: ALC, facts, and rules with one atom in the head."""

from reasoning.checks.fragments import Refusal
from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model.document import Content
from reasoning.model.entities import DataProperty, ObjectProperty, Relation
from reasoning.model.names import OWL, local_name
from reasoning.model.node import Node, walk
from reasoning.model.rules import Atom, ClassAtom, Comparison, Not, RelationAtom, Rule, SameIndividualAtom

_AXIOMS = (
    ax.SubClassOf, ax.EquivalentClasses, ax.DisjointClasses, ax.DisjointUnion, ax.ObjectPropertyDomain,
    ax.ObjectPropertyRange, ax.ClassAssertion, ax.ObjectPropertyAssertion, ax.DataPropertyAssertion,
    ax.NegativeObjectPropertyAssertion, ax.NegativeDataPropertyAssertion, ax.DifferentIndividuals,
    ax.DatatypeDefinition,
)  # fmt: skip
_BEYOND_ALC: dict[str, tuple[type[Node], ...]] = {
    "an inverse property": (ex.ObjectInverseOf, ax.InverseObjectProperties, ax.SymmetricObjectProperty),
    "a class that names individuals": (ex.ObjectOneOf, ex.ObjectHasValue),
    "Self": (ex.ObjectHasSelf,),
    "a number restriction": (ex.ObjectMinCardinality, ex.ObjectMaxCardinality, ex.ObjectExactCardinality),
    "a restriction on a data property": (
        ex.DataSomeValuesFrom, ex.DataAllValuesFrom, ex.DataHasValue,
        ex.DataMinCardinality, ex.DataMaxCardinality, ex.DataExactCardinality,
    ),
    "an n-ary relation": (Relation, ex.Projection, ex.RelationTop, ex.Selection, ex.RelationOneOf),
    "a property expression": (RelationAtom, ax.SubRelationOf, ax.RelationAssertion),
    "an equality of names, which are unique": (ax.SameIndividual,),
    "a transitive property": (ax.TransitiveObjectProperty,),
    "a key": (ax.HasKey,),
}  # fmt: skip
_REASONS = {kind: reason for reason, kinds in _BEYOND_ALC.items() for kind in kinds}


def refuse(content: Content) -> Refusal | None:
    for node in walk(content):
        if type(node) in _REASONS:
            return Refusal(_REASONS[type(node)])
        if isinstance(node, ObjectProperty | DataProperty) and node.iri.startswith(OWL):
            return Refusal(f"owl:{local_name(node.iri)}")
    if isinstance(content, Rule):
        return _refuse_head(content)
    if isinstance(content, ax.LogicalAxiom) and not isinstance(content, _AXIOMS):
        return Refusal("an axiom about properties, which ALC lacks")
    return None


def _refuse_head(rule: Rule) -> Refusal | None:
    if any(isinstance(condition, Not) for condition in rule.head):
        return Refusal("'not' in a head")
    if rule.disjunctive and len(rule.head) > 1:
        return Refusal("a disjunctive head")
    for atom in rule.head:
        if isinstance(atom, SameIndividualAtom) or (isinstance(atom, Comparison) and atom.operator == "="):
            return Refusal("an equality in a head, since names are unique")
        if not isinstance(atom, Atom | ClassAtom):
            return Refusal("a comparison or built-in in a head")
    return None
