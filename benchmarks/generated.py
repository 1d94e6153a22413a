"""Benchmarks that make their own inputs."""

import random
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import ROOT, Row, Run, agree, counts, measure, surnia

WIN = "win(X) :- move(X, Y), not win(Y).\n"
PROLOG = """:- table win/1.
win(X) :- move(X, Y), tnot(win(Y)).
main :- findall(D, call_delays(win(_), D), Ds), include(==(true), Ds, Ts), length(Ds, N), length(Ts, T),
        U is N - T, format("[~w, ~w]", [T, U]).
"""
SCHOOL = """@semantics r-hybrid
[tbox]
Person SubClassOf inverse father some Male
Person SubClassOf Male or Female
Male SubClassOf Person
Female SubClassOf Person and not Male
[rules]
boy(X) :- enrolled(X, c1), Person(X), not girl(X).
girl(X) :- enrolled(X, c2), Person(X).
boy(X) | girl(X) :- enrolled(X, c3), Person(X).
Female(X) :- girl(X).
Male(X) :- boy(X).
"""
COLOURING = """
colour(N, C) :- node(N), shade(C), not other(N, C).
other(N, C) :- colour(N, D), shade(C), C != D.
:- edge(N, M), colour(N, C), colour(M, C).
"""


def write(folder: Path, name: str, text: str) -> Path:
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def start(_: Path) -> Iterator[Row]:
    clingo = measure(sys.executable, "-c", "import clingo", repeats=15)
    for name in ("welcome", "worl-game"):
        ours = surnia("query", ROOT / "resources" / "examples" / f"{name}.hkb", repeats=15)
        yield Row(f"query on {name}.hkb", ours, "import clingo", clingo, 3)


def game(folder: Path) -> Iterator[Row]:
    rng = random.Random(1)
    moves = "".join(f"move(n{rng.randrange(100_000)}, n{rng.randrange(100_000)}).\n" for _ in range(300_000))
    file = write(folder, "game.hkb", "[rules]\n" + WIN + moves)
    prolog = None
    if swipl := shutil.which("swipl"):
        program = write(folder, "game.pl", PROLOG + moves)
        prolog = measure(swipl, "--stack-limit=8g", "--table-space=8g", "-g", "main", "-t", "halt", program)
    else:
        print("game: SWI-Prolog is not installed, so only the chain is measured", file=sys.stderr)

    def chain(length: int, semantics: str) -> Run:
        links = "".join(f"move(n{n}, n{n + 1}).\n" for n in range(length))
        run = surnia(
            "query", write(folder, "chain.hkb", "[rules]\n" + WIN + links), "win(X)", "--semantics", semantics
        )
        agree("winning positions", counts(run)["win(X)"], length // 2)
        return run

    for semantics in ("worl-wf", "mknf"):
        if prolog:
            ours = surnia("query", file, "win(X)", "--semantics", semantics)
            agree(
                "true and undefined", [counts(ours, t)["win(X)"] for t in ("true", "undefined")], prolog.json
            )
            yield Row(f"win on 300,000 random moves, {semantics}", ours, "SWI-Prolog", prolog, 1)
        long, short = chain(300_000, semantics), chain(30_000, semantics)
        yield Row(f"win on a chain of 300,000, {semantics}", long, "a chain of 30,000", short, 12)


def equality(folder: Path) -> Iterator[Row]:
    def merged(names: int, semantics: str) -> Run:
        lines = [f"n{n} = n{n - 1}" if n % 100 else f"A(n{n})" for n in range(names)]
        lines += [f"r(n{n}, n{(n + 100) % names})" for n in range(names)]
        text = "[tbox]\nr some A SubClassOf B\n[abox]\n" + "\n".join(lines)
        run = surnia("query", write(folder, "equal.hkb", text), "B(X)", "--semantics", semantics)
        agree("members of B", counts(run)["B(X)"], names)
        return run

    for semantics in ("worl-wf", "mknf"):
        many, few = merged(100_000, semantics), merged(10_000, semantics)
        yield Row(f"100,000 names merged in hundreds, {semantics}", many, "10,000 names", few, 12)


def colouring(folder: Path) -> Iterator[Row]:
    """A graph that cannot be coloured, so that the time does not hang on a lucky guess."""
    rng, nodes = random.Random(1), 76
    edges = sorted({tuple(sorted(rng.sample(range(nodes), 2))) for _ in range(nodes * 72 // 10)})
    facts = [f"node(n{n})." for n in range(nodes)] + [f"shade(c{n})." for n in range(5)]
    program = "\n".join(facts + [f"edge(n{a}, n{b})." for a, b in edges]) + COLOURING
    clingo = measure(sys.executable, "-m", "clingo", "-q", write(folder, "colouring.lp", program))
    for semantics in ("worl-stable", "r-hybrid"):
        ours = surnia(
            "query", write(folder, "colouring.hkb", "[rules]\n" + program), "--semantics", semantics
        )
        agree("no colouring", ours.json["verdict"] == "inconsistent", "UNSATISFIABLE" in clingo.output)
        yield Row(f"graph colouring, {semantics}", ours, "clingo", clingo, 1.5)


def school(folder: Path) -> Iterator[Row]:
    def boys(pupils: int) -> Run:
        courses = "".join(f"enrolled(p{n}, c{n % 3 + 1}).\n" for n in range(pupils))
        people = "".join(f"Person(p{n})\n" for n in range(pupils))
        run = surnia("query", write(folder, "school.hkb", f"{SCHOOL}{courses}[abox]\n{people}"), "boy(X)")
        agree("boys", counts(run)["boy(X)"], pupils // 3)
        return run

    yield Row("Rosati's school, 3,000 pupils, r-hybrid", boys(3000), "300 pupils", boys(300), 15)
