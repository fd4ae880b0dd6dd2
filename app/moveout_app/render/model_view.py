"""A section of the model's grid with its colour bar, and the veil over what is unresolved."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtWidgets import QVBoxLayout, QWidget

from moveout.base import Array, Unit
from moveout.base.plots import Picture
from moveout_app.render.footer import Footer
from moveout_app.render.images import PictureItem
from moveout_app.render.span import Span
from moveout_app.render.view import PlotView

_VEIL = 105, 105, 105, 150


class Veil:
    def __init__(self, plot: PlotView) -> None:
        self.item = plot.add(pg.ImageItem(), 1)

    def cover(self, mask: Array, picture: Picture) -> None:
        """Grey the picture wherever `mask[y, z]` is True."""
        self.item.setImage(
            mask.T[..., None] * np.array(_VEIL, np.uint8),
            levels=None,
            autoLevels=False,
        )
        (left, right), (top, bottom) = picture.across, picture.down
        self.item.setRect(QRectF(left, top, right - left, bottom - top))


class DepthView(QWidget):
    """A picture in distance and depth, over its colour bar."""

    def __init__(self, distance: Span, depth: Span) -> None:
        super().__init__()
        self.plot, self.footer = PlotView(distance, depth), Footer()
        self.image = PictureItem(self.plot)
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(0)
        self.column.addWidget(self.plot, 1)
        self.column.addWidget(self.footer)

    def draw(self, picture: Picture, unit: Unit, colour_map: str) -> None:
        self.image.show(picture, unit, colour_map)
        self.footer.show_scale(picture, unit, colour_map)
