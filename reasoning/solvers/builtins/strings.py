"""The built-ins for strings, with the meaning of the XPath functions that they are named after."""

import math
import re
from collections.abc import Callable
from fractions import Fraction

from reasoning.model.numbers import float_text, number_literal
from reasoning.model.terms import Constant, Literal
from reasoning.model.values import WHITE_SPACE, literal_of
from reasoning.solvers.builtins import patterns
from reasoning.solvers.builtins.modes import ANY_NUMBER, BuiltIn, check, function, generator
from reasoning.solvers.builtins.operands import exact, text, value


def _text_check(holds: Callable[..., bool], fewest: int, most: int = 0) -> BuiltIn:
    return check(lambda *operands: holds(*map(text, operands)), fewest, most)


def _text_function(compute: Callable[..., str], fewest: int, most: int = 0) -> BuiltIn:
    def result(*operands: Constant) -> Literal:
        computed = compute(*map(text, operands))
        patterns.check_length(len(computed))
        return Literal(computed)

    return function(result, fewest, most)


def _concatenate(*operands: Constant) -> Literal:
    """Any value can be a part, in its canonical spelling."""
    parts = [float_text(v) if isinstance(v, float) else literal_of(v).lexical for v in map(value, operands)]
    patterns.check_length(sum(map(len, parts)))
    return Literal("".join(parts))


def _substring(source: Constant, start: Constant, length: Constant | None = None) -> Literal:
    """Positions count from 1."""
    first = math.floor(exact(start) + Fraction(1, 2)) - 1
    end = None if length is None else max(0, first + math.floor(exact(length) + Fraction(1, 2)))
    return Literal(text(source)[max(0, first) : end])


def _translate(source: str, old: str, new: str) -> str:
    table: dict[int, str] = {}
    for index, character in enumerate(old):
        table.setdefault(ord(character), new[index : index + 1])
    return source.translate(table)


def _tokens(*operands: Constant) -> list[Literal]:
    return [Literal(token) for token in dict.fromkeys(patterns.tokenize(*map(text, operands)))]


BUILT_INS = {
    "stringEqualIgnoreCase": _text_check(lambda a, b: a.casefold() == b.casefold(), 2),
    "contains": _text_check(lambda whole, part: part in whole, 2),
    "containsIgnoreCase": _text_check(lambda whole, part: part.casefold() in whole.casefold(), 2),
    "startsWith": _text_check(str.startswith, 2),
    "endsWith": _text_check(str.endswith, 2),
    "matches": _text_check(patterns.matches, 2, 3),
    "stringConcat": function(_concatenate, 2, ANY_NUMBER),
    "substring": function(_substring, 3, 4),
    "stringLength": function(lambda source: number_literal(len(text(source))), 2),
    "normalizeSpace": _text_function(lambda source: re.sub(f"[{WHITE_SPACE}]+", " ", source).strip(" "), 2),
    "upperCase": _text_function(str.upper, 2),
    "lowerCase": _text_function(str.lower, 2),
    "translate": _text_function(_translate, 4),
    "substringBefore": _text_function(lambda whole, part: whole[: max(0, whole.find(part))], 3),
    "substringAfter": _text_function(lambda whole, part: whole.partition(part)[2] if part else whole, 3),
    "replace": _text_function(patterns.replace, 4, 5),
    "tokenize": generator(_tokens, 3, 4),
}
