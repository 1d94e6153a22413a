"""The definition of a g-hybrid model, checked directly on a finite structure."""

from itertools import chain, combinations, product

from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model.entities import THING, Class
from reasoning.model.rules import Atom, Comparison, Not, variables_of


def subsets(items):
    items = list(items)
    return map(frozenset, chain.from_iterable(combinations(items, n) for n in range(len(items) + 1)))


def pairs(role, atoms):
    if isinstance(role, ex.ObjectInverseOf):
        return {(b, a) for a, b in pairs(role.property, atoms)}
    return {row for name, row in atoms if name == role.iri}


def extension(concept, domain, meaning, atoms):
    def of(part):
        return extension(part, domain, meaning, atoms)

    match concept:
        case Class(iri):
            return {x for x in domain if concept == THING or (iri, (x,)) in atoms}
        case ex.ObjectComplementOf(operand):
            return set(domain) - of(operand)
        case ex.ObjectIntersectionOf(operands):
            return set.intersection(*map(of, operands))
        case ex.ObjectUnionOf(operands):
            return set.union(*map(of, operands))
        case ex.ObjectHasValue(role, name):
            return {x for x, y in pairs(role, atoms) if y == meaning[name]}
        case ex.ObjectSomeValuesFrom(role, filler):
            inside = of(filler)
            return {x for x, y in pairs(role, atoms) if y in inside}
        case ex.ObjectAllValuesFrom(role, filler):
            inside = of(filler)
            return set(domain) - {x for x, y in pairs(role, atoms) if y not in inside}
    raise TypeError(concept)


def satisfies_ontology(kb, domain, meaning, atoms):
    facts = {(block.name, tuple(map(meaning.get, row))) for block in kb.open_facts for row in block.rows()}

    def holds(axiom):
        match axiom:
            case ax.SubClassOf(sub, sup):
                return extension(sub, domain, meaning, atoms) <= extension(sup, domain, meaning, atoms)
            case ax.ClassAssertion(concept, name):
                return meaning[name] in extension(concept, domain, meaning, atoms)
        raise TypeError(axiom)

    return facts <= atoms and all(holds(statement.content) for statement in kb.axioms)


def grounding(kb, domain, meaning):
    """Each rule as its head, negated head, body and negated body."""
    rules = [
        ([(b.name, tuple(map(meaning.get, row)))], [], [], []) for b in kb.closed_facts for row in b.rows()
    ]
    for statement in kb.rules:
        rule = statement.content
        variables = variables_of(rule)
        for elements in product(domain, repeat=len(variables)):
            value = meaning | dict(zip(variables, elements, strict=True))
            tests = [c for c in rule.body if isinstance(c, Comparison)]
            if all((value[c.left] == value[c.right]) == (c.operator == "=") for c in tests):
                parts = [
                    atoms
                    for side in (rule.head, rule.body)
                    for atoms in (
                        [c for c in side if isinstance(c, Atom)],
                        [c.atom for c in side if isinstance(c, Not)],
                    )
                ]
                rules.append([[(a.name, tuple(map(value.get, a.arguments))) for a in part] for part in parts])
    return rules


def is_answer_set(rules, open_atoms, closed_atoms, open_names):
    atoms = open_atoms | closed_atoms
    reduct = [
        (head, body)
        for head, denied, body, negated in rules
        if atoms.issuperset(denied) and atoms.isdisjoint(negated) and atoms.issuperset(body)
    ]
    if any(atoms.isdisjoint(head) for head, _ in reduct):
        return False
    derived = set(open_atoms)
    while new := {h for head, body in reduct for h in head if derived.issuperset(body)} - derived:
        derived |= new
    return {atom for atom in derived if atom[0] not in open_names} == closed_atoms


def is_model(kb, domain, meaning, atoms):
    open_names = {predicate.name for predicate in kb.vocabulary.open_predicates()}
    open_atoms = frozenset(atom for atom in atoms if atom[0] in open_names)
    return satisfies_ontology(kb, domain, meaning, open_atoms) and is_answer_set(
        grounding(kb, domain, meaning), open_atoms, frozenset(atoms) - open_atoms, open_names
    )


def small_models(kb, size):
    """Every model with this many elements, as the names' meanings and the true atoms."""
    domain, names = range(size), sorted(kb.vocabulary.individuals)
    open_names = {predicate.name for predicate in kb.vocabulary.open_predicates()}
    open_base, closed_base = (
        [(name, row) for name, arity in sorted(predicates) for row in product(domain, repeat=arity)]
        for predicates in (kb.vocabulary.open_predicates(), kb.vocabulary.closed_predicates())
    )
    for elements in product(domain, repeat=len(names) - 1):
        meaning = dict(zip(names, (0, *elements), strict=True))
        rules = grounding(kb, domain, meaning)
        for open_atoms in subsets(open_base):
            if satisfies_ontology(kb, domain, meaning, open_atoms):
                for closed_atoms in subsets(closed_base):
                    if is_answer_set(rules, open_atoms, closed_atoms, open_names):
                        yield meaning, open_atoms | closed_atoms
