"""`=` and `!=` where equality is the derived predicate `SAME`, and `!=` means not known to be equal."""

from itertools import product

from reasoning.model.entities import ANY_LITERAL
from reasoning.model.program import CLASH_ATOM, Clause
from reasoning.model.rules import Atom, Body, Comparison, Condition, DataRangeAtom, Not, SameIndividualAtom
from reasoning.model.vocabulary import Vocabulary
from reasoning.solvers.conditions import is_computed
from reasoning.translate.equality import same
from reasoning.translate.sorts import Sort, sort_of


def lower_comparisons(clause: Clause, vocabulary: Vocabulary) -> list[Clause]:
    """Clauses with `SAME` for `sameAs` and for comparisons of individuals, and `CLASH` for constraints.

    The clause has at most one head. A computed head is a test, whose failure is a clash.
    """
    positive = [c for c in clause.body if not isinstance(c, Not)]

    def sorts(comparison: Comparison) -> set[Sort | None]:
        return {sort_of(term, positive, vocabulary) for term in (comparison.left, comparison.right)}

    def readings(condition: Condition) -> list[Body]:
        match condition:
            case Not(Comparison("=" | "!=" as operator, left, right)):
                return readings(Comparison("=" if operator == "!=" else "!=", left, right))
            case Comparison("=" | "!=" as operator, left, right) if Sort.VALUE not in sorts(condition):
                known = Sort.INDIVIDUAL in sorts(condition)
                if operator == "=":
                    return [(same(left, right),)] if known else [(same(left, right),), (condition,)]
                return [(Not(same(left, right)),) if known else (condition, Not(same(left, right)))]
            case SameIndividualAtom(left, right):
                return [(same(left, right),)]
            case Not(SameIndividualAtom(left, right)):
                return [(Not(same(left, right)),)]
        return [(condition,)]

    def conclusions(head: Condition) -> list[tuple[Condition, Body]]:
        match head:
            case SameIndividualAtom(left, right):
                return conclusions(Comparison("=", left, right))
            case Comparison("=", left, right) if Sort.VALUE not in sorts(head):
                unknown = [term for term in (left, right) if sort_of(term, positive, vocabulary) is None]
                tests = [DataRangeAtom(ANY_LITERAL, term) for term in unknown]
                clashes = [(CLASH_ATOM, (test, Comparison("!=", left, right))) for test in tests]
                return [(same(left, right), tuple(map(Not, tests))), *clashes]
            case Not() | Atom():
                return [(head, ())]
        return [(CLASH_ATOM, body) for body in readings(Not(head))] if is_computed(head) else [(head, ())]

    return [
        Clause((head,), sum(parts, ()) + extra, clause.source)
        for head, extra in conclusions(clause.head[0] if clause.head else CLASH_ATOM)
        for parts in product(*map(readings, clause.body))
    ]
