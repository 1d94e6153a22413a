"""Random WORL knowledge bases, and their meaning straight from the paper's definitions."""

from itertools import combinations, permutations, product

NAMES = ("a", "b", "c")
CLASSES = ("A", "B", "C")
ROLES = ("r", "s")
HEADER = "[tbox]\nClass: A, B, C\nObjectProperty: r, s\nIndividual: a, b, c\n"


def left(rng, depth, positive=True):
    """A class for the left of an inclusion: its text, and for a name its ground bodies."""
    kinds = (
        ["name", "name", "one"] + ["not", "not"] * (not positive) + ["and", "or", "some", "min"] * (depth > 0)
    )
    kind, name, role, other = rng.choice(kinds), rng.choice(CLASSES), rng.choice(ROLES), rng.choice(NAMES)
    if kind in ("name", "not"):
        return f"(not {name})" if kind == "not" else name, lambda x: [[(kind == "name", (name, x))]]
    if kind == "one":
        return f"{{{other}}}", lambda x: [[(True, ("=", x, other))]]
    first, of_first = left(rng, depth - 1, positive and kind in ("and", "or"))
    if kind in ("and", "or"):
        second, of_second = left(rng, depth - 1, positive and kind == "or")
        if kind == "or":
            return f"({first} or {second})", lambda x: of_first(x) + of_second(x)
        return f"({first} and {second})", lambda x: [p + q for p in of_first(x) for q in of_second(x)]
    count = 1 if kind == "some" else rng.choice([2, 2, 3])

    def bodies(x):
        return [
            [(True, (role, x, y)) for y in ys]
            + [(False, ("=", y, z)) for y, z in combinations(ys, 2)]
            + [literal for part in parts for literal in part]
            for ys in combinations(NAMES, count)
            for parts in product(*map(of_first, ys))
        ]

    return f"({role} {'some' if count == 1 else f'min {count}'} {first})", bodies


def right(rng, depth):
    """A class for the right: its text, and for a name its heads with what they add to the body."""
    kind = rng.choice(["name", "name", "name", "value", "max"] + ["only"] * depth)
    name, role, other = rng.choice(CLASSES), rng.choice(ROLES), rng.choice(NAMES)
    if kind == "name":
        return name, lambda x: [((name, x), [])]
    if kind == "value":
        return f"({role} value {other})", lambda x: [((role, x, other), [])]
    if kind == "max":
        return f"({role} max 1)", lambda x: [
            (("=", y, z), [(True, (role, x, y)), (True, (role, x, z))]) for y, z in permutations(NAMES, 2)
        ]
    text, heads = right(rng, 0)
    return f"({role} only {text})", lambda x: [
        (head, [(True, (role, x, y)), *body]) for y in NAMES for head, body in heads(y)
    ]


def knowledge_base(rng):
    """The text, and the ground rules with the axioms of equality."""
    lines, rules = [], []
    for _ in range(rng.randint(1, 4)):
        (sub, bodies), (sup, heads) = left(rng, 2), right(rng, 1)
        lines.append(f"{sub} SubClassOf {sup}")
        rules += [(head, body + more) for x in NAMES for body in bodies(x) for head, more in heads(x)]
    lines.append("[abox]")
    for _ in range(rng.randint(3, 8)):
        name = rng.choice([*CLASSES, *ROLES * 2] * 3 + ["="])
        fact = (name, *rng.choices(NAMES, k=1 if name in CLASSES else 2))
        lines.append(f"{fact[1]} = {fact[2]}" if name == "=" else f"{name}({', '.join(fact[1:])})")
        rules.append((fact, []))
    for x, y, z in product(NAMES, repeat=3):
        same = (True, ("=", x, y))
        rules += [(("=", x, x), []), (("=", y, x), [same])]
        rules += [((name, y), [same, (True, (name, x))]) for name in CLASSES]
        for name in (*ROLES, "="):
            rules += [
                ((name, y, z), [same, (True, (name, x, z))]),
                ((name, z, y), [same, (True, (name, z, x))]),
            ]
    return HEADER + "\n".join(lines), rules


def gamma(rules, assumed):
    """The least model of the reduct."""
    reduct = [
        (head, {atom for sign, atom in body if sign})
        for head, body in rules
        if not any(atom in assumed for sign, atom in body if not sign)
    ]
    model = set()
    while new := {head for head, body in reduct if body <= model} - model:
        model |= new
    return model


def well_founded(rules):
    """The true atoms and the undefined ones, by the alternating fixpoint."""
    true = set()
    while (larger := gamma(rules, upper := gamma(rules, true))) != true:
        true = larger
    return true, upper - true


def stable_models(rules):
    true, undefined = well_founded(rules)
    negated = sorted({atom for _, body in rules for sign, atom in body if not sign} & undefined)
    guesses = (set(part) for size in range(len(negated) + 1) for part in combinations(negated, size))
    return [m for guess in guesses if (m := gamma(rules, true | guess)).intersection(negated) == guess]
