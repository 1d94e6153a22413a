"""What the two MKNF semantics share: their fragment, and the tasks that ask the ontology."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from reasoning.checks.fragments import Refusal
from reasoning.checks.variables import Discipline
from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model.diagnostics import Diagnostic, warning
from reasoning.model.document import Content, Statement, plain_fact
from reasoning.model.entities import ANY_LITERAL, THING, Class, DataProperty, ObjectProperty
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.node import walk
from reasoning.model.program import SAME
from reasoning.model.results import Answers, Hierarchy, Outcome, Truth, Verdict
from reasoning.model.rules import Atom, ClassAtom, Not, Query, RelationAtom, Rule, atom_of
from reasoning.model.terms import Fact, Predicate, Row, Tables, is_named_row
from reasoning.semantics.base import Reasoner
from reasoning.semantics.mknf.hybrid import Hybrid
from reasoning.translate.rules import instance_query

if TYPE_CHECKING:
    from reasoning.ontology.service import Ontology


class Mknf(Reasoner):
    discipline = Discipline.DL_SAFE

    @classmethod
    def refuse(cls, content: Content, kb: KnowledgeBase) -> Refusal | None:
        if isinstance(content, Rule):
            if content.disjunctive and len(content.head) > 1:
                return Refusal("a disjunctive head")
            if any(isinstance(atom, Not) for atom in content.head):
                return Refusal("'not' in a head")
        if isinstance(content, Rule | Query):
            return next(filter(None, (_refuse_atom(node, kb) for node in walk(content))), None)
        fact = plain_fact(content)
        if isinstance(content, ax.SameIndividual) or (fact and not isinstance(content, ax.RelationAssertion)):
            return None
        return _refuse_in_owl(content)

    @classmethod
    def check(cls, kb: KnowledgeBase) -> list[Diagnostic]:
        if all(isinstance(statement.content, ax.SameIndividual) for statement in kb.axioms):
            return []
        from reasoning.ontology.fragment import global_restrictions

        return global_restrictions(kb)

    @property
    def ontology(self) -> "Ontology":
        """The ontology, open to questions about all its predicates, and to the atoms that rules derive."""
        return self._whole.ontology

    def satisfiable(self, what: Predicate | ex.ClassExpression) -> bool | None:
        """A class or property can have an instance if O with the true atoms allows one."""
        concept = self._as_concept(what) if isinstance(what, Predicate) else what
        if concept is None:
            return self._has_instance(instance_query(what))
        hybrid = self._hybrid([])
        return any(hybrid.ontology.satisfiable(concept, true) for true in self._worlds(hybrid))

    def entails(self, statements: Sequence[Statement]) -> bool | None:
        """Axioms follow from O with the true atoms. A rule follows if no instance of it is violated."""
        axioms, violations = [], []
        for statement in statements:
            content = statement.content
            if (found := plain_fact(content)) and found[1].predicate in self._closed:
                content = Rule((Atom(*found[1]),))
            if refusal := self.refuse(content, self.kb):
                message = f"{self.options.semantics} cannot tell whether {refusal.reason} follows."
                self.monitor.report(warning("outside-fragment", message, statement.span), incomplete=True)
                return None
            if isinstance(content, Rule) and statement not in self.kb.rules:
                bodies = [(*content.body, Not(atom_of(atom))) for atom in content.head]
                violations += [Query((body,)) for body in bodies or [content.body]]
            elif not isinstance(content, Rule):
                axioms.append(statement)
        violated = set(map(self._has_instance, violations))
        if True in violated:
            return False
        hybrid = self._hybrid([])
        if axioms and not self._all_entail(hybrid, axioms):
            return False
        return None if None in violated else True

    def classify(self) -> Hierarchy:
        hybrid = self._hybrid([])
        verdict, true = self._certain(hybrid)
        if verdict is Verdict.INCONSISTENT:
            return Hierarchy(verdict)
        classes = [Predicate(name, 1) for name in sorted(self.kb.vocabulary.classes)]
        hierarchy = hybrid.service(hybrid.written, classes).ontology.classify(true)
        if hierarchy.verdict is Verdict.CONSISTENT:
            hierarchy.verdict = verdict
        return hierarchy

    @abstractmethod
    def _certain(self, hybrid: Hybrid) -> tuple[Verdict, frozenset[Fact]]:
        """The verdict, and the open atoms that rules make true."""

    @abstractmethod
    def _worlds(self, hybrid: Hybrid) -> Iterator[frozenset[Fact]]:
        """For each model, the open atoms that rules make true in it."""

    @abstractmethod
    def _answer(self, queries: Sequence[Query], *, possible: bool) -> Outcome:
        """Answer bottom-up."""

    def _hybrid(self, queries: Sequence[Query]) -> Hybrid:
        return Hybrid(self.kb, queries, self.monitor)

    def _all_entail(self, hybrid: Hybrid, axioms: list[Statement]) -> bool:
        return all(hybrid.ontology.entails(axioms, true) for true in self._worlds(hybrid))

    def _has_instance(self, query: Query) -> bool | None:
        outcome = self._answer([query], possible=True)
        truths = {truth for answers in outcome.answers for truth in answers.values()}
        return None if truths == {Truth.UNDEFINED} else bool(truths)

    def _as_concept(self, predicate: Predicate) -> ex.ClassExpression | None:
        vocabulary = self.kb.vocabulary
        if not vocabulary.is_open(predicate):
            return None
        if predicate.arity == 1:
            return Class(predicate.name)
        if predicate.name in vocabulary.object_properties:
            return ex.ObjectSomeValuesFrom(ObjectProperty(predicate.name), THING)
        return ex.DataSomeValuesFrom(DataProperty(predicate.name), ANY_LITERAL)

    @cached_property
    def _closed(self) -> set[Predicate]:
        return self.kb.vocabulary.closed_predicates()

    @cached_property
    def _whole(self) -> Hybrid:
        return Hybrid(self.kb, [], self.monitor, everything=True)


def answers_of(hybrid: Hybrid, *groups: tuple[list[Row], Truth]) -> Answers:
    """Later groups override earlier ones."""
    answers: Answers = {}
    for rows, truth in groups:
        answers.update(dict.fromkeys(filter(is_named_row, rows) if hybrid.compiled.unnamed else rows, truth))
    return answers


def named_part(tables: Tables, predicates: Sequence[Predicate]) -> Tables:
    """The atoms about named individuals and values, but for a name's equality to itself."""
    return {
        predicate: [
            row for row in tables[predicate] if is_named_row(row) and (predicate != SAME or row[0] != row[1])
        ]
        for predicate in predicates
    }


def _refuse_atom(atom: object, kb: KnowledgeBase) -> Refusal | None:
    match atom:
        case Atom() if atom.predicate in kb.vocabulary.relations:
            return Refusal("an n-ary relation")
        case ClassAtom(concept):
            return _refuse_in_owl(concept)
        case RelationAtom(relation):
            while isinstance(relation, ex.RelationComplementOf):
                relation = relation.operand
            return _refuse_in_owl(relation)
    return None


def _refuse_in_owl(value: object) -> Refusal | None:
    from reasoning.ontology.fragment import refuse_axiom

    return refuse_axiom(value)
