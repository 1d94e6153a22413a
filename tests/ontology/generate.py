"""Seeded random ontologies, and the comparison of the tiers with HermiT alone."""

import random
from itertools import product

from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model.document import FactKind, Statement, blocks_of
from reasoning.model.entities import (
    ANY_LITERAL,
    NOTHING,
    THING,
    Class,
    DataProperty,
    Datatype,
    ObjectProperty,
)
from reasoning.model.monitor import Monitor
from reasoning.model.names import XSD, XSD_INTEGER, is_named
from reasoning.model.program import CLASH, SAME, Program
from reasoning.model.terms import Fact, Literal, Predicate
from reasoning.ontology.naming import DIFFERENT
from reasoning.ontology.service import Ontology
from reasoning.solvers.well_founded import well_founded
from reasoning.translate.equality import with_congruence

CLASSES, SIMPLE, COMPOSITE, DATA, NAMES = "ABCDE", "rsu", "tv", "pq", "abcdef"
VALUES = [Literal(str(n), XSD_INTEGER) for n in (1, 2, 5)] + [Literal("x")]
FEATURES = ("or", "inverse", "count", "nominal", "chain", "self", "data", "key", "negative")
UNARY = [Predicate(name, 1) for name in CLASSES]


class Generator:
    """Draws axioms that use some of the features. Without "or", they are Horn."""

    def __init__(self, seed, size=3, features=()):
        self.names = NAMES[:size]
        self.random = random.Random(seed)
        self.features = {feature for feature in FEATURES if self.random.random() < 0.45}.union(features)
        self.pick = self.random.choice
        self.roles = SIMPLE[: self.pick([1, 2, 3])] + (COMPOSITE if "chain" in self.features else "")

    def one_of(self, *options):
        """Each option is (the features it needs, a function that builds it)."""
        return self.pick([build for needs, build in options if self.features >= set(needs.split())])()

    def role(self, names=None):
        role = ObjectProperty(self.pick(names or self.roles))
        return (
            ex.ObjectInverseOf(role) if "inverse" in self.features and self.random.random() < 0.35 else role
        )

    def simple(self):
        return self.role([name for name in self.roles if name in SIMPLE])

    def prop(self):
        return DataProperty(self.pick(DATA))

    def values(self):
        def bounded(*facets):
            limits = tuple(ex.FacetRestriction(XSD + facet, self.pick(VALUES[:3])) for facet in facets)
            return ex.DatatypeRestriction(Datatype(XSD_INTEGER), limits)

        return self.pick(
            [
                ANY_LITERAL,
                Datatype(XSD_INTEGER),
                bounded("minInclusive"),
                bounded("maxExclusive"),
                bounded("minExclusive", "maxInclusive"),
                ex.DataOneOf(tuple(self.random.sample(VALUES, 2))),
            ]
        )

    def concept(self, depth, left):
        """A class for the left or the right of an inclusion."""
        if depth == 0 or self.random.random() < 0.3:
            return THING if self.random.random() < 0.08 else Class(self.pick(CLASSES))

        def same():
            return self.concept(depth - 1, left)

        def opposite():
            return self.concept(depth - 1, not left)

        on_left, on_right = ("", "or") if left else ("or", "")
        return self.one_of(
            ("", lambda: ex.ObjectIntersectionOf((same(), same()))),
            *[("", lambda: ex.ObjectSomeValuesFrom(self.role(), same()))] * 3,
            (on_left, lambda: ex.ObjectUnionOf((same(), same()))),
            ("or", lambda: ex.ObjectUnionOf((same(), same()))),
            *[(on_right, lambda: ex.ObjectAllValuesFrom(self.role(), same()))] * 2,
            (f"{on_right} negative", lambda: ex.ObjectComplementOf(opposite())),
            (f"{on_right} count", lambda: ex.ObjectMaxCardinality(1, self.simple(), opposite())),
            (f"{on_right} count", lambda: ex.ObjectMinCardinality(2, self.simple(), same())),
            ("or count", lambda: ex.ObjectExactCardinality(self.pick([1, 2]), self.simple(), same())),
            ("nominal", lambda: ex.ObjectHasValue(self.role(), self.pick(NAMES[:2]))),
            ("nominal", lambda: ex.ObjectOneOf((self.pick(NAMES[:2]),))),
            ("or nominal", lambda: ex.ObjectOneOf(tuple(self.random.sample(NAMES[:3], 2)))),
            ("self", lambda: ex.ObjectHasSelf(ObjectProperty(self.roles[0]))),
            *[("data", lambda: ex.DataSomeValuesFrom(self.prop(), self.values()))] * 2,
            ("data", lambda: ex.DataHasValue(self.prop(), self.pick(VALUES))),
            (f"{on_right} data", lambda: ex.DataAllValuesFrom(self.prop(), self.values())),
            (f"{on_right} data count", lambda: ex.DataMaxCardinality(self.pick([1, 2]), self.prop())),
            ("data count", lambda: ex.DataMinCardinality(2, self.prop(), self.values())),
        )

    def chain(self):
        t, v = map(ObjectProperty, COMPOSITE)
        roles, sup = self.pick(
            [
                *[((t, t), t)] * 2,
                ((self.simple(), self.simple()), t),
                ((t, self.simple()), t),
                ((self.simple(), v), v),
                ((self.role("t"), self.simple()), v),
            ]
        )
        return ax.SubObjectPropertyOf(ax.ObjectPropertyChain(roles), sup)

    def axiom(self):
        def inclusion():
            return ax.SubClassOf(self.concept(self.pick([0, 0, 1, 2]), True), self.concept(2, False))

        def two_roles():
            return tuple(map(ObjectProperty, self.random.sample(SIMPLE, 2)))

        both = tuple(map(DataProperty, DATA))
        return self.one_of(
            *[("", inclusion)] * 10,
            *[("", lambda: ax.SubClassOf(self.concept(2, True), Class(self.pick(CLASSES))))] * 4,
            *[("", lambda: ax.SubObjectPropertyOf(self.simple(), self.role()))] * 2,
            ("", lambda: ax.ObjectPropertyRange(self.role(), self.concept(1, False))),
            ("negative", lambda: ax.DisjointClasses(tuple(map(Class, self.random.sample(CLASSES, 2))))),
            (
                "negative",
                lambda: ax.SubClassOf(
                    ex.ObjectIntersectionOf((self.concept(1, True), self.concept(1, True))), NOTHING
                ),
            ),
            ("negative", lambda: ax.DisjointObjectProperties(two_roles())),
            ("negative inverse", lambda: ax.AsymmetricObjectProperty(self.simple())),
            ("negative self", lambda: ax.IrreflexiveObjectProperty(ObjectProperty(self.pick(SIMPLE)))),
            ("self", lambda: ax.ReflexiveObjectProperty(ObjectProperty(self.pick(self.roles)))),
            ("inverse", lambda: ax.SymmetricObjectProperty(self.role())),
            *[("count", lambda: ax.FunctionalObjectProperty(self.simple()))] * 2,
            *[("chain", self.chain)] * 4,
            ("data", lambda: ax.FunctionalDataProperty(self.prop())),
            ("data", lambda: ax.SubDataPropertyOf(*both)),
            ("data negative", lambda: ax.DisjointDataProperties(both)),
            ("key", lambda: ax.HasKey(Class(self.pick(CLASSES)), (ObjectProperty(self.roles[0]),), ())),
            ("key data", lambda: ax.HasKey(Class(self.pick(CLASSES)), (), (self.prop(),))),
        )

    def assertion(self):
        a, b = self.random.sample(self.names, 2)
        return self.one_of(
            *[("", lambda: ax.ClassAssertion(self.concept(1, False), a))] * 3,
            ("", lambda: ax.ObjectPropertyAssertion(self.role(), a, "_:x")),
            ("count", lambda: ax.SameIndividual((a, b))),
            ("negative", lambda: ax.DifferentIndividuals((a, b))),
            ("negative", lambda: ax.NegativeObjectPropertyAssertion(self.role(), a, b)),
            ("negative data", lambda: ax.NegativeDataPropertyAssertion(self.prop(), a, self.pick(VALUES))),
        )

    def fact(self):
        a, b = self.pick(self.names), self.pick(self.names)
        return self.one_of(
            *[("", lambda: Fact(self.pick(CLASSES), (a,)))] * 4,
            *[("", lambda: Fact(self.pick(self.roles), (a, b)))] * 3,
            ("data", lambda: Fact(self.pick(DATA), (a, self.pick(VALUES)))),
        )

    def several(self, draw, most):
        return [draw() for _ in range(self.random.randint(most // 3, most))]


class Case:
    """One random knowledge base, with the facts that rules are taken to add and to ask about."""

    def __init__(self, seed, size=3, features=()):
        self.draw = draw = Generator(seed, size, features)
        self.axioms = draw.several(draw.axiom, 10) + draw.several(draw.assertion, 2)
        self.axioms += [
            ax.DataPropertyDomain(DataProperty(p), THING) for p in DATA if "data" in draw.features
        ]
        self.facts = draw.several(draw.fact, 2 * size)
        self.true = draw.several(draw.fact, 2)
        self.unique_names = draw.random.random() < 0.2
        binary = [SAME, *(Predicate(name, 2) for name in draw.roles + DATA * ("data" in draw.features))]
        self.read = draw.random.sample(UNARY, draw.pick([2, 5])) + draw.random.sample(
            binary, draw.pick([0, 1, 2])
        )

    def __repr__(self):
        parts = [
            *self.axioms,
            self.facts,
            f"true {self.true}",
            f"read {self.read}",
            f"unique {self.unique_names}",
        ]
        return "\n".join(map(str, parts))

    def ontology(self, tiers):
        return Ontology(
            [Statement(axiom) for axiom in self.axioms],
            [block for fact in self.facts for block in _blocks([fact])],
            Monitor(),
            individuals=self.draw.names,
            written={fact.predicate for fact in self.true},
            read=self.read,
            unique_names=self.unique_names,
            tiers=tiers,
        )


def _blocks(facts):
    def kind(row):
        return (
            FactKind.CLASS if len(row) == 1 else FactKind.OBJECT if isinstance(row[1], str) else FactKind.DATA
        )

    return [block for fact in facts for block in blocks_of([fact], kind(fact.row))]


def as_facts(tables, known=VALUES):
    """The named facts of some tables. HermiT alone tries only the values that are `known`."""
    if tables is None:
        return None
    facts = {Fact(name, row) for (name, _), rows in tables.items() for row in rows}
    return {f for f in facts if all(is_named(c) if isinstance(c, str) else c in known for c in f.row)}


def evaluate(program, case):
    """What clingo derives from a bound and the true facts: whether it clashes, and the facts read."""
    same = blocks_of(Fact(SAME.name, (name, name)) for name in case.draw.names)
    whole = with_congruence(
        Program(program.clauses, [*program.blocks, *_blocks(case.true), *same]), lambda _: True
    )
    tables = well_founded(whole, [CLASH, *case.read], Monitor()).true
    return bool(tables.pop(CLASH, None)), tables


def compare_facts(case):
    """The tiers entail what HermiT alone entails, and the bounds are what they claim to be."""
    tiers, plain = case.ontology(True), case.ontology(False)
    known = [value for value in VALUES if repr(value) in repr(case)]
    expected = as_facts(plain.entailed(case.true, case.read), known)
    found = as_facts(tiers.entailed(case.true, case.read), known)
    assert found == expected, (case, found and expected and found ^ expected)
    clashes, lower = evaluate(tiers.lower(), case)
    if expected is None:
        assert clashes or not tiers.exact, case
    else:
        assert not clashes and as_facts(lower, known) <= expected, case
        assert as_facts(lower, known) == expected or not tiers.exact, case
    if (program := tiers.upper()) is not None:
        clashes, upper = evaluate(program, case)
        assert clashes if expected is None else as_facts(upper, known) >= expected, case
    return tiers


def compare_assumptions(case):
    """Conflicts are real and minimal, and the same facts are refuted."""
    tiers, plain, draw = case.ontology(True), case.ontology(False), case.draw
    equalities = [Fact(p.name, tuple(draw.random.sample(draw.names, 2))) for p in (SAME, DIFFERENT)]
    pool = list(dict.fromkeys([*(draw.fact() for _ in range(6)), *equalities]))
    for _ in range(2):
        true, false = draw.random.sample(pool, 2), [draw.pick(pool), draw.fact()]
        conflicts = tiers.conflicts(true, false)
        assert plain.consistent(true, false) == tiers.consistent(true, false) == (not conflicts), (
            case,
            true,
            false,
        )
        for some_true, some_false in conflicts:
            assert some_true <= set(true) and some_false <= set(false)
            assert not plain.consistent(some_true, some_false), (case, some_true, some_false)
            if not tiers._reasoner._tiers.compiled.exact:
                continue  # a clash in the lower bound may have a smaller one by cases
            assert all(tiers.consistent(some_true - {fact}, some_false) for fact in some_true), (
                case,
                conflicts,
            )
            assert all(tiers.consistent(some_true, some_false - {fact}) for fact in some_false), (
                case,
                conflicts,
            )
    assert tiers.refuted(case.true, pool) == plain.refuted(case.true, pool), (case, pool)
    wanted = [*UNARY[:2], DIFFERENT]
    false = pool[:2]
    assert as_facts(tiers.entailed((), wanted, false)) == as_facts(plain.entailed((), wanted, false)), (
        case,
        false,
    )


def check_witness(case):
    """All that a witness leaves out can be false together."""
    tiers, plain = case.ontology(True), case.ontology(False)
    witness = as_facts(tiers.witness(case.true, (), case.read))
    everything = as_facts(plain.witness(case.true, (), case.read))
    assert (witness is None) == (everything is None), case
    assert witness is None or plain.consistent(case.true, everything - witness), (case, witness)


def compare_schemas(case):
    """The hierarchy is the same, and so is what follows."""
    tiers, plain, draw = case.ontology(True), case.ontology(False), case.draw
    assert tiers.classify(case.true) == plain.classify(case.true), case
    for axiom in (
        draw.axiom(),
        *(ax.SubClassOf(Class(a), Class(b)) for a, b in product("AB", "CD") if a == "A"),
    ):
        statements = [Statement(axiom)]
        assert tiers.entails(statements, case.true) == plain.entails(statements, case.true), (case, axiom)
