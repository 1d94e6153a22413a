"""One loaded ontology, and satisfiability tests of facts against it.

Only what is known to be reliable is used: a new reasoner for each set of axioms, and the tableau's
eight-argument test for facts. `flush`, additional axioms and the other tests give wrong answers.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from reasoning.model import axioms as ax
from reasoning.model.diagnostics import NOWHERE, Span, warning
from reasoning.model.document import Statement
from reasoning.model.monitor import Monitor
from reasoning.model.names import OWL_NOTHING, generated, is_named
from reasoning.model.program import SAME
from reasoning.model.terms import Constant, Fact, Literal
from reasoning.solvers.hermit.axioms import AxiomBuilder
from reasoning.solvers.hermit.datatypes import Inexpressible, java_set
from reasoning.solvers.hermit.jvm import call, hermit_class, java_class, java_errors

_MAX_PAIRED = 64
"""Up to here, different individuals are given as pairs."""


class Facts(NamedTuple):
    """An ABox for one test. `false` holds class facts and equalities only."""

    individuals: Sequence[str] = ()
    true: Sequence[Fact] = ()
    false: Sequence[Fact] = ()
    distinct: Sequence[Sequence[str]] = ()
    """Groups of pairwise different individuals."""


class Hermit:
    def __init__(self, statements: Sequence[Statement], monitor: Monitor) -> None:
        """The statements are logical axioms of OWL 2 DL, with defined datatypes expanded."""
        self._monitor = monitor
        self._atoms: dict[Fact, Any] = {}
        self._terms: dict[Constant, Any] = {}
        self._concepts: dict[str, Any] = {}
        self._keyed = any(isinstance(statement.content, ax.HasKey) for statement in statements)
        with java_errors():
            manager = _manager()
            self._builder = AxiomBuilder(manager.getOWLDataFactory(), (s.content for s in statements))
            axioms = java_set(self._axioms(statements))
            settings = hermit_class("Configuration")()
            settings.throwInconsistentOntologyException = False
            # With the cache, a blocked node would not know which node blocks it.
            settings.blockingSignatureCacheType = settings.BlockingSignatureCacheType.NOT_CACHED
            reasoner = hermit_class("Reasoner")
            self._reasoner = call(lambda: reasoner(settings, manager.createOntology(axioms)), monitor)
            self._tableau = self._reasoner.getTableau()
            self._task = hermit_class("tableau.ReasoningTaskDescription").isABoxSatisfiable()
            if self._keyed:
                facts = self._reasoner.getDLOntology().getPositiveFacts()
                for individual in self._reasoner.getDLOntology().getAllIndividuals():
                    if not is_named(self._builder.names.get(str(individual.getIRI()), "")):
                        facts.remove(_named(individual))

    def _axioms(self, statements: Sequence[Statement]) -> Iterator[Any]:
        for statement in statements:
            self._monitor.check()
            try:
                yield self._builder.axiom(statement.content)  # type: ignore[arg-type]
            except Inexpressible as what:
                self._weakened(f"{what}, so it saw only part of this axiom's meaning", statement.span)

    def _weakened(self, what: str, span: Span = NOWHERE) -> None:
        message = f"HermiT cannot reason with {what}. Some consequences may be missing."
        self._monitor.report(warning("weakened-datatype", message, span), incomplete=True)

    def term(self, constant: Constant) -> Any:
        if constant not in self._terms:
            self._terms[constant] = (
                self._builder.data.constant(constant)
                if isinstance(constant, Literal)
                else hermit_class("model.Individual").create(self._builder.iri("NamedIndividual", constant))
            )
        return self._terms[constant]

    def concept(self, name: str) -> Any:
        if name not in self._concepts:
            self._concepts[name] = hermit_class("model.AtomicConcept").create(
                self._builder.iri("Class", name)
            )
        return self._concepts[name]

    def role(self, name: str, kind: str = "ObjectProperty") -> Any:
        return hermit_class("model.AtomicRole").create(self._builder.iri(kind, name))

    def _atom(self, fact: Fact) -> Any:
        if len(fact.row) == 1:
            predicate = self.concept(fact.name)
        elif fact.name == SAME.name:
            predicate = hermit_class("model.Equality").INSTANCE
        else:
            data = isinstance(fact.row[1], Literal)
            predicate = self.role(fact.name, "DataProperty" if data else "ObjectProperty")
        return hermit_class("model.Atom").create(predicate, *map(self.term, fact.row))

    def _atom_set(self, facts: Iterable[Fact]) -> Any:
        atoms = java_set(())
        add, known = atoms.add, self._atoms
        for fact in facts:
            if fact not in known:
                try:
                    known[fact] = self._atom(fact)
                except Inexpressible as what:
                    self._weakened(f"{what}, so it did not see the facts with that value")
                    continue
            add(known[fact])
        return atoms

    def test(self, facts: Facts = Facts()) -> "Premodel | None":  # noqa: B008
        """A model of the axioms and these facts, or None. It lasts until the next test."""
        with java_errors():
            apart_true, apart_false = _apart(facts.distinct)
            true = self._atom_set([*facts.true, *apart_true])
            false = self._atom_set([*facts.false, *apart_false])
            nodes = java_class("java.util.LinkedHashMap")()
            for individual in facts.individuals:
                nodes.put(self.term(individual), None)
                if self._keyed and is_named(individual):
                    true.add(_named(self.term(individual)))

            def run() -> bool:
                return bool(
                    self._tableau.isSatisfiable(True, False, true, false, None, None, nodes, self._task)
                )

            if not call(run, self._monitor, self._reasoner.interrupt):
                return None
        return Premodel(self, self._tableau, nodes)

    def subsumers(self) -> dict[str, list[str]]:
        """For each class of a consistent ontology, its equivalents and its direct superclasses."""
        call(self._reasoner.classifyClasses, self._monitor, self._reasoner.interrupt)
        names = self._builder.names

        def named(classes: Any) -> list[str]:
            return [names[str(entity.getIRI())] for entity in classes]

        with java_errors():
            reasoner = self._reasoner
            above = {name: [OWL_NOTHING] for name in named(reasoner.getBottomClassNode().getEntities())}
            todo = [reasoner.getTopClassNode()]
            above.update({name: named(todo[0].getEntities()) for name in named(todo[0].getEntities())})
            while todo:
                parent = todo.pop().getRepresentativeElement()
                for node in reasoner.getSubClasses(parent, True).getNodes():
                    if not node.isBottomNode():
                        group = named(node.getEntities())
                        if group[0] not in above:
                            todo.append(node)
                        for name in group:
                            above.setdefault(name, list(group)).extend(named([parent]))
            return above


class Premodel:
    """The finished tableau of a successful test. What it lacks about individuals is not entailed."""

    def __init__(self, hermit: Hermit, tableau: Any, nodes: Any) -> None:
        self._hermit = hermit
        self._table = tableau.getExtensionManager()
        self._java_nodes = nodes
        self._nodes: dict[str, tuple[Any, bool]] = {}

    def _node(self, individual: str) -> tuple[Any, bool]:
        """The individual's node, and whether it got there without a guess."""
        if individual not in self._nodes:
            node = self._java_nodes.get(self._hermit.term(individual))
            certain = not node.isMerged() or node.getCanonicalNodeDependencySet().isEmpty()
            self._nodes[individual] = node.getCanonicalNode(), bool(certain)
        return self._nodes[individual]

    def element(self, individual: str) -> int:
        """Equal individuals are one element."""
        return int(self._node(individual)[0].getNodeID())

    def membership(self, name: str, individual: str) -> bool | None:
        """False if the class fact fails here, True if it holds in every model, else None."""
        node, certain = self._node(individual)
        guesses = self._table.getConceptAssertionDependencySet(self._hermit.concept(name), node)
        if guesses is None:
            return False
        return True if certain and guesses.isEmpty() else None

    def edges(self, role: str) -> Iterator[tuple[int, int]]:
        """The role's pairs of elements, unnamed ones too. A blocked node counts as its blocker."""
        view = hermit_class("tableau.ExtensionTable").View.TOTAL
        rows = self._table.getTernaryExtensionTable().createRetrieval([True, False, False], view)
        rows.getBindingsBuffer()[0] = self._hermit.role(role)
        rows.open()
        row = rows.getTupleBuffer()
        while not rows.afterLast():
            ends = row[1], row[2]
            if not any(node.isIndirectlyBlocked() for node in ends):
                first, second = (int((n.getBlocker() if n.isBlocked() else n).getNodeID()) for n in ends)
                yield first, second
            rows.next()


