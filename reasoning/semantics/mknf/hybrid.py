"""A knowledge base split into its two halves: clauses for the rules, and the ontology that they talk to."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from reasoning.model.axioms import SameIndividual
from reasoning.model.document import FactBlock, FactKind, Statement
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.monitor import Monitor
from reasoning.model.names import OWL, generated, is_generated
from reasoning.model.program import CLASH, CLASH_ATOM, SAME, Clause, Program
from reasoning.model.results import Verdict
from reasoning.model.rules import Atom, Body, Condition, Not, Query, atom_of
from reasoning.model.terms import Constant, Fact, Predicate, Row, Tables, Term, Variable
from reasoning.semantics.mknf.compiled import Compiled, Service, Subject, anonymous_in, service_for
from reasoning.solvers.conditions import is_computed
from reasoning.solvers.encoding import constants_of
from reasoning.translate.comparisons import lower_comparisons
from reasoning.translate.doubling import general_atom, refuted, told
from reasoning.translate.relevance import negative_loops, relevant
from reasoning.translate.rules import (
    CONSTANTS,
    INDIVIDUALS,
    VALUES,
    clauses_of,
    domain_blocks,
    query_clauses,
    query_predicate,
)

if TYPE_CHECKING:
    from reasoning.ontology.service import Ontology

UNNAMED = Predicate(generated("unnamed"), 1)
"""What no variable of a rule may stand for."""
DOMAINS = (INDIVIDUALS, VALUES, CONSTANTS, UNNAMED)


class Fixpoint(NamedTuple):
    """Both tables have an entry for each predicate that was asked for, unless inconsistent."""

    verdict: Verdict
    true: Tables
    undefined: Tables


class Hybrid:
    """Holds the rules that the queries or the ontology need, or, with `everything`, all of them.

    With `loops`, loops through `not` stay too, since they decide whether there is a stable model.
    """

    def __init__(
        self,
        kb: KnowledgeBase,
        queries: Sequence[Query],
        monitor: Monitor,
        *,
        everything: bool = False,
        loops: bool = False,
    ) -> None:
        monitor.phase("Translating")
        self.kb = kb
        self.monitor = monitor
        self.goals = [query_predicate(query, index) for index, query in enumerate(queries)]
        asked = [
            c
            for query, goal in zip(queries, self.goals, strict=True)
            for c in query_clauses(query, goal.name, kb)
        ]
        clauses = [clause for statement in kb.rules for clause in clauses_of(statement, kb)] + asked
        clauses = [lowered for clause in clauses for lowered in lower_comparisons(clause, kb.vocabulary)]
        self.strangers = [
            name
            for name in dict.fromkeys(constants_of(asked))
            if isinstance(name, str) and name not in kb.vocabulary.individuals
        ]
        """Individuals that only a query names. The ontology speaks of them, but no variable does."""
        self.axioms = kb.axioms
        self._named: set[Predicate] = set()
        if not all(isinstance(atom_of(c), Atom) or is_computed(c) for k in clauses for c in k.head + k.body):
            clauses = self._name_expressions(clauses)
        self.written = self._open(p for clause in clauses for p in clause.defines)
        if not everything:
            looping = [predicate for _, predicate in negative_loops(clauses)] if loops else []
            clauses = relevant(Program(clauses), [*self.goals, *self.written, *looping, CLASH]).clauses
        self._clauses = clauses
        reads = [predicate for clause in clauses for predicate in clause.reads]
        if everything or any(p.arity and not is_generated(p.name) and not self.is_open(p) for p in reads):
            reads.append(SAME)  # Closed atoms are copied to equal names.
        self.read = self._open([*reads, *(self.users_predicates if everything else ())])

    def is_open(self, predicate: Predicate) -> bool:
        if predicate == SAME or predicate in self._named or self.kb.vocabulary.is_open(predicate):
            return True
        return predicate.arity == 2 and predicate.name.startswith((OWL + "top", OWL + "bottom"))

    def is_congruent(self, predicate: Predicate) -> bool:
        """Are the predicate's atoms to be copied to equal names?"""
        return predicate not in self._not_congruent

    @cached_property
    def users_predicates(self) -> list[Predicate]:
        vocabulary = self.kb.vocabulary
        found = vocabulary.open_predicates() | vocabulary.rule_predicates
        return [*sorted(p for p in found if not p.name.startswith(OWL)), SAME]

    @property
    def ontology(self) -> "Ontology":
        return self._service.ontology

    def service(self, written: Sequence[Predicate], read: Sequence[Predicate]) -> Service:
        return service_for(
            Subject(self.axioms, self.kb.open_facts, self.individuals), written, read, self.monitor
        )

    @cached_property
    def _service(self) -> Service:
        return self.service(self.written, self.read)

    @cached_property
    def individuals(self) -> set[str]:
        known = self.kb.vocabulary.individuals
        return known.union(self.strangers) if self.strangers else known

    @cached_property
    def compiled(self) -> Compiled:
        """An ontology of plain facts and equalities is its own program, and the service is never loaded."""
        facts = self.kb.open_facts
        used = [*self.read, *self.written, *(block.predicate for block in facts)]
        equal = [s.content.individuals for s in self.axioms if isinstance(s.content, SameIndividual)]
        special = any(p.name.startswith(OWL) and p != SAME for p in used)
        if special or self._named or len(equal) < len(self.axioms):
            return self._service.compiled
        pairs: list[Row] = [(names[0], name) for names in equal for name in names[1:]]
        equalities = program_of({SAME: pairs}, FactKind.OBJECT).blocks
        return Compiled(Program([], facts + equalities), anonymous_in(self.individuals))

    def program(self, *, bridged: bool) -> Program:
        """The rules and their facts, with the ontology's program if it has an exact one.

        If `bridged`, a rule derives `told(H)` in place of an open H, and one more clause derives H from that.
        """
        ontology = self.compiled.program or Program()
        rules = self._clauses
        unnamed: list[Constant] = [*self.compiled.unnamed, *self.strangers]
        blocks = self.kb.closed_facts
        if unnamed:
            merges = any(SAME in c.defines for c in rules + ontology.clauses)
            merges = merges or any(block.predicate == SAME for block in ontology.blocks)
            rules = [Clause(c.head, c.body + self._guards(c.body, merges), c.source) for c in rules]
            blocks = [*blocks, FactBlock(UNNAMED.name, FactKind.RULE, (unnamed,))]
        blocks = blocks + domain_blocks(self.kb, rules)
        clauses = (self._bridge(rules) if bridged else rules) + ontology.clauses
        return Program(clauses, blocks + ontology.blocks, self.kb.externals)

    def told_facts(self, tables: Tables) -> frozenset[Fact]:
        """The open atoms that rules derived, from the tables of a bridged program."""
        return frozenset(Fact(p.name, row) for p in self.written for row in tables.get(told(p), ()))

    @cached_property
    def _not_congruent(self) -> set[Predicate]:
        return {*self.goals, *map(told, self.written), *DOMAINS}

    def _open(self, predicates: Iterable[Predicate]) -> list[Predicate]:
        return sorted(filter(self.is_open, set(predicates)))

    def _name_expressions(self, clauses: list[Clause]) -> list[Clause]:
        from reasoning.ontology.naming import is_open, name_atoms

        clauses, definitions = name_atoms(clauses, self.kb)
        self.axioms = self.axioms + definitions
        self._named = {p for clause in clauses for p in clause.defines + clause.reads if is_open(p, self.kb)}
        return clauses

    def _guards(self, body: Body, merges: bool) -> Body:
        """Keep variables off unnamed individuals. Where names merge, one name in the group is enough."""
        exposed: dict[Variable, None] = {}
        held: set[Term] = set()
        for atom in body:
            if isinstance(atom, Atom) and self.is_open(atom.predicate):
                places = atom.arguments[:1] if self.has_values(atom.name) else atom.arguments
                exposed.update({term: None for term in places if isinstance(term, Variable)})
            elif isinstance(atom, Atom):
                held.update(atom.arguments)
        variables = [variable for variable in exposed if variable not in held]
        if merges:
            return tuple(Atom(INDIVIDUALS.name, (variable,)) for variable in variables)
        return tuple(Not(Atom(UNNAMED.name, (variable,))) for variable in variables)

    def has_values(self, name: str) -> bool:
        if is_generated(name):
            from reasoning.ontology.naming import complement_name

            name = complement_name(name)
        return name in self.kb.vocabulary.data_properties

    def _bridge(self, rules: list[Clause]) -> list[Clause]:
        written = set(self.written)
        sources: dict[Predicate, Statement | None] = {}
        result = []
        for rule in rules:
            head = rule.head[0]
            if isinstance(head, Atom) and head.predicate in written:
                sources.setdefault(head.predicate, rule.source)
                rule = Clause((Atom(told(head.predicate).name, head.arguments),), rule.body, rule.source)
            result.append(rule)
        return result + [Clause((general_atom(p),), (general_atom(told(p)),), s) for p, s in sources.items()]


