"""The bottom strata of a program, a whole table at a time.

Handing a fact to clingo and reading it back costs more than the few joins that most facts take
part in. So the components that need only joins and stratified negation are evaluated here. The rest
goes to clingo, and so does any component that turns out to be heavy.
"""

from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from itertools import chain, repeat
from operator import itemgetter

from reasoning.model.digraph import components
from reasoning.model.document import FactBlock, FactKind
from reasoning.model.monitor import Monitor
from reasoning.model.program import Clause, Program, dependencies
from reasoning.model.rules import Atom, Not, atom_of
from reasoning.model.terms import Constant, Literal, Predicate, Row, Term, Variable
from reasoning.model.values import canonical
from reasoning.solvers.tables import Finished, Table
from reasoning.solvers.well_founded import ThreeValued, well_founded

_MAX_ROUNDS = 100
_ROWS_PER_JOIN = 50
"""Setting a join up takes about as long as this many rows."""
_MAX_ROWS = 500_000
_MAX_ROWS_PER_FACT = 4
"""A component may join this many rows for each fact of the program, and `_MAX_ROWS` more."""


def joined_first(program: Program, shown: Collection[Predicate], monitor: Monitor) -> ThreeValued:
    """The well-founded model of a program whose clauses each have one head atom."""
    monitor.phase("Grounding")
    strata = _Strata(program, monitor)
    rest = strata.settle()
    unsettled = dict.fromkeys(predicate for clause in rest for predicate in clause.defines)
    model = ThreeValued({}, {})
    if asked := [predicate for predicate in shown if predicate in unsettled]:
        remainder = Program(rest, [], program.externals)
        for predicate in dict.fromkeys(chain(unsettled, *(clause.reads for clause in rest))):
            strata.add_facts(predicate, remainder)
        model = well_founded(remainder, asked, monitor)
    for predicate in shown:
        if predicate not in unsettled:
            model.true[predicate], model.undefined[predicate] = list(strata.table(predicate).rows), []
    return model


class _TooHeavy(Exception):
    pass


