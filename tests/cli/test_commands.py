import gzip
import json
import os
import signal
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from reasoning.cli.run import run

MAIN = str(Path(__file__).parents[2] / "main.py")
BIRDS = """[tbox]
Penguin SubClassOf Bird
[abox]
Bird(tweety)
Penguin(pingu)
[rules]
flies(X) :- Bird(X), not Penguin(X).
[queries]
?- flies(X) expect {tweety}.
"""
PIGEONS = (
    "@semantics worl-stable\n[rules]\n"
    + " ".join(f"pigeon(p{n})." for n in range(15))
    + " ".join(f" hole(h{n})." for n in range(14))
    + """
sits(P, H) :- pigeon(P), hole(H), not away(P, H).
away(P, H) :- pigeon(P), hole(H), not sits(P, H).
:- pigeon(P), not sits(P, _).
:- sits(P, H), sits(Q, H), P != Q.
"""
)


@pytest.fixture
def surnia(tmp_path, capfd):
    def call(command, *arguments, text=BIRDS, form="json"):
        (tmp_path / "kb.hkb").write_text(text, encoding="utf-8")
        status = run(command, [str(tmp_path / "kb.hkb"), *arguments, "--format", form])
        output = capfd.readouterr().out
        return status, json.loads(output) if form == "json" else output

    return call


def test_query_gives_the_documented_json(surnia):
    assert surnia("query", "?- flies(X).", "Bird(pingu)", "--semantics", "sworl") == (
        0,
        {
            "verdict": "consistent",
            "complete": True,
            "diagnostics": [],
            "results": [
                {
                    "query": "flies(X)",
                    "variables": ["X"],
                    "answers": [{"values": ["tweety"], "truth": "true"}],
                },
                {"query": "Bird(pingu)", "variables": [], "answers": [{"values": [], "truth": "true"}]},
            ],
        },
    )


def test_check_judges_each_rule(surnia):
    status, found = surnia("check")
    assert status == 0
    assert found["rules"] == [
        {"line": 7, "datalog_safe": True, "dl_safe": False, "weakly_safe": False, "guarded": True}
    ]
    assert [(d["line"], d["column"], d["severity"], d["code"]) for d in found["diagnostics"]] == [
        (7, 7, "warning", "not-dl-safe")
    ]


def test_models_respects_the_limit(surnia):
    text = "@semantics worl-stable\n[rules]\np :- not q.\nq :- not p."
    assert len(surnia("models", "--limit", "1", text=text)[1]["models"]) == 1
    assert surnia("models", "--limit", "0", text=text)[1]["models"] == [
        {"true": ["p"], "undefined": []},
        {"true": ["q"], "undefined": []},
    ]


@pytest.mark.parametrize(
    ("arguments", "text", "status", "code"),
    [
        (["query"], "[rules]\np(X) :- .", 1, "syntax"),
        (["query", "p("], "", 2, "syntax"),
        (["query", "--semantics", "prolog"], "", 2, "usage"),
        (["query", "--timeout", "nan"], "", 2, "usage"),
        (["models", "--limit", "-1"], "", 2, "usage"),
        (["entails", "nowhere.owl"], "", 2, "unreadable-file"),
        (["convert", "out.doc"], "", 2, "usage"),
        (["convert", "no/such/folder/out.ttl"], "", 2, "unwritable-file"),
        (["query", "--timeout", "0.3"], PIGEONS, 3, "timeout"),
    ],
)
def test_a_failure_is_one_json_document_and_a_status(surnia, arguments, text, status, code):
    got, found = surnia(*arguments, text=text)
    assert (got, [d["code"] for d in found["diagnostics"]]) == (status, [code])


def test_an_inconsistent_knowledge_base_has_no_answers(surnia):
    status, found = surnia("query", "p", text="[rules]\np.\n:- p.")
    assert (status, found["verdict"], found["results"][0]["answers"]) == (1, "inconsistent", [])


def test_compare_has_a_column_or_a_reason_for_each_semantics(surnia):
    _, found = surnia("compare", "flies(X)")
    assert len(found["semantics"]) + len(found["refused"]) == 10
    assert found["refused"]["owl"][0]["code"] == "outside-fragment"
    rows = {name: len(column["results"][0]["answers"]) for name, column in found["semantics"].items()}
    assert (rows["mknf"], rows["sworl"], rows["r-hybrid"]) == (1, 1, 0)


@pytest.mark.parametrize(
    ("arguments", "wanted"),
    [
        (["check"], "no: X"),
        (["query"], "tweety  true"),
        (["models"], "flies(tweety)"),
        (["translate", "--semantics", "sworl"], "% line 2: Penguin SubClassOf Bird\nBird(X) :- Penguin(X)."),
        (["classify"], "Penguin  SubClassOf  Bird"),
        (["satisfiable", "Penguin and not Bird"], "no\n"),
        (["explain", "flies(tweety)"], "not Penguin(tweety)"),
        (["compare", "flies(X)"], "differs"),
        (["test"], "1 passed, 0 failed"),
    ],
)
def test_each_command_has_a_table_and_a_csv_form(surnia, arguments, wanted):
    assert wanted in surnia(*arguments, form="table")[1]
    status, output = surnia(*arguments, form="csv")
    assert status == 0
    assert output.strip()


@pytest.mark.parametrize("semantics", ["r-hybrid", "g-hybrid", "alcp", "worl-wf"])
def test_a_semantics_without_a_hierarchy_classifies_the_ontology_alone_and_says_so(surnia, semantics):
    status, report = surnia("classify", "--semantics", semantics)
    assert (status, report["complete"]) == (0, False)
    assert ["urn:surnia:kb#Penguin", "urn:surnia:kb#Bird"] in report["subclasses"]
    assert [d["code"] for d in report["diagnostics"]] == ["ontology-alone"]


