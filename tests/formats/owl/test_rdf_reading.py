"""The mapping from RDF, and the habits of real RDF/XML."""

import pytest

from reasoning.model import axioms as ax
from reasoning.model.document import FactKind, Import, Triple
from reasoning.model.entities import Class, DataProperty, ObjectProperty
from reasoning.model.names import OWL, RDF
from reasoning.model.terms import Literal
from reasoning.model.vocabulary import Vocabulary, vocabulary_of
from tests.formats.owl.reading import EX, hkb, problem, rdfxml, read, said, turtle, write


@pytest.mark.parametrize(
    ("triples", "text"),
    [
        (":A owl:intersectionOf (:B :C) .", "A EquivalentTo B and C"),
        (":A owl:oneOf (:a) ; owl:complementOf :B .", "A EquivalentTo {a}\nA EquivalentTo not B"),
        (":A rdfs:subClassOf [ owl:unionOf (:B) ] .", "A SubClassOf B"),
        (":A rdfs:subClassOf [ owl:unionOf () ] .", "A SubClassOf Nothing"),
        (
            ':A rdfs:subClassOf [ owl:onProperty :r ; owl:minCardinality "1" ; owl:maxCardinality 2 ] .',
            "A SubClassOf r min 1 and r max 2",
        ),
        (
            ":A rdfs:subClassOf [ owl:onProperty :d ; owl:someValuesFrom xsd:int ] .",
            "A SubClassOf d some xsd:int",
        ),
        (":d rdfs:range [ a owl:DataRange ; owl:oneOf (1 2) ] .", "d Range {1, 2}"),
        (":d a owl:FunctionalProperty . :a :d 1 .", "Functional: d\n[abox]\nd(a, 1)"),
        (":d rdfs:subPropertyOf :e . :e rdfs:range xsd:int .", "d SubPropertyOf e\ne Range xsd:int"),
        (":A a owl:DeprecatedClass .", "owl:deprecated(A, true)"),
        ("[] a owl:AllDifferent ; owl:distinctMembers (:a :b) .", "[abox]\na != b"),
        (":a :r :b ; :d 1 ; a :A . :a :r :b .", "[abox]\nr(a, b)\nd(a, 1)\nA(a)"),
        (':A a owl:Class ; :note "x" .', 'AnnotationProperty: note\nnote(A, "x")'),
        ("owl:sameAs a owl:ObjectProperty . :a owl:sameAs :b .", "[abox]\na = b"),
        (':a :d "chat@fr"^^rdf:PlainLiteral .', '[abox]\nd(a, "chat"@fr)'),
    ],
)
def test_old_idioms_and_undeclared_names(triples, text):
    document = turtle(triples)
    assert said(document) == said(hkb("[tbox]\n" + text))
    assert not document.diagnostics


def test_imports_decide_the_kind_of_a_name():
    triples = "<urn:o> owl:imports <urn:schema> . :p rdfs:domain :A . :a :note :b ."
    document = turtle(
        triples, imported=Vocabulary(data_properties={EX + "p"}, annotation_properties={EX + "note"})
    )
    assert list(document.imports) == [Import("urn:schema", True)]
    assert {type(s.content) for s in said(document)} == {ax.DataPropertyDomain, ax.AnnotationAssertion}


def test_plain_facts_are_blocks_with_lines_and_shared_names():
    document = read(
        rdfxml(
            '<A rdf:about="#a">\n<r><A rdf:about="#b"/></r>\n<r rdf:resource="#a"/></A>\n<A rdf:about="#b"/>'
        )
    )
    members, links = document.facts
    assert not document.statements
    assert (members.kind, members.columns) == (FactKind.CLASS, ([EX + "a", EX + "b"],))
    assert (list(links.rows()), links.lines) == ([(EX + "a", EX + "b"), (EX + "a", EX + "a")], [3, 4])
    assert links.columns[0][0] is members.columns[0][0]


def test_turtle_statements_have_lines():
    document = turtle("\n:A rdfs:subClassOf :B .\n\n:B rdfs:subClassOf\n :C .")
    assert [s.span.line for s in document.statements] == [2, 5]


def test_an_axiom_is_annotated_even_if_its_reification_repeats_the_expression():
    some = "[ owl:onProperty :r ; owl:someValuesFrom :B ]"
    document = turtle(
        f":A rdfs:subClassOf {some} . [] a owl:Axiom ; owl:annotatedSource :A ;"
        f' owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget {some} ; rdfs:comment "why" .'
    )
    (statement,) = document.statements
    assert [note.value for note in statement.annotations] == [Literal("why")]
    assert not document.triples


