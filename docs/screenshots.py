"""Takes the pictures in docs/images from the real window: python docs/screenshots.py [NAME ...]"""

import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from editor.assembly import create_window
from editor.bundled import EXAMPLES, WELCOME
from editor.jobs.lanes import Workers
from editor.settings import Settings
from editor.window import MainWindow

IMAGES = Path(__file__).parent / "images"


def wait(condition: Callable[[], object]) -> None:
    while not condition():
        QApplication.processEvents()
        time.sleep(0.01)


def settle(window: MainWindow) -> None:
    for _ in range(3):
        QTest.qWait(150)
        wait(lambda: window.checker.is_current and all(lane.idle for lane in window.session.workers.lanes))


def editor(window: MainWindow) -> None:
    window.files.open_example(WELCOME)
    window.run()
    settle(window)
    window.session.explain_requested.emit("needsRamp(pip)")
    queries = window.results.answers.queries
    queries.setCurrentIndex(queries.rows.index(1, 0))


def editor_dark(window: MainWindow) -> None:
    window.appearance.choose("dark")
    window.files.open_example(EXAMPLES / "mknf-insurance.hkb")
    window.reveal(window.safeness)
    window.reveal(window.hierarchy)
    window.run()
    window.reveal(window.results.facts)
    window.results.facts.facts.filter.setText("inferred")


def compare(window: MainWindow) -> None:
    window.files.open_example(EXAMPLES / "why-semantics-differ.hkb")
    navigator, results, checks = list(window.docks)[:3]
    navigator.hide()
    checks.hide()
    window.resizeDocks([results], [620], Qt.Orientation.Horizontal)
    settle(window)
    window.reveal(window.results.compare)
    wait(lambda: not window.results.compare.pending)


SCENES = {"editor": editor, "editor-dark": editor_dark, "compare": compare}


def take(name: str, workers: Workers) -> None:
    with tempfile.TemporaryDirectory() as folder:
        window = create_window(Settings(Path(folder)), workers)
        window.appearance.choose("light")
        window.files.new()
        window.setWindowState(Qt.WindowState.WindowNoState)
        window.resize(1366, 740)
        window.show()
        wait(lambda: not window.menus.help.isEmpty())
        window.reset_layout()
        SCENES[name](window)
        settle(window)
        window.grab().save(str(IMAGES / f"{name}.png"))
        window.close()


if __name__ == "__main__":
    application, shared = QApplication([]), Workers()
    try:
        for scene in sys.argv[1:] or SCENES:
            take(scene, shared)
    finally:
        shared.close()
