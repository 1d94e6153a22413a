"""Classification of Horn ontologies without nominals, by consequences.

A context stands for any element that has a given set of classes, and collects all the classes that
such an element must have. Each existential leads to the context of its filler and of whatever the
element passes down. What that context passes back up is added in turn, until nothing changes.
"""

from collections.abc import Collection, Iterable
from functools import cache

from reasoning.model.monitor import Monitor
from reasoning.model.names import OWL_NOTHING, OWL_THING
from reasoning.ontology import normal as nf
from reasoning.ontology.compilation import Compilation
from reasoning.ontology.normal import Role
from reasoning.ontology.witnesses import LocalEffects


class _Edge:
    """A neighbour that a context must have."""

    __slots__ = ("fillers", "many", "roles", "seen", "target")

    def __init__(self, roles: frozenset[Role], filler: str, many: bool) -> None:
        self.roles = roles
        self.fillers = {filler}
        self.many = many
        self.target: _Context | None = None
        self.seen = -1
        """The target's version when its classes were last passed back."""


class _Context:
    __slots__ = ("classes", "counted", "edges", "limits", "new", "parents", "passes", "queued", "version")

    def __init__(self, core: Iterable[str]) -> None:
        self.classes: set[str] = set()
        self.new = [OWL_THING, *core]
        self.edges: list[_Edge] = []
        self.limits: dict[Role, list[str]] = {}
        """For each role, the classes of which there is at most one neighbour by it."""
        self.counted: dict[tuple[Role, str], list[_Edge]] = {}
        """For each limit, the edges that it applies to."""
        self.passes: dict[Role, set[str]] = {}
        """For each role, the classes that all neighbours by it have."""
        self.parents: dict[_Context, None] = {}
        self.queued = False
        self.version = 0


class _Classifier:
    def __init__(self, compiled: Compilation, rules: Iterable[nf.Rule]) -> None:
        self._supers = compiled.hierarchy.supers
        self._inverses = cache(lambda roles: frozenset(role.inverse for role in roles))
        self._contexts: dict[frozenset[str], _Context] = {}
        self._queue: list[_Context] = []
        self._told: dict[str, list[str]] = {}
        self._joint: dict[str, dict[str, list[nf.Implies]]] = {}
        """Rules with several classes in the body, by two of them."""
        self._others: dict[str, list[nf.Forall | nf.Exists | nf.AtMost]] = {}
        self._disjoint: list[set[Role]] = []
        for rule in rules:
            match rule:
                case nf.Implies(body, (head,)):
                    first, *rest = dict.fromkeys(body)
                    if not rest:
                        self._told.setdefault(first, []).append(head)
                    for name, partner in zip(rest and [first, *rest], [*rest, first], strict=False):
                        self._joint.setdefault(name, {}).setdefault(partner, []).append(rule)
                case nf.Forall() | nf.Exists() | nf.AtMost():
                    self._others.setdefault(rule.sub, []).append(rule)
                case nf.DisjointRoles(one, other):
                    self._disjoint += [{one, other}, {one.inverse, other.inverse}]

    def context(self, core: frozenset[str]) -> _Context:
        if core not in self._contexts:
            context = self._contexts[core] = _Context(sorted(core))
            self._close(context)
            self._enqueue(context)
        return self._contexts[core]

    def _enqueue(self, context: _Context) -> None:
        if not context.queued:
            context.queued = True
            self._queue.append(context)

    def run(self, monitor: Monitor) -> None:
        while self._queue:
            monitor.check()
            context = self._queue.pop()
            context.queued = False
            changed = False
            while OWL_NOTHING not in context.classes and (self._follow(context) | self._close(context)):
                changed = True
                context.version += 1
            if changed:
                for parent in context.parents:
                    self._enqueue(parent)

    def _close(self, context: _Context) -> bool:
        """Apply the rules that need no neighbour. Was there anything new?"""
        classes, new = context.classes, context.new
        before = len(classes)
        while new:
            name = new.pop()
            if name in classes:
                continue
            classes.add(name)
            new += self._told.get(name, ())
            if partners := self._joint.get(name):
                for partner in partners.keys() & classes:
                    new += [rule.head[0] for rule in partners[partner] if classes.issuperset(rule.body)]
            for rule in self._others.get(name, ()):
                if isinstance(rule, nf.Forall):
                    context.passes.setdefault(rule.role, set()).add(rule.sup)
                elif isinstance(rule, nf.Exists):
                    context.edges.append(_Edge(self._supers(rule.role), rule.filler, rule.count > 1))
                else:
                    context.limits.setdefault(rule.role, []).append(rule.filler)
        return len(classes) > before

    def _follow(self, context: _Context) -> bool:
        """Exchange classes with the neighbours. Did an edge change?"""
        changed = False
        passes = context.passes
        counted: dict[tuple[Role, str], list[_Edge]] = {}
        for edge in context.edges:
            core = frozenset(edge.fillers.union(*[passes[role] for role in edge.roles if role in passes]))
            target = self._contexts.get(core) or self.context(core)
            if target is not edge.target:
                edge.target, edge.seen, changed = target, -1, True
                target.parents[context] = None
            back = self._inverses(edge.roles)
            if edge.seen != target.version:
                edge.seen = target.version
                if OWL_NOTHING in target.classes or any(map(edge.roles.issuperset, self._disjoint)):
                    context.new.append(OWL_NOTHING)
                for role in back:
                    if role in target.passes:
                        context.new += target.passes[role] - context.classes
            for role in back:
                for filler in target.limits.get(role, ()):
                    if filler in context.classes:
                        changed |= self._absorb(context, edge, target.counted.get((role, filler), []))
            for role in edge.roles:
                for filler in context.limits.get(role, ()):
                    if filler in target.classes:
                        counted.setdefault((role, filler), []).append(edge)
        changed |= counted != context.counted
        context.counted = counted
        for edges in counted.values():
            if len(edges) > 1 or edges[0].many:
                changed |= _merge(context, [edge for edge in context.edges if edge in edges])
        return changed

    def _absorb(self, context: _Context, edge: _Edge, returning: list[_Edge]) -> bool:
        """These edges of the neighbour can only lead back here."""
        before = len(edge.roles)
        for back in returning:
            context.new += back.fillers - context.classes
            if not (roles := self._inverses(back.roles)) <= edge.roles:
                edge.roles, edge.seen = edge.roles | roles, -1
        return len(edge.roles) > before


