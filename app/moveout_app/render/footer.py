"""The strip under a plot: a colour bar, or a key to its curves. One height keeps panes aligned."""

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from moveout.base import Unit
from moveout.base.plots import Picture
from moveout_app.render import colours
from moveout_app.render.ticks import round_step

_MARGIN, _LONGEST_BAR, _PIXELS_PER_TICK = 10, 360, 55


class Footer(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.title = ""
        self.levels = 0.0, 1.0
        self._colour_map = ""
        self._key: Sequence[tuple[str, str]] = ()
        self.setFixedHeight(2 * self.fontMetrics().height() + 6)

    def show_scale(self, picture: Picture, unit: Unit, colour_map: str) -> None:
        scale = unit.scale(picture.panel.quantity)
        self.title = unit.label(picture.panel.name, picture.panel.quantity)
        self.levels = picture.levels[0] * scale, picture.levels[1] * scale
        self._colour_map = colour_map
        self.update()

    def show_key(self, *key: tuple[str, str]) -> None:
        """Each entry is a name and the colour of its line; without a colour it is plain text."""
        if key != self._key or self._colour_map:
            self._key, self._colour_map = key, ""
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().base())
            if self._colour_map:
                self._paint_scale(painter)
            else:
                self._paint_key(painter)

    def _paint_scale(self, painter: QPainter) -> None:
        metrics = self.fontMetrics()
        line, room = metrics.height(), self.width() - 2 * _MARGIN
        title = metrics.elidedText(self.title, Qt.TextElideMode.ElideRight, room * 2 // 3)
        start = _MARGIN + metrics.horizontalAdvance(title) + 12
        bar = QRect(start, 3, min(self.width() - start - 2 * _MARGIN, _LONGEST_BAR), line - 4)
        painter.drawText(_MARGIN, metrics.ascent(), title)
        table = np.ascontiguousarray(colours.lookup_table(self._colour_map))
        painter.drawImage(bar, QImage(table.data, 256, 1, QImage.Format.Format_RGB888).copy())
        low, high = self.levels
        for tick in _ticks(low, high, max(bar.width() // _PIXELS_PER_TICK, 2)):
            x = bar.left() + round((tick - low) / (high - low) * (bar.width() - 1))
            painter.drawLine(x, bar.bottom(), x, bar.bottom() + 3)
            label = QRect(x - 40, line + 2, 80, line)
            painter.drawText(label, Qt.AlignmentFlag.AlignCenter, f"{tick:g}")

    def _paint_key(self, painter: QPainter) -> None:
        metrics = self.fontMetrics()
        x, y = _MARGIN, metrics.ascent()
        for name, colour in self._key:
            swatch = 18 if colour else 0
            width = swatch + metrics.horizontalAdvance(name)
            if x > _MARGIN and x + width > self.width():
                x, y = _MARGIN, y + metrics.height()
            if y > self.height():
                return
            if colour:
                painter.fillRect(x, y - 5, 14, 3, colours.pen(colour).color())
            room = self.width() - x - swatch
            painter.drawText(
                x + swatch, y, metrics.elidedText(name, Qt.TextElideMode.ElideRight, room)
            )
            x += width + 12


def _ticks(low: float, high: float, most: int) -> list[float]:
    step = round_step((high - low) / (most + 1))
    return [step * k for k in range(math.ceil(low / step), math.floor(high / step) + 1)]
