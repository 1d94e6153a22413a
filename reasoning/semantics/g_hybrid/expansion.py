"""A growing set of ground consequences of a theory's completion, as propositional clauses.

Terms are constants, and witnesses for the variables of a rule that derives some atom. Any two terms
may be equal unless the theory says otherwise. A witness exists only while its derivation is chosen,
and no atom holds of one that does not. Every model of the theory satisfies every clause made here,
if each true atom chooses the derivations that rest on atoms derived before it.
"""

from collections import deque
from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple, TypeAlias

from reasoning.model.digraph import component_numbers, reachable
from reasoning.model.monitor import Monitor
from reasoning.model.names import generated
from reasoning.model.program import SAME
from reasoning.model.terms import Constant, Literal, Predicate
from reasoning.model.values import canonical
from reasoning.semantics.g_hybrid.schemas import EQUALS, Compiler, Pattern, Schema, parameter
from reasoning.semantics.g_hybrid.theory import Theory
from reasoning.solvers.builtins import Undefined
from reasoning.solvers.conditions import solutions
from reasoning.solvers.incremental import FALSE, TRUE, IncrementalSolver, TooHard
from reasoning.translate.rules import THINGS

Terms: TypeAlias = tuple[int, ...]
Binding: TypeAlias = dict[int, int]

_CONFLICTS = 200_000
_FEW_ROWS = 4


class Way(NamedTuple):
    """A way to derive an atom: it applies when all its conditions hold, and rests on its premises."""

    conditions: Sequence[int]
    premises: Sequence["GroundAtom"] = ()
    """Only those that can depend on the atom in turn."""


class Demand(NamedTuple):
    """A rule that may derive an atom, but whose other variables have no terms yet."""

    chosen: int
    schema: Schema
    binding: Binding


class GroundAtom:
    __slots__ = ("demands", "instances", "literal", "predicate", "terms", "ways")

    def __init__(self, predicate: Predicate, terms: Terms, literal: int) -> None:
        self.predicate = predicate
        self.terms = terms
        self.literal = literal
        self.ways: list[Way] = []
        """With the demands, all its derivations. Each has one condition, which says that it is chosen."""
        self.demands: list[Demand] = []
        self.instances: list[Way] = []
        """Instances of the rules behind its demands that happen to be at hand."""


