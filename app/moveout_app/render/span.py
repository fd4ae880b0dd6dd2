"""Zoom and cursor along one axis. Plots that share a span are linked."""

from PySide6.QtCore import QObject, Signal

_DEEPEST_ZOOM = 2000


class Span(QObject):
    moved = Signal()
    pointed = Signal(object)
    """The cursor's coordinate, or None."""

    def __init__(self) -> None:
        super().__init__()
        self.extent = self.shown = 0.0, 1.0
        self.name = ""
        """What its plots call an axis of CMPs, on a survey that numbers them another way."""

    def set_extent(self, low: float, high: float) -> None:
        """Say how far the data reach. The zoom is kept while that stays the same."""
        extent = (float(low), float(high)) if high > low else (float(low) - 1, float(low) + 1)
        if extent != self.extent:
            self.extent = extent
            self.fit()

    def fit(self) -> None:
        self.show(*self.extent)

    def zoom(self, factor: float, about: float) -> None:
        low, high = self.shown
        if factor * (high - low) * _DEEPEST_ZOOM > self.extent[1] - self.extent[0]:
            self.show(about + factor * (low - about), about + factor * (high - about))

    def pan(self, shift: float) -> None:
        self.show(self.shown[0] + shift, self.shown[1] + shift)

    def show(self, low: float, high: float) -> None:
        first, last = self.extent
        size = min(high - low, last - first)
        low = min(max(low, first), last - size)
        self.shown = low, low + size
        self.moved.emit()

    def clamp(self, value: float) -> float:
        return min(max(value, self.extent[0]), self.extent[1])
