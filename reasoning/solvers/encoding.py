"""Programs as text for clingo."""

from collections.abc import Collection, Iterator
from itertools import chain

from reasoning.model.digraph import component_numbers
from reasoning.model.monitor import Monitor
from reasoning.model.node import walk
from reasoning.model.program import PRECEDES, Clause, Program, dependencies
from reasoning.model.rules import (
    Atom,
    BuiltInAtom,
    Comparison,
    Condition,
    Not,
    arguments_of,
    atom_of,
    variables_of,
)
from reasoning.model.terms import Constant, Literal, Operation, Predicate, Term, Variable
from reasoning.solvers.callbacks import Callbacks, Site
from reasoning.solvers.conditions import Computation, schedule
from reasoning.solvers.symbols import Symbols

_ORDERS = ("<", "<=", ">", ">=")


def constants_of(clauses: Collection[Clause]) -> Iterator[Constant]:
    """The constants that stand as arguments or operands."""
    for clause in clauses:
        for condition in clause.head + clause.body:
            for term in arguments_of(atom_of(condition)):
                if isinstance(term, Operation):
                    yield from (node for node in walk(term) if isinstance(node, Literal))
                elif not isinstance(term, Variable):
                    yield term


class Encoder:
    def __init__(self, program: Program, monitor: Monitor) -> None:
        columns = (column for block in program.blocks for column in block.columns)
        self.symbols = Symbols(chain(chain.from_iterable(columns), constants_of(program.clauses)))
        self.callbacks = Callbacks(self.symbols, program.externals, monitor)
        self._program = program
        self._component = component_numbers(dependencies(program.clauses))
        self._variables: dict[Variable, str] = {}
        self._identity = self.symbols.equality_is_identity and not any(
            isinstance(condition, BuiltInAtom) for clause in program.clauses for condition in clause.body
        )

    def parts(self, shown: Collection[Predicate]) -> Iterator[str]:
        yield "".join(map(self.clause, self._program.clauses))
        yield from map(self.symbols.facts, self._program.blocks)
        yield "#show." + "".join(f"#show {self.symbols.name(p)}/{p.arity}." for p in shown)

    def clause(self, clause: Clause) -> str:
        self._variables = {}
        head = ";".join(map(self.literal, clause.head))
        head = "{" + head + "}" if clause.choice else head
        if all(isinstance(atom_of(condition), Atom) for condition in clause.body):
            return f"{head}:-{','.join(map(self.literal, clause.body))}.\n"
        plan = schedule(clause.body)
        if plan.stuck:
            raise ValueError(f"nothing binds the variables of {plan.stuck[0]}")
        lookups = list(map(self.literal, plan.lookups))
        calls = [self._call(clause, computation) for computation in plan.computations]
        bodies = self._cases(plan.computations, calls)
        return "".join(f"{head}:-{','.join(lookups + body)}.\n" for body in bodies)

    def failure_probe(self, site: int) -> str:
        """A rule for `undefined(site, inputs)`, where all that does not depend on the site holds.

        clingo may try a computation before the test that guards it, so a failed call alone is no warning.
        """
        clause, computation, _ = self.callbacks.sites[site]
        failing = [self.callbacks.sites[number] for number in self.callbacks.undefined if number >= site]
        later = {other.computation.condition for other in failing if other.clause is clause}
        self._variables = {}
        plan = schedule(tuple(condition for condition in clause.body if condition not in later))
        body = [self.literal(c) for c in plan.lookups if plan.bound.issuperset(variables_of(c))]
        body += [self._call(clause, other) for other in plan.computations]
        if not plan.bound.issuperset(computation.inputs):
            return ""
        body.append(f"U=@failed({self._arguments(site, computation)})")
        return f"undefined({site},U):-{','.join(body)}.\n"

    def literal(self, condition: Condition) -> str:
        if isinstance(condition, Not):
            return "not " + self.literal(condition.atom)
        if not isinstance(condition, Atom):
            raise TypeError(f"a solver cannot look up {condition}")
        name = self.symbols.name(condition.predicate)
        return f"{name}({','.join(map(self._term, condition.arguments))})" if condition.arguments else name

    def _term(self, term: Term) -> str:
        if isinstance(term, Variable):
            return self._variables.setdefault(term, f"V{len(self._variables)}")
        if isinstance(term, Operation):
            raise TypeError(f"arithmetic outside a comparison: {term}")
        return self.symbols.code(term)

    def _arguments(self, site: int, computation: Computation) -> str:
        return ",".join([str(site), *map(self._term, computation.inputs)])

    def _call(self, clause: Clause, computation: Computation) -> str:
        """The literal that evaluates a computation."""
        condition = computation.condition
        if _is_plain(condition) and isinstance(condition, Comparison):
            equality = condition.operator in ("=", "!=") and (self._identity or computation.outputs)
            if equality or condition.operator == PRECEDES:
                return self._native(condition)
        elif self._identity and (assignment := _as_assignment(computation)):
            computation = assignment
        own = {self._component[predicate] for predicate in clause.defines}
        recursive = any(self._component.get(predicate) in own for predicate in clause.reads)
        site = len(self.callbacks.sites)
        self.callbacks.sites.append(Site(clause, computation, recursive))
        outputs = ",".join(map(self._term, computation.outputs))
        return f"({outputs})=@compute({self._arguments(site, computation)})"

    def _native(self, comparison: Comparison) -> str:
        operator = "<" if comparison.operator == PRECEDES else comparison.operator
        return f"{self._term(comparison.left)}{operator}{self._term(comparison.right)}"

    def _cases(self, computations: list[Computation], calls: list[str]) -> list[list[str]]:
        """Bodies that cover all instances: one in which clingo compares numbers itself, and the rest."""
        orders = {
            index: condition
            for index, (condition, _, _) in enumerate(computations)
            if isinstance(condition, Comparison) and condition.operator in _ORDERS and _is_plain(condition)
        }
        if not (orders and self.symbols.has_numbers):
            return [calls]
        terms = list(dict.fromkeys(self._term(term) for c in orders.values() for term in (c.left, c.right)))
        numeric = [f"{term}<0" for term in terms]
        native = [
            self._native(orders[index]) if index in orders else call for index, call in enumerate(calls)
        ]
        return [numeric + native] + [[*numeric[:i], f"{term}>=0", *calls] for i, term in enumerate(terms)]


def _is_plain(condition: Condition) -> bool:
    return not any(isinstance(term, Operation) for term in arguments_of(atom_of(condition)))


def _as_assignment(computation: Computation) -> Computation | None:
    """Read the test `Y = X + 1` as binding Y, which lets clingo join on it."""
    match computation.condition:
        case Comparison("=", Variable() as target, term) | Comparison("=", term, Variable() as target):
            inputs = tuple(variables_of(term))
            if target not in inputs:
                return Computation(computation.condition, inputs, (target,))
    return None
