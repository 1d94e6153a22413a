"""Works out the kind of each property of a graph, from the strongest evidence to the weakest."""

from collections.abc import Iterator

from reasoning.formats.owl import rdf_terms as t
from reasoning.formats.owl.iris import RESERVED
from reasoning.formats.owl.kinds import Kind, Kinds
from reasoning.formats.owl.rdf.graph import Graph
from reasoning.model.names import OWL, RDF, RDFS, SWRL, SWRLA, is_anonymous
from reasoning.model.terms import Constant, Literal
from reasoning.model.vocabulary import Vocabulary

_ANNOTATION_NAMESPACES = (
    "http://purl.org/dc/", "http://www.geneontology.org/formats/oboInOwl#", "http://purl.org/vocab/vann/",
    "http://protege.stanford.edu/plugins/owl/protege#", "http://www.w3.org/2003/06/sw-vocab-status/ns#",
    SWRLA, "urn:surnia:vocabulary#",
)  # fmt: skip
_SKOS_NOTES = frozenset(
    "http://www.w3.org/2004/02/skos/core#" + name
    for name in ("prefLabel", "altLabel", "hiddenLabel", "definition", "example", "note", "scopeNote")
)
_ONLY_OBJECT = [name for name in t.CHARACTERISTICS.values() if name != OWL + "FunctionalProperty"]
_SCHEMA_TYPES = [
    *(name for name in t.DECLARATIONS.values() if name != OWL + "NamedIndividual"),
    *t.CHARACTERISTICS.values(), *t.NODE_AXIOMS,
    RDFS + "Class", RDF + "Property", OWL + "Ontology", OWL + "Axiom", OWL + "Annotation",
]  # fmt: skip


def infer_kinds(graph: Graph, imported: Vocabulary) -> Kinds:
    kinds = Kinds(imported)
    kinds.declare(Kind.OBJECT, graph.typed(OWL + "ObjectProperty"))
    kinds.declare(Kind.DATA, graph.typed(OWL + "DatatypeProperty"))
    kinds.declare(Kind.ANNOTATION, graph.typed(OWL + "AnnotationProperty", OWL + "OntologyProperty"))
    kinds.classes.update(graph.typed(OWL + "Class"))
    _find_data_ranges(graph, kinds)
    _find_doubtful(graph, kinds)
    for predicate in (RDFS + "subPropertyOf", *t.PROPERTY_PAIRS):
        for subject, value, _ in graph.having(predicate):
            if isinstance(value, str):
                kinds.link(subject, value)
    for group in _lists(graph, OWL + "members", set(graph.typed(OWL + "AllDisjointProperties"))):
        for name in group[1:]:
            kinds.link(group[0], name)
    kinds.follow_links()
    for evident, kind in _evidence(graph, kinds):
        if isinstance(evident, str):
            kinds.suggest(evident, kind)
    _judge_by_assertions(graph, kinds)
    for key in _lists(graph, OWL + "hasKey"):
        for name in key:
            kinds.suggest(name, Kind.DATA)
    return kinds


def _find_data_ranges(graph: Graph, kinds: Kinds) -> None:
    """Add to `kinds.datatypes` each name or blank node that stands for a data range."""
    marked = graph.typed(RDFS + "Datatype", OWL + "DataRange")
    for predicate in (OWL + "onDatatype", OWL + "datatypeComplementOf"):
        marked += [subject for subject, _, _ in graph.having(predicate)]
    kinds.datatypes.update(marked)
    first = {cell: item for cell, item, _ in graph.having(t.FIRST)}
    wholes: dict[Constant | None, list[str]] = {}
    for predicate in t.CONNECTIVES:
        for subject, cell, _ in graph.having(predicate):
            wholes.setdefault(first.get(cell) if isinstance(cell, str) else None, []).append(subject)
    for subject, value, _ in graph.having(OWL + "equivalentClass"):
        wholes.setdefault(value, []).append(subject)
    pending = [part for part in wholes if part is not None and _is_data(part, kinds)]
    while pending:
        found = [whole for whole in wholes.pop(pending.pop(), []) if whole not in kinds.classes]
        kinds.datatypes.update(found)
        pending += found


