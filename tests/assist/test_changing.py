import pytest

from reasoning.assist import navigation
from reasoning.assist.edits import apply
from reasoning.assist.fixes import quick_fixes
from reasoning.assist.formatting import format_document
from reasoning.assist.renaming import rename
from reasoning.model.diagnostics import UsageError
from reasoning.syntax.printer import print_document
from tests.generators import random_document
from tests.support import diagnostics, load

TEXT = """@import "base.hkb"
[tbox]
rdfs:label(EX_1, "trip"@en)
Adult SubClassOf Person and knows value ann % ann
Class: Adult
[abox]
Adult(ann)
'trip'(t)
name(ann, "ann")
[rules]
rich(X) :- Adult(X), knows(X, ann), knows(X, Y).
poor(X) :- Adult(X), not rich(X).
odd(ann :- .
[queries]
?- rich(X) expect {ann}.
"""


@pytest.fixture
def kb(tmp_path):
    (tmp_path / "base.hkb").write_text("[tbox]\nA SubClassOf Person\nClass: B, Person\n")
    return load(TEXT, tmp_path / "main.hkb")


def place(needle):
    before = TEXT[: TEXT.index(needle)]
    return before.count("\n") + 1, len(before) - before.rfind("\n")


def test_definitions(kb):
    found = [
        navigation.definition(kb, *place(n)).span for n in ("Adult(ann", "Person and", "rich(X).", "X, Y")
    ]
    assert [(s.file[-8:], s.line, s.column) for s in found] == [
        *(("main.hkb", 5, 8), ("base.hkb", 3, 11), ("main.hkb", 11, 1), ("main.hkb", 11, 6)),
    ]
    assert navigation.definition(kb, *place("ubClassOf")) is None


def test_usages_and_outline(kb):
    assert [u.span.line for u in navigation.usages(kb, *place("ann)"))] == [4, 7, 9, 11, 13, 15]
    assert [u.span.line for u in navigation.usages(kb, *place("EX_1"))] == [3, 8]
    assert [u.text for u in navigation.usages(kb, *place("Person and"))][1:] == [
        "A SubClassOf Person",
        "Class: B, Person",
    ]
    items = {item.name: (item.kind, item.label, item.span.line) for item in navigation.outline(kb)}
    assert (items["rich/1"], items["ann"]) == (("closed predicate", "", 11), ("individual", "", 7))
    assert items["EX_1"][:2] == ("class", "trip")


def test_renaming_spells_the_name_for_each_place(kb):
    wanted = TEXT.replace("ann", "Ann").replace("% Ann", "% ann").replace('"Ann"', '"ann"')
    wanted = wanted.replace("X, Ann", "X, :Ann").replace("odd(Ann", "odd(:Ann")
    assert apply(TEXT, rename(kb, *place("ann)"), "Ann")) == wanted
    assert "rich(?p) :- Adult(?p), knows(?p, ann), knows(?p, Y).\npoor(X)" in apply(
        TEXT, rename(kb, *place("X)"), "p")
    )
    assert apply(TEXT, rename(kb, *place("'trip'"), "long trip")) == TEXT.replace("trip", "long trip")
    assert apply(TEXT, rename(kb, *place("EX_1"), "Trip")) == TEXT.replace("EX_1", "Trip")


@pytest.mark.parametrize(
    ("at", "name", "said"),
    [
        ("rich(X) :-", "poor", "in use"),
        ("Person and", "Human", "import"),
        ("Adult(ann", "two words", "not a name"),
        ("Adult(ann", "ex:Adult", "not declared"),
        ("X)", "Y", "already has"),
        ("rdfs:label", "title", "built in"),
        ("% ann", "x", "cursor"),
    ],
)
def test_a_rename_that_would_change_the_meaning_is_refused(kb, at, name, said):
    with pytest.raises(UsageError, match=said):
        rename(kb, *place(at), name)


