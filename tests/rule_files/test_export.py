"""Exported programs, run by clingo and by SWI-Prolog, against Surnia's own answers."""

import shutil
import subprocess
from pathlib import Path

import clingo
import pytest

from reasoning.export import write_rules
from reasoning.formats.loader import Loader
from reasoning.model.diagnostics import UsageError
from reasoning.model.monitor import Monitor
from reasoning.model.options import Options
from tests.mknf.naive import QUERIES, Case
from tests.support import load, report

EXAMPLES = Path(__file__).parents[2] / "resources" / "examples"
PRINT = """
shown(text(T), S) :- !, atomic_list_concat(['"', T, '"'], S).
shown(value(S), S) :- !.
shown(S, S).
show(Name, Arity) :-
    functor(Goal, Name, Arity),
    forall(call_delays(Goal, Delays),
           (Goal =.. [_|Row], maplist(shown, Row, Cells), (Delays == true -> T = true ; T = undefined),
            atomic_list_concat([Name, T|Cells], '\\t', Line), atom_codes(Line, Codes), print(Codes), nl)).
"""


def as_text(value):
    """Undo the escapes in a string's spelling."""
    return value.encode("ascii", "backslashreplace").decode("unicode_escape") if value[0] == '"' else value


def surnia(kb, semantics=None):
    found = report(kb, (), semantics, possible=True)
    assert not found.errors, found.errors
    return {
        (f"query{number}", str(answer.truth), *(as_text(v) if v[-1] == '"' else v for v in answer.values))
        for number, result in enumerate(found.results, 1)
        for answer in result.answers
    }


def by_clingo(kb, semantics=None):
    messages = []
    control = clingo.Control(["0"], logger=lambda _, message: messages.append(message))
    control.add(write_rules(kb, "lp", Options(semantics=semantics)))
    control.ground()
    assert messages == []

    def shown(symbol):
        if symbol.type == clingo.SymbolType.String:
            return f'"{symbol.string}"'
        return (
            symbol.arguments[0].string if symbol.match("name", 1) or symbol.match("value", 1) else str(symbol)
        )

    with control.solve(yield_=True) as handle:
        found = [{s for s in model.symbols(shown=True) if s.name.startswith("query")} for model in handle]
    return {
        (
            atom.name,
            "true" if all(atom in model for model in found) else "possible",
            *map(shown, atom.arguments),
        )
        for atom in set().union(*found)
    }


def by_prolog(kb, folder, semantics=None):
    text = write_rules(kb, "prolog", Options(semantics=semantics))
    if not shutil.which("swipl"):
        pytest.skip("SWI-Prolog is not installed")
    (folder / "kb.pl").write_text(text + PRINT, encoding="utf-8")
    goal = ", ".join(f"show(query{n}, {len(q.variables)})" for n, q in enumerate(kb.own_queries, 1))
    command = ["swipl", "-q", "-f", "none", "-g", goal, "-t", "halt", str(folder / "kb.pl")]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60, stdin=subprocess.DEVNULL)
    assert (done.returncode, done.stderr) == (0, "")
    lines = ("".join(chr(int(code)) for code in line[1:-1].split(",")) for line in done.stdout.splitlines())
    return {tuple(line.split("\t")) for line in lines}


EXPORTED = [*sorted(path.name for path in EXAMPLES.glob("worl-*.hkb")), "mknf-customs.hkb"]


@pytest.mark.parametrize("name", EXPORTED)
@pytest.mark.parametrize("target", ["lp", "prolog"])
def test_examples(name, target, tmp_path):
    """Each target lacks one truth value, and refuses just the examples that need it."""
    kb = Loader().load(EXAMPLES / name)
    expected = surnia(kb)
    assert expected
    if {"lp": "undefined", "prolog": "possible"}[target] in {row[1] for row in expected}:
        with pytest.raises(UsageError, match="Export to"):
            write_rules(kb, target)
    else:
        assert (by_clingo(kb) if target == "lp" else by_prolog(kb, tmp_path)) == expected


NUMBERS = """[abox]
bytes(disk, 3000000000)
bytes(tape, 2000000000)
fee(a, 0.1)
fee(b, 2)
fee(c, 2e0)
born(a, "2001-02-03"^^xsd:date)
[rules]
n(0).
n(X + 1) :- n(X), X < 3.
mixed(a). mixed(5). mixed("z").
[queries]
?- bytes(X, N), B = N * 8.
?- bytes(tape, N), N + N > 0.
?- fee(X, F), T = F + 0.2, T = 0.3.
?- fee(X, F), fee(Y, G), F = G, X != Y.
?- n(X), n(Y), Z = X / Y, Y > 1.
?- n(X), Y = -X - -1, not n(Y).
?- mixed(X), X > 1.
?- born(X, D), D < "2002-01-01"^^xsd:date.
?- mixed(X), swrlb:stringConcat(S, X, "!").
?- 1.5 < 2.
"""
NAMES = r"""@prefix ex: <http://example.org/>
[abox]
count(sup, "a\"b). evil(x \\ 'é😀' \n %* #script")
Count(Mary, table)
ex:count(<http://other.org/it's.%20>, _:hidden)
Count(dynamic, <urn:surnia:kb#not>)
[rules]
halt :- not shell("rm").
length(X, Y) :- count(X, Y).
<urn:surnia:kb#not>(X) :- Count(X, ?y), ?y != table.
[queries]
?- length(X, Y).
?- Count(X, Y).
?- ex:count(X, Y).
?- halt, <urn:surnia:kb#not>(X).
"""
EQUALITY = """[tbox]
Functional: mother
[abox]
mother(kim, ann)
mother(kim, anna)
[rules]
pays(ann). person(anna). person(bea).
[queries]
?- person(X), not pays(X).
?- person(X), X != ann.
"""


