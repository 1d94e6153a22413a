"""Horn ontologies are decided by Datalog alone."""

# ruff: noqa: E501

import subprocess
import sys

import pytest

from reasoning.model.program import CLASH
from reasoning.ontology import saturation
from tests.ontology.support import ROOT, Service, facts

ADULTS = """
Functional: age
age Range xsd:integer
Person SubClassOf age exactly 1 xsd:integer
Adult EquivalentTo Person and age some xsd:integer[>= 18]
Senior EquivalentTo Person and age some xsd:integer[>= 65]
Minor SubClassOf age some xsd:integer[< 18]
"""

# fmt: off
CASES = {
    "existential": ("A SubClassOf r some B\nB SubClassOf C\nr some C SubClassOf D", "A(a)\nC(b)", "D", {"a"}),
    "cycle": ("A SubClassOf r some A\nr some (r some A) SubClassOf D", "A(a)", "D", {"a"}),
    "down and up": ("A SubClassOf r some B\nE SubClassOf r only C\nB and C SubClassOf inverse r only D", "A(a)\nE(a)\nA(b)", "D", {"a"}),
    "witness is a name": ("A SubClassOf r some B\nFunctional: r", "A(a)\nr(a, b)\nr(c, d)", "B", {"b"}),
    "witnesses merge": ("A SubClassOf r some B\nE SubClassOf r some C\nFunctional: r\nr some (B and C) SubClassOf D", "A(a)\nE(a)\nA(b)", "D", {"a"}),
    "witness is the grandparent": ("A SubClassOf r some B\nB SubClassOf inverse r some D\nInverseFunctional: r", "A(a)", "D", {"a"}),
    "transitive": ("Transitive: r\nA SubClassOf r some (r some B)\nr some B SubClassOf D", "A(a)\nr(b, a)", "D", {"a", "b"}),
    "loop through a witness": ("Transitive: r\nSymmetric: r\nA SubClassOf r some B", "A(a)\nB(b)", "r/2", {"a a"}),
    "chain": ("r o s SubPropertyOf t\nA SubClassOf s some B\nt some B SubClassOf D", "r(a, b)\nA(b)", "D", {"a"}),
    "value of a witness": ("A SubClassOf r some (s value c)\nr some (s some C) SubClassOf D", "A(a)\nC(c)", "D", {"a"}),
    "witness types a name": ("A SubClassOf r some (s value c)\ns Range D", "A(a)", "D", {"c"}),
    "self": ("A SubClassOf r some B\nB SubClassOf s Self\ns Domain C\nr some C SubClassOf D", "A(a)", "D", {"a"}),
    "key": ("A HasKey id", "A(a)\nA(b)\nid(a, 1)\nid(b, 1.0)\nid(c, 1)\nD(a)", "D", {"a", "b"}),
    "stated ages": (ADULTS, "Person(a)\nage(a, 20)\nPerson(b)\nage(b, 3)\nSenior(c)\nPerson(d)", "Adult", {"a", "c"}),
    "top property": ("owl:topObjectProperty some A SubClassOf D", "A(a)\nB(b)", "D", {"a", "b"}),
}
# fmt: on


@pytest.mark.parametrize("name", CASES)
def test_exact(name):
    tbox, abox, asked, expected = CASES[name]
    service = Service(tbox, abox, [asked])
    assert service.exact
    assert service.rows(asked) == expected
    assert service.tier == 1


@pytest.mark.parametrize(
    ("tbox", "abox"),
    [
        ("A SubClassOf r some (B and C)\nB DisjointWith C", "A(a)"),
        ("A SubClassOf r min 2 B\nFunctional: r", "A(a)"),
        ("Functional: r", "r(a, b)\nr(a, c)\nb != c"),
        ("Transitive: r", "r(a, b)\nr(b, c)\n(not r)(a, c)"),
        ("Functional: p", "p(a, 1)\np(a, 1e0)"),
        ("Thing SubClassOf Nothing", ""),
        (ADULTS, "Adult(a)\nMinor(a)"),
        (ADULTS, "Adult(a)\nage(a, 17)"),
        (ADULTS, 'age(a, "old")'),
    ],
)
def test_contradictions(tbox, abox):
    service = Service(tbox, abox)
    assert not service.consistent()
    assert service.tier == 1
    assert any(CLASH in clause.defines for clause in service.lower().clauses)


