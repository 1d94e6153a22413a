"""The menu bar, and the making of its items."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from editor import icons

Keys = str | QKeySequence.StandardKey


class Menus:
    def __init__(self, window: QMainWindow) -> None:
        self._window = window
        bar = window.menuBar()
        self.file, self.edit, self.go = bar.addMenu("&File"), bar.addMenu("&Edit"), bar.addMenu("&Go")
        self.run, self.view = bar.addMenu("&Run"), bar.addMenu("&View")
        self.examples, self.help = bar.addMenu("E&xamples"), bar.addMenu("&Help")
        self.panels = QMenu("&Panels", self.view)
        self.actions: dict[str, QAction] = {}
        """By title, without its `&` and `…`."""

    def add(self, menu: QMenu, title: str, run: Callable[[], object], *keys: Keys, icon: str = "") -> QAction:
        """An item, which the command palette lists too."""
        action = self._action(menu, title, keys, icon)
        action.triggered.connect(lambda: run())
        return action

    def add_switch(
        self, menu: QMenu, title: str, run: Callable[[bool], object], *keys: Keys, icon: str = ""
    ) -> QAction:
        action = self._action(menu, title, keys, icon)
        action.setCheckable(True)
        action.setIconVisibleInMenu(False)
        action.toggled.connect(run)
        return action

    def add_choice(
        self,
        menu: QMenu,
        title: str,
        titles: Mapping[str, str],
        current: str,
        choose: Callable[[str], object],
    ) -> QMenu:
        """A submenu in which one value is ticked. `titles` gives the title of each value."""
        submenu = menu.addMenu(title)
        group = QActionGroup(submenu)
        for value, name in titles.items():
            action = self.add(submenu, name, partial(choose, value))
            action.setCheckable(True)
            action.setChecked(value == current)
            group.addAction(action)
        return submenu

    def _action(self, menu: QMenu, title: str, keys: tuple[Keys, ...], icon: str) -> QAction:
        action = QAction(title, self._window)
        # A platform's own key may repeat one that is spelled out, which would make it ambiguous.
        sequences = [
            s
            for k in keys
            for s in ([QKeySequence(k)] if isinstance(k, str) else QKeySequence.keyBindings(k))
        ]
        action.setShortcuts(list({sequence.toString(): sequence for sequence in sequences}.values()))
        name = title.replace("&", "").removesuffix("…")
        if keys:
            action.setToolTip(
                f"{name} ({action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})"
            )
        if icon:
            icons.assign(action, icon)
        menu.addAction(action)
        self.actions[name] = action
        return action
