"""Checking a knowledge base under a semantics, and leaving out what that has no meaning for."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, cast

from msgspec.structs import replace

from reasoning.checks import safeness
from reasoning.checks.fragments import salvage
from reasoning.checks.lints import Lints
from reasoning.checks.places import Places
from reasoning.checks.variables import spell, variable_diagnostics
from reasoning.model.diagnostics import Diagnostic, Severity, Span
from reasoning.model.document import Content, FactBlock, Statement
from reasoning.model.knowledge import KnowledgeBase, Layer
from reasoning.model.monitor import Monitor
from reasoning.model.options import DEFAULT_OPTIONS, Options
from reasoning.model.reports import CheckReport, RuleSafeness
from reasoning.model.rules import Query, Rule, variables_of
from reasoning.semantics.registry import DEFAULT_SEMANTICS, SEMANTICS
from reasoning.syntax.printer import Printer

_QUOTED_LENGTH = 200


class Checked(NamedTuple):
    kb: KnowledgeBase
    """Without the statements that the semantics refuses."""
    diagnostics: list[Diagnostic]
    complete: bool


def semantics_of(kb: KnowledgeBase, options: Options = DEFAULT_OPTIONS) -> str:
    """The semantics that was asked for, else the file's own, else the default for its syntax."""
    default = DEFAULT_SEMANTICS if kb.document.syntax in ("hkb", "lp", "nohr") else "owl"
    return options.semantics or kb.document.semantics or default


def printer_for(kb: KnowledgeBase) -> Printer:
    if Printer not in kb.memo:
        kb.memo[Printer] = Printer(kb.document.prefixes, kb.vocabulary)
    return cast(Printer, kb.memo[Printer])


def check(
    kb: KnowledgeBase, options: Options = DEFAULT_OPTIONS, monitor: Monitor | None = None
) -> CheckReport:
    """All diagnostics, and each of the file's rules against the four safeness conditions."""
    printer = printer_for(kb)
    report = CheckReport(semantics=semantics_of(kb, options), rules=list(_safeness(kb, printer)))
    _, report.diagnostics, report.complete = admit(kb, kb.queries, options, printer)
    return report


def admit(kb: KnowledgeBase, queries: Sequence[Statement], options: Options, printer: Printer) -> Checked:
    name = semantics_of(kb, options)
    if name not in SEMANTICS:
        return Checked(kb, [*kb.diagnostics, _unknown_semantics(name, kb)], True)
    key = (Checked, name, options.skip_unsupported)
    if key not in kb.memo:
        gate = _Gate(kb, name, options.skip_unsupported, printer)
        admitted = replace(kb, layers=tuple(map(gate.layer, kb.layers)))
        found = [*kb.diagnostics, *gate.diagnostics, *gate.lints.of_knowledge_base()]
        kb.memo[key] = Checked(admitted, found + SEMANTICS[name].reasoner.check(admitted), gate.complete)
    checked: Checked = kb.memo[key]
    gate = _Gate(kb, name, options.skip_unsupported, printer)
    lints = gate.lints.of_statements([kept for statement in queries for kept in gate.statement(statement)])
    return checked._replace(diagnostics=in_order(checked.diagnostics + gate.diagnostics + lints, kb))


def in_order(diagnostics: Iterable[Diagnostic], kb: KnowledgeBase) -> list[Diagnostic]:
    """By file and place, without repeats. One that has no file is given the opened file."""
    main = kb.document.file
    rank = {document.file: index for index, document in enumerate(kb.documents)}
    placed = [d if d.span.file else replace(d, span=replace(d.span, file=main)) for d in diagnostics]
    return sorted(
        dict.fromkeys(placed), key=lambda d: (rank.get(d.span.file, len(rank)), d.span.line, d.span.column)
    )


