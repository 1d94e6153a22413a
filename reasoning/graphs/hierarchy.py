"""The class hierarchy as a graph, with one node for each group of equivalent classes."""

from collections.abc import Callable

from reasoning.graphs.graph import PLAIN, Edge, Flow, Graph, Line, Look, Node, Shape, Stroke, Tip
from reasoning.model.digraph import components, reachable
from reasoning.model.names import OWL_NOTHING, OWL_THING
from reasoning.model.reports import HierarchyReport

CLASS = Look("Class", "open")
UNSATISFIABLE = Look("Unsatisfiable class", "error", Shape.HEXAGON, heavy=True)
ASSERTED = Look("Asserted subclass of", "muted", tip=Tip.HOLLOW)
INFERRED = Look("Inferred subclass of", "keyword", stroke=Stroke.DASHED, tip=Tip.HOLLOW)


def hierarchy_graph(shown: HierarchyReport, asserted: HierarchyReport, spell: Callable[[str], str]) -> Graph:
    """Edges that do not follow from `asserted` are marked. `spell` names a class as the text does."""
    empty = set(shown.unsatisfiable) - {OWL_NOTHING}
    above = _superclasses(shown, empty | {OWL_NOTHING})
    above |= {iri: [OWL_NOTHING] for iri in sorted(empty)} | ({OWL_NOTHING: []} if empty else {})
    told = _superclasses(asserted, set())

    def title(iri: str) -> str:
        return shown.names.get(iri) or spell(iri)

    def order(iri: str) -> tuple[bool, bool, str]:
        return iri != OWL_THING, iri != OWL_NOTHING, title(iri).strip("'").casefold()

    groups = sorted((sorted(group, key=order) for group in components(above)), key=lambda g: order(g[0]))
    key_of = {iri: group[0] for group in groups for iri in group}
    graph = Graph(flow=Flow.LEFT, start=OWL_THING, rooted=True, room=50)
    for key, *others in groups:
        lines = [Line(title(key), PLAIN, spell(key) * (key in empty))]
        lines += (Line(f"≡ {title(other)}") for other in others)
        look = UNSATISFIABLE if key in empty or key == OWL_NOTHING else CLASS
        graph.nodes.append(Node(key, tuple(lines), look, spell(key), "\n".join([key, *others])))
        parents = dict.fromkeys(key_of[parent] for iri in (key, *others) for parent in above.get(iri, ()))
        stated = {key_of.get(iri) for iri in reachable(told, [key, *others])}
        for parent in [parent for parent in parents if parent != key] or [OWL_THING] * (key != OWL_THING):
            # A subclass is explained by why nothing can be in it and outside the superclass.
            atom = spell(key) if parent == OWL_NOTHING else f"{spell(key)} and not {spell(parent)}"
            graph.edges.append(
                Edge(
                    key,
                    parent,
                    ASSERTED if parent in stated or parent == OWL_THING else INFERRED,
                    note=f"{title(key)} SubClassOf {title(parent)}",
                    atom=atom * (parent != OWL_THING),
                )
            )
    return graph


def _superclasses(report: HierarchyReport, left_out: set[str]) -> dict[str, list[str]]:
    above: dict[str, list[str]] = {iri: [] for iri in report.names if iri not in left_out}
    pairs = [pair for g in report.equivalent for iri in g[1:] for pair in ((g[0], iri), (iri, g[0]))]
    for sub, sup in report.subclasses + pairs:
        if sub in above and sup in above:
            above[sub].append(sup)
    return above
