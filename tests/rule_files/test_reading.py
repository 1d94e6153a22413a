"""Reading clingo's and NoHR's files."""

import random

import clingo
import pytest

from reasoning import tasks
from reasoning.formats.loader import Loader
from reasoning.formats.rule_files import detect, read_rules
from reasoning.model.vocabulary import Vocabulary
from reasoning.syntax.printer import Printer, print_document
from tests.support import answers, load, models, verdict


def read(text, file):
    return read_rules(text, file, detect(text, file[file.rindex(".") :]), Vocabulary(), {})


def statements(text, file):
    document = read(text, file)
    assert document.diagnostics == []
    return sorted(Printer({}, Vocabulary()).content(s.content) for s in document.all_statements())


def opened(folder, files):
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    return Loader().load(folder / next(iter(files)))


@pytest.mark.parametrize(
    ("text", "suffix", "syntax"),
    [
        ("p(a).", ".lp", "lp"),
        ("p(a).", ".P", "nohr"),
        ("p(X) :- q(X).", ".txt", "lp"),
        ("p(?X) :- q(?X).", ".txt", "nohr"),
        ('p("(?x)") :- q. % (?y', "", "lp"),
        ("[rules]\np(X) :- q(X).", ".lp", None),
        ("Dear reader", ".txt", None),
    ],
)
def test_detect(text, suffix, syntax):
    assert detect(text, suffix) == syntax


PROGRAMS = [
    """#const n = 3.
node(1..n). edge(1,(2;3)). edge(2,3;3,3). %* a %* nested *% comment *%
red(X) :- node(X), not blue(X).
blue(X) :- node(X); not red(X).
:- edge(X, Y), X != Y, red(X), red(Y).""",
    """n(-7; 7; 0x10). d(2; -2).
q(X, Y, X / Y, X \\ Y, |X|, Y ** 2, -X + 1) :- n(X), d(Y).
k(-7 / 2, -7 \\ 2, 2 ** 3 ** 2, -2 ** 2, 1 - 2 - 3). big(X) :- n(X), not X / 2 < 3. t("a\\"b\\\\c\\n").""",
    "a | b. c ; d :- a. #false :- d. e(X') :- X' = 1..2, #true. f :- not e(_). g() :- .",
]


@pytest.mark.parametrize("text", PROGRAMS)
def test_a_program_has_the_models_that_clingo_finds(tmp_path, text):
    control = clingo.Control(["0", "--warn=none"])
    control.add(text)
    control.ground()
    with control.solve(yield_=True) as handle:
        expected = {frozenset(map(str, model.symbols(atoms=True))) for model in handle}
    kb = opened(tmp_path, {"a.lp": text})
    for version in (kb, load(print_document(kb.document))):
        assert {frozenset(atom.replace(", ", ",") for atom in m) for m in models(version)} == expected


def test_show_is_a_query():
    assert statements("#program base. #show. #show p/2. #defined p/2.", "a.lp") == ["?- p(X1, X2)."]


@pytest.mark.parametrize(
    ("statement", "named"),
    [
        ("{ p(X) } :- q(X).", "choice"),
        ("1 { p; q } 2.", "choice"),
        ("n { p; q }.", "choice"),
        (":- #count { X : q(X) } > 2.", "#count"),
        (":- 2 { q(X) }.", "aggregate"),
        ("p :- q(X) : s(X).", "conditional"),
        (":~ q(X). [1@1, X]", "weak constraint"),
        ("#minimize { 1 : p }.", "#minimize"),
        ("#script (python) import os; os.abort() #end.", "#script"),
        ('#include "other.lp".', "#include"),
        ("-p :- q.", "classical negation"),
        ("p :- -q.", "classical negation"),
        ("p(f(a)).", "function term"),
        ("p((1, 2)).", "tuple"),
        ("p(@f(1)).", "script"),
        ("p(1..N) :- q(N).", "interval"),
        ("p :- not not q.", "double negation"),
        ("p :- 1 < X < 3, q(X).", "chain"),
    ],
)
def test_what_is_outside_the_fragment_is_named_with_its_line(statement, named):
    document = read(f"before.\n{statement}\nafter.", "a.lp")
    [problem] = document.diagnostics
    assert (problem.code, problem.span.line) == ("outside-fragment", 2)
    assert named in problem.message
    assert len(document.statements) == 2


