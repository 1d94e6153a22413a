"""Equality of individuals: names are merged where that is certain, and facts copied only where not."""

from collections.abc import Callable, Iterable, Iterator
from itertools import product

from msgspec.structs import replace

from reasoning.model.document import FactBlock, FactKind
from reasoning.model.monitor import Monitor
from reasoning.model.names import is_generated
from reasoning.model.program import PRECEDES, SAME, Clause, Program
from reasoning.model.rules import Atom, Comparison, Condition, Not, arguments_of, atom_of, with_arguments
from reasoning.model.terms import Constant, Predicate, Row, Term, Variable
from reasoning.solvers.joins import joined_first
from reasoning.translate.relevance import relevant
from reasoning.translate.rules import THINGS

_MERGING_ROUNDS = 6
_X, _Y, _Z = Variable("X"), Variable("Y"), Variable("Z")


class Names:
    """Groups of names for one individual, each with a representative."""

    def __init__(self) -> None:
        self.representative: dict[Constant, Constant] = {}
        self.members: dict[Constant, list[Constant]] = {}

    def merge(self, pairs: Iterable[Row]) -> bool:
        """Join the groups of each pair, and tell whether anything changed."""
        changed = False
        for a, b in pairs:
            a, b = self.representative.get(a, a), self.representative.get(b, b)
            if a != b:
                if len(self.members.get(a, ())) < len(self.members.get(b, ())):
                    a, b = b, a
                moved = self.members.pop(b, [b])
                self.members.setdefault(a, [a]).extend(moved)
                self.representative.update(dict.fromkeys(moved, a))
                changed = True
        return changed

    def expand(self, rows: Iterable[Row]) -> Iterator[Row]:
        """Rows over representatives, in all their spellings."""
        if not self.members:
            return iter(rows)
        return (spelled for row in rows for spelled in product(*[self.members.get(c, (c,)) for c in row]))

    def apply(self, program: Program) -> Program:
        """The program over representatives."""
        if not self.members:
            return program
        clauses = [
            replace(c, head=tuple(map(self._rename, c.head)), body=tuple(map(self._rename, c.body)))
            for c in program.clauses
        ]
        return Program(clauses, list(map(self._rename_block, program.blocks)), program.externals)

    def _rename_block(self, block: FactBlock) -> FactBlock:
        columns = tuple(list(map(self.representative.get, column, column)) for column in block.columns)
        return FactBlock(block.name, block.kind, columns, block.file, block.lines)

    def _rename(self, condition: Condition) -> Condition:
        atom = atom_of(condition)
        terms = tuple(self.representative.get(t, t) if isinstance(t, str) else t for t in arguments_of(atom))
        renamed = with_arguments(atom, terms)
        return Not(renamed) if isinstance(condition, Not) else renamed


def is_users(predicate: Predicate) -> bool:
    return not is_generated(predicate.name)


def resolve_equality(
    program: Program, monitor: Monitor, congruent: Callable[[Predicate], bool] = is_users
) -> tuple[Program, Names]:
    """A program in which `SAME` is a congruence for the `congruent` predicates, and the names it merged.

    Expand its results with the names. Equalities that follow without negation are merged first.
    """
    names = Names()
    if program.externals:  # A Python predicate can tell two names for one individual apart.
        return with_congruence(program, congruent), names
    names.merge(row for block in program.blocks if block.predicate == SAME for row in block.rows())
    others = Program([], [block for block in program.blocks if block.predicate != SAME])
    for clause in program.clauses:
        match clause:
            case Clause((Atom(SAME.name, (str(a), str(b))),), (), _, False):
                names.merge([(a, b)])
            case _:
                others.clauses.append(clause)
    if not any(SAME in clause.defines for clause in others.clauses):
        return _with_reflexivity(names.apply(others)), names
    deciding = relevant(others, [SAME, THINGS])
    certain = relevant(
        Program([c for c in deciding.clauses if _is_definite(c)], deciding.blocks), [SAME, THINGS]
    )
    for _ in range(_MERGING_ROUNDS):
        if not names.merge(joined_first(_with_reflexivity(names.apply(certain)), [SAME], monitor).true[SAME]):
            if len(certain.clauses) == len(deciding.clauses):
                others.clauses = [clause for clause in others.clauses if SAME not in clause.defines]
            break
    return with_congruence(names.apply(others), congruent), names


def with_congruence(program: Program, congruent: Callable[[Predicate], bool] = is_users) -> Program:
    """The program with the axioms of equality, as far as it can need them. No names are merged."""
    defined = dict.fromkeys(
        [b.predicate for b in program.blocks] + [p for c in program.clauses for p in c.defines]
    )
    program = _with_reflexivity(program)
    if SAME not in defined:
        return program
    axioms = congruence(predicate for predicate in defined if congruent(predicate))
    return Program(program.clauses + axioms, program.blocks, program.externals)


def congruence(predicates: Iterable[Predicate]) -> list[Clause]:
    """Symmetry, transitivity, and replacement in each argument of the predicates."""
    clauses = [
        Clause((same(_Y, _X),), (same(_X, _Y),)),
        Clause((same(_X, _Z),), (same(_X, _Y), same(_Y, _Z))),
    ]
    for name, arity in (predicate for predicate in predicates if predicate != SAME):
        variables = tuple(Variable(f"X{n + 1}") for n in range(arity))
        for n, variable in enumerate(variables):
            head = Atom(name, (*variables[:n], _Y, *variables[n + 1 :]))
            clauses.append(Clause((head,), (Atom(name, variables), same(variable, _Y))))
    return clauses


def same(left: Term, right: Term) -> Atom:
    return Atom(SAME.name, (left, right))


def _with_reflexivity(program: Program) -> Program:
    if not any(SAME in clause.reads for clause in program.clauses):
        return program
    terms = [cell for block in program.blocks for column in block.columns for cell in column]
    conditions = (condition for clause in program.clauses for condition in clause.head + clause.body)
    spelled = [term for condition in conditions for term in arguments_of(atom_of(condition))]
    individuals: list[Constant] = [t for t in dict.fromkeys([*terms, *spelled]) if isinstance(t, str)]
    block = FactBlock(SAME.name, FactKind.RULE, (individuals, individuals))
    return Program(program.clauses, [*program.blocks, block], program.externals)


def _is_definite(clause: Clause) -> bool:
    """Does what the clause derives stay derived, whatever else turns out true or equal?"""
    fragile = any(
        isinstance(c, Not) or (isinstance(c, Comparison) and c.operator in ("!=", PRECEDES))
        for c in clause.body
    )
    return len(clause.head) == len(clause.defines) == 1 and not clause.choice and not fragile
