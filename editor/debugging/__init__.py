"""The explanation panel and the graph views. Workers import `jobs`, so Qt is not imported here."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from editor.debugging.panels import Panels
    from editor.window import MainWindow


def attach(window: "MainWindow") -> "Panels":
    """Give the window its docks and commands. Their contents are built on first use."""
    from editor.debugging.panels import Panels

    return Panels(window)
