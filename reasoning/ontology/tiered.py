"""The tiers behind any question: it compiles for the predicates asked about, and handles complements."""

from collections.abc import Collection, Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import combinations
from typing import TYPE_CHECKING

from reasoning.model.diagnostics import Span
from reasoning.model.document import FactBlock, FactKind, Statement
from reasoning.model.monitor import Monitor
from reasoning.model.names import OWL_NOTHING, OWL_THING, is_named
from reasoning.model.node import walk
from reasoning.model.program import CLASH_ATOM, SAME, Clause, Program
from reasoning.model.rules import Atom
from reasoning.model.terms import Constant, Fact, Literal, Predicate, Row, Tables
from reasoning.model.values import canonical
from reasoning.ontology import normal as nf
from reasoning.ontology.assumptions import (
    Assumption,
    assumptions_of,
    constant_order,
    fact_order,
    individuals_of,
    uncomplemented,
)
from reasoning.ontology.compilation import Compilation, Scope, note_tier
from reasoning.ontology.datalog import X
from reasoning.ontology.naming import DIFFERENT, complement_name, is_complement
from reasoning.ontology.normalise import NormalForm

if TYPE_CHECKING:
    from reasoning.ontology.tiers import Tiers


def _positive(predicate: Predicate) -> Predicate:
    return (
        predicate._replace(name=complement_name(predicate.name))
        if is_complement(predicate.name)
        else predicate
    )


@lru_cache(maxsize=2)
def _normal_form(placed: tuple[tuple[Statement, Span], ...]) -> NormalForm:
    """Editing a rule or a query leaves the axioms as they were."""
    return NormalForm([statement for statement, _ in placed])