def _find_doubtful(graph: Graph, kinds: Kinds) -> None:
    """The W3C mapping and Protégé both leave out a triple that ties a declared property to such a name."""
    for predicate in t.PROPERTY_PAIRS:
        for first, second, _ in graph.having(predicate):
            if isinstance(second, str) and bool(kinds.of(first)) != bool(kinds.of(second)):
                kinds.doubtful.add(second if kinds.of(first) else first)
    if kinds.doubtful:
        kinds.doubtful -= {*graph.columns, *graph.typed(RDF + "Property", *t.CHARACTERISTICS.values())}
        for predicate, column in graph.columns.items():
            if t.is_keyword(predicate) and predicate not in (*t.PROPERTY_PAIRS, OWL + "assertionProperty"):
                kinds.doubtful.difference_update(column)


def _is_data(value: Constant, kinds: Kinds) -> bool:
    return isinstance(value, Literal) or kinds.is_datatype(value)


def _lists(graph: Graph, predicate: str, owners: set[str] | None = None) -> Iterator[list[str]]:
    heads = [cell for owner, cell, _ in graph.having(predicate) if owners is None or owner in owners]
    first: dict[object, Constant] = {cell: item for cell, item, _ in graph.having(t.FIRST) if heads}
    rest: dict[object, Constant] = {cell: item for cell, item, _ in graph.having(t.REST) if heads}
    for cell in heads:
        items = []
        while cell in first:
            items.append(first.pop(cell))
            cell = rest.get(cell, t.NIL)
        yield [item for item in items if isinstance(item, str)]


def _evidence(graph: Graph, kinds: Kinds) -> Iterator[tuple[Constant | None, Kind]]:
    """What the axioms that use a property say about its kind."""
    for name in graph.typed(*_ONLY_OBJECT):
        yield name, Kind.OBJECT
    for predicate in (t.INVERSE_OF, OWL + "propertyChainAxiom"):
        for subject, value, _ in graph.having(predicate):
            yield from ((subject, Kind.OBJECT), (value, Kind.OBJECT))
    for chain in _lists(graph, OWL + "propertyChainAxiom"):
        yield from ((name, Kind.OBJECT) for name in chain)
    users = (t.ON_PROPERTY, OWL + "assertionProperty", SWRL + "propertyPredicate")
    used = {node: name for predicate in users for node, name, _ in graph.having(predicate)}
    for predicate in (
        *t.QUANTIFIERS,
        OWL + "onClass",
        OWL + "onDataRange",
        OWL + "targetIndividual",
        OWL + "targetValue",
    ):
        for node, value, _ in graph.having(predicate):
            yield used.get(node), Kind(_is_data(value, kinds))
    for node, _, _ in graph.having(OWL + "hasSelf"):
        yield used.get(node), Kind.OBJECT
    for kind, atom in ((Kind.OBJECT, "IndividualPropertyAtom"), (Kind.DATA, "DatavaluedPropertyAtom")):
        yield from ((used.get(node), kind) for node in graph.typed(SWRL + atom))
    for subject, value, _ in graph.having(RDFS + "range"):
        yield subject, Kind(_is_data(value, kinds))


def _judge_by_assertions(graph: Graph, kinds: Kinds) -> None:
    """A property that describes classes, properties or axioms annotates; others go by their values."""
    unknown = [name for name, column in graph.columns.items() if column and not kinds.of(name)]
    unknown = [name for name in unknown if not name.startswith(RESERVED)]
    if not unknown:
        return
    schema = {*graph.typed(*_SCHEMA_TYPES), *(s for s, _, _ in graph.having(RDFS + "subClassOf"))}
    classes = [name for name in graph.members if isinstance(name, str) and t.is_class_name(name)]
    schema -= set(graph.typed(OWL + "NamedIndividual", *classes) if schema else ()) - set(
        graph.typed(OWL + "Ontology")
    )
    logical = {
        *graph.typed(OWL + "FunctionalProperty"),
        *(name for _, name, _ in graph.having(t.ON_PROPERTY)),
    }
    logical.update(name for key in _lists(graph, OWL + "hasKey") for name in key if not is_anonymous(name))
    for name in unknown:
        column = graph.columns[name]
        annotates = (
            name.startswith(_ANNOTATION_NAMESPACES)
            or name in _SKOS_NOTES
            or not schema.isdisjoint(column[::3])
        )
        if annotates and name not in logical:
            kinds.suggest(name, Kind.ANNOTATION)
        else:
            kinds.suggest(name, Kind(isinstance(column[1], Literal)))
