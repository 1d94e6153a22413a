"""The least model of a compiled ontology, to which facts can be added and from which taken back.

The service asks thousands of small what-if questions about one large set of facts. A grounder
would start afresh for each; here each costs only what it newly derives.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, partial
from operator import itemgetter
from typing import Any, NamedTuple, TypeAlias

from reasoning.model.document import FactKind
from reasoning.model.monitor import Monitor
from reasoning.model.program import SAME, Clause, Program
from reasoning.model.rules import Atom, Comparison, Condition, DataRangeAtom, arguments_of, atom_of
from reasoning.model.terms import Constant, Fact, Literal, Predicate, Row, Term
from reasoning.model.values import canonical
from reasoning.ontology.assumptions import constant_order
from reasoning.solvers.builtins import in_range

Key: TypeAlias = tuple[Predicate, Row]
Picker: TypeAlias = Callable[[Row], Row]
_CHUNK = 20_000


def _picker(positions: Sequence[int]) -> Picker:
    if len(positions) > 1:
        return itemgetter(*positions)
    return itemgetter(slice(positions[0], positions[0] + 1) if positions else slice(0))


class Table:
    """Rows in order of arrival, so that the latest can be taken back."""

    def __init__(self) -> None:
        self.rows: dict[Row, None] = {}
        self._indexes: dict[tuple[int, ...], tuple[Picker, dict[Row, list[Row]]]] = {}

    def index(self, *positions: int) -> dict[Row, list[Row]]:
        """The rows, by their values at these positions."""
        if positions not in self._indexes:
            self._indexes[positions] = _picker(positions), {}
            _enter(*self._indexes[positions], self.rows)
        return self._indexes[positions][1]

    def add(self, rows: Iterable[Row]) -> list[Row]:
        known = self.rows
        new = {row: None for row in rows if row not in known}
        known.update(new)
        for pick, index in self._indexes.values():
            _enter(pick, index, new)
        return list(new)

    def take_back(self, count: int) -> None:
        for _ in range(count):
            row, _ = self.rows.popitem()
            for pick, index in self._indexes.values():
                index[pick(row)].pop()


def _enter(pick: Picker, index: dict[Row, list[Row]], rows: Iterable[Row]) -> None:
    for row in rows:
        index.setdefault(pick(row), []).append(row)


class _Plan(NamedTuple):
    """A clause, to be run from new rows of one body atom. A binding is the matched rows, end to end."""

    steps: list[Callable[[list[Row]], list[Row]]]
    premises: list[tuple[Predicate, Picker]]
    head: Predicate
    conclusion: Picker


class Closure:
    """Equal names are merged: facts are rewritten to one representative, and older spellings linger."""

    def __init__(
        self, program: Program, kept: Collection[Predicate], merging: bool, monitor: Monitor
    ) -> None:
        """Facts are loaded if a clause reads them or their predicate is `kept`."""
        self.members: dict[Constant, list[Constant]] = {}
        """The names of each representative that has several."""
        self._representative: dict[Constant, Constant] = {}
        self._merging = merging
        self._monitor = monitor
        self._tables: dict[Predicate, Table] = {}
        self._readers: dict[Predicate, list[tuple[list[dict[Row, None]], Callable[[], _Plan]]]] = {}
        """For each predicate, the clauses that read it: the rows that each needs, and its plan."""
        self._pending: dict[Predicate, list[Row]] = {}
        self._undo: list[Callable[[], None]] | None = None
        self._reasons: dict[Key, list[Key] | Fact] | None = None
        self._joins: list[Row] = []
        """The equalities that merged names, in order."""
        facts = []
        for clause in program.clauses:
            needs = [self.table(atom.predicate).rows for atom in clause.body if isinstance(atom, Atom)]
            for position, atom in enumerate(clause.body):
                if isinstance(atom, Atom):
                    plan = cache(partial(self._plan, clause, position))
                    self._readers.setdefault(atom.predicate, []).append((needs, plan))
            if not clause.body and isinstance(head := clause.head[0], Atom):
                facts.append(Fact(head.name, head.arguments))  # type: ignore[arg-type]
        for block in program.blocks:
            if block.predicate in kept or block.predicate in self._readers:
                columns: list[Iterable[Any]] = list(block.columns)
                if block.kind is FactKind.DATA:
                    columns[1] = map(canonical, columns[1])
                self._add(block.predicate, zip(*columns, strict=True))
        self._add_facts(facts)

    def table(self, predicate: Predicate) -> Table:
        if predicate not in self._tables:
            self._tables[predicate] = Table()
        return self._tables[predicate]

    @property
    def merged(self) -> int:
        """How many names have given way to another."""
        return len(self._representative)

    def find(self, name: str) -> str:
        return self._representative.get(name, name)  # type: ignore[return-value]

    def current(self, row: Row) -> Row:
        """The row over representatives."""
        return tuple(map(self._representative.get, row, row)) if self._representative else row

    def rows(self, predicate: Predicate) -> list[Row]:
        """The rows that are over representatives."""
        rows = self.table(predicate).rows
        stale = self._representative.keys()
        return [row for row in rows if stale.isdisjoint(row)] if stale else list(rows)

    def holds(self, fact: Fact) -> bool:
        row = self.current(fact.row)
        if fact.name == SAME.name:
            return row[0] == row[1]
        return row in self.table(fact.predicate).rows

    @contextmanager
    def assuming(self, facts: Iterable[Fact], *, traced: bool = False) -> Iterator[None]:
        """Add facts for a while. If `traced`, `support` can tell which of them a fact rests on."""
        outer = self._undo, self._reasons
        undo: list[Callable[[], None]] = []
        self._undo, self._reasons = undo, {} if traced else None
        try:
            self._add_facts(facts)
            yield
        finally:
            self._pending.clear()
            for step in reversed(undo):
                step()
            self._undo, self._reasons = outer

    def traced(self) -> Iterable[Key]:
        """All that the traced assumptions added."""
        return self._reasons or ()

    def support(self, fact: Fact) -> list[Fact]:
        """Traced assumptions that are enough to derive a fact which holds."""
        reasons = self._reasons or {}
        joins: dict[Constant, list[Key]] = {}
        for row in self._joins:
            joins.setdefault(self.current(row)[0], []).append((SAME, row))
        found = []
        todo: list[Key] = [(fact.predicate, self.current(fact.row))]
        seen = set(todo)
        for key in todo:
            reason = reasons.get(key, [])
            if isinstance(reason, Fact):
                found.append(reason)
                reason = []
            merged = [join for name in self.current(key[1]) for join in joins.pop(name, ())]
            for premise in (*reason, *merged):
                if premise not in seen:
                    seen.add(premise)
                    todo.append(premise)
        return found

    def _add_facts(self, facts: Iterable[Fact]) -> None:
        grouped: dict[Predicate, dict[Row, Fact]] = {}
        for fact in facts:
            grouped.setdefault(fact.predicate, {})[fact.row] = fact
        for predicate, rows in grouped.items():
            self._add(predicate, rows, rows.values())
        while self._pending:
            predicate = next(iter(self._pending))
            new = self._pending.pop(predicate)
            if predicate == SAME and self._merging:
                self._merge(new)
            for needs, plan in self._readers.get(predicate, ()):
                for start in range(0, len(new) if all(needs) else 0, _CHUNK):
                    self._run(plan(), new[start : start + _CHUNK])

    def _add(
        self, predicate: Predicate, rows: Iterable[Row], reasons: Iterable[list[Key] | Fact] = ()
    ) -> None:
        table = self.table(predicate)
        if self._representative:
            rows = map(self.current, rows)
        if self._reasons is not None:
            rows = list(rows)
            for row, reason in zip(rows, reasons, strict=True):
                if row not in table.rows:
                    self._reasons.setdefault((predicate, row), reason)
        if new := table.add(rows):
            self._pending.setdefault(predicate, []).extend(new)
            if self._undo is not None:
                self._undo.append(partial(table.take_back, len(new)))

    def _run(self, plan: _Plan, bindings: list[Row]) -> None:
        self._monitor.check()
        for step in plan.steps:
            if not (bindings := step(bindings)):
                return
        reasons = ([(predicate, pick(binding)) for predicate, pick in plan.premises] for binding in bindings)
        self._add(plan.head, map(plan.conclusion, bindings), reasons)

    def _merge(self, pairs: list[Row]) -> None:
        moved: dict[Row, None] = {}
        for pair in pairs:
            kept, gone = self.current(pair)
            if kept == gone or isinstance(kept, Literal) or isinstance(gone, Literal):
                continue
            if len(self.members.get(kept, ())) < len(self.members.get(gone, ())):
                kept, gone = gone, kept
            names = self.members.pop(gone, [gone])
            self.members.setdefault(kept, [kept]).extend(names)
            self._representative.update(dict.fromkeys(names, kept))
            moved[gone,] = None
            if self._undo is not None:
                self._joins.append(pair)
                self._undo.append(partial(self._split, kept, names))
        for predicate, table in list(self._tables.items()) if moved else ():
            for position in range(predicate.arity if table.rows and predicate != SAME else 0):
                index = table.index(position)
                keys = (
                    [k for k in moved if k in index]
                    if len(moved) < len(index)
                    else [k for k in index if k in moved]
                )
                if old := [row for key in keys for row in index[key]]:
                    self._add(predicate, old, ([(predicate, row)] for row in old))

    def _split(self, kept: Constant, names: list[Constant]) -> None:
        self._joins.pop()
        del self.members[kept][-len(names) :]
        if len(self.members[kept]) == 1:
            del self.members[kept]
        self._representative.update(dict.fromkeys(names, names[0]))
        del self._representative[names[0]]
        if len(names) > 1:
            self.members[names[0]] = names

    def _plan(self, clause: Clause, first: int) -> _Plan:
        """Join in a greedy order: tests as soon as they can run, then the atom that has most bound."""
        columns: list[Term] = []
        steps: list[Callable[[list[Row]], list[Row]]] = []
        waiting = [(condition, arguments_of(atom_of(condition))) for condition in clause.body]
        condition, terms = waiting.pop(first)

        def urgency(number: int) -> tuple[bool, bool, int]:
            candidate, arguments = waiting[number]
            bound = sum(map(columns.__contains__, arguments))
            return bound == len(arguments), isinstance(candidate, Atom), bound

        while True:
            if columns:
                steps.append(
                    self._step(condition, [columns.index(t) if t in columns else None for t in terms])
                )
            if any(term not in columns for term in terms):
                if len(terms) == 2 and terms[0] == terms[1]:
                    steps.append(lambda bindings: [b for b in bindings if b[-1] == b[-2]])
                columns += terms
            if not waiting:
                break
            condition, terms = waiting.pop(max(range(len(waiting)), key=urgency))
        (head,) = (atom for atom in clause.head if isinstance(atom, Atom))
        if constants := tuple(term for term in head.arguments if isinstance(term, Literal)):
            steps.append(lambda bindings: [binding + constants for binding in bindings])
            columns += constants

        def picker(atom: Atom) -> Picker:
            return _picker([columns.index(term) for term in atom.arguments])

        premises = [(atom.predicate, picker(atom)) for atom in clause.body if isinstance(atom, Atom)]
        return _Plan(steps, premises, head.predicate, picker(head))

    def _step(self, condition: Condition, places: list[int | None]) -> Callable[[list[Row]], list[Row]]:
        pick = _picker([place for place in places if place is not None])
        match condition:
            case DataRangeAtom(values):
                test = cache(partial(in_range, values))
                return lambda bindings: [b for b in bindings if test(*pick(b))]
            case Comparison("!="):
                return lambda bindings: [b for b in bindings if len(set(pick(b))) > 1]
            case Comparison():
                return lambda bindings: [b for b in bindings if _precedes(*pick(b))]
        assert isinstance(condition, Atom)
        table = self.table(condition.predicate)
        if None not in places:
            rows = table.rows
            return lambda bindings: [b for b in bindings if pick(b) in rows]
        matches = table.index(*(number for number, place in enumerate(places) if place is not None)).get
        return lambda bindings: [b + row for b in bindings for row in matches(pick(b), ())]


def _precedes(first: Constant, second: Constant) -> bool:
    return first != second and constant_order(first) < constant_order(second)
