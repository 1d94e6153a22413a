"""The paths that the header gives for imports and tables."""

import os
from pathlib import Path

from reasoning.syntax.tokens import Kind, quote, significant, unquote


def path_from(folder: Path | None, path: Path) -> str:
    """Relative to the folder where that is possible, and with forward slashes."""
    try:
        return Path(os.path.relpath(path, folder) if folder else path).as_posix()
    except ValueError:  # on another drive
        return path.as_posix()


def rebased(header: str, old: Path, new: Path) -> str:
    """The header for a file that moves to a new folder, with the paths corrected that would lead nowhere."""

    def corrected(line: str) -> str:
        tokens = significant(line)
        token = next((token for token in tokens if token.kind is Kind.STRING), None)
        if token is None or tokens[0].text.lower() not in ("@import", "@facts"):
            return line
        try:
            target = unquote(token.text)
        except ValueError:
            return line
        if os.path.exists(new / target) or not os.path.exists(old / target):
            return line
        return line[: token.start] + quote(path_from(new, old / target)) + line[token.end :]

    return "\n".join(map(corrected, header.split("\n")))
