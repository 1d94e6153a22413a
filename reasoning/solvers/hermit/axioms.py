"""Axioms as objects of the OWL API. Names are interned: Java never sees the user's IRIs."""

from collections.abc import Iterable
from typing import Any

from reasoning.model import axioms as ax
from reasoning.model import expressions as ex
from reasoning.model.entities import Class, DataProperty, ObjectProperty
from reasoning.model.names import OWL, OWL_NOTHING, OWL_THING, is_generated
from reasoning.model.node import Node, fields
from reasoning.model.terms import Literal
from reasoning.solvers.hermit.datatypes import DataEncoder, java_set
from reasoning.solvers.hermit.jvm import java_class

_BUILT_IN = frozenset(
    [OWL_THING, OWL_NOTHING]
    + [f"{OWL}{end}{kind}Property" for end in ("top", "bottom") for kind in ("Object", "Data")]
)
_ENTITIES = {Class: "Class", ObjectProperty: "ObjectProperty", DataProperty: "DataProperty"}


class AxiomBuilder:
    def __init__(self, factory: Any, axioms: Iterable[object]) -> None:
        self.data = DataEncoder(factory, axioms)
        self.names: dict[str, str] = {name: name for name in _BUILT_IN}
        """The user's name for each IRI that Java has been given."""
        self._factory = factory
        self._iris: dict[tuple[str, str], str] = {}
        self._built: dict[object, Any] = {}

    def iri(self, kind: str, name: str) -> str:
        """Punned names get different IRIs. HermiT does not classify what starts with `internal:`."""
        if name in _BUILT_IN and kind != "NamedIndividual":
            return name
        if (kind, name) not in self._iris:
            scheme = "internal:x" if kind == "Class" and is_generated(name) else "urn:x"
            iri = self._iris[kind, name] = f"{scheme}#n{len(self._iris)}"
            self.names[iri] = name
        return self._iris[kind, name]

    def _entity(self, kind: str, name: str) -> Any:
        iri = java_class("org.semanticweb.owlapi.model.IRI").create(self.iri(kind, name))
        return getattr(self._factory, f"getOWL{kind}")(iri)

    def _build(self, value: Any) -> Any:
        if isinstance(value, int):
            return value
        if isinstance(value, tuple):
            return java_set(map(self._build, value))
        if value not in self._built:
            self._built[value] = self._expression(value)
        return self._built[value]

    def _expression(self, value: str | Node) -> Any:
        match value:
            case str():
                return self._entity("NamedIndividual", value)
            case Literal():
                return self.data.literal(value)
            case Class(iri) | ObjectProperty(iri) | DataProperty(iri):
                return self._entity(_ENTITIES[type(value)], iri)
            case _ if isinstance(value, ex.DataRange):
                return self.data.range(value)
        return self._make(type(value).__name__, *fields(value))

    def _make(self, name: str, *arguments: object) -> Any:
        return getattr(self._factory, f"getOWL{name}")(*map(self._build, arguments))

    def axiom(self, axiom: ax.Axiom) -> Any:
        """The factory names its methods as the W3C names axioms, and takes the same arguments."""
        match axiom:
            case ax.SubObjectPropertyOf(chain, sup) if isinstance(chain, ax.ObjectPropertyChain):
                if len(chain.roles) == 1:
                    return self.axiom(ax.SubObjectPropertyOf(chain.roles[0], sup))
                roles = java_class("java.util.ArrayList")([self._build(role) for role in chain.roles])
                return self._factory.getOWLSubPropertyChainOfAxiom(roles, self._build(sup))
            case ax.HasKey(concept, roles, properties):
                return self._make("HasKeyAxiom", concept, roles + properties)
        return self._make(f"{type(axiom).__name__}Axiom", *fields(axiom))
