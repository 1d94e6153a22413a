"""What other tools see of a knowledge base, and what Surnia gets back."""

import difflib

import pytest
import rdflib

from reasoning.formats import interop, owl
from reasoning.formats.loader import Loader
from reasoning.model.names import OWL, SWRL
from reasoning.model.terms import Literal
from reasoning.model.vocabulary import Vocabulary, vocabulary_of
from tests.formats.owl.reading import EX, WRITTEN, hkb, read, said, write
from tests.generators import random_document
from tests.support import answers

SHOP = f"""@semantics worl-wf
@prefix : <{EX}>
[tbox]
Book SubClassOf Item
[abox]
Book(emma)
Item(_:lamp)
price(emma, 10)
[rules]
stocked(emma).
weight(emma, 2).
rate(3).
sold(emma, ann, 2).
gross(X, P * 1.5 + 1) :- price(X, P).
half(X, H) :- price(X, P), H = P / 4.
copy(X, Q) :- price(X, P), Q = P.
heavy(X) :- weight(X, W), W >= 2, price(X, _).
other(X, Y) :- stocked(X), sold(_, Y, _), X != Y.
missing(X) :- Item(X), not stocked(X).
[queries]
?- heavy(X).
"""
QUERIES = [
    "gross(X, Y)",
    "half(X, Y)",
    "copy(X, Y)",
    "heavy(X)",
    "other(X, Y)",
    "rate(X)",
    "Item(X), not missing(X)",
]


@pytest.mark.parametrize("syntax", WRITTEN)
def test_a_knowledge_base_keeps_its_answers(tmp_path, syntax):
    original = Loader().load_text(SHOP)
    path = tmp_path / "shop.owl"
    path.write_bytes(write(original.document, syntax))
    copy = Loader().load(path)
    assert copy.document.semantics == "worl-wf"
    assert copy.own_queries == original.own_queries
    assert copy.vocabulary.closed_predicates() == original.vocabulary.closed_predicates()
    assert answers(copy, "gross(X, Y)") == {"emma 16": "true"}
    for query in QUERIES:
        assert answers(copy, query) == answers(original, query) != {}


def test_other_tools_see_swrl_and_are_told_of_the_rest():
    document = Loader().load_text(SHOP).document
    graph, ex = rdflib.Graph().parse(data=write(document, "rdfxml"), format="xml"), rdflib.Namespace(EX)
    assert len(set(graph.subjects(rdflib.RDF.type, rdflib.URIRef(SWRL + "Imp")))) == 4
    assert (ex.emma, rdflib.RDF.type, ex.stocked) in graph
    assert (ex.weight, rdflib.RDF.type, rdflib.OWL.DatatypeProperty) in graph
    losses = owl.losses(document, "rdfxml", Vocabulary())
    assert {loss.code for loss in losses} == {"hidden-from-other-tools"}
    assert sorted(loss.span.line for loss in losses) == [0, 0, 12, 13, 18, 19, 21]


def test_path_imports_and_tables_come_back(tmp_path):
    (tmp_path / "base.hkb").write_text(f"@prefix : <{EX}>\n[abox]\nA(a)")
    (tmp_path / "sizes.csv").write_text("who,size\na,3\n")
    document = hkb('@import "base.hkb"\n@facts size "sizes.csv"')
    (tmp_path / "out.ttl").write_bytes(write(document, "turtle"))
    assert answers(Loader().load(tmp_path / "out.ttl"), "A(X), size(X, N)", "worl-wf") == {"a 3": "true"}


def test_kept_triples_are_a_loss_outside_rdf():
    document = read(f"<{EX}a> <{OWL}onClass> <{EX}B> .\n")
    assert [loss.code for loss in owl.losses(document, "functional", Vocabulary())] == ["lost-in-format"]
    assert owl.losses(document, "turtle", Vocabulary()) == []


@pytest.mark.parametrize("syntax", WRITTEN)
@pytest.mark.parametrize(
    "text", [r"<b>&amp;]]>", r"\"\"\"\\", r"a\r\nb\tc\n", r"\u0000\u0007\u0085\u2028", "  # x "]
)
def test_text_stays_literal(syntax, text):
    document = hkb(f'[abox]\nrdfs:label(a, "{text}")\nd(a, "{text}"@en)\nd(a, "007"^^xsd:int)')
    assert said(read(write(document, syntax))) == said(document)


@pytest.mark.parametrize("syntax", WRITTEN)
def test_one_more_axiom_is_a_small_diff(syntax):
    document = random_document(1, 60)
    document.statements += hkb("[tbox]\nClass: Aa, Ab\nObjectProperty: r\nAa SubClassOf Ab").statements
    before = write(document, syntax).decode().splitlines()
    document.statements += hkb("[tbox]\nAa DisjointWith r some Ab").statements
    after = write(document, syntax).decode().splitlines()
    changed = [line for line in difflib.unified_diff(before, after, n=0) if line[0] in "+-"][2:]
    assert 0 < len(changed) <= 9


def test_rdflib_graphs():
    document = hkb(
        '[tbox]\nA SubClassOf r some B\n[abox]\nd(a, "01"^^xsd:int)\n[rules]\np(X) :- A(X), not B(X).'
    )
    graph = interop.to_graph(document)
    assert [str(value) for value in graph.objects(None, rdflib.URIRef(EX + "d"))] == ["01"]
    assert said(interop.from_graph(graph)) == said(document)
    assert interop.from_graph(graph).prefixes[""] == EX


def test_owlready_ontologies_load_nothing_else(tmp_path):
    absent = (tmp_path / "absent.owl").as_uri()
    module = "<http://www.lesfleursdunormal.fr/static/_downloads/owlready_ontology.owl#python_module>"
    document = hkb(
        f"@ontology <{EX[:-1]}>\n@import <{absent}>\n"
        f"[tbox]\nAnnotationProperty: {module}\nA SubClassOf r some B\n"
        f'[abox]\nA(a)\nrdfs:label(a, "x\\n\\"é")\n{module}(<{EX[:-1]}>, "no_such_module")'
    )
    ontology = interop.to_owlready(document)
    assert ontology.A.is_a[-1] == ontology.r.some(ontology.B)
    assert ontology.a.label == ['x\n"é']
    copy = interop.from_owlready(ontology)
    assert [item.target for item in copy.imports] == [absent]
    assert said(copy) == {s for s in said(document) if "no_such_module" not in repr(s)}
    assert (EX + "a", Literal('x\n"é')) in vocabulary_of(copy).labels
