"""How quickly the editor responds: python -m benchmarks.editor [--ontology FILE] [--lubm FOLDER]

Each time is given by the clock, and as processor time where that says more on a busy machine.
"""

import argparse
import gc
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtGui import QTextCursor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPlainTextEdit

from editor.assembly import create_window
from editor.jobs.lanes import Workers
from editor.settings import Settings
from editor.window import MainWindow
from reasoning.formats.loader import Loader

ABOX_LINES = 100_000
STARTS = 5
TYPED = "knows(person12, person345)  % a remark\n" * 12

_PAINT = """
import os, time
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMainWindow

def leave():
    print(time.process_time(), flush=True)
    os._exit(0)

def leave_after_paint(window, event):
    QTimer.singleShot(0, leave)
"""
_STARTING = {
    "empty window": """
class Window(QMainWindow):
    paintEvent = leave_after_paint
application = QApplication([])
window = Window()
window.show()
application.exec()
""",
    "first paint": """
from editor import app, window
window.MainWindow.paintEvent = leave_after_paint
app.run(None)
""",
    "text painted": """
from editor import app
from editor.panes import gutter
gutter.Gutter.paintEvent = lambda *_: leave()
app.run(None)
""",
    "all panels built": """
from editor import app, opening
opening.Files.offer_recovery = lambda files: QTimer.singleShot(0, leave)
app.run(None)
""",
}


def report(what: str, figures: str) -> None:
    print(f"  {what:<34}{figures}", flush=True)


def measure_start(folder: Path) -> None:
    """Whole processes, with compiled modules as an installation has them. The best of several counts."""
    environment = os.environ | {
        "SURNIA_CONFIG_DIR": str(folder),
        "PYTHONPYCACHEPREFIX": str(folder / "compiled"),
    }
    environment["QT_LOGGING_RULES"] = "default.warning=false"
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    times: dict[str, list[tuple[float, float]]] = {name: [] for name in _STARTING}
    for _ in range(STARTS):
        for name, code in _STARTING.items():
            began = time.perf_counter()
            command = [sys.executable, "-c", _PAINT + code]
            output = subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True).stdout
            times[name].append((time.perf_counter() - began, float(output)))
    best = {name: [min(column) for column in zip(*runs, strict=True)] for name, runs in times.items()}
    floor = best["empty window"]
    print("Start")
    for name, (clock, processor) in best.items():
        report(
            name,
            f"{clock:.2f} s, {clock / floor[0]:.2f}x "
            f"(processor {processor:.2f} s, {processor / floor[1]:.2f}x)",
        )


def wait(condition: Callable[[], object]) -> float:
    began, loop, timer = time.perf_counter(), QEventLoop(), QTimer(interval=4)
    timer.timeout.connect(lambda: loop.quit() if condition() else None)
    timer.start()
    loop.exec()
    timer.stop()
    return time.perf_counter() - began


def settle(window: MainWindow) -> float:
    lanes = window.session.workers.lanes
    return wait(
        lambda: window.checker.is_current and not window.document.filling and all(lane.idle for lane in lanes)
    )


@contextmanager
def watching(what: str) -> Iterator[None]:
    """Report how long something takes, and the longest time for which no event was handled meanwhile."""
    beats = [(time.perf_counter(), time.thread_time())]
    timer = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: beats.append((time.perf_counter(), time.thread_time())))
    timer.start()
    yield
    total = time.perf_counter() - beats[0][0]
    QTest.qWait(100)
    timer.stop()
    clock, processor = (max(b - a for a, b in pairwise(column)) for column in zip(*beats, strict=True))
    report(what, f"{total:.2f} s, longest stall {clock * 1000:.0f} ms (processor {processor * 1000:.0f} ms)")