def _manager() -> Any:
    """An ontology manager with no parser, so that it can load nothing, and with no shared cache."""
    package = "uk.ac.manchester.cs.owl.owlapi"
    factory = java_class(f"{package}.OWLDataFactoryImpl")(False, False)
    manager = java_class(f"{package}.OWLOntologyManagerImpl")(factory)
    manager.addOntologyFactory(java_class(f"{package}.EmptyInMemOWLOntologyFactory")())
    manager.addIRIMapper(java_class("org.semanticweb.owlapi.util.NonMappingOntologyIRIMapper")())
    return manager


def _named(individual: Any) -> Any:
    """The fact that lets keys apply to an individual."""
    return hermit_class("model.Atom").create(hermit_class("model.AtomicConcept").INTERNAL_NAMED, individual)


def _apart(groups: Sequence[Sequence[str]]) -> tuple[list[Fact], list[Fact]]:
    """True and false facts that keep each group's members different.

    A large group is numbered in binary, by classes that each member is in or not in.
    """
    true: list[Fact] = []
    false: list[Fact] = []
    for number, group in enumerate(groups):
        if len(group) <= _MAX_PAIRED:
            false += [Fact(SAME.name, (a, b)) for index, a in enumerate(group) for b in group[:index]]
            continue
        for bit in range(len(group).bit_length()):
            name = generated(f"bit {bit} of group {number}")
            for index, individual in enumerate(group):
                (true if index >> bit & 1 else false).append(Fact(name, (individual,)))
    return true, false
