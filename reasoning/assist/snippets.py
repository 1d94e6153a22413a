"""Small pieces of text that need no knowledge base."""

import re
from collections.abc import Sequence

from reasoning.assist.edits import Edit, apply, insertion, splice
from reasoning.model.diagnostics import Span
from reasoning.model.document import TableColumn, TableImport
from reasoning.model.reports import QueryResult
from reasoning.model.vocabulary import Vocabulary
from reasoning.syntax import layout
from reasoning.syntax.grammar.rules import is_variable_name
from reasoning.syntax.grammar.statements import read_chunk
from reasoning.syntax.printer import expect_clause
from reasoning.syntax.resolve.names import Names
from reasoning.syntax.spelling import Speller
from reasoning.syntax.tokens import Kind, kind_of

_SEMANTICS = re.compile(r"(?i)\s*@semantics\b[ \t]*([^\s%]*)")


def header_insertion(text: str, line: str, after: Sequence[str]) -> Edit:
    """Adds a line below the last one that starts with one of `after`, else below the opening comment."""
    lines = text.split("\n")
    earlier = [n for n, other in enumerate(lines, 1) if other.lstrip().lower().startswith(tuple(after))]
    comments = next((n for n, other in enumerate(lines) if not other.startswith("%")), len(lines))
    above = max(earlier, default=comments)
    if above:
        return insertion(above, len(lines[above - 1]) + 1, "\n" + line)
    return insertion(1, 1, line + "\n" * bool(text))


def semantics_edit(text: str, name: str) -> Edit:
    for number, line in enumerate(text.split("\n"), 1):
        if found := _SEMANTICS.match(line):
            span = Span("", number, found.start(1) + 1, number, found.end(1) + 1)
            return Edit(span, name if found[1] else f" {name} ")
    return header_insertion(text, f"@semantics {name}", ["@format"])


def with_semantics(text: str, name: str) -> str:
    """A header, or a whole file, with its `@semantics` line set."""
    return apply(text, [semantics_edit(text, name)])


def as_term(value: str) -> str:
    """An answer's value as a rule spells it: `Mary` would be a variable there."""
    return ":" + value if kind_of(value) is Kind.NAME and is_variable_name(value) else value


def instantiate(query: str, variables: Sequence[str], values: Sequence[str]) -> str:
    """A query's body with an answer's values in the place of its variables."""
    statements = read_chunk("queries", query).statements
    if not statements:
        return query
    body = statements[0].tree.args[0]
    terms = {name.removeprefix("?"): as_term(value) for name, value in zip(variables, values, strict=True)}
    places = [(t.start, t.end, terms[t.text]) for t in body.walk() if t.op == "variable" and t.text in terms]
    text = splice(query[: body.end], places)[body.start :]
    if places or len(values) != 1:
        return text
    return f"{text if kind_of(text) else f'({text})'}({as_term(values[0])})"  # the query was a class


def with_expectation(query: str, result: QueryResult) -> str:
    """The text of a query that expects the answers it has now."""
    statements = read_chunk("queries", query).statements
    if not statements:
        return query
    tree = statements[0].tree
    clause = expect_clause([(a.values, str(a.truth)) for a in result.answers], bool(result.variables))
    return splice(query, [(tree.args[0].end, tree.end, " " + clause)])


def facts_line(predicate: str, path: str, columns: Sequence[TableColumn] = (), sheet: str = "") -> str:
    """`predicate` is as typed. If it is no name, such as a file's name with spaces, it is made one."""
    if kind_of(predicate) not in (Kind.NAME, Kind.PREFIXED, Kind.IRI):
        predicate = "_".join(re.findall(r"\w+", predicate)) or "row"
        predicate = ":" * predicate[0].isdigit() + predicate
    speller = Speller(Names({}, Vocabulary()), labels=False)
    return layout.facts_line(predicate, TableImport("", path, tuple(columns), sheet), speller)


def toggle_comment(text: str) -> str:
    """Whole lines with their `%` removed if all have one, else with one added."""
    lines = text.split("\n")
    filled = [line for line in lines if line.strip()]
    if filled and all(line.lstrip().startswith("%") for line in filled):
        return "\n".join(re.sub(r"% ?", "", line, count=1) for line in lines)
    margin = min((len(line) - len(line.lstrip()) for line in filled), default=0)
    return "\n".join(
        f"{line[:margin]}% {line[margin:]}" if line.strip() or not filled else line for line in lines
    )
