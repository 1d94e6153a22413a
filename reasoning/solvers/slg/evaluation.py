"""The evaluator. Its stacks are lists, so no depth of subgoals meets Python's recursion limit.

Scheduling is local: a new subgoal opens a frame, and its caller waits below. A call to an incomplete
tree of a lower frame merges the frames between. When the top frame has no task left, its trees
depend only on each other: negations that wait on them are delayed, and then they are completed.
"""

from collections.abc import Callable, Iterator, Sized
from typing import NamedTuple, TypeAlias

from reasoning.model import limits
from reasoning.model.diagnostics import LimitError, error
from reasoning.model.document import FactBlock
from reasoning.model.monitor import Monitor
from reasoning.model.program import Clause, Program
from reasoning.model.results import ForestStep
from reasoning.model.rules import Atom
from reasoning.model.terms import Fact, Predicate, Row
from reasoning.solvers.slg.clauses import Definitions
from reasoning.solvers.slg.facts import FactIndex, Pattern
from reasoning.solvers.slg.oracle import Consultation, Oracle
from reasoning.solvers.slg.plans import Kind
from reasoning.solvers.slg.residual import Residual, truth
from reasoning.solvers.slg.trees import Answer, Conditional, Delay, Log, Node, Operation, Tree

Origin: TypeAlias = Callable[[Clause | FactBlock], Operation]
"""Which of the three resolutions it is to use a clause or a fact."""

_CHECK_EVERY = 2048


class _Frame(NamedTuple):
    """How high each stack was when the frame opened."""

    trees: int
    tasks: int
    waiting: int
    conditionals: int
    advised: int


class _Return(NamedTuple):
    node: Node
    answer: Answer


