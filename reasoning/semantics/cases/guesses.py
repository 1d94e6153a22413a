"""Choices for the classical atoms that clauses depend on, and marks for what a candidate claims of them.

An atom is guessed only while the rest of its rule's body holds, so a candidate says nothing about
atoms that do not matter to it. For `h(X) :- d(X), A(X), not B(X)` with a rigid head:

    {A(X)} :- d(X).             affirmed A(X) :- d(X), A(X).         denied A(X) :- d(X), not A(X).
    {B(X)} :- d(X), A(X).       affirmed B(X) :- d(X), A(X), B(X).   denied B(X) :- d(X), A(X), not B(X).

If the head is not rigid, only the claims that keep the rule from firing are marked, and A(X) is
guessed only where the ontology has been seen to make it true.
"""

from collections.abc import Iterator
from enum import StrEnum
from math import prod

from reasoning.model.diagnostics import NOWHERE, LimitError, error
from reasoning.model.limits import MAX_GUESSES_PER_RULE
from reasoning.model.names import generated
from reasoning.model.program import SAME, Clause, Program
from reasoning.model.rules import Atom, Body, Condition, Not, variables_of
from reasoning.model.terms import Fact, Predicate, Variable
from reasoning.semantics.cases.clauses import Reading
from reasoning.semantics.cases.merges import EXCUSED, Merges
from reasoning.solvers.conditions import is_computed, schedule
from reasoning.translate.rules import CONSTANTS, INDIVIDUALS, VALUES
from reasoning.translate.sorts import Sort

_DOMAINS = {Sort.INDIVIDUAL: INDIVIDUALS, Sort.VALUE: VALUES, None: CONSTANTS}


class Mark(StrEnum):
    """Prefixes that make new predicates from an open one."""

    AFFIRMED = generated("affirmed ")
    DENIED = generated("denied ")
    DOUBTED = generated("doubted ")
    """Denied on trial, to see whether a model can do without it."""
    ALLOWED = generated("allowed ")
    """Derived, or seen in some model of the ontology."""

    def on(self, atom: Atom) -> Atom:
        return Atom(self + atom.name, atom.arguments)

    def fact(self, fact: Fact) -> Fact:
        return Fact(self + fact.name, fact.row)

    def predicate(self, predicate: Predicate) -> Predicate:
        return Predicate(self + predicate.name, predicate.arity)


def claim_of(mark: Fact) -> tuple[Fact, bool]:
    """The atom that a mark is about, and the truth that it claims."""
    return Fact(mark.name.partition(" ")[2], mark.row), mark.name.startswith(Mark.AFFIRMED)


def with_guesses(
    clause: Clause, reading: Reading, rigid: bool, checked: bool, merges: Merges | None
) -> Iterator[Clause]:
    """The clause, and those that go with it.

    `checked` says that the ontology is not all compiled in. Then claims are marked, and an open
    atom that is `ALLOWED` may be true without being derived. `merges` limits guesses of equality.
    """

    def is_guessed(atom: Atom) -> bool:
        return reading.is_classical(atom.predicate) if rigid else checked and reading.is_open(atom.predicate)

    def choice(atom: Atom, guard: Body, claims: tuple[bool, ...]) -> Iterator[Clause]:
        if (body := _ranged(atom, guard, reading)) is not None:
            yield Clause((atom,), body, clause.source, choice=True, quiet=True)
            for claim in claims if checked and reading.is_open(atom.predicate) else ():
                mark, holds = (Mark.AFFIRMED, atom) if claim else (Mark.DENIED, Not(atom))
                yield Clause((mark.on(atom),), (*body, holds), clause.source, quiet=True)

    needed = [atom for atom in clause.body if isinstance(atom, Atom) and is_guessed(atom)]
    denied = [c.atom for c in clause.body if isinstance(c, Not) and isinstance(c.atom, Atom)]
    denied = [atom for atom in denied if reading.is_classical(atom.predicate)]
    rest = tuple(c for c in clause.body if not (isinstance(c, Not) and c.atom in denied))
    for index, atom in enumerate(needed):
        later = needed[index:]
        guard = tuple(c for c in rest if c not in later)
        if rigid:
            yield from choice(atom, guard, (True, False))
        else:
            yield from choice(atom, (*guard, *map(Mark.ALLOWED.on, later)), (False,))
            general = Atom(atom.name, tuple(Variable(f"X{n + 1}") for n in range(len(atom.arguments))))
            yield Clause((Mark.ALLOWED.on(general),), (general,), clause.source)
    whole = clause.body
    for atom in denied:
        if rigid or merges is None or atom.predicate != SAME:
            yield from choice(atom, rest, (True, False) if rigid else (True,))
            continue
        if merges.pairs:
            yield from choice(atom, rest + merges.may_merge(atom), (True,))
        if merges.lenient and (excuse := _ranged(atom, rest + merges.may_excuse(atom), reading)):
            yield Clause(
                (Atom(EXCUSED.name, atom.arguments),), excuse, clause.source, choice=True, quiet=True
            )
            whole += (Not(Atom(EXCUSED.name, atom.arguments)),)
    yield Clause(clause.head, whole, clause.source)
    for head in clause.head:
        if checked and isinstance(head, Atom) and reading.is_open(head.predicate):
            yield Clause((Mark.AFFIRMED.on(head),), whole, clause.source, quiet=True)


def _is_domain(condition: Condition) -> bool:
    return isinstance(condition, Atom) and condition.predicate in _DOMAINS.values()


def _ranged(atom: Atom, guard: Body, reading: Reading) -> Body | None:
    """The part of a guard that concerns an atom, with a domain for each variable that it leaves free.

    None if the atom can never hold, as with a value in place of an individual.
    """

    lookups = tuple(c for c in guard if not (_is_domain(c) or is_computed(c) or isinstance(c, Not)))
    wanted = set(variables_of((atom, lookups, tuple(filter(is_computed, guard)))))
    body = tuple(c for c in guard if not _is_domain(c) or wanted.issuperset(variables_of(c)))
    for term, sort in reading.sorts(atom):
        if not isinstance(term, Variable):
            if sort is not None and (sort is Sort.INDIVIDUAL) != isinstance(term, str):
                return None
        elif sort is Sort.INDIVIDUAL or term not in schedule(body).bound:
            body += (Atom(_DOMAINS[sort].name, (term,)),)
        elif sort is Sort.VALUE:
            body += (Not(Atom(INDIVIDUALS.name, (term,))),)
    bound = schedule(body).bound
    return tuple(dict.fromkeys(c for c in body if bound.issuperset(variables_of(c))))


def refuse_too_many(program: Program) -> None:
    """Stop at once if a guess ranges over more combinations of constants than can be searched."""
    sizes = {block.predicate: len(block) for block in program.blocks if block.predicate in _DOMAINS.values()}
    for clause in program.clauses:
        if clause.choice:
            atoms = [atom for atom in clause.body if isinstance(atom, Atom)]
            bound = schedule(tuple(c for c in clause.body if not _is_domain(c))).bound
            ranges = {a.arguments[0]: sizes[a.predicate] for a in atoms if a.predicate in sizes}
            count = prod(size for term, size in ranges.items() if term not in bound)
            if count > MAX_GUESSES_PER_RULE:
                message = (
                    f"Here {count:,} atoms would have to be tried as true and as false, and the limit is "
                    f"{MAX_GUESSES_PER_RULE:,}. Bind the variables with a constant or a closed atom."
                )
                raise LimitError(error("limit", message, clause.source.span if clause.source else NOWHERE))
