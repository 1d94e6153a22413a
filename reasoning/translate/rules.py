"""The user's rules and queries as clauses, in the steps that all semantics share.

What is left for a semantics to decide: class and relation expressions as atoms, `sameAs`,
`differentFrom`, `=` and `!=` between individuals, and any head that is not an `Atom`.
"""

from collections.abc import Iterable
from itertools import count

from reasoning.model.axioms import DatatypeDefinition
from reasoning.model.document import FactBlock, FactKind, Statement
from reasoning.model.entities import Datatype
from reasoning.model.expressions import ClassExpression, DataRange
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.names import GENERATED, OWL_THING, SWRLB, generated, is_named, local_name
from reasoning.model.node import Node, rewrite, walk
from reasoning.model.program import SAME, Clause
from reasoning.model.rules import (
    AnyAtom,
    Atom,
    Body,
    BuiltInAtom,
    Comparison,
    Condition,
    DataRangeAtom,
    Not,
    Query,
    Rule,
    arguments_of,
    class_atom,
    variables_of,
    with_arguments,
)
from reasoning.model.terms import WILDCARD, Constant, Literal, Operation, Predicate, Term, Variable
from reasoning.model.values import canonical
from reasoning.solvers.conditions import is_computed, schedule
from reasoning.translate.sorts import Sort, sort_of

THINGS = Predicate(OWL_THING, 1)
INDIVIDUALS = Predicate(generated("individual"), 1)
VALUES = Predicate(generated("value"), 1)
CONSTANTS = Predicate(generated("constant"), 1)
"""Domains: all individuals, the named ones, the values, and the last two together."""

_DOMAIN_OF = {Sort.INDIVIDUAL: INDIVIDUALS, Sort.VALUE: VALUES, None: CONSTANTS}
_COMPARISONS = {
    SWRLB + "equal": "=", SWRLB + "notEqual": "!=", SWRLB + "lessThan": "<",
    SWRLB + "lessThanOrEqual": "<=", SWRLB + "greaterThan": ">", SWRLB + "greaterThanOrEqual": ">=",
}  # fmt: skip


def clauses_of(statement: Statement, kb: KnowledgeBase) -> list[Clause]:
    """A rule's clauses, followed by those of the generated predicates that they use."""
    rule = statement.content
    assert isinstance(rule, Rule)
    heads = [rule.head] if rule.disjunctive or not rule.head else [(atom,) for atom in rule.head]
    return _normalise([(head, rule.body) for head in heads], statement, kb)


def query_clauses(query: Query, name: str, kb: KnowledgeBase) -> list[Clause]:
    """Clauses that define `name`, over the query's variables, as its answers."""
    head = (Atom(name, tuple(query.variables)),)
    source = next((s for s in kb.queries if s.content is query), None) or Statement(query)
    return _normalise([(head, body) for body in query.alternatives], source, kb)


def query_predicate(query: Query, index: int) -> Predicate:
    return Predicate(generated(f"query{index + 1}"), len(query.variables))


def instance_query(what: Predicate | ClassExpression) -> Query:
    """The query, without reported variables, whether something has an instance."""
    if isinstance(what, Predicate):
        return Query(((Atom(what.name, (WILDCARD,) * what.arity),),))
    return Query(((class_atom(what, WILDCARD),),))


def domain_blocks(kb: KnowledgeBase, clauses: Iterable[Clause]) -> list[FactBlock]:
    """The facts of those domain predicates that the clauses read."""
    read = {predicate for clause in clauses for predicate in clause.reads}
    if SAME in read:  # Everything is equal to itself.
        read.add(THINGS)
    blocks = []
    for domain in (THINGS, INDIVIDUALS, VALUES, CONSTANTS):
        if domain in read:
            members: list[Constant] = []
            if domain != VALUES:
                members += sorted(i for i in kb.vocabulary.individuals if domain == THINGS or is_named(i))
            if domain in (VALUES, CONSTANTS):
                members += values_of(kb)
            blocks.append(FactBlock(domain.name, FactKind.RULE, (members,)))
    return blocks


def values_of(kb: KnowledgeBase) -> list[Literal]:
    """The distinct values that facts, axioms and rules mention."""
    cells = [cell for block in kb.blocks for column in block.value_columns for cell in column]
    nodes = walk(tuple(statement.content for statement in kb.axioms + kb.rules))
    literals = dict.fromkeys(item for item in (*cells, *nodes) if isinstance(item, Literal))
    return list(dict.fromkeys(map(canonical, literals)))


