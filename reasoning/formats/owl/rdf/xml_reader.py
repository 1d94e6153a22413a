"""RDF/XML, as tolerant as Protégé and with the line of each triple."""

from typing import Any, NamedTuple
from xml.parsers import expat

from reasoning.formats.owl import iris
from reasoning.formats.owl.rdf.axioms import map_graph
from reasoning.formats.owl.rdf.graph import Column, Graph
from reasoning.formats.owl.rdf_terms import FIRST, NIL, REST, TYPE
from reasoning.formats.owl.reading import Reading, literal
from reasoning.formats.owl.xml_parsing import parse_xml
from reasoning.formats.owl.xml_text import attribute, escape
from reasoning.model.names import RDF
from reasoning.model.terms import Constant, Literal

_SYNTAX_ATTRIBUTES = frozenset(["about", "ID", "nodeID", "resource", "datatype", "parseType", "bagID"])


class _Scope(NamedTuple):
    """What an element inherits, and the names that were worked out under it."""

    namespaces: dict[str, str]
    base: str
    language: str
    predicates: dict[str, Column]
    classes: dict[str, tuple[Column, str]]
    references: dict[str, str]


class _Collection(NamedTuple):
    subject: str
    predicate: str
    line: int
    items: list[str]


class _Markup(NamedTuple):
    """Inside `rdf:parseType="Literal"`. The outermost has the triple's start as its `owner`."""

    parts: list[str]
    owner: tuple[str, str, int] | None = None


_ROOT: Any = 0
_FILLED: Any = 1


def read(reading: Reading) -> None:
    map_graph(reading, _parse)


def _parse(reading: Reading, graph: Graph) -> None:
    parse_xml(reading, lambda parser: _Parser(reading, graph, parser).attach())


