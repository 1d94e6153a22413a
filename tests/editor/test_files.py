import errno
import os

import pytest
from PySide6.QtCore import QMimeData, QUrl
from PySide6.QtWidgets import QFileDialog

from editor.dialogs.losses import LossesDialog
from tests.editor.driving import BIRDS, rows
from tests.editor.test_assistance import TURTLE


@pytest.mark.parametrize(
    "data",
    [
        BIRDS.replace("\n", "\r\n").encode("utf-16"),
        ("% Bär\xa0süß\r\n" + BIRDS).encode("cp1252"),
        b"\xef\xbb\xbf[rules]\nbroken( :- \n[TBox] % again\nA SubClassOf\n[rules]\n\tp.",
    ],
    ids=["utf-16", "code page and mixed line ends", "syntax errors"],
)
def test_an_untouched_file_is_written_back_byte_for_byte(user, data):
    path = user.open(data)
    user.go("tbox")
    user.type("x")
    user.press("Ctrl+S")
    assert path.read_bytes() != data and not user.window.isWindowModified()
    user.press("Ctrl+Z", "Ctrl+S")
    assert path.read_bytes() == data


def test_an_edit_keeps_the_encoding_and_everything_else(user):
    text = "% no\xa0break\u2029 🦉\r\n[abox]\r\nA(a)\r\n"
    path = user.open(text.encode("utf-16"))
    user.go("header")
    user.type("!")
    user.press("Ctrl+S")
    assert path.read_bytes() == text.replace("🦉", "🦉!").encode("utf-16")


def test_a_new_text_is_saved_under_a_chosen_name_and_becomes_a_recent_file(user):
    user.type("A SubClassOf B")
    user.press("Ctrl+S")
    user.pick_file(user.folder / "mine")
    path = user.folder / "mine.hkb"
    assert path.read_text() == user.text and "mine.hkb" in user.window.windowTitle()
    user.press("Ctrl+N")
    assert "SubClassOf" not in user.text
    user.press("Ctrl+O")
    user.pick_file(path)
    assert "SubClassOf" in user.text
    assert user.window.settings.recent() == [path]


def test_save_as_in_another_folder_keeps_imports_working(user):
    (user.folder / "zoo.ttl").write_text(TURTLE)
    (user.folder / "sub").mkdir()
    user.open('@import "zoo.ttl"  % the zoo\n' + BIRDS)
    user.choose("Save As")
    user.pick_file(user.folder / "sub" / "copy.hkb")
    assert (user.folder / "sub" / "copy.hkb").read_text().startswith('@import "../zoo.ttl"  % the zoo\n')
    assert user.ask("Animal(tweety)") == [["true"]]


def test_edits_are_not_lost_without_a_question(user):
    path = user.open()
    user.type("Emu or ")
    assert not user.window.close()
    user.answer("Cancel")
    user.press("Ctrl+N")
    user.answer("Save")
    assert "Emu or Penguin" in path.read_text() and user.window.document.title == "Untitled"
    user.type("A")
    user.window.files.open(path)
    user.answer("Discard")
    assert user.text == path.read_text()


def test_a_failed_save_says_so_and_leaves_the_file_and_the_mark(user, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    path = user.open()
    user.type("x")
    monkeypatch.setattr(os, "fsync", full)
    user.press("Ctrl+S")
    assert os.strerror(errno.ENOSPC) in user.answer("Cancel")
    assert path.read_text() == BIRDS and user.window.isWindowModified()


@pytest.mark.parametrize(("name", "content"), [("gone.hkb", None), ("bad.ttl", TURTLE + ":A a <b> <b>")])
def test_a_file_that_cannot_be_opened_leaves_the_text(user, name, content):
    user.open()
    if content:
        (user.folder / name).write_text(content)
    user.window.files.open(user.folder / name)
    message = user.answer("OK")
    assert name in message and ("line 7" in message or not content)
    assert user.text == BIRDS


def test_a_change_on_disk_is_noticed_and_not_overwritten_unasked(user):
    path = user.open()
    window = user.window
    user.type("x")
    path.write_text("% theirs\n")
    window.files.watcher.poll()
    assert window.banner.isVisible()
    user.press("Ctrl+S")
    user.answer("Cancel")
    assert path.read_text() == "% theirs\n"
    user.press("Ctrl+S")
    user.answer("Overwrite")
    assert path.read_text() == user.text and not window.banner.isVisible()
    path.write_text("% theirs again\n")
    window.files.watcher.poll()
    user.click(window.banner.buttons["Reload"])
    assert user.text == "% theirs again\n"
    path.unlink()
    window.files.watcher.poll()
    assert window.isWindowModified() and "no longer" in window.banner.message.text()


def test_a_changed_import_makes_results_stale(user):
    other = user.folder / "more.hkb"
    other.write_text("[abox]\nBird(jack)\n")
    user.open('@import "more.hkb"\n' + BIRDS)
    assert len(user.run()) == 2
    other.write_text("[abox]\nPenguin(jack)\n")
    user.wait(user.window.results.answers.notice.isVisible)
    assert user.run() == [["tweety", "true"]]


def test_an_owl_file_is_edited_in_its_own_format_with_a_backup(user):
    path = user.open(TURTLE, "zoo.owl")
    assert "Bird SubClassOf Animal" in user.window.area.edits["tbox"].toPlainText()
    assert user.window.chooser.currentText() == "owl"
    user.press("Ctrl+S")
    assert path.read_text() == TURTLE
    user.go("tbox")
    user.type("\nEmu SubClassOf")
    user.press("Ctrl+S")
    assert "was not saved" in user.answer("Cancel") and path.read_text() == TURTLE
    user.type(" Bird")
    user.press("Ctrl+S")
    user.wait(lambda: not user.window.isWindowModified())
    assert ":Emu" in path.read_text() and "@prefix" in path.read_text()
    user.type("  % a note")
    user.press("Ctrl+S")
    assert "Comments" in rows(user.dialog(LossesDialog).table)[0][1]
    user.answer("Save", LossesDialog)
    assert [backup.read_text() for backup in user.folder.glob("*.bak*")] == [TURTLE]


def test_a_format_that_is_only_read_is_never_saved_over(user):
    path = user.open("p(a).\n", "rules.lp")
    user.go("rules")
    user.type("q(b).")
    user.press("Ctrl+S")
    assert user.dialog(QFileDialog).selectedFiles()[0].endswith("rules.hkb")
    user.pick_file(user.folder / "rules.hkb")
    assert path.read_text() == "p(a).\n" and "q(b)." in (user.folder / "rules.hkb").read_text()


def test_a_file_that_is_dropped_on_a_pane_opens(user):
    (user.folder / "kb.hkb").write_text(BIRDS)
    dropped = QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(user.folder / "kb.hkb")])
    user.window.area.active.insertFromMimeData(dropped)
    user.wait(lambda: user.text == BIRDS)
