"""Spells names and values so that the parser reads back the same ones."""

import re
from collections.abc import Mapping
from functools import cached_property

from reasoning.model import names
from reasoning.model.limits import MAX_DIGITS
from reasoning.model.terms import Constant, Literal, Variable
from reasoning.syntax import keywords
from reasoning.syntax.grammar.rules import is_variable_name
from reasoning.syntax.resolve.names import Names, normal
from reasoning.syntax.tokens import Kind, kind_of, quote

_SHORT_FORMS = {
    names.XSD_INTEGER: re.compile(r"[+-]?[0-9]+"),
    names.XSD_DECIMAL: re.compile(r"[+-]?[0-9]+\.[0-9]+"),
    names.XSD_DOUBLE: re.compile(r"[+-]?[0-9]+(\.[0-9]+)?[eE][+-]?[0-9]+"),
    names.XSD_BOOLEAN: re.compile("true|false"),
}
_OPAQUE = re.compile(
    r"[A-Za-z]*[_-]?[0-9]{4,}|[A-Za-z]+_[0-9]+|[PQ][0-9]+|.*[0-9a-f]{8}[-_][0-9a-f]{4}[-_].*"
)
_TEXTS = (names.XSD_STRING, names.RDF_LANG_STRING)
_MAX_LABEL = 120
_TAG_WORDS = keywords.keys([*keywords.STATEMENT_TAGS, *keywords.ATOM_TAGS])
_CLASS_WORDS = {names.OWL_THING: "Thing", names.OWL_NOTHING: "Nothing"}
_IRI_IN_HINT = re.compile(r"(?:https?://|urn:)[^\s,()\0]+")


def full_iri(iri: str) -> str:
    plain = f"<{iri}>"
    return plain if iri.isprintable() and kind_of(plain) is Kind.IRI and iri[0] != '"' else f"<{quote(iri)}>"


def variable(term: Variable, *, swrl: bool = False) -> str:
    name = term.name
    if normal(name) != name or kind_of("?" + name) is not Kind.VARIABLE or name[0] == '"':
        return "?" + quote(name)
    is_bare = is_variable_name(name) and name.lower() not in keywords.RESERVED and kind_of(name) is Kind.NAME
    return name if name == "_" or (is_bare and not swrl) else "?" + name


def is_opaque(iri: str) -> bool:
    """Is this a serial number, such as `GO_0008150`, that tells a reader nothing?"""
    return bool(_OPAQUE.fullmatch(names.local_name(iri)[:80]))


def label_rank(labelled: tuple[str, Literal]) -> tuple[bool, bool, str]:
    """Puts English first, then what has no language."""
    label = labelled[1]
    return not label.language.startswith("en"), bool(label.language), label.lexical


def _is_word(text: str) -> bool:
    return (text.isascii() and text.isidentifier()) or (kind_of(text) is Kind.NAME and normal(text) == text)


class Speller:
    def __init__(self, scope: Names, labels: bool) -> None:
        self._scope = scope
        self._use_labels = labels
        self._plain: dict[str, str] = {}
        self._own = scope.prefixes.get("", names.DEFAULT_NAMESPACE)
        self._namespaces = _usable(scope.prefixes)

    @cached_property
    def _labels(self) -> dict[str, str]:
        """For each opaque name, its best label among those that read back as it."""
        labels = [pair for pair in self._scope.labels if is_opaque(pair[0]) and pair[1].datatype in _TEXTS]
        return {
            iri: quote(label.lexical, "'")
            for iri, label in sorted(labels, key=label_rank, reverse=True)
            if 0 < len(label.lexical.strip()) <= _MAX_LABEL and self._scope.labelled(label.lexical) == [iri]
        }

    def plain(self, iri: str) -> str:
        """The shortest spelling that is no label, whether or not it looks like a keyword."""
        text = self._plain.get(iri)
        if text is None:
            text = self._plain[iri] = self._spell(iri)
        return text

    def _spell(self, iri: str) -> str:
        if names.is_generated(iri):
            hint = _IRI_IN_HINT.sub(lambda found: self.plain(found[0]), iri[1:]).replace(names.GENERATED, "$")
            return "$" + (hint if kind_of(":" + hint) is Kind.PREFIXED else quote(hint, "'"))
        if names.is_anonymous(iri):
            return iri if kind_of(iri) is Kind.PREFIXED else full_iri(iri)
        if iri.startswith(self._own) and (own := self._as_bare(iri, iri[len(self._own) :])):
            return own
        for namespace, prefix in self._namespaces:
            if iri.startswith(namespace):
                local = iri[len(namespace) :]
                if _is_word(local) or (kind_of(":" + local) is Kind.PREFIXED and normal(local) == local):
                    return f"{prefix}:{local}"
        return self._as_bare(iri, names.local_name(iri)) or full_iri(iri)

    def _as_bare(self, iri: str, local: str) -> str | None:
        if _is_word(local):
            text = local
        elif kind_of(":" + local) is Kind.PREFIXED:
            text = ":" + local
        else:
            return None
        return text if self._scope.bare(local) == [iri] else None

    def _preferred(self, iri: str) -> str:
        return (self._use_labels and self._labels.get(iri)) or self.plain(iri)

    def name(self, iri: str) -> str:
        """As a class, property or predicate."""
        text = _CLASS_WORDS.get(iri)
        if text is None:
            text = self._preferred(iri)
            if text.lower() in keywords.RESERVED:
                return ":" + text
        return text

    def constant(self, value: Constant, *, by_label: bool = True) -> str:
        """As the ABox spells it."""
        if isinstance(value, Literal):
            return self._literal(value)
        text = self._own_word(value) or (self._preferred(value) if by_label else self.plain(value))
        return ":" + text if len(text) < 6 and text.lower() in ("true", "false") else text

    def _own_word(self, iri: str) -> str | None:
        """A short cut for the commonest answer: an individual whose bare name is beyond doubt."""
        if self._use_labels or not (iri.startswith(self._own) and self._scope.is_own_individual(iri)):
            return None
        local = iri[len(self._own) :]
        return local if _is_word(local) else None

    def argument(self, value: Constant) -> str:
        """As a rule spells it."""
        text = self.constant(value)
        return ":" + text if isinstance(value, str) and is_variable_name(text) and ":" not in text else text

    def prefixed(self, iri: str) -> str:
        """With a prefix or in full, for places where a bare name is a keyword."""
        text = self.plain(iri)
        return text if ":" in text or text[0] == "<" else ":" + text

    def _literal(self, value: Literal) -> str:
        if value.language:
            tag = "@" + value.language
            is_plain = kind_of(tag) is Kind.AT and tag[1] != '"'
            return quote(value.lexical) + (tag if is_plain else "@" + quote(value.language))
        if value.datatype == names.XSD_STRING:
            return quote(value.lexical)
        form = _SHORT_FORMS.get(value.datatype)
        if form and form.fullmatch(value.lexical) and len(value.lexical) <= MAX_DIGITS:
            return value.lexical
        return f"{quote(value.lexical)}^^{self.prefixed(value.datatype)}"


def _usable(prefixes: Mapping[str, str]) -> list[tuple[str, str]]:
    """Namespaces with their prefixes, the best first."""
    pairs = [
        (namespace, prefix)
        for prefix, namespace in prefixes.items()
        if prefix != "_" and kind_of(prefix + ":") is Kind.TAG and prefix.lower() + ":" not in _TAG_WORDS
    ]
    return sorted(pairs, key=lambda p: (-len(p[0]), p[1] not in names.PREDEFINED_PREFIXES, len(p[1]), p[1]))
