"""Text as the window shows it. A user's words are never read as markup."""

import re
from html import escape

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QFont, QFontInfo, QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QLabel, QWidget


def plain_label(text: str = "", wrap: bool = False) -> QLabel:
    return QLabel(text, wordWrap=wrap, textFormat=Qt.TextFormat.PlainText)


def brief(text: str) -> str:
    """What comes before any comma or colon."""
    return re.split("[,:] ", text)[0]


def fitted(text: str, metrics: QFontMetrics, room: int) -> str:
    """Text that gives way: what follows a comma or a colon goes first, and then its end."""
    if metrics.horizontalAdvance(text) > room:
        text = brief(text)
    return metrics.elidedText(text, Qt.TextElideMode.ElideRight, room + 1)


def scaled_font(font: QFont, scale: float) -> QFont:
    scaled = QFont(font)
    if font.pixelSize() > 0:
        scaled.setPixelSize(round(scale * font.pixelSize()))
    else:
        scaled.setPointSizeF(scale * font.pointSizeF())
    return scaled


def magnify(widget: QWidget, scale: float) -> None:
    """Set all the type in a widget to so many times the usual size. Plots' lines follow it."""
    widget.setFont(QFont() if scale == 1 else scaled_font(QApplication.font(), scale))


def magnification(widget: QWidget) -> float:
    """How many times the usual size its type is."""
    return widget.fontInfo().pixelSize() / QFontInfo(QApplication.font()).pixelSize()


class Caption(QLabel):
    """One line of plain text, `fitted` to its room."""

    def __init__(self, text: str = "") -> None:
        super().__init__(text, textFormat=Qt.TextFormat.PlainText)

    @property
    def shown(self) -> str:
        return fitted(self.text(), self.fontMetrics(), self.contentsRect().width())

    @property
    def cut_labels(self) -> list[str]:
        """Its text, if even the part before any comma or colon is cut short."""
        is_whole = self.shown in (self.text(), brief(self.text()))
        return [] if is_whole else [self.text()]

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
