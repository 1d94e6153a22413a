"""Which predicates are derived from which, in strata, with the cycles through negation."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from reasoning.graphs.graph import Edge, Flow, Graph, Line, Look, Node, Shape, Stroke, Tip
from reasoning.model import axioms as ax
from reasoning.model.diagnostics import NOWHERE
from reasoning.model.digraph import component_numbers, components, reachable, shortest_path
from reasoning.model.document import Statement
from reasoning.model.knowledge import KnowledgeBase, Layer
from reasoning.model.names import OWL_NOTHING, OWL_THING, is_generated
from reasoning.model.program import CLASH, SAME, Clause
from reasoning.model.rules import Atom, Comparison, Not, Rule, SameIndividualAtom, atom_of
from reasoning.model.terms import Predicate
from reasoning.model.vocabulary import Vocabulary
from reasoning.syntax.printer import Printer
from reasoning.translate.worl import OutsideWorl, translate_statement

OPEN = Look("Open predicate", "open", Shape.ROUND)
CLOSED = Look("Closed predicate", "closed")
BUILT_IN = Look("Equality, or the constraints", "muted", Shape.HEXAGON)
BY_RULE = Look("Is used by a rule for")
BY_AXIOM = Look("Is used by an axiom for", "muted", tip=Tip.HOLLOW)
NEGATED = Look("Is used under 'not' for", "keyword", stroke=Stroke.DASHED, tip=Tip.BAR)
ON_CYCLE = Look("On a cycle through negation", "error", heavy=True)
BREAKING = Look("A 'not' that breaks stratification", "error", stroke=Stroke.DASHED, tip=Tip.BAR, heavy=True)
_MOST_QUOTED = 5
_TRIVIAL = (Predicate(OWL_THING, 1), Predicate(OWL_NOTHING, 1))


class _Use(NamedTuple):
    body: Predicate
    head: Predicate
    negated: bool = False


_Uses = dict[_Use, list[Statement]]


def dependency_graph(kb: KnowledgeBase, layers: Sequence[Layer], printer: Printer, *, worl: bool) -> Graph:
    """Under WORL, an axiom's `not` is a default too, and every predicate depends on a derived equality."""
    uses: _Uses = {}
    for statement in (s for layer in layers for s in layer.axioms + layer.rules):
        for use in dict.fromkeys(_uses_of(statement, kb, worl)):
            if use.body not in _TRIVIAL and use.head not in _TRIVIAL:
                uses.setdefault(use, []).append(statement)
    predicates = sorted({predicate for use in uses for predicate in use[:2]})
    if worl and any(use.head == SAME for use in uses):
        uses = {_Use(SAME, other): [] for other in predicates if other not in (SAME, CLASH)} | uses
    strata, looping = _stratify(predicates, uses)
    top = max((stratum for stratum in strata.values() if stratum is not None), default=-1) + 1
    titles = _titles(predicates, printer)
    graph = Graph(flow=Flow.RIGHT)
    if top > 1 or looping:
        graph.bands = [*(f"Stratum {number + 1}" for number in range(top)), "No stratum"]
    for predicate in predicates:
        built_in, stratum = predicate in (SAME, CLASH), strata[predicate]
        look = BUILT_IN if built_in else OPEN if kb.vocabulary.is_open(predicate) else CLOSED
        graph.nodes.append(
            Node(
                titles[predicate],
                (Line(titles[predicate]),),
                look,
                "" if built_in else printer.name(predicate.name),
                "On or after a cycle through negation" if stratum is None else f"Stratum {stratum + 1}",
                top if stratum is None else stratum,
            )
        )
    for use, statements in uses.items():
        # Where a predicate is used both plainly and under `not`, one edge stands for both.
        twin = use._replace(negated=not use.negated)
        if use.negated or (twin not in uses and (statements or use in looping)):
            graph.edges.append(_edge(use, statements + uses.get(twin, []), use in looping, titles, printer))
    graph.start = titles.get(_most_telling(uses, looping), "")
    return graph


def _most_telling(uses: _Uses, looping: set[_Use]) -> Predicate:
    """The head of a cycle, else of a `not`, else of a rule, else the predicate with most to depend on."""
    inputs = Counter(use.head for use in uses)

    def interest(use: _Use) -> tuple[bool, bool, bool, int]:
        return (
            use in looping,
            use.negated,
            any(isinstance(s.content, Rule) for s in uses[use]),
            inputs[use.head],
        )

    return max(uses, key=interest).head if uses else CLASH


def _titles(predicates: list[Predicate], printer: Printer) -> dict[Predicate, str]:
    special = {SAME: "equality (=)", CLASH: "constraints (:-)"}
    return {p: special.get(p) or f"{printer.name(p.name)}/{p.arity}" for p in predicates}