class _Gate:
    """Lets through the statements that a semantics accepts, and reports on the others."""

    def __init__(self, kb: KnowledgeBase, name: str, skip: bool, printer: Printer) -> None:
        self.diagnostics: list[Diagnostic] = []
        self.complete = True
        self._places = Places(kb)
        self.lints = Lints(kb, self._places, printer)
        self._kb, self._name, self._skip, self._printer = kb, name, skip, printer
        self._reasoner = SEMANTICS[name].reasoner

    def layer(self, layer: Layer) -> Layer:
        axioms, rules = (
            tuple(kept for statement in statements for kept in self.statement(statement))
            for statements in (layer.axioms, layer.rules)
        )
        return replace(layer, axioms=axioms, rules=rules, blocks=tuple(filter(self._block, layer.blocks)))

    def statement(self, statement: Statement) -> list[Statement]:
        content = statement.content
        if isinstance(content, Rule | Query) and (problem := self.lints.unknown_built_in(statement)):
            self._leave_out(problem, statement, "the rule")
            return []
        if refusal := self._reasoner.refuse(content, self._kb):
            kept, dropped = salvage(content, lambda part: self._reasoner.refuse(part, self._kb))
            self._outside(statement, refusal.reason, "; ".join(map(self._quote, dropped)))
            parts = [replace(statement, content=part) for part in kept]
        else:
            parts = [statement]
        return [part for part in parts if self._has_sound_variables(part)]

    def _has_sound_variables(self, statement: Statement) -> bool:
        found = variable_diagnostics(statement, self._reasoner.discipline, self._kb.vocabulary, self._places)
        self.diagnostics += found
        return not any(diagnostic.severity is Severity.ERROR for diagnostic in found)

    def _block(self, block: FactBlock) -> bool:
        first = block.statement(0)
        refusal = self._reasoner.refuse(first.content, self._kb)
        if refusal:
            more = f" and {len(block) - 1:,} more facts of {self._printer.name(block.name)}" * (
                len(block) > 1
            )
            self._outside(first, refusal.reason, self._quote(first.content) + more)
        return refusal is None

    def _outside(self, statement: Statement, reason: str, dropped: str) -> None:
        content = statement.content
        others = tuple(
            n for n, s in SEMANTICS.items() if n != self._name and not s.reasoner.refuse(content, self._kb)
        )
        where = "" if statement.span.line else f", in {self._quote(content)}"
        advice = f"It is accepted by {', '.join(others)}." if others else "No semantics accepts it."
        message = f"{self._name} has no meaning for {reason}{where}. {advice}"
        problem = Diagnostic(Severity.ERROR, "outside-fragment", message, statement.span, suggestions=others)
        self._leave_out(problem, statement, dropped)

    def _leave_out(self, problem: Diagnostic, statement: Statement, dropped: str) -> None:
        if self._skip and not isinstance(statement.content, Query):
            self.complete = False
            problem = replace(
                problem, severity=Severity.WARNING, message=f"Left out: {dropped}. {problem.message}"
            )
        self.diagnostics.append(problem)

    def _quote(self, content: Content) -> str:
        text = " ".join(self._printer.content(content).split("\n")).rstrip(".")
        return text if len(text) <= _QUOTED_LENGTH else text[:_QUOTED_LENGTH] + "…"


def _safeness(kb: KnowledgeBase, printer: Printer) -> Iterable[RuleSafeness]:
    for statement in kb.layers[0].rules:
        if isinstance(statement.content, Rule) and variables_of(statement.content):
            rule = safeness.name_wildcards(statement.content)
            datalog, dl, weak, guard = (
                list(dict.fromkeys(map(spell, variables)))
                for variables in (
                    safeness.not_datalog_safe(rule),
                    safeness.not_dl_safe(rule, kb.vocabulary),
                    safeness.not_weakly_safe(rule, kb.vocabulary),
                    safeness.not_guarded(rule),
                )
            )
            yield RuleSafeness(statement.span, printer.content(statement.content), datalog, dl, weak, guard)


def _unknown_semantics(name: str, kb: KnowledgeBase) -> Diagnostic:
    from difflib import get_close_matches

    lines = enumerate(kb.document.text.split("\n"), 1)
    line = next((number for number, text in lines if text.lstrip().lower().startswith("@semantics")), 0)
    message = f"There is no semantics {name!r}. Choose one of {', '.join(SEMANTICS)}."
    near = tuple(get_close_matches(name, SEMANTICS))
    return Diagnostic(Severity.ERROR, "unknown-semantics", message, Span(kb.document.file, line), name, near)
