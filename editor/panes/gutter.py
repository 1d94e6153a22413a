"""The margin of a pane: line numbers, marks for problems and tests, and handles for folds."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QToolTip, QWidget

from editor import icons, theme
from editor.panes.code_edit import CodeEdit
from editor.widgets import literal_tip

ICON = 14
HANDLE = 12
_ICON_COLOURS = {"error": "error", "fail": "error", "warning": "warning", "pass": "success", "info": "accent"}
"""From the most urgent to the least."""


class Gutter(QWidget):
    clicked = Signal(int)
    """The line beside which the user clicked."""

    def __init__(self, edit: CodeEdit, file_line: Callable[[int], int]) -> None:
        super().__init__(edit)
        self._edit = edit
        self._file_line = file_line
        self.has_folds = False
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def width_for(self, last_line: int) -> int:
        digits = max(len(str(last_line)), 2)
        return ICON + HANDLE + 4 + digits * self._edit.fontMetrics().horizontalAdvance("9")

    def icon_at(self, line: int) -> str | None:
        kinds = {mark.kind for mark in self._edit.decorations.marks_at(line)}
        return next((kind for kind in _ICON_COLOURS if kind in kinds), None)

    def paintEvent(self, event: QPaintEvent) -> None:
        edit, colours = self._edit, theme.current()
        height, right = edit.fontMetrics().height(), self.width() - HANDLE
        current = edit.textCursor().blockNumber()
        inset, muted, align = (height - ICON) // 2, QColor(colours.muted), Qt.AlignmentFlag.AlignRight.value
        marked = any(edit.decorations.layers.values())
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), QColor(colours.base))
            painter.setFont(edit.font())
            painter.setPen(muted)
            for block, top in edit.visible_blocks():
                line = block.blockNumber()
                if line == current:
                    painter.setPen(QColor(colours.text))
                painter.drawText(0, top, right, height, align, str(self._file_line(line) or ""))
                if line == current:
                    painter.setPen(muted)
                if marked and (kind := self.icon_at(line)):
                    icons.icon(kind, _ICON_COLOURS[kind]).paint(painter, 3, top + inset, ICON, ICON)
                if self.has_folds and block.next().isValid() and not block.next().isVisible():
                    icons.icon("right", "accent").paint(painter, right, top + inset, HANDLE, ICON)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.clicked.emit(self._edit.cursorForPosition(event.position().toPoint()).blockNumber())

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() is QEvent.Type.ToolTip:
            line = self._edit.cursorForPosition(event.pos()).blockNumber()
            notes = [mark.note for mark in self._edit.decorations.marks_at(line) if mark.note]
            QToolTip.showText(event.globalPos(), literal_tip("\n".join(notes)), self)
            return True
        return super().event(event)
