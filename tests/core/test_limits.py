import pytest

from reasoning.model import limits
from tests.support import report


@pytest.mark.parametrize("semantics", ["sworl", "mknf", "owl", "r-hybrid", "mknf-stable"])
def test_a_runaway_rule_is_stopped_and_named(monkeypatch, semantics):
    monkeypatch.setattr(limits, "MAX_COMPUTED_VALUES", 500)
    found = report("[rules]\nn(0).\nn(X + 1) :- n(X).", ["n(X)"], semantics)
    assert found.stopped
    assert [(d.code, d.span.line) for d in found.errors] == [("limit", 3)]


def test_many_values_are_fine_where_no_rule_feeds_on_them(monkeypatch):
    monkeypatch.setattr(limits, "MAX_COMPUTED_VALUES", 5)
    facts = " ".join(f"n({n})." for n in range(50))
    assert len(report(f"[rules]\n{facts}\nm(X + 100) :- n(X).", ["m(X)"], "sworl").results[0].answers) == 50


def test_a_number_that_keeps_squaring_is_stopped():
    found = report("[rules]\nn(2).\nn(X * X) :- n(X).", ["n(X)"], "sworl")
    assert [(d.code, d.span.line) for d in found.errors] == [("limit", 3)]


def test_a_huge_product_is_refused_before_grounding():
    facts = " ".join(f"d(c{n})." for n in range(400))
    found = report(f"[rules]\n{facts}\np(X, Y, Z) :- d(X), d(Y), d(Z).", ["p(X, Y, Z)"], "sworl")
    assert [(d.code, d.span.line) for d in found.errors] == [("limit", 3)]
