"""The well-founded model where the ontology is a Datalog program, so that all runs as one program.

The plain well-founded model comes first. If it settles whether there is a clash, coherence could
change nothing: no atom of a consistent U is refuted by a part of U. Only otherwise is the program doubled.
"""

from collections.abc import Collection

from reasoning.model.program import CLASH, SAME, Program
from reasoning.model.results import Verdict
from reasoning.model.terms import Predicate, Tables
from reasoning.semantics.mknf.hybrid import Fixpoint, Hybrid, joined, program_of, quietly
from reasoning.solvers.joins import joined_first
from reasoning.translate.doubling import contested, double, doubled, doubted, refutations, refuted, told
from reasoning.translate.equality import Names, resolve_equality
from reasoning.translate.relevance import relevant


def fixpoint(hybrid: Hybrid, shown: Collection[Predicate]) -> Fixpoint:
    program, names = resolve_equality(hybrid.program(bridged=True), hybrid.monitor, hybrid.is_congruent)
    heads = contested(program.clauses)
    watched = list(dict.fromkeys([*shown, CLASH, *map(told, heads)]))
    true, undefined = joined_first(relevant(program, watched), watched, hybrid.monitor)
    result = Fixpoint(Verdict.UNKNOWN if undefined[CLASH] else Verdict.CONSISTENT, true, undefined)
    doubts = {head: rows for head in heads if (rows := undefined[told(head)])}
    if undefined[CLASH] and doubts:
        result = _coherent(hybrid, program, doubts, shown)
    if result.true[CLASH]:
        return Fixpoint(Verdict.INCONSISTENT, {}, {})
    true = spelled_out(result.true, names, shown, merged=True)
    return Fixpoint(result.verdict, true, spelled_out(result.undefined, names, shown, merged=False))


def spelled_out(tables: Tables, names: Names, shown: Collection[Predicate], *, merged: bool) -> Tables:
    """The shown tables, with every name of each individual. With `merged`, `SAME` tells of the merges too."""
    if merged and SAME in shown:
        tables = tables | {SAME: list(dict.fromkeys(tables[SAME] + [(name, name) for name in names.members]))}
    return {predicate: list(names.expand(tables[predicate])) for predicate in shown}


def _coherent(hybrid: Hybrid, program: Program, doubts: Tables, shown: Collection[Predicate]) -> Fixpoint:
    both, copied = double(program, {head: refuted(head) for head in doubts})
    tests = Program(refutations(program.clauses, doubts, on_demand=False))
    whole = joined(both, tests, program_of({doubted(head): rows for head, rows in doubts.items()}))
    copies = {p: doubled(p) if p in copied else p for p in [*shown, CLASH, *map(told, doubts)]}
    watched = list(dict.fromkeys([*copies, *copies.values(), *map(refuted, doubts)]))
    with quietly(hybrid.monitor):
        true, undefined = joined_first(relevant(whole, watched), watched, hybrid.monitor)
    possible = {predicate: true[copy] + undefined[copy] for predicate, copy in copies.items()}
    # Γ(T) is U, unless coherence dropped a rule whose body U allows. Then Γ(T) holds a refuted atom.
    dropped = any(set(true[refuted(head)]).intersection(possible[told(head)]) for head in doubts)
    verdict = Verdict.UNKNOWN if dropped or possible[CLASH] else Verdict.CONSISTENT
    certain = {predicate: set(true[predicate]) for predicate in shown}
    return Fixpoint(verdict, true, {p: [row for row in possible[p] if row not in certain[p]] for p in shown})
