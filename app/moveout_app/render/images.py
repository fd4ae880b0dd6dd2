"""A picture on a plot, as colours or as wiggles."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from moveout.base import Array, Panel, Unit
from moveout.base.plots import Picture, Range
from moveout_app.render import colours
from moveout_app.render.plot import Plot

_OVERSAMPLE = 2
_PIXELS_PER_WIGGLE = 3


class _SmoothImage(pg.ImageItem):
    qimage: QImage | None

    def paint(self, painter: QPainter, *rest: Any) -> None:
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        super().paint(painter, *rest)

    def render(self) -> None:
        """Qt scales whole pixels several times faster than it does a palette's."""
        super().render()
        if self.qimage is not None:
            kinds, is_opaque = QImage.Format, not self.qimage.hasAlphaChannel()
            kind = kinds.Format_RGB32 if is_opaque else kinds.Format_ARGB32_Premultiplied
            self.qimage = self.qimage.convertToFormat(kind)

    def place(self, across: Range, down: Range) -> None:
        self.setRect(QRectF(across[0], down[0], across[1] - across[0], down[1] - down[0]))


class Image:
    """Wiggles are drawn into pixels at the plot's size, so their cost does not grow with zoom."""

    def __init__(self, plot: Plot) -> None:
        self.picture: Picture | None = None
        self._plot, self._is_wiggle = plot, False
        self._item = plot.add(_SmoothImage(autoDownsample=True), 0)
        self._contours = plot.curve(colours.pen("#ffffff70"), 1, antialias=False)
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
            table = colours.lookup_table(colour_map)
            self._item.setImage(picture.pixels, levels=picture.levels, lut=table)
            self._item.place(picture.across, picture.down)

    def _draw_wiggles(self, *_: object) -> None:
        if not (self.picture and self._is_wiggle):
            return
        plot = self._plot
        shape = (
            _OVERSAMPLE * max(int(plot.box.height()), 1),
            _OVERSAMPLE * int(plot.box.width() + 1),
        )
        across, down = plot.across.shown, plot.down.shown
        ink = wiggles(self.picture.panel, self.picture.levels[1], across, down, shape)
        colour = np.array(plot.palette().text().color().getRgb())
        blend = np.linspace(colour * [1, 1, 1, 0], colour, 256).astype(np.uint8)
        self._item.setImage(ink * np.uint8(255), levels=(0, 255), lut=blend)
        self._item.place(across, down)


def wiggles(
    panel: Panel, level: float, across: Range, down: Range, shape: tuple[int, int]
) -> Array:
    """True where wiggles with filled peaks ink `[row, column]`. Crowded traces are thinned."""
    rows, columns = shape
    places = (panel.across.values - across[0]) / (across[1] - across[0]) * columns
    seen = np.flatnonzero((places > -columns / 8) & (places < columns * 9 / 8))
    closest = _PIXELS_PER_WIGGLE * _OVERSAMPLE
    seen = seen[np.unique(places[seen] // closest, return_index=True)[1]]
    swing = 1.2 * np.median(np.diff(places[seen])) if seen.size > 1 else columns / 4
    # Each row spans the extremes of the samples in it, so that no peak falls between rows.
    within = int(np.ceil((down[1] - down[0]) / rows / panel.down.sampling.step))
    times = np.linspace(*down, rows * within + 1)
    edges = np.zeros((rows, columns + 1), np.int16)
    every = np.arange(rows)
    for trace in seen:
        values = np.interp(times, panel.down.values, panel.values[trace], 0, 0)
        values = swing * np.clip(values / level, -1.2, 1.2)
        by_row = np.column_stack([values[:-1].reshape(rows, within), values[within::within]])
        first, last = np.minimum(by_row.min(axis=1), 0), by_row.max(axis=1) + 1.5
        edges[every, np.clip(places[trace] + first, 0, columns).astype(int)] += 1
        edges[every, np.clip(places[trace] + last, 0, columns).astype(int)] -= 1
    return np.cumsum(edges[:, :-1], axis=1, dtype=np.int16) > 0
