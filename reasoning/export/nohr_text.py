"""Rules for NoHR, which loads the ontology from a file of its own."""

import re
from collections import Counter
from functools import cached_property

from reasoning.export.computations import small_integer
from reasoning.export.source import refuse
from reasoning.export.spelling import arithmetic, identifiers, prolog_comparison, variable_names
from reasoning.model.diagnostics import NOWHERE, Span, warning
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.monitor import Monitor
from reasoning.model.names import OWL, XSD_DECIMAL, is_generated, is_named, local_name
from reasoning.model.node import walk
from reasoning.model.program import Clause
from reasoning.model.rules import Atom, Comparison, Condition, Not
from reasoning.model.terms import Constant, Literal, Operation, Predicate, Variable
from reasoning.model.values import canonical
from reasoning.semantics.mknf.consequences import may_merge
from reasoning.solvers.conditions import schedule
from reasoning.translate.rules import clauses_of, domain_blocks, values_of
from reasoning.translate.sorts import Sort, sort_of

_BITS = 60
_KEYWORDS = ("not", "tnot", "is", "rem", "mod", "true", "false", "fail")


def write(kb: KnowledgeBase, semantics: str, monitor: Monitor) -> str:
    """The rules and their facts. NoHR's files have no comments, so what is left out is a warning."""
    if semantics != "mknf":
        refuse(f"NoHR reads rules under mknf, and {semantics} gives them another meaning. Choose mknf.")
    clauses = [clause for statement in kb.rules for clause in clauses_of(statement, kb)]
    blocks = (kb.closed_facts if kb.axioms else kb.blocks) + domain_blocks(kb, clauses)
    if kb.axioms:
        message = "NoHR's rule file holds no TBox and no ABox. Export them as OWL, and load that beside it."
        monitor.report(warning("not-exported", message))
    if kb.queries:
        monitor.report(warning("not-exported", "NoHR's rule file holds no queries."))
    writer = _Writer(kb, clauses, [block.predicate for block in blocks])
    lines = list(map(writer.clause, clauses))
    for block in blocks:
        writer.span = Span(block.file)
        lines += [writer.atom(Atom(block.name, row)) + "." for row in block.rows()]
    return "".join(line + "\n" for line in dict.fromkeys(lines))


class _Writer:
    def __init__(self, kb: KnowledgeBase, clauses: list[Clause], others: list[Predicate]) -> None:
        self.span = NOWHERE
        self._kb = kb
        vocabulary = kb.vocabulary
        iris = vocabulary.individuals | {
            p.name for p in vocabulary.open_predicates() | vocabulary.rule_predicates
        }
        self._uses = Counter(map(local_name, iris))
        used = [p for clause in clauses for p in clause.defines + clause.reads] + others
        self._helpers = identifiers(
            {p: None for p in used if is_generated(p.name)}, lambda stem: stem, self._uses
        )
        self._variables: dict[Variable, str] = {}

    def clause(self, clause: Clause) -> str:
        self.span = clause.source.span if clause.source else NOWHERE
        if not clause.head:
            refuse(
                "NoHR has no constraints. Give this rule a head, such as violated(X), and ask for it.",
                self.span,
            )
        self._variables = variable_names((clause.head, clause.body))
        plan = schedule(clause.body)
        body = [self.atom(condition) for condition in plan.lookups if not isinstance(condition, Not)]
        body += [self._comparison(step.condition, step.outputs, clause) for step in plan.computations]
        body += [
            "not " + self.atom(condition.atom) for condition in plan.lookups if isinstance(condition, Not)
        ]
        return self.atom(clause.head[0]) + (" :- " + ", ".join(body) if body else "") + "."

    def atom(self, atom: Condition) -> str:
        if not isinstance(atom, Atom) or atom.name.startswith(OWL):
            refuse(
                "NoHR's rules take named classes, properties and predicates only. Name this one in the TBox.",
                self.span,
            )
        arguments = ", ".join(arithmetic(term, self._simple) for term in atom.arguments)
        name = self._helpers.get(atom.predicate) or self._name(atom.name)
        return name + (f"({arguments})" if arguments else "")

    def _comparison(self, comparison: Condition, outputs: tuple[Variable, ...], clause: Clause) -> str:
        if not isinstance(comparison, Comparison):
            refuse("NoHR has no SWRL built-ins, data ranges or negated comparisons.", self.span)
        operations = [node for node in walk(comparison) if isinstance(node, Operation)]
        if any(node.operator == "/" for node in operations) or (operations and self._has_decimals):
            refuse("NoHR computes fractions as floats, which would give other answers.", self.span)
        sorts = [
            sort_of(term, clause.body, self._kb.vocabulary) for term in (comparison.left, comparison.right)
        ]
        if Sort.VALUE not in sorts and may_merge(self._kb.axioms):
            refuse("NoHR compares individuals by name, but here two names can be one individual.", self.span)
        return prolog_comparison(comparison, outputs, self._simple)

    @cached_property
    def _has_decimals(self) -> bool:
        return any(value.datatype == XSD_DECIMAL for value in values_of(self._kb))

    def _simple(self, term: Constant | Variable) -> str:
        if isinstance(term, Variable):
            return "?" + self._variables[term]
        if isinstance(term, str):
            if not is_named(term):
                refuse("NoHR's rules cannot name an anonymous individual.", self.span)
            return self._name(term)
        value = canonical(term)
        if small_integer(value, _BITS) is not None or (
            value.datatype == XSD_DECIMAL and len(value.lexical) < 17
        ):
            return value.lexical
        if value != Literal(value.lexical):
            refuse(
                f"NoHR has no value such as {value.lexical!r}, of type {local_name(value.datatype)}.",
                self.span,
            )
        if value.lexical in self._uses or value.lexical.startswith("<"):
            refuse(f"NoHR would take the text {value.lexical!r} for a name.", self.span)
        return self._quoted(value.lexical)

    def _name(self, iri: str) -> str:
        local = local_name(iri)
        if self._uses[local] > 1 or not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", local) or local in _KEYWORDS:
            return self._quoted(f"<{iri}>")
        return local

    def _quoted(self, text: str) -> str:
        if not (text and text.isprintable()) or "\\" in text:
            refuse(
                f"NoHR cannot quote {text!r}: it is empty, or holds a backslash or a control character.",
                self.span,
            )
        return "'" + text.replace("'", "''") + "'"
