"""IRIs: the standard namespaces, and the conventions for anonymous and generated names."""

OWL = "http://www.w3.org/2002/07/owl#"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
XSD = "http://www.w3.org/2001/XMLSchema#"
SWRL = "http://www.w3.org/2003/11/swrl#"
SWRLB = "http://www.w3.org/2003/11/swrlb#"
SWRLA = "http://swrl.stanford.edu/ontologies/3.3/swrla.owl#"
SWRLM = "http://swrl.stanford.edu/ontologies/built-ins/3.4/swrlm.owl#"
SQWRL = "http://sqwrl.stanford.edu/ontologies/built-ins/3.4/sqwrl.owl#"
DEFAULT_NAMESPACE = "urn:surnia:kb#"

PREDEFINED_PREFIXES = {
    "owl": OWL, "rdf": RDF, "rdfs": RDFS, "xsd": XSD,
    "swrlb": SWRLB, "swrla": SWRLA, "swrlm": SWRLM, "sqwrl": SQWRL,
}  # fmt: skip

OWL_THING = OWL + "Thing"
OWL_NOTHING = OWL + "Nothing"
RDFS_LABEL = RDFS + "label"
RDFS_COMMENT = RDFS + "comment"
RDFS_LITERAL = RDFS + "Literal"
RDF_LANG_STRING = RDF + "langString"
XSD_STRING = XSD + "string"
XSD_INTEGER = XSD + "integer"
XSD_DECIMAL = XSD + "decimal"
XSD_DOUBLE = XSD + "double"
XSD_BOOLEAN = XSD + "boolean"
RULE_ENABLED = SWRLA + "isRuleEnabled"

BUILT_IN_ANNOTATION_PROPERTIES = frozenset(
    [RDFS + name for name in ("label", "comment", "seeAlso", "isDefinedBy")]
    + [OWL + name for name in ("deprecated", "versionInfo", "priorVersion")]
    + [OWL + name for name in ("backwardCompatibleWith", "incompatibleWith")]
)

ANONYMOUS = "_:"
GENERATED = "\0"
"""Starts every predicate and constant that a translation invents. No reader lets it into a name."""


def is_anonymous(name: str) -> bool:
    """Is this an anonymous individual, or an unnamed element of a model?"""
    return name.startswith(ANONYMOUS)


def generated(hint: str) -> str:
    """A name that cannot collide with the user's. Equal hints give equal names."""
    return GENERATED + hint


def is_generated(name: str) -> bool:
    return name.startswith(GENERATED)


def is_named(name: str) -> bool:
    """Can this individual be an answer?"""
    return not name.startswith((ANONYMOUS, GENERATED))


def local_name(iri: str) -> str:
    """What follows the IRI's last `#`, `/` or `:`."""
    return iri[max(iri.rfind("#"), iri.rfind("/"), iri.rfind(":")) + 1 :]
