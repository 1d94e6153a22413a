"""Entailment of each kind of axiom, the fragment checks, and names for class atoms."""

# ruff: noqa: E501

import pytest

from reasoning.model.diagnostics import LimitError
from reasoning.model.program import Clause
from reasoning.model.rules import Atom
from reasoning.ontology.fragment import global_restrictions, refuse_axiom
from reasoning.ontology.naming import DIFFERENT, is_open, name_atoms
from tests.ontology.support import Service, parsed
from tests.support import load

KINDS = "ObjectProperty: r, s, t\nDataProperty: p, q\n"

# Each premise entails its conclusion, and no premise at all does not.
# fmt: off
FOLLOWS = [
    ("A SubClassOf B and C", "A SubClassOf C"),
    ("A SubClassOf B\nB SubClassOf A", "A EquivalentTo B"),
    ("A SubClassOf not B", "B DisjointWith A"),
    ("r SubPropertyOf s\ns SubPropertyOf t", "r SubPropertyOf t"),
    ("Transitive: t\nr SubPropertyOf t\ns SubPropertyOf t", "r o s SubPropertyOf t"),
    ("r o r SubPropertyOf r", "Transitive: r"),
    ("r InverseOf r", "Symmetric: r"),
    ("r InverseOf s", "s InverseOf r"),
    ("Thing SubClassOf r max 1 Thing", "Functional: r"),
    ("Functional: s\nr InverseOf s", "InverseFunctional: r"),
    ("Reflexive: r\nr SubPropertyOf s", "Reflexive: s"),
    ("Asymmetric: r", "Irreflexive: r"),
    ("r Domain A\nr Range not A", "Asymmetric: r"),
    ("r Range A\ns Range not A", "r DisjointWith s"),
    ("r InverseOf s\nr Range A", "s Domain A"),
    ("p Range {1}\nThing SubClassOf q value 1", "p SubPropertyOf q"),
    ("p Range xsd:integer\nq Range xsd:string", "p DisjointWith q"),
    ("p Range {1}", "Functional: p"),
    ("p Range xsd:byte", "p Range xsd:short"),
    ("p SubPropertyOf q\nq Domain A", "p Domain A"),
    ("InverseFunctional: r", "A HasKey r"),
    ("B HasKey q\nA SubClassOf B\np SubPropertyOf q", "A HasKey p"),
]
FOLLOWS_OF_INDIVIDUALS = [
    ("(r only A)(a)\nr(a, b)", "A(b)"),
    ("(r value b)(a)", "r(a, b)"),
    ("(r only A)(a)\n(not A)(b)", "(not r)(a, b)"),
    ("(p some xsd:integer[> 1, < 3])(a)", "p(a, 2)"),
    ("(p only xsd:string)(a)", "(not p)(a, 2)"),
    ("({b})(a)", "a = b"),
    ("A(a)\n(not A)(b)", "a != b"),
    ("(r some (A and s value b))(a)", "r(a, _:x)\nA(_:x)\ns(_:x, b)"),
    ("(r some (s some A))(a)", "s(_:x, _:y)\nA(_:y)\nr(_:z, _:x)"),
    ("(r some (s Self and p value 1))(a)", "s(_:x, _:x)\np(_:x, 1)"),
]
# fmt: on


@pytest.mark.parametrize(("premise", "conclusion"), FOLLOWS)
def test_axioms(premise, conclusion):
    assert Service(KINDS + premise).implies(KINDS + conclusion)
    assert not Service(KINDS).implies(KINDS + conclusion)


@pytest.mark.parametrize(("premise", "conclusion"), FOLLOWS_OF_INDIVIDUALS)
def test_assertions(premise, conclusion):
    assert Service(KINDS, premise).implies(KINDS, conclusion)
    assert not Service(KINDS).implies(KINDS, conclusion)


def test_one_anonymous_individual_must_fit_all_its_assertions():
    assert not Service("", "(r some A)(a)\n(r some B)(a)").implies("", "r(a, _:x)\nA(_:x)\nB(_:x)")


def test_a_cycle_of_anonymous_individuals_is_unknown():
    with pytest.raises(LimitError, match="must form trees"):
        Service("", "r(a, b)").implies("", "r(_:x, _:y)\ns(_:y, _:x)")


def test_satisfiable():
    service = Service("A SubClassOf B or C\nD DisjointWith B\nD DisjointWith C")
    impossible, possible = (s.content.sup for s in parsed("X SubClassOf A and D\nX SubClassOf A or D").axioms)
    assert not service.satisfiable(impossible)
    assert service.satisfiable(possible)


@pytest.mark.parametrize(
    ("tbox", "expected"),
    [
        ("Transitive: r\nr SubPropertyOf s\nFunctional: s\nA SubClassOf s some B", [("non-simple-property", 4)]),
        ("Transitive: r\nFunctional: r", []),
        ("r o s o r SubPropertyOf r\nA SubClassOf B or C", [("irregular-chain", 2)]),
        ("r o s SubPropertyOf t\nt SubPropertyOf s\ns o r SubPropertyOf r\nA SubClassOf B or C", [("irregular-chain", 2), ("irregular-chain", 4)]),
        ("r o s SubPropertyOf r\nTransitive: s\nA SubClassOf B or C", []),
    ],
)  # fmt: skip
def test_global_restrictions(tbox, expected):
    found = global_restrictions(parsed(tbox))
    assert sorted({(d.code, d.span.line) for d in found}) == expected


def test_a_non_simple_property_names_both_axioms():
    tbox = "Transitive: r\nA SubClassOf r max 2 B"
    (found,) = global_restrictions(parsed(tbox))
    assert (found.span.line, [span.line for span in found.related]) == (3, [2])
    with pytest.raises(LimitError, match="line 2"):
        Service(tbox, "A(a)\nB(b)\nr(a, b)").consistent()


def test_only_owl_is_accepted():
    kb = parsed("Relation: R/3\nA SubClassOf exists[1] R\nA SubClassOf r some B")
    assert [refuse_axiom(s.content) is None for s in kb.axioms] == [False, True]


def test_class_atoms_are_named_in_the_direction_that_they_are_used():
    kb = load(
        "[abox]\nr(a, b)\n[rules]\n(A or B)(X) :- (r some C)(X), (inverse r)(X, Y), differentFrom(X, Y)."
    )
    rule = kb.rules[0].content
    (clause,), axioms = name_atoms([Clause(rule.head, rule.body)], kb)
    assert all(isinstance(atom, Atom) and is_open(atom.predicate, kb) for atom in clause.head + clause.body)
    assert axioms[0].content.sub.iri == clause.head[0].name
    assert axioms[1].content.sup.iri == clause.body[0].name
    assert clause.body[1].arguments == rule.body[1].arguments[::-1]
    assert clause.body[2].predicate == DIFFERENT
    assert len(name_atoms([Clause(rule.head, rule.body)], kb, both_ways=True)[1]) == len(axioms) + 2
