"""Any text gives diagnostics, never an exception."""

import random
from contextlib import suppress
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from reasoning.model.diagnostics import SurniaError
from reasoning.model.vocabulary import vocabulary_of
from reasoning.syntax.facts import MIN_LENGTH
from reasoning.syntax.lexer import HkbLexer
from reasoning.syntax.parser import parse_document, parse_expression, parse_query
from reasoning.syntax.printer import print_document
from reasoning.syntax.sections import split
from reasoning.syntax.tokens import tokenize

SAMPLE = (Path(__file__).parents[1] / "compatibility" / "format1.hkb").read_text("utf-8")
PIECES = [token.text for token in tokenize(SAMPLE)] + list("\0\"'\\\n\r“’<>") * 3


def mutated(seed):
    dice = random.Random(seed)
    lines = SAMPLE.split("\n")
    kept = [line for line in lines if line.startswith(("[", "@prefix")) or dice.random() < 0.12]
    pieces = [token.text for token in tokenize("\n".join(kept))]
    for _ in range(dice.randint(1, 12)):
        place = dice.randrange(len(pieces))
        pieces[place : place + dice.randint(0, 2)] = dice.choices(PIECES, k=dice.randint(0, 2))
    return "".join(pieces)


def survive(text):
    assert "".join(token.text for token in tokenize(text)) == text
    assert "".join(piece for _, _, piece in HkbLexer().get_tokens_unprocessed(text)) == text
    assert split(text).join() == text
    document, lines = parse_document(text), text.split("\n")
    for span in (d.span for d in document.diagnostics if d.span.end_line):
        assert (1, 1) <= (span.line, span.column) <= (span.end_line, span.end_column)
        assert span.end_column <= len(lines[span.end_line - 1]) + 1
    assert set(parse_document(print_document(document)).all_statements()) == set(document.all_statements())
    fast = parse_document(text + "\n" + "%" * MIN_LENGTH)
    assert document.diagnostics or set(fast.all_statements()) == set(document.all_statements())
    assert bool(fast.diagnostics) == bool(document.diagnostics)
    vocabulary = vocabulary_of(document)
    for parse in (parse_query, parse_expression):
        for line in lines[-4:]:
            with suppress(SurniaError):
                parse(line, document, vocabulary)


def test_damaged_files():
    for seed in range(100):
        survive(mutated(seed))


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=30).map("".join))
def test_arbitrary_text(text):
    survive(text)