class TieredReasoner:
    def __init__(
        self,
        axioms: Sequence[Statement],
        blocks: Sequence[FactBlock],
        monitor: Monitor,
        declared: Scope,
        unique_names: bool,
    ) -> None:
        monitor.phase("Compiling the ontology")
        self._axioms = axioms
        self._form = _normal_form(tuple((statement, statement.span) for statement in axioms))
        self._blocks = blocks
        self._monitor = monitor
        self._unique_names = unique_names
        self._read = declared.wanted
        self._refutable = {p for p in self._read if is_complement(p.name)} - (
            {DIFFERENT} if unique_names else set()
        )
        """Complement properties that are read. Their facts are found by refuting, which no program does."""
        self._scope = Scope(
            declared.given.union(map(_positive, self._refutable)),
            frozenset(p for p in self._read if not is_complement(p.name)),
            declared.individuals,
        )
        self._tiers: Tiers | None = None

    def _compile(self, scope: Scope) -> Compilation:
        return Compilation(self._form, self._blocks, scope, self._unique_names, self._monitor)

    @cached_property
    def _declared(self) -> Compilation:
        note_tier(self._monitor, 1)
        return self._compile(self._scope)

    @property
    def exact(self) -> bool:
        return not self._refutable and self._declared.exact

    def lower(self) -> Program:
        return self._published(self._declared.lower)

    def upper(self) -> Program | None:
        program = None if self._refutable else self._declared.upper
        if program is not None and not self.exact:
            note_tier(self._monitor, 2)
        return None if program is None else self._published(program)

    def _published(self, program: Program) -> Program:
        """With `CLASH` for a contradiction, wherever it is."""
        clauses = [
            Clause((CLASH_ATOM,), clause.body, clause.source) if nf.BOTTOM in clause.defines else clause
            for clause in program.clauses
        ]
        if nf.BOTTOM in self._declared.given:
            clauses.append(Clause((CLASH_ATOM,), (Atom(OWL_NOTHING, (X,)),)))
        extra = (
            self._declared.unique_differences()
            if self._unique_names and DIFFERENT in self._read
            else Program()
        )
        return Program(clauses + extra.clauses, program.blocks + extra.blocks)

    def _covering(self, assumptions: Collection[Assumption], wanted: Iterable[Predicate] = ()) -> "Tiers":
        """The tiers so far, or new ones if this question is outside their scope."""
        from reasoning.ontology.tiers import Tiers

        scope = self._tiers.compiled.scope if self._tiers else self._scope
        asked = Scope(
            frozenset(fact.predicate for fact, sign in assumptions if sign),
            frozenset(wanted).union(fact.predicate for fact, sign in assumptions if not sign),
            frozenset(name for fact, _ in assumptions for name in individuals_of(fact)),
        )
        if not all(map(frozenset.issubset, asked, scope)):
            # Whoever denies one written predicate or assumes one read predicate will go on to the others.
            given = scope.given | asked.given
            wanted = scope.wanted | asked.wanted
            complemented = {is_complement(predicate.name) for predicate in asked.given - scope.given}
            if False in complemented:
                given |= {_positive(p) for p in self._read} - {SAME}
            if True in complemented:
                given |= {p._replace(name=complement_name(p.name)) for p in self._scope.wanted}
            if any(not sign and fact.predicate not in scope.wanted for fact, sign in assumptions):
                wanted |= {_positive(p) for p in self._scope.given}
            scope = Scope(given, wanted, scope.individuals | asked.individuals)
            self._tiers = Tiers(self._compile(scope), self._monitor)
        elif self._tiers is None:
            self._tiers = Tiers(self._declared, self._monitor)
        return self._tiers

    def conflicts(self, assumptions: Sequence[Assumption], minimal: bool) -> list[list[Assumption]]:
        spelled = {uncomplemented(assumption): assumption for assumption in assumptions}
        found = self._covering(spelled).conflicts(list(spelled), minimal)
        return [[spelled[assumption] for assumption in conflict] for conflict in found]

    def refuted(self, true: Collection[Fact], candidates: Iterable[Fact]) -> set[Fact]:
        spelled = {uncomplemented(assumption): assumption[0] for assumption in assumptions_of(candidates)}
        tiers = self._covering([*((fact, True) for fact in true), *spelled])
        return {spelled[found] for found in tiers.refuted(sorted(true, key=fact_order), list(spelled))}

    def entailed(
        self, true: Collection[Fact], predicates: Collection[Predicate], one_model: bool = False
    ) -> Tables | None:
        plain = [predicate for predicate in predicates if not is_complement(predicate.name)]
        tiers = self._covering([(fact, True) for fact in true], plain)
        tables = tiers.entailed(sorted(true, key=fact_order), plain, one_model)
        if tables is not None:
            named = list(filter(is_named, tiers.compiled.individuals)) if len(plain) < len(predicates) else []
            tables.update({p: self._complement(p, true, named) for p in predicates if is_complement(p.name)})
        return tables

    def _complement(self, predicate: Predicate, true: Collection[Fact], named: list[str]) -> list[Row]:
        name = complement_name(predicate.name)
        if predicate == DIFFERENT:
            pairs: list[Row] = list(combinations(named, 2))
            if not self._unique_names:
                refuted = self.refuted(true, [Fact(name, pair) for pair in pairs])
                pairs = [pair for pair in pairs if Fact(name, pair) in refuted]
            return [*pairs, *(pair[::-1] for pair in pairs)]
        ends: Sequence[Constant] = self._values(true) if name in self._form.data_properties else named
        candidates = [Fact(name, (subject, end)) for subject in named for end in ends]
        refuted = self.refuted(true, candidates)
        return [fact.row for fact in candidates if fact in refuted]

    def _values(self, true: Iterable[Fact]) -> list[Literal]:
        found: set[object] = {node for statement in self._axioms for node in walk(statement.content)}
        found.update(*(block.columns[1] for block in self._blocks if block.kind is FactKind.DATA))
        found.update(fact.row[-1] for fact in true)
        return sorted({canonical(value) for value in found if isinstance(value, Literal)}, key=constant_order)

    def subsumers(self, true: Collection[Fact], classes: Collection[str]) -> dict[str, list[str]] | None:
        from reasoning.ontology.tiers import SPECIMEN, Tiers

        given = frozenset(fact.predicate for fact in true)
        individuals = self._scope.individuals.union(*map(individuals_of, true))
        predicates = frozenset(Predicate(name, 1) for name in classes)
        tiers = Tiers(
            self._compile(Scope(given | predicates, predicates, individuals | {SPECIMEN})), self._monitor
        )
        facts = sorted(true, key=fact_order)
        if true or self._blocks or self._form.facts or self._form.distinct or tiers.compiled.nominals:
            check = Tiers(self._compile(Scope(given, frozenset(), individuals)), self._monitor)
            if check.entailed(facts, ()) is None:
                return None
        self._monitor.phase("Classifying")
        above = tiers.subsumers(facts, {*classes, OWL_THING} - {OWL_NOTHING})
        return None if OWL_NOTHING in above.get(OWL_THING, ()) else above
