"""The class hierarchy, asserted or inferred, and the instances of the selected class."""

from collections.abc import Iterator

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor, QResizeEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QMenu, QSplitter, QTreeWidgetItem

from editor import icons, theme
from editor.jobs import reasoning_jobs
from editor.jobs.driver import Job
from editor.jobs.reasoning_jobs import ClassTree, Run
from editor.session import Session
from editor.slices import Sliced
from editor.views.atoms import TRUTH_LOOKS
from editor.views.result import ResultView
from editor.views.table import PLAIN, Table
from editor.widgets import button, column, literal_tip, named, plain_tree, row
from reasoning.model.diagnostics import counted
from reasoning.model.names import OWL_NOTHING, OWL_THING
from reasoning.model.reports import Answer
from reasoning.model.results import Truth, Verdict

_IRI = Qt.ItemDataRole.UserRole
_SMALL = 40
"""A hierarchy of up to this many classes is shown expanded."""


class HierarchyView(ResultView[ClassTree]):
    hint = "The classes of the TBox appear here."

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._expanded: set[str] = {OWL_THING, OWL_NOTHING}
        self._equivalent: dict[str, list[str]] = {}
        self._instances_job: Job | None = None
        self._pending: list[QTreeWidgetItem] = []
        self._growing = Sliced(self)
        self.kind = named(QComboBox(), "Asserted or inferred hierarchy")
        self.kind.addItems(["Asserted", "Inferred"])
        self.why = button("Why?", self._explain, "Explain why this class can have no instance")
        self.why.hide()
        self.tree = plain_tree("Class hierarchy")
        self.tree.setExpandsOnDoubleClick(False)
        self.tree.header().setStretchLastSection(False)
        self.tree.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.tree.header().setResizeContentsPrecision(0)
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.instances: Table[Answer] = Table("Instances")
        parts = QSplitter(Qt.Orientation.Vertical, handleWidth=1, childrenCollapsible=False)
        parts.addWidget(self.tree)
        parts.addWidget(self.instances)
        parts.setSizes([700, 300])
        self.set_content(column(parts))
        self.outer.insertLayout(0, row(self.kind, self.why))
        self.kind.currentIndexChanged.connect(self.compute)
        self.tree.itemExpanded.connect(self._expand)
        self.tree.itemCollapsed.connect(lambda item: self._expanded.discard(item.data(0, _IRI)))
        self.tree.currentItemChanged.connect(self._select)
        self.tree.itemActivated.connect(self._activate)
        self.tree.customContextMenuRequested.connect(self._open_menu)
        self.instances.moved.connect(self._announce_instance)
        session.checked.connect(self._on_check)
        session.name_selected.connect(self._follow)

    @property
    def inferred(self) -> bool:
        return self.kind.currentIndex() == 1

    @property
    def follows_text(self) -> bool:
        return not self.inferred

    def compute(self) -> None:
        self.request(reasoning_jobs.class_tree, self.inferred)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.tree.header().setMinimumSectionSize(
            self.width() - self.tree.verticalScrollBar().sizeHint().width()
        )

    def reset(self) -> None:
        super().reset()
        self._expanded = {OWL_THING, OWL_NOTHING}
        self.kind.setCurrentIndex(0)

    def display(self, report: ClassTree) -> None:
        self._growing.cancel()
        self._pending.clear()
        self._equivalent = {iri: group for group in report.equivalent for iri in group}
        self.tree.clear()
        self._select(None)
        if len(report.names) <= _SMALL and report.verdict is not Verdict.UNKNOWN:
            self._expanded |= report.names.keys()
        if not report.children[OWL_THING] and not report.children[OWL_NOTHING]:
            self.say(self.hint)
        self._pending.append(self.tree.invisibleRootItem())
        self._growing.start(self._grow(report))

    def _grow(self, report: ClassTree) -> Iterator[None]:
        """Make the children of the items that were expanded."""
        unsatisfiable = {OWL_NOTHING, *report.unsatisfiable}
        roots = [OWL_NOTHING] * bool(report.children[OWL_NOTHING]) + [OWL_THING]
        opened: set[str] = set()
        while self._pending:
            parent = self._pending.pop()
            above = parent.data(0, _IRI)
            for iri in report.children.get(above, ()) if above else roots:
                same = [other for other in self._equivalent.get(iri, ()) if other != iri]
                names = [report.names.get(each, each) for each in (iri, *same * (iri not in unsatisfiable))]
                item = QTreeWidgetItem(parent, [" ≡ ".join(names)])
                item.setData(0, _IRI, iri)
                item.setToolTip(
                    0, literal_tip(iri + "\nUnsatisfiable: it can have no instance." * (iri in unsatisfiable))
                )
                item.setIcon(
                    0, icons.icon(*(("error", "error") if iri in unsatisfiable else ("class", "open")))
                )
                if iri in unsatisfiable:
                    item.setForeground(0, QColor(theme.current().error))
                if report.children.get(iri):
                    item.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
                    if iri in self._expanded and iri not in opened:
                        opened.add(iri)
                        item.setExpanded(True)
                yield

    def _expand(self, item: QTreeWidgetItem) -> None:
        self._expanded.add(item.data(0, _IRI))
        if self.report and not item.childCount() and item not in self._pending:
            self._pending.append(item)
            if not self._growing.busy:
                self._growing.start(self._grow(self.report))

    def _chosen(self) -> tuple[str, bool] | None:
        """The selected class's name, and whether it is unsatisfiable."""
        item = self.tree.currentItem()
        if item is None or self.report is None:
            return None
        iri = item.data(0, _IRI)
        return self.report.names.get(iri, iri), iri != OWL_NOTHING and iri in self.report.unsatisfiable

    def _select(self, item: QTreeWidgetItem | None) -> None:
        chosen = self._chosen() if item else None
        self.why.setVisible(bool(chosen and chosen[1]))
        if self._instances_job:
            self._instances_job.drop()
        self._list_none("Finding its instances…" if chosen else "Select a class to see its instances.")
        if chosen:
            self._instances_job = self.session.submit(
                reasoning_jobs.answers,
                chosen[0],
                done=self._list,
                failed=lambda d: self._list_none(d.message),
            )
            if self.tree.hasFocus():
                self.session.name_selected.emit(chosen[0], self)

    def _list_none(self, reason: str) -> None:
        self.instances.empty.setText(reason)
        self.instances.rows.fill((), (), lambda _: ())

    def _list(self, run: Run) -> None:
        if run.errors or run.verdict is Verdict.INCONSISTENT:
            self._list_none(
                "No instances can be listed: the knowledge base "
                + ("has errors." if run.errors else "is inconsistent.")
            )
            return
        answers = run.results[0].answers
        self.instances.empty.setText("No known instances.")
        self.instances.rows.fill(
            (counted(len(answers), "instance") + " (incomplete)" * (not run.complete),),
            answers,
            lambda a: (a.values[0] + f" ({a.truth})" * (a.truth is not Truth.TRUE),),
            lambda a, _: PLAIN if a.truth is Truth.TRUE else TRUTH_LOOKS[a.truth],
        )

    def _announce_instance(self) -> None:
        if (answer := self.instances.current()) and self.instances.hasFocus():
            self.session.name_selected.emit(answer.values[0], self)

    def _explain(self) -> None:
        if chosen := self._chosen():
            self.session.explain_requested.emit(chosen[0])

    def _activate(self) -> None:
        if chosen := self._chosen():
            (self.session.explain_requested if chosen[1] else self.session.definition_requested).emit(
                chosen[0]
            )

    def _open_menu(self, point: QPoint) -> None:
        if chosen := self._chosen():
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.addAction("Go to Definition", lambda: self.session.definition_requested.emit(chosen[0]))
            if chosen[1]:
                menu.addAction("Why?", self._explain)
            menu.popup(self.tree.viewport().mapToGlobal(point))

    def _follow(self, name: str, source: object) -> None:
        if source is not self and self.isVisible():
            for item in self.tree.findItems(name, Qt.MatchFlag.MatchExactly | Qt.MatchFlag.MatchRecursive)[
                :1
            ]:
                self.tree.scrollToItem(item)
                self.tree.clearSelection()
                item.setSelected(True)

    def _on_check(self) -> None:
        if self.follows_text and self.isVisible():
            self.on_shown()
