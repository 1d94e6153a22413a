"""Refutations: the completion is expanded until it clashes, and endless derivations fail by induction."""

from collections.abc import Iterable, Iterator, Sequence

from reasoning.model.monitor import Monitor
from reasoning.model.program import SAME
from reasoning.model.terms import Fact, Predicate
from reasoning.semantics.g_hybrid.candidates import Candidate
from reasoning.semantics.g_hybrid.derivations import Derivations
from reasoning.semantics.g_hybrid.expansion import Binding, Expansion, GroundAtom
from reasoning.semantics.g_hybrid.schemas import Pattern, Schema
from reasoning.semantics.g_hybrid.theory import Theory
from reasoning.semantics.induction import Induction, Step
from reasoning.solvers.incremental import FALSE, TRUE, Core

_FEW_NAMES = 8
_SUBJECT = 0
"""The sign of the condition that says which predicate a goal of the induction is about."""


class Refuter:
    """What it refutes holds in no model. Its methods raise `TooHard` when the allowance is spent."""

    def __init__(self, theory: Theory, asked: Iterable[Predicate], monitor: Monitor) -> None:
        self.hints: dict[tuple[tuple[str, str], ...], None] = {}
        """For each structure that it could not refute, the names that coincide there."""
        self._expansion = expansion = Expansion(theory, asked, monitor)
        self._seen: set[object] = set()
        self._depth = 0
        names = list(map(expansion.term, theory.individuals))
        self._anchors = expansion.rule_constants.union(names if len(names) <= _FEW_NAMES else ())
        self._induction = Induction(self._attempt)
        self._under_induction: set[int] = set()
        self._generic: dict[Predicate, GroundAtom] = {}
        self._hypotheses: dict[tuple[Predicate, frozenset[Pattern]], int] = {}

    def allow(self, work: int, depth: int) -> None:
        """From now on, do this much work at most, and follow derivations this many steps from constants."""
        self._expansion.allowance, self._depth = work, depth
        self._induction.derived.clear()

    def literal(self, fact: Fact) -> int:
        return self._expansion.atom(fact.predicate, tuple(map(self._expansion.term, fact.row))).literal

    def assume(self, clause: Iterable[int]) -> None:
        self._expansion.solver.add(clause)

    def is_inconsistent(self) -> bool:
        return isinstance(self._refute([]), list)

    def refuted(self, literals: Sequence[int]) -> Iterator[int]:
        """Those of the literals that it can refute. As many as possible are assumed together."""
        solver = self._expansion.solver
        waiting = list(literals)
        while waiting:
            batch, waiting = dict.fromkeys(waiting), []
            tried_at = 0
            while batch:
                result = self._refute(list(batch))
                if not isinstance(result, list):
                    break
                core = solver.shrink(result)
                if len(core) > 1:
                    waiting += core[:1]
                    del batch[core[0]]
                    continue
                if core and solver.size > tried_at and len(batch) > 8:
                    some = tried_at = solver.fresh()
                    solver.add([-some, *batch])
                    core = [] if isinstance(solver.solve([some]), list) else core
                for literal in core or list(batch):
                    solver.add([-literal])
                    del batch[literal]
                    yield literal

    def _refute(self, assumptions: list[int]) -> Core | Candidate:
        expansion = self._expansion
        while True:
            expansion.close()
            expansion.spend(expansion.solver.size // 50 + 50)
            result = expansion.solver.solve(assumptions)
            if isinstance(result, list):
                return result
            expansion.spend(expansion.solver.size)
            candidate = Candidate(expansion, result, self._seen)
            if candidate.mend_equality() or candidate.mend_values() or candidate.mend_unguarded():
                continue
            derivations = Derivations(expansion, candidate, self._anchors)
            if derivations.forbid_loops() | derivations.meet_demands(self._depth):
                continue
            endless = [
                a
                for a in derivations.endless()
                if expansion.component[a.predicate] not in self._under_induction
            ]
            goals = [(atom, self._goal(atom, candidate)) for atom in endless]
            if not any(self._learn_by_induction(atom.predicate, goal) for atom, goal in goals):
                self._note_hint(candidate)
                return candidate

    def _note_hint(self, candidate: Candidate) -> None:
        constants = self._expansion.constants
        groups = [
            [n for t in group if isinstance(n := constants.get(t), str)] for group in candidate.elements
        ]
        if not self._under_induction:
            self.hints[tuple(sorted((names[0], name) for names in groups for name in names[1:]))] = None

    def _learn_by_induction(self, predicate: Predicate, goal: frozenset[Pattern]) -> bool:
        """If no atom of this type has a finite derivation, add constraints that say so."""
        component = self._expansion.component[predicate]
        self._under_induction.add(component)
        try:
            lemmas = self._induction.refute(goal)
        finally:
            self._under_induction.remove(component)
        for lemma in lemmas:
            subject, conditions = _parts(lemma)
            guard = Pattern(subject, tuple(~n for n in range(subject.arity)))
            self._expansion.add_schema(Schema(None, (guard,), tuple(conditions), subject.arity))
        return bool(lemmas)

    def _attempt(
        self, goal: frozenset[Pattern], lemmas: list[frozenset[Pattern]]
    ) -> Step[Pattern] | frozenset[Pattern]:
        """One step of a derivation, for an atom on terms of which only the goal's conditions are known."""
        expansion = self._expansion
        subject, conditions = _parts(goal)
        atom = self._generic_atom(subject)
        hypotheses = [self._hypothesis(atom, lemma) for lemma in lemmas]
        literals = {expansion.literal(condition, _binding(atom)): condition for condition in conditions}
        result = self._refute([atom.literal, *hypotheses, *literals])
        if isinstance(result, list):
            core = expansion.solver.shrink(result)
            return frozenset([Pattern(subject, (), _SUBJECT), *(literals[c] for c in core if c in literals)])
        chosen = [way.premises for way in atom.ways if way.conditions[0] in result.assignment]
        stated = any(demand.chosen in result.assignment for demand in atom.demands)
        return Step([] if stated else [self._goal(premise, result) for premise in min(chosen, key=len)])

    def _generic_atom(self, predicate: Predicate) -> GroundAtom:
        expansion = self._expansion
        if predicate not in self._generic:
            exists = expansion.solver.fresh()
            terms = tuple(expansion.witness(exists, 0) for _ in range(predicate.arity))
            self._generic[predicate] = expansion.atom(predicate, terms)
        atom = self._generic[predicate]
        expansion.close()
        while demand := next((d for d in atom.demands if d.schema.width), None):
            expansion.expand(atom, demand)
        return atom

    def _hypothesis(self, atom: GroundAtom, lemma: frozenset[Pattern]) -> int:
        """A literal that keeps a generic atom's premises clear of a lemma. The empty one bars them all."""
        if (atom.predicate, lemma) not in self._hypotheses:
            expansion = self._expansion
            switch = self._hypotheses[atom.predicate, lemma] = expansion.solver.fresh()
            subject, conditions = _parts(lemma) if lemma else (None, [])
            for way in atom.ways:
                for premise in way.premises:
                    if subject in (None, premise.predicate):
                        literals = [
                            expansion.literal(condition, _binding(premise)) for condition in conditions
                        ]
                        expansion.solver.add([-literal for literal in (switch, *way.conditions, *literals)])
        return self._hypotheses[atom.predicate, lemma]

    def _goal(self, atom: GroundAtom, candidate: Candidate) -> frozenset[Pattern]:
        """What the candidate says of an atom's terms and the anchors, with variables for the former."""
        expansion = self._expansion
        variable = {term: ~n for n, term in reversed(list(enumerate(atom.terms)))}
        near = self._anchors.union(variable)
        conditions = [Pattern(atom.predicate, (), _SUBJECT)]
        for n, term in enumerate(atom.terms):
            if variable[term] != ~n or term in expansion.constants:
                conditions.append(Pattern(SAME, (~n, term if variable[term] == ~n else variable[term])))
        expansion.spend(expansion.solver.size // 10)
        for predicate, atoms in expansion.atoms.items():
            for terms, other in atoms.items():
                if near.issuperset(terms) and predicate not in expansion.theory.goals:
                    signs = [sign for sign in (1, -1) if sign * other.literal in candidate.assignment]
                    if other.literal not in (TRUE, FALSE) or not variable.keys().isdisjoint(terms):
                        renamed = tuple(variable.get(term, term) for term in terms)
                        conditions += [Pattern(predicate, renamed, sign) for sign in signs]
        return frozenset(conditions)


def _binding(atom: GroundAtom) -> Binding:
    return {~n: term for n, term in enumerate(atom.terms)}


def _parts(goal: frozenset[Pattern]) -> tuple[Predicate, list[Pattern]]:
    """A goal's predicate, and its conditions with the most general ones first."""
    subject, *conditions = sorted(
        goal, key=lambda c: (c.sign != _SUBJECT, c.predicate == SAME, sum(term >= 0 for term in c.terms), c)
    )
    return subject.predicate, conditions
