"""Choosing the explanation that fits what the semantics says."""

from collections.abc import Callable, Iterator

from msgspec.structs import replace

from reasoning.explain.blackbox import smallest
from reasoning.explain.evidence import Evidence, WorlEvidence
from reasoning.explain.failures import attempts, clauses_for, closest, describe
from reasoning.explain.loops import loop
from reasoning.explain.matching import pattern_of
from reasoning.explain.ontological import OntologyEvidence
from reasoning.explain.proofs import Proof
from reasoning.explain.questions import as_class, denied, instance, negation
from reasoning.explain.subsets import alternatives, key_of, only, without
from reasoning.model.document import Statement
from reasoning.model.expressions import ClassExpression
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.program import CLASH, SAME
from reasoning.model.reports import Explanation, Reason, Step
from reasoning.model.results import Truth, Verdict
from reasoning.model.rules import (
    Atom,
    Body,
    Query,
    Rule,
)
from reasoning.model.terms import Fact
from reasoning.model.vocabulary import Vocabulary
from reasoning.semantics.base import Reasoner
from reasoning.semantics.registry import SEMANTICS
from reasoning.semantics.worl import WellFoundedWorl
from reasoning.syntax.printer import Printer

_NOTHING_ASKED = Query(())
_MOST_ATOMS = 40
_Found = tuple[list[Statement], Explanation]


def conflicts(reasoner: Reasoner, printer: Printer) -> Iterator[Explanation]:
    """Minimal inconsistent sets of statements. The knowledge base is inconsistent."""
    evidence = _evidence(reasoner, _NOTHING_ASKED, printer)

    def tree(statements: list[Statement]) -> Step:
        with reasoner.monitor.aside():
            children = _contradiction(_on(reasoner, only(reasoner.kb, statements)), printer)
        return Step(
            Reason.CONFLICT, "These statements have no model", "all of them are needed", children=children
        )

    return _minimal_sets(evidence, _is_inconsistent, tree)


def reasons(reasoner: Reasoner, query: Query, printer: Printer) -> Iterator[Explanation]:
    """Why a query has its first answer, or why it has none. The knowledge base is not inconsistent."""
    evidence = _evidence(reasoner, query, printer)
    if proved := evidence.prove(*evidence.goal):
        return _proofs(evidence, proved)
    answers = next(iter(reasoner.answer([query]).answers), {})
    row = min(answers, key=lambda row: (answers[row] is not Truth.TRUE, repr(row)), default=None)
    if row is not None and query.variables:
        return reasons(reasoner, instance(query, row), printer)
    truth = None if row is None else answers[row]
    if truth is Truth.TRUE:
        if isinstance(evidence, OntologyEvidence) and (
            proved := evidence.prove_with_reasoner(*evidence.goal)
        ):
            return _proofs(evidence, proved)
        return _by_statements(
            evidence, truth, Reason.STATEMENTS, "holds in each case that these statements allow"
        )
    if truth is Truth.UNDEFINED:
        if found := loop(evidence, Fact(evidence.goal.name, ())):
            return iter([_explanation(evidence, *found)])
        return _by_statements(evidence, truth, Reason.UNDEFINED, "these statements loop through negation")
    concept = as_class(query, reasoner.kb)
    if truth is None and concept and isinstance(evidence, OntologyEvidence) and _is_empty(reasoner, concept):
        step = Step(
            Reason.CONFLICT, f"{printer.expression(concept)} can have no instance", "all of these are needed"
        )
        return _minimal_sets(evidence, lambda part: _is_empty(part, concept), lambda _: replace(step))
    return iter([_why_not(evidence, truth)])


def _evidence(reasoner: Reasoner, query: Query, printer: Printer) -> Evidence:
    kind = WorlEvidence if isinstance(reasoner, WellFoundedWorl) else OntologyEvidence
    return kind(reasoner, query, printer, reasoner.kb)


def _on(reasoner: Reasoner, kb: KnowledgeBase) -> Reasoner:
    return type(reasoner)(kb, reasoner.options, reasoner.monitor)


