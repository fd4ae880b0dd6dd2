"""A view box and its axes. pyqtgraph's own PlotItem spends most of its making on unused menus."""

import pyqtgraph as pg
from PySide6.QtWidgets import QGraphicsGridLayout

from moveout_app.render.ticks import RoomyAxis

_CELLS = {"top": (0, 1), "left": (1, 0), "bottom": (2, 1)}


class Frame(pg.GraphicsWidget):
    def __init__(self) -> None:
        super().__init__()
        self.box = pg.ViewBox(self, enableMenu=False)
        self._margins, self._headroom = (0, 0, 0, 0), 0
        self._axes: dict[str, RoomyAxis] = {}
        self._grid = QGraphicsGridLayout(self)
        self._grid.setSpacing(0)
        self._grid.addItem(self.box, 1, 1)
        self._grid.setRowStretchFactor(1, 100)
        self._grid.setColumnStretchFactor(1, 100)

    def axis(self, side: str) -> RoomyAxis:
        """Made, and so shown, when first asked for."""
        if side not in self._axes:
            axis = self._axes[side] = RoomyAxis(side, parent=self)
            axis.linkToView(self.box)
            axis.setZValue(0.5)  # Over the images.
            axis.enableAutoSIPrefix(False)
            axis.setStyle(tickLength=4, tickAlpha=255)
            self._grid.addItem(axis, *_CELLS[side])
        return self._axes[side]

    def set_margins(self, left: int, top: int, right: int, bottom: int) -> None:
        self._margins = left, top, right, bottom
        self._grid.setContentsMargins(left, top + self._headroom, right, bottom)

    def set_headroom(self, pixels: int) -> None:
        """Leave room above the top margin, for a title."""
        if pixels != self._headroom:
            self._headroom = pixels
            self.set_margins(*self._margins)
