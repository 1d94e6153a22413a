"""Reads Manchester syntax's frames, with OWL API's `Rule:` and its frames for expressions."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any

from reasoning.formats.owl import swrl
from reasoning.formats.owl.constructs import CONSTRUCTS, Sort
from reasoning.formats.owl.iris import RESERVED
from reasoning.formats.owl.kinds import Kind, Kinds
from reasoning.formats.owl.manchester import keywords as kw
from reasoning.formats.owl.manchester.expressions import Expressions
from reasoning.formats.owl.reading import Reading
from reasoning.model import axioms as ax
from reasoning.model.entities import (
    AnnotationProperty,
    Class,
    DataProperty,
    Entity,
    NamedIndividual,
    ObjectProperty,
)
from reasoning.model.expressions import Role
from reasoning.model.names import is_anonymous
from reasoning.model.terms import Literal

_KINDS = {"ObjectProperty:": Kind.OBJECT, "DataProperty:": Kind.DATA, "AnnotationProperty:": Kind.ANNOTATION}


def read(reading: Reading) -> None:
    _Frames(reading).read()


class _Frames(Expressions):
    def read(self) -> None:
        self.header()
        self.kinds = Kinds(self.reading.imported(self.reading.document.annotations))
        self.note_declarations()
        while self.next.kind != "end":
            token = self.advance()
            if token.text in kw.FRAMES:
                self.frame(token.text, token.line)
            elif token.text in kw.GROUPS:
                annotations = self.annotations()
                self.reading.add(self.group(token.text), annotations, token.line)
            elif token.text == "Rule:":
                annotations, body = self.annotations(), self.atoms()
                self.expect("->")
                self.reading.add(swrl.rule(body, self.atoms()), annotations, token.line)
            else:
                raise self.unexpected("a section of this frame, or a new frame such as “Class:”", token)

    def header(self) -> None:
        document = self.reading.document
        while self.next.text in ("Prefix:", "Ontology:", "Import:", "Annotations:"):
            line = self.next.line
            if self.accept("Prefix:"):
                self.declare_prefix(self.advance())
            elif self.accept("Ontology:"):
                document.iri = self.name() if self.at_name() else None
                document.version_iri = self.name() if self.at_name() else None
            elif self.accept("Import:"):
                self.reading.add_import(self.name(), line)
            else:
                document.annotations += self.annotations()

    def note_declarations(self) -> None:
        """A name may be used before its frame, and how an expression reads depends on its kind."""
        for (heading, name), (_, after) in pairwise(pairwise(self.ahead())):
            if heading.kind == "end":
                break
            is_name = name.kind in ("word", "iri") and name.text not in kw.HEADINGS
            if heading.text in kw.FRAMES and is_name and kw.OPERATORS.isdisjoint([name.text, after.text]):
                self.declare(heading.text, self.expand(name))

    def declare(self, frame: str, name: str) -> None:
        if frame in _KINDS:
            self.kinds.declare(_KINDS[frame], [name])
        elif frame != "Individual:":
            (self.kinds.classes if frame == "Class:" else self.kinds.datatypes).add(name)

    def annotations(self, depth: int = 0) -> tuple[ax.Annotation, ...]:
        if not self.accept("Annotations:"):
            return ()
        self.reading.check_depth(depth, self.next.line)
        return self.listed(partial(self.annotation, depth))

    def annotation(self, depth: int) -> ax.Annotation:
        nested = self.annotations(depth + 1)
        return ax.Annotation(AnnotationProperty(self.name()), self.constant(), nested)

    def reader_of(self, sort: Sort) -> Callable[[], Any]:
        readers: dict[Sort, Callable[[], Any]] = {
            Sort.CONCEPT: self.concept, Sort.RANGE: self.data_range, Sort.ROLE: self.role,
            Sort.INDIVIDUAL: self.individual, Sort.IRI: self.name,
            Sort.DATA: lambda: DataProperty(self.name()), Sort.NOTE: lambda: AnnotationProperty(self.name()),
        }  # fmt: skip
        return readers[sort]

    def frame(self, frame: str, line: int) -> None:
        annotations = self.annotations()
        subject: Any
        match frame:
            case "Class:":
                subject = self.concept()
            case "ObjectProperty:":
                subject = self.role()
            case "Individual:":
                subject = self.individual()
            case _:
                subject = kw.FRAMES[frame](self.name())
        entity = (
            NamedIndividual(subject) if isinstance(subject, str) and not is_anonymous(subject) else subject
        )
        if isinstance(entity, Entity):
            self.declare(frame, entity.iri)
            if annotations or not entity.iri.startswith(RESERVED):
                self.reading.add(ax.Declaration(entity), annotations, line)
        while parse := self.section(frame, self.next.text, subject):
            self.advance()
            while True:
                line, annotations = self.next.line, self.annotations()
                self.reading.add(parse(), annotations, line)
                if not self.accept(","):
                    break

    def section(self, frame: str, section: str, subject: Any) -> Callable[[], ax.Axiom] | None:
        """How to read one entry of a section, or None if the frame has no such section."""
        match section, subject:
            case "Annotations:", Entity(name) | str(name):
                return lambda: ax.AnnotationAssertion(AnnotationProperty(self.name()), name, self.constant())
            case "Facts:", str():
                return partial(self.fact, subject)
            case "Characteristics:", _ if frame in ("ObjectProperty:", "DataProperty:"):
                return partial(self.characteristic, subject)
            case "SubPropertyChain:", _ if frame == "ObjectProperty:":
                return partial(self.chain, subject)
            case "HasKey:", _ if frame == "Class:":
                return partial(self.key, subject)
            case "DisjointUnionOf:", _:
                return (
                    (lambda: ax.DisjointUnion(subject, self.listed(self.concept)))
                    if isinstance(subject, Class)
                    else None
                )
            case "Types:", str():
                return lambda: ax.ClassAssertion(self.concept(), subject)
        make = kw.SECTIONS.get((frame, section))
        if make is None:
            return None
        sort, repeats = CONSTRUCTS[make.__name__].places[-1]
        other = self.reader_of(sort)
        return lambda: make((subject, other())) if repeats else make(subject, other())

    def fact(self, subject: str) -> ax.Axiom:
        negated = self.accept("not")
        role, token, value = self.role(), self.next, self.constant()
        if not isinstance(value, Literal):
            return (ax.NegativeObjectPropertyAssertion if negated else ax.ObjectPropertyAssertion)(
                role, subject, value
            )
        if not isinstance(role, ObjectProperty) or not self.is_data(role, likely=True):
            raise self.unexpected("an individual, after an object property", token)
        make = ax.NegativeDataPropertyAssertion if negated else ax.DataPropertyAssertion
        return make(DataProperty(role.iri), subject, value)

    def characteristic(self, subject: Role | DataProperty) -> ax.Axiom:
        if isinstance(subject, DataProperty):
            self.expect("Functional")
            return ax.FunctionalDataProperty(subject)
        if self.next.text not in kw.CHARACTERISTICS:
            raise self.unexpected("a characteristic such as “Transitive”")
        axiom: ax.Axiom = kw.CHARACTERISTICS[self.advance().text](subject)
        return axiom

    def chain(self, subject: Role) -> ax.Axiom:
        roles = [self.role()]
        while self.accept("o"):
            roles.append(self.role())
        return ax.SubObjectPropertyOf(
            ax.ObjectPropertyChain(tuple(roles)) if roles[1:] else roles[0], subject
        )

    def key(self, subject: Any) -> ax.Axiom:
        names = list(self.listed(self.role))
        while self.at_name() or self.next.text == "inverse":
            names += self.listed(self.role)
        roles = tuple(name for name in names if not self.is_data(name))
        return ax.HasKey(
            subject,
            roles,
            tuple(DataProperty(n.iri) for n in names if isinstance(n, ObjectProperty) and n not in roles),
        )

    def group(self, keyword: str) -> ax.Axiom:
        makers = kw.GROUPS[keyword]
        members = self.listed(self.reader_of(CONSTRUCTS[makers[0].__name__].places[0][0]))
        names = [member.iri for member in members if isinstance(member, ObjectProperty)]
        is_data = len(names) == len(members) and any(self.kinds.of(name)[:1] == [Kind.DATA] for name in names)
        axiom: ax.Axiom = makers[1](tuple(map(DataProperty, names))) if is_data else makers[0](members)
        return axiom
