"""The names of the knowledge base, by kind, with a search."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QTreeWidgetItem, QWidget

from editor import icons, theme
from editor.jobs import assist_jobs
from editor.jobs.assist_jobs import OutlineGroup
from editor.jobs.driver import Job
from editor.session import Session
from editor.slices import Sliced
from editor.widgets import column, hint_label, literal_tip, plain_tree, row, search_field

LISTED = 300
"""Of each kind. The search finds the others."""
KIND_ICONS = {
    "class": ("class", "open"),
    "object property": ("property", "open"),
    "data property": ("property", "value"),
    "relation": ("property", "open"),
    "closed predicate": ("predicate", "closed"),
    "datatype": ("class", "value"),
    "annotation property": ("property", "muted"),
    "individual": ("individual", "text"),
    "variable": ("individual", "variable"),
}
HINT = "Classes, properties, individuals and closed predicates are listed here as you write them."
_NAME, _KIND = Qt.ItemDataRole.UserRole, Qt.ItemDataRole.UserRole + 1


def _heading(kind: str) -> str:
    return (kind.replace("property", "propertie") + ("es" if kind == "class" else "s")).capitalize()


class OutlineView(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._groups: list[OutlineGroup] = []
        self._items: dict[str, QTreeWidgetItem] = {}
        self._closed = {"annotation property", "datatype"}
        self._job: Job | None = None
        self._is_checked = False
        self._filling = Sliced(self)
        self.search = search_field("Find a name", "Find a name in the outline")
        self.tree = plain_tree("Outline")
        self.tree.setIndentation(8)
        self.tree.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.empty = hint_label("Reading…")
        self.tree.viewport().setLayout(column(self.empty))
        self.setLayout(column(row(self.search), self.tree))
        self.setFocusProxy(self.search)
        self.search.textChanged.connect(self._ask)
        self.search.returnPressed.connect(lambda: self._go(next(iter(self._items.values()), None)))
        self.tree.itemClicked.connect(self._go)
        self.tree.itemActivated.connect(self._go)
        self.tree.currentItemChanged.connect(self._announce)
        self.tree.itemCollapsed.connect(lambda item: self._closed.add(item.data(0, _KIND)))
        self.tree.itemExpanded.connect(lambda item: self._closed.discard(item.data(0, _KIND)))
        session.checked.connect(self._on_check)
        session.name_selected.connect(self._follow)
        session.document.loaded.connect(self._reset)

    def redraw(self) -> None:
        self._filling.start(self._fill())

    def showEvent(self, event: QShowEvent) -> None:
        if self._is_checked:
            self._ask()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Down and self._items:
            self.tree.setFocus()
            self.tree.setCurrentItem(next(iter(self._items.values())))
        else:
            super().keyPressEvent(event)

    def _on_check(self) -> None:
        self._is_checked = True
        self._ask()

    def _reset(self) -> None:
        self._is_checked = False
        self.search.clear()
        self._show([])
        self.empty.setText("Reading…")

    def _ask(self) -> None:
        if self._job:
            self._job.drop()
        if self._is_checked and self.isVisible():
            self._job = self._session.assist(
                assist_jobs.outline, self.search.text(), LISTED, done=self._show, reuse=True
            )

    def _show(self, groups: list[OutlineGroup]) -> None:
        self.empty.setText("No name or label holds that." if self.search.text() else HINT)
        self.empty.setVisible(not groups)
        if groups != self._groups:
            self._groups = groups
            self.redraw()

    def _fill(self) -> Iterator[None]:
        scrolled, muted = self.tree.verticalScrollBar().value(), QColor(theme.current().muted)
        self._items = {}
        self.tree.clear()
        for group in self._groups:
            heading = QTreeWidgetItem(self.tree, [f"{_heading(group.kind)}  {group.total:,}"])
            heading.setData(0, _KIND, group.kind)
            heading.setForeground(0, muted)
            icon = icons.icon(*KIND_ICONS[group.kind])
            for entry in group.items:
                name = (
                    entry.name.rpartition("/")[0]
                    if group.kind in ("closed predicate", "relation")
                    else entry.name
                )
                is_opaque = entry.label and sum(map(str.isdigit, name)) > 3
                item = QTreeWidgetItem(heading, [entry.label if is_opaque else entry.name])
                item.setIcon(0, icon)
                item.setData(0, _NAME, name)
                item.setToolTip(0, literal_tip("\n".join(filter(None, (entry.name, entry.label, entry.iri)))))
                self._items.setdefault(name, item)
                yield
            if group.total > len(group.items):
                more = QTreeWidgetItem(heading, [f"{group.total - len(group.items):,} more: search above"])
                more.setForeground(0, muted)
            heading.setExpanded(group.kind not in self._closed or bool(self.search.text()))
        self.tree.doItemsLayout()
        self.tree.verticalScrollBar().setValue(scrolled)

    def _go(self, item: QTreeWidgetItem | None) -> None:
        if item and (name := item.data(0, _NAME)):
            self._session.definition_requested.emit(name)

    def _announce(self, item: QTreeWidgetItem | None) -> None:
        if item and self.tree.hasFocus() and (name := item.data(0, _NAME)):
            self._session.name_selected.emit(name, self)

    def _follow(self, name: str, source: object) -> None:
        item = self._items.get(name)
        if item and source is not self and (parent := item.parent()) and parent.isExpanded():
            self.tree.setCurrentItem(item)
