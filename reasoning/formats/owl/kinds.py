"""Which names are object, data or annotation properties, where the syntax does not say."""

from collections import defaultdict
from collections.abc import Iterable
from enum import IntEnum

from reasoning.model.entities import AnnotationProperty, Class, DataProperty, Datatype
from reasoning.model.names import BUILT_IN_ANNOTATION_PROPERTIES, OWL, RDF, RDFS_LITERAL, XSD
from reasoning.model.node import Node, walk
from reasoning.model.terms import Constant, Literal
from reasoning.model.vocabulary import Vocabulary

_DATATYPES = frozenset(
    [RDFS_LITERAL, OWL + "real", OWL + "rational"]
    + [RDF + name for name in ("PlainLiteral", "XMLLiteral", "langString", "HTML", "JSON")]
)


class Kind(IntEnum):
    OBJECT = 0
    DATA = 1
    ANNOTATION = 2


class Kinds:
    """Declarations, the file's and its imports', come first. A name without one goes by its use."""

    def __init__(self, imported: Vocabulary) -> None:
        self.classes = set(imported.classes)
        self.individuals = imported.individuals
        self.datatypes = set(imported.datatypes)
        self.doubtful: set[str] = set()
        """Undeclared names of which nothing is said but that they equal or exclude another property."""
        self._kinds: dict[str, list[Kind]] = {}
        self._links: defaultdict[str, list[str]] = defaultdict(list)
        self.declare(Kind.OBJECT, [OWL + "topObjectProperty", OWL + "bottomObjectProperty"])
        self.declare(Kind.DATA, [OWL + "topDataProperty", OWL + "bottomDataProperty"])
        self.declare(Kind.OBJECT, imported.object_properties)
        self.declare(Kind.DATA, imported.data_properties)
        self.declare(Kind.ANNOTATION, imported.annotation_properties | BUILT_IN_ANNOTATION_PROPERTIES)

    def declare(self, kind: Kind, names: Iterable[str]) -> None:
        for name in names:
            self._kinds[name] = sorted({kind, *self.of(name)})

    def of(self, name: str) -> list[Kind]:
        """Empty if nothing is known, and several if the name is punned."""
        return self._kinds.get(name, [])

    def choose(self, name: str, likely: Kind) -> Kind:
        kinds = self.of(name)
        return kinds[0] if kinds and likely not in kinds else likely

    def of_assertion(self, name: str, value: Constant) -> Kind:
        """How a triple with this predicate reads. A name of two kinds goes as in Protégé."""
        fitting = Kind(isinstance(value, Literal))
        kinds = self.of(name) or [fitting]
        prefers_note = Kind.ANNOTATION in kinds and (
            fitting is Kind.DATA or name in BUILT_IN_ANNOTATION_PROPERTIES
        )
        return Kind.ANNOTATION if prefers_note or fitting not in kinds else fitting

    def is_datatype(self, name: str) -> bool:
        return name in self.datatypes or name in _DATATYPES or name.startswith(XSD)

    def are_evident(self, node: Node) -> bool:
        """Would each name in it get its kind back, in a syntax that shows kinds only in declarations?"""
        for entity in walk(node):
            match entity:
                case Datatype(name) if name in self.classes:
                    return False
                case Class(name) if self.is_datatype(name):
                    return False
                case DataProperty(name) if Kind.OBJECT in self.of(name):
                    return False
                case AnnotationProperty(name) if self.of(name)[:1] != [Kind.ANNOTATION]:
                    return False
        return True

    def link(self, first: str, second: str) -> None:
        """Two properties are of one kind, since an axiom relates them."""
        self._links[first].append(second)
        self._links[second].append(first)

    def follow_links(self) -> None:
        for name in list(self._links):
            if kinds := self.of(name):
                for other in self._links[name]:
                    self.suggest(other, kinds[0])

    def suggest(self, name: str, kind: Kind) -> None:
        """Settle a name of unknown kind, and those that are linked to it."""
        pending = [name]
        while pending:
            name = pending.pop()
            if name not in self._kinds:
                self._kinds[name] = [kind]
                pending += self._links.get(name, ())
