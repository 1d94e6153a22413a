"""Entailment as inconsistency: the ways in which an axiom can fail."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, count, pairwise, permutations

from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model.diagnostics import LimitError, error
from reasoning.model.document import Statement
from reasoning.model.entities import ANY_LITERAL, NOTHING, THING, Class, DataProperty
from reasoning.model.names import generated, is_anonymous
from reasoning.model.node import walk
from reasoning.model.terms import Literal
from reasoning.model.vocabulary import individuals_in
from reasoning.ontology.basics import simpler
from reasoning.solvers.hermit import SOME_VALUE

X, Y, Z = (generated(f"counterexample {name}") for name in "xyz")
_MARK = Class(generated("counterexample mark"))
_PROPERTY = DataProperty(generated("counterexample property"))
_KEYED = "urn:surnia:counterexample#"
"""Keys apply to named individuals only, so their counterexamples need names."""


def negations(statements: Iterable[Statement]) -> Iterator[list[Statement]]:
    """The axioms all follow exactly if adding any one of these lists is inconsistent.

    Anonymous individuals are existential. If they form a cycle, OWL cannot deny them: `LimitError`.
    """
    existential = []
    for statement in statements:
        axiom = statement.content
        if not isinstance(axiom, ax.LogicalAxiom):
            continue
        if any(is_anonymous(name) for node in walk(axiom) for name in individuals_in(node)):
            existential.append(statement)
            continue
        for part in simpler(axiom):
            for counterexample in _counterexamples(part):
                yield [Statement(denial, (), statement.span) for denial in counterexample]
    yield from _deny_forest(existential)


def _path(roles: Sequence[ex.Role], shortcut: ex.Role) -> list[ax.Axiom]:
    """A path along the roles whose ends the shortcut does not join."""
    stops = [generated(f"counterexample {index}") for index in range(len(roles) + 1)]
    steps = [ax.ObjectPropertyAssertion(r, a, b) for r, (a, b) in zip(roles, pairwise(stops), strict=True)]
    unmarked = ex.ObjectAllValuesFrom(shortcut, ex.ObjectComplementOf(_MARK))
    return [*steps, ax.ClassAssertion(unmarked, stops[0]), ax.ClassAssertion(_MARK, stops[-1])]


def _counterexamples(axiom: ax.Axiom) -> Iterator[list[ax.Axiom]]:
    has_value = ax.ClassAssertion(ex.DataSomeValuesFrom(_PROPERTY, ANY_LITERAL), X)
    match axiom:
        case ax.SubClassOf(sub, sup):
            yield [ax.ClassAssertion(sub, X), ax.ClassAssertion(ex.complement(sup), X)]
        case ax.DisjointClasses(operands):
            for pair in combinations(operands, 2):
                yield [ax.ClassAssertion(concept, X) for concept in pair]
        case ax.SubObjectPropertyOf(sub, sup):
            yield _path(sub.roles if isinstance(sub, ax.ObjectPropertyChain) else [sub], sup)
        case ax.ReflexiveObjectProperty(role):
            yield _path([], role)
        case ax.IrreflexiveObjectProperty(role):
            yield [ax.ObjectPropertyAssertion(role, X, X)]
        case ax.AsymmetricObjectProperty(role):
            yield [ax.ObjectPropertyAssertion(role, X, Y), ax.ObjectPropertyAssertion(role, Y, X)]
        case ax.FunctionalObjectProperty(role):
            edges = [ax.ObjectPropertyAssertion(role, X, end) for end in (Y, Z)]
            yield [*edges, ax.DifferentIndividuals((Y, Z))]
        case ax.DisjointObjectProperties(roles):
            for both in combinations(roles, 2):
                yield [ax.ObjectPropertyAssertion(role, X, Y) for role in both]
        case ax.SubDataPropertyOf(sub, sup):
            yield [
                has_value,
                ax.SubDataPropertyOf(_PROPERTY, sub),
                ax.DisjointDataProperties((_PROPERTY, sup)),
            ]
        case ax.DisjointDataProperties(properties):
            for two in combinations(properties, 2):
                yield [has_value, *(ax.SubDataPropertyOf(_PROPERTY, prop) for prop in two)]
        case ax.DatatypeDefinition(datatype, data_range):
            for inside, outside in permutations((datatype, data_range)):
                difference = ex.DataIntersectionOf((inside, ex.DataComplementOf(outside)))
                yield [ax.ClassAssertion(ex.DataSomeValuesFrom(_PROPERTY, difference), X)]
        case ax.HasKey():
            yield _twins(axiom)
        case _:
            yield from ([denial] for denial in _denied_assertions(axiom))


def _twins(key: ax.HasKey) -> list[ax.Axiom]:
    """Two different members of the class that agree on the whole key."""
    twins = (_KEYED + "a", _KEYED + "b")
    axioms: list[ax.Axiom] = [ax.DifferentIndividuals(twins)]
    for twin in twins:
        axioms.append(ax.ClassAssertion(key.concept, twin))
        for number, role in enumerate(key.object_properties):
            axioms.append(ax.ObjectPropertyAssertion(role, twin, f"{_KEYED}{number}"))
        for number, prop in enumerate(key.data_properties):
            axioms.append(ax.DataPropertyAssertion(prop, twin, Literal(str(number), SOME_VALUE)))
    return axioms


def _denied_assertions(axiom: ax.Axiom) -> list[ax.Axiom]:
    match axiom:
        case ax.ClassAssertion(concept, individual):
            return [ax.ClassAssertion(ex.complement(concept), individual)]
        case ax.ObjectPropertyAssertion(role, subject, value):
            return [ax.NegativeObjectPropertyAssertion(role, subject, value)]
        case ax.NegativeObjectPropertyAssertion(role, subject, value):
            return [ax.ObjectPropertyAssertion(role, subject, value)]
        case ax.DataPropertyAssertion(prop, subject, literal):
            return [ax.NegativeDataPropertyAssertion(prop, subject, literal)]
        case ax.NegativeDataPropertyAssertion(prop, subject, literal):
            return [ax.DataPropertyAssertion(prop, subject, literal)]
        case ax.SameIndividual(individuals):
            return [ax.DifferentIndividuals(pair) for pair in pairwise(individuals)]
        case ax.DifferentIndividuals(individuals):
            return [ax.SameIndividual(pair) for pair in combinations(individuals, 2)]
    raise LimitError(error("outside-fragment", "Only axioms of OWL 2 can be tested for entailment."))


def _undecidable(statement: Statement) -> LimitError:
    message = "This cannot be decided: anonymous individuals in a conclusion must form trees."
    return LimitError(error("limit", message, statement.span))


def _about(axiom: object, unknown: str) -> list[ex.ClassExpression] | None:
    """What an assertion says of its one anonymous individual."""
    match axiom:
        case ax.ClassAssertion(concept, individual) if individual == unknown:
            return [concept]
        case ax.ObjectPropertyAssertion(role, a, b) | ax.NegativeObjectPropertyAssertion(role, a, b):
            said: ex.ClassExpression = (
                ex.ObjectHasSelf(role)
                if a == b
                else ex.ObjectHasValue(role, b)
                if a == unknown
                else ex.ObjectHasValue(ex.inverse(role), a)
            )
            return [said if isinstance(axiom, ax.ObjectPropertyAssertion) else ex.complement(said)]
        case ax.DataPropertyAssertion(prop, _, literal):
            return [ex.DataHasValue(prop, literal)]
        case ax.NegativeDataPropertyAssertion(prop, _, literal):
            return [ex.complement(ex.DataHasValue(prop, literal))]
        case ax.SameIndividual(names):
            return [ex.ObjectOneOf((name,)) for name in names if name != unknown]
        case ax.DifferentIndividuals((a, b)):
            return [NOTHING if a == b else ex.complement(ex.ObjectOneOf((b if a == unknown else a,)))]
    return None


def _deny_forest(statements: Sequence[Statement]) -> Iterator[list[Statement]]:
    """Roll each tree of anonymous individuals up, and say that nothing is its root.

    Each node gets a class that holds of whatever matches the subtree, so depth costs no nesting.
    """
    labels: dict[str, list[ex.ClassExpression]] = {}
    edges: dict[str, dict[tuple[ex.Role, str], Statement]] = {}
    for statement in statements:
        axiom = statement.content
        top, *inner = walk(axiom)
        unknowns = list(dict.fromkeys(filter(is_anonymous, individuals_in(top))))
        if any(is_anonymous(name) for node in inner for name in individuals_in(node)):
            raise _undecidable(statement)
        for unknown in unknowns:
            labels.setdefault(unknown, [])
        if len(unknowns) == 1 and (said := _about(axiom, unknowns[0])) is not None:
            labels[unknowns[0]] += said
        elif isinstance(axiom, ax.ObjectPropertyAssertion):
            edges.setdefault(axiom.subject, {})[axiom.property, axiom.value] = statement
            edges.setdefault(axiom.value, {})[ex.inverse(axiom.property), axiom.subject] = statement
        else:
            raise _undecidable(statement)
    classes: dict[str, Class] = {}
    fresh = (Class(generated(f"counterexample node {number}")) for number in count())
    for root in labels:
        if root in classes:
            continue
        classes[root] = NOTHING
        denial = []
        todo = [(root, "")]
        for node, parent in todo:
            parts = [THING, *labels[node]]
            for (role, child), statement in edges.get(node, {}).items():
                if child != parent:
                    if child in classes:
                        raise _undecidable(statement)
                    classes[child] = next(fresh)
                    parts.append(ex.ObjectSomeValuesFrom(role, classes[child]))
                    todo.append((child, node))
            denial.append(Statement(ax.SubClassOf(ex.ObjectIntersectionOf(tuple(parts)), classes[node])))
        yield denial
