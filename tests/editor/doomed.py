"""An editor that types, starts endless work, and then waits to be killed. Its argument is a file."""

import sys


def act(window):
    from PySide6.QtTest import QTest

    from tests.editor import jobs

    QTest.keyClicks(window.area.active, "Emu or ")
    lanes = window.session.workers.lanes
    window.session.progressed.connect(
        lambda phase: phase == "Grounding" and print(*(lane.pid for lane in lanes if lane.pid), flush=True)
    )
    window.session.submit(jobs.never_ends, done=print)


if __name__ == "__main__":
    from editor import app, commands

    install = commands.install
    commands.install = lambda window: (install(window), act(window))
    app.run(sys.argv[1])
