"""Explanations of random knowledge bases, checked from their text alone."""

import os
import random
import re
from itertools import product

import pytest

from reasoning import tasks
from reasoning.model.monitor import Monitor
from reasoning.model.names import DEFAULT_NAMESPACE
from reasoning.model.options import Options
from reasoning.model.terms import Fact
from reasoning.ontology.service import Ontology
from reasoning.semantics.registry import SEMANTICS
from tests.support import answers, load, report, verdict

SEEDS = range(int(os.environ.get("SURNIA_SEEDS", 30)))
NAMES = ("a", "b")
DECLARATIONS = "[tbox]\nClass: A, B, C\nObjectProperty: r\nIndividual: a, b\n"
RULE_AXIOMS = ["{} SubClassOf {}", "r some {} SubClassOf {}", "{} SubClassOf r only {}", "{} DisjointWith {}"]
OTHER_AXIOMS = ["{} SubClassOf r some {}", "{} SubClassOf {} or {}", "not {} SubClassOf {}"]


def knowledge_base(rng, semantics):
    shapes = RULE_AXIOMS + OTHER_AXIOMS * ("worl" not in semantics)
    axioms = {rng.choice(shapes).format(*rng.sample("ABC", 3)) for _ in range(rng.randint(1, 3))}
    facts = {f"{rng.choice('ABC')}({rng.choice(NAMES)})" for _ in range(rng.randint(1, 3))}
    facts |= {"r({}, {})".format(*rng.choices(NAMES, k=2))}
    rules = {"d(a).", "d(b)."}
    for _ in range(rng.randint(2, 4)):
        guard, variables = rng.choice([("d(X)", "X"), ("d(X), r(X, Y), d(Y)", "XY")])
        head, positive, negated = (f"{rng.choice('ABCppqq')}({rng.choice(variables)})" for _ in range(3))
        body = [guard] + [positive] * (rng.random() < 0.6)
        body += [f"not {negated}"] * (semantics != "owl" and rng.random() < 0.5)
        rules.add(f"{head * (rng.random() < 0.9)} :- {', '.join(body)}.".strip())
    return [*sorted(axioms), *sorted(facts), *sorted(rules)]


def text_of(statements):
    rules = [s for s in statements if s.endswith(".")]
    facts = [s for s in statements if s.endswith(")")]
    axioms = [s for s in statements if s not in rules + facts]
    return "\n".join([DECLARATIONS, *axioms, "[abox]", *facts, "[rules]", *rules])


def hermit_entails(statements, atom):
    kb = load(text_of(statements))
    name, *row = (DEFAULT_NAMESPACE + word for word in re.findall(r"\w+", atom))
    ontology = Ontology(
        kb.axioms,
        kb.blocks,
        Monitor(),
        individuals=kb.vocabulary.individuals,
        written=(),
        read=(),
        tiers=False,
    )
    return not ontology.consistent((), [Fact(name, tuple(row))])


def is_instance(rule, head, body):
    instances = (rule.replace("X", x).replace("Y", y) for x, y in product(NAMES, repeat=2))
    return f"{head} :- {', '.join(body)}." in instances


def check_proof(step, statements, semantics, proved, above=()):
    cited, premises = [c.text for c in step.statements], [child.text for child in step.children]
    assert set(cited) <= set(statements)
    assert step.text not in above
    for child in step.children:
        check_proof(child, statements, semantics, proved, (*above, step.text))
    if step.reason == "asserted":
        assert [text.rstrip(".") for text in cited] == [step.text]
    elif step.reason == "absent":
        assert answers(text_of(statements), step.text, semantics) == {"": "true"}
    elif step.reason == "rule" and cited[0].endswith("."):
        assert is_instance(cited[0], step.text, premises)
    elif step.reason in ("rule", "ontology"):
        parts = cited + premises
        assert hermit_entails(parts, step.text)
        if step.reason == "ontology":
            assert not any(hermit_entails([p for p in parts if p != spare], step.text) for spare in parts)
    else:
        assert (step.reason, step.note, step.text in proved) == ("holds", "proved above", True)
    proved.add(step.text)


def assert_minimal(statements, holds):
    assert holds(text_of(statements))
    assert not any(holds(text_of([s for s in statements if s != spare])) for spare in statements)


def words(step):
    return step.text + step.note + step.atom + "".join(map(words, step.children))


@pytest.mark.parametrize("seed", SEEDS)
def test_every_explanation_stands_up(seed):
    semantics = list(SEMANTICS)[seed % len(SEMANTICS)]
    statements = knowledge_base(random.Random(seed), semantics)
    kb, options = load(text_of(statements)), Options(semantics=semantics)
    atoms = [f"{name}({individual})" for name in "ABpq" for individual in NAMES]
    found = report(kb, atoms, semantics, possible=True)
    if found.errors:
        assert {error.code for error in found.errors} == {"not-stratified"}
    elif found.verdict == "inconsistent":
        conflicts = tasks.explain(kb, None, 2, options).explanations
        assert conflicts
        for conflict in conflicts:
            assert_minimal(
                [c.text for c in conflict.statements], lambda text: verdict(text, semantics) == "inconsistent"
            )
    else:
        for atom, result in zip(atoms, found.results, strict=True):
            (explanation,) = tasks.explain(kb, atom, 1, options).explanations
            tree, truth = explanation.tree, result.answers[0].truth if result.answers else None
            assert tree.text == atom
            assert not re.search(r"[\0$]", words(tree))
            if truth != "true":
                assert tree.reason in (
                    ("undefined",) if truth == "undefined" else ("not-known", "known-false")
                )
            elif tree.reason == "statements":
                cited = [c.text for c in explanation.statements]
                assert_minimal(cited, lambda text, atom=atom: answers(text, atom, semantics) == {"": "true"})
            else:
                check_proof(tree, statements, semantics, set())
