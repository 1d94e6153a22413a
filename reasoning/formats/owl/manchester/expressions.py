"""Reads Manchester syntax's expressions, literals and rule atoms."""

import re
from collections.abc import Callable
from typing import Any, TypeVar

from reasoning.formats.owl.kinds import Kind, Kinds
from reasoning.formats.owl.manchester import keywords as kw
from reasoning.formats.owl.reading import Reading
from reasoning.formats.owl.tokens import Token, Tokens
from reasoning.model import expressions as ex
from reasoning.model import rules
from reasoning.model.entities import Class, DataProperty, Datatype, ObjectProperty
from reasoning.model.names import OWL, XSD, XSD_BOOLEAN, XSD_DECIMAL, XSD_DOUBLE, XSD_INTEGER, is_anonymous
from reasoning.model.terms import Constant, Literal, Term, Variable
from reasoning.model.vocabulary import Vocabulary

T = TypeVar("T")

_WORD = "|".join(sorted(kw.HEADINGS)) + r"""|(?:[^\s()\[\]{},<>"“”„=^@\#\\\u200b-]++|-(?!>)|\\.)++"""
_NUMBER = re.compile(r"[+-]?(?:[0-9]+(\.[0-9]*)?|(\.[0-9]+))([eE][+-]?[0-9]+)?([fF])?")
_EQUALITIES: dict[str, Callable[[Term, Term], rules.AnyAtom]] = {
    "sameas": rules.SameIndividualAtom,
    "differentfrom": rules.DifferentIndividualsAtom,
}


