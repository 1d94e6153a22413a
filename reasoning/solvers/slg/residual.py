"""Simplification and Answer Completion, on the conditional answers of trees that were just completed."""

from collections.abc import Collection, Iterable
from typing import Protocol

from reasoning.model.monitor import Monitor
from reasoning.solvers.slg.trees import Answer, Conditional, Delay, Log, Operation, Tree


class Advice(Protocol):
    """The oracle's conditional answers. Any of many sets of atoms may support one, so it is asked again."""

    @property
    def conditionals(self) -> Collection[Conditional]: ...

    def confirmed(self) -> Iterable[Conditional]:
        """Those that follow from the true atoms."""

    def supported(self, unsupported: Collection[Answer]) -> Iterable[Conditional]:
        """Those that follow from atoms which are neither false nor unsupported."""


def truth(delay: Delay) -> bool | None:
    """Has the literal succeeded, or failed? Its tree is complete."""
    if isinstance(delay, Answer):
        return delay.value
    answer = delay.answers.get(delay.pattern)
    return True if answer is None else None if answer.value is None else not answer.value


class Residual:
    def __init__(
        self, conditionals: list[Conditional], advice: Advice | None, log: Log, monitor: Monitor
    ) -> None:
        self._conditionals = conditionals
        self._advice = advice
        self._log = log
        self._monitor = monitor
        self._watchers: dict[Answer, list[Conditional]] = {}
        self._todo = conditionals[::-1]
        for conditional in conditionals:
            for delay in conditional.delays:
                answer = delay.answers.get(delay.pattern) if isinstance(delay, Tree) else delay
                if answer is not None and answer.value is None:
                    self._watchers.setdefault(answer, []).append(conditional)

    def settle(self) -> None:
        """Whatever is left conditional is undefined."""
        while True:
            self._monitor.check()
            while self._todo:
                self._simplify(self._todo.pop())
            confirmed = list(self._advice.confirmed()) if self._advice else []
            for conditional in confirmed:
                self._succeed(conditional, [])
            if not confirmed and not self._remove_unsupported():
                return

    def _simplify(self, conditional: Conditional) -> None:
        if not _is_open(conditional):
            return
        values = list(map(truth, conditional.delays))
        if False in values:
            self._fail(conditional, Operation.SIMPLIFICATION)
        elif True in values:
            self._succeed(
                conditional, [d for d, value in zip(conditional.delays, values, strict=True) if not value]
            )

    def _succeed(self, conditional: Conditional, rest: list[Delay]) -> None:
        answer = conditional.answer
        conditional.delays = rest
        conditional.step = self._log.child(
            Operation.SIMPLIFICATION, answer.tree, conditional.step, answer.atom, tuple(rest)
        )
        if not rest:
            self._decide(answer, True)

    def _fail(self, conditional: Conditional, operation: Operation) -> None:
        answer = conditional.answer
        self._log.child(operation, answer.tree, conditional.step)
        conditional.failed = True
        answer.ways -= 1
        if not answer.ways:
            self._decide(answer, False)

    def _decide(self, answer: Answer, value: bool) -> None:
        answer.value = value
        self._todo += self._watchers.pop(answer, ())

    def _remove_unsupported(self) -> bool:
        self._conditionals = list(filter(_is_open, self._conditionals))
        advised = list(filter(_is_open, self._advice.conditionals)) if self._advice else []
        unsupported = {conditional.answer for conditional in self._conditionals + advised}
        missing = {c: len(unsupported.intersection(c.delays)) for c in self._conditionals}
        ready = [conditional for conditional, count in missing.items() if not count]
        while True:
            while ready:
                answer = ready.pop().answer
                if answer in unsupported:
                    unsupported.remove(answer)
                    for watcher in dict.fromkeys(self._watchers.get(answer, ())):
                        if watcher in missing and answer in watcher.delays:
                            missing[watcher] -= 1
                            if not missing[watcher]:
                                ready.append(watcher)
            supported = list(self._advice.supported(unsupported)) if self._advice else []
            ready = [conditional for conditional in supported if conditional.answer in unsupported]
            if not ready:
                break
        backed = set(supported)
        doomed = [c for c in self._conditionals if c.answer in unsupported] + [
            c for c in advised if c not in backed
        ]
        for conditional in doomed:
            self._fail(conditional, Operation.ANSWER_COMPLETION)
        return bool(doomed)


def _is_open(conditional: Conditional) -> bool:
    return not conditional.failed and conditional.answer.value is None
