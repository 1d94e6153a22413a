"""Interning: a solver sees numbers only, never a name or a value that the user wrote."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from reasoning.model.document import FactBlock
from reasoning.model.names import RDF_LANG_STRING, XSD_BOOLEAN, XSD_DECIMAL, XSD_INTEGER, XSD_STRING
from reasoning.model.terms import Constant, Literal, Predicate, Row, Tables
from reasoning.model.values import canonical, is_well_formed

_EXACT = (XSD_INTEGER, XSD_DECIMAL)
_EQUAL_ONLY_IF_IDENTICAL = frozenset({*_EXACT, XSD_STRING, XSD_BOOLEAN, RDF_LANG_STRING})


class Symbols:
    """Numbers for predicates and constants. Spellings of one value share a number.

    The integers and decimals known at the start get negative numbers in their own order, so that
    clingo compares them without a call back to Python.
    """

    def __init__(self, constants: Iterable[Constant]) -> None:
        distinct = dict.fromkeys(constants)
        values = {c: canonical(c) for c in distinct if isinstance(c, Literal)}
        sizes = {v: size for v in values.values() if v.datatype in _EXACT and (size := _size(v)) is not None}
        numbers = sorted(sizes, key=sizes.__getitem__)
        others = [c for c in distinct if isinstance(c, str)]
        others_and_values: list[Constant] = [
            *others,
            *dict.fromkeys(v for v in values.values() if v not in sizes),
        ]
        texts = map(str, range(-len(numbers), len(others_and_values)))
        self.constants: dict[str, Constant] = dict(zip(texts, [*numbers, *others_and_values], strict=True))
        self._codes = dict(zip(self.constants.values(), self.constants, strict=True))
        self._codes.update({spelling: self._codes[value] for spelling, value in values.items()})
        self._next = len(others_and_values)
        self._names: dict[Predicate, str] = {}
        self.predicates: dict[str, Predicate] = {}
        self.has_numbers = bool(numbers)
        self.equality_is_identity = all(v.datatype in _EQUAL_ONLY_IF_IDENTICAL for v in values.values())

    def code(self, constant: Constant) -> str:
        code = self._codes.get(constant)
        if code is None:
            return self.code_of_canonical(canonical(constant) if isinstance(constant, Literal) else constant)
        return code

    def code_of_canonical(self, value: Constant) -> str:
        code = self._codes.get(value)
        if code is None:
            code = self._codes[value] = str(self._next)
            self.constants[code] = value
            self._next += 1
        return code

    def name(self, predicate: Predicate) -> str:
        if predicate not in self._names:
            name = self._names[predicate] = f"p{len(self._names)}"
            self.predicates[name] = predicate
        return self._names[predicate]

    def facts(self, block: FactBlock) -> str:
        """The block as a program. Its constants must have been given at the start."""
        name = self.name(block.predicate)
        columns = [map(self._codes.__getitem__, column) for column in block.columns]
        rows = columns[0] if len(columns) == 1 else map(",".join, zip(*columns, strict=True))
        return f"{name}(" + f").{name}(".join(rows) + ")." if len(block) else ""

    def tables(self, predicates: Iterable[Predicate], atoms: Iterable[Sequence[str]]) -> Tables:
        """Decode atoms that are given as a name and its comma-separated arguments."""
        arguments: dict[str, list[str]] = {self.name(predicate): [] for predicate in predicates}
        for atom in atoms:
            arguments[atom[0]].append(atom[1])
        return {self.predicates[name]: self._rows(name, found) for name, found in arguments.items()}

    def _rows(self, name: str, arguments: list[str]) -> list[Row]:
        arity = self.predicates[name].arity
        if not (arity and arguments):
            return [()] * len(arguments)
        cells = map(self.constants.__getitem__, ",".join(arguments).split(","))
        return list(zip(*[cells] * arity, strict=True))


def _size(number: Literal) -> Decimal | None:
    return Decimal(number.lexical) if is_well_formed(number) else None
