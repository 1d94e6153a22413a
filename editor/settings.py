"""What the editor remembers between sessions, and where."""

import os
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QStandardPaths

MAX_RECENT = 10


def default_folder() -> Path:
    if chosen := os.environ.get("SURNIA_CONFIG_DIR"):
        return Path(chosen)
    base = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericConfigLocation)
    return Path(base, "surnia")


class Settings:
    """Typed access to one INI file. A damaged value reads as its default."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._store = QSettings(str(folder / "editor.ini"), QSettings.Format.IniFormat)

    def put(self, key: str, value: str | int | QByteArray) -> None:
        self._store.setValue(key, value)

    def text(self, key: str, default: str = "") -> str:
        value = self._store.value(key)
        return value if isinstance(value, str) else default

    def number(self, key: str, default: int) -> int:
        try:
            return int(str(self._store.value(key)))
        except ValueError:
            return default

    def data(self, key: str) -> QByteArray:
        value = self._store.value(key)
        return value if isinstance(value, QByteArray) else QByteArray()

    def recent(self) -> list[Path]:
        return [Path(line) for line in self.text("recent").split("\n") if line]

    def add_recent(self, path: Path) -> None:
        paths = [path, *(other for other in self.recent() if other != path)]
        self.put("recent", "\n".join(map(str, paths[:MAX_RECENT])))

    def write(self) -> None:
        self._store.sync()
