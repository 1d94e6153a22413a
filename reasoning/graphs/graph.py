"""A graph as plain data: what there is to see, but not where."""

from enum import StrEnum

from msgspec import Struct, field

from reasoning.model.diagnostics import NOWHERE, Span


class Shape(StrEnum):
    BOX = "box"
    ROUND = "round"
    HEXAGON = "hexagon"


class Stroke(StrEnum):
    SOLID = "solid"
    DASHED = "dashed"
    DOTTED = "dotted"


class Tip(StrEnum):
    """How an edge ends at its target."""

    ARROW = "arrow"
    HOLLOW = "hollow"
    BAR = "bar"


class Flow(StrEnum):
    """Where the edges point. A free graph has no direction of its own."""

    DOWN = "down"
    UP = "up"
    RIGHT = "right"
    LEFT = "left"
    FREE = "free"


class Look(Struct, frozen=True, gc=False):
    """How a node, an edge or a line of text is drawn. One with a `meaning` is listed in the legend.

    Looks that mean different things differ by more than their tone.
    """

    meaning: str = ""
    tone: str = "text"
    """`text`, `muted`, `accent`, `open`, `closed`, `keyword`, `value`, `success`, `warning` or `error`."""
    shape: Shape = Shape.BOX
    stroke: Stroke = Stroke.SOLID
    tip: Tip = Tip.ARROW
    heavy: bool = False
    italic: bool = False
    struck: bool = False
    tinted: bool = False
    sample: str = "text"
    """What the legend writes in this look, if it is that of a line."""


PLAIN = Look()
TITLE = Look(heavy=True)
REMARK = Look(tone="muted")


class Line(Struct, frozen=True, gc=False):
    """Literal text in a node or on an edge. `atom` is what to ask to have it explained."""

    text: str
    look: Look = PLAIN
    atom: str = ""
    span: Span = NOWHERE
    step: int = 0
    """In a replay, when it appears."""


class Node(Struct, frozen=True, gc=False):
    """The first line is the title."""

    key: str
    lines: tuple[Line, ...]
    look: Look = PLAIN
    name: str = ""
    """As the text spells it, for linked selection."""
    note: str = ""
    band: int = 0
    step: int = 0

    def is_named(self, name: str) -> bool:
        return bool(self.name) and name in (self.name, self.lines[0].text)


class Edge(Struct, frozen=True, gc=False):
    source: str
    target: str
    look: Look = PLAIN
    lines: tuple[Line, ...] = ()
    span: Span = NOWHERE
    note: str = ""
    atom: str = ""
    mutual: bool = False
    """It stands for an edge each way."""


class Graph(Struct, eq=False):
    nodes: list[Node] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)
    flow: Flow = Flow.DOWN
    bands: list[str] = field(default_factory=list)
    """The titles of groups that follow each other along the flow. No edge leads to an earlier band."""
    start: str = ""
    """The key of the node from which to explore a large graph."""
    rooted: bool = False
    """Edges lead towards `start`, and a node is best shown with its whole way there."""
    room: int = 40
    """How many nodes can be taken in at once."""
