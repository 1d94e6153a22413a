"""A knowledge base and its queries, as one program for clingo and an ontology to check it against."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property

from reasoning.model.digraph import reachable
from reasoning.model.document import FactBlock, FactKind, Statement
from reasoning.model.monitor import Monitor
from reasoning.model.node import walk
from reasoning.model.program import CLASH, SAME, Clause, Program, dependencies
from reasoning.model.rules import Atom, Body, Comparison, Condition, Not, Query
from reasoning.model.terms import Predicate, Row, Tables, is_named_row
from reasoning.model.vocabulary import individuals_in
from reasoning.ontology.service import Ontology
from reasoning.semantics.cases.clauses import Reading, is_rigid, plain_clauses, rigid_predicates, with_names
from reasoning.semantics.cases.guesses import Mark, guesses
from reasoning.solvers.well_founded import well_founded
from reasoning.translate.equality import Names, congruence, is_users, resolve_equality, with_congruence
from reasoning.translate.relevance import relevant
from reasoning.translate.rules import THINGS, clauses_of, domain_blocks, query_clauses, query_predicate
from reasoning.translate.sorts import Sort, sort_of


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
        checked: bool = False,
    ) -> None:
        """`axioms` join the ontology, `read` are open predicates to be asked about, and `checked`
        has the ontology service judge candidates even if all of the ontology could be compiled.
        """
        monitor.phase("Translating")
        kb = reading.kb
        self.reading, self.monitor, self.rigid = reading, monitor, rigid
        self.goals = [query_predicate(query, index) for index, query in enumerate(queries)]
        written = [clause for rule in kb.rules for clause in clauses_of(rule, kb)]
        for query, goal in zip(queries, self.goals, strict=True):
            written += query_clauses(query, goal.name, kb)
        plain = list(plain_clauses(dict.fromkeys(written), reading))
        self._rigid = rigid_predicates(plain, reading, self.goals if rigid else ())
        self.clauses, definitions = with_names(plain, kb, self._rigid)
        self._axioms = [*kb.axioms, *definitions, *axioms]
        self._strangers = {name for node in walk(tuple(queries)) for name in individuals_in(node)}
        self._read = read
        self._forced = checked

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
            individuals=kb.vocabulary.individuals | self._strangers,
            written=sorted(filter(is_open, written)),
            read=sorted(filter(is_open, read)),
            unique_names=self.reading.logic.unique_names,
        )

    @property
    def checked(self) -> bool:
        return self._forced or not self.ontology.exact

    def for_display(self) -> Program:
        program = self._joined(self._guessing(self.clauses, checked=self.checked), self.ontology.lower())
        return with_congruence(program)

    def compiled(self) -> tuple[Program, Names]:
        """Rules and ontology as one program, over the representatives of equal names."""
        program = self._joined(self._guessing(self.clauses), self.ontology.lower())
        return resolve_equality(program, self.monitor, _any)

    def to_check(self, clauses: list[Clause]) -> Program:
        """These of the clauses with marks, the ontology's Datalog part, and the bound on what to guess."""
        if not any(map(self.reading.is_open, _predicates(clauses))) and not self._copied:
            return self._joined(self._guessing(clauses), Program())
        upper = self.ontology.lower() if self.ontology.exact else self.ontology.upper()
        allowed = None if upper is None else self._closure(clauses, upper)
        if self._copied and (allowed is None or any(a != b for a, b in allowed[SAME])):
            copies = [c for c in congruence(self._copied) if SAME not in c.defines]
            clauses = clauses + copies
        program = self._joined(
            self._guessing(clauses, checked=True, bounded=allowed is not None), self.ontology.lower()
        )
        program.blocks += blocks_for({Mark.ALLOWED.predicate(p): rows for p, rows in (allowed or {}).items()})
        if SAME in _predicates(clauses):
            names = sorted(self.reading.kb.vocabulary.individuals | self._strangers)
            program.blocks += blocks_for({SAME: [(name, name) for name in names]})
        return program

    def _guessing(
        self, clauses: list[Clause], *, checked: bool = False, bounded: bool = False
    ) -> list[Clause]:
        return [
            added
            for clause in clauses
            for rigid in [is_rigid(clause, self._rigid)]
            for added in (
                clause,
                *guesses(clause, self.reading, rigid=rigid, checked=checked, bounded=bounded),
            )
        ]

    def _joined(self, clauses: list[Clause], ontology: Program) -> Program:
        kb = self.reading.kb
        blocks = [*ontology.blocks, *kb.closed_facts, *domain_blocks(kb, clauses)]
        return Program([*ontology.clauses, *clauses], blocks, kb.externals)

    def _closure(self, clauses: list[Clause], upper: Program) -> Tables:
        """The open atoms that rules read and that hold in some case: all guesses and disjuncts are taken."""
        read = [p for clause in clauses for p in clause.reads] + [SAME] * bool(self._copied)
        shown = list(dict.fromkeys(filter(self.reading.is_open, read)))
        if not shown:
            return {}
        merging = SAME in _predicates(clauses + upper.clauses)
        relaxed = list(self._relaxed(self._guessing(clauses), merging))
        program, names = resolve_equality(self._joined(relaxed, upper), self.monitor, _any)
        model = well_founded(relevant(program, shown), shown, self.monitor)
        tables = {p: model.true[p] + model.undefined[p] for p in shown}
        if SAME in tables:
            tables[SAME] = list(dict.fromkeys([*tables[SAME], *((name, name) for name in names.members)]))
        return {p: list(filter(is_named_row, names.expand(rows))) for p, rows in tables.items()}

    def _relaxed(self, clauses: list[Clause], merging: bool) -> Iterator[Clause]:
        """Definite clauses that derive at least as much, even if too many names are merged.

        A test that could fail for that reason, or in some cases only, is left out.
        """
        varying = [p for p in _predicates(clauses) if merging or self.reading.is_classical(p)]
        varying += [p for clause in clauses if len(clause.head) > 1 for p in clause.defines]
        users: dict[Predicate, list[Predicate]] = {}
        for head, bodies in dependencies(clauses).items():
            for predicate in bodies:
                users.setdefault(predicate, []).append(head)
        unsettled = reachable(users, varying)

        def stays(condition: Condition, body: Body) -> bool:
            match condition:
                case Not(Atom() as atom):
                    return atom.predicate not in unsettled
                case Comparison("!=", left, right) | Not(Comparison("=", left, right)) if merging:
                    return Sort.VALUE in (sort_of(t, body, self.reading.kb.vocabulary) for t in (left, right))
            return True

        for clause in clauses:
            if CLASH not in clause.defines:
                body = tuple(condition for condition in clause.body if stays(condition, clause.body))
                yield from (Clause((head,), body, clause.source) for head in clause.head)


def _any(predicate: Predicate) -> bool:
    return True


def _predicates(clauses: Iterable[Clause]) -> list[Predicate]:
    return [predicate for clause in clauses for predicate in clause.defines + clause.reads]


def blocks_for(tables: Tables) -> list[FactBlock]:
    def block(name: str, rows: list[Row]) -> FactBlock:
        return FactBlock(name, FactKind.RULE, tuple(map(list, zip(*rows, strict=True))))

    return [block(name, rows) for (name, arity), rows in tables.items() if rows and arity]
