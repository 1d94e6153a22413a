"""An ontology compiled for one signature: its module, and Datalog programs below and above it."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from reasoning.model.diagnostics import Diagnostic
from reasoning.model.document import FactBlock, FactKind, Statement
from reasoning.model.monitor import Monitor
from reasoning.model.names import OWL_NOTHING, OWL_THING, XSD_INTEGER, generated, is_named
from reasoning.model.program import PRECEDES, SAME, Clause, Program
from reasoning.model.rules import Atom, Comparison, Condition
from reasoning.model.terms import Constant, Literal, Predicate, Variable
from reasoning.ontology import normal as nf
from reasoning.ontology.assumptions import individuals_of
from reasoning.ontology.datalog import MAX_COUNTED_VALUES, NAMED, X, Y, clauses_of
from reasoning.ontology.fragment import role_problems
from reasoning.ontology.naming import DIFFERENT, complement_name, is_complement
from reasoning.ontology.normal import Role
from reasoning.ontology.normalise import NormalForm
from reasoning.ontology.relevance import module, signature
from reasoning.ontology.roles import RoleHierarchy, unfold_chains

FORCED = Predicate(generated("must be equal"), 2)
"""Stands for `SAME` where names are unique, so that nothing is ever merged."""
_MEMBER = generated("different")
"""(individual, group, place in the group): one fact for each name, where pairs would be quadratic."""
_G, _I, _J = map(Variable, "GIJ")
_METHODS = ("tier 1: Datalog", "tier 2: bounds", "tier 3: HermiT")


def note_tier(monitor: Monitor, tier: int) -> None:
    if monitor.method not in _METHODS[tier:]:
        monitor.method = _METHODS[tier - 1]


class Scope(NamedTuple):
    """What may be asked of a compiled ontology."""

    given: frozenset[Predicate]
    """Facts of these may be added."""
    wanted: frozenset[Predicate]
    """Facts of these may be asked for, or denied."""
    individuals: frozenset[str]


class Compilation:
    def __init__(
        self,
        form: NormalForm,
        blocks: Sequence[FactBlock],
        scope: Scope,
        unique_names: bool,
        monitor: Monitor,
    ) -> None:
        self.form = form
        self.blocks = blocks
        self.scope = scope
        self.unique_names = unique_names
        self._monitor = monitor
        self.given = {*scope.given, *(b.predicate for b in blocks), *(f.predicate for f in form.facts)}
        complements = sorted(p for p in self.given if is_complement(p.name) and p != DIFFERENT)
        self.denied = [predicate for predicate in complements if predicate.arity == 2]
        """Complement properties that can have facts."""
        self.wanted = scope.wanted | {Predicate(complement_name(p.name), 2) for p in self.denied}
        exclusions = (nf.Implies((c, complement_name(c)), (OWL_NOTHING,)) for c, n in complements if n == 1)
        rules = module(form.rules | dict.fromkeys(exclusions), self.given, self.wanted)
        self.hierarchy = RoleHierarchy(rules)
        self._traced = [Role(name) for name, arity in self.wanted if arity == 2]
        self._traced += [role for key in nf.of_kind(rules, nf.Key) for role in key.roles]
        self.problems: list[Diagnostic] = []
        """Why HermiT cannot take the module."""
        self._valued, self._values_exact = self._without_unknown_values(rules)
        if not (self._values_exact and all(map(_is_datalog, self._valued))):
            self.problems = role_problems(rules, self.hierarchy)
            if self.hierarchy.chains and not self.problems:
                rules = self._unfolded(rules)
                self._valued, self._values_exact = self._without_unknown_values(rules)
        self.rules = self._valued if self._values_exact and all(map(nf.is_horn, rules)) else rules
        """The module. Unless rules alone decide it, chains serve only to derive wanted edges."""

    def _without_unknown_values(self, rules: nf.Rules) -> tuple[nf.Rules, bool]:
        if not nf.of_kind(rules, nf.DataExists):
            return rules, True
        from reasoning.ontology.unknown_values import without_unknown_values

        return without_unknown_values(rules, self.hierarchy, {name for name, n in self.wanted if n == 2})

    def _unfolded(self, rules: nf.Rules) -> nf.Rules:
        unused = self.hierarchy.chains.keys() - self.hierarchy.chains_under(
            [*self._traced, *(role.inverse for role in self._traced)]
        )
        kept = {rule: source for rule, source in rules.items() if rule not in unused}
        return module(unfold_chains(kept, self.hierarchy), self.given, self.wanted)

    @cached_property
    def predicates(self) -> set[Predicate]:
        """Those whose facts can matter."""
        return signature(self.rules).union(self.wanted, self.denied, [SAME, DIFFERENT, nf.BOTTOM])

    @cached_property
    def nominals(self) -> list[str]:
        """The individuals that rules lead to."""
        return sorted({rule.individual for rule in self.rules if isinstance(rule, nf.OneOf | nf.HasValue)})

    @cached_property
    def individuals(self) -> list[str]:
        """At least one, because a model is never empty."""
        found: set[Constant] = {*self.scope.individuals, *self.nominals}
        found.update(*map(individuals_of, self.form.facts), *(group for group, _ in self.form.distinct))
        for block in self.blocks:
            found.update(*(block.columns[:1] if block.kind is FactKind.DATA else block.columns))
        return sorted(name for name in found if isinstance(name, str)) or [generated("something")]

    @cached_property
    def forces_equality(self) -> bool:
        return any(isinstance(rule, nf.AtMost | nf.OneOf | nf.Key) for rule in self.rules)

    @cached_property
    def _rigid(self) -> bool:
        return self.unique_names and all(map(is_named, self.individuals))

    @cached_property
    def _is_horn(self) -> bool:
        return self._values_exact and all(isinstance(r, nf.Exists) or _is_datalog(r) for r in self._valued)

    @cached_property
    def _lower(self) -> tuple[Program, bool]:
        horn = {rule: source for rule, source in self._valued.items() if nf.is_horn(rule)}
        return self._program(horn, self._is_horn)

    @property
    def lower(self) -> Program:
        """All that it derives is entailed."""
        return self._lower[0]

    @property
    def exact(self) -> bool:
        return self._is_horn and self._lower[1]

    @cached_property
    def upper(self) -> Program | None:
        """It derives whatever any sequence of choices could, contradictions included."""
        if self.exact:
            return self.lower
        if not self._values_exact:
            return None
        program, exact = self._program(
            {r: s for rule, s in self._valued.items() for r in _every_choice(rule)}
        )
        return program if exact else None

    def _program(self, rules: nf.Rules, whole: bool = True) -> tuple[Program, bool]:
        equal = FORCED.name if self.forces_equality and self._rigid else SAME.name
        clauses = list(clauses_of(rules.items(), equal))
        exact = not self.problems
        if exact and any(isinstance(rule, nf.Exists) for rule in rules):
            from reasoning.ontology.saturation import Saturation

            saturation = Saturation(rules, self.hierarchy, self._traced, self._monitor)
            exact = saturation.exact
            # In a bound that stays incomplete, rules with many conditions are not worth their cost.
            useful = ((r, s) for r, s in saturation.derived.items() if (exact and whole) or len(r.body) <= 2)
            clauses += clauses_of(useful, equal)
        clauses += self._fixed_clauses
        used = {predicate for clause in clauses for predicate in clause.reads} | self.wanted
        domains = [
            block for name in (OWL_THING, NAMED) if Predicate(name, 1) in used for block in self._domain(name)
        ]
        return Program(clauses, [*self.blocks, *domains]), exact

    def _domain(self, name: str) -> list[FactBlock]:
        """The facts of `owl:Thing` or of `NAMED`."""
        column: list[Constant] = [one for one in self.individuals if name == OWL_THING or is_named(one)]
        return [FactBlock(name, FactKind.CLASS, (column,))] if column else []

    @cached_property
    def _fixed_clauses(self) -> list[Clause]:
        """The facts that are in no block, and what keeps negative facts and different names true."""
        clauses = [Clause((Atom(*fact),), (), source) for fact, source in self.form.facts.items()]
        clauses += [Clause((Atom(nf.nominal(name), (name,)),)) for name in self.nominals]
        for name, _ in self.denied:
            clauses.append(_clash(Atom(name, (X, Y)), Atom(complement_name(name), (X, Y))))
        if DIFFERENT in self.given:
            clauses.append(_clash(Atom(DIFFERENT.name, (X, X))))
        groups: list[tuple[Sequence[str], Statement | None]] = list(self.form.distinct)
        equalities = [SAME] * (SAME in self.given) + [FORCED] * self.forces_equality
        if equalities and self._rigid:
            clauses += [_clash(Atom(name, (X, Y)), Comparison("!=", X, Y)) for name, _ in equalities]
        elif equalities and self.unique_names:
            groups.append((list(filter(is_named, self.individuals)), None))
        if not equalities or self._rigid:
            groups = [(group, source) for group, source in groups if len(set(group)) < len(group)]
        if groups:
            places = Atom(_MEMBER, (X, _G, _I)), Atom(_MEMBER, (X, _G, _J))
            clauses += [*_memberships(groups), _clash(*places, Comparison(PRECEDES, _I, _J))]
        return clauses

    @property
    def merges(self) -> bool:
        """Does `SAME` merge names in the programs, or is it only a contradiction?"""
        return (SAME in self.given or self.forces_equality) and not self._rigid

    def unique_differences(self) -> Program:
        """`DIFFERENT` where names are unique."""
        body = Atom(NAMED, (X,)), Atom(NAMED, (Y,)), Comparison("!=", X, Y)
        return Program([Clause((Atom(DIFFERENT.name, (X, Y)),), body)], self._domain(NAMED))


def _clash(*body: Condition) -> Clause:
    return Clause((Atom(OWL_NOTHING, (X,)),), body)


def _memberships(groups: Iterable[tuple[Collection[str], Statement | None]]) -> Iterator[Clause]:
    for number, (group, source) in enumerate(groups):
        for place, name in enumerate(group):
            row = name, Literal(str(number), XSD_INTEGER), Literal(str(place), XSD_INTEGER)
            yield Clause((Atom(_MEMBER, row),), (), source)


def _is_datalog(rule: nf.Rule) -> bool:
    if isinstance(rule, nf.DataAtMost):
        return rule.count <= MAX_COUNTED_VALUES
    return nf.is_horn(rule) and not isinstance(rule, nf.Exists)


def _every_choice(rule: nf.Rule) -> Iterator[nf.Rule]:
    """Horn rules that together derive what any choice under this rule would."""
    match rule:
        case nf.Implies(body, head) if len(head) > 1:
            yield from (nf.Implies(body, (name,)) for name in head if name != OWL_NOTHING)
            if set(head) == {OWL_NOTHING}:
                yield nf.Implies(body, head[:1])
        case nf.AtMost(sub, _, role, filler, otherwise):
            yield nf.AtMost(sub, 1, role, filler)
            if otherwise != OWL_NOTHING:
                counts = generated(f"counts {role.name} {role.inverted} {filler}")
                yield nf.Forall(filler, role.inverse, counts)
                yield nf.Implies((sub, counts), (otherwise,))
        case nf.DataAtMost(sub, _, prop, values, otherwise):
            yield nf.DataAtMost(sub, 1, prop, values, otherwise)
        case _:
            yield rule
