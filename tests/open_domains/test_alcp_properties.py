"""alcp on random knowledge bases: against whole completion graphs, and against other semantics."""

import pytest

from reasoning import tasks
from reasoning.model.names import DEFAULT_NAMESPACE
from reasoning.model.options import Options
from tests.open_domains.naive_alcp import Naive
from tests.open_domains.random_texts import ALC, EL, concept, datalog_rules, ontology, seeded
from tests.open_domains.test_g_hybrid_properties import tables
from tests.support import answers, load, models, verdict

LEVELS = [("A", "B"), ("C", "D"), ("E", "F")]


def finite_trees(rng):
    """An existential leads from the classes of one level to those of the next."""
    lines = ["[tbox]", "Class: A, B, C, D, E, F", "ObjectProperty: r, s", "Individual: a, b"]
    for sub, (first, second) in [("A", LEVELS[1]), ("C", LEVELS[2])]:
        fillers = [first, first, second, f"({first} and {second})", f"({first} or {second})"]
        lines += [
            f"{sub} SubClassOf {rng.choice('rrs')} some {f}" for f in rng.sample(fillers, rng.randint(1, 2))
        ]
    lines += rng.sample(
        ["r some (D and D) SubClassOf B", "r some (F or F) SubClassOf D", "E SubClassOf F", ""], 2
    )
    lines += ["[abox]", rng.choice(["A(a)", "A(a)", "(A or B)(a)"]), rng.choice(["C(b)", "D(b)", "E(b)"])]
    lines += rng.sample(["r(a, b)", "r(b, b)", "s(b, a)", "", ""], 1)
    return (
        "\n".join([*lines, "[rules]", *(long_rule(rng, head) for head in ["p", rng.choice("qqqD")])]) + "\n"
    )


def long_rule(rng, head):
    bound, body = ["X"], []
    for new in "YZW"[: rng.randint(1, 3)]:
        old, role = rng.choice(bound), rng.choice("rrrs")
        body.append(
            rng.choice(
                [f"{role}({old}, {new})"] * 4 + [f"{role}({new}, {old})", f"{rng.choice('CDEF')}({new})"]
            )
        )
        bound.append(new)
    if "X" not in "".join(body):
        body.append("A(X)")
    for _ in range(rng.randint(0, 3)):
        one, other = rng.sample(bound, 2)
        name, sign = rng.choice("CDEFpq"), rng.choice(["", "not "])
        tests = [
            f"{one} != {other}",
            f"{one} != {other}",
            f"{one} = {other}",
            f"{one} != b",
            f"{sign}r({one}, {other})",
        ]
        body.append(
            rng.choice([*tests, f"not r({one}, _)", f"not s(_, {one})", *[f"{sign}{name}({one})"] * 4])
        )
    return f"{head}(X) :- {', '.join(body)}."


@pytest.mark.parametrize("seed", range(10))
def test_answers_are_those_of_all_completion_graphs(seed):
    kb = load(finite_trees(seeded(seed)))
    graphs = list(Naive(kb).models())
    expected = {}
    for predicate, name in [(predicate, name) for predicate in "pqBD" for name in "ab"]:
        count = sum((DEFAULT_NAMESPACE + predicate, (DEFAULT_NAMESPACE + name,)) in graph for graph in graphs)
        if count:
            expected[predicate, name] = "true" if count == len(graphs) else "possible"
    assert tables(kb, "pqBD", "alcp") == ("consistent" if graphs else "inconsistent", expected)


@pytest.mark.parametrize("seed", range(4, 10))
def test_without_rules_it_agrees_with_owl(seed):
    rng = seeded(seed)
    text = ontology(rng, ALC, "abc", (4, 6))
    assert tables(text, "ABC", "alcp", possible=False) == tables(text, "ABC", "owl", possible=False)
    query = f"({concept(rng, 2, ALC)})(X)"
    assert answers(text, query, "alcp") == answers(text, query, "owl")


@pytest.mark.parametrize("seed", range(6))
def test_without_choices_only_what_follows_is_possible(seed):
    """The trees are infinite, and a concept that rests only on an endless descent must stay out."""
    text = ontology(seeded(seed), EL, "ab", (4, 8)) + "[tbox]\nA SubClassOf r some A\nr some B SubClassOf B\n"
    assert tables(text, "ABC", "alcp") == tables(text, "ABC", "owl", possible=False)


@pytest.mark.parametrize("seed", range(4, 7))
def test_a_rule_matches_what_its_body_as_a_class_does(seed):
    rng = seeded(seed)
    first, second = rng.choices("ABC", k=2)
    text = ontology(rng, ALC) + f"[rules]\np(X) :- r(X, Y), {first}(Y), r(Y, Z), r(Z, W), {second}(W).\n"
    as_class = f"(r some ({first} and (r some (r some {second}))))(X)"
    assert answers(text, "p(X)", "alcp", possible=True) == answers(text, as_class, "alcp", possible=True)
    assert bool(tasks.models(load(text), 2, Options(semantics="alcp")).models) == (
        verdict(text, "alcp") == "consistent"
    )


@pytest.mark.parametrize("seed", range(5))
def test_without_a_tbox_it_gives_the_stable_models(seed):
    rules = datalog_rules(seeded(seed))
    assert tables(rules, "pqs", "alcp") == tables(rules, "pqs", "worl-stable")
    assert models(rules, "alcp") == models(rules, "worl-stable")
