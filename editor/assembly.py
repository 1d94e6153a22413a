"""A complete window: the frame, its commands, and the debugging views."""

from editor.jobs.lanes import Workers
from editor.settings import Settings
from editor.window import MainWindow


def create_window(settings: Settings, workers: Workers) -> MainWindow:
    window = MainWindow(settings)
    furnish(window, workers)
    return window


def furnish(window: MainWindow, workers: Workers) -> None:
    window.furnish(workers)
    window.completed.connect(lambda: _equip(window))


def _equip(window: MainWindow) -> None:
    from editor import commands, debugging

    commands.install(window)
    debugging.attach(window)
