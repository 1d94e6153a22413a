"""Finite models, found by solving Φ(O) ∪ P over a given domain."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from math import prod
from typing import NamedTuple

from reasoning.model.document import FactBlock, FactKind, blocks_of
from reasoning.model.names import generated
from reasoning.model.program import PRECEDES, Clause, Program
from reasoning.model.rules import (
    Atom,
    Body,
    Comparison,
    Condition,
    Not,
    arguments_of,
    atom_of,
    variables_of,
    with_arguments,
)
from reasoning.model.terms import Constant, Fact, Literal, Predicate, Row, Term, Variable
from reasoning.semantics.g_hybrid.phi import X, Y, variables
from reasoning.semantics.g_hybrid.theory import Theory
from reasoning.semantics.g_hybrid.values import value_counts, variable_counts
from reasoning.solvers.conditions import is_computed
from reasoning.translate.elements import thing
from reasoning.translate.equality import Names
from reasoning.translate.rules import THINGS
from reasoning.translate.sorts import Sort

DENOTES = Predicate(generated("denotes"), 2)
"""From each name to its element, and from each value to itself."""

_HUB, _POOL, _ANY, _MOBILE, _TARGET, _PLACED, _DIFFER, _INHABITED = map(
    generated, ("hub", "pool", "any", "mobile", "target", "placed", "differ", "inhabited")
)


_COMPUTATION_COST = 50
_VALUES_IN_RELATIONS = 4


class Frame(NamedTuple):
    """A family of domains, and the open atoms that may be guessed over them."""

    unnamed: int
    """At most this many elements have no name."""
    slots: int = 0
    """With none, each name has an element of its own. Else names share this many, as they choose."""
    merged: tuple[tuple[str, str], ...] = ()
    """Without slots: pairs of names that do coincide."""
    dense: bool = False
    """Guess relations on all tuples, not only on those with one named individual that no rule mentions."""
    pool: tuple[Literal, ...] = ()
    """The values that a data property may be guessed to have."""
    conflicts: int = 1_000_000
    """The solver gives up after this many, since to prove that a frame has no model proves nothing."""


def denotes(name: Term, element: Term) -> Atom:
    return Atom(DENOTES.name, (name, element))


def block_of(name: str, rows: Iterable[Row]) -> list[FactBlock]:
    return blocks_of(Fact(name, row) for row in rows)


def by_name(predicate: Predicate) -> tuple[tuple[Variable, ...], Body, Atom]:
    """Variables for names, the conditions that lead from them to elements, and the atom on those."""
    elements = variables(predicate.arity)
    names = tuple(Variable(f"N{n}") for n in range(predicate.arity))
    return names, tuple(map(denotes, names, elements)), Atom(predicate.name, elements)


def spelled_rules(predicate: Predicate, name: str, has_values: bool) -> list[Clause]:
    """Rules that give a predicate's rows under all the names of their elements."""
    names, links, atom = by_name(predicate)
    values = [
        Clause((denotes(term, term),), (atom, Not(thing(term)))) for term in atom.arguments if has_values
    ]
    return [Clause((Atom(name, names),), (atom, *links)), *values]