def test_a_failed_expectation_fails_the_command_and_the_junit_report(surnia, tmp_path):
    status, found = surnia(
        "test", "--junit", str(tmp_path / "r.xml"), text=BIRDS + "?- Bird(X) expect {pingu, sam}."
    )
    assert (status, [test["passed"] for test in found["tests"]]) == (1, [True, False])
    (failure,) = ElementTree.parse(tmp_path / "r.xml").iter("failure")
    assert failure.get("message") == "missing: true (sam); unexpected: true (tweety)"


def test_convert_keeps_relative_imports_working(surnia, tmp_path, capfd):
    (tmp_path / "out").mkdir()
    (tmp_path / "data.hkb").write_text("[abox]\nBird(sam)")
    target = str(tmp_path / "out" / "kb.ttl")
    assert surnia("convert", target, text='@import "data.hkb"\n' + BIRDS)[0] == 0
    assert run("query", [target, "--format", "csv"]) == 0
    assert capfd.readouterr().out.split() == ["X,truth", "sam,true", "tweety,true"]


def test_inferred_facts_and_answers_go_to_files_of_their_own(surnia, tmp_path):
    assert surnia("convert", str(tmp_path / "new.hkb"), "--inferred")[0] == 0
    inferred = (tmp_path / "new.hkb").read_text()
    assert "Bird(pingu)" in inferred
    assert "flies(tweety)" in inferred
    assert "Bird(tweety)" not in inferred
    assert surnia("query", "--output", str(tmp_path / "answers.csv"))[0] == 0
    assert (tmp_path / "answers.csv").read_text("utf-8-sig").split() == ["X,truth", "tweety,true"]


def test_a_command_loads_neither_qt_nor_java(tmp_path):
    (tmp_path / "kb.hkb").write_text(BIRDS)
    done = subprocess.run(
        [sys.executable, "-X", "importtime", MAIN, "query", tmp_path / "kb.hkb"],
        capture_output=True,
        text=True,
    )
    assert "tweety" in done.stdout
    assert not [name for name in ("PySide6", "jpype", "rdflib", "owlready2") if name in done.stderr]


@pytest.mark.skipif(os.name != "posix", reason="sends signals")
def test_ctrl_c_ends_a_search_with_a_report(tmp_path):
    (tmp_path / "kb.hkb").write_text(PIGEONS)
    terminal, progress = os.openpty()
    command = [sys.executable, MAIN, "query", tmp_path / "kb.hkb", "--format", "json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=progress) as process:
        os.close(progress)
        while b"Solving" not in os.read(terminal, 4096):
            pass
        process.send_signal(signal.SIGINT)
        found = json.loads(process.communicate(timeout=30)[0])
    os.close(terminal)
    assert (process.returncode, found["diagnostics"][0]["code"]) == (3, "cancelled")


@pytest.mark.skipif(os.name != "posix", reason="closes a pipe")
def test_a_closed_pipe_ends_the_command_quietly(tmp_path):
    (tmp_path / "kb.hkb").write_text("[rules]\np(a).")
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [sys.executable, MAIN, "query", tmp_path / "kb.hkb"], stdout=writer, stderr=subprocess.PIPE
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_converting_never_drops_comments_unsaid(surnia, tmp_path):
    text = "% why\n" + BIRDS
    assert surnia("convert", str(tmp_path / "kb.hkb"), text=text)[0] == 0
    assert (tmp_path / "kb.hkb").read_text() == text
    for target in (["out.ttl"], ["out.lp"], ["out.hkb", "--semantics", "sworl"]):
        report = surnia("convert", str(tmp_path / target[0]), *target[1:], text=text)[1]
        assert [d["line"] for d in report["diagnostics"] if d["message"].startswith("Comments")] == [1]
    assert "@semantics sworl" in (tmp_path / "out.hkb").read_text()


def test_inferred_facts_never_replace_their_source(surnia, tmp_path):
    assert surnia("convert", str(tmp_path / "kb.hkb"), "--inferred")[0] == 2
    assert (tmp_path / "kb.hkb").read_text() == BIRDS


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\n<!DOCTYPE html>\n<html lang=en><title>pizza.owl</title>", "web page"),
        (b"<html><body>404</body></html>", "web page"),
        (gzip.compress(b"Ontology()", mtime=0), "compressed"),
    ],
)
@pytest.mark.parametrize("name", ["saved.owl", "saved.ttl"])
def test_a_download_that_is_no_ontology_is_named_for_what_it_is(tmp_path, capfd, name, data, cause):
    (tmp_path / name).write_bytes(data)
    subprocess.run([sys.executable, MAIN, "check", tmp_path / name])
    assert cause in capfd.readouterr().out


@pytest.mark.parametrize("predicate", ["http://www.w3.org/2002/07/owl#odd!", "http://example.org/odd/"])
def test_a_stray_triple_whose_predicate_is_no_xml_name_survives_rdf_xml(surnia, tmp_path, predicate):
    assert surnia("convert", str(tmp_path / "out.owl"), text=f"@triple a <{predicate}> b\n")[0] == 0
    subprocess.run([sys.executable, MAIN, "convert", tmp_path / "out.owl", tmp_path / "back.hkb"], check=True)
    assert f"<{predicate}>" in (tmp_path / "back.hkb").read_text()


def test_a_nul_character_is_reported_at_its_column(tmp_path, capfd):
    (tmp_path / "kb.ttl").write_bytes(b"<urn:a> <urn:b> <urn:c> .\n<urn:a> \0")
    subprocess.run([sys.executable, MAIN, "check", tmp_path / "kb.ttl"])
    assert "kb.ttl:2:9: error: The file holds a NUL" in capfd.readouterr().out
