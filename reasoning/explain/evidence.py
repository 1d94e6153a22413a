"""What explanations are built from: clauses that the semantics makes sound, and its truth values."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property

from msgspec.structs import replace

from reasoning.explain.prover import Prover
from reasoning.explain.valuation import Valuation
from reasoning.explain.wording import Wording
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.names import is_generated
from reasoning.model.program import CLASH, Clause, Program
from reasoning.model.results import Answers, Truth
from reasoning.model.rules import Query
from reasoning.model.terms import Fact, Predicate
from reasoning.semantics.base import Reasoner
from reasoning.semantics.worl import WellFoundedWorl
from reasoning.solvers.conditions import Binding
from reasoning.solvers.joins import joined_first
from reasoning.syntax.printer import Printer
from reasoning.translate.layers import outside_layers
from reasoning.translate.relevance import relevant
from reasoning.translate.rules import query_predicate


class Evidence(ABC):
    """`kb` is the reasoner's knowledge base, or a part of it in which to look for a proof."""

    program: Program
    """Includes the clauses of `goal`."""

    def __init__(self, reasoner: Reasoner, query: Query, printer: Printer, kb: KnowledgeBase) -> None:
        self.reasoner, self.query, self.kb = reasoner, query, kb
        self.monitor = reasoner.monitor
        self.goal = query_predicate(query, 0)
        self.wording = Wording(reasoner.kb, printer)
        self.valuation = Valuation(self._fetch, kb.externals)
        self.denies: Callable[[Fact], bool] = self._denies

    def within(self, kb: KnowledgeBase) -> "Evidence":
        """Evidence from these statements only, in which `not` is still judged by the whole."""
        part = type(self)(self.reasoner, self.query, self.wording.printer, kb)
        part.valuation, part.denies = self.valuation, self.denies
        return part

    def use_well_founded_model(self) -> None:
        """Judge atoms by the clauses alone, since a semantics has no values for what has no model."""

        def fetch(predicates: list[Predicate]) -> dict[Predicate, Answers]:
            clauses = [c for c in self.program.clauses if len(c.head) == len(c.defines) == 1]
            program = relevant(replace(self.program, clauses=clauses), predicates)
            true, undefined = joined_first(program, predicates, self.monitor)
            return {
                p: dict.fromkeys(undefined[p], Truth.UNDEFINED) | dict.fromkeys(true[p], Truth.TRUE)
                for p in true
            }

        self.valuation = Valuation(fetch, self.kb.externals)
        self.denies = lambda fact: self.valuation.truth(fact) is None and self._is_closed_world(fact)

    @cached_property
    def prover(self) -> Prover:
        return Prover(self.program, self.denies, self._allows, self.monitor)

    @property
    def candidates(self) -> list[Clause]:
        """Clauses that each read as one of the user's statements, for saying why none gives an atom."""
        return self.program.clauses

    def prove(self, name: str, arity: int) -> Fact | None:
        return self.prover.first(name, (None,) * arity)

    def _note_helpers(self, clauses: list[Clause]) -> None:
        for clause in clauses:
            for predicate in clause.defines if clause.source else ():
                inner = outside_layers(predicate.name)
                if is_generated(inner) and predicate not in (CLASH, self.goal, *self.wording.originals):
                    known = self.wording.helpers.setdefault(predicate, [])
                    known += [clause] * all(other.body != clause.body for other in known)

    def _is_closed_world(self, fact: Fact) -> bool:
        """Is the fact false if the clauses do not derive it?"""
        return True

    def _denies(self, fact: Fact) -> bool:
        return self.valuation.truth(fact) is None

    def _allows(self, clause: Clause, binding: Binding) -> bool:
        return True

    @abstractmethod
    def _fetch(self, predicates: list[Predicate]) -> dict[Predicate, Answers]: ...


class WorlEvidence(Evidence):
    """Under WORL the translated program is the meaning, so it explains everything itself."""

    def __init__(self, reasoner: Reasoner, query: Query, printer: Printer, kb: KnowledgeBase) -> None:
        super().__init__(reasoner, query, printer, kb)
        assert isinstance(reasoner, WellFoundedWorl)
        self._worl = type(reasoner)(kb, reasoner.options, reasoner.monitor)
        self.program = self._worl.program_for([query])
        self._note_helpers(self.program.clauses)

    def _fetch(self, predicates: list[Predicate]) -> dict[Predicate, Answers]:
        return self._worl.evaluate(self.program, predicates) or {predicate: {} for predicate in predicates}
