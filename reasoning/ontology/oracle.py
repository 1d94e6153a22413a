"""HermiT on a compiled module, asked about pieces of the ABox. Pieces of one shape are asked about once."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from reasoning.model import axioms as ax
from reasoning.model.diagnostics import NOWHERE, LimitError, warning
from reasoning.model.document import Statement
from reasoning.model.entities import THING, Class
from reasoning.model.monitor import Monitor
from reasoning.model.names import OWL_NOTHING, generated
from reasoning.model.program import SAME, Program
from reasoning.model.terms import Fact, Literal, Predicate, Row
from reasoning.ontology import normal as nf
from reasoning.ontology.assumptions import Assumption, assertion, minimise
from reasoning.ontology.closure import Closure
from reasoning.ontology.compilation import Compilation
from reasoning.ontology.datalog import clauses_of
from reasoning.ontology.naming import complement_name
from reasoning.ontology.normal import Role
from reasoning.ontology.rendering import statements_of
from reasoning.ontology.roles import unfold_chains
from reasoning.solvers.hermit.reasoner import Facts, Hermit, Premodel

_MAX_CONFLICTS = 8


class Piece(NamedTuple):
    """Part of the ABox, over stand-in names, so that equal shapes are equal values."""

    individuals: tuple[str, ...]
    classes: tuple[tuple[str, ...], ...]
    """The known classes of each individual."""
    facts: tuple[Assumption, ...]
    distinct: tuple[tuple[str, ...], ...]
    pins: int = 0
    """More facts, which many pieces have in common, by the number that `Oracle.share` gave them."""


class Oracle:
    def __init__(self, compiled: Compilation, monitor: Monitor) -> None:
        if compiled.problems:
            raise LimitError(compiled.problems[0])
        self._compiled = compiled
        self._monitor = monitor
        self._hermit: Hermit | None = None
        self._denials: nf.Rules = {}
        """Rules that give negative property facts their meaning."""
        self._shared: list[Sequence[Assumption]] = [()]
        self._markers: dict[str, int] = {}
        self.conflicts = cache(self._conflicts)
        for rule, source in compiled.rules.items():
            if isinstance(rule, nf.Key) and any(map(compiled.hierarchy.chains_of, rule.roles)):
                message = "This key has a transitive or chained property. Equalities by cases may be missing."
                monitor.report(
                    warning("weakened-key", message, source.span if source else NOWHERE), incomplete=True
                )

    def _statements(self) -> list[Statement]:
        rules = self._compiled.rules | unfold_chains(self._denials, self._compiled.hierarchy, "denied path")
        return statements_of(rules, self._compiled.wanted)

    def _need(self, rule: nf.Rule) -> None:
        if rule not in self._denials:
            self._denials[rule] = None
            self._hermit = None

    def share(self, facts: Sequence[Assumption]) -> int:
        self._shared.append(facts)
        return len(self._shared) - 1

    def without_edges(self, role: Role) -> str:
        """A class whose members have no edge of the role."""
        name = generated(f"without {role.name} {role.inverted}")
        self._need(nf.Forall(name, role, OWL_NOTHING))
        return name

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
        for fact, sign in (*piece.facts, *self._shared[piece.pins], *assumptions):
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
        return Model(premodel, self._compiled, self._monitor) if premodel else None

    def _conflicts(
        self, piece: Piece, assumptions: Sequence[Assumption], minimal: bool
    ) -> list[list[Assumption]]:
        """A few disjoint sets of assumptions that clash with a piece, which is consistent by itself."""
        found: list[list[Assumption]] = []
        while assumptions and len(found) < _MAX_CONFLICTS and not self.test(piece, assumptions):
            if not minimal:
                return [list(assumptions)]
            found.append(minimise(assumptions, lambda some: bool(some) and not self.test(piece, some)))
            assumptions = [assumption for assumption in assumptions if assumption not in found[-1]]
        return found

    def subsumers(self, piece: Piece | None, classes: Collection[str]) -> dict[str, list[str]]:
        """Without nominals, the ABox has no bearing on the hierarchy, and the piece can be None."""
        stated: list[ax.Axiom] = [ax.SubClassOf(Class(name), THING) for name in sorted(classes)]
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
