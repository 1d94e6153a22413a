"""Writes Manchester syntax, using only what OWL API, and so Protégé, reads."""

import re
from typing import Any

from reasoning.formats.owl.export import NOT_IN_IRI, Capacity, Ontology
from reasoning.formats.owl.functional_writer import holds_structurally
from reasoning.formats.owl.iris import Abbreviations
from reasoning.formats.owl.kinds import Kinds
from reasoning.formats.owl.layout import Group, headed, subject_of
from reasoning.formats.owl.manchester import keywords as kw
from reasoning.formats.owl.tokens import NOT_IN_TEXT, spelled_literal
from reasoning.model import axioms as ax
from reasoning.model import entities as en
from reasoning.model import expressions as ex
from reasoning.model import rules
from reasoning.model.document import Statement
from reasoning.model.names import OWL_THING, XSD_INTEGER, is_anonymous
from reasoning.model.node import Node, fields
from reasoning.model.terms import Literal, Variable

_FRAMES = {kind: keyword for keyword, kind in kw.FRAMES.items()}
_SECTIONS = {kind: section for (_, section), kind in kw.SECTIONS.items()}
_GROUPS = {kind: keyword for keyword, kinds in kw.GROUPS.items() for kind in kinds}
_CHARACTERISTICS = {kind: word for word, kind in kw.CHARACTERISTICS.items()} | {
    ax.FunctionalDataProperty: "Functional"
}
_RESTRICTIONS = {kind: word for word, kinds in kw.RESTRICTIONS.items() for kind in kinds}
_FACETS = {iri: word for word, iri in kw.FACETS.items()}
_TAKEN = {word.lower() for word in (*kw.OPERATORS, *kw.CHARACTERISTICS, *kw.FACETS, *kw.BARE_DATATYPES)}
_TAKEN |= {"o", "inv", "onlysome", "true", "false", "thing", "nothing", "sameas", "differentfrom"}
_TAKEN |= {heading[:-1].lower() for heading in kw.HEADINGS}
_INDENT = "    "


def _holds(statement: Statement, kinds: Kinds) -> bool:
    content = statement.content
    match content:
        case ax.Declaration():
            return not statement.annotations
        case ax.DatatypeDefinition() if statement.annotations:
            return False
        case ax.AnnotationAssertion(_, name):
            is_entity = (
                name in kinds.classes
                or name in kinds.datatypes
                or name in kinds.individuals
                or kinds.of(name)
            )
            return is_anonymous(name) or name == OWL_THING or bool(is_entity)
        case rules.Rule(head, body):
            is_whole = head and body and not statement.annotations
            if not (is_whole and holds_structurally(statement, kinds) and all(map(_holds_atom, head + body))):
                return False
        case _ if subject_of(content)[0] is None and type(content) not in _GROUPS:
            return False
    return kinds.are_evident(content)


def _holds_atom(atom: rules.Condition) -> bool:
    if isinstance(atom, rules.BuiltInAtom):
        return atom.name.startswith(kw.BUILT_IN_NAMESPACES)
    return not isinstance(atom, rules.DataRangeAtom) or isinstance(atom.range, en.Datatype)


CAPACITY = Capacity(_holds, NOT_IN_IRI, NOT_IN_TEXT, is_rdf=False)


def write(ontology: Ontology) -> str:
    prefixes = {name: iri for name, iri in ontology.prefixes.items() if f"{name}:" not in kw.HEADINGS}
    writer = _Writer(prefixes)
    lines = [f"Prefix: {name}: <{iri}>" for name, iri in prefixes.items()]
    lines += [
        "",
        " ".join(["Ontology:", *(f"<{name}>" for name in (ontology.iri, ontology.version_iri) if name)]),
    ]
    lines += [f"Import: <{iri}>" for iri in ontology.imports]
    lines += [f"Annotations: {writer.annotation(note)}" for note in ontology.annotations]
    body = []
    for heading, group in headed(ontology.groups):
        body += ["", f"# {heading}", ""] if heading else [""]
        body += writer.frame(group)
    # OWL API knows a name only by its frame.
    framed = {(group.kind, group.name) for group in ontology.groups}
    missing = sorted((_FRAMES[kind], name) for kind, name in writer.used - framed)
    body += (
        ["", "# Other names", "", *(f"{frame} {writer.name(name)}" for frame, name in missing)]
        if missing
        else []
    )
    return "\n".join([*lines, *body, ""])


