"""What can be asked for as a picture, and what comes back."""

from typing import Any

from msgspec import Struct, field

from reasoning.graphs.drawing import Drawing
from reasoning.graphs.subjects import Subject
from reasoning.model.reports import Report, Step
from reasoning.model.results import Verdict

MAX_DRAWN_NODES = 400
MAX_DRAWN_EDGES = 500


class Topic(Struct, frozen=True, kw_only=True):
    """Everything that the whole graph depends on, beside the knowledge base and the options."""

    subject: Subject
    query: str = ""
    """Of a forest."""
    proof: Step | None = None
    models: int = 10
    """How many models to look for."""
    inferred: bool = False
    """Whether the hierarchy comes from the reasoner."""
    version: int = 0
    """Another number asks for the graph to be built anew."""


class Scope(Struct, frozen=True, kw_only=True):
    """Which part of a large graph to draw. With no choice made, it is the graph's start."""

    page: int = 0
    shown: tuple[str, ...] = ()
    """The keys of nodes to keep."""
    focus: str = ""
    """The key of the node that has the focus, unless another is asked for."""
    expand: str = ""
    """The key of a node to show more neighbours of."""
    centre: str = ""
    """The key, or else the name, of a node whose neighbourhood replaces what is shown."""
    sought: str = ""
    match: int = 0
    """Which of the nodes that mention `sought` to go to. It counts round."""
    everything: bool = False
    layered: bool = False
    """Lay a free graph out in layers too."""


class GraphReport(Report, kw_only=True):
    verdict: Verdict = Verdict.UNCHECKED
    drawing: Drawing = field(default_factory=Drawing)
    pages: list[str] = field(default_factory=list)
    """The titles of the graphs on this topic: models, layers, or stretches of a long forest."""
    page: int = 0
    more: bool = False
    """There are further models."""
    summary: str = ""
    total: int = 0
    """How many nodes the whole graph has."""
    fits: bool = True
    """The whole graph is small enough to be drawn."""
    focus: str = ""
    """The key of the node that was asked for, or else of the one to start at."""
    matches: int = 0
    steps: dict[int, str] = field(default_factory=dict)
    """For a replay, what happens at each step."""


def common_fields(report: Report) -> dict[str, Any]:
    """What any report has, to make another kind of report from."""
    return {name: getattr(report, name) for name in Report.__struct_fields__}
