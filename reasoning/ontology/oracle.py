"""HermiT on a compiled module, asked about pieces of the ABox. Pieces of one shape are asked about once."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model.diagnostics import NOWHERE, LimitError, warning
from reasoning.model.document import Statement
from reasoning.model.entities import NOTHING, THING, Class, DataProperty, ObjectProperty
from reasoning.model.monitor import Monitor
from reasoning.model.names import generated
from reasoning.model.program import SAME, Program
from reasoning.model.terms import Fact, Literal, Predicate, Row
from reasoning.ontology import normal as nf
from reasoning.ontology.assumptions import Assumption, assertion, minimise
from reasoning.ontology.closure import Closure
from reasoning.ontology.compilation import Compilation
from reasoning.ontology.datalog import clauses_of
from reasoning.ontology.naming import complement_name
from reasoning.ontology.normal import Role
from reasoning.ontology.roles import unfold_chains
from reasoning.solvers.hermit.reasoner import Facts, Hermit, Premodel


class Piece(NamedTuple):
    """Part of the ABox, over stand-in names, so that equal shapes are equal values."""

    individuals: tuple[str, ...]
    classes: tuple[tuple[str, ...], ...]
    """The known classes of each individual."""
    facts: tuple[Assumption, ...]
    distinct: tuple[tuple[str, ...], ...]


class Oracle:
    def __init__(self, compiled: Compilation, monitor: Monitor) -> None:
        if compiled.problems:
            raise LimitError(compiled.problems[0])
        self._compiled = compiled
        self._monitor = monitor
        self._hermit: Hermit | None = None
        self._denials: nf.Rules = {}
        """Rules that give negative property facts their meaning."""
        self._markers: dict[str, int] = {}
        self.conflict = cache(self._conflict)
        for rule, source in compiled.rules.items():
            if isinstance(rule, nf.Key) and any(map(compiled.hierarchy.chains_of, rule.roles)):
                message = "This key has a transitive or chained property. Equalities by cases may be missing."
                monitor.report(
                    warning("weakened-key", message, source.span if source else NOWHERE), incomplete=True
                )

    def _statements(self) -> list[Statement]:
        rules = self._compiled.rules | unfold_chains(self._denials, self._compiled.hierarchy, "denied path")
        return [
            Statement(axiom, (), source.span if source else NOWHERE)
            for rule, source in rules.items()
            if (axiom := _axiom(rule))
        ]

    def _need(self, rule: nf.Rule) -> None:
        if rule not in self._denials:
            self._denials[rule] = None
            self._hermit = None

    def _marker(self, role: str, number: int) -> tuple[str, str]:
        """Two classes, of which the second holds of whatever the role leads to from the first."""

        def names(index: int) -> tuple[str, str]:
            return generated(f"from {index} {role}"), generated(f"to {index} {role}")

        if number >= self._markers.get(role, 0):
            self._markers[role] = 2 * number + 4
            for index in range(self._markers[role]):
                start, end = names(index)
                self._need(nf.Forall(start, Role(role), end))
        return names(number)

    def _facts(self, piece: Piece, assumptions: Iterable[Assumption]) -> Facts:
        """A negative property fact becomes positive: HermiT does not always honour the negative kind."""
        true = [
            Fact(c, (name,)) for name, own in zip(piece.individuals, piece.classes, strict=True) for c in own
        ]
        false = []
        subjects: dict[str, dict[object, int]] = {}
        for fact, sign in (*piece.facts, *assumptions):
            name, row = fact
            if sign:
                true.append(fact)
            elif len(row) == 1 or name == SAME.name:
                false.append(fact)
            elif not isinstance(row[1], Literal) and self._compiled.hierarchy.chains_of(Role(name)):
                numbers = subjects.setdefault(name, {})
                start, end = self._marker(name, numbers.setdefault(row[0], len(numbers)))
                true.append(Fact(start, row[:1]))
                false.append(Fact(end, row[1:]))
            else:
                other = complement_name(name)
                data = isinstance(row[1], Literal)
                self._need(
                    nf.DisjointData(name, other) if data else nf.DisjointRoles(Role(name), Role(other))
                )
                true.append(Fact(other, row))
        return Facts(piece.individuals, true, false, piece.distinct)

    def test(self, piece: Piece, assumptions: Iterable[Assumption] = ()) -> "Model | None":
        facts = self._facts(piece, assumptions)
        if self._hermit is None:
            self._monitor.phase("Loading the ontology into HermiT")
            self._hermit = Hermit(self._statements(), self._monitor)
        premodel = self._hermit.test(facts)
        return premodel and Model(premodel, self._compiled, self._monitor)

    def _conflict(
        self, piece: Piece, assumptions: tuple[Assumption, ...], minimal: bool
    ) -> list[Assumption] | None:
        """Assumptions that clash with the piece, or None if they all can hold."""
        if self.test(piece, assumptions):
            return None
        if not minimal or len(assumptions) < 2:
            return list(assumptions)
        return minimise(assumptions, lambda some: not self.test(piece, some))

    def subsumers(self, piece: Piece | None, classes: Collection[str]) -> dict[str, list[str]]:
        """Without nominals, the ABox has no bearing on the hierarchy, and the piece can be None."""
        added = [ax.SubClassOf(Class(name), THING) for name in sorted(classes)]
        stated: list[ax.Axiom] = list(added)
        if piece is not None:
            facts = self._facts(piece, ())
            stated += [assertion((fact, True)) for fact in facts.true]
            stated += [assertion((fact, False)) for fact in facts.false]
            stated += [ax.ClassAssertion(THING, name) for name in facts.individuals]
            stated += [ax.DifferentIndividuals(tuple(group)) for group in facts.distinct]
        return Hermit([*self._statements(), *map(Statement, stated)], self._monitor).subsumers()


class Model:
    """What one model says of facts. It lasts until the next test."""

    def __init__(self, premodel: Premodel, compiled: Compilation, monitor: Monitor) -> None:
        self._premodel = premodel
        self._compiled = compiled
        self._monitor = monitor
        self.element = cache(premodel.element)
        self.edges: Callable[[str], Collection[Row]] = cache(self._edges)

    def _stated(self, role: str) -> Iterator[Row]:
        return ((str(start), str(end)) for start, end in self._premodel.edges(role))

    def _edges(self, role: str) -> Collection[Row]:
        """The role's pairs of elements, and perhaps more. The tableau itself follows no chains."""
        hierarchy = self._compiled.hierarchy
        chains = hierarchy.chains_under([Role(role)])
        if not chains:
            return dict.fromkeys(self._stated(role))
        letters = sorted(hierarchy.letters(Role(role)))
        rules = [*chains, *(nf.SubRole((c.sup,), sup) for sup in letters for c in hierarchy.chains_of(sup))]
        closure = Closure(Program(list(clauses_of(((r, None) for r in rules), ""))), (), False, self._monitor)
        with closure.assuming(Fact(name, row) for name, _ in letters for row in self._stated(name)):
            return dict.fromkeys(closure.rows(Predicate(role, 2)))

    def verdict(self, fact: Fact) -> bool | None:
        """False if the fact fails in this model, True if it holds in all, and None if that is open."""
        match fact.row:
            case (str(individual),):
                return self._premodel.membership(fact.name, individual)
            case (str(subject), str(value)):
                pair = self.element(subject), self.element(value)
                if fact.name == SAME.name:
                    return None if pair[0] == pair[1] else False
                return None if tuple(map(str, pair)) in self.edges(fact.name) else False
        return None


