"""The standard mapping from OBO 1.4 to OWL."""

from collections.abc import Iterable
from typing import Any

from msgspec.structs import replace

from reasoning.formats.owl import functional_reader
from reasoning.formats.owl.iris import STANDARD_PREFIXES
from reasoning.formats.owl.obo.stanzas import Clause, Stanza, stanzas, unescape, unquote, xrefs
from reasoning.formats.owl.reading import Reading, literal
from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model.diagnostics import SurniaError, counted
from reasoning.model.document import Import
from reasoning.model.entities import AnnotationProperty, Class, Entity, NamedIndividual, ObjectProperty
from reasoning.model.names import BUILT_IN_ANNOTATION_PROPERTIES, OWL, RDFS_COMMENT, RDFS_LABEL, XSD_BOOLEAN
from reasoning.model.terms import Constant, Literal
from reasoning.model.vocabulary import Vocabulary

OBO = "http://purl.obolibrary.org/obo/"
OBO_IN_OWL = "http://www.geneontology.org/formats/oboInOwl#"

_TAGS = {
    "name": RDFS_LABEL, "comment": RDFS_COMMENT, "remark": RDFS_COMMENT, "is_obsolete": OWL + "deprecated",
    "def": OBO + "IAO_0000115", "replaced_by": OBO + "IAO_0100001",
    "expand_expression_to": OBO + "IAO_0000424", "expand_assertion_to": OBO + "IAO_0000425",
    "is_anti_symmetric": OBO + "IAO_0000427",
} | {
    tag: OBO_IN_OWL + name
    for tag, name in {
        "xref": "hasDbXref", "namespace": "hasOBONamespace", "alt_id": "hasAlternativeId",
        "subset": "inSubset", "format-version": "hasOBOFormatVersion", "namespace-id-rule": "NamespaceIdRule",
        "EXACT": "hasExactSynonym", "NARROW": "hasNarrowSynonym", "BROAD": "hasBroadSynonym",
        "RELATED": "hasRelatedSynonym",
    }.items()
}  # fmt: skip
_SCOPES = ("EXACT", "NARROW", "BROAD", "RELATED")
_CHARACTERISTICS: dict[str, Any] = {
    "is_transitive": ax.TransitiveObjectProperty,
    "is_symmetric": ax.SymmetricObjectProperty,
    "is_asymmetric": ax.AsymmetricObjectProperty,
    "is_reflexive": ax.ReflexiveObjectProperty,
    "is_functional": ax.FunctionalObjectProperty,
    "is_inverse_functional": ax.InverseFunctionalObjectProperty,
}
_LOGICAL_QUALIFIERS = frozenset(
    ["cardinality", "minCardinality", "maxCardinality", "all_some", "all_only", "gci_relation", "gci_filler"]
)


def read(reading: Reading) -> None:
    header, *rest = stanzas(reading)
    mapper = _Mapper(reading, header, rest)
    for clause in header.clauses:
        mapper.header_clause(clause)
    for stanza in rest:
        mapper.stanza(stanza)
    for iri in sorted(mapper.notes - BUILT_IN_ANNOTATION_PROPERTIES - mapper.relations):
        reading.add(ax.Declaration(AnnotationProperty(iri)))


def _is_url(name: str) -> bool:
    return name.startswith(("http:", "https:", "ftp:", "urn:", "file:"))


