"""The three semantics of WORL: well-founded, stable and stratified."""

import os
from collections.abc import Collection, Sequence
from itertools import chain, count

from reasoning.checks.fragments import Refusal
from reasoning.checks.stratification import stratification_errors, with_equality_edges
from reasoning.checks.variables import Discipline
from reasoning.model.diagnostics import Diagnostic, Severity, Span, warning
from reasoning.model.document import Content, FactBlock, FactKind, Statement
from reasoning.model.expressions import ClassExpression
from reasoning.model.knowledge import KnowledgeBase, Layer
from reasoning.model.monitor import Monitor
from reasoning.model.names import OWL_NOTHING
from reasoning.model.program import CLASH, CLASH_ATOM, SAME, Clause, Program
from reasoning.model.results import Answers, Model, Models, Outcome, Truth, Verdict
from reasoning.model.rules import Atom, Query
from reasoning.model.terms import Fact, Predicate, Tables, Variable, is_named_row
from reasoning.semantics.base import Reasoner
from reasoning.solvers.joins import joined_first
from reasoning.solvers.refinement import RefiningSolver
from reasoning.solvers.well_founded import ThreeValued
from reasoning.translate.equality import Names, is_users, resolve_equality, with_congruence
from reasoning.translate.layers import Unit, as_import, seen_from, units_of
from reasoning.translate.relevance import negative_loops, relevant
from reasoning.translate.rules import THINGS, domain_blocks, instance_query, query_predicate
from reasoning.translate.worl import OutsideWorl, translate_query, translate_statement


class WellFoundedWorl(Reasoner):
    discipline = Discipline.RANGE_RESTRICTED

    @classmethod
    def refuse(cls, content: Content, kb: KnowledgeBase) -> Refusal | None:
        try:
            if isinstance(content, Query):
                translate_query(content, query_predicate(content, 0).name, kb)
            else:
                translate_statement(Statement(content), kb)
        except OutsideWorl as reason:
            return Refusal(str(reason))
        return None

    def answer(self, queries: Sequence[Query]) -> Outcome:
        goals, clauses = self._query_clauses(queries)
        program, names = self._prepare(clauses)
        tables = self.evaluate(program, goals)
        if tables is None:
            return Outcome(Verdict.INCONSISTENT)
        return Outcome(Verdict.CONSISTENT, [_named(tables[goal], names) for goal in goals])

    def evaluate(self, program: Program, shown: list[Predicate]) -> dict[Predicate, Answers] | None:
        """The atoms that are not false. None if the program has no model."""
        model = self._well_founded(program, shown)
        return model and _truths(model.true, model.undefined, Truth.UNDEFINED)

    def models(self, limit: int) -> Models:
        program, names = self._prepare([])
        model = self._well_founded(program, _users_predicates(program))
        if model is None:
            return Models(Verdict.INCONSISTENT)
        return Models(
            Verdict.CONSISTENT, [Model(_facts(model.true, names, True), _facts(model.undefined, names))]
        )

    def satisfiable(self, what: Predicate | ClassExpression) -> bool | None:
        outcome = self.answer([instance_query(what)])
        truth = outcome.answers[0].get(()) if outcome.answers else None
        return None if truth is Truth.UNDEFINED else truth is not None

    def program(self) -> Program:
        return self.program_for([])

    def program_for(self, queries: Sequence[Query]) -> Program:
        """One program for the whole knowledge base, with no names merged and no layer evaluated ahead."""
        return with_congruence(_own_program(self.kb.layers, self.kb, self._query_clauses(queries)[1]))

    def _prepare(self, extra: list[Clause]) -> tuple[Program, Names]:
        self.monitor.phase("Translating")
        return resolve_equality(_own_program(self.kb.layers, self.kb, extra), self.monitor)

    def _query_clauses(self, queries: Sequence[Query]) -> tuple[list[Predicate], list[Clause]]:
        goals = [query_predicate(query, index) for index, query in enumerate(queries)]
        pairs = zip(queries, goals, strict=True)
        return goals, [
            clause for query, goal in pairs for clause in translate_query(query, goal.name, self.kb)
        ]

    def _well_founded(self, program: Program, shown: Collection[Predicate]) -> ThreeValued | None:
        """None if a constraint is violated."""
        self.monitor.method = "Well-founded model"
        model = joined_first(relevant(program, [*shown, CLASH]), [*shown, CLASH], self.monitor)
        if model.undefined.pop(CLASH):
            message = "A constraint is neither violated nor satisfied: its body is undefined."
            self.monitor.report(warning("undefined-constraint", message))
        return None if model.true.pop(CLASH) else model


