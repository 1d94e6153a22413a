"""What a semantics finds, in model values. `reports` has the spelled forms that users see."""

from enum import StrEnum
from typing import TypeAlias

from msgspec import Struct, field

from reasoning.model.expressions import ClassExpression
from reasoning.model.rules import Atom, Body
from reasoning.model.terms import Fact, Row


class Verdict(StrEnum):
    CONSISTENT = "consistent"
    INCONSISTENT = "inconsistent"
    UNKNOWN = "unknown"
    UNCHECKED = "unchecked"


class Truth(StrEnum):
    TRUE = "true"
    UNDEFINED = "undefined"
    POSSIBLE = "possible"
    UNKNOWN = "unknown"


Answers: TypeAlias = dict[Row, Truth]
"""One query's rows, in the order of `Query.variables`. False rows are left out."""


class Outcome(Struct):
    """`answers` has an entry for each query, unless the knowledge base is inconsistent."""

    verdict: Verdict
    answers: list[Answers] = field(default_factory=list)


class Model(Struct):
    """A model's atoms, over the user's predicates. Unnamed elements are anonymous individuals."""

    true: list[Fact]
    undefined: list[Fact] = field(default_factory=list)
    labels: dict[str, list[ClassExpression]] = field(default_factory=dict)
    """In a completion graph, all the concepts of each node."""
    blocked: dict[str, str] = field(default_factory=dict)
    """In a completion graph, the node that blocks each blocked one."""


class Models(Struct):
    verdict: Verdict
    models: list[Model] = field(default_factory=list)


class Hierarchy(Struct):
    """Named classes by IRI. `subclasses` holds the direct pairs, for every member of a group."""

    verdict: Verdict
    subclasses: list[tuple[str, str]] = field(default_factory=list)
    equivalent: list[list[str]] = field(default_factory=list)
    unsatisfiable: list[str] = field(default_factory=list)


class ForestStep(Struct, gc=False):
    """One SLG(O) operation, which makes the node `template :- delays | goals` or marks a tree."""

    number: int
    operation: str
    tree: int
    """The number of the step that made the tree's root."""
    parent: int | None
    template: Atom | None = None
    """None for a failure node, and for Completion."""
    delays: Body = ()
    goals: Body = ()
