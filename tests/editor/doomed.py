"""An editor that types, starts endless work, and then waits to be killed. Its argument is a file."""

import sys


def act():
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication

    from editor.window import MainWindow
    from tests.editor import jobs

    window = next(w for w in QApplication.topLevelWidgets() if isinstance(w, MainWindow))
    QTest.keyClicks(window.area.active, "Emu or ")
    lanes = window.session.workers.lanes
    window.session.progressed.connect(
        lambda phase: phase == "Grounding" and print(*(lane.pid for lane in lanes if lane.pid), flush=True)
    )
    window.session.submit(jobs.never_ends, done=print)


if __name__ == "__main__":
    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QApplication

    from editor.app import run

    application = QApplication([])
    QTimer.singleShot(0, act)
    run(sys.argv[1])
