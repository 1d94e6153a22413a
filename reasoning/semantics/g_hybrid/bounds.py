"""Two Datalog programs that settle most rows of a query at the cost of one grounding each."""

from collections import Counter
from collections.abc import Iterator

from reasoning.model.diagnostics import LimitError
from reasoning.model.monitor import Monitor
from reasoning.model.names import generated, is_generated
from reasoning.model.program import CLASH, CLASH_ATOM, Clause, Program
from reasoning.model.rules import Atom, Comparison, Condition, Not, atom_of, variables_of
from reasoning.model.terms import Literal, Operation, Predicate, Row, Tables
from reasoning.semantics.g_hybrid.theory import Theory
from reasoning.semantics.g_hybrid.values import Place, value_counts, variable_counts
from reasoning.semantics.g_hybrid.witnesses import block_of
from reasoning.solvers.conditions import is_computed, schedule
from reasoning.solvers.well_founded import well_founded
from reasoning.translate.elements import thing
from reasoning.translate.equality import Names
from reasoning.translate.relevance import relevant
from reasoning.translate.rules import THINGS

_UNNAMED = generated("unnamed")


def certain_rows(theory: Theory, monitor: Monitor) -> Tables | None:
    """Rows of the goals that hold in every model; None if the same rules show that there is none."""
    things = block_of(THINGS.name, [(name,) for name in theory.individuals])
    program = Program(list(_definite(theory)), theory.program.blocks + things)
    shown = [*theory.goals, CLASH]
    tables = well_founded(relevant(program, shown), shown, monitor).true
    return None if tables.pop(CLASH) else tables


def _definite(theory: Theory) -> Iterator[Clause]:
    """Rules without negation that every model satisfies, however its names coincide."""
    clauses = theory.program.clauses
    definitions = Counter(predicate for clause in clauses for predicate in clause.defines)
    definitions.update(block.predicate for block in theory.program.blocks)
    for clause in clauses:
        doubtful = [c for c in clause.body if not _is_lasting(c)]
        match clause.head, doubtful:
            case () | (Atom(),), []:
                yield Clause(clause.head or (CLASH_ATOM,), clause.body, clause.source)
            case (), [Not(Atom() as atom)] if atom.predicate != THINGS:
                yield Clause((atom,), tuple(c for c in clause.body if c not in doubtful), clause.source)
        match clause.head:
            case (Atom(name) as head,) if is_generated(name) and definitions[head.predicate] == 1:
                for condition in clause.body:
                    if head.predicate in theory.free or head.predicate in theory.goals:
                        break
                    if isinstance(atom_of(condition), Atom) and set(variables_of(condition)) <= {
                        *head.arguments
                    }:
                        if isinstance(condition, Not):
                            yield Clause((CLASH_ATOM,), (head, condition.atom))
                        else:
                            yield Clause((condition,), (head,))


def _is_lasting(condition: Condition) -> bool:
    """If it holds of some names and atoms, does it hold when there are more atoms and names coincide?"""
    if isinstance(condition, Comparison) and condition.operator == "!=":
        return any(isinstance(term, Literal | Operation) for term in (condition.left, condition.right))
    return not (isinstance(condition, Not) and isinstance(condition.atom, Atom))


def conceivable_rows(theory: Theory, monitor: Monitor) -> dict[Predicate, list[Row]]:
    """For some goals, rows outside of which they hold in no model.

    Every model maps into the least model of the rules' positive closed parts, where names that may
    coincide are one element and all unnamed elements are another.
    """
    names = Names()
    for group in _coinciding(theory):
        names.merge((group[0], name) for name in group)
    unbounded, counts = set(theory.free), value_counts(theory)
    while True:
        relaxed = [
            (atom.predicate, _relaxed(atom, clause, unbounded, counts))
            for clause in theory.program.clauses
            for atom in clause.head
            if isinstance(atom, Atom) and atom.predicate not in unbounded
        ]
        if all(clause for _, clause in relaxed):
            break
        unbounded.update(predicate for predicate, clause in relaxed if not clause)
    goals = [goal for goal in theory.goals if goal not in unbounded]
    things = block_of(THINGS.name, [(name,) for name in [*theory.individuals, _UNNAMED]])
    program = Program([clause for _, clause in relaxed if clause], theory.program.blocks + things)
    reported = dict(monitor.diagnostics)
    try:
        tables = well_founded(names.apply(relevant(program, goals)), goals, monitor).true
    except LimitError:  # Without its negations, a recursion on numbers may not end.
        monitor.check()
        return {}
    finally:
        monitor.diagnostics = reported  # These instances need not be real, and neither need their warnings.
    return {goal: [row for row in names.expand(tables[goal]) if _UNNAMED not in row] for goal in goals}


def _relaxed(head: Atom, clause: Clause, unbounded: set[Predicate], counts: Counter[Place]) -> Clause | None:
    """None if the head can hold of values that are not known, or of too many tuples to list."""
    atoms = [c for c in clause.body if isinstance(c, Atom) and c.predicate not in unbounded]
    plan = schedule((*atoms, *(c for c in clause.body if is_computed(c) and _is_lasting(c))))
    ranging = [variable for variable in variables_of(head) if variable not in plan.bound]
    if len(ranging) > 1 or any(map(variable_counts(clause.body, counts).get, ranging)):
        return None
    computed = [computation.condition for computation in plan.computations]
    return Clause((head,), (*atoms, *computed, *map(thing, ranging)), clause.source)


def _coinciding(theory: Theory) -> Iterator[list[str]]:
    """The connected components of "may be the same individual"."""
    if any(name not in theory.groups for name in theory.individuals):
        yield theory.individuals
        return
    rest = list(theory.individuals)
    while rest:
        group = [rest.pop()]
        for member in group:
            group += [name for name in rest if not theory.differ(member, name)]
            rest = [name for name in rest if theory.differ(member, name)]
        yield group
