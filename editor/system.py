"""What Qt needs from a Linux system. Qt aborts without it, so this is checked first and without Qt."""

import ctypes
import os
import sys
from collections.abc import Mapping
from typing import NamedTuple


class Library(NamedTuple):
    file: str
    debian: str
    fedora: str


_ALWAYS = (
    Library("libEGL.so.1", "libegl1", "libglvnd-egl"),
    Library("libGL.so.1", "libgl1", "libglvnd-glx"),
    Library("libX11.so.6", "libx11-6", "libX11"),
    Library("libdbus-1.so.3", "libdbus-1-3", "dbus-libs"),
    Library("libfontconfig.so.1", "libfontconfig1", "fontconfig"),
    Library("libglib-2.0.so.0", "libglib2.0-0", "glib2"),
    Library("libxkbcommon.so.0", "libxkbcommon0", "libxkbcommon"),
)
_FOR_PLATFORM = {
    "xcb": (
        Library("libX11-xcb.so.1", "libx11-xcb1", "libX11-xcb"),
        Library("libxcb-cursor.so.0", "libxcb-cursor0", "xcb-util-cursor"),
        Library("libxcb-icccm.so.4", "libxcb-icccm4", "xcb-util-wm"),
        Library("libxcb-image.so.0", "libxcb-image0", "xcb-util-image"),
        Library("libxcb-keysyms.so.1", "libxcb-keysyms1", "xcb-util-keysyms"),
        Library("libxcb-randr.so.0", "libxcb-randr0", "libxcb"),
        Library("libxcb-render-util.so.0", "libxcb-render-util0", "xcb-util-renderutil"),
        Library("libxcb-shape.so.0", "libxcb-shape0", "libxcb"),
        Library("libxcb-sync.so.1", "libxcb-sync1", "libxcb"),
        Library("libxcb-xfixes.so.0", "libxcb-xfixes0", "libxcb"),
        Library("libxcb-xkb.so.1", "libxcb-xkb1", "libxcb"),
        Library("libxkbcommon-x11.so.0", "libxkbcommon-x11-0", "libxkbcommon-x11"),
    ),
    "wayland": (
        Library("libwayland-client.so.0", "libwayland-client0", "libwayland-client"),
        Library("libwayland-cursor.so.0", "libwayland-cursor0", "libwayland-cursor"),
    ),
}
_WITHOUT_A_WINDOW = "The commands need no window: see 'surnia --help'."


def obstacle(environment: Mapping[str, str] = os.environ) -> str | None:
    """Why no window can open, and what to do about it; None if one can."""
    if not sys.platform.startswith("linux"):
        return None
    platform = environment.get("QT_QPA_PLATFORM", "").split(";")[0].split(":")[0]
    platform = platform or ("wayland" if environment.get("WAYLAND_DISPLAY") else "xcb")
    missing = missing_libraries(platform)
    if missing:
        return _installation_advice(missing)
    if platform != "xcb":
        return None
    display = environment.get("DISPLAY")
    if not display:
        return (
            "The editor needs a display, and neither DISPLAY nor WAYLAND_DISPLAY is set.\n"
            f"Start it from a desktop, or connect with 'ssh -X'. {_WITHOUT_A_WINDOW}"
        )
    if not _answers(display):
        return f"The editor cannot connect to the display '{display}'. {_WITHOUT_A_WINDOW}"
    return None


def missing_libraries(platform: str) -> list[Library]:
    """`platform` is one of Qt's, such as `xcb`, `wayland` or `offscreen`."""
    return [library for library in _ALWAYS + _FOR_PLATFORM.get(platform, ()) if not _loads(library.file)]


def _installation_advice(missing: list[Library]) -> str:
    debian = " ".join(library.debian for library in missing)
    fedora = " ".join(dict.fromkeys(library.fedora for library in missing))
    return (
        f"The editor needs system libraries that are missing: {', '.join(m.file for m in missing)}.\n"
        f"  Debian, Ubuntu:  sudo apt install {debian}\n"
        f"  Fedora:          sudo dnf install {fedora}\n{_WITHOUT_A_WINDOW}"
    )


def _loads(file: str) -> bool:
    try:
        ctypes.CDLL(file)
    except OSError:
        return False
    return True


def _answers(display: str) -> bool:
    """Does the X server accept us? The connection stays open: a server resets when its last client leaves."""
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(os.fsencode(display), None))
    return not xcb.xcb_connection_has_error(connection)
