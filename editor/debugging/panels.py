"""The two docks, their commands, and what passes between them and the window."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QEvent, QObject, Qt
from PySide6.QtWidgets import QDockWidget, QToolButton, QWidget

from editor.panes.decorations import Mark
from editor.widgets import column
from editor.window import MainWindow
from reasoning.graphs.subjects import Subject
from reasoning.model.diagnostics import Span
from reasoning.model.reports import Step

if TYPE_CHECKING:
    from editor.debugging.explanation import ExplanationView
    from editor.debugging.graph_view import GraphView

_RIGHT = Qt.DockWidgetArea.RightDockWidgetArea


class _Deferred(QWidget):
    """Stands in a dock, and makes the real view when it is first in sight."""

    def __init__(self, make: Callable[[], QWidget]) -> None:
        super().__init__()
        self._make = make
        self.view: QWidget | None = None

    def set_in_sight(self, in_sight: bool) -> None:
        """Qt does not hide a dock behind another tab. Hiding its view keeps that from doing any work."""
        if in_sight and self.view is None:
            self.view = self._make()
            self.setLayout(column(self.view))
            self.setFocusProxy(self.view)
        if self.view:
            self.view.setVisible(in_sight)


class Panels(QObject):
    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window
        self._proof: Step | None = None
        self._name = ""
        self._homes: dict[QDockWidget, tuple[QWidget, float]] = {}
        """The view that a dock opens beside, and its share of the height."""
        self.explanation_dock = self._add_dock("Explanation", lambda: self.explanation, window.checks, 0.56)
        self.graph_dock = self._add_dock("Graphs", lambda: self.graphs, window.results, 0.85)
        menus, session = window.menus, window.session
        menus.run.addSeparator()
        explain = menus.add(menus.run, "Explain an &Atom…", self.ask, "Ctrl+Shift+E", icon="explain")
        explain.setIconText("Explain")
        menus.add(menus.run, "Explain the &Inconsistency", lambda: self.explain(""))
        menus.view.addSeparator()
        graphs = menus.add(menus.view, "&Graphs", self.show_graph, "Ctrl+Shift+G", icon="graph")
        menus.add(menus.view, "&Enlarge the Graphs", self._toggle_size, "F11")
        submenu = menus.view.addMenu("Gra&ph Of")
        for subject in Subject:
            menus.add(submenu, subject.value, partial(self.show_graph, subject))
        bar = window.toolbar
        for action in (explain, graphs):
            bar.insertAction([each for each in bar.actions() if each.isSeparator()][-1], action)
            if isinstance(button := bar.widgetForAction(action), QToolButton):
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._graphs_in_sight = False
        """As it was before the present event."""
        self.graph_dock.visibilityChanged.connect(self._note_sight, Qt.ConnectionType.QueuedConnection)
        menus.actions["Run"].triggered.connect(self._keep_graph_in_sight)
        session.explain_requested.connect(self.explain)
        session.name_selected.connect(self._remember)
        session.document.edited.connect(self._unmark)
        session.document.loaded.connect(self._forget)
        self._marked = False
        self._layout: QByteArray | None = None
        """How the docks stood before the graphs were enlarged."""

    @cached_property
    def explanation(self) -> "ExplanationView":
        from editor.debugging.explanation import ExplanationView

        view = ExplanationView(self._window.session, self._window.appearance)
        view.conflict_changed.connect(self._window.highlight)
        view.line_selected.connect(self._mark)
        view.tree_changed.connect(self._set_proof)
        view.graph_requested.connect(lambda: self.show_graph(Subject.PROOF))
        return view

    @cached_property
    def graphs(self) -> "GraphView":
        from editor.debugging.graph_view import GraphView

        window = self._window
        view = GraphView(window, lambda: self._proof, self._name)
        view.line_selected.connect(self._mark)
        view.enlarge.toggled.connect(self._enlarge)
        window.appearance.theme_changed.connect(view.restyle)
        return view

    def ask(self) -> None:
        self._reveal(self.explanation_dock)
        self.explanation.field.selectAll()
        self.explanation.field.setFocus()

    def explain(self, atom: str) -> None:
        self._reveal(self.explanation_dock)
        self.explanation.explain(atom)

    def show_graph(self, subject: Subject | None = None) -> None:
        if subject:
            self.graphs.choose(subject)
        self._reveal(self.graph_dock)
        self.graphs.setFocus()

    def _add_dock(
        self, title: str, make: Callable[[], QWidget], beside: QWidget, share: float
    ) -> QDockWidget:
        dock = self._window.add_dock(title, holder := _Deferred(make), _RIGHT, shown=False)
        dock.visibilityChanged.connect(holder.set_in_sight)
        holder.set_in_sight(dock.isVisible())
        self._homes[dock] = beside, share
        dock.toggleViewAction().triggered.connect(lambda shown: self._place(dock) if shown else None)
        return dock

    def _reveal(self, dock: QDockWidget) -> None:
        if dock.isHidden():
            dock.show()
            self._place(dock)
        dock.raise_()
        if isinstance(holder := dock.widget(), _Deferred):
            holder.set_in_sight(True)

    def _place(self, dock: QDockWidget) -> None:
        """Share a tab bar with a related dock, and make room, unless the user has put either elsewhere."""
        window, (beside, share) = self._window, self._homes[dock]
        other = next(each for each in window.docks if each.isAncestorOf(beside))
        if any(each.isFloating() or window.dockWidgetArea(each) != _RIGHT for each in (dock, other)):
            return
        width = max(other.width(), int(window.width() * (0.52 if dock is self.graph_dock else 0.4)))
        if dock is self.graph_dock and self.explanation_dock.isVisible():
            share = 0.6
        height = int(window.area.height() * share)
        if not other.isHidden():
            window.tabifyDockWidget(other, dock)
        dock.raise_()
        rest = [each for each in window.docks if each.isVisible() and window.dockWidgetArea(each) == _RIGHT]
        rest = [each for each in rest if each is not dock and each not in window.tabifiedDockWidgets(dock)]
        heights = [height, *[max(window.area.height() - height, 1)] * len(rest)]
        window.resizeDocks([dock], [width], Qt.Orientation.Horizontal)
        window.resizeDocks([dock, *rest], heights, Qt.Orientation.Vertical)

    def _note_sight(self, in_sight: bool) -> None:
        self._graphs_in_sight = in_sight

    def _keep_graph_in_sight(self) -> None:
        """A run brings the answers to the front, but whoever looks at a result's graph wants that renewed."""
        if self._graphs_in_sight and not self.graphs.follows_text:
            self._reveal(self.graph_dock)

    def _toggle_size(self) -> None:
        self.show_graph()
        self.graphs.enlarge.toggle()

    def _enlarge(self, enlarged: bool) -> None:
        window, dock = self._window, self.graph_dock
        if enlarged:
            self._layout = window.saveState()
            for other in window.docks:
                other.setVisible(other is dock)
            window.resizeDocks([dock], [window.width() * 7 // 10], Qt.Orientation.Horizontal)
        elif self._layout:
            explaining = self.explanation_dock.isVisible()
            window.restoreState(self._layout)
            if explaining:
                self._reveal(self.explanation_dock)
        for watched in (window, dock):
            (watched.installEventFilter if enlarged else watched.removeEventFilter)(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The other panels come back before the graphs or the window close."""
        if event.type() == QEvent.Type.Close:
            self.graphs.enlarge.setChecked(False)
        return False

    def _set_proof(self, tree: Step | None) -> None:
        self._proof = tree
        if self.graph_dock.widget().layout():
            self.graphs.proof_changed()

    def _remember(self, name: str, _source: object) -> None:
        self._name = name

    def _forget(self) -> None:
        self._name = ""
        self._unmark()

    def _mark(self, span: Span) -> None:
        """Scroll to a statement and tint it, but leave the keyboard where it is."""
        self._marked = True
        self._window.area.mark("cited", [(span, Mark("match"))])
        if self._window.document.holds(span):
            self._window.area.scroll_to(span)

    def _unmark(self) -> None:
        if self._marked:
            self._marked = False
            self._window.area.mark("cited", ())
