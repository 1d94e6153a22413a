"""The property hierarchy, and the elimination of chains from universal restrictions."""

from collections.abc import Iterable, Mapping

from reasoning.model.digraph import component_numbers, reachable
from reasoning.model.document import Statement
from reasoning.model.names import OWL_THING, generated
from reasoning.ontology import normal as nf
from reasoning.ontology.normal import Role


def _mirrored(rule: nf.SubRole) -> nf.SubRole:
    return nf.SubRole(tuple(role.inverse for role in reversed(rule.roles)), rule.sup.inverse)


class RoleHierarchy:
    """Inclusions of object properties, closed under inverses. A data property is a role never inverted."""

    def __init__(self, rules: Mapping[nf.Rule, Statement | None]) -> None:
        self.chains: dict[nf.SubRole, Statement | None] = {}
        self._up: dict[Role, list[Role]] = {}
        self._down: dict[Role, list[Role]] = {}
        self._supers: dict[Role, frozenset[Role]] = {}
        for rule, source in rules.items():
            if isinstance(rule, nf.SubData):
                self._include(Role(rule.prop), Role(rule.sup))
            elif isinstance(rule, nf.SubRole):
                for form in (rule, _mirrored(rule)):
                    if len(form.roles) == 1:
                        self._include(form.roles[0], form.sup)
                    else:
                        self.chains[form] = source
        self._chains_of: dict[Role, list[nf.SubRole]] = {}
        for chain in self.chains:
            for role in self.supers(chain.sup):
                self._chains_of.setdefault(role, []).append(chain)

    def _include(self, sub: Role, sup: Role) -> None:
        self._up.setdefault(sub, []).append(sup)
        self._down.setdefault(sup, []).append(sub)

    def supers(self, role: Role) -> frozenset[Role]:
        """The role, and all that include it."""
        if role not in self._supers:
            self._supers[role] = frozenset(reachable(self._up, [role]))
        return self._supers[role]

    def subs(self, role: Role) -> set[Role]:
        return reachable(self._down, [role])

    def equivalent(self, first: Role, second: Role) -> bool:
        return first in self.supers(second) and second in self.supers(first)

    def chains_of(self, role: Role) -> list[nf.SubRole]:
        """The chains that imply the role. It is simple if there are none."""
        return self._chains_of.get(role, [])

    def letters(self, role: Role, positions: slice = slice(None)) -> set[Role]:
        """The roles whose edges can be part of a path that implies this one, or its start or end."""
        found, todo = {role}, [role]
        while todo:
            for chain in self.chains_of(todo.pop()):
                todo += [part for part in chain.roles[positions] if part not in found]
                found.update(chain.roles[positions])
        return found

    def chains_under(self, roles: Iterable[Role]) -> list[nf.SubRole]:
        """The chains that can take part in deriving these roles."""
        needed = {
            chain for role in roles for letter in self.letters(role) for chain in self.chains_of(letter)
        }
        return [chain for chain in self.chains if chain in needed]

    def split(self, chain: nf.SubRole) -> tuple[bool, tuple[Role, ...], bool]:
        """Whether the chain starts with its own result, its other roles, and whether it ends with it."""
        roles = chain.roles
        starts, ends = self.equivalent(roles[0], chain.sup), self.equivalent(roles[-1], chain.sup)
        if starts and ends and len(roles) > 2:
            ends = False
        return starts, roles[starts : len(roles) - ends], ends

    def irregular(self) -> list[nf.SubRole]:
        """The chains that depend on themselves in a way that no finite automaton can follow."""
        needs = {role: list(subs) for role, subs in self._down.items()}
        for chain in self.chains:
            needs.setdefault(chain.sup, []).extend(self.split(chain)[1])
        number = component_numbers(needs)
        return [c for c in self.chains if any(number[role] == number[c.sup] for role in self.split(c)[1])]


class _Unfolder:
    def __init__(self, hierarchy: RoleHierarchy, prefix: str) -> None:
        self.rules: nf.Rules = {}
        self._prefix = prefix
        self._hierarchy = hierarchy
        self._states: dict[tuple[Role, str], str] = {}
        self._todo: list[tuple[Role, str, Statement | None]] = []

    def unfold(self, rule: nf.Forall, source: Statement | None) -> None:
        self._link(rule.sub, [rule.role], rule.sup, source)
        while self._todo:
            self._automaton(*self._todo.pop())

    def _link(self, start: str, roles: Iterable[Role], end: str, source: Statement | None) -> None:
        """start ⊑ ∀R₁ … ∀Rₙ.end"""
        for role in reversed(list(roles)):
            if (role, end) not in self._states:
                self._states[role, end] = generated(f"{self._prefix}{len(self._states) + 1}")
                self._todo.append((role, end, source))
            end = self._states[role, end]
        self.rules.setdefault(nf.Implies((start,), (end,)), source)

    def _automaton(self, role: Role, sup: str, source: Statement | None) -> None:
        hierarchy, start = self._hierarchy, self._states[role, sup]
        chains = hierarchy.chains_of(role)
        end = f"{start} end" if chains else sup
        self.rules.setdefault(nf.Forall(start, role, end), source)
        if chains:
            self._link(end, [], sup, source)
        for chain in chains:
            if hierarchy.equivalent(chain.sup, role):
                starts, middle, ends = hierarchy.split(chain)
                self._link(end if starts else start, middle, start if ends else end, hierarchy.chains[chain])
            else:
                self._link(start, [chain.sup], end, source)


def unfold_chains(rules: nf.Rules, hierarchy: RoleHierarchy, prefix: str = "path") -> nf.Rules:
    """Make each universal restriction follow chains by itself, edge by edge.

    Each state of the role's automaton becomes a class. After this, no class fact needs a chain.
    The hierarchy must be regular.
    """
    unfolder = _Unfolder(hierarchy, prefix)
    for rule, source in rules.items():
        if isinstance(rule, nf.Forall) and _needs_unfolding(rule, hierarchy):
            unfolder.unfold(rule, source)
        else:
            unfolder.rules.setdefault(rule, source)
    return unfolder.rules


def _needs_unfolding(rule: nf.Forall, hierarchy: RoleHierarchy) -> bool:
    """A range does not, if the last edge of every path is the role's own."""
    chains = hierarchy.chains_of(rule.role)
    return any(rule.sub != OWL_THING or rule.role not in hierarchy.supers(c.roles[-1]) for c in chains)
