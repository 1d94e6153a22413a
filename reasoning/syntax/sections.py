"""A file's text as the five panes of the editor, and back, without loss."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from reasoning.syntax.chunks import HEADER, HEADING
from reasoning.syntax.keywords import SECTIONS

PANES = (HEADER, *SECTIONS)


class Part(NamedTuple):
    """A section of the file. `heading` is its first line as typed; the header has none."""

    pane: str
    heading: str | None
    has_lines: bool = True
    """False if the next heading, or the end of the file, follows at once."""


class Run(NamedTuple):
    """`length` lines of a pane from `pane_line` on are those of the file from `file_line` on."""

    pane: str
    pane_line: int
    file_line: int
    length: int


class LineMap(NamedTuple):
    """Between the lines of the file and those of the panes, all counted from 1."""

    runs: tuple[Run, ...]

    def to_pane(self, file_line: int) -> tuple[str, int]:
        """A heading that no pane shows maps to the first line of its pane."""
        for run in self.runs:
            if file_line < run.file_line + run.length:
                return run.pane, run.pane_line + max(0, file_line - run.file_line)
        last = self.runs[-1]
        return last.pane, last.pane_line + max(0, last.length - 1)

    def to_file(self, pane: str, pane_line: int) -> int | None:
        """None if the pane is empty, so that the file has no such line."""
        for run in self.runs:
            if run.pane == pane and run.pane_line <= pane_line < run.pane_line + run.length:
                return run.file_line + pane_line - run.pane_line
        return None


class Sections(NamedTuple):
    """A split text. Where a file has a section twice, its pane shows both, and the second heading."""

    texts: dict[str, str]
    """By pane, for all of `PANES`."""
    parts: tuple[Part, ...]

    def join(self, texts: Mapping[str, str] | None = None) -> str:
        """The file's text with these panes replaced. A section that it lacked appears once it has text."""
        return "\n".join(text for _, text in self._pieces({**self.texts, **(texts or {})}))

    def line_map(self, texts: Mapping[str, str] | None = None) -> LineMap:
        """The map for `join(texts)`. It only counts line breaks."""
        runs: list[Run] = []
        next_line = dict.fromkeys(PANES, 1)
        file_line = 1
        for pane, text in self._pieces({**self.texts, **(texts or {})}):
            count = text.count("\n") + 1
            if pane:
                runs.append(Run(pane, next_line[pane], file_line, count))
                next_line[pane] += count
            file_line += count
        return LineMap(tuple(runs) or (Run(HEADER, 1, 1, 0),))

    def _pieces(self, texts: Mapping[str, str]) -> Iterator[tuple[str, str]]:
        """Stretches of whole lines, each with its pane, or with "" for a heading that no pane shows."""
        parts = list(self.parts)
        for pane in SECTIONS:
            if texts[pane] and all(part.pane != pane for part in parts):
                later = [i for i, part in enumerate(parts) if PANES.index(part.pane) > PANES.index(pane)]
                parts.insert(min(later, default=len(parts)), Part(pane, f"[{pane}]"))
        stretches = {
            pane: _cut(texts[pane], pane, sum(part.pane == pane for part in parts)) for pane in PANES
        }
        seen = set()
        for part in parts:
            text = next(stretches[part.pane], None)
            if part.pane in seen:
                if text is not None:
                    yield part.pane, text
                continue
            seen.add(part.pane)
            if part.heading is not None:
                yield "", part.heading
            if text or (text is not None and part.has_lines):
                yield part.pane, text


def _headings(text: str) -> Iterator[tuple[int, int, str]]:
    """The start, end and section of each heading line."""
    position = text.find("[")
    while position >= 0:
        start, end = text.rfind("\n", 0, position) + 1, text.find("\n", position)
        end = len(text) if end < 0 else end
        if found := HEADING.match(text[start:end]):
            yield start, end, found[1].lower()
        position = text.find("[", end)


def _cut(text: str, pane: str, count: int) -> Iterator[str]:
    """At most `count` stretches of a pane's text. All but the first start with the pane's heading."""
    starts = [start for start, _, name in _headings(text) if name == pane] if count > 1 else []
    position = 0
    for start in starts[: count - 1]:
        yield text[position : max(start - 1, 0)]
        position = start
    yield text[position:]


def split(text: str) -> Sections:
    headings = list(_headings(text))
    stops = [start - 1 for start, _, _ in headings] + [len(text)]
    stretches: dict[str, list[str]] = {HEADER: [text[: max(stops[0], 0)]]}
    parts = [Part(HEADER, None, bool(text) and stops[0] >= 0)]
    for (start, end, pane), stop in zip(headings, stops[1:], strict=True):
        parts.append(Part(pane, text[start:end], stop > end))
        if pane in stretches:
            stretches[pane].append(text[start:stop])
        else:
            stretches[pane] = [text[end + 1 : stop]] if stop > end else []
    return Sections({pane: "\n".join(stretches.get(pane, [])) for pane in PANES}, tuple(parts))
