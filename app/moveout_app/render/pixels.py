"""Images on the screen, and wiggles drawn into one."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from moveout.base import Array, Panel
from moveout.base.plots import Range, wiggle_traces

OVERSAMPLE = 2


class SmoothImage(pg.ImageItem):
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


def wiggles(
    panel: Panel, level: float, across: Range, down: Range, shape: tuple[int, int]
) -> Array:
    """True where wiggles with filled peaks ink `[row, column]`. Crowded traces are thinned."""
    rows, columns = shape
    scale = columns / (across[1] - across[0])
    # Each row spans the extremes of the samples in it, so that no peak falls between rows.
    within = int(np.ceil((down[1] - down[0]) / rows / panel.down.sampling.step))
    times = np.linspace(*down, rows * within + 1)
    edges = np.zeros((rows, columns + 1), np.int16)
    every = np.arange(rows)
    for place, swings in wiggle_traces(panel, level, across, columns / OVERSAMPLE):
        column = scale * (place - across[0])
        values = scale * np.interp(times, panel.down.values, swings, 0, 0)
        by_row = np.column_stack([values[:-1].reshape(rows, within), values[within::within]])
        first, last = np.minimum(by_row.min(axis=1), 0), by_row.max(axis=1) + 1.5
        edges[every, np.clip(column + first, 0, columns).astype(int)] += 1
        edges[every, np.clip(column + last, 0, columns).astype(int)] -= 1
    return np.cumsum(edges[:, :-1], axis=1, dtype=np.int16) > 0
