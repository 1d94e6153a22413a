"""Rules and queries. SWRL rules and logic-programming rules share one form."""

from typing import TypeAlias

from msgspec.structs import replace

from reasoning.model.entities import Class
from reasoning.model.expressions import ClassExpression, DataRange, RelationExpression
from reasoning.model.node import Node, walk
from reasoning.model.terms import Predicate, Row, Term, Variable


class Atom(Node, frozen=True):
    """A named class, property, relation or closed predicate, applied to terms."""

    name: str
    arguments: tuple[Term, ...] = ()

    @property
    def predicate(self) -> Predicate:
        return tuple.__new__(Predicate, (self.name, len(self.arguments)))  # twice as fast as the call


class ClassAtom(Node, frozen=True):
    """A class expression that is not a name, such as `(not Parent)(X)`."""

    concept: ClassExpression
    argument: Term


class RelationAtom(Node, frozen=True):
    """A relation expression that is not a name, such as `(inverse r)(X, Y)` or `(not r)(X, Y)`."""

    relation: RelationExpression
    arguments: tuple[Term, ...]


class DataRangeAtom(Node, frozen=True):
    range: DataRange
    argument: Term


class BuiltInAtom(Node, frozen=True):
    """A SWRL built-in, or a predicate that a Python program registered."""

    name: str
    arguments: tuple[Term, ...]


class Comparison(Node, frozen=True):
    """`= != < <= > >=`. The first two also relate individuals, and `=` can bind a variable."""

    operator: str
    left: Term
    right: Term


class SameIndividualAtom(Node, frozen=True):
    left: Term
    right: Term


class DifferentIndividualsAtom(Node, frozen=True):
    left: Term
    right: Term


AnyAtom: TypeAlias = (
    Atom
    | ClassAtom
    | RelationAtom
    | DataRangeAtom
    | BuiltInAtom
    | Comparison
    | SameIndividualAtom
    | DifferentIndividualsAtom
)


class Not(Node, frozen=True):
    """Default negation."""

    atom: AnyAtom


Condition: TypeAlias = AnyAtom | Not
Body: TypeAlias = tuple[Condition, ...]


class Rule(Node, frozen=True):
    """Several head atoms all hold, as in SWRL, unless `disjunctive`. No head makes a constraint."""

    head: tuple[Condition, ...]
    body: Body = ()
    disjunctive: bool = False


class ExpectedAnswer(Node, frozen=True):
    row: Row
    truth: str = "true"


class Query(Node, frozen=True):
    """A union of conjunctions, usually of one, and perhaps the answers that its author expects."""

    alternatives: tuple[Body, ...]
    expected: tuple[ExpectedAnswer, ...] | None = None

    @property
    def variables(self) -> list[Variable]:
        """The variables that answers report, in order of first occurrence."""
        return [variable for variable in variables_of(self.alternatives) if not is_hidden(variable)]


def is_hidden(variable: Variable) -> bool:
    """`_`, and `_1`, `_2` and so on, which translations make of it, are never reported."""
    return variable.name == "_" or (variable.name[0] == "_" and variable.name[1:].isdigit())


def variables_of(value: object) -> list[Variable]:
    """The distinct variables of a node or tuple, in order of first occurrence."""
    return list(dict.fromkeys(node for node in walk(value) if isinstance(node, Variable)))


def atom_of(condition: Condition) -> AnyAtom:
    return condition.atom if isinstance(condition, Not) else condition


def arguments_of(atom: AnyAtom) -> tuple[Term, ...]:
    match atom:
        case Atom() | RelationAtom() | BuiltInAtom():
            return atom.arguments
        case ClassAtom() | DataRangeAtom():
            return (atom.argument,)
        case _:
            return (atom.left, atom.right)


def with_arguments(atom: AnyAtom, arguments: tuple[Term, ...]) -> AnyAtom:
    if isinstance(atom, Atom | RelationAtom | BuiltInAtom):
        return replace(atom, arguments=arguments)
    if isinstance(atom, ClassAtom | DataRangeAtom):
        return replace(atom, argument=arguments[0])
    return replace(atom, left=arguments[0], right=arguments[1])


def class_atom(concept: ClassExpression, term: Term) -> Atom | ClassAtom:
    return Atom(concept.iri, (term,)) if isinstance(concept, Class) else ClassAtom(concept, term)