class Domains:
    """Builds the ordinary program whose stable models are a theory's models in a frame."""

    def __init__(self, theory: Theory) -> None:
        self._theory = theory
        self._apart: list[str] = []
        """Names that differ from each other, and so never need a slot."""
        for name in sorted(theory.groups, key=lambda name: -len(theory.groups[name])):
            if all(theory.differ(name, other) for other in self._apart):
                self._apart.append(name)
        self.mobile = sorted(set(theory.individuals).difference(self._apart))
        general = [clause for clause in theory.program.clauses if variables_of(clause.head + clause.body)]
        nominals = [c for c in theory.program.clauses if not c.body and not variables_of(c.head)]
        self._nominals = list(dict.fromkeys(name for c in general + nominals for name in _names_in(c)))
        self._general = general
        self._rows = Counter[Predicate]()
        for block in theory.program.blocks:
            self._rows[block.predicate] += len(block)
        self._derived = {p for clause in theory.program.clauses for p in clause.defines}

    def program(self, frame: Frame) -> Program:
        theory = self._theory
        names = Names()
        names.merge(frame.merged)
        slots = [generated(f"slot{n}") for n in range(frame.slots)]
        unnamed = [generated(f"unnamed{n}") for n in range(frame.unnamed)]
        fixed = self._apart if slots else theory.individuals
        program = self._with_mobile_names(slots) if slots else names.apply(theory.program)
        meanings: list[Row] = [(name, names.representative.get(name, name)) for name in fixed]
        nominals = [names.representative.get(name, name) for name in self._nominals]
        hubs = [*unnamed, *slots, *(name for name in nominals if not slots or name in self._apart)]
        blocks = [
            *block_of(THINGS.name, [(element,) for _, element in meanings]),
            *block_of(DENOTES.name, meanings + [(value, value) for value in theory.values]),
            *block_of(_HUB, [(hub,) for hub in hubs]),
            *block_of(_POOL, [(value,) for value in frame.pool]),
            *block_of(_ANY, [(value,) for value in frame.pool[:_VALUES_IN_RELATIONS]]),
        ]
        clauses = [
            Clause((thing(element),), tuple(map(thing, unnamed[:n][-1:])), choice=True)
            for n, element in enumerate(unnamed)
        ]
        clauses += [Clause((Atom(_INHABITED),), (thing(X),)), Clause((), (Not(Atom(_INHABITED)),))]
        clauses.append(Clause((Atom(_ANY, (X,)),), (thing(X),)))
        clauses += [*self._guesses(frame), *self._needed_guesses(program.clauses)]
        return Program(clauses + list(map(_with_choice, program.clauses)), blocks + program.blocks)

    def size(self, frame: Frame) -> int:
        """A rough count of the ground rules."""
        theory = self._theory
        fixed = len(self._apart) if frame.slots else len(theory.individuals)
        elements = fixed + frame.slots + frame.unnamed
        hubs = (
            elements if frame.dense else min(elements, frame.slots + frame.unnamed + len(self._nominals) + 1)
        )
        total = len(self.mobile) * elements**2 if frame.slots else 0
        mobile = set(self.mobile if frame.slots else ())
        for block in theory.program.blocks:
            total += sum(elements ** sum(cell in mobile for cell in row) for row in block.rows())
        guesses = [(Atom(name, variables(arity)),) for name, arity in theory.free]
        counts = value_counts(theory, len(frame.pool), in_relations=False)
        for body in guesses + [clause.body for clause in self._general]:
            total += self._instances(body, elements, hubs, frame.slots, variable_counts(body, counts))
        return total

    def _instances(
        self, body: Body, elements: int, hubs: int, slots: int, values: Mapping[Variable, int]
    ) -> int:
        atoms = [condition for condition in body if isinstance(condition, Atom)]
        tables = [a for a in atoms if a.predicate not in (*self._theory.free, THINGS, *self._derived)]
        listed = set(variables_of(tuple(tables)))
        everything = variables_of(tuple(atoms))
        valued = [values[variable] for variable in everything if variable not in listed and values[variable]]
        ranging = len(everything) - len(listed) - len(valued)
        rows = max((self._rows[atom.predicate] for atom in tables), default=1)
        if slots:
            rows = min(rows * slots ** len(listed), rows + elements ** len(listed))
        guarded = any(len(variables_of(atom)) == len(everything) for atom in atoms)
        wide = min(ranging, (not listed) + (not guarded and hubs > 1))
        computations = _COMPUTATION_COST * prod(valued) if any(map(is_computed, body)) else 0
        return prod([rows, *[elements] * wide, *[hubs] * (ranging - wide), *valued]) + computations

    def _with_mobile_names(self, slots: Sequence[str]) -> Program:
        """The program in which each mobile name stands for the element that it is guessed to denote."""
        theory, mobile = self._theory, self.mobile
        variable_for = {name: Variable(f"@{n}") for n, name in enumerate(mobile)}
        name, other = Variable("N"), Variable("M")
        clauses = [
            Clause((denotes(name, X),), (Atom(_TARGET, (name, X)),), choice=True),
            Clause((thing(X),), (Atom(_MOBILE, (name,)), denotes(name, X))),
            Clause((Atom(_PLACED, (name,)),), (denotes(name, X),)),
            Clause((), (Atom(_MOBILE, (name,)), Not(Atom(_PLACED, (name,))))),
            Clause((), (denotes(name, X), denotes(name, Y), Comparison(PRECEDES, X, Y))),
            Clause((), (Atom(_DIFFER, (name, other)), denotes(name, X), denotes(other, X))),
            *(_through_denotation(clause, variable_for) for clause in theory.program.clauses),
        ]
        targets = [(a, b) for n, a in enumerate(mobile) for b in (*slots[: n + 1], *self._apart)]
        differing = [
            (a, b) for a in mobile if a in theory.groups for b in theory.groups if theory.differ(a, b)
        ]
        blocks = [
            *block_of(_MOBILE, [(a,) for a in mobile]),
            *block_of(_TARGET, targets),
            *block_of(_DIFFER, differing),
        ]
        for block in theory.program.blocks:
            names, links, atom = by_name(block.predicate)
            stated = generated(f"stated {block.name}")
            blocks.append(FactBlock(stated, FactKind.RULE, block.columns))
            clauses.append(Clause((atom,), (Atom(stated, names), *links)))
        return Program(clauses, blocks)

    def _guesses(self, frame: Frame) -> Iterator[Clause]:
        """The free rules."""
        for (name, arity), sorts in self._theory.free.items():
            terms = variables(arity)
            domains = {Sort.INDIVIDUAL: THINGS.name, Sort.VALUE: _POOL, None: _ANY}
            body = tuple(Atom(domains[sort], (term,)) for term, sort in zip(terms, sorts, strict=True))
            if frame.dense or arity == 1 or Sort.VALUE in sorts:
                yield Clause((Atom(name, terms),), body, choice=True)
                continue
            for shared in product((True, False), repeat=arity) if arity <= 4 else _at_most_one(arity):
                row = tuple(X if same else Variable(f"H{n}") for n, same in enumerate(shared))
                hubs = [Atom(_HUB, (term,)) for term in row if term != X]
                yield Clause((Atom(name, row),), (*hubs, *map(thing, dict.fromkeys(row))), choice=True)

    def _needed_guesses(self, clauses: Iterable[Clause]) -> Iterator[Clause]:
        """Whatever the frame leaves out, a relation may hold of a tuple where a rule asks whether it does."""
        for clause in clauses:
            for condition in clause.body:
                atom = atom_of(condition)
                is_relation = (
                    isinstance(atom, Atom) and len(atom.arguments) > 1 and atom.predicate in self._theory.free
                )
                if is_relation and isinstance(condition, Not):
                    body = tuple(other for other in clause.body if other != condition)
                    yield Clause((atom,), body, clause.source, choice=True)


