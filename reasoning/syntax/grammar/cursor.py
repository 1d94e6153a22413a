"""A position in a chunk's tokens, with the names and values that every part of the grammar reads."""

import re
from collections.abc import Callable, Iterable

from reasoning.model.limits import MAX_DIGITS, MAX_NESTING, MAX_TEXT_LENGTH
from reasoning.syntax.keywords import SYMBOL_KEYS, near
from reasoning.syntax.tokens import NAME_KINDS, Kind, Token, significant, tokenize, unquote
from reasoning.syntax.trees import Mistake, Tree, shorten

END = "end of text"
_CLOSERS = {"(": ")", "[": "]", "{": "}", "{|": "|}"}
_LOOKAHEAD = 4
_DATE = r"\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\d(?:Z|[-+]\d\d:\d\d)?)?"


def key_of(token: Token) -> str:
    """What the grammar compares: a word in lower case, or a symbol in its plain spelling."""
    if token.kind is Kind.SYMBOL:
        return SYMBOL_KEYS.get(token.text, token.text)
    return token.text.lower() if token.kind is Kind.NAME or token.kind is Kind.TAG else ""


class Cursor:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = significant(text)
        self.keys = [key_of(token) for token in self.tokens] + [END] * _LOOKAHEAD
        self.tokens += [Token(Kind.SPACE, "", len(text))] * _LOOKAHEAD
        self.index = 0
        self.depth = 0
        self._after: dict[int, str] | None = None

    @property
    def token(self) -> Token:
        return self.tokens[self.index]

    @property
    def key(self) -> str:
        return self.keys[self.index]

    def peek(self, ahead: int = 1) -> str:
        return self.keys[self.index + ahead]

    @property
    def end(self) -> int:
        """Where the last token that was taken ends."""
        return self.tokens[self.index - 1].end if self.index else 0

    @property
    def starts_line(self) -> bool:
        return "\n" in self.text[self.end : self.token.start]

    def take(self) -> Token:
        self.index += 1
        return self.tokens[self.index - 1]

    def accept(self, key: str) -> bool:
        found = self.keys[self.index] == key
        self.index += found
        return found

    def require(self, key: str) -> None:
        if not self.accept(key):
            raise self.expected(f"`{key}`")

    def close(self, opener: Token) -> None:
        closer = _CLOSERS[opener.text]
        if self.accept(closer):
            return
        if self.key in (END, ".", ":-", "->"):
            raise Mistake(f"This `{opener.text}` is never closed. Add `{closer}`.", opener.start, opener.end)
        raise self.expected(f"`{closer}`" if closer == ")" else f"`,` or `{closer}`")

    def after_brackets(self, index: int) -> str:
        """The key that follows the round bracket that opens at `index`."""
        if self._after is None:
            self._after, opened = {}, []
            for position, key in enumerate(self.keys):
                if key == "(":
                    opened.append(self.tokens[position].start)
                elif key == ")" and opened:
                    self._after[opened.pop()] = self.keys[position + 1]
        return self._after.get(self.tokens[index].start, END)

    def split(self, length: int, kind: Kind) -> None:
        """Cut the current token after `length` characters, and read what follows anew."""
        first, stop = self.token, self.index
        fresh = [Token(kind, first.text[:length], first.start)]
        for token in tokenize(self.text, first.start + length):
            while self.tokens[stop].start < token.start:
                stop += 1
            if self.tokens[stop].start == token.start:
                break
            if token.kind not in (Kind.SPACE, Kind.COMMENT):
                fresh.append(token)
        else:
            stop = len(self.tokens) - _LOOKAHEAD
        self.tokens[self.index : stop] = fresh
        self.keys[self.index : stop] = map(key_of, fresh)

    def descend(self) -> None:
        """Guards the parser's own stack. Brackets count here; `check_nesting` has the exact limit."""
        self.depth += 1
        if self.depth > 2 * MAX_NESTING + 2:
            raise too_deep(self.token.start, self.token.end)

    def tree(self, op: str, start: int, *args: Tree, text: str = "") -> Tree:
        return Tree(op, start, self.end, args, text)

    def leaf(self, op: str, text: str | None = None) -> Tree:
        token = self.take()
        return Tree(op, token.start, token.end, (), token.text if text is None else text)

    def listed(self, read: "Callable[[Cursor], Tree]") -> list[Tree]:
        items = [read(self)]
        while self.accept(","):
            items.append(read(self))
        return items

    def bracketed(self, read: "Callable[[Cursor], Tree]") -> list[Tree]:
        """A list, perhaps empty, in the bracket that is the current token."""
        opener = self.take()
        items = [] if self.key == _CLOSERS[opener.text] else self.listed(read)
        if opener.text == "(" and self.key not in (")", END, ".", ":-", "->"):
            raise self.expected("`,` or `)`")
        self.close(opener)
        return items

    def here(self, message: str, suggestions: tuple[str, ...] = (), code: str = "syntax") -> Mistake:
        return Mistake(message, self.token.start, self.token.end, suggestions, code)

    def expected(self, what: str, words: Iterable[str] = ()) -> Mistake:
        """The current token is not `what`. It may be a misspelling of one of `words`."""
        token = self.token
        if token.kind is Kind.ERROR:
            return self.here(_stray(token.text))
        if self.text.startswith(("//", "/*"), token.start):
            return self.here("A comment starts with `%`.")
        if token.kind is Kind.SECTION:
            return self.here(f"Put `{token.text}` on a line of its own.")
        if self.key == END:
            if not self.index:
                return self.here(f"Expected {what}.")
            last = self.tokens[self.index - 1]
            return Mistake(f"Expected {what} after `{shorten(last.text)}`.", last.start, last.end)
        close = near(token.text, words) if token.kind in (Kind.NAME, Kind.TAG, Kind.AT) else ()
        close = tuple(word for word in close if word != token.text)
        hint = f" Did you mean `{close[0]}`?" if close else ""
        return self.here(f"Expected {what}, but found `{shorten(token.text)}`.{hint}", close)

    def name(self, what: str = "a name") -> Tree:
        token = self.token
        if token.kind not in NAME_KINDS:
            raise self.expected(what)
        if token.kind is Kind.LABEL:
            self.unquoted(token.text)
        elif token.text.startswith('<"'):
            self.unquoted_name(token.text[1:-1])
        return self.leaf("name")

    def count(self, what: str = "a whole number") -> Tree:
        if not (self.token.kind is Kind.NUMBER and self.token.text.isdigit()):
            raise self.expected(what)
        self._check_digits()
        return self.leaf("count")

    def string(self, what: str) -> Tree:
        if self.token.kind is not Kind.STRING:
            raise self.expected(what)
        if len(self.token.text) > MAX_TEXT_LENGTH:
            raise self.here(f"A text may have at most {MAX_TEXT_LENGTH:,} characters.", code="limit")
        return self.leaf("string", self.unquoted(self.token.text))

    def unquoted(self, text: str) -> str:
        try:
            return unquote(text)
        except ValueError as problem:
            escape = str(problem)
            start = self.token.start + self.token.text.find(escape)
            message = f"`{shorten(escape)}` is not an escape. Write `\\\\` for a backslash."
            raise Mistake(message, start, start + len(escape), ("\\" + escape,)) from None

    def unquoted_name(self, text: str) -> str:
        name = self.unquoted(text)
        if "\0" in name:
            raise self.here("A name cannot hold the character U+0000.")
        return name

    def _check_digits(self) -> None:
        if len(self.token.text) > MAX_DIGITS:
            raise self.here(f"A number may have at most {MAX_DIGITS:,} digits.", code="limit")

    @property
    def at_number(self) -> bool:
        return self.tokens[self.index + (self.key in ("-", "+"))].kind is Kind.NUMBER

    def constant(self) -> Tree:
        """An individual or a value. `true` and `false` are names until the second phase."""
        start = self.token.start
        if self.token.kind is Kind.STRING:
            return self._text_value()
        if (
            self.token.kind is Kind.NUMBER
            and self.peek() == "-"
            and (date := re.match(_DATE, self.text[start : start + 40]))
        ):
            typed = f'"{date[0]}"^^xsd:{"dateTime" if date[1] else "date"}'
            raise Mistake(f"A date is written {typed}.", start, start + date.end(), (typed,))
        if self.at_number:
            sign = "" if self.token.kind is Kind.NUMBER else key_of(self.take())
            self._check_digits()
            return self.tree("number", start, text=sign + self.take().text)
        if self.token.kind is Kind.VARIABLE:
            raise self.here("Only rules and queries have variables. Put a rule under [rules].")
        return self.name("an individual or a value")

    def _text_value(self) -> Tree:
        string = self.string("a text")
        if self.accept("^^"):
            suffix = self.name("a datatype")
        elif self.token.kind is Kind.AT:
            tag = self.token.text[1:]
            suffix = self.leaf("language", self.unquoted_name(tag) if tag[0] == '"' else tag)
        else:
            return string
        return self.tree("string", string.start, suffix, text=string.text)

    def annotations(self) -> tuple[Tree, ...]:
        """`{| property value, … |}`, if it is there."""
        if self.key != "{|":
            return ()
        self.descend()
        self.descend()
        items = self.bracketed(Cursor.annotation)
        self.depth -= 2
        return tuple(items)

    def annotation(self) -> Tree:
        prop = self.name("an annotation property")
        return self.tree("annotation", prop.start, prop, self.constant(), *self.annotations())


def check_nesting(tree: Tree) -> None:
    level = [tree]
    for _ in range(MAX_NESTING + 3):
        level = [arg for item in level for arg in item.args]
        if not level:
            return
    raise too_deep(level[0].start, level[0].end)


def too_deep(start: int, end: int) -> Mistake:
    message = f"This is nested more than {MAX_NESTING} levels deep. Give a part of it a name."
    return Mistake(message, start, end, code="limit")


def _stray(text: str) -> str:
    if text[0] in "\"“”„'‘’‚":
        return "This quotation mark is not closed on its line. Write `\\n` for a line break in a text."
    if text == "#":
        return "`#` has no meaning here. A comment starts with `%`."
    if text == "?":
        return "`?` needs a name after it, as in `?x`. A query starts with `?-`."
    shown = f"`{text}` " if text.isprintable() else ""
    return f"The character {shown}(U+{ord(text[0]):04X}) has no meaning here."
