"""Functional syntax, OWL/XML, Manchester syntax and OBO, as other tools and people write them."""

import pytest

from reasoning.formats import owl
from reasoning.model import axioms as ax
from reasoning.model.diagnostics import UsageError
from reasoning.model.document import Statement
from reasoning.model.entities import AnnotationProperty
from reasoning.model.terms import Literal
from reasoning.syntax.parser import parse_document
from tests.formats.owl.fuzzing import OBO
from tests.formats.owl.reading import EX, WRITTEN, hkb, rdfxml, read, said, write

SAME = """[tbox]
A SubClassOf r some (B or not C)
d Range xsd:integer[>= 1]
[abox]
d(a, 5)
rdfs:label(a, "café"@fr)
[rules]
A(?x) -> B(?x)
"""
FILES = {
    "functional": f"""# a comment
Prefix(:=<{EX}>) Ontology(<urn:o>
SubClassOf(:A ObjectSomeValuesFrom(:r ObjectUnionOf(:B ObjectComplementOf(<{EX}C>))))
DataPropertyRange(:d DatatypeRestriction(xsd:integer xsd:minInclusive "1"^^xsd:integer))
DataPropertyAssertion(:d :a "5"^^xsd:integer) AnnotationAssertion(rdfs:label :a "café"@fr)
DLSafeRule(Body(ClassAtom(:A Variable(<urn:v#x>))) Head(ClassAtom(:B Variable(<urn:v#x>)))))""",
    "manchester": f"""Prefix: : <{EX}>
Ontology: <urn:o>
Class: A SubClassOf: r some (B or not C)
Individual: a Facts: d 5 Annotations: rdfs:label "café"@fr
DataProperty: d Range: integer[>=1]
Rule: A(?x)->B(?x)""",
    "owlxml": f"""<Ontology xmlns="http://www.w3.org/2002/07/owl#" xml:base="{EX}" ontologyIRI="urn:o">
<Prefix name="" IRI="{EX}"/>
<SubClassOf><Class IRI="#A"/><ObjectSomeValuesFrom><ObjectProperty abbreviatedIRI=":r"/><ObjectUnionOf>
<Class IRI="#B"/><ObjectComplementOf><Class IRI="#C"/></ObjectComplementOf>
</ObjectUnionOf></ObjectSomeValuesFrom></SubClassOf>
<DataPropertyRange><DataProperty IRI="#d"/><DatatypeRestriction><Datatype abbreviatedIRI="xsd:integer"/>
<FacetRestriction facet="http://www.w3.org/2001/XMLSchema#minInclusive">
<Literal datatypeIRI="http://www.w3.org/2001/XMLSchema#integer">1</Literal>
</FacetRestriction></DatatypeRestriction></DataPropertyRange>
<DataPropertyAssertion><DataProperty IRI="#d"/><NamedIndividual IRI="#a"/>
<Literal datatypeIRI="http://www.w3.org/2001/XMLSchema#integer">5</Literal></DataPropertyAssertion>
<AnnotationAssertion><AnnotationProperty abbreviatedIRI="rdfs:label"/><IRI>#a</IRI>
<Literal xml:lang="fr" datatypeIRI="http://www.w3.org/1999/02/22-rdf-syntax-ns#PlainLiteral">café</Literal>
</AnnotationAssertion>
<DLSafeRule><Body><ClassAtom><Class IRI="#A"/><Variable IRI="urn:v#x"/></ClassAtom></Body>
<Head><ClassAtom><Class IRI="#B"/><Variable IRI="urn:v#x"/></ClassAtom></Head></DLSafeRule></Ontology>""",
}


@pytest.mark.parametrize("syntax", FILES)
def test_files_written_by_hand(syntax):
    document = read(FILES[syntax])
    assert (document.syntax, document.iri) == (syntax, "urn:o")
    assert said(document) == said(hkb(SAME))
    assert all(statement.span.line for statement in document.all_statements())


@pytest.mark.parametrize("syntax", WRITTEN)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_files_as_windows_saves_them(syntax, encoding):
    original = hkb(SAME + '[abox]\nrdfs:comment(a, "two\\nlines")')
    text = write(original, syntax).decode().replace("\n", "\r\n")
    assert said(read(text.encode(encoding))) == said(original)


def test_xml_is_read_in_the_encoding_that_it_declares():
    text = rdfxml('<A rdf:about="#Łódź"/>').replace('"1.0"', '"1.0" encoding="ISO-8859-2"')
    assert read(text.encode("iso-8859-2")).facts[0].columns == ([EX + "Łódź"],)


@pytest.mark.parametrize("syntax", ["functional", "manchester"])
def test_curly_quotes_and_no_break_spaces(syntax):
    assert said(read(FILES[syntax].replace('"café"', "“café”").replace(" ", "\xa0"))) == said(hkb(SAME))


@pytest.mark.parametrize("text", ["@prefix : <urn:a#>\n[tbox]", "Class: A, B", "p(a).", "[abox]\nA(a)", ""])
def test_knowledge_bases_and_rules_are_not_taken_for_owl(text):
    assert owl.detect(text.encode(), ".txt") is None


def test_obo():
    document = read(OBO)
    expected = parse_document(f"""@prefix : <http://purl.obolibrary.org/obo/>
@prefix ex: <{EX}>
[tbox]
<urn:a> SubClassOf <urn:b>
ZOO_1 and BFO_0000050 some ZOO_3 SubClassOf ZOO_2
ZOO_1 SubClassOf BFO_0000050 min 1 ZOO_3 and BFO_0000050 max 2 ZOO_3
ZOO_1 EquivalentTo ZOO_2 and BFO_0000050 some ZOO_4
Transitive: BFO_0000050
BFO_0000050 o BFO_0000050 SubPropertyOf BFO_0000050
[abox]
ZOO_1(ex:tom)
BFO_0000050(ex:tom, ex:home)""")
    assert {s for s in said(document) if isinstance(s.content, ax.LogicalAxiom)} == said(expected)
    assert document.version_iri == "http://purl.obolibrary.org/obo/zoo/2024/zoo.owl"
    notes = {
        s.content.value: {note.value for note in s.annotations}
        for s in document.statements
        if isinstance(s.content, ax.AnnotationAssertion) and s.content.subject.endswith("ZOO_1")
    }
    assert Statement(ax.Declaration(AnnotationProperty(EX + "legs"))) in document.statements
    assert notes[Literal("cat !")] == set()
    assert notes[Literal('Says "miaow".')] == set(map(Literal, ["me", "PMID:1", "ISBN:2"]))
    assert notes[Literal("puss")] == {"http://purl.obolibrary.org/obo/zoo#short"}
    assert notes[Literal("X:1")] == {Literal("elsewhere")}


def test_obo_is_not_written():
    with pytest.raises(UsageError, match="does not write"):
        write(read(OBO), "obo")
