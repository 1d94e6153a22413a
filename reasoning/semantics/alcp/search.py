"""Answers and models: clingo labels the named nodes, and each child that it assumes is checked for a tree."""

from collections.abc import Iterator, Sequence
from itertools import count

from msgspec.structs import replace

from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model import limits
from reasoning.model.diagnostics import Diagnostic, Severity, warning
from reasoning.model.document import FactBlock, FactKind, Statement
from reasoning.model.entities import THING, Class
from reasoning.model.knowledge import KnowledgeBase, Layer
from reasoning.model.monitor import Monitor
from reasoning.model.names import ANONYMOUS
from reasoning.model.program import Clause, Program
from reasoning.model.results import Answers, Model, Models, Outcome, Truth, Verdict
from reasoning.model.rules import Atom, Query, Rule, variables_of
from reasoning.model.terms import Constant, Fact, Predicate, Tables, is_named_row
from reasoning.semantics.alcp import graphs
from reasoning.semantics.alcp.labels import CHILD, Labels, S, exported
from reasoning.semantics.alcp.matches import Matches
from reasoning.semantics.alcp.preprocessing import ROOT, Preprocessed, X, alternatives, role_of, subconcepts
from reasoning.semantics.alcp.subtrees import State, Subtrees, as_fact, slot_of
from reasoning.solvers.refinement import RefiningSolver
from reasoning.solvers.stable import Nogood
from reasoning.translate.elements import thing
from reasoning.translate.equality import is_users
from reasoning.translate.rules import THINGS, instance_query

_NEW_INDIVIDUAL = "urn:surnia:new-individual"


def answer(kb: KnowledgeBase, queries: Sequence[Query], possible: bool, monitor: Monitor) -> Outcome:
    """A query with a new `not` or `only` class adds choices to every node, so it is answered on its own."""
    closure = Preprocessed(kb).closure if subconcepts(tuple(queries)) else {}
    groups: dict[frozenset[ex.ClassExpression], list[int]] = {frozenset(): []}
    for index, query in enumerate(queries):
        added = frozenset(c for c in subconcepts(query) if alternatives(c) and c not in closure)
        groups.setdefault(added, []).append(index)
    answers: list[Answers] = [{} for _ in queries]
    for added, indices in groups.items():
        search = _Search(kb, [queries[index] for index in indices], monitor)
        solver = search.solver(search.pre.goals)
        certain = solver.cautious()
        if certain is None and not added:
            return Outcome(Verdict.INCONSISTENT)
        if certain is None:
            message = "With the classes of a query in its closure, the knowledge base has no model."
            monitor.report(warning("query-without-model", message), incomplete=True)
            continue
        brave = (solver.brave() if possible and indices else None) or {}
        for index, goal in zip(indices, search.pre.goals, strict=True):
            rows = dict.fromkeys(brave.get(goal, ()), Truth.POSSIBLE) | dict.fromkeys(
                certain[goal], Truth.TRUE
            )
            answers[index] = {row: truth for row, truth in rows.items() if is_named_row(row)}
    return Outcome(Verdict.CONSISTENT, answers)


def satisfiable(kb: KnowledgeBase, what: Predicate | ex.ClassExpression, monitor: Monitor) -> bool:
    """Does some model have an instance? For a concept or a role, new individuals may be made one."""
    search = _Search(kb, [instance_query(what)], monitor)
    if search.solver([]).satisfiable([Fact(search.pre.goals[0].name, ())]):
        return True
    if isinstance(what, Predicate) and what.name in kb.vocabulary.data_properties:
        return _Search(kb, [], monitor).solver([]).satisfiable()
    if isinstance(what, Predicate) and not kb.vocabulary.is_open(what):
        return False
    new = tuple(f"{_NEW_INDIVIDUAL}-{n}" for n in range(what.arity if isinstance(what, Predicate) else 1))
    if isinstance(what, Predicate):
        layer = Layer("", (), (Statement(Rule((Atom(what.name, new),))),), ())
    else:
        layer = Layer("", (Statement(ax.ClassAssertion(what, new[0])),), (), ())
    vocabulary = replace(kb.vocabulary, individuals=kb.vocabulary.individuals.union(new))
    extended = replace(kb, layers=(*kb.layers, layer), vocabulary=vocabulary)
    return _Search(extended, [], monitor).solver([]).satisfiable()


def models(kb: KnowledgeBase, limit: int, monitor: Monitor) -> Models:
    """One completion graph for each way to label the named nodes and the edges between them."""
    search = _Search(kb, [], monitor)
    found = [search.graph(tables) for tables in search.labellings(limit)]
    return Models(Verdict.CONSISTENT if found else Verdict.INCONSISTENT, found)


