"""Starting the editor."""

import gc
import signal
import sys
from pathlib import Path

from editor import system


def run(path: str | None) -> int:
    """Show the window, on this file or else on the welcome example, until the user closes it."""
    if obstacle := system.obstacle():
        print(f"surnia: {obstacle}", file=sys.stderr)
        return 2
    from PySide6.QtGui import QIcon
    from PySide6.QtWidgets import QApplication

    from editor.assembly import create_window
    from editor.bundled import RESOURCES
    from editor.jobs.lanes import Workers
    from editor.settings import Settings, default_folder

    application = QApplication.instance() or QApplication(["surnia"])
    QApplication.setApplicationName("Surnia")
    QApplication.setDesktopFileName("surnia")
    QApplication.setWindowIcon(QIcon(str(RESOURCES / "icons" / "surnia.svg")))
    workers = Workers()
    window = create_window(Settings(default_folder()), workers)
    sys.excepthook = window.report_exception
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda received, _: QApplication.exit(128 + received))
    window.files.start(Path(path) if path else None)
    window.show()
    # A full collection visits every object, and would be felt as a pause once large results have arrived.
    gc.freeze()
    try:
        return application.exec()
    finally:
        window.files.drafts.finish()
        workers.close()
