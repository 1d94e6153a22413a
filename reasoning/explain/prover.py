"""A goal-directed search that remembers how it first derived each fact, so that proofs have no cycles."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

from reasoning.explain.matching import Index, Pattern, choose, compute, fact_of, pattern_of, unify
from reasoning.model.document import FactBlock
from reasoning.model.monitor import Monitor
from reasoning.model.program import Clause, Program
from reasoning.model.rules import Atom, Body, Not
from reasoning.model.terms import Fact, Literal, Predicate, Row
from reasoning.model.values import canonical
from reasoning.solvers.conditions import Binding


class Stated(NamedTuple):
    block: FactBlock
    number: int


class Derived(NamedTuple):
    clause: Clause
    binding: Binding

    @property
    def premises(self) -> list[Fact]:
        return [fact_of(atom, self.binding) for atom in self.clause.body if isinstance(atom, Atom)]


class Lemma(NamedTuple):
    """The ontology entails the fact from its ABox and these facts, in a way that no clause covers."""

    context: tuple[Fact, ...]


Justification: TypeAlias = Stated | Derived | Lemma


class _Goal(NamedTuple):
    rows: dict[Row, None]
    waiting: "list[tuple[Atom, _Attempt]]"


class _Attempt(NamedTuple):
    goal: _Goal
    head: Atom
    clause: Clause
    rest: Body
    binding: Binding


class Prover:
    """`denies` judges `not`, and `allows` can veto an instance of a clause."""

    def __init__(
        self,
        program: Program,
        denies: Callable[[Fact], bool],
        allows: Callable[[Clause, Binding], bool],
        monitor: Monitor,
    ) -> None:
        self.justifications: dict[Fact, Justification] = {}
        self._externals = program.externals
        self._denies, self._allows, self._monitor = denies, allows, monitor
        self._clauses: dict[Predicate, list[tuple[Atom, Clause]]] = defaultdict(list)
        for clause in program.clauses:
            if len(clause.head) == 1 and isinstance(head := clause.head[0], Atom) and not clause.choice:
                self._clauses[head.predicate].append((head, clause))
        self._blocks: dict[Predicate, list[FactBlock]] = defaultdict(list)
        for block in program.blocks:
            self._blocks[block.predicate].append(block)
        self._indexes: dict[Predicate, Index] = {}
        self._goals: dict[tuple[str, Pattern], _Goal] = {}
        self._lemmas: dict[Predicate, list[Row]] = defaultdict(list)
        self._agenda: deque[_Attempt] = deque()

    def first(self, name: str, pattern: Pattern) -> Fact | None:
        """A provable fact that fits the pattern. Breadth first, so its proof is short."""
        goal = self._goal(name, pattern)
        while self._agenda and not goal.rows:
            self._advance(self._agenda.popleft())
        return next((Fact(name, row) for row in goal.rows), None)

    def every(self, predicates: Iterable[Predicate]) -> list[Fact]:
        goals = [(name, self._goal(name, (None,) * arity)) for name, arity in predicates]
        while self._agenda:
            self._advance(self._agenda.popleft())
        return [Fact(name, row) for name, goal in goals for row in goal.rows]

    def stated(self, predicates: Iterable[Predicate]) -> list[Fact]:
        """The facts that the blocks hold, each justified as stated from now on."""
        facts = {}
        for predicate in dict.fromkeys(predicates):
            for block in self._blocks[predicate]:
                for number, row in enumerate(_canonical_rows(block)):
                    facts[Fact(predicate.name, row)] = Stated(block, number)
        self.justifications.update(facts)
        return list(facts)

    def assume(self, lemmas: dict[Fact, Lemma]) -> None:
        for fact, lemma in lemmas.items():
            self.justifications[fact] = lemma
            self._lemmas[fact.predicate].append(fact.row)
        self._goals.clear()
        self._agenda.clear()

    def _goal(self, name: str, pattern: Pattern) -> _Goal:
        if (name, pattern) not in self._goals:
            goal = self._goals[name, pattern] = _Goal({}, [])
            predicate = Predicate(name, len(pattern))
            self._add_stated(goal, predicate, pattern)
            lemmas = self._lemmas[predicate]
            goal.rows.update({lemmas[number]: None for number in Index(lemmas).find(pattern)})
            if None in pattern or not goal.rows:
                for head, clause in self._clauses[predicate]:
                    if (binding := unify(head, pattern, {})) is not None:
                        self._agenda.append(_Attempt(goal, head, clause, clause.body, binding))
        return self._goals[name, pattern]

    def _add_stated(self, goal: _Goal, predicate: Predicate, pattern: Pattern) -> None:
        blocks = self._blocks[predicate]
        if predicate not in self._indexes:
            self._indexes[predicate] = Index([row for block in blocks for row in _canonical_rows(block)])
        index, start, remaining = self._indexes[predicate], 0, iter(blocks)
        block = next(remaining, None)
        for number in index.find(pattern):
            while block is not None and number >= start + len(block):
                start, block = start + len(block), next(remaining)
            assert block is not None
            goal.rows[index.rows[number]] = None
            self.justifications.setdefault(
                Fact(predicate.name, index.rows[number]), Stated(block, number - start)
            )

    def _advance(self, attempt: _Attempt) -> None:
        self._monitor.check()
        chosen = choose(attempt.rest, attempt.binding)
        if chosen is None:
            if not attempt.rest and self._allows(attempt.clause, attempt.binding):
                self._conclude(attempt)
            return
        condition, attempt = chosen[0], attempt._replace(rest=chosen[1])
        match condition:
            case Atom():
                goal = self._goal(condition.name, pattern_of(condition, attempt.binding))
                goal.waiting.append((condition, attempt))
                for row in goal.rows:
                    self._resume(condition, attempt, row)
            case Not(Atom() as atom):
                if self._allows(attempt.clause, attempt.binding) and self._denies(
                    fact_of(atom, attempt.binding)
                ):
                    self._agenda.appendleft(attempt)
            case _:
                for binding in compute(condition, attempt.binding, self._externals):
                    self._agenda.appendleft(attempt._replace(binding=binding))

    def _conclude(self, attempt: _Attempt) -> None:
        fact = fact_of(attempt.head, attempt.binding)
        self.justifications.setdefault(fact, Derived(attempt.clause, attempt.binding))
        if fact.row not in attempt.goal.rows:
            attempt.goal.rows[fact.row] = None
            for atom, waiting in attempt.goal.waiting:
                self._resume(atom, waiting, fact.row)

    def _resume(self, atom: Atom, attempt: _Attempt, row: Row) -> None:
        if (binding := unify(atom, row, attempt.binding)) is not None:
            self._agenda.append(attempt._replace(binding=binding))


def _canonical_rows(block: FactBlock) -> Iterable[Row]:
    if not block.value_columns:
        return block.rows()
    return (tuple([canonical(c) if isinstance(c, Literal) else c for c in row]) for row in block.rows())
