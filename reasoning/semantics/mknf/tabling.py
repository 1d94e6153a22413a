"""Answering by SLG(O): the doubled program and the oracle that the evaluator is given."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

from msgspec.structs import replace

from reasoning.model.axioms import SubClassOf
from reasoning.model.document import FactBlock
from reasoning.model.entities import Class
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.names import ANONYMOUS, DEFAULT_NAMESPACE, generated, is_generated
from reasoning.model.program import CLASH, SAME, Clause, Program
from reasoning.model.results import ForestStep, Outcome, Truth, Verdict
from reasoning.model.rules import Atom, Body, Condition, Not, arguments_of, atom_of, with_arguments
from reasoning.model.terms import Fact, Predicate, Row, Term
from reasoning.ontology.naming import complement_name
from reasoning.semantics.mknf import programs
from reasoning.semantics.mknf.common import answers_of
from reasoning.semantics.mknf.hybrid import (
    DOMAINS,
    UNNAMED,
    Hybrid,
    is_default,
    joined,
    program_of,
    tables_of,
)
from reasoning.solvers.slg.evaluation import Forest
from reasoning.solvers.slg.facts import Pattern
from reasoning.solvers.slg.trees import Operation
from reasoning.syntax.printer import Printer
from reasoning.translate.doubling import (
    contested,
    double,
    doubled,
    general_atom,
    hint_of,
    is_rule,
    refuted,
    told,
)
from reasoning.translate.equality import Names, with_congruence
from reasoning.translate.relevance import relevant

_FEW_NAMES = 8


class _Clash(Exception):
    """The true atoms that the oracle was given contradict the ontology."""


def answer(hybrid: Hybrid, steps: list[ForestStep] | None) -> Outcome:
    monitor = hybrid.monitor
    oracle = None if hybrid.compiled.program else _ServiceOracle(hybrid)
    names = Names()
    if oracle:
        plain, (program, copied) = oracle.rules, oracle.doubled_program
    else:
        plain, names = _with_equality(hybrid)
        program, copied = programs.coherent(plain)
    monitor.phase("Solving")
    forest = Forest(program, _Origin(hybrid.kb), monitor, oracle, steps)
    outcome = Outcome(Verdict.UNCHECKED)
    try:
        for goal in hybrid.goals:
            found = forest.solve(goal)
            true = [row for row, holds in found.items() if holds]
            possible = forest.solve(doubled(goal)) if goal in copied and len(true) < len(found) else found
            groups = [(list(names.expand(possible)), Truth.UNDEFINED), (list(names.expand(true)), Truth.TRUE)]
            outcome.answers.append(answers_of(hybrid, *groups))
        _look_for_clash(hybrid, plain, forest)
    except _Clash:
        outcome = Outcome(Verdict.INCONSISTENT)
    forest.warn_of_undefined()
    monitor.method = ", ".join(filter(None, ["SLG(O)", monitor.method]))
    if steps:
        steps[:] = map(_Readable(hybrid).step, steps)
    return outcome


def _with_equality(hybrid: Hybrid) -> tuple[Program, Names]:
    """Equality Resolution is cubic in the number of names for one individual, so many are merged ahead."""
    program, names = hybrid.program(bridged=False), Names()
    names.merge(row for block in program.blocks if block.name == SAME.name for row in block.rows())
    if program.externals or all(len(group) <= _FEW_NAMES for group in names.members.values()):
        names = Names()
    else:
        program.blocks = [block for block in program.blocks if block.predicate != SAME]
    return with_congruence(names.apply(program), hybrid.is_congruent), names


def _look_for_clash(hybrid: Hybrid, program: Program, forest: Forest) -> None:
    """Raise if the true atoms that the evaluation met contradict each other. No other fact is looked at."""
    definite = [clause for clause in program.clauses if not any(map(is_default, clause.body))]
    clauses = relevant(Program(definite), [CLASH]).clauses
    if clauses:
        read = {predicate for clause in clauses for predicate in clause.reads}
        met = program_of(tables_of({fact for fact in forest.true_atoms() if fact.predicate in read}))
        unnamed = [block for block in program.blocks if block.predicate == UNNAMED]
        check = joined(Program(clauses, unnamed, program.externals), met)
        if Forest(check, _Origin(hybrid.kb), hybrid.monitor).solve(CLASH):
            raise _Clash


class _Origin:
    """Rules are program clauses, the copying of closed atoms is equality, and all else is the oracle's."""

    def __init__(self, kb: KnowledgeBase) -> None:
        closed = kb.vocabulary.closed_predicates()
        self._closed = closed.union(map(doubled, closed))

    def __call__(self, source: Clause | FactBlock) -> Operation:
        if isinstance(source, FactBlock):
            is_program = source.predicate in self._closed or source.predicate in DOMAINS
            return Operation.PROGRAM_CLAUSE_RESOLUTION if is_program else Operation.ORACLE_RESOLUTION
        if is_rule(source):
            return Operation.PROGRAM_CLAUSE_RESOLUTION
        is_copy = source.defines[0] in self._closed
        return Operation.EQUALITY_RESOLUTION if is_copy else Operation.ORACLE_RESOLUTION


