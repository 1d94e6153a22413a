"""The semantics chooser."""

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QWheelEvent
from PySide6.QtWidgets import QComboBox, QSizePolicy, QStyledItemDelegate, QStyleOptionViewItem

from editor import theme
from editor.session import Session
from editor.views.table import Index
from editor.widgets import ElidedLabel
from reasoning.semantics.registry import DEFAULT_SEMANTICS, SEMANTICS


class SemanticsChooser(QComboBox):
    """Shows the header's `@semantics` line, and edits it."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._document = session.document
        self.setAccessibleName("Semantics")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.setMaxVisibleItems(len(SEMANTICS))
        self.setItemDelegate(_WithSummary(self))
        self.summary = ElidedLabel()
        self.summary.setContentsMargins(6, 0, 6, 0)
        self.summary.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        for number, semantics in enumerate(SEMANTICS.values()):
            self.addItem(semantics.name)
            self.setItemData(number, semantics.summary, Qt.ItemDataRole.AccessibleDescriptionRole)
        self._guess()
        self._document.loaded.connect(self._guess)
        self.currentTextChanged.connect(self.choose)
        session.checked.connect(lambda analysis: self.show_choice(analysis.report.semantics))

    def _guess(self) -> None:
        """The first check of a large file takes a while."""
        lines = (line.partition("%")[0].split() for line in self._document.buffers["header"].lines)
        self.show_choice(
            next((words[-1] for words in lines if words[:1] == ["@semantics"]), DEFAULT_SEMANTICS)
        )

    def show_choice(self, name: str) -> None:
        with QSignalBlocker(self):
            self.setCurrentIndex(self.findText(name))
        self.summary.setText(SEMANTICS[name].summary if name in SEMANTICS else "Choose a semantics.")

    def choose(self, name: str) -> None:
        from reasoning.assist.snippets import with_semantics

        self.show_choice(name)
        self._document.replace_panes({"header": with_semantics(self._document.buffers["header"].text, name)})

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 8)
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        """A stray scroll must not edit the document."""
        event.ignore()


class _WithSummary(QStyledItemDelegate):
    """Each name in the list has its meaning beside it."""

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        metrics = option.fontMetrics
        width = self._indent(option) + metrics.horizontalAdvance(SEMANTICS[index.data()].summary)
        return QSize(width + 12, metrics.height() + 12)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        painter.setPen(QColor(theme.current().muted))
        area = option.rect.adjusted(self._indent(option), 0, 0, 0)
        painter.drawText(area, Qt.AlignmentFlag.AlignVCenter, SEMANTICS[index.data()].summary)

    def _indent(self, option: QStyleOptionViewItem) -> int:
        return max(map(option.fontMetrics.horizontalAdvance, SEMANTICS)) + 28
