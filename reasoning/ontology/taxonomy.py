"""From subsumptions to the class hierarchy."""

from collections.abc import Collection, Mapping

from reasoning.model.digraph import components
from reasoning.model.names import OWL_NOTHING, OWL_THING
from reasoning.model.results import Hierarchy, Verdict


def hierarchy_of(classes: Collection[str], above: Mapping[str, Collection[str]]) -> Hierarchy:
    """The direct pairs among the classes. `above` may leave out whatever follows by transitivity."""
    known = {*classes, OWL_THING, OWL_NOTHING}
    graph = {name: [OWL_THING, *known.intersection(above.get(name, ()))] for name in sorted(known)}
    hierarchy = Hierarchy(Verdict.CONSISTENT)
    groups: list[list[str]] = []
    number: dict[str, int] = {}
    ancestors: list[set[int]] = []
    empty = {OWL_NOTHING}
    for group in components(graph):
        if any(not empty.isdisjoint(graph[name]) or name == OWL_NOTHING for name in group):
            empty.update(group)
            continue
        parents = {number[sup] for name in group for sup in graph[name] if sup in number}
        inherited: set[int] = set()
        for parent in sorted(parents, reverse=True):  # a group comes after all that are above it
            if parent not in inherited:
                inherited |= ancestors[parent]
                hierarchy.subclasses += [(sub, sup) for sub in group for sup in groups[parent]]
        number.update(dict.fromkeys(group, len(groups)))
        groups.append(group)
        ancestors.append(inherited | parents)
    hierarchy.subclasses.sort()
    hierarchy.equivalent = sorted(sorted(group) for group in groups if len(group) > 1)
    hierarchy.unsatisfiable = sorted(empty - {OWL_NOTHING})
    return hierarchy
