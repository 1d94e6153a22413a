"""Quick fixes for diagnostics."""

import re
import textwrap
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from msgspec.structs import replace

from reasoning.assist.edits import Edit, insertion
from reasoning.assist.index import speller_of
from reasoning.assist.snippets import header_insertion, semantics_edit
from reasoning.assist.source import Occurrence, Source
from reasoning.checks import safeness
from reasoning.model import names
from reasoning.model.diagnostics import Diagnostic, Span
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.rules import (
    Atom,
    BuiltInAtom,
    Comparison,
    Condition,
    DataRangeAtom,
    Rule,
    atom_of,
    variables_of,
)
from reasoning.model.terms import Variable
from reasoning.syntax import keywords, spelling
from reasoning.syntax.chunks import HEADING
from reasoning.syntax.grammar.statements import MOVE_ADVICE
from reasoning.syntax.resolve.names import predicate_iris
from reasoning.syntax.tokens import NAME_KINDS, kind_of
from reasoning.syntax.trees import Chunk, Parsed, shorten

_WELL_KNOWN = {
    "dc": "http://purl.org/dc/elements/1.1/",
    "dcterms": "http://purl.org/dc/terms/",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "obo": "http://purl.obolibrary.org/obo/",
    "oboInOwl": "http://www.geneontology.org/formats/oboInOwl#",
    "prov": "http://www.w3.org/ns/prov#",
    "schema": "https://schema.org/",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "swrl": names.SWRL,
    "time": "http://www.w3.org/2006/time#",
}
_MAX_GUARDS = 3
_MAX_LISTED = 200


class Fix(NamedTuple):
    title: str
    edits: list[Edit]
    semantics: str = ""
    """Set if the edits switch the file to this semantics."""


def quick_fixes(kb: KnowledgeBase, diagnostic: Diagnostic) -> list[Fix]:
    """The likeliest first. Edits are to the opened file, also for a diagnostic of an import."""
    text, span = kb.document.text, diagnostic.span
    if diagnostic.code in ("outside-fragment", "unknown-semantics", "not-stratified"):
        choices = diagnostic.suggestions or ("worl-wf", "worl-stable") * (diagnostic.code == "not-stratified")
        return [Fix(f"Switch to {name}", [semantics_edit(text, name)], name) for name in choices]
    if span.file not in ("", kb.document.file) or not span.line:
        return []
    source = Source(kb)
    match diagnostic.code:
        case "unbound-variable" | "not-range-restricted" | "not-dl-safe" | "name-is-variable":
            return list(_variable_fixes(kb, source, diagnostic))
        case "unknown-prefix":
            return [*_replacements(source, diagnostic), *_prefix_fixes(kb, diagnostic.subject)]
        case "syntax" if moved := re.search(rf"{MOVE_ADVICE} (\[\w+\])\.$", diagnostic.message):
            return _move(source, diagnostic, moved[1])
        case "unknown-built-in" if not diagnostic.suggestions:
            prefix, colon, local = diagnostic.subject.rpartition(":")
            close = tuple(prefix + colon + n for n in keywords.near(local, keywords.BUILT_INS) if n != local)
            return _replacements(source, replace(diagnostic, suggestions=close))
    return _replacements(source, diagnostic)


def _replacements(source: Source, diagnostic: Diagnostic) -> list[Fix]:
    """Suggestions stand for the span, if that is just the offending name."""
    span = diagnostic.span
    if span.end_line != span.line or span.line > len(source.lines):
        return []
    typed = source.lines[span.line - 1][span.column - 1 : span.end_column - 1]
    if typed != diagnostic.subject and kind_of(typed) not in NAME_KINDS:
        return []
    return [
        Fix(
            f"Add `{new[len(typed) :]}`"
            if new[:-1] == typed and not new[-1].isalnum()
            else f"Change to `{shorten(new)}`",
            [Edit(span, new)],
        )
        for new in diagnostic.suggestions
    ]


def _prefix_fixes(kb: KnowledgeBase, name: str) -> Iterator[Fix]:
    prefix, _, local = name.rpartition(":")
    namespaces = [document.prefixes[prefix] for document in kb.documents if prefix in document.prefixes]
    known = (*predicate_iris(kb.vocabulary), *kb.vocabulary.individuals)
    namespaces += sorted({iri.removesuffix(local) for iri in known if names.local_name(iri) == local})
    namespaces += [_WELL_KNOWN[prefix]] if prefix in _WELL_KNOWN else []
    namespaces = [space for space in dict.fromkeys(namespaces) if space != names.DEFAULT_NAMESPACE]
    for namespace in namespaces[:3] or [f"http://example.org/{prefix}#"]:
        line = f"@prefix {prefix}: {spelling.full_iri(namespace)}"
        earlier = ("@format", "@semantics", "@ontology", "@prefix")
        yield Fix(f"Add `{line}`", [header_insertion(kb.document.text, line, earlier)])


def _move(source: Source, diagnostic: Diagnostic, heading: str) -> list[Fix]:
    span, lines = diagnostic.span, source.lines
    headings = [
        (n, f"[{found[1].lower()}]") for n, line in enumerate(lines, 1) if (found := HEADING.match(line))
    ]
    first = next((number for number, name in headings if name == heading), None)
    last = next((number - 1 for number, _ in headings if first and number > first), len(lines))
    while last > 1 and not lines[last - 1].strip():
        last -= 1
    added = ("\n" if first else f"\n\n{heading}\n") + diagnostic.subject
    return [Fix(f"Move to {heading}", [Edit(span, ""), insertion(last, len(lines[last - 1]) + 1, added)])]


