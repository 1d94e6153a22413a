"""The service on knowledge bases written as text, with names spelled short."""

from pathlib import Path

from reasoning.model.monitor import Monitor
from reasoning.model.names import DEFAULT_NAMESPACE, local_name
from reasoning.model.program import SAME
from reasoning.model.terms import Fact, Literal, Predicate
from reasoning.ontology.service import Ontology
from tests.support import load

ROOT = Path(__file__).parents[2]


def parsed(tbox="", abox=""):
    kb = load(f"[tbox]\n{tbox}\n[abox]\n{abox}\n")
    assert not [d for d in kb.diagnostics if d.severity == "error"], kb.diagnostics
    return kb


def predicate(spelling):
    """`A` is a class, `r/2` a property, and `=` equality."""
    name, _, arity = spelling.partition("/")
    return SAME if name == "=" else Predicate(DEFAULT_NAMESPACE + name, int(arity or 1))


def fact(spelling):
    """`A a`, `r a b` or `= a b`."""
    name, *row = spelling.split()
    return Fact(predicate(name).name, tuple(DEFAULT_NAMESPACE + one for one in row))


def facts(*spellings):
    return set(map(fact, spellings))


class Service(Ontology):
    """Reads every predicate of the text, unless told which."""

    def __init__(self, tbox="", abox="", read=None, **options):
        kb = parsed(tbox, abox)
        self.monitor = Monitor()
        wanted = kb.vocabulary.open_predicates() if read is None else list(map(predicate, read))
        super().__init__(
            kb.axioms,
            kb.open_facts,
            self.monitor,
            individuals=kb.vocabulary.individuals,
            written=wanted if options.pop("open", False) else (),
            read=wanted,
            **options,
        )

    @property
    def tier(self):
        return int(self.monitor.method.split()[1].rstrip(":"))

    def rows(self, spelling, *true):
        tables = self.entailed(facts(*true), [predicate(spelling)])
        return {" ".join(map(_short, row)) for row in tables[predicate(spelling)]}

    def implies(self, tbox="", abox=""):
        kb = parsed(tbox, abox)
        return self.entails([*kb.axioms, *(s for block in kb.open_facts for s in block.statements())])


def _short(constant):
    return constant.lexical if isinstance(constant, Literal) else local_name(constant)
