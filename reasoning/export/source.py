"""The program that is exported, and what its well-founded model says about it."""

import os
from collections.abc import Iterator
from typing import NamedTuple, NoReturn

from reasoning.model.diagnostics import NOWHERE, Span, UsageError, error
from reasoning.model.document import FactBlock, FactKind, Statement
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.monitor import Monitor
from reasoning.model.names import OWL, generated, is_named
from reasoning.model.options import Options
from reasoning.model.program import SAME, Clause, Program
from reasoning.model.rules import Atom, Not, Query, atom_of, variables_of
from reasoning.model.terms import Constant, Predicate
from reasoning.semantics.mknf import StableMknf, WellFoundedMknf
from reasoning.semantics.registry import SEMANTICS
from reasoning.semantics.worl import StableWorl, WellFoundedWorl
from reasoning.solvers.conditions import is_computed
from reasoning.solvers.encoding import constants_of
from reasoning.solvers.well_founded import well_founded
from reasoning.syntax.printer import Printer
from reasoning.translate.equality import is_users
from reasoning.translate.relevance import negative_loops, relevant
from reasoning.translate.rules import clauses_of, domain_blocks, query_clauses, query_predicate

_HIDDEN = Predicate(generated("anonymous"), 1)


def refuse(reason: str, span: Span = NOWHERE) -> NoReturn:
    raise UsageError(error("cannot-export", reason, span))


class Source(NamedTuple):
    kb: KnowledgeBase
    semantics: str
    program: Program
    queries: dict[Predicate, Query]
    is_stable: bool
    """Are the answers those of its stable models, and not of its well-founded model?"""

    @property
    def predicates(self) -> list[Predicate]:
        clauses = self.program.clauses
        used = [p for clause in clauses for p in clause.defines + clause.reads]
        return list(
            dict.fromkeys([*self.queries, *used, *(block.predicate for block in self.program.blocks)])
        )

    @property
    def shown(self) -> list[Predicate]:
        return [
            p for p in self.predicates if p in self.queries or (is_users(p) and not p.name.startswith(OWL))
        ]

    def undefined_atom(self, monitor: Monitor, printer: Printer) -> str | None:
        """An atom that the well-founded model leaves undefined. If none, it is the one stable model."""
        loops = negative_loops(self.program.clauses)
        looping = sorted({predicate for _, predicate in loops}, key=lambda p: (not is_users(p), p))
        if not looping:
            return None
        undefined = well_founded(relevant(self.program, looping), looping, monitor).undefined
        for predicate in looping:
            if rows := undefined[predicate]:
                atom = Atom(predicate.name, min(rows, key=repr))
                readable = is_users(predicate) and all(
                    is_named(c) for c in atom.arguments if isinstance(c, str)
                )
                return printer.condition(atom) if readable else "an atom"
        return None


def source_of(kb: KnowledgeBase, semantics: str, monitor: Monitor) -> Source:
    queries = {query_predicate(query, index): query for index, query in enumerate(kb.own_queries)}
    if semantics == "r-hybrid":
        return Source(kb, semantics, _answer_set_program(kb, queries), queries, True)
    reasoner = SEMANTICS[semantics].reasoner(kb, Options(semantics=semantics), monitor)
    if not isinstance(reasoner, WellFoundedWorl | WellFoundedMknf | StableMknf):
        refuse(
            f"No logic program has the meaning that {semantics} gives a knowledge base, since it reasons by "
            "cases or about unnamed individuals. Choose mknf, mknf-stable or a WORL semantics."
        )
    program = _with_named_answers(reasoner.program_for(kb.own_queries), queries)
    return Source(kb, semantics, program, queries, isinstance(reasoner, StableWorl | StableMknf))


def constants_in(program: Program) -> Iterator[Constant]:
    yield from constants_of(program.clauses)
    for block in program.blocks:
        for column in block.columns:
            yield from column


def comment(source: Statement | None, kb: KnowledgeBase, printer: Printer) -> str:
    """A comment that quotes a statement."""
    if source is None:
        return "% Added by the translation"
    span = source.span
    place = [os.path.basename(span.file)] * (span.file != kb.document.file) + [f"line {span.line}"] * bool(
        span.line
    )
    return as_comment(f"{', '.join(place)}{': ' * bool(place)}{printer.content(source.content)}")


def as_comment(text: str) -> str:
    """Whatever the text holds, the comment is one line."""
    return "% " + "".join(c if c.isprintable() else " " for c in text)


def _answer_set_program(kb: KnowledgeBase, queries: dict[Predicate, Query]) -> Program:
    """Without an ontology, r-hybrid is disjunctive answer set programming."""
    clauses = [clause for statement in kb.rules for clause in clauses_of(statement, kb)]
    clauses += [clause for goal, query in queries.items() for clause in query_clauses(query, goal.name, kb)]
    plain = all(
        all(isinstance(atom, Atom) for atom in clause.head)
        and all(isinstance(atom_of(c), Atom) or is_computed(c) for c in clause.body)
        and not any(p == SAME or kb.vocabulary.is_open(p) for p in clause.defines + clause.reads)
        for clause in clauses
    )
    if kb.axioms or kb.open_facts or not plain:
        refuse(
            "Under r-hybrid the ontology's predicates are classical, which a logic program cannot express. "
            "Choose mknf-stable or worl-stable."
        )
    return Program(clauses, kb.blocks + domain_blocks(kb, clauses), kb.externals)


def _with_named_answers(program: Program, queries: dict[Predicate, Query]) -> Program:
    hidden: list[Constant] = [
        c for c in dict.fromkeys(constants_in(program)) if isinstance(c, str) and not is_named(c)
    ]
    if not (hidden and queries):
        return program
    clauses = [
        Clause(c.head, (*c.body, *(Not(Atom(_HIDDEN.name, (v,))) for v in variables_of(c.head))), c.source)
        if c.defines[0] in queries
        else c
        for c in program.clauses
    ]
    return Program(
        clauses, [*program.blocks, FactBlock(_HIDDEN.name, FactKind.RULE, (hidden,))], program.externals
    )
