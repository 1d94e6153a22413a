"""Seeded random knowledge bases, as text."""

import random

CLASSES = "ABC"


def concept(rng, depth, kinds, names="ab"):
    if not depth or rng.random() < 0.35:
        return rng.choice(CLASSES)
    kind = rng.choice(kinds)
    first, second = (f"({concept(rng, depth - 1, kinds, names)})" for _ in range(2))
    role = "inverse r" if "inverse" in kinds and rng.random() < 0.3 else "r"
    if kind in ("and", "or"):
        return f"{first} {kind} {second}"
    if kind == "value":
        return f"{role} value {rng.choice(names)}"
    return f"not {first}" if kind == "not" else f"{role} {'only' if kind == 'only' else 'some'} {first}"


EL = ("and", "some", "some")
ALC = ("and", "or", "not", "some", "some", "only")
ALCOI = (*ALC, "inverse", "value")


def ontology(rng, kinds, names="ab", axioms=(2, 5)):
    lines = ["[tbox]", "Class: A, B, C", "ObjectProperty: r", f"Individual: {', '.join(names)}"]
    for _ in range(rng.randint(*axioms)):
        lines.append(f"{concept(rng, 2, kinds, names)} SubClassOf {concept(rng, 2, kinds, names)}")
    lines.append("[abox]")
    lines += [f"({concept(rng, rng.choice([0, 0, 1]), kinds, names)})({rng.choice(names)})" for _ in range(2)]
    lines += [f"r({rng.choice(names)}, {rng.choice(names)})" for _ in range(rng.randint(0, 2))]
    return "\n".join(lines) + "\n"


def guarded_rules(rng, closed="pqs", extras=True):
    """Rules that may be recursive through positive and negated atoms alike."""
    predicates = [*closed, *closed, *CLASSES]
    lines = []
    for _ in range(rng.randint(3, 6)):
        guard, other = rng.choice([("r(X, Y)", "Y"), ("r(X, Y)", "Y"), ("r(Y, X)", "Y"), ("", "X")])
        body = [guard, f"{rng.choice(predicates)}({other})"]
        if rng.random() < 0.5:
            body.append(f"not {rng.choice(predicates)}({rng.choice(['X', other])})")
        if extras and rng.random() < 0.15:
            body.append(f"X {rng.choice(['=', '!='])} {rng.choice([other, 'a', 'b'])}")
        head = f"{rng.choice(predicates)}(X)" if rng.random() < 0.9 else ""
        if head and extras and rng.random() < 0.15:
            head += f" | not {rng.choice(predicates)}({rng.choice(['X', other])})"
        lines.append(f"{head} :- {', '.join(filter(None, body))}.")
    if extras:
        one, name = rng.choice(closed), rng.choice("ab")
        lines.append(
            rng.choice([f"{one}({name}).", f":- not {one}({name}).", f"{one}(X) | not {one}(X).", ""])
        )
    return "[rules]\n" + "\n".join(lines) + "\n"


def datalog_rules(rng, names="abc"):
    """Safe rules over facts, with no ontology."""
    lines = [f"d({name})." for name in names]
    lines += [f"e({rng.choice(names)}, {rng.choice(names)})." for _ in range(3)]
    for _ in range(rng.randint(3, 6)):
        guard, variables = rng.choice([("d(X)", "X"), ("e(X, Y)", "XY"), ("e(X, Y), e(Y, Z)", "XYZ")])
        atoms = [f"{rng.choice('pqs')}({rng.choice(variables)})" for _ in range(3)]
        body = [guard, *atoms[:1] * (rng.random() < 0.4), *[f"not {atoms[1]}"] * (rng.random() < 0.7)]
        lines.append(f"{atoms[2]} :- {', '.join(body)}.")
    if rng.random() < 0.5:
        lines += ["p(X) :- d(X), not q(X).", "q(X) :- d(X), not p(X)."]
    return "[rules]\n" + "\n".join(lines) + "\n"


def seeded(seed):
    return random.Random(seed)
