"""What OWL 2 DL does not allow: in one axiom, and in the ontology as a whole."""

from collections.abc import Iterable, Iterator, Mapping

from reasoning.checks.fragments import Refusal
from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model.diagnostics import NOWHERE, Diagnostic, LimitError, Severity, error
from reasoning.model.digraph import component_numbers
from reasoning.model.document import Statement
from reasoning.model.entities import Class, DataProperty, Datatype, ObjectProperty, Relation
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.names import local_name
from reasoning.model.node import walk
from reasoning.ontology import normal as nf
from reasoning.ontology.basics import datatype_definitions
from reasoning.ontology.normalise import TOP_DATA, TOP_ROLE, NormalForm
from reasoning.ontology.roles import RoleHierarchy

_RELATIONAL = {Relation, ex.Projection, ex.RelationTop, ex.Selection, ex.RelationOneOf}
_COMPOSED = {
    ex.RelationComplementOf,
    ex.RelationIntersectionOf,
    ex.RelationUnionOf,
    ax.SubRelationOf,
    ax.RelationAssertion,
}
_INCLUSIONS = (
    ax.SubObjectPropertyOf,
    ax.EquivalentObjectProperties,
    ax.InverseObjectProperties,
    ax.SymmetricObjectProperty,
    ax.TransitiveObjectProperty,
)
_SIMPLE_ONLY = {
    ex.ObjectMinCardinality,
    ex.ObjectMaxCardinality,
    ex.ObjectExactCardinality,
    ex.ObjectHasSelf,
    ax.FunctionalObjectProperty,
    ax.InverseFunctionalObjectProperty,
    ax.IrreflexiveObjectProperty,
    ax.AsymmetricObjectProperty,
    ax.DisjointObjectProperties,
}


def _constructs(axiom: object) -> set[type]:
    """The types of the axiom's nodes. The two shapes that fill large ontologies need no look inside."""
    match axiom:
        case ax.SubClassOf(Class(), Class() | ex.ObjectSomeValuesFrom(ObjectProperty(), Class())):
            return set()
    return set(map(type, walk(axiom)))


def refuse_axiom(axiom: object) -> Refusal | None:
    """Why OWL 2 has no meaning for an axiom or a class expression, or None if it has one."""
    constructs = _constructs(axiom)
    if not constructs.isdisjoint(_RELATIONAL):
        return Refusal("an n-ary relation")
    if not constructs.isdisjoint(_COMPOSED):
        return Refusal("'and', 'or' or 'not' on properties")
    top = DataProperty(TOP_DATA)
    allowed = isinstance(axiom, ax.Declaration) or (
        isinstance(axiom, ax.SubDataPropertyOf) and axiom.sup == top
    )
    if DataProperty in constructs and not allowed and top in walk(axiom):
        return Refusal("owl:topDataProperty other than as a superproperty")
    return None


def global_restrictions(kb: KnowledgeBase) -> list[Diagnostic]:
    """Errors for the global restrictions of OWL 2 DL, where reasoning depends on them.

    Rules alone can decide an ontology with no disjunction and no existential, whatever its properties.
    """
    found = list(_datatype_problems(kb.axioms))
    inclusions = [statement for statement in kb.axioms if isinstance(statement.content, _INCLUSIONS)]
    hierarchy = RoleHierarchy(NormalForm(inclusions).rules)
    if found or not any(hierarchy.chains.values()):
        return found

    def rules_of(statements: Iterable[Statement]) -> nf.Rules:
        return NormalForm([s for s in statements if refuse_axiom(s.content) is None]).rules

    try:
        uses = rules_of(s for s in kb.axioms if not _constructs(s.content).isdisjoint(_SIMPLE_ONLY))
        found = role_problems(uses, hierarchy)
        if found and all(nf.is_horn(r) and not isinstance(r, nf.Exists) for r in rules_of(kb.axioms)):
            return []
    except LimitError as problem:
        return [problem.diagnostic]
    return found


def role_problems(rules: Mapping[nf.Rule, Statement | None], hierarchy: RoleHierarchy) -> list[Diagnostic]:
    """Chains that are not regular, and composite properties where only simple ones may stand."""
    found: dict[Diagnostic, None] = {}
    for chain in hierarchy.irregular():
        source = hierarchy.chains[chain]
        message = (
            f"This chain defines {local_name(chain.sup.name)} through itself, other than as its first "
            "or last step, which OWL 2 DL does not allow. State it as a rule."
        )
        found[error("irregular-chain", message, source.span if source else NOWHERE)] = None
    for rule, source in rules.items():
        for role, use in _simple_uses(rule):
            if chains := hierarchy.chains_of(role):
                found[_non_simple(role, use, source, hierarchy.chains[chains[0]])] = None
    return list(found)


def _simple_uses(rule: nf.Rule) -> list[tuple[nf.Role, str]]:
    match rule:
        case nf.AtMost(role=role):
            return [(role, "be functional or counted")]
        case nf.HasLoop(role):
            return [(role, "be irreflexive or tested with Self")]
        case nf.DisjointRoles(first, second):
            return [(role, "be asymmetric or disjoint with another") for role in (first, second)]
        case nf.Exists(count=count, role=role) if count > 1:
            return [(role, "be counted")]
    return []


def _non_simple(role: nf.Role, use: str, source: Statement | None, cause: Statement | None) -> Diagnostic:
    name, span = local_name(role.name), source.span if source else NOWHERE
    if cause is None:
        why = f"it includes {local_name(TOP_ROLE)}"
    else:
        kind = "transitivity" if isinstance(cause.content, ax.TransitiveObjectProperty) else "chain"
        names = dict.fromkeys(local_name(n.iri) for n in walk(cause.content) if hasattr(n, "iri"))
        place = f" on line {cause.span.line}" if cause.span.line else ""
        why = f"the {kind} axiom on {', '.join(names)}{place} implies it"
    message = (
        f"In OWL 2 DL, {name} cannot {use}, because {why}. Remove one of the two, or state it as a rule."
    )
    related = (cause.span,) if cause else ()
    return Diagnostic(Severity.ERROR, "non-simple-property", message, span, name, related=related)


def _datatype_problems(statements: list[Statement]) -> Iterator[Diagnostic]:
    definitions = datatype_definitions(statements)
    uses = {name: [n for n in walk(body) if isinstance(n, Datatype)] for name, body in definitions.items()}
    number = component_numbers(uses)
    for statement in statements:
        if isinstance(axiom := statement.content, ax.DatatypeDefinition):
            name = local_name(axiom.datatype.iri)
            if axiom.range != definitions[axiom.datatype]:
                message = f"The datatype {name} is defined twice. Keep one definition."
            elif any(number[used] == number[axiom.datatype] for used in uses[axiom.datatype]):
                message = f"The datatype {name} is defined through itself."
            else:
                continue
            yield error("datatype-definition", message, statement.span)
