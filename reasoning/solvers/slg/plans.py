"""The selection function: for a clause and a way of calling it, the order in which its literals are taken.

A node's bindings are a tuple that only grows. A plan says which slot of it each term has.
"""

from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from reasoning.model.program import Clause
from reasoning.model.rules import Atom, Body, Comparison, Condition, Not, arguments_of, atom_of
from reasoning.model.terms import Constant, Literal, Operation, Predicate, Row, Term, Variable
from reasoning.model.values import canonical
from reasoning.solvers.conditions import Computation, schedule
from reasoning.solvers.slg.facts import Pattern


class Kind(Enum):
    POSITIVE = auto()
    NEGATIVE = auto()
    COMPUTED = auto()


class Match(NamedTuple):
    """How a row of values extends the bindings."""

    new: tuple[int, ...]
    """The places of the row that fill the next slots."""
    same: tuple[tuple[int, int], ...]
    """Places that must then equal a slot."""

    def extend(self, bindings: Row, row: Pattern) -> Row | None:
        extended: Row = bindings + tuple([row[place] for place in self.new])  # type: ignore[misc]
        for place, slot in self.same:
            if row[place] != extended[slot]:
                return None
        return extended


class Goal(NamedTuple):
    kind: Kind
    condition: Condition
    predicate: Predicate
    inputs: tuple[int | None, ...]
    """The slot of each argument that is bound when the goal is selected; of each input, if it is computed."""
    match: Match
    computation: Computation | None = None


class Plan(NamedTuple):
    clause: Clause
    slots: dict[Term, int]
    constants: Row
    """The first bindings."""
    entry: Match
    """How the call's pattern extends them."""
    goals: tuple[Goal, ...]
    head: tuple[int, ...]


_COMPUTED = Predicate("", 0)


def plan_of(clause: Clause, bound: tuple[bool, ...]) -> Plan:
    """Negations go as soon as they are ground, and computations last, to see what a grounder sees."""
    head = clause.head[0]
    assert isinstance(head, Atom)
    return Plan(clause, *_arrange(head, clause.body, bound))


@lru_cache(maxsize=4096)
def _arrange(
    head: Atom, conditions: Body, bound: tuple[bool, ...]
) -> tuple[dict[Term, int], Row, Match, tuple[Goal, ...], tuple[int, ...]]:
    given = [term for term, known in zip(head.arguments, bound, strict=True) if known]
    body = tuple(sorted(conditions, key=_is_calculation))
    order = schedule(body)
    if order.stuck:
        order = schedule(body, [term for term in given if isinstance(term, Variable)])
    terms = [term for condition in (head, *order.lookups) for term in arguments_of(atom_of(condition))]
    constants = [term for term in dict.fromkeys(terms) if isinstance(term, str | Literal)]
    slots: dict[Term, int] = {term: slot for slot, term in enumerate(constants)}

    def match(places: list[tuple[int, Term]]) -> Match:
        new, same = [], []
        for place, term in places:
            if term in slots:
                same.append((place, slots[term]))
            else:
                slots[term] = len(slots)
                new.append(place)
        return Match(tuple(new), tuple(same))

    entry = match([(place, term) for place, term in enumerate(head.arguments) if bound[place]])
    lookups, computations = list(order.lookups), list(order.computations)
    goals = []
    while lookups or computations:
        condition = _select(lookups, slots)
        if condition is None:
            computation = computations.pop(0)
            inputs = tuple(slots[variable] for variable in computation.inputs)
            outputs = match(list(enumerate(computation.outputs)))
            goals.append(Goal(Kind.COMPUTED, computation.condition, _COMPUTED, inputs, outputs, computation))
        else:
            lookups.remove(condition)
            atom = atom_of(condition)
            assert isinstance(atom, Atom)
            known = tuple(map(slots.get, atom.arguments))
            free = match([(place, term) for place, term in enumerate(atom.arguments) if known[place] is None])
            kind = Kind.NEGATIVE if isinstance(condition, Not) else Kind.POSITIVE
            goals.append(Goal(kind, condition, atom.predicate, known, free))
    values: list[Constant] = [canonical(c) if isinstance(c, Literal) else c for c in constants]
    return slots, tuple(values), entry, tuple(goals), tuple(slots[term] for term in head.arguments)


def _select(lookups: list[Condition], slots: dict[Term, int]) -> Condition | None:
    """The leftmost ground literal; else the leftmost atom with a bound argument; else the leftmost atom."""
    best, best_rank = None, 0
    for condition in lookups:
        known = [term in slots for term in arguments_of(atom_of(condition))]
        if all(known):
            return condition
        rank = 0 if isinstance(condition, Not) else 1 + any(known)
        if rank > best_rank:
            best, best_rank = condition, rank
    return best


def _is_calculation(condition: Condition) -> bool:
    """Plain comparisons go first among the computations, since they may guard the others."""
    atom = atom_of(condition)
    if isinstance(atom, Comparison):
        return any(isinstance(term, Operation) for term in arguments_of(atom))
    return not isinstance(atom, Atom)
