"""The strip under a plot: a colour bar, or a key to its curves. One height keeps panes aligned."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from moveout.base.plots import colours, round_step
from moveout_app.render.marks import pen
from moveout_app.render.view import PlotView

_MARGIN, _LONGEST_BAR, _PIXELS_PER_TICK = 10, 360, 55


class Footer(QWidget):
    """It follows what its views draw: the first colour bar, with the key beside it if that fits."""

    has_bar = has_key = True

    def __init__(self, *views: PlotView) -> None:
        super().__init__()
        self._views: list[PlotView] = []
        for view in views:
            self.follow(view)
        self.title = ""
        self.levels = 0.0, 1.0
        self._colour_map = ""
        self.key: Sequence[tuple[str, str]] = ()
        self.setFixedHeight(2 * self.fontMetrics().height() + 6)

    def follow(self, view: PlotView) -> None:
        self._views.append(view)
        view.drawn.connect(self._refresh)

    def _refresh(self) -> None:
        before = self.title, self.levels, self._colour_map, self.key
        entries = [one for view in self._views for one in (*view.description.key, *view.hints)]
        self.key = sorted(dict.fromkeys(entries * self.has_key), key=lambda entry: not entry[1])
        self._colour_map = ""
        for view in reversed(self._views):
            if self.has_bar and (bar := view.description.colour_bar):
                scale = view.unit.scale(bar.quantity)
                self.title = view.unit.label(bar.name, bar.quantity)
                self.levels = bar.levels[0] * scale, bar.levels[1] * scale
                self._colour_map = bar.colour_map
        if before != (self.title, self.levels, self._colour_map, self.key):
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().base())
            start = self._paint_scale(painter) if self._colour_map else _MARGIN
            widths = [self.fontMetrics().horizontalAdvance(name) + 30 for name, _ in self.key]
            on_first_line = (len(widths) + 1) // 2
            needed = max(sum(widths[:on_first_line]), sum(widths[on_first_line:]))
            if not self._colour_map or start + needed <= self.width():
                self._paint_key(painter, start)

    def _paint_scale(self, painter: QPainter) -> int:
        """Returns where the room beside it begins."""
        metrics = self.fontMetrics()
        line, room = metrics.height(), self.width() - 2 * _MARGIN
        title = metrics.elidedText(self.title, Qt.TextElideMode.ElideRight, room * 2 // 3)
        start = _MARGIN + metrics.horizontalAdvance(title) + 12
        bar = QRect(start, 3, min(self.width() - start - 2 * _MARGIN, _LONGEST_BAR), line - 4)
        painter.drawText(_MARGIN, metrics.ascent(), title)
        table = colours.lookup_table(self._colour_map)
        painter.drawImage(bar, QImage(table.data, 256, 1, QImage.Format.Format_RGBA8888).copy())
        low, high = self.levels
        for tick in _ticks(low, high, max(bar.width() // _PIXELS_PER_TICK, 2)):
            x = bar.left() + round((tick - low) / (high - low) * (bar.width() - 1))
            painter.drawLine(x, bar.bottom(), x, bar.bottom() + 3)
            label = QRect(x - 40, line + 2, 80, line)
            painter.drawText(label, Qt.AlignmentFlag.AlignCenter, f"{tick:g}")
        return bar.right() + 3 * _MARGIN

    def _paint_key(self, painter: QPainter, start: int) -> None:
        metrics = self.fontMetrics()
        x, y = start, metrics.ascent()
        for name, colour in self.key:
            swatch = 18 if colour else 0
            width = swatch + metrics.horizontalAdvance(name)
            if x > start and x + width > self.width():
                x, y = start, y + metrics.height()
            if y > self.height():
                return
            if colour == colours.ON_SPECTRUM:
                painter.fillRect(x - 1, y - 6, 16, 5, pen(colours.NEUTRAL).color())
            if colour:
                painter.fillRect(x, y - 5, 14, 3, pen(colour).color())
            room = self.width() - x - swatch
            painter.drawText(
                x + swatch, y, metrics.elidedText(name, Qt.TextElideMode.ElideRight, room)
            )
            x += width + 12


def _ticks(low: float, high: float, most: int) -> list[float]:
    step = round_step((high - low) / (most + 1))
    return [step * k for k in range(math.ceil(low / step), math.floor(high / step) + 1)]
