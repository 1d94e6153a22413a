"""Evidence under the semantics whose ontology is classical: the rules, and what the ontology compiles to."""

from collections.abc import Collection, Sequence
from functools import cached_property

from reasoning.checks.fragments import Refusal, salvage
from reasoning.explain.evidence import Evidence
from reasoning.explain.matching import fact_of
from reasoning.explain.prover import Derived, Lemma, Stated
from reasoning.explain.subsets import minimal
from reasoning.model.digraph import reachable
from reasoning.model.document import Content, FactBlock, Statement
from reasoning.model.expressions import ObjectInverseOf
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.names import is_generated
from reasoning.model.node import rewrite
from reasoning.model.program import CLASH, SAME, Clause, Program, dependencies
from reasoning.model.results import Answers, Truth
from reasoning.model.rules import AnyAtom, Atom, Not, Query, RelationAtom, SameIndividualAtom, atom_of
from reasoning.model.terms import Fact, Predicate, Variable, is_named_row
from reasoning.model.vocabulary import Vocabulary
from reasoning.ontology.fragment import refuse_axiom
from reasoning.ontology.naming import is_open, name_atoms
from reasoning.ontology.service import Ontology
from reasoning.semantics.base import Reasoner
from reasoning.semantics.registry import DEFAULT_SEMANTICS, SEMANTICS
from reasoning.solvers.conditions import Binding
from reasoning.syntax.printer import Printer
from reasoning.translate.comparisons import lower_comparisons
from reasoning.translate.equality import with_congruence
from reasoning.translate.rules import clauses_of, domain_blocks, query_clauses
from reasoning.translate.worl import OutsideWorl, translate_statement


