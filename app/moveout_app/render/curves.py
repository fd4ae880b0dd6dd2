"""Shapes that several panes draw."""

from collections.abc import Iterable

import numpy as np
import pyqtgraph as pg

from moveout.base import Array
from moveout_app.render import colours
from moveout_app.render.plot import Plot

_GAP = np.full(1, np.nan)


def joined(lines: Iterable[tuple[Array, Array]]) -> tuple[Array, Array]:
    """Several lines as the x and y of one curve, with NaN between them."""
    x, y = [np.empty(0)], [np.empty(0)]
    for across, down in lines:
        x += across, _GAP
        y += down, _GAP
    return np.concatenate(x), np.concatenate(y)


def where(mask: Array, values: Array) -> Array:
    """The values with gaps wherever the mask is False."""
    return np.where(mask, values, np.nan)


class Labels:
    """Plain text at points of a plot, on a dark ground that reads over any image."""

    def __init__(self, plot: Plot, colour: str, anchor: tuple[float, float]) -> None:
        self._plot, self._colour, self._anchor = plot, colour, anchor
        self._items: list[pg.TextItem] = []

    @property
    def texts(self) -> list[str]:
        return [item.toPlainText() for item in self._items if item.isVisible()]

    def show(self, labels: Iterable[tuple[float, float, str]]) -> None:
        shown = list(labels)
        while len(self._items) < len(shown):
            item = pg.TextItem(color=colours.ON_SPECTRUM, fill=self._colour, anchor=self._anchor)
            item.textItem.document().setDocumentMargin(1)
            self._items.append(self._plot.add(item, 30))
        for item in self._items[len(shown) :]:
            item.hide()
        for item, (x, y, text) in zip(self._items, shown, strict=False):
            item.setText(text)
            item.setPos(x, y)
            item.show()
