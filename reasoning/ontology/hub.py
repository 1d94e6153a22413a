"""Checking parts apart although nominals join them.

The nominals form a hub that every island of the ABox may reach. One model of the hub is pinned
down: exactly its classes, no equalities, and no edges of the kind that anything counts or watches.
If each island has a model around the pinned hub, those models can be glued into one.
"""

from collections.abc import Callable
from functools import cache

from reasoning.model.names import OWL_THING
from reasoning.model.program import SAME
from reasoning.model.terms import Fact
from reasoning.ontology import normal as nf
from reasoning.ontology.assumptions import Assumption
from reasoning.ontology.compilation import Compilation
from reasoning.ontology.normal import Role
from reasoning.ontology.oracle import Oracle, Piece

Pin = Callable[[Piece], Piece]


def pin_for(hub: Piece, watched: tuple[str, ...], compiled: Compilation, oracle: Oracle) -> Pin | None:
    """What adds the pins to an island's piece. None if the hub has no model that islands can share."""
    roles = [Role(name) for name in watched]
    for name in watched:
        if compiled.hierarchy.chains_of(Role(name)):  # a path could pass through the hub
            roles += [way for role in compiled.hierarchy.letters(Role(name)) for way in (role, role.inverse)]
    for rule in compiled.rules:
        if isinstance(rule, nf.AtMost):
            roles.append(rule.role)
        elif isinstance(rule, nf.DisjointRoles):
            roles.append(rule.first)
    lonely = [oracle.without_edges(role) for role in sorted(set(roles))]
    pins: list[Assumption] = [(Fact(name, (one,)), True) for one in hub.individuals for name in lonely]
    model = oracle.test(hub._replace(distinct=(hub.individuals,)), pins)
    if model is None:
        return None
    for name, arity in sorted(compiled.predicates):
        if arity == 1 and name != OWL_THING:
            facts = (Fact(name, (one,)) for one in hub.individuals)
            pins += [(fact, model.verdict(fact) is not False) for fact in facts]

    @cache
    def pin(island: Piece) -> Piece:
        others = [one for one in island.individuals if one not in hub.individuals]
        apart = [(Fact(SAME.name, (one, other)), False) for one in hub.individuals for other in others]
        distinct = (*island.distinct, hub.individuals)
        return island._replace(facts=(*island.facts, *apart), distinct=distinct, pins=shared)

    shared = oracle.share(pins)
    return pin
