"""OWL 2 Functional syntax, with OWL API's `DLSafeRule`."""

from reasoning.formats.owl.constructs import CONSTRUCTS, ENTITIES, Branch, Tree, add_tree
from reasoning.formats.owl.reading import Reading
from reasoning.formats.owl.tokens import Token, Tokens

_WORD = r"""(?:[^\s()<>"“”„=^@\#\\\u200b]++|\\.)++"""
_KEYWORDS = frozenset([*CONSTRUCTS, *ENTITIES, "Import", "Variable", "Body", "Head"])


def read(reading: Reading) -> None:
    tokens, document = Tokens(reading, _WORD), reading.document
    while tokens.accept("Prefix"):
        tokens.expect("(")
        name = tokens.advance()
        tokens.expect("=")
        tokens.declare_prefix(name)
        tokens.expect(")")
    tokens.expect("Ontology")
    tokens.expect("(")
    if _is_name(tokens.next):
        document.iri = tokens.expand(tokens.advance())
    if _is_name(tokens.next):
        document.version_iri = tokens.expand(tokens.advance())
    while not tokens.accept(")"):
        start = tokens.next
        match _branch(tokens, 0) if start.kind == "word" else None:
            case Tree("Import", [str(iri)], line):
                reading.add_import(iri, line)
            case Tree() as tree:
                add_tree(tree, reading)
            case _:
                raise tokens.unexpected("an axiom, or the “)” that closes the ontology", start)
    if tokens.next.kind != "end":
        raise tokens.unexpected("nothing after the “)” that closes the ontology")


def _is_name(token: Token) -> bool:
    return token.kind == "iri" or (token.kind == "word" and ":" in token.text and token.text[:2] != "_:")


def _branch(tokens: Tokens, depth: int) -> Branch:
    token = tokens.advance()
    if token.kind == "string":
        return tokens.literal(token)
    if token.kind == "iri" or (token.kind == "word" and ":" in token.text):
        return tokens.expand(token)
    if token.text.isdigit():
        return tokens.reading.count(token.text, token.line)
    if token.text in _KEYWORDS:
        tokens.expect("(")
    elif token.text != "(":
        raise tokens.unexpected("a keyword of OWL, a name with a prefix, a literal or “)”", token)
    tokens.reading.check_depth(depth, token.line)
    children = []
    while not tokens.accept(")"):
        if tokens.next.kind == "end":
            raise tokens.reading.mistake_at(f"The bracket of this {token.text} is never closed.", token.start)
        children.append(_branch(tokens, depth + 1))
    if token.text == "DatatypeRestriction":
        children[1:] = [
            Tree("FacetRestriction", children[i : i + 2], token.line) for i in range(1, len(children), 2)
        ]
    return Tree(token.text.strip("("), children, token.line)
