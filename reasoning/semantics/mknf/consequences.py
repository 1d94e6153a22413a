"""What the ontology entails with the atoms that rules derive, even where those clash with it."""

from collections.abc import Collection, Iterable
from functools import cached_property, lru_cache
from itertools import product
from typing import TYPE_CHECKING, TypeAlias

from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model import limits
from reasoning.model.diagnostics import LimitError, error
from reasoning.model.document import Statement
from reasoning.model.entities import ObjectProperty
from reasoning.model.names import OWL, is_named
from reasoning.model.node import walk
from reasoning.model.program import SAME
from reasoning.model.terms import Constant, Fact, Literal, Predicate, is_named_row
from reasoning.model.vocabulary import individuals_in
from reasoning.ontology.naming import is_complement
from reasoning.semantics.mknf.horn import spelled_out
from reasoning.semantics.mknf.hybrid import Hybrid, facts_of, joined, program_of, tables_of
from reasoning.solvers.well_founded import well_founded
from reasoning.translate.equality import Names, resolve_equality
from reasoning.translate.rules import values_of

if TYPE_CHECKING:
    from reasoning.ontology.service import Ontology

Facts: TypeAlias = frozenset[Fact]

_MAX_SUBSETS = 100
"""How many consistent subsets of one group's atoms are tried before a bound stands in for them."""
_TOP = ObjectProperty(OWL + "topObjectProperty")
_MERGING = (
    ax.SameIndividual, ax.HasKey, ax.FunctionalObjectProperty, ax.InverseFunctionalObjectProperty,
    ex.ObjectOneOf, ex.ObjectMaxCardinality, ex.ObjectExactCardinality, ex.ObjectMinCardinality,
)  # fmt: skip


def may_merge(axioms: Iterable[Statement]) -> bool:
    """Has the ontology any construct that can make two names one individual?"""
    return any(isinstance(node, _MERGING) for statement in axioms for node in walk(statement.content))


