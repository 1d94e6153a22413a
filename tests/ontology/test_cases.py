"""Reasoning by cases: the bounds, and HermiT on what lies between them."""

# ruff: noqa: E501

import subprocess
import sys
import threading

import pytest

from reasoning.model import axioms as ax
from reasoning.model.diagnostics import LimitError, error
from reasoning.model.document import Statement
from reasoning.model.entities import Class, ObjectProperty
from reasoning.model.expressions import ObjectMaxCardinality
from reasoning.model.monitor import Monitor
from reasoning.model.terms import Fact
from reasoning.ontology.service import Ontology
from reasoning.solvers.hermit.reasoner import Hermit
from tests.ontology.support import ROOT, Service, facts

SEXES = "Person SubClassOf Male or Female\nMale DisjointWith Female\nMale or Female SubClassOf Sexed"


@pytest.fixture
def tested(monkeypatch):
    """The number of individuals in each test that HermiT runs."""
    sizes, test = [], Hermit.test
    monkeypatch.setattr(Hermit, "test", lambda self, f: sizes.append(len(f.individuals)) or test(self, f))
    return sizes


def people(count):
    return "\n".join(f"Person(p{n})\nknows(p{n}, p{(n + 1) % count})" for n in range(count))


def test_bounds_that_meet_need_no_hermit():
    service = Service("A SubClassOf B or C\nB or C SubClassOf D", "A(a)\nD(a)", ["D"])
    assert not service.exact
    assert service.rows("D") == {"a"}
    assert service.tier == 2


def test_equal_shapes_are_checked_once(tested):
    service = Service(SEXES + "\nknows Range Person", people(200), ["Sexed", "Male"], unique_names=True)
    assert len(service.rows("Sexed")) == 200
    neither = facts(*(f"{sex} p{n}" for sex in ("Male", "Female") for n in range(0, 200, 2)))
    conflicts = service.conflicts((), neither)
    assert len(conflicts) == 100
    assert (set(), facts("Male p8", "Female p8")) in conflicts
    assert set(tested) == {1}
    assert len(tested) < 20


def test_islands_around_a_nominal_are_checked_apart(tested):
    tbox = SEXES + "\nPerson SubClassOf livesOn value earth\nMale SubClassOf livesOn only Planet"
    service = Service(tbox + "\nPlanet DisjointWith Person", people(60) + "\nPlanet(earth)", ["Sexed"])
    assert len(service.rows("Sexed")) == 60
    assert max(tested) == 2


def test_counting_at_a_nominal_joins_the_islands():
    tbox = "Person SubClassOf sits value bench\nBench SubClassOf inverse sits max 2 Thing"
    abox = "Bench(bench)\n" + "\n".join(f"Other(o{n})" for n in range(20))
    assert Service(tbox, abox + "\nPerson(a)\nPerson(b)", unique_names=True).consistent()
    assert not Service(tbox, abox + "\nPerson(a)\nPerson(b)\nPerson(c)", unique_names=True).consistent()


def test_a_nominal_can_bound_the_size_of_the_domain():
    tbox = "Thing SubClassOf p value spy\nA SubClassOf r min 3 Thing"
    assert not Service(tbox, "A(a)\n(inverse p max 2 Thing)(spy)", []).consistent()


def test_a_choice_travels_along_a_long_chain():
    tbox = "A SubClassOf B or C\nB SubClassOf r only B\nC SubClassOf r only C\nB or C SubClassOf D"
    service = Service(tbox, "A(n0)\n" + "\n".join(f"r(n{n}, n{n + 1})" for n in range(60)), ["D", "B"])
    assert len(service.rows("D")) == 61
    assert service.rows("B") == set()


def test_many_different_names_are_kept_apart():
    abox = "\n".join(f"r(a, b{n})" for n in range(70))
    assert Service("Thing SubClassOf A or r max 1 Thing", abox, ["A"], unique_names=True).rows("A") == {"a"}


def test_property_facts_and_equalities_by_cases():
    tbox = "A SubClassOf (r value b) or (s value b)\nr SubPropertyOf t\ns SubPropertyOf t\nTransitive: t"
    assert Service(tbox, "A(a)\nt(b, c)").rows("t/2") == {"a b", "b c", "a c"}
    assert "a b" in Service("A SubClassOf {b, c}", "A(a)\na != c").rows("=")


def test_chains_with_inverses_that_hermit_misses():
    tbox = "Symmetric: u\nt InverseOf u\nt o r SubPropertyOf t\nA SubClassOf (r value a) or Nothing or B"
    assert "c a" in Service(tbox, "t(c, d)\nA(d)\n(not B)(d)").rows("u/2")


