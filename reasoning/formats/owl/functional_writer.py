"""Writes Functional syntax: one axiom a line."""

from reasoning.formats.owl.constructs import ENTITIES, Branch, Tree, tree_of
from reasoning.formats.owl.export import NOT_IN_IRI, Capacity, Ontology
from reasoning.formats.owl.iris import Abbreviations
from reasoning.formats.owl.layout import headed
from reasoning.formats.owl.tokens import NOT_IN_TEXT, spelled_literal
from reasoning.model.document import Statement
from reasoning.model.names import is_anonymous
from reasoning.model.rules import BuiltInAtom, Rule
from reasoning.model.terms import Literal


def holds_structurally(statement: Statement, _: object) -> bool:
    """Outside RDF, a built-in needs arguments, and none can be an individual."""
    if not isinstance(statement.content, Rule):
        return True
    atoms = [
        atom for atom in statement.content.head + statement.content.body if isinstance(atom, BuiltInAtom)
    ]
    return all(atom.arguments and not any(isinstance(term, str) for term in atom.arguments) for atom in atoms)


CAPACITY = Capacity(holds_structurally, NOT_IN_IRI, NOT_IN_TEXT, is_rdf=False)


def write(ontology: Ontology) -> str:
    names = Abbreviations(ontology.prefixes)

    def spell(branch: Branch, parent: str = "") -> str:
        match branch:
            case Tree(name, children):
                inside = " ".join([spell(child, name) for child in children])
                is_bare = name == "FacetRestriction" or (name in ENTITIES and parent != "Declaration")
                return inside if is_bare else f"{name}({inside})"
            case Literal():
                return spelled_literal(branch, names)
            case str() if not is_anonymous(branch):
                return names[branch]
        return str(branch)

    lines = [f"Prefix({name}:=<{namespace}>)" for name, namespace in ontology.prefixes.items()]
    lines += [
        "",
        "Ontology(" + " ".join(f"<{name}>" for name in (ontology.iri, ontology.version_iri) if name),
    ]
    lines += [f"Import(<{iri}>)" for iri in ontology.imports]
    lines += [spell(tree_of(note)) for note in ontology.annotations]
    for heading, group in headed(ontology.groups):
        lines += ["", f"# {heading}", ""] if heading else [""] if group.name else []
        lines += [spell(tree_of(s.content, s.annotations)) for s in group.statements]
    return "\n".join([*lines, "", ")", ""])
