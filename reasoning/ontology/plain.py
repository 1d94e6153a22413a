"""HermiT alone, on the axioms as written, with a new reasoner for each question.

It is slow, and shares no reasoning with the tiers, which tests compare with it.
"""

from collections.abc import Collection, Iterable, Sequence

from reasoning.model import axioms as ax
from reasoning.model.document import FactBlock, Statement
from reasoning.model.entities import THING, DataProperty
from reasoning.model.monitor import Monitor
from reasoning.model.names import is_named
from reasoning.model.node import walk
from reasoning.model.terms import Constant, Fact, Literal, Predicate, Row, Tables
from reasoning.model.values import canonical
from reasoning.ontology.assumptions import (
    Assumption,
    assertion,
    assumptions_of,
    constant_order,
    individuals_of,
    minimise,
)
from reasoning.ontology.basics import datatype_definitions, expand_datatypes
from reasoning.ontology.naming import complement_name, is_complement
from reasoning.solvers.hermit.reasoner import Hermit


class PlainReasoner:
    def __init__(
        self,
        axioms: Sequence[Statement],
        blocks: Sequence[FactBlock],
        monitor: Monitor,
        individuals: Collection[str],
        unique_names: bool,
    ) -> None:
        definitions = datatype_definitions(axioms)
        self._statements = [
            Statement(expand_datatypes(s.content, definitions), (), s.span)
            for s in [*axioms, *(statement for block in blocks for statement in block.statements())]
            if isinstance(s.content, ax.LogicalAxiom)
            and not isinstance(s.content, ax.DatatypeDefinition | ax.SubRelationOf)
        ]
        self._data_properties = {
            node.iri
            for s in (*axioms, *self._statements)
            for node in walk(s.content)
            if isinstance(node, DataProperty)
        }
        self._monitor = monitor
        self._individuals = set(individuals)
        self._unique_names = unique_names

    def _named(self, facts: Iterable[Fact]) -> list[str]:
        return sorted(filter(is_named, self._individuals.union(*map(individuals_of, facts))))

    def _hermit(self, assumptions: Sequence[Assumption]) -> Hermit:
        named = self._named(fact for fact, _ in assumptions)
        added = [*map(assertion, assumptions), *(ax.ClassAssertion(THING, name) for name in named)]
        if self._unique_names and len(named) > 1:
            added.append(ax.DifferentIndividuals(tuple(named)))
        return Hermit([*self._statements, *map(Statement, added)], self._monitor)

    def consistent(self, assumptions: Sequence[Assumption]) -> bool:
        return self._hermit(assumptions).test() is not None

    def conflicts(self, assumptions: Sequence[Assumption], minimal: bool) -> list[list[Assumption]]:
        if self.consistent(assumptions):
            return []
        if not minimal:
            return [list(assumptions)]
        return [minimise(assumptions, lambda some: not self.consistent(some))]

    def refuted(self, true: Collection[Fact], candidates: Iterable[Fact]) -> set[Fact]:
        given = assumptions_of(true)
        return {fact for fact in candidates if not self.consistent([*given, (fact, True)])}

    def entailed(
        self, true: Collection[Fact], predicates: Collection[Predicate], one_model: bool = False
    ) -> Tables | None:
        given = assumptions_of(true)
        if not self.consistent(given):
            return None
        named = self._named(true)
        mentioned = {n for s in self._statements for n in walk(s.content) if isinstance(n, Literal)}
        mentioned.update(value for fact in true for value in fact.row if isinstance(value, Literal))
        values = sorted(set(map(canonical, mentioned)), key=constant_order)
        tables: Tables = {}
        for name, arity in predicates:
            positive = complement_name(name) if is_complement(name) else name
            ends: Sequence[Constant] = values if positive in self._data_properties else named
            rows: list[Row] = [(a,) for a in named] if arity == 1 else [(a, b) for a in named for b in ends]
            tables[Predicate(name, arity)] = [
                row for row in rows if one_model or not self.consistent([*given, (Fact(name, row), False)])
            ]
        return tables

    def subsumers(self, true: Collection[Fact], classes: Collection[str]) -> dict[str, list[str]] | None:
        hermit = self._hermit(assumptions_of(true))
        return hermit.subsumers() if hermit.test() else None
