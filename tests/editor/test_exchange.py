import functools
import http.server
import threading

from editor.dialogs.losses import LossesDialog
from editor.dialogs.table_import import LEAVE_OUT, TableImportDialog
from tests.editor.driving import BIRDS, rows
from tests.editor.test_assistance import TURTLE


def test_export_lists_what_other_tools_will_not_see_before_it_writes(user):
    user.open()
    target = user.folder / "out.ttl"
    user.choose("Export")
    user.pick_file(target)
    assert "Line 8" in [row[0] for row in rows(user.dialog(LossesDialog).table)]
    assert not target.exists()
    user.answer("Export", LossesDialog)
    user.open(target.read_bytes(), "back.ttl")
    assert user.run() == [["tweety", "true"]]


def test_a_refused_export_gives_the_reason_and_writes_nothing(user):
    user.open(BIRDS + "?- broken(")
    user.choose("Export")
    user.pick_file(user.folder / "out.owl")
    assert "Line 11" in user.answer("OK")
    assert not (user.folder / "out.owl").exists()


def test_inferred_facts_and_answers_export_to_files_of_their_own(user):
    user.open()
    inferred, answers = user.folder / "inferred.hkb", user.folder / "answers.csv"
    user.choose("Export Inferred Facts")
    user.pick_file(inferred)
    user.wait(inferred.exists)
    assert "Bird(pingu)" in inferred.read_text() and "Bird(tweety)" not in inferred.read_text()
    user.run()
    user.choose("Export Answers")
    user.pick_file(answers)
    user.wait(answers.exists)
    assert answers.read_text("utf-8-sig").split() == ["X,truth", "tweety,true"]


def test_a_table_is_previewed_and_imported(user):
    user.open()
    (user.folder / "Wing spans.csv").write_text("bird;note;span\ntweety;small;0,25\n")
    user.choose("Import Facts from a Table")
    user.pick_file(user.folder / "Wing spans.csv")
    dialog = user.dialog(TableImportDialog)
    user.wait(lambda: rows(dialog.table) == [["tweety", "small", "0.25"]])
    dialog.types[1][1].setCurrentText(LEAVE_OUT)
    user.wait(lambda: rows(dialog.table) == [["tweety", "0.25"]])
    user.answer("Import", TableImportDialog)
    assert user.ask("wing_spans(B, S)") == [["tweety", "0.25", "true"]]


def test_a_missing_import_is_located_and_remembered_by_a_relative_path(user):
    (user.folder / "far").mkdir()
    (user.folder / "far" / "zoo.ttl").write_text(TURTLE)
    (user.folder / "far" / "more.hkb").write_text("[abox]\nBird(jack)\n")
    user.open('@import <urn:zoo>\n@import "more.hkb"\n' + BIRDS)
    banner = user.window.importing.banner
    assert list(banner.buttons) == ["Locate…"]
    user.click(banner.buttons["Locate…"])
    user.pick_file(user.folder / "far" / "zoo.ttl")
    user.wait(lambda: "more.hkb" in banner.message.text())
    assert 'uri="far/zoo.ttl"' in (user.folder / "catalog-v001.xml").read_text()
    user.wait(banner.buttons["Locate…"].isVisible)
    user.click(banner.buttons["Locate…"])
    user.pick_file(user.folder / "far" / "more.hkb")
    user.wait(banner.isHidden)
    assert '@import "far/more.hkb"' in user.text


def test_a_missing_import_is_downloaded_only_when_asked(user):
    served, requests = user.folder / "served", []
    served.mkdir()
    (served / "zoo.ttl").write_text(TURTLE)

    class Handler(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *_):
            requests.append(self.path)

    with http.server.HTTPServer(("127.0.0.1", 0), functools.partial(Handler, directory=served)) as server:
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        try:
            user.open(f"@import <http://127.0.0.1:{server.server_port}/zoo.ttl>\n" + BIRDS)
            assert not requests
            user.click(user.window.importing.banner.buttons["Download"])
            user.wait(user.window.importing.banner.isHidden)
        finally:
            server.shutdown()
            thread.join()
    assert requests == ["/zoo.ttl"]
    assert user.ask("Animal(tweety)") == [["true"]]