def measure_keys(window: MainWindow, *, on_new_line: bool) -> None:
    """Each key with the painting that it causes, in the middle of the longest pane.

    In front of a statement, every key moves that statement's colours too.
    """
    edit = max(window.area.edits.values(), key=lambda edit: edit.blockCount())
    bare = QPlainTextEdit()
    bare.setFont(edit.font())
    bare.setPlainText(edit.buffer.text)
    bare.resize(edit.size())
    bare.show()
    middle = edit.buffer.cursor_at(edit.blockCount() // 2, 0)
    cursor = bare.textCursor()
    cursor.setPosition(middle.position())
    bare.setTextCursor(cursor)
    edit.setTextCursor(middle)
    costs = []
    for widget in (bare, edit):
        widget.activateWindow()
        widget.setFocus()
        if on_new_line:
            widget.insertPlainText("\n")
            widget.moveCursor(QTextCursor.MoveOperation.Up)
        widget.centerCursor()
        QTest.qWait(500)
        samples = []
        for character in TYPED:
            began = time.thread_time()
            if character == "\n":
                QTest.keyClick(widget, Qt.Key.Key_Return)
            else:
                QTest.keyClicks(widget, character)
            QApplication.processEvents()
            samples.append(time.thread_time() - began)
        costs.append(statistics.mean(samples) * 1000)
        bare.hide()
    where = "on a new line" if on_new_line else "before a statement"
    report(
        f"a key {where}", f"{costs[1]:.2f} ms, {costs[1] / costs[0]:.2f}x a bare QPlainTextEdit (processor)"
    )
    while window.document.history.undo():
        pass
    settle(window)


def open_file(window: MainWindow, path: Path) -> None:
    window.document.history.mark_saved(window.document.history.checkpoint())
    with watching("open and check"):
        window.files.open(path)
        wait(lambda: window.document.path == path.absolute())
        settle(window)


def run(window: MainWindow) -> float:
    window.run()
    seconds = wait(lambda: not window.session.busy)
    found = window.results.answers.report
    if found is None or found.errors:
        raise SystemExit(window.results.answers.message.text())
    return seconds


def count_parsed(text: str, path: Path) -> None:
    """With a loader like the one that each worker keeps."""
    loader = Loader()
    loader.load_text(text, path)
    before = loader.parse_cache.parsed
    loader.load_text(text.replace("[tbox]\n", "[tbox]\nNewcomer SubClassOf Thing\n", 1), path)
    report("statements parsed after one edit", str(loader.parse_cache.parsed - before))


def measure_file(window: MainWindow, path: Path, query: str) -> None:
    print(path.name)
    open_file(window, path)
    measure_keys(window, on_new_line=True)
    measure_keys(window, on_new_line=False)
    count_parsed(window.document.text, path)
    with watching("check after one edit"):
        window.document.append({"abox": "Thing(newcomer)"})
        window.checker.check()
        settle(window)
    window.results.bar.field.buffer.become([query])
    with watching("run"):
        run(window)
    table = window.results.answers.answers.table
    if len(table.rows.items) > 1000:
        with watching(f"sort {len(table.rows.items):,} answers"):
            table.sortByColumn(0, Qt.SortOrder.DescendingOrder)
            wait(lambda: not table.rows.arranging.busy)
        table.sortByColumn(-1, Qt.SortOrder.AscendingOrder)
    window.document.append({"abox": "Thing(latecomer)"})
    settle(window)
    window.run()
    QTest.qWait(150)
    if window.session.busy:
        window.session.stop()
        report(
            "Stop, until the work has ended",
            f"{wait(lambda: window.session.workers.runs.idle) * 1000:.0f} ms",
        )


def measure_rerun(window: MainWindow, folder: Path) -> None:
    print("lubm.hkb")
    open_file(window, folder / "lubm.hkb")
    with watching("first run"):
        first = run(window)
    later = []
    with watching("five edits, each checked and run"):
        for reason in ("teachingAssistantOf", "worksFor", "teacherOf", "headOf", "doctoralDegreeFrom"):
            window.document.append({"rules": f"advised(X) :- ub:{reason}(X, _)."})
            settle(window)
            later.append(run(window))
    typical = statistics.median(later)
    report("run after a rule was edited", f"{typical:.2f} s, {typical / first:.2f}x the first (median of 5)")


def write_abox(path: Path) -> Path:
    facts = (f"knows(person{n // 2}, person{n * 7919 % (ABOX_LINES // 2)})" for n in range(ABOX_LINES))
    path.write_text("\n".join(["[tbox]", "knows Domain Person", "[abox]", *facts, ""]))
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ontology", type=Path, help="a large ontology, such as GALEN")
    parser.add_argument("--lubm", type=Path, help="a folder with lubm.hkb")
    arguments = parser.parse_args()
    if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys():
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication([])
    workers = Workers()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        measure_start(folder)
        window = create_window(Settings(folder), workers)
        window.files.new()
        window.show()
        gc.freeze()
        try:
            wait(lambda: not window.menus.help.isEmpty())
            settle(window)
            measure_file(window, write_abox(folder / "abox.hkb"), "knows(X, Y), Person(X)")
            if arguments.ontology:
                measure_file(window, arguments.ontology, "Thing")
            if arguments.lubm:
                measure_rerun(window, arguments.lubm)
        finally:
            window.files.drafts.discard()
            workers.close()
            application.quit()


if __name__ == "__main__":
    main()
