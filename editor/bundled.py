"""The files that come with Surnia."""

from pathlib import Path

import resources

RESOURCES = Path(resources.__file__).parent
EXAMPLES = RESOURCES / "examples"
WELCOME = EXAMPLES / "welcome.hkb"


def reference() -> str:
    """The language's page of the manual, which a wheel holds a copy of."""
    copy = RESOURCES / "language.md"
    return (copy if copy.exists() else RESOURCES.parent / "docs" / copy.name).read_text(encoding="utf-8")


def examples() -> list[tuple[str, Path]]:
    """Each example with the title in its first line, the welcome first."""
    found = []
    for path in EXAMPLES.glob("*.hkb"):
        with path.open(encoding="utf-8") as file:
            first = file.readline().strip()
        found.append((first.lstrip("% ") if first.startswith("%") else path.stem, path))
    return sorted(found, key=lambda example: (example[1] != WELCOME, example[0].casefold()))