class StratifiedWorl(WellFoundedWorl):
    """A stratified program's standard model is its well-founded one, so only the layers differ."""

    @classmethod
    def check(cls, kb: KnowledgeBase) -> list[Diagnostic]:
        found = _idle_layers(kb)
        for unit in units_of(kb):
            found += stratification_errors(_clauses([kb.layers[index] for index in unit.layers], kb))
        return found

    def program_for(self, queries: Sequence[Query]) -> Program:
        layers = _Layers(self.kb, None)
        return with_congruence(layers.top(self._query_clauses(queries)[1]))

    def _prepare(self, extra: list[Clause]) -> tuple[Program, Names]:
        self.monitor.phase("Translating")
        layers = _Layers(self.kb, self.monitor)
        program = layers.top(extra)
        # Names that the top layer makes equal stay apart in the layers below it.
        return (
            (with_congruence(program), Names()) if layers.inlined else resolve_equality(program, self.monitor)
        )


class StableWorl(StratifiedWorl):
    @classmethod
    def check(cls, kb: KnowledgeBase) -> list[Diagnostic]:
        return _idle_layers(kb)

    def evaluate(self, program: Program, shown: list[Predicate]) -> dict[Predicate, Answers] | None:
        solver = self._solver(program, shown)
        certain = solver.cautious()
        if certain is None:
            return None
        return _truths(certain, solver.brave() or {}, Truth.POSSIBLE) if shown else {}

    def models(self, limit: int) -> Models:
        program, names = self._prepare([])
        found = self._solver(program, _users_predicates(program)).models(limit)
        verdict = Verdict.CONSISTENT if found else Verdict.INCONSISTENT
        return Models(verdict, [Model(_facts(tables, names, True)) for tables in found])

    def _solver(self, program: Program, shown: list[Predicate]) -> RefiningSolver:
        self.monitor.method = "Stable models"
        looping = [predicate for _, predicate in negative_loops(program.clauses)]
        program = relevant(program, [*shown, *looping, CLASH])
        program.clauses = [
            Clause((), c.body, c.source) if c.head == (CLASH_ATOM,) else c for c in program.clauses
        ]
        return RefiningSolver(program, shown, self.monitor)


class _Layers:
    """Builds the top layer's program. With a monitor, layers that have one model are evaluated ahead."""

    def __init__(self, kb: KnowledgeBase, monitor: Monitor | None) -> None:
        self.inlined = False
        self._kb = kb
        self._monitor = monitor
        self._units = units_of(kb)
        self._settled: dict[int, Program] = {}
        self._numbers = count(1)

    def top(self, extra: list[Clause]) -> Program:
        return self._program(self._units[-1], extra)

    def _program(self, unit: Unit, extra: list[Clause]) -> Program:
        layers = [self._kb.layers[index] for index in unit.layers]
        has_clauses = extra or any(layer.axioms or layer.rules for layer in layers)
        program = _own_program(layers, seen_from(unit, self._kb) if has_clauses else self._kb, extra)
        for number in unit.imports:
            imported = self._contribution(number)
            program.clauses += imported.clauses
            program.blocks += imported.blocks
        program.blocks = list(dict.fromkeys(program.blocks))
        return program

    def _contribution(self, number: int) -> Program:
        """Each import of a layer with several models picks its own, so each gets a copy."""
        if number not in self._settled:
            unit = self._units[number]
            program = self._program(unit, [])
            if any(clause.body for clause in program.clauses):
                undecided = any(i not in self._settled for i in unit.imports)
                if not self._monitor or undecided or negative_loops(with_equality_edges(program.clauses)):
                    self.inlined = True
                    return as_import(with_congruence(program), next(self._numbers))
                program = _evaluated(program, self._monitor)
            self._settled[number] = program
        return self._settled[number]


