"""Rule bodies that match unnamed nodes, rewritten to read what children export.

Unnamed nodes form trees below the named ones. Some variables are sent to one child's tree, and a
*feature* of that child says that they can be placed there: some at the child itself, the others below
it. A child's features follow from its own children's, so a match is exact at any depth.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, product
from typing import NamedTuple, TypeAlias, TypeVar

from reasoning.model import limits
from reasoning.model.diagnostics import NOWHERE, LimitError, error
from reasoning.model.digraph import components
from reasoning.model.names import generated, is_generated
from reasoning.model.node import rewrite
from reasoning.model.program import Clause
from reasoning.model.rules import (
    Atom,
    Body,
    Comparison,
    Condition,
    DataRangeAtom,
    Not,
    arguments_of,
    atom_of,
    variables_of,
)
from reasoning.model.terms import Predicate, Term, Variable
from reasoning.semantics.alcp.labels import CHILD, Labels, S, edge, exported, tagged
from reasoning.semantics.alcp.preprocessing import X, role_of
from reasoning.solvers.conditions import schedule
from reasoning.translate.elements import is_equation, thing
from reasoning.translate.rules import THINGS

T = TypeVar("T")
Block: TypeAlias = Sequence[Variable]
"""Variables that are sent to the tree of one child."""

ENTERED = generated("entered")
"""An unnamed node, and the slot that it fills."""
_SAME_CHILD = generated("same child")


class _Placement(NamedTuple):
    conditions: Body
    parent: Term
    slot: Variable


class Matches:
    def __init__(self, labels: Labels) -> None:
        self.named: list[Clause] = []
        """The user's rules, over named nodes and what their children export."""
        self.features: list[Clause] = []
        """The rules that give an unnamed node its features."""
        self._labels = labels
        self._local = {THINGS, *(Predicate(name, 1) for name in labels.pre.names.values())}
        self._names: dict[tuple[Body, tuple[bool, ...]], str | None] = {}
        self._work = 0
        self._clause = Clause(())
        for clause in labels.pre.rules:
            self._add_projection(clause)
        for self._clause in labels.pre.rules:
            self._work = 0
            self._add_rule(self._clause)

    def tables(self) -> Iterator[Clause]:
        """What negated edges and inequalities read, if there are any."""
        read = {predicate.name for clause in self.named + self.features for predicate in clause.reads}
        for slot, concept in self._labels.slots.items():
            along = Atom(tagged("along", role_of(concept)), (X, X, slot))
            same = Atom(_SAME_CHILD, (X, slot, X, slot))
            yield from (Clause((atom,), (thing(X),)) for atom in (along, same) if atom.name in read)

    def _add_projection(self, clause: Clause) -> None:
        """`not r(Y, _)` and `not r(_, Y)` ask about unnamed nodes too."""
        match clause:
            case Clause((Atom(name, (kept,)),), (Atom(role, (source, target)),)) if (
                is_generated(name) and source != target and role in self._labels.roles
            ):
                head = Atom(name, (X,))
                if head.predicate in self._local or head.predicate in self._labels.pre.goals:
                    return
                self._local.add(head.predicate)
                slots = [slot for slot, concept in self._labels.slots.items() if role_of(concept) == role]
                bodies = (
                    [edge(role, X, S)] if kept == source else [Atom(ENTERED, (X, slot)) for slot in slots]
                )
                self.features += [Clause((head,), (body,)) for body in bodies]

    def _add_rule(self, clause: Clause) -> None:
        """Each part of the body that shares no unnamed node with the others gets a predicate, if it can."""
        loose = self._may_be_unnamed(clause)
        options: list[list[Body]] = [[tuple(c for c in clause.body if not _touches(c, loose))]]
        for group in _connected(loose, clause.body):
            part = tuple(condition for condition in clause.body if _touches(condition, group))
            bodies = [
                body for unnamed in self._closed_sets(group, part) for body in self._split(part, unnamed)
            ]
            outer = tuple(variable for variable in variables_of(part) if variable not in group)
            if len(bodies) > 1 and all(_is_safe(outer, body) for body in bodies):
                head = Atom(generated(f"match{len(self.named)}"), outer)
                self.named += [Clause((head,), body, clause.source) for body in bodies]
                bodies = [(head,)]
            options.append(bodies)
        for parts in product(*options):
            self._spend()
            self.named.append(Clause(clause.head, sum(parts, ()), clause.source))

    def _may_be_unnamed(self, clause: Clause) -> list[Variable]:
        if not self._labels.slots:
            return []
        atoms = [c for c in clause.body if isinstance(c, Atom) and not self._is_edge(c)]
        named = variables_of((clause.head, *(atom for atom in atoms if atom.predicate not in self._local)))
        return [variable for variable in variables_of(clause.body) if variable not in named]

    def _is_edge(self, condition: Condition) -> bool:
        return (
            isinstance(condition, Atom)
            and condition.predicate.arity == 2
            and condition.name in self._labels.roles
        )

    def _closed_sets(self, variables: Block, body: Body) -> Iterator[list[Variable]]:
        """The subsets from which no edge leads out."""
        if not variables:
            yield []
            return
        edges = [arguments_of(atom_of(condition)) for condition in body if self._is_edge(condition)]
        *earlier, last = variables
        for subset in self._closed_sets(earlier, body):
            for choice in (subset, [*subset, last]):
                self._spend()
                if not any(a in choice and b in variables and b not in choice for a, b in edges):
                    yield choice

    def _split(self, body: Body, below: Block, node: Term | None = None) -> Iterator[Body]:
        """The ways to send some variables to children, and keep the rest at `node`, or at named nodes."""
        kept: list[Condition] = []
        linking: list[Condition] = []
        for condition in body:
            inside = [term in below for term in arguments_of(atom_of(condition))]
            if not _touches(condition, below):
                kept.append(condition)
            elif self._is_about_trees(condition) and (
                all(inside) or (self._is_edge(atom_of(condition)) and inside[1])
            ):
                linking.append(condition)
            elif not _holds_of_strangers(condition):
                return
        groups = _connected(below, [condition for condition in linking if not _holds_of_strangers(condition)])
        clusters = [
            [group for group in groups if group[0] in linked] for linked in _connected(below, linking)
        ]
        for parts in product(*[list(self._spread(cluster, linking, node)) for cluster in clusters]):
            self._spend()
            yield sum(parts, tuple(kept))

    def _is_about_trees(self, condition: Condition) -> bool:
        atom = atom_of(condition)
        if isinstance(atom, Comparison):
            return is_equation(atom)
        return isinstance(atom, Atom) and (atom.predicate in self._local or self._is_edge(atom))

    def _spread(
        self, groups: list[list[Variable]], body: list[Condition], node: Term | None
    ) -> Iterator[Body]:
        """Groups that only negation links go to one child's tree, or to those of different children."""
        for partition in _partitions(groups):
            self._spend()
            blocks = [[variable for group in part for variable in group] for part in partition]
            sent = [variable for block in blocks for variable in block]
            options = [list(self._placements(block, _without(body, sent, block), node)) for block in blocks]
            for placements in product(*options):
                pairs = combinations(placements, 2)
                apart = [Not(Atom(_SAME_CHILD, (a.parent, a.slot, b.parent, b.slot))) for a, b in pairs]
                yield (*(condition for placement in placements for condition in placement.conditions), *apart)

    def _placements(self, block: Block, body: list[Condition], node: Term | None) -> Iterator[_Placement]:
        """The ways to place a block in the tree of one child."""
        inner = tuple(c for c in body if all(term in block for term in arguments_of(atom_of(c))))
        crossing = [condition for condition in body if condition not in inner]
        entering = [condition for condition in crossing if isinstance(condition, Atom)]
        targets = [c.arguments[1] for c in inner if isinstance(c, Atom) and self._is_edge(c)]
        required = [variable for variable in block if any(c.arguments[1] == variable for c in entering)]
        if any(variable in targets for variable in required) or len({atom.name for atom in entering}) > 1:
            return
        slot = Variable(f"@slot {block[0].name}")
        parent = entering[0].arguments[0] if entering else node or Variable(f"@parent {block[0].name}")
        optional = [variable for variable in block if variable not in required and variable not in targets]
        for chosen in product((False, True), repeat=len(optional)):
            self._spend()
            top = required + [variable for variable, on_top in zip(optional, chosen, strict=True) if on_top]
            conditions: list[Condition] = [edge(atom.name, parent, slot) for atom in entering[:1]]
            conditions = conditions or [Atom(CHILD.name, (parent, slot))]
            conditions += [
                Comparison("=", parent, c.arguments[0]) for c in entering if c.arguments[0] != parent
            ]
            for condition in crossing:
                match condition:
                    case Not(Atom(role, (source, target))) if target in top:
                        conditions.append(Not(Atom(tagged("along", role), (source, parent, slot))))
            if len(block) == len(top) == 1 and not inner:
                yield _Placement(tuple(conditions), parent, slot)
            elif feature := self._feature(inner, block, top):
                for role in [atom.name for atom in entering] or self._labels.roles:
                    self._labels.exports[role][feature] = None
                yield _Placement((*conditions, exported(feature, parent, slot)), parent, slot)

    def _feature(self, body: Body, block: Block, top: Block) -> str | None:
        """The predicate for "the block fits in this tree, with `top` at its root". None if it never does."""
        order = list(dict.fromkeys([*variables_of(body), *block]))
        own: dict[Variable, Term] = {variable: Variable(f"V{n}") for n, variable in enumerate(order)}
        key = _substituted(body, own), tuple(variable in top for variable in order)
        if key not in self._names:
            name = self._names[key] = generated(f"feature{len(self._names)}")
            below = [Variable(f"V{n}") for n, variable in enumerate(order) if variable not in top]
            here = _substituted(body, own | dict.fromkeys(top, X))
            loops = [condition for condition in here if arguments_of(atom_of(condition)) == (X, X)]
            possible = all(isinstance(loop, Not) or loop == Comparison("=", X, X) for loop in loops)
            bodies = list(self._split(tuple(c for c in here if c not in loops), below, X)) if possible else []
            if all(
                any(isinstance(c, Atom) and c.name == exported(name, X, S).name for c in b) for b in bodies
            ):
                self._names[key] = None
            else:
                self.features += [
                    Clause((Atom(name, (X,)),), (thing(X), *conditions)) for conditions in bodies
                ]
        return self._names[key]

    def _spend(self) -> None:
        self._work += 1
        if self._work > limits.MAX_MATCH_RULES:
            message = (
                f"The variables of this rule or query can match unnamed individuals in over "
                f"{limits.MAX_MATCH_RULES:,} ways. Split it into shorter ones."
            )
            raise LimitError(
                error("limit", message, self._clause.source.span if self._clause.source else NOWHERE)
            )


