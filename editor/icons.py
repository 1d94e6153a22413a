"""Icons from resources/icons, drawn in the theme's colours."""

from functools import cache

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QIcon, QPixmap
from PySide6.QtWidgets import QAbstractButton

from editor import theme
from editor.bundled import RESOURCES

_PROPERTY = "themedIcon"


def icon(name: str, colour: str = "text") -> QIcon:
    """`colour` names a field of `Theme`."""
    return _drawn(name, getattr(theme.current(), colour))


def assign(target: QAction | QAbstractButton, name: str, colour: str = "text") -> None:
    """Give an icon that `refresh` keeps in step with the theme."""
    target.setProperty(_PROPERTY, f"{name} {colour}")
    target.setIcon(icon(name, colour))


def refresh(root: QObject) -> None:
    targets: list[QAction | QAbstractButton] = [
        *root.findChildren(QAction),
        *root.findChildren(QAbstractButton),
    ]
    for target in targets:
        if assigned := target.property(_PROPERTY):
            target.setIcon(icon(*assigned.split()))


@cache
def _drawn(name: str, colour: str) -> QIcon:
    source = (RESOURCES / "icons" / f"{name}.svg").read_text(encoding="utf-8").replace("currentColor", colour)
    drawn = QIcon()
    for size in (16, 48):
        pixmap = QPixmap()
        pixmap.loadFromData(source.replace("<svg ", f'<svg width="{size}" height="{size}" ').encode())
        drawn.addPixmap(pixmap)
    return drawn
