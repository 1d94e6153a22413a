#!/bin/sh
# Add Surnia to the current user's application menu, and have .hkb files open in it.
set -eu
here=$(dirname "$0")
data=${XDG_DATA_HOME:-$HOME/.local/share}

install -D -m 644 "$here/surnia.desktop" "$data/applications/surnia.desktop"
install -D -m 644 "$here/surnia-mime.xml" "$data/mime/packages/surnia.xml"
install -D -m 644 "$here/../resources/icons/surnia.svg" "$data/icons/hicolor/scalable/apps/surnia.svg"
if command -v update-mime-database >/dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database >/dev/null; then update-desktop-database "$data/applications"; fi
command -v surnia >/dev/null || echo "The entry runs 'surnia', which is not on your PATH yet." >&2
