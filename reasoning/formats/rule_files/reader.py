"""A rule file as a document."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Mapping

from reasoning.formats.rule_files.parser import Parser
from reasoning.formats.rule_files.scanner import Dialect, Token, scan, statements
from reasoning.formats.rule_files.terms import outside
from reasoning.model.axioms import Annotation
from reasoning.model.diagnostics import Diagnostic, Severity, Span, warning
from reasoning.model.document import BlockBuilder, Document, Statement, plain_fact
from reasoning.model.entities import AnnotationProperty
from reasoning.model.names import RDFS_LABEL
from reasoning.model.node import rewrite, walk
from reasoning.model.rules import Atom, Not, Query, Rule, variables_of
from reasoning.model.terms import WILDCARD, Literal, Term, Variable
from reasoning.model.vocabulary import Vocabulary
from reasoning.syntax.resolve.names import Names
from reasoning.syntax.trees import Mistake

_HARMLESS_DIRECTIVES = (
    "table", "dynamic", "discontiguous", "multifile", "import", "export", "auto_table", "abolish_all_tables",
    "set_prolog_flag", "style_check", "index", "encoding", "module", "use_module",
)  # fmt: skip
"""What a Prolog file says about how it is to be run."""


def read(text: str, file: str, syntax: str, imported: Vocabulary, prefixes: Mapping[str, str]) -> Document:
    dialect = _dialect(text, file, syntax)
    reader = _Reader(text, file, dialect, Names(prefixes, imported, whole=True, lenient=True))
    by_line = syntax == "nohr" and file.lower().endswith(".q")
    found = list(statements(text, scan(text, dialect), by_line=by_line))
    # A constant holds in the whole file, wherever it is defined.
    for tokens in sorted(found, key=lambda tokens: tokens[0].text != "#const"):
        try:
            reader.add(tokens, is_query=by_line)
        except Mistake as mistake:
            span = reader.span(mistake.start, mistake.end)
            reader.diagnostics.append(Diagnostic(Severity.ERROR, mistake.code, mistake.message, span))
    has_disjunction = any(isinstance(s.content, Rule) and s.content.disjunctive for s in reader.statements)
    return Document(
        file=file,
        syntax=syntax,
        text=text,
        semantics="mknf" if syntax == "nohr" else "r-hybrid" if has_disjunction else "mknf-stable",
        statements=reader.statements,
        facts=reader.facts.blocks(),
        diagnostics=sorted(reader.diagnostics, key=lambda diagnostic: diagnostic.span.line),
    )


def _dialect(text: str, file: str, syntax: str) -> Dialect:
    if syntax == "lp":
        return Dialect.CLINGO
    if file.lower().endswith((".nohr", ".q")):
        return Dialect.NOHR
    has_rules = False
    for token in scan(text, Dialect.NOHR) if "?" in text or ":-" in text else ():
        if token.kind == "variable":
            return Dialect.NOHR
        has_rules = has_rules or token.text in (":-", "?-")
    return Dialect.PROLOG if has_rules else Dialect.NOHR


class _Reader:
    def __init__(self, text: str, file: str, dialect: Dialect, names: Names) -> None:
        self.statements: list[Statement] = []
        self.facts = BlockBuilder(file)
        self.diagnostics: list[Diagnostic] = []
        self._file = file
        self._dialect = dialect
        self._names = names
        self._starts = [0, *(newline.end() for newline in re.finditer("\n", text))]
        self._constants: dict[str, Term] = {}
        self._pooled = 0

    def span(self, start: int, end: int) -> Span:
        first, last = bisect_right(self._starts, start), bisect_right(self._starts, end)
        return Span(
            self._file, first, start - self._starts[first - 1] + 1, last, end - self._starts[last - 1] + 1
        )

    def add(self, tokens: list[Token], *, is_query: bool) -> None:
        parser = Parser(tokens, self._dialect, self._names, self._constants, self._pooled)
        span = self.span(tokens[0].start, tokens[-1].end)
        if parser.is_clingo and tokens[0].kind == "directive" and tokens[0].text != "#false":
            if query := self._directive(parser):
                self.statements.append(Statement(query, (), span))
        elif not parser.is_clingo and (parser.accept("?-") or is_query):
            label = _label(parser) if is_query else ()
            self.statements.append(Statement(parser.query(needs_stop=not is_query), label, span))
        elif parser.is_clingo or tokens[0].text != ":-" or tokens[1].text not in _HARMLESS_DIRECTIVES:
            rules = parser.rules()
            self._pooled += max(len(rules) - 1, 0)
            for rule in rules:
                if fact := plain_fact(rule):
                    self.facts.add(*fact, span.line)
                else:
                    rule = rule if parser.is_clingo else self._with_wildcards(rule, span)
                    self.statements.append(Statement(rule, (), span))

    def _with_wildcards(self, rule: Rule, span: Span) -> Rule:
        """In Prolog, negating an atom with a variable of its own says that no value fits."""
        uses = Counter(node for node in walk(rule) if isinstance(node, Variable))
        negated = tuple(c for c in rule.body if isinstance(c, Not) and isinstance(c.atom, Atom))
        lonely = [
            variable for variable in variables_of(negated) if uses[variable] == 1 and variable != WILDCARD
        ]
        for variable in lonely:
            if not variable.name.startswith("_"):
                message = f"{variable.name} stands only under 'not', so it was read as \"for no value\"."
                self.diagnostics.append(warning("read-as-wildcard", message, span))
        return rewrite(rule, lambda node: WILDCARD if node in lonely else node)

    def _directive(self, parser: Parser) -> Query | None:
        first, *rest = parser.tokens
        if parser.accept("#show"):
            return parser.signature()
        if parser.accept("#const"):
            if parser.next.kind != "name" or parser.is_variable(parser.next):
                parser.unexpected("the constant's name")
            name = parser.take()
            parser.expect("=")
            values = parser.term()
            parser.finish("`.`", needs_stop=True)
            if len(values) != 1 or not isinstance(values[0], str | Literal):
                outside("a constant that is not one name or value", first, rest[-1])
            self._constants[name.text] = values[0]
        elif first.text != "#defined" and [first.text, *(token.text for token in rest)] != [
            "#program",
            "base",
            ".",
        ]:
            parser.unexpected("a rule")
        return None


def _label(parser: Parser) -> tuple[Annotation, ...]:
    """The name, such as `Q1`, that may start a line of queries."""
    first, second = parser.next, parser.tokens[min(parser.position + 1, len(parser.tokens) - 1)]
    if first.kind != "name" or first.text in ("not", "tnot") or second.kind not in ("name", "quoted", "iri"):
        return ()
    return (Annotation(AnnotationProperty(RDFS_LABEL), Literal(parser.take().text)),)
