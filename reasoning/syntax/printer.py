"""Prints model values in the `.hkb` language, so that parsing gives the same values."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import groupby

from msgspec.structs import replace

from reasoning.model import axioms as ax
from reasoning.model import rules
from reasoning.model.document import Content, Document, FactKind, Statement
from reasoning.model.entities import Class, DataProperty, Datatype, NamedIndividual, ObjectProperty
from reasoning.model.terms import Constant, Operation, Term, Variable
from reasoning.model.vocabulary import Vocabulary, merge, vocabulary_of
from reasoning.syntax import keywords, layout
from reasoning.syntax.axiom_writer import write_axiom
from reasoning.syntax.resolve.kinds import Kinds
from reasoning.syntax.resolve.names import Names, predicate_iris
from reasoning.syntax.spelling import Speller, variable
from reasoning.syntax.writer import Expression, ExpressionWriter

_PRECEDENCE = {"+": 1, "-": 1, "*": 2, "/": 2}
_WIDTH = 100


def expect_clause(answers: Sequence[tuple[Sequence[str], str]], has_variables: bool) -> str:
    """For rows of spelled values, each with its truth value."""
    if not has_variables and len(answers) < 2:
        return "expect " + (answers[0][1] if answers else "false")
    rows = [(row[0] if len(row) == 1 else f"({', '.join(row)})", truth) for row, truth in answers]
    return "expect {" + ", ".join(row if truth == "true" else f"{truth} {row}" for row, truth in rows) + "}"


class Printer:
    """Spells things for a knowledge base with these prefixes and this vocabulary.

    What it prints reads back the same in a query. For the text of a document, where a bare name can
    stand only for an imported entity, also give the vocabulary of the imports as `imported`.
    """

    def __init__(
        self,
        prefixes: Mapping[str, str],
        vocabulary: Vocabulary,
        *,
        symbols: bool = False,
        labels: bool = False,
        imported: Vocabulary | None = None,
    ) -> None:
        self._vocabulary = vocabulary
        self._scope = Names(prefixes, imported or vocabulary, whole=imported is None)
        if imported:
            self._scope.labels |= vocabulary.labels
            self._scope.own_predicates.update(self._predicates)
        self._speller = Speller(self._scope, labels)
        kinds = Kinds(vocabulary)
        self._writer = ExpressionWriter(self._speller, kinds, kinds, symbols)

    @cached_property
    def _predicates(self) -> set[str]:
        return set(predicate_iris(self._vocabulary))

    def name(self, iri: str) -> str:
        return self._speller.name(iri)

    def constant(self, value: Constant) -> str:
        """As the ABox would spell it."""
        return self._speller.constant(value)

    def expression(self, expression: Expression) -> str:
        return self._writer.expression(expression)

    def term(self, term: Term, *, swrl: bool = False) -> str:
        """As a rule would spell it."""
        if isinstance(term, Variable):
            return variable(term, swrl=swrl)
        if not isinstance(term, Operation):
            return self._speller.argument(term)
        texts = [self.term(operand, swrl=swrl) for operand in term.operands]
        if len(texts) == 1:
            return f"-{texts[0]}" if isinstance(term.operands[0], Variable) else f"-({texts[0]})"
        for side, operand in enumerate(term.operands):
            is_binary = isinstance(operand, Operation) and len(operand.operands) == 2
            if isinstance(operand, Operation) and is_binary:
                is_loose = _PRECEDENCE[operand.operator] < _PRECEDENCE[term.operator] + side
                texts[side] = f"({texts[side]})" if is_loose else texts[side]
        return f" {term.operator} ".join(texts)

    def condition(self, condition: rules.Condition, *, swrl: bool = False) -> str:
        if isinstance(condition, rules.Not):
            return "not " + self.condition(condition.atom, swrl=swrl)
        terms = [self.term(term, swrl=swrl) for term in rules.arguments_of(condition)]
        if isinstance(condition, rules.Comparison):
            if terms[0].lower() == "not":
                terms[0] = ":" + terms[0]
            return f" {condition.operator} ".join(terms)
        predicate = self._predicate(condition)
        return f"{predicate}({', '.join(terms)})" if terms else predicate

    def _predicate(self, atom: rules.AnyAtom) -> str:
        writer = self._writer
        match atom:
            case rules.Atom(iri, terms):
                is_datatype = len(terms) == 1 and Datatype in writer.possible.of(iri)
                if (
                    is_datatype
                    or keywords.is_built_in(iri)
                    or iri in (keywords.SAME_AS, keywords.DIFFERENT_FROM)
                ):
                    return "Predicate: " + self.name(iri)
                name = self.name(iri)
                is_own = name in keywords.BUILT_INS and self._scope.has_predicate(iri)
                return ":" + name if name in keywords.IMPLICIT_PREDICATES and not is_own else name
            case rules.BuiltInAtom(iri):
                return (
                    self._speller.prefixed(iri) if keywords.is_built_in(iri) else "BuiltIn: " + self.name(iri)
                )
            case rules.ClassAtom(concept):
                return "Class: " * writer.looks_like_values(concept) + f"({writer.expression(concept)})"
            case rules.RelationAtom(relation):
                return f"({writer.relation(relation)})"
            case rules.DataRangeAtom(Datatype() as datatype):
                return writer.prop(datatype, Class, Datatype)
            case rules.DataRangeAtom(values):
                return "Datatype: " * (not writer.shows_values(values)) + f"({writer.expression(values)})"
        iri = keywords.SAME_AS if isinstance(atom, rules.SameIndividualAtom) else keywords.DIFFERENT_FROM
        word = iri.partition("#")[2]
        is_free = self._predicates.isdisjoint(self._scope.bare(word))
        return word if is_free else self._speller.prefixed(iri)

    def _conditions(self, conditions: rules.Body, separator: str = ", ", *, swrl: bool = False) -> str:
        return separator.join(self.condition(condition, swrl=swrl) for condition in conditions)

    def query_body(self, query: rules.Query) -> str:
        return "; ".join(map(self._conditions, query.alternatives))

    def expectation(self, query: rules.Query) -> str:
        """The `expect` clause of a query that has one."""
        answers = [(tuple(map(self.constant, answer.row)), answer.truth) for answer in query.expected or ()]
        return expect_clause(answers, bool(query.variables))

    def content(self, content: Content, *, swrl: bool = False) -> str:
        return self.statement(Statement(content), swrl=swrl)

    def statement(self, statement: Statement, *, swrl: bool = False, wrap: bool = False) -> str:
        """With `swrl`, a rule is in Protégé's style if it can be. With `wrap`, annotations get own lines."""
        content, end = statement.content, ""
        if isinstance(content, rules.Query):
            expectation = "" if content.expected is None else " " + self.expectation(content)
            text, end = f"?- {self.query_body(content)}{expectation}", "."
        elif isinstance(content, rules.Rule):
            text, end = self._rule(content, swrl)
        else:
            text = write_axiom(self._writer, content)
        if not statement.annotations:
            return text + end
        notes = self._writer.annotations(statement.annotations)
        if wrap and len(notes) > _WIDTH:
            notes = self._writer.annotations(statement.annotations, ",\n       ")
        return text + ("\n    " if wrap else " ") + notes + end

    def _rule(self, rule: rules.Rule, swrl: bool) -> tuple[str, str]:
        is_plain = not any(isinstance(c, rules.Not | rules.Comparison) for c in rule.head + rule.body)
        if swrl and is_plain and rule.head and rule.body and not rule.disjunctive:
            sides = [self._conditions(side, " ^ ", swrl=True) for side in (rule.body, rule.head)]
            return " -> ".join(sides), ""
        head = self._conditions(rule.head, " | " if rule.disjunctive else ", ")
        if rule.disjunctive and len(rule.head) < 2:
            head = f"| {head}".rstrip()
        if rule.body:
            return f"{head} :- {self._conditions(rule.body)}".lstrip(), "."
        return (head if rule.head else f"-> {head}"), "."


