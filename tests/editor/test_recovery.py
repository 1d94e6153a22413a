import os
import subprocess
import sys
from pathlib import Path

from editor import drafts
from editor.recovery import abandoned
from tests.editor.driving import BIRDS


def is_running(pid):
    """Only Linux is asked. A zombie has ended."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def test_a_killed_editor_leaves_no_worker_and_its_text_is_recovered(user):
    path, folder = user.folder / "kb.hkb", user.folder / "settings" / "recovery"
    path.write_text(BIRDS)
    with subprocess.Popen(
        [sys.executable, "-m", "tests.editor.doomed", str(path)],
        cwd=Path(__file__).parents[2],
        env=os.environ | {"SURNIA_CONFIG_DIR": str(folder.parent)},
        stdout=subprocess.PIPE,
    ) as editor:
        try:
            workers = [int(pid) for pid in editor.stdout.readline().split()]
            user.wait(lambda: list(folder.glob("*.draft")))
            assert workers and abandoned(folder) is None
        finally:
            editor.kill()
    user.wait(lambda: not any(map(is_running, workers)))

    user.start()
    assert "kb.hkb" in user.answer("Recover")
    edited = BIRDS.replace("Penguin S", "Emu or Penguin S")
    assert user.text == edited and user.window.isWindowModified() and path.read_text() == BIRDS
    user.press("Ctrl+S")
    assert path.read_text() == edited and not list(folder.iterdir())


def test_constant_typing_does_not_put_off_the_recovery_file(user):
    assert drafts.DELAY_MS < 5000
    recovery = user.window.files.drafts.recovery
    user.wait(lambda: user.type("x") or recovery.read())
    assert "xxx" in recovery.read().text
