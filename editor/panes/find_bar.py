"""Find and replace, across all the panes."""

import re

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from editor.panes.area import PaneArea
from editor.widgets import (
    button,
    column,
    label,
    named,
    row,
    search_field,
    set_tone,
    titled_button,
    tool_button,
)

MAX_COUNTED = 9999


class FindBar(QWidget):
    def __init__(self, area: PaneArea) -> None:
        super().__init__()
        self._area = area
        self._refreshing = QTimer(self, singleShot=True, interval=200)
        self.field = search_field("Find in all panes", "Find")
        self.replacement = named(QLineEdit(placeholderText="Replace with"), "Replace with")
        self.match_case = titled_button("Aa", "Match case")
        self.whole_words = titled_button("Word", "Whole words only")
        self.match_case.setCheckable(True)
        self.whole_words.setCheckable(True)
        self.count = label(tone="muted")
        self.replace_one = button("Replace", self._replace)
        self.replace_all = button("Replace All", self._replace_all)
        self._replacing = QWidget()
        self._replacing.setLayout(second := row(self.replacement, self.replace_one, self.replace_all))
        second.setContentsMargins(6, 0, 6, 6)
        first = row(
            self.field,
            self.count,
            self.match_case,
            self.whole_words,
            tool_button("up", "Previous match", lambda: self.step(-1)),
            tool_button("down", "Next match", lambda: self.step(1)),
            tool_button("close", "Close", self.dismiss),
        )
        self.setLayout(column(first, self._replacing))
        self.setTabOrder(self.field, self.replacement)
        self.hide()
        for changed in (self.field.textChanged, self.match_case.toggled, self.whole_words.toggled):
            changed.connect(self._search)
        self._refreshing.timeout.connect(self._refresh)
        area.document.edited.connect(self._on_edit)
        area.document.loaded.connect(self._on_edit)

    def start(self, *, replacing: bool) -> None:
        selected = self._area.active.textCursor().selectedText()
        self._replacing.setVisible(replacing)
        self.show()
        if selected and "\u2029" not in selected:
            self.field.setText(selected)
        self.field.setFocus()
        self.field.selectAll()
        self._refresh()

    def dismiss(self) -> None:
        self.hide()
        self._refresh()
        self._area.active.setFocus()

    def step(self, direction: int) -> None:
        """Select the next match, or the previous one; 0 stays on a match at the cursor."""
        pattern, area = self._pattern(), self._area
        if pattern is None:
            return
        edits = list(area.edits.values())
        cursor, at = area.active.textCursor(), edits.index(area.active)
        position = cursor.selectionEnd() if direction > 0 else cursor.selectionStart()
        line, column = area.active.buffer.place_of(position)
        offset = sum(map(len, area.active.buffer.lines[:line])) + line + column
        for turn in range(len(edits) + 1):
            edit = edits[(at + turn * (direction or 1)) % len(edits)]
            text = edit.buffer.text
            if direction < 0:
                found = _last(pattern, text, len(text) if turn else offset)
            else:
                found = pattern.search(text, 0 if turn else offset)
            if found:
                line, column = (
                    text.count("\n", 0, found.start()),
                    found.start() - text.rfind("\n", 0, found.start()) - 1,
                )
                area.panes[edit.buffer.name].set_open(True)
                if area.active is not edit:
                    area.active.select(area.active.place)
                    if area.active.hasFocus():
                        edit.setFocus()
                    area.active = edit
                edit.select((line, column), (line, column + len(found[0])))
                return

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.dismiss()
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif self.replacement.hasFocus():
            self._replace()
        else:
            self.step(-1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1)

    def _pattern(self) -> re.Pattern[str] | None:
        sought = re.escape(self.field.text())
        if sought and self.whole_words.isChecked():
            sought = rf"(?<!\w){sought}(?!\w)"
        return re.compile(sought, 0 if self.match_case.isChecked() else re.IGNORECASE) if sought else None

    def _search(self) -> None:
        self._refresh()
        self.step(0)

    def _on_edit(self) -> None:
        if self.isVisible():
            self._refreshing.start()

    def _refresh(self) -> None:
        pattern = self._pattern() if self.isVisible() else None
        found = 0
        for edit in self._area.edits.values():
            edit.decorations.sought = pattern
            edit.restyle()
            found += pattern.subn("", edit.buffer.text, MAX_COUNTED + 1)[1] if pattern else 0
        text = f"Over {MAX_COUNTED:,}" if found > MAX_COUNTED else f"{found:,} found" if found else "No match"
        self.count.setText(text if pattern else "")
        set_tone(self.count, "muted" if found else "error")

    def _replace(self) -> None:
        pattern, edit = self._pattern(), self._area.active
        if pattern and pattern.fullmatch(edit.textCursor().selectedText()) and not edit.isReadOnly():
            edit.insertPlainText(self.replacement.text())
        self.step(1)

    def _replace_all(self) -> None:
        if pattern := self._pattern():
            document, new = self._area.document, self.replacement.text().replace("\\", "\\\\")
            results = {name: pattern.subn(new, buffer.text) for name, buffer in document.buffers.items()}
            document.replace_panes({name: text for name, (text, count) in results.items() if count})
            self._refreshing.stop()
            self.count.setText(f"{sum(count for _, count in results.values()):,} replaced")


def _last(pattern: re.Pattern[str], text: str, end: int) -> re.Match[str] | None:
    last = None
    for found in pattern.finditer(text):
        if found.start() >= end:
            break
        last = found
    return last
