"""Deciding with HermiT the facts that lie between the bounds."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cache, cached_property, partial
from itertools import product

from reasoning.model.program import SAME
from reasoning.model.terms import Constant, Fact, Literal, Predicate
from reasoning.ontology import normal as nf
from reasoning.ontology.assumptions import Assumption, fact_order, individuals_of
from reasoning.ontology.compilation import Compilation
from reasoning.ontology.hub import Pin, pin_for
from reasoning.ontology.normal import Role
from reasoning.ontology.oracle import Model, Oracle, Piece
from reasoning.ontology.parts import Parts, Renaming, renamed
from reasoning.ontology.samples import landmarks
from reasoning.solvers.builtins import in_range

_SMALL = 16
"""A part with more individuals is costly to test, so its neighbourhoods are tried first."""
_FEW = 3


def _back(names: Renaming) -> Renaming:
    return {stand_in: name for name, stand_in in names.items()}


def _unpinned(piece: Piece) -> Piece:
    return piece


def _by_shape(
    ask: Callable[[Piece, frozenset[Fact], tuple[Predicate, ...]], list[Fact] | None],
    parts: Parts,
    part: list[str],
    goals: Sequence[Fact],
    properties: tuple[Predicate, ...] = (),
    pin: Pin = _unpinned,
) -> list[Fact] | None:
    piece, names = parts.piece(part)
    piece = _with_assumptions(piece, parts.assumed_in(part), names)
    found = ask(pin(piece), frozenset(renamed(goal, names) for goal in goals), properties)
    back = _back(names)
    return None if found is None else [renamed(fact, back) for fact in found]


def _with_assumptions(piece: Piece, assumptions: Iterable[Assumption], names: Renaming) -> Piece:
    return piece._replace(facts=piece.facts + _in_order(assumptions, names))


def _in_order(assumptions: Iterable[Assumption], names: Renaming) -> tuple[Assumption, ...]:
    assumed = ((renamed(fact, names), sign) for fact, sign in assumptions)
    return tuple(sorted(assumed, key=lambda assumption: (fact_order(assumption[0]), assumption[1])))


def _by_subject(goals: Iterable[Fact]) -> dict[str, list[Fact]]:
    groups: dict[str, list[Fact]] = {}
    for goal in goals:
        groups.setdefault(str(goal.row[0]), []).append(goal)
    return groups


def _shared_out(islands: list[list[str]], goals: Iterable[Fact]) -> Iterator[tuple[list[str], list[Fact]]]:
    """Each island with its goals. Those about the hub go to the first, which is the hub alone."""
    waiting = _by_subject(goals)
    return ((island, [goal for name in island for goal in waiting.pop(name, ())]) for island in islands)


def _is_small(parts: Parts, part: list[str]) -> bool:
    return len(part) <= _SMALL + len(parts.hub)


class Gap:
    def __init__(self, compiled: Compilation, oracle: Oracle) -> None:
        self._compiled = compiled
        self._oracle = oracle
        self._realised = cache(self._realise)
        self._sampled = cache(self._sample)
        self._pin_for = cache(partial(pin_for, compiled=compiled, oracle=oracle))

    def _glued(self, parts: Parts, part: list[str]) -> tuple[list[list[str]], Pin] | None:
        """A large part's islands and the pin for their hub, if their models can be glued into one."""
        if _is_small(parts, part) or len(islands := parts.islands()) < 3:
            return None
        hub, names = parts.piece(parts.hub)
        pin = self._pin_for(_with_assumptions(hub, parts.assumed_in(parts.hub), names), parts.watched)
        if pin is None or any(_by_shape(self._sampled, parts, one, (), (), pin) is None for one in islands):
            return None
        return islands, pin

    def conflicts(self, parts: Parts, part: list[str], minimal: bool) -> list[list[Assumption]]:
        """Clashing sets of the assumptions about one part: some, if there are any."""
        if self._glued(parts, part):
            return []
        centres = [name for name in part if name in parts.assumed]
        if not _is_small(parts, part) and len(centres) > 1:
            for size in (1, _SMALL):
                found = [
                    c for name in centres for c in self._conflicts(parts, parts.near(name, size), minimal)
                ]
                if found or not self._conflicts(parts, part, False):
                    return found
        return self._conflicts(parts, part, minimal)

    def _conflicts(self, parts: Parts, part: list[str], minimal: bool) -> list[list[Assumption]]:
        assumptions = parts.assumed_in(part)
        if not assumptions:
            return []
        piece, names = parts.piece(part)
        conflicts = self._oracle.conflicts(piece, _in_order(assumptions, names), minimal)
        back = _back(names)
        return [[(renamed(fact, back), sign) for fact, sign in conflict] for conflict in conflicts]

    def entailed(
        self, parts: Parts, part: list[str], goals: Sequence[Fact], properties: tuple[Predicate, ...]
    ) -> list[Fact] | None:
        """The goals and the properties' facts that follow from a part. None if it is inconsistent."""
        if (glued := self._glued(parts, part)) is None:
            return self._decide(parts, part, goals, properties)
        islands, pin = glued
        found: dict[Fact, None] = {}
        doubtful: list[Fact] = []
        for island, own in _shared_out(islands, goals):
            found.update(dict.fromkeys(self._decide(parts, island, own, properties) or ()))
            rest = [goal for goal in own if goal not in found]
            doubtful += self._decide(parts, island, rest, properties, pin) or ()
        # What only the pins imply may or may not follow from the whole.
        if doubtful := [goal for goal in doubtful if goal not in found]:
            return [*found, *(self._decide(parts, part, doubtful, ()) or ())]
        return list(found)

    def _decide(
        self,
        parts: Parts,
        part: list[str],
        goals: Sequence[Fact],
        properties: tuple[Predicate, ...],
        pin: Pin = _unpinned,
    ) -> list[Fact] | None:
        if _is_small(parts, part):
            return _by_shape(self._realised, parts, part, goals, properties, pin)
        piece, names = parts.piece(part)
        search = self._search(pin(piece), [renamed(goal, names) for goal in goals], properties)
        if search is None:
            return None
        back = _back(names)
        if not search.deny(search.open):
            # A neighbourhood saves nothing unless it is much smaller than the part.
            sizes = [size for size in (1, _SMALL) if len(part) > _FEW * (size + len(parts.hub))]
            for group, size in product(search.by_predicate(), sizes):
                if not search.deny(group):
                    doubtful = [renamed(goal, back) for goal in group if goal in search.open]
                    for fact in self._nearby(parts, doubtful, size):
                        search.accept(renamed(fact, names))
        return [renamed(fact, back) for fact in search.finish()]

    def possible(
        self, parts: Parts, part: list[str], goals: Sequence[Fact], properties: tuple[Predicate, ...]
    ) -> list[Fact] | None:
        """Like `entailed`, but with all that may hold in one model."""
        if (glued := self._glued(parts, part)) is None:
            return _by_shape(self._sampled, parts, part, goals, properties)
        islands, pin = glued
        return [
            fact
            for island, own in _shared_out(islands, goals)
            for fact in _by_shape(self._sampled, parts, island, own, properties, pin) or ()
        ]

    def _nearby(self, parts: Parts, goals: Iterable[Fact], size: int) -> Iterator[Fact]:
        """The goals that follow from the neighbourhood of their subject."""
        for subject, own in _by_subject(goals).items():
            near = parts.near(subject, size)
            if inside := [goal for goal in own if all(name in near for name in individuals_of(goal))]:
                yield from _by_shape(self._realised, parts, near, inside) or ()

    def _realise(
        self, piece: Piece, goals: frozenset[Fact], properties: tuple[Predicate, ...]
    ) -> list[Fact] | None:
        search = self._search(piece, sorted(goals, key=fact_order), properties)
        return None if search is None else search.finish()

    def _sample(
        self, piece: Piece, goals: frozenset[Fact], properties: tuple[Predicate, ...]
    ) -> list[Fact] | None:
        search = self._search(piece, sorted(goals, key=fact_order), properties)
        return None if search is None else search.unrefuted()

    def _search(
        self, piece: Piece, goals: Sequence[Fact], properties: Collection[Predicate]
    ) -> "_Search | None":
        model = self._oracle.test(piece)
        if model is None:
            return None
        stated = {fact for fact, sign in piece.facts if sign}
        more = [
            fact
            for name, _ in properties
            for fact in self._in_model(model, piece, name)
            if fact not in stated
        ]
        return _Search(self._oracle, piece, model, [*goals, *more])

    def _in_model(self, model: Model, piece: Piece, name: str) -> Iterator[Fact]:
        """The facts of a property that may hold in the model. No others can be entailed."""
        elements: dict[Constant, list[str]] = {}
        for individual in piece.individuals:
            elements.setdefault(str(model.element(individual)), []).append(individual)
        if name == SAME.name:
            yield from (Fact(name, (a, b)) for same in elements.values() for a in same for b in same if a < b)
            return
        for start, end in model.edges(name):
            yield from (Fact(name, (a, b)) for a in elements.get(start, ()) for b in elements.get(end, ()))
        values: dict[int, dict[Literal, bool]] = {}
        for (prop, row), sign in piece.facts:
            if sign and isinstance(row[-1], Literal):
                own = values.setdefault(model.element(str(row[0])), {})
                own[row[-1]] = prop == name or own.get(row[-1], False)
        below = {role.name for role in self._compiled.hierarchy.subs(Role(name))}
        makers = [rule for rule in self._value_makers if rule.prop in below]
        for individual in piece.individuals:
            own = values.get(model.element(individual), {})
            found = [value for value, stated in own.items() if stated]
            for rule in makers:
                if model.verdict(Fact(rule.sub, (individual,))) is False:
                    continue
                if isinstance(rule, nf.DataValue):
                    found.append(rule.value)
                else:
                    found += [value for value in (*own, *self._landmarks) if in_range(rule.range, value)]
            yield from (Fact(name, (individual, value)) for value in found)

    @cached_property
    def _value_makers(self) -> list[nf.DataValue | nf.DataExists]:
        return [rule for rule in self._compiled.rules if isinstance(rule, nf.DataValue | nf.DataExists)]

    @cached_property
    def _landmarks(self) -> list[Literal]:
        rules = self._compiled.rules
        ranges = [r.range for r in rules if isinstance(r, nf.HasData | nf.DataExists | nf.DataAtMost)]
        return landmarks(ranges) + [rule.value for rule in rules if isinstance(rule, nf.DataValue)]