class _Search:
    def __init__(self, kb: KnowledgeBase, queries: Sequence[Query], monitor: Monitor) -> None:
        monitor.phase("Translating")
        self.pre = Preprocessed(kb, queries)
        self._kb, self._monitor = kb, monitor
        self._labels = labels = Labels(self.pre)
        matches = Matches(labels)
        monitor.method = "Completion graphs" if labels.slots else "Stable models"
        self._subtrees = Subtrees(labels, matches, monitor)
        self._program = labels.program(self._named_program(matches))
        self._shared: set[State] = set()
        inherited = [self.pre.has(u) for role in labels.roles for u in labels.universals.get(role, ())]
        exports = [exported(name, X, S) for names in labels.exports.values() for name in names]
        self._of_children = list(dict.fromkeys([CHILD, *(atom.predicate for atom in inherited + exports)]))

    def solver(self, shown: Sequence[Predicate]) -> RefiningSolver:
        solver = RefiningSolver(self._program, shown, self._monitor)
        if self._labels.slots:
            solver.check_with(self._of_children, self._check)
        return solver

    def labellings(self, limit: int) -> Iterator[Tables]:
        pre = self.pre
        stated = [p for clause in pre.rules for p in clause.defines] + [
            block.predicate for block in pre.blocks
        ]
        named = list(
            dict.fromkeys([*filter(is_users, stated), *(Predicate(n, 1) for n in pre.names.values())])
        )
        if not self._labels.slots:
            yield from self.solver(named).models(limit)
            return
        solver = self.solver(list(dict.fromkeys(named + self._of_children)))
        open_atoms = [fact for p in named for fact, is_fact in solver.atoms(p).items() if not is_fact]
        for _ in range(limit) if limit else count():
            if (tables := solver.model()) is None:
                return
            yield tables
            true = _facts(tables)
            solver.forbid([([a for a in open_atoms if a in true], [a for a in open_atoms if a not in true])])

    def graph(self, tables: Tables) -> Model:
        pre, true = self.pre, _facts(tables)
        taken = self._kb.vocabulary.individuals

        def names() -> Iterator[str]:
            return (name for n in count(1) if (name := f"{ANONYMOUS}{n}") not in taken)

        def spelled(node: Constant) -> str:
            return f"{ANONYMOUS}0" if node == ROOT else str(node)

        named = Model([])
        for predicate, rows in tables.items():
            if is_users(predicate) and predicate != THINGS:
                named.true += [
                    Fact(predicate.name, tuple(spelled(c) if c == ROOT else c for c in row)) for row in rows
                ]
        classes = {Class(name): name for name in sorted(self._kb.vocabulary.classes)}
        concepts = [(concept, name) for concept, name in (classes | pre.names).items() if concept != THING]
        for node in pre.nodes:
            named.labels[spelled(node)] = [
                concept for concept, name in concepts if Fact(name, (node,)) in true
            ]
        roles = {slot: role_of(concept) for slot, concept in self._labels.slots.items()}
        numbers, trees = graphs.distinct_trees(self._subtrees.nodes, roles)
        roots = [
            (spelled(node), roles[slot_of(state)], numbers[state]) for node, state in self._children(true)
        ]
        depth = max([2, *(len(variables_of(clause.body)) for clause in pre.rules)])
        if model := graphs.unfolded(named, roots, trees, depth, names()):
            return model
        message = (
            f"Under {depth}-blocking a completion graph has over {limits.MAX_GRAPH_NODES:,} unnamed nodes. "
            "It is shown folded: a node is blocked by the first one with the same tree, wherever that is."
        )
        self._monitor.report(Diagnostic(Severity.INFO, "folded-graph", message))
        return graphs.folded(named, roots, trees, names())

    def _named_program(self, matches: Matches) -> Program:
        """The ABox and the user's rules give concepts to named nodes, and never to values."""
        pre, labels = self.pre, self._labels
        given = {Predicate(name, 1): concept for concept, name in pre.names.items()}
        clauses = [*labels.along_edges(), *matches.tables()]
        for clause in matches.named:
            match clause.head:
                case (Atom(_, (term,)) as head,) if head.predicate in given:
                    head = labels.given(given[head.predicate], term)
                    clauses.append(Clause((head,), (*clause.body, thing(term)), clause.source))
                case _:
                    clauses.append(clause)
        blocks = [
            replace(block, name=labels.given(given[block.predicate]).name)
            if block.predicate in given
            else block
            for block in pre.blocks
        ]
        return Program(
            clauses, [*blocks, FactBlock(THINGS.name, FactKind.RULE, ([*pre.nodes],))], self._kb.externals
        )

    def _children(self, true: set[Fact]) -> Iterator[tuple[Constant, State]]:
        places = sorted((str(fact.row[0]), str(fact.row[1])) for fact in true if fact.name == CHILD.name)
        return ((node, self._subtrees.state(node, slot, true.__contains__)) for node, slot in places)

    def _check(self, true: set[Fact]) -> Iterator[Nogood]:
        """What one node's child cannot be, no other's can."""
        for parent, state in self._children(true):
            if obstacle := self._subtrees.obstacle(state):
                slot, traits = slot_of(obstacle), sorted(obstacle)
                for node in [parent] if obstacle in self._shared else self.pre.nodes:
                    facts = [(as_fact(trait, node, slot), trait.holds) for trait in traits]
                    yield (
                        [fact for fact, holds in facts if holds],
                        [fact for fact, holds in facts if not holds],
                    )
                self._shared.add(obstacle)


def _facts(tables: Tables) -> set[Fact]:
    return {Fact(predicate.name, row) for predicate, rows in tables.items() for row in rows}
