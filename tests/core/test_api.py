import runpy
import sys
from datetime import date
from pathlib import Path

import pytest

import reasoning
from reasoning.semantics.registry import SEMANTICS

SCRIPT = Path(__file__).parents[1] / "compatibility" / "public_api.py"
DUE = '[rules]\ndue(a, "2024-05-04"^^xsd:date). due(b, "2024-05-06"^^xsd:date).\n'
DUE += "late(X) :- due(X, D), {}weekend(D)."


def test_a_program_for_the_first_release_still_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", [str(SCRIPT), str(tmp_path)])
    runpy.run_path(str(SCRIPT))
    assert capsys.readouterr().out == "done\n"


def test_the_script_uses_every_public_name():
    methods = [name for name in vars(reasoning.KnowledgeBase) if not name.startswith("_")]
    assert [name for name in reasoning.__all__ + methods if f".{name}" not in SCRIPT.read_text()] == []


@pytest.mark.parametrize("semantics", [name for name in SEMANTICS if name not in ("g-hybrid", "alcp")])
def test_a_registered_predicate_gets_python_values(semantics):
    kb = reasoning.parse(DUE.format(""))
    kb.register("weekend", lambda day: isinstance(day, date) and day.weekday() > 4)
    found = kb.query("late(X)", semantics=semantics)
    assert (found.diagnostics, [a.values for a in found.results[0].answers]) == ([], [("a",)])


def test_a_registered_predicate_can_be_negated():
    kb = reasoning.parse(DUE.format("not "))
    kb.register("weekend", lambda day: day.weekday() > 4)
    assert [a.values for a in kb.query("late(X)").results[0].answers] == [("b",)]


def test_a_registered_predicate_that_raises_is_an_error_on_its_rule():
    kb = reasoning.parse(DUE.format(""))
    kb.register("weekend", lambda day: 1 / 0)
    assert [(d.code, d.span.line) for d in kb.query("late(X)").errors] == [("external-failed", 3)]
