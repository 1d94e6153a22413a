"""`differentFrom` without unique names: a rule that needs it either fires, or its two names are one.

Letting every such pair be equal makes the axioms of equality cubic in the size of the data. So only
some pairs may merge, and the others are bracketed. If their rules always fire, there are too few
models; if their rules may be excused, too many. Where both give one result, it is exact.
"""

from typing import NamedTuple

from reasoning.model.axioms import DifferentIndividuals
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.names import generated
from reasoning.model.rules import Atom, Body, Not
from reasoning.model.terms import Predicate, Row, Tables, Variable

EXCUSED = Predicate(generated("excused"), 2)
_MERGEABLE = Predicate(generated("mergeable"), 2)
_APART = Predicate(generated("apart"), 2)
_GROUP = Predicate(generated("group"), 2)
"""(individual, the first of a group of names that are all stated to differ)."""
BY_NAME = (EXCUSED, _MERGEABLE, _APART, _GROUP)
"""Equal individuals do not share these atoms."""
_FIRST = Variable("_group")


class Merges(NamedTuple):
    pairs: tuple[Row, ...]
    """Those that may merge."""
    apart: tuple[Row, ...]
    """Those that the ontology keeps apart."""
    lenient: bool
    """The rules of other pairs may be excused."""

    def may_merge(self, same: Atom) -> Body:
        return (Atom(_MERGEABLE.name, same.arguments),)

    def may_excuse(self, same: Atom) -> Body:
        left, right = same.arguments
        ungrouped = Atom(_GROUP.name, (left, _FIRST)), Not(Atom(_GROUP.name, (right, _FIRST)))
        return (*ungrouped, *(Not(Atom(name, same.arguments)) for name, _ in (_MERGEABLE, _APART)))

    def tables(self, kb: KnowledgeBase, individuals: list[str]) -> Tables:
        groups = [s.content.individuals for s in kb.axioms if isinstance(s.content, DifferentIndividuals)]
        first: dict[str, str] = {}
        for group in sorted(groups, key=len, reverse=True):
            members = [name for name in group if name not in first]
            first.update((name, members[0]) for name in members)
        grouped: list[Row] = [(name, first.get(name, name)) for name in individuals]
        return {_MERGEABLE: list(self.pairs), _APART: list(self.apart), _GROUP: grouped}