class _ServiceOracle:
    """The ontology service, given the atoms that rules derive, or their copies on the doubled side."""

    def __init__(self, hybrid: Hybrid) -> None:
        from reasoning.semantics.mknf.alternation import rules_of
        from reasoning.semantics.mknf.consequences import Consequences

        self._hybrid = hybrid
        self._consequences = Consequences(hybrid)
        self._index = lru_cache(maxsize=64)(_index)
        self._heads = lru_cache(maxsize=16)(self._as_heads)
        self._met: set[Fact] = set()
        self._refutations: Callable[[frozenset[Fact]], dict[Fact, bool]] = lru_cache(maxsize=2)(lambda _: {})
        self.rules = rules_of(hybrid)
        told_heads = list(map(told, hybrid.written))
        self.sources: dict[Predicate, Sequence[Predicate]] = dict.fromkeys(hybrid.read, told_heads)
        self._names = {
            p.name: head.name for head in hybrid.written for p in (told(head), doubled(told(head)))
        }
        self._copies: dict[Predicate, Predicate] = {}
        self._tests: dict[Predicate, Predicate] = {}
        self.doubled_program: tuple[Program, set[Predicate]] = (self.rules, set())
        if self._needs_coherence():
            self._copies = {doubled(predicate): predicate for predicate in hybrid.read}
            self._tests = {refuted(head): head for head in hybrid.written}
            self.sources |= dict.fromkeys(self._copies, tuple(map(doubled, told_heads)))
            self.sources |= dict.fromkeys(self._tests, told_heads)
            self.doubled_program = double(
                self.rules, {told(h): refuted(h) for h in hybrid.written}, hybrid.read
            )

    def certain(self, predicate: Predicate, pattern: Pattern, true: frozenset[Fact]) -> Iterable[Row]:
        if predicate in self._copies:
            return self.possible(predicate, pattern, true)
        heads = self._heads(true)
        entailed = self._consequences.entailed(heads)
        if entailed is None:
            raise _Clash
        if predicate in self._tests:
            fact = Fact(self._tests[predicate].name, _ground(pattern))
            return [fact.row] if fact not in heads and self._is_refuted(fact, heads) else []
        return self._matching(entailed, predicate, pattern)

    def possible(self, predicate: Predicate, pattern: Pattern, atoms: frozenset[Fact]) -> Iterable[Row]:
        if predicate in self._tests:
            return [_ground(pattern)]  # Only its truth is ever used, so it may stay undefined.
        found = self._consequences.possible(self._heads(atoms))
        return self._matching(found, self._copies.get(predicate, predicate), pattern)

    def _matching(self, facts: frozenset[Fact], predicate: Predicate, pattern: Pattern) -> list[Row]:
        return self._index(facts, predicate, tuple(cell is None for cell in pattern)).get(pattern, [])

    def _as_heads(self, atoms: frozenset[Fact]) -> frozenset[Fact]:
        heads = frozenset(Fact(self._names[name], row) for name, row in atoms)
        self._met |= heads
        return heads

    def _is_refuted(self, fact: Fact, true: frozenset[Fact]) -> bool:
        """One question to the ontology serves for all the heads met so far."""
        known = self._refutations(true)
        if fact not in known:
            candidates = (self._met | {fact}).difference(true, known)
            found = self._hybrid.ontology.refuted(true, candidates)
            known.update({candidate: candidate in found for candidate in candidates})
        return known[fact]

    def _needs_coherence(self) -> bool:
        """Take it that any head can reach a clash, and anything that the rules read."""
        hub = Atom(generated("ontology"))
        inward = [Clause((hub,), (general_atom(head),)) for head in self._hybrid.written]
        outward = [Clause((general_atom(predicate),), (hub,)) for predicate in [*self._hybrid.read, CLASH]]
        return bool(contested(self.rules.clauses + inward + outward))


