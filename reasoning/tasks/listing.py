"""A translated program as text for people: each group of rules under the statement that gave it."""

import re
from itertools import groupby

from reasoning.model.document import FactBlock, Statement
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.names import DEFAULT_NAMESPACE, GENERATED, is_generated, local_name
from reasoning.model.program import CLASH_ATOM, SAME, Clause, Program
from reasoning.model.rules import Atom, Comparison, Condition, Not, arguments_of, with_arguments
from reasoning.model.terms import Term
from reasoning.syntax.printer import Printer


def listing(program: Program, kb: KnowledgeBase, printer: Printer) -> str:
    writer = _Writer(kb, printer)
    groups = [
        [writer.heading(clauses[0].source), *dict.fromkeys(map(writer.clause, clauses))]
        for clauses in (
            list(group) for _, group in groupby(program.clauses, lambda clause: id(clause.source))
        )
    ]
    facts = [line for block in program.blocks for line in writer.facts(block)]
    return "\n".join(
        "\n".join(lines) + "\n" for lines in [*groups, ["% Facts", *facts] * bool(facts)] if lines
    )


class _Writer:
    def __init__(self, kb: KnowledgeBase, printer: Printer) -> None:
        self._main = kb.document.file
        self._printer = printer
        self._namespace = kb.document.prefixes.get("", DEFAULT_NAMESPACE)
        predicates = kb.vocabulary.open_predicates() | kb.vocabulary.rule_predicates
        self._taken = {local_name(name) for name in kb.vocabulary.individuals | {p.name for p in predicates}}
        self._names: dict[str, str] = {}

    def heading(self, source: Statement | None) -> str:
        if source is None:
            return "% Added by the translation"
        parts = [source.span.place(self._main), self._printer.content(source.content)]
        return "% " + " ".join(": ".join(filter(None, parts)).split())

    def clause(self, clause: Clause) -> str:
        head = " | ".join(self._condition(atom) for atom in clause.head if atom != CLASH_ATOM)
        head = "{" + head.replace(" | ", "; ") + "}" if clause.choice else head
        body = ", ".join(map(self._condition, clause.body))
        return f"{head} :- {body}.".lstrip() if body or not head else f"{head}."

    def facts(self, block: FactBlock) -> list[str]:
        rows = (row for row in block.rows() if block.predicate != SAME or row[0] != row[1])
        return [self._condition(Atom(block.name, row)) + "." for row in rows]

    def _condition(self, condition: Condition) -> str:
        if isinstance(condition, Not):
            return "not " + self._condition(condition.atom)
        atom = with_arguments(condition, tuple(map(self._term, arguments_of(condition))))
        match atom:
            case Atom(SAME.name, (left, right)):
                atom = Comparison("=", left, right)
            case Atom(name, arguments):
                atom = Atom(self._name(name), arguments)
        return self._printer.condition(atom)

    def _term(self, term: Term) -> Term:
        return self._name(term) if isinstance(term, str) else term

    def _name(self, name: str) -> str:
        """For a generated name, a readable one that is not in use."""
        if is_generated(name) and name not in self._names:
            hint = name.lstrip(GENERATED).split(GENERATED)[0]
            stem = re.sub(r"\W+", "_", re.sub(r"\b\w+:[^\s'\"(),]*[#/:]", "", hint)).strip("_")[:40]
            stem = stem if stem[:1].isalpha() else "aux" + stem
            spelled, number = stem, 1
            while spelled in self._taken:
                number += 1
                spelled = f"{stem}_{number}"
            self._taken.add(spelled)
            self._names[name] = self._namespace + spelled
        return self._names.get(name, name)