class _Mapper:
    def __init__(self, reading: Reading, header: Stanza, rest: list[Stanza]) -> None:
        self.reading = reading
        self.ontology = name = header.first("ontology")
        self.default_namespace = header.first("default-namespace")
        if name:
            reading.document.iri = name if _is_url(name) else f"{OBO}{name}.owl"
        self.local = f"{name}#" if _is_url(name) else f"{OBO}{name or 'TEMP'}#"
        self.spaces = dict(STANDARD_PREFIXES)
        self.spaces |= {words[0]: words[1] for c in header.all("idspace") if len(words := c.words) > 1}
        for prefix, namespace in {"": OBO, "oboInOwl": OBO_IN_OWL, **self.spaces}.items():
            reading.add_prefix(prefix, namespace)
        if name and not _is_url(name):
            reading.add_prefix(name, self.local)
        self.shorthands: dict[str, str] = {}
        typedefs = [stanza for stanza in rest if stanza.kind == "Typedef"]
        for stanza in typedefs:
            names = [word for clause in stanza.all("xref") for word in clause.words[:1] if ":" in word]
            if names and ":" not in stanza.first("id"):
                self.shorthands[stanza.first("id")] = min(
                    names, key=lambda n: not n.startswith(("BFO:", "RO:"))
                )
        self.metadata = {self.iri(s.first("id")) for s in typedefs if s.first("is_metadata_tag") == "true"}
        self.relations = {self.iri(stanza.first("id")) for stanza in typedefs}
        self.notes: set[str] = set()
        self.class_level = {self.iri(s.first("id")) for s in typedefs if s.first("is_class_level") == "true"}

    def iri(self, name: str) -> str:
        name = unescape(self.shorthands.get(name, name))
        prefix, colon, local = name.partition(":")
        if _is_url(name):
            return name
        if not colon:
            return self.local + name
        if prefix in self.spaces:
            return self.spaces[prefix] + local
        return f"{OBO}{prefix}_{'#' if '_' in local else ''}{local}"

    def words(self, clause: Clause, count: int) -> list[str]:
        words = clause.words
        if len(words) < count:
            raise self.reading.mistake(f"“{clause.tag}” needs {counted(count, 'value')}.", clause.line)
        return words

    def target(self, clause: Clause) -> str:
        return self.iri(self.words(clause, 1)[0])

    def note(self, tag: str, value: Constant, nested: Iterable[ax.Annotation] = ()) -> ax.Annotation:
        iri = _TAGS.get(tag) or (self.iri(tag) if ":" in tag else OBO_IN_OWL + tag)
        return self.annotating(iri, value, nested)

    def annotating(self, iri: str, value: Constant, nested: Iterable[ax.Annotation]) -> ax.Annotation:
        self.notes.add(iri)
        return ax.Annotation(AnnotationProperty(iri), value, tuple(nested))

    def qualifiers(self, *clauses: Clause) -> list[ax.Annotation]:
        pairs = dict.fromkeys(pair for clause in clauses for pair in clause.qualifiers)
        return [self.note(key, Literal(value)) for key, value in pairs if key not in _LOGICAL_QUALIFIERS]

    def state(self, subject: str, note: ax.Annotation, line: int) -> None:
        self.reading.add(ax.AnnotationAssertion(note.property, subject, note.value), note.annotations, line)

    def annotation(self, clause: Clause) -> ax.Annotation:
        """What a clause without logical meaning says."""
        tag, nested = clause.tag, self.qualifiers(clause)
        if tag == "property_value":
            name, value, *datatype = self.words(clause, 2)
            is_text = bool(datatype) or value.startswith('"')
            constant = literal(unquote(value), *map(self.iri, datatype[:1])) if is_text else self.iri(value)
            return self.annotating(self.iri(name), constant, nested)
        if tag == "def" or tag.endswith("synonym") or tag.startswith("expand_"):
            text, *rest = self.words(clause, 1)
            if len(text) < 2 or not text.startswith('"'):
                raise self.reading.mistake(f"“{tag}” needs a text in straight double quotes.", clause.line)
            if tag.endswith("synonym"):
                tag = next(
                    (word for word in [*rest[:1], tag.partition("_")[0].upper()] if word in _SCOPES),
                    "RELATED",
                )
            for word in rest:
                if word.startswith("["):
                    nested += [self.xref(name, label) for name, label in xrefs(word)]
                elif word not in _SCOPES:
                    nested.append(self.note("hasSynonymType", self.iri(word)))
            return self.note(tag, Literal(unquote(text)), nested)
        if tag == "xref":
            name, _, label = clause.value.partition(' "')
            return self.xref(unescape(name.strip()), unquote('"' + label) if label else "", nested)
        if tag == "subset":
            return self.note(tag, self.target(clause), nested)
        if tag.startswith("is_") or tag == "builtin":
            return self.note(tag, Literal(clause.value, XSD_BOOLEAN), nested)
        return self.note(tag, Literal(unescape(clause.value)), nested)

    def xref(self, name: str, label: str, nested: Iterable[ax.Annotation] = ()) -> ax.Annotation:
        return self.note(
            "xref", Literal(name), [*nested, *([self.note("name", Literal(label))] if label else [])]
        )

    def header_clause(self, clause: Clause) -> None:
        reading, line = self.reading, clause.line
        match clause.tag:
            case "data-version" if self.ontology and not _is_url(self.ontology):
                reading.document.version_iri = f"{OBO}{self.ontology}/{clause.value}/{self.ontology}.owl"
            case "import" if clause.value.endswith((".obo", ".owl")) and not _is_url(clause.value):
                reading.document.imports[Import(unescape(clause.value), False)] = reading.span(line)
            case "import":
                reading.add_import(
                    unescape(clause.value) if _is_url(clause.value) else f"{OBO}{clause.value}.owl", line
                )
            case "subsetdef" | "synonymtypedef":
                name, text, *scope = self.words(clause, 2)
                is_subset, entity = clause.tag == "subsetdef", AnnotationProperty(self.iri(name))
                parent = AnnotationProperty(
                    OBO_IN_OWL + ("SubsetProperty" if is_subset else "SynonymTypeProperty")
                )
                reading.add(ax.SubAnnotationPropertyOf(entity, parent), (), line)
                label = self.note(
                    "comment" if is_subset else "name", Literal(unquote(text)), self.qualifiers(clause)
                )
                self.state(entity.iri, label, line)
                if scope and scope[0] in _SCOPES:
                    self.state(entity.iri, self.note("hasScope", _TAGS[scope[0]]), line)
            case "owl-axioms":
                self.embedded(unescape(clause.value), line)
            case "ontology" | "idspace":
                pass
            case _:
                reading.document.annotations.append(self.annotation(clause))

    def embedded(self, text: str, line: int) -> None:
        """The axioms that OBO cannot state, which converters leave in the header in Functional syntax."""
        inner = Reading(self.reading.document.file, "OBO, in owl-axioms", lambda _: Vocabulary())
        inner.decode(text.encode(errors="replace"))
        try:
            functional_reader.read(inner)
        except SurniaError as problem:
            raise SurniaError(replace(problem.diagnostic, span=self.reading.span(line))) from None
        inner.document.facts = inner.facts.blocks()
        for statement in inner.document.all_statements():
            self.reading.add(statement.content, statement.annotations, line)

    def stanza(self, stanza: Stanza) -> None:
        name, line = stanza.first("id"), stanza.line
        if not name:
            raise self.reading.mistake(f"This [{stanza.kind}] has no id.", line)
        iri = self.iri(name)
        relation = AnnotationProperty if iri in self.metadata else ObjectProperty
        entity = {"Term": Class, "Instance": NamedIndividual}.get(stanza.kind, relation)(iri)
        self.reading.add(ax.Declaration(entity), (), line)
        self.state(iri, self.note("id", Literal(name)), line)
        if name in self.shorthands:
            self.state(iri, self.note("shorthand", Literal(name)), line)
        if self.default_namespace and not stanza.all("namespace"):
            self.state(iri, self.note("namespace", Literal(self.default_namespace)), line)
        for clause in stanza.clauses:
            if clause.tag == "id" or (
                isinstance(entity, Class) and clause.tag in ("intersection_of", "union_of")
            ):
                continue
            if axiom := self.axiom(entity, clause):
                self.reading.add(axiom, self.qualifiers(clause), clause.line)
            else:
                self.state(iri, self.annotation(clause), clause.line)
            if clause.tag == "alt_id":
                self.merged(type(entity)(self.target(clause)), iri, clause.line)
        for tag, join in (("intersection_of", ex.ObjectIntersectionOf), ("union_of", ex.ObjectUnionOf)):
            if isinstance(entity, Class) and (clauses := stanza.all(tag)):
                operands = tuple(map(self.concept, clauses))
                definition = ax.EquivalentClasses((entity, join(operands) if operands[1:] else operands[0]))
                self.reading.add(definition, self.qualifiers(*clauses), clauses[0].line)

    def merged(self, old: Entity, successor: str, line: int) -> None:
        self.reading.add(ax.Declaration(old), (), line)
        self.state(old.iri, self.note("is_obsolete", Literal("true", XSD_BOOLEAN)), line)
        self.state(old.iri, self.note("replaced_by", successor), line)
        self.state(old.iri, self.note("IAO:0000231", OBO + "IAO_0000227"), line)

    def axiom(self, entity: Entity, clause: Clause) -> ax.Axiom | None:
        if clause.tag == "relationship":
            name, value = map(self.iri, self.words(clause, 2)[:2])
            if name in self.metadata or isinstance(entity, ObjectProperty | AnnotationProperty):
                return ax.AnnotationAssertion(AnnotationProperty(name), entity.iri, value)
            if isinstance(entity, NamedIndividual):
                return ax.ObjectPropertyAssertion(ObjectProperty(name), entity.iri, value)
        match entity, clause.tag:
            case Class(), "is_a" | "relationship":
                return ax.SubClassOf(self.subject(entity, clause), self.concept(clause))
            case Class(), "equivalent_to" | "disjoint_from":
                pair = (self.subject(entity, clause), self.concept(clause))
                return (
                    ax.EquivalentClasses(pair) if clause.tag == "equivalent_to" else ax.DisjointClasses(pair)
                )
            case NamedIndividual(), "instance_of":
                return ax.ClassAssertion(self.concept(clause), entity.iri)
            case AnnotationProperty(), "is_a":
                return ax.SubAnnotationPropertyOf(entity, AnnotationProperty(self.target(clause)))
            case ObjectProperty(), _:
                return self.role_axiom(entity, clause)
        return None

    def role_axiom(self, role: ObjectProperty, clause: Clause) -> ax.Axiom | None:
        match clause.tag:
            case "is_a":
                return ax.SubObjectPropertyOf(role, ObjectProperty(self.target(clause)))
            case "inverse_of":
                return ax.InverseObjectProperties(role, ObjectProperty(self.target(clause)))
            case "equivalent_to":
                return ax.EquivalentObjectProperties((role, ObjectProperty(self.target(clause))))
            case "disjoint_from":
                return ax.DisjointObjectProperties((role, ObjectProperty(self.target(clause))))
            case "domain":
                return ax.ObjectPropertyDomain(role, Class(self.target(clause)))
            case "range":
                return ax.ObjectPropertyRange(role, Class(self.target(clause)))
            case "transitive_over":
                return ax.SubObjectPropertyOf(
                    ax.ObjectPropertyChain((role, ObjectProperty(self.target(clause)))), role
                )
            case "holds_over_chain" | "equivalent_to_chain":
                chain = tuple(ObjectProperty(self.iri(name)) for name in self.words(clause, 2))
                return ax.SubObjectPropertyOf(ax.ObjectPropertyChain(chain), role)
            case tag if tag in _CHARACTERISTICS and clause.value == "true":
                characteristic: ax.Axiom = _CHARACTERISTICS[tag](role)
                return characteristic
        return None

    def subject(self, term: Class, clause: Clause) -> ex.ClassExpression:
        """The term, narrowed by the clause's `gci_` qualifiers."""
        given = dict(clause.qualifiers)
        if "gci_relation" not in given or "gci_filler" not in given:
            return term
        role, filler = ObjectProperty(self.iri(given["gci_relation"])), Class(self.iri(given["gci_filler"]))
        return ex.ObjectIntersectionOf((term, ex.ObjectSomeValuesFrom(role, filler)))

    def concept(self, clause: Clause) -> ex.ClassExpression:
        words = self.words(clause, 1)
        if len(words) == 1 or clause.tag not in ("relationship", "intersection_of", "union_of"):
            return Class(self.iri(words[0]))
        role, filler, given = (
            ObjectProperty(self.iri(words[0])),
            Class(self.iri(words[1])),
            dict(clause.qualifiers),
        )
        exact, least, most = (
            self.reading.count(given[key], clause.line) if key in given else None
            for key in ("cardinality", "minCardinality", "maxCardinality")
        )
        parts: list[ex.ClassExpression] = []
        if exact:
            return ex.ObjectExactCardinality(exact, role, filler)
        if 0 in (exact, most):
            return ex.ObjectAllValuesFrom(role, ex.ObjectComplementOf(filler))
        if least is not None:
            parts.append(ex.ObjectMinCardinality(least, role, filler))
        if most is not None:
            parts.append(ex.ObjectMaxCardinality(most, role, filler))
        if not parts and given.get("all_only") == "true":
            parts += [ex.ObjectSomeValuesFrom(role, filler)] if given.get("all_some") == "true" else []
            parts.append(ex.ObjectAllValuesFrom(role, filler))
        if parts:
            return ex.ObjectIntersectionOf(tuple(parts)) if parts[1:] else parts[0]
        return (
            ex.ObjectHasValue(role, filler.iri)
            if role.iri in self.class_level
            else ex.ObjectSomeValuesFrom(role, filler)
        )
