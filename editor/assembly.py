"""A complete window: the frame, its commands, and the debugging views."""

from editor import commands, debugging
from editor.jobs.lanes import Workers
from editor.settings import Settings
from editor.window import MainWindow


def create_window(settings: Settings, workers: Workers) -> MainWindow:
    window = MainWindow(settings, workers)
    commands.install(window)
    window.first_painted.connect(lambda: debugging.attach(window))
    return window
