"""The tasks that `owl`, `r-hybrid` and `r-hybrid-fol` do alike."""

from collections.abc import Iterable, Sequence
from typing import ClassVar

from msgspec.structs import replace

from reasoning.checks.fragments import Refusal
from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model.diagnostics import Diagnostic, Severity, UsageError, error, warning
from reasoning.model.document import Content, FactBlock, FactKind, Statement
from reasoning.model.entities import ANY_LITERAL, THING, Class, DataProperty, ObjectProperty
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.limits import MAX_GUESSED_ATOMS
from reasoning.model.names import DEFAULT_NAMESPACE, generated, is_named, local_name
from reasoning.model.program import SAME, Program
from reasoning.model.results import Answers, Model, Models, Outcome, Truth, Verdict
from reasoning.model.rules import Atom, ClassAtom, Not, Query, RelationAtom, Rule, atom_of
from reasoning.model.terms import Fact, Predicate, Variable
from reasoning.model.vocabulary import Vocabulary, merge
from reasoning.ontology.fragment import global_restrictions, refuse_axiom
from reasoning.semantics.base import Reasoner
from reasoning.semantics.cases.clauses import Logic, Reading
from reasoning.semantics.cases.strategy import search
from reasoning.semantics.cases.theory import Theory
from reasoning.translate.rules import instance_query, values_of

_INSTANCE = generated("instance")


