"""An axis on the screen: its line, numbers and name, all kept whole within the plot's frame."""

import math
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter

from moveout.base import Unit
from moveout.base.plots import PlotAxis, Range
from moveout_app.render.text import brief, scaled_font
from moveout_app.render.ticks import Ruler, Tick

_TICK_PIXELS, _CLEARANCE = 4, 2
_USUAL_NUMBER = "-0.000"
"""An upright axis has at least the room for this, so that plots over one another line up."""
_NAME_SIZES = 1.0, 0.9, 0.8
_CENTRED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip


class AxisStrip(pg.GraphicsWidget):
    """It lies to the "left", "top" or "bottom" of the data, and takes the room that it needs."""

    def __init__(self, side: str, frame: pg.GraphicsWidget) -> None:
        super().__init__(frame)
        self.name, self._side, self._is_upright = "", side, side == "left"
        self._axis, self._unit, self._shown = PlotAxis(""), Unit.METRE, (0.0, 1.0)
        self._ticks: tuple[object, list[Tick]] = None, []
        self.setZValue(0.5)  # Over the images.

    def describe(self, axis: PlotAxis, unit: Unit, shown: Range) -> None:
        """`shown` are the places at its left and right ends, or at its top and bottom."""
        if (axis, unit, shown) != (self._axis, self._unit, self._shown):
            self._axis, self._unit, self._shown = axis, unit, shown
            self.name = axis.label(unit)
            self.update()
        self._take_room()

    def _take_room(self) -> None:
        metrics = QFontMetricsF(self.font())
        is_named = self._is_upright or bool(self.name)
        room = _TICK_PIXELS + _CLEARANCE + metrics.height() * is_named
        if self._is_upright:
            numbers = (_USUAL_NUMBER, *(tick.text for tick in self.ticks))
            room += max(map(metrics.horizontalAdvance, numbers)) + _CLEARANCE
            self.setFixedWidth(math.ceil(room) * self.isVisible())
        else:
            self.setFixedHeight(math.ceil(room + metrics.height()) * self.isVisible())

    @property
    def ticks(self) -> list[Tick]:
        sources = self._axis, self._unit, self._shown, self._length, self._reach, self.font()
        if sources != self._ticks[0]:
            self._ticks = sources, self._find_ticks()
        return self._ticks[1]

    @property
    def cut_labels(self) -> list[str]:
        """Its name if that is cut short, or a word on its numbers if they give no scale."""
        faults = [self.name] if "…" in self._fitted_name()[0] else []
        axis, (first, last) = self._axis, self._shown
        has_two = axis.ticks is None and not (axis.has_whole_ticks and abs(last - first) < 2)
        if has_two and len(self.ticks) < 2:
            faults.append(f"{self.name}: fewer than two numbers")
        return faults if self.isVisible() else []

    def resizeEvent(self, *_: object) -> None:
        self._take_room()

    def boundingRect(self) -> QRectF:
        return self.mapRectFromParent(self.parentItem().rect())

    def paint(self, painter: QPainter, *_: Any) -> None:
        palette, size = self.getViewWidget().palette(), self.size()
        line = QFontMetricsF(self.font()).height()
        # `edge` is the side that touches the data, and `way` leads from it to the name.
        edge = {"left": size.width() - 1, "top": size.height() - 1, "bottom": 0}[self._side]
        way, ticks = (1 if self._side == "bottom" else -1), self.ticks
        lines = [(0.0, edge, self._length, edge)]
        lines += [(tick.at, edge, tick.at, edge + way * _TICK_PIXELS) for tick in ticks]
        if self._is_upright:
            lines = [(y, x, to_y, to_x) for x, y, to_x, to_y in lines]
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(palette.placeholderText().color())
        painter.drawLines([QLineF(*ends) for ends in lines])
        painter.setPen(palette.text().color())
        painter.setFont(self.font())
        near = edge + way * (_TICK_PIXELS + 1)
        for _at, text, start, stop in ticks:
            if self._is_upright:
                right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
                box = QRectF(0, start, near - _CLEARANCE, stop - start)
                painter.drawText(box, right | Qt.TextFlag.TextDontClip, text)
            else:
                box = QRectF(start, min(near, near + way * line), stop - start, line)
                painter.drawText(box, _CENTRED, text)
        self._paint_name(painter, size.height() - line if way > 0 else 0, line)

    def _paint_name(self, painter: QPainter, top: float, line: float) -> None:
        text, font = self._fitted_name()
        length, (low, high) = QFontMetricsF(font).horizontalAdvance(text), self._reach
        start = max(min((self._length - length) / 2, high - length), low)
        painter.setFont(font)
        if self._is_upright:
            painter.rotate(-90)
            start = -start - length
        painter.drawText(QRectF(start, top, length, line), _CENTRED, text)

    def _fitted_name(self) -> tuple[str, QFont]:
        """Short of room, it shrinks a little; then it loses its datum and what follows a comma."""
        room, axis = self._reach[1] - self._reach[0], self._axis
        short = self._unit.label(brief(axis.name), axis.quantity)
        for text in (self.name, short):
            for size in _NAME_SIZES:
                metrics = QFontMetricsF(font := scaled_font(self.font(), size))
                if metrics.horizontalAdvance(text) <= room:
                    return text, font
        return metrics.elidedText(short, Qt.TextElideMode.ElideMiddle, room), font

    def _find_ticks(self) -> list[Tick]:
        axis, (first, last), metrics = self._axis, self._shown, QFontMetricsF(self.font())
        measure = (lambda _: metrics.ascent()) if self._is_upright else metrics.horizontalAdvance
        ruler = Ruler(self._shown, (0, self._length), self._reach, measure, 1.3 * metrics.height())
        given = axis.placed_ticks((min(first, last), max(first, last)), self._unit)
        if given is not None:
            return ruler.given_ticks(given)
        scale = self._unit.scale(axis.quantity)
        ruler = ruler._replace(values=(first * scale, last * scale))
        return ruler.round_ticks(axis.has_whole_ticks)

    @property
    def _length(self) -> float:
        return float(self.size().height() if self._is_upright else self.size().width())

    @property
    def _reach(self) -> Range:
        """The ends of the frame, measured along the axis from its start."""
        frame = self.boundingRect().adjusted(1, 1, -1, -1)
        return (frame.top(), frame.bottom()) if self._is_upright else (frame.left(), frame.right())