def _at_most_one(arity: int) -> list[tuple[bool, ...]]:
    return [tuple(n == chosen for n in range(arity)) for chosen in range(arity)]


def _names_in(clause: Clause) -> list[str]:
    conditions = clause.head + clause.body
    return [term for c in conditions for term in arguments_of(atom_of(c)) if isinstance(term, str)]


def _with_choice(clause: Clause) -> Clause:
    """A free rule as a choice, which clingo handles better than a disjunction."""
    match clause.head:
        case (Atom() as atom, Not(denied)) | (Not(denied), Atom() as atom) if atom == denied:
            return Clause((atom,), clause.body, clause.source, choice=True)
    return clause


def _through_denotation(clause: Clause, variable_for: Mapping[str, Variable]) -> Clause:
    def change(condition: Condition) -> Condition:
        atom = atom_of(condition)
        terms = tuple(variable_for.get(t, t) if isinstance(t, str) else t for t in arguments_of(atom))
        changed = with_arguments(atom, terms)
        return Not(changed) if isinstance(condition, Not) else changed

    links = [denotes(n, variable_for[n]) for n in dict.fromkeys(_names_in(clause)) if n in variable_for]
    return Clause(tuple(map(change, clause.head)), (*links, *map(change, clause.body)), clause.source)


def spellings(rows: Iterable[Row], meanings: Iterable[Row]) -> Iterator[Row]:
    """Rows of elements under all their names, given the rows of `DENOTES`. One without a name is left out."""
    names: dict[Constant, list[Constant]] = {}
    for name, element in meanings:
        names.setdefault(element, []).append(name)
    for row in rows:
        yield from product(*[names.get(cell, ()) if isinstance(cell, str) else (cell,) for cell in row])