class Expansion:
    def __init__(self, theory: Theory, asked: Iterable[Predicate], monitor: Monitor) -> None:
        self.solver = IncrementalSolver(monitor, conflicts=_CONFLICTS)
        self.theory = theory
        self.allowance = 0
        """How much more work may be done."""
        self.constants: dict[int, Constant] = {}
        self.atoms: dict[Predicate, dict[Terms, GroundAtom]] = {}
        self.doubtful: list[GroundAtom] = []
        """The atoms whose truth needs more than a clause to justify: a witness, or a well-founded order."""
        self.unguarded: list[Schema] = []
        self._monitor = monitor
        self._terms: dict[Constant, int] = {}
        self._exists: list[int] = []
        self._depths: dict[int, int] = {}
        """For each witness, how many derivations lead down to it from constants."""
        self._new: deque[GroundAtom] = deque()
        self._guarded: dict[Predicate, list[tuple[Schema, int]]] = {}
        self._defining: dict[Predicate, list[Schema]] = {}
        self._rows: dict[Predicate, dict[Terms, None]] = {}
        self._summarised: set[int] = set()
        self._shared: dict[tuple[Predicate, int, Predicate, int], int] = {}
        """For a table's column and a class, a literal that holds if all cells are in it, or all outside."""
        self.compiler = Compiler(self.term)
        for name in theory.individuals or [generated("someone")]:
            self.term(name)
        schemas = self._load()
        self.rule_constants = {t for s in schemas if s.width for p in _patterns(s) for t in p.terms if t >= 0}
        rests_on = {
            head: [
                atom.predicate for schema in own for atom in schema.atoms if atom.predicate not in theory.free
            ]
            for head, own in self._defining.items()
        }
        self.component = component_numbers(rests_on)
        self.recursive = {
            p for p, body in rests_on.items() if self.component[p] in map(self.component.get, body)
        }
        self._minimal = self._needing_support(schemas, asked)
        for schema in schemas:
            self.add_schema(schema)

    def spend(self, work: int) -> None:
        self._monitor.check()
        self.allowance -= work
        if self.allowance < 0:
            raise TooHard

    def term(self, constant: Constant) -> int:
        constant = canonical(constant) if isinstance(constant, Literal) else constant
        if constant not in self._terms:
            term = self._terms[constant] = len(self._exists)
            self.constants[term] = constant
            self._exists.append(TRUE)
            self._create(THINGS, (term,), TRUE if isinstance(constant, str) else FALSE)
        return self._terms[constant]

    def depth(self, terms: Terms) -> int:
        return max([self._depths.get(term, 0) for term in terms], default=0)

    def witness(self, exists: int, depth: int) -> int:
        term = len(self._exists)
        self._depths[term] = depth
        self._exists.append(exists)
        self._create(THINGS, (term,), 0 if self.theory.has_values else exists)
        return term

    def atom(self, predicate: Predicate, terms: Terms) -> GroundAtom:
        return self.atoms.get(predicate, {}).get(terms) or self._create(predicate, terms)

    def literal(self, pattern: Pattern, binding: Binding) -> int:
        predicate, terms = pattern.predicate, tuple([binding[t] if t < 0 else t for t in pattern.terms])
        if predicate == SAME or (predicate == EQUALS and not self._may_be_values(terms)):
            return pattern.sign * self.equal(*terms)
        if predicate in self.compiler.tests and all(term in self.constants for term in terms):
            return pattern.sign * (TRUE if self.compute(predicate, terms) else FALSE)
        return pattern.sign * self.atom(predicate, terms).literal

    def equal(self, first: int, second: int) -> int:
        if first == second:
            return TRUE
        a, b = self.constants.get(first), self.constants.get(second)
        may_coincide = isinstance(a, str) and isinstance(b, str) and not self.theory.differ(a, b)
        if a is not None and b is not None and not may_coincide:
            return FALSE
        return self.atom(SAME, (first, second) if first < second else (second, first)).literal

    def compute(self, test: Predicate, terms: Sequence[int]) -> list[Terms]:
        """The ways to complete a test on constants. Negative terms stand for what it is to compute."""
        binding = {parameter(n): self.constants[term] for n, term in enumerate(terms) if term >= 0}
        try:
            found = solutions(self.compiler.tests[test], binding, {})
        except Undefined:
            return []
        return [tuple(self.term(solution[parameter(n)]) for n in range(len(terms))) for solution in found]

    def add_schema(self, schema: Schema) -> None:
        head, guard = schema.head, schema.guard
        if head in schema.others or (head and head.predicate in self.theory.goals and _head_binds(schema)):
            return
        if not schema.width:
            self.instantiate(schema, {}, {})
        elif guard is None:
            self.unguarded.append(schema)
        else:
            predicate = schema.atoms[guard].predicate
            self._guarded.setdefault(predicate, []).append((schema, guard))
            waiting = set(self._new)
            for atom in list(self.atoms.get(predicate, {}).values()):
                if atom not in waiting and atom.literal != FALSE:
                    self.instantiate(schema, {guard: atom}, {})

    def instantiate(self, schema: Schema, matched: dict[int, GroundAtom], binding: Binding) -> None:
        """Add the instance of a rule in which some body atoms are the given ones."""
        conditions: list[int] = []
        for position, atom in matched.items():
            conditions += self._match(schema.atoms[position].terms, atom.terms, binding)
        if FALSE in conditions:
            return
        way = self._body(schema, binding, matched)
        conditions += way.conditions
        if FALSE in conditions:
            return
        head = schema.head and self.atom(schema.head.predicate, _fill(schema.head, binding))
        self.solver.add([-condition for condition in conditions] + ([head.literal] if head else []))
        if head and head.predicate in self._minimal:
            head.instances.append(Way(conditions, way.premises))

    def close(self) -> None:
        """Add the instances that new atoms guard, and the clauses that ask for their derivations."""
        while self._new:
            self.spend(10)
            atom = self._new.popleft()
            if atom.literal == FALSE:
                continue
            for schema, guard in self._guarded.get(atom.predicate, ()):
                self.instantiate(schema, {guard: atom}, {})
            if atom.predicate == EQUALS:
                same = self.equal(*atom.terms)
                for term in atom.terms:
                    individual = self.atom(THINGS, (term,)).literal
                    self.solver.add([-individual, -same, atom.literal])
                    self.solver.add([-individual, same, -atom.literal])
            elif atom.predicate in self._minimal and atom.literal != TRUE:
                self._complete(atom)

    def expand(self, atom: GroundAtom, demand: Demand) -> None:
        """Replace a demand by one for each row of a table in its body, or else give it witnesses."""
        chosen, schema, binding = demand
        tables = [a for a in schema.atoms if self._is_table(a.predicate) and not _binds(binding, a.terms)]
        if not schema.atoms and not schema.others:
            assert schema.head
            tables = [schema.head._replace(terms=atom.terms)]
        if tables and self._summarise(chosen, tables[0], binding):
            return
        atom.demands.remove(demand)
        if not tables:
            depth = self.depth(atom.terms) + 1
            witnesses = {~n: self.witness(chosen, depth) for n in range(schema.width) if ~n not in binding}
            self._derive(atom, schema, binding | witnesses, [], chosen)
            return
        choices = [-chosen]
        for row in self._rows.get(tables[0].predicate, ()):
            extended = dict(binding)
            if FALSE not in (equal := self._match(tables[0].terms, row, extended)):
                choices.append(self._derive(atom, schema, extended, equal))
        self.solver.add(choices)
        self.allowance -= 5 * len(choices)

    def _summarise(self, chosen: int, table: Pattern, binding: Binding) -> bool:
        """Before a term is compared with each row of a long table, give it what all rows share."""
        rows = self._rows.get(table.predicate, {})
        if len(rows) <= _FEW_ROWS or chosen in self._summarised:
            return False
        self._summarised.add(chosen)
        classes = [p for p in self.theory.free if p.arity == 1]
        for column, wanted in enumerate(table.terms):
            term = binding.get(wanted, wanted)
            for predicate, sign in product(classes if term >= 0 else (), (1, -1)):
                key = table.predicate, column, predicate, sign
                if key not in self._shared:
                    self._shared[key] = self.solver.fresh()
                    exceptions = [-sign * self.atom(predicate, (row[column],)).literal for row in rows]
                    self.solver.add([self._shared[key], *exceptions])
                self.solver.add([-chosen, -self._shared[key], sign * self.atom(predicate, (term,)).literal])
        return True

    def _load(self) -> list[Schema]:
        """Take in the facts, and give the rules."""
        schemas = []
        for block in self.theory.program.blocks:
            rows = self._rows.setdefault(block.predicate, {})
            rows.update(dict.fromkeys(tuple(map(self.term, row)) for row in block.rows()))
        for schema in map(self.compiler.schema, self.theory.program.clauses):
            if schema.head and not (schema.atoms or schema.others):
                self._rows.setdefault(schema.head.predicate, {})[schema.head.terms] = None
                continue
            schemas.append(schema)
            if schema.head and schema.head.predicate not in self.theory.free:
                self._defining.setdefault(schema.head.predicate, []).append(schema)
        for predicate, rows in self._rows.items():
            for terms in rows:
                self._create(predicate, terms, TRUE)
        return schemas

    def _needing_support(self, schemas: list[Schema], asked: Iterable[Predicate]) -> set[Predicate]:
        """The closed predicates whose truth can help to satisfy a rule. The others may as well be free."""
        negated = [p.predicate for schema in schemas for p in schema.others if p.sign < 0]
        uses = {
            h: [p.predicate for s in own for p in s.atoms + s.others] for h, own in self._defining.items()
        }
        exempt = {THINGS, *self.theory.free, *self.compiler.tests}
        return reachable(uses, [*negated, *asked, *self.theory.goals]) - exempt

    def _create(self, predicate: Predicate, terms: Terms, literal: int = 0) -> GroundAtom:
        if not literal:
            literal = self.solver.fresh()
            for term in terms:
                self.solver.add([-literal, self._exists[term]])
        atom = self.atoms.setdefault(predicate, {})[terms] = GroundAtom(predicate, terms, literal)
        self._new.append(atom)
        return atom

    def _complete(self, atom: GroundAtom) -> None:
        choices = [-atom.literal]
        for schema in self._defining.get(atom.predicate, ()):
            assert schema.head
            binding: Binding = {}
            if FALSE not in (equal := self._match(schema.head.terms, atom.terms, binding)):
                choices.append(self._derive(atom, schema, binding, equal))
                if atom.predicate in self.theory.goals and _head_binds(schema):
                    body = [*equal, *self._body(schema, binding, {}).conditions]
                    self.solver.add([atom.literal, *(-condition for condition in body)])
        if atom.predicate in self._rows:
            as_fact = Schema(Pattern(atom.predicate, atom.terms), (), (), 0)
            atom.demands.append(Demand(self.solver.fresh(), as_fact, {}))
            choices.append(atom.demands[-1].chosen)
        self.solver.add(choices)
        if atom.demands or atom.predicate in self.recursive:
            self.doubtful.append(atom)

    def _derive(
        self, atom: GroundAtom, schema: Schema, binding: Binding, conditions: list[int], chosen: int = 0
    ) -> int:
        """Record that a rule may derive the atom, and give the literal that says it does."""
        complete = len(binding) == schema.width
        way = self._body(schema, binding, {}) if complete else Way(())
        conditions = [condition for condition in (*conditions, *way.conditions) if condition != TRUE]
        if not chosen and complete and not way.premises and (len(conditions) < 2 or FALSE in conditions):
            chosen = FALSE if FALSE in conditions else conditions[0] if conditions else TRUE
        else:
            chosen = chosen or self.solver.fresh()
            for condition in (atom.literal, *conditions):
                self.solver.add([-chosen, condition])
        if complete:
            atom.ways.append(Way((chosen,), way.premises))
        else:
            atom.demands.append(Demand(chosen, schema, binding))
        return chosen

    def _body(self, schema: Schema, binding: Binding, matched: dict[int, GroundAtom]) -> Way:
        atoms = [
            matched.get(n) or self.atom(p.predicate, _fill(p, binding)) for n, p in enumerate(schema.atoms)
        ]
        conditions = [atom.literal for atom in atoms] + [self.literal(p, binding) for p in schema.others]
        if not (schema.head and schema.head.predicate in self.recursive):
            return Way(conditions)
        own = self.component[schema.head.predicate]
        return Way(conditions, [atom for atom in atoms if self.component.get(atom.predicate) == own])

    def _match(self, pattern: Terms, terms: Terms, binding: Binding) -> list[int]:
        """Bind a pattern's variables, and give the equalities under which it matches."""
        equalities = []
        for wanted, term in zip(pattern, terms, strict=True):
            equalities.append(self.equal(binding.setdefault(wanted, term) if wanted < 0 else wanted, term))
            if equalities[-1] == FALSE:
                break
        return [literal for literal in equalities if literal != TRUE]

    def _is_table(self, predicate: Predicate) -> bool:
        return not (predicate == THINGS or predicate in self.theory.free or predicate in self._defining)

    def _may_be_values(self, terms: Terms) -> bool:
        return self.theory.has_values and not any(isinstance(self.constants.get(term), str) for term in terms)


def _patterns(schema: Schema) -> list[Pattern]:
    return [*filter(None, [schema.head]), *schema.atoms, *schema.others]


def _fill(pattern: Pattern, binding: Binding) -> Terms:
    return tuple([binding[term] if term < 0 else term for term in pattern.terms])


def _binds(binding: Binding, terms: Terms) -> bool:
    return all(term >= 0 or term in binding for term in terms)


def _head_binds(schema: Schema) -> bool:
    return schema.head is not None and len({term for term in schema.head.terms if term < 0}) == schema.width
