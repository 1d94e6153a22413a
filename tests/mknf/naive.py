"""Random knowledge bases over two names, and the definition of both semantics evaluated by brute force.

The axioms are universal, so an interpretation is a truth assignment to the 13 open atoms. A set of
interpretations is an integer with one bit for each. Nothing here uses the code under test.
"""

import random
from functools import reduce
from itertools import combinations, product
from operator import and_, or_

NAMES = ("a", "b")
CLASSES = ("A", "B", "C", "D")
CLOSED = ("p", "q")
PAIRS = list(product(NAMES, NAMES))
VARIABLES = [(c, x) for c in CLASSES for x in NAMES] + [("r", *pair) for pair in PAIRS] + [("=", "a", "b")]
ALL = (1 << (1 << len(VARIABLES))) - 1
MASKS = {
    atom: int(("1" * (1 << n) + "0" * (1 << n)) * (1 << (len(VARIABLES) - n - 1)), 2)
    for n, atom in enumerate(VARIABLES)
}
EQUAL = MASKS["=", "b", "a"] = MASKS["=", "a", "b"]
MASKS.update({("=", x, x): ALL for x in NAMES})
PLAIN = frozenset(MASKS)
MASKS.update({("(not A)", x): ALL ^ MASKS["A", x] for x in NAMES})
MASKS.update({("(B or C)", x): MASKS["B", x] | MASKS["C", x] for x in NAMES})
VIOLATION = ("violation",)
MASKS[VIOLATION] = 0
EVERYTHING = frozenset([*MASKS, *product(CLOSED, NAMES)])
QUERIES = {name: f"{name}(X)" for name in CLASSES + CLOSED} | {"r": "r(X, Y)", "=": "sameAs(X, Y)"}


def every(masks):
    return reduce(and_, masks, ALL)


def some(masks):
    return reduce(or_, masks, 0)


def implies(first, second):
    return (ALL ^ first) | second


def twins(atom):
    return [(atom[0], *row) for row in product(NAMES, repeat=len(atom) - 1)]


CONGRUENT = every(implies(EQUAL & MASKS[x], MASKS[y]) for x in VARIABLES[:-1] for y in twins(x))