def _explanation(evidence: Evidence, statements: list[Statement], tree: Step) -> Explanation:
    distinct = {key_of(statement): statement for statement in statements}.values()
    cited = sorted(
        map(evidence.wording.cite, distinct), key=lambda c: (c.span.file, c.span.line, c.span.column, c.text)
    )
    return Explanation(cited, tree)


def _title(evidence: Evidence) -> str:
    return evidence.wording.printer.query_body(evidence.query)


def _proofs(evidence: Evidence, fact: Fact) -> Iterator[Explanation]:
    def find(banned: list[Statement]) -> _Found | None:
        part = evidence.within(without(evidence.kb, banned)) if banned else evidence
        if not part.prover.first(*fact) and not (
            isinstance(part, OntologyEvidence) and part.prove_with_reasoner(*part.goal) == fact
        ):
            return None
        proof = Proof(part, fact).shrunk()
        steps = proof.steps()
        title = evidence.wording.printer.query_body(instance(evidence.query, fact.row))
        tree = steps[0] if len(steps) == 1 else Step(Reason.HOLDS, title, children=steps)
        if tree.reason is Reason.ABSENT and (atom := denied(evidence.query, fact.row)):
            why = next(reasons(evidence.reasoner, atom, evidence.wording.printer))
            return [], Explanation(why.statements, replace(tree, children=[why.tree]))
        return proof.statements, _explanation(evidence, proof.statements, tree)

    return alternatives(find)


def _minimal_sets(
    evidence: Evidence, test: Callable[[Reasoner], bool], tree: Callable[[list[Statement]], Step]
) -> Iterator[Explanation]:
    def find(banned: list[Statement]) -> _Found | None:
        kb = without(evidence.kb, banned)
        with evidence.monitor.aside():
            if banned and not test(_on(evidence.reasoner, kb)):
                return None
        statements = smallest(evidence, kb, test)
        explanation = _explanation(evidence, statements, tree(statements))
        explanation.tree.statements = explanation.statements
        return statements, explanation

    return alternatives(find)


def _by_statements(evidence: Evidence, truth: Truth, reason: Reason, note: str) -> Iterator[Explanation]:
    def test(reasoner: Reasoner) -> bool:
        return any(answers.get(()) is truth for answers in reasoner.answer([evidence.query]).answers)

    return _minimal_sets(evidence, test, lambda _: Step(reason, _title(evidence), note))


def _is_inconsistent(reasoner: Reasoner) -> bool:
    return reasoner.answer([]).verdict is Verdict.INCONSISTENT


def _is_empty(reasoner: Reasoner, concept: ClassExpression) -> bool:
    """Does the ontology itself rule the class out? Under minimal models, unused classes are empty too."""
    layers = tuple(
        replace(layer, rules=(), blocks=tuple(b for b in layer.blocks if b in reasoner.kb.open_facts))
        for layer in reasoner.kb.layers
    )
    kb = replace(reasoner.kb, layers=layers)
    owl = SEMANTICS["owl"].reasoner
    if reasoner.options.semantics in ("owl", "g-hybrid") or any(owl.refuse(s.content, kb) for s in kb.axioms):
        return reasoner.satisfiable(concept) is False
    return owl(kb, replace(reasoner.options, semantics="owl"), reasoner.monitor).satisfiable(concept) is False


def _contradiction(reasoner: Reasoner, printer: Printer) -> list[Step]:
    """How a conflict comes about: a proof of a contradiction, or the loop that no stable model survives."""
    evidence = _evidence(reasoner, _NOTHING_ASKED, printer)
    evidence.use_well_founded_model()
    if clash := evidence.prove(*CLASH):
        return Proof(evidence, clash).steps()
    heads = list(dict.fromkeys(p for clause in evidence.candidates for p in clause.defines))
    evidence.valuation.load(heads)
    for predicate in sorted(heads, key=lambda p: p != CLASH):
        for row, truth in sorted(evidence.valuation.table(predicate).items(), key=repr):
            if truth is Truth.UNDEFINED and (found := loop(evidence, Fact(predicate.name, row))):
                return [found[1]]
    return []


