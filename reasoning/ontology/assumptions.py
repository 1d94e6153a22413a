"""Facts that are assumed true or false, and the search for a small set of them that clashes."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeAlias, TypeVar

from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model.entities import THING, Class, DataProperty, ObjectProperty
from reasoning.model.program import SAME
from reasoning.model.terms import Constant, Fact, Literal
from reasoning.ontology.naming import complement_name, is_complement

T = TypeVar("T")
Assumption: TypeAlias = tuple[Fact, bool]


def constant_order(constant: Constant) -> tuple[str, ...]:
    return (
        (constant,)
        if isinstance(constant, str)
        else ("", constant.lexical, constant.datatype, constant.language)
    )


def fact_order(fact: Fact) -> tuple[str, list[tuple[str, ...]]]:
    return fact.name, [constant_order(constant) for constant in fact.row]


def assumptions_of(true: Iterable[Fact], false: Iterable[Fact] = ()) -> list[Assumption]:
    """In an order that is the same on every run."""
    return [
        (fact, sign)
        for facts, sign in ((true, True), (false, False))
        for fact in sorted(facts, key=fact_order)
    ]


def uncomplemented(assumption: Assumption) -> Assumption:
    """The same assumption, about a property and not about its complement."""
    fact, sign = assumption
    return (Fact(complement_name(fact.name), fact.row), not sign) if is_complement(fact.name) else assumption


def assertion(assumption: Assumption) -> ax.Axiom:
    (name, row), sign = uncomplemented(assumption)
    match row:
        case (str(subject), str(value)) if name == SAME.name:
            if subject == value:
                return ax.ClassAssertion(THING if sign else ex.complement(THING), subject)
            return (ax.SameIndividual if sign else ax.DifferentIndividuals)((subject, value))
        case (str(subject), str(value)):
            kind = ax.ObjectPropertyAssertion if sign else ax.NegativeObjectPropertyAssertion
            return kind(ObjectProperty(name), subject, value)
        case (str(subject), Literal() as literal):
            data_kind = ax.DataPropertyAssertion if sign else ax.NegativeDataPropertyAssertion
            return data_kind(DataProperty(name), subject, literal)
    return ax.ClassAssertion(Class(name) if sign else ex.complement(Class(name)), str(row[0]))


def individuals_of(fact: Fact) -> list[str]:
    return [constant for constant in fact.row if isinstance(constant, str)]


def is_about_individual(fact: Fact) -> bool:
    """Rules can derive `A(5)`, which OWL cannot say. Such a fact has no consequences in the ontology."""
    return len(fact.row) in (1, 2) and not isinstance(fact.row[0], Literal)


def minimise(items: Sequence[T], clashes: Callable[[Sequence[T]], bool]) -> list[T]:
    """A minimal clashing subset of items that clash, by QuickXplain."""

    def needed(kept: list[T], rest: Sequence[T], test: bool) -> list[T]:
        if not rest or (test and clashes(kept)):
            return []
        if len(rest) == 1:
            return list(rest)
        first, second = rest[: len(rest) // 2], rest[len(rest) // 2 :]
        late = needed([*kept, *first], second, True)
        return needed([*kept, *late], first, bool(late)) + late

    return needed([], items, True)