def _role(role: Role) -> ex.Role:
    return ex.ObjectInverseOf(ObjectProperty(role.name)) if role.inverted else ObjectProperty(role.name)


def _junction(
    kind: type[ex.ObjectIntersectionOf | ex.ObjectUnionOf], names: Sequence[str]
) -> ex.ClassExpression:
    return kind(tuple(map(Class, names))) if len(set(names)) > 1 else Class(names[0])


def _either(concept: ex.ClassExpression, otherwise: str) -> ex.ClassExpression:
    return concept if otherwise == NOTHING.iri else ex.ObjectUnionOf((concept, Class(otherwise)))


def _axiom(rule: nf.Rule) -> ax.Axiom | None:
    """Chains stay out. They have been unfolded, and HermiT misses some of their consequences."""
    match rule:
        case nf.Implies(body, head):
            return ax.SubClassOf(_junction(ex.ObjectIntersectionOf, body), _junction(ex.ObjectUnionOf, head))
        case nf.Forall(sub, role, sup) if role.inverted:
            return ax.SubClassOf(ex.ObjectSomeValuesFrom(_role(role.inverse), Class(sub)), Class(sup))
        case nf.HasLoop(role, sup):
            return ax.SubClassOf(ex.ObjectHasSelf(ObjectProperty(role.name)), Class(sup))
        case nf.SubRole(roles, sup_role):
            return ax.SubObjectPropertyOf(_role(roles[0]), _role(sup_role)) if len(roles) == 1 else None
        case nf.DisjointRoles(first, second):
            if first == second:
                return ax.SubClassOf(ex.ObjectSomeValuesFrom(_role(first), THING), NOTHING)
            return ax.DisjointObjectProperties((_role(first), _role(second)))
        case nf.SubData(prop, sup):
            return ax.SubDataPropertyOf(DataProperty(prop), DataProperty(sup))
        case nf.DisjointData(one, other):
            if one == other:
                return ax.SubClassOf(ex.DataMinCardinality(1, DataProperty(one)), NOTHING)
            return ax.DisjointDataProperties((DataProperty(one), DataProperty(other)))
        case nf.Key(sub, roles, props):
            return ax.HasKey(Class(sub), tuple(map(_role, roles)), tuple(map(DataProperty, props)))
    return ax.SubClassOf(Class(rule.sub), _restriction(rule))


def _restriction(
    rule: nf.Forall
    | nf.Exists
    | nf.AtMost
    | nf.OneOf
    | nf.HasValue
    | nf.Loop
    | nf.HasData
    | nf.DataExists
    | nf.DataAtMost
    | nf.DataValue,
) -> ex.ClassExpression:
    match rule:
        case nf.Forall(_, role, sup):
            return ex.ObjectAllValuesFrom(_role(role), Class(sup))
        case nf.Exists(_, count, role, filler):
            return ex.ObjectMinCardinality(count, _role(role), Class(filler))
        case nf.AtMost(_, count, role, filler, otherwise):
            return _either(ex.ObjectMaxCardinality(count, _role(role), Class(filler)), otherwise)
        case nf.OneOf(_, individual):
            return ex.ObjectOneOf((individual,))
        case nf.HasValue(_, role, individual):
            return ex.ObjectHasValue(_role(role), individual)
        case nf.Loop(_, role):
            return ex.ObjectHasSelf(ObjectProperty(role.name))
        case nf.HasData(_, prop, values, sup):
            return _either(ex.ObjectComplementOf(ex.DataSomeValuesFrom(DataProperty(prop), values)), sup)
        case nf.DataExists(_, count, prop, values):
            return ex.DataMinCardinality(count, DataProperty(prop), values)
        case nf.DataAtMost(_, count, prop, values, otherwise):
            return _either(ex.DataMaxCardinality(count, DataProperty(prop), values), otherwise)
        case nf.DataValue(_, prop, value):
            return ex.DataHasValue(DataProperty(prop), value)
