"""Decides what goes into a file as OWL, what travels in Surnia's annotations, and what is lost."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from itertools import chain
from typing import NamedTuple

from msgspec.structs import replace

from reasoning.formats.owl import extension, iris, swrl
from reasoning.formats.owl.anonymous import renamed, short_names
from reasoning.formats.owl.constructs import CONSTRUCTS, ENTITIES
from reasoning.formats.owl.kinds import Kind, Kinds
from reasoning.formats.owl.layout import Group, arrange, sorted_annotations, spelling
from reasoning.formats.owl.rdf_terms import PROPERTY_PAIRS, is_keyword
from reasoning.formats.owl.swrl_export import NotSwrl, Sorts, as_assertion, as_swrl
from reasoning.formats.owl.xml_text import FORBIDDEN
from reasoning.model import axioms as ax
from reasoning.model import entities as en
from reasoning.model import expressions as ex
from reasoning.model.diagnostics import Diagnostic, Span, counted, warning
from reasoning.model.document import (
    Document,
    FactBlock,
    FactKind,
    Statement,
    Triple,
    fact_content,
    plain_fact,
)
from reasoning.model.names import DEFAULT_NAMESPACE, OWL_THING, SWRL, SWRLB, is_anonymous, local_name
from reasoning.model.node import Node, fields, walk
from reasoning.model.rules import Atom, BuiltInAtom, Query, RelationAtom, Rule
from reasoning.model.terms import Fact, Literal, Predicate, Variable
from reasoning.model.vocabulary import Vocabulary, merge, vocabulary_of

_OWL_NODES = frozenset([*CONSTRUCTS, *ENTITIES, "Literal", "Variable", Rule.__name__, RelationAtom.__name__])
_FACT_KINDS = {en.Class: FactKind.CLASS, en.ObjectProperty: FactKind.OBJECT, en.DataProperty: FactKind.DATA}
_LANGUAGE = re.compile(r"(?:[A-Za-z]+(?:-[A-Za-z0-9]+)*)?")
NOT_IN_IRI = '\x00-\x20<>"{}|^`\\\\\ud800-\udfff'


class Capacity(NamedTuple):
    """What a syntax can hold. The characters are given as the inside of a character class."""

    holds: Callable[[Statement, Kinds], bool]
    not_in_names: str
    not_in_text: str
    is_rdf: bool
    names_rules: bool = False
    """OWL API, and so Protégé, loses a rule that has an IRI in any syntax but RDF/XML."""


class Ontology(NamedTuple):
    """What a writer gets: nothing but OWL and SWRL, in order, that its syntax can hold."""

    prefixes: dict[str, str]
    iri: str | None
    version_iri: str | None
    imports: list[str]
    annotations: tuple[ax.Annotation, ...]
    groups: list[Group]
    triples: list[Triple]


def _leaves(value: object) -> Iterator[str | Literal]:
    """The names and literals in a node or tuple."""
    stack = [value]
    while stack:
        item = stack.pop()
        if isinstance(item, str | Literal):
            yield item
        elif isinstance(item, tuple):
            stack += item
        elif isinstance(item, Node) and not isinstance(item, Variable):
            stack += fields(item)


def _lacks_operands(node: Node) -> bool:
    match node:
        case ax.HasKey(_, roles, data):
            return not roles + data
        case ex.ObjectOneOf(items) | ex.DataOneOf(items) | ex.DatatypeRestriction(_, items):
            return not items
        case Rule() | BuiltInAtom() | RelationAtom():
            return False
    return isinstance(operands := fields(node)[-1], tuple) and len(operands) < 2


def _declared_kinds(document: Document, vocabulary: Vocabulary) -> Kinds:
    """As a reader will find them. A property that is merely used in an annotation gets no second kind."""
    declared = {s.content.entity for s in document.statements if isinstance(s.content, ax.Declaration)}
    logical = vocabulary.object_properties | vocabulary.data_properties
    notes = {
        n
        for n in vocabulary.annotation_properties
        if n not in logical or en.AnnotationProperty(n) in declared
    }
    return Kinds(replace(vocabulary, annotation_properties=notes))


class Export:
    def __init__(self, document: Document, title: str, capacity: Capacity, imported: Vocabulary) -> None:
        self.document, self.title, self.capacity = document, title, capacity
        self.vocabulary = merge([vocabulary_of(document), imported])
        self._kinds = _declared_kinds(document, self.vocabulary)
        self.losses: list[Diagnostic] = []
        self._visible: dict[Statement, None] = {}
        self._facts: list[Statement] = []
        own = {
            name: iri
            for name, iri in document.prefixes.items()
            if not iri.startswith((*iris.RESERVED, SWRLB))
        }
        self._carried = Document(prefixes=own)
        self._closed: set[Predicate] = set()
        self._anonymous: set[str] = set()
        self._can_spell = cache(self._spells)
        self._bad_name = re.compile(rf"[{capacity.not_in_names}]|\s\Z").search
        self._bad_text = re.compile(f"[{capacity.not_in_text}]").search
        self._sort_header()
        self._sort_statements()

    def _spells(self, leaf: str | Literal) -> bool:
        if isinstance(leaf, Literal):
            return (
                not self._bad_text(leaf.lexical)
                and bool(_LANGUAGE.fullmatch(leaf.language))
                and self._can_spell(leaf.datatype)
            )
        if is_anonymous(leaf):
            self._anonymous.add(leaf)
            return True
        return bool(iris.is_absolute(leaf)) and not self._bad_name(leaf)

    def _fits(self, statement: Statement) -> bool:
        spelled = set(map(self._can_spell, _leaves((statement.content, statement.annotations))))
        return False not in spelled and self.capacity.holds(statement, self._kinds)

    def _hide(self, what: str, why: str, span: Span | None = None) -> None:
        message = f"Other tools will not see {what}: {why}. Surnia reads it back from an annotation."
        self.losses.append(warning("hidden-from-other-tools", message, span or Span(self.document.file)))

    def _lose(self, message: str) -> None:
        self.losses.append(warning("lost-in-format", message, Span(self.document.file)))

    def _sort_header(self) -> None:
        document, carried = self.document, self._carried
        if not all(self._can_spell(name) for name in (document.iri, document.version_iri) if name):
            carried.iri, carried.version_iri = document.iri, document.version_iri
            self._hide("the ontology's name", f"{self.title} cannot spell it")
        for item, span in document.imports.items():
            if not (item.is_iri and self._can_spell(item.target)):
                carried.imports[item] = span
                self._hide(f"the import of {item.target}", "OWL imports by IRI only", span)
        for table, span in document.tables.items():
            carried.tables[table] = span
            self._hide(f"the facts in {table.path}", "OWL cannot refer to a table", span)
        for note in document.annotations:
            if not self._fits_note(note):
                carried.annotations.append(note)
                self._hide(f"the ontology's {local_name(note.property.iri)}", f"{self.title} cannot hold it")
        if document.triples and not self.capacity.is_rdf:
            self._lose(
                f"{len(document.triples)} triples that are part of no axiom are left out: they need RDF."
            )
        elif triples := [triple for triple in document.triples if not self._fits_triple(triple)]:
            carried.triples = triples
            self._hide(
                f"{len(triples)} of the triples that are part of no axiom", f"{self.title} cannot spell them"
            )

    def _fits_note(self, note: ax.Annotation) -> bool:
        """Can the syntax hold this annotation of the ontology?"""
        return self._fits(
            Statement(ax.AnnotationAssertion(note.property, OWL_THING, note.value), note.annotations)
        )

    def _fits_triple(self, triple: Triple) -> bool:
        predicate, value = triple.predicate, triple.value
        if is_keyword(predicate):  # It cannot be an annotation's property, but a name that ends like it can.
            predicate, value = f"urn:like:{predicate}", OWL_THING
        note = ax.Annotation(en.AnnotationProperty(predicate), value)
        spelled = set(map(self._can_spell, _leaves(triple)))
        return False not in spelled and self._fits(Statement(ax.Declaration(en.THING), (note,)))

    def _sort_statements(self) -> None:
        document = self.document
        rules = [s.content for s in document.statements if isinstance(s.content, Rule)]
        sorts = Sorts(
            rules, [block for block in document.facts if block.kind is FactKind.RULE], self.vocabulary
        )
        hidden_facts: dict[tuple[str, str], list[Span]] = {}
        unnamed = 0
        odd_blocks = [block for block in document.facts if not self._place_block(block, sorts)]
        for statement in chain(document.statements, *(block.statements() for block in odd_blocks)):
            notes = statement.annotations
            if not self.capacity.names_rules and any(note.property == extension.RULE_IRI for note in notes):
                notes = tuple(note for note in notes if note.property != extension.RULE_IRI)
                unnamed += 1
            statement = Statement(statement.content, notes and sorted_annotations(notes), statement.span)
            if hidden := self._place(statement, sorts):
                self._carried.statements.append(statement)
                self._anonymous.update(
                    leaf
                    for leaf in _leaves((statement.content, notes))
                    if isinstance(leaf, str) and is_anonymous(leaf)
                )
                if not notes and (fact := plain_fact(statement.content)):
                    hidden_facts.setdefault((fact[1].name, hidden[1]), []).append(statement.span)
                else:
                    self._hide(*hidden, statement.span)
        # Reading drops what looks like a stand-in, so a real statement of that form is carried as well.
        stand_ins = set(map(extension.stand_in, self._carried.statements)) - set(self._carried.statements)
        self._carried.statements += [s for s in document.statements if s in stand_ins]
        for (name, why), spans in hidden_facts.items():
            self._hide(f"{counted(len(spans), 'fact')} of {local_name(name)}", why, spans[0])
        if unnamed:
            self._lose(f"The IRIs of {unnamed} rules are left out: only RDF/XML keeps them.")
        if self._closed:
            names = ", ".join(sorted({local_name(name) for name, _ in self._closed}))
            self._hide(
                f"that these predicates are closed ({names})", "they take them as classes and properties"
            )
        if self._semantics:
            self._hide(f"the semantics {self._semantics}", "they reason by OWL's own")

    @property
    def _semantics(self) -> str | None:
        """An OWL file opens under `owl` unless it says otherwise, and `.hkb` text under `mknf`."""
        needs_rules = self.document.syntax == "hkb" and (self._closed or self._has_hidden_rules)
        name = self.document.semantics or ("mknf" if needs_rules else "owl")
        return None if name == "owl" else name

    @property
    def _has_hidden_rules(self) -> bool:
        return any(isinstance(statement.content, Rule) for statement in self._carried.statements)

    def _place_block(self, block: FactBlock, sorts: Sorts) -> bool:
        """Make all of a block visible at once, if its first row shows that they can be."""
        if block.kind is FactKind.RELATION or not all(
            self._can_spell(value) for column in block.columns for value in set(column)
        ):
            return False
        if self._place(block.statement(0), sorts) is not None:
            return False
        if block.kind is FactKind.RULE:
            if block.predicate not in self._closed:
                return False
            block = replace(block, kind=_FACT_KINDS[type(sorts.entity(block.predicate))])
        self._facts += (Statement(fact_content(block.kind, Fact(block.name, row))) for row in block.rows())
        return True

    def _place(self, statement: Statement, sorts: Sorts) -> tuple[str, str] | None:
        """Make the statement visible, or say what other tools miss, and why."""
        content, closed = statement.content, []
        if isinstance(content, Query):
            return "this query", "OWL has no queries"
        what = "this rule" if isinstance(content, Rule) else "this axiom"
        if isinstance(content, Rule):
            atoms = [atom for atom in content.head + content.body if isinstance(atom, Atom)]
            closed = [atom.predicate for atom in atoms if not self.vocabulary.is_open(atom.predicate)]
            try:
                is_fact = plain_fact(content) is not None and not statement.annotations
                content = as_swrl(content, sorts, self.document.semantics)
                content = as_assertion(content) if is_fact else content
            except NotSwrl as problem:
                return what, f"SWRL cannot express {problem}"
        if not all(type(node).__name__ in _OWL_NODES for node in walk(content)):
            return what, "OWL has no n-ary relations or relation expressions"
        if any(map(_lacks_operands, walk(content))):
            return what, "OWL needs more operands"
        visible = Statement(content, statement.annotations, statement.span)
        if self._fits(visible):
            self._visible[visible] = None
            self._closed.update(closed)
            return None
        substitute = extension.stand_in(visible)
        reads_back = swrl.with_plain_atoms([substitute], self.vocabulary)[-1] == extension.stand_in(statement)
        if reads_back and not plain_fact(content) and self._fits(substitute):
            self._visible[substitute] = None
            self._closed.update(closed)
            return (
                f"the {'annotations' if statement.annotations else 'exact form'} of {what}",
                f"{self.title} holds only its meaning",
            )
        return what, f"{self.title} cannot hold it"

    def ontology(self) -> Ontology:
        document, carried = self.document, self._carried
        short = short_names(self._anonymous).__getitem__
        statements, facts = list(self._visible), self._facts
        hidden = set(carried.triples)
        triples = [triple for triple in document.triples if self.capacity.is_rdf and triple not in hidden]
        notes = [note for note in document.annotations if note not in carried.annotations]
        if self._anonymous:
            statements, facts, triples, notes = renamed((statements, facts, triples, notes), short)
        own = self._own_annotations(short)
        header = sorted_annotations(notes + own)
        statements += self._declarations(statements, header)
        prefixes = {
            n: iri for n, iri in document.prefixes.items() if iris.is_prefix_name(n) and self._can_spell(iri)
        }
        needed = iris.STANDARD_PREFIXES | ({"surnia": extension.NAMESPACE} if own else {})
        if rules := tuple(s.content for s in statements if isinstance(s.content, Rule)):
            needed |= {"swrl": SWRL} | (
                {"swrlb": SWRLB} if any(isinstance(n, BuiltInAtom) for n in walk(rules)) else {}
            )
        prefixes = dict(sorted(({"": DEFAULT_NAMESPACE} | needed | prefixes).items()))
        return Ontology(
            prefixes,
            None if carried.iri else document.iri,
            None if carried.iri or not document.iri else document.version_iri,
            sorted(item.target for item in document.imports if item not in carried.imports),
            header,
            arrange(dict.fromkeys(statements + facts)),
            sorted(triples, key=repr),
        )

    def _own_annotations(self, short: Callable[[str], str]) -> list[ax.Annotation]:
        carried = self._carried
        notes = [ax.Annotation(extension.CLOSED[arity], name) for name, arity in self._closed]
        if self._semantics:
            notes.append(ax.Annotation(extension.SEMANTICS, Literal(self._semantics)))
        if any(
            [
                carried.iri,
                carried.imports,
                carried.tables,
                carried.annotations,
                carried.statements,
                carried.triples,
            ]
        ):
            from reasoning.syntax.printer import print_document

            carried = extension.with_names(carried, short)
            carried.statements.sort(
                key=lambda s: "" if isinstance(s.content, Query) else spelling((s.content, s.annotations))
            )
            text = print_document(carried)
            text = re.sub(f"[{FORBIDDEN}\r]", lambda found: f"\\u{ord(found[0]):04x}", text)
            notes.append(ax.Annotation(extension.TEXT, Literal(text)))
        return notes

    def _declarations(
        self, statements: list[Statement], header: tuple[ax.Annotation, ...]
    ) -> list[Statement]:
        """Other tools need every class, property and datatype declared."""
        everything = (header, *((s.content, s.annotations) for s in statements))
        used = {node for node in walk(everything) if isinstance(node, en.Entity)}
        used -= {s.content.entity for s in statements if isinstance(s.content, ax.Declaration)}
        standard = Kinds(Vocabulary())
        # Declaring a name of a kept triple could turn that triple into an axiom.
        kept = {leaf for t in self.document.triples if t.predicate in PROPERTY_PAIRS for leaf in _leaves(t)}

        def is_needed(entity: en.Entity) -> bool:
            if isinstance(entity, en.Class | en.Datatype):
                return not entity.iri.startswith(iris.RESERVED)
            if (
                isinstance(entity, en.AnnotationProperty)
                and self._kinds.choose(entity.iri, Kind.ANNOTATION) is not Kind.ANNOTATION
            ):
                return False
            return not (
                standard.of(entity.iri)
                or entity == extension.RULE_IRI
                or (self.capacity.is_rdf and entity.iri in kept)
            )

        return [Statement(ax.Declaration(entity)) for entity in used if is_needed(entity)]
