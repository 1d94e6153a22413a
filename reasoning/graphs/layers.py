"""The files of a knowledge base as a graph: which imports which, and what each holds."""

import os

from reasoning.graphs.graph import REMARK, TITLE, Edge, Flow, Graph, Line, Look, Node, Shape, Stroke
from reasoning.model.diagnostics import Span, counted
from reasoning.model.digraph import component_numbers
from reasoning.model.knowledge import KnowledgeBase, Layer

OPENED = Look("The opened file", "accent", heavy=True)
IMPORTED = Look("Imported file", "open")
TABLE = Look("Table of facts", "value", Shape.ROUND)
MISSING = Look("Missing file", "error", stroke=Stroke.DASHED)
IMPORTS = Look("Imports", "muted")
CIRCULAR = Look("Imports in a circle: these files are one layer", "warning", stroke=Stroke.DASHED, heavy=True)


def title_of(layer: Layer) -> str:
    return os.path.basename(layer.file) or "Untitled"


def layer_graph(kb: KnowledgeBase) -> Graph:
    circle = component_numbers({index: layer.imports for index, layer in enumerate(kb.layers)})
    widest = max(len(layer.imports) for layer in kb.layers)
    graph = Graph(flow=Flow.DOWN if widest <= 4 else Flow.RIGHT, start="0", room=60)
    for index, (layer, document) in enumerate(zip(kb.layers, kb.documents, strict=True)):
        facts = sum(len(block) for block in layer.blocks if block.file == layer.file)
        amounts = ((len(layer.axioms), "axiom"), (len(layer.rules), "rule"), (facts, "fact"))
        contents = ", ".join(counted(count, noun) for count, noun in amounts if count) or "no statements"
        lines = (Line(title_of(layer), TITLE, span=Span(layer.file, 1)), Line(contents, REMARK))
        note = "\n".join(filter(None, (layer.file, document.iri)))
        graph.nodes.append(Node(str(index), lines, IMPORTED if index else OPENED, note=note))
        graph.edges += (
            Edge(str(index), str(other), CIRCULAR if circle[index] == circle[other] else IMPORTS)
            for other in dict.fromkeys(layer.imports)
        )
        for number, (table, span) in enumerate(document.tables.items()):
            key = f"{index}.{number}"
            lines = (Line(table.path, TITLE, span=span), Line(table.sheet or "table", REMARK))
            graph.nodes.append(Node(key, lines, TABLE))
            graph.edges.append(Edge(str(index), key, IMPORTS, span=span))
        missing = (d for d in kb.diagnostics if d.code == "missing-import" and d.span.file == layer.file)
        for number, problem in enumerate(d for d in missing if d.subject):
            key = f"{index}?{number}"
            lines = (Line(problem.subject, TITLE, span=problem.span), Line("not found", REMARK))
            graph.nodes.append(Node(key, lines, MISSING, note=problem.message))
            graph.edges.append(Edge(str(index), key, IMPORTS, span=problem.span))
    return graph
