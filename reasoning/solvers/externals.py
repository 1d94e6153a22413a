"""Calling the predicates that a Python program has registered."""

from collections.abc import Callable, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from fractions import Fraction

from reasoning.model.diagnostics import SurniaError, error
from reasoning.model.names import OWL, XSD
from reasoning.model.terms import Constant

_CONVERTERS: dict[str, Callable[[str], object]] = {
    XSD + "integer": int,
    XSD + "decimal": Decimal,
    OWL + "rational": Fraction,
    XSD + "double": float,
    XSD + "float": float,
    XSD + "boolean": "true".__eq__,
    XSD + "dateTime": datetime.fromisoformat,
    XSD + "date": date.fromisoformat,
    XSD + "time": time.fromisoformat,
}


def call_external(name: str, function: Callable[..., object], arguments: Sequence[Constant]) -> bool:
    values = list(map(_to_python, arguments))
    try:
        return bool(function(*values))
    except Exception as problem:
        call = f"{name}({', '.join(map(repr, values))})"
        message = f"The Python predicate {call} raised {type(problem).__name__}: {problem}"
        raise SurniaError(error("external-failed", message)) from problem


def _to_python(constant: Constant) -> object:
    """An individual's IRI, or a canonical literal's value; its text where Python has no type for it."""
    if isinstance(constant, str):
        return constant
    try:
        return _CONVERTERS.get(constant.datatype, str)(constant.lexical)
    except (ValueError, ArithmeticError):
        return constant.lexical
