"""The main window, which puts the parts together.

It appears in three steps, each with its own imports: the frame, the text in its panes, and the rest.
Most of a start goes into setting up the Qt classes that a module names.
"""

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication, QDockWidget, QMainWindow, QTabWidget, QWidget

from editor.settings import Settings
from editor.slices import Sliced
from editor.theme import Appearance

if TYPE_CHECKING:
    from PySide6.QtGui import QCloseEvent, QFont, QPaintEvent

    from editor.jobs.lanes import Workers
    from reasoning.model.diagnostics import Diagnostic, Span

_Area = Qt.DockWidgetArea
LAYOUT_VERSION = 1
PREFERRED_SIZE = QSize(1480, 880)


class MainWindow(QMainWindow):
    painted = Signal()
    """The frame is on the screen."""
    completed = Signal()
    """All the parts exist."""

    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self.settings = settings
        self.appearance = Appearance(settings, self)
        self.docks: dict[QDockWidget, tuple[_Area, bool]] = {}
        self._painted = self._leaving = self._highlighted = self._reporting = False
        self._building = Sliced(self)
        self.setWindowTitle("Surnia")
        if not self.restoreGeometry(settings.data("geometry")):
            self.resize(PREFERRED_SIZE.boundedTo(self.screen().availableSize()))
            if self.size() != PREFERRED_SIZE:
                self.setWindowState(Qt.WindowState.WindowMaximized)

    def furnish(self, workers: "Workers") -> None:
        """Add what it takes to open and show a text. The other parts follow by themselves."""
        from editor.menus import Menus
        from editor.opening import Files
        from editor.panes.area import PaneArea
        from editor.panes.banner import Banner
        from editor.session import Session
        from editor.status import StatusLine
        from editor.widgets import column

        settings = self.settings
        self.session = Session(workers, self)
        self.document = self.session.document
        self.menus = Menus(self)
        self.toolbar = self.addToolBar("Toolbar")
        self.toolbar.setObjectName("toolbar")
        self.toolbar.setMinimumHeight(self.fontMetrics().height() + 26)
        self.area = PaneArea(self.document)
        self.banner = Banner()
        self.setCentralWidget(center := QWidget())
        self._center = column(self.banner, self.area)
        self._center.setStretchFactor(self.area, 1)
        center.setLayout(self._center)
        center.show()  # now, or the docks would share out its room
        self.status = StatusLine(self.session, self.area)
        self.setStatusBar(self.status)
        self.files = Files(self, self.session, settings, self.banner)
        self.add_dock("Navigator", QWidget(), _Area.LeftDockWidgetArea)
        self.add_dock("Results", QWidget(), _Area.RightDockWidgetArea)
        self.add_dock("Checks", QWidget(), _Area.RightDockWidgetArea)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._on_focus)
        self.document.edited.connect(self._on_edit)
        self.document.state_changed.connect(self._update_title)
        self.area.set_code_font(self.appearance.code_font())
        self._update_title()
        if not self.restoreState(settings.data("layout"), LAYOUT_VERSION):
            self.reset_layout()
        QTimer.singleShot(1, self, lambda: self._building.start(self._build()))

    def _build(self) -> Iterator[None]:
        session, area = self.session, self.area
        session.workers.checks.warm_up()
        from editor.checker import Checker
        from editor.chooser import SemanticsChooser

        self.checker, self.chooser = Checker(session, area), SemanticsChooser(session)
        yield
        from editor.views.results import Results

        self.results = Results(session)
        self.results.set_code_font(self.appearance.code_font())
        yield
        from editor.views.hierarchy import HierarchyView
        from editor.views.outline import OutlineView
        from editor.views.problems import ProblemsView, SafenessView, UsagesView

        self.outline, self.hierarchy = OutlineView(session), HierarchyView(session)
        self.problems, self.safeness, self.usages = (
            ProblemsView(session),
            SafenessView(session),
            UsagesView(session),
        )
        navigator = _tabs("Navigator", {"Outline": self.outline, "Classes": self.hierarchy})
        self.checks = _tabs(
            "Checks", {"Problems": self.problems, "Safeness": self.safeness, "Usages": self.usages}
        )
        yield
        from editor.assistance.changing import Changing
        from editor.assistance.importing import Importing
        from editor.assistance.navigation import Navigation
        from editor.assistance.writing import Writing
        from editor.exporting import Exporter
        from editor.panes.find_bar import FindBar

        self.writing = Writing(session, self.checker, area, [*area.edits.values(), self.results.bar.field])
        self.navigation = Navigation(self, session, self.checker, area, self.appearance)
        self.changing = Changing(self, session, self.checker, area)
        self.importing = Importing(self, session, area, self.files.saver)
        self.exporter = Exporter(self, session, self.files.saver)
        self.find_bar = FindBar(area)
        self._center.insertWidget(1, self.importing.banner)
        self._center.addWidget(self.find_bar)
        yield
        for dock, content in zip(self.docks, (navigator, self.results, self.checks), strict=True):
            if placeholder := dock.widget():
                placeholder.deleteLater()
            dock.setWidget(content)
        self._connect()
        self.checker.check()
        yield
        self.completed.emit()
        self.files.offer_recovery()

    def add_dock(self, title: str, widget: QWidget, area: _Area, *, shown: bool = True) -> QDockWidget:
        """A panel that is listed in the View menu, remembers its place, and returns here on Reset Layout."""
        dock = QDockWidget(title, self)
        dock.setObjectName(title)
        dock.setWidget(widget)
        self.docks[dock] = (area, shown)
        if not self.restoreDockWidget(dock):
            self.addDockWidget(area, dock)
            dock.setVisible(shown)
        self.menus.panels.addAction(dock.toggleViewAction())
        return dock

    def reveal(self, widget: QWidget, *, focus: bool = False) -> None:
        """Bring a view into sight, whichever tab and dock it is in."""
        for tabs in self.findChildren(QTabWidget):
            if tabs.indexOf(widget) >= 0:
                tabs.setCurrentWidget(widget)
        for dock in self.docks:
            if dock.isAncestorOf(widget):
                dock.show()
                dock.raise_()
        if focus:
            widget.setFocus()

    def highlight(self, spans: Sequence["Span"]) -> None:
        """Tint these statements in the panes until the next edit or the next call, and scroll to them."""
        from editor.panes.decorations import Mark

        self._highlighted = bool(spans)
        self.area.mark("highlight", ((span, Mark("highlight")) for span in spans))
        for span in reversed(spans[:20]):
            if self.document.holds(span):
                self.area.scroll_to(span)

    def run(self) -> None:
        """Run the query, and renew whatever other results are in sight."""
        self.reveal(self.results)
        self.results.run()
        if self.hierarchy.isVisible() and self.hierarchy.inferred:
            self.hierarchy.compute()

    def focus_next_panel(self) -> None:
        """Tab indents in a pane, so this is how the keyboard gets from one part to the next."""
        panels: list[QWidget] = [*self.area.edits.values(), *self.docks]
        # A dock behind another's tab counts as visible, but lies outside the window.
        panels = [panel for panel in panels if panel.isVisible() and panel.geometry().right() >= 0]
        focus = self.focusWidget()
        at = next((n for n, p in enumerate(panels) if focus and (p is focus or p.isAncestorOf(focus))), -1)
        panel = panels[(at + 1) % len(panels)]
        (panel.widget() or panel if isinstance(panel, QDockWidget) else panel).setFocus(
            Qt.FocusReason.TabFocusReason
        )

    def reset_layout(self) -> None:
        for dock, (area, shown) in self.docks.items():
            dock.setFloating(False)
            self.addDockWidget(area, dock)
            dock.setVisible(shown)
        navigator, results, checks = list(self.docks)[:3]
        widths = [self.width() * 14 // 100, self.width() * 36 // 100]
        self.resizeDocks([navigator, results], widths, Qt.Orientation.Horizontal)
        self.resizeDocks(
            [results, checks], [self.height() * 60 // 100, self.height() * 26 // 100], Qt.Orientation.Vertical
        )
        self.area.arrange()

    def report_exception(
        self, kind: type[BaseException], value: BaseException, trace: TracebackType | None
    ) -> None:
        """For `sys.excepthook`: say what happened, once, and go on with the document as it is."""
        import traceback

        from editor.dialogs.messages import tell

        details = "".join(traceback.format_exception(kind, value, trace))
        if sys.stderr:
            sys.stderr.write(details)
        if not self._reporting:
            self._reporting = True
            text = (
                f"Surnia met an internal error ({kind.__name__}: {value}).\n\n"
                "Your text is still here. Save it before you go on."
            )
            box = tell(self, "Internal error", text, details)
            box.finished.connect(lambda: setattr(self, "_reporting", False))
            self.files.drafts.update()

    def paintEvent(self, event: "QPaintEvent") -> None:
        if not self._painted:
            self._painted = True
            self.painted.emit()

    def closeEvent(self, event: "QCloseEvent") -> None:
        if not self.docks:
            return
        if self.document.modified and not self._leaving:
            event.ignore()
            self.files.leave(self._leave)
            return
        self.settings.put("geometry", self.saveGeometry())
        self.settings.put("layout", self.saveState(LAYOUT_VERSION))
        self.settings.write()
        self.files.drafts.discard()
        self._building.cancel()
        self.session.stop()
        self.session.workers.checks.drop()

    def _leave(self) -> None:
        self._leaving = True
        self.close()

    def _connect(self) -> None:
        session = self.session
        self.appearance.font_changed.connect(self._set_code_font)
        self.appearance.theme_changed.connect(self._on_theme)
        self.checker.problems_changed.connect(self._show_problems)
        session.checked.connect(lambda analysis: self.safeness.display(analysis.report.rules))
        self.results.bar.run_requested.connect(self.run)
        self.results.answers.export_requested.connect(
            lambda: self.exporter.answers(self.results.answers.result)
        )
        self.problems.fixes_requested.connect(self.changing.offer_fixes_of)
        self.navigation.usages_found.connect(self.usages.display)
        self.navigation.usages_found.connect(lambda: self.reveal(self.usages))
        for edit in self.area.edits.values():
            edit.file_dropped.connect(self._open_dropped, Qt.ConnectionType.QueuedConnection)
        self.navigation.open_requested.connect(self.files.open)
        session.checked.connect(self._warm_up)
        self.document.loaded.connect(lambda: self.usages.display(()))

    def _open_dropped(self, path: str) -> None:
        self.files.open(Path(path))

    def _warm_up(self) -> None:
        self.session.workers.runs.warm_up()

    def _on_focus(self, _old: QWidget | None, new: QWidget | None) -> None:
        self.area.note_focus(new)

    def _on_edit(self) -> None:
        if self.document.modified != self.isWindowModified():
            self.setWindowModified(self.document.modified)
        if self._highlighted:
            self.highlight(())

    def _update_title(self) -> None:
        self.setWindowTitle(f"{self.document.title.replace('[*]', '[*][*]')}[*] — Surnia")
        self.setWindowModified(self.document.modified)

    def _show_problems(self, problems: list["Diagnostic"]) -> None:
        self.problems.display(problems)
        self.checks.setTabText(0, f"Problems ({len(problems):,})" if problems else "Problems")

    def _set_code_font(self, font: "QFont") -> None:
        self.area.set_code_font(font)
        self.results.set_code_font(font)

    def _on_theme(self) -> None:
        from editor import icons
        from editor.panes.code_edit import CodeEdit

        icons.refresh(self)
        for edit in self.findChildren(CodeEdit):
            edit.restyle()
        self.outline.redraw()
        self.hierarchy.redraw()


def _tabs(name: str, views: dict[str, QWidget]) -> QTabWidget:
    from editor.widgets import named

    tabs = named(QTabWidget(), name)
    for title, view in views.items():
        tabs.addTab(view, title)
    return tabs