class CaseReasoner(Reasoner):
    logic: ClassVar[Logic]

    @classmethod
    def refuse(cls, content: Content, kb: KnowledgeBase) -> Refusal | None:
        if not isinstance(content, Rule | Query):
            return refuse_axiom(content)
        if isinstance(content, Rule) and any(isinstance(head, Not) for head in content.head):
            return Refusal("'not' in a head")
        conditions = (
            content.head + content.body if isinstance(content, Rule) else sum(content.alternatives, ())
        )
        for atom in map(atom_of, conditions):
            match atom:
                case Atom() if atom.predicate in kb.vocabulary.relations:
                    return Refusal("an n-ary relation")
                case ClassAtom(concept) if refusal := refuse_axiom(concept):
                    return refusal
                case RelationAtom(relation):
                    while isinstance(relation, ex.RelationComplementOf):
                        relation = relation.operand
                    if refusal := refuse_axiom(relation):
                        return refusal
        return None

    @classmethod
    def check(cls, kb: KnowledgeBase) -> list[Diagnostic]:
        return global_restrictions(kb)

    @property
    def reading(self) -> Reading:
        return Reading(self.logic, self.kb)

    def answer(self, queries: Sequence[Query]) -> Outcome:
        theory = Theory(self.reading, self.monitor, queries)
        certain = search(theory).certain()
        if certain is None:
            return Outcome(Verdict.INCONSISTENT)
        answers: list[Answers] = [dict.fromkeys(certain[goal], Truth.TRUE) for goal in theory.goals]
        if self.options.possible and queries:
            possible = search(Theory(self.reading, self.monitor, queries, rigid=True)).possible() or {}
            for index, goal in enumerate(theory.goals):
                answers[index] = dict.fromkeys(possible[goal], Truth.POSSIBLE) | answers[index]
        return Outcome(Verdict.CONSISTENT, answers)

    def models(self, limit: int) -> Models:
        vocabulary = self.kb.vocabulary
        closed = sorted(
            p for p in vocabulary.closed_predicates() if p != SAME and p.name not in self.kb.externals
        )
        shown = sorted(filter(self.reading.is_open, vocabulary.open_predicates()))
        shown += [] if self.logic.unique_names else [SAME]
        queries = [
            Query(((Atom(name, tuple(Variable(f"X{n}") for n in range(arity))),),)) for name, arity in closed
        ]
        theory = Theory(self.reading, self.monitor, queries, rigid=self._can_vary(closed), read=shown)
        names = {p: p.name for p in shown} | {
            goal: p.name for goal, p in zip(theory.goals, closed, strict=True)
        }
        found = [
            Model([Fact(names[p], row) for p in names for row in tables[p] if p != SAME or row[0] != row[1]])
            for tables in search(theory, shown).models(limit)
        ]
        return Models(Verdict.CONSISTENT if found else Verdict.INCONSISTENT, found)

    def _can_vary(self, closed: list[Predicate]) -> bool:
        """Where nothing is minimal, any atom over the constants can be in a model. Are they few enough?"""
        if self.logic.minimal:
            return True
        constants = len(self.kb.vocabulary.individuals) + len(values_of(self.kb))
        if sum(constants**arity for _, arity in closed) <= MAX_GUESSED_ATOMS:
            return True
        message = (
            "Left out: the models with closed atoms that no rule asks for. "
            f"There are more than {MAX_GUESSED_ATOMS:,} such atoms."
        )
        self.monitor.report(warning("models-left-out", message), incomplete=True)
        return False

    def program(self) -> Program:
        read = self.kb.vocabulary.open_predicates()
        theory = Theory(self.reading, self.monitor, read=read)
        if theory.checked:
            message = (
                "The program holds only part of the ontology. Each of its models is checked against the "
                "whole, by the atoms that it marks as affirmed and denied."
            )
            self.monitor.report(Diagnostic(Severity.INFO, "partial-program", message))
        return theory.for_display()

    def satisfiable(self, what: Predicate | ex.ClassExpression) -> bool | None:
        """An instance of an open predicate may be unnamed. Rules know named individuals only."""
        if isinstance(what, Predicate):
            if not self.kb.vocabulary.is_open(what):
                return self.can_hold(instance_query(what), 0 if self.logic.minimal else what.arity)
            if what.arity == 1:
                what = Class(what.name)
            elif what.name in self.kb.vocabulary.data_properties:
                what = ex.DataSomeValuesFrom(DataProperty(what.name), ANY_LITERAL)
            else:
                what = ex.ObjectSomeValuesFrom(ObjectProperty(what.name), THING)
        axioms = [Statement(ax.ClassAssertion(what, _INSTANCE))]
        return self.has_model(self.opened(axioms), axioms)

    def has_model(self, reading: Reading, axioms: Sequence[Statement]) -> bool:
        return search(Theory(reading, self.monitor, axioms=axioms)).certain() is not None

    def can_hold(self, query: Query, new_names: int, reading: Reading | None = None) -> bool:
        """Does a query without reported variables hold in some model, perhaps with some more names?"""
        logic, kb = reading or self.reading
        for count in dict.fromkeys((0, new_names)):
            # No reader lets a space into a name.
            names = kb.vocabulary.individuals | {f"{DEFAULT_NAMESPACE}new {n}" for n in range(count)}
            larger = replace(kb, vocabulary=replace(kb.vocabulary, individuals=names))
            theory = Theory(Reading(logic, larger), self.monitor, [query], rigid=True)
            if any((search(theory).possible() or {}).values()):
                return True
        return False

    def opened(self, statements: Iterable[Statement]) -> Reading:
        """The reading in which the statements' classes and properties are open.

        That changes nothing where rules are first-order. A minimal predicate cannot be opened.
        """
        used = Vocabulary()
        used.add(tuple(statement.content for statement in statements))
        closed = used.open_predicates() & self.kb.vocabulary.closed_predicates()
        if closed and self.logic.minimal:
            message = (
                f"{local_name(min(closed).name)} is a closed predicate, so no class expression can use it."
            )
            raise UsageError(error("outside-fragment", message))
        used.individuals = set(filter(is_named, used.individuals))
        layers = tuple(
            replace(
                layer,
                blocks=tuple(_as_assertions(b, used) if b.predicate in closed else b for b in layer.blocks),
            )
            for layer in self.kb.layers
        )
        return Reading(
            self.logic, replace(self.kb, layers=layers, vocabulary=merge([self.kb.vocabulary, used]))
        )


def _as_assertions(block: FactBlock, vocabulary: Vocabulary) -> FactBlock:
    kind = FactKind.CLASS
    if len(block.columns) == 2:
        kind = FactKind.DATA if block.name in vocabulary.data_properties else FactKind.OBJECT
    rows = [
        row
        for row in block.rows()
        if isinstance(row[0], str) and isinstance(row[-1], str) != (kind is FactKind.DATA)
    ]
    return FactBlock(
        block.name, kind, tuple([row[n] for row in rows] for n in range(len(block.columns))), block.file
    )