def expand_datatypes(data_range: DataRange, kb: KnowledgeBase) -> DataRange:
    """Put the definitions in place of defined datatypes. A circular one is left as a name."""
    definitions = {a.datatype: a.range for s in kb.axioms if isinstance(a := s.content, DatatypeDefinition)}

    def expand(value: DataRange, inside: frozenset[Datatype]) -> DataRange:
        def change(node: Node) -> Node:
            if isinstance(node, Datatype) and node in definitions and node not in inside:
                return expand(definitions[node], inside | {node})
            return node

        return rewrite(value, change)

    return expand(data_range, frozenset())


def _normalise(rules: list[tuple[Body, Body]], source: Statement, kb: KnowledgeBase) -> list[Clause]:
    clauses, helpers = [], []
    for head, body in rules:
        rule = _Normaliser(source, kb, {variable.name for variable in variables_of((head, body))})
        conditions = [rule.condition(condition) for condition in body]
        head = tuple(map(rule.head, head))
        clauses.append(Clause(head, _range_variables(head, (*conditions, *rule.equations), kb), source))
        helpers += rule.helpers
    return clauses + list(dict.fromkeys(helpers))


class _Normaliser:
    def __init__(self, source: Statement, kb: KnowledgeBase, taken: set[str]) -> None:
        self.equations: list[Condition] = []
        self.helpers: list[Clause] = []
        self._source = source
        self._kb = kb
        self._fresh = (Variable(f"_{n}") for n in count(1) if f"_{n}" not in taken)

    def head(self, condition: Condition) -> Condition:
        return Not(self._atom(condition.atom)) if isinstance(condition, Not) else self._atom(condition)

    def condition(self, condition: Condition) -> Condition:
        if (
            isinstance(condition, Not)
            and not is_computed(condition)
            and WILDCARD in arguments_of(condition.atom)
        ):
            return Not(self._atom(self._projection(condition.atom)))
        return self.head(condition)

    def _projection(self, atom: AnyAtom) -> Atom:
        """A generated atom that holds if this one does for some value of each `_`."""
        arguments = arguments_of(atom)
        pattern = with_arguments(
            atom,
            tuple(Variable(f"_{n}" if term == WILDCARD else f"X{n}") for n, term in enumerate(arguments, 1)),
        )
        hint = local_name(atom.name) if isinstance(atom, Atom) else "instance"
        name = generated(f"some_{hint}{GENERATED}{pattern!r}")
        kept = [n for n, term in enumerate(arguments) if term != WILDCARD]
        head = Atom(name, tuple(arguments_of(pattern)[n] for n in kept))
        self.helpers.append(Clause((head,), (pattern,), self._source))
        return Atom(name, tuple(arguments[n] for n in kept))

    def _atom(self, atom: AnyAtom) -> AnyAtom:
        match atom:
            case BuiltInAtom(name, (left, right)) if name in _COMPARISONS:
                atom = Comparison(_COMPARISONS[name], left, right)
            case DataRangeAtom(data_range, argument):
                atom = DataRangeAtom(expand_datatypes(data_range, self._kb), argument)
        return with_arguments(atom, tuple(self._term(term, is_computed(atom)) for term in arguments_of(atom)))

    def _term(self, term: Term, may_compute: bool) -> Term:
        if term == WILDCARD:
            return next(self._fresh)
        if isinstance(term, Operation) and not may_compute:
            variable = next(self._fresh)
            self.equations.append(Comparison("=", variable, term))
            return variable
        return canonical(term) if isinstance(term, Literal) else term


def _range_variables(head: Body, body: Body, kb: KnowledgeBase) -> Body:
    """Add a domain atom for each variable that the body does not bind."""
    negated = tuple(c for c in body if isinstance(c, Not) and not is_computed(c))
    computed = {c.left for c in body if isinstance(c, Comparison) and isinstance(c.right, Operation)}
    candidates = sorted(variables_of((negated, head, body)), key=lambda variable: variable in computed)
    bound = schedule(body).bound
    for variable in candidates:
        if variable not in bound:
            domain = _DOMAIN_OF[sort_of(variable, body + head, kb.vocabulary)]
            body = (Atom(domain.name, (variable,)), *body)
            bound = schedule(body).bound
    return body
