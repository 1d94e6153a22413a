"""Writes OWL/XML."""

from reasoning.formats.owl.constructs import ENTITIES, Branch, Tree, tree_of
from reasoning.formats.owl.export import Capacity, Ontology
from reasoning.formats.owl.functional_writer import holds_structurally
from reasoning.formats.owl.iris import Abbreviations
from reasoning.formats.owl.kinds import Kinds
from reasoning.formats.owl.layout import headed
from reasoning.formats.owl.xml_text import DECLARATION, FORBIDDEN, attribute, escape
from reasoning.model.document import Statement
from reasoning.model.names import OWL, XSD_STRING, is_anonymous
from reasoning.model.rules import Rule
from reasoning.model.terms import Literal


def _holds(statement: Statement, kinds: Kinds) -> bool:
    """OWL API would take the head of a rule without a body for its body, and so reverse its meaning."""
    lacks_body = isinstance(statement.content, Rule) and not statement.content.body
    return not lacks_body and holds_structurally(statement, kinds)


CAPACITY = Capacity(_holds, FORBIDDEN, FORBIDDEN, is_rdf=False)
_INDENT = "    "


def write(ontology: Ontology) -> str:
    names = Abbreviations(ontology.prefixes)
    header = {"xmlns": OWL, "ontologyIRI": ontology.iri, "versionIRI": ontology.version_iri}
    lines = [
        DECLARATION,
        "<Ontology " + "\n     ".join(f"{k}={attribute(v)}" for k, v in header.items() if v) + ">",
    ]
    lines += [
        f"{_INDENT}<Prefix name={attribute(n)} IRI={attribute(iri)}/>" for n, iri in ontology.prefixes.items()
    ]
    lines += [f"{_INDENT}<Import>{escape(iri)}</Import>" for iri in ontology.imports]
    for note in ontology.annotations:
        _element(tree_of(note), _INDENT, names, lines)
    for heading, group in headed(ontology.groups):
        lines += ["", f"{_INDENT}<!-- {heading} -->", ""] if heading else [""]
        for statement in group.statements:
            _element(tree_of(statement.content, statement.annotations), _INDENT, names, lines)
    return "\n".join([*lines, "</Ontology>", ""])


def _element(branch: Branch, indent: str, names: Abbreviations, lines: list[str]) -> None:
    match branch:
        case Literal(lexical, datatype, language):
            kind = f" xml:lang={attribute(language)}" if language else f" datatypeIRI={attribute(datatype)}"
            lines.append(f"{indent}<Literal{kind * (datatype != XSD_STRING)}>{escape(lexical)}</Literal>")
        case str() if is_anonymous(branch):
            lines.append(f"{indent}<AnonymousIndividual nodeID={attribute(branch[2:])}/>")
        case str() if names[branch].startswith("<"):
            lines.append(f"{indent}<IRI>{escape(branch)}</IRI>")
        case str():
            lines.append(f"{indent}<AbbreviatedIRI>{names[branch]}</AbbreviatedIRI>")
        case Tree(name, [str(iri)]) if name in ENTITIES or name == "Variable":
            key, value = ("IRI", iri) if names[iri].startswith("<") else ("abbreviatedIRI", names[iri])
            lines.append(f"{indent}<{name} {key}={attribute(value)}/>")
        case Tree("", children):
            for child in children:
                _element(child, indent, names, lines)
        case Tree(name, children):
            key = (
                "cardinality"
                if name.endswith("Cardinality")
                else {"FacetRestriction": "facet", "BuiltInAtom": "IRI"}.get(name, "")
            )
            lines.append(
                f"{indent}<{name} {key}={attribute(str(children[0]))}>" if key else f"{indent}<{name}>"
            )
            for child in children[bool(key) :]:
                _element(child, indent + _INDENT, names, lines)
            lines.append(f"{indent}</{name}>")
