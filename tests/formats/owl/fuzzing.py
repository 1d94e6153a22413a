"""Damages well-formed files at random. Whatever comes of it must be read without an exception."""

import random
import re
from functools import cache

from reasoning.formats import owl
from tests.formats.owl.reading import read, write
from tests.generators import random_document

OBO = r"""format-version: 1.4
ontology: zoo
data-version: 2024
idspace: ex http://example.org/t#
subsetdef: slim "The slim"
synonymtypedef: short "Abbreviation" EXACT
owl-axioms: Ontology(\nSubClassOf(<urn:a> <urn:b>)\n)

[Term]
id: ZOO:1
name: cat \! ! a comment
def: "Says \"miaow\"." [PMID:1, ISBN:2 "A book"] {source="me"}
synonym: "puss" EXACT short []
subset: slim
xref: X:1 "elsewhere"
alt_id: ZOO:9
is_a: ZOO:2 {gci_relation="part_of", gci_filler="ZOO:3"} ! animal
relationship: part_of ZOO:3 {minCardinality="1", maxCardinality="2"}
intersection_of: ZOO:2
intersection_of: part_of ZOO:4
property_value: ex:legs "4" xsd:integer

[Typedef]
id: part_of
xref: BFO:0000050
is_transitive: true
holds_over_chain: part_of part_of

[Instance]
id: ex:tom
instance_of: ZOO:1
relationship: part_of ex:home
"""
JUNK = [
    *"()[]{}<>\"'\\#&;:,.@^=-?_ \n\0é“",
    "_:",
    "not",
    "9" * 5000,
    "rdf:nil",
    "owl:Thing",
    "Annotations:",
    "^^",
]


@cache
def sample(syntax, seed):
    text = OBO if syntax == "obo" else write(random_document(seed, 6, beyond_owl=seed % 2), syntax).decode()
    return re.findall(r'"[^"\n]*"|<[^<>\s]*>|[\w:]+|\s+|.', text)


def damaged(syntax, seed):
    rng = random.Random(seed)
    tokens = list(sample(syntax, seed % 10 + seed // 1000 * 10))
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(tokens))
        alike = [token for token in tokens if token[:1] == tokens[at][:1]]
        edits = [[], [rng.choice(JUNK)], [tokens[at], rng.choice(tokens)], *[[rng.choice(alike)]] * 3]
        tokens[at : at + 1] = rng.choice(edits)
    lines = "".join(tokens).split("\n")
    if rng.random() < 0.3:
        lines.insert(rng.randrange(len(lines)), lines.pop(rng.randrange(len(lines))))
    return "\n".join(lines).encode()


def check(syntax, seed):
    """Returns whether the damaged file was still readable. If so, it can be saved and opened again."""
    data = damaged(syntax, seed)
    owl.detect(data, ".owl")
    document = read(data, syntax)
    if any(d.severity == "error" for d in document.diagnostics):
        return False
    target = syntax if owl.SYNTAXES[syntax].writer else "rdfxml"
    assert not [d for d in read(write(document, target), target).diagnostics if d.severity == "error"]
    return True
