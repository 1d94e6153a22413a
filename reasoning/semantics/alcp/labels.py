"""The rules that fill one node's label: the preprocessed TBox, and the expansion principles as choices.

A node has at most one unnamed child for each existential, which is that child's *slot*. Children are
not nodes of the program. It guesses what each *exports*, which is all that its parent needs to know
of the tree below it, and `subtrees` checks that such a tree exists.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import combinations

from reasoning.model import expressions as ex
from reasoning.model.digraph import components, reachable
from reasoning.model.document import FactBlock
from reasoning.model.entities import NOTHING, THING
from reasoning.model.names import generated
from reasoning.model.program import Clause, Program, dependencies
from reasoning.model.rules import Atom, Condition, Not, atom_of
from reasoning.model.terms import Predicate, Term, Variable
from reasoning.semantics.alcp.preprocessing import (
    Preprocessed,
    X,
    Y,
    alternatives,
    compositions,
    role_of,
)
from reasoning.translate.elements import thing
from reasoning.translate.relevance import relevant

S = Variable("S")
CHILD = Predicate(generated("child"), 2)
"""A node, and a slot in which it has a child."""

_COMPOSED = (ex.ObjectIntersectionOf, ex.ObjectUnionOf, ex.ObjectSomeValuesFrom)


def tagged(tag: str, name: str) -> str:
    return generated(f"{tag} {name}")


def edge(role: str, node: Term, slot: Term) -> Atom:
    return Atom(tagged("edge", role), (node, slot))


def exported(name: str, node: Term, slot: Term) -> Atom:
    return Atom(tagged("exported", name), (node, slot))


def copied(clauses: Iterable[Clause], names: Mapping[Predicate, str]) -> list[Clause]:
    """The clauses with other names for some predicates, except under `not`."""

    def change(condition: Condition) -> Condition:
        if isinstance(condition, Atom) and condition.predicate in names:
            return Atom(names[condition.predicate], condition.arguments)
        return condition

    return [Clause(tuple(map(change, c.head)), tuple(map(change, c.body)), c.source) for c in clauses]


class Labels:
    """A concept is *put* in a label as something to expand. A label also *has* what is composed.

    What is put comes from the TBox at the node itself, or is *given*: by the ABox, the user's rules,
    the node's predecessor, or a choice between a concept and its opposite.
    """

    def __init__(self, pre: Preprocessed) -> None:
        self.pre = pre
        self._put = self._concepts_to_expand()
        existentials = [concept for concept in self._put if isinstance(concept, ex.ObjectSomeValuesFrom)]
        self.slots = {tagged("slot", pre.names[concept]): concept for concept in existentials}
        self.roles = list(dict.fromkeys(map(role_of, existentials)))
        """Those that can lead to an unnamed node."""
        self.exports: dict[str, dict[str, None]] = {role: {} for role in self.roles}
        """For each such role, the predicates of a child that its parent reads."""
        self.universals: dict[str, list[ex.ObjectAllValuesFrom]] = {}
        for concept in pre.names:
            if isinstance(concept, ex.ObjectAllValuesFrom):
                self.universals.setdefault(role_of(concept), []).append(concept)
        self.local = list(self._local_rules())
        """The rules among the concepts of one node."""
        self.below = list(self._rules_on_children())
        self._due, self._due_rules = self._without_circles()

    def given(self, concept: ex.ClassExpression, term: Term = X) -> Atom:
        return Atom(tagged("given", self.pre.names[concept]), (term,))

    def along_edges(self) -> Iterator[Clause]:
        """The rules on edges between named nodes."""
        for concept in self.pre.names:
            if isinstance(concept, ex.ObjectSomeValuesFrom):
                yield from (Clause((self._met(concept),), c.body) for c in compositions(self.pre, concept))
            elif isinstance(concept, ex.ObjectAllValuesFrom):
                body = self.pre.has(concept), Atom(role_of(concept), (X, Y)), thing(Y)
                yield Clause((self.given(concept.filler, Y),), body)

    def program(self, own: Program, inputs: Collection[Predicate] = ()) -> Program:
        """The rules for labels around those that give the nodes their concepts, perhaps from chosen `inputs`.

        A copy of the rules that need no choice and no default tells which expansions are not needed.
        """
        clauses = [*own.clauses, *self.local, *self.below]
        choices = list(self._choices())
        defined = {p for clause in clauses + choices for p in clause.defines}.difference(inputs)
        names = {predicate: tagged("certain", predicate.name) for predicate in defined}
        tests = [c for clause in choices for c in clause.body if isinstance(c, Not)]
        choices = [_with_certain_tests(clause, names) for clause in choices]
        definite = [c for c in clauses if c.head and not c.choice and not any(map(_is_default, c.body))]
        blocks = [
            FactBlock(names[b.predicate], b.kind, b.columns) for b in own.blocks if b.predicate in names
        ]
        wanted = [Predicate(names[p], 1) for t in tests if (p := _predicate(t)) in names]
        certain = relevant(Program(copied(definite, names), blocks), wanted)
        clauses += [
            *self._due_rules,
            *choices,
            *self._export_guesses(),
            *self._constraints(),
            *certain.clauses,
        ]
        return Program(clauses, own.blocks + certain.blocks, own.externals)

    def _concepts_to_expand(self) -> list[ex.ClassExpression]:
        pre = self.pre
        defined = {predicate for clause in pre.inclusions + pre.rules for predicate in clause.defines}
        starts = [concept for concept, name in pre.names.items() if (name, 1) in defined]
        starts += [either for concept in pre.closure for either in alternatives(concept)]
        found = reachable({concept: _parts(concept) for concept in pre.names}, starts)
        return [concept for concept in pre.names if concept in found]

    def _is_put(self, concept: ex.ClassExpression) -> Atom:
        has = self.pre.has(concept)
        return Atom(tagged("put", has.name), (X,)) if isinstance(concept, _COMPOSED) else has

    def _met(self, concept: ex.ClassExpression) -> Atom:
        """The node has a successor that satisfies the existential."""
        return Atom(tagged("met", self.pre.names[concept]), (X,))

    def _chosen(self, concept: ex.ClassExpression, number: int = 0) -> Atom:
        return Atom(tagged(f"chosen {number}", self.pre.names[concept]), (X,))

    def _local_rules(self) -> Iterator[Clause]:
        pre, put = self.pre, self._is_put
        heads = {Predicate(name, 1): put(concept) for concept, name in pre.names.items()}
        for clause in pre.inclusions:
            yield Clause((heads[clause.defines[0]],), clause.body, clause.source)
        for concept in pre.names:
            if concept != THING:
                yield Clause((put(concept),), (self.given(concept),))
            if isinstance(concept, _COMPOSED):
                yield Clause((pre.has(concept),), (put(concept),))
            if isinstance(concept, ex.ObjectSomeValuesFrom):
                yield Clause((pre.has(concept),), (self._met(concept),))
            elif isinstance(concept, ex.ObjectIntersectionOf | ex.ObjectUnionOf):
                yield from compositions(pre, concept)
                for number, part in enumerate(concept.operands):
                    chosen = [self._chosen(concept, number)] * isinstance(concept, ex.ObjectUnionOf)
                    yield from [Clause((put(part),), (put(concept), *chosen))] * (part != THING)

    def _rules_on_children(self) -> Iterator[Clause]:
        for slot, concept in self.slots.items():
            yield Clause((edge(role_of(concept), X, slot),), (self._is_put(concept), self._chosen(concept)))
        for role in self.roles:
            yield Clause((Atom(CHILD.name, (X, S)),), (edge(role, X, S),))
        for other in self.pre.names:
            if isinstance(other, ex.ObjectSomeValuesFrom) and (role := role_of(other)) in self.exports:
                tests = [] if other.filler == THING else [self.pre.names[other.filler]]
                self.exports[role].update(dict.fromkeys(tests))
                yield Clause(
                    (self._met(other),), (edge(role, X, S), *(exported(name, X, S) for name in tests))
                )

    def _without_circles(self) -> tuple[dict[ex.ClassExpression, Atom], list[Clause]]:
        """For each union and existential, an atom that says it is put in a label before it is satisfied.

        With `Parent EquivalentTo Mother or Father`, a mother's label gets the union, but that is no choice.
        """
        graph = dependencies(self.local)
        for existential in self.slots.values():
            graph[self._met(existential).predicate] = [self._is_put(existential).predicate]
        circle_of = {predicate: circle for circle in components(graph) for predicate in circle}
        defining: dict[Predicate, list[Clause]] = {}
        for clause in self.local:
            defining.setdefault(clause.defines[0], []).append(clause)
        due, clauses = dict[ex.ClassExpression, Atom](), list[Clause]()
        for number, concept in enumerate(self._put):
            if isinstance(concept, ex.ObjectUnionOf | ex.ObjectSomeValuesFrom):
                put = due[concept] = self._is_put(concept)
                if len(circle := circle_of[put.predicate]) > 1:
                    avoided = {atom.predicate for atom in self._satisfying(concept)}
                    avoided.update(self._is_put(part).predicate for part in getattr(concept, "operands", ()))
                    names = {predicate: tagged(f"before {number}", predicate.name) for predicate in circle}
                    clauses += copied(
                        (c for p in circle if p not in avoided for c in defining.get(p, ())), names
                    )
                    due[concept] = Atom(names[put.predicate], (X,))
        return due, clauses

    def _satisfying(self, concept: ex.ClassExpression) -> list[Atom]:
        """The atoms of which any one leaves a union or an existential nothing to expand."""
        if isinstance(concept, ex.ObjectUnionOf):
            return list(map(self.pre.has, concept.operands))
        return [self._met(concept)]

    def _choices(self) -> Iterator[Clause]:
        for concept in self.pre.closure:
            if either := alternatives(concept):
                yield Clause(tuple(map(self.given, either)), (thing(X),), choice=True)
        for concept, due in self._due.items():
            satisfying = self._satisfying(concept)
            chosen = tuple(self._chosen(concept, number) for number in range(len(satisfying)))
            yield Clause(chosen, (due, *map(Not, satisfying)), choice=True)

    def _export_guesses(self) -> Iterator[Clause]:
        for role, names in self.exports.items():
            yield from (Clause((exported(name, X, S),), (edge(role, X, S),), choice=True) for name in names)
        for slot, concept in self.slots.items():
            if concept.filler != THING:
                filler = exported(self.pre.names[concept.filler], X, slot)
                yield Clause((), (edge(role_of(concept), X, slot), Not(filler)))

    def _constraints(self) -> Iterator[Clause]:
        """A label is complete, and free of clashes."""
        has = self.pre.has
        yield Clause((), (has(NOTHING),))
        for concept in self.pre.names:
            if either := alternatives(concept):
                yield Clause((), tuple(map(has, either)))
                if concept in self.pre.closure:
                    yield Clause((), (thing(X), *(Not(has(one)) for one in either)))
        for concept in self._due:
            satisfying = self._satisfying(concept)
            yield Clause((), (self._is_put(concept), *map(Not, satisfying)))
            chosen = [self._chosen(concept, number) for number in range(len(satisfying))]
            yield from (Clause((), pair) for pair in combinations(chosen, 2))


def _parts(concept: ex.ClassExpression) -> tuple[ex.ClassExpression, ...]:
    """What expanding a concept can put in a label."""
    if isinstance(concept, ex.ObjectIntersectionOf | ex.ObjectUnionOf):
        return concept.operands
    return (concept.filler,) if isinstance(concept, ex.ObjectSomeValuesFrom | ex.ObjectAllValuesFrom) else ()


def _is_default(condition: Condition) -> bool:
    return isinstance(condition, Not) and isinstance(condition.atom, Atom)


def _predicate(condition: Condition) -> Predicate:
    atom = atom_of(condition)
    assert isinstance(atom, Atom)
    return atom.predicate


def _with_certain_tests(choice: Clause, names: Mapping[Predicate, str]) -> Clause:
    body = [
        Not(Atom(names[_predicate(c)], (X,))) if isinstance(c, Not) and _predicate(c) in names else c
        for c in choice.body
    ]
    return Clause(choice.head, tuple(body), choice=True)
