"""The syntax reference, beside the window."""

import re

from PySide6.QtGui import QTextCursor, QTextDocument
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from editor.bundled import reference
from editor.widgets import column, named, row, search_field


def _plain(markdown: str) -> str:
    """Without links, whose pages are not here, and without code in headings, which Qt garbles."""
    markdown = re.sub(r"\[([^\]\n]+)\]\([\w#.-]*(?:\.md|#)[\w#-]*\)", r"\1", markdown)
    return re.sub(r"(?m)^#+ .*", lambda heading: heading[0].replace("`", ""), markdown)


class Reference(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Syntax Reference — Surnia")
        self.field = search_field("Find in the reference (Enter for the next)", "Find in the reference")
        self.page = named(QTextBrowser(openLinks=False), "Syntax reference")
        self.page.document().setDocumentMargin(18)
        features = QTextDocument.MarkdownFeature
        self.page.document().setMarkdown(
            _plain(reference()), features.MarkdownDialectGitHub | features.MarkdownNoHTML
        )
        block = self.page.document().begin()
        while block.isValid():
            if (spacing := block.blockFormat()).headingLevel():
                spacing.setTopMargin(20)
                spacing.setBottomMargin(6)
                QTextCursor(block).setBlockFormat(spacing)
            block = block.next()
        self.page.moveCursor(QTextCursor.MoveOperation.Start)
        self.setLayout(column(row(self.field), self.page))
        self.resize(860, 640)
        self.field.textChanged.connect(self._find_first)
        self.field.returnPressed.connect(self._find_next)

    def _find_next(self) -> None:
        if not self.page.find(self.field.text()):
            self._find_first()

    def _find_first(self) -> None:
        self.page.moveCursor(QTextCursor.MoveOperation.Start)
        self.page.find(self.field.text())
