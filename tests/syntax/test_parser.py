import pytest

from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model import limits, rules
from reasoning.model.diagnostics import Span, SurniaError
from reasoning.model.document import FactKind, Import, TableColumn, TableImport
from reasoning.model.entities import THING, Class, DataProperty, ObjectProperty, Relation
from reasoning.model.names import DEFAULT_NAMESPACE as KB
from reasoning.model.names import SWRLB, XSD
from reasoning.model.terms import Literal, Operation, Predicate, Variable
from reasoning.model.vocabulary import Vocabulary, vocabulary_of
from reasoning.syntax.facts import MIN_LENGTH
from reasoning.syntax.parser import ParseCache, parse_document, parse_expression, parse_header, parse_query

A, B, C = (Class(KB + name) for name in "ABC")
R = ObjectProperty(KB + "r")
X, Y = Variable("X"), Variable("Y")
FAST = "\n" + "%" * MIN_LENGTH  # makes a text long enough for the fast path


def contents(text, imported=None):
    document = parse_document(text + FAST, "", imported)
    assert document.diagnostics == []
    return [s.content for s in sorted(document.all_statements(), key=lambda s: s.span.line)]


def integer(text):
    return Literal(text, XSD + "integer")


def test_precedence_is_manchesters():
    [axiom] = contents("[tbox]\nA SubClassOf not r some B and C or A")
    negated = ex.ObjectComplementOf(ex.ObjectSomeValuesFrom(R, B))
    assert axiom == ax.SubClassOf(A, ex.ObjectUnionOf((ex.ObjectIntersectionOf((negated, C)), A)))


@pytest.mark.parametrize(
    ("section", "typed", "plain"),
    [
        ("tbox", "A ⊑ ∃r⁻.⊤ ⊓ ∀r.¬B ⊔ ⊥.", "A SubClassOf inverse r some Thing and r only not B or Nothing"),
        ("tbox", "A≡≥2 r.B⊓≤1 r⊓=3 r.C", "A EquivalentTo r min 2 B and r max 1 and r exactly 3 C"),
        ("tbox", "A subclassof r SOME thing AND Not B", "A SubClassOf r some Thing and not B"),
        ("tbox", "Class:A\nTransitive:r", "Class: A\nTransitive: r"),
        (
            "tbox",
            "Class: A SubClassOf: B, C\n  DisjointWith: D",
            "A SubClassOf B\nA SubClassOf C\nA DisjointWith D",
        ),
        ("tbox", "A SubClassOf (B and\nC\n)", "A SubClassOf B and C"),
        ("tbox", "A and B % why\n\n   and C SubClassOf D", "A and B and C SubClassOf D"),
        ("tbox", "A\n\tSubClassOf B", "A SubClassOf B"),
        ("tbox", "  A SubClassOf B\n    C SubClassOf D\n E(a)", "A SubClassOf B\nC SubClassOf D\nE(a)"),
        ("tbox", "Class: A,\n  B", "Class: A\nClass: B"),
        ("tbox", "A ⊑ ∃[$1](R ⊓ ($3/3 : B))", "A SubClassOf exists[1] (R and [3/3:B])"),
        (
            "tbox",
            "A ⊑ p some integer[> 1] and q only string",
            "A ⊑ p some xsd:integer[> 1] and q only xsd:string",
        ),
        ("tbox", "A ⊑ p some string\nstring ⊑ B", "A ⊑ p some :string\n:string ⊑ B"),
        ("tbox", "r ∘ s ⊑ t", "r o s SubPropertyOf t"),
        ("abox", "¬A(a). ∃r.B(b)", "(not A)(a)\n(r some B)(b)"),
        ("abox", "sameAs(a, b)\nowl:differentFrom(a, c)", "a = b\na ≠ c"),
        ("abox", "p(a,\xa0“x y”)\nq(a, −1)\nq(a, TRUE)", 'p(a, "x y")\nq(a, -1)\nq(a, true)'),
        ("abox", "Cafe\u0301(ﬁsh)\r", "Café(fish)"),
        ("abox", 'rdfs:label(A, "it\'s")\n‘it’s’(a)', 'rdfs:label(A, "it\'s")\nA(a)'),
        ("abox", 'A(a) % c\n\n  {| rdfs:comment "x" |}', 'A(a) {| rdfs:comment "x" |}'),
        ("rules", "p(X) :-\nq(X),\nnot r(X)\n.", "p(X) :- q(X), not r(X)."),
        ("rules", "p(X)\n:- q(X)\n, r(X).", "p(X) :- q(X), r(X)."),
        ("rules", "p(X) ← q(X) ∧ NOT r(X), not(s(X)), \\+ t.", "p(X) :- q(X), not r(X), not s(X), not t."),
        ("rules", "q(?X) ^\nr(?X) ->\np(?X)\nq(?X) → r(?X)", "p(X) :- q(X), r(X).\nr(X) :- q(X)."),
        ("rules", "q(?X)\n -> p(?X)\nq(?X) ->\n-> q(a)", "p(X) :- q(X).\n:- q(X).\nq(a)."),
        ("rules", "p(X-1.5*Y-Z) :- X<Y,Y>Z.", "p((X - 1.5 * Y) - Z) :- X < Y, Y > Z."),
        ("rules", "p:-q.r(a).", "p :- q.\nr(a)."),
        ("rules", "p(X) ; q(X) :- not (X = a), r(X, True).", "p(X) | q(X) :- not X = a, r(X, true)."),
        ("queries", "p(X)\nq(X), r(X)", "?- p(X).\n?- q(X), r(X)."),
        ("queries", "?- p(X)\nexpect {\na,\nb\n}.", "?- p(X) expect {a, b}."),
    ],
)
def test_spellings_of_the_same_thing(section, typed, plain):
    found, wanted = (parse_document(f"[{section}]\n{text}\n") for text in (typed, plain))
    assert found.diagnostics == wanted.diagnostics == []
    assert set(found.all_statements()) == set(wanted.all_statements()) != set()


