"""Whether an unnamed node can have the tree that its parent assumes.

A node's *state* is its slot, the universals that it inherits, and what it exports. The tree below it
may be infinite, and may repeat a state, which is what blocking relies on. But labels are least sets,
so each export needs a finite derivation: a node *owes* its exports, and may pass parts of that debt
to its children, though not for ever. A child that owes nothing to its parent starts afresh.
"""

from collections.abc import Callable, Iterable
from enum import IntEnum
from typing import NamedTuple, TypeAlias

from reasoning.model.document import blocks_of
from reasoning.model.expressions import ClassExpression
from reasoning.model.monitor import Monitor
from reasoning.model.names import generated
from reasoning.model.program import PRECEDES, Clause, Program
from reasoning.model.rules import Atom, Comparison
from reasoning.model.terms import Constant, Fact, Predicate, Variable
from reasoning.semantics.alcp.labels import CHILD, Labels, S, copied, edge, exported, tagged
from reasoning.semantics.alcp.matches import ENTERED, Matches
from reasoning.semantics.alcp.preprocessing import X, role_of
from reasoning.semantics.induction import Induction, Step
from reasoning.solvers.incremental import IncrementalSolver
from reasoning.translate.elements import thing
from reasoning.translate.rules import THINGS

_NODE = generated("node")
_OWING = generated("owing")


class Kind(IntEnum):
    SLOT = 0
    INHERITS = 1
    EXPORTS = 2
    OWES = 3


class Trait(NamedTuple):
    kind: Kind
    name: str
    holds: bool = True


State: TypeAlias = frozenset[Trait]


class Node(NamedTuple):
    label: tuple[ClassExpression, ...]
    children: tuple[State, ...]


def slot_of(state: State) -> str:
    return min(state).name


def as_fact(trait: Trait, parent: Constant, slot: str) -> Fact:
    """What a child's trait is to its parent."""
    if trait.kind is Kind.INHERITS:
        return Fact(trait.name, (parent,))
    names = {
        Kind.SLOT: CHILD.name,
        Kind.EXPORTS: tagged("exported", trait.name),
        Kind.OWES: tagged("owed", trait.name),
    }
    return Fact(names[trait.kind], (parent, slot))


