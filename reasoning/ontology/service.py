"""`Ontology`: what the semantics ask about an OWL 2 DL ontology together with facts from rules.

Whatever a small Horn ontology does not need is imported late, to keep start-up short.
"""

from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from reasoning.model import axioms as ax
from reasoning.model.document import FactBlock, Statement, plain_fact
from reasoning.model.entities import Class
from reasoning.model.expressions import ClassExpression
from reasoning.model.monitor import Monitor
from reasoning.model.names import generated, is_generated
from reasoning.model.node import walk
from reasoning.model.program import Program
from reasoning.model.results import Hierarchy, Verdict
from reasoning.model.terms import Fact, Predicate, Tables
from reasoning.model.vocabulary import individuals_in
from reasoning.ontology.assumptions import Assumption, assumptions_of, individuals_of, is_about_individual
from reasoning.ontology.compilation import Scope, note_tier
from reasoning.ontology.naming import complement_name
from reasoning.ontology.tiered import TieredReasoner
from reasoning.solvers.hermit import SOME_VALUE

if TYPE_CHECKING:
    from reasoning.ontology.plain import PlainReasoner


class Ontology:
    """Facts hold canonical literals, and equality is the fact `SAME`.

    Each method sets `monitor.method` to the highest tier used so far, and raises `LimitError` when
    it is stopped or cannot decide. Nothing is compiled before it is needed.
    """

    def __init__(
        self,
        axioms: Sequence[Statement],
        blocks: Sequence[FactBlock],
        monitor: Monitor,
        *,
        individuals: Collection[str],
        written: Collection[Predicate],
        read: Collection[Predicate],
        unique_names: bool = False,
        tiers: bool = True,
    ) -> None:
        """Rules may add facts of `written`, and ask about `read`. Without `tiers`, HermiT does all."""
        self._axioms = axioms
        self._blocks = blocks
        self._monitor = monitor
        self._individuals = individuals
        self._written = written
        self._read = read
        self._unique_names = unique_names
        self._use_tiers = tiers

    @cached_property
    def _reasoner(self) -> "TieredReasoner | PlainReasoner":
        # Only HermiT can reason about a value that is not known.
        if self._use_tiers and not any(_has_unknown_value(statement) for statement in self._axioms):
            scope = Scope(frozenset(self._written), frozenset(self._read), frozenset(self._individuals))
            return TieredReasoner(self._axioms, self._blocks, self._monitor, scope, self._unique_names)
        from reasoning.ontology.plain import PlainReasoner

        note_tier(self._monitor, 3)
        return PlainReasoner(self._axioms, self._blocks, self._monitor, self._individuals, self._unique_names)

    @property
    def exact(self) -> bool:
        """Is `lower` complete for `read` and for `CLASH`, whatever facts of `written` are added?"""
        return isinstance(self._reasoner, TieredReasoner) and self._reasoner.exact

    def lower(self) -> Program:
        """Positive Datalog with the ABox. All that it derives is entailed.

        `SAME` comes without congruence, which generated predicates need as much as the user's.
        """
        reasoner = self._reasoner
        return reasoner.lower() if isinstance(reasoner, TieredReasoner) else Program([], list(self._blocks))

    def upper(self) -> Program | None:
        """The same, but it derives all that is entailed, and perhaps more. None if there is no useful one."""
        return self._reasoner.upper() if isinstance(self._reasoner, TieredReasoner) else None

    def consistent(self, true: Collection[Fact] = (), false: Collection[Fact] = ()) -> bool:
        return not self._reasoner.conflicts(_assumed(true, false), False)

    def conflicts(self, true: Collection[Fact], false: Collection[Fact]) -> list[tuple[set[Fact], set[Fact]]]:
        """Small subsets of the true and the false facts that clash: none if consistent, else some."""
        found = self._reasoner.conflicts(_assumed(true, false), True)
        return [
            ({fact for fact, sign in conflict if sign}, {fact for fact, sign in conflict if not sign})
            for conflict in dict.fromkeys(map(frozenset, found))
        ]

    def entailed(
        self, true: Collection[Fact], predicates: Collection[Predicate], false: Collection[Fact] = ()
    ) -> Tables | None:
        """A table for each predicate, over named individuals and values. None if inconsistent."""
        return self._reasoner.entailed(_stated(true, false), predicates)

    def witness(
        self, true: Collection[Fact], false: Collection[Fact], predicates: Collection[Predicate]
    ) -> Tables | None:
        """At least the facts of one model, so that all others can be denied together. None if inconsistent.

        The predicates are not complements.
        """
        return self._reasoner.entailed(_stated(true, false), predicates, True)

    def refuted(self, true: Collection[Fact], candidates: Collection[Fact]) -> set[Fact]:
        """The candidates whose negation is entailed."""
        return self._reasoner.refuted(_sayable(true), _sayable(candidates))

    def satisfiable(self, concept: ClassExpression, true: Collection[Fact] = ()) -> bool:
        return self._any_consistent([[Statement(ax.ClassAssertion(concept, generated("instance")))]], true)

    def entails(self, statements: Sequence[Statement], true: Collection[Fact] = ()) -> bool:
        from reasoning.ontology.entailment import negations

        stated = {statement.content for statement in self._axioms}
        return not self._any_consistent(negations(s for s in statements if s.content not in stated), true)

    def classify(self, true: Collection[Fact] = (), false: Collection[Fact] = ()) -> Hierarchy:
        """The hierarchy of the classes in the axioms, in the facts and in `read`."""
        from reasoning.ontology.taxonomy import hierarchy_of

        classes = {n.iri for s in self._axioms for n in walk(s.content) if isinstance(n, Class)}
        predicates = [*self._read, *(b.predicate for b in self._blocks), *(f.predicate for f in true)]
        classes.update(name for name, arity in predicates if arity == 1)
        classes = {name for name in classes if not is_generated(name)}
        above = self._reasoner.subsumers(_stated(true, false), classes)
        return Hierarchy(Verdict.INCONSISTENT) if above is None else hierarchy_of(classes, above)

    def _any_consistent(self, additions: Iterable[list[Statement]], true: Collection[Fact]) -> bool:
        """Additions that are assertions become facts, so that one compiled ontology serves them all."""
        definitions: dict[ClassExpression, Class] = {}
        cases: list[list[Fact]] = []
        others = []
        for addition in additions:
            facts = [fact for statement in addition if (fact := _as_fact(statement, definitions))]
            if len(facts) == len(addition):
                cases.append(facts)
            else:
                others.append(addition)
        names = [Statement(ax.SubClassOf(name, concept)) for concept, name in definitions.items()]
        shared = self._extended(names, [*true, *(fact for case in cases for fact in case)])
        return any(shared.consistent([*true, *case]) for case in cases) or any(
            self._extended(addition, true).consistent(true) for addition in others
        )

    def _extended(self, statements: list[Statement], facts: Collection[Fact]) -> "Ontology":
        new = {name for s in statements for node in walk(s.content) for name in individuals_in(node)}
        new.update(*map(individuals_of, facts))
        return Ontology(
            [*self._axioms, *statements],
            self._blocks,
            self._monitor,
            individuals={*self._individuals, *new},
            written={fact.predicate for fact in facts},
            read=(),
            unique_names=self._unique_names,
            tiers=self._use_tiers,
        )


def _as_fact(statement: Statement, definitions: dict[ClassExpression, Class]) -> Fact | None:
    match statement.content:
        case ax.ClassAssertion(concept, individual) if not isinstance(concept, Class):
            name = definitions.setdefault(concept, Class(generated(f"case {len(definitions)}")))
            return Fact(name.iri, (individual,))
        case ax.ClassAssertion() | ax.ObjectPropertyAssertion() if found := plain_fact(statement.content):
            return found[1]
    return None


def _has_unknown_value(statement: Statement) -> bool:
    axiom = statement.content
    return isinstance(axiom, ax.DataPropertyAssertion) and axiom.value.datatype == SOME_VALUE


def _sayable(facts: Iterable[Fact]) -> list[Fact]:
    return list(filter(is_about_individual, facts))


def _stated(true: Iterable[Fact], false: Iterable[Fact]) -> list[Fact]:
    return _sayable([*true, *(Fact(complement_name(name), row) for name, row in false)])


def _assumed(true: Iterable[Fact], false: Iterable[Fact]) -> list[Assumption]:
    return assumptions_of(_sayable(true), _sayable(false))
