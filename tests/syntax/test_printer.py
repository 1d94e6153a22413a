import pytest
from msgspec.structs import replace

from reasoning.model import names
from reasoning.model.rules import Query
from reasoning.model.terms import Literal
from reasoning.model.vocabulary import Vocabulary, vocabulary_of
from reasoning.syntax.parser import parse_document, parse_query
from reasoning.syntax.printer import Printer, print_document
from tests.generators import Generator


def header_of(d):
    return d.semantics, d.iri, d.version_iri, [*d.imports], [*d.tables], d.annotations, d.triples


@pytest.mark.parametrize("odd", [False, True])
def test_printing_then_parsing_gives_the_same_document(odd):
    for seed in range(100):
        make = Generator(seed, beyond_owl=seed % 3 > 0, odd=odd)
        document = make.header_extras(make.document(make.pick(1, 3, 8, 20), declared=make.chance(0.3)))
        document.syntax = make.pick("hkb", "turtle")
        imported = vocabulary_of(make.document(4, declared=False)) if make.chance(0.3) else None
        text = print_document(document, imported, symbols=make.chance(0.4))
        read = parse_document(text, "", imported)
        assert read.diagnostics == [], seed
        assert set(read.all_statements()) == set(document.all_statements()), seed
        assert read.prefixes.items() >= document.prefixes.items(), seed
        assert header_of(read) == header_of(document), seed


def test_a_printed_query_reads_back():
    for seed in range(60):
        make = Generator(seed, beyond_owl=True, odd=seed % 2 == 0)
        document, query = make.document(5), make.query()
        vocabulary = vocabulary_of(document)
        vocabulary.add(query)
        text = Printer(document.prefixes, vocabulary).query_body(query)
        assert parse_query(text, document, vocabulary) == Query(query.alternatives), seed


def test_an_owl_file_is_shown_by_entity_and_by_label_in_a_fixed_order():
    text = """@format 1
@prefix obo: <http://purl.obolibrary.org/obo/>

[tbox]
Class: 'heart'
rdfs:label(obo:X_0000002, "heart"@en)
'heart' SubClassOf 'part of' some obo:X_0000003
    {| rdfs:comment "mostly" |}

Class: obo:X_0000003
rdfs:label(obo:X_0000003, "twin")

Class: obo:X_0000004
rdfs:label(obo:X_0000004, "twin")

ObjectProperty: 'part of'
rdfs:label(obo:BFO_0000050, "part of")

[abox]
'heart'(Mine)

[rules]
'heart'(?x) ^ 'part of'(?x, :Mine) -> Odd(?x)
"""
    document = replace(parse_document(text), syntax="obo")
    assert print_document(document) == text
    assert print_document(replace(document, statements=document.statements[::-1])) == text


def test_an_owl_file_gets_the_prefix_that_it_lacks():
    document = parse_document("\n".join(f"Class: <http://a.org/zoo.owl#C{n}>" for n in range(20)))
    assert "@prefix zoo: <http://a.org/zoo.owl#>\n\n[tbox]\nClass: zoo:C0\n" in print_document(
        replace(document, syntax="manchester")
    )
    assert "@prefix" not in print_document(document)


def test_constants_are_spelled_as_in_the_abox():
    vocabulary = Vocabulary(individuals={"http://a/bob", "http://a/twin", "http://b/twin"})
    printer, kb = Printer({}, vocabulary), names.DEFAULT_NAMESPACE
    spelled = {
        kb + "Mary": "Mary",
        kb + "true": ":true",
        "http://a/bob": "bob",
        "http://a/twin": "<http://a/twin>",
        Literal("2.5", names.XSD_DECIMAL): "2.5",
        Literal("2", names.XSD_DECIMAL): '"2"^^xsd:decimal',
        Literal('a"\n'): '"a\\"\\n"',
        names.generated("not_" + kb + "p"): "$not_p",
    }
    assert {value: printer.constant(value) for value in spelled} == spelled
    assert Printer({}, vocabulary, imported=Vocabulary()).constant("http://a/bob") == "<http://a/bob>"