def _ground(pattern: Pattern) -> Row:
    return tuple(cell for cell in pattern if cell is not None)


def _index(facts: frozenset[Fact], predicate: Predicate, free: tuple[bool, ...]) -> dict[Pattern, list[Row]]:
    index: dict[Pattern, list[Row]] = {}
    for row in tables_of(fact for fact in facts if fact.predicate == predicate).get(predicate, ()):
        index.setdefault(
            tuple(None if blank else cell for cell, blank in zip(row, free, strict=True)), []
        ).append(row)
    return index


class _Readable:
    """Spells generated predicates as names that are not in use, and witnesses as anonymous individuals."""

    def __init__(self, hybrid: Hybrid) -> None:
        kb = hybrid.kb
        printer = Printer(kb.document.prefixes, kb.vocabulary)
        self._expressions = {
            hint_of(name.iri): printer.expression(concept)
            for statement in hybrid.axioms[len(kb.axioms) :]
            if isinstance(axiom := statement.content, SubClassOf)
            for name, concept in ((axiom.sub, axiom.sup), (axiom.sup, axiom.sub))
            if isinstance(name, Class) and is_generated(name.iri)
        }
        self._namespace = kb.document.prefixes.get("", DEFAULT_NAMESPACE)
        predicates = kb.vocabulary.open_predicates() | kb.vocabulary.rule_predicates
        self._taken = {hint_of(predicate.name) for predicate in predicates}
        self._names: dict[str, str] = {}

    def step(self, step: ForestStep) -> ForestStep:
        template = step.template and self._condition(step.template)
        return replace(step, template=template, delays=self._body(step.delays), goals=self._body(step.goals))

    def _body(self, body: Body) -> Body:
        return tuple(map(self._condition, body))

    def _condition(self, condition: Condition) -> Condition:
        atom = atom_of(condition)
        atom = with_arguments(atom, tuple(map(self._term, arguments_of(atom))))
        if isinstance(atom, Atom) and (is_generated(atom.name) or atom.predicate == SAME):
            atom = Atom(self._namespace + self._stem(atom.name), atom.arguments)
        return Not(atom) if isinstance(condition, Not) else atom

    def _term(self, term: Term) -> Term:
        return ANONYMOUS + self._stem(term) if isinstance(term, str) and is_generated(term) else term

    def _stem(self, name: str) -> str:
        if name not in self._names:
            hint = "not " * (complement_name("") in name) + hint_of(name)
            for code, expression in self._expressions.items():
                hint = hint.replace(code, expression[:60])
            stem = re.sub(r"\W+", "_", hint.replace("sameAs", "same")).strip("_")
            spelled = stem = stem if stem[:1].isalpha() else "aux" + stem
            number = 1
            while spelled in self._taken:
                number += 1
                spelled = f"{stem}_{number}"
            self._taken.add(spelled)
            self._names[name] = spelled
        return self._names[name]