def test_refuted_by_cases():
    service = Service(SEXES + "\nSexed DisjointWith Rock", "Person(a)\nThing(b)", open=True)
    candidates = facts("Rock a", "Rock b", "Male a", "Female a", "Person b")
    assert service.refuted((), candidates) == facts("Rock a")


DATES = """
Early EquivalentTo on some xsd:date[< "2000-01-01"^^xsd:date]
Late EquivalentTo on some xsd:date[>= "2000-01-01"^^xsd:date]
Recent EquivalentTo on some xsd:date[> "2020-06-01"^^xsd:date]
Early or Late SubClassOf Dated
on some xsd:double SubClassOf Number
Functional: on
"""


@pytest.mark.parametrize("tiers", [True, False])
def test_dates_keep_their_order_and_their_kind(tiers):
    abox = '(on some xsd:date)(a)\nRecent(b)\non(c, "2000-01-01"^^xsd:date)\non(e, 1e0)'
    service = Service(DATES, abox, tiers=tiers)
    assert service.rows("Dated") == {"a", "b", "c"}
    assert service.rows("Late") == {"b", "c"}
    assert service.rows("Number") == {"e"}
    assert not service.consistent(facts("Early b"))
    assert service.monitor.complete


@pytest.mark.parametrize("tiers", [True, False])
def test_values_that_hermit_refuses_do_not_stop_it(tiers):
    abox = 'p(a, "P1D"^^xsd:duration)\np(b, "x"^^<urn:mine>)\np(c, "many"^^xsd:integer)\np(d, "PT24H"^^xsd:duration)'
    service = Service(
        SEXES + "\nPerson HasKey p", abox + "".join(f"\nPerson({n})" for n in "abcd"), tiers=tiers
    )
    assert service.rows("=") == {"a a", "b b", "c c", "d d", "a d", "d a"}
    assert service.monitor.complete


def test_a_facet_that_hermit_lacks_is_reported():
    service = Service(
        SEXES + "\nMale SubClassOf p some xsd:decimal[totalDigits 3]\nFunctional: p", "Person(a)"
    )
    assert service.rows("Sexed") == {"a"}
    assert [(d.code, d.span.line) for d in service.monitor.diagnostics] == [("weakened-datatype", 5)]
    assert not service.monitor.complete


def test_a_double_among_the_encoded_values_is_reported_and_not_misread():
    service = Service("p Range xsd:double", "p(a, 5e307)", tiers=False)
    assert service.consistent()
    assert not service.monitor.complete


def test_java_exceptions_become_diagnostics():
    r = ObjectProperty("r")
    axioms = [ax.TransitiveObjectProperty(r), ax.SubClassOf(Class("A"), ObjectMaxCardinality(2, r))]
    service = Ontology(
        list(map(Statement, axioms)), [], Monitor(), individuals=(), written=(), read=(), tiers=False
    )
    with pytest.raises(LimitError) as raised:
        service.consistent([Fact("A", ("a",))])
    assert raised.value.diagnostic.code == "reasoner-failed"


def test_stop_interrupts_hermit(monkeypatch):
    holes = ", ".join(f"h{n}" for n in range(14))
    pigeons = Service(f"A SubClassOf {{{holes}}}", "(r min 15 A)(a)")
    reason, test = error("timeout", "Stopped."), Hermit.test

    def stopped_soon(self, given):
        threading.Timer(0.1, pigeons.monitor.stop, [reason]).start()
        return test(self, given)

    with monkeypatch.context() as patch, pytest.raises(LimitError) as raised:
        patch.setattr(Hermit, "test", stopped_soon)
        pigeons.consistent()
    assert raised.value.diagnostic == reason
    assert Service(SEXES, "Person(a)").rows("Sexed") == {"a"}


def test_java_is_silent_and_leaves_signals_to_python(monkeypatch):
    monkeypatch.setenv("JAVA_TOOL_OPTIONS", "-Xmx1m")
    script = f"""
import signal, sys, threading
from tests.ontology.support import Service
thread = threading.Thread(target=lambda: print(Service({SEXES!r}, "Person(a)").rows("Sexed")))
thread.start()
thread.join()
try:
    signal.raise_signal(signal.SIGINT)
    threading.Event().wait(5)
except KeyboardInterrupt:
    print("interrupted", "owlready2" in sys.modules)
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, cwd=ROOT, timeout=120
    )
    assert (done.stdout, done.stderr, done.returncode) == ("{'a'}\ninterrupted False\n", "", 0)
