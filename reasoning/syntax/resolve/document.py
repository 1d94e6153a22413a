"""Resolves all the statements of a document, in the order in which they can inform each other."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from reasoning.model import names
from reasoning.model.axioms import AnnotationAssertion
from reasoning.model.diagnostics import Diagnostic, Span, warning
from reasoning.model.document import BlockBuilder, Content, Document, FactKind, Statement, plain_fact
from reasoning.model.entities import AnnotationProperty, DataProperty, ObjectProperty
from reasoning.model.rules import Atom, Rule, atom_of
from reasoning.model.terms import WILDCARD, Literal
from reasoning.syntax import keywords
from reasoning.syntax.facts import Groups, RawFact, RawFacts
from reasoning.syntax.grammar.statements import read_chunk
from reasoning.syntax.resolve import rules
from reasoning.syntax.resolve.axioms import MAY_BE_CLASSES, axiom
from reasoning.syntax.resolve.expressions import Builder
from reasoning.syntax.resolve.facts import Constants, add_facts, partition
from reasoning.syntax.resolve.names import is_label
from reasoning.syntax.trees import Chunk, Mistake, Parsed, Tree

_CAPITALISED_TRUTHS = frozenset({"True", "False", "TRUE", "FALSE"})


class Item(NamedTuple):
    chunk: Chunk
    parsed: Parsed


class Resolver:
    """Fills a document's `statements` and `facts`, and adds to its `diagnostics`."""

    def __init__(self, document: Document, builder: Builder, lines: Sequence[str]) -> None:
        self._document = document
        self._builder = builder
        self._names = builder.names
        self._lines = lines
        self._reread: dict[int, dict[RawFact, list[Parsed]]] = {}
        self._blocks = BlockBuilder(document.file)
        self._constants = Constants(builder.names)
        self._predicates = set(builder.names.imported.rule_predicates)

    def survey(self, items: Sequence[Item], groups: Groups) -> None:
        """Learn the labels, and the names that are in use and so are neither keywords nor built-ins."""
        self._names.labels.update(self._labels(items, groups))
        predicates = [text for _, text, _ in groups]
        for _, parsed in items:
            tree = parsed.tree
            if tree.op == "declaration" and tree.args[0].text == "individual:":
                self._names.own_individuals.update(self._resolved([tree.args[0].args[0].text]))
            elif tree.op == "declaration":
                predicates.append(tree.args[0].args[0].text)
            elif tree.op == "assertion" and tree.args[0].op == "name":
                predicates.append(tree.args[0].text)
            elif tree.op in MAY_BE_CLASSES and tree.args[0].text in keywords.XSD_NAMES:
                self._builder.described.update(self._resolved([tree.args[0].text]))
            elif tree.op == "rule":
                predicates += [atom.args[0].text for atom in tree.args[0].args if atom.op == "atom"]
        self._names.own_predicates.update(self._resolved(set(predicates) - keywords.EQUALITIES.keys()))
        for (closed, _, _), facts in groups.items():
            subjects = set() if closed else {row[1] for row in facts.rows} & _CAPITALISED_TRUTHS
            self._names.own_individuals.update(self._resolved(subjects))

    def _resolved(self, texts: Iterable[str]) -> Iterator[str]:
        for text in texts:
            with suppress(Mistake):
                yield self._names.resolve(text)

    def _labels(self, items: Sequence[Item], groups: Groups) -> Iterator[tuple[str, Literal]]:
        found: list[tuple[str, str, str]] = []
        for (closed, predicate, arity), facts in groups.items():
            if not closed and arity == 2 and "label" in predicate:
                found += [
                    (p, s, v[1:].partition('"')[0] if v[0] == '"' else v)
                    for p, s, v in facts.rows
                    if v[0] in '"-0123456789'
                ]
        for _, parsed in items:
            if parsed.tree.op == "assertion" and len(parsed.tree.args) == 3:
                prop, subject, value = parsed.tree.args
                prop = prop.args[0] if prop.text == "annotationproperty:" else prop
                if prop.op == subject.op == "name" and value.op != "name" and "label" in prop.text:
                    found.append((prop.text, subject.text, value.text))
        for predicate, name, label in found:
            with suppress(Mistake):
                is_plain = not is_label(predicate) and not is_label(name)
                if is_plain and self._names.resolve(predicate) == names.RDFS_LABEL:
                    yield self._names.resolve(name), Literal(label)

    def run(self, items: Sequence[Item], groups: Groups) -> None:
        builder = self._builder
        by_op: dict[str, list[Item]] = {"declaration": [], "rule": [], "query": [], "": []}
        for item in items:
            by_op.get(item.parsed.tree.op, by_op[""]).append(item)
        builder.guessing = False
        self._attempt(by_op["declaration"])
        self._learn_from_expressions([i for i in items if i.parsed.annotations or i.parsed.tree.op == "rule"])
        waiting = self._settle(by_op[""])

        builder.guessing = True
        self._add_groups(groups, closed=False)
        self._attempt([item for item in waiting if item.parsed.tree.op == "assertion"])
        waiting = self._settle([item for item in waiting if item.parsed.tree.op != "assertion"])
        if waiting:
            self._learn_from_values(by_op["rule"], groups)
            waiting = self._settle(waiting)

        builder.guessing = True
        self._attempt([item for item in waiting if item.parsed.tree.op not in MAY_BE_CLASSES])
        waiting = self._settle([item for item in waiting if item.parsed.tree.op in MAY_BE_CLASSES])
        builder.guessing = True
        self._attempt(waiting + by_op["rule"])
        self._add_groups(groups, closed=True)
        self._predicates.update(block.predicate for block in self._blocks.blocks())
        self._attempt(by_op["query"])
        self._document.statements.sort(key=lambda s: (s.span.line, s.span.column))
        self._document.facts = self._blocks.blocks()
        self._document.diagnostics += self._mixed_properties()

    def _mixed_properties(self) -> Iterator[Diagnostic]:
        for block in self._document.facts:
            kind = self._builder.mixed.get(block.name)
            if kind is DataProperty and block.kind is FactKind.DATA:
                problem = "is an object property elsewhere, but has a value here. Name an individual"
            elif kind is ObjectProperty and block.kind is FactKind.OBJECT:
                problem = (
                    "is a data property elsewhere, but has an individual here. Put a text in double quotes"
                )
            else:
                continue
            message = f"`{names.local_name(block.name)}` {problem}, or use another property."
            yield warning("mixed-property", message, Span(block.file, min(block.lines)))

    def _settle(self, items: list[Item]) -> list[Item]:
        """Build what can be built without a guess, and return the rest."""
        self._builder.guessing = False
        learnt = -1
        while items and learnt != self._builder.kinds.learnt:
            learnt = self._builder.kinds.learnt
            items = self._attempt(items)[::-1]  # to and fro, so that a chain takes two rounds
        return sorted(items, key=lambda item: (item.chunk.line, item.parsed.start))

    def _attempt(self, items: Iterable[Item]) -> list[Item]:
        builder, file, waiting = self._builder, self._document.file, []
        for item in items:
            chunk, parsed = item
            builder.undecided = False
            try:
                annotations = builder.annotations(parsed.annotations) if parsed.annotations else ()
                content = self._content(parsed.tree)
            except Mistake as mistake:
                self._document.diagnostics.append(mistake.diagnostic(chunk, file))
                continue
            span = chunk.span(file, parsed.start, parsed.end)
            is_plain = not annotations and not (isinstance(content, Rule) and content.disjunctive)
            if content is None or builder.undecided:
                waiting.append(item)
            elif is_plain and (fact := plain_fact(content)):
                self._blocks.add(*fact, span.line)
            else:
                self._document.statements.append(Statement(content, annotations, span))
                if isinstance(content, Rule):
                    atoms = map(atom_of, content.head + content.body)
                    self._predicates.update(atom.predicate for atom in atoms if isinstance(atom, Atom))
        return waiting

    def _content(self, tree: Tree) -> Content | None:
        if tree.op == "rule":
            return rules.rule(self._builder, tree)
        if tree.op == "query":
            return rules.query(self._builder, tree, self._predicates)
        return axiom(self._builder, tree)

    def _learn_from_expressions(self, items: Sequence[Item]) -> None:
        """Annotations show their properties' kind, and expressions in rules show what those in axioms do."""
        for _, parsed in items:
            with suppress(Mistake):
                self._builder.annotations(parsed.annotations)
                for tree in parsed.tree.walk() if parsed.tree.op == "rule" else ():
                    if tree.op == "applied":
                        rules.applied(
                            self._builder, tree.args[0], (WILDCARD,) * (len(tree.args) - 1), tree.text
                        )

    def _learn_from_values(self, items: Sequence[Item], groups: Groups) -> None:
        """A property that only rules give values to, or calculate with, is a data property."""
        found = [
            text
            for (closed, text, arity), facts in groups.items()
            if closed and arity == 2 and facts.rows[0][2][0] in '"-0123456789'
        ]
        for _, parsed in items:
            trees = list(parsed.tree.walk())
            numeric = {arg.text for tree in trees if self._takes_values(tree) for arg in tree.args}
            for tree in trees:
                if tree.op == "atom" and len(tree.args) == 3 and not self._takes_values(tree):
                    value = tree.args[2]
                    is_value = value.op in ("number", "string", "operation") or value.text in (
                        "true",
                        "false",
                    )
                    if is_value or (value.op == "variable" and value.text in numeric):
                        found.append(tree.args[0].text)
        for iri in self._resolved(set(found) - keywords.EQUALITIES.keys()):
            if not self._builder.kinds.of(iri) & {ObjectProperty, AnnotationProperty}:
                self._builder.kinds.add(iri, DataProperty)

    def _takes_values(self, tree: Tree) -> bool:
        if tree.op == "comparison":
            return tree.text not in ("=", "!=") or any(arg.op in ("operation", "number") for arg in tree.args)
        if tree.op == "atom":
            name = tree.args[0].text
            iris = list(self._resolved([name]))
            is_implicit = name in keywords.BUILT_INS and not any(map(self._names.has_predicate, iris))
            return is_implicit or any(map(keywords.is_built_in, iris))
        return tree.op == "operation"

    def _add_groups(self, groups: Groups, *, closed: bool) -> None:
        for (is_closed, _, _), facts in groups.items():
            if is_closed != closed or add_facts(self._builder, self._constants, closed, facts, self._blocks):
                continue
            for part in partition(self._constants, facts):
                is_added = add_facts(self._builder, self._constants, closed, part, self._blocks)
                if not is_added and (closed or not self._add_annotations(part)):
                    self._attempt(self._as_items(part, "rules" if closed else "abox"))

    def _add_annotations(self, facts: RawFacts) -> bool:
        """Annotation assertions are too many in real ontologies to be parsed a second time."""
        try:
            iri = self._names.resolve(facts.rows[0][0])
            if len(facts.rows[0]) != 3 or self._builder.kinds.of(iri) != {AnnotationProperty}:
                return False
            rows = [(self._constants[subject], self._constants[value]) for _, subject, value in facts.rows]
        except Mistake:
            return False
        if any(isinstance(subject, Literal) for subject, _ in rows):
            return False
        prop, file = AnnotationProperty(iri), self._document.file
        self._document.statements += [
            Statement(AnnotationAssertion(prop, str(subject), value), (), Span(file, line))
            for (subject, value), line in zip(rows, facts.lines, strict=True)
        ]
        return True

    def _as_items(self, facts: RawFacts, section: str) -> Iterator[Item]:
        """The trees of facts that turned out not to be plain, or to hold a mistake."""
        for row, line in zip(facts.rows, facts.lines, strict=True):
            chunk = Chunk(section, self._lines[line - 1], line)
            if line not in self._reread:
                self._reread[line] = {}
                for parsed in read_chunk(section, chunk.text).statements:
                    atom = parsed.tree.args[0].args[0] if section == "rules" else parsed.tree
                    typed = tuple(chunk.text[arg.start : arg.end] for arg in atom.args)
                    self._reread[line].setdefault(typed, []).append(parsed)
            yield from (Item(chunk, parsed) for parsed in self._reread[line].pop(row, []))