def test_statements_above_every_heading_are_read_as_what_they_look_like():
    bare = "A SubClassOf B.\nA(a)\np(a).\nq(X) :-\n  p(X).\n?- q(X)."
    headed = "[tbox]\nA SubClassOf B\nA(a)\n[rules]\np(a).\nq(X) :- p(X).\n?- q(X)."
    assert contents(bare) == contents(headed)


def test_keywords_give_way_to_names_in_use():
    found = contents(
        "[tbox]\nClass: thing\nNot SubClassOf thing\nRange SubClassOf value value min\nNot(True)\nr(a, True)"
    )
    assert found[1:] == [
        ax.SubClassOf(Class(KB + "Not"), Class(KB + "thing")),
        ax.SubClassOf(Class(KB + "Range"), ex.ObjectHasValue(ObjectProperty(KB + "value"), KB + "min")),
        ax.ClassAssertion(Class(KB + "Not"), KB + "True"),
        ax.ObjectPropertyAssertion(R, KB + "a", KB + "True"),
    ]


def test_terms_in_rules():
    [rule] = contents("[rules]\np(X, ?x, _, :Mary, new-york, -1, 1e3, -Y) :- q.")
    assert rule.head[0].arguments == (
        *(X, Variable("x"), Variable("_"), KB + "Mary", KB + "new-york"),
        *(integer("-1"), Literal("1e3", XSD + "double"), Operation("-", (Y,))),
    )


@pytest.mark.parametrize(
    "evidence",
    [
        "DataProperty: q",
        "q Range xsd:int",
        "A SubClassOf q value 3",
        "q(a, 1)",
        "q EquivalentTo s\ns SubPropertyOf t\nt Range D\nD EquivalentTo {1, 2}",
        "[rules]\nq(a, 1).",
        "[rules]\nold(X) :- q(X, N), N > 60.",
        "[rules]\nold(X) :- (q some xsd:int)(X).",
    ],
)
def test_a_data_property_is_known_by_its_use_anywhere(evidence):
    found = contents(f"[tbox]\nFunctional: p\np SubPropertyOf q\n{evidence}")
    assert found[0] == ax.FunctionalDataProperty(DataProperty(KB + "p"))


