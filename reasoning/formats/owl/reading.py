"""What all readers share: the decoded text, the document being filled, and its errors."""

import re
import zlib
from collections.abc import Callable, Iterable
from itertools import chain

from reasoning.formats.owl import extension, iris, swrl
from reasoning.formats.owl.anonymous import scoped
from reasoning.formats.text import decode
from reasoning.model import axioms as ax
from reasoning.model.diagnostics import Diagnostic, Span, SurniaError, error, warning
from reasoning.model.document import BlockBuilder, Content, Document, Import, Statement, plain_fact
from reasoning.model.limits import MAX_DIGITS, MAX_NESTING
from reasoning.model.names import RDF, RDF_LANG_STRING, XSD_STRING
from reasoning.model.rules import Rule
from reasoning.model.terms import Literal
from reasoning.model.vocabulary import Vocabulary, vocabulary_of

_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)""")
_WEB_PAGE = r"(?is)\s*+(?:<\?xml[^>]*+>\s*+)?(?:<!doctype\s++html\b|<html(?:\s|>\s*+<(?:head|body)\b))"
_PASTED = {
    "“”„‘’": "The line has curly quotes, as pasted from a document: type straight ones.",
    "\u00a0\u202f\u2009": "The line has a no-break space, as pasted from a document: type a plain space.",
    "\u200b\ufeff\u00ad\u2060": "The line has an invisible character, as pasted from a document: retype it.",
}


def literal(lexical: str, datatype: str | None = None, language: str = "") -> Literal:
    """A literal in the model's one spelling: `rdf:PlainLiteral` is a string, perhaps with a language."""
    if datatype == RDF + "PlainLiteral":
        datatype = None
        if not language and re.search(r"@(?:[A-Za-z]+(?:-[A-Za-z0-9]+)*)?\Z", lexical):
            lexical, _, language = lexical.rpartition("@")
    if language and datatype in (None, RDF_LANG_STRING):
        return Literal(lexical, RDF_LANG_STRING, language)
    return Literal(lexical, datatype or XSD_STRING)