@pytest.mark.parametrize("text", [NUMBERS, NAMES, EQUALITY], ids=["numbers", "names", "equality"])
@pytest.mark.parametrize("semantics", ["worl-wf", "mknf"])
def test_values_names_and_text_keep_their_meaning(text, semantics, tmp_path):
    kb = load(text)
    expected = surnia(kb, semantics)
    assert by_clingo(kb, semantics) == expected
    assert by_prolog(kb, tmp_path, semantics) == expected


def test_small_integers_are_left_to_the_target():
    kb = load("[rules]\nn(0).\nn(Y) :- n(X), X < 3, Y = X + 1.")
    assert "n(Y) :- n(X), X < 3, Y = X + 1." in write_rules(kb, "lp")
    assert "kb_n(Y) :- kb_n(X), X < 3, Y is X + 1." in write_rules(kb, "prolog")


@pytest.mark.parametrize("semantics", ["mknf-stable", "worl-stable"])
def test_stable_models_and_constraints(semantics):
    text = """[rules]
d(0.5). d(2).
p(X) :- d(X), not q(X).
q(X) :- d(X), not p(X).
:- q(X), X < 1.
[queries]
?- p(X)."""
    assert by_clingo(load(text), semantics) == {("query1", "true", "0.5"), ("query1", "possible", "2")}


def test_a_disjunctive_program():
    kb = load("@semantics r-hybrid\n[rules]\np(0.5) | p(2).\nq :- p(X), X < 3.\n[queries]\n?- q.\n?- p(X).")
    assert by_clingo(kb) == surnia(kb)


def test_a_loop_through_negation_that_the_facts_settle():
    kb = load("[rules]\nmove(a, b). move(b, c).\nwin(X) :- move(X, Y), not win(Y).\n[queries]\n?- win(X).")
    assert by_clingo(kb) == {("query1", "true", "b")}


def test_nohr_rules_read_back_beside_their_ontology(tmp_path):
    ontology = """@prefix : <http://e.org/#>
[tbox]
Cat SubClassOf Pet
[abox]
Cat(Tom)
Cat(kit)
nick(kit, "it's me")
"""
    rules = """[rules]
age(:Tom, 3). age(kit, 1). owner(:Tom, <http://other.org/kit>).
stray(?x) :- Pet(?x), not owner(?x, _), nick(?x, "it's me").
older(X, N + 1) :- age(X, N), N >= 2, N <= 9."""
    monitor = Monitor()
    text = write_rules(load(ontology + rules), "nohr", monitor=monitor)
    assert "older(?X, ?V) :- age(?X, ?N), ?N >= 2, ?N =< 9, ?V is ?N + 1." in text
    assert [d.code for d in monitor.diagnostics] == ["not-exported"]
    (tmp_path / "o.hkb").write_text(ontology)
    (tmp_path / "r.nohr").write_text(text)
    queries = "\n[queries]\n?- stray(X).\n?- older(X, N)."
    main = '@prefix : <http://e.org/#>\n@import "o.hkb"\n@import "r.nohr"' + queries
    assert surnia(load(main, tmp_path / "main.hkb")) == surnia(load(ontology + rules + queries)) != set()


@pytest.mark.parametrize(
    ("text", "target", "reason"),
    [
        ("[rules]\np :- not p.", "lp", "p is undefined"),
        ("@semantics mknf-stable\n[rules]\np :- not q.\nq :- not p.", "prolog", "choice between models"),
        ("@semantics r-hybrid\n[rules]\np | q.", "prolog", "disjunctive"),
        ("@semantics r-hybrid\n[abox]\nA(a)", "lp", "classical"),
        ("@semantics owl\n[abox]\nA(a)", "lp", "by cases"),
        (
            "[tbox]\nA SubClassOf B or C\nB SubClassOf D\nC SubClassOf D\n[abox]\nA(a)",
            "prolog",
            "more than rules can",
        ),
        ('[rules]\np("\\u0000").', "lp", "null"),
        ("@semantics worl-wf\n[rules]\np.", "nohr", "another meaning"),
        ("[rules]\n:- p.", "nohr", "constraints"),
        ("[rules]\np(X) :- (not A)(X).", "nohr", "named classes"),
        ("[rules]\np(X / 3) :- q(X).", "nohr", "floats"),
        ('[rules]\np(a). p("a").', "nohr", "for a name"),
        ("[abox]\na = b\n[rules]\np(X) :- q(X), X != a.", "nohr", "one individual"),
        ("[rules]\np.", "datalog", "no rule format"),
    ],
)
def test_refusals_give_the_reason(text, target, reason):
    with pytest.raises(UsageError, match=reason):
        write_rules(load(text), target)


@pytest.mark.parametrize("seed", range(6))
def test_random_horn_knowledge_bases(seed, tmp_path):
    kb = load(Case(seed, horn=True).text + "\n[queries]\n" + "".join(f"?- {q}.\n" for q in QUERIES.values()))
    assert by_clingo(kb, "mknf-stable") == surnia(kb, "mknf-stable")
    if report(kb).verdict == "consistent":
        assert by_prolog(kb, tmp_path) == surnia(kb)
