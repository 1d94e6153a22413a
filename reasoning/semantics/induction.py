"""Proofs by induction that something has no finite derivation, in the manner of IC3.

A goal is a set of conditions, and stands for all that meets them. Deriving it takes one step and
then the derivation of some premises, which are goals again. A goal that cannot be derived within n
steps is widened to the conditions that this depends on. If some such lemmas need each other as
premises, none of them is ever derived.
"""

from collections.abc import Callable, Hashable, Sequence
from itertools import count
from typing import Generic, NamedTuple, TypeVar

C = TypeVar("C", bound=Hashable)


class Step(NamedTuple, Generic[C]):
    premises: Sequence[frozenset[C]]
    details: object = None


class Induction(Generic[C]):
    """`attempt(goal, lemmas)` gives a step with no premise that holds all conditions of a lemma.

    If there is none, it gives the goal's conditions that are to blame, at least one.
    """

    def __init__(self, attempt: Callable[[frozenset[C], list[frozenset[C]]], Step[C] | frozenset[C]]) -> None:
        self.derived: dict[frozenset[C], Step[C]] = {}
        """Each goal comes after its premises."""
        self._attempt = attempt

    def refute(self, goal: frozenset[C]) -> list[frozenset[C]]:
        """Goals that have no derivation, one of which covers this goal; none if it has been derived."""
        depths: dict[frozenset[C], int] = {frozenset(): 0}
        for depth in count(1):
            if not self._exceeds(goal, depth, depths):
                break
            lemmas = self._inductive([lemma for lemma in depths if lemma])
            if any(lemma <= goal for lemma in lemmas):
                return lemmas
        return []

    def _exceeds(self, goal: frozenset[C], depth: int, depths: dict[frozenset[C], int]) -> bool:
        """Either learn that the goal takes more than `depth` steps, or derive it."""
        while goal not in self.derived:
            step = self._attempt(goal, [lemma for lemma, known in depths.items() if known >= depth - 1])
            if isinstance(step, frozenset):
                depths[step] = max(depth, depths.get(step, 0))
                return True
            if not any(self._exceeds(premise, depth - 1, depths) for premise in step.premises):
                self.derived.setdefault(goal, step)
        return False

    def _inductive(self, lemmas: list[frozenset[C]]) -> list[frozenset[C]]:
        """The largest set of these lemmas in which each needs one of the set as a premise."""
        while True:
            before = len(lemmas)
            for lemma in list(lemmas):
                if not isinstance(self._attempt(lemma, lemmas), frozenset):
                    lemmas.remove(lemma)
            if len(lemmas) == before:
                return lemmas