def formatted(text, symbols):
    return apply(text, format_document(load(text), symbols))


def test_formatting_keeps_comments_names_and_line_breaks():
    words = """[tbox]
% top
:A SubClassOf (r some (not B))  % first
    and ((inverse r) only Thing) % last
s SubPropertyOf r
broken   SubClassOf
[abox]
(not A)(a)
[rules]
p(X) :- (r min 2)(X), not q(X, -1).
""".replace("(inverse r)", "inverse r")
    symbols = """[tbox]
% top
:A ⊑ ∃r.¬B  % first
    ⊓ ∀r⁻.⊤ % last
s ⊑ r
broken   SubClassOf
[abox]
(¬A)(a)
[rules]
p(X) :- (≥2 r)(X), not q(X, -1).
"""
    assert formatted(words, True) == symbols
    assert formatted(symbols, False) == words
    assert formatted("[abox]\n¬A( a )\nA  subclassof B\n[rules]\np(X):-q(X,Y).", False) == (
        "[abox]\n(not A)(a)\nA SubClassOf B\n[rules]\np(X) :- q(X, Y)."
    )
    assert formatted("[tbox]\nr SubPropertyOf s\nA SubClassOf B", True) == "[tbox]\nr SubPropertyOf s\nA ⊑ B"


def test_formatting_random_files_keeps_their_meaning():
    for seed in range(8):
        text = print_document(random_document(seed, beyond_owl=True))
        symbols = formatted(text, True)
        assert symbols != text
        for other in (symbols, formatted(symbols, False)):
            assert set(load(other).document.all_statements()) == set(load(text).document.all_statements())
        assert formatted(symbols, True) == symbols


@pytest.mark.parametrize(
    ("text", "code", "title", "wanted"),
    [
        ("[rules]\ns(a). b(a, a).\nt(X) :- s(X), not b(X, Y).", "unbound-variable", "`_`", "not b(X, _)."),
        ("[rules]\ns(a). b(a, a).\nt(X, Y) :- b(X, X).", "unbound-variable", "guard", "b(X, X), s(Y)."),
        ("[rules]\nt(Mary).", "unbound-variable", "the individual", "t(:Mary)."),
        ("[abox]\nA(Mary)\n[rules]\nt :- A(Mary).", "name-is-variable", ":Mary", "A(:Mary)."),
        (
            "[abox]\nA(a)\nA(B)\n[rules]\nA(?x) -> t(?x)",
            "not-dl-safe",
            "guard",
            "^ named(?x) -> t(?x)\nnamed(:B). named(a).",
        ),
        ("[rules]\nenrolled(a).\nt(X) :- enroled(X).", "undefined-predicate", "enrolled", ":- enrolled(X)."),
        ("[tbox]\nA SubClasOf B", "syntax", "SubClassOf", "A SubClassOf B"),
        ("[rules]\np(a)", "syntax", "Add `.`", "p(a)."),
        ("[abox]\nA(a)\nA(X) :- A(X).\n", "syntax", "Move", "\n[rules]\nA(X) :- A(X).\n"),
        (
            "% T\n[abox]\nfoaf:Person(a)",
            "unknown-prefix",
            "@prefix",
            "% T\n@prefix foaf: <http://xmlns.com/foaf/0.1/>\n",
        ),
        ("@semantics sworl\n[rules]\np | q.", "outside-fragment", "r-hybrid", "@semantics r-hybrid\n"),
        ("[rules]\np(X) :- swrlb:ad(X, 1, 2).", "unknown-built-in", "swrlb:add", "swrlb:add(X"),
    ],
)
def test_a_quick_fix_removes_its_diagnostic(text, code, title, wanted):
    [problem] = [d for d in diagnostics(text) if d.code == code]
    fix = next(fix for fix in quick_fixes(load(text), problem) if title in fix.title)
    fixed = apply(text, fix.edits)
    assert wanted in fixed
    assert code not in [d.code for d in diagnostics(fixed)]
