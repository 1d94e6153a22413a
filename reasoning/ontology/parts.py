"""Cutting the ABox into parts that HermiT can check apart.

An edge is dead if every rule that reads it is satisfied already in the lower bound, or cannot fire
even in the upper bound. Models of the parts that live edges connect, side by side and with the dead
edges put back, are a model of the whole. Nominals can reach any part, so with them there is only one.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cache
from itertools import islice
from typing import TypeAlias

from reasoning.model.names import ANONYMOUS, GENERATED, OWL_THING, is_named
from reasoning.model.program import SAME
from reasoning.model.terms import Constant, Fact, Literal, Predicate, Row
from reasoning.ontology import normal as nf
from reasoning.ontology.assumptions import Assumption, fact_order, individuals_of, uncomplemented
from reasoning.ontology.closure import Closure
from reasoning.ontology.compilation import FORCED, Compilation
from reasoning.ontology.naming import DIFFERENT, complement_name
from reasoning.ontology.normal import Role
from reasoning.ontology.oracle import Piece
from reasoning.solvers.builtins import in_range

Renaming: TypeAlias = dict[Constant, Constant]
_Test: TypeAlias = Callable[[Row], bool]
_MAX_HUB = 32


def renamed(fact: Fact, names: Renaming) -> Fact:
    return Fact(fact.name, tuple(map(names.get, fact.row, fact.row)))


class Known:
    """The lower bound, read by individual. It must not change while this is in use."""

    def __init__(self, compiled: Compilation, lower: Closure) -> None:
        self.compiled = compiled
        self.lower = lower
        self.individuals = list(dict.fromkeys(map(lower.find, compiled.individuals)))
        self.readers = [r for r in compiled.rules if not isinstance(r, nf.Implies | nf.Exists | nf.SubRole)]
        classes: dict[Constant, list[str]] = {}
        for predicate in sorted(p for p in compiled.predicates if p.arity == 1 and p.name != OWL_THING):
            for (name,) in lower.table(predicate).rows:
                classes.setdefault(name, []).append(predicate.name)
        self.classes = {name: tuple(own) for name, own in classes.items()}
        self.groups: dict[str, list[int]] = {}
        """For each individual, the groups of different individuals that it is in."""
        pairs = (individuals_of(Fact("", row)) for row in lower.rows(DIFFERENT))
        for number, group in enumerate([*(group for group, _ in compiled.form.distinct), *pairs]):
            for name in group:
                self.groups.setdefault(lower.find(name), []).append(number)

    def is_named(self, name: str) -> bool:
        return any(is_named(str(alias)) for alias in self.lower.members.get(name, (name,)))


class Parts:
    """The parts for some assumptions, which the upper bound, if there is one, includes already."""

    def __init__(
        self,
        known: Known,
        upper: Closure | None,
        assumptions: Sequence[Assumption] = (),
        watched: Collection[str] = (),
    ) -> None:
        """Facts of the `watched` properties will be denied, so their edges all count."""
        self._known = known
        self._lower = known.lower
        self._upper = upper
        compiled = known.compiled
        self._nominals: dict[str, list[str]] = {}
        for name in compiled.nominals:
            self._nominals.setdefault(known.lower.find(name), []).append(name)
        self._equates = compiled.forces_equality or any(a[0].name == SAME.name for a in assumptions)
        keyed = any(isinstance(rule, nf.Key) for rule in known.readers)
        self._whole = bool(self._nominals) or (keyed and upper is None)
        self.hub = list(self._nominals) if len(self._nominals) <= _MAX_HUB else []
        """The nominals, if they are few enough to join every small test."""
        self._separable = bool(self.hub) and not keyed
        self._settled = cache(self._is_settled)
        self._links: dict[str, dict[Constant, list[Assumption]]] = {}
        self._ties: dict[str, list[str]] = {}
        """Individuals that belong together for another reason than a known edge."""
        self.assumed: dict[str, list[Assumption]] = {}
        for assumption in assumptions:
            names = individuals_of(assumption[0])
            self.assumed.setdefault(names[0], []).append(assumption)
            self._tie(names)
        if upper is not None:
            for group in (*upper.members.values(), *upper.table(FORCED).rows):
                self._tie([known.lower.find(str(name)) for name in group])
        denied = [
            complement_name(name) for name, _ in compiled.denied if known.lower.table(Predicate(name, 2)).rows
        ]
        self._tests: dict[str, list[_Test] | None] = dict.fromkeys(map(complement_name, denied))
        """For each property with live edges, what makes one live. None if all are."""
        doubted = (fact.name for fact, sign in assumptions if not sign and len(fact.row) == 2)
        self.watched = tuple(sorted({*denied, *watched, *doubted} - {SAME.name}))
        for name in self.watched:
            self._tests.update(
                dict.fromkeys(sorted(role.name for role in compiled.hierarchy.letters(Role(name))))
            )
        for rule in known.readers:
            self._read(rule)

    def _tie(self, names: Sequence[str]) -> None:
        for other in names[1:]:
            if other != names[0]:
                self._ties.setdefault(names[0], []).append(other)
                self._ties.setdefault(other, []).append(names[0])

    def _possible(self, name: str) -> Callable[[Constant], bool]:
        if self._upper is None or name == OWL_THING:
            return lambda _: True
        rows, current = self._upper.table(Predicate(name, 1)).rows, self._upper.current
        return lambda individual: current((individual,)) in rows

    def _is_settled(self, name: str) -> bool:
        """Do the bounds agree on the class? Then the lower bound has applied every rule that it sets off."""
        if name == OWL_THING:
            return True
        predicate = Predicate(name, 1)
        return (
            self._upper is not None
            and self._upper.merged == self._lower.merged
            and len(self._upper.rows(predicate)) == len(self._lower.rows(predicate))
        )

    def _read(self, rule: nf.Rule) -> None:
        test: _Test
        match rule:
            case nf.Forall(sub, (name, inverted), sup) if not self._settled(sub):
                possible, done = self._possible(sub), self._lower.table(Predicate(sup, 1)).rows
                test = lambda row: (row[not inverted],) not in done and possible(row[inverted])  # noqa: E731
            case nf.HasData(sub, name, values, sup) if not self._settled(sub):
                possible, done = self._possible(sub), self._lower.table(Predicate(sup, 1)).rows
                test = lambda row: row[:1] not in done and possible(row[0]) and in_range(values, row[1])  # noqa: E731
            case nf.AtMost(sub, _, (name, inverted), filler):
                possible, counted = self._possible(sub), self._possible(filler)
                test = lambda row: possible(row[inverted]) and counted(row[not inverted])  # noqa: E731
            case nf.DataAtMost() | nf.HasLoop() | nf.DisjointRoles() | nf.DisjointData() | nf.Key():
                self._tests.update({name: None for name, arity in nf.flow(rule)[0] if arity == 2})
                return
            case _:
                return
        if (tests := self._tests.setdefault(name, [])) is not None:
            tests.append(test)

    def _live(self, individual: str) -> dict[Constant, list[Assumption]]:
        """The individual's neighbours and values by live edges, each with the edges that lead to it."""
        if individual not in self._links:
            links = self._links[individual] = {}
            for name, tests in self._tests.items():
                table = self._lower.table(Predicate(name, 2))
                for position in (0, 1):
                    for row in table.index(position).get((individual,), ()):
                        if self._lower.current(row) == row and (tests is None or any(t(row) for t in tests)):
                            if isinstance(row[0], Literal):
                                continue
                            other = row[1 - position]
                            edges = links.setdefault(individual if isinstance(other, Literal) else other, [])
                            if position == 0:
                                edges.append(uncomplemented((Fact(name, row), True)))
            for other in self._ties.get(individual, ()):
                links.setdefault(other, [])
        return self._links[individual]

    def _spread(self, start: str, blocked: Collection[str] = ()) -> Iterator[str]:
        """Individuals in order of their distance from the start."""
        seen = {start}
        todo = [start]
        yield start
        for individual in todo:
            for other in self._live(individual) if individual == start or individual not in blocked else ():
                if other not in seen and isinstance(other, str):
                    seen.add(other)
                    todo.append(other)
                    yield other

    def around(self, starts: Iterable[str]) -> Iterator[list[str]]:
        """The parts that hold these individuals."""
        done: set[str] = set()
        for start in starts:
            if start not in done:
                part = self._known.individuals if self._whole else list(self._spread(start))
                done.update(part)
                yield part

    def islands(self) -> list[list[str]]:
        """The hub, and the parts that only it joins, each with the hub. Empty where more joins them."""
        done = set(self.hub)
        found = [self.hub] if self._separable else []
        for start in self._known.individuals if self._separable else ():
            if start not in done:
                found.append(list(dict.fromkeys([*self._spread(start, self._nominals), *self.hub])))
                done.update(found[-1])
        return found

    def near(self, centre: str, size: int) -> list[str]:
        """A few individuals around one. What follows from them follows from the whole, but not conversely."""
        return list(dict.fromkeys([*islice(self._spread(centre, self._nominals), size), *self.hub]))

    def assumed_in(self, part: Sequence[str]) -> list[Assumption]:
        inside = set(part)
        assumed = (assumption for name in part for assumption in self.assumed.get(name, ()))
        return [assumption for assumption in assumed if inside.issuperset(individuals_of(assumption[0]))]

    def piece(self, part: Sequence[str]) -> tuple[Piece, Renaming]:
        """The known facts about some individuals, and their stand-in names."""
        known = self._known
        order = sorted(part, key=lambda name: (name not in self._nominals, known.classes.get(name, ())))
        names: Renaming = {}
        facts: list[Assumption] = []
        for number, name in enumerate(order):
            aliases, named = self._nominals.get(name, []), known.is_named(name)
            stand_in = f"{'#' if named else ANONYMOUS}{aliases[0] if aliases else number}{GENERATED}"
            names[name] = next((alias for alias in aliases if is_named(alias) == named), stand_in)
            facts += [
                (Fact(SAME.name, (alias, names[name])), True) for alias in aliases if alias != names[name]
            ]
        for name in part:
            links = self._live(name)
            for other in links if len(links) < len(part) else part:
                if other in names:
                    facts += [(renamed(fact, names), sign) for fact, sign in links.get(other, ())]
        facts.sort(key=lambda assumption: (fact_order(assumption[0]), assumption[1]))
        piece = Piece(
            tuple(str(names[name]) for name in order),
            tuple(known.classes.get(name, ()) for name in order),
            tuple(facts),
            self._distinct(order, names) if self._equates and len(part) > 1 else (),
        )
        return piece, names

    def _distinct(self, part: Sequence[str], names: Renaming) -> tuple[tuple[str, ...], ...]:
        groups: dict[int, list[str]] = {}
        for name in part:
            unique = self._known.compiled.unique_names and self._known.is_named(name)
            for number in [-1] * unique + self._known.groups.get(name, []):
                groups.setdefault(number, []).append(str(names[name]))
        return tuple(dict.fromkeys(tuple(group) for group in groups.values() if len(group) > 1))