class Subtrees:
    def __init__(self, labels: Labels, matches: Matches, monitor: Monitor) -> None:
        self._labels = labels
        self._traits = {
            slot: [
                *(
                    Trait(Kind.INHERITS, labels.pre.names[u])
                    for u in labels.universals.get(role_of(concept), ())
                ),
                *(Trait(Kind.EXPORTS, name) for name in labels.exports[role_of(concept)]),
            ]
            for slot, concept in labels.slots.items()
        }
        self._paid: dict[Predicate, str] = {}
        """The predicates for what a node derives from only what its children owe."""
        self._solver = IncrementalSolver(monitor)
        program = self._program(matches)
        self._literals = self._solver.load(program, self._facts())
        self._induction = Induction(self._attempt)
        self._hypotheses: dict[State, int] = {}
        self._impossible: dict[str, list[State]] = {slot: [] for slot in labels.slots}
        self.nodes: dict[State, Node] = {}
        """The states that have a tree, with its root."""

    def state(self, parent: Constant, slot: str, holds: Callable[[Fact], bool]) -> State:
        """The state of a child that owes all its exports."""
        traits = [Trait(t.kind, t.name, holds(as_fact(t, parent, slot))) for t in self._traits[slot]]
        owed = [
            Trait(Kind.OWES, trait.name) for trait in traits if trait.kind is Kind.EXPORTS and trait.holds
        ]
        return frozenset([Trait(Kind.SLOT, slot), *traits, *owed])

    def obstacle(self, state: State) -> State | None:
        """None if the state has a tree. Else some of its traits, which no child can have together."""
        while state not in self.nodes:
            if obstacle := self._known_obstacle(state):
                return obstacle
            reached, missing = self._reach(state)
            if not missing:
                self.nodes.update({one: self._node(one) for one in reached})
            for one in missing:
                if lemmas := self._induction.refute(one):
                    self._learn(lemmas)
                    break
        return None

    def _known_obstacle(self, state: State) -> State | None:
        return next((traits for traits in self._impossible[slot_of(state)] if traits <= state), None)

    def _node(self, state: State) -> Node:
        node = self._induction.derived[state].details
        assert isinstance(node, Node)
        return node

    def _reach(self, state: State) -> tuple[list[State], list[State]]:
        """The new states in the tree so far: those that have their children, and those that do not."""
        seen, reached, missing = {state}, [], []
        for one in (todo := [state]):
            if one not in self._induction.derived:
                missing.append(one)
                continue
            reached.append(one)
            children = [
                child for child in self._node(one).children if child not in seen and child not in self.nodes
            ]
            seen.update(children)
            todo += children
        return reached, missing

    def _learn(self, lemmas: list[State]) -> None:
        """What no node can owe, none can export. Nodes that counted on such a child must choose again."""
        learned = [
            frozenset(
                trait._replace(kind=Kind.EXPORTS) if trait.kind is Kind.OWES else trait for trait in lemma
            )
            for lemma in lemmas
        ]
        for traits in learned:
            self._impossible[slot_of(traits)].append(traits)
            self._solver.add([-literal for literal in self._of_child(traits)])
        derived = self._induction.derived
        for state, step in list(derived.items()):
            if state not in self.nodes and (
                any(traits <= child for child in self._node(state).children for traits in learned)
                or any(premise not in derived for premise in step.premises)
            ):
                del derived[state]

    def _attempt(self, state: State, lemmas: list[State]) -> Step[Trait] | State:
        solver = self._solver
        entered, *others = sorted(state)
        literals = {self._of_node(trait): trait for trait in others}
        hypotheses = list(map(self._hypothesis, lemmas))
        result = solver.solve([self._of_node(entered), *hypotheses, *literals])
        if isinstance(result, list):
            return frozenset([entered, *(literals[c] for c in solver.shrink(result) if c in literals)])

        def holds(fact: Fact) -> bool:
            return self._literals[fact] in result

        children, premises = [], []
        for slot in self._labels.slots:
            if holds(Fact(CHILD.name, (_NODE, slot))):
                child = self.state(_NODE, slot, holds)
                if holds(Fact(_OWING, (_NODE, slot))):
                    child = frozenset(
                        t for t in child if t.kind is not Kind.OWES or holds(as_fact(t, _NODE, slot))
                    )
                    premises.append(child)
                children.append(child)
        label = tuple(
            concept for concept, name in self._labels.pre.names.items() if holds(Fact(name, (_NODE,)))
        )
        return Step(premises, Node(label, tuple(children)))

    def _hypothesis(self, lemma: State) -> int:
        """A literal that keeps each child with a debt clear of a lemma. The empty one allows no debt."""
        if lemma not in self._hypotheses:
            solver = self._solver
            switch = self._hypotheses[lemma] = solver.fresh()
            for slot in [slot_of(lemma)] if lemma else self._labels.slots:
                owing = self._literals[Fact(_OWING, (_NODE, slot))]
                solver.add([-literal for literal in (switch, owing, *self._of_child(lemma))])
        return self._hypotheses[lemma]

    def _of_child(self, traits: State) -> list[int]:
        facts = [(as_fact(trait, _NODE, slot_of(traits)), trait.holds) for trait in sorted(traits)]
        return [self._literals[fact] * (1 if holds else -1) for fact, holds in facts]

    def _of_node(self, trait: Trait) -> int:
        return self._literals[self._own_fact(trait)] * (1 if trait.holds else -1)

    def _own_fact(self, trait: Trait) -> Fact:
        """What a trait is to the node that has it."""
        match trait.kind:
            case Kind.SLOT:
                return Fact(ENTERED, (_NODE, trait.name))
            case Kind.INHERITS:
                return Fact(tagged("inherits", trait.name), (_NODE,))
            case Kind.OWES:
                return Fact(self._paid.get(Predicate(trait.name, 1), trait.name), (_NODE,))
        return Fact(trait.name, (_NODE,))

    def _facts(self) -> Iterable[Fact]:
        """The atoms that are assumed or read."""
        yield from (Fact(name, (_NODE,)) for name in self._labels.pre.names.values())
        for slot in self._labels.slots:
            yield Fact(_OWING, (_NODE, slot))
            for trait in sorted(self.state(_NODE, slot, lambda _: True)):
                yield from (self._own_fact(trait), as_fact(trait, _NODE, slot))

    def _program(self, matches: Matches) -> Program:
        """The program for any one unnamed node."""
        labels, other = self._labels, Variable("T")
        entered = Atom(ENTERED, (X, S))
        clauses = [Clause((), (entered, Atom(ENTERED, (X, other)), Comparison(PRECEDES, S, other)))]
        inputs = [entered.predicate]
        for slot, concept in labels.slots.items():
            entered = Atom(ENTERED, (X, slot))
            clauses += [
                Clause((entered,), (thing(X),), choice=True),
                Clause((labels.given(concept.filler),), (entered,)),
            ]
            clauses.append(Clause((Atom(tagged("entered", role_of(concept)), (X,)),), (entered,)))
        for role in labels.roles:
            for universal in labels.universals.get(role, ()):
                inherits = Atom(tagged("inherits", labels.pre.names[universal]), (X,))
                clauses.append(Clause((inherits,), (Atom(tagged("entered", role), (X,)),), choice=True))
                clauses.append(Clause((labels.given(universal.filler),), (inherits,)))
                inputs.append(inherits.predicate)
        clauses += [*matches.features, *matches.tables()]
        program = labels.program(Program(clauses, blocks_of([Fact(THINGS.name, (_NODE,))])), inputs)
        program.clauses += self._debts([*labels.local, *labels.below, *matches.features])
        return program

    def _debts(self, rules: list[Clause]) -> Iterable[Clause]:
        self._paid.update({p: tagged("paid", p.name) for clause in rules for p in clause.defines})
        for role, names in self._labels.exports.items():
            for name in names:
                owed = Atom(tagged("owed", name), (X, S))
                self._paid[exported(name, X, S).predicate] = owed.name
                yield Clause((owed,), (edge(role, X, S), exported(name, X, S)), choice=True)
                yield Clause((Atom(_OWING, (X, S)),), (owed,))
        yield from copied(rules, self._paid)
