"""A knowledge base and its queries as one program under the open answer set semantics."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model.document import FactBlock, FactKind, Statement
from reasoning.model.entities import DataProperty
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.names import GENERATED, OWL_NOTHING, generated
from reasoning.model.node import walk
from reasoning.model.program import Clause, Program
from reasoning.model.rules import (
    Atom,
    Body,
    ClassAtom,
    Condition,
    Not,
    Query,
    Rule,
    atom_of,
    is_hidden,
    variables_of,
)
from reasoning.model.terms import Literal, Predicate
from reasoning.model.values import canonical
from reasoning.model.vocabulary import Vocabulary, merge
from reasoning.semantics.g_hybrid.fragment import is_closed, is_idle
from reasoning.semantics.g_hybrid.phi import Phi, X, top, variables
from reasoning.translate.elements import negate, over_things, thing
from reasoning.translate.equality import Names
from reasoning.translate.rules import (
    CONSTANTS,
    INDIVIDUALS,
    THINGS,
    VALUES,
    clauses_of,
    query_clauses,
    query_predicate,
    values_of,
)
from reasoning.translate.sorts import Sort

Sorts: TypeAlias = tuple[Sort | None, ...]
"""What each argument of an open predicate can be. None allows individuals and values."""


class Theory(NamedTuple):
    """Φ(O) ∪ P. `THINGS` holds of the domain's individuals, and of no value.

    A clause's head has at most one atom, and perhaps negated closed ones. Names that are asserted
    to be the same have been replaced by one of them.
    """

    program: Program
    free: dict[Predicate, Sorts]
    """The open predicates, whose free rules are not in the program."""
    goals: list[Predicate]
    names: Names
    individuals: list[str]
    groups: dict[str, set[int]]
    """Two names with a group in common are asserted to differ."""
    values: list[Literal]
    has_values: bool

    def differ(self, first: str, second: str) -> bool:
        return first != second and not self.groups.get(first, set()).isdisjoint(self.groups.get(second, ()))


def theory_of(kb: KnowledgeBase, queries: Sequence[Query] = ()) -> Theory:
    about_names = (ax.SameIndividual, ax.DifferentIndividuals)
    builder = _Builder(kb, queries)
    builder.add_statements(s for s in kb.axioms if not isinstance(s.content, about_names))
    goals = [builder.add_query(query, index) for index, query in enumerate(queries)]
    free, program = builder.finish(builder.phi.tops)

    names = Names()
    for statement in kb.axioms:
        if isinstance(axiom := statement.content, ax.SameIndividual):
            names.merge((axiom.individuals[0], other) for other in axiom.individuals)
    groups: dict[str, set[int]] = {}
    for number, statement in enumerate(kb.axioms):
        if isinstance(axiom := statement.content, ax.DifferentIndividuals):
            members = [str(names.representative.get(name, name)) for name in axiom.individuals]
            if len(set(members)) < len(members):
                program.clauses.append(Clause((), (), statement))
            for member in members:
                groups.setdefault(member, set()).add(number)
    individuals = sorted({str(names.representative.get(i, i)) for i in builder.vocabulary.individuals})
    return Theory(
        names.apply(program), free, goals, names, individuals, groups, builder.values, builder.has_values
    )


def full_program(kb: KnowledgeBase) -> Program:
    """Φ(O) ∪ P as the paper has it, free rules included."""
    builder = _Builder(kb, ())
    builder.add_statements(kb.axioms)
    arities = {2} if kb.vocabulary.object_properties else set()
    free, program = builder.finish(builder.phi.tops | arities | {p.arity for p in kb.vocabulary.relations})
    atoms = [Atom(name, variables(arity)) for name, arity in [THINGS, *free]]
    rules = [Clause((atom, Not(atom))) for atom in atoms]  # 3, 7 and 8
    return Program([*rules, Clause((), (Not(thing(X)),)), *program.clauses], program.blocks)  # 5


class _Builder:
    def __init__(self, kb: KnowledgeBase, queries: Sequence[Query]) -> None:
        self._kb = kb
        asked = tuple(query.alternatives for query in queries)
        in_queries = Vocabulary()
        in_queries.add(asked)
        in_queries.classes -= {p.name for p in kb.vocabulary.closed_predicates() if p.arity == 1}
        self.vocabulary = merge([kb.vocabulary, in_queries])
        literals = [canonical(node) for node in walk(asked) if isinstance(node, Literal)]
        self.values = list(dict.fromkeys(values_of(kb) + literals))
        contents = tuple(statement.content for statement in kb.axioms + kb.rules)
        self.has_values = bool(self.values or self.vocabulary.data_properties) or any(
            isinstance(node, DataProperty | ex.DataRange) for node in walk((contents, asked))
        )
        self.phi = Phi(kb, self.has_values)
        self._free = {p: self._sorts(p) for p in sorted(self.vocabulary.open_predicates()) if p != THINGS}

    def add_statements(self, axioms: Iterable[Statement]) -> None:
        for statement in axioms:
            self.phi.add_axiom(statement)
        for statement in self._kb.rules:
            assert isinstance(statement.content, Rule)
            if not is_idle(statement.content, self._kb):
                self.phi.source = statement
                for clause in clauses_of(statement, self._kb):
                    self._add_rule(clause, {INDIVIDUALS.name, CONSTANTS.name})

    def add_query(self, query: Query, index: int) -> Predicate:
        goal = query_predicate(query, index)
        for clause in query_clauses(query, goal.name, self._kb):
            self.phi.source = clause.source
            self._add_rule(clause, {INDIVIDUALS.name}, goal in clause.defines)
        return goal

    def finish(self, tops: set[int]) -> tuple[dict[Predicate, Sorts], Program]:
        phi, free = self.phi, self._free
        phi.source = None
        blocks = [block for block in self._kb.blocks if block.predicate != THINGS]
        used = {p for clause in phi.clauses for p in clause.reads + clause.defines}
        nothing = Predicate(OWL_NOTHING, 1)
        if nothing in used or nothing in free:
            free[nothing] = (Sort.INDIVIDUAL,)
            phi.add((), (Atom(OWL_NOTHING, (X,)),))
        if not used.isdisjoint((CONSTANTS, VALUES)):
            blocks.append(FactBlock(VALUES.name, FactKind.RULE, ([*self.values],)))
            for domain in (THINGS, VALUES):
                phi.add((Atom(CONSTANTS.name, (X,)),), (Atom(domain.name, (X,)),))
        for predicate, sorts in list(free.items()):
            atom = Atom(predicate.name, variables(predicate.arity))
            if predicate.arity in tops and Sort.VALUE not in sorts:  # 4
                phi.add((), (atom, Not(Atom(top(predicate.arity).name, atom.arguments))))
            for condition in self._well_sorted(atom):
                phi.add((), (atom, negate(condition)))
        for statement in self._kb.axioms:
            if 2 in tops and isinstance(denial := statement.content, ax.NegativeObjectPropertyAssertion):
                phi.add((Atom(top(2).name, (denial.subject, denial.value)),), ())
        free.update({top(arity): (None,) * arity for arity in sorted(tops)})
        return free, Program(phi.clauses, blocks)

    def _add_rule(self, clause: Clause, domains: set[str], is_goal: bool = False) -> None:
        """Whatever is classical in the head moves to the body, but for a single open atom."""
        head: list[Condition] = []
        body = [
            thing(c.arguments[0]) if isinstance(c, Atom) and c.name in domains else self.phi.condition(c)
            for c in clause.body
        ]
        for condition in dict.fromkeys(clause.head):
            single = isinstance(condition, Atom) and len(clause.head) == 1 and condition.predicate != THINGS
            if single or is_closed(atom_of(condition), self._kb):
                head.append(condition)
            else:
                body.append(negate(self.phi.condition(condition)))
            if not isinstance(condition, Not):
                body += self._well_sorted(condition)
        conditions = over_things(tuple(head), tuple(dict.fromkeys(body)))
        self.phi.add(tuple(head), tuple(self._projected(conditions)) if is_goal else conditions)

    def _projected(self, body: Body) -> Iterator[Condition]:
        """Give each atom with `_` a predicate of its own, which leaves the query's rule only its answers."""
        uses = Counter(variable for condition in body for variable in variables_of(condition))
        for condition in body:
            kept = tuple(v for v in variables_of(condition) if not is_hidden(v) or uses[v] > 1)
            if isinstance(condition, Atom) and len(kept) < len(variables_of(condition)):
                head = Atom(generated(f"some{GENERATED}{len(self.phi.clauses)}"), kept)
                self.phi.add((head,), (condition,))
                yield head
            else:
                yield condition

    def _well_sorted(self, atom: Condition) -> list[Condition]:
        """What keeps values out of classes, and individuals out of a data property's range."""
        if not self.has_values:
            return []
        if isinstance(atom, ClassAtom):
            return [thing(atom.argument)]
        if not (isinstance(atom, Atom) and atom.predicate in self._free):
            return []
        pairs = zip(atom.arguments, self._free[atom.predicate], strict=True)
        return [thing(term) if sort is Sort.INDIVIDUAL else Not(thing(term)) for term, sort in pairs if sort]

    def _sorts(self, predicate: Predicate) -> Sorts:
        vocabulary = self.vocabulary
        if predicate in vocabulary.relations:
            return (None,) * predicate.arity
        if predicate.arity == 1 or predicate.name not in vocabulary.data_properties:
            return (Sort.INDIVIDUAL,) * predicate.arity
        return Sort.INDIVIDUAL, None if predicate.name in vocabulary.object_properties else Sort.VALUE
