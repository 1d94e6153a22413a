"""The words and symbols that have a meaning. The parser compares their keys, which are in lower case."""

from collections.abc import Iterable

from reasoning.model import axioms as ax
from reasoning.model import entities
from reasoning.model.names import OWL, RDF, RDFS, SQWRL, SWRLB, SWRLM, XSD

SECTIONS = ("tbox", "abox", "rules", "queries")
DIRECTIVES = (
    "@format", "@semantics", "@ontology", "@prefix", "@import", "@facts", "@annotation", "@triple",
)  # fmt: skip
AXIOM_WORDS = (
    "SubClassOf", "EquivalentTo", "DisjointWith", "DisjointUnionOf", "HasKey",
    "SubPropertyOf", "InverseOf", "Domain", "Range",
)  # fmt: skip
RESTRICTION_WORDS = ("some", "only", "value", "min", "max", "exactly", "Self")
OPERATOR_WORDS = ("and", "or")
TRUTHS = ("true", "undefined", "possible", "unknown")

ENTITY_TAGS: dict[str, type[entities.Entity]] = {
    "Class:": entities.Class,
    "ObjectProperty:": entities.ObjectProperty,
    "DataProperty:": entities.DataProperty,
    "AnnotationProperty:": entities.AnnotationProperty,
    "Datatype:": entities.Datatype,
    "Individual:": entities.NamedIndividual,
    "Relation:": entities.Relation,
}
CHARACTERISTIC_TAGS = {
    "Functional:": ax.FunctionalObjectProperty,
    "InverseFunctional:": ax.InverseFunctionalObjectProperty,
    "Transitive:": ax.TransitiveObjectProperty,
    "Symmetric:": ax.SymmetricObjectProperty,
    "Asymmetric:": ax.AsymmetricObjectProperty,
    "Reflexive:": ax.ReflexiveObjectProperty,
    "Irreflexive:": ax.IrreflexiveObjectProperty,
}
LIST_TAGS = (
    "EquivalentClasses:", "DisjointClasses:", "EquivalentProperties:", "DisjointProperties:",
    "SameIndividual:", "DifferentIndividuals:",
)  # fmt: skip
STATEMENT_TAGS = (*ENTITY_TAGS, *CHARACTERISTIC_TAGS, *LIST_TAGS)
ATOM_TAGS = ("BuiltIn:", "Predicate:", "Class:", "Datatype:")


def keys(words: Iterable[str]) -> frozenset[str]:
    return frozenset(word.lower() for word in words)


KIND_OF_TAG = {tag.lower(): kind for tag, kind in ENTITY_TAGS.items()}
TAG_OF_KIND = {kind: tag for tag, kind in ENTITY_TAGS.items()}

ENDS_OPERAND = keys([*AXIOM_WORDS, *OPERATOR_WORDS, "that", "expect"]) - {"domain", "range"}
"""Words that never begin the optional class after `min 2`."""
RESERVED = ENDS_OPERAND | {"not", "inverse", "some", "only", "self", "thing", "nothing", "true", "false"}
"""As a class or property, such a name needs its colon."""

SYMBOL_KEYS = {
    "⊓": "and", "⊔": "or", "¬": "not", "≡": "equivalentto", "∘": "o", "◦": "o", "⁻¹": "⁻",
    "≠": "!=", "\\=": "!=", "<>": "!=", "==": "=", "≤": "<=", "⩽": "<=", "=<": "<=", "≥": ">=", "⩾": ">=",
    "×": "*", "÷": "/", "∧": "^", "&": "^", "∨": "|", "←": ":-", "⟵": ":-", "→": "->", "⟶": "->",
    **{form.replace("-", dash): form for form in ("-", ":-", "?-", "->") for dash in "−–"},
}  # fmt: skip
COMPARISONS = ("=", "!=", "<", "<=", ">", ">=")

