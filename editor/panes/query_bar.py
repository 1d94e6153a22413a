"""The line in which to ask a question, with the file's own queries one click away."""

from functools import partial

from PySide6.QtCore import QMimeData, QSize, Qt, Signal
from PySide6.QtGui import QFont, QKeyEvent
from PySide6.QtWidgets import QMenu, QPlainTextEdit, QSizePolicy, QToolButton, QWidget

from editor.buffer import Buffer
from editor.document import Document
from editor.panes.code_edit import CodeEdit
from editor.widgets import label, literal_title, row, tool_button

MAX_LISTED = 40


class QueryField(CodeEdit):
    entered = Signal()

    def __init__(self, buffer: Buffer) -> None:
        super().__init__(buffer, "Query")
        buffer.document.setUndoRedoEnabled(True)
        self.setObjectName("queryField")
        self.setPlaceholderText("Ask a query, or name a class")
        self.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setTabChangesFocus(True)

    def sizeHint(self) -> QSize:
        return QSize(200, self.fontMetrics().height() + 12)

    def minimumSizeHint(self) -> QSize:
        return QSize(80, self.sizeHint().height())

    def focusNextPrevChild(self, forward: bool) -> bool:
        """Tab takes a completion, if one is offered."""
        return not (self.completions and self.completions.isVisible()) and super().focusNextPrevChild(forward)

    def handle_key(self, event: QKeyEvent) -> bool:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.entered.emit()
        elif event.key() == Qt.Key.Key_Escape:
            self.buffer.become([""])
        else:
            return False
        return True

    def insertFromMimeData(self, source: QMimeData) -> None:
        self.insertPlainText(" ".join(source.text().splitlines()))


class QueryBar(QWidget):
    """While the bar is empty, a run answers the file's queries."""

    run_requested = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.file_queries: list[str] = []
        self.field = QueryField(Buffer("queries", self))
        self.menu = QMenu(self)
        choose = tool_button("down", "The file's queries")
        choose.setMenu(self.menu)
        choose.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.keep = tool_button("keep", "Keep this query in the file", self._keep)
        self.clear = tool_button("close", "Clear, to run the file's queries (Esc)", lambda: self.ask(""))
        layout = row(label("?-", "muted"), self.field, self.clear, self.keep, choose)
        layout.setSpacing(3)
        self.setLayout(layout)
        self.menu.aboutToShow.connect(self._list_queries)
        self.field.entered.connect(self.run_requested)
        self.field.textChanged.connect(self._update)
        document.loaded.connect(lambda: self.field.buffer.become([""]))
        self._update()

    @property
    def text(self) -> str:
        return self.field.buffer.text.strip()

    def set_code_font(self, font: QFont) -> None:
        self.field.setFont(font)
        self.field.buffer.document.setDefaultFont(font)
        self.field.updateGeometry()

    def ask(self, text: str) -> None:
        self.field.buffer.become([text])
        self.run_requested.emit()

    def _update(self) -> None:
        self.clear.setVisible(bool(self.text))
        self.keep.setVisible(bool(self.text))

    def _list_queries(self) -> None:
        self.menu.clear()
        self.menu.addAction("All queries of the file", lambda: self.ask(""))
        self.menu.addSeparator()
        for query in self.file_queries[:MAX_LISTED]:
            title = self.fontMetrics().elidedText(query, Qt.TextElideMode.ElideRight, 560)
            self.menu.addAction(literal_title(title), partial(self.ask, query))

    def _keep(self) -> None:
        body = self.text.removeprefix("?-").removesuffix(".").strip()
        self._document.append({"queries": f"?- {body}."})
        self.ask("")