def _variable_fixes(kb: KnowledgeBase, source: Source, diagnostic: Diagnostic) -> Iterator[Fix]:
    found = source.at(diagnostic.span.line, diagnostic.span.column)
    if not found or found.iri or not found.statement:
        return
    places, file, name = source.same_variable(found), kb.document.file, found.text

    def everywhere(text: str) -> list[Edit]:
        return [Edit(place.span(file), text) for place in places]

    is_known = any(iri in kb.vocabulary.individuals for iri in source.names.bare(found.tree.text))
    individual = diagnostic.suggestions[0] if diagnostic.suggestions else ":" + name
    as_individual = Fix(f"Write `{individual}`, the individual", everywhere(individual))
    if diagnostic.code == "name-is-variable":
        yield as_individual
        yield Fix(f"Write `?{name}`, a variable", everywhere("?" + name))
        return
    if is_known and name[0].isupper():
        yield as_individual
    negations = [
        tree for tree in found.statement.tree.walk() if tree.op == "naf" and tree.args[0].op != "comparison"
    ]
    if len(places) == 1 and name != "_" and any(found.parent == tree.args[0] for tree in negations):
        yield Fix(f"Write `_` for {name}: for no value", everywhere("_"))
    if found.statement.tree.op == "rule" and name != "_":
        yield from _guards(kb, source, found, found.statement, closed=diagnostic.code == "not-dl-safe")
    if not is_known and name[0].isupper() and diagnostic.code == "unbound-variable":
        yield as_individual


def _guards(
    kb: KnowledgeBase, source: Source, found: Occurrence, statement: Parsed, *, closed: bool
) -> Iterator[Fix]:
    """Atoms that bind the variable. For DL-safeness they are closed, and bind all that need it."""
    speller, chunk = speller_of(kb), found.chunk
    rule = _rule_at(kb, chunk.span(kb.document.file, statement.start, statement.end))
    unsafe = safeness.not_dl_safe(rule, kb.vocabulary) if rule and closed else [Variable(found.tree.text)]
    typed = {o.tree.text: o.text for o in source.variables_beside(found)}
    values = _value_variables(kb, rule) if rule and closed else set()
    terms = [typed[v.name] for v in unsafe if v.name in typed and v.name != "_" and v not in values]
    if not terms:
        return

    def guarded(predicate: str) -> tuple[str, Edit]:
        separator = " ^ " if statement.tree.text == "->" else ", "
        atoms = separator.join(f"{predicate}({term})" for term in terms)
        return atoms, _added_to_body(chunk, statement, atoms, separator)

    here = {o.iri for o in source.in_chunk(chunk) if o.statement == statement}
    unary = [b for b in kb.blocks if len(b.columns) == 1 and b.name not in here]
    unary = [b for b in unary if not (closed and kb.vocabulary.is_open(b.predicate))]
    for iri in list(dict.fromkeys(b.name for b in sorted(unary, key=lambda b: (-len(b), b.name))))[
        :_MAX_GUARDS
    ]:
        atoms, edit = guarded(speller.name(iri))
        yield Fix(f"Add the guard `{atoms}`", [edit])
    if not closed:
        atoms, edit = guarded("Thing")
        yield Fix(f"Add the guard `{atoms}`: any individual", [edit])
    individuals = sorted(speller.argument(iri) for iri in kb.vocabulary.individuals if names.is_named(iri))
    if closed and 0 < len(individuals) <= _MAX_LISTED:
        choices = ("named" + str(n) * (n > 1) for n in count(1))
        name = next(n for n in choices if not any(map(source.names.has_predicate, source.names.bare(n))))
        atoms, edit = guarded(name)
        facts = textwrap.fill(
            " ".join(f"{name}({term})." for term in individuals),
            100,
            break_long_words=False,
            break_on_hyphens=False,
        )
        end = chunk.span("", len(chunk.text), len(chunk.text))
        yield Fix(
            f"Add the guard `{atoms}`, with a fact for each individual", [edit, Edit(end, "\n" + facts)]
        )


def _rule_at(kb: KnowledgeBase, span: Span) -> Rule | None:
    return next(
        (s.content for s in kb.document.statements if s.span == span and isinstance(s.content, Rule)), None
    )


def _value_variables(kb: KnowledgeBase, rule: Rule) -> set[Variable]:
    """Those that stand for values. A guard over individuals would make the rule never apply."""
    atoms = [atom for atom in safeness.positive_atoms(rule.body) if isinstance(atom, Atom)]
    values = [
        atom.arguments[-1] for atom in atoms if atom.name in kb.vocabulary.data_properties and atom.arguments
    ]
    return {*variables_of(tuple(values)), *variables_of(tuple(filter(_calculates, rule.body)))}


def _calculates(condition: Condition) -> bool:
    atom = atom_of(condition)
    if isinstance(atom, Comparison):
        sides = (atom.left, atom.right)
        return atom.operator not in ("=", "!=") or not all(isinstance(side, Variable | str) for side in sides)
    return isinstance(atom, BuiltInAtom | DataRangeAtom)


def _added_to_body(chunk: Chunk, statement: Parsed, atoms: str, separator: str) -> Edit:
    head, body = statement.tree.args
    if body.args:
        position, text = body.end, separator + atoms
    elif statement.tree.text == "->":
        position, text = statement.start, atoms + " "
    else:
        position, text = head.end, " :- " + atoms
    return Edit(chunk.span("", position, position), text)