def test_kinds_that_nothing_shows():
    assert [
        type(c)
        for c in contents("[tbox]\nA ≡ B\np ≡ q\nq Domain A\ns SubPropertyOf t\nn(a, 1)\nn ⊑ rdfs:label")
    ] == [
        *(ax.EquivalentClasses, ax.EquivalentObjectProperties, ax.ObjectPropertyDomain),
        *(ax.SubObjectPropertyOf, ax.AnnotationAssertion, ax.SubAnnotationPropertyOf),
    ]


def test_a_wide_assertion_is_a_closed_fact_unless_declared():
    document = parse_document("[abox]\np(a, b, 1)\nR(a, b, c)\nRelation: R/3")
    assert {b.name: b.kind for b in document.facts} == {KB + "p": FactKind.RULE, KB + "R": FactKind.RELATION}
    assert document.statements[0].content == ax.Declaration(Relation(KB + "R", 3))


def test_a_built_in_needs_no_prefix_unless_the_name_is_taken():
    rule, _ = contents("[rules]\np(X) :- add(X, 1, 2), contains(X, Y), xsd:int(X).\ncontains(a, b).")
    assert [type(atom) for atom in rule.body] == [rules.BuiltInAtom, rules.Atom, rules.DataRangeAtom]
    assert rule.body[0].name == SWRLB + "add"


def test_bare_names_find_the_one_imported_entity():
    imported = Vocabulary(classes={"http://a/A", "http://a/B", "http://b/B"}, individuals={"http://a/Mary"})
    assert contents("[rules]\nA(:Mary).", imported) == [
        rules.Rule((rules.Atom("http://a/A", ("http://a/Mary",)),))
    ]
    assert contents("@prefix : <urn:x:>\n[abox]\nA(a)", imported) == [
        ax.ClassAssertion(Class("urn:x:A"), "urn:x:a")
    ]
    [problem] = parse_document("@prefix a: <http://a/>\n[abox]\nA(a)\nB(a)", "", imported).diagnostics
    assert (problem.code, problem.span.line, problem.suggestions) == (
        "ambiguous-name",
        4,
        ("a:B", "<http://b/B>"),
    )


def test_header():
    text = (
        "% Title\n@format 1\n@semantics owl\n@ontology <urn:o> <urn:o:1>\n@prefix ex: <urn:e#> .\n"
        '@import "a\\new.hkb"\n@import <urn:i>\n'
        '@facts ex:p "p.xlsx" sheet "May" (item:individual, "a b": string, n)\n'
    )
    header, document = parse_header(text), parse_document(text)
    assert (header.semantics, header.iri, header.version_iri) == ("owl", "urn:o", "urn:o:1")
    assert list(header.imports) == [Import("a\\new.hkb", False), Import("urn:i", True)]
    columns = (TableColumn("item", "individual"), TableColumn("a b", XSD + "string"), TableColumn("n"))
    assert list(document.tables) == [TableImport("urn:e#p", "p.xlsx", columns, "May")]
    assert document.diagnostics == []


def test_a_later_format_is_not_read_at_all():
    document = parse_document('@import "a.hkb"\n@format 2\n[abox]\nA(a)\nnew syntax')
    assert [(d.code, d.span.line) for d in document.diagnostics] == [("newer-format", 2)]
    assert not (document.imports or document.facts)


