"""The doubled program of hybrid MKNF: one copy derives what is true, the other what is not false.

    H   ← A,   not Bᵈ
    Hᵈ  ← Aᵈ,  not B,  not non_H

`non_H` holds where the ontology refutes H. Only predicates that such a test can reach get a copy.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import combinations, product

from reasoning.model.digraph import reachable
from reasoning.model.document import FactBlock
from reasoning.model.names import GENERATED, generated, local_name
from reasoning.model.program import CLASH, SAME, Clause, Program, dependencies
from reasoning.model.rules import Atom, Comparison, Condition, Not, Query, Rule, atom_of, variables_of
from reasoning.model.terms import Predicate, Term, Variable
from reasoning.translate.relevance import negative_loops, relevant

_MAX_SUPPOSED_ATOMS = 3
_SUPPOSITION = (Variable("Supposed"), Variable("Of"), Variable("And"))


def hint_of(name: str) -> str:
    """The readable part of an IRI or of a generated name."""
    return local_name(name.lstrip(GENERATED).split(GENERATED)[0])


def _variant(predicate: Predicate, pattern: str, extra_arguments: int = 0) -> Predicate:
    name = generated(pattern.format(hint_of(predicate.name)) + GENERATED + predicate.name)
    return Predicate(name, predicate.arity + extra_arguments)


def doubled(predicate: Predicate) -> Predicate:
    return _variant(predicate, "{}ᵈ")


def refuted(predicate: Predicate) -> Predicate:
    return _variant(predicate, "non_{}")


def doubted(predicate: Predicate) -> Predicate:
    """The atoms for which refutation is tried."""
    return _variant(predicate, "doubted_{}")


def told(predicate: Predicate) -> Predicate:
    """The atoms of an open predicate that rules derive, apart from those that the ontology does."""
    return _variant(predicate, "{}_by_rule")


def general_atom(predicate: Predicate) -> Atom:
    return Atom(predicate.name, tuple(Variable(f"X{n + 1}") for n in range(predicate.arity)))


def is_rule(clause: Clause) -> bool:
    """Does the clause come from a rule or a query, and not from the ontology?"""
    return clause.source is not None and isinstance(clause.source.content, Rule | Query)


def dependents(clauses: Iterable[Clause], predicates: Iterable[Predicate]) -> set[Predicate]:
    """The predicates, and all that depend on them."""
    readers: dict[Predicate, list[Predicate]] = {}
    for head, reads in dependencies(clauses).items():
        for predicate in reads:
            readers.setdefault(predicate, []).append(head)
    return reachable(readers, predicates)


def contested(clauses: list[Clause]) -> list[Predicate]:
    """The heads for which coherence matters: a rule can leave them undefined, and O can refute them."""
    refutable = reachable(dependencies(c for c in clauses if not is_rule(c)), [CLASH]) - {CLASH}
    rules = [clause for clause in clauses if is_rule(clause) and clause.defines[0] in refutable]
    if not rules:
        return []
    unsure = dependents(clauses, [predicate for _, predicate in negative_loops(clauses)])
    return list(dict.fromkeys(rule.defines[0] for rule in rules if not unsure.isdisjoint(rule.reads)))


def double(
    program: Program, tests: Mapping[Predicate, Predicate], also: Collection[Predicate] = ()
) -> tuple[Program, set[Predicate]]:
    """The doubled program, and the predicates that have a copy in it.

    `tests` gives, for the head of a rule, the predicate that refutes it. `also` get a copy in any case.
    """
    copied = dependents(program.clauses, [*tests, *also])

    def copy(atom: Condition) -> Condition:
        if isinstance(atom, Atom) and atom.predicate in copied:
            return Atom(doubled(atom.predicate).name, atom.arguments)
        return atom

    def negate_copy(condition: Condition) -> Condition:
        return Not(atom_of(copy(condition.atom))) if isinstance(condition, Not) else condition

    clauses = []
    for clause in program.clauses:
        head = clause.head[0]
        if not isinstance(head, Atom) or head.predicate not in copied:
            clauses.append(clause)
            continue
        certain = tuple(map(negate_copy, clause.body))
        possible = tuple(map(copy, clause.body))
        if head.predicate in tests and is_rule(clause):
            possible += (Not(Atom(tests[head.predicate].name, head.arguments)),)
        clauses += [
            Clause(clause.head, certain, clause.source),
            Clause((copy(head),), possible, clause.source),
        ]
    copies = [
        FactBlock(doubled(block.predicate).name, block.kind, block.columns)
        for block in program.blocks
        if block.predicate in copied
    ]
    return Program(clauses, program.blocks + copies, program.externals), copied


def refutations(clauses: list[Clause], heads: Collection[Predicate], *, on_demand: bool) -> list[Clause]:
    """Clauses for `refuted(H)`: suppose an atom of H, and see whether the ontology's clauses reach a clash.

    Contrapositives would miss a clash that needs the supposition twice. Supposed are the atoms of
    `doubted(H)`, or, `on_demand`, whichever ground atom a top-down evaluator asks about.
    """
    axioms = relevant(Program([clause for clause in clauses if not is_rule(clause)]), [CLASH]).clauses
    moved = dependents(axioms, heads)
    result = []
    for head in heads:
        atom = general_atom(head)
        supposition = (
            generated(hint_of(head.name) + GENERATED + repr(head)),
            atom.arguments[0],
            atom.arguments[-1],
        )
        seed = () if on_demand else (general_atom(doubted(head)),)
        result.append(Clause((_supposing(atom, supposition),), seed))
        result.append(Clause((general_atom(refuted(head)),), (_supposing(Atom(CLASH.name), supposition),)))
    for number, axiom in enumerate(axioms):
        *joins, rest = _shortened(axiom, moved, number)
        result += joins
        for clause in (*joins, rest):
            result += _hypothetical(clause, moved)
    return result


def _supposing(atom: Atom, supposition: tuple[Term, ...]) -> Atom:
    return Atom(_variant(atom.predicate, "{}_supposing").name, supposition + atom.arguments)


def _shortened(clause: Clause, moved: set[Predicate], number: int) -> Iterator[Clause]:
    """Join body atoms in pairs until few can depend on a supposition. The joins are added to `moved`."""
    body = list(clause.body)
    while (
        len(atoms := [c for c in body if isinstance(c, Atom) and c.predicate in moved]) > _MAX_SUPPOSED_ATOMS
    ):
        linked = (p for p in combinations(atoms, 2) if set(variables_of(p[0])) & set(variables_of(p[1])))
        pair = next(linked, (atoms[0], atoms[1]))
        join = Atom(generated(f"join{GENERATED}{number} {len(body)}"), tuple(variables_of(pair)))
        moved.add(join.predicate)
        yield Clause((join,), pair, clause.source)
        body = [condition for condition in body if condition not in pair] + [join]
    yield Clause(clause.head, tuple(body), clause.source)


def _hypothetical(clause: Clause, moved: set[Predicate]) -> Iterator[Clause]:
    """The variants of a clause in which at least one body atom rests on the supposition."""
    head = clause.head[0]
    assert isinstance(head, Atom)
    atoms = [c for c in clause.body if isinstance(c, Atom) and c.predicate in moved]
    # That a name equals itself is no news, and would have everything about it derived again.
    news = (Comparison("!=", *head.arguments),) if head.predicate == SAME else ()
    for choice in product((True, False), repeat=len(atoms)):
        if chosen := [atom for atom, supposed in zip(atoms, choice, strict=True) if supposed]:
            body = (
                *(_supposing(a, _SUPPOSITION) for a in chosen),
                *(c for c in clause.body if c not in chosen),
            )
            yield Clause((_supposing(head, _SUPPOSITION),), body + news, clause.source)
