"""Sorting documents into the layers of a knowledge base."""

from collections.abc import Callable, Mapping
from itertools import count

from msgspec.structs import replace

from reasoning.model import axioms as ax
from reasoning.model.diagnostics import Diagnostic, Span, error, warning
from reasoning.model.document import BlockBuilder, Document, FactBlock, FactKind, Statement, plain_fact
from reasoning.model.knowledge import KnowledgeBase, Layer
from reasoning.model.names import RULE_ENABLED, SQWRL, local_name
from reasoning.model.node import Node, rewrite, walk
from reasoning.model.rules import Atom, BuiltInAtom, Query, Rule, atom_of, variables_of
from reasoning.model.terms import Fact, Literal, Variable
from reasoning.model.vocabulary import Vocabulary

_QUERY_NAMESPACES = (SQWRL, "http://swrl.stanford.edu/ontologies/built-ins/3.3/query.owl#")
"""SQWRL, and its forerunner in Protégé 3.3."""
_SELECTS = ("select", "selectDistinct")


class Assembler:
    """Collects layers, and the queries and problems that turn up on the way."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.queries: list[Statement] = []
        self.diagnostics: list[Diagnostic] = []
        self._vocabulary = vocabulary

    def layer(self, document: Document, tables: list[FactBlock], imports: tuple[int, ...]) -> Layer:
        axioms, rules, builder = [], [], BlockBuilder(document.file)
        for statement in document.statements:
            if isinstance(statement.content, Query):
                self.queries.append(statement)
            elif _is_disabled(statement):
                continue
            elif found := plain_fact(statement.content):
                self._add_fact(builder, *found, statement.span)
            elif isinstance(statement.content, Rule):
                rules += self._without_sqwrl(statement, statement.content)
            elif isinstance(statement.content, ax.LogicalAxiom):
                axioms.append(statement)
        blocks = []
        for block in document.facts + tables:
            if block.kind is FactKind.RULE and self._vocabulary.is_open(block.predicate):
                resorted = BlockBuilder(block.file)
                for index, row in enumerate(block.rows()):
                    span = Span(block.file, block.lines[index] if block.lines else 0)
                    self._add_fact(resorted, block.kind, Fact(block.name, row), span)
                blocks += resorted.blocks()
            else:
                blocks.append(block)
        return Layer(document.file, tuple(axioms), tuple(rules), (*blocks, *builder.blocks()), imports)

    def _add_fact(self, builder: BlockBuilder, kind: FactKind, fact: Fact, span: Span) -> None:
        """A fact in the rules or in a table is an assertion if its predicate is open."""
        if kind is FactKind.RULE and self._vocabulary.is_open(fact.predicate):
            match fact.row:
                case _ if fact.predicate in self._vocabulary.relations:
                    kind = FactKind.RELATION
                case (str(),):
                    kind = FactKind.CLASS
                case (str(), str()) if fact.name in self._vocabulary.object_properties:
                    kind = FactKind.OBJECT
                case (str(), Literal()) if fact.name in self._vocabulary.data_properties:
                    kind = FactKind.DATA
                case _:
                    self.diagnostics.append(error("wrong-argument", self._misuse(fact), span))
                    return
        builder.add(kind, fact, span.line)

    def _misuse(self, fact: Fact) -> str:
        name = local_name(fact.name)
        if len(fact.row) == 1:
            return f"{name} is a class, so its argument must be an individual, not a value."
        if fact.name in self._vocabulary.data_properties:
            return f'{name} is a data property, so it relates an individual to a value, such as 42 or "text".'
        return f"{name} is an object property, so it relates two individuals."

    def _without_sqwrl(self, statement: Statement, rule: Rule) -> list[Statement]:
        """A plain `sqwrl:select` is a query. Other SQWRL derives nothing, and is passed over."""
        sqwrl = [
            node
            for node in walk(rule)
            if isinstance(node, BuiltInAtom) and node.name.startswith(_QUERY_NAMESPACES)
        ]
        if not sqwrl:
            return [statement]
        others = tuple(atom for atom in rule.head if atom not in sqwrl)
        in_body = any(atom_of(condition) in sqwrl for condition in rule.body)
        if not in_body and all(local_name(atom.name) in _SELECTS for atom in sqwrl):
            self.queries.append(replace(statement, content=_selection(rule, variables_of(tuple(sqwrl)))))
        elif in_body and others:
            return [statement]
        else:
            message = "Surnia runs only a plain sqwrl:select. This query is kept in the file, but not run."
            self.diagnostics.append(warning("sqwrl-not-run", message, statement.span))
        return [replace(statement, content=Rule(others, rule.body))] if others else []


def _is_disabled(statement: Statement) -> bool:
    return isinstance(statement.content, Rule) and any(
        note.property.iri == RULE_ENABLED
        and isinstance(note.value, Literal)
        and note.value.lexical in ("false", "0")
        for note in statement.annotations
    )


def _selection(rule: Rule, selected: list[Variable]) -> Query:
    numbers = count(1)
    hidden = {
        v: Variable(f"_{next(numbers)}")
        for v in variables_of(rule.body)
        if v not in selected and v.name != "_"
    }
    return Query(
        (rewrite(rule.body, lambda node: hidden.get(node, node) if isinstance(node, Variable) else node),)
    )


def with_externals(kb: KnowledgeBase, functions: Mapping[str, Callable[..., object]]) -> KnowledgeBase:
    """The knowledge base with Python functions behind the predicates of these names or IRIs."""
    bound = dict(kb.externals) | dict(functions)
    kb = replace(kb, externals=bound)
    layers = [replace(layer, rules=tuple(bind_externals(s, kb) for s in layer.rules)) for layer in kb.layers]
    return replace(kb, layers=tuple(layers), queries=tuple(bind_externals(s, kb) for s in kb.queries))


def bind_externals(statement: Statement, kb: KnowledgeBase) -> Statement:
    def change(node: Node) -> Node:
        if isinstance(node, Atom | BuiltInAtom):
            for name in (node.name, local_name(node.name)):
                if name in kb.externals:
                    return BuiltInAtom(name, node.arguments)
        return node

    return replace(statement, content=rewrite(statement.content, change)) if kb.externals else statement
