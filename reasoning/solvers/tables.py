"""Indexed tables of rows, and those that a process keeps from one run to the next."""

from collections import deque
from collections.abc import Hashable, Iterable
from operator import itemgetter

from reasoning.model.terms import Predicate, Row

_RUNS_KEPT = 3


class Table:
    """Rows in a dictionary, and not a set, so that their order is the same on every run."""

    def __init__(self, rows: Iterable[Row]) -> None:
        self.rows = dict.fromkeys(rows)
        self._indexes: dict[tuple[int, ...], dict[object, list[Row]]] = {}

    def index(self, places: tuple[int, ...]) -> dict[object, list[Row]]:
        if places not in self._indexes:
            self._indexes[places] = _entered({}, places, self.rows)
        return self._indexes[places]

    def add(self, rows: Iterable[Row]) -> list[Row]:
        """Add rows, and return those that are new."""
        known = self.rows
        new = [row for row in dict.fromkeys(rows) if row not in known]
        known.update(dict.fromkeys(new))
        for places, index in self._indexes.items():
            _entered(index, places, new)
        return new


def _entered(
    index: dict[object, list[Row]], places: tuple[int, ...], rows: Iterable[Row]
) -> dict[object, list[Row]]:
    key = itemgetter(*places)
    for row in rows:
        index.setdefault(key(row), []).append(row)
    return index


_runs: deque[dict[Hashable, dict[Predicate, Table]]] = deque(maxlen=0)


def keep_tables(keep: bool = True) -> None:
    """For a process that runs one thing at a time, again after each edit. It costs the tables' memory."""
    global _runs
    _runs = deque(maxlen=_RUNS_KEPT * keep)


class Finished:
    """One run's finished tables, each under all that it was made from."""

    def __init__(self) -> None:
        self._earlier = list(_runs)
        self._own: dict[Hashable, dict[Predicate, Table]] = {}
        _runs.append(self._own)

    def add(self, origin: Hashable, tables: dict[Predicate, Table]) -> None:
        self._own[origin] = tables

    def recall(self, origin: Hashable) -> dict[Predicate, Table]:
        """What an earlier run made from the same, if anything."""
        for run in self._earlier:
            if origin in run:
                self.add(origin, run[origin])
                return run[origin]
        return {}
