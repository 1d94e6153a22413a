"""A complete window: the frame, its commands, and the debugging views."""

from importlib import import_module
from importlib.util import find_spec

from editor import commands
from editor.jobs.lanes import Workers
from editor.settings import Settings
from editor.window import MainWindow


def create_window(settings: Settings, workers: Workers) -> MainWindow:
    window = MainWindow(settings, workers)
    commands.install(window)
    window.first_painted.connect(lambda: _attach_debugging(window))
    return window


def _attach_debugging(window: MainWindow) -> None:
    if find_spec("editor.debugging"):
        import_module("editor.debugging").attach(window)