def _evaluated(program: Program, monitor: Monitor) -> Program:
    """A stratified program's model, as facts."""
    program, names = resolve_equality(program, monitor)
    tables = joined_first(program, [*_users_predicates(program), CLASH], monitor).true
    tables[SAME] = [*(row for row in tables.get(SAME, []) if row[0] != row[1]), *names.representative.items()]
    return Program(
        [Clause((Atom(name),)) for (name, arity), rows in tables.items() if rows and not arity],
        [
            FactBlock(name, FactKind.RULE, tuple(map(list, zip(*rows, strict=True))))
            for (name, arity), rows in tables.items()
            if rows and arity
        ],
    )


def _clauses(layers: Sequence[Layer], kb: KnowledgeBase) -> list[Clause]:
    return [c for layer in layers for s in layer.axioms + layer.rules for c in translate_statement(s, kb)]


def _own_program(layers: Sequence[Layer], kb: KnowledgeBase, extra: list[Clause]) -> Program:
    clauses = _clauses(layers, kb) + extra
    blocks = [block for layer in layers for block in layer.blocks]
    if any(block.name == OWL_NOTHING for block in blocks):
        clauses.append(Clause((CLASH_ATOM,), (Atom(OWL_NOTHING, (Variable("X"),)),)))
    return Program(clauses, blocks + domain_blocks(kb, clauses), kb.externals)


def _idle_layers(kb: KnowledgeBase) -> list[Diagnostic]:
    """Point out an imported schema without facts, which surprises whoever comes from OWL."""
    return [
        Diagnostic(
            Severity.INFO,
            "idle-layer",
            f"{os.path.basename(layer.file)} has axioms or rules but no facts. Here an import passes on only "
            "what it derives from its own facts; choose worl-wf to apply it to those of the other files.",
            Span(kb.document.file, 1),
        )
        for layer in kb.layers[1:]
        if not (layer.blocks or layer.imports) and (clauses := _clauses([layer], kb))
        if all(clause.body for clause in clauses)
    ]


def _users_predicates(program: Program) -> list[Predicate]:
    defined = [block.predicate for block in program.blocks] + [p for c in program.clauses for p in c.defines]
    return [predicate for predicate in dict.fromkeys(defined) if is_users(predicate) and predicate != THINGS]


def _truths(true: Tables, others: Tables, truth: Truth) -> dict[Predicate, Answers]:
    return {p: dict.fromkeys(others[p], truth) | dict.fromkeys(rows, Truth.TRUE) for p, rows in true.items()}


def _named(answers: Answers, names: Names) -> Answers:
    if names.members:
        answers = {spelled: truth for row, truth in answers.items() for spelled in names.expand([row])}
    unnamed = {cell for cell in set(chain.from_iterable(answers)) if not is_named_row((cell,))}
    return {row: truth for row, truth in answers.items() if unnamed.isdisjoint(row)} if unnamed else answers


def _facts(tables: Tables, names: Names, with_merged: bool = False) -> list[Fact]:
    equal = [(name, name) for name in names.members] if with_merged else []
    tables = tables | {SAME: list(dict.fromkeys(tables.get(SAME, []) + equal))}
    return [
        Fact(predicate.name, row)
        for predicate, rows in tables.items()
        for row in names.expand(rows)
        if predicate != SAME or row[0] != row[1]
    ]
