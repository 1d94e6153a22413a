import pickle

import pytest

from reasoning.assist import snippets
from reasoning.assist.completion import complete
from reasoning.assist.folding import fold_ranges
from reasoning.assist.index import build_index, hover
from reasoning.assist.symbols import expand
from reasoning.model.document import TableColumn
from reasoning.model.reports import Answer, QueryResult
from tests.support import load

TEXT = """@prefix ex: <urn:e#>
[tbox]
Person SubClassOf parent some ex:Pet
rdfs:comment(Person, "A <b>human</b>")
rdfs:label(EX_0001, "long trip")
Class: EX_0001
[abox]
Person(Paula)
parent(Paula, pete)
age(pete, 3)
[rules]
pays(pete).
"""


@pytest.fixture(scope="module")
def index():
    return pickle.loads(pickle.dumps(build_index(load(TEXT))))


@pytest.mark.parametrize(
    ("section", "before", "first"),
    [
        ("tbox", "A SubClassOf pe", ["Person", "ex:Pet"]),
        ("tbox", "A SubClassOf B\nPerson s", ["SubClassOf"]),
        ("tbox", "parent s", ["some", "Self", "SubPropertyOf"]),
        ("tbox", "A SubClassOf Person ", ["and", "or"]),
        ("tbox", "A SubClassOf (parent value p", ["Paula", "pete"]),
        ("tbox", "A SubClassOf age some dec", ["xsd:decimal"]),
        ("tbox", "Transitive: ", ["parent", "age"]),
        ("tbox", "Trans", ["Transitive:"]),
        ("tbox", "A ⊑ 'lo", ["'long trip'"]),
        ("tbox", "A ⊑ trip", ["'long trip'"]),
        ("tbox", "A ⊑ \\sqc", ["⊓", "⊔"]),
        ("abox", "parent(pete, P", ["Paula", "pete"]),
        ("abox", 'age(pete, "1"^^xsd:inte', ["xsd:integer"]),
        ("rules", "q(Z). p(Price) :-\n  parent(Price, P", ["Price", ":Paula", "pete"]),
        ("rules", "p(X) :- not pa", ["pays", "parent"]),
        ("rules", "p(X) :- greaterThanO", ["swrlb:greaterThanOrEqual"]),
        ("rules", "p(X) :- (not Pers", ["Person"]),
        ("queries", "pays(X) ex", ["expect"]),
        ("header", "@semantics worl-", ["worl-wf", "worl-stable"]),
        ("header", "@im", ["@import"]),
        ("abox", "% pe", []),
        ("abox", 'age(pete, "pe', []),
    ],
)
def test_completion_fits_the_position(index, section, before, first):
    found = complete(index, section, before)
    assert [item.text for item in found.items] == first


def test_completion_replaces_the_typed_part(index):
    assert [complete(index, "tbox", before).typed for before in ("A ⊑ ex:P", "A ⊑ 'long t", "A ⊑ ")] == [
        4,
        7,
        0,
    ]


def test_hover_and_colour(index):
    line = "pays(Paula) :- Person(:Paula), 'long trip'(X), ex:Pet(X)."
    closed, variable, person, individual, labelled, prefixed = (
        hover(index, "rules", line, c) for c in (1, 7, 17, 24, 35, 50)
    )
    assert closed.lines[0].startswith("Closed")
    assert variable.lines == ["A variable.", "For the individual, write :Paula."]
    assert person.lines[1:] == ["A <b>human</b>", "<urn:surnia:kb#Person>"]
    assert (individual.lines[0], labelled.title, prefixed.lines[-1]) == (
        "Individual.",
        "EX_0001",
        "<urn:e#Pet>",
    )
    assert (index.closed, {"Person", "'long trip'"} <= index.open) == ({"pays"}, True)


def test_symbols_expand_outside_texts_and_comments():
    befores = ("A \\sqsubseteq", "A \\sqsub", 'p(a, "\\top', "% \\top")
    assert [expand(before) for before in befores] == [(11, "⊑"), None, None, None]


def test_annotations_fold_under_the_line_above():
    text = 'AnnotationProperty: n\n\nClass: A\nrdfs:label(A, "|")\nn(A, 1)\nA ⊑ B\n  {| n 1,\n  n 2 |}\nA(a)'
    assert fold_ranges(text) == [(3, 5), (6, 8)]


def test_snippets():
    assert snippets.with_semantics("% T\n@semantics owl % x", "mknf") == "% T\n@semantics mknf % x"
    assert snippets.with_semantics("% T\n\n[tbox]", "owl") == "% T\n@semantics owl\n\n[tbox]"
    assert snippets.with_semantics("", "owl") == "@semantics owl"
    assert snippets.instantiate('?- X(X, ?y, "X").', ["X", "?y"], ["Mary", "2"]) == 'X(:Mary, 2, "X")'
    assert snippets.instantiate("A and B", ["X"], ["a"]) == "(A and B)(a)"
    result = QueryResult("", ["X"], [Answer(("a",), "true"), Answer(("b",), "undefined")])
    assert (
        snippets.with_expectation("?- p(X) expect {}. % c", result) == "?- p(X) expect {a, undefined b}. % c"
    )
    assert snippets.facts_line("my prices", "a.csv", [TableColumn("a b", "individual")]) == (
        '@facts my_prices "a.csv" ("a b": individual)'
    )
    assert snippets.toggle_comment("  a\n\n   % b") == "  % a\n\n  %  % b"
    assert snippets.toggle_comment("  % a\n\n  %  % b") == "  a\n\n   % b"
