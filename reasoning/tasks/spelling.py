"""Constants as answers spell them, remembered from one run to the next."""

from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.names import local_name
from reasoning.model.reports import ShownFact
from reasoning.model.terms import Constant, Fact, Literal
from reasoning.model.values import canonical
from reasoning.syntax.printer import Printer
from reasoning.syntax.resolve.names import predicate_iris


class Spelling(dict[Constant, str]):
    def __init__(self, kb: KnowledgeBase, printer: Printer) -> None:
        super().__init__()
        self.printer = printer
        self.prefixes, self.vocabulary = kb.document.prefixes, kb.vocabulary

    def __missing__(self, constant: Constant) -> str:
        value = canonical(constant) if isinstance(constant, Literal) else constant
        text = self[constant] = self.printer.constant(value)
        return text

    def fact(self, fact: Fact, asserted: bool = False) -> ShownFact:
        return ShownFact(self[fact.name], tuple(map(self.__getitem__, fact.row)), asserted)


_last: list[Spelling] = []


def spelling_for(kb: KnowledgeBase, printer: Printer) -> Spelling:
    """After an edit, only a name that shares its local part with a new or vanished one is spelled anew."""
    spelling = Spelling(kb, printer)
    for old in _last[:]:
        if old.printer is printer:
            return old
        if old.prefixes == spelling.prefixes:
            changed = set(predicate_iris(old.vocabulary)) ^ set(predicate_iris(kb.vocabulary))
            changed |= old.vocabulary.individuals ^ kb.vocabulary.individuals
            endings = tuple(set(map(local_name, changed)))
            if len(endings) <= 10:
                kept = old.copy().items()
                spelling.update(
                    (c, text) for c, text in kept if not (isinstance(c, str) and c.endswith(endings))
                )
    _last[:] = [spelling]
    return spelling