class _Parser:
    """The stack has an entry for each open element.

    That is the subject for a node; `(column, subject, line, datatype)` for a property that awaits its
    value; `_FILLED` for one that has it; a `_Collection`; a `_Markup`; or `_ROOT`.
    """

    def __init__(self, reading: Reading, graph: Graph, parser: expat.XMLParserType) -> None:
        self.reading, self.graph, self.parser = reading, graph, parser
        self.stack: list[Any] = [_ROOT]
        self.text: list[str] = []
        self.scope = _Scope({"xml": iris.XML}, reading.base, "", {}, {}, {})
        self.outer: list[tuple[int, _Scope]] = []
        self.item_counts: dict[str, int] = {}
        self.reified: list[tuple[str, str, str, int]] = []

    def attach(self) -> None:
        """The handlers take the commonest shapes themselves: they run for every fact of a large file."""
        parser, stack, text, outer = self.parser, self.stack, self.text, self.outer
        push, pop, clear = stack.append, stack.pop, text.clear
        predicates, classes, references = self.scope[3:]
        scope_depth = -1

        def rescope() -> None:
            nonlocal predicates, classes, references, scope_depth
            predicates, classes, references = self.scope[3:]
            scope_depth = outer[-1][0] if outer else -1

        def start(name: str, attributes: list[str]) -> None:
            parent = stack[-1]
            if parent.__class__ is str:
                column = predicates.get(name)
                if column is not None:
                    if not attributes:
                        clear()
                        push((column, parent, parser.CurrentLineNumber, None))
                        return
                    if attributes[0] == "rdf:resource" and len(attributes) == 2:
                        value = references.get(attributes[1]) or self.reference(attributes[1])
                        column += (parent, value, parser.CurrentLineNumber)
                        push(_FILLED)
                        return
            elif parent is _ROOT or parent.__class__ is tuple:  # noqa: SIM102
                if name in classes and len(attributes) == 2 and attributes[0] == "rdf:about":
                    subject = references.get(attributes[1]) or self.reference(attributes[1])
                    members, kind = classes[name]
                    members += (subject, kind, parser.CurrentLineNumber)
                    if parent:
                        parent[0].extend((parent[1], subject, parent[2]))
                        stack[-1] = _FILLED
                    push(subject)
                    return
            self.start(name, dict(zip(attributes[::2], attributes[1::2], strict=True)))
            rescope()

        def end(name: str) -> None:
            entry = pop()
            if entry is _FILLED:
                pass
            elif entry.__class__ is tuple:
                column, subject, line, datatype = entry
                if datatype or self.scope.language:
                    column += (subject, literal("".join(text), datatype, self.scope.language), line)
                else:
                    column += (subject, Literal("".join(text)), line)
            elif entry.__class__ is not str:
                self.end(name, entry)
            if len(stack) == scope_depth:
                self.scope = outer.pop()[1]
                rescope()

        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler = text.append
        parser.ordered_attributes = True

    def start(self, name: str, attributes: dict[str, str]) -> None:
        parent, line = self.stack[-1], self.parser.CurrentLineNumber
        if isinstance(parent, _Markup):
            spelled = "".join(f" {key}={attribute(value)}" for key, value in attributes.items())
            parent.parts.append(f"{escape(self.take_text())}<{name}{spelled}>")
            self.stack.append(_Markup(parent.parts))
            return
        self.enter_scope(attributes)
        syntax: dict[str, str] = {}
        properties: list[tuple[str, Constant]] = []
        for key, value in attributes.items():
            if not key.lower().startswith("xml"):
                iri = RDF + key if key in _SYNTAX_ATTRIBUTES else self.expand(key)
                if iri.removeprefix(RDF) in _SYNTAX_ATTRIBUTES:
                    syntax[iri.removeprefix(RDF)] = value
                elif iri == TYPE:
                    properties.append((iri, self.reference(value)))
                else:
                    properties.append((iri, literal(value, None, self.scope.language)))
        if type(parent) is tuple and "".join(self.text).strip():
            message = f'Text stands beside <{name}>. For text with markup, add rdf:parseType="Literal".'
            raise self.reading.mistake(message, line)
        self.text.clear()
        if isinstance(parent, str):
            self.stack.append(self.property(name, parent, syntax, properties, line))
        elif parent == _FILLED:
            raise self.reading.mistake(f"<{name}> is a second value inside one property element.", line)
        elif len(self.stack) == 1 and self.expand(name) == RDF + "RDF":
            self.stack.append(_ROOT)
        elif len(self.stack) == 1 and RDF not in self.scope.namespaces.values():
            raise self.reading.mistake(f"The root element is <{name}>, so this is not an ontology.", line)
        else:
            self.stack.append(self.node(name, parent, syntax, properties, line))

    def node(
        self,
        name: str,
        parent: Any,
        syntax: dict[str, str],
        properties: list[tuple[str, Constant]],
        line: int,
    ) -> str:
        if "about" in syntax:
            subject = self.reference(syntax["about"])
        elif "ID" in syntax:
            subject = self.reference("#" + syntax["ID"])
        else:
            subject = self.reading.anonymous(syntax.get("nodeID"))
        kind = self.expand(name)
        is_typed = kind != RDF + "Description"
        if self.has_usual_prefix():
            self.scope.classes[name] = (self.graph.members[kind] if is_typed else [], kind)
        for predicate, value in [(TYPE, kind)] * is_typed + properties:
            self.graph.add(subject, predicate, value, line)
        if isinstance(parent, _Collection):
            parent.items.append(subject)
        elif parent != _ROOT:
            parent[0].extend((parent[1], subject, parent[2]))
            self.stack[-1] = _FILLED
        return subject

    def property(
        self,
        name: str,
        subject: str,
        syntax: dict[str, str],
        properties: list[tuple[str, Constant]],
        line: int,
    ) -> object:
        predicate = self.expand(name)
        if predicate == RDF + "li":
            self.item_counts[subject] = self.item_counts.get(subject, 0) + 1
            predicate = f"{RDF}_{self.item_counts[subject]}"
        elif self.has_usual_prefix():
            self.scope.predicates[name] = self.graph.columns[predicate]
        if "ID" in syntax:
            self.reified.append((self.reference("#" + syntax["ID"]), subject, predicate, line))
        mode = syntax.get("parseType")
        if mode in ("Collection", "daml:collection"):
            return _Collection(subject, predicate, line, [])
        if mode not in (None, "Resource"):
            return _Markup([], (subject, predicate, line))
        target = syntax.get("resource", syntax.get("about"))
        if target is None and not (mode or properties or "nodeID" in syntax):
            datatype = self.reference(syntax["datatype"]) if "datatype" in syntax else None
            return (self.graph.columns[predicate], subject, line, datatype)
        node = self.reading.anonymous(syntax.get("nodeID")) if target is None else self.reference(target)
        self.graph.columns[predicate] += (subject, node, line)
        for key, value in properties:
            self.graph.add(node, key, value, line)
        return node if mode else _FILLED

    def end(self, name: str, entry: object) -> None:
        if isinstance(entry, _Collection):
            cells = [*(self.reading.anonymous() for _ in entry.items), NIL]
            self.graph.add(entry.subject, entry.predicate, cells[0], entry.line)
            for index, item in enumerate(entry.items):
                self.graph.add(cells[index], FIRST, item, entry.line)
                self.graph.add(cells[index], REST, cells[index + 1], entry.line)
        elif isinstance(entry, _Markup):
            entry.parts.append(escape(self.take_text()) + ("" if entry.owner else f"</{name}>"))
            if entry.owner:
                subject, predicate, line = entry.owner
                self.graph.add(subject, predicate, Literal("".join(entry.parts), RDF + "XMLLiteral"), line)
        elif self.reified and len(self.stack) == 1:
            self.reify()

    def reify(self) -> None:
        """`rdf:ID` on a property element names the statement."""
        values = {
            (subject, predicate, line): value
            for predicate in {predicate for _, _, predicate, _ in self.reified}
            for subject, value, line in self.graph.having(predicate)
        }
        for node, subject, predicate, line in self.reified:
            parts = {"type": RDF + "Statement", "subject": subject, "predicate": predicate}
            for key, value in {**parts, "object": values.get((subject, predicate, line), NIL)}.items():
                self.graph.add(node, RDF + key, value, line)

    def enter_scope(self, attributes: dict[str, str]) -> None:
        scope = self.scope
        if "xml:base" in attributes:
            scope = scope._replace(base=iris.resolve(scope.base, attributes["xml:base"]), references={})
        if "xml:lang" in attributes:
            scope = scope._replace(language=attributes["xml:lang"])
        declared = {key[6:]: iri for key, iri in attributes.items() if key.partition(":")[0] == "xmlns"}
        if declared:
            scope = scope._replace(namespaces=scope.namespaces | declared, predicates={}, classes={})
            for prefix, namespace in declared.items():
                if prefix or namespace not in iris.RESERVED:
                    self.reading.add_prefix(prefix, namespace)
        if scope is not self.scope:
            self.outer.append((len(self.stack), self.scope))
            self.scope = scope

    def has_usual_prefix(self) -> bool:
        return self.scope.namespaces.get("rdf", RDF) == RDF

    def expand(self, name: str) -> str:
        prefix, _, local = name.rpartition(":")
        if prefix and prefix not in self.scope.namespaces:
            message = f"The prefix “{prefix}:” is not declared. Add an xmlns:{prefix} attribute."
            raise self.reading.mistake(message, self.parser.CurrentLineNumber)
        return iris.resolve(self.scope.base, (self.scope.namespaces.get(prefix) or "#") + local)

    def reference(self, text: str) -> str:
        iri = text.strip()
        if not iri.startswith("http://"):
            iri = iris.resolve(self.scope.base, iri)
        return self.scope.references.setdefault(text, iri)

    def take_text(self) -> str:
        text = "".join(self.text)
        self.text.clear()
        return text
