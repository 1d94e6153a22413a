"""Refusing at once a rule that would derive too much from the facts, rather than when the memory runs out."""

from collections import Counter
from collections.abc import Iterable
from itertools import chain
from math import prod
from typing import NamedTuple

from reasoning.model import limits
from reasoning.model.diagnostics import NOWHERE, LimitError, error
from reasoning.model.document import FactBlock
from reasoning.model.program import Program
from reasoning.model.rules import Atom, variables_of
from reasoning.model.terms import Predicate, Row, Term, Variable

_Blocks = dict[Predicate, list[FactBlock]]


class _Matches(NamedTuple):
    """For each row of values for these terms, in how many ways it matches the atoms seen so far."""

    terms: tuple[Term, ...]
    ways: dict[Row, int]


def refuse_huge_joins(program: Program) -> None:
    """Only a rule that filters nothing out is judged, and by a number that it is sure to reach."""
    blocks = program.blocks_by_predicate()
    sizes = Counter({predicate: sum(map(len, group)) for predicate, group in blocks.items()})
    most = limits.MAX_GROUND_RULES
    for clause in program.clauses:
        atoms = [atom for atom in clause.body if isinstance(atom, Atom)]
        if len(atoms) < len(clause.body) or prod(sizes[atom.predicate] for atom in atoms) <= most:
            continue
        kept = set(variables_of(clause.head))
        if any(kept <= set(atom.arguments) for atom in atoms):
            continue
        heads = count_matches(_fixing_others(atoms, kept, blocks), blocks) or 0
        if heads > most:
            message = (
                f"This rule has at least {heads:,} instances, and the limit is {most:,}. "
                "Its body atoms share too few variables."
            )
            raise LimitError(error("limit", message, clause.source.span if clause.source else NOWHERE))


def _fixing_others(atoms: list[Atom], kept: set[Variable], blocks: _Blocks) -> list[Atom]:
    """With its commonest value for each other variable, so that every match gives another head."""
    fixed: dict[Term, Term] = {}
    for atom in atoms:
        for place, term in enumerate(atom.arguments):
            if isinstance(term, Variable) and term not in kept and term not in fixed:
                cells = chain.from_iterable(block.columns[place] for block in blocks[atom.predicate])
                fixed[term] = Counter(cells).most_common(1)[0][0]
    return [Atom(atom.name, tuple(fixed.get(term, term) for term in atom.arguments)) for atom in atoms]


def count_matches(atoms: Iterable[Atom], blocks: _Blocks) -> int | None:
    """The size of a join, in time linear in the facts. None if its atoms share variables in a cycle."""
    left = [_matches(atom, blocks[atom.predicate]) for atom in atoms]
    while len(left) > 1:
        for index, leaf in enumerate(left):
            others = left[:index] + left[index + 1 :]
            shared = [t for t in leaf.terms if any(t in other.terms for other in others)]
            if parent := next((other for other in others if set(shared) <= set(other.terms)), None):
                _absorb(parent, leaf, shared)
                left = others
                break
        else:
            return None
    return sum(left[0].ways.values())


def _matches(atom: Atom, blocks: list[FactBlock]) -> _Matches:
    rows = {row for block in blocks for row in block.rows()}
    for place, term in enumerate(atom.arguments):
        if not isinstance(term, Variable):
            rows = {row for row in rows if row[place] == term}
        elif (first := atom.arguments.index(term)) < place:
            rows = {row for row in rows if row[place] == row[first]}
    return _Matches(atom.arguments, dict.fromkeys(rows, 1))


def _absorb(parent: _Matches, leaf: _Matches, shared: list[Term]) -> None:
    totals: Counter[Row] = Counter()
    places = [leaf.terms.index(term) for term in shared]
    for row, ways in leaf.ways.items():
        totals[tuple([row[place] for place in places])] += ways
    places = [parent.terms.index(term) for term in shared]
    for row in parent.ways:
        parent.ways[row] *= totals[tuple([row[place] for place in places])]
