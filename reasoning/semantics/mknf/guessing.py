"""Stable models where the ontology is no Datalog program: clingo guesses what it entails, and it checks.

Only what the well-founded model leaves undefined is guessed, since every stable model agrees with the rest.
"""

from collections.abc import Iterator

from reasoning.model.digraph import reachable
from reasoning.model.program import CLASH_ATOM, Clause, Program, dependencies
from reasoning.model.rules import Not
from reasoning.model.terms import Fact, Predicate
from reasoning.semantics.mknf.alternation import Alternation, aside
from reasoning.semantics.mknf.consequences import Facts
from reasoning.semantics.mknf.hybrid import Hybrid, joined, program_of, tables_of
from reasoning.solvers.refinement import RefiningSolver
from reasoning.solvers.stable import Nogood
from reasoning.translate.doubling import general_atom, told


def checked_solver(hybrid: Hybrid, shown: list[Predicate]) -> RefiningSolver:
    alternation = Alternation(hybrid)
    bounds = alternation.bounds()
    if bounds is None:
        return RefiningSolver(Program([Clause(())]), shown, hybrid.monitor)
    unsure = bounds.possible - bounds.true
    tables = tables_of(unsure)
    guesses = program_of({aside(p, "possible"): rows for p, rows in tables.items()})
    for predicate in tables:
        guess = general_atom(aside(predicate, "guessed"))
        guesses.clauses.append(Clause((guess,), (general_atom(aside(predicate, "possible")),), choice=True))
        guesses.clauses.append(Clause((general_atom(predicate),), (guess,)))
    program = joined(alternation.rules, alternation.consequences.as_facts(bounds.true), guesses)
    program.clauses = [
        Clause((), c.body, c.source) if c.head == (CLASH_ATOM,) else c for c in program.clauses
    ]
    solver = RefiningSolver(program, shown, hybrid.monitor)
    solver.forbid(([_told(fact)], []) for fact in sorted(bounds.refuted, key=repr))
    if unsure or bounds.clashes:
        checker = _Checker(hybrid, alternation, unsure, solver)
        solver.check_with(checker.watched, checker.check)
    return solver


def _told(fact: Fact) -> Fact:
    return Fact(told(fact.predicate).name, fact.row)


def _guessed(fact: Fact) -> Fact:
    return Fact(aside(fact.predicate, "guessed").name, fact.row)


class _Checker:
    def __init__(
        self, hybrid: Hybrid, alternation: Alternation, unsure: Facts, solver: RefiningSolver
    ) -> None:
        self._ontology = hybrid.ontology
        self._alternation = alternation
        self._guesses = {fact: _guessed(fact) for fact in sorted(unsure, key=repr)}
        self._heads = {Fact(p.name, atom.row): atom for p in hybrid.written for atom in solver.atoms(told(p))}
        self._groups = alternation.consequences.groups(self._heads)
        guessed = sorted({fact.predicate for fact in unsure})
        positive = dependencies(
            Clause(c.head, tuple(a for a in c.body if not isinstance(a, Not)))
            for c in alternation.core.clauses
        )
        self._may_loop = not reachable(positive, map(told, hybrid.written)).isdisjoint(guessed)
        self._negated = alternation.negated if self._may_loop else []
        self._assumable = [atom for predicate in self._negated for atom in solver.atoms(predicate)]
        self.watched = [*map(told, hybrid.written), *(aside(p, "guessed") for p in guessed), *self._negated]

    def check(self, true: set[Fact]) -> list[Nogood]:
        heads = frozenset(fact for fact, atom in self._heads.items() if atom in true)
        entailed = self._alternation.consequences.entailed(heads)
        if entailed is None:
            return [
                (sorted(map(_told, clash), key=repr), []) for clash, _ in self._ontology.conflicts(heads, ())
            ]
        return list(self._wrong_guesses(true, heads, entailed)) or list(self._unfounded(true, heads))

    def _wrong_guesses(self, true: set[Fact], heads: Facts, entailed: Facts) -> Iterator[Nogood]:
        absent: dict[object, list[Fact]] = {}
        for fact, atom in self._heads.items():
            if fact not in heads:
                absent.setdefault(self._groups.of(fact), []).append(atom)
        for fact, guess in self._guesses.items():
            if guess in true and fact not in entailed:
                yield [guess], absent.get(self._groups.of(fact), [])
            elif guess not in true and fact in entailed:
                support = [fact] if fact in heads else self._ontology.conflicts(heads, [fact])[0][0]
                yield sorted(map(_told, support), key=repr), [guess]

    def _unfounded(self, true: set[Fact], heads: Facts) -> Iterator[Nogood]:
        """Atoms that only support themselves through the ontology, with these defaults or with fewer."""
        if self._may_loop:
            assumed = [atom for atom in self._assumable if atom in true]
            for fact in sorted(heads - self._alternation.least(tables_of(assumed)), key=repr):
                yield [_told(fact), *assumed], []