def _edge(
    use: _Use, statements: list[Statement], looping: bool, titles: dict[Predicate, str], printer: Printer
) -> Edge:
    if looping:
        look = BREAKING if use.negated else ON_CYCLE
    elif use.negated:
        look = NEGATED
    else:
        look = BY_RULE if any(isinstance(s.content, Rule) for s in statements) else BY_AXIOM
    quoted = [printer.content(statement.content) for statement in statements[:_MOST_QUOTED]]
    quoted += [f"and {len(statements) - _MOST_QUOTED:,} more"] * (len(statements) > _MOST_QUOTED)
    note = "\n".join(quoted) or "Equal names share their facts, so every predicate depends on equality."
    return Edge(
        titles[use.body], titles[use.head], look, (), statements[0].span if statements else NOWHERE, note
    )


def _stratify(predicates: list[Predicate], uses: _Uses) -> tuple[dict[Predicate, int | None], set[_Use]]:
    """The least stratum of each predicate that has one, and for each `not` on a cycle, a shortest such."""
    needs: dict[Predicate, list[_Use]] = {predicate: [] for predicate in predicates}
    for use in uses:
        needs[use.head].append(use)
    bodies = {head: [use.body for use in found] for head, found in needs.items()}
    component = component_numbers(bodies)
    looping = {use for use in uses if use.negated and component[use.body] == component[use.head]}
    strata: dict[Predicate, int | None] = {}
    for group in components(bodies):
        incoming = [use for head in group for use in needs[head]]
        below = [(strata.get(use.body, 0), use.negated) for use in incoming]
        levels = [stratum + negated for stratum, negated in below if stratum is not None]
        sound = len(levels) == len(below) and looping.isdisjoint(incoming)
        strata |= dict.fromkeys(group, max(levels, default=0) if sound else None)
    for use in list(looping):
        path = shortest_path(bodies, use.body, use.head)
        looping.update(map(_Use, path[1:], path))
    return strata, looping


def _uses_of(statement: Statement, kb: KnowledgeBase, worl: bool) -> Iterable[_Use]:
    content = statement.content
    if isinstance(content, Rule) and not worl:
        return _rule_uses(content)
    try:
        uses = _clause_uses(translate_statement(statement, kb))
    except OutsideWorl:
        return _rule_uses(content) if isinstance(content, Rule) else _axiom_uses(content)
    # What an axiom rules out defines nothing, and all the disjoint classes would meet in one node.
    return [
        use if worl else use._replace(negated=False)
        for use in uses
        if use.head != CLASH or isinstance(content, Rule)
    ]


def _clause_uses(clauses: list[Clause]) -> list[_Use]:
    """Generated predicates give way to the user's that they stand for."""
    reads: dict[tuple[Predicate, bool], list[tuple[Predicate, bool]]] = {}
    for clause in clauses:
        for head in clause.defines:
            for under_not in (False, True):
                reads.setdefault((head, under_not), []).extend(
                    (atom.predicate, under_not or isinstance(condition, Not))
                    for condition in clause.body
                    if isinstance(atom := atom_of(condition), Atom)
                )
    helpers = {key: found for key, found in reads.items() if is_generated(key[0].name)}
    return [
        _Use(body, head, negated)
        for (head, under_not), found in reads.items()
        if not under_not and (head == CLASH or not is_generated(head.name))
        for body, negated in sorted(reachable(helpers, found))
        if not is_generated(body.name)
    ]


def _rule_uses(rule: Rule) -> Iterator[_Use]:
    """A `not` in a head only frees its atom, so it defines nothing."""
    atoms = [atom for atom in rule.head if not isinstance(atom, Not)]
    heads = _mentioned(tuple(atoms)) if atoms else [CLASH]
    heads += [SAME] * any(isinstance(atom, Comparison | SameIndividualAtom) for atom in atoms)
    for condition in rule.body:
        for body in [SAME] if isinstance(atom_of(condition), SameIndividualAtom) else _mentioned(condition):
            yield from (_Use(body, head, isinstance(condition, Not)) for head in heads)


def _axiom_uses(axiom: object) -> list[_Use]:
    """For an axiom that is no set of rules: from each name on one side to each on the other."""
    sides: list[tuple[object, object]] = []
    match axiom:
        case ax.SubClassOf(sub, sup) | ax.SubRelationOf(sub, sup):
            sides = [(sub, sup)]
        case ax.ObjectPropertyDomain(role, concept) | ax.ObjectPropertyRange(role, concept):
            sides = [(role, concept)]
        case ax.DataPropertyDomain(prop, concept):
            sides = [(prop, concept)]
        case ax.EquivalentClasses(operands):
            sides = [(one, other) for one in operands for other in operands if one != other]
        case ax.DisjointUnion(whole, operands):
            sides = [(whole, operands), (operands, whole)]
    return [
        _Use(body, head) for left, right in sides for body in _mentioned(left) for head in _mentioned(right)
    ]


def _mentioned(value: object) -> list[Predicate]:
    names = Vocabulary()
    names.add(value)
    return sorted(names.open_predicates() | names.rule_predicates)
