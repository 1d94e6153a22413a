"""Compiling existentials away: what an unnamed neighbour implies, as rules about its parent.

Each `sub ⊑ ∃role.filler` gets a context that describes its witness. The context holds classes of
the witness and roles from the parent to it, each under minimal conditions on the parent's classes.
What a context concludes about the parent becomes a new rule, which applies in all contexts too.
In a Horn ontology the witnesses form trees below the individuals, so at the fixpoint these rules
say all that the trees can say.
"""

from collections import deque
from collections.abc import Collection, Iterable
from itertools import pairwise, product
from typing import NamedTuple

from reasoning.model.digraph import reachable
from reasoning.model.document import Statement
from reasoning.model.monitor import Monitor
from reasoning.model.names import OWL_NOTHING, OWL_THING
from reasoning.ontology import normal as nf
from reasoning.ontology.datalog import At, Class, Classes, Merge, Shortcut
from reasoning.ontology.normal import Role
from reasoning.ontology.roles import RoleHierarchy
from reasoning.ontology.witnesses import LocalEffects

_BASE_BUDGET, _BUDGET_PER_RULE = 20_000, 20
"""Conditions can multiply exponentially. Past this many steps with them, compiling gives up being exact."""


_NONE: Classes = frozenset()


class _Step(NamedTuple):
    """A rule as a context sees it."""

    premises: tuple[str | Role, ...]
    conditions: Classes
    conclusion: Class | Role | nf.AtMost
    outward: bool = False
    """The conclusion is about the parent."""


class _Context:
    __slots__ = ("given", "holds", "rule", "source")

    def __init__(self, rule: nf.Exists, source: Statement | None, given: set[str]) -> None:
        self.rule = rule
        self.source = source
        self.given = given
        """Classes that the parent has anyway."""
        self.holds: dict[str | Role, list[Classes]] = {}


