"""Starting the editor."""

import gc
import signal
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from editor import system

if TYPE_CHECKING:
    from editor.window import MainWindow

FIRST_PAINT_MS = 500
"""How long to wait for the frame to be painted. A window that starts minimised never is."""


def run(path: str | None) -> int:
    """Show the window, on this file or else on the welcome example, until the user closes it."""
    if obstacle := system.obstacle():
        print(f"surnia: {obstacle}", file=sys.stderr)
        return 2
    from PySide6.QtCore import QEventLoop, QTimer
    from PySide6.QtWidgets import QApplication

    from editor.settings import Settings, default_folder
    from editor.window import MainWindow

    application = QApplication.instance() or QApplication(["surnia"])
    application.setApplicationName("Surnia")
    QApplication.setDesktopFileName("surnia")
    window = MainWindow(Settings(default_folder()))
    window.show()
    first_paint = QEventLoop()
    window.painted.connect(first_paint.quit)
    QTimer.singleShot(FIRST_PAINT_MS, first_paint, first_paint.quit)
    first_paint.exec()
    return _edit(window, Path(path) if path else None) if window.isVisible() else 0


def _edit(window: "MainWindow", path: Path | None) -> int:
    from PySide6.QtGui import QIcon
    from PySide6.QtWidgets import QApplication

    from editor.assembly import furnish
    from editor.bundled import RESOURCES
    from editor.jobs.lanes import Workers

    QApplication.setWindowIcon(QIcon(str(RESOURCES / "icons" / "surnia.svg")))
    workers = Workers()
    furnish(window, workers)
    sys.excepthook = window.report_exception
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda received, _: QApplication.exit(128 + received))
    window.files.start(path)
    # A full collection visits every object, and would be felt as a pause once large results have arrived.
    window.completed.connect(gc.freeze)
    try:
        return QApplication.exec()
    finally:
        window.files.drafts.finish()
        workers.close()
