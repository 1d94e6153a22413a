"""The parts of an SLG forest, and the record of the operations that built it."""

from enum import StrEnum
from typing import NamedTuple, TypeAlias

from reasoning.model.node import Node as ModelNode
from reasoning.model.node import rewrite
from reasoning.model.results import ForestStep
from reasoning.model.rules import Atom, Body, Condition, Not
from reasoning.model.terms import Predicate, Row, Variable
from reasoning.solvers.slg.facts import Pattern
from reasoning.solvers.slg.plans import Plan


class Operation(StrEnum):
    NEW_SUBGOAL = "New Subgoal"
    PROGRAM_CLAUSE_RESOLUTION = "Program Clause Resolution"
    ORACLE_RESOLUTION = "Oracle Resolution"
    EQUALITY_RESOLUTION = "Equality Resolution"
    POSITIVE_RETURN = "Positive Return"
    NEGATIVE_RETURN = "Negative Return"
    DELAYING = "Delaying"
    SIMPLIFICATION = "Simplification"
    COMPLETION = "Completion"
    ANSWER_COMPLETION = "Answer Completion"


class Tree:
    """A subgoal's table."""

    __slots__ = ("answers", "complete", "consumers", "is_ground", "pattern", "position", "predicate", "step")

    def __init__(self, predicate: Predicate, pattern: Pattern, position: int) -> None:
        self.predicate = predicate
        self.pattern = pattern
        self.is_ground = None not in pattern
        self.position = position
        """On the stack of trees that await completion."""
        self.answers: dict[Pattern, Answer] = {}
        self.consumers: list[Node] = []
        self.complete = False
        self.step = 0

    @property
    def atom(self) -> Atom:
        terms = [Variable(f"X{n}") if cell is None else cell for n, cell in enumerate(self.pattern, 1)]
        return Atom(self.predicate.name, tuple(terms))


class Answer:
    __slots__ = ("row", "tree", "value", "ways")

    def __init__(self, tree: Tree, row: Row) -> None:
        self.tree = tree
        self.row = row
        self.value: bool | None = None
        """True once it is unconditional, False once all its conditional nodes have failed."""
        self.ways = 0
        """How many of its conditional nodes have not failed."""

    @property
    def atom(self) -> Atom:
        return Atom(self.tree.predicate.name, self.row)


Delay: TypeAlias = Answer | Tree
"""A positive delay literal is a conditional answer; a negative one is the tree of the negated atom."""


class Node(NamedTuple):
    """`head :- delays | goals`, where the goals are those of the plan from `position` on."""

    tree: Tree
    plan: Plan
    position: int
    bindings: Row
    delays: tuple[Delay, ...]
    step: int


class Conditional:
    """An answer node with delays."""

    __slots__ = ("answer", "delays", "failed", "step")

    def __init__(self, answer: Answer, delays: tuple[Delay, ...], step: int) -> None:
        self.answer = answer
        self.delays = list(delays)
        self.step = step
        self.failed = False


class Log:
    """Numbers the steps, if there is a list to keep them in."""

    def __init__(self, steps: list[ForestStep] | None) -> None:
        self.steps = steps

    def root(self, tree: Tree) -> None:
        if self.steps is not None:
            tree.step = len(self.steps)
            self.child(Operation.NEW_SUBGOAL, tree, None, tree.atom, (), (tree.atom,))

    def child(
        self,
        operation: Operation,
        tree: Tree,
        parent: int | None,
        template: Atom | None = None,
        delays: tuple[Delay, ...] = (),
        goals: Body = (),
    ) -> int:
        if self.steps is None:
            return 0
        delayed = tuple(Not(delay.atom) if isinstance(delay, Tree) else delay.atom for delay in delays)
        self.steps.append(
            ForestStep(len(self.steps), operation.value, tree.step, parent, template, delayed, goals)
        )
        return len(self.steps) - 1

    def node(self, operation: Operation, node: Node) -> Node:
        """Record a node whose `step` is still its parent's."""
        if self.steps is None:
            return node
        slots, bindings = node.plan.slots, node.bindings

        def bind(term: ModelNode) -> object:
            bound = isinstance(term, Variable) and slots.get(term, len(bindings)) < len(bindings)
            return bindings[slots[term]] if bound and isinstance(term, Variable) else term

        head: Condition = rewrite(node.plan.clause.head[0], bind)
        assert isinstance(head, Atom)
        goals = rewrite(tuple(goal.condition for goal in node.plan.goals[node.position :]), bind)
        return node._replace(step=self.child(operation, node.tree, node.step, head, node.delays, goals))

    def by_oracle(self, tree: Tree, row: Row, undecided: list[Answer]) -> int:
        """Record that the oracle gives an answer, if these conditional answers hold."""
        if self.steps is None:
            return 0
        atom = Atom(tree.predicate.name, row)
        goals = tuple(answer.atom for answer in undecided)
        step = self.child(Operation.ORACLE_RESOLUTION, tree, tree.step, atom, (), goals)
        for count in range(1, len(goals) + 1):
            step = self.child(
                Operation.POSITIVE_RETURN, tree, step, atom, tuple(undecided[:count]), goals[count:]
            )
        return step
