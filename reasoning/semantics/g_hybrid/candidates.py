"""An assignment to an expansion, read as a structure, and the clauses that it shows to be missing."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TypeAlias

from reasoning.model.digraph import components, shortest_path
from reasoning.model.program import SAME
from reasoning.model.terms import Predicate
from reasoning.semantics.g_hybrid.expansion import Binding, Expansion, GroundAtom, Terms
from reasoning.semantics.g_hybrid.schemas import EQUALS, Pattern, Schema, parameter
from reasoning.semantics.g_hybrid.values import clashing_tests
from reasoning.solvers.conditions import can_compute
from reasoning.solvers.incremental import Assignment

Key: TypeAlias = tuple[Predicate, Terms]
"""An atom of the structure: its terms are the representatives of their elements."""


class Candidate:
    def __init__(self, expansion: Expansion, assignment: Assignment, seen: set[object]) -> None:
        """`seen` holds what earlier candidates have added, so that no clause is added twice."""
        self.assignment = assignment
        self._expansion = expansion
        self._seen = seen
        self._links: dict[int, list[int]] = {}
        for (a, b), atom in expansion.atoms.get(SAME, {}).items():
            if atom.literal in assignment:
                self._links.setdefault(a, []).append(b)
                self._links.setdefault(b, []).append(a)
        self.elements = [
            sorted(group, key=lambda term: (term not in expansion.constants, term))
            for group in components(self._links)
        ]
        """The groups of two or more equal terms, constants first."""
        self._representative = {term: group[0] for group in self.elements for term in group}
        self.true: dict[Key, list[GroundAtom]] = {}
        for predicate, atoms in expansion.atoms.items():
            if predicate != SAME:
                for atom in atoms.values():
                    if atom.literal in assignment:
                        self.true.setdefault(self.key(atom), []).append(atom)

    def element(self, term: int) -> int:
        return self._representative.get(term, term)

    def key(self, atom: GroundAtom) -> Key:
        if not self._links:
            return atom.predicate, atom.terms
        return atom.predicate, tuple([self._representative.get(term, term) for term in atom.terms])

    def mend_equality(self) -> bool:
        """Add the laws of equality that the assignment breaks, and tell whether there were any."""
        if not self._links:
            return False
        broken = list(self._unequal_terms())
        for first, second in broken:
            self._equal(first, second)
        expansion, congruent = self._expansion, dict[Key, list[GroundAtom]]()
        for predicate, atoms in expansion.atoms.items():
            for atom in atoms.values() if predicate != SAME else ():
                if not self._links.keys().isdisjoint(atom.terms):
                    congruent.setdefault(self.key(atom), []).append(atom)
        pairs = []
        for (predicate, terms), group in congruent.items():
            if predicate in expansion.compiler.tests and all(term in expansion.constants for term in terms):
                group.insert(
                    0, GroundAtom(predicate, terms, expansion.literal(Pattern(predicate, terms), {}))
                )
            pairs += [(group[0], other) for other in group[1:]]
        holds = self.assignment.__contains__
        if not broken and all(holds(a.literal) == holds(b.literal) for a, b in pairs):
            return False
        for a, b in pairs:
            if a.literal != b.literal and self._is_new((a.predicate, a.terms, b.terms)):
                apart = [-self._equal(s, t) for s, t in zip(a.terms, b.terms, strict=True)]
                expansion.solver.add([*apart, a.literal, -b.literal])
                expansion.solver.add([*apart, -a.literal, b.literal])
            elif holds(a.literal) != holds(b.literal):
                for s, t in zip(a.terms, b.terms, strict=True):
                    self._equal(s, t)
        return True

    def mend_values(self) -> bool:
        """Rule out the tests on an unknown value that no value passes."""
        expansion, by_value = self._expansion, dict[int, list[GroundAtom]]()
        for predicate in expansion.compiler.tests:
            for atom in expansion.atoms.get(predicate, {}).values() if predicate.arity == 1 else ():
                by_value.setdefault(atom.terms[0], []).append(atom)
        mended = False
        for atoms in by_value.values():
            outcomes = [(expansion.compiler.tests[a.predicate], a.literal in self.assignment) for a in atoms]
            if clash := clashing_tests(tuple(outcomes)):
                expansion.solver.add(
                    [-atoms[n].literal if outcomes[n][1] else atoms[n].literal for n in clash]
                )
                mended = True
        return mended

    def mend_unguarded(self) -> bool:
        """Add the instances of unguarded rules whose bodies hold, and tell whether there were new ones."""
        expansion = self._expansion
        if not expansion.unguarded:
            return False
        index: dict[object, list[Key]] = {}
        for key in self.true:
            for place in (None, *enumerate(key[1])):
                index.setdefault((key[0], place), []).append(key)
        mended = False
        for number, schema in enumerate(expansion.unguarded):
            for keys, binding in self._joins(schema, {}, {}, index):
                matched = {position: self.true[keys[position]][0] for position in sorted(keys)}
                for complete in self._computed(schema.others, binding):
                    computed = {
                        variable: term for variable, term in complete.items() if variable not in binding
                    }
                    if self._is_new((number, *matched.values(), *computed.values())):
                        expansion.instantiate(schema, matched, computed)
                        expansion.allowance -= 10
                        mended = True
        return mended

    def _is_new(self, item: object) -> bool:
        new = item not in self._seen
        self._seen.add(item)
        return new

    def _unequal_terms(self) -> Iterator[tuple[int, int]]:
        """Terms of one element that the assignment or the theory holds to differ."""
        expansion = self._expansion
        for (a, b), atom in expansion.atoms[SAME].items():
            if atom.literal not in self.assignment and self.element(a) == self.element(b):
                yield a, b
        for group in self.elements:
            constants = [(term, expansion.constants[term]) for term in group if term in expansion.constants]
            holder: dict[int, int] = {}
            for term, constant in constants:
                if isinstance(constant, str) and isinstance(constants[0][1], str):
                    numbers = sorted(expansion.theory.groups.get(constant, ()))
                    yield from ((holder[n], term) for n in numbers if holder.setdefault(n, term) != term)
                elif term != group[0]:
                    yield group[0], term

    def _equal(self, first: int, second: int) -> int:
        """The literal for an equality that holds by transitivity, with the clauses that make it follow."""
        expansion, path = self._expansion, shortest_path(self._links, first, second)
        for a, b in pairwise(path[1:]):
            if self._is_new((first, a, b)):
                expansion.solver.add(
                    [-expansion.equal(first, a), -expansion.equal(a, b), expansion.equal(first, b)]
                )
        return expansion.equal(first, second)

    def _joins(
        self, schema: Schema, keys: dict[int, Key], binding: Binding, index: dict[object, list[Key]]
    ) -> Iterator[tuple[dict[int, Key], Binding]]:
        """The ways to match the rest of the positive body, the atom with the fewest matches first."""

        def matches(atom: Pattern) -> list[Key]:
            bound = [(n, binding.get(t) if t < 0 else self.element(t)) for n, t in enumerate(atom.terms)]
            places = [None, *(place for place in bound if place[1] is not None)]
            return min((index.get((atom.predicate, place), []) for place in places), key=len)

        options = {n: matches(atom) for n, atom in enumerate(schema.atoms) if n not in keys}
        if not options:
            yield keys, binding
            return
        position = min(options, key=lambda n: len(options[n]))
        self._expansion.spend(2 * len(options[position]) + 3)
        for key in options[position]:
            extended = dict(binding)
            pairs = zip(schema.atoms[position].terms, key[1], strict=True)
            if all((extended.setdefault(t, e) if t < 0 else self.element(t)) == e for t, e in pairs):
                yield from self._joins(schema, keys | {position: key}, extended, index)

    def _computed(self, conditions: Sequence[Pattern], binding: Binding) -> Iterator[Binding]:
        """The binding with what tests compute from it, unless the structure fails one of the conditions."""
        expansion = self._expansion
        for condition in conditions:
            predicate = condition.predicate
            terms = tuple(binding.get(t, t) if t < 0 else self.element(t) for t in condition.terms)
            known = {parameter(n) for n, term in enumerate(terms) if term in expansion.constants}
            rest = [other for other in conditions if other is not condition]
            if min(terms, default=0) >= 0:
                if self._may_hold(condition, terms):
                    yield from self._computed(rest, binding)
                return
            test = expansion.compiler.tests.get(predicate) if predicate != EQUALS else None
            if test and all(t < 0 or t in expansion.constants for t in terms) and can_compute(test, known):
                for row in expansion.compute(predicate, terms):
                    outputs = {t: value for t, value in zip(terms, row, strict=True) if t < 0}
                    yield from self._computed(rest, binding | outputs)
                return
        if not conditions:
            yield binding

    def _may_hold(self, condition: Pattern, terms: Terms) -> bool:
        expansion, predicate = self._expansion, condition.predicate
        if predicate == EQUALS and not expansion.theory.has_values:
            return (terms[0] == terms[1]) == (condition.sign > 0)
        if predicate in expansion.compiler.tests:
            return -expansion.literal(condition._replace(terms=terms), {}) not in self.assignment
        terms = tuple(map(self.element, terms))
        return ((predicate, terms) in self.true) == (condition.sign > 0)