FACETS = {
    ">=": XSD + "minInclusive",
    ">": XSD + "minExclusive",
    "<=": XSD + "maxInclusive",
    "<": XSD + "maxExclusive",
    "langRange": RDF + "langRange",
    **{word: XSD + word for word in ("length", "minLength", "maxLength", "pattern")},
    **{word: XSD + word for word in ("totalDigits", "fractionDigits")},
}

_OTHER_DATATYPES = frozenset(
    [RDFS + "Literal", OWL + "real", OWL + "rational"]
    + [RDF + name for name in ("PlainLiteral", "XMLLiteral", "langString", "HTML", "JSON")]
)
XSD_NAMES = (
    "string", "integer", "decimal", "double", "float", "boolean", "date", "time", "dateTime",
    "dateTimeStamp", "duration", "dayTimeDuration", "yearMonthDuration", "gYear", "anyURI", "int", "long",
    "short", "byte", "nonNegativeInteger", "positiveInteger", "nonPositiveInteger", "negativeInteger",
    "unsignedLong", "unsignedInt", "unsignedShort", "unsignedByte", "normalizedString", "token",
    "language", "hexBinary", "base64Binary",
)  # fmt: skip


COMMON_XSD_NAMES = ("integer", "decimal", "float", "string", "int", "double", "boolean", "dateTime")
"""Protégé's users write them without `xsd:`, and they are unlikely to be classes."""


def is_standard_datatype(iri: str) -> bool:
    return iri.startswith(XSD) or iri in _OTHER_DATATYPES


_SWRLB = """equal notEqual lessThan lessThanOrEqual greaterThan greaterThanOrEqual add subtract multiply
divide integerDivide mod pow unaryPlus unaryMinus abs ceiling floor round roundHalfToEven sin cos tan
booleanNot stringEqualIgnoreCase stringConcat substring stringLength normalizeSpace upperCase lowerCase
translate contains containsIgnoreCase startsWith endsWith substringBefore substringAfter matches replace
tokenize yearMonthDuration dayTimeDuration dateTime date time addYearMonthDurations
subtractYearMonthDurations multiplyYearMonthDuration divideYearMonthDuration divideYearMonthDurations
addDayTimeDurations subtractDayTimeDurations multiplyDayTimeDuration multiplyDayTimeDurations
divideDayTimeDuration subtractDates subtractTimes addYearMonthDurationToDateTime
addDayTimeDurationToDateTime subtractYearMonthDurationFromDateTime subtractDayTimeDurationFromDateTime
addYearMonthDurationToDate addDayTimeDurationToDate subtractYearMonthDurationFromDate
subtractDayTimeDurationFromDate addDayTimeDurationToTime subtractDayTimeDurationFromTime
subtractDateTimesYieldingYearMonthDuration subtractDateTimesYieldingDayTimeDuration resolveURI anyURI"""
BUILT_INS = {name: SWRLB + name for name in _SWRLB.split()} | {
    name: SWRLM + name for name in ("sqrt", "log", "eval")
}
"""Those that need no prefix. The ones for lists do: `member` is far more likely to be the user's own."""
SAME_AS, DIFFERENT_FROM = OWL + "sameAs", OWL + "differentFrom"
EQUALITIES = {"sameAs": SAME_AS, "differentFrom": DIFFERENT_FROM}
IMPLICIT_PREDICATES = BUILT_INS | EQUALITIES
_BUILT_IN_NAMESPACES = (SWRLB, SWRLM, SQWRL, "http://swrl.stanford.edu/ontologies/built-ins/")


def is_built_in(iri: str) -> bool:
    return iri.startswith(_BUILT_IN_NAMESPACES)


def near(word: str, candidates: Iterable[str]) -> tuple[str, ...]:
    """Up to three candidates that `word` may be a misspelling of, the closest first."""
    from difflib import get_close_matches

    by_key = {candidate.lower(): candidate for candidate in sorted(candidates)}
    return tuple(by_key[key] for key in get_close_matches(word.lower()[:100], by_key, 3, 0.72))
