"""Random knowledge bases come back from every format."""

import random

import pytest

from reasoning.formats import owl
from reasoning.formats.owl.anonymous import renamed, short_names
from reasoning.formats.owl.layout import sorted_annotations
from reasoning.formats.owl.rdf.descriptions import pairs_of
from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model import rules
from reasoning.model.document import Statement, plain_fact
from reasoning.model.node import fields, walk
from reasoning.model.terms import WILDCARD, Operation
from tests.formats.owl.reading import WRITTEN, read, said, write
from tests.generators import random_document

CHAINED = (
    ax.EquivalentClasses,
    ax.EquivalentObjectProperties,
    ax.EquivalentDataProperties,
    ax.SameIndividual,
)


def as_rdf_has_it(content):
    match content:
        case _ if isinstance(content, CHAINED) and len(fields(content)[0]) > 2:
            return [type(content)(pair) for pair in pairs_of(fields(content)[0])]
        case ax.ObjectPropertyAssertion(ex.ObjectInverseOf(role), subject, value):
            return [ax.ObjectPropertyAssertion(role, value, subject)]
        case ax.InverseObjectProperties(ex.ObjectInverseOf(first), second):
            return [ax.InverseObjectProperties(first, ex.inverse(second))]
    return [content]


def is_reworded(content):
    """Such a rule may come back with built-ins, or as an assertion; test_export.py checks its answers."""
    if not isinstance(content, rules.Rule):
        return False
    computes = any(
        isinstance(node, rules.Comparison | Operation) or node == WILDCARD for node in walk(content)
    )
    return computes or bool(plain_fact(content)) or (content.disjunctive and len(content.head) < 2)


def essence(document, syntax):
    def plain(value):
        return renamed(value, lambda name: short_names([name])[name])

    found = {Statement(s.content, sorted_annotations(s.annotations)) for s in plain(list(said(document)))}
    triples = None
    if owl.SYNTAXES[syntax].reader.startswith("rdf"):
        found = {Statement(part, s.annotations) for s in found for part in as_rdf_has_it(s.content)}
        found -= {Statement(s.content) for s in found if s.annotations}
        triples = set(plain(document.triples))
    header = (document.iri, document.version_iri, set(document.imports), set(document.tables), triples)
    return found, (*header, set(sorted_annotations(plain(document.annotations))))


def check_round_trip(document, syntax):
    data = write(document, syntax)
    assert owl.detect(data, ".owl") == syntax
    copy = read(data, syntax)
    (before, header), (after, new_header) = essence(document, syntax), essence(copy, syntax)
    assert new_header == header
    lost, added = before - after, after - before
    assert {s for s in lost if not is_reworded(s.content)} == set()
    assert len(added) == len(lost), added
    assert copy.semantics == document.semantics or document.semantics in (None, "owl")
    return copy


@pytest.mark.parametrize("syntax", WRITTEN)
@pytest.mark.parametrize(
    "options", [{}, {"declared": False}, {"beyond_owl": True}, {"beyond_owl": True, "odd": True}], ids=str
)
def test_random_documents_come_back(syntax, options):
    for seed in range(8):
        check_round_trip(random_document(seed, **options), syntax)


@pytest.mark.parametrize("syntax", WRITTEN)
def test_the_order_of_statements_does_not_show_and_saving_again_changes_nothing(syntax):
    for seed in range(3):
        document = random_document(seed)
        first = write(document, syntax)
        random.Random(seed).shuffle(document.statements)
        assert write(document, syntax) == first
        second = write(read(first, syntax), syntax)
        assert write(read(second, syntax, file="elsewhere.owl"), syntax) == second
