"""Atoms and statements in the user's words. No generated name gets past this module."""

from collections.abc import Mapping

from reasoning.model.document import Statement
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.names import is_generated
from reasoning.model.node import Node, rewrite
from reasoning.model.program import CLASH, PRECEDES, SAME, Clause
from reasoning.model.reports import Cited, Reason, Step
from reasoning.model.rules import (
    AnyAtom,
    Atom,
    Body,
    Comparison,
    Condition,
    DataRangeAtom,
    Not,
    atom_of,
    is_hidden,
    with_arguments,
)
from reasoning.model.terms import WILDCARD, Fact, Predicate, Term, Variable
from reasoning.syntax.printer import Printer
from reasoning.translate.layers import outside_layers
from reasoning.translate.rules import THINGS


def substitute(condition: Condition, binding: Mapping[Variable, Term]) -> Condition:
    def change(node: Node) -> object:
        if isinstance(node, Variable):
            return binding.get(node, WILDCARD if is_hidden(node) else node)
        return node

    return rewrite(condition, change)


class Wording:
    def __init__(self, kb: KnowledgeBase, printer: Printer) -> None:
        self.printer = printer
        self.originals: dict[Predicate, AnyAtom] = {}
        """For a generated predicate of the ontology, the expression that it names."""
        self.helpers: dict[Predicate, list[Clause]] = {}
        """The clauses of a generated predicate that abbreviates part of a body."""
        self._texts = {document.file: document.text for document in kb.documents if document.syntax == "hkb"}
        self._lines: dict[str, list[str]] = {}

    def cite(self, statement: Statement) -> Cited:
        span = statement.span
        if not (span.end_line and self._texts.get(span.file)):
            return Cited(self.printer.content(statement.content), span)
        if span.file not in self._lines:
            self._lines[span.file] = self._texts[span.file].split("\n")
        lines = self._lines[span.file][span.line - 1 : span.end_line]
        lines[-1] = lines[-1][: span.end_column - 1]
        return Cited("\n".join(lines)[span.column - 1 :], span)

    def plain(self, condition: Condition) -> Condition | None:
        """The condition as a user would write it. None if it is no single condition of theirs."""
        match condition:
            case Not(atom):
                inner = self.plain(atom)
                if isinstance(inner, Comparison) and inner.operator == "=":
                    return Comparison("!=", inner.left, inner.right)
                return None if inner is None or isinstance(inner, Not) else Not(inner)
            case Atom(name, arguments):
                predicate = Predicate(outside_layers(name), len(arguments))
                if predicate in self.originals:
                    return with_arguments(self.originals[predicate], arguments)
                if predicate == SAME:
                    return Comparison("=", *arguments)
                if not is_generated(predicate.name):
                    return Atom(predicate.name, arguments)
                bodies = self._unfold(condition)
                return self.plain(bodies[0][0]) if [len(body) for body in bodies] == [1] else None
            case Comparison(operator, left, right) if operator == PRECEDES:
                return Comparison("!=", left, right)
        return condition

    def text(self, condition: Condition) -> str:
        """Empty for a condition that only says what a variable ranges over."""
        plain = self.plain(condition)
        if plain and isinstance(test := atom_of(plain), DataRangeAtom):
            verb = "is not in" if isinstance(plain, Not) else "is in"
            return f"{self.printer.term(test.argument)} {verb} {self.printer.expression(test.range)}"
        if plain:
            return self.printer.condition(plain)
        if isinstance(condition, Not):
            return f"not {inner}" if (inner := self.text(condition.atom)) else ""
        assert isinstance(condition, Atom)
        if condition.predicate == CLASH:
            return "a contradiction"
        bodies = (", ".join(filter(None, map(self.text, body))) for body in self._unfold(condition))
        return f"({either})" if (either := " or ".join(filter(None, bodies))) else ""

    def leaf(self, condition: Condition) -> Step:
        """A condition that holds, and is not proved here."""
        if not (isinstance(condition, Not) and isinstance(condition.atom, Atom)):
            return Step(Reason.HOLDS, self.text(condition), atom=self.question(condition))
        if outside_layers(condition.atom.name) != condition.atom.name:
            return Step(
                Reason.ABSENT, self.text(condition), "within the imported layer; open that file for why"
            )
        return Step(Reason.ABSENT, self.text(condition), atom=self.question(condition))

    def fact(self, fact: Fact) -> str:
        return self.text(Atom(*fact))

    def question(self, condition: Condition) -> str:
        """What to ask to have a condition, or what it negates, explained. Empty if there is nothing."""
        atom = condition.atom if isinstance(condition, Not) else condition
        plain = self.plain(atom) if isinstance(atom, Atom) else None
        return self.printer.condition(plain) if plain else ""

    def _unfold(self, atom: Atom) -> list[Body]:
        bodies = []
        for clause in self.helpers.get(atom.predicate, ()):
            head = clause.head[0]
            assert isinstance(head, Atom)
            given = {
                v: t for v, t in zip(head.arguments, atom.arguments, strict=True) if isinstance(v, Variable)
            }
            conditions = (c for c in clause.body if not (isinstance(c, Atom) and c.predicate == THINGS))
            bodies.append(tuple(substitute(condition, given) for condition in conditions))
        return [body for body in bodies if body]
