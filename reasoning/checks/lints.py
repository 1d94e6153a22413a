"""Warnings about what is legal but probably a slip, and errors in the use of built-ins."""

from collections.abc import Iterator
from itertools import chain, filterfalse, islice, starmap

from reasoning.checks.places import Places
from reasoning.model.diagnostics import Diagnostic, Severity, Span, counted, warning
from reasoning.model.document import FactBlock, Statement
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.names import XSD_STRING, local_name
from reasoning.model.node import walk
from reasoning.model.rules import Atom, BuiltInAtom, Rule, atom_of, variables_of
from reasoning.model.terms import Literal, Predicate
from reasoning.model.values import is_well_formed
from reasoning.solvers import builtins
from reasoning.syntax.printer import Printer

QUERY_FILE = "<query>"
"""The file of a query that was asked from outside."""


class Lints:
    def __init__(self, kb: KnowledgeBase, places: Places, printer: Printer) -> None:
        self._kb = kb
        self._places = places
        self._printer = printer

    def of_knowledge_base(self) -> list[Diagnostic]:
        values = chain(_ill_formed_in(self._kb.axioms), *map(_ill_formed_cells, self._kb.blocks))
        return self.of_statements(self._kb.rules) + list(starmap(self._ill_formed, values))

    def of_statements(self, statements: list[Statement]) -> list[Diagnostic]:
        """For rules or queries."""
        return [
            *self._undefined_predicates(statements),
            *self._names_as_variables(statements),
            *starmap(self._ill_formed, _ill_formed_in(statements)),
        ]

    def unknown_built_in(self, statement: Statement) -> Diagnostic | None:
        for atom in walk(statement.content):
            if isinstance(atom, BuiltInAtom) and atom.name not in self._kb.externals:
                name, arity = self._printer.name(atom.name), len(atom.arguments)
                if not builtins.is_known(atom.name):
                    message = f"Surnia has no built-in {name}. Correct the name, or remove the rule."
                elif not builtins.can_evaluate(atom.name, [True] * arity):
                    message = f"{name} does not take {counted(arity, 'argument')}."
                else:
                    continue
                span = self._places.find(statement.span, name, local_name(atom.name)) or statement.span
                return Diagnostic(Severity.ERROR, "unknown-built-in", message, span, name)
        return None

    def _undefined_predicates(self, statements: list[Statement]) -> Iterator[Diagnostic]:
        rules = [s.content for s in self._kb.rules if isinstance(s.content, Rule)]
        defined = {a.predicate for rule in rules for a in map(atom_of, rule.head) if isinstance(a, Atom)}
        defined.update(block.predicate for block in self._kb.blocks)
        tables = {table.name for document in self._kb.documents for table in document.tables}
        tables.difference_update(predicate.name for predicate in defined)
        for statement in statements:
            for predicate in dict.fromkeys(
                a.predicate for a in walk(statement.content) if isinstance(a, Atom)
            ):
                if not (
                    predicate in defined or self._kb.vocabulary.is_open(predicate) or predicate.name in tables
                ):
                    yield self._undefined(
                        predicate, statement, defined | self._kb.vocabulary.open_predicates()
                    )

    def _undefined(self, predicate: Predicate, statement: Statement, known: set[Predicate]) -> Diagnostic:
        from difflib import get_close_matches

        name = self._printer.name(predicate.name)
        arities = sorted(other.arity for other in known if other.name == predicate.name)
        spelled = {local_name(p.name).lower(): p.name for p in sorted(known) if p.arity == predicate.arity}
        matches = get_close_matches(local_name(predicate.name).lower(), spelled, cutoff=0.66)
        near = tuple(self._printer.name(spelled[match]) for match in matches)
        if arities:
            expected = counted(arities[0], "argument")
            message = f"{name} has {expected}, not {predicate.arity}, so this is always false."
        else:
            advice = f"Did you mean {' or '.join(near)}?" if near else "Add a fact or a rule for it."
            message = f"No fact or rule defines {name}, so it is always false. {advice}"
        span = self._places.find(statement.span, name, local_name(predicate.name)) or statement.span
        return Diagnostic(Severity.WARNING, "undefined-predicate", message, span, name, near)

    def _names_as_variables(self, statements: list[Statement]) -> Iterator[Diagnostic]:
        variables = [(s, v.name) for s in statements for v in variables_of(s.content) if v.name[0].isupper()]
        endings = tuple({name for _, name in variables})
        candidates = (
            sorted(i for i in self._kb.vocabulary.individuals if i.endswith(endings)) if endings else []
        )
        individuals = {local_name(iri): iri for iri in candidates}
        for statement, name in variables:
            if name not in individuals:
                continue
            span = self._places.find(statement.span, name)
            if span or statement.span.file == QUERY_FILE:
                spelled = self._printer.name(individuals[name])
                spelled = ":" + name if spelled == name else spelled
                message = (
                    f"{name} is a variable here, as it is capitalised. For the individual, write {spelled}."
                )
                yield Diagnostic(
                    Severity.WARNING, "name-is-variable", message, span or statement.span, name, (spelled,)
                )

    def _ill_formed(self, value: Literal, span: Span) -> Diagnostic:
        message = f"{value.lexical!r} is not a valid {self._printer.name(value.datatype)}."
        return warning("ill-formed-value", message, span)


def _ill_formed_in(statements: list[Statement]) -> Iterator[tuple[Literal, Span]]:
    for statement in statements:
        for node in walk(statement.content):
            if isinstance(node, Literal) and not is_well_formed(node):
                yield node, statement.span


def _ill_formed_cells(block: FactBlock) -> Iterator[tuple[Literal, Span]]:
    """The first few in each column."""
    for column in block.value_columns:
        typed = (c for c in dict.fromkeys(column) if isinstance(c, Literal) and c.datatype != XSD_STRING)
        for value in islice(filterfalse(is_well_formed, typed), 20):
            yield value, block.statement(column.index(value)).span
