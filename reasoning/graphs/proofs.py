"""An explanation as a graph, and the words and looks of its steps, which the panel shares."""

from itertools import takewhile
from typing import NamedTuple

from reasoning.graphs.graph import REMARK, TITLE, Edge, Flow, Graph, Line, Look, Node, Shape, Stroke, Tip
from reasoning.graphs.text import abbreviated
from reasoning.model.diagnostics import NOWHERE, Span
from reasoning.model.reports import Cited, Reason, Step
from reasoning.syntax.tokens import tokenize

_STATED = Look("Stated", "success", Shape.ROUND)
_DERIVED = Look("Derived", "open")
_ABSENT = Look("A 'not' that holds", "keyword", Shape.ROUND, Stroke.DASHED)
_MISSING = Look("Does not hold", "error", stroke=Stroke.DASHED)
_TRIED = Look("An attempt, or a model without it", "muted", stroke=Stroke.DOTTED)
_UNDEFINED = Look("Undefined", "warning", Shape.ROUND, Stroke.DOTTED, heavy=True)
_CONFLICT = Look("Contradiction", "error", Shape.HEXAGON, heavy=True)
_SUPPORTS = Look(tone="muted")
_HINDERS = Look("Stands in the way of", "error", stroke=Stroke.DASHED, tip=Tip.BAR)
_STATEMENT = Look(tone="muted", italic=True)


class Manner(NamedTuple):
    """`phrase` follows the step's text, unless the step has a note of its own."""

    look: Look
    sign: str
    phrase: str = ""


MANNERS = {
    Reason.ASSERTED: Manner(_STATED, "✓", "is stated"),
    Reason.RULE: Manner(_DERIVED, "✓", "follows by"),
    Reason.ONTOLOGY: Manner(_DERIVED, "✓", "follows in the ontology from"),
    Reason.STATEMENTS: Manner(_DERIVED, "✓", "follows from"),
    Reason.HOLDS: Manner(_DERIVED, "✓", "holds"),
    Reason.ABSENT: Manner(_ABSENT, "✓", "holds, as the atom is not derived"),
    Reason.NOT_KNOWN: Manner(_MISSING, "✗", "is not known"),
    Reason.KNOWN_FALSE: Manner(_MISSING, "✗", "is known to be false"),
    Reason.ATTEMPT: Manner(_TRIED, "→"),
    Reason.FAILS: Manner(_MISSING, "✗", "fails"),
    Reason.COUNTERMODEL: Manner(_TRIED, "→"),
    Reason.UNDEFINED: Manner(_UNDEFINED, "?", "is undefined"),
    Reason.CONFLICT: Manner(_CONFLICT, "!"),
}


def words_of(step: Step) -> tuple[str, str]:
    """The claim, and the phrase after it. A failed attempt leaves its body to its children."""
    if (
        step.reason is Reason.ATTEMPT
        and step.statements
        and any(c.reason is Reason.FAILS for c in step.children)
    ):
        head = takewhile(lambda token: token.text != ":-", tokenize(step.text))
        return "".join(token.text for token in head).strip(), "would follow by"
    return step.text, step.note or MANNERS[step.reason].phrase


def graft(step: Step, found: Step) -> None:
    """Give a leaf the explanation of its atom, without saying the same thing twice."""
    if not (found.children or found.statements):
        found.atom = ""
    if found.text != step.text:
        step.children = [found]
        return
    step.note, step.atom = words_of(found)[1], found.atom
    step.statements, step.children = found.statements, found.children
    if step.reason is not Reason.FAILS:
        step.reason = found.reason


def quoted_in(step: Step) -> list[Cited]:
    """The step's statements, but for a fact that would only repeat its text."""
    return [cited for cited in step.statements if cited.text.rstrip(". ") != step.text or step.children]


def span_of(step: Step) -> Span:
    return step.statements[0].span if step.statements else NOWHERE


def proof_graph(tree: Step) -> Graph:
    """The conclusion is on top. Each step's edge leads to the step that it is a reason for."""
    graph = Graph(flow=Flow.UP, start="0", rooted=True)
    stack = [(tree, "")]
    while stack:
        step, parent = stack.pop()
        key = str(len(graph.nodes))
        claim, phrase = words_of(step)
        lines = [Line(abbreviated(claim), TITLE, step.atom, span_of(step))]
        lines += [Line(phrase, REMARK)] if phrase else []
        quoted = quoted_in(step)
        lines += (
            Line(abbreviated(cited.text), _STATEMENT, span=cited.span) for cited in quoted if len(quoted) == 1
        )
        graph.nodes.append(Node(key, tuple(lines), MANNERS[step.reason].look, note=step.text))
        if parent:
            graph.edges.append(Edge(key, parent, _HINDERS if step.reason is Reason.FAILS else _SUPPORTS))
        for cited in quoted if len(quoted) > 1 else ():
            graph.edges.append(Edge(str(len(graph.nodes)), key, _SUPPORTS))
            graph.nodes.append(
                Node(
                    str(len(graph.nodes)),
                    (Line(abbreviated(cited.text), span=cited.span),),
                    _STATED,
                    note=cited.text,
                )
            )
        stack += ((child, key) for child in reversed(step.children))
    return graph
