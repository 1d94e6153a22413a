"""Oracle Resolution for an ontology that clauses cannot express."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Protocol

from reasoning.model.terms import Fact, Predicate, Row
from reasoning.solvers.slg.facts import Pattern
from reasoning.solvers.slg.trees import Answer, Conditional, Tree


class Oracle(Protocol):
    @property
    def sources(self) -> Mapping[Predicate, Sequence[Predicate]]:
        """For each predicate that it answers, those whose atoms it needs from the rules."""

    def certain(self, predicate: Predicate, pattern: Pattern, true: frozenset[Fact]) -> Iterable[Row]:
        """The instances that follow from these atoms of the sources."""

    def possible(self, predicate: Predicate, pattern: Pattern, atoms: frozenset[Fact]) -> Iterable[Row]:
        """At least those that follow from some part of these atoms."""


class Consultation:
    """What the oracle says about some trees, as the answers of their sources change."""

    def __init__(self, oracle: Oracle, trees: Mapping[tuple[Predicate, Pattern], Tree]) -> None:
        self._oracle = oracle
        self._trees = trees
        self._final: dict[tuple[Predicate, ...], _Atoms] = {}
        self.conditionals: list[Conditional] = []
        """Of the trees that are being completed."""

    def news(self, trees: Iterable[Tree]) -> Iterator[tuple[Tree, Row, list[Answer]]]:
        """Each instance that a tree's sources allow, with the conditional answers that it may rest on."""
        for tree, atoms in self._with_atoms(trees, ()):
            certain = list(self._oracle.certain(tree.predicate, tree.pattern, atoms.true))
            yield from ((tree, row, []) for row in certain)
            if atoms.undecided and not (certain and tree.is_ground):
                rows = self._oracle.possible(tree.predicate, tree.pattern, atoms.possible)
                yield from ((tree, row, atoms.undecided) for row in rows)

    def confirmed(self) -> Iterator[Conditional]:
        for tree, atoms in self._with_atoms(pending := self._pending(), ()):
            rows = set(self._oracle.certain(tree.predicate, tree.pattern, atoms.true))
            yield from (conditional for conditional in pending[tree] if conditional.answer.row in rows)

    def supported(self, unsupported: Collection[Answer]) -> Iterator[Conditional]:
        for tree, atoms in self._with_atoms(pending := self._pending(), unsupported):
            if atoms.undecided:
                rows = set(self._oracle.possible(tree.predicate, tree.pattern, atoms.possible))
                yield from (conditional for conditional in pending[tree] if conditional.answer.row in rows)

    def _pending(self) -> dict[Tree, list[Conditional]]:
        pending: dict[Tree, list[Conditional]] = {}
        for conditional in self.conditionals:
            if not conditional.failed and conditional.answer.value is None:
                pending.setdefault(conditional.answer.tree, []).append(conditional)
        return pending

    def _with_atoms(
        self, trees: Iterable[Tree], without: Collection[Answer]
    ) -> Iterator[tuple[Tree, "_Atoms"]]:
        found: dict[tuple[Predicate, ...], _Atoms] = {}
        for tree in trees:
            key = tuple(self._oracle.sources[tree.predicate])
            if key not in found:
                sources = [self._trees[predicate, (None,) * predicate.arity] for predicate in key]
                found[key] = self._final.get(key) or _Atoms(sources, without)
                if all(source.position < 0 for source in sources):
                    self._final[key] = found[key]
            yield tree, found[key]


class _Atoms:
    def __init__(self, sources: list[Tree], without: Collection[Answer]) -> None:
        answers = [answer for source in sources for answer in source.answers.values()]
        self.undecided = [answer for answer in answers if answer.value is None and answer not in without]
        self.true = frozenset(Fact(a.tree.predicate.name, a.row) for a in answers if a.value)
        self.possible = self.true.union(Fact(a.tree.predicate.name, a.row) for a in self.undecided)
