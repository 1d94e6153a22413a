"""The Graphs panel: which graph to show, which part of it, and what a selection in it leads to."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from msgspec.structs import replace
from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QMenu

from editor.debugging import jobs, pens
from editor.debugging.canvas import ZOOM_STEP, Canvas, Choice
from editor.debugging.figures import NodeFigure
from editor.debugging.legend import Legend
from editor.debugging.pictures import FORMATS, Pictures
from editor.debugging.replay import Replay
from editor.dialogs.messages import choose_target, tell
from editor.views.result import ResultView
from editor.widgets import ElidedLabel, button, column, literal_title, named, row, search_field, tool_button
from editor.window import MainWindow
from reasoning.graphs.subjects import Subject
from reasoning.graphs.views import GraphReport, Scope, Topic
from reasoning.model.diagnostics import NOWHERE, Span
from reasoning.model.reports import Step
from reasoning.model.results import Verdict

FIRST_MODELS = 10
_MOST_IN_MENU = 25
_EMPTY = {
    Subject.MODEL: "No atom is true in this model. State some facts in the ABox or the rules, and press F5.",
    Subject.HIERARCHY: "There are no classes yet. Write an axiom such as “Cat SubClassOf Pet” in the TBox.",
    Subject.DEPENDENCIES: "No predicate depends on another yet. Write a rule or an axiom.",
    Subject.LAYERS: "The imported files appear here.",
    Subject.PROOF: "Select an answer and press Why?. Its explanation is then drawn here.",
    Subject.FOREST: "Type a query in the query bar and press Enter, to see how SLG(O) answers it.",
}
_WITHOUT_REASONING = (Subject.DEPENDENCIES, Subject.LAYERS, Subject.PROOF)


class GraphView(ResultView[GraphReport]):
    hint = "Press F5 to draw the graph."
    line_selected = Signal(Span)

    def __init__(self, window: MainWindow, proof: Callable[[], Step | None], name: str) -> None:
        """`name` is the one that was last selected elsewhere."""
        super().__init__(window.session)
        self._query, self._proposal = window.results.current_query, window.files.saver.proposal
        self._proof, self._name = proof, name
        self._scope = Scope()
        self._models = FIRST_MODELS
        self._topic: Topic | None = None
        self._stay = self._rewound = False
        self._match = -1
        self._knows_queries = True
        """False from opening a file until its first check, while the query bar has the last file's."""
        self.subjects = named(QComboBox(), "Graph of")
        self.subjects.addItems(list(Subject))
        self.origin = named(QComboBox(), "Asserted or inferred hierarchy")
        self.origin.addItems(["Asserted", "Inferred"])
        self.pages = named(QComboBox(), "Model, layer or stretch of steps")
        self.pages.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.previous = tool_button("left", "Previous (Page Up)", lambda: self.turn(-1))
        self.next = tool_button("right", "Next (Page Down)", lambda: self.turn(1))
        self.search = search_field("Search", "Search the graph")
        self.search.setMaximumWidth(220)
        self.canvas, self.legend, self.replay = Canvas(), Legend(), Replay()
        self.pictures = Pictures(self.canvas)
        self.summary = ElidedLabel()
        self.why = button("Why?", self._explain, "Explain the selected atom (Enter)")
        self.whole = button("Show all", self._toggle_whole)
        self.show_legend = tool_button("legend", "Show the legend")
        self.show_legend.setCheckable(True)
        self.show_legend.setChecked(True)
        self.export = tool_button("export", "Export as SVG, PNG or DOT", self._export)
        self.enlarge = tool_button("enlarge", "Enlarge: hide the other panels (F11)")
        self.enlarge.setCheckable(True)
        tools = (
            tool_button("zoom-out", "Zoom out (−)", lambda: self.canvas.zoom_by(1 / ZOOM_STEP)),
            tool_button("zoom-in", "Zoom in (+)", lambda: self.canvas.zoom_by(ZOOM_STEP)),
            tool_button("fit", "Fit the whole graph (0)", self.canvas.fit),
        )
        bottom = row(self.summary, self.whole, self.why, *tools, self.show_legend, self.export, margin=3)
        bottom.setStretchFactor(self.summary, 1)
        bottom.setSpacing(3)
        self.summary.setContentsMargins(4, 0, 0, 0)
        self.set_content(column(self.canvas, self.legend, self.replay, bottom))
        self.outer.insertLayout(
            0,
            row(
                self.subjects,
                self.origin,
                self.previous,
                self.pages,
                self.next,
                None,
                self.search,
                self.enlarge,
            ),
        )
        self.setFocusProxy(self.canvas)
        self._connect()
        self._show_pages(GraphReport())

    def _connect(self) -> None:
        canvas, session = self.canvas, self.session
        self.subjects.currentIndexChanged.connect(self._restart)
        self.origin.currentIndexChanged.connect(self._restart)
        self.pages.activated.connect(self._open_page)
        self.search.textChanged.connect(self._mark_matches)
        self.search.returnPressed.connect(self._find_next)
        self.show_legend.toggled.connect(self.legend.setVisible)
        self.replay.stepped.connect(canvas.reveal)
        self.replay.overrun.connect(self.turn)
        self.pictures.written.connect(lambda path: session.said.emit(f"Exported {path}."))
        self.pictures.failed.connect(self._complain)
        canvas.built.connect(self._on_built)
        canvas.chosen.connect(self._announce)
        canvas.activated.connect(self._activate)
        canvas.expansion_requested.connect(self._expand)
        canvas.menu_requested.connect(self._open_menu)
        session.name_selected.connect(self._follow)
        session.checked.connect(self._on_check)
        session.run_finished.connect(self._refresh)

    @property
    def subject(self) -> Subject:
        return Subject(self.subjects.currentText())

    @property
    def follows_text(self) -> bool:
        asserted = self.subject is Subject.HIERARCHY and not self.origin.currentIndex()
        return asserted or self.subject in _WITHOUT_REASONING

    @property
    def is_partial(self) -> bool:
        return self.report is not None and len(self.report.drawing.boxes) < self.report.total

    def choose(self, subject: Subject) -> None:
        self.subjects.setCurrentText(subject)

    def proof_changed(self) -> None:
        if self.subject is Subject.PROOF:
            self._restart()

    def restyle(self) -> None:
        if self.report and self.has_content:
            self.canvas.display(self.report.drawing, self.report.focus, stay=True)

    def turn(self, by: int) -> None:
        """Go to another page. Past the last model, look for more."""
        if not self.report or self.working:
            return
        page = self.report.page + by
        if page == len(self.report.pages) and self.report.more:
            self._models *= 5
        elif not 0 <= page < len(self.report.pages):
            return
        self._open_page(page)

    def compute(self) -> None:
        self._ask(self._kept(), stay=self.has_content)

    def on_shown(self) -> None:
        if not self.working and (not self.is_current or self._topic != self._current_topic()):
            self.compute()
        else:
            self._go_to_name()

    def reset(self) -> None:
        self._name, self._knows_queries = "", False
        self._models = FIRST_MODELS
        self._restart()

    def display(self, report: GraphReport) -> None:
        drawn = len(report.drawing.boxes)
        if not drawn:
            undecided = (
                not report.pages
                and self.subject is Subject.MODEL
                and report.verdict is not Verdict.CONSISTENT
            )
            self.say(
                "No model was found within the bound. Problems may say more."
                if undecided
                else _EMPTY[self.subject]
            )
            return
        part = f"{drawn:,} of {report.total:,} nodes shown · " * self.is_partial
        self.summary.setText(part + report.summary)
        self.whole.setVisible(report.fits and (self.is_partial or self._scope.everything))
        self.whole.setText("Show all" if self.is_partial else "Show less")
        self.replay.setVisible(bool(report.steps))
        self.legend.describe(report.drawing)
        self.canvas.display(report.drawing, report.focus, stay=self._stay)

    def finished(self, report: GraphReport) -> None:
        self._show_pages(report)
        self.search.setEnabled(self.has_content)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
            self.turn(1 if event.key() == Qt.Key.Key_PageDown else -1)
        elif event.text() == "/":
            self.search.selectAll()
            self.search.setFocus()
        elif event.key() == Qt.Key.Key_Escape and self.search.hasFocus():
            self.search.clear()
            self.canvas.setFocus()
        else:
            super().keyPressEvent(event)

    def _current_topic(self) -> Topic:
        subject = self.subject
        return Topic(
            subject=subject,
            query=self._query() if subject is Subject.FOREST and self._knows_queries else "",
            proof=self._proof() if subject is Subject.PROOF else None,
            models=self._models,
            inferred=not self.follows_text,
            version=self.session.stamp,
        )

    def _kept(self) -> Scope:
        """The scope that shows what is on view now."""
        scope = self._scope
        shown = tuple(self.canvas.nodes) if self.has_content and self.is_partial else ()
        centre = "" if self.has_content else self._name
        focus = self.report.focus if self.report else ""
        return Scope(
            page=scope.page,
            shown=shown,
            focus=focus,
            centre=centre,
            everything=scope.everything,
            layered=scope.layered,
        )

    def _ask(self, scope: Scope, *, stay: bool) -> None:
        topic = self._current_topic()
        if self._topic and topic.query != self._topic.query:
            scope, stay = Scope(), False
        self._topic, self._scope, self._stay = topic, scope, stay
        if (topic.subject is Subject.FOREST and not topic.query) or (
            topic.subject is Subject.PROOF and not topic.proof
        ):
            self.say(_EMPTY[topic.subject])
        else:
            self.request(jobs.graph, topic, scope, pens.metrics())

    def _restart(self) -> None:
        self.cancel()
        super().reset()
        self._scope, self._topic, self._rewound = Scope(layered=self._scope.layered), None, False
        self._show_pages(GraphReport())
        if self.isVisible():
            self.compute()

    def _refresh(self) -> None:
        if self.isVisible():
            self.on_shown()

    def _on_check(self) -> None:
        """A forest has had to wait for the file's first query."""
        self._knows_queries = True
        if self.follows_text or (self.subject is Subject.FOREST and self._topic and not self._topic.query):
            self._refresh()

    def _show_pages(self, report: GraphReport) -> None:
        self.origin.setVisible(self.subject is Subject.HIERARCHY)
        self.pages.clear()
        self.pages.addItems(report.pages)
        self.pages.setMinimumContentsLength(min(max(map(len, report.pages), default=0) * 3 // 4, 20))
        self.pages.setCurrentIndex(report.page)
        for widget in (self.previous, self.pages, self.next):
            widget.setVisible(len(report.pages) > 1)
        self.previous.setEnabled(report.page > 0)
        self.next.setEnabled(report.more or report.page + 1 < len(report.pages))

    def _open_page(self, page: int) -> None:
        self._rewound = page > self._scope.page
        if self.subject is Subject.MODEL:
            self._ask(replace(self._kept(), page=page), stay=True)
        else:
            self._ask(Scope(page=page), stay=False)

    def _on_built(self) -> None:
        report, canvas, scope = self.report, self.canvas, self._scope
        if report is None:
            return
        if report.steps:
            self.replay.load(report.steps, rewound=self._rewound)
        canvas.mark_matches(self.search.text().strip())
        figure = canvas.nodes.get(report.focus)
        if scope.sought:
            self._say_match(report.matches)
        if figure and (report.matches or scope.centre == report.focus or figure.node.is_named(scope.centre)):
            canvas.go_to(figure)
        self._update_why()

    def _mark_matches(self, text: str) -> None:
        self._match = -1
        self.canvas.mark_matches(text.strip())

    def _find_next(self) -> None:
        """A large graph is searched where all of it is: in the worker."""
        if not (text := self.search.text().strip()) or self.working:
            return
        self._match += 1
        matches = self.canvas.matches
        if self.is_partial and (not matches or any(isinstance(match, NodeFigure) for match in matches)):
            self._ask(replace(self._kept(), sought=text, match=self._match), stay=True)
            return
        self._say_match(len(matches))
        if matches:
            self.canvas.go_to(matches[self._match % len(matches)])
            self._announce()

    def _say_match(self, count: int) -> None:
        self.session.said.emit(
            f"Match {self._match % count + 1:,} of {count:,}." if count else "No match in this graph."
        )

    def _follow(self, name: str, source: object) -> None:
        if source is not self:
            self._name = name
            self._go_to_name()

    def _go_to_name(self) -> None:
        if not (self._name and self.isVisible() and self.has_content) or self.working:
            return
        name = self._name
        if figure := next((each for each in self.canvas.nodes.values() if each.node.is_named(name)), None):
            self.canvas.go_to(figure)
            self._update_why()
        elif self.is_partial and self.is_current and name != self._scope.centre:
            self._ask(replace(self._kept(), centre=name), stay=True)

    def _expand(self, key: str) -> None:
        self._ask(replace(self._kept(), expand=key), stay=True)

    def _centre(self, key: str) -> None:
        self._ask(replace(self._kept(), centre=key, everything=False), stay=False)

    def _toggle_whole(self) -> None:
        figure = self.canvas.choice and self.canvas.choice.figure
        centre = figure.node.key if isinstance(figure, NodeFigure) else ""
        self._ask(replace(self._kept(), shown=(), centre=centre, everything=self.is_partial), stay=False)

    def _update_why(self) -> None:
        self.why.setEnabled(bool(self.canvas.choice and self.canvas.choice.atom))

    def _announce(self) -> None:
        self._update_why()
        if choice := self.canvas.choice:
            if choice.name:
                self._name = choice.name
                self.session.name_selected.emit(choice.name, self)
            if self.subject is not Subject.LAYERS:
                self.line_selected.emit(choice.span)

    def _explain(self) -> None:
        if self.canvas.choice and self.canvas.choice.atom:
            self.session.explain_requested.emit(self.canvas.choice.atom)

    def _activate(self) -> None:
        if choice := self.canvas.choice:
            if choice.atom and choice.span == NOWHERE:
                self._explain()
            else:
                self._go_to_text(choice)

    def _go_to_text(self, choice: Choice) -> None:
        if choice.span != NOWHERE:
            self.session.jump_requested.emit(choice.span)
        elif choice.name:
            self.session.definition_requested.emit(choice.name)

    def _open_menu(self, point: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if choice := self.canvas.choice:
            figure = choice.figure
            edges = figure.edges if isinstance(figure, NodeFigure) else []
            atoms = [choice.atom, *(line.atom for part in (figure, *edges) for line in part.lines)]
            for atom in list(dict.fromkeys(filter(None, atoms + [e.edge.atom for e in edges])))[
                :_MOST_IN_MENU
            ]:
                title = self.fontMetrics().elidedText(atom, Qt.TextElideMode.ElideMiddle, 480)
                menu.addAction(
                    literal_title(f"Explain {title}"), partial(self.session.explain_requested.emit, atom)
                )
            menu.addSeparator()
            if choice.name or choice.span != NOWHERE:
                menu.addAction("Go to the Text", partial(self._go_to_text, choice))
            if isinstance(figure, NodeFigure) and figure.badge:
                menu.addAction("Show More Neighbours", partial(self._expand, figure.node.key))
            if isinstance(figure, NodeFigure) and (self.is_partial or self._scope.everything):
                menu.addAction("Show Only Its Neighbourhood", partial(self._centre, figure.node.key))
            menu.addSeparator()
        if self.subject is Subject.MODEL:
            layered = menu.addAction("Lay Out in Layers")
            layered.setCheckable(True)
            layered.setChecked(self._scope.layered)
            layered.toggled.connect(lambda on: self._ask(replace(self._kept(), layered=on), stay=False))
        menu.addAction("Fit", self.canvas.fit)
        menu.addAction("Export…", self._export)
        menu.popup(point)

    def _export(self) -> None:
        proposal = self._proposal(f"-{self.subject.name.lower()}.svg")
        choose_target(self, "Export the Graph", proposal, FORMATS, self.write)

    def write(self, path: Path) -> None:
        self.pictures.write(path, self.legend.entries if self.show_legend.isChecked() else [])

    def _complain(self, text: str) -> None:
        tell(self, "Not exported", text)