class OntologyEvidence(Evidence):
    def __init__(self, reasoner: Reasoner, query: Query, printer: Printer, kb: KnowledgeBase) -> None:
        super().__init__(reasoner, query, printer, kb)
        self._semantics = SEMANTICS[reasoner.options.semantics or DEFAULT_SEMANTICS]
        written = [c for statement in kb.rules for c in clauses_of(statement, kb)]
        self.rules, self._definitions = self._named(written + query_clauses(query, self.goal.name, kb))
        self._note_helpers(self.rules)
        self._rule_ids = set(map(id, self.rules))
        self._axioms = [statement for statement in kb.axioms if refuse_axiom(statement.content) is None]
        self._facts = [block for block in kb.open_facts if refuse_axiom(block.statement(0).content) is None]
        self._written = list(dict.fromkeys(p for c in self.rules for p in c.defines if is_open(p, kb)))
        self._read = list(dict.fromkeys([*(p for c in self.rules for p in c.reads if is_open(p, kb)), SAME]))
        self._whole = self._ontology(
            self._axioms, self._facts, kb.vocabulary.individuals, self._written, self._read
        )
        lower = self._whole.lower()
        self._domains = domain_blocks(kb, self.rules)
        blocks = list(dict.fromkeys([*kb.blocks, *lower.blocks, *self._domains]))
        program = Program(self.rules + lower.clauses, blocks, kb.externals)
        self.program = with_congruence(program, lambda predicate: predicate != self.goal)

    def is_inference(self, fact: Fact) -> bool:
        """Did the ontology give this proved fact, rather than a rule or an assertion?"""
        match self.prover.justifications[fact]:
            case Stated(block):
                return block not in self.kb.blocks and block not in self._domains
            case Derived(clause):
                return id(clause) not in self._rule_ids and not self._is_of_rules(fact.predicate)
        return True

    def inference(self, fact: Fact) -> tuple[list[Statement], list[Fact]]:
        """Axioms and facts that entail the fact, and from which nothing can be left out."""
        hinted: dict[int, Statement] = {}
        premises: list[Fact] = []
        todo, seen, traced = [fact], {fact}, True
        while todo:
            current = todo.pop()
            found = self.prover.justifications[current]
            if not self.is_inference(current):
                premises += [current] * is_open(current.predicate, self.kb)
            elif isinstance(found, Derived):
                hinted.update({id(source): source for source in [found.clause.source] if source})
                fresh = [premise for premise in found.premises if premise not in seen]
                seen.update(fresh)
                todo += fresh
            elif isinstance(found, Lemma):
                premises += found.context
                traced = False
        needed: list[Statement | Fact] = [
            *dict.fromkeys(premises),
            *(s for s in self._axioms if id(s) in hinted),
        ]
        if not (traced and self._entails(needed, fact)):
            needed = [*dict.fromkeys(premises), *self._axioms]
            if not (traced and self._entails(needed, fact)):
                needed = list(dict.fromkeys([*self._nearest_facts(fact), *needed]))
        needed = minimal(needed, lambda part: self._entails(part, fact))
        return [s for s in needed if isinstance(s, Statement)], [f for f in needed if isinstance(f, Fact)]

    def prove_with_reasoner(self, name: str, arity: int) -> Fact | None:
        """Alternate between the clauses and full OWL reasoning, for what needs more than Horn logic."""
        prover = self.prover
        while not (proved := self.prove(name, arity)):
            context = tuple(fact for fact in prover.every(self._written) if not self.is_inference(fact))
            prover.every(self._read)
            tables = self._whole.entailed(context, self._read)
            found = (
                [Fact(p.name, row) for p, rows in tables.items() for row in rows]
                if tables is not None
                else [Fact(CLASH.name, ())]
            )
            lemmas = {fact: Lemma(context) for fact in found if fact not in prover.justifications}
            if not lemmas:
                return None
            prover.assume(lemmas)
        return proved

    @cached_property
    def candidates(self) -> list[Clause]:
        """The rules, and the parts of axioms that read as rules without `not`."""

        def refuse(content: Content) -> Refusal | None:
            try:
                clauses = translate_statement(Statement(content), self.kb)
            except OutsideWorl as reason:
                return Refusal(str(reason))
            return (
                Refusal("'not'")
                if any(isinstance(c, Not) for clause in clauses for c in clause.body)
                else None
            )

        readings = [
            Clause(clause.head, clause.body, statement)
            for statement in self._axioms
            for part in salvage(statement.content, refuse)[0]
            for clause in translate_statement(Statement(part), self.kb)
        ]
        self._note_helpers(readings)
        return self.rules + readings

    def _named(self, clauses: list[Clause]) -> tuple[list[Clause], list[Statement]]:
        lowered = []
        for clause in clauses:
            parts = lower_comparisons(Clause(clause.head[:1], clause.body, clause.source), self.kb.vocabulary)
            lowered += [Clause(part.head + clause.head[1:], part.body, part.source) for part in parts]
        named, definitions = name_atoms(lowered, self.kb)
        for before, after in zip(lowered, named, strict=True):
            for old, new in zip(before.head + before.body, after.head + after.body, strict=True):
                atom, original = atom_of(new), atom_of(old)
                if isinstance(atom, Atom) and is_generated(atom.name) and not isinstance(original, Atom):
                    self.wording.originals.setdefault(atom.predicate, _uninverted(original))
        return named, definitions

    def _is_of_rules(self, predicate: Predicate) -> bool:
        return predicate in self.wording.helpers or not (
            is_open(predicate, self.kb) or is_generated(predicate.name)
        )

    def _nearest_facts(self, fact: Fact) -> list[Fact]:
        """All assertions, with those about the fact's own individuals first."""
        stated = self.prover.stated(block.predicate for block in self._facts)
        return sorted(stated, key=lambda other: set(other.row).isdisjoint(fact.row))

    def _entails(self, items: Sequence[Statement | Fact], fact: Fact) -> bool:
        facts = [item for item in items if isinstance(item, Fact)]
        axioms = [item for item in items if isinstance(item, Statement)]
        names = Vocabulary()
        names.add(tuple(statement.content for statement in axioms))
        individuals = names.individuals | {c for f in (*facts, fact) for c in f.row if isinstance(c, str)}
        read = [fact.predicate] * (fact.predicate != CLASH)
        with self.monitor.aside():
            ontology = self._ontology(axioms, [], individuals, {f.predicate for f in facts}, read)
            tables = ontology.entailed(facts, read)
        return tables is None or fact.row in tables.get(fact.predicate, ())

    def _ontology(
        self,
        axioms: list[Statement],
        blocks: list[FactBlock],
        individuals: Collection[str],
        written: Collection[Predicate],
        read: Collection[Predicate],
    ) -> Ontology:
        return Ontology(
            axioms + self._definitions,
            blocks,
            self.monitor,
            individuals=individuals,
            written=written,
            read=read,
            unique_names=self._semantics.unique_names,
        )

    def _allows(self, clause: Clause, binding: Binding) -> bool:
        return id(clause) not in self._rule_ids or is_named_row(tuple(binding.values()))

    def _is_closed_world(self, fact: Fact) -> bool:
        """Not if something that no clause covers, such as a disjunction, may give it."""
        clauses = self.program.clauses
        reached = reachable(dependencies(clauses), [fact.predicate])
        guessed = any(len(c.head) > 1 and not reached.isdisjoint(c.defines) for c in clauses)
        decided = self._whole.exact and not self._semantics.classical_not
        return not guessed and (decided or not any(is_open(predicate, self.kb) for predicate in reached))

    def _denies(self, fact: Fact) -> bool:
        """Where `not` and `!=` can be classical, the semantics is asked about the very literal."""
        negation = self.wording.plain(Not(Atom(*fact)))
        if not self._semantics.classical_not or negation is None:
            return super()._denies(fact)
        answers = self.reasoner.answer([Query(((negation,),))]).answers
        return bool(answers) and answers[0].get(()) is Truth.TRUE

    def _fetch(self, predicates: list[Predicate]) -> dict[Predicate, Answers]:
        tables: dict[Predicate, Answers] = {predicate: {} for predicate in predicates}
        queries = {}
        for predicate in predicates:
            variables = tuple(Variable(f"X{n}") for n in range(predicate.arity))
            if predicate in self.wording.helpers:
                tables[predicate] = self._derive(self.wording.helpers[predicate])
            elif predicate == SAME:
                queries[predicate] = Query(((SameIndividualAtom(*variables),),))
            elif domain := domain_blocks(self.kb, [Clause((), (Atom(predicate.name, variables),))]):
                tables[predicate] = dict.fromkeys(domain[0].rows(), Truth.TRUE)
            elif atom := self.wording.plain(Atom(predicate.name, variables)):
                queries[predicate] = Query(((atom,),))
        queries = {p: query for p, query in queries.items() if not self.reasoner.refuse(query, self.kb)}
        answers = self.reasoner.answer(list(queries.values())).answers if queries else []
        return tables | dict(zip(queries, answers, strict=False))

    def _derive(self, clauses: list[Clause]) -> Answers:
        table: Answers = {}
        for clause in clauses:
            head = clause.head[0]
            assert isinstance(head, Atom)
            for binding, truth in self.valuation.instances(clause.body, {}):
                if table.get(row := fact_of(head, binding).row) is not Truth.TRUE:
                    table[row] = truth
        return table


def _uninverted(atom: AnyAtom) -> AnyAtom:
    """`name_atoms` swaps the arguments of an inverse, so its name stands for the property itself."""
    if not isinstance(atom, RelationAtom):
        return atom
    return rewrite(atom, lambda node: node.property if isinstance(node, ObjectInverseOf) else node)
