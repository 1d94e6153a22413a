"""The Pygments lexer. It works on single lines too, so the editor can highlight one at a time."""

from collections.abc import Iterator
from typing import ClassVar

from pygments import token as style
from pygments.lexer import Lexer

from reasoning.syntax import keywords
from reasoning.syntax.chunks import HEADING
from reasoning.syntax.grammar.rules import is_argument, is_variable_name
from reasoning.syntax.tokens import Kind, Token, tokenize

_STYLES = {
    Kind.SPACE: style.Whitespace,
    Kind.COMMENT: style.Comment.Single,
    Kind.SECTION: style.Generic.Heading,
    Kind.AT: style.Keyword.Namespace,
    Kind.NAME: style.Name,
    Kind.PREFIXED: style.Name,
    Kind.TAG: style.Keyword.Declaration,
    Kind.IRI: style.Name,
    Kind.LABEL: style.Name,
    Kind.VARIABLE: style.Name.Variable,
    Kind.STRING: style.String,
    Kind.NUMBER: style.Number,
    Kind.SYMBOL: style.Operator,
    Kind.ERROR: style.Error,
}
_INFIX = keywords.keys(
    [
        *keywords.AXIOM_WORDS,
        *keywords.RESTRICTION_WORDS,
        *keywords.OPERATOR_WORDS,
        "that",
        "o",
        "expect",
        "sheet",
    ]
)
_OPERANDS = (
    style.Name, style.Name.Variable, style.String, style.String.Affix, style.Number, style.Keyword.Constant,
)  # fmt: skip
_PUNCTUATION = frozenset(["(", ")", "[", "]", "{", "}", ",", ".", "{|", "|}"])


class HkbLexer(Lexer):
    """The option `section` names the section in which the text starts."""

    name = "Surnia knowledge base"
    aliases: ClassVar[list[str]] = ["hkb"]
    filenames: ClassVar[list[str]] = ["*.hkb"]
    mimetypes: ClassVar[list[str]] = ["text/x-hkb"]

    def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, style._TokenType, str]]:
        section = str(self.options.get("section", "header"))
        after_operand = False
        for token in tokenize(text):
            kind = _STYLES[token.kind]
            if token.kind is Kind.SECTION and (heading := HEADING.match(token.text)):
                section = heading[1].lower()
            elif token.kind is Kind.NAME:
                kind = _word_style(token, text, after_operand, section in ("rules", "queries"))
            elif token.kind is Kind.AT and token.text.lower() not in keywords.DIRECTIVES:
                kind = style.String.Affix
            elif token.text in _PUNCTUATION:
                kind = style.Punctuation
            if token.kind is not Kind.SPACE:
                is_operand = kind in _OPERANDS
                after_operand = is_operand or token.text in (")", "]", "}", "⊤", "⊥", "⁻", "Self")
            elif "\n" in token.text:
                after_operand = False
            yield token.start, kind, token.text


def _word_style(token: Token, text: str, after_operand: bool, has_variables: bool) -> style._TokenType:
    key = token.text.lower()
    following = text[token.end : token.end + 40]
    if token.text in ("Thing", "Nothing") or key in ("true", "false"):
        return style.Keyword.Constant
    if (after_operand and key in _INFIX) or token.text in ("not", "inverse"):
        return style.Keyword
    if following.startswith("("):
        return style.Name
    if (key in keywords.RESERVED and key not in ("thing", "nothing")) or (
        key in ("exists", "top") and following[:1] == "["
    ):
        return style.Keyword
    if has_variables and is_variable_name(token.text) and is_argument(token, text):
        return style.Name.Variable
    return style.Name
