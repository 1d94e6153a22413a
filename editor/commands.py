"""Every command of the window, with its menu and its key; and the toolbar."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QInputDialog, QMenu, QToolButton

from editor import bundled, icons, theme
from editor.dialogs.messages import tell
from editor.dialogs.palette import CommandPalette
from editor.panes.area import TITLES
from editor.panes.pane_edit import PaneEdit
from editor.widgets import label, literal_title, titled_button
from editor.window import MainWindow
from reasoning import __version__

_Key = QKeySequence.StandardKey
_ENGINES = {"bottom-up": "&Bottom-up: the Whole Model", "slg": "&SLG(O): Only What the Query Needs"}
_IN_CONTEXT_MENU = (
    "Quick Fix", "Go to Definition", "Find Usages", "Rename", "", "Cut", "Copy", "Paste", "",
    "Toggle Comment",
)  # fmt: skip


def install(window: MainWindow) -> None:
    for fill in (_file, _edit, _go, _run, _view, _help, _toolbar):
        fill(window)
    for edit in window.area.edits.values():
        edit.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        edit.customContextMenuRequested.connect(partial(_open_context_menu, window, edit))


def _file(window: MainWindow) -> None:
    menu, files, exporter = window.menus.file, window.files, window.exporter
    add = partial(window.menus.add, menu)
    add("&New", files.new, "Ctrl+N", icon="new")
    add("&Open…", files.choose, "Ctrl+O", icon="open")
    recent = menu.addMenu("Open &Recent")
    add("Re&load", files.reload)
    menu.addSeparator()
    add("&Save", files.saver.save, "Ctrl+S", icon="save")
    add("Save &As…", files.saver.save_as, "Ctrl+Shift+S")
    menu.addSeparator()
    add("&Import an Ontology or Rules…", window.importing.add_import)
    add("Import Facts from a &Table…", window.importing.add_table, icon="table")
    menu.addSeparator()
    add("&Export…", exporter.knowledge_base, "Ctrl+E", icon="export")
    add("Export In&ferred Facts…", exporter.inferred_facts)
    add("Export Ans&wers…", window.results.answers.export_requested.emit)
    menu.addSeparator()
    add("&Quit", window.close, "Ctrl+Q")

    def list_recent() -> None:
        recent.clear()
        for path in window.settings.recent():
            recent.addAction(literal_title(str(path)), partial(files.open, path))
        if recent.isEmpty():
            recent.addAction("No files yet").setEnabled(False)

    recent.aboutToShow.connect(list_recent)
    for title, path in bundled.examples():
        window.menus.examples.addAction(literal_title(title), partial(files.open_example, path))


def _edit(window: MainWindow) -> None:
    menu, area, changing = window.menus.edit, window.area, window.changing
    add = partial(window.menus.add, menu)
    add("&Undo", area.undo, _Key.Undo, icon="undo")
    add("&Redo", area.redo, _Key.Redo, "Ctrl+Y", icon="redo")
    menu.addSeparator()
    for title, method, key in (
        ("Cu&t", "cut", _Key.Cut),
        ("&Copy", "copy", _Key.Copy),
        ("&Paste", "paste", _Key.Paste),
    ):
        action = add(title, partial(_send_to_focus, method), key)
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
    menu.addSeparator()
    add("&Find…", lambda: window.find_bar.start(replacing=False), "Ctrl+F", icon="search")
    add("Find &Next", lambda: window.find_bar.step(1), "F3")
    add("Find Pre&vious", lambda: window.find_bar.step(-1), "Shift+F3")
    add("R&eplace…", lambda: window.find_bar.start(replacing=True), "Ctrl+R", _Key.Replace)
    menu.addSeparator()
    add("C&omplete", window.writing.complete, "Ctrl+Space", "Meta+Space")
    add("&Quick Fix…", changing.offer_fixes, "Ctrl+.", "Alt+Return", icon="fix")
    add("Rena&me…", changing.rename, "F2")
    add("Toggle Co&mment", lambda: area.active.toggle_comment(), "Ctrl+/")
    add("Format with &Keywords", lambda: changing.format(symbols=False), "Ctrl+Shift+F")
    add("Format with DL &Symbols", lambda: changing.format(symbols=True))


def _go(window: MainWindow) -> None:
    menu, navigation = window.menus.go, window.navigation
    add = partial(window.menus.add, menu)

    def focus_query_bar() -> None:
        window.reveal(window.results, focus=True)
        window.results.bar.field.selectAll()

    add("&Command Palette…", lambda: CommandPalette(window.menuBar()).open(), "Ctrl+Shift+P", icon="command")
    add("Find a Name in the &Outline", lambda: window.reveal(window.outline, focus=True), "Ctrl+Shift+O")
    add(
        "Go to &Line…",
        lambda: _ask_number(window, "Go to Line", "Line", 1, 1 << 30, navigation.go_to_line),
        "Ctrl+G",
    )
    menu.addSeparator()
    add("Go to &Definition", navigation.go_to_definition, "F12")
    add("Find &Usages", navigation.find_usages, "Shift+F12")
    add("Describe the Na&me", window.writing.describe, "Ctrl+I")
    add("&Next Problem", lambda: navigation.next_problem(1), "F8")
    add("&Previous Problem", lambda: navigation.next_problem(-1), "Shift+F8")
    menu.addSeparator()
    for number, (name, title) in enumerate(TITLES.items(), 1):
        add(f"{title} Pane", partial(window.area.focus, name), f"Ctrl+{number}")
    add("&Query Bar", focus_query_bar, "Ctrl+L")
    add("Next Panel", window.focus_next_panel, "F6")


def _run(window: MainWindow) -> None:
    menus, session, results = window.menus, window.session, window.results
    add, switch = partial(menus.add, menus.run), partial(menus.add_switch, menus.run)

    def stop() -> None:
        session.stop()
        session.said.emit("Stopped.")

    def compare() -> None:
        shown = results.compare.isVisible()
        window.reveal(results.compare)
        if shown:
            results.compare.compute()

    def ask_bound() -> None:
        text = "How many unnamed elements a search for a finite model may add, under g-hybrid"
        bound = session.options.max_domain
        _ask_number(window, "Domain Bound", text, bound, 1000, lambda n: session.set_options(max_domain=n))

    add("&Run", window.run, "F5", "Ctrl+Return", icon="run")
    stopping = add("&Stop", stop, "Shift+F5", icon="stop")
    stopping.setEnabled(False)
    session.busy_changed.connect(stopping.setEnabled)
    live = switch("&Live Reasoning", results.set_live, "Ctrl+F5", icon="live")
    live.setIconText("Live")
    live.setToolTip("Run again after each pause in typing, and show which answers change (Ctrl+F5)")
    add("&Compare Semantics", compare, "F7", icon="compare")
    add("&Expect These Answers", lambda: window.changing.expect(results.answers, lambda: results.bar.ask("")))
    menus.run.addSeparator()
    semantics = menus.run.addMenu("Se&mantics")
    for number in range(window.chooser.count()):
        name = window.chooser.itemText(number)
        menus.add(semantics, name, partial(window.chooser.choose, name))
    skip = switch("Skip &Unsupported Statements", lambda on: session.set_options(skip_unsupported=on))
    session.options_changed.connect(lambda: skip.setChecked(session.options.skip_unsupported))
    switch("List &Possible Answers Too", lambda on: session.set_options(possible=on))
    engine = session.options.engine
    menus.add_choice(menus.run, "E&ngine for mknf", _ENGINES, engine, lambda e: session.set_options(engine=e))
    add("&Domain Bound…", ask_bound)


def _view(window: MainWindow) -> None:
    menus, appearance = window.menus, window.appearance
    add = partial(menus.add, menus.view)
    menus.view.addMenu(menus.panels)
    add("&Reset Layout", window.reset_layout)
    menus.view.addSeparator()
    themes = dict(zip(theme.MODES, ("Follow the &System", "&Light", "&Dark"), strict=True))
    menus.add_choice(menus.view, "&Theme", themes, appearance.mode, appearance.choose)
    add("Zoom &In", lambda: appearance.zoom(1), "Ctrl++", "Ctrl+=")
    add("Zoom &Out", lambda: appearance.zoom(-1), "Ctrl+-")
    add("Reset &Zoom", lambda: appearance.zoom(0), "Ctrl+0")
    menus.view.addSeparator()
    folding = menus.add_switch(menus.view, "Fold &Annotations", window.writing.fold, "Ctrl+Shift+A")
    window.document.loaded.connect(lambda: folding.setChecked(False))


def _help(window: MainWindow) -> None:
    def show_reference() -> None:
        from editor.dialogs.reference import Reference

        reference = window.findChild(Reference) or Reference(window)
        reference.show()
        reference.raise_()

    about = f"Surnia {__version__}\n\nAn editor and reasoner for OWL ontologies with rules."
    window.menus.add(window.menus.help, "Syntax &Reference", show_reference, "F1", icon="help")
    window.menus.add(window.menus.help, "&About Surnia", lambda: tell(window, "About Surnia", about))


def _toolbar(window: MainWindow) -> None:
    actions = window.menus.actions
    bar = window.toolbar
    bar.setMovable(False)
    bar.setIconSize(QSize(16, 16))
    bar.toggleViewAction().setVisible(False)
    bar.addActions([actions["New"], actions["Open"], actions["Save"]])
    bar.addSeparator()
    run = titled_button("Run", actions["Run"].toolTip(), "run")
    run.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    run.clicked.connect(actions["Run"].trigger)
    icons.assign(run, "run", "on_accent")
    bar.addWidget(run)
    for name in ("Stop", "Live Reasoning"):
        bar.addAction(actions[name])
        button = bar.widgetForAction(actions[name])
        assert isinstance(button, QToolButton)
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    bar.addSeparator()
    caption = label("Semantics ", "muted")
    caption.setBuddy(window.chooser)
    for widget in (caption, window.chooser, window.chooser.summary):
        bar.addWidget(widget)
    bar.addActions([actions["Command Palette"], actions["Syntax Reference"]])


def _send_to_focus(method: str) -> None:
    if act := getattr(QApplication.focusWidget(), method, None):
        act()


def _ask_number(
    window: MainWindow, title: str, text: str, value: int, most: int, then: Callable[[int], object]
) -> None:
    dialog = QInputDialog(window)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setWindowTitle(title)
    dialog.setLabelText(f"{text}:")
    dialog.setIntRange(0, most)
    dialog.setIntValue(value)
    dialog.intValueSelected.connect(then)
    dialog.open()


def _open_context_menu(window: MainWindow, edit: PaneEdit, point: QPoint) -> None:
    if not edit.textCursor().hasSelection() and edit.viewport().underMouse():
        edit.setTextCursor(edit.cursorForPosition(point))
    menu = QMenu(edit)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    for name in _IN_CONTEXT_MENU:
        if name:
            menu.addAction(window.menus.actions[name])
        else:
            menu.addSeparator()
    menu.popup(edit.viewport().mapToGlobal(point))
