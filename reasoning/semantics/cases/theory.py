"""A knowledge base and its queries, as one program for clingo and an ontology to check it against."""

from collections.abc import Collection, Sequence
from copy import copy
from functools import cached_property

from reasoning.model.document import FactBlock, FactKind, Statement
from reasoning.model.monitor import Monitor
from reasoning.model.node import walk
from reasoning.model.program import CLASH, SAME, Clause, Program
from reasoning.model.rules import Atom, Not, Query
from reasoning.model.terms import Predicate, Row, Tables
from reasoning.model.vocabulary import individuals_in
from reasoning.ontology.service import Ontology
from reasoning.semantics.cases.clauses import Reading, is_rigid, plain_clauses, rigid_predicates, with_names
from reasoning.semantics.cases.guesses import with_guesses
from reasoning.semantics.cases.merges import BY_NAME, Merges
from reasoning.translate.equality import Names, congruence, is_users, resolve_equality, with_congruence
from reasoning.translate.relevance import negative_loops, relevant
from reasoning.translate.rules import THINGS, clauses_of, domain_blocks, query_clauses, query_predicate


class Theory:
    """`goals` are the predicates that hold the queries' answers.

    By default its models are good for consistency and for what holds in all models: each is part
    of a real model, and each real model has one as a part. To ask what holds in *some* model, the
    goals must be `rigid`, which takes more guessing.
    """

    def __init__(
        self,
        reading: Reading,
        monitor: Monitor,
        queries: Sequence[Query] = (),
        *,
        rigid: bool = False,
        axioms: Sequence[Statement] = (),
        read: Collection[Predicate] = (),
    ) -> None:
        """`axioms` join the ontology, and `read` are further open predicates to be asked about."""
        monitor.phase("Translating")
        kb = reading.kb
        self.reading, self.monitor, self.rigid = reading, monitor, rigid
        self.goals = [query_predicate(query, index) for index, query in enumerate(queries)]
        written = [clause for rule in kb.rules for clause in clauses_of(rule, kb)]
        for query, goal in zip(queries, self.goals, strict=True):
            written += query_clauses(query, goal.name, kb)
        plain = list(plain_clauses(dict.fromkeys(written), reading))
        plain = _bearing(plain, self.goals, reading)
        self._rigid = rigid_predicates(plain, reading, self.goals if rigid else ())
        self.clauses, definitions = with_names(plain, kb, self._rigid)
        self._axioms = [*kb.axioms, *definitions, *axioms]
        added = (*queries, *(statement.content for statement in axioms))
        strangers = {name for node in walk(added) for name in individuals_in(node)}
        self._individuals = kb.vocabulary.individuals | strangers
        """Rules range over those of the knowledge base only."""
        self._read = read
        self._merges: Merges | None = None

    @cached_property
    def _copied(self) -> list[Predicate]:
        """The closed predicates whose atoms hold under every name of an individual."""
        if self.reading.logic.unique_names:
            return []
        used = dict.fromkeys(p for clause in self.clauses for p in clause.reads)
        return [p for p in used if p.arity and is_users(p) and p != THINGS and not self.reading.is_open(p)]

    @cached_property
    def ontology(self) -> Ontology:
        kb, is_open = self.reading.kb, self.reading.is_open
        written = {p for clause in self._guessing(self.clauses) for p in clause.defines}
        read = {p for clause in self.clauses for p in clause.reads} | set(self._read)
        if self._copied:
            read.add(SAME)
        return Ontology(
            self._axioms,
            kb.open_facts,
            self.monitor,
            individuals=self._individuals,
            written=sorted(filter(is_open, written)),
            read=sorted(filter(is_open, read)),
            unique_names=self.reading.logic.unique_names,
        )

    @property
    def checked(self) -> bool:
        return not self.ontology.exact

    @property
    def needs_differences(self) -> bool:
        """Does a rule depend on two names not being equal?"""
        negated = (c.atom for clause in self.clauses for c in clause.body if isinstance(c, Not))
        return any(isinstance(atom, Atom) and atom.predicate == SAME for atom in negated)

    def restricted(self, merges: Merges) -> "Theory":
        theory = copy(self)
        theory.ontology, theory._merges = self.ontology, merges
        return theory

    def for_display(self) -> Program:
        if self.checked:
            return self.to_check(self.clauses)
        return with_congruence(
            self._joined(self._guessing(self.clauses), self.ontology.lower()), _is_congruent
        )

    def compiled(self) -> tuple[Program, Names]:
        """Rules and ontology as one program, over the representatives of equal names."""
        program = self._joined(self._guessing(self.clauses), self.ontology.lower())
        return resolve_equality(program, self.monitor, _is_congruent)

    def to_check(self, clauses: list[Clause]) -> Program:
        """These of the clauses with their marks, and the ontology's Datalog part."""
        clauses = self._with_copies(clauses)
        used = {predicate for clause in clauses for predicate in clause.defines + clause.reads}
        lower = self.ontology.lower() if any(map(self.reading.is_open, used)) else Program()
        program = self._joined(self._guessing(clauses, checked=True), lower)
        if SAME in used:
            names = sorted(self._individuals)
            program.blocks += blocks_for({SAME: [(name, name) for name in names]})
        return program

    def lazy_bodies(self, clauses: list[Clause]) -> list[list[Atom]]:
        """For each clause, the atoms that `to_check` guesses only where they are `ALLOWED`."""
        bodies = (
            [atom for atom in clause.body if isinstance(atom, Atom) and self.reading.is_open(atom.predicate)]
            for clause in self._with_copies(clauses)
            if not is_rigid(clause, self._rigid)
        )
        return list(filter(None, bodies))

    def _with_copies(self, clauses: list[Clause]) -> list[Clause]:
        return clauses + [clause for clause in congruence(self._copied) if SAME not in clause.defines]

    def _guessing(self, clauses: list[Clause], *, checked: bool = False) -> list[Clause]:
        found: list[Clause] = []
        for clause in clauses:
            found += with_guesses(clause, self.reading, is_rigid(clause, self._rigid), checked, self._merges)
        return list(dict.fromkeys(found))

    def _joined(self, clauses: list[Clause], ontology: Program) -> Program:
        kb = self.reading.kb
        blocks = [*ontology.blocks, *kb.closed_facts, *domain_blocks(kb, clauses)]
        if any(THINGS in clause.reads for clause in clauses):
            blocks += blocks_for(
                {THINGS: [(name,) for name in sorted(self._individuals - kb.vocabulary.individuals)]}
            )
        if self._merges:
            blocks += blocks_for(self._merges.tables(kb, sorted(self._individuals)))
        return Program([*ontology.clauses, *clauses], blocks, kb.externals)


