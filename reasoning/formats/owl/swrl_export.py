"""Turns rules into SWRL, where that keeps their meaning, with atoms that show their predicate's kind."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import count

from reasoning.formats.owl.iris import RESERVED
from reasoning.model import axioms as ax
from reasoning.model import rules as r
from reasoning.model.document import FactBlock
from reasoning.model.entities import Class, DataProperty, ObjectProperty
from reasoning.model.expressions import ObjectInverseOf
from reasoning.model.names import SWRLB
from reasoning.model.node import rewrite
from reasoning.model.terms import WILDCARD, Literal, Operation, Predicate, Term, Variable
from reasoning.model.vocabulary import Vocabulary

_COMPARISONS = {
    "=": "equal", "!=": "notEqual", "<": "lessThan", "<=": "lessThanOrEqual",
    ">": "greaterThan", ">=": "greaterThanOrEqual",
}  # fmt: skip
_OPERATIONS = {
    ("+", 2): "add",
    ("-", 2): "subtract",
    ("*", 2): "multiply",
    ("/", 2): "divide",
    ("-", 1): "unaryMinus",
}
_INDIVIDUAL, _VALUE = "individual", "value"


class NotSwrl(Exception):
    """Says what the rule has that SWRL lacks."""


class Sorts:
    """Whether each variable, and each position of a closed predicate, holds individuals, values or both."""

    def __init__(self, rules: Iterable[r.Rule], blocks: Iterable[FactBlock], vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self._sorts: defaultdict[object, set[str]] = defaultdict(set)
        self._links: defaultdict[object, list[object]] = defaultdict(list)
        for block in blocks:
            for position, column in enumerate(block.columns):
                self._sorts[block.predicate, position] |= {
                    _VALUE if k is Literal else _INDIVIDUAL for k in map(type, column)
                }
        for rule in rules:
            for condition in rule.head + rule.body:
                self._note(rule, r.atom_of(condition))
        pending = list(self._sorts)
        while pending:
            place = pending.pop()
            for other in self._links[place]:
                if not self._sorts[place] <= self._sorts[other]:
                    self._sorts[other] |= self._sorts[place]
                    pending.append(other)

    def _note(self, rule: r.Rule, atom: r.AnyAtom) -> None:
        arguments = r.arguments_of(atom)
        sorts: list[str | None] = [None] * len(arguments)
        match atom:
            case r.Atom(name) if self.vocabulary.is_open(atom.predicate):
                kinds = [name in self.vocabulary.object_properties, name in self.vocabulary.data_properties]
                sorts = [_INDIVIDUAL, None if kinds[0] == kinds[1] else _VALUE if kinds[1] else _INDIVIDUAL]
            case r.Atom():
                for position, term in enumerate(arguments):
                    self._link((atom.predicate, position), self._place(rule, term))
            case r.RelationAtom(relation):
                sorts = [_INDIVIDUAL, _VALUE if isinstance(relation, DataProperty) else _INDIVIDUAL]
            case r.ClassAtom() | r.SameIndividualAtom() | r.DifferentIndividualsAtom():
                sorts = [_INDIVIDUAL] * 2
            case r.Comparison("=" | "!=", left, right):
                self._link(self._place(rule, left), self._place(rule, right))
            case _:
                sorts = [_VALUE] * len(arguments)
        for term, sort in zip(arguments, sorts, strict=False):
            place = self._place(rule, term)
            if sort:
                self._sorts[place].add(sort)

    def _place(self, rule: r.Rule, term: Term) -> object:
        if isinstance(term, Variable) and term != WILDCARD:
            return rule, term
        place = object()
        if term != WILDCARD:
            self._sorts[place].add(_INDIVIDUAL if isinstance(term, str) else _VALUE)
        for variable in r.variables_of(term) if isinstance(term, Operation) else ():
            self._sorts[rule, variable].add(_VALUE)
        return place

    def _link(self, first: object, second: object) -> None:
        self._links[first].append(second)
        self._links[second].append(first)

    def of(self, rule: r.Rule, term: Term) -> set[str]:
        return self._sorts[self._place(rule, term)]

    def entity(self, predicate: Predicate) -> Class | ObjectProperty | DataProperty:
        """What a closed predicate is to other tools."""
        name, arity = predicate
        if arity not in (1, 2):
            raise NotSwrl("a predicate with no arguments, or more than two")
        if (
            name.startswith(RESERVED)
            or name in self.vocabulary.annotation_properties | self.vocabulary.datatypes
        ):
            raise NotSwrl("a predicate whose name OWL uses for something else")
        if _VALUE in self._sorts[predicate, 0] or len(self._sorts[predicate, 1]) > 1:
            raise NotSwrl("a predicate that has a value where OWL needs an individual")
        if arity == 1:
            return Class(name)
        return DataProperty(name) if _VALUE in self._sorts[predicate, 1] else ObjectProperty(name)


def as_swrl(rule: r.Rule, sorts: Sorts, semantics: str | None) -> r.Rule:
    """Raises `NotSwrl`."""
    if any(isinstance(condition, r.Not) for condition in rule.head + rule.body):
        raise NotSwrl("default negation")
    if rule.disjunctive and len(rule.head) > 1:
        raise NotSwrl("disjunction")
    if not all(re.fullmatch(r"[\w-]+", variable.name) for variable in r.variables_of(rule)):
        raise NotSwrl("a variable with such a name")
    return _Translation(rule, sorts, semantics).run()


def as_assertion(fact: r.Rule) -> ax.Assertion:
    """The assertion for a SWRL rule that has one ground atom and no body."""
    match fact.head:
        case (r.ClassAtom(concept, str(individual)),):
            return ax.ClassAssertion(concept, individual)
        case (r.RelationAtom(DataProperty() as name, (str(subject), Literal() as value)),):
            return ax.DataPropertyAssertion(name, subject, value)
        case (r.RelationAtom(ObjectProperty() as role, (str(subject), str(other))),):
            return ax.ObjectPropertyAssertion(role, subject, other)
    raise NotSwrl("such a fact")


class _Translation:
    def __init__(self, rule: r.Rule, sorts: Sorts, semantics: str | None) -> None:
        self.rule, self.sorts, self.semantics = rule, sorts, semantics
        taken = r.variables_of(rule)
        self.fresh: Iterator[Variable] = (v for n in count(1) if (v := Variable(f"_{n}")) not in taken)
        self.body: list[r.Condition] = []

    def run(self) -> r.Rule:
        for condition in self.rule.body:
            self.body.append(self.atom(r.atom_of(condition), in_head=False))
        head = tuple(self.atom(r.atom_of(condition), in_head=True) for condition in self.rule.head)
        return rewrite(
            r.Rule(head, tuple(self.body)), lambda node: next(self.fresh) if node == WILDCARD else node
        )

    def term(self, term: Term) -> Term:
        """Arithmetic becomes built-in atoms, ahead of the atom that uses their result."""
        if not isinstance(term, Operation):
            return term
        result = next(self.fresh)
        self.body.append(self.calculation(result, term))
        return result

    def calculation(self, result: Term, operation: Operation) -> r.BuiltInAtom:
        name = _OPERATIONS[operation.operator, len(operation.operands)]
        return r.BuiltInAtom(SWRLB + name, (result, *map(self.value, operation.operands)))

    def individual(self, term: Term) -> Term:
        if isinstance(term, Literal | Operation):
            raise NotSwrl("a value where OWL needs an individual")
        return term

    def value(self, term: Term) -> Term:
        if isinstance(term, str):
            raise NotSwrl("an individual where OWL needs a value")
        return self.term(term)

    def atom(self, atom: r.AnyAtom, in_head: bool) -> r.AnyAtom:
        match atom:
            case r.Atom(_, arguments):
                entity = self.entity(atom)
                typed = (
                    r.ClassAtom(entity, arguments[0])
                    if isinstance(entity, Class)
                    else r.RelationAtom(entity, arguments)
                )
                return self.atom(typed, in_head)
            case r.ClassAtom(concept, argument):
                return r.ClassAtom(concept, self.individual(argument))
            case r.RelationAtom(DataProperty() as name, (subject, value)):
                return r.RelationAtom(name, (self.individual(subject), self.value(value)))
            case r.RelationAtom(ObjectProperty() | ObjectInverseOf() as role, (subject, value)):
                return r.RelationAtom(role, (self.individual(subject), self.individual(value)))
            case r.DataRangeAtom(data_range, argument):
                return r.DataRangeAtom(data_range, self.value(argument))
            case r.BuiltInAtom(name, arguments):
                return r.BuiltInAtom(name, tuple(map(self.term, arguments)))
            case r.SameIndividualAtom(left, right) | r.DifferentIndividualsAtom(left, right):
                return type(atom)(self.individual(left), self.individual(right))
            case r.Comparison():
                return self.comparison(atom, in_head)
        raise NotSwrl("a relation expression")

    def entity(self, atom: r.Atom) -> Class | ObjectProperty | DataProperty:
        vocabulary, (name, arity) = self.sorts.vocabulary, atom.predicate
        if atom.predicate in vocabulary.relations:
            raise NotSwrl("an n-ary relation")
        if not vocabulary.is_open(atom.predicate):
            return self.sorts.entity(atom.predicate)
        if arity == 1:
            return Class(name)
        holds_values = self.sorts.of(self.rule, atom.arguments[1]) == {_VALUE}
        is_data = name in vocabulary.data_properties and (
            holds_values or name not in vocabulary.object_properties
        )
        return DataProperty(name) if is_data else ObjectProperty(name)

    def comparison(self, atom: r.Comparison, in_head: bool) -> r.AnyAtom:
        operator, left, right = atom.operator, atom.left, atom.right
        sorts = self.sorts.of(self.rule, left) | self.sorts.of(self.rule, right)
        if sorts == {_INDIVIDUAL} and operator == "=":
            return r.SameIndividualAtom(left, right)
        if sorts == {_INDIVIDUAL} and operator == "!=" and self.semantics == "owl":
            return r.DifferentIndividualsAtom(left, right)
        if sorts != {_VALUE} or in_head:
            raise NotSwrl("a comparison that means something else in SWRL")
        for result, operation in ((left, right), (right, left)):
            if operator == "=" and isinstance(operation, Operation):
                return self.calculation(self.value(result), operation)
        return r.BuiltInAtom(SWRLB + _COMPARISONS[operator], (self.value(left), self.value(right)))