def _merge(context: _Context, edges: list[_Edge]) -> bool:
    """These edges can only lead to one neighbour."""
    if any(edge.many for edge in edges):
        context.new.append(OWL_NOTHING)
    for other in edges[1:]:
        edges[0].roles |= other.roles
        edges[0].fillers |= other.fillers
        edges[0].seen = -1
        context.edges.remove(other)
    return len(edges) > 1


def _influential(rules: list[nf.Rule], compiled: Compilation) -> list[nf.Rule]:
    """Where nothing is ever contradictory, a neighbour by a role that no rule reads changes nothing."""
    flows = [nf.flow(rule) for rule in rules if not isinstance(rule, nf.Exists | nf.Implies | nf.SubRole)]
    if any(nf.BOTTOM in outputs for _, outputs in flows) or any(
        OWL_NOTHING in (rule.head if isinstance(rule, nf.Implies) else [rule.filler])
        for rule in rules
        if isinstance(rule, nf.Exists | nf.Implies)
    ):
        return rules
    read = {name for inputs, _ in flows for name, arity in inputs if arity == 2}
    matters = cache(lambda role: any(sup.name in read for sup in compiled.hierarchy.supers(role)))
    return [rule for rule in rules if not isinstance(rule, nf.Exists) or matters(rule.role)]


def classify(
    compiled: Compilation, classes: Collection[str], monitor: Monitor
) -> dict[str, list[str]] | None:
    """All superclasses of each class, or None if the ontology is beyond this method."""
    beyond = (nf.OneOf, nf.HasValue, nf.DataExists)
    if any(isinstance(rule, beyond) or not nf.is_horn(rule) for rule in compiled.rules):
        return None
    local = LocalEffects(compiled.rules, compiled.hierarchy)
    effects = [e for r in compiled.rules if isinstance(r, nf.Loop | nf.DataValue) for e in local.resolve(r)]
    if not local.exact:
        return None
    classifier = _Classifier(compiled, _influential([*compiled.rules, *effects], compiled))
    contexts = {}
    for name in sorted(classes):
        contexts[name] = classifier.context(frozenset([name]))
        classifier.run(monitor)
    return {name: list(context.classes) for name, context in contexts.items()}
