import os
import signal

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from editor import bundled
from reasoning.semantics.registry import SEMANTICS
from tests.editor import jobs
from tests.editor.driving import BIRDS, rows

GAME = """\
@semantics worl-wf
[rules]
move(a, b). move(b, a). move(c, d).
win(X) :- move(X, Y), not win(Y).
[queries]
?- win(X).
"""


def test_without_a_file_the_welcome_example_opens_and_passes_its_tests(user):
    window = user.window
    window.files.start(None)
    assert window.windowTitle().replace("[*]", "") == "welcome.hkb — Surnia"
    assert all(window.area.edits[name].isVisible() for name in ("tbox", "abox", "rules"))
    assert QApplication.focusWidget() is window.area.edits["tbox"]
    assert user.run()
    assert window.results.answers.verdict.text() == "Consistent"
    assert "Consistent under mknf · tier 1" in user.status
    assert not window.document.named


def test_the_examples_menu_lists_each_example_by_its_title(user):
    actions = user.window.menus.examples.actions()
    assert len(actions) == len(list(bundled.EXAMPLES.glob("*.hkb"))) > 1
    actions[-1].trigger()
    assert user.text.startswith("% " + actions[-1].text().replace("&&", "&"))


def test_a_knowledge_base_typed_from_nothing_gives_answers(user):
    user.type("Penguin SubClassOf Bird")
    user.press("Ctrl+3")
    user.type("Bird(tweety)\nPenguin(pingu)")
    user.press("Ctrl+4")
    user.type("flies(X) :- Bird(X), not Penguin(X).")
    assert user.ask("flies(X)") == [["tweety", "true"]]
    user.click(user.window.results.bar.keep)
    assert "[queries]\n?- flies(X).\n" in user.text
    assert user.ask("Bird or Penguin") == [["pingu", "true"], ["tweety", "true"]]


def test_answers_show_truth_values_and_can_be_sorted_filtered_and_copied(user):
    user.open(GAME)
    assert user.run() == [["a", "undefined"], ["b", "undefined"], ["c", "true"]]
    answers = user.window.results.answers.answers
    answers.table.sortByColumn(0, Qt.SortOrder.DescendingOrder)
    QTest.keyClicks(answers.filter, "undef")
    assert user.answers == [["b", "undefined"], ["a", "undefined"]]
    assert answers.count.text() == "2 of 3 answers"
    answers.table.setFocus()
    user.press("Ctrl+A", "Ctrl+C")
    assert QApplication.clipboard().text() == "b\tundefined\na\tundefined"


def test_a_large_table_sorts_numbers_by_size_in_slices(user):
    table = user.window.results.answers.answers.table
    table.rows.fill(["N"], [(n * 7919) % 100_003 for n in range(100_000)], lambda n: [str(n)])
    table.sortByColumn(0, Qt.SortOrder.AscendingOrder)
    assert table.rows.arranging.busy
    table.rows.arranging.finish()
    assert table.rows.shown == sorted(table.rows.items)


def test_results_go_stale_after_an_edit(user):
    user.open()
    user.run()
    notice = user.window.results.answers.notice
    assert not notice.isVisible()
    user.go("abox")
    user.type("\nBird(jack)")
    assert notice.isVisible() and "Out of date" in notice.text()
    assert user.run() == [["jack", "true"], ["tweety", "true"]]
    assert not notice.isVisible()


def test_the_chooser_edits_the_header_and_models_and_program_follow(user):
    user.open(GAME)
    window = user.window
    window.chooser.setCurrentText("worl-stable")
    assert user.text.startswith("@semantics worl-stable\n")
    assert window.chooser.summary.text() == SEMANTICS["worl-stable"].summary
    models = user.show(window.results.models)
    winners = []
    for number in range(models.choice.count()):
        models.choice.setCurrentIndex(number)
        winners.append([row[1] for row in rows(models.atoms.table) if row[0] == "win"])
    assert winners == [["a", "c"], ["b", "c"]]
    assert "not win(Y)" in user.show(window.results.program).text.toPlainText()
    user.press("Ctrl+Z")
    user.settle()
    assert window.chooser.currentText() == "worl-wf"


def test_facts_tell_asserted_from_inferred_and_ask_why(user, qtbot):
    user.open(BIRDS.replace("pingu", "Pingu"))
    facts = user.show(user.window.results.facts).facts
    assert ["Bird", "tweety", "asserted", "true"] in rows(facts.table)
    with qtbot.waitSignal(user.window.session.explain_requested) as asked:
        user.click_cell(
            facts.table, rows(facts.table).index(["Bird", "Pingu", "inferred", "true"]), double=True
        )
    assert asked.args == ["Bird(:Pingu)"]


