"""Tables of ground atoms: all the facts, and the atoms of each model."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import TypeAlias

from PySide6.QtWidgets import QComboBox

from editor.jobs import reasoning_jobs
from editor.session import Session
from editor.slices import Sliced
from editor.views.atoms import TRUTH_LOOKS, AtomTable
from editor.views.result import ResultView
from editor.views.table import BATCH, PLAIN, Look
from editor.widgets import ElidedLabel, button, column, named, row
from reasoning.model.diagnostics import counted
from reasoning.model.reports import FactsReport, ModelsReport, ShownFact, ShownModel
from reasoning.model.results import Truth

Valued: TypeAlias = tuple[ShownFact, Truth]

FIRST_MODELS = 10


def _atom_of(item: Valued) -> str:
    from reasoning.assist.snippets import as_term

    return str(ShownFact(item[0].predicate, tuple(map(as_term, item[0].arguments))))


def _names_of(item: Valued) -> tuple[str, ...]:
    return (*item[0].arguments, item[0].predicate)


class FactsView(ResultView[FactsReport]):
    hint = "Press F5 to list every fact, asserted or inferred."

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.facts: AtomTable[Valued] = AtomTable(session, "fact", _atom_of, _names_of)
        self.facts.filter.setPlaceholderText("Filter: a name, or “inferred”")
        self.facts.table.empty.setText("There are no facts yet. State some in the ABox.")
        self.set_content(column(self.facts))

    def compute(self) -> None:
        self.request(reasoning_jobs.facts)

    def display(self, report: FactsReport) -> None:
        def cells(item: Valued) -> tuple[str, ...]:
            fact, truth = item
            return (
                fact.predicate,
                ", ".join(fact.arguments),
                "asserted" if fact.asserted else "inferred",
                truth,
            )

        def look(item: Valued, column: int) -> Look:
            if column == 2:
                return Look("muted" if item[0].asserted else "keyword")
            return TRUTH_LOOKS[item[1]] if column == 3 else PLAIN

        self.facts.table.rows.fill(("Predicate", "Arguments", "Origin", "Truth"), report.facts, cells, look)


class ModelsView(ResultView[ModelsReport]):
    hint = "Press F5 to list the models."

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._limit = FIRST_MODELS
        self._listing = Sliced(self)
        self.choice = named(QComboBox(), "Model")
        self.choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.summary = ElidedLabel()
        self.more = button("Find more", self._find_more)
        self.atoms: AtomTable[Valued] = AtomTable(session, "atom", _atom_of, _names_of)
        self.set_content(column(top := row(self.choice, self.summary, None, self.more), self.atoms))
        top.setContentsMargins(6, 6, 6, 0)
        self.choice.currentIndexChanged.connect(self._show_model)

    def compute(self) -> None:
        self.request(reasoning_jobs.models, self._limit)

    def reset(self) -> None:
        super().reset()
        self._limit = FIRST_MODELS

    def display(self, report: ModelsReport) -> None:
        count = len(report.models)
        if not count:
            self.say("No model was found. Problems may say why.")
            return
        self.more.setVisible(report.more)
        found = f"of the first {count:,}" if report.more else f"of {counted(count, 'model')}"
        self.summary.setText(found + " · tinted atoms are not in all" * (count > 1))
        self.choice.clear()
        self.choice.addItems([f"Model {number}" for number in range(1, count + 1)])

    def _find_more(self) -> None:
        self._limit *= 5
        self.compute()

    def _show_model(self, index: int) -> None:
        if self.report and 0 <= index < len(self.report.models):
            self._listing.start(self._list(self.report.models[index], self.report.models))

    def _list(self, model: ShownModel, models: list[ShownModel]) -> Iterator[None]:
        atoms: list[Valued] = []
        for truth, facts in ((Truth.TRUE, model.true), (Truth.UNDEFINED, model.undefined)):
            for start in range(0, len(facts), BATCH):
                atoms += ((fact, truth) for fact in facts[start : start + BATCH])
                yield

        def cells(item: Valued) -> tuple[str, ...]:
            return item[0].predicate, ", ".join(item[0].arguments), item[1]

        def look(item: Valued, column: int) -> Look:
            varies = item[1] is Truth.TRUE and not all(_holds(item[0], other) for other in models)
            return (TRUTH_LOOKS[item[1]] if column == 2 else PLAIN)._replace(tint="warning_tint" * varies)

        self.atoms.table.empty.setText("No atom is true in this model.")
        self.atoms.table.rows.fill(("Predicate", "Arguments", "Truth"), atoms, cells, look)


def _holds(fact: ShownFact, model: ShownModel) -> bool:
    """A model's atoms are sorted."""
    at = bisect_left(model.true, fact)
    return model.true[at : at + 1] == [fact]