class Consequences:
    """Results hold the predicates that the rules and queries read."""

    def __init__(self, hybrid: Hybrid) -> None:
        self._hybrid = hybrid
        self.entailed = lru_cache(maxsize=64)(self._entailed)
        self.possible = lru_cache(maxsize=16)(self._possible)
        self.as_facts = lru_cache(maxsize=2)(lambda facts: program_of(tables_of(facts)))

    def _entailed(self, true: Facts) -> Facts | None:
        """None if the atoms clash with the ontology."""
        tables = self._hybrid.ontology.entailed(true, self._hybrid.read)
        return None if tables is None else frozenset(facts_of(tables))

    def _possible(self, heads: Facts) -> Facts:
        """Close the atoms under what the ontology entails with any consistent subset of them."""
        if (entailed := self.entailed(heads)) is not None:
            return entailed
        given = self._with(frozenset())
        atoms, read = heads - given, set(self._hybrid.read)
        groups = self.groups(heads)
        crowded: set[Constant] = set()
        while not (found := self._by_subsets(atoms, groups, crowded) - given) <= atoms:
            atoms |= found
        if crowded:
            atoms |= {
                fact for fact in self._bound(heads) if groups.of(fact) in crowded and groups.joins(fact)
            }
        return frozenset(fact for fact in atoms | given if fact.predicate in read)

    def groups(self, atoms: Iterable[Fact]) -> "Groups":
        return Groups(self._links, atoms)

    @cached_property
    def _links(self) -> Names | None:
        """The individuals that the ABox connects. None if the ontology can connect any two."""
        if any(is_complement(predicate.name) for predicate in self._hybrid.read):
            return None  # That two individuals are not related can follow from what each is on its own.
        names = Names()
        for statement in self._hybrid.axioms:
            nodes = list(walk(statement.content))
            if _TOP in nodes or any(
                isinstance(n, ex.ObjectOneOf | ex.ObjectHasValue | ax.HasKey) for n in nodes
            ):
                return None
            mentioned = individuals_in(statement.content)
            names.merge((mentioned[0], other) for other in mentioned[1:])
        pairs = (
            row for block in self._hybrid.kb.open_facts if len(block.columns) == 2 for row in block.rows()
        )
        names.merge(row for row in pairs if isinstance(row[1], str))
        return names

    @cached_property
    def _predicates(self) -> list[Predicate]:
        hybrid = self._hybrid
        return sorted({*filter(hybrid.is_open, hybrid.users_predicates), *hybrid.read, *hybrid.written})

    @cached_property
    def _ontology(self) -> "Ontology":
        """What one consistent subset entails may take part in the next, whatever its predicate."""
        return self._hybrid.service(self._predicates, self._predicates).ontology

    def _with(self, true: Facts) -> Facts:
        return frozenset(facts_of(self._ontology.entailed(true, self._predicates) or {}))

    def _by_subsets(self, atoms: Facts, groups: "Groups", crowded: set[Constant]) -> Facts:
        """Try the maximal consistent subsets, one of each group at a time. Too many make it `crowded`."""
        members: dict[Constant, set[Fact]] = {}
        for fact in sorted(atoms, key=repr):
            members.setdefault(groups.of(fact), set()).add(fact)
        searches = {
            group: _Search(frozenset(facts)) for group, facts in members.items() if group not in crowded
        }
        found: set[Fact] = set()
        while searches:
            self._hybrid.monitor.check()
            trial = frozenset().union(*(search.pending[-1] for search in searches.values()))
            conflicts = [true for true, _ in self._ontology.conflicts(trial, ())]
            for conflict in conflicts:
                if not conflict:
                    return frozenset(found)
                searches[groups.of(min(conflict, key=repr))].conflicts.append(conflict)
            if not conflicts:
                found |= self._with(trial)
            for group, search in list(searches.items()):
                search.advance(consistent=not conflicts)
                if search.is_too_long:
                    crowded.add(group)
                if search.is_too_long or not search.pending:
                    del searches[group]
        return frozenset(found)

    def _bound(self, heads: Facts) -> Iterable[Fact]:
        """At least what any consistent subset entails."""
        hybrid = self._hybrid
        upper = self._ontology.upper()
        if upper is None:
            return self._everything(heads)
        program = joined(upper, program_of(tables_of(heads)))
        program, names = resolve_equality(program, hybrid.monitor, lambda _: True)
        tables = spelled_out(
            well_founded(program, hybrid.read, hybrid.monitor).true, names, hybrid.read, merged=True
        )
        return (fact for fact in facts_of(tables) if is_named_row(fact.row))

    def _everything(self, heads: Facts) -> Iterable[Fact]:
        hybrid = self._hybrid
        named = sorted(filter(is_named, hybrid.individuals))
        values = {*values_of(hybrid.kb), *(c for fact in heads for c in fact.row if isinstance(c, Literal))}
        merges = SAME in hybrid.written or may_merge(hybrid.axioms)
        for name, arity in (predicate for predicate in hybrid.read if merges or predicate != SAME):
            ends: Collection[Constant] = values if hybrid.has_values(name) else named
            if arity == 2 and len(named) * len(ends) > limits.MAX_GROUND_RULES // 10:
                message = (
                    "Too many undefined atoms clash with the ontology to tell what else they make undefined."
                )
                raise LimitError(error("limit", message))
            yield from (Fact(name, row) for row in (product(named, ends) if arity == 2 else product(named)))


class Groups:
    """Individuals that can affect each other through the ontology, if some atoms are added to it."""

    def __init__(self, links: Names | None, atoms: Iterable[Fact]) -> None:
        self._links = links
        self._added = Names()
        if links:
            pairs = sorted((f.row for f in atoms if len(f.row) == 2 and isinstance(f.row[1], str)), key=repr)
            self._added.merge(tuple(links.representative.get(name, name) for name in pair) for pair in pairs)

    def of(self, fact: Fact) -> Constant:
        return self._group(fact.row[0])

    def joins(self, fact: Fact) -> bool:
        """Are the fact's individuals all in one group?"""
        return all(self._group(cell) == self.of(fact) for cell in fact.row if isinstance(cell, str))

    def _group(self, name: Constant) -> Constant:
        if self._links is None:
            return ""
        name = self._links.representative.get(name, name)
        return self._added.representative.get(name, name)


class _Search:
    """A hitting-set search for maximal consistent subsets. The last pending one is on trial."""

    def __init__(self, atoms: Facts) -> None:
        self.pending = [atoms]
        self.conflicts: list[set[Fact]] = []
        self._seen = {atoms}
        self._consistent: list[Facts] = []

    @property
    def is_too_long(self) -> bool:
        return len(self._consistent) > _MAX_SUBSETS or len(self._seen) > 50 * _MAX_SUBSETS

    def advance(self, *, consistent: bool) -> None:
        if consistent:
            self._consistent.append(self.pending.pop())
        while self.pending and not self.is_too_long:
            subset = self.pending[-1]
            conflict = next((conflict for conflict in self.conflicts if conflict <= subset), None)
            if conflict is None and not any(subset <= other for other in self._consistent):
                return
            self.pending.pop()
            smaller = [subset - {fact} for fact in sorted(conflict or (), key=repr)]
            self.pending += [other for other in smaller if other not in self._seen]
            self._seen.update(smaller)
