"""Terms of rule files. Pools and intervals make one written term stand for several."""

import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import product
from math import prod
from typing import NoReturn, TypeVar
from urllib.parse import quote

from reasoning.formats.rule_files.scanner import Dialect, Token, unquote
from reasoning.model import limits
from reasoning.model.names import GENERATED, XSD_INTEGER
from reasoning.model.terms import WILDCARD, Literal, Operation, Term, Variable
from reasoning.syntax.resolve.names import Names, number
from reasoning.syntax.trees import Mistake, shorten

T = TypeVar("T")

_LEVELS = {
    Dialect.CLINGO: [{"+": "+", "-": "-"}, {"*": "*", "/": "integerDivide", "\\": "mod"}],
    Dialect.NOHR: [{"+": "+", "-": "-"}, {"*": "*", "/": "/", "//": "integerDivide", "rem": "mod"}],
}
"""Operators by precedence. One that is a word stands for the SWRL built-in of that name."""
_EXACT: dict[str, Callable[..., int]] = {
    "+": operator.add,
    "-": lambda *numbers: numbers[0] - numbers[1] if len(numbers) == 2 else -numbers[0],
    "*": operator.mul,
    "abs": abs,
    "integerDivide": lambda a, b: abs(a) // abs(b) * (1 if a * b >= 0 else -1),
    "mod": lambda a, b: abs(a) % abs(b) * (1 if a >= 0 else -1),
    "pow": operator.pow,
}
_FOREIGN = {
    "{": "a choice or an aggregate",
    "[": "a list",
    ":": "a conditional literal",
    ":~": "a weak constraint",
    "@": "a call to a script",
    "&": "a theory atom or a bitwise operator",
    "!": "a cut",
    "->": "if-then-else",
    ";": "a disjunction in a body",
    "mod": "mod, which rounds down (rem is read)",
}
_MAX_FOLDED_DIGITS = 18


def outside(what: str, first: Token, last: Token | None = None) -> NoReturn:
    message = f"Surnia's rules have no meaning for {what}, so this statement was not read."
    raise Mistake(message, first.start, (last or first).end, (), "outside-fragment")