@pytest.mark.parametrize(
    ("text", "query", "atom"),
    [
        (BIRDS, "flies(X)", "flies(tweety)"),
        (BIRDS, "flies(pingu)", "flies(pingu)"),
        ("[tbox]\nA DisjointWith B\n[abox]\nA(a)\nB(a)\n", "A(X)", ""),
    ],
    ids=["an answer", "no answer", "inconsistent"],
)
def test_why_asks_for_an_explanation(user, qtbot, text, query, atom):
    user.open(text)
    user.ask(query)
    view = user.window.results.answers
    with qtbot.waitSignal(user.window.session.explain_requested) as asked:
        user.click(view.answers.why if atom else view.remedy)
    assert asked.args == [atom]


def test_unsupported_statements_stop_the_run_until_they_are_skipped(user):
    user.open(BIRDS.replace("[abox]", "Bird SubClassOf Male or Female\n[abox]"))
    view = user.window.results.answers
    user.run()
    assert "Line 4" in view.message.text() and "mknf" in view.message.text()
    user.click(view.remedy)
    user.settle()
    assert user.answers == [["tweety", "true"]]
    assert "Incomplete" in view.notice.text()
    assert user.window.menus.actions["Skip Unsupported Statements"].isChecked()


def test_the_engine_can_be_chosen(user):
    user.open(BIRDS.replace("worl-wf", "mknf"))
    user.choose("SLG(O): Only What the Query Needs")
    assert user.run() == [["tweety", "true"]]
    assert user.window.results.answers.verdict.text() == "Consistency not checked"


def test_live_reasoning_shows_what_appeared_and_vanished(user):
    user.open()
    user.choose("Live Reasoning")
    user.wait(lambda: user.answers == [["tweety", "true"]])
    user.go("abox")
    user.type("\nBird(jack)\nPenguin(tweety)")
    user.wait(lambda: user.answers == [["jack", "true", "appeared"], ["tweety", "", "vanished"]])


def test_expected_answers_pass_and_fail_beside_the_query(user):
    user.open()
    user.run()
    user.choose("Expect These Answers")
    user.wait(lambda: "?- flies(X) expect {tweety}.\n" in user.text)
    user.run()
    queries = user.window.area.edits["queries"]
    assert queries.gutter.icon_at(0) == "pass"
    user.go("abox")
    user.type("\nBird(jack)")
    user.run()
    assert queries.gutter.icon_at(0) == "fail"
    assert "Unexpected: jack" in user.window.results.answers.failure.text()


def test_the_hierarchy_is_asserted_or_inferred_with_instances(user):
    user.open(
        "@semantics owl\n[tbox]\nCat SubClassOf eats some Fish\nHunter EquivalentTo eats some Thing\n"
        "Cat DisjointWith Fish\nCatfish SubClassOf Cat and Fish\n[abox]\nCat(tom)\n"
    )
    view = user.show(user.window.hierarchy)

    def item(name):
        return view.tree.findItems(name, Qt.MatchFlag.MatchRecursive)[0]

    assert item("Cat").parent().text(0) == "Thing"
    view.kind.setCurrentText("Inferred")
    user.settle()
    assert item("Cat").parent().text(0) == "Hunter"
    assert item("Catfish").foreground(0).color().red() > 150 > item("Catfish").foreground(0).color().green()
    view.tree.setCurrentItem(item("Hunter"))
    user.settle()
    assert rows(view.instances) == [["tom"]]
    view.tree.setCurrentItem(item("Catfish"))
    assert view.why.isVisible()


def test_compare_has_a_column_for_each_semantics_that_accepts_and_a_reason_for_the_others(user):
    user.open(GAME)
    user.press("F7")
    view = user.window.results.compare
    user.wait(lambda: view.columns and not view.pending)
    assert set(view.columns) | set(view.reasons) == set(SEMANTICS)
    assert "not" in view.reasons["owl"] and "sworl" in view.reasons
    table = {row[0]: dict(zip(view.table.rows.headings, row, strict=True)) for row in rows(view.table)}
    assert (table["a"]["worl-wf"], table["a"]["worl-stable"]) == ("undefined", "possible")
    assert view.table.model().index(0, 0).data(Qt.ItemDataRole.BackgroundRole) is not None
    user.workers.release_extras(0)


def test_stop_ends_work_that_cannot_be_interrupted_and_a_crash_is_reported(user):
    user.open()
    window, lane = user.window, user.workers.runs
    window.results.answers.request(jobs.never_ends)
    user.wait(lambda: user.status.startswith("Grounding"))
    busy = lane.pid
    user.press("Shift+F5")
    assert user.status == "Stopped." and "Stopped" in window.results.answers.message.text()
    user.wait(lambda: lane.idle)
    assert lane.pid != busy

    window.results.answers.request(jobs.never_ends)
    user.wait(lambda: user.status.startswith("Grounding"))
    os.kill(lane.pid, signal.SIGTERM)
    user.wait(lambda: "ended unexpectedly" in window.results.answers.message.text())
    assert user.run() == [["tweety", "true"]]
    assert window.checker.problems == [p for p in window.checker.problems if p.code != "worker-crashed"]
