"""Text as the window shows it. A user's words are never read as markup."""

import re
from html import escape

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel


def plain_label(text: str = "", wrap: bool = False) -> QLabel:
    return QLabel(text, wordWrap=wrap, textFormat=Qt.TextFormat.PlainText)


class Caption(QLabel):
    """One line that gives way: what follows a comma or a colon goes first, and then its end."""

    def __init__(self, text: str = "") -> None:
        super().__init__(text, textFormat=Qt.TextFormat.PlainText)

    @property
    def shown(self) -> str:
        text, metrics = self.text(), self.fontMetrics()
        room = self.contentsRect().width()
        if metrics.horizontalAdvance(text) > room:
            text = re.split("[,:] ", text)[0]
        return metrics.elidedText(text, Qt.TextElideMode.ElideRight, room + 1)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip:
            self.setToolTip("" if self.shown == self.text() else f"<p>{escape(self.text())}</p>")
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.drawText(self.contentsRect(), self.alignment(), self.shown)


def without_mnemonics(text: str) -> str:
    """For a menu or a button, where & marks a shortcut."""
    return text.replace("&", "&&")
