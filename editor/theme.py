"""The light and the dark theme. resources/theme.qss says where their colours go."""

from string import Template
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontDatabase, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from editor.bundled import RESOURCES
from editor.settings import Settings

MODES = ("system", "light", "dark")
FONT_SIZES = range(6, 41)


class Theme(NamedTuple):
    """Colours as `#rrggbb`."""

    window: str
    base: str
    stripe: str
    border: str
    hover: str
    text: str
    muted: str
    accent: str
    on_accent: str
    selection: str
    error: str
    warning: str
    success: str
    error_tint: str
    warning_tint: str
    success_tint: str
    keyword: str
    open: str
    closed: str
    variable: str
    value: str


LIGHT = Theme(
    window="#f3f4f6",
    base="#ffffff",
    stripe="#f6f8fb",
    border="#d6dae1",
    hover="#e3e6ec",
    text="#1f2530",
    muted="#667080",
    accent="#2560d4",
    on_accent="#ffffff",
    selection="#cfe0fc",
    error="#c62828",
    warning="#976100",
    success="#1b7a3d",
    error_tint="#fde3e1",
    warning_tint="#fff1c7",
    success_tint="#dcf5e3",
    keyword="#8236c7",
    open="#1558c0",
    closed="#b34a00",
    variable="#0a7676",
    value="#357a1e",
)
DARK = Theme(
    window="#23262d",
    base="#1a1c22",
    stripe="#21242c",
    border="#383d48",
    hover="#333843",
    text="#dde1e8",
    muted="#939cab",
    accent="#6aa1ff",
    on_accent="#10141c",
    selection="#2c4470",
    error="#ff7d75",
    warning="#e8b84d",
    success="#62cf85",
    error_tint="#4a2527",
    warning_tint="#473b1a",
    success_tint="#1e3d2a",
    keyword="#cc9dfa",
    open="#79b4ff",
    closed="#ffab66",
    variable="#5ad0c8",
    value="#a3d67f",
)


_applied = [LIGHT]
"""One application has one theme, whatever the number of its windows."""


def current() -> Theme:
    return _applied[0]


class Appearance(QObject):
    """The user's choice of theme and text size."""

    theme_changed = Signal()
    font_changed = Signal(QFont)

    def __init__(self, settings: Settings, parent: QObject) -> None:
        super().__init__(parent)
        self._settings = settings
        self.mode = settings.text("theme", "system")
        QGuiApplication.styleHints().colorSchemeChanged.connect(self.follow)
        self.follow(QGuiApplication.styleHints().colorScheme())

    def choose(self, mode: str) -> None:
        self.mode = mode
        self._settings.put("theme", mode)
        self.follow(QGuiApplication.styleHints().colorScheme())

    def follow(self, system: Qt.ColorScheme) -> None:
        dark = self.mode == "dark" or (self.mode != "light" and system is Qt.ColorScheme.Dark)
        _apply(DARK if dark else LIGHT)
        self.theme_changed.emit()
        self.font_changed.emit(self.code_font())  # A new style sheet takes the widgets' own fonts away.

    def code_font(self) -> QFont:
        font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        font.setFamilies(["Cascadia Mono", "Consolas", "Menlo", "DejaVu Sans Mono", font.family()])
        font.setStyleHint(QFont.StyleHint.Monospace)
        size = QApplication.font().pointSize() + self._settings.number("zoom", 0)
        font.setPointSize(min(max(size, FONT_SIZES[0]), FONT_SIZES[-1]))
        return font

    def zoom(self, steps: int) -> None:
        """Make the text larger or smaller; 0 restores its size."""
        if steps and self.code_font().pointSize() + steps not in FONT_SIZES:
            return
        self._settings.put("zoom", self._settings.number("zoom", 0) + steps if steps else 0)
        self.font_changed.emit(self.code_font())


def _apply(theme: Theme) -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    template = Template((RESOURCES / "theme.qss").read_text(encoding="utf-8"))
    sheet = template.substitute(theme._asdict(), icons=(RESOURCES / "icons").as_posix())
    _applied[0] = theme
    if application.styleSheet() == sheet:
        return
    if not application.styleSheet():
        application.setStyle("Fusion")
    application.setPalette(_palette(theme))
    application.setStyleSheet(sheet)


def _palette(theme: Theme) -> QPalette:
    palette = QPalette(QColor(theme.window))
    role = QPalette.ColorRole
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText)
    for colour, roles in (
        (theme.base, (role.Base, role.ToolTipBase)),
        (theme.stripe, (role.AlternateBase,)),
        (theme.text, texts),
        (theme.muted, (role.PlaceholderText,)),
        (theme.selection, (role.Highlight,)),
        (theme.accent, (role.Link, role.Accent)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    faded = QColor(theme.muted)
    faded.setAlpha(150)
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, faded)
    return palette
