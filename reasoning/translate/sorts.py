"""Whether a term stands for individuals or for values, as far as its rule tells."""

from collections.abc import Iterable
from enum import Enum, auto

from reasoning.model.names import SWRLB
from reasoning.model.rules import (
    Atom,
    BuiltInAtom,
    ClassAtom,
    Comparison,
    Condition,
    DataRangeAtom,
    DifferentIndividualsAtom,
    SameIndividualAtom,
    arguments_of,
    atom_of,
    variables_of,
)
from reasoning.model.terms import Literal, Operation, Term, Variable
from reasoning.model.vocabulary import Vocabulary


class Sort(Enum):
    INDIVIDUAL = auto()
    VALUE = auto()


def sort_of(term: Term, conditions: Iterable[Condition], vocabulary: Vocabulary) -> Sort | None:
    """None if the conditions allow both, as a closed predicate does."""
    if not isinstance(term, Variable):
        return Sort.INDIVIDUAL if isinstance(term, str) else Sort.VALUE
    for atom in map(atom_of, conditions):
        arguments = arguments_of(atom)
        if any(isinstance(a, Operation) and term in variables_of(a) for a in arguments):
            return Sort.VALUE
        if term not in arguments:
            continue
        match atom:
            case Atom(name) if len(arguments) <= 2 and vocabulary.is_open(atom.predicate):
                if term == arguments[0] or name not in vocabulary.data_properties:
                    return Sort.INDIVIDUAL
                if name not in vocabulary.object_properties:
                    return Sort.VALUE
            case ClassAtom() | SameIndividualAtom() | DifferentIndividualsAtom():
                return Sort.INDIVIDUAL
            case DataRangeAtom():
                return Sort.VALUE
            case BuiltInAtom(name) if name.startswith(SWRLB):
                return Sort.VALUE
            case Comparison(operator) if operator not in ("=", "!="):
                return Sort.VALUE
            case Comparison("=") if any(isinstance(a, Literal | Operation) for a in arguments):
                return Sort.VALUE
    return None