RULE = """:x a swrl:Variable . swrl:argument2 a owl:ObjectProperty . :rule a swrl:Imp ; rdfs:label "R" ;
    swrl:body ([ a swrl:DatavaluedPropertyAtom ; swrl:propertyPredicate :age ;
                 swrl:argument1 :x ; swrl:argument2 :n ]) ;
    swrl:head ([ a swrl:ClassAtom ; swrl:classPredicate :Aged ; swrl:argument1 :x ]) ."""


def test_what_only_a_rule_uses_is_declared_and_so_open():
    document = turtle(RULE)
    contents = [s.content for s in document.statements]
    assert hkb("[rules]\nage(?x, ?n) -> Aged(?x)").statements[0].content in contents
    assert {ax.Declaration(Class(EX + "Aged")), ax.Declaration(DataProperty(EX + "age"))} <= set(contents)
    assert not vocabulary_of(document).closed_predicates()


def test_a_rule_keeps_its_name_in_rdf_xml():
    assert f'<swrl:Imp rdf:about="{EX}rule">' in write(turtle(RULE), "rdfxml").decode()


def test_unmapped_triples_are_kept_and_summarised():
    document = turtle("\n".join(f":a{n} owl:onClass :B ." for n in range(20)))
    assert document.triples[0] == Triple(EX + "a0", OWL + "onClass", EX + "B")
    assert [d.code for d in document.diagnostics] == ["unmapped-triple"] * 6
    assert "15 more" in document.diagnostics[-1].message
    assert set(read(write(document, "rdfxml")).triples) == set(document.triples)


def test_a_broken_axiom_is_kept_whole_with_what_it_shares():
    document = turtle(
        ":A rdfs:subClassOf _:ok . _:ok owl:complementOf :B ."
        " :C rdfs:subClassOf [ owl:unionOf (_:ok [ owl:onProperty :r ]) ] ."
    )
    assert said(document) == said(hkb("[tbox]\nA SubClassOf not B"))
    assert len(document.triples) == 8


def test_a_value_of_the_wrong_kind_is_reported():
    document = turtle(':r a owl:ObjectProperty . :a :r "text" .')
    assert problem(document)[0] == "wrong-value-kind"
    assert [type(s.content) for s in said(document)] == [ax.AnnotationAssertion]


def test_equivalence_with_an_unknown_name_asks_for_a_declaration():
    assert "Declare :q" in problem(turtle(":p a owl:ObjectProperty ; owl:equivalentProperty :q ."))[2]
    used = turtle(":p a owl:ObjectProperty ; owl:equivalentProperty :q . :a :q :b .")
    pair = (ObjectProperty(EX + "p"), ObjectProperty(EX + "q"))
    assert ax.EquivalentObjectProperties(pair) in [s.content for s in used.statements]


def test_anonymous_individuals_are_stable_and_differ_between_files():
    def individuals(file):
        return vocabulary_of(turtle("_:x :r [ a :A ] .", file=file)).individuals

    assert individuals("one.ttl") == individuals("one.ttl")
    assert len(individuals("one.ttl") | individuals("two.ttl")) == 4


def test_the_forms_of_rdf_xml():
    body = """<rdf:Description rdf:ID="a" d="1" xml:lang="fr">
        <rdf:type rdf:resource="&e;A"/>
        <r rdf:parseType="Resource"><d xml:lang="">2</d></r>
        <s xml:base="http://other.org/x/y" rdf:resource="../two words"/>
        <d rdf:parseType="Literal">a &amp; <b c="d">e</b></d>
        <o:d xmlns:o="urn:o:" rdf:datatype="#T">3</o:d>
    </rdf:Description>"""
    document = read("\n" + rdfxml(body, f"<!DOCTYPE rdf:RDF [<!ENTITY e '{EX}'>]>"))
    values = {block.name: block.columns[-1] for block in document.facts}
    assert values[EX + "A"] == [EX + "a"]
    assert values[EX + "s"] == ["http://other.org/two words"]
    assert values["urn:o:d"] == [Literal("3", EX + "T")]
    markup = Literal('a &amp; <b c="d">e</b>', RDF + "XMLLiteral")
    assert values[EX + "d"] == [Literal("1", RDF + "langString", "fr"), Literal("2"), markup]


def test_a_default_prefix_is_invented():
    triples = "<http://x.org/o#A> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <http://x.org/o#B> .\n"
    assert read(triples).prefixes == {"": "http://x.org/o#"}