class Reading:
    """One file being read. A reader raises what `mistake` returns, and gives up."""

    def __init__(self, file: str, title: str, resolve: Callable[[dict[Import, Span]], Vocabulary]) -> None:
        self.document = Document(file=file)
        self._title = title
        self.base = iris.file_iri(file)
        self.facts = BlockBuilder(file)
        self._resolve = resolve
        self._imported: Vocabulary | None = None
        self._carried = Document()
        self._scope = ""
        self._unlabelled = 0

    def decode(self, data: bytes) -> None:
        self._scope = f"{zlib.crc32(self.document.file.encode(errors='replace') or data):08x}"
        text = _as_declared(data)
        if text is None:
            decoded = decode(data)
            text = decoded.text
            self.document.diagnostics += [
                Diagnostic(d.severity, d.code, d.message, self.span(d.span.line, d.span.column))
                for d in decoded.diagnostics
            ]
        self.document.text = text
        if "\0" in text:
            message = "The file holds a NUL character, so it is not text."
            if data.startswith((b"\x1f\x8b", b"PK\x03\x04")):
                message = "This is a compressed file. Unpack it first."
            raise SurniaError(error("syntax", message, self.span(*self._place_of(text.index("\0")))))
        if re.match(_WEB_PAGE, text):
            message = "This is a web page, not an ontology. Download the raw file instead."
            raise SurniaError(error("syntax", message, self.span(1)))

    def span(self, line: int, column: int = 1) -> Span:
        return Span(self.document.file, line, column)

    def mistake(self, message: str, line: int, column: int = 1) -> SurniaError:
        lines = self.document.text.split("\n", line)
        source = lines[line - 1] if 0 < line <= len(lines) else ""
        hints = [hint for characters, hint in _PASTED.items() if any(c in source for c in characters)]
        text = " ".join([f"{self._title}: {message}", *hints])
        return SurniaError(error("syntax", text, self.span(line, column)))

    def mistake_at(self, message: str, offset: int) -> SurniaError:
        return self.mistake(message, *self._place_of(offset))

    def _place_of(self, offset: int) -> tuple[int, int]:
        text = self.document.text
        return text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)

    def over_limit(self, message: str, line: int) -> SurniaError:
        return SurniaError(error("limit", message, self.span(line)))

    def check_depth(self, depth: int, line: int) -> None:
        if depth > MAX_NESTING:
            raise self.over_limit(f"This is nested more than {MAX_NESTING} levels deep.", line)

    def count(self, digits: str, line: int) -> int:
        """A cardinality."""
        if not (digits.isascii() and digits.isdigit()):
            raise self.mistake(f"A cardinality is a whole number, not “{digits[:40]}”.", line)
        if len(digits) > MAX_DIGITS:
            raise self.over_limit(f"This number has more than {MAX_DIGITS} digits.", line)
        return int(digits)

    def warn(self, code: str, message: str, line: int) -> None:
        self.document.diagnostics.append(warning(code, message, self.span(line)))

    def anonymous(self, label: str | None = None) -> str:
        """A blank node's name, which no other file gives. Without a label, a new one."""
        if label is None:
            self._unlabelled += 1
            return scoped(f"n{self._unlabelled}", self._scope + "n")
        return scoped(label, self._scope)

    def add_prefix(self, name: str, namespace: str) -> None:
        """Keep a prefix for display and for writing. The first of a name stays."""
        if iris.is_prefix_name(name) and iris.is_absolute(namespace):
            self.document.prefixes.setdefault(name, namespace)

    def add_import(self, iri: str, line: int) -> None:
        self.document.imports.setdefault(Import(iri, True), self.span(line))

    def add(self, content: Content, annotations: Iterable[ax.Annotation] = (), line: int = 0) -> None:
        annotations = tuple(annotations)
        fact = None if annotations or isinstance(content, Rule) else plain_fact(content)
        if fact:
            self.facts.add(*fact, line)
        else:
            self.document.statements.append(Statement(content, annotations, self.span(line)))

    def imported(self, header: Iterable[ax.Annotation]) -> Vocabulary:
        """What the imports declare. `header` is the ontology's annotations, which may carry more imports."""
        if self._imported is None:
            self._carried = extension.with_names(
                extension.carried_document(header, self.document.file), lambda name: self.anonymous(name[2:])
            )
            self.document.imports.update(self._carried.imports)
            self._imported = self._resolve(self.document.imports)
        return self._imported

    def finish(self) -> Document:
        document = self.document
        imported = self.imported(document.annotations)
        document.facts = self.facts.blocks()
        document.statements = swrl.with_plain_atoms(list(dict.fromkeys(document.statements)), imported)
        extension.restore(document, self._carried)
        if "" not in document.prefixes:
            self._choose_default_prefix()
        return document

    def abandon(self, problem: Diagnostic) -> Document:
        if self._imported is None:
            self._resolve({})
        old = self.document
        return Document(
            file=old.file,
            syntax=old.syntax,
            text=old.text,
            iri=old.iri,
            version_iri=old.version_iri,
            diagnostics=[problem],
        )

    def _choose_default_prefix(self) -> None:
        document = self.document
        used = vocabulary_of(Document(statements=document.statements[:: 1 + len(document.statements) // 500]))
        names = chain(
            used.classes, used.object_properties, used.data_properties, used.individuals,
            (block.name for block in document.facts),
        )  # fmt: skip
        if namespace := iris.default_namespace(document.iri, names):
            document.prefixes = {"": namespace, **document.prefixes}


def _as_declared(data: bytes) -> str | None:
    """An XML file's text in the legacy encoding that it declares, if that fits its bytes."""
    found = _DECLARED_ENCODING.match(data)
    if not found or found[1].lower().startswith(b"utf"):
        return None
    try:
        text = data.decode(found[1].decode())
    except (LookupError, ValueError):
        return None
    return text.replace("\r\n", "\n").replace("\r", "\n") if text.lstrip().startswith("<?xml") else None
