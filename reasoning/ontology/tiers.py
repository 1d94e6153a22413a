"""Answering by the cheapest means: the lower bound, then the upper bound, then HermiT on the gap."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import cached_property
from itertools import product

from reasoning.model.monitor import Monitor
from reasoning.model.names import OWL_NOTHING, generated, is_generated, is_named
from reasoning.model.program import SAME
from reasoning.model.terms import Fact, Literal, Predicate, Row, Tables
from reasoning.ontology import normal as nf
from reasoning.ontology.assumptions import Assumption, minimise
from reasoning.ontology.classifier import classify
from reasoning.ontology.closure import Closure
from reasoning.ontology.compilation import Compilation, note_tier
from reasoning.ontology.gap import Gap
from reasoning.ontology.oracle import Oracle
from reasoning.ontology.parts import Known, Parts
from reasoning.ontology.relevance import ANYTHING

SPECIMEN = generated("specimen")
"""An individual that nothing is known of."""


class Tiers:
    """Questions must be within the compiled scope, and assumptions are not about complement properties."""

    def __init__(self, compiled: Compilation, monitor: Monitor) -> None:
        self.compiled = compiled
        self._monitor = monitor

    @cached_property
    def _lower(self) -> Closure:
        note_tier(self._monitor, 1)
        return Closure(self.compiled.lower, self.compiled.predicates, self.compiled.merges, self._monitor)

    @cached_property
    def _upper(self) -> Closure | None:
        note_tier(self._monitor, 2)
        program = self.compiled.upper
        if program is None:
            return None
        return Closure(program, self.compiled.predicates, self.compiled.merges, self._monitor)

    @cached_property
    def _oracle(self) -> Oracle:
        note_tier(self._monitor, 3)
        return Oracle(self.compiled, self._monitor)

    @cached_property
    def _gap(self) -> Gap:
        return Gap(self.compiled, self._oracle)

    @cached_property
    def _known(self) -> Known:
        return Known(self.compiled, self._lower)

    @cached_property
    def _consistent(self) -> bool:
        return self._settle(()) is not None

    @contextmanager
    def _bounding(self, true: Iterable[Fact]) -> Iterator[None]:
        with ExitStack() as stack:
            if self._upper is not None:
                stack.enter_context(self._upper.assuming(true))
            yield

    def conflicts(self, assumptions: Sequence[Assumption], minimal: bool = True) -> list[list[Assumption]]:
        """Empty if the assumptions can all hold. Unless `minimal`, only that much is told."""
        if not self._consistent:
            return [[]]
        return self._conflicts(self._known if not self.compiled.exact else None, assumptions, minimal)

    def _conflicts(
        self, known: Known | None, assumptions: Sequence[Assumption], minimal: bool
    ) -> list[list[Assumption]]:
        if not assumptions:
            return []
        if self._clashes(assumptions):
            return self._horn_conflicts(assumptions) if minimal else [list(assumptions)]
        return self._open_conflicts(known, assumptions, minimal) if known else []

    def _clashes(self, assumptions: Sequence[Assumption]) -> bool:
        lower = self._lower
        with lower.assuming(fact for fact, sign in assumptions if sign):
            return bool(lower.table(nf.BOTTOM).rows) or any(
                lower.holds(f) for f, sign in assumptions if not sign
            )

    def _horn_conflicts(self, assumptions: Sequence[Assumption]) -> list[list[Assumption]]:
        lower = self._lower
        with lower.assuming((fact for fact, sign in assumptions if sign), traced=True):
            failures: list[tuple[Fact, list[Assumption]]] = [
                (Fact(OWL_NOTHING, r), []) for r in lower.rows(nf.BOTTOM)
            ]
            failures += [(f, [(f, False)]) for f, sign in assumptions if not sign and lower.holds(f)]
            supports = [(*((f, True) for f in lower.support(fact)), *denial) for fact, denial in failures]
        return [minimise(support, self._clashes) for support in dict.fromkeys(supports)]

    def _open_conflicts(
        self, known: Known, assumptions: Sequence[Assumption], minimal: bool
    ) -> list[list[Assumption]]:
        """Conflicts that the lower bound does not show."""
        lower, upper = self._lower, self._upper
        spelled = {(Fact(f.name, lower.current(f.row)), sign): (f, sign) for f, sign in assumptions}
        true = [
            f
            for f, sign in spelled
            if sign and f.predicate in self.compiled.predicates and not lower.holds(f)
        ]
        found: list[list[Assumption]] = []
        with self._bounding(true):
            false = [fact for fact, sign in spelled if not sign and (upper is None or upper.holds(fact))]
            if upper is not None and not false and not upper.table(nf.BOTTOM).rows:
                return []
            parts = Parts(known, upper, [*((f, True) for f in true), *((f, False) for f in false)])
            for part in parts.around(parts.assumed):
                if self._may_clash(part) or not all(sign for _, sign in parts.assumed_in(part)):
                    found += self._gap.conflicts(parts, part, minimal)
                    if found and not minimal:
                        break
        return [[spelled[assumption] for assumption in conflict] for conflict in found]

    def _may_clash(self, part: Iterable[str]) -> bool:
        upper = self._upper
        return upper is None or any(upper.holds(Fact(OWL_NOTHING, (name,))) for name in part)

    def entailed(
        self, true: Sequence[Fact], predicates: Collection[Predicate], one_model: bool = False
    ) -> Tables | None:
        """With `one_model`, also whatever may hold in some one model."""
        lower = self._lower
        with lower.assuming(true):
            found = self._settle(predicates, true, one_model)
            if found is None:
                return None
            tables = {predicate: lower.rows(predicate) for predicate in predicates}
            if SAME in tables:
                tables[SAME] = [
                    (name, name) for name in dict.fromkeys(map(lower.find, self.compiled.individuals))
                ]
            for fact in dict.fromkeys(found):
                if fact.predicate == SAME:
                    tables[SAME] += [fact.row, fact.row[::-1]]
                elif not lower.holds(fact):
                    tables[fact.predicate].append(fact.row)
            return {predicate: self._spelled(rows) for predicate, rows in tables.items()}

    def _spelled(self, rows: list[Row]) -> list[Row]:
        """The rows under all their names."""
        if members := self._lower.members:
            rows = list(
                dict.fromkeys(one for row in rows for one in product(*[members.get(c, (c,)) for c in row]))
            )
        return [row for row in rows if self._unnamed.isdisjoint(row)] if self._unnamed else rows

    @cached_property
    def _unnamed(self) -> set[object]:
        return {name for name in self.compiled.individuals if not is_named(name)}

    def _settle(
        self, predicates: Collection[Predicate], true: Sequence[Fact] = (), one_model: bool = False
    ) -> list[Fact] | None:
        """What the lower bound, with the true facts in it already, misses. None if inconsistent."""
        lower = self._lower
        if lower.table(nf.BOTTOM).rows:
            return None
        if self.compiled.exact:
            return []
        with self._bounding(true):
            known = Known(self.compiled, lower) if true else self._known
            goals, properties = self._goals(known, predicates)
            parts = Parts(known, self._upper, (), [name for name, _ in properties])
            starts = [name for name in known.individuals if name in goals or self._may_clash([name])]
            found: list[Fact] = []
            for part in parts.around(starts):
                own = [goal for name in part for goal in goals.get(name, ())]
                entailed = (self._gap.possible if one_model else self._gap.entailed)(
                    parts, part, own, properties
                )
                if entailed is None:
                    return None
                found += entailed
            return found

    def _goals(
        self, known: Known, predicates: Collection[Predicate]
    ) -> tuple[dict[str, list[Fact]], tuple[Predicate, ...]]:
        """The individuals in the gap with their class facts there, and the properties that have a gap."""
        lower, upper = self._lower, self._upper
        goals: dict[str, list[Fact]] = {}
        properties = []
        derivable = {p for rule in self.compiled.rules for p in nf.flow(rule)[1]}
        for predicate in sorted(set(predicates) - {ANYTHING, nf.BOTTOM}):
            if predicate not in derivable and not self.compiled.forces_equality:
                continue
            if upper is None:
                subjects: Iterable[object] = known.individuals
            elif upper.merged > lower.merged:
                rows = [(name,) for name in upper.members] if predicate == SAME else upper.rows(predicate)
                subjects = [lower.find(str(n)) for row in rows for n in upper.members.get(row[0], row[:1])]
            else:
                held = lower.table(predicate).rows
                rows = [] if predicate == SAME else list(map(lower.current, upper.rows(predicate)))
                subjects = [row[0] for row in rows if row not in held]
            subjects = [name for name in dict.fromkeys(subjects) if not isinstance(name, Literal)]
            if predicate.arity == 2 and subjects:
                properties.append(predicate)
            for name in map(str, subjects):
                if predicate.arity == 2:
                    goals.setdefault(name, [])
                elif not lower.holds(goal := Fact(predicate.name, (name,))):
                    goals.setdefault(name, []).append(goal)
        return goals, tuple(properties)

    def refuted(self, true: Sequence[Fact], candidates: Sequence[Assumption]) -> list[Assumption]:
        """The candidates that cannot hold together with the true facts."""
        lower = self._lower
        with lower.assuming(true):
            if not (self._settle((), true) is not None if true else self._consistent):
                return list(candidates)
            found = dict.fromkeys(candidate for candidate in candidates if self._clashes([candidate]))
            if self.compiled.exact:
                return list(found)
            known = Known(self.compiled, lower) if true else self._known
            rest = [candidate for candidate in candidates if candidate not in found]
            # Equalities interfere with each other too much to be tried together.
            batches = [[c] for c in rest if c[0].name == SAME.name] + [
                [c for c in rest if c[0].name != SAME.name]
            ]
            with self._bounding(true):
                while batches:
                    batch = batches.pop()
                    conflicts = self._conflicts(known, batch, True)
                    alone = dict.fromkeys(conflict[0] for conflict in conflicts if len(conflict) == 1)
                    found.update(alone)
                    if alone:
                        batches.append([candidate for candidate in batch if candidate not in alone])
                    elif conflicts:
                        batches += _separated(batch, conflicts)
            return list(found)

    def subsumers(self, true: Sequence[Fact], classes: Collection[str]) -> dict[str, list[str]]:
        """Superclasses of each class, given facts that are consistent. The scope holds the classes."""
        compiled = self.compiled
        note_tier(self._monitor, 1)
        if not compiled.problems and (found := classify(compiled, classes, self._monitor)) is not None:
            return found
        with self._lower.assuming(true):
            if compiled.exact:
                return {name: self._above(name) for name in sorted(classes)}
            if not compiled.nominals:
                return self._oracle.subsumers(None, classes)
            known = Known(compiled, self._lower)
            return self._oracle.subsumers(Parts(known, None).piece(known.individuals)[0], classes)

    def _above(self, name: str) -> list[str]:
        lower = self._lower
        with lower.assuming([Fact(name, (SPECIMEN,))]):
            if lower.table(nf.BOTTOM).rows:
                return [OWL_NOTHING]
            classes = (p.name for p in self.compiled.wanted if p.arity == 1 and not is_generated(p.name))
            return [sup for sup in classes if lower.holds(Fact(sup, (SPECIMEN,)))]


def _separated(batch: list[Assumption], conflicts: list[list[Assumption]]) -> list[list[Assumption]]:
    """Two smaller batches, which part the members of each conflict as far as one cut can."""
    if len(conflicts) == 1 and len(batch) > 8:
        return [batch[: len(batch) // 2], batch[len(batch) // 2 :]]
    last = {conflict[-1] for conflict in conflicts}
    parted = [[c for c in batch if c in last], [c for c in batch if c not in last]]
    return parted if all(parted) else [batch[: len(batch) // 2], batch[len(batch) // 2 :]]