class Case:
    """`horn` leaves out disjunction, so that rules and ontology run as one program."""

    def __init__(self, seed, *, horn):
        self.random = random.Random(seed)
        self.horn = horn
        self.unary = [*CLASSES, *CLOSED, *CLOSED] + ["(not A)", "(B or C)"] * (not horn and seed % 3 == 0)
        tbox = [self.axiom() for _ in range(self.random.randint(1, 4))]
        abox = [self.assertion() for _ in range(self.random.randint(0, 2))]
        rules = [rule for _ in range(self.random.randint(2, 5)) for rule in self.rules()]
        self.ontology = every([CONGRUENT, *(mask for _, mask in tbox + abox)])
        self.ground = [instance for rule in rules for instance in instances(*rule)]
        self.text = "\n".join(
            [
                "[tbox]\nClass: A, B, C, D\nObjectProperty: r",
                *(text for text, _ in tbox),
                "[abox]",
                *(text for text, _ in abox),
                "[rules]\nd(a). d(b).",
                *(spell_rule(*rule) for rule in rules),
            ]
        )

    def axiom(self):
        x, y, z = self.random.sample(CLASSES, 3)
        m = MASKS
        options = [
            (f"{x} SubClassOf {y}", lambda i, j: implies(m[x, i], m[y, i])),
            (f"{x} and {y} SubClassOf {z}", lambda i, j: implies(m[x, i] & m[y, i], m[z, i])),
            *[(f"{x} DisjointWith {y}", lambda i, j: ALL ^ (m[x, i] & m[y, i]))] * 3,
            (f"r some {x} SubClassOf {y}", lambda i, j: implies(m["r", i, j] & m[x, j], m[y, i])),
            (f"{x} SubClassOf r only {y}", lambda i, j: implies(m[x, i] & m["r", i, j], m[y, j])),
            self.random.choice(
                [
                    ("Functional: r", lambda i, j: implies(m["r", i, "a"] & m["r", i, "b"], EQUAL)),
                    ("Asymmetric: r", lambda i, j: ALL ^ (m["r", i, j] & m["r", j, i])),
                    (f"{x} SubClassOf {{a}}", lambda i, j: implies(m[x, "b"], EQUAL)),
                ]
            ),
        ]
        if not self.horn:
            options += [(f"{x} SubClassOf {y} or {z}", lambda i, j: implies(m[x, i], m[y, i] | m[z, i]))] * 3
            options += [(f"not {x} SubClassOf {y}", lambda i, j: m[x, i] | m[y, i])]
        text, holds = self.random.choice(options)
        return text, every(holds(*pair) for pair in PAIRS)

    def assertion(self):
        concept, x, y = self.random.choice(CLASSES), self.random.choice(NAMES), self.random.choice(NAMES)
        return self.random.choice(
            [
                (f"{concept}({x})", MASKS[concept, x]),
                *[(f"(not {concept})({x})", ALL ^ MASKS[concept, x])] * 2,
                *[(f"r({x}, {y})", MASKS["r", x, y])] * 2,
                self.random.choice([("a = b", EQUAL), ("a != b", ALL ^ EQUAL)]),
            ]
        )

    def atom(self):
        def term():
            return self.random.choice("XXXXYab")

        if self.random.random() < 0.15:
            return (self.random.choice("rr="), *self.random.sample("XYab", 2))
        return (self.random.choice(self.unary), term())

    def rules(self):
        def atoms(*counts):
            return [self.atom() for _ in range(self.random.choice(counts))]

        draw = self.random.random()
        if draw < 0.35:
            first, second = self.atom(), self.atom()
            return [(first, atoms(0, 0, 1), [second]), (second, [], [first])]
        if draw < 0.4:
            return [(VIOLATION, atoms(1, 2), atoms(0, 1))]
        return [(self.atom(), atoms(0, 1, 1, 2), atoms(0, 1, 1))]

    def models_with(self, atoms):
        return self.ontology & every(MASKS[atom] for atom in atoms if atom in MASKS)

    def consequences(self, atoms):
        models = self.models_with(atoms)
        return {atom for atom, mask in MASKS.items() if not models & ~mask}

    def gamma(self, assumed, *, coherent=False, sharp=False):
        """Γ, or Γ′ if `coherent`. If `sharp`, a clash gives only what consistent subsets entail."""
        allowed = self.models_with(assumed)
        rules = [
            (head, body)
            for head, body, negated in self.ground
            if assumed.isdisjoint(negated) and not (coherent and head in MASKS and not allowed & MASKS[head])
        ]
        found = set()
        while True:
            heads = {head for head, body in rules if found.issuperset(body)}
            new = found | heads
            if self.models_with(new):
                new |= self.consequences(new)
            elif sharp:
                usable = sorted(atom for atom in new if atom in PLAIN or (atom in heads and atom in MASKS))
                new = new.union(*map(self.consequences, self.consistent_subsets(usable, self.ontology)))
            else:
                return EVERYTHING
            if ("=", "a", "b") in new:
                new |= {twin for atom in new if atom[0] in CLOSED for twin in twins(atom)}
            if new == found:
                return frozenset(found)
            found = new

    def consistent_subsets(self, atoms, models):
        """The true atoms of each way to decide them that leaves a model."""
        if not models:
            return []
        if not atoms:
            return [[]]
        first, *rest = atoms
        with_it = [[first, *more] for more in self.consistent_subsets(rest, models & MASKS[first])]
        return with_it + self.consistent_subsets(rest, models & ~MASKS[first])

    def well_founded(self, *, sharp):
        """The verdict, T and U."""
        true, possible = frozenset(), EVERYTHING
        while True:
            raised = self.gamma(possible)
            if not self.models_with(raised):
                return "inconsistent", raised, possible
            lowered = self.gamma(raised, coherent=True, sharp=sharp)
            if (raised, lowered) == (true, possible):
                break
            true, possible = raised, lowered
        if not true <= possible:
            return "inconsistent", true, possible
        return "consistent" if self.models_with(self.gamma(true)) else "unknown", true, possible

    def stable_models(self):
        negated = sorted({atom for _, _, atoms in self.ground for atom in atoms})
        guesses = (frozenset(c) for size in range(len(negated) + 1) for c in combinations(negated, size))
        found = ((guess, self.gamma(guess)) for guess in guesses)
        return [k for guess, k in found if k.intersection(negated) == guess and self.models_with(k)]


def shown(atoms):
    return {atom for atom in atoms if atom[0] in QUERIES}


def instances(head, body, negated):
    for x, y in PAIRS:

        def ground(atom, binding={"X": x, "Y": y}):  # noqa: B006
            return (atom[0], *(binding.get(term, term) for term in atom[1:]))

        yield ground(head), frozenset(map(ground, body)), frozenset(map(ground, negated))


def spell(atom):
    return f"{atom[1]} = {atom[2]}" if atom[0] == "=" else f"{atom[0]}({', '.join(atom[1:])})"


def spell_rule(head, body, negated):
    variables = [v for v in "XY" if any(v in atom[1:] for atom in (head, *body, *negated))]
    unbound = [v for v in variables if not any(v in atom[1:] for atom in body if atom[0] != "=")]
    denials = [spell(atom).replace("=", "!=") if atom[0] == "=" else f"not {spell(atom)}" for atom in negated]
    conditions = ", ".join([*(f"d({v})" for v in unbound), *map(spell, body), *denials])
    return ("" if head == VIOLATION else spell(head)) + (f" :- {conditions}." if conditions else ".")
