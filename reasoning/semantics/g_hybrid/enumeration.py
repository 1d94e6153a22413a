"""Models for display: one witness for each way in which the closed predicates can hold of the names."""

from contextlib import suppress
from itertools import count, permutations, product

from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.monitor import Monitor
from reasoning.model.names import ANONYMOUS, generated
from reasoning.model.options import Options
from reasoning.model.program import SAME, Program
from reasoning.model.results import Model, Models, Verdict
from reasoning.model.terms import Constant, Fact, Predicate, Row, Tables
from reasoning.semantics.g_hybrid.bounds import certain_rows, conceivable_rows
from reasoning.semantics.g_hybrid.stages import Stage, Stages
from reasoning.semantics.g_hybrid.theory import theory_of
from reasoning.semantics.g_hybrid.values import holds_values, value_counts
from reasoning.semantics.g_hybrid.witnesses import DENOTES, Frame, spelled_rules, spellings
from reasoning.solvers.incremental import TooHard
from reasoning.translate.equality import is_users
from reasoning.translate.rules import THINGS

_FEW_ATOMS = ("--heuristic=Domain", "--dom-mod=false,show")
_MAX_ATOMS = 200_000


def models(kb: KnowledgeBase, limit: int, options: Options, monitor: Monitor) -> Models:
    enumeration = _Enumeration(kb, limit, options, monitor)
    complete = enumeration.run()
    found = list(enumeration.found.values())
    monitor.method = "Finite models" if found else "Refutation" if complete else "Bounded search"
    if not complete:
        what = "Whether there are more models is unknown" if found else "Consistency is unknown"
        monitor.report(enumeration.stages.bound_warning(what), incomplete=bool(found))
    if found:
        return Models(Verdict.CONSISTENT, found)
    return Models(Verdict.INCONSISTENT if complete else Verdict.UNKNOWN)


class _Enumeration:
    def __init__(self, kb: KnowledgeBase, limit: int, options: Options, monitor: Monitor) -> None:
        self.found: dict[frozenset[Fact], Model] = {}
        """By their closed atoms over names and values."""
        self._kb, self._limit, self._monitor = kb, limit, monitor
        self._theory = theory = theory_of(kb)
        defined = {p for c in theory.program.clauses for p in c.defines} | {b.predicate for b in kb.blocks}
        self._shown = sorted(filter(is_users, defined.union(theory.free) - {THINGS}))
        self._closed = [predicate for predicate in self._shown if predicate not in theory.free]
        self.stages = Stages(theory, self._closed, options.max_domain, monitor)
        self._excluded = 0

    def run(self) -> bool:
        """True if the limit was reached, or there are no more."""
        for number, stage in enumerate(self.stages):
            if any(map(self._look, self.stages.frames(stage))):
                return True
            if not (number or self.found) and certain_rows(self._theory, self._monitor) is None:
                return True
            with suppress(TooHard):
                if self._has_no_more(stage):
                    return True
            if any(map(self._look, self.stages.hinted_frames(stage))):
                return True
        return False

    def _look(self, frame: Frame) -> bool:
        names = len(self._theory.individuals) * frame.slots
        if any(names**predicate.arity > _MAX_ATOMS for predicate in self._closed):
            return False
        has_values = self._theory.has_values
        clauses = [c for p in self._closed for c in spelled_rules(p, _spelled(p.name), has_values)]
        spelled = [Predicate(_spelled(name), arity) for name, arity in self._closed]
        solver = self.stages.solver(frame, Program(clauses), [*self._shown, DENOTES, THINGS], _FEW_ATOMS)
        if solver is None:
            return False
        atoms = [fact for predicate in spelled for fact in solver.atoms(predicate)]

        def forbid(closed: frozenset[Fact]) -> None:
            true = {Fact(_spelled(name), row) for name, row in closed}
            if true.issubset(atoms):
                solver.forbid([([a for a in atoms if a in true], [a for a in atoms if a not in true])])

        for closed in self.found:
            forbid(closed)
        while (tables := solver.model()) is not None:
            meanings = tables[DENOTES]
            closed = frozenset(
                Fact(p.name, row) for p in self._closed for row in spellings(tables[p], meanings)
            )
            self.found[closed] = self._model(tables)
            if len(self.found) == self._limit or not self._closed:
                return True
            forbid(closed)
        return False

    def _has_no_more(self, stage: Stage) -> bool:
        """Can it be refuted that a model differs from all those found?"""
        atoms = self._conceivable_atoms() if self.found else []
        if atoms is None:
            return False
        refuter = self.stages.refuter(stage)
        literals = {fact: refuter.literal(fact) for fact in atoms}
        for closed in list(self.found)[self._excluded :]:
            refuter.assume([-literal if fact in closed else literal for fact, literal in literals.items()])
        self._excluded = len(self.found)
        return refuter.is_inconsistent()

    def _conceivable_atoms(self) -> list[Fact] | None:
        """None if there are too many, or if they can hold of values that are not known."""
        theory = self._theory
        listed = conceivable_rows(theory._replace(goals=self._closed), self._monitor)

        counts = value_counts(theory)
        atoms = []
        for predicate in self._closed:
            if predicate in listed:
                atoms += [Fact(predicate.name, row) for row in listed[predicate]]
            elif holds_values(predicate, counts) or len(theory.individuals) ** predicate.arity > _MAX_ATOMS:
                return None
            else:
                atoms += [
                    Fact(predicate.name, r) for r in product(theory.individuals, repeat=predicate.arity)
                ]
        return atoms

    def _model(self, tables: Tables) -> Model:
        """With each atom under all the names of its elements."""
        merged = self._theory.names.members
        meanings: list[Row] = [
            (name, element) for known, element in tables[DENOTES] for name in merged.get(known, [known])
        ]
        groups: dict[Constant, list[Constant]] = {}
        for name, element in meanings:
            groups.setdefault(element, []).append(name)
        labels = (
            f"{ANONYMOUS}{n}" for n in count(1) if f"{ANONYMOUS}{n}" not in self._kb.vocabulary.individuals
        )
        unnamed: list[Row] = [
            (next(labels), e) for (e,) in sorted(tables[THINGS], key=str) if e not in groups
        ]
        facts = [Fact(p.name, row) for p in self._shown for row in spellings(tables[p], meanings + unnamed)]
        mentioned = {cell for fact in facts for cell in fact.row}
        facts += [Fact(THINGS.name, (label,)) for label, _ in unnamed if label not in mentioned]
        return Model(
            facts + [Fact(SAME.name, pair) for names in groups.values() for pair in permutations(names, 2)]
        )


def _spelled(name: str) -> str:
    return generated(f"spelled {name}")
