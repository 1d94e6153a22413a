"""OWL 2 Direct Semantics with DL-safe rules."""

from collections.abc import Iterator, Sequence
from itertools import count

from reasoning.checks.fragments import Refusal
from reasoning.checks.variables import Discipline
from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model.diagnostics import UsageError, error, warning
from reasoning.model.digraph import reachable
from reasoning.model.document import Content, Statement, plain_fact
from reasoning.model.entities import Class, ObjectProperty
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.names import DEFAULT_NAMESPACE, OWL, OWL_NOTHING, OWL_THING
from reasoning.model.node import Node, rewrite, walk
from reasoning.model.results import Hierarchy, Verdict
from reasoning.model.rules import Atom, Not, Query, Rule, variables_of
from reasoning.model.terms import WILDCARD, Constant, Predicate, Variable, is_named_row
from reasoning.ontology.entailment import negations
from reasoning.ontology.taxonomy import hierarchy_of
from reasoning.semantics.cases.clauses import Logic, Reading, negated
from reasoning.semantics.cases.reasoner import CaseReasoner
from reasoning.semantics.cases.strategy import search
from reasoning.semantics.cases.theory import Theory
from reasoning.translate.sorts import Sort, sort_of

_TOP_ROLE = ObjectProperty(OWL + "topObjectProperty")


class Owl(CaseReasoner):
    discipline = Discipline.NAMED
    logic = Logic(unique_names=False, minimal=False)

    @classmethod
    def refuse(cls, content: Content, kb: KnowledgeBase) -> Refusal | None:
        if isinstance(content, Rule | Query) and any(isinstance(node, Not) for node in walk(content)):
            return Refusal("default negation ('not' before an atom; write (not C)(X) for the classical one)")
        return super().refuse(content, kb)

    def entails(self, statements: Sequence[Statement]) -> bool | None:
        reading = self.opened(statements)
        stated = {statement.content for statement in self.kb.axioms + self.kb.rules}
        asked = [statement for statement in statements if statement.content not in stated]
        for statement in asked:
            if refusal := self.refuse(statement.content, reading.kb):
                message = f"owl has no meaning for {refusal.reason}."
                raise UsageError(error("outside-fragment", message, statement.span))
        facts, axioms, rules = [], [], []
        for statement in asked:
            plain = plain_fact(statement.content)
            if (
                plain
                and is_named_row(plain[1].row)
                and (self.kb.rules or isinstance(statement.content, Rule))
            ):
                facts.append(Query(((Atom(*plain[1]),),)))
            elif isinstance(statement.content, Rule):
                rules.append(statement)
            else:
                axioms.append(statement)
        if facts:
            tables = search(Theory(reading, self.monitor, facts)).certain()
            if tables is None or not all(tables.values()):
                return tables is None
        if axioms and not self._entails_axioms(reading, axioms):
            return False
        outcomes = [self._entails_rule(reading, statement) for statement in rules]
        return False if False in outcomes else None if None in outcomes else True

    def _entails_axioms(self, reading: Reading, axioms: list[Statement]) -> bool:
        if not self.kb.rules:
            return Theory(reading, self.monitor).ontology.entails(axioms)
        return not any(self.has_model(reading, denial) for denial in negations(axioms))

    def _entails_rule(self, reading: Reading, statement: Statement) -> bool | None:
        """Look for a counterexample, among the names in use and as many new ones as there are variables."""
        assert isinstance(statement.content, Rule)
        numbers = count(1)
        hidden = {variable: Variable(f"_{next(numbers)}") for variable in variables_of(statement.content)}

        def hide(node: Node) -> Node:
            if not isinstance(node, Variable):
                return node
            return Variable(f"_{next(numbers)}") if node == WILDCARD else hidden[node]

        rule = rewrite(statement.content, hide)
        heads = [rule.head] if rule.disjunctive or not rule.head else [(atom,) for atom in rule.head]
        broken = Query(tuple((*rule.body, *map(negated, head)) for head in heads))
        variables = variables_of(rule)
        if self.can_hold(broken, len(variables), reading):
            return False
        if all(sort_of(v, rule.body + rule.head, reading.kb.vocabulary) is not Sort.VALUE for v in variables):
            return True
        message = "This rule holds for the values that the knowledge base mentions. Others were not tried."
        self.monitor.report(warning("undecided-rule", message, statement.span))
        return None

    def classify(self) -> Hierarchy:
        """Rules are about named individuals, so only nominals let them change what classes subsume."""
        classes = sorted(self.kb.vocabulary.classes - {OWL_NOTHING} | {OWL_THING})
        if self.kb.rules and not self.has_model(self.reading, ()):
            return Hierarchy(Verdict.INCONSISTENT)
        read = [Predicate(name, 1) for name in classes if name != OWL_THING]
        hierarchy = Theory(self.reading, self.monitor, read=read).ontology.classify()
        if not (self.kb.rules and _reaches_names(self.kb)):
            return hierarchy
        above = _subsumers(hierarchy)
        satisfiable = [name for name in classes if name not in hierarchy.unsatisfiable]
        for sub, candidates in self._candidates(satisfiable, read):
            known = above.setdefault(sub, {sub})
            if candidates is None:
                empty = self._subsumes(OWL_NOTHING, sub)
                candidates = [OWL_NOTHING] if empty else satisfiable
            known.update([sup for sup in candidates if sup not in known and self._subsumes(sup, sub)])
        return hierarchy_of(classes, above)

    def _candidates(
        self, classes: list[str], read: list[Predicate]
    ) -> Iterator[tuple[str, list[str] | None]]:
        """At least the superclasses of each class: what follows for an instance, when each class has one.

        None for a class that cannot have a named instance.
        """
        specimens = {f"{DEFAULT_NAMESPACE}specimen {number}": name for number, name in enumerate(classes)}
        axioms = [Statement(ax.ClassAssertion(Class(name), one)) for one, name in specimens.items()]
        found = search(Theory(self.reading, self.monitor, axioms=axioms, read=read), read).models(1)
        if found:
            above: dict[Constant, list[str]] = {one: [] for one in specimens}
            for predicate in read:
                for (individual,) in found[0][predicate]:
                    above.get(individual, []).append(predicate.name)
            yield from ((name, above[one]) for one, name in specimens.items())
        elif len(classes) == 1:
            yield classes[0], None
        else:
            yield from self._candidates(classes[: len(classes) // 2], read)
            yield from self._candidates(classes[len(classes) // 2 :], read)

    def _subsumes(self, sup: str, sub: str) -> bool:
        return self._entails_axioms(self.reading, [Statement(ax.SubClassOf(Class(sub), Class(sup)))])


def _reaches_names(kb: KnowledgeBase) -> bool:
    """Can a class expression say anything about a particular individual?"""
    nodes = walk(tuple(statement.content for statement in kb.axioms + kb.rules))
    return any(isinstance(node, ex.ObjectOneOf | ex.ObjectHasValue) or node == _TOP_ROLE for node in nodes)


def _subsumers(hierarchy: Hierarchy) -> dict[str, set[str]]:
    graph: dict[str, list[str]] = {OWL_THING: [], **{name: [OWL_NOTHING] for name in hierarchy.unsatisfiable}}
    for sub, sup in [*hierarchy.subclasses, *((a, b) for g in hierarchy.equivalent for a in g for b in g)]:
        graph.setdefault(sub, []).append(sup)
    return {name: reachable(graph, [name]) for name in graph}
