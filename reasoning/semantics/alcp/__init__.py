"""ALC with general rules: a model is a completion graph that is stable as a whole."""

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
from reasoning.semantics.alcp import fragment
from reasoning.semantics.base import Reasoner


class Alcp(Reasoner):
    discipline = Discipline.NAMED

    @classmethod
    def refuse(cls, content: Content, kb: KnowledgeBase) -> Refusal | None:
        return fragment.refuse(content)

    def answer(self, queries: Sequence[Query]) -> Outcome:
        from reasoning.semantics.alcp.search import answer

        return answer(self.kb, queries, self.options.possible, self.monitor)

    def models(self, limit: int) -> Models:
        from reasoning.semantics.alcp.search import models

        return models(self.kb, limit, self.monitor)

    def satisfiable(self, what: Predicate | ClassExpression) -> bool | None:
        from reasoning.semantics.alcp.search import satisfiable

        return satisfiable(self.kb, what, self.monitor)

    def program(self) -> Program:
        from reasoning.semantics.alcp.preprocessing import preprocessed_program

        return preprocessed_program(self.kb)