class Expressions(Tokens):
    def __init__(self, reading: Reading) -> None:
        super().__init__(reading, _WORD)
        self.kinds = Kinds(Vocabulary())
        self._depth = 0

    def listed(self, each: Callable[[], T]) -> tuple[T, ...]:
        items = [each()]
        while self.accept(","):
            items.append(each())
        return tuple(items)

    def at_name(self) -> bool:
        kind, text = self.next[:2]
        return kind == "iri" or (kind == "word" and text not in kw.HEADINGS and text not in kw.OPERATORS)

    def at_literal(self) -> bool:
        kind, text = self.next[:2]
        return kind == "string" or text in ("true", "false") or _NUMBER.fullmatch(text) is not None

    def individual(self) -> str:
        if not self.at_name():
            raise self.unexpected("a name")
        return self.expand(self.advance())

    def name(self) -> str:
        token = self.next
        iri = self.individual()
        if is_anonymous(iri):
            raise self.unexpected("a name", token)
        if iri not in self.kinds.classes and iri not in self.kinds.datatypes and not self.kinds.of(iri):
            if token.text in kw.BARE_DATATYPES:
                return XSD + token.text
            if token.text in ("Thing", "Nothing"):
                return OWL + token.text
        return iri

    def data_value(self) -> Literal:
        if not self.at_literal():
            raise self.unexpected("a literal")
        token = self.advance()
        if token.kind == "string":
            return self.literal(token)
        number = _NUMBER.fullmatch(token.text)
        if number is None:
            return Literal(token.text, XSD_BOOLEAN)
        if number[4]:
            return Literal(token.text[:-1], XSD + "float")
        return Literal(
            token.text, XSD_DOUBLE if number[3] else XSD_DECIMAL if "." in token.text else XSD_INTEGER
        )

    def constant(self) -> Constant:
        return self.data_value() if self.at_literal() else self.individual()

    def role(self) -> ex.Role:
        if not self.accept("inverse"):
            return ObjectProperty(self.name())
        bracketed = self.accept("(")
        role = ex.ObjectInverseOf(ObjectProperty(self.name()))
        if bracketed:
            self.expect(")")
        return role

    def is_data(self, role: ex.Role, likely: bool = False) -> bool:
        if isinstance(role, ex.ObjectInverseOf):
            return False
        self.kinds.suggest(role.iri, Kind(likely))
        kind = self.kinds.choose(role.iri, Kind(likely))
        return likely if kind is Kind.ANNOTATION else kind is Kind.DATA

    def at_data_range(self) -> bool:
        """Looks past brackets and `not` to the first name or literal."""
        ahead = self.ahead()
        token = next(token for token in ahead if token.text not in ("(", "{", "not"))
        if token.kind == "string" or token.text in ("true", "false") or _NUMBER.fullmatch(token.text):
            return True
        if token.kind not in ("word", "iri") or token.text in kw.HEADINGS:
            return False
        iri = self.expand(token)
        is_bare = token.text in kw.BARE_DATATYPES and not self.kinds.of(iri)
        is_datatype = iri not in self.kinds.classes and (is_bare or self.kinds.is_datatype(iri))
        return is_datatype and next(ahead).text not in (*kw.RESTRICTIONS, "Self")

    def concept(self) -> ex.ClassExpression:
        concept: ex.ClassExpression = self._union(
            self._concept_operand, ex.ObjectUnionOf, ex.ObjectIntersectionOf
        )
        return concept

    def data_range(self) -> ex.DataRange:
        data_range: ex.DataRange = self._union(self._range_operand, ex.DataUnionOf, ex.DataIntersectionOf)
        return data_range

    def _union(self, operand: Callable[[], Any], union: Any, intersection: Any) -> Any:
        alternatives = []
        while True:
            parts = [operand()]
            while self.accept("and") or self.accept("that"):
                parts.append(operand())
            alternatives.append(intersection(tuple(parts)) if parts[1:] else parts[0])
            if not self.accept("or"):
                return union(tuple(alternatives)) if alternatives[1:] else alternatives[0]

    def _deeper(self, step: int) -> None:
        self._depth += step
        self.reading.check_depth(self._depth, self.next.line)

    def _concept_operand(self) -> ex.ClassExpression:
        self._deeper(1)
        concept: ex.ClassExpression
        if self.accept("not"):
            concept = ex.ObjectComplementOf(self._concept_operand())
        elif self.accept("("):
            concept = self.concept()
            self.expect(")")
        elif self.accept("{"):
            concept = ex.ObjectOneOf(self.listed(self.individual))
            self.expect("}")
        elif not self.at_name() and self.next.text != "inverse":
            raise self.unexpected("a class expression")
        else:
            role = self.role()
            if self.accept("Self"):
                concept = ex.ObjectHasSelf(role)
            elif self.next.text in kw.RESTRICTIONS or isinstance(role, ex.ObjectInverseOf):
                concept = self._restriction(role)
            else:
                concept = Class(role.iri)
        self._deeper(-1)
        return concept

    def _restriction(self, role: ex.Role) -> ex.ClassExpression:
        if self.next.text not in kw.RESTRICTIONS:
            raise self.unexpected("“some”, “only”, “value”, “min”, “max”, “exactly” or “Self”")
        keyword = self.advance().text
        if keyword == "some" and self.accept("Self"):
            return ex.ObjectHasSelf(role)
        parts: list[Any] = []
        if keyword in ("min", "max", "exactly"):
            number = self.advance()
            parts.append(self.reading.count(number.text, number.line))
        is_data = self.is_data(role, self.at_data_range())
        parts.append(DataProperty(role.iri) if is_data and isinstance(role, ObjectProperty) else role)
        if keyword == "value":
            parts.append(self.data_value() if is_data else self.individual())
        elif len(parts) == 1 or self.at_name() or self.next.text in ("(", "{", "not", "inverse"):
            bracketed = self.next.text == "("
            self._deeper(-bracketed)  # the bracket is no level of its own
            parts.append(self._range_operand() if is_data else self._concept_operand())
            self._deeper(bracketed)
        restriction: ex.ClassExpression = kw.RESTRICTIONS[keyword][is_data](*parts)
        return restriction

    def _range_operand(self) -> ex.DataRange:
        self._deeper(1)
        data_range: ex.DataRange
        if self.accept("not"):
            data_range = ex.DataComplementOf(self._range_operand())
        elif self.accept("("):
            data_range = self.data_range()
            self.expect(")")
        elif self.accept("{"):
            data_range = ex.DataOneOf(self.listed(self.data_value))
            self.expect("}")
        else:
            data_range = Datatype(self.name())
            if self.accept("["):
                data_range = ex.DatatypeRestriction(data_range, self.listed(self._facet))
                self.expect("]")
        self._deeper(-1)
        return data_range

    def _facet(self) -> ex.FacetRestriction:
        facet = kw.FACETS[self.advance().text] if self.next.text in kw.FACETS else self.name()
        return ex.FacetRestriction(facet, self.data_value())

    def atoms(self) -> rules.Body:
        if self.next.text in ("->", "") or self.next.text in kw.HEADINGS:
            return ()
        atoms = [self._atom()]
        while self.accept(",") or self.accept("^"):
            atoms.append(self._atom())
        return tuple(atoms)

    def _atom(self) -> rules.AnyAtom:
        start = self.next
        if start.text.lower() in _EQUALITIES:
            self.advance()
            left, right = self._arguments(start, 2)
            return _EQUALITIES[start.text.lower()](left, right)
        if self.at_data_range():
            return rules.DataRangeAtom(self._range_operand(), *self._arguments(start, 1))
        if start.text in ("(", "{"):
            return rules.ClassAtom(self._concept_operand(), *self._arguments(start, 1))
        role = self.role()
        if isinstance(role, ex.ObjectInverseOf):
            return rules.RelationAtom(role, self._arguments(start, 2))
        arguments = self._arguments(start)
        if role.iri.startswith(kw.BUILT_IN_NAMESPACES) or len(arguments) not in (1, 2):
            return rules.BuiltInAtom(role.iri, arguments)
        if len(arguments) == 1:
            return rules.ClassAtom(Class(role.iri), arguments[0])
        is_data = self.is_data(role, isinstance(arguments[1], Literal))
        return rules.RelationAtom(DataProperty(role.iri) if is_data else role, arguments)

    def _arguments(self, atom: Token, count: int | None = None) -> tuple[Term, ...]:
        self.expect("(")
        arguments = () if self.next.text == ")" else self.listed(self._term)
        self.expect(")")
        if count not in (None, len(arguments)):
            raise self.reading.mistake_at(
                f"This atom takes {count} arguments, not {len(arguments)}.", atom.start
            )
        return arguments

    def _term(self) -> Term:
        if self.accept("?"):
            return Variable(self.name())
        return Variable(self.advance().text[1:]) if self.next.text.startswith("?") else self.constant()
