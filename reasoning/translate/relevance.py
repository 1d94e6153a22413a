"""Cutting a program down to what some predicates depend on."""

from collections.abc import Iterable

from reasoning.model.digraph import component_numbers, reachable
from reasoning.model.program import Clause, Program, dependencies
from reasoning.model.rules import Atom, Not
from reasoning.model.terms import Predicate


def relevant(program: Program, goals: Iterable[Predicate]) -> Program:
    """The part that decides the goals in the well-founded model, if each clause has one head atom."""
    needed = reachable(dependencies(program.clauses), goals)
    return Program(
        [clause for clause in program.clauses if not needed.isdisjoint(clause.defines)],
        [block for block in program.blocks if block.predicate in needed],
        program.externals,
    )


def negative_loops(clauses: list[Clause]) -> list[tuple[Clause, Predicate]]:
    """Each negated predicate that depends on the head of its own clause. None if stratified."""
    component = component_numbers(dependencies(clauses))
    return [
        (clause, condition.atom.predicate)
        for clause in clauses
        for condition in clause.body
        if isinstance(condition, Not) and isinstance(condition.atom, Atom)
        if any(component[head] == component[condition.atom.predicate] for head in clause.defines)
    ]
