"""What loops and stated values mean for an unnamed element, said with classes alone.

For a named individual, the rules that make loops and values simply fire. An unnamed one has no
facts, so each such rule is resolved beforehand with the rules that would read those facts.
"""

from collections.abc import Iterator

from reasoning.model.names import OWL_NOTHING
from reasoning.ontology import normal as nf
from reasoning.ontology.normal import Role
from reasoning.ontology.roles import RoleHierarchy
from reasoning.solvers.builtins import in_range


class LocalEffects:
    def __init__(self, rules: nf.Rules, hierarchy: RoleHierarchy) -> None:
        self.exact = True
        """False once a rule was resolved whose effects classes cannot express."""
        self._hierarchy = hierarchy
        self._readers = [r for r in rules if not isinstance(r, nf.Implies | nf.Exists)]
        self._data_readers = [r for r in rules if isinstance(r, nf.HasData | nf.DataAtMost | nf.DisjointData)]
        self._loops: list[tuple[nf.Loop, set[str]]] = []
        self._values: list[tuple[nf.DataValue, set[str]]] = []

    def _names(self, role: Role) -> set[str]:
        return {sup.name for sup in self._hierarchy.supers(role)}

    def resolve(self, rule: nf.Loop | nf.DataValue) -> list[nf.Implies]:
        """Its effects, alone and together with the rules resolved so far."""
        effects = self._loop(rule) if isinstance(rule, nf.Loop) else self._value(rule)
        return [nf.Implies(tuple(dict.fromkeys((rule.sub, *body))), (head,)) for body, head in effects]

    def _loop(self, loop: nf.Loop) -> Iterator[tuple[tuple[str, ...], str]]:
        names = self._names(loop.role)
        self._loops.append((loop, names))
        for reader in self._readers:
            match reader:
                case nf.Forall(sub, role, sup) if role.name in names:
                    yield (sub,), sup
                case nf.HasLoop(role, sup) if role.name in names:
                    yield (), sup
                case nf.AtMost(role=role) if role.name in names:
                    self.exact = False  # the element may be its own neighbour
                case nf.DisjointRoles(first, second):
                    for other, others in self._loops:
                        if _across(first.name, second.name, names, others):
                            yield (other.sub,), OWL_NOTHING

    def _value(self, stated: nf.DataValue) -> Iterator[tuple[tuple[str, ...], str]]:
        names = self._names(Role(stated.prop))
        self._values.append((stated, names))
        for reader in self._data_readers:
            match reader:
                case nf.HasData(sub, prop, values, sup) if prop in names and in_range(values, stated.value):
                    yield (sub,), sup
                case nf.DataAtMost(sub, count, prop, values, sup) if prop in names:
                    rivals = [
                        other
                        for other, others in self._values
                        if prop in others and other.value != stated.value and in_range(values, other.value)
                    ]
                    if in_range(values, stated.value) and len(rivals) >= count:
                        self.exact = self.exact and count == 1
                        yield from (((sub, other.sub), sup) for other in rivals if count == 1)
                case nf.DisjointData(first, second):
                    for other, others in self._values:
                        if other.value == stated.value and _across(first, second, names, others):
                            yield (other.sub,), OWL_NOTHING


def _across(first: str, second: str, these: set[str], those: set[str]) -> bool:
    return (first in these and second in those) or (second in these and first in those)
