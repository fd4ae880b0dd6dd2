"""A section of the model's grid with its colour bar, and the veil over what is unresolved."""

from dataclasses import replace

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QVBoxLayout, QWidget

from moveout.base import Array, Panel, Unit
from moveout.base.plots import Picture, colours, joined, signed_picture
from moveout.methods.inversion import Inversion
from moveout_app.render.footer import Footer
from moveout_app.render.images import PictureItem
from moveout_app.render.marks import pen
from moveout_app.render.span import Span
from moveout_app.render.text import plain_label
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


class ModelView(DepthView):
    """With a heading, and the horizons of an inversion."""

    def __init__(self, distance: Span, depth: Span) -> None:
        super().__init__(distance, depth)
        self.heading = plain_label(wrap=True)
        self._horizons = self.plot.curve(pen(colours.NEUTRAL, dashed=True))
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.heading.setContentsMargins(8, 3, 8, 0)
        self.column.insertWidget(0, self.heading)

    def show_picture(
        self, heading: str, picture: Picture, inversion: Inversion, unit: Unit, colour_map: str
    ) -> None:
        self.heading.setText(heading)
        self.draw(picture, unit, colour_map)
        self._horizons.setData(*joined(fit.plane for fit in inversion.fits))


def on_one_scale(*panels: Panel) -> list[Picture]:
    shown = [signed_picture(panel) for panel in panels]
    level = max(picture.levels[1] for picture in shown)
    return [replace(picture, levels=(-level, level)) for picture in shown]