class _Strata:
    def __init__(self, program: Program, monitor: Monitor) -> None:
        self._program = program
        self._monitor = monitor
        self._blocks = program.blocks_by_predicate()
        self._tables: dict[Predicate, Table] = {}
        self._derived: set[Predicate] = set()
        self._finished = Finished()
        self._allowance = self._left = _MAX_ROWS + _MAX_ROWS_PER_FACT * sum(map(len, program.blocks))

    def settle(self) -> list[Clause]:
        """Evaluate what can be, and return the other clauses."""
        rules: dict[Predicate, list[Clause]] = {}
        for clause in self._program.clauses:
            rules.setdefault(clause.defines[0], []).append(clause)
        graph = dependencies(self._program.clauses)
        left: set[Predicate] = set()
        for component in components(graph):
            clauses = [clause for predicate in component for clause in rules.get(predicate, ())]
            reads = [read for predicate in component for read in graph.get(predicate, ())]
            if not clauses:
                self._tables |= self._finished.recall(self._origin(component[0]))
            elif not (left.isdisjoint(reads) and self._derive(clauses, component, reads)):
                left.update(component)
        return [clause for clause in self._program.clauses if clause.defines[0] in left]

    def table(self, predicate: Predicate) -> Table:
        if predicate not in self._tables:
            self._tables[predicate] = self._stated(predicate)
            self._finished.add(self._origin(predicate), {predicate: self._tables[predicate]})
        return self._tables[predicate]

    def add_facts(self, predicate: Predicate, program: Program) -> None:
        if predicate not in self._derived:
            program.blocks += self._blocks.get(predicate, ())
        elif (rows := self._tables[predicate].rows) and predicate.arity:
            columns = tuple(list(map(itemgetter(place), rows)) for place in range(predicate.arity))
            program.blocks.append(FactBlock(predicate.name, FactKind.RULE, columns))
        elif rows:
            program.clauses.append(Clause((Atom(predicate.name),)))

    def _stated(self, predicate: Predicate) -> Table:
        rows = (zip(*map(_values, block.columns), strict=True) for block in self._blocks.get(predicate, ()))
        return Table(chain.from_iterable(rows))

    def _origin(self, predicate: Predicate) -> Hashable:
        """Equal only for equal rows. Tables and blocks compare by identity."""
        if predicate in self._derived:
            return (predicate, self._tables[predicate])
        return (predicate, *self._blocks.get(predicate, ()))

    def _derive(self, clauses: list[Clause], own: list[Predicate], reads: list[Predicate]) -> bool:
        origin = (tuple((c.head, c.body) for c in clauses), frozenset(map(self._origin, own + reads)))
        if earlier := self._finished.recall(origin):
            self._tables |= earlier
        elif self._evaluate(clauses, set(own)):
            self._finished.add(origin, {predicate: self._tables[predicate] for predicate in own})
        else:
            return False
        self._derived.update(own)
        return True

    def _evaluate(self, clauses: list[Clause], own: set[Predicate]) -> bool:
        """Semi-naive evaluation of one component. False if it is left to clingo."""
        for condition in (condition for clause in clauses for condition in clause.body):
            atom = atom_of(condition)
            if not isinstance(atom, Atom) or (isinstance(condition, Not) and atom.predicate in own):
                return False
        self._left = self._allowance
        self._tables |= {predicate: self._stated(predicate) for predicate in own}
        readers: dict[Predicate, list[tuple[Clause, Atom]]] = {}
        for clause in clauses:
            for atom in (a for a in clause.body if isinstance(a, Atom) and a.predicate in own):
                readers.setdefault(atom.predicate, []).append((clause, atom))
        work: list[tuple[Clause, Atom | None, Collection[Row]]] = [(clause, None, ()) for clause in clauses]
        try:
            for _ in range(_MAX_ROUNDS):
                news: dict[Predicate, list[Row]] = {}
                for clause, first, rows in work:
                    head = clause.defines[0]
                    news.setdefault(head, []).extend(self.table(head).add(self._join(clause, first, rows)))
                work = [(*reader, rows) for p, rows in news.items() if rows for reader in readers.get(p, ())]
                if not work:
                    return True
        except _TooHeavy:
            pass
        for predicate in own:
            del self._tables[predicate]
        return False

    def _join(self, clause: Clause, first: Atom | None, news: Collection[Row]) -> Iterable[Row]:
        """The head's rows. If `first` is given, only the new rows are tried for that atom."""
        self._monitor.check()
        self._spend(_ROWS_PER_JOIN + len(news))
        head = clause.head[0]
        assert isinstance(head, Atom)
        goals = [(atom, isinstance(c, Not)) for c in clause.body if isinstance(atom := atom_of(c), Atom)]
        terms = chain(head.arguments, *(atom.arguments for atom, _ in goals))
        constants = [term for term in dict.fromkeys(terms) if isinstance(term, str | Literal)]
        slots: dict[Term, int] = {constant: slot for slot, constant in enumerate(constants)}
        rows: Collection[Row] = [tuple(_values(constants))]
        if first:
            goals.remove((first, False))
            rows = self._extend(rows, first, Table(news), slots)
        while goals and rows:
            atom, negated = goal = min(goals, key=lambda goal: self._cost(goal[0], goal[1], slots))
            goals.remove(goal)
            table = self.table(atom.predicate)
            if all(term in slots for term in atom.arguments):
                key, known = _picker([slots[term] for term in atom.arguments]), table.rows
                rows = [row for row in rows if (key(row) in known) is not negated]
            else:
                rows = self._extend(rows, atom, table, slots)
        return map(_picker([slots[term] for term in head.arguments]), rows) if rows else ()

    def _spend(self, rows: int) -> None:
        self._left -= rows
        if self._left < 0:
            raise _TooHeavy

    def _cost(self, atom: Atom, negated: bool, slots: dict[Term, int]) -> tuple[int, int]:
        """Tests first; then the smallest table that shares a term; then the smallest of all."""
        bound = [term in slots for term in atom.arguments]
        rank = 0 if all(bound) else 3 if negated else 1 if any(bound) else 2
        return rank, len(self.table(atom.predicate).rows)

    def _extend(
        self, rows: Collection[Row], atom: Atom, table: Table, slots: dict[Term, int]
    ) -> Collection[Row]:
        """Append to each row the matching rows of the table, and give the new variables their slots."""
        width = len(next(iter(rows)))
        places = tuple(place for place, term in enumerate(atom.arguments) if term in slots)
        matches: Sequence[Collection[Row]] = [table.rows] * len(rows)
        if places:
            key = itemgetter(*(slots[atom.arguments[place]] for place in places))
            matches = list(map(table.index(places).get, map(key, rows), repeat(())))
        self._spend(sum(map(len, matches)))
        pairs = zip(rows, matches, strict=True)
        result = [row + match for row, found in pairs for match in found] if width else list(table.rows)
        for place, term in enumerate(atom.arguments):
            if isinstance(term, Variable) and slots.setdefault(term, width + place) in range(
                width, width + place
            ):
                result = [row for row in result if row[slots[term]] == row[width + place]]
        return result


def _picker(slots: list[int]) -> Callable[[Row], Row]:
    start = slots[0] if slots else 0
    if slots == list(range(start, start + len(slots))):
        return itemgetter(slice(start, start + len(slots)))
    return itemgetter(*slots)


def _values(column: list[Constant]) -> Iterable[Constant]:
    """The column with one spelling for each value."""
    if Literal not in set(map(type, column)):
        return column
    spellings = {cell: canonical(cell) for cell in set(column) if isinstance(cell, Literal)}
    return map(spellings.get, column, column)  # type: ignore[arg-type]