def needed(program: Program, goals: list[Predicate]) -> Program:
    """The part that decides the goals, and whether there is a model."""
    looping = [predicate for _, predicate in negative_loops(program.clauses)]
    disjuncts = [
        predicate for clause in program.clauses if len(clause.head) > 1 for predicate in clause.defines
    ]
    return relevant(program, [*goals, *looping, *disjuncts, CLASH])


def _bearing(clauses: list[Clause], goals: list[Predicate], reading: Reading) -> list[Clause]:
    """The clauses that bear on the goals, on the ontology, or on whether there is a model."""
    asserting = [c for c in clauses if not c.defines or any(map(reading.is_open, c.defines))]
    wanted = [*goals, *(predicate for clause in asserting for predicate in clause.reads)]
    kept = {*asserting, *needed(Program(clauses), wanted).clauses}
    return [clause for clause in clauses if clause in kept]


def _is_congruent(predicate: Predicate) -> bool:
    return predicate not in BY_NAME


def blocks_for(tables: Tables) -> list[FactBlock]:
    def block(name: str, rows: list[Row]) -> FactBlock:
        return FactBlock(name, FactKind.RULE, tuple(map(list, zip(*rows, strict=True))))

    return [block(name, rows) for (name, arity), rows in tables.items() if rows and arity]