class _Search:
    """Sorts goals into entailed and not, with few tests.

    A model rules out every goal that fails in it. Goals are denied many at a time, and a set that
    cannot be denied together is halved.
    """

    def __init__(self, oracle: Oracle, piece: Piece, model: Model, goals: Iterable[Fact]) -> None:
        self._oracle = oracle
        self._piece = piece
        self._entailed: list[Fact] = []
        self._failed: set[tuple[Fact, ...]] = set()
        self.open: dict[Fact, None] = {}
        for goal in dict.fromkeys(goals):
            verdict = model.verdict(goal)
            if verdict:
                self._entailed.append(goal)
            elif verdict is None:
                self.open[goal] = None

    def unrefuted(self) -> list[Fact]:
        return [*self._entailed, *self.open]

    def accept(self, goal: Fact) -> None:
        del self.open[goal]
        self._entailed.append(goal)

    def deny(self, goals: Iterable[Fact]) -> bool:
        """Can these goals, as far as they are still open, all fail together?"""
        denied = tuple(goal for goal in goals if goal in self.open)
        if not denied or denied in self._failed:
            return not denied
        model = self._oracle.test(self._piece, [(goal, False) for goal in denied])
        if model is None:
            self._failed.add(denied)
            return False
        for goal in denied:
            del self.open[goal]
        self.open = {goal: None for goal in self.open if model.verdict(goal) is not False}
        return True

    def by_predicate(self) -> list[list[Fact]]:
        groups: dict[str, list[Fact]] = {}
        for goal in self.open:
            groups.setdefault(goal.name, []).append(goal)
        return list(groups.values())

    def finish(self) -> list[Fact]:
        batches = [list(self.open)]
        while batches:
            goals = [goal for goal in batches.pop() if goal in self.open]
            if self.deny(goals):
                continue
            if len(goals) == 1:
                self.accept(goals[0])
            elif len(goals) <= 2 * _FEW:
                batches += [[goal] for goal in goals]
            else:
                batches += [goals[: len(goals) // 2], goals[len(goals) // 2 :]]
        return self._entailed