def _touches(condition: Condition, variables: Block) -> bool:
    return any(variable in variables for variable in variables_of(condition))


def _without(body: list[Condition], sent: Block, block: Block) -> list[Condition]:
    """The conditions on a block, but for those that hold because they reach into another child's tree."""
    others = [variable for variable in sent if variable not in block]
    return [condition for condition in body if _touches(condition, block) and not _touches(condition, others)]


def _holds_of_strangers(condition: Condition) -> bool:
    """Does it hold of an unnamed node and others that are neither that node nor its parent?"""
    if isinstance(condition, Comparison):
        return condition.operator == "!="
    return isinstance(condition, Not) and isinstance(condition.atom, Atom | DataRangeAtom)


def _is_safe(outer: Iterable[Variable], body: Body) -> bool:
    return schedule(body).bound.issuperset([*outer, *variables_of(body)])


def _connected(variables: Block, body: Iterable[Condition]) -> list[list[Variable]]:
    graph: dict[Variable, list[Variable]] = {variable: [] for variable in variables}
    for condition in body:
        linked = [variable for variable in variables_of(condition) if variable in graph]
        for variable in linked:
            graph[variable] += linked
    return list(components(graph))


def _partitions(items: list[T]) -> Iterator[list[list[T]]]:
    if not items:
        yield []
        return
    for partition in _partitions(items[1:]):
        yield [items[:1], *partition]
        for n, part in enumerate(partition):
            yield [*partition[:n], [items[0], *part], *partition[n + 1 :]]


def _substituted(body: Body, terms: dict[Variable, Term]) -> Body:
    return rewrite(body, lambda node: terms.get(node, node) if isinstance(node, Variable) else node)
