"""Finding entities by their local names."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate

from reasoning.model import names

_STANDARD = (names.ANONYMOUS, names.OWL, names.RDF, names.RDFS, names.XSD)
_SEARCHES_BEFORE_INDEX = 10


class LocalNames:
    """An edit asks for a few names, which cost less to search for than an index does to build."""

    def __init__(self, iris: Iterable[str]) -> None:
        self._iris = list(iris)
        self._searched: dict[str, list[str]] = {}

    def __bool__(self) -> bool:
        return any(not iri.startswith(_STANDARD) for iri in self._iris)

    def __getitem__(self, name: str) -> list[str]:
        if name not in self._searched:
            if len(self._searched) >= _SEARCHES_BEFORE_INDEX:
                return self._index.get(name, [])
            self._searched[name] = _indexed(self._ending_in(name)).get(name, [])
        return self._searched[name]

    def _ending_in(self, name: str) -> list[str]:
        text, ends = self._lines
        starts = (found.start() for found in re.finditer(re.escape(name) + "\n", text))
        return [self._iris[place] for place in dict.fromkeys(bisect_right(ends, at) for at in starts)]

    @cached_property
    def _lines(self) -> tuple[str, list[int]]:
        return "\n".join([*self._iris, ""]), list(accumulate([len(iri) + 1 for iri in self._iris]))

    @cached_property
    def _index(self) -> dict[str, list[str]]:
        return _indexed(self._iris)


def _indexed(iris: Iterable[str]) -> dict[str, list[str]]:
    index: dict[str, list[str]] = {}
    for iri in iris:
        if not iri.startswith(_STANDARD):
            index.setdefault(names.local_name(iri), []).append(iri)
    return index