@pytest.mark.parametrize(
    ("section", "broken", "subject", "said", "suggestion"),
    [
        ("tbox", "D SubClasOf E", "SubClasOf", "Did you mean", "SubClassOf"),
        ("tbox", "D SubClassOf r som E", "som", "Did you mean", "some"),
        ("tbox", "D SubClassOf r some", "some", "Expected a class", None),
        ("tbox", "D SubClassOf (E and F", "(", "never closed", None),
        ("tbox", "D SubClassOf E)", ")", "end of the statement", None),
        ("tbox", "D SubClassOf age some 3", "3", "`value`", None),
        ("tbox", "D SubClassOf xsd:int", "xsd:int", "is a datatype", None),
        ("tbox", "Transitiv: r", "Transitiv:", "Did you mean", "Transitive:"),
        ("tbox", "Class D", "Class", "needs a colon", "Class:"),
        ("tbox", "D SubClassOf exists[3] r", "3", "positions 1 to 2", None),
        ("tbox", "p(X) :- q(X).", "p(X) :- q(X).", "[rules]", None),
        ("abox", "D(a", "(", "never closed", None),
        ("abox", "D(42)", "42", "individual", None),
        ("abox", "not D(a)", "not D", "classical", "(not D)"),
        ("abox", 'p(a, "b)', '"b)', "not closed", None),
        ("abox", 'p(a, "C:\\dir")', "\\d", "backslash", "\\\\d"),
        ("abox", "p(a, 'b')", "'b'", "double quotes", '"b"'),
        ("abox", "D(ex:a)", "ex:a", "@prefix ex:", None),
        ("abox", "D(a\0b)", "\0", "U+0000", None),
        ("abox", 'D(<"a\\u0000">)', '<"a\\u0000">', "U+0000", None),
        ("abox", 'p(a, "\\uD800")', "\\uD800", "not an escape", "\\\\uD800"),
        ("abox", "# note", "#", "`%`", None),
        ("rules", "p(X) :- q(X)", ")", "ends with `.`", ")."),
        ("rules", "p(a)", ")", "ends with `.`", ")."),
        ("rules", "p(X) :- q(X), .", ".", "Expected an atom", None),
        ("rules", "p(X) :- q(X.", "(", "never closed", None),
        ("rules", "p(X :- q(X).", "(", "never closed", None),
        ("rules", "p(X) :- q(X) and r(X).", "and", "joined by", ","),
        ("rules", "p(X) :- q(X); r(X).", "q(X); r(X)", "one rule for each", None),
        ("rules", "p(D) :- D < 2000-01-31.", "2000-01-31", "A date", '"2000-01-31"^^xsd:date'),
        ("rules", "p(X) <- q(X).", "<-", "arrow", ":-"),
        ("rules", "p(f(a)).", "f", "arguments of its own", None),
        ("rules", "D SubClassOf E", "D SubClassOf E", "[tbox]", None),
        ("rules", "[querys]", "querys", "[queries]", "queries"),
        ("queries", "?- p(X) expect {(a, b)}.", "(a, b)", "each variable", None),
        ("rules", "@improt <urn:a>", "@improt", "Did you mean", "@import"),
    ],
)
def test_a_mistake_is_named_and_hides_nothing(section, broken, subject, said, suggestion):
    good = {"rules": "g(X) :- h(X).", "queries": "?- g(X)."}.get(section, "G SubClassOf H")
    document = parse_document(f"[{section}]\n{good}\n{broken}\n{good}\n{broken}\n", "f.hkb")
    assert [s.span.line for s in document.statements] == [2, 4]
    first, second = document.diagnostics
    column = broken.rindex(subject) + 1 if subject in ").3" else broken.index(subject) + 1
    if subject == "(":
        column = first.span.column
        assert broken[column - 1] == "("
    assert first.span == Span("f.hkb", 3, column, 3, column + len(subject))
    assert (second.span.line, first.subject) == (5, subject)
    assert said in first.message
    assert first.suggestions[:1] == ((suggestion,) if suggestion else ())


def test_mistakes_on_one_line_are_each_reported():
    document = parse_document("[rules]\np(a). p(,). p(b). q(X) :- . p(c).")
    assert [d.span.column for d in document.diagnostics] == [9, 27]
    assert [len(block) for block in document.facts] == [3]


@pytest.mark.parametrize(
    "make",
    [
        lambda n: "A SubClassOf " + "r some (" * n + "B" + ")" * n,
        lambda n: "A SubClassOf " + "not " * n + "B",
        lambda n: "A SubClassOf " + "(B and " * n + "B" + ")" * n,
        lambda n: "p(X) :- q(Y), X = Y" + " + 1" * n + ".",
        lambda n: "p(" + "-(" * n + "X" + ")" * n + ").",
        lambda n: "A(a) " + "{| rdfs:label 1 " * n + "|}" * n,
    ],
)
def test_nesting_has_a_limit(make):
    assert parse_document(make(limits.MAX_NESTING - 5)).diagnostics == []
    for depth in (limits.MAX_NESTING + 5, 2000):
        assert [d.code for d in parse_document(make(depth)).diagnostics] == ["limit"]


def test_numbers_have_a_limit():
    assert contents("[abox]\nn(a, " + "9" * limits.MAX_DIGITS + ")")
    for text in ("n(a, {})", "A SubClassOf r min {}"):
        assert [d.code for d in parse_document(text.format("9" * 5000)).diagnostics] == ["limit"]


