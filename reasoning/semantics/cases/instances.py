"""Which atoms of a model could take part in an instance of a rule."""

from collections.abc import Iterable, Sequence

from reasoning.model.rules import Atom
from reasoning.model.terms import Constant, Predicate, Row, Tables, Variable


def joinable(bodies: Iterable[Sequence[Atom]], tables: Tables) -> dict[Predicate, dict[Row, None]]:
    """At least the rows that match an atom of a body whose other atoms have matching rows too.

    Each variable is narrowed to the values that all its atoms offer, so no join is computed.
    """
    found: dict[Predicate, dict[Row, None]] = {}
    for body in bodies:
        matches = [tables[atom.predicate] for atom in body]
        values: dict[Variable, set[Constant]] = {}
        for index in (*range(len(body)), *reversed(range(len(body)))):
            for place, term in enumerate(body[index].arguments):
                if (allowed := values.get(term) if isinstance(term, Variable) else {term}) is not None:
                    matches[index] = [row for row in matches[index] if row[place] in allowed]
            for place, term in enumerate(body[index].arguments):
                if isinstance(term, Variable):
                    values[term] = {row[place] for row in matches[index]}
        if all(matches):
            for atom, rows in zip(body, matches, strict=True):
                found.setdefault(atom.predicate, {}).update(dict.fromkeys(rows))
    return found
