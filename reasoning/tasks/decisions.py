"""Tasks that decide something about the ontology: satisfiability, entailment and the class hierarchy."""

from msgspec.structs import replace

from reasoning.model import axioms as ax
from reasoning.model.diagnostics import Severity, SurniaError, error, warning
from reasoning.model.entities import Class
from reasoning.model.expressions import ClassExpression, ObjectIntersectionOf
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.monitor import Monitor
from reasoning.model.names import OWL_NOTHING, OWL_THING
from reasoning.model.options import DEFAULT_OPTIONS, Options
from reasoning.model.reports import DecisionReport, HierarchyReport
from reasoning.model.results import Hierarchy, Verdict
from reasoning.model.terms import Predicate
from reasoning.model.vocabulary import Vocabulary
from reasoning.semantics.registry import SEMANTICS
from reasoning.syntax.parser import parse_expression
from reasoning.syntax.printer import Printer
from reasoning.tasks.checking import semantics_of
from reasoning.tasks.session import Session, in_request, run
from reasoning.translate.rules import instance_query


def satisfiable(
    kb: KnowledgeBase, what: str, options: Options = DEFAULT_OPTIONS, monitor: Monitor | None = None
) -> DecisionReport:
    """Can this predicate or class expression have an instance?"""
    report = DecisionReport()

    def work(session: Session) -> None:
        try:
            target = parse_expression(what, kb.document, kb.vocabulary)
            _require_meaning(target, session)
        except SurniaError as problem:
            raise in_request(problem, what) from problem
        report.holds = session.reasoner.satisfiable(target)

    return run(report, kb, options, monitor, work)


def _require_meaning(target: Predicate | ClassExpression, session: Session) -> None:
    vocabulary = session.kb.vocabulary
    used = Vocabulary()
    if not isinstance(target, Predicate):
        used.add(target)
    for predicate in [target] if isinstance(target, Predicate) else sorted(used.open_predicates()):
        if not (vocabulary.is_open(predicate) or predicate in vocabulary.rule_predicates):
            message = f"The knowledge base does not mention {session.printer.name(predicate.name)}."
            session.monitor.report(warning("undefined-predicate", message))
    if refusal := session.reasoner.refuse(instance_query(target), session.kb):
        message = f"{session.options.semantics} has no meaning for {refusal.reason}."
        raise SurniaError(error("outside-fragment", message))


def entails(
    kb: KnowledgeBase,
    other: KnowledgeBase,
    options: Options = DEFAULT_OPTIONS,
    monitor: Monitor | None = None,
) -> DecisionReport:
    """Does every logical axiom of the other file follow? Those of its imports are not asked."""
    report = DecisionReport()

    def work(session: Session) -> None:
        for diagnostic in other.diagnostics:
            session.monitor.report(diagnostic)
        if not any(diagnostic.severity is Severity.ERROR for diagnostic in other.diagnostics):
            layer = other.layers[0]
            facts = [statement for block in layer.blocks for statement in block.statements()]
            report.holds = session.reasoner.entails([*layer.axioms, *facts, *layer.rules])

    return run(report, kb, options, monitor, work)


def classify(
    kb: KnowledgeBase, options: Options = DEFAULT_OPTIONS, monitor: Monitor | None = None
) -> HierarchyReport:
    """Where the semantics defines no hierarchy, the one that OWL gives the ontology alone."""
    report, name, monitor = HierarchyReport(), semantics_of(kb, options), monitor or Monitor()
    if name in SEMANTICS and not SEMANTICS[name].reasoner.can_classify():
        message = f"{name} defines no class hierarchy. This is what OWL infers from the TBox and ABox alone."
        monitor.report(warning("ontology-alone", message), incomplete=bool(kb.rules))
        kb = replace(kb, layers=tuple(replace(layer, rules=()) for layer in kb.layers))
        options = replace(options, semantics="owl")
    return run(report, kb, options, monitor, lambda session: _fill(report, session.reasoner.classify(), kb))


def asserted_hierarchy(
    kb: KnowledgeBase, options: Options = DEFAULT_OPTIONS, monitor: Monitor | None = None
) -> HierarchyReport:
    """The hierarchy that can be read off the axioms, without reasoning."""
    pairs: set[tuple[str, str]] = set()
    groups = []
    for statement in kb.axioms:
        match statement.content:
            case ax.SubClassOf(Class(sub), sup):
                pairs.update((sub, name) for name in _named_conjuncts(sup))
            case ax.EquivalentClasses(operands):
                named = [operand.iri for operand in operands if isinstance(operand, Class)]
                groups += [named] * (len(named) > 1)
                compound = [operand for operand in operands if not isinstance(operand, Class)]
                pairs.update((sub, sup) for sub in named for c in compound for sup in _named_conjuncts(c))
            case ax.DisjointUnion(whole, operands):
                pairs.update((operand.iri, whole.iri) for operand in operands if isinstance(operand, Class))
    report = HierarchyReport(semantics=semantics_of(kb, options))
    _fill(report, Hierarchy(Verdict.UNCHECKED, [(a, b) for a, b in pairs if a != b], groups), kb)
    return report


def _named_conjuncts(concept: ClassExpression) -> list[str]:
    if isinstance(concept, ObjectIntersectionOf):
        return [name for operand in concept.operands for name in _named_conjuncts(operand)]
    return [concept.iri] if isinstance(concept, Class) else []


def _fill(report: HierarchyReport, hierarchy: Hierarchy, kb: KnowledgeBase) -> None:
    printer = Printer(kb.document.prefixes, kb.vocabulary, labels=True)
    report.verdict = hierarchy.verdict
    report.subclasses = sorted(hierarchy.subclasses)
    report.equivalent = sorted(map(sorted, hierarchy.equivalent))
    report.unsatisfiable = sorted(hierarchy.unsatisfiable)
    classes = sorted(kb.vocabulary.classes | {OWL_THING, OWL_NOTHING})
    report.names = {iri: printer.expression(Class(iri)) for iri in classes}
