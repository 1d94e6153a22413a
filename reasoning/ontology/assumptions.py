"""Facts that are assumed true or false, and the search for a small set of them that clashes."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeAlias, TypeVar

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
