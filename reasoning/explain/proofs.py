"""Why an atom is true: a proof tree of the user's statements."""

from typing import NamedTuple

from msgspec.structs import replace

from reasoning.explain.evidence import Evidence
from reasoning.explain.matching import fact_of
from reasoning.explain.ontological import OntologyEvidence
from reasoning.explain.prover import Derived, Stated
from reasoning.explain.subsets import Key, key_of, only
from reasoning.explain.wording import substitute
from reasoning.model.document import Statement
from reasoning.model.names import is_generated
from reasoning.model.program import CLASH, SAME
from reasoning.model.reports import Reason, Step
from reasoning.model.rules import Atom, Condition, Query
from reasoning.model.terms import Fact
from reasoning.translate.layers import outside_layers
from reasoning.translate.rules import THINGS

MAX_DEPTH = 60
_MOST_TO_SHRINK = 25


class _Support(NamedTuple):
    reason: Reason
    statements: list[Statement]
    conditions: list[Condition]
    """Ground. The atoms among them have supports of their own."""


class Proof:
    """The proof of a fact that the evidence's prover has found."""

    def __init__(self, evidence: Evidence, fact: Fact) -> None:
        self._evidence, self._fact, self._wording = evidence, fact, evidence.wording
        self._supports: dict[Fact, _Support] = {}
        self._shown: set[Fact] = set()
        used: dict[Key, Statement] = {}
        todo = [fact]
        while todo:
            if (current := todo.pop()) not in self._supports:
                support = self._supports[current] = self._support(current)
                used.update({key_of(statement): statement for statement in support.statements})
                todo += (fact_of(atom, {}) for atom in support.conditions if isinstance(atom, Atom))
        self.statements = list(used.values())

    def shrunk(self) -> "Proof":
        """A proof of the same fact from fewer of these statements, if the clauses give one."""
        best = self
        steps = sum(bool(support.statements and support.conditions) for support in self._supports.values())
        for spare in self.statements if steps > 1 and len(self.statements) <= _MOST_TO_SHRINK else ():
            rest = [statement for statement in best.statements if key_of(statement) != key_of(spare)]
            if len(rest) < len(best.statements):
                evidence = self._evidence.within(only(self._evidence.kb, rest))
                if evidence.prover.first(*self._fact):
                    best = Proof(evidence, self._fact)
        return best

    def steps(self) -> list[Step]:
        """The tree; several if the fact is a conjunction."""
        self._shown = set()
        return self._steps(self._fact, 0)

    def _support(self, fact: Fact) -> _Support:
        evidence = self._evidence
        if isinstance(evidence, OntologyEvidence) and evidence.is_inference(fact):
            axioms, premises = evidence.inference(fact)
            return _Support(Reason.ONTOLOGY, axioms, [Atom(*premise) for premise in premises])
        match evidence.prover.justifications[fact]:
            case Stated(block, number):
                name = outside_layers(block.name)
                if (
                    is_generated(name)
                    or name == SAME.name
                    or (name == THINGS.name and not block.file and not block.lines)
                ):
                    return _Support(Reason.HOLDS, [], [])
                return _Support(Reason.ASSERTED, [replace(block, name=name).statement(number)], [])
            case Derived(clause, binding):
                conditions = [substitute(condition, binding) for condition in clause.body]
                if clause.source is None or isinstance(clause.source.content, Query):
                    return _Support(Reason.HOLDS, [], conditions)
                return _Support(Reason.RULE if conditions else Reason.ASSERTED, [clause.source], conditions)
        raise AssertionError("only the ontology has lemmas")

    def _steps(self, fact: Fact, depth: int) -> list[Step]:
        reason, statements, conditions = self._supports[fact]
        atom, wording = Atom(*fact), self._wording
        internal = fact.predicate in wording.helpers or not (fact.predicate == CLASH or wording.plain(atom))
        text = wording.fact(fact)
        if conditions and not internal and (fact in self._shown or depth >= MAX_DEPTH):
            note = "proved above" if fact in self._shown else "explain this to go on"
            return [Step(Reason.HOLDS, text, note, atom=wording.question(atom))]
        self._shown.add(fact)
        children = [
            step for condition in conditions for step in self._condition(condition, depth + (not internal))
        ]
        if internal:
            return children
        if reason is Reason.HOLDS and [child.text for child in children] == [text]:
            return children
        note = "equal names share their facts" if reason is Reason.HOLDS and children else ""
        return [
            Step(reason, text, note, list(map(wording.cite, statements)), children, wording.question(atom))
        ]

    def _condition(self, condition: Condition, depth: int) -> list[Step]:
        if isinstance(condition, Atom):
            return self._steps(fact_of(condition, {}), depth)
        return [self._wording.leaf(condition)]
