"""Which true atoms of a candidate have a well-founded derivation, and what the others need."""

from collections.abc import Iterable, Iterator
from itertools import combinations

from reasoning.model.digraph import components
from reasoning.semantics.g_hybrid.candidates import Candidate, Key
from reasoning.semantics.g_hybrid.expansion import Demand, Expansion, GroundAtom
from reasoning.solvers.incremental import TRUE


class Derivations:
    def __init__(self, expansion: Expansion, candidate: Candidate, anchors: Iterable[int]) -> None:
        """An element's type takes in its atoms with the anchors, which are constants."""
        self._expansion = expansion
        self._candidate = candidate
        self._anchors = set(map(candidate.element, anchors))
        self._neighbours: dict[frozenset[int], list[Key]] = {}
        holds = candidate.assignment.issuperset
        self._atoms: dict[Key, list[GroundAtom]] = {}
        for atom in expansion.doubtful:
            if atom.literal in candidate.assignment:
                self._atoms.setdefault(candidate.key(atom), []).append(atom)
        self._premises: dict[Key, list[list[Key]]] = {}
        """For each atom that is no fact, the premises of each derivation that applies."""
        self._open: dict[Key, tuple[GroundAtom, Demand]] = {}
        for key, atoms in self._atoms.items():
            if all(atom.literal != TRUE for atom in candidate.true[key]):
                ways = [way for atom in atoms for way in atom.ways + atom.instances if holds(way.conditions)]
                self._premises[key] = [list(map(candidate.key, way.premises)) for way in ways]
        self._unfounded = self._without_derivation({})
        for key in self._unfounded:
            for atom in self._atoms[key]:
                for demand in atom.demands:
                    if demand.chosen in candidate.assignment:
                        self._open.setdefault(key, (atom, demand))
        self._blockers: dict[Key, Key] = {}

    def forbid_loops(self) -> bool:
        """Add a loop formula for each set of atoms that rest only on each other."""
        looping = self._without_derivation({key: [] for key in self._open})
        graph = {key: [p for way in self._premises[key] for p in way if p in looping] for key in looping}
        solver = self._expansion.solver
        for component in components(graph):
            atoms = [atom for key in component for atom in self._atoms[key]]
            inside, entered = set(atoms), solver.fresh()
            ways = [
                way.conditions[0] for atom in atoms for way in atom.ways if inside.isdisjoint(way.premises)
            ]
            solver.add([-entered, *ways, *(demand.chosen for atom in atoms for demand in atom.demands)])
            for atom in atoms:
                solver.add([-atom.literal, entered])
        return bool(looping)

    def meet_demands(self, depth: int) -> bool:
        """Expand the open demands down to a depth, unless one on elements of the same type stands in."""
        expansion = self._expansion
        # An unguarded rule looks past an element's type, so it gets room to match before blocking starts.
        room = 2 * max([schema.width for schema in expansion.unguarded], default=0)
        blockable = {
            key
            for key, (_, demand) in self._open.items()
            if demand.schema.width and expansion.depth(key[1]) > room
        }
        predicates = {predicate for predicate, _ in blockable}
        examples: dict[object, Key] = {}
        for key in sorted(self._premises, key=lambda key: (key in blockable, key in self._unfounded)):
            if key[0] in predicates:
                blocker = examples.setdefault(self._type(key), key)
                if key in blockable and blocker != key:
                    self._blockers[key] = blocker
        expanded = [
            (atom, demand)
            for key, (atom, demand) in self._open.items()
            if key not in self._blockers
            and (not demand.schema.width or self._expansion.depth(atom.terms) < depth)
        ]
        for atom, demand in expanded:
            self._expansion.spend(10)
            self._expansion.expand(atom, demand)
        return bool(expanded)

    def endless(self) -> Iterator[GroundAtom]:
        """Once demands are met: the atoms that start a derivation which has not come to an end."""
        keys = self._without_derivation({key: [blocker] for key, blocker in self._blockers.items()})
        graph = {key: [p for way in self._premises[key] for p in way if p in keys] for key in keys}
        later: set[Key] = set()
        for component in reversed(list(components(graph))):
            if later.isdisjoint(component):
                starts = [key for key in component if key[0] in self._expansion.recursive]
                yield from (self._atoms[key][0] for key in starts if key not in self._blockers)
            later.update(premise for key in component for premise in graph[key])

    def _without_derivation(self, assumed: dict[Key, list[Key]]) -> dict[Key, None]:
        """The atoms that stay underived if some also follow from the given premises."""
        missing: list[int] = []
        waiting: dict[Key, list[tuple[int, Key]]] = {}
        ready = []
        for key, ways in self._premises.items():
            for way in [*ways, assumed[key]] if key in assumed else ways:
                premises = [premise for premise in dict.fromkeys(way) if premise in self._premises]
                for premise in premises:
                    waiting.setdefault(premise, []).append((len(missing), key))
                missing.append(len(premises))
                if not premises:
                    ready.append(key)
        underived = dict.fromkeys(self._premises)
        for key in ready:
            underived.pop(key, None)
            for number, head in waiting.pop(key, ()):
                missing[number] -= 1
                if not missing[number]:
                    ready.append(head)
        return underived

    def _type(self, key: Key) -> object:
        """The atom and all that holds of its elements, with their positions in place of them."""
        if not self._neighbours:
            for true in self._candidate.true:
                self._neighbours.setdefault(frozenset(true[1]) - self._anchors, []).append(true)
        own = [term for term in dict.fromkeys(key[1]) if term not in self._anchors]
        position = {term: ~n for n, term in enumerate(own)}
        parts = [frozenset(part) for size in range(len(own)) for part in combinations(own, size + 1)]
        first, *around = [
            (predicate, tuple([position.get(term, term) for term in terms]))
            for predicate, terms in [
                key,
                *(true for part in parts for true in self._neighbours.get(part, ())),
            ]
        ]
        return first, frozenset(around)
