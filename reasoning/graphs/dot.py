"""A drawing in Graphviz's DOT language, with every label as literal text."""

from collections.abc import Sequence

from reasoning.graphs.drawing import Drawing
from reasoning.graphs.graph import Flow, Line, Look, Node, Shape, Tip
from reasoning.graphs.text import printable

_DIRECTIONS = {Flow.DOWN: "TB", Flow.UP: "BT", Flow.RIGHT: "LR", Flow.LEFT: "RL", Flow.FREE: "LR"}
_TIPS = {Tip.ARROW: "normal", Tip.HOLLOW: "empty", Tip.BAR: "tee"}
_COLOURS = {
    "text": "black", "muted": "gray45", "accent": "royalblue", "open": "royalblue4", "closed": "darkorange3",
    "keyword": "purple3", "value": "darkgreen", "success": "forestgreen", "warning": "goldenrod4",
    "error": "red3",
}  # fmt: skip
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "&": "&amp;"})


def to_dot(drawing: Drawing) -> str:
    names = {box.node.key: f"n{number}" for number, box in enumerate(drawing.boxes, 1)}
    out = ["digraph {", f"  rankdir={_DIRECTIONS[drawing.flow]};", '  node [fontname="sans-serif"];']
    out.append('  edge [fontname="sans-serif"];')
    out += (f"  {names[box.node.key]} [{_node(box.node)}];" for box in drawing.boxes)
    numbers = sorted({box.node.band for box in drawing.boxes})
    for number, (title, _) in zip(numbers, drawing.bands, strict=False):
        members = " ".join(f"{names[box.node.key]};" for box in drawing.boxes if box.node.band == number)
        out.append(f"  subgraph cluster_{number} {{ label={_quoted(title)}; {members} }}")
    for edge in (route.edge for route in drawing.routes):
        label = f"label={_label(edge.lines)}, " if edge.lines else ""
        attributes = f"{label}arrowhead={_TIPS[edge.look.tip]}, {_pen(edge.look)}"
        attributes += f", dir=both, arrowtail={_TIPS[edge.look.tip]}" * edge.mutual
        out.append(f"  {names[edge.source]} -> {names[edge.target]} [{attributes}];")
    return "\n".join([*out, "}", ""])


def _node(node: Node) -> str:
    shape = node.look.shape
    outline = "hexagon" if shape is Shape.HEXAGON else "box"
    return f"label={_label(node.lines)}, shape={outline}, {_pen(node.look, shape is Shape.ROUND)}"


def _pen(look: Look, rounded: bool = False) -> str:
    style = look.stroke + ",bold" * look.heavy + ",rounded" * rounded
    return f'style="{style}", color={_COLOURS[look.tone]}'


def _label(lines: Sequence[Line]) -> str:
    """A plain label has one font, so what would be slanted is put between slashes."""
    return _quoted("\n".join(f"/{line.text}/" if line.look.italic else line.text for line in lines))


def _quoted(text: str) -> str:
    return f'"{printable(text).translate(_ESCAPES)}"'
