"""The whole knowledge base as one program, with no names merged: for display, export and SLG(O)."""

from reasoning.model.diagnostics import Diagnostic, Severity
from reasoning.model.program import Program
from reasoning.model.terms import Predicate
from reasoning.semantics.mknf.hybrid import Hybrid, joined
from reasoning.translate.doubling import contested, double, refutations, refuted
from reasoning.translate.equality import with_congruence

_PARTIAL = Diagnostic(
    Severity.INFO,
    "partial-program",
    "Rules cannot say all that this ontology entails. The program shows the part that they can say; "
    "the OWL reasoner supplies the rest, and refutes heads.",
)


def plain(hybrid: Hybrid) -> Program:
    return with_congruence(hybrid.program(bridged=False), hybrid.is_congruent)


def coherent(program: Program) -> tuple[Program, set[Predicate]]:
    """The program, doubled for top-down use where coherence matters, and the predicates with a copy."""
    heads = contested(program.clauses)
    if not heads:
        return program, set()
    both, copied = double(program, {head: refuted(head) for head in heads})
    return joined(both, Program(refutations(program.clauses, heads, on_demand=True))), copied


def displayed(hybrid: Hybrid, *, doubling: bool) -> Program:
    program = hybrid.program(bridged=False)
    if hybrid.compiled.program is None:
        program = joined(program, hybrid.ontology.lower())
        hybrid.monitor.report(_PARTIAL, incomplete=True)
    program = with_congruence(program, hybrid.is_congruent)
    return coherent(program)[0] if doubling else program