def is_default(condition: Condition) -> bool:
    """Is this a `not` whose truth depends on what is derived?"""
    return (
        isinstance(condition, Not)
        and isinstance(condition.atom, Atom)
        and condition.atom.predicate != UNNAMED
    )


def program_of(tables: Tables, kind: FactKind = FactKind.RULE) -> Program:
    """The tables as facts."""
    filled = [(predicate, rows) for predicate, rows in tables.items() if rows]
    return Program(
        [Clause((Atom(name),)) for (name, arity), _ in filled if not arity],
        [
            FactBlock(name, kind, tuple(map(list, zip(*rows, strict=True))))
            for (name, arity), rows in filled
            if arity
        ],
    )


def tables_of(facts: Iterable[Fact]) -> Tables:
    """In an order that is the same on every run."""
    tables: Tables = {}
    for fact in sorted(facts, key=repr):
        tables.setdefault(fact.predicate, []).append(fact.row)
    return tables


def facts_of(tables: Tables) -> list[Fact]:
    return [Fact(predicate.name, row) for predicate, rows in tables.items() for row in rows]


def joined(*programs: Program) -> Program:
    clauses = [clause for program in programs for clause in program.clauses]
    return Program(
        clauses, [block for program in programs for block in program.blocks], programs[0].externals
    )


def without_refuted(program: Program, denied: Iterable[Fact]) -> Program:
    """A bridged program in which to derive a refuted head is to violate a constraint."""
    tables = tables_of(denied)
    bridges = {told(predicate): general_atom(refuted(predicate)) for predicate in tables}
    clauses = []
    for clause in program.clauses:
        test = bridges.get(clause.reads[0]) if clause.reads else None
        if test:
            clauses.append(Clause((CLASH_ATOM,), (*clause.body, test), clause.source))
            clause = Clause(clause.head, (*clause.body, Not(test)), clause.source)
        clauses.append(clause)
    facts = program_of({refuted(predicate): rows for predicate, rows in tables.items()})
    return joined(Program(clauses, program.blocks, program.externals), facts)


@contextmanager
def quietly(monitor: Monitor) -> Iterator[None]:
    """Drop the warnings of an evaluation that repeats another, or that is only a step towards one."""
    before = dict(monitor.diagnostics)
    try:
        yield
    finally:
        monitor.diagnostics = before
