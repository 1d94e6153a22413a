"""Rules and reasoners that do not fit are refused, and never abort the process."""

import json
import random
import subprocess
import sys
from itertools import product
from pathlib import Path

import pytest

from reasoning import tasks
from reasoning.model.document import FactBlock, FactKind
from reasoning.model.options import Options
from reasoning.model.rules import Atom
from reasoning.model.terms import Variable
from reasoning.solvers.sizes import count_matches
from tests.support import load

MAIN = str(Path(__file__).parents[2] / "main.py")


def test_the_count_of_a_join_is_that_of_trying_every_binding():
    variables, counted = [Variable(name) for name in "WXYZ"], 0
    for seed in range(200):
        pick = random.Random(seed)
        atoms = [
            Atom(f"p{n}", tuple(pick.choices([*variables, "a"], k=pick.randint(1, 3))))
            for n in range(pick.randint(1, 4))
        ]
        blocks = {
            a.predicate: [
                FactBlock(a.name, FactKind.RULE, tuple(pick.choices("abc", k=9) for _ in a.arguments))
            ]
            for a in atoms
        }
        used = [v for v in variables if any(v in atom.arguments for atom in atoms)]
        bindings = (dict(zip(used, values, strict=True)) for values in product("abc", repeat=len(used)))
        expected = sum(
            all(tuple(b.get(t, t) for t in a.arguments) in blocks[a.predicate][0].rows() for a in atoms)
            for b in bindings
        )
        found = count_matches(atoms, blocks)
        assert found in (expected, None)
        counted += bool(found)
    assert counted > 100


@pytest.mark.parametrize("semantics", ["mknf", "worl-stable", "r-hybrid"])
@pytest.mark.parametrize("head", ["p(A, B, C)", "p(A, B, C, K)"])
def test_a_huge_join_is_refused_at_its_rule(head, semantics):
    facts = " ".join(f"d(c{n}, k)." for n in range(300))
    kb = load(f"[rules]\n{facts}\n{head} :- d(A, K), d(B, K), d(C, K).\n")
    [problem] = tasks.query(kb, [head], Options(semantics=semantics)).errors
    assert (problem.code, problem.span.line) == ("limit", 3)
    assert "27,000,000" in problem.message


def test_a_small_join_of_large_tables_is_not_refused():
    facts = " ".join(f"d(c{n}, k{n})." for n in range(300))
    kb = load(f"[rules]\n{facts}\np(A, B, C) :- d(A, K), d(B, K), d(C, K).\n")
    assert len(tasks.query(kb, ["p(A, B, C)"], Options(semantics="r-hybrid")).results[0].answers) == 300


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces memory limits")
@pytest.mark.parametrize(("kilobytes", "status", "codes"), [(2_000_000, 0, []), (500_000, 3, ["limit"])])
def test_hermit_runs_or_is_refused_under_a_cap_on_addresses(tmp_path, kilobytes, status, codes):
    file = tmp_path / "kb.hkb"
    file.write_text("[tbox]\nr max 1 A SubClassOf B or C\n[abox]\n(r max 1 Thing)(a)\n")
    capped = ["sh", "-c", f'ulimit -v {kilobytes} && exec "$@"', "sh", sys.executable, MAIN]
    done = subprocess.run([*capped, "query", file, "(B or C)(X)", "--format", "json"], capture_output=True)
    assert done.returncode == status
    assert [d["code"] for d in json.loads(done.stdout)["diagnostics"]] == codes