class TermParser:
    def __init__(
        self,
        tokens: Sequence[Token],
        dialect: Dialect,
        names: Names,
        constants: Mapping[str, Term],
        pooled: int,
    ) -> None:
        """`pooled` counts what pools and intervals have added to the file so far."""
        self._pooled = pooled
        self.tokens = tokens
        self.position = 0
        self.dialect = dialect
        self.is_clingo = dialect is Dialect.CLINGO
        self.names = names
        self._constants = constants
        self._levels = _LEVELS[Dialect.CLINGO if self.is_clingo else Dialect.NOHR]
        self._size = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    def take(self) -> Token:
        token = self.next
        self.position += token.kind != "end"
        return token

    def accept(self, *texts: str) -> bool:
        found = self.next.text in texts and self.next.kind != "end"
        self.position += found
        return found

    def expect(self, text: str) -> None:
        if not self.accept(text):
            self.unexpected(f"`{text}`")

    def unexpected(self, wanted: str) -> NoReturn:
        token = self.next
        if token.text in _FOREIGN:
            outside(_FOREIGN[token.text], token)
        if token.kind == "directive":
            outside(f"`{shorten(token.text.split()[0])}`" if self.is_clingo else "a call to Prolog", token)
        if token.kind == "bad" and token.text in ('"', "'", "%*", "/*"):
            raise Mistake(f"This `{token.text}` is never closed.", token.start, token.end)
        found = f"`{shorten(token.text)}`" if token.text.isprintable() else f"the character {token.text!r}"
        message = f"Expected {wanted}, but found {found if token.text else 'the end of the statement'}."
        raise Mistake(message, token.start, token.end)

    def combinations(self, parts: Sequence[Sequence[T]]) -> Iterable[tuple[T, ...]]:
        self.check_count(prod(map(len, parts)))
        return product(*parts)

    def check_count(self, count: int) -> None:
        if count > 1 and count + self._pooled > limits.MAX_POOLED_STATEMENTS:
            message = f"Pools and intervals give over {limits.MAX_POOLED_STATEMENTS:,} statements."
            raise Mistake(message, self.tokens[0].start, self.tokens[-1].end, (), "limit")

    def is_variable(self, token: Token) -> bool:
        if token.kind != "name" or self.dialect is Dialect.NOHR:
            return token.kind == "variable" or token.text == "_"
        if self.is_clingo:
            return not token.text.strip("_") or token.text.lstrip("_")[0].isupper()
        return token.text[0] == "_" or token.text[0].isupper()

    def iri(self, token: Token) -> str:
        """An IRI as written; else the imported entity with this local name or label; else a new name."""
        text = unquote(token, self.dialect) if token.kind == "quoted" else token.text
        if not text or GENERATED in text:
            raise Mistake("A name cannot be empty or hold a null character.", token.start, token.end)
        if len(text) > 2 and text[0] == "<" and text[-1] == ">":
            return text[1:-1]
        names = self.names
        found = names.bare("".join(c if c.isalnum() else quote(c, safe="'") for c in text))
        known = names.has_predicate(found[0]) or found[0] in names.imported.individuals
        if not (known or self.is_clingo):
            found = names.labelled(text) or found
        if len(found) > 1:
            choices = " or ".join(f"<{iri}>" for iri in sorted(found)[:3])
            message = f"`{shorten(text)}` names several imported entities: {choices}."
            raise Mistake(message, token.start, token.end, (), "ambiguous-name")
        return found[0]

    def term(self) -> list[Term]:
        self._size = 0
        return self._interval()

    def _interval(self) -> list[Term]:
        first = self.next
        lows = self._operations(0)
        if not (self.is_clingo and self.accept("..")):
            return lows
        found: list[Term] = []
        for low, high in self.combinations([lows, self._operations(0)]):
            start, stop = _integer(low), _integer(high)
            if start is None or stop is None:
                outside("an interval whose ends are not numbers", first, self.tokens[self.position - 1])
            self.check_count(len(found) + stop - start)
            found += [Literal(str(n), XSD_INTEGER) for n in range(start, stop + 1)]
        return found

    def _operations(self, level: int) -> list[Term]:
        if level == len(self._levels):
            return self._power()
        terms = self._operations(level + 1)
        while self.next.text in self._levels[level]:
            name = self._levels[level][self.take().text]
            terms = self._apply(name, terms, self._operations(level + 1))
        return terms

    def _power(self) -> list[Term]:
        """clingo reads -2**2 as (-2)**2, and so does Prolog, to which -2 is a number."""
        base = self._unary()
        return self._apply("pow", base, self._power()) if self.accept("**") else base

    def _unary(self) -> list[Term]:
        self._size += 1
        if self._size > limits.MAX_NESTING // 2:
            raise Mistake("This term is too long or too deep.", self.next.start, self.next.end, (), "limit")
        if not self.accept("-"):
            return self._primary()
        if self.next.kind == "number" and not self.is_clingo:
            return [number("-" + self._digits(self.take()))]
        return self._apply("-", self._unary())

    def _primary(self) -> list[Term]:
        token = self.next
        if self.accept("("):
            terms, size = self._interval(), self._size
            while self.is_clingo and self.accept(";"):
                self._size = size
                terms += self._interval()
                self.check_count(len(terms))
            if self.next.text == ",":
                outside("a tuple", token, self.next)
            self.expect(")")
            return terms
        if self.is_clingo and self.accept("|"):
            terms = self._interval()
            self.expect("|")
            return self._apply("abs", terms)
        if token.kind not in ("number", "string", "variable", "name", "quoted", "iri") or token.text == "not":
            self.unexpected("a name, a variable or a value")
        self.take()
        if self.next.text == "(":
            if token.text != "abs" or self.is_clingo:
                outside(f"the function term `{shorten(token.text)}(…)`", token)
            return self._apply("abs", self._unary())
        return [self._simple(token)]

    def _simple(self, token: Token) -> Term:
        if token.kind == "number":
            digits = self._digits(token)
            return (
                Literal(str(int(digits, 0)), XSD_INTEGER)
                if digits[1:2] in ("x", "o", "b")
                else number(digits)
            )
        if token.kind == "string":
            return Literal(unquote(token, self.dialect))
        if self.is_variable(token):
            name = token.text.removeprefix("?")
            return WILDCARD if name == "_" else Variable(name)
        return self._constants.get(token.text) or self.iri(token)

    def _digits(self, token: Token) -> str:
        if len(token.text) > limits.MAX_DIGITS // 2:
            raise Mistake("This number has too many digits.", token.start, token.end, (), "limit")
        return token.text

    def _apply(self, name: str, *operands: list[Term]) -> list[Term]:
        return [_folded(name, terms) for terms in self.combinations(operands)]


def _integer(term: Term) -> int | None:
    if isinstance(term, Literal) and term.datatype == XSD_INTEGER and len(term.lexical) <= _MAX_FOLDED_DIGITS:
        return int(term.lexical)
    return None


def _folded(name: str, operands: tuple[Term, ...]) -> Term:
    """Arithmetic on small integers is done at once, so that it can end an interval."""
    numbers = [n for n in map(_integer, operands) if n is not None]
    if name in _EXACT and len(numbers) == len(operands):
        divides_by_zero = name in ("integerDivide", "mod") and numbers[1] == 0
        if not divides_by_zero and (name != "pow" or 0 <= numbers[1] <= 64):
            return Literal(str(_EXACT[name](*numbers)), XSD_INTEGER)
    return Operation(name, operands)
