"""OWL/XML, with OWL API's `DLSafeRule`."""

import sys
from xml.parsers import expat

from reasoning.formats.owl import iris
from reasoning.formats.owl.constructs import Branch, Tree, add_tree
from reasoning.formats.owl.reading import Reading, literal
from reasoning.formats.owl.xml_parsing import parse_xml
from reasoning.model.names import PREDEFINED_PREFIXES


def read(reading: Reading) -> None:
    parse_xml(reading, lambda parser: _Parser(reading, parser).attach())


class _Parser:
    """Makes of each element what Functional syntax has in its place."""

    def __init__(self, reading: Reading, parser: expat.XMLParserType) -> None:
        self.reading, self.parser = reading, parser
        self.stack: list[tuple[Tree, dict[str, str], str]] = []
        self.text: list[str] = []
        self.prefixes = dict(PREDEFINED_PREFIXES)

    def attach(self) -> None:
        self.parser.StartElementHandler, self.parser.EndElementHandler = self.start, self.end
        self.parser.CharacterDataHandler = self.text.append

    def start(self, name: str, attributes: dict[str, str]) -> None:
        line, document = self.parser.CurrentLineNumber, self.reading.document
        self.reading.check_depth(len(self.stack) - 2, line)
        base = self.stack[-1][2] if self.stack else attributes.get("ontologyIRI", "")
        if "xml:base" in attributes or not self.stack:
            base = iris.resolve(base if self.stack else self.reading.base, attributes.get("xml:base", base))
        if not self.stack:
            if name.rpartition(":")[2] != "Ontology":
                raise self.reading.mistake(f"The root element must be <Ontology>, not <{name}>.", line)
            self.prefixes |= {key[6:]: iri for key, iri in attributes.items() if key.startswith("xmlns:")}
            if "ontologyIRI" in attributes:
                document.iri = iris.resolve(base, attributes["ontologyIRI"])
                if "versionIRI" in attributes:
                    document.version_iri = iris.resolve(base, attributes["versionIRI"])
        self.text.clear()
        self.stack.append((Tree(name.rpartition(":")[2], [], line), attributes, base))

    def end(self, _: str) -> None:
        tree, attributes, base = self.stack.pop()
        if len(self.stack) > 1:
            self.stack[-1][0].children.append(self.branch(tree, attributes, base))
        elif tree.name == "Prefix":
            name = self.required(tree, attributes, "name")
            self.prefixes[name] = iris.resolve(base, self.required(tree, attributes, "IRI"))
            self.reading.add_prefix(name, self.prefixes[name])
        elif tree.name == "Import":
            self.reading.add_import(iris.resolve(base, "".join(self.text).strip()), tree.line)
        elif self.stack:
            add_tree(_with_key_groups(tree) if tree.name == "HasKey" else tree, self.reading)

    def branch(self, tree: Tree, attributes: dict[str, str], base: str) -> Branch:
        text = "".join(self.text)
        match tree.name:
            case "Literal":
                datatype = (
                    iris.resolve(base, attributes["datatypeIRI"]) if "datatypeIRI" in attributes else None
                )
                is_plain = datatype is not None and datatype.endswith("#PlainLiteral")
                return literal(text, None if is_plain else datatype, attributes.get("xml:lang", ""))
            case "IRI":
                return iris.resolve(base, text.strip())
            case "AbbreviatedIRI":
                return self.expand(text.strip(), tree.line)
            case "AnonymousIndividual":
                return self.reading.anonymous(self.required(tree, attributes, "nodeID").removeprefix("_:"))
            case "FacetRestriction":
                tree.children.insert(0, iris.resolve(base, self.required(tree, attributes, "facet")))
            case name if name.endswith("Cardinality"):
                count = self.required(tree, attributes, "cardinality").strip()
                tree.children.insert(0, self.reading.count(count, tree.line))
            case _ if "IRI" in attributes:
                tree.children.insert(0, sys.intern(iris.resolve(base, attributes["IRI"])))
            case _ if "abbreviatedIRI" in attributes:
                tree.children.insert(0, self.expand(attributes["abbreviatedIRI"], tree.line))
        return tree

    def required(self, tree: Tree, attributes: dict[str, str], key: str) -> str:
        if key not in attributes:
            raise self.reading.mistake(f"<{tree.name}> lacks its attribute “{key}”.", tree.line)
        return attributes[key]

    def expand(self, name: str, line: int) -> str:
        prefix, _, local = name.partition(":") if ":" in name else ("", "", name)
        if prefix not in self.prefixes:
            raise self.reading.mistake(f"The prefix “{prefix}:” is not declared.", line)
        return sys.intern(self.prefixes[prefix] + local)


def _with_key_groups(key: Tree) -> Tree:
    def named(*names: str) -> list[Branch]:
        return [child for child in key.children if isinstance(child, Tree) and child.name in names]

    roles, data = named("ObjectProperty", "ObjectInverseOf"), named("DataProperty")
    rest = [child for child in key.children if child not in roles + data]
    return key._replace(children=[*rest, Tree("", roles, key.line), Tree("", data, key.line)])
