"""A program written against the whole public API of release 0.1. Later releases must run it unchanged."""

import sys
from decimal import Decimal
from pathlib import Path

import reasoning

folder = Path(sys.argv[1])
TEXT = """@semantics mknf
@prefix : <http://example.org/zoo#>
[tbox]
Penguin SubClassOf Bird
Swimmer EquivalentTo Penguin
Bird DisjointWith Fish
Odd SubClassOf Bird and Fish
[abox]
Bird(tweety)
Penguin(pingu)
weight(pingu, 4.5)
[rules]
flies(X) :- Bird(X), not Penguin(X).
[queries]
?- flies(X) expect {tweety}.
"""
ZOO = "http://example.org/zoo#"

assert isinstance(reasoning.__version__, str)
kb = reasoning.parse(TEXT, path=folder / "zoo.hkb")
assert isinstance(kb, reasoning.KnowledgeBase)

checked = kb.check(semantics="mknf")
(diagnostic,) = checked.diagnostics
assert (diagnostic.severity, diagnostic.code, checked.errors) == ("warning", "not-dl-safe", [])
assert (Path(diagnostic.span.file).name, diagnostic.span.line, diagnostic.span.column) == ("zoo.hkb", 13, 7)
assert "X" in diagnostic.message
(rule,) = checked.rules
assert (rule.span.line, rule.text.startswith("flies(X)")) == (13, True)
assert (rule.not_datalog_safe, rule.not_dl_safe, rule.not_weakly_safe, rule.not_guarded) == (
    [],
    ["X"],
    ["X"],
    [],
)

report = kb.query(
    "flies(X)", "weight(X, W)",
    semantics=None, skip_unsupported=False, possible=False, engine="bottom-up", max_domain=4, timeout=600,
)  # fmt: skip
assert (report.verdict, report.complete, report.stopped, report.semantics) == (
    "consistent",
    True,
    False,
    "mknf",
)
first, second = report.results
assert (first.query, first.variables) == ("flies(X)", ["X"])
assert [(answer.values, answer.truth) for answer in second.answers] == [(("pingu", "4.5"), "true")]
assert kb.query().results[0].answers == first.answers
assert kb.query("flies(tweety)", engine="slg").verdict == "unchecked"

found = kb.models(limit=1)
(model,) = found.models
assert (found.verdict, found.more, model.undefined) == ("consistent", False, [])
assert ("flies", ("tweety",), "flies(tweety)") in [(f.predicate, f.arguments, str(f)) for f in model.true]

assert kb.satisfiable("Odd", semantics="mknf").holds is False
assert kb.entails(reasoning.parse(f"@prefix : <{ZOO}>\n[tbox]\nSwimmer SubClassOf Bird")).holds is True

hierarchy = kb.classify()
assert (ZOO + "Penguin", ZOO + "Bird") in hierarchy.subclasses
assert (hierarchy.equivalent, hierarchy.unsatisfiable) == (
    [[ZOO + "Penguin", ZOO + "Swimmer"]],
    [ZOO + "Odd"],
)

(explanation,) = kb.explain("flies(tweety)", limit=1).explanations
assert [(cited.span.line, cited.text[:6]) for cited in explanation.statements] == [
    (9, "Bird(t"),
    (13, "flies("),
]
tree = explanation.tree
assert (tree.reason, tree.text, len(tree.statements), isinstance(tree.note, str)) == (
    "rule",
    "flies(tweety)",
    1,
    True,
)
assert [child.reason for child in tree.children] == ["asserted", "absent"]

comparison = kb.compare("flies(X)")
assert comparison.results["sworl"].results[0].answers == first.answers
assert comparison.refused["owl"][0].code == "outside-fragment"

assert "Bird(X) :- Penguin(X)." in kb.translate(semantics="sworl").program

(expectation,) = kb.test().expectations
assert (expectation.query, expectation.span.line) == ("flies(X)", 15)
assert (expectation.passed, expectation.missing, expectation.unexpected) == (True, [], [])

assert kb.save(folder / "zoo.ttl").complete
kb.save(folder / "inferred.hkb", inferred=True)
for copy in (
    reasoning.load(folder / "zoo.ttl"),
    reasoning.from_rdflib(kb.to_rdflib(), path=None),
    reasoning.from_owlready(kb.to_owlready(), path=None),
    reasoning.load(folder / "inferred.hkb"),
):
    assert len(copy.query(f"<{ZOO}flies>(X)").results[0].answers) == 1

calls = []
heavy = reasoning.parse(TEXT + "[rules]\nheavy(X) :- weight(X, W), tooMuch(X, W).")
heavy.register("tooMuch", lambda who, weight: calls.append((who, weight)) or weight > 4)
assert [answer.values for answer in heavy.query("heavy(X)").results[0].answers] == [("pingu",)]
assert set(calls) == {(ZOO + "pingu", Decimal("4.5"))}

try:
    reasoning.load(folder / "absent.hkb")
except reasoning.SurniaError as problem:
    assert problem.diagnostic.code == "unreadable-file"
    print("done")