class _DocumentPrinter(Printer):
    """Knows which kinds the parser will find in the printed text, and not only which are true."""

    def __init__(self, document: Document, imported: Vocabulary, symbols: bool) -> None:
        own = vocabulary_of(document)
        self._is_owl = document.syntax not in ("hkb", "lp", "nohr")
        if self._is_owl:
            iris = {*predicate_iris(own), *own.individuals}
            document = replace(document, prefixes=layout.readable_prefixes(document.prefixes, iris))
        vocabulary = merge([own, imported])
        vocabulary.add(tuple((s.content, s.annotations) for s in document.statements if _is_query(s)))
        super().__init__(document.prefixes, vocabulary, symbols=symbols, labels=True, imported=imported)
        self._document = document
        self._predicates.update(table.name for table in document.tables)
        stated = Vocabulary()
        notes = [*document.annotations, *(note for s in document.statements for note in s.annotations)]
        stated.annotation_properties.update(note.property.iri for note in notes)
        for statement in document.statements:
            if isinstance(statement.content, ax.Declaration):
                stated.add(statement.content)
        kinds = self._writer.possible
        for block in document.facts:
            if block.kind is FactKind.DATA and kinds.of(block.name) == {DataProperty}:
                stated.data_properties.add(block.name)
        self._scope.own_predicates = {*predicate_iris(stated), *_concluded(document)} - {
            n.property.iri for n in notes
        }
        self._writer.certain = certain = Kinds(merge([stated, imported]))
        for name, arity in vocabulary.rule_predicates:
            if arity == 2 and ObjectProperty in kinds.of(name) and ObjectProperty not in certain.of(name):
                kinds.add(name, DataProperty)  # rules that give it values would make it one

    def lines(self) -> Iterator[str]:
        document = self._document
        yield from layout.header_lines(document, self._writer)
        statements = list(dict.fromkeys(document.all_statements()))
        entries = sorted(
            self._entry(s) for s in statements if not isinstance(s.content, rules.Rule | rules.Query)
        )
        for section, members in groupby(entries, lambda entry: entry[0] >= len(layout.KIND_ORDER)):
            yield "\n[abox]" if section else "\n[tbox]"
            yield "\n\n".join(
                "\n".join(entry[-1] for entry in group) for _, group in groupby(members, lambda e: e[:3])
            )
        clauses = [
            self.statement(s, swrl=self._is_owl, wrap=True)
            for s in statements
            if isinstance(s.content, rules.Rule)
        ]
        if clauses:
            yield "\n[rules]"
            yield from sorted(clauses) if self._is_owl else clauses
        if queries := [self.statement(s, wrap=True) for s in document.statements if _is_query(s)]:
            yield "\n[queries]"
            yield from queries

    def _entry(self, statement: Statement) -> tuple[int, str, str, int, str]:
        """An axiom's text, after what it is sorted by. Individuals come last, in the ABox."""
        content, order = statement.content, layout.KIND_ORDER
        general = len(order) - 1
        subject = layout.subject_of(content)
        if isinstance(content, ax.AnnotationAssertion):
            kinds = self._writer.possible.of(content.subject)
            iri, place = content.subject, min((order.index(kind) for kind in kinds), default=len(order))
        elif subject is None:
            iri, place = "", len(order) if isinstance(content, ax.Assertion) else general
        else:
            iri = subject.iri
            place = len(order) if isinstance(subject, NamedIndividual) else order.index(type(subject))
        name = self.name(iri).lstrip("':").casefold() if iri else ""
        return place, name, iri, layout.rank_of(content), self.statement(statement, wrap=True)


def _is_query(statement: Statement) -> bool:
    return isinstance(statement.content, rules.Query)


def _concluded(document: Document) -> Iterator[str]:
    yield from (block.name for block in document.facts)
    yield from (table.name for table in document.tables)
    for statement in document.statements:
        if isinstance(statement.content, rules.Rule):
            yield from (atom.name for atom in statement.content.head if isinstance(atom, rules.Atom))


def print_document(document: Document, imported: Vocabulary | None = None, *, symbols: bool = False) -> str:
    """The whole document in a fixed order: axioms by entity, with labels for names that are opaque.

    An OWL file also gets a prefix for each namespace that it uses much and has none for.
    """
    return "\n".join(_DocumentPrinter(document, imported or Vocabulary(), symbols).lines()) + "\n"
