"""Mistakes get one message with their line, and hostile files a quick refusal."""

import pytest

from reasoning.formats import owl
from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model.document import Document, Statement
from reasoning.model.entities import Class, ObjectProperty
from reasoning.model.limits import MAX_NESTING
from tests.formats.owl import fuzzing
from tests.formats.owl.reading import EX, TURTLE, WRITTEN, problem, rdfxml, read, said, turtle, write


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (rdfxml("<A>\n</B>"), 3, "RDF/XML: This closing tag"),
        (rdfxml("<ex:A/>"), 2, "“ex:” is not declared"),
        (rdfxml("<A><r><B/>\n<C/></r></A>"), 3, "second value"),
        (rdfxml("<A><d>some\n<b>bold</b> text</d></A>"), 3, "text with markup"),
        (rdfxml("<A>\n<r rdf:resource=“#b”/></A>"), 3, "curly quotes"),
        ("<!DOCTYPE html>\n<html><body/></html>", 1, "web page"),
        ("<?xml version='1.0'?>\n<svg><g/></svg>", 2, "not an ontology"),
        (TURTLE + "\n:a :r :b\n:c :r :d .", 3, "Turtle"),
        (TURTLE + "\n:a\xa0:r :b .", 2, "no-break space"),
        (TURTLE + "\n:a :r <urn:\\u0000> .", 2, "NUL"),
        (TURTLE + "\n:A owl:unionOf _:l . _:l rdf:first :B ; rdf:rest _:l .", 2, "never ends"),
        (TURTLE + "\n:A rdfs:subClassOf _:c . _:c owl:complementOf _:c .", 2, "contains itself"),
        ('{"@id": "urn:a",\n"urn:p": }', 2, "JSON-LD"),
        ('{\n"@context": "context.jsonld", "@id": "urn:a"}', 2, "never fetched"),
        ("Ontology(\nSubClassOf(<urn:a>))", 2, "SubClassOf lacks a class expression"),
        ('Ontology(\nSubClassOf(<urn:a> "b"))', 2, "not a literal"),
        ("Ontology(\nSubclassOf(<urn:a> <urn:b>))", 2, "“SubclassOf”"),
        ("Ontology(\nSubClassOf(ex:a ex:b))", 2, "“ex:” is not declared"),
        (
            "<Ontology>\n<SubClassOf>\n<Klass IRI='a'/></SubClassOf></Ontology>",
            3,
            "OWL/XML: SubClassOf needs",
        ),
        ("Ontology:\nClass: A\n SubClassOf: r some\nClass: B", 4, "Expected a class expression"),
        ('Ontology:\nClass: A Annotations: rdfs:label "open\n', 2, "no closing quote"),
        ("format-version: 1.2\n[Term]\nid: A:1\nnonsense", 4, "OBO"),
        ("format-version: 1.2\n[Term]\nname: x", 2, "no id"),
    ],
)
def test_one_message_with_its_line(text, line, words):
    document = read(text)
    assert problem(document)[:2] == ("syntax", line)
    assert words in problem(document)[2]
    assert not list(document.all_statements())


@pytest.mark.parametrize(
    "declaration", ['[<!ENTITY e SYSTEM "{}">]', 'SYSTEM "{}"', '[<!ENTITY % p SYSTEM "{}"> %p;]']
)
@pytest.mark.parametrize("use", ["<A><d>&e;</d></A>", '<A rdf:about="&e;"/>'])
def test_no_other_file_is_read(tmp_path, declaration, use):
    other = tmp_path / "other.dtd"
    other.write_text('<!ENTITY e "leaked">')
    document = read(rdfxml(use, f"<!DOCTYPE rdf:RDF {declaration.format(other.as_uri())}>"))
    assert "never read" in problem(document)[2]


@pytest.mark.parametrize(("text", "syntax"), [(" \n", "rdfxml"), ("", "obo"), ("{}", "jsonld")])
def test_a_file_that_says_nothing_gets_a_warning(text, syntax):
    assert problem(read(text, syntax))[0] == "empty-ontology"


def test_a_json_key_without_an_iri_is_reported():
    document = read('{"@id": "urn:a", "@type": "urn:A",\n"name": "x"}')
    assert problem(document)[:2] == ("undefined-key", 2)
    assert [block.name for block in document.facts] == ["urn:A"]


@pytest.mark.parametrize("first", ["ha", "&e9;"])
def test_entities_cannot_explode(first):
    entities = f'<!ENTITY e0 "{first}">' + "".join(
        f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12)
    )
    assert problem(read(rdfxml("<A><d>&e12;</d></A>", f"<!DOCTYPE rdf:RDF [{entities}]>")))[0] == "limit"


def test_shared_blank_nodes_cannot_explode():
    doubling = "".join(f"_:n{n} owl:unionOf (_:n{n + 1} _:n{n + 1}) ." for n in range(40))
    assert problem(turtle(f":A rdfs:subClassOf _:n0 . {doubling} _:n40 owl:complementOf :B ."))[0] == "limit"


DEEP = 3000
OPENING, CLOSING = "<owl:Class><owl:complementOf>", "</owl:complementOf></owl:Class>"


@pytest.mark.parametrize(
    "text",
    [
        f"{TURTLE} :A rdfs:subClassOf {'[ owl:complementOf ' * DEEP} :B {']' * DEEP} .",
        rdfxml(f"<A><rdf:type>{OPENING * DEEP}<B/>{CLOSING * DEEP}</rdf:type></A>"),
        '{"urn:p":' * DEEP + "1" + "}" * DEEP,
        "Ontology(" + "ObjectComplementOf(" * DEEP,
        "<Ontology>" + "<ObjectComplementOf>" * DEEP,
        "Ontology: Class: A SubClassOf: " + "(" * DEEP,
        "Ontology: Class: A SubClassOf: " + "r some (" * DEEP,
        "Ontology: " + "Annotations: " * DEEP,
        f"Ontology(SubClassOf(<urn:a> ObjectMinCardinality({'9' * 5000} <urn:r>)))",
    ],
    ids=lambda text: text[-20:],
)
def test_limits(text):
    assert problem(read(text))[0] == "limit"


@pytest.mark.parametrize("syntax", WRITTEN)
@pytest.mark.parametrize(
    "wrap",
    [
        lambda c: ex.ObjectSomeValuesFrom(ObjectProperty(EX + "r"), c),
        lambda c: ex.ObjectUnionOf((Class(EX + "B"), c)),
    ],
)
def test_nesting_just_under_the_limit(syntax, wrap):
    concept = Class(EX + "B")
    for _ in range(MAX_NESTING - 3):
        concept = wrap(concept)
    statement = Statement(ax.SubClassOf(Class(EX + "A"), concept))
    assert said(read(write(Document(statements=[statement]), syntax))) == {statement}


@pytest.mark.parametrize("syntax", owl.SYNTAXES)
def test_damaged_files(syntax):
    outcomes = {fuzzing.check(syntax, seed) for seed in range(40)}
    assert outcomes == {True, False}