@pytest.mark.parametrize(
    ("text", "file", "code", "line"),
    [
        ("p.\nq :- p", "a.lp", "syntax", 2),
        ("p.\n%* open", "a.lp", "syntax", 2),
        ("p(1..2000000000).", "a.lp", "limit", 1),
        ("p(1..2000, 1..2000).", "a.lp", "limit", 1),
        ("p(" + "(" * 5000 + ").", "a.lp", "limit", 1),
        ("p(" + "9" * 9000 + ").", "a.lp", "limit", 1),
        ("p(X" + "+X" * 5000 + ").", "a.lp", "limit", 1),
        ("p.\n'q(a).", "a.nohr", "syntax", 2),
        ("p('\0').", "a.nohr", "syntax", 1),
        ("p(?X) :- #shell(?X).", "a.nohr", "outside-fragment", 1),
        ("p([a, b]).", "a.nohr", "outside-fragment", 1),
    ],
    ids=range(11),
)
def test_mistakes(text, file, code, line):
    assert [(d.code, d.span.line) for d in read(text, file).diagnostics] == [(code, line)]


def test_nohr_rules():
    text = """Due(?X, ?D) :- owes(?X, ?A, Bank), ?A =< 2.5, ?D is ?A * -2, not '<http://e.org/Late>'(?X).
'it''s'(Mary)."""
    assert statements(text, "a.nohr") == [
        "<urn:surnia:kb#it's>(:Mary).",
        "Due(X, D) :- owes(X, A, :Bank), A <= 2.5, D = A * -2, not <http://e.org/Late>(X).",
    ]


def test_prolog_style_rules():
    text = r""":- table p/1.
:- set_prolog_flag(unknown,fail).
'P'(X) :- q(X, _), tnot(s(X)), tnot t(X), \+ X = a.
?- q(X, b)."""
    assert statements(text, "a.p") == ["?- q(X, b).", "P(X) :- q(X, _), not s(X), not t(X), not X = a."]


def test_prolog_idioms():
    assert statements("p(X) :- fail.\nq :- true, not s(_Any).", "a.p") == ["q :- not s(_)."]
    document = read("p(?X) :- q(?X), not s(?X, ?Y).", "a.nohr")
    assert "p(X) :- q(X), not s(X, _)." in print_document(document)
    assert [(d.severity, d.code) for d in document.diagnostics] == [("warning", "read-as-wildcard")]


def test_nohr_queries():
    assert statements("Q1 'A'(?X),r(?X,\n B)\n\nnot B(?Y)\nQ3 p.", "a.q") == [
        "?- A(X), r(X, :B).",
        "?- not B(Y).",
        "?- p.",
    ]


def test_rules_speak_of_the_ontology_imported_beside_them(tmp_path):
    files = {
        "main.hkb": '@import "rules.p"\n@import "town.hkb"',
        "town.hkb": '@prefix : <http://e.org/t#>\n[tbox]\nrdfs:label(T1, "old town")\nT1 SubClassOf Town\n'
        '[abox]\nT1(york)\nT1(hull)\nWet(hull)\nmotto(york, "Go on")',
        "rules.p": "visit(X) :- 'old town'(X), motto(X, 'Go on'), tnot('<http://e.org/t#Wet>'(X)).\n"
        "false :- visit(X), tnot('Town'(X)).",
    }
    kb = opened(tmp_path, files)
    assert answers(kb, "visit(X)") == {"york": "true"}
    assert verdict(kb) == "consistent"
    assert verdict(opened(tmp_path, files | {"rules.p": "'false' :- 'Wet'(X)."})) == "inconsistent"


PIECES = (
    "( ) ( ) , , . . :- :- ; | - + * / \\ ** .. = != < =< is not tnot _ X ?X a p 'q' 0 1 2.5 0x1 007 "
    '\n "s" " \' %* #const #show #false { [ ] :~ ?- <a:b> \0 é ²'
)


def mutated(seed):
    pick = random.Random(seed)
    words = pick.choice([*PROGRAMS, "p(?X) :- q(?X, 'a'), not s(?X), ?Y is ?X + 1.", "#show p/1."]).split(" ")
    for _ in range(pick.randint(1, 4)):
        place = pick.randrange(len(words) + 1)
        words[place : place + pick.randint(0, 2)] = pick.choices(PIECES.split(" "), k=pick.randint(0, 3))
    return pick.choice([" ", " ", ""]).join(words), pick.choice(["a.lp", "a.lp", "a.p", "a.nohr", "a.q"])


def test_no_text_makes_a_reader_raise(tmp_path):
    clean = 0
    for seed in range(400):
        text, file = mutated(seed)
        document = read(text, file)
        assert all(1 <= d.span.line <= text.count("\n") + 1 for d in document.diagnostics)
        if not document.diagnostics:
            clean += 1
            assert not load(print_document(document)).diagnostics, text
            assert "internal" not in {d.code for d in tasks.check(opened(tmp_path, {file: text})).diagnostics}
    assert clean > 10