class _Writer:
    def __init__(self, prefixes: dict[str, str]) -> None:
        self.names = Abbreviations(prefixes)
        self.used: set[tuple[type[Node], str]] = set()

    def name(self, iri: str) -> str:
        short = iri if is_anonymous(iri) else self.names[iri]
        if not short.startswith(":"):
            return short
        return f"<{iri}>" if short[1:].lower() in _TAKEN else short[1:]

    def annotation(self, note: ax.Annotation) -> str:
        value = self.name(note.value) if isinstance(note.value, str) else self.spell(note.value)
        return f"{self.annotations(note.annotations)}{self.spell(note.property)} {value}"

    def annotations(self, notes: tuple[ax.Annotation, ...]) -> str:
        return f"Annotations: {', '.join(map(self.annotation, notes))} " if notes else ""

    def frame(self, group: Group) -> list[str]:
        lines = [f"{_FRAMES.get(group.kind, 'Class:')} {self.name(group.name)}"] if group.name else []
        for statement in group.statements:
            content, notes = statement.content, self.annotations(statement.annotations)
            if isinstance(content, rules.Rule):
                lines.append(f"Rule: {self.listed(content.body)} -> {self.listed(content.head)}")
            elif not group.name:
                lines.append(f"{_GROUPS[type(content)]} {notes}{self.listed(fields(content)[0])}")
            elif not isinstance(content, ax.Declaration):
                section, text = self.entry(content)
                lines.append(f"{_INDENT}{section} {notes}{text}")
        return lines

    def entry(self, content: Node) -> tuple[str, str]:
        kind, parts = type(content), fields(content)
        match content:
            case ax.AnnotationAssertion(name, _, value):
                return "Annotations:", self.annotation(ax.Annotation(name, value))
            case ax.SubObjectPropertyOf(ax.ObjectPropertyChain(roles)):
                return "SubPropertyChain:", " o ".join(map(self.spell, roles))
            case ax.ClassAssertion(concept):
                return _SECTIONS[kind], self.spell(concept)
            case ax.HasKey(_, roles, data):
                return _SECTIONS[kind], self.listed(roles + data)
            case ax.DisjointUnion(_, operands):
                return _SECTIONS[kind], self.listed(operands)
            case ax.AnnotationPropertyDomain(_, iri) | ax.AnnotationPropertyRange(_, iri):
                return _SECTIONS[kind], f"<{iri}>"
            case _ if kind in _CHARACTERISTICS:
                return "Characteristics:", _CHARACTERISTICS[kind]
            case _ if kind in _SECTIONS:
                return _SECTIONS[kind], self.spell(parts[0][1] if len(parts) == 1 else parts[1])
        negation = "not " * kind.__name__.startswith("Negative")
        return "Facts:", f"{negation}{self.spell(parts[0])} {self.spell(parts[2])}"

    def listed(self, items: tuple[Any, ...]) -> str:
        return ", ".join([self.spell(item) for item in items])

    def operand(self, node: Node) -> str:
        is_simple = isinstance(node, en.Entity | ex.ObjectOneOf | ex.DataOneOf | ex.DatatypeRestriction)
        return self.spell(node) if is_simple else f"({self.spell(node)})"

    def spell(self, node: Any) -> str:
        match node:
            case str():
                self.used.update([] if is_anonymous(node) else [(en.NamedIndividual, node)])
                return self.name(node)
            case en.Entity(iri):
                self.used.add((type(node), iri))
                return self.name(iri)
            case Literal(lexical, datatype):
                if datatype == XSD_INTEGER and re.fullmatch(r"0|-?[1-9][0-9]{0,8}", lexical):
                    return lexical
                return spelled_literal(node, self.names)
            case Variable(name):
                return f"?{name}"
            case ex.ObjectInverseOf(role):
                return f"inverse ({self.spell(role)})"
            case ex.ObjectIntersectionOf(operands) | ex.DataIntersectionOf(operands):
                return " and ".join([self.operand(operand) for operand in operands])
            case ex.ObjectUnionOf(operands) | ex.DataUnionOf(operands):
                return " or ".join([self.operand(operand) for operand in operands])
            case ex.ObjectComplementOf(operand) | ex.DataComplementOf(operand):
                return f"not {self.operand(operand)}"
            case ex.ObjectOneOf(items) | ex.DataOneOf(items):
                return f"{{{self.listed(items)}}}"
            case ex.DatatypeRestriction(base, facets):
                return f"{self.spell(base)}[{self.listed(facets)}]"
            case ex.FacetRestriction(facet, value):
                return f"{_FACETS.get(facet, f'<{facet}>')} {self.spell(value)}"
            case ex.ObjectHasSelf(role):
                return f"{self.spell(role)} Self"
            case ex.ObjectHasValue(role, value) | ex.DataHasValue(role, value):
                return f"{self.spell(role)} value {self.spell(value)}"
            case _ if isinstance(node, rules.AnyAtom):
                return f"{self.predicate(node)}({self.listed(rules.arguments_of(node))})"
        count = f" {node.count}" if len(fields(node)) == 3 else ""
        return f"{self.spell(node.property)} {_RESTRICTIONS[type(node)]}{count} {self.operand(node.filler)}"

    def predicate(self, atom: rules.AnyAtom) -> str:
        match atom:
            case rules.BuiltInAtom(name):
                return self.name(name)
            case rules.ClassAtom(concept) if not isinstance(concept, en.Class):
                return f"({self.spell(concept)})"
            case rules.SameIndividualAtom():
                return "SameAs"
            case rules.DifferentIndividualsAtom():
                return "DifferentFrom"
        return self.spell(fields(atom)[0])