def _why_not(evidence: Evidence, truth: Truth | None) -> Explanation:
    reasoner, query = evidence.reasoner, evidence.query
    goals = list(clauses_for(evidence, evidence.goal.name, (None,) * evidence.goal.arity))
    atom = _single_atom(evidence, [clause.body for clause, _ in goals])
    if atom is not None:
        children = attempts(evidence, atom.name, pattern_of(atom, {}))
    else:
        children = [replace(describe(evidence, closest(evidence, *goal)), statements=[]) for goal in goals]
    tree = Step(
        Reason.NOT_KNOWN, _title(evidence), _shortfall(evidence, truth, atom, children), children=children
    )
    statements = [cited for child in children for cited in child.statements]
    opposite = (
        negation(query, reasoner.kb) if isinstance(evidence, OntologyEvidence) and truth is None else None
    )
    if opposite and not reasoner.refuse(opposite, reasoner.kb) and _is_true(reasoner, opposite):
        why = next(reasons(reasoner, opposite, evidence.wording.printer))
        tree.reason, tree.note = Reason.KNOWN_FALSE, "is known to be false"
        tree.children.insert(0, why.tree)
        return Explanation(why.statements, tree)
    if truth is Truth.POSSIBLE or (isinstance(evidence, OntologyEvidence) and truth is None and not children):
        tree.children += _countermodel(evidence)
    return Explanation(sorted(set(statements), key=lambda c: (c.span.file, c.span.line, c.text)), tree)


def _single_atom(evidence: Evidence, bodies: list[Body]) -> Atom | None:
    match bodies:
        case [(Atom() as atom,)] if atom.predicate not in evidence.wording.originals:
            return atom
    return None


def _shortfall(evidence: Evidence, truth: Truth | None, atom: Atom | None, tried: list[Step]) -> str:
    vocabulary = evidence.kb.vocabulary
    closed = atom is not None and atom.predicate != SAME and not vocabulary.is_open(atom.predicate)
    if (
        atom
        and closed
        and atom.predicate not in vocabulary.rule_predicates
        and evidence.wording.plain(atom) == atom
    ):
        return "is not known: the knowledge base never mentions this predicate"
    if truth is Truth.POSSIBLE:
        return "is not known: it holds in some models, but not in all"
    if truth is Truth.UNKNOWN:
        return "could not be decided within the bound"
    cause = "" if tried else "; no rule gives it"
    if closed or isinstance(evidence, WorlEvidence):
        return f"is not derived, so it is false by default{cause}"
    return f"is not known to be true, nor known to be false{cause}"


def _is_true(reasoner: Reasoner, query: Query) -> bool:
    return any(answers.get(()) is Truth.TRUE for answers in reasoner.answer([query]).answers)


def _countermodel(evidence: Evidence) -> list[Step]:
    """What a model in which the query fails says about the query's individuals."""
    kb, wording = evidence.kb, evidence.wording
    denials = tuple(Statement(Rule((), body)) for body in evidence.query.alternatives)
    if any(evidence.reasoner.refuse(denial.content, kb) for denial in denials):
        return []
    layers = (replace(kb.layers[0], rules=kb.layers[0].rules + denials), *kb.layers[1:])
    with evidence.monitor.aside():
        found = _on(evidence.reasoner, replace(kb, layers=layers)).models(1).models
    if not found:
        return []
    named = Vocabulary()
    named.add(evidence.query.alternatives)
    near = [
        f
        for f in found[0].true
        if not (f.row and named.individuals) or not named.individuals.isdisjoint(f.row)
    ]
    texts = sorted(map(wording.fact, near))
    note = (
        f"the first {_MOST_ATOMS} of {len(texts):,} atoms"
        if len(texts) > _MOST_ATOMS
        else "what holds of these names there"
    )
    atoms = [Step(Reason.HOLDS, text) for text in texts[:_MOST_ATOMS]]
    return [Step(Reason.COUNTERMODEL, f"A model without {_title(evidence)}", note, children=atoms)]
