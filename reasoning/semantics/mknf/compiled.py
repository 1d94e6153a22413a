"""The ontology service and its program, kept from one run to the next."""

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import NamedTuple

from reasoning.model.diagnostics import Diagnostic, LimitError
from reasoning.model.document import FactBlock, Statement
from reasoning.model.monitor import Monitor
from reasoning.model.names import ANONYMOUS, is_generated
from reasoning.model.program import Program
from reasoning.model.terms import Predicate
from reasoning.solvers.encoding import constants_of

_KEPT = 4
_MAX_RUNS = 100
"""A service remembers its answers, so it is let go after this many runs."""


class Compiled(NamedTuple):
    program: Program | None
    """None if Datalog cannot say all that the ontology entails."""
    unnamed: list[str]
    """Anonymous individuals, and the witnesses that the program invents."""


class Subject(NamedTuple):
    """What an ontology consists of. Blocks compare by identity."""

    axioms: Sequence[Statement]
    blocks: Sequence[FactBlock]
    individuals: set[str]


class _Relay(Monitor):
    """Stands for the monitor of the latest run, and tells it what earlier runs were told."""

    def __init__(self, target: Monitor) -> None:
        self._target = target
        self._method = ""
        self._said: dict[Diagnostic, bool] = {}

    def attach(self, target: Monitor) -> None:
        self._target = target
        target.method = target.method or self._method
        for diagnostic, incomplete in self._said.items():
            target.report(diagnostic, incomplete=incomplete)

    @property
    def method(self) -> str:
        return self._method

    @method.setter
    def method(self, method: str) -> None:
        self._method = self._target.method = method

    def phase(self, name: str) -> None:
        self._target.phase(name)

    def report(self, diagnostic: Diagnostic, *, incomplete: bool = False) -> None:
        self._said[diagnostic] = incomplete
        self._target.report(diagnostic, incomplete=incomplete)

    def check(self) -> None:
        self._target.check()

    @contextmanager
    def interrupting(self, interrupt: Callable[[], None]) -> Iterator[None]:
        with self._target.interrupting(interrupt):
            yield


class Service:
    """An ontology, set up for rules that write and read these predicates."""

    def __init__(
        self, subject: Subject, written: Sequence[Predicate], read: Sequence[Predicate], monitor: Monitor
    ) -> None:
        from reasoning.ontology.service import Ontology

        self._subject = subject
        self._scope = (written, read)
        self._relay = _Relay(monitor)
        self._runs = 1
        axioms, blocks, individuals = subject
        self.ontology = Ontology(
            axioms, blocks, self._relay, individuals=individuals, written=written, read=read
        )

    @cached_property
    def compiled(self) -> Compiled:
        anonymous = anonymous_in(self._subject.individuals)
        if not self.ontology.exact:
            return Compiled(None, anonymous)
        program, asserted = self.ontology.lower(), set(self._subject.blocks)
        columns = [column for block in program.blocks if block not in asserted for column in block.columns]
        constants = set(constants_of(program.clauses)).union(*columns)
        witnesses = sorted(name for name in constants if isinstance(name, str) and is_generated(name))
        return Compiled(program, anonymous + witnesses)

    def resume(self, written: Sequence[Predicate], read: Sequence[Predicate], monitor: Monitor) -> bool:
        """Serve another run, if that asks the same. One that was stopped halfway is not trusted again."""
        if self._scope != (written, read) or self._runs >= _MAX_RUNS:
            return False
        try:
            self._relay.check()
        except LimitError:
            return False
        self._runs += 1
        self._relay.attach(monitor)
        return True


class _Memory(threading.local):
    """The services of the latest ontology only, so that a closed file's facts are let go."""

    key: object = None
    services: tuple[Service, ...] = ()


_memory = _Memory()


def service_for(
    subject: Subject, written: Sequence[Predicate], read: Sequence[Predicate], monitor: Monitor
) -> Service:
    key = (subject, [statement.span for statement in subject.axioms])
    known = _memory.services if _memory.key == key else ()
    service = next((s for s in known if s.resume(written, read, monitor)), None)
    service = service or Service(subject, written, read, monitor)
    _memory.key = key
    _memory.services = (service, *(other for other in known if other is not service))[:_KEPT]
    return service


def anonymous_in(individuals: Iterable[str]) -> list[str]:
    return sorted([name for name in individuals if name.startswith(ANONYMOUS)])
