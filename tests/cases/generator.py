"""Random knowledge bases over the vocabulary of `naive`."""

from tests.cases.naive import Rule

HORN = [
    "A SubClassOf B",
    "A DisjointWith B",
    "A SubClassOf r some B",
    "r some B SubClassOf A",
    "B SubClassOf r only A",
    "Symmetric: r",
    "Irreflexive: r",
    "Functional: r",
    "InverseFunctional: r",
    "B SubClassOf {b}",
    "A SubClassOf r value b",
    "r Domain A",
]
DISJUNCTIVE = [
    "Thing SubClassOf A or B",
    "A SubClassOf B or r some A",
    "r only A SubClassOf B",
    "B SubClassOf r some {a, b}",
    "A SubClassOf r max 1 B",
    "not A SubClassOf inverse r some B",
    "r min 2 Thing SubClassOf A",
    "Thing SubClassOf {a, b}",
]
ASSERTIONS = ["A(a)", "B(b)", "r(a, b)", "r(a, a)", "r(b, a)", "(not A)(b)", "(r some A)(b)", "(A or B)(a)"]
EXPRESSIONS = ["r some A", "A and B", "A or B", "r only B", "inverse r some Thing", "r max 1 Thing", "{a}"]


def ontology(rng):
    """Its text, and the class expression that `E` stands for."""
    axioms = rng.sample(HORN, rng.randint(0, 3)) + rng.sample(DISJUNCTIVE, rng.choice([0, 0, 1, 2]))
    facts = rng.sample(ASSERTIONS, rng.randint(1, 3)) + rng.choice([[], [], [], ["a != b"]])
    lines = ["[tbox]", "Class: A, B", "ObjectProperty: r", "Individual: a, b", *axioms, "[abox]", *facts]
    return "\n".join(lines) + "\n", rng.choice(EXPRESSIONS)


def atom(rng, terms, names):
    name = rng.choice(names)
    return (name, *rng.choices(terms, k=2 if name in "r=" else 1))


def rule(rng, semantics, names="ppqqssAABBrE="):
    terms = ["X", "X", "X", "Y", "a", "b"]
    positive = tuple(atom(rng, terms, names) for _ in range(rng.choice([0, 1, 1, 1, 2, 2])))
    bound = [term for a in positive for term in a[1:] if a[0] != "="] or ["a", "b"]
    positive = tuple(a for a in positive if a[0] != "=" or set(a[1:]) <= {*bound, "a", "b"})
    head = tuple(atom(rng, bound, names) for _ in range(rng.choice([0, 1, 1, 1, 1, 1, 2, 2])))
    negatable = [name for name in names if semantics != "owl" or name not in "pqs"]
    negative = tuple(atom(rng, bound, negatable) for _ in range(rng.choice([0, 0, 1]) if negatable else 0))
    return Rule(head, positive, negative) if head or positive else rule(rng, semantics, names)


def query(rng, semantics):
    body = rule(rng, semantics)
    if not body.positive:
        return query(rng, semantics)
    terms = [term for a in body.positive + body.negative for term in a[1:]]
    hidden = {"X": "_"} if terms.count("X") == 1 and rng.random() < 0.4 else {}
    positive = tuple((a[0], *(hidden.get(term, term) for term in a[1:])) for a in body.positive)
    reported = [term for term in dict.fromkeys(terms) if term in "XY" and term not in hidden]
    return Rule((("?", *reported),), positive, body.negative)


def spelled(atom, expression, negated=False, semantics=""):
    name, terms = (f"({expression})" if atom[0] == "E" else atom[0]), ", ".join(atom[1:])
    if name == "=":
        return f"{'differentFrom' if negated else 'sameAs'}({terms})"
    if negated:
        return f"(not {name})({terms})" if semantics == "owl" else f"not {name}({terms})"
    return f"{name}({terms})"


def body_text(rule, expression, semantics):
    negative = [spelled(a, expression, True, semantics) for a in rule.negative]
    return ", ".join([spelled(a, expression) for a in rule.positive] + negative)


def rule_text(rule, expression, semantics):
    head, body = " | ".join(spelled(a, expression) for a in rule.head), body_text(rule, expression, semantics)
    return f"{head} :- {body}." if body else f"{head}."
