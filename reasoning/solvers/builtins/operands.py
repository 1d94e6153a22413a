"""Reading constants as the values that an operation needs, and saying why one will not do."""

import math

from reasoning.model.names import RDF_LANG_STRING, XSD_STRING, local_name
from reasoning.model.numbers import Exact, Number, reduced, size
from reasoning.model.terms import Constant, Literal
from reasoning.model.times import Duration, Moment
from reasoning.model.values import XSD_ANY_URI, Value, value_of


class Undefined(Exception):
    """An operation has no result for these operands. `reason` is a clause such as "division by zero"."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason


def describe(constant: Constant) -> str:
    if isinstance(constant, str):
        return f"the individual {local_name(constant)}"
    shown = constant.lexical if len(constant.lexical) <= 40 else constant.lexical[:40] + "…"
    kind = "string" if constant.language else local_name(constant.datatype)
    return f'the {kind} "{shown}"'


def not_a(what: str, constant: Constant) -> Undefined:
    return Undefined(f"{describe(constant)} is not {what}")


def value(constant: Constant) -> Value:
    if isinstance(constant, str):
        raise not_a("a value", constant)
    found = value_of(constant)
    if found is None:
        raise not_a("well-formed", constant)
    return found


def number(constant: Constant) -> Number:
    found = value(constant)
    if isinstance(found, Literal | Moment | Duration):
        raise not_a("a number", constant)
    return found


def exact(constant: Constant) -> Exact:
    found = size(number(constant))
    if isinstance(found, float):
        raise not_a("a finite number", constant)
    return reduced(found)


def integer(constant: Constant) -> int:
    found = exact(constant)
    if not isinstance(found, int):
        raise not_a("a whole number", constant)
    return found


def is_text(found: Value | None) -> bool:
    return isinstance(found, Literal) and found.datatype in (XSD_STRING, RDF_LANG_STRING, XSD_ANY_URI)


def text(constant: Constant) -> str:
    """The characters of a string, with or without a language, or of a URI."""
    found = value(constant)
    if not (isinstance(found, Literal) and is_text(found)):
        raise not_a("a string", constant)
    return found.lexical


def is_nan(found: Value) -> bool:
    return isinstance(found, float) and math.isnan(found)
