"""Grounding by clingo, for its own search or for our well-founded solver."""

import os
import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

import clingo

from reasoning.model import limits
from reasoning.model.diagnostics import LimitError, error, warning
from reasoning.model.monitor import Monitor
from reasoning.model.program import Program
from reasoning.model.terms import Predicate, Row, Tables
from reasoning.solvers.encoding import Encoder
from reasoning.solvers.sizes import refuse_huge_joins

_RULE = re.compile(r"\n1 0 1 (\d+) 0 [1-9]\d* (.*)")
_SHOWN_FACT = re.compile(r"\n4 \d+ (p\d+)\(?([-\d,]*)\)? 0(?=\n)")
_SHOWN_ATOM = re.compile(r"\n4 \d+ (p\d+)\(?([-\d,]*)\)? 1 (\d+)")
_FACT = re.compile(r"\n1 0 1 (\d+) 0 0(?=\n)")


class GroundProgram(NamedTuple):
    """What the grounder could not settle, over atoms that are positive numbers."""

    facts: Tables
    """The shown atoms that it found true."""
    heads: list[int]
    bodies: list[Sequence[int]]
    """The body of each head. A negative number is a negated atom."""
    certain: list[int]
    """All facts, since the grounder may use an atom in a body before it finds that it is one."""
    shown: dict[Predicate, tuple[list[int], list[Row]]]
    """The other shown atoms: their numbers, and their rows in the same order."""


def ground_into(
    control: clingo.Control, program: Program, shown: Collection[Predicate], monitor: Monitor
) -> Encoder:
    monitor.phase("Grounding")
    refuse_huge_joins(program)
    encoder = Encoder(program, monitor)
    for part in encoder.parts(shown):
        control.add(part)
        monitor.check()
    control.ground(context=encoder.callbacks)
    if encoder.callbacks.undefined:
        _warn_of_undefined(control, encoder, monitor)
    return encoder


def ground(program: Program, shown: Collection[Predicate], monitor: Monitor) -> GroundProgram:
    """Ground a program whose clauses each have one head atom.

    The result comes through a file, since an observer costs a Python call for each fact.
    """
    from tempfile import TemporaryDirectory

    with TemporaryDirectory(prefix="surnia-", ignore_cleanup_errors=True) as folder:
        path = os.path.join(folder, "ground.aspif")
        control = clingo.Control(["--warn=none"])
        control.register_backend(clingo.BackendType.Aspif, path, replace=True)
        symbols = ground_into(control, program, shown, monitor).symbols
        control.solve()
        del control  # which closes the file
        with open(path, encoding="ascii") as file:
            text = file.read()
    if text.count("\n1 ") > limits.MAX_GROUND_RULES:
        raise LimitError(error("limit", f"The ground program has over {limits.MAX_GROUND_RULES:,} rules."))

    facts = symbols.tables(shown, _SHOWN_FACT.findall(text))
    unsettled = _SHOWN_ATOM.findall(text)
    numbers: dict[Predicate, list[int]] = {predicate: [] for predicate in shown}
    for name, _, number in unsettled:
        numbers[symbols.predicates[name]].append(int(number))
    open_atoms = {p: (numbers[p], rows) for p, rows in symbols.tables(shown, unsettled).items()}

    if not unsettled:
        return GroundProgram(facts, [], [], [], open_atoms)
    rules = _RULE.findall(text)
    heads = [int(head) for head, _ in rules]
    bodies: list[Sequence[int]] = [tuple(map(int, b.split())) if " " in b else (int(b),) for _, b in rules]
    return GroundProgram(facts, heads, bodies, list(map(int, _FACT.findall(text))), open_atoms)


def _warn_of_undefined(control: clingo.Control, encoder: Encoder, monitor: Monitor) -> None:
    callbacks = encoder.callbacks
    control.add("probes", [], "".join(map(encoder.failure_probe, list(callbacks.undefined))))
    control.ground([("probes", [])], context=callbacks)
    reasons: dict[int, list[str]] = {}
    for atom in control.symbolic_atoms.by_signature("undefined", 2):
        site, inputs = atom.symbol.arguments
        reasons.setdefault(site.number, []).append(callbacks.undefined[site.number][tuple(inputs.arguments)])
    for number, found in sorted(reasons.items()):
        instances = "One instance derives" if len(found) == 1 else f"{len(found):,} instances derive"
        message = f"{instances} nothing: {min(found).rstrip('.')}."
        monitor.report(warning("undefined-arithmetic", message, callbacks.sites[number].span))