def test_the_fast_path_agrees_with_the_grammar():
    terms = [
        "a",
        ":B",
        "ex:c-1",
        "<urn:x,y>",
        "_:n",
        "-1.50",
        "true",
        '"x, (y)%"',
        '"é"@fr',
        '"1"^^xsd:int',
        "'L'",
    ]
    header = '@prefix ex: <urn:e#>\n[abox]\nrdfs:label(l, "L")\n'
    for section in ("abox", "rules"):
        facts = [f"p{n}(a, {term}). q(a, b, {term})." for n, term in enumerate(terms)]
        fast, slow = (parse_document(f"{header}[{section}]\n" + "\n".join(facts) + end) for end in (FAST, ""))
        assert fast.diagnostics == []
        assert [(b.name, b.kind, b.columns, b.lines) for b in sorted(fast.facts, key=lambda b: b.name)] == [
            (b.name, b.kind, b.columns, b.lines) for b in sorted(slow.facts, key=lambda b: b.name)
        ]


def test_one_bad_fact_leaves_the_others_of_its_predicate():
    document = parse_document("[abox]\np(a, b). p(a, no:c). p(a, no:c)\np(1, b)\np(a, 2)" + FAST)
    assert [(d.span.line, d.span.column) for d in document.diagnostics] == [(2, 15), (2, 27), (3, 3), (4, 1)]
    assert document.diagnostics[-1].code == "mixed-property"
    assert [(b.kind, b.lines) for b in document.facts] == [(FactKind.OBJECT, [2]), (FactKind.DATA, [4])]


def test_only_the_edited_statement_is_parsed_again():
    lines = [
        "[tbox]",
        *(f"A{n} SubClassOf r some B" for n in range(20)),
        "[abox]",
        *(f"B(b{n})" for n in range(20)),
    ]
    lines.append(FAST)
    cache = ParseCache()
    parse_document("\n".join(lines), cache=cache)
    assert cache.parsed == 40
    lines[3:4] = ["% new", "A2 SubClassOf C"]
    lines[-3] = "B(c)"
    document = parse_document("\n".join(lines), cache=cache)
    assert cache.parsed == 42
    fresh = parse_document("\n".join(lines))
    assert [(s, s.span) for s in document.all_statements()] == [(s, s.span) for s in fresh.all_statements()]


class TestQueries:
    document = parse_document("[abox]\nA(a)\nB(a)\nr(a, a)\n[rules]\nB :- p(a).\nq(a). q(a, b).")
    vocabulary = vocabulary_of(document)

    def query(self, text):
        return parse_query(text, self.document, self.vocabulary).alternatives

    def test_the_marks_are_optional(self):
        assert (
            self.query("?- A(X); B(X).")
            == self.query("A(X) ; B(X)")
            == tuple((rules.Atom(c.iri, (X,)),) for c in (A, B))
        )

    def test_a_class_asks_for_its_instances(self):
        assert self.query("A") == ((rules.Atom(A.iri, (X,)),),)
        assert self.query("not A") == ((rules.ClassAtom(ex.ObjectComplementOf(A), X),),)
        assert self.query("r some Thing") == ((rules.ClassAtom(ex.ObjectSomeValuesFrom(R, THING), X),),)
        assert self.query("B") == ((rules.Atom(B.iri),),)

    @pytest.mark.parametrize(
        "text", ["", "% no", "A(X", "A(X). B(X).", "A(X) :- B(X).", "r some", "@format 1"]
    )
    def test_a_bad_query_is_a_syntax_error(self, text):
        with pytest.raises(SurniaError) as raised:
            self.query(text)
        assert raised.value.diagnostic.code == "syntax"

    def test_expressions_and_predicates(self):
        found = [parse_expression(text, self.document, self.vocabulary) for text in ("r", "q/2", "A and B")]
        assert found == [Predicate(R.iri, 2), Predicate(KB + "q", 2), ex.ObjectIntersectionOf((A, B))]
        with pytest.raises(SurniaError, match="q/1 or q/2"):
            parse_expression("q", self.document, self.vocabulary)
