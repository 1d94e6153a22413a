"""Guarded hybrid knowledge bases: a finite model proves consistency, and a refutation the opposite."""

from collections.abc import Sequence

from reasoning.checks.fragments import Refusal
from reasoning.checks.variables import Discipline
from reasoning.model.document import Content
from reasoning.model.expressions import ClassExpression
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.program import Program
from reasoning.model.results import Models, Outcome
from reasoning.model.rules import Query
from reasoning.model.terms import Predicate
from reasoning.semantics.base import Reasoner
from reasoning.semantics.g_hybrid import fragment


class GHybrid(Reasoner):
    discipline = Discipline.GUARDED

    @classmethod
    def refuse(cls, content: Content, kb: KnowledgeBase) -> Refusal | None:
        return fragment.refuse(content, kb)

    def answer(self, queries: Sequence[Query]) -> Outcome:
        from reasoning.semantics.g_hybrid.search import answer

        return answer(self.kb, queries, self.options, self.monitor)

    def models(self, limit: int) -> Models:
        from reasoning.semantics.g_hybrid.enumeration import models

        return models(self.kb, limit, self.options, self.monitor)

    def satisfiable(self, what: Predicate | ClassExpression) -> bool | None:
        from reasoning.semantics.g_hybrid.search import satisfiable

        return satisfiable(self.kb, what, self.options, self.monitor)

    def program(self) -> Program:
        from reasoning.semantics.g_hybrid.theory import full_program

        return full_program(self.kb)
