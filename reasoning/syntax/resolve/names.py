"""From a name as typed to its IRI."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import chain

from reasoning.model import names
from reasoning.model.terms import Constant, Literal
from reasoning.model.vocabulary import Vocabulary
from reasoning.syntax.keywords import XSD_NAMES, near
from reasoning.syntax.resolve.local_names import LocalNames
from reasoning.syntax.tokens import Kind, kind_of, quote, unquote
from reasoning.syntax.trees import Mistake, Tree, shorten

_LIGATURES = str.maketrans({"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl"})
_CLASS_WORDS = {"thing": names.OWL_THING, "nothing": names.OWL_NOTHING}
_MAX_COMPARED = 5000
_MAX_SEARCHES = 20
_NOT_IN_IRI = re.compile(r'[\x00-\x1f\x7f<>"{}|^`\\%#/:?\[\]]')


def normal(name: str) -> str:
    """One spelling for names that look the same: accents composed, and ligatures taken apart."""
    return name if name.isascii() else unicodedata.normalize("NFC", name.translate(_LIGATURES))


def is_bare(text: str) -> bool:
    return ":" not in text and text[0] not in "<'‘’‚"


def is_label(text: str) -> bool:
    return text[0] in "'‘’‚"


def predicate_iris(vocabulary: Vocabulary) -> Iterator[str]:
    yield from vocabulary.classes
    yield from vocabulary.object_properties
    yield from vocabulary.data_properties
    yield from vocabulary.annotation_properties
    yield from vocabulary.datatypes
    yield from (predicate.name for predicate in vocabulary.relations | vocabulary.rule_predicates)


def number(text: str) -> Literal:
    if text[-1] in "fF":
        return Literal(text[:-1], names.XSD + "float")
    if "e" in text or "E" in text:
        return Literal(text, names.XSD_DOUBLE)
    return Literal(text, names.XSD_DECIMAL if "." in text else names.XSD_INTEGER)


class Names:
    """The names of a document that has these prefixes and imports these entities.

    With `whole`, the vocabulary is that of a whole knowledge base, as it is for a query. A bare name
    that the document has made its own is then not in doubt. With `lenient`, a bare name that the
    namespace of `:` lacks is looked for in the others: the user of an OWL file never chose that prefix.
    """

    def __init__(
        self, prefixes: Mapping[str, str], imported: Vocabulary, *, whole: bool = False, lenient: bool = False
    ) -> None:
        self.prefixes = {**names.PREDEFINED_PREFIXES, **prefixes}
        self.imported = imported
        self.own_predicates: set[str] = set()
        """What the document declares, asserts or concludes. Such a name is not read as a keyword."""
        self.own_individuals: set[str] = set()
        self.labels = set(imported.labels)
        """Add the document's own before the first label is looked up."""
        self._whole = whole
        self._misses = 0
        self._lenient = lenient
        self._resolved: dict[str, str] = {}

    @cached_property
    def _imported_predicates(self) -> set[str]:
        return set(predicate_iris(self.imported))

    @cached_property
    def _by_local_name(self) -> LocalNames:
        individuals = self.imported.individuals
        return LocalNames(chain(self._imported_predicates - individuals, individuals))

    @cached_property
    def _by_label(self) -> dict[str, set[str]]:
        index: dict[str, set[str]] = {}
        for iri, label in self.labels:
            index.setdefault(label_key(label.lexical), set()).add(iri)
        return index

    @property
    def only_namespace(self) -> str | None:
        """The namespace of every bare name, if that does not depend on the name."""
        if "" in self.prefixes and not self._lenient:
            return self.prefixes[""]
        return None if self._by_local_name else self.prefixes.get("", names.DEFAULT_NAMESPACE)

    def has_predicate(self, iri: str) -> bool:
        return iri in self.own_predicates or iri in self._imported_predicates

    def is_own_individual(self, iri: str) -> bool:
        """For an IRI in the default namespace: is its bare name sure to stand for it?"""
        return self._whole and iri in self.imported.individuals

    def labelled(self, label: str) -> list[str]:
        return sorted(self._by_label.get(label_key(label), ()))

    def bare(self, name: str) -> list[str]:
        """What a bare name can stand for: one IRI, unless imports make it ambiguous."""
        name = normal(name)
        own = self.prefixes.get("", names.DEFAULT_NAMESPACE) + name
        if "" in self.prefixes and not self._lenient:
            return [own]
        if self._whole and (own in self.imported.individuals or own in self._imported_predicates):
            return [own]
        return self._by_local_name[name] or [own]

    def resolve(self, text: str) -> str:
        """The IRI of a name token. A `Mistake` counts its offsets from the token's start."""
        if text[0] == "<":
            return unquote(text[1:-1]) if text[1] == '"' else text[1:-1]
        if is_label(text):
            return self._label(text)
        prefix, _, local = text.rpartition(":")
        if not prefix:
            return self._only(text, self.bare(local), "is the name of several imported entities")
        if prefix == "_":
            return text
        if prefix not in self.prefixes:
            close = tuple(f"{known}:{local}" for known in near(prefix, self.prefixes))
            message = f"The prefix `{prefix}:` is not declared. Add `@prefix {prefix}: <…>` to the header."
            raise Mistake(message, 0, len(text), close, "unknown-prefix")
        return self.prefixes[prefix] + normal(local)

    def cell(self, text: str) -> str:
        """The individual that a table's cell names: by IRI, prefixed name, label, or as a bare name."""
        if text.startswith(("http://", "https://", "urn:")) and " " not in text:
            return text
        kind = None if text.isidentifier() else kind_of(text)
        if kind is Kind.IRI and text[1] != '"':
            return text[1:-1]
        if kind is Kind.PREFIXED and text.partition(":")[0] in self.prefixes:
            return self.resolve(text)
        local = _NOT_IN_IRI.sub(lambda found: f"%{ord(found[0]):02X}", "_".join(text.split()))
        found = self.bare(local)
        if self.imported.labels and found[0] not in self.imported.individuals:
            found = [iri for iri in self.labelled(text) if iri in self.imported.individuals] or found
        return self._only(text, found, "is the name of several imported entities")

    def _label(self, text: str) -> str:
        label = unquote(text)
        if found := self.labelled(label) or self._by_local_name[label]:
            return self._only(text, found, "is the label of several entities")
        self._misses += 1
        candidates = self._by_label if self._misses <= _MAX_SEARCHES else {}
        alike = [known for known in candidates if known[:1].lower() == label[:1].lower()]
        close = tuple(quote(known, "'") for known in near(label, sorted(alike)[:_MAX_COMPARED]))
        hint = f"Did you mean {close[0]}?" if close else "A text value goes in double quotes."
        message = f"Nothing has the label {shorten(text)}. {hint}"
        raise Mistake(message, 0, len(text), close or (quote(label),), "unknown-label")

    def _only(self, text: str, found: list[str], problem: str) -> str:
        if len(found) == 1:
            return found[0]
        choices = tuple(self._in_full(iri) for iri in sorted(found)[:5])
        message = f"`{shorten(text)}` {problem}. Write {' or '.join(choices)}."
        raise Mistake(message, 0, len(text), choices, "ambiguous-name")

    def _in_full(self, iri: str) -> str:
        local = names.local_name(iri)
        prefixes = [p for p, namespace in self.prefixes.items() if p and namespace + local == iri]
        return f"{prefixes[0]}:{local}" if prefixes and local.isalnum() else f"<{iri}>"

    def iri(self, tree: Tree) -> str:
        iri = self._resolved.get(tree.text)
        if iri is None:
            try:
                iri = self._resolved[tree.text] = self.resolve(tree.text)
            except Mistake as m:
                raise Mistake(m.message, tree.start, tree.end, m.suggestions, m.code) from None
        return iri

    def predicate(self, tree: Tree) -> str:
        """Like `iri`, where `Thing` and `Nothing` are keywords."""
        if keyword := _CLASS_WORDS.get(tree.text.lower()):
            is_exact = tree.text in ("Thing", "Nothing")
            if is_exact or not any(map(self.has_predicate, self.bare(tree.text))):
                return keyword
        return self.iri(tree)

    def truth(self, text: str) -> Literal | None:
        """The value of `true` or `false`, in any letter case that is not an individual's."""
        word = text.lower()
        if word not in ("true", "false"):
            return None
        if word != text and any(
            iri in self.own_individuals or iri in self.imported.individuals for iri in self.bare(text)
        ):
            return None
        return Literal(word, names.XSD_BOOLEAN)

    def constant(self, tree: Tree) -> Constant:
        if tree.op == "name":
            return self.truth(tree.text) or self.iri(tree)
        if tree.op == "number":
            return number(tree.text)
        if tree.op != "string":
            raise Mistake("Expected an individual or a value.", tree.start, tree.end)
        if not tree.args:
            return Literal(tree.text)
        if tree.args[0].op == "language":
            return Literal(tree.text, names.RDF_LANG_STRING, tree.args[0].text)
        datatype = tree.args[0]
        return Literal(
            tree.text, names.XSD + datatype.text if datatype.text in XSD_NAMES else self.iri(datatype)
        )

    def individual(self, tree: Tree) -> str:
        value = self.constant(tree)
        if isinstance(value, Literal):
            raise Mistake("Expected an individual here, but this is a value.", tree.start, tree.end)
        return value

    def literal(self, tree: Tree) -> Literal:
        value = self.constant(tree)
        if isinstance(value, str):
            message = "Expected a value here, but this is a name. A text goes in double quotes."
            raise Mistake(message, tree.start, tree.end, (quote(tree.text),))
        return value


def label_key(label: str) -> str:
    """Labels match whatever kinds of space and apostrophe they were pasted with."""
    return " ".join(normal(label).replace("’", "'").split())