@pytest.mark.parametrize(
    ("tbox", "abox", "asked", "expected"),
    [
        ("A SubClassOf B or C\nB SubClassOf D\nC SubClassOf D", "A(a)", "D", {"a"}),
        ("A SubClassOf r some (B and {b})", "A(a)", "B", {"b"}),
        ("A SubClassOf r some B\nr o inverse r SubPropertyOf t", "A(a)", "t/2", {"a a"}),
        ("A SubClassOf p some xsd:integer[> 4, < 6]", "A(a)", "p/2", {"a 5"}),
        ("p some xsd:integer[> 0] SubClassOf D\np some xsd:integer[< 5] SubClassOf D", "(p some xsd:integer)(a)", "D", {"a"}),
    ],
)  # fmt: skip
def test_not_exact_and_still_right(tbox, abox, asked, expected):
    service = Service(tbox, abox, [asked])
    assert not service.exact
    assert service.rows(asked) == expected


def test_a_choice_of_few_values_takes_cases():
    assert Service("", "(p min 2 {1, 2})(a)").rows("p/2") == {"a 1", "a 2"}
    assert not Service("", "(p some {1, 2})(a)\n(not p)(a, 1)\n(not p)(a, 2)", []).consistent()
    assert not Service("", "(p some xsd:boolean)(a)\n(not p)(a, true)\n(not p)(a, false)", []).consistent()
    assert Service("A SubClassOf p some xsd:int[> 0]", "A(a)\n(not p)(a, 1)").exact


def test_a_disjunction_that_nothing_depends_on_costs_nothing():
    assert Service("A SubClassOf B or C\nA SubClassOf D", "A(a)", ["D", "B"]).exact


def test_too_many_conditions_fall_back_to_hermit(monkeypatch):
    monkeypatch.setattr(saturation, "_BASE_BUDGET", 0)
    monkeypatch.setattr(saturation, "_BUDGET_PER_RULE", 0)
    tbox, abox, asked, expected = CASES["down and up"]
    service = Service(tbox, abox, [asked])
    assert not service.exact
    assert service.rows(asked) == expected


def test_conflicts_are_minimal_and_all_found():
    service = Service("A SubClassOf r only B\nB DisjointWith C", "r(a, b)\nr(c, d)", open=True)
    found = service.conflicts(facts("A a", "C b", "A c", "C a"), facts("B d", "B a"))
    assert found == [(facts("A a", "C b"), set()), (facts("A c"), facts("B d"))]
    assert service.refuted(facts("A a"), facts("C b", "C d")) == facts("C b")
    assert service.tier == 1


def test_unique_names_cost_nothing_where_nothing_forces_an_equality():
    names = "\n".join(f"A(a{n})" for n in range(50))
    assert len(Service("A SubClassOf B", names, unique_names=True).lower().clauses) == 1
    assert not Service("Functional: r", "r(a, b)\nr(a, c)", unique_names=True).consistent()


def test_classification():
    tbox = """
Finger SubClassOf partOf some Hand
Hand SubClassOf partOf some Arm
Transitive: partOf
ArmPart EquivalentTo partOf some Arm
Digit EquivalentTo Finger
Left SubClassOf side some L
Right SubClassOf side some R
Functional: side
L DisjointWith R
Both SubClassOf Left and Right
"""
    service = Service(tbox)
    hierarchy = service.classify()
    short = {tuple(name.rpartition("#")[2] for name in pair) for pair in hierarchy.subclasses}
    assert {sub for sub, sup in short if sup == "ArmPart"} == {"Finger", "Digit", "Hand"}
    assert ("Finger", "Thing") not in short
    assert hierarchy.equivalent == [["urn:surnia:kb#Digit", "urn:surnia:kb#Finger"]]
    assert hierarchy.unsatisfiable == ["urn:surnia:kb#Both"]
    assert service.tier == 1


def test_java_is_not_even_imported():
    script = (
        "import sys; from tests.ontology.support import Service;"
        "s = Service('A SubClassOf r some B\\nr some B SubClassOf C', 'A(a)');"
        "print(s.rows('C'), len(s.classify().subclasses), 'jpype' in sys.modules)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, cwd=ROOT, check=True
    )
    assert done.stdout == "{'a'} 3 False\n"