class Forest:
    """Evaluates a program whose clauses each have one head atom. Trees are kept from one goal to the next."""

    def __init__(
        self,
        program: Program,
        origin: Origin,
        monitor: Monitor,
        oracle: Oracle | None = None,
        steps: list[ForestStep] | None = None,
    ) -> None:
        self.trees: dict[tuple[Predicate, Pattern], Tree] = {}
        self._definitions = Definitions(program, monitor)
        self._facts = FactIndex()
        self._origin = origin
        self._monitor = monitor
        self._log = Log(steps)
        self._sources = oracle.sources if oracle else {}
        self._oracle = Consultation(oracle, self.trees) if oracle else None
        self._frames: list[_Frame] = []
        self._incomplete: list[Tree] = []
        self._tasks: list[Node | _Return | Predicate] = []
        """A predicate is a source that the oracle needs in full."""
        self._waiting: list[tuple[Node, Tree]] = []
        self._conditionals: list[Conditional] = []
        self._advised: list[Conditional] = []
        self._is_advised: set[Answer] = set()

    def solve(self, predicate: Predicate) -> dict[Row, bool]:
        """The instances that are not false, each with whether it is true."""
        pattern = (None,) * predicate.arity
        tree = self.trees.get((predicate, pattern)) or self._new_subgoal(predicate, pattern)
        tasks, frames, done = self._tasks, self._frames, 0
        while frames:
            done += 1
            if not done % _CHECK_EVERY:
                self._check()
            if len(tasks) == frames[-1].tasks:
                self._come_to_rest(frames[-1])
            elif isinstance(task := tasks.pop(), Node):
                self._select(task)
            elif isinstance(task, _Return):
                self._positive_return(*task)
            else:
                self._call(task, (None,) * task.arity, task)
        return {a.row: bool(a.value) for a in tree.answers.values() if a.value is not False}

    def true_atoms(self) -> Iterator[Fact]:
        """The unconditional answers of all trees so far."""
        answers = (answer for tree in self.trees.values() for answer in tree.answers.values())
        return (Fact(answer.tree.predicate.name, answer.row) for answer in answers if answer.value)

    def warn_of_undefined(self) -> None:
        self._definitions.warn_of_undefined()

    def _check(self) -> None:
        self._monitor.check()
        if len(self._log.steps or ()) > limits.MAX_FOREST_STEPS:
            message = f"The forest has over {limits.MAX_FOREST_STEPS:,} steps. Ask a narrower query."
            raise LimitError(error("limit", message))

    def _new_subgoal(self, predicate: Predicate, pattern: Pattern) -> Tree:
        stacks: tuple[Sized, ...] = (
            self._incomplete,
            self._tasks,
            self._waiting,
            self._conditionals,
            self._advised,
        )
        self._frames.append(_Frame(*map(len, stacks)))
        tree = self.trees[predicate, pattern] = Tree(predicate, pattern, len(self._incomplete))
        self._incomplete.append(tree)
        log = self._log
        log.root(tree)
        for block in self._definitions.blocks.get(predicate, ()):
            for row in self._facts.matching(block, pattern):
                if row not in tree.answers:
                    if log.steps is not None:
                        log.child(self._origin(block), tree, tree.step, Atom(predicate.name, row))
                    self._add_answer(tree, row, (), 0)
            if tree.complete:
                return tree
        for plan in reversed(self._definitions.plans(predicate, pattern)):
            if (bindings := plan.entry.extend(plan.constants, pattern)) is not None:
                self._tasks.append(Node(tree, plan, -1, bindings, (), tree.step))
        self._tasks += reversed(self._sources.get(predicate, ()))
        return tree

    def _call(self, predicate: Predicate, pattern: Pattern, caller: Node | Predicate) -> Tree | None:
        """The subgoal's tree. If there was none, the caller is to try again once the new one has run."""
        tree = self.trees.get((predicate, pattern))
        if tree is None:
            self._tasks.append(caller)
            self._new_subgoal(predicate, pattern)
        elif not tree.complete:
            while self._frames[-1].trees > tree.position:
                self._frames.pop()
        return tree

    def _select(self, node: Node) -> None:
        """Work on a node's selected literal. A position of -1 is a clause that has yet to be resolved."""
        if node.tree.complete:
            return
        if node.position < 0:
            node = node._replace(position=0)
            if self._log.steps is not None:
                node = self._log.node(self._origin(node.plan.clause), node)
        tree, plan, position, bindings, delays, step = node
        if position == len(plan.goals):
            self._add_answer(tree, tuple([bindings[slot] for slot in plan.head]), delays, step)
            return
        goal = plan.goals[position]
        if goal.kind is Kind.COMPUTED:
            found = list(self._definitions.compute(goal, bindings, plan.clause))
            for extended in reversed(found):
                self._advance(Operation.POSITIVE_RETURN, node, extended, delays)
            return
        pattern = tuple([None if slot is None else bindings[slot] for slot in goal.inputs])
        called = self._call(goal.predicate, pattern, node)
        if called is None:
            return
        if goal.kind is Kind.POSITIVE:
            self._tasks += [_Return(node, answer) for answer in reversed(called.answers.values())]
            if not called.complete:
                called.consumers.append(node)
        elif called.complete:
            self._negative_return(node, called)
        else:
            self._waiting.append((node, called))

    def _advance(self, operation: Operation, node: Node, bindings: Row, delays: tuple[Delay, ...]) -> None:
        child = Node(node.tree, node.plan, node.position + 1, bindings, delays, node.step)
        self._tasks.append(self._log.node(operation, child))

    def _positive_return(self, node: Node, answer: Answer) -> None:
        if answer.value is not False and not node.tree.complete:
            bindings = node.plan.goals[node.position].match.extend(node.bindings, answer.row)
            if bindings is not None:
                delays = node.delays if answer.value else (*node.delays, answer)
                self._advance(Operation.POSITIVE_RETURN, node, bindings, delays)

    def _negative_return(self, node: Node, called: Tree) -> None:
        value = truth(called) if called.complete else None
        if value is None:
            self._advance(Operation.DELAYING, node, node.bindings, (*node.delays, called))
        elif value:
            self._advance(Operation.NEGATIVE_RETURN, node, node.bindings, node.delays)
        else:
            self._log.child(Operation.NEGATIVE_RETURN, node.tree, node.step)

    def _add_answer(self, tree: Tree, row: Row, delays: tuple[Delay, ...], step: int) -> None:
        answer = self._answer(tree, row)
        if answer.value:
            return
        if delays:
            answer.ways += 1
            self._conditionals.append(Conditional(answer, delays, step))
            return
        answer.value = True
        if tree.is_ground:
            self._complete(tree)

    def _answer(self, tree: Tree, row: Row) -> Answer:
        answer = tree.answers.get(row)
        if answer is None:
            answer = tree.answers[row] = Answer(tree, row)
            self._tasks += [_Return(consumer, answer) for consumer in reversed(tree.consumers)]
        return answer

    def _complete(self, tree: Tree) -> None:
        tree.complete = True
        tree.consumers = []
        self._log.child(Operation.COMPLETION, tree, tree.step)

    def _come_to_rest(self, frame: _Frame) -> None:
        """The top frame has no task left."""
        if self._oracle and self._oracle_resolution(self._oracle, frame):
            return
        if waiting := self._waiting[frame.waiting :]:
            del self._waiting[frame.waiting :]
            for node, called in reversed(waiting):
                if not node.tree.complete:
                    self._negative_return(node, called)
            return
        trees = self._incomplete[frame.trees :]
        for tree in reversed(trees):
            if not tree.complete:
                self._complete(tree)
        conditionals, advised = self._conditionals[frame.conditionals :], self._advised[frame.advised :]
        if conditionals or advised:
            if self._oracle:
                self._oracle.conditionals = advised
            Residual(conditionals, self._oracle if advised else None, self._log, self._monitor).settle()
            del self._conditionals[frame.conditionals :], self._advised[frame.advised :]
        for tree in trees:
            tree.position = -1
        del self._incomplete[frame.trees :]
        self._frames.pop()

    def _oracle_resolution(self, oracle: Consultation, frame: _Frame) -> bool:
        """Ask about the frame's trees, and tell whether that gave anything new."""
        self._check()
        trees = [
            t for t in self._incomplete[frame.trees :] if t.predicate in self._sources and not t.complete
        ]
        changed = False
        for tree, row, undecided in list(oracle.news(trees)):
            known = tree.answers.get(row)
            if known and (known.value or (undecided and known in self._is_advised)):
                continue
            changed = True
            step = self._log.by_oracle(tree, row, undecided)
            if undecided:
                answer = self._answer(tree, row)
                answer.ways += 1
                self._is_advised.add(answer)
                self._advised.append(Conditional(answer, (), step))
            else:
                self._add_answer(tree, row, (), step)
        return changed
