"""Minimal sets of statements, found by asking the semantics itself about parts of the knowledge base."""

from collections.abc import Callable

from reasoning.explain.evidence import Evidence
from reasoning.explain.subsets import key_of, minimal, only, statements_of
from reasoning.model.digraph import reachable
from reasoning.model.document import Statement, plain_fact
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.program import dependencies
from reasoning.model.rules import Atom, Not, Rule
from reasoning.semantics.base import Reasoner


def smallest(evidence: Evidence, kb: KnowledgeBase, test: Callable[[Reasoner], bool]) -> list[Statement]:
    """A set of statements that passes the test, and fails it if any one is left out.

    Dropping an exception can make a default fire, and so pass the test for a reason that the whole
    does not have. So the statements that some `not` depends on stay until the others have been thinned.
    """
    original = evidence.reasoner

    def holds(statements: list[Statement]) -> bool:
        with original.monitor.aside():
            return test(type(original)(only(kb, statements), original.options, original.monitor))

    is_exception = _exceptions(evidence)
    statements = statements_of(kb)
    fixed = [statement for statement in statements if is_exception(statement)]
    others = [statement for statement in statements if not is_exception(statement)]
    kept = minimal(others, lambda part: holds(part + fixed), monotone=not fixed)
    return minimal(kept + fixed, holds, monotone=False) if fixed else kept


def _exceptions(evidence: Evidence) -> Callable[[Statement], bool]:
    """A test for the statements that can bear on a negated atom."""
    clauses, vocabulary = evidence.program.clauses, evidence.kb.vocabulary
    negated = [
        c.atom.predicate
        for clause in clauses
        for c in clause.body
        if isinstance(c, Not) and isinstance(c.atom, Atom)
    ]
    reached = reachable(dependencies(clauses), negated)
    sources = {key_of(c.source) for c in clauses if c.source and not reached.isdisjoint(c.defines)}
    ontology = any(vocabulary.is_open(p) or p in evidence.wording.originals for p in reached)
    opened = {key_of(c.source) for c in clauses if c.source and any(map(vocabulary.is_open, c.defines))}

    def is_exception(statement: Statement) -> bool:
        if found := plain_fact(statement.content):
            return found[1].predicate in reached or (ontology and vocabulary.is_open(found[1].predicate))
        key = key_of(statement)
        return key in sources or (ontology and (key in opened or not isinstance(statement.content, Rule)))

    return is_exception
