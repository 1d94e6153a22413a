"""Logic programs: what translations produce and solvers evaluate."""

from collections.abc import Callable, Iterable, Mapping

from msgspec import Struct, field

from reasoning.model.document import FactBlock, Statement
from reasoning.model.names import OWL, generated
from reasoning.model.rules import Atom, Body, Condition, atom_of
from reasoning.model.terms import Predicate

SAME = Predicate(OWL + "sameAs", 2)
"""Equality of individuals. To a solver it is a predicate like any other."""
CLASH = Predicate(generated("clash"), 0)
"""The head of a constraint, where a violation is to be seen and not to rule a model out."""
PRECEDES = "≺"
"""A comparison by some fixed total order of all constants, to try each set of them only once."""


class Clause(Struct, frozen=True, gc=False):
    """A rule with a disjunctive head. With `choice`, any subset of the head may hold.

    A solver takes `Atom` and its `Not` in the head, and in the body `Atom`, `Comparison`,
    `BuiltInAtom`, `DataRangeAtom` and their `Not`. Only comparisons and built-ins hold an
    `Operation`. There `=` and `!=` compare values by size and individuals by name.
    """

    head: tuple[Condition, ...]
    body: Body = ()
    source: Statement | None = None
    choice: bool = False
    quiet: bool = False
    """It tries more instances than its source has, so undefined arithmetic in it is no warning."""

    @property
    def defines(self) -> list[Predicate]:
        return [atom.predicate for atom in self.head if isinstance(atom, Atom)]

    @property
    def reads(self) -> list[Predicate]:
        return [atom.predicate for atom in map(atom_of, self.body) if isinstance(atom, Atom)]


class Program(Struct, eq=False):
    clauses: list[Clause] = field(default_factory=list)
    blocks: list[FactBlock] = field(default_factory=list)
    externals: Mapping[str, Callable[..., object]] = field(default_factory=dict)

    def blocks_by_predicate(self) -> dict[Predicate, list[FactBlock]]:
        grouped: dict[Predicate, list[FactBlock]] = {}
        for block in self.blocks:
            grouped.setdefault(block.predicate, []).append(block)
        return grouped


CLASH_ATOM = Atom(CLASH.name)


def dependencies(clauses: Iterable[Clause]) -> dict[Predicate, list[Predicate]]:
    """For each predicate in a head, those in the bodies of its clauses."""
    graph: dict[Predicate, list[Predicate]] = {}
    for clause in clauses:
        reads = clause.reads
        for predicate in clause.defines:
            graph.setdefault(predicate, []).extend(reads)
    return graph
