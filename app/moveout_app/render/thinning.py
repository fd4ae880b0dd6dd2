"""Long curves cut down to what the zoom can show, so that drawing them never stalls."""

from typing import Any

import numpy as np

from moveout.base import Array
from moveout_app.render.span import Span

_MOST_POINTS = 1000


class Thinned:
    """Gives an item the points in view, or of each short run of them the lowest and highest."""

    def __init__(self, item: Any, span: Span) -> None:
        self._item, self._span = item, span
        self._points = np.empty(0), np.empty(0)
        span.moved.connect(self._follow)

    def show(self, x: Array, y: Array) -> None:
        """`x` must rise."""
        self._points = x, y
        kept = _worth_drawing(x, y, *self._span.shown) if x.size > _MOST_POINTS else slice(None)
        self._item.setData(x[kept], y[kept])

    def _follow(self) -> None:
        if self._points[0].size > _MOST_POINTS:
            self.show(*self._points)


def _worth_drawing(x: Array, y: Array, low: float, high: float) -> Array:
    first, stop = np.searchsorted(x, [low, high])
    in_view = np.arange(max(first - 1, 0), min(stop + 1, x.size))
    if in_view.size <= _MOST_POINTS:
        return in_view
    run = -(-2 * in_view.size // _MOST_POINTS)
    runs = np.pad(in_view, (0, -in_view.size % run), "edge").reshape(-1, run)
    return np.union1d(runs[:, 0] + y[runs].argmin(axis=1), runs[:, 0] + y[runs].argmax(axis=1))
