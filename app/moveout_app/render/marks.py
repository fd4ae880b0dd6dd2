"""pyqtgraph's curves and points, made cheap enough to redraw at every move of the mouse."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPaintEngine, QPainter
from PySide6.QtWidgets import QGraphicsItem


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
        self.setFlag(QGraphicsItem.GraphicsItemFlag.ItemHasNoContents, not len(self.getData()[0]))

    def boundingRect(self: Any) -> QRectF:
        if self._bounds is None:
            self._bounds = self.viewRect()
        return self._bounds or QRectF()

    def viewTransformChanged(self: Any) -> None:
        super().viewTransformChanged()  # type: ignore[misc]
        self._cachedView = self._bounds = None

    def informViewBoundsChanged(self) -> None:
        """No view fits itself to its marks."""


class Curve(_Mark, pg.PlotCurveItem):
    def clear(self) -> None:
        self._given = ()
        super().clear()

    def paint(self, painter: QPainter, *rest: Any) -> None:
        """On the screen, Qt draws a thick smooth line many times faster piece by piece."""
        pen = self.opts["pen"]
        is_plain = pen and pen.style() == Qt.PenStyle.SolidLine and pen.color().alpha() == 255
        is_screen = painter.paintEngine().type() == QPaintEngine.Type.Raster
        by_pieces = is_plain and is_screen and pen.widthF() > 1
        self.opts["segmentedLineMode"] = "on" if by_pieces else "off"
        super().paint(painter, *rest)


class Points(_Mark, pg.ScatterPlotItem):
    def clear(self) -> None:
        if len(self.data):
            self._given = ()
            super().clear()
