import random

from pygments import token as style

from reasoning.syntax.lexer import HkbLexer
from reasoning.syntax.sections import PANES, split

TEXT = "@semantics owl\n\n[TBox] % terms\nA SubClassOf B\n\n[rules]\np(a).\n"


def test_panes_hold_the_sections_without_their_headings():
    texts = {"header": "@semantics owl\n", "tbox": "A SubClassOf B\n", "rules": "p(a).\n"}
    assert split(TEXT).texts == dict.fromkeys(PANES, "") | texts


def test_a_section_appears_in_its_place_once_it_has_text():
    sections, edited = split(TEXT), {"abox": "A(a)\nA(b)"}
    assert sections.join(edited) == TEXT.replace("[rules]", "[abox]\nA(a)\nA(b)\n[rules]")
    assert sections.line_map(edited).to_pane(10) == ("rules", 1)
    assert sections.line_map().to_file("abox", 1) is None
    assert split("").join({"rules": "p."}) == "[rules]\np."


def test_any_arrangement_of_headings_joins_and_maps_back():
    dice = random.Random(1)
    for _ in range(500):
        lines = dice.choices(["[tbox]", "[rules] % x", " [abox]", "", "a", "b [tbox]"], k=dice.randint(1, 8))
        sections = split("\n".join(lines))
        assert sections.join() == "\n".join(lines)
        mapping = sections.line_map()
        for number, line in enumerate(lines, 1):
            if line in ("a", "b [tbox]"):
                pane, place = mapping.to_pane(number)
                assert sections.texts[pane].split("\n")[place - 1] == line
                assert mapping.to_file(pane, place) == number


def styles(line, section):
    return {text: kind for _, kind, text in HkbLexer(section=section).get_tokens_unprocessed(line)}


def test_the_lexer_tells_keywords_and_variables_by_position():
    rule = styles("Person(X), (not Parent)(Y), value(:Z, W), N > 1 % c", "rules")
    assert {text for text, kind in rule.items() if kind is style.Name.Variable} == {"X", "Y", "W", "N"}
    assert (rule["value"], rule["not"], rule["% c"]) == (style.Name, style.Keyword, style.Comment.Single)
    axiom = styles("Range SubClassOf r value Mary", "tbox")
    assert {text for text, kind in axiom.items() if kind is style.Keyword} == {"SubClassOf", "value"}