class Saturation:
    """Saturates Horn rules whose chains have been unfolded. `traced` roles are wanted between individuals."""

    def __init__(
        self, rules: nf.Rules, hierarchy: RoleHierarchy, traced: Collection[Role], monitor: Monitor
    ) -> None:
        self.derived: dict[Shortcut | Merge, Statement | None] = {}
        self.exact = True
        self._rules = rules
        self._hierarchy = hierarchy
        self._monitor = monitor
        self._budget = _BASE_BUDGET + _BUDGET_PER_RULE * len(rules)
        self._steps: dict[str | Role, list[_Step]] = {}
        self._holders: dict[str | Role, list[_Context]] = {}
        self._todo: deque[tuple[_Context, _Step, Classes]] = deque()
        self._told: dict[str, list[str]] = {}
        self._local = LocalEffects(rules, hierarchy)
        self._dormant: dict[str, list[nf.Rule]] = {}
        """Rules that matter here only once a witness has their class."""
        self._outgoing: set[Role] = set()
        """Roles from a witness to itself or to an individual."""
        self._universals: dict[Role, list[nf.Forall]] = {}
        self._counted: set[str] = set()
        """Properties whose edges are compared with each other."""
        for rule in rules:
            self._load(rule)
        chains = hierarchy.chains_under(traced)
        transitive = all(chain.roles == (chain.sup, chain.sup) for chain in chains)
        if transitive:
            for chain in chains:
                self._add_step(_Step((chain.sup, chain.sup.inverse), _NONE, chain.sup, True))
        contexts = [self._open(rule) for rule in nf.of_kind(rules, nf.Exists)]
        self._run()
        letters = {role.name for chain in chains for role in chain.roles}
        self.exact = (
            self.exact
            and self._local.exact
            and letters.isdisjoint(role.name for role in self._outgoing)
            and (transitive or not self._has_detour(chains, contexts))
        )

    def _has_detour(self, chains: list[nf.SubRole], contexts: list[_Context]) -> bool:
        """Can a path between individuals go down to a witness and come back?"""
        for chain in chains:
            for down, up in pairwise(chain.roles):
                last = self._hierarchy.letters(down, slice(-1, None))
                first = {role.inverse for role in self._hierarchy.letters(up, slice(1))}
                if any(not last.isdisjoint(c.holds) and not first.isdisjoint(c.holds) for c in contexts):
                    return True
        return False

    def _load(self, rule: nf.Rule) -> None:
        match rule:
            case nf.Implies(body, (head,)):
                if len(body) == 1:
                    self._told.setdefault(body[0], []).append(head)
                self._add_step(_Step(body, _NONE, head))
            case nf.Forall(sub, role, sup):
                self._universals.setdefault(role, []).append(rule)
                self._add_edge_steps(frozenset([sub]), role, OWL_THING, sup)
            case nf.SubRole((sub_role,), sup_role):
                self._add_step(_Step((sub_role,), _NONE, sup_role))
                self._add_step(_Step((sub_role.inverse,), _NONE, sup_role.inverse))
            case nf.DisjointRoles(first, second):
                self._counted |= {first.name, second.name}
                self._add_step(_Step((first, second), _NONE, OWL_NOTHING))
                self._add_step(_Step((first.inverse, second.inverse), _NONE, OWL_NOTHING))
            case nf.AtMost(sub, _, role, filler):
                self._counted.add(role.name)
                self._add_step(_Step((role, filler), frozenset([sub]), rule, True))
            case nf.Loop() | nf.DataValue() | nf.HasValue() | nf.OneOf():
                self._dormant.setdefault(rule.sub, []).append(rule)

    def _add_edge_steps(self, body: Classes, role: Role, filler: str, head: str | Role) -> None:
        """body(x), role(x, y), filler(y) → head, with the witness as y and then as x."""
        self._add_step(_Step((role, filler), body, head))
        own, elsewhere = _split(body)
        upward = head if isinstance(head, str) else head.inverse
        self._add_step(_Step((role.inverse, *own), elsewhere | {filler}, upward, isinstance(head, str)))

    def _add_step(self, step: _Step) -> None:
        premises = tuple(dict.fromkeys(p for p in step.premises if p != OWL_THING)) or (OWL_THING,)
        step = step._replace(premises=premises, conditions=step.conditions - {OWL_THING})
        for premise in premises:
            self._steps.setdefault(premise, []).append(step)
        for context in min((self._holders.get(premise, []) for premise in premises), key=len):
            self._fire(context, step, None, _NONE)

    def _open(self, rule: nf.Exists) -> _Context:
        context = _Context(rule, self._rules[rule], reachable(self._told, [rule.sub, OWL_THING]))
        for start in (OWL_THING, rule.filler, rule.role):
            self._todo.append((context, _Step((), _NONE, start), _NONE))
        return context

    def _fire(self, context: _Context, step: _Step, new: str | Role | None, conditions: Classes) -> None:
        """Apply the step in every way that uses the new premise under these conditions."""
        choices = []
        for premise in step.premises:
            if premise != new:
                if (known := context.holds.get(premise)) is None:
                    return
                choices.append(known)
        if step.conditions:
            conditions = conditions | step.conditions.difference(context.given)
        for choice in product(*choices):
            combined = conditions.union(*choice) if choice else conditions
            if combined:
                self._budget -= 1
                if self._budget < 0:
                    self.exact = False
                    return
                self._todo.append((context, step, combined))
            else:
                self._todo.appendleft((context, step, combined))

    def _run(self) -> None:
        while self._todo:
            context, step, conditions = self._todo.popleft()
            conclusion = step.conclusion
            if isinstance(conclusion, nf.AtMost):
                self._merge(context, conclusion, conditions)
            elif step.outward or isinstance(conclusion, At) or conclusion == OWL_NOTHING:
                if conclusion not in context.given:
                    self._shortcut(conditions | {context.rule.sub}, conclusion, context.source)
            else:
                self._hold(context, conclusion, conditions)

    def _hold(self, context: _Context, item: str | Role, conditions: Classes) -> None:
        known = context.holds.get(item)
        if known is None:
            context.holds[item] = [conditions]
            self._holders.setdefault(item, []).append(context)
            if isinstance(item, str) and item in self._dormant:
                for rule in self._dormant.pop(item):
                    self._wake(rule)
        elif any(map(conditions.issuperset, known)):
            return
        else:
            self._budget -= len(known) // 20
            known[:] = [*(other for other in known if not conditions <= other), conditions]
        self._monitor.check()
        for step in self._steps.get(item, ()):
            self._fire(context, step, item, conditions)

    def _shortcut(self, body: Classes, head: Class | Role, source: Statement | None) -> None:
        body -= {OWL_THING}
        if (
            head in body
            or head == OWL_THING
            or any(Shortcut(less, head) in self.derived for less in _near(body))
        ):
            return
        self.derived[Shortcut(body, head)] = source
        if not isinstance(head, Role):
            own, elsewhere = _split(body)
            self._add_step(_Step(own, elsewhere, head))

    def _merge(self, context: _Context, limit: nf.AtMost, conditions: Classes) -> None:
        """The witness is the only neighbour that the limit allows, so any other such neighbour is it."""
        rule = context.rule
        body = (conditions | {rule.sub}) - {OWL_THING}
        if rule.count > 1:
            self._shortcut(body, OWL_NOTHING, context.source)
        for head in (rule.filler, rule.role):
            if head in (OWL_THING, limit.filler, limit.role):
                continue
            if not any(Merge(less, limit.role, limit.filler, head) in self.derived for less in _near(body)):
                self.derived[Merge(body, limit.role, limit.filler, head)] = context.source
                self._add_edge_steps(body, limit.role, limit.filler, head)

    def _wake(self, rule: nf.Rule) -> None:
        source = self._rules[rule]
        if isinstance(rule, nf.Loop | nf.DataValue):
            for effect in self._local.resolve(rule):
                self._shortcut(frozenset(effect.body), effect.head[0], source)
        if isinstance(rule, nf.Loop | nf.HasValue):
            self._outgoing |= self._hierarchy.supers(rule.role)
        if isinstance(rule, nf.HasValue):
            self._link(rule, source)
        if isinstance(rule, nf.OneOf):
            self.exact = False

    def _link(self, link: nf.HasValue, source: Statement | None) -> None:
        """Resolve an edge from a witness to an individual with the rules that read edges."""
        roles = self._hierarchy.supers(link.role)
        names = {role.name for role in roles}
        for role in sorted(roles):
            for step in self._universals.get(role, ()):
                self._shortcut(frozenset([link.sub, step.sub]), At(step.sup, link.individual), source)
            for step in self._universals.get(role.inverse, ()):
                known = step.sub in (OWL_THING, nf.nominal(link.individual))
                body: list[Class] = [link.sub] if known else [link.sub, At(step.sub, link.individual)]
                self._shortcut(frozenset(body), step.sup, source)
        if not names.isdisjoint(self._counted):
            self.exact = False


def _split(body: Classes) -> tuple[tuple[str, ...], Classes]:
    """The classes of the element itself, and the facts about individuals."""
    own = tuple(sorted(item for item in body if isinstance(item, str)))
    return own, body.difference(own)


def _near(body: Classes) -> Iterable[Classes]:
    """The body, and the subsets of it that are worth looking for among the rules derived so far."""
    yield body
    for item in body:
        yield body - {item}
        yield frozenset([item])
