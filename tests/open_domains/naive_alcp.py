"""The models of alcp by building whole completion graphs, for TBoxes whose trees are finite.

It knows `and`, `or` and `some`, and needs a TBox in which no concept leads back to itself.
"""

from itertools import product

from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model.entities import Class
from reasoning.model.node import walk
from reasoning.model.rules import Atom, Comparison, Not, variables_of
from reasoning.model.terms import WILDCARD
from tests.open_domains.naive_g_hybrid import subsets


def key(concept):
    return concept.iri if isinstance(concept, Class) else concept


class Naive:
    """A named node is its name, and an unnamed one is its parent with an existential."""

    def __init__(self, kb):
        self.names = sorted(kb.vocabulary.individuals)
        axioms = [statement.content for statement in kb.axioms]
        self.inclusions = [axiom for axiom in axioms if isinstance(axiom, ax.SubClassOf)]
        self.closure = {node for node in walk(tuple(axioms)) if isinstance(node, ex.ClassExpression)}
        self.facts = {(block.name, row) for block in kb.blocks for row in block.rows()}
        self.facts |= {(key(a.concept), (a.individual,)) for a in axioms if isinstance(a, ax.ClassAssertion)}
        self.rules = [statement.content for statement in kb.rules]

    def saturate(self, start, choices, consequences=lambda atoms: set()):
        """The atoms that are put in labels, and all atoms."""
        put, atoms = set(start), set()
        while True:
            before = len(put) + len(atoms)
            atoms |= put
            nodes = {node for _, row in atoms for node in row}
            put |= consequences(atoms)
            put |= {(key(a.sup), (n,)) for a in self.inclusions for n in nodes if (key(a.sub), (n,)) in atoms}
            for concept, (node, *_) in list(put):
                if isinstance(concept, ex.ObjectIntersectionOf):
                    put |= {(key(part), (node,)) for part in concept.operands}
                elif (choice := choices.get((concept, node))) and isinstance(concept, ex.ObjectUnionOf):
                    put.add((key(choice), (node,)))
                elif choice:
                    child = (node, concept)
                    put |= {(concept.property.iri, (node, child)), (key(concept.filler), (child,))}
            atoms |= {
                (c, (node,)) for c in self.closure for node in nodes if self.is_composed(c, node, atoms)
            }
            if len(put) + len(atoms) == before:
                return put, atoms

    def is_composed(self, concept, node, atoms):
        if isinstance(concept, ex.ObjectSomeValuesFrom):
            targets = [row[1] for name, row in atoms if name == concept.property.iri and row[0] == node]
            return any((key(concept.filler), (target,)) in atoms for target in targets)
        parts = [(key(part), (node,)) in atoms for part in getattr(concept, "operands", ())]
        return bool(parts) and (all if isinstance(concept, ex.ObjectIntersectionOf) else any)(parts)

    def fire(self, rules, atoms, final):
        """The heads of the reduct by `final` whose bodies hold."""
        heads = set()
        for rule in rules:
            for value in matches([c for c in rule.body if isinstance(c, Atom)], atoms, {}):
                negated = [c.atom for c in rule.body if isinstance(c, Not)]
                tests = [c for c in rule.body if isinstance(c, Comparison)]
                if (
                    all(value[variable] in self.names for variable in variables_of(rule.head))
                    and not any(any(True for _ in matches([atom], final, value)) for atom in negated)
                    and all(
                        (value.get(c.left, c.left) == value.get(c.right, c.right)) == (c.operator == "=")
                        for c in tests
                    )
                ):
                    heads |= {(h.name, tuple(value.get(t, t) for t in h.arguments)) for h in rule.head} or {
                        None
                    }
        return heads

    def models(self):
        definite = [r for r in self.rules if r.head and not any(isinstance(c, Not) for c in r.body)]
        _, certain = self.saturate(self.facts, {}, lambda atoms: self.fire(definite, atoms, ()))
        heads = {(rule.head[0].name, len(rule.head[0].arguments)) for rule in self.rules if rule.head}
        base = [(name, row) for name, arity in heads for row in product(self.names, repeat=arity)]
        for derived in subsets(base):
            for choices, final in self.complete(self.facts | derived, {}, certain):
                if self.fire(self.rules, final, final) == derived:
                    _, least = self.saturate(
                        self.facts, choices, lambda a, f=final: self.fire(self.rules, a, f)
                    )
                    if least == final:
                        yield final

    def complete(self, start, choices, certain):
        put, atoms = self.saturate(start, choices)
        expandable = [
            (c, row[0]) for c, row in put if isinstance(c, ex.ObjectUnionOf | ex.ObjectSomeValuesFrom)
        ]
        for concept, node in expandable:
            if (concept, node) not in choices:
                known = (
                    certain if node in self.names else self.saturate({(key(node[1].filler), (node,))}, {})[1]
                )
                options = (
                    [] if self.is_composed(concept, node, known) else getattr(concept, "operands", [concept])
                )
                for option in [None, *options]:
                    yield from self.complete(start, choices | {(concept, node): option}, certain)
                return
        if all(self.is_composed(concept, node, atoms) for concept, node in expandable):
            yield choices, atoms


def matches(patterns, atoms, value):
    if not patterns:
        yield value
        return
    for name, row in atoms:
        extended = dict(value)
        if name == patterns[0].name and all(
            term == WILDCARD or (term if isinstance(term, str) else extended.setdefault(term, node)) == node
            for term, node in zip(patterns[0].arguments, row, strict=True)
        ):
            yield from matches(patterns[1:], atoms, extended)
