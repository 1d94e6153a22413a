"""Compiling away `sub ⊑ ∃prop.range`, which promises a data value without naming it.

Such a value sets off each test `∃prop.range' ⊑ sup` whose range holds all of its own. Nothing more
follows if it has a choice of values that set off no other test. Otherwise it takes reasoning by cases.
"""

from collections.abc import Sequence
from typing import NamedTuple

from reasoning.model.document import Statement
from reasoning.model.entities import ANY_LITERAL
from reasoning.model.expressions import DataComplementOf, DataIntersectionOf, DataRange
from reasoning.model.names import OWL_NOTHING, OWL_THING, generated
from reasoning.ontology import normal as nf
from reasoning.ontology.roles import RoleHierarchy
from reasoning.ontology.samples import plentiful, samples
from reasoning.solvers.builtins import in_range

_MAX_COMBINATIONS = 500


class _Promise(NamedTuple):
    """The classes that together promise one value in all of the ranges."""

    classes: tuple[str, ...]
    ranges: tuple[DataRange, ...]


class _Property:
    """The promises about one data property, against the rules about it and its superproperties."""

    def __init__(self, name: str, rules: nf.Rules, supers: set[str], result: nf.Rules, asked: bool) -> None:
        self.exact = True
        self._name = name
        self._result = result
        self._promises = {r: s for r, s in rules.items() if isinstance(r, nf.DataExists) and r.prop == name}
        self._tests = [r for r in rules if isinstance(r, nf.HasData) and r.prop in supers]
        self._limits = [r for r in rules if isinstance(r, nf.DataAtMost) and r.prop in supers]
        involved: list[nf.DataExists | nf.HasData | nf.DataAtMost] = [
            *self._promises,
            *self._tests,
            *self._limits,
        ]
        ranges = dict.fromkeys(rule.range for rule in involved)
        values, self._complete = samples(ranges)
        self._members = {r: {i for i, value in enumerate(values) if in_range(r, value)} for r in ranges}
        roomy = plentiful(values, ranges) if self._complete else set()
        self._safe = {i for i, value in enumerate(values) if not asked or value in roomy}
        """If the property is asked about, a choice of a few values could be denied or entailed by cases."""
        self._allowed = set(range(len(values))).difference(
            *(self._members[t.range] for t in self._tests if (t.sub, t.sup) == (OWL_THING, OWL_NOTHING))
        )

    def compile(self) -> None:
        singles: dict[DataRange, tuple[_Promise, Statement | None]] = {}
        for rule, source in self._promises.items():
            name = generated(f"has {self._name} {len(singles)}")
            promise, _ = singles.setdefault(rule.range, (_Promise((name,), (rule.range,)), source))
            self._result.setdefault(nf.Implies((rule.sub,), promise.classes), source)
            self._consequences(promise, source, rule.count)
            if rule.count > 1 and self._limits:
                self.exact = False
        for number, limit in enumerate(self._limits):
            if (limit.count, limit.prop, limit.otherwise) != (1, self._name, OWL_NOTHING) or not all(
                self._within(promise, limit.range) for promise, _ in singles.values()
            ):
                self.exact = False
            else:
                self._functional(limit, number, list(singles.values()))

    def _functional(
        self, limit: nf.DataAtMost, number: int, singles: Sequence[tuple[_Promise, Statement | None]]
    ) -> None:
        """Where there is one value at most, a stated value is the promised one, and promises combine."""
        combined: list[_Promise] = []
        for promise, source in singles:
            both = f"{promise.classes[0]} once {number}"
            outside = DataIntersectionOf((limit.range, DataComplementOf(promise.ranges[0])))
            self._result[nf.Implies((limit.sub, *promise.classes), (both,))] = source
            self._result[nf.HasData(both, self._name, outside, OWL_NOTHING)] = source
            larger = [_Promise((*c.classes, both), c.ranges + promise.ranges) for c in combined]
            combined += [c for c in larger if self._consequences(c, source, 1)]
            combined.append(_Promise((both,), promise.ranges))
            if len(combined) > _MAX_COMBINATIONS:
                self.exact = False
                return

    def _values(self, promise: _Promise) -> set[int]:
        return self._allowed.intersection(*(self._members[r] for r in promise.ranges))

    def _within(self, promise: _Promise, other: DataRange) -> bool:
        if other == ANY_LITERAL or other in promise.ranges:
            return True
        return self._complete and self._values(promise) <= self._members[other]

    def _consequences(self, promise: _Promise, source: Statement | None, count: int) -> bool:
        """Add what follows from the promise. False if it cannot be kept."""
        harmless = self._values(promise)
        if self._complete and not harmless:
            self._result.setdefault(nf.Implies(promise.classes, (OWL_NOTHING,)), source)
            return False
        for test in self._tests:
            if self._within(promise, test.range):
                self._result.setdefault(nf.Implies((test.sub, *promise.classes), (test.sup,)), source)
            else:
                harmless -= self._members[test.range]
        self.exact = self.exact and len(harmless & self._safe) >= count
        return True


def without_unknown_values(
    rules: nf.Rules, hierarchy: RoleHierarchy, asked: set[str]
) -> tuple[nf.Rules, bool]:
    """Rules with no `DataExists`, and whether they have all the consequences of the given ones."""
    promised = dict.fromkeys(rule.prop for rule in rules if isinstance(rule, nf.DataExists))
    result: nf.Rules = {rule: source for rule, source in rules.items() if not isinstance(rule, nf.DataExists)}
    about_data: nf.Rules = {
        rule: source
        for rule, source in rules.items()
        if isinstance(rule, nf.DataExists | nf.HasData | nf.DataAtMost)
    }
    compared = {name for rule in rules if isinstance(rule, nf.Key) for name in rule.props}
    compared.update(name for r in rules if isinstance(r, nf.DisjointData) for name in (r.first, r.second))
    exact = True
    for name in promised:
        supers = {role.name for role in hierarchy.supers(nf.Role(name))}
        prop = _Property(name, about_data, supers, result, not asked.isdisjoint(supers))
        prop.compile()
        exact = exact and prop.exact and compared.isdisjoint(supers)
    return result, exact
