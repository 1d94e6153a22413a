"""The well-founded model where rules and ontology have to take turns.

The rules see the ontology as two sets of facts: what it entails with the true atoms, and, as
undefined, what it entails with those that are not false. Negation among the rules alone is solved
in one go, so the number of turns depends only on how often a default passes through the ontology.
"""

from collections.abc import Collection
from typing import NamedTuple

from reasoning.model.document import FactBlock, FactKind
from reasoning.model.names import GENERATED, generated
from reasoning.model.program import CLASH, SAME, Clause, Program
from reasoning.model.results import Verdict
from reasoning.model.rules import Atom, Condition, Not, atom_of
from reasoning.model.terms import Constant, Fact, Predicate, Tables
from reasoning.semantics.mknf.consequences import Consequences, Facts, may_merge
from reasoning.semantics.mknf.hybrid import (
    Fixpoint,
    Hybrid,
    facts_of,
    is_default,
    joined,
    program_of,
    quietly,
    tables_of,
    without_refuted,
)
from reasoning.solvers.joins import joined_first
from reasoning.solvers.well_founded import ThreeValued
from reasoning.translate.doubling import general_atom, told
from reasoning.translate.equality import congruence
from reasoning.translate.relevance import relevant

_UNDEFINED = Atom(generated("undefined"))


class Bounds(NamedTuple):
    """What the ontology entails with T and with U, and the heads of rules that it refutes with T."""

    true: Facts
    possible: Facts
    refuted: Facts
    clashes: bool = False
    """Is O ∪ U unsatisfiable?"""


def rules_of(hybrid: Hybrid) -> Program:
    """The bridged rules, with closed atoms copied to equal names. The ontology keeps `SAME` closed."""
    program = hybrid.program(bridged=True)
    defined = [block.predicate for block in program.blocks] + [p for c in program.clauses for p in c.defines]
    closed = [p for p in dict.fromkeys(defined) if hybrid.is_congruent(p) and not hybrid.is_open(p)]
    merges = SAME in hybrid.read and (SAME in hybrid.written or may_merge(hybrid.axioms))
    copies = [clause for clause in congruence(closed) if merges and SAME not in clause.defines]
    if any(SAME in clause.reads for clause in program.clauses):
        names: list[Constant] = [*sorted(hybrid.individuals)]
        program.blocks.append(FactBlock(SAME.name, FactKind.RULE, (names, names)))
    return joined(program, Program(copies))


def aside(predicate: Predicate, role: str) -> Predicate:
    """A second predicate for atoms of this one that play some role."""
    return Predicate(generated(role + GENERATED + predicate.name), predicate.arity)


class Alternation:
    def __init__(self, hybrid: Hybrid) -> None:
        self.consequences = Consequences(hybrid)
        self.rules = rules_of(hybrid)
        self._hybrid = hybrid
        self._told = list(map(told, hybrid.written))
        self.core = relevant(self.rules, self._told)
        """The rules on which the ontology depends."""
        negated = (atom_of(c) for clause in self.core.clauses for c in clause.body if is_default(c))
        self.negated = sorted({atom.predicate for atom in negated if isinstance(atom, Atom)})

    def fixpoint(self, shown: Collection[Predicate]) -> Fixpoint:
        bounds = self.bounds()
        if bounds is not None:
            true, undefined = self._evaluate(self.rules, bounds, [*shown, *self._told, CLASH])
            if not true.pop(CLASH):
                doubtful = undefined.pop(CLASH) or bounds.clashes
                return Fixpoint(Verdict.UNKNOWN if doubtful else Verdict.CONSISTENT, true, undefined)
        return Fixpoint(Verdict.INCONSISTENT, {}, {})

    def bounds(self) -> Bounds | None:
        """None if O ∪ T is unsatisfiable."""
        given = self.consequences.entailed(frozenset())
        if given is None:
            return None
        bounds = Bounds(given, given, frozenset())
        if not self._told:
            return bounds
        definite = [clause for clause in self.core.clauses if not any(map(is_default, clause.body))]
        program = Program(definite, self.core.blocks, self.core.externals)
        known: set[Fact] | None = None
        while (raised := self._raise(program, bounds)) is not None:
            bounds, true = raised
            if (found := set(facts_of(true))) == known:
                return bounds
            known, program = found, self.core
            bounds = self._lower(bounds, true)
        return None

    def least(self, assumed: Tables) -> Facts:
        """The open atoms that rules derive in Γ(S), for an S with these negated atoms that O allows."""
        reduct = self._reduct(assumed)
        heads: Facts = frozenset()
        while True:
            given = self.consequences.entailed(heads) or frozenset()
            derived = self._hybrid.told_facts(
                self._step(reduct, Bounds(given, given, frozenset()), self._told)
            )
            if derived == heads:
                return heads
            heads = derived

    def _raise(self, program: Program, bounds: Bounds) -> tuple[Bounds, Tables] | None:
        """Make true all that the bounds allow. None on a clash."""
        while True:
            true = self._step(program, bounds, [*self._told, *self.negated])
            entailed = self.consequences.entailed(self._hybrid.told_facts(true))
            if entailed is None:
                return None
            if entailed <= bounds.true:
                return bounds, true
            bounds = bounds._replace(true=entailed)

    def _lower(self, bounds: Bounds, true: Tables) -> Bounds:
        """Γ′(T). Refutation is tried only after a clash, since no head of a consistent U is refuted."""
        certain = tried = self._hybrid.told_facts(true)
        reduct, possible, denied = self._reduct(true), bounds.true, bounds.refuted
        while True:
            tables = self._step(reduct, Bounds(possible, possible, denied), self._told)
            heads = self._hybrid.told_facts(tables) - denied
            clashes = self.consequences.entailed(heads) is None
            if clashes and not heads <= tried:
                found = self._hybrid.ontology.refuted(certain, heads - tried)
                tried, denied = tried | heads, denied | found
                if found:
                    continue
            entailed = self.consequences.possible(heads)
            if entailed <= possible:
                return Bounds(bounds.true, possible, denied, clashes)
            possible |= entailed

    def _reduct(self, assumed: Tables) -> Program:
        """The core, with `not` looking at these tables."""

        def fix(condition: Condition) -> Condition:
            if is_default(condition) and isinstance(atom := atom_of(condition), Atom):
                return Not(Atom(aside(atom.predicate, "assumed").name, atom.arguments))
            return condition

        clauses = [Clause(c.head, tuple(map(fix, c.body)), c.source) for c in self.core.clauses]
        fixed = program_of({aside(p, "assumed"): assumed.get(p, []) for p in self.negated})
        return joined(Program(clauses, self.core.blocks, self.core.externals), fixed)

    def _step(self, program: Program, bounds: Bounds, shown: Collection[Predicate]) -> Tables:
        with quietly(self._hybrid.monitor):
            return self._evaluate(program, bounds, shown).true

    def _evaluate(self, program: Program, bounds: Bounds, shown: Collection[Predicate]) -> ThreeValued:
        open_atoms = tables_of(bounds.possible - bounds.true)
        undefined = program_of({aside(p, "possible"): rows for p, rows in open_atoms.items()})
        undefined.clauses += [
            Clause((general_atom(p),), (general_atom(aside(p, "possible")), _UNDEFINED)) for p in open_atoms
        ]
        undefined.clauses.append(Clause((_UNDEFINED,), (Not(_UNDEFINED),)))
        whole = joined(
            without_refuted(program, bounds.refuted), self.consequences.as_facts(bounds.true), undefined
        )
        shown = list(dict.fromkeys(shown))
        return joined_first(relevant(whole, shown), shown, self._hybrid.monitor)
