"""The list of semantics. Their modules load on first use, to keep start-up short."""

from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple, cast

if TYPE_CHECKING:
    from reasoning.semantics.base import Reasoner


class Semantics(NamedTuple):
    name: str
    target: str
    """`module:Class`, under this package."""
    summary: str
    unique_names: bool = False
    classical_not: bool = False
    """`!=`, and `not` before an open atom, say what is false, rather than what is not known."""

    @property
    def reasoner(self) -> "type[Reasoner]":
        module, _, name = self.target.partition(":")
        return cast("type[Reasoner]", getattr(import_module(f"{__package__}.{module}"), name))


# fmt: off
_ALL = (
    Semantics("mknf", "mknf:WellFoundedMknf", "Full OWL with defaults: 'not' means not known. Answers are true, false or undefined."),
    Semantics("mknf-stable", "mknf:StableMknf", "Like mknf, but a loop through 'not' gives several models, or none."),
    Semantics("owl", "owl:Owl", "OWL 2 DL with SWRL rules, as in Protégé. It reasons by cases and has no 'not'.", classical_not=True),
    Semantics("r-hybrid", "r_hybrid:RHybrid", "Ontology predicates are classical, rule predicates minimal. Heads may be disjunctive.", unique_names=True, classical_not=True),
    Semantics("r-hybrid-fol", "r_hybrid:RHybridFirstOrder", "Rules are first-order implications over unique names. Nothing is minimal.", unique_names=True, classical_not=True),
    Semantics("worl-wf", "worl:WellFoundedWorl", "Axioms become rules, and 'not' is a default in both. One well-founded model."),
    Semantics("worl-stable", "worl:StableWorl", "Axioms become rules. Each imported layer passes on one of its stable models."),
    Semantics("sworl", "worl:StratifiedWorl", "Axioms become rules, with no loop through 'not' in any layer. Exactly one model."),
    Semantics("g-hybrid", "g_hybrid:GHybrid", "Guarded rules that also apply to unnamed individuals, with n-ary relations.", classical_not=True),
    Semantics("alcp", "alcp:Alcp", "ALC with rules that match unnamed individuals. Every predicate is minimal.", unique_names=True),
)
# fmt: on
SEMANTICS = {semantics.name: semantics for semantics in _ALL}
DEFAULT_SEMANTICS = "mknf"
