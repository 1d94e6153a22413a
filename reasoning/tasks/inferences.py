"""All that a knowledge base makes true, asserted or inferred."""

from itertools import pairwise

from reasoning.model.axioms import SameIndividual
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.monitor import Monitor
from reasoning.model.names import OWL, local_name
from reasoning.model.options import DEFAULT_OPTIONS, Options
from reasoning.model.program import SAME
from reasoning.model.reports import FactsReport
from reasoning.model.results import Truth, Verdict
from reasoning.model.rules import Atom, Query, Rule, SameIndividualAtom
from reasoning.model.terms import Fact, Literal, Variable
from reasoning.model.values import canonical
from reasoning.tasks.session import Session, run


def facts(
    kb: KnowledgeBase, options: Options = DEFAULT_OPTIONS, monitor: Monitor | None = None
) -> FactsReport:
    """Every atom about named individuals and values that is not false, asserted or inferred."""
    report = FactsReport()

    def work(session: Session) -> None:
        report.verdict, found = derive_facts(session)
        asserted = asserted_facts(kb)
        report.facts = sorted((session.spelling.fact(fact, fact in asserted), truth) for fact, truth in found)

    return run(report, kb, options, monitor, work)


def derive_facts(session: Session) -> tuple[Verdict, list[tuple[Fact, Truth]]]:
    kb = session.kb
    predicates = sorted(kb.vocabulary.open_predicates() | kb.vocabulary.rule_predicates)
    atoms: dict[Atom | SameIndividualAtom, str] = {
        Atom(name, tuple(Variable(f"X{n}") for n in range(arity))): name
        for name, arity in predicates
        if not name.startswith(OWL) and local_name(name) not in kb.externals and name not in kb.externals
    }
    atoms[SameIndividualAtom(Variable("X"), Variable("Y"))] = SAME.name
    queries = {
        q: name for atom, name in atoms.items() if not session.reasoner.refuse(q := Query(((atom,),)), kb)
    }
    outcome = session.reasoner.answer(list(queries))
    return outcome.verdict, [
        (Fact(name, row), truth)
        for name, answers in zip(queries.values(), outcome.answers, strict=False)
        for row, truth in answers.items()
        if name != SAME.name or row[0] != row[1]
    ]


def asserted_facts(kb: KnowledgeBase) -> set[Fact]:
    """What is stated outright, with values in their canonical form."""
    found = {
        Fact(block.name, tuple(canonical(cell) if isinstance(cell, Literal) else cell for cell in row))
        for block in kb.blocks
        for row in block.rows()
    }
    for statement in kb.axioms + kb.rules:
        match statement.content:
            case Rule((Atom(name, ()),), ()):
                found.add(Fact(name, ()))
            case SameIndividual(individuals):
                found.update(
                    Fact(SAME.name, pair) for a, b in pairwise(individuals) for pair in ((a, b), (b, a))
                )
    return found
