"""The manual and the examples say what the product does."""

import re
import shlex
from pathlib import Path

import pytest

import reasoning
from reasoning.cli.run import run
from reasoning.model import limits

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = sorted((ROOT / "resources" / "examples").glob("*.hkb"))


def blocks(language):
    return [
        pytest.param(block, id=f"{page.name}-{number}")
        for page in PAGES
        for number, block in enumerate(
            re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text("utf-8"))
        )
    ]


def assert_passes(kb):
    report = kb.test()
    assert report.errors == []
    assert report.verdict == "consistent" or not report.expectations
    assert [expectation for expectation in report.expectations if not expectation.passed] == []
    return report


@pytest.mark.parametrize("text", blocks("hkb"))
def test_a_knowledge_base_in_the_docs_checks_and_passes(text):
    kb = reasoning.parse(text)
    assert kb.check().errors == []
    assert_passes(kb)


@pytest.mark.parametrize("code", blocks("python"))
def test_python_in_the_docs_runs(code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(code, {})


@pytest.mark.parametrize("session", blocks("console"))
def test_a_command_in_the_docs_prints_what_they_show(session, monkeypatch, capfd):
    monkeypatch.chdir(ROOT)
    line, _, output = session.partition("\n")
    command, *arguments = shlex.split(line.removeprefix("$ surnia "))
    assert run(command, arguments) == 0
    assert capfd.readouterr().out == output


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    text = re.sub(r"(?s)```.*?```|`[^`\n]*`", "", page.read_text("utf-8"))
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", text)
    assert [target for target in targets if not (page.parent / target).exists()] == []
    assert page.name == "README.md" or f"docs/{page.name}" in PAGES[0].read_text("utf-8")


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_an_example_gives_the_answers_that_it_expects(path):
    assert assert_passes(reasoning.load(path)).expectations


def test_the_page_on_limits_gives_each_figure():
    rows = (ROOT / "docs" / "limits.md").read_text("utf-8").splitlines()
    for name, value in vars(limits).items():
        if name.startswith("MAX_"):
            (row,) = [row for row in rows if f"`{name}`" in row]
            spellings = (f"{value:,.0f}", f"{int(value) >> 20} MB", f"{int(value) >> 30} GB")
            assert any(re.search(rf"(?<![\d,]){spelling}(?!,?\d)", row) for spelling in spellings), name
