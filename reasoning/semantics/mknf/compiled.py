"""The compiled ontology, kept from one run to the next."""

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from reasoning.model.diagnostics import Diagnostic
from reasoning.model.document import FactBlock, Statement
from reasoning.model.monitor import Monitor
from reasoning.model.names import ANONYMOUS, is_generated
from reasoning.model.program import Program
from reasoning.model.terms import Predicate
from reasoning.solvers.encoding import constants_of

if TYPE_CHECKING:
    from reasoning.ontology.service import Ontology

_KEPT = 8


class Compiled(NamedTuple):
    program: Program | None
    """None if Datalog cannot say all that the ontology entails."""
    unnamed: list[str]
    """Anonymous individuals, and the witnesses that the program invents."""


class _Entry(NamedTuple):
    written: Sequence[Predicate]
    read: Sequence[Predicate]
    compiled: Compiled
    method: str
    diagnostics: list[Diagnostic]
    complete: bool


class _Memory:
    """What was compiled from the latest ontology. Only one is held, so a closed file's facts are let go."""

    key: object = None
    entries: tuple[_Entry, ...] = ()


_memory = _Memory()


def compiled(
    axioms: Sequence[Statement],
    blocks: Sequence[FactBlock],
    individuals: set[str],
    written: Sequence[Predicate],
    read: Sequence[Predicate],
    service: Callable[[], "Ontology"],
    monitor: Monitor,
) -> Compiled:
    """The ontology as a program. `service` is called only if the same was not asked a moment ago."""
    key = (list(axioms), [statement.span for statement in axioms], list(blocks), individuals)
    entries = _memory.entries if _memory.key == key else ()
    entry = next((e for e in entries if e.written == written and e.read == read), None)
    if entry is None:
        before, was_complete = set(monitor.diagnostics), monitor.complete
        result = _compile(service(), blocks, individuals)
        said = [diagnostic for diagnostic in monitor.diagnostics if diagnostic not in before]
        entry = _Entry(written, read, result, monitor.method, said, monitor.complete or not was_complete)
        _memory.key, _memory.entries = key, (entry, *entries[: _KEPT - 1])
    monitor.method = entry.method
    for diagnostic in entry.diagnostics:
        monitor.report(diagnostic, incomplete=not entry.complete)
    return entry.compiled


def anonymous_in(individuals: Iterable[str]) -> list[str]:
    return sorted([name for name in individuals if name.startswith(ANONYMOUS)])


def _compile(ontology: "Ontology", given: Sequence[FactBlock], individuals: set[str]) -> Compiled:
    if not ontology.exact:
        return Compiled(None, anonymous_in(individuals))
    program, asserted = ontology.lower(), set(given)
    columns = [column for block in program.blocks if block not in asserted for column in block.columns]
    constants = set(constants_of(program.clauses)).union(*columns)
    witnesses = sorted(name for name in constants if isinstance(name, str) and is_generated(name))
    return Compiled(program, anonymous_in(individuals) + witnesses)
