"""A complete window: the frame, its commands, and the debugging views."""

from editor.jobs.lanes import Workers
from editor.settings import Settings
from editor.window import MainWindow


def create_window(settings: Settings, workers: Workers) -> MainWindow:
    window = MainWindow(settings, workers)
    window.completed.connect(lambda: _equip(window))
    return window


def _equip(window: MainWindow) -> None:
    from editor import commands, debugging

    commands.install(window)
    debugging.attach(window)
