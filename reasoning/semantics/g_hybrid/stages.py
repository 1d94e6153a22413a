"""The order in which the search for a model and the search for a refutation take turns."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from reasoning.model import limits
from reasoning.model.diagnostics import Diagnostic, LimitError, warning
from reasoning.model.monitor import Monitor
from reasoning.model.program import Program
from reasoning.model.terms import Literal, Predicate
from reasoning.semantics.g_hybrid.refuter import Refuter
from reasoning.semantics.g_hybrid.theory import Theory
from reasoning.semantics.g_hybrid.values import pools
from reasoning.semantics.g_hybrid.witnesses import Domains, Frame
from reasoning.solvers.refinement import RefiningSolver
from reasoning.translate.sorts import Sort

_CONFLICTS = 32_000
_ANY_DEPTH = 1 << 30
_WORK_PER_FACT = 5_000
_MOST_FACTS = 2_000


class Stage(NamedTuple):
    unnamed: Sequence[int]
    slots: int
    depth: int
    share: int
    """It may use one part in this many of the limits on size and work."""


class Stages:
    """The means of both searches, for one theory."""

    def __init__(
        self, theory: Theory, asked: Collection[Predicate], max_domain: int, monitor: Monitor
    ) -> None:
        self._theory = theory
        self._asked = asked
        self._bound = max(max_domain, 0 if theory.individuals else 1)
        self._monitor = monitor
        self._domains = Domains(theory)
        self._tried: set[Frame] = set()

    def __iter__(self) -> Iterator[Stage]:
        yield from (Stage([0, min(1, self._bound)], 2, depth, 32) for depth in (1, 2))
        yield Stage([min(2, self._bound)], 4, 3, 16)
        size = 4
        while size < self._bound or size == 4:
            yield Stage([min(size, self._bound)], 2 * size, size, 4)
            size *= 2
        yield Stage([self._bound], len(self._domains.mobile), _ANY_DEPTH, 1)

    def frames(self, stage: Stage) -> Iterator[Frame]:
        """The very first guesses as little as it can, and is the only one that is tried whatever its size."""
        if not self._tried:
            yield from self._untried([Frame(0 if self._theory.individuals else 1)])
        slots = min(stage.slots, len(self._domains.mobile)) if len(self._theory.individuals) > 1 else 0
        for unnamed in stage.unnamed:
            yield from self._richest(Frame(unnamed), stage)
            for count in (min(slots, 1), slots) if not unnamed else (slots,):
                yield from self._richest(Frame(unnamed, count), stage)

    def hinted_frames(self, stage: Stage) -> Iterator[Frame]:
        """Frames in which names coincide as they did where a refutation failed."""
        for merged in list(self._refuter.hints):
            yield from self._richest(Frame(stage.unnamed[-1], merged=merged), stage)

    def refuter(self, stage: Stage) -> Refuter:
        self._monitor.phase("Looking for a refutation")
        facts = len(self._theory.individuals) + sum(map(len, self._theory.program.blocks))
        work = limits.MAX_REFUTATION_WORK + _WORK_PER_FACT * min(facts, _MOST_FACTS)
        self._refuter.allow(work // min(stage.share, 8), stage.depth)
        return self._refuter

    def solver(
        self,
        frame: Frame,
        extra: Program,
        shown: Collection[Predicate],
        arguments: Sequence[str] = (),
    ) -> RefiningSolver | None:
        """None if guessed values make the grounding pass a limit."""
        program = self._domains.program(frame)
        program = Program(program.clauses + extra.clauses, program.blocks + extra.blocks)
        monitor, reported = self._monitor, dict(self._monitor.diagnostics)
        try:
            return RefiningSolver(
                program, shown, monitor, arguments=[f"--solve-limit={frame.conflicts}", *arguments]
            )
        except LimitError:
            monitor.check()
            if len(self._tried) == 1:
                raise
            return None
        finally:
            if len(self._tried) > 1:  # Arithmetic that fails on a guess is no news to the user.
                monitor.diagnostics = reported

    def bound_warning(self, what: str) -> Diagnostic:
        elements = "element" if self._bound == 1 else "elements"
        message = (
            f"{what}: the search found neither a refutation nor a model with up to {self._bound} unnamed "
            f"{elements}. A larger bound (--max-domain) may find one, unless only infinite models exist."
        )
        return warning("search-bound", message)

    @cached_property
    def _refuter(self) -> Refuter:
        return Refuter(self._theory, self._asked, self._monitor)

    @cached_property
    def _pools(self) -> list[tuple[Literal, ...]]:
        sorts = {sort for own in self._theory.free.values() for sort in own}
        return pools(self._theory) if self._theory.has_values and sorts - {Sort.INDIVIDUAL} else [()]

    def _richest(self, frame: Frame, stage: Stage) -> Iterator[Frame]:
        """The frame with as many guesses as the stage affords."""
        variants = (
            frame._replace(dense=dense, pool=pool, conflicts=_CONFLICTS // stage.share)
            for pool in self._pools
            for dense in (True, False)
        )
        affordable = (v for v in variants if self._domains.size(v) <= limits.MAX_WITNESS_RULES // stage.share)
        yield from self._untried(filter(None, [next(affordable, None)]))

    def _untried(self, frames: Iterable[Frame]) -> Iterator[Frame]:
        for frame in frames:
            if frame not in self._tried:
                self._tried.add(frame)
                self._monitor.phase(f"Looking for a model with up to {frame.unnamed} unnamed elements")
                yield frame
