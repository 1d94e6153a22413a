"""One statement of a rule file, as rules or queries."""

from collections.abc import Iterator
from itertools import count

from reasoning.formats.rule_files.scanner import unquote
from reasoning.formats.rule_files.terms import TermParser, outside
from reasoning.model.names import SWRLB
from reasoning.model.node import Node, rewrite
from reasoning.model.rules import (
    Atom,
    Body,
    BuiltInAtom,
    Comparison,
    Condition,
    Not,
    Query,
    Rule,
    atom_of,
    variables_of,
)
from reasoning.model.terms import Literal, Operation, Term, Variable

_SHARED = {"=": "=", "==": "=", "!=": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
_OF_CLINGO = _SHARED | {"<>": "!="}
_OF_PROLOG = _SHARED | {"is": "=", "=:=": "=", "=<": "<=", "\\=": "!=", "\\==": "!=", "=\\=": "!="}
_ARITHMETIC = ("+", "-", "*", "/", "\\", "**", "//", "..", "rem")
_MAX_ARITY = 1000


class Parser(TermParser):
    """Methods give a list of alternatives, which has one member unless there are pools or intervals."""

    def rules(self) -> list[Rule]:
        heads = []
        if self.next.text != ":-":
            heads.append(self._head())
            while self.is_clingo and self.accept("|", ";"):
                heads.append(self._head())
        body = self._body() if self.accept(":-") else []
        self.finish("`,` or `.`" if body else "`:-` or `.`", needs_stop=True)
        atoms = [alternatives for alternatives in heads if alternatives is not None]
        return [
            _without_functions(parts[: len(atoms)], parts[len(atoms) :])
            for parts in self.combinations([*atoms, *body])
        ]

    def query(self, *, needs_stop: bool) -> Query:
        body = self._body()
        self.finish("`,` or `.`", needs_stop=needs_stop)
        if not all(body) or not body:
            outside("a query that asks nothing", self.tokens[0], self.tokens[-1])
        return Query(tuple(_without_functions((), parts, "_").body for parts in self.combinations(body)))

    def signature(self) -> Query | None:
        """What `#show p/2` shows, as a query."""
        if self.next.kind == "end":
            return None
        name, *rest = self.tokens[self.position : self.position + 4]
        if [token.kind for token in (name, *rest)] != ["name", "symbol", "number", "end"] or rest[
            0
        ].text != "/":
            outside("`#show` with anything but a name and an arity", self.tokens[0], self.tokens[-1])
        if not (rest[1].text.isdecimal() and len(rest[1].text) < len(str(_MAX_ARITY))):
            outside(f"a predicate with {_MAX_ARITY:,} arguments or more", rest[1])
        variables = tuple(Variable(f"X{n + 1}") for n in range(int(rest[1].text)))
        return Query(((Atom(self.iri(name), variables),),))

    def finish(self, wanted: str, *, needs_stop: bool) -> None:
        if self.next.kind != "end" or (needs_stop and not self.next.text):
            self.unexpected(wanted)

    @property
    def _falsum(self) -> tuple[str, ...]:
        return ("#false",) if self.is_clingo else ("false", "'false'", "fail")

    def _head(self) -> list[Condition] | None:
        """None for the head that never holds."""
        if self.next.text in self._falsum and self.tokens[self.position + 1].text != "(":
            self.take()
            return None
        if self.next.text == "not" and self.is_clingo:
            outside("`not` in a head", self.next)
        if self.is_clingo and self.next.kind in ("number", "name"):
            brace = next((token for token in self.tokens[self.position :] if token.text in ("{", ":-")), None)
            if brace and brace.text == "{":
                outside("a choice or an aggregate", brace)
        return self._atom()

    def _body(self) -> list[list[Condition]]:
        body: list[list[Condition]] = []
        while self.next.kind != "end" or not self.is_clingo:
            if self._accept_alone(*self._falsum):
                body.append([])
            elif not self._accept_alone("#true" if self.is_clingo else "true"):
                body.append(self._literal())
            if not self.accept(*(",", ";") if self.is_clingo else ","):
                break
            if self.next.kind == "end":
                self.unexpected("a condition")
        return body

    def _accept_alone(self, *words: str) -> bool:
        """Accept a word that is a whole condition."""
        if self.next.text not in words:
            return False
        return self.tokens[self.position + 1].text in (",", ";", ".", "") and self.accept(*words)

    def _literal(self) -> list[Condition]:
        negations = ("not",) if self.is_clingo else ("not", "tnot", "\\+")
        first = self.next
        if not self.accept(*negations):
            return self._condition()
        if self.next.text in negations:
            outside("double negation", first, self.next)
        bracketed = not self.is_clingo and self.accept("(")
        conditions = self._condition()
        if bracketed:
            if self.next.text == ",":
                outside("the negation of several conditions", first, self.next)
            self.expect(")")
        return [Not(atom_of(condition)) for condition in conditions]

    def _condition(self) -> list[Condition]:
        operators = _OF_CLINGO if self.is_clingo else _OF_PROLOG
        token = self.next
        following = self.tokens[min(self.position + 1, len(self.tokens) - 1)]
        if token.text == "-" and following.kind == "name" and not self.is_variable(following):
            return self._atom()
        is_name = token.kind in ("name", "quoted", "iri") and not self.is_variable(token)
        if is_name and following.text not in (*operators, *_ARITHMETIC, "{"):
            atoms = self._atom()
            if self.next.text in (*operators, *_ARITHMETIC):
                outside(f"the function term `{token.text}(…)`", token)
            return atoms
        lefts = self.term()
        if self.next.text not in operators:
            self.unexpected("a comparison")
        operator = operators[self.take().text]
        pairs = self.combinations([lefts, self.term()])
        if self.next.text in operators:
            outside("a chain of comparisons", token, self.next)
        return [Comparison(operator, left, right) for left, right in pairs]

    def _atom(self) -> list[Condition]:
        token = self.next
        if token.text == "-" and self.is_clingo:
            outside("classical negation of a rule predicate", token)
        if token.kind not in ("name", "quoted", "iri") or self.is_variable(token):
            self.unexpected("a predicate")
        name = self.iri(self.take())
        if not self.accept("("):
            return [Atom(name)]
        if self.accept(")"):
            return [Atom(name)]
        rows = list(self._arguments(name))
        while self.is_clingo and self.accept(";"):
            rows += self._arguments(name)
            self.check_count(len(rows))
        self.expect(")")
        return [Atom(name, row) for row in rows]

    def _arguments(self, name: str) -> Iterator[tuple[Term, ...]]:
        arguments = [self.term()]
        while self.accept(","):
            arguments.append(self._text(name, len(arguments)) or self.term())
        return iter(self.combinations(arguments))

    def _text(self, name: str, place: int) -> list[Term]:
        """NoHR has no strings: a constant is one where a data property's value stands."""
        token = self.next
        is_constant = token.kind in ("name", "quoted") and not self.is_variable(token)
        if self.is_clingo or place != 1 or not is_constant:
            return []
        if name not in self.names.imported.data_properties or self.tokens[self.position + 1].text != ")":
            return []
        self.take()
        return [Literal(unquote(token, self.dialect) if token.kind == "quoted" else token.text)]


def _without_functions(head: Body, body: Body, stem: str = "V") -> Rule:
    """A rule in which built-ins compute what our arithmetic has no operator for."""
    if not body and all(
        isinstance(t, str | Literal) for a in head if isinstance(a, Atom) for t in a.arguments
    ):
        return Rule(head, (), len(head) > 1)
    taken = set(variables_of((head, body)))
    fresh = (variable for n in count(1) if (variable := Variable(f"{stem}{n}")) not in taken)
    calls: list[Condition] = []

    def name_result(node: Node) -> Node:
        if isinstance(node, Operation) and node.operator.isalpha():
            calls.append(BuiltInAtom(SWRLB + node.operator, (result := next(fresh), *node.operands)))
            return result
        return node

    head, body = rewrite((head, body), name_result)
    return Rule(head, (*body, *calls), len(head) > 1)
