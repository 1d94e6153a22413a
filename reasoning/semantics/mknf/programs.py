"""The whole knowledge base as one program, with no names merged: for display, export and SLG(O)."""

from reasoning.model.diagnostics import Diagnostic, Severity, UsageError, error
from reasoning.model.program import CLASH, Program
from reasoning.model.terms import Predicate
from reasoning.semantics.mknf.horn import fixpoint
from reasoning.semantics.mknf.hybrid import Hybrid, joined, without_refuted
from reasoning.solvers.well_founded import well_founded
from reasoning.translate.doubling import contested, double, refutations, refuted, told
from reasoning.translate.equality import with_congruence

_PARTIAL = Diagnostic(
    Severity.INFO,
    "partial-program",
    "Rules cannot say all that this ontology entails. The program shows the part that they can say; "
    "the OWL reasoner supplies the rest, and refutes heads.",
)


def _plain(hybrid: Hybrid) -> Program:
    return with_congruence(hybrid.program(bridged=False), hybrid.is_congruent)


def coherent(program: Program) -> tuple[Program, set[Predicate]]:
    """The program, doubled for top-down use where coherence matters, and the predicates with a copy."""
    heads = contested(program.clauses)
    if not heads:
        return program, set()
    both, copied = double(program, {head: refuted(head) for head in heads})
    return joined(both, Program(refutations(program.clauses, heads, on_demand=True))), copied


def exported(hybrid: Hybrid, *, coherence: bool) -> Program:
    """A normal program with the same answers. Heads that the ontology refutes are worked out now."""
    if hybrid.compiled.program is None:
        message = "The ontology says more than rules can, such as a choice between two classes."
        raise UsageError(error("cannot-export", message))
    if not (coherence and contested(_plain(hybrid).clauses)):
        return _plain(hybrid)
    heads = list(map(told, hybrid.written))
    program = with_congruence(hybrid.program(bridged=True), hybrid.is_congruent)
    undefined = well_founded(program, [*heads, CLASH], hybrid.monitor).undefined
    if not undefined[CLASH]:
        return _plain(hybrid)
    certain = hybrid.told_facts(fixpoint(hybrid, heads).true)
    return without_refuted(program, hybrid.ontology.refuted(certain, hybrid.told_facts(undefined) - certain))


def displayed(hybrid: Hybrid, *, doubling: bool) -> Program:
    program = hybrid.program(bridged=False)
    if hybrid.compiled.program is None:
        program = joined(program, hybrid.ontology.lower())
        hybrid.monitor.report(_PARTIAL, incomplete=True)
    program = with_congruence(program, hybrid.is_congruent)
    return coherent(program)[0] if doubling else program
