"""Spelling shared by the targets. Nothing that a user wrote reaches them outside quotes, but plain words."""

import re
from collections.abc import Callable, Collection, Iterable

from reasoning.export.computations import small_integer
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.names import is_generated
from reasoning.model.program import PRECEDES
from reasoning.model.rules import Comparison, Condition, variables_of
from reasoning.model.terms import Constant, Literal, Operation, Predicate, Term, Variable
from reasoning.model.values import canonical
from reasoning.syntax.printer import Printer
from reasoning.translate.doubling import hint_of

WORD = re.compile(r"[a-z][A-Za-z0-9_]*")
_ON_NUMBERS = {"=": "=:=", "!=": "=\\=", "<=": "=<"}
_ON_TERMS = {"=": "=", "!=": "\\==", PRECEDES: "@<"}


def printer_of(kb: KnowledgeBase) -> Printer:
    return Printer(kb.document.prefixes, kb.vocabulary)


def identifiers(
    predicates: Iterable[Predicate], style: Callable[[str], str], reserved: Collection[str] = ()
) -> dict[Predicate, str]:
    """A distinct word for each predicate. Names that are words come first, and generated ones last."""
    words: dict[Predicate, str] = {}
    used: set[tuple[str, int]] = set()
    for predicate in sorted(
        predicates, key=lambda p: (is_generated(p.name), not WORD.fullmatch(hint_of(p.name)))
    ):
        word = stem = style(re.sub(r"[^A-Za-z0-9_]+", "_", hint_of(predicate.name)).strip("_"))
        number = 1
        while (word, predicate.arity) in used or word in reserved:
            number += 1
            word = f"{stem}_{number}"
        used.add((word, predicate.arity))
        words[predicate] = word
    return words


def variable_names(value: object) -> dict[Variable, str]:
    """Capitalised ASCII names for the variables of a clause or a rule."""
    names: dict[Variable, str] = {}
    for variable in variables_of(value):
        name = variable.name[:1].upper() + variable.name[1:]
        name = name if re.fullmatch(r"[A-Z][A-Za-z0-9_]*", name) else "V"
        stem, number = name, 0
        while name in names.values():
            number += 1
            name = f"{stem}{number}"
        names[variable] = name
    return names


def arithmetic(term: Term, simple: Callable[[Constant | Variable], str]) -> str:
    """A term in infix notation, with each inner operation and negative number in brackets."""
    if not isinstance(term, Operation):
        return simple(term)
    parts = [arithmetic(operand, simple) for operand in term.operands]
    parts = [
        f"({text})" if isinstance(operand, Operation) or text.startswith("-") else text
        for operand, text in zip(term.operands, parts, strict=True)
    ]
    return f" {term.operator} ".join(parts) if len(parts) > 1 else f"-({parts[0]})"


def prolog_comparison(
    comparison: Condition, outputs: tuple[Variable, ...], simple: Callable[[Constant | Variable], str]
) -> str:
    """Prolog has one sign to bind a result, one to compare numbers, and one to compare terms."""
    assert isinstance(comparison, Comparison)
    operator, left, right = comparison.operator, comparison.left, comparison.right
    if right in outputs:
        left, right = right, left
    if isinstance(left, Operation) or isinstance(right, Operation) or operator not in _ON_TERMS:
        sign = "is" if outputs else _ON_NUMBERS.get(operator, operator)
    else:
        sign = _ON_TERMS[operator]
    return f"{arithmetic(left, simple)} {sign} {arithmetic(right, simple)}"


class Constants(dict[Constant, str]):
    """Small integers are themselves. Names and text are written the target's way, other values quoted."""

    def __init__(
        self,
        printer: Printer,
        bits: int,
        name: Callable[[str], str],
        text: Callable[[str], str],
        quote: Callable[[str], str],
    ) -> None:
        super().__init__()
        self._printer = printer
        self._bits = bits
        self._name = name
        self._text = text
        self._quote = quote

    def __missing__(self, constant: Constant) -> str:
        spelled = self[constant] = self._spell(constant)
        return spelled

    def _spell(self, constant: Constant) -> str:
        if isinstance(constant, str):
            return (
                f"unnamed({len(self)})"
                if is_generated(constant)
                else self._name(self._printer.constant(constant))
            )
        value = canonical(constant)
        if (number := small_integer(value, self._bits)) is not None:
            return str(number)
        if value == Literal(value.lexical):
            return self._text(value.lexical)
        return f"value({self._quote(self._printer.constant(value))})"
