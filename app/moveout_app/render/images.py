"""A picture on a plot, as colours or as wiggles."""

import numpy as np

from moveout.base import Unit
from moveout.base.plots import Picture, colours
from moveout_app.render.marks import pen
from moveout_app.render.pixels import OVERSAMPLE, SmoothImage, wiggles
from moveout_app.render.view import PlotView


class PictureItem:
    """Wiggles are drawn into pixels at the plot's size, so their cost does not grow with zoom."""

    def __init__(self, plot: PlotView) -> None:
        self.picture: Picture | None = None
        self._plot, self._is_wiggle = plot, False
        self._item = plot.add(SmoothImage(autoDownsample=True), 0)
        self._contours = plot.curve(pen("#ffffff70"), 1, antialias=False)
        plot.box.sigRangeChanged.connect(self._draw_wiggles)
        plot.box.sigResized.connect(self._draw_wiggles)

    def show(self, picture: Picture, unit: Unit, colour_map: str, wiggle: bool = False) -> None:
        across, down = picture.panel.across, picture.panel.down
        self._plot.label(unit, (across.name, across.quantity), (down.name, down.quantity))
        if picture is self.picture and wiggle == self._is_wiggle:
            return
        self.picture, self._is_wiggle = picture, wiggle
        self._contours.setData(*([[], []] if picture.contours is None else picture.contours))
        if wiggle:
            self._draw_wiggles()
        else:
            table = colours.lookup_table(colour_map)[:, :3].copy()
            self._item.setImage(picture.pixels, levels=picture.levels, lut=table)
            self._item.place(picture.across, picture.down)

    def _draw_wiggles(self, *_: object) -> None:
        if not (self.picture and self._is_wiggle):
            return
        plot = self._plot
        shape = (
            OVERSAMPLE * max(int(plot.box.height()), 1),
            OVERSAMPLE * int(plot.box.width() + 1),
        )
        across, down = plot.across.shown, plot.down.shown
        ink = wiggles(self.picture.panel, self.picture.levels[1], across, down, shape)
        colour = np.array(plot.palette().text().color().getRgb())
        blend = np.linspace(colour * [1, 1, 1, 0], colour, 256).astype(np.uint8)
        self._item.setImage(ink * np.uint8(255), levels=(0, 255), lut=blend)
        self._item.place(across, down)
