"""Looking facts up by their bound arguments. A column is indexed once it has been searched a few times."""

from collections import OrderedDict
from collections.abc import Sequence
from typing import TypeAlias

from reasoning.model.document import FactBlock
from reasoning.model.terms import Constant, Literal, Row
from reasoning.model.values import canonical

Pattern: TypeAlias = tuple[Constant | None, ...]
"""A call's arguments. None is unbound."""

_SCANS_BEFORE_INDEX = 4
_FEW = 8
_MAX_CELLS = 3_000_000
_CELLS_OF_OVERHEAD = 100


class _Column:
    def __init__(self, cells: list[Constant]) -> None:
        self.cells = cells
        self._scans = 0
        self._index: dict[Constant, list[int]] | None = None

    def find(self, value: Constant) -> Sequence[int]:
        if self._index is None:
            self._scans += 1
            if self._scans <= _SCANS_BEFORE_INDEX and isinstance(value, str):
                return self._scan(value)
            index: dict[Constant, list[int]] = {}
            for number, cell in enumerate(self.cells):
                index.setdefault(_value(cell), []).append(number)
            self._index = index
        return self._index.get(value, ())

    def _scan(self, value: str) -> list[int]:
        found = [-1]
        try:
            while True:
                found.append(self.cells.index(value, found[-1] + 1))
        except ValueError:
            return found[1:]


class _Columns:
    """The columns searched last, by identity. Holding a column keeps its identity from being used again."""

    def __init__(self) -> None:
        self._columns: OrderedDict[int, _Column] = OrderedDict()
        self._weight = 0

    def get(self, cells: list[Constant]) -> _Column:
        column = self._columns.get(id(cells))
        if column is not None:
            self._columns.move_to_end(id(cells))
            return column
        column = self._columns[id(cells)] = _Column(cells)
        self._weight += len(cells) + _CELLS_OF_OVERHEAD
        while self._weight > _MAX_CELLS and self._columns:
            self._weight -= len(self._columns.popitem(last=False)[1].cells) + _CELLS_OF_OVERHEAD
        return column


_recent = _Columns()


class FactIndex:
    """One evaluation's view of the indexes, which none of them leaves while it runs."""

    def __init__(self) -> None:
        self._columns: dict[int, _Column] = {}

    def matching(self, block: FactBlock, pattern: Pattern) -> list[Row]:
        """The block's rows that fit the pattern, with canonical values."""
        numbers: Sequence[int] = range(len(block))
        for cells, value in zip(block.columns, pattern, strict=True):
            if value is not None and len(numbers) > _FEW:
                if id(cells) not in self._columns:
                    self._columns[id(cells)] = _recent.get(cells)
                found = self._columns[id(cells)].find(value)
                numbers = found if len(found) < len(numbers) else numbers
        if not numbers:
            return []
        rows = zip(*([_value(cells[number]) for number in numbers] for cells in block.columns), strict=True)
        return [row for row in rows if _fits(row, pattern)]


def _fits(row: Row, pattern: Pattern) -> bool:
    return all(wanted is None or wanted == cell for cell, wanted in zip(row, pattern, strict=True))


def _value(cell: Constant) -> Constant:
    return canonical(cell) if isinstance(cell, Literal) else cell
