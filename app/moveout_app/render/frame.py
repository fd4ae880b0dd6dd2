"""A view box and its axes. pyqtgraph's own PlotItem spends most of its making on unused menus."""

import pyqtgraph as pg
from PySide6.QtWidgets import QGraphicsGridLayout

from moveout_app.render.axis import AxisStrip

_CELLS = {"top": (0, 1), "left": (1, 0), "bottom": (2, 1)}


class Frame(pg.GraphicsWidget):
    def __init__(self) -> None:
        super().__init__()
        self.box = pg.ViewBox(self, enableMenu=False)
        self._margins, self._headroom = (0, 0, 0, 0), 0
        self.axes: dict[str, AxisStrip] = {}
        self._grid = QGraphicsGridLayout(self)
        self._grid.setSpacing(0)
        self._grid.addItem(self.box, 1, 1)
        self._grid.setRowStretchFactor(1, 100)
        self._grid.setColumnStretchFactor(1, 100)

    def axis(self, side: str) -> AxisStrip:
        """Made, and so shown, when first asked for."""
        if side not in self.axes:
            self.axes[side] = AxisStrip(side, self)
            self._grid.addItem(self.axes[side], *_CELLS[side])
        return self.axes[side]

    def set_margins(self, left: int, top: int, right: int, bottom: int) -> None:
        self._margins = left, top, right, bottom
        self._grid.setContentsMargins(left, top + self._headroom, right, bottom)

    def set_headroom(self, pixels: int) -> None:
        """Leave room above the top margin, for a title."""
        if pixels != self._headroom:
            self._headroom = pixels
            self.set_margins(*self._margins)
