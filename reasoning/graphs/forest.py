"""An SLG(O) forest as a graph whose nodes know the step that made them."""

from collections.abc import Sequence

from reasoning.graphs.graph import REMARK, TITLE, Edge, Graph, Line, Look, Node, Shape, Stroke
from reasoning.graphs.text import abbreviated
from reasoning.model.reports import ShownStep

PAGE = 120
"""A longer forest is shown in stretches of this many steps."""
ROOT = Look("Subgoal, the root of a tree", "accent", heavy=True)
INNER = Look("Goals remain, after the bar", "muted")
ANSWER = Look("Answer", "success", Shape.ROUND)
CONDITIONAL = Look("Answer with delayed literals", "warning", Shape.ROUND, Stroke.DOTTED, heavy=True)
FAILURE = Look("Failure", "error", Shape.HEXAGON)
_CHILD = Look(tone="muted")
_COMPLETE = Look(tone="success", italic=True)
_COMPLETION = "Completion"


def forest_graph(steps: Sequence[ShownStep], page: int) -> tuple[Graph, dict[int, str]]:
    """A stretch of the steps, with the earlier nodes that they hang from; and a caption for each step.

    Steps are counted from 1 here, whatever their own numbers.
    """
    place = {step.number: index for index, step in enumerate(steps)}
    stretch = range(page * PAGE, min((page + 1) * PAGE, len(steps)))
    completed = {steps[i].tree: i for i in range(stretch.stop) if steps[i].operation == _COMPLETION}
    parents: dict[int, int | None] = {}
    for index in stretch:
        if steps[index].operation != _COMPLETION:
            parent = steps[index].parent
            parents[index] = None if parent is None else place[parent]
    for index in stretch:
        # Of what came before this stretch, a node's parent and its root are enough to place it.
        step = steps[index]
        root = place[step.tree]
        parents.setdefault(root, None)
        if step.parent is not None:
            parents.setdefault(place[step.parent], root)
    graph = Graph(room=3 * PAGE)
    for index, parent in sorted(parents.items()):
        step = steps[index]
        lines = [
            Line(abbreviated(step.text), TITLE if parent is None else Look()),
            Line(_caption(index, step), REMARK),
        ]
        if (done := completed.get(step.number)) is not None:
            lines.append(Line(_caption(done, steps[done]), _COMPLETE, step=done + 1))
        graph.nodes.append(Node(str(index + 1), tuple(lines), _look(step), note=step.text, step=index + 1))
        if parent is not None:
            direct = step.parent == steps[parent].number
            look = _CHILD if direct else Look("Earlier steps lie between", "muted", stroke=Stroke.DOTTED)
            graph.edges.append(Edge(str(parent + 1), str(index + 1), look))

    def describe(step: ShownStep) -> str:
        subject = (
            steps[place[step.tree]].text.partition(" :- ")[0] if step.operation == _COMPLETION else step.text
        )
        return f"{step.operation}: {abbreviated(subject)}"

    return graph, {index + 1: describe(steps[index]) for index in stretch}


def _caption(index: int, step: ShownStep) -> str:
    return f"{index + 1}. {step.operation}"


def _look(step: ShownStep) -> Look:
    if step.parent is None:
        return ROOT
    if step.text == "fail":
        return FAILURE
    if step.text.endswith(":- |"):
        return ANSWER
    return CONDITIONAL if step.text.endswith("|") else INNER
