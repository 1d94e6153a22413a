import os
import subprocess
import sys
from itertools import combinations
from random import Random

import pytest

from reasoning.graphs.dot import to_dot
from reasoning.graphs.drawing import NODE_PADDING, draw
from reasoning.graphs.geometry import samples
from reasoning.graphs.graph import Edge, Flow, Graph, Line, Look, Node, Stroke
from reasoning.graphs.text import MAX_WIDTH, Metrics, abbreviated, rows_of, width_of

METRICS = Metrics()


def graph_of(pairs, flow=Flow.DOWN):
    keys = dict.fromkeys(key for pair in pairs for key in pair)
    return Graph([Node(key, (Line(key),)) for key in keys], [Edge(*pair) for pair in pairs], flow)


def random_graph(seed):
    random = Random(seed)

    def lines(least):
        return tuple(Line("w" * random.randint(1, 16)) for _ in range(random.randint(least, least + 2)))

    keys = [str(number) for number in range(random.randint(1, 14))]
    looks = [Look(), Look(stroke=Stroke.DASHED)]
    edges = [
        Edge(random.choice(keys), random.choice(keys), random.choice(looks), lines(0) if seed % 3 else ())
        for _ in range(random.randint(0, 2 * len(keys)))
    ]
    return Graph([Node(key, lines(1)) for key in keys], edges, list(Flow)[seed % len(Flow)])


def assert_clean(drawing):
    """No two nodes or labels overlap, no edge runs through a node, and each edge joins its ends."""
    rects = {box.node.key: box.rect for box in drawing.boxes}
    panels = [*rects.values(), *(route.label for route in drawing.routes if route.rows)]
    assert not [pair for pair in combinations(panels, 2) if pair[0].grown(-0.01).meets(pair[1])]
    for edge, curve, _, _ in drawing.routes:
        trail = samples(curve)
        assert rects[edge.source].grown(0.5).holds(curve[0]) and rects[edge.target].grown(0.5).holds(
            curve[-1]
        )
        assert not [key for key, rect in rects.items() if any(map(rect.grown(-1).holds, trail))]


@pytest.mark.parametrize("seed", range(100))
def test_nothing_overlaps(seed):
    graph = random_graph(seed)
    drawing = draw(graph, METRICS)
    assert sorted(box.node.key for box in drawing.boxes) == sorted(node.key for node in graph.nodes)
    assert len(drawing.routes) == len(graph.edges)
    assert_clean(drawing)


def test_the_layout_is_the_same_in_every_process():
    code = (
        "from tests.graphs.test_layouts import *\n"
        "print([[box.rect for box in draw(random_graph(seed), METRICS).boxes] for seed in range(10)])"
    )
    here = [[box.rect for box in draw(random_graph(seed), METRICS).boxes] for seed in range(10)]
    root = os.path.dirname(os.path.dirname(os.path.dirname(__file__)))
    there = subprocess.check_output(
        [sys.executable, "-c", code], env=os.environ | {"PYTHONHASHSEED": "7"}, cwd=root, text=True
    )
    assert there.strip() == str(here)


@pytest.mark.parametrize(
    ("flow", "axis", "sign"), [(Flow.DOWN, 1, 1), (Flow.UP, 1, -1), (Flow.RIGHT, 0, 1), (Flow.LEFT, 0, -1)]
)
def test_edges_follow_the_flow(flow, axis, sign):
    pairs = ["ab", "ac", "bd", "cd", "ad", "ed"]
    centres = {box.node.key: box.rect.centre for box in draw(graph_of(pairs, flow), METRICS).boxes}
    assert all((centres[b][axis] - centres[a][axis]) * sign > 0 for a, b in pairs)


def test_a_tree_keeps_its_order_and_centres_its_parents():
    x = {b.node.key: b.rect.centre[0] for b in draw(graph_of(["rc", "ra", "rb", "cx", "cy"]), METRICS).boxes}
    assert x["c"] < x["a"] < x["b"]
    assert x["r"] == pytest.approx((x["c"] + x["b"]) / 2)
    assert x["c"] == pytest.approx((x["x"] + x["y"]) / 2)


def test_avoidable_crossings_are_avoided():
    pairs = ["ay", "ax", "bz", "cy", "cz", "dx"]
    x = {box.node.key: box.rect.centre[0] for box in draw(graph_of(pairs), METRICS).boxes}
    assert all((x[a] - x[c]) * (x[b] - x[d]) >= 0 for (a, b), (c, d) in combinations(pairs, 2))


def test_a_free_ring_is_drawn_round():
    ring = [(str(n), str((n + 1) % 8)) for n in range(8)]
    drawing = draw(graph_of(ring, Flow.FREE), METRICS)
    assert all(len(route.curve) == 4 for route in drawing.routes)
    assert 0.5 < drawing.extent.width / drawing.extent.height < 2


def test_a_dense_free_graph_is_still_clean():
    graph = graph_of(list(combinations("abcdefgh", 2)), Flow.FREE)
    graph.edges = [Edge(edge.source, edge.target, lines=(Line("a long label"),)) for edge in graph.edges]
    assert_clean(draw(graph, METRICS))


def test_a_long_chain_needs_no_recursion():
    assert len(draw(graph_of([(str(n), str(n + 1)) for n in range(1100)]), METRICS).boxes) == 1101


def test_an_empty_graph_has_an_empty_drawing():
    assert draw(Graph(), METRICS).boxes == []


@pytest.mark.parametrize(
    "text", ["x" * 200, "p(a, b), " * 20, "鳥" * 60, "<http://example.org/" + "a/" * 60 + ">"]
)
def test_long_text_is_wrapped_and_not_lost(text):
    (box,) = draw(Graph([Node("n", (Line(text),))]), METRICS).boxes
    assert "".join(row.text for row in box.rows).replace(" ", "") == text.replace(" ", "")
    assert all(
        width_of(row, METRICS) <= min(MAX_WIDTH, box.rect.width - 2 * NODE_PADDING[0]) for row in box.rows
    )


def test_lines_that_are_left_out_are_counted():
    assert [row.text for row in rows_of([Line(c) for c in "abcdef"], METRICS, 3)] == ["a", "b", "and 4 more"]


def test_long_iris_are_abbreviated_but_not_inside_strings():
    iri = "<http://www.example.org/people/ann>"
    assert abbreviated(f'p({iri}, "{iri}")') == f'p(<…/ann>, "{iri}")'


def test_dot_labels_stay_literal():
    text = '<b>"x"</b> \\N &lt;\nnext\x00'
    graph = Graph([Node('"a"', (Line(text),))], [Edge('"a"', '"a"', lines=(Line(text),), mutual=True)])
    dot = to_dot(draw(graph, METRICS))
    assert dot.count(r'label="<b>\"x\"</b> \\N &amp;lt;\nnext\\u0000"') == 2
    assert "n1 -> n1" in dot and "dir=both" in dot
