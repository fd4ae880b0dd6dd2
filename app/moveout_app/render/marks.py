"""pyqtgraph's pens, curves and points, made cheap enough to redraw at every move of the mouse."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QGuiApplication, QPaintEngine, QPainter, QPen


def pen(colour: str, width: float = 1, dashed: bool = False) -> QPen:
    """A plot's pens count the device's pixels, of which a dense screen has more to each of ours."""
    screen = QGuiApplication.primaryScreen()
    return _pen(colour, width, dashed, screen.devicePixelRatio() if screen else 1.0)


@cache
def _pen(colour: str, width: float, dashed: bool, density: float) -> QPen:
    """Kept, because pyqtgraph draws a symbol anew for each pen that it has not met."""
    if not colour:
        return pg.mkPen(None)
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    made = pg.mkPen(colour, width=width * density, style=style)
    if width >= 2 and not dashed:  # It is drawn in pieces, whose corners would show.
        made.setCapStyle(Qt.PenCapStyle.RoundCap)
    return made


class _Mark:
    """Claims the whole view, as finding its true bounds costs more than the repainting saved."""

    _bounds: QRectF | None = None
    _given: Sequence[bytes] = ()

    def setData(self: Any, *columns: Any, **options: Any) -> None:
        is_plain = len(columns) == 2 and not options
        given = [np.asarray(column, float).tobytes() for column in columns if is_plain]
        if given and given == self._given:
            return
        super().setData(*columns, **options)  # type: ignore[misc]
        self._given = given

    def boundingRect(self: Any) -> QRectF:
        if self._bounds is None:
            self._bounds = self.viewRect()
        return self._bounds or QRectF()

    def viewTransformChanged(self: Any) -> None:
        super().viewTransformChanged()  # type: ignore[misc]
        self._cachedView = self._bounds = None

    def informViewBoundsChanged(self) -> None:
        """No view fits itself to its marks."""


class CurveItem(_Mark, pg.PlotCurveItem):
    def clear(self) -> None:
        self._given = ()
        super().clear()

    def paint(self, painter: QPainter, *rest: Any) -> None:
        """On the screen, Qt draws a thick smooth line many times faster piece by piece."""
        line = self.opts["pen"]
        is_plain = line and line.style() == Qt.PenStyle.SolidLine and line.color().alpha() == 255
        is_screen = painter.paintEngine().type() == QPaintEngine.Type.Raster
        by_pieces = is_plain and is_screen and line.widthF() > 1
        self.opts["segmentedLineMode"] = "on" if by_pieces else "off"
        super().paint(painter, *rest)


class PointsItem(_Mark, pg.ScatterPlotItem):
    def clear(self) -> None:
        if len(self.data):
            self._given = ()
            super().clear()
