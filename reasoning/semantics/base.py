"""The interface that every semantics implements."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar

from reasoning.checks.fragments import Refusal
from reasoning.checks.variables import Discipline
from reasoning.model.diagnostics import Diagnostic, UsageError, error
from reasoning.model.document import Content, Statement
from reasoning.model.expressions import ClassExpression
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.monitor import Monitor
from reasoning.model.options import Options
from reasoning.model.program import Program
from reasoning.model.results import ForestStep, Hierarchy, Models, Outcome
from reasoning.model.rules import Query
from reasoning.model.terms import Predicate


class Reasoner(ABC):
    """One semantics at work on one knowledge base, which has passed the checks.

    Warnings, the tier or engine used, and anything left out go to the monitor.
    """

    discipline: ClassVar[Discipline]
    """Which safeness condition this semantics asks of rules."""

    def __init__(self, kb: KnowledgeBase, options: Options, monitor: Monitor) -> None:
        self.kb = kb
        self.options = options
        self.monitor = monitor

    @classmethod
    @abstractmethod
    def refuse(cls, content: Content, kb: KnowledgeBase) -> Refusal | None:
        """Why a logical axiom, rule or query has no meaning here, or None if it has one.

        A block of facts is judged by its first row. This runs as the user types: no solving.
        """

    @classmethod
    def check(cls, kb: KnowledgeBase) -> list[Diagnostic]:
        """Problems of the knowledge base as a whole, such as a cycle through negation."""
        return []

    @abstractmethod
    def answer(self, queries: Sequence[Query]) -> Outcome:
        """The verdict, and each query's answers over named individuals and values."""

    @abstractmethod
    def models(self, limit: int) -> Models:
        """At most `limit` models, or all if that is 0."""

    @abstractmethod
    def program(self) -> Program:
        """The program that this semantics evaluates, for display."""

    @abstractmethod
    def satisfiable(self, what: Predicate | ClassExpression) -> bool | None:
        """Can it have an instance? None if that is unknown."""

    def entails(self, statements: Sequence[Statement]) -> bool | None:
        """Do all these logical axioms follow? None if that is unknown."""
        raise self._unavailable("decide whether axioms follow")

    def classify(self) -> Hierarchy:
        raise self._unavailable("classify")

    @classmethod
    def can_classify(cls) -> bool:
        return cls.classify is not Reasoner.classify

    def forest(self, query: Query) -> tuple[Outcome, list[ForestStep]]:
        """Answer by SLG(O), and keep the steps."""
        raise UsageError(error("usage", "Only mknf has an SLG(O) forest."))

    def _unavailable(self, what: str) -> UsageError:
        message = f"{self.options.semantics} cannot {what}. Choose the semantics owl."
        return UsageError(error("usage", message))
