"""Round tick values, spaced so that their labels never collide."""

import math

import pyqtgraph as pg

_PIXELS_ACROSS, _PIXELS_DOWN = 52, 30


def round_step(least: float) -> float:
    """The smallest of 1, 2 and 5 times a power of ten that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * size for size in (1, 2, 5, 10, 20) if power * size >= least)


class RoomyAxis(pg.AxisItem):
    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        if not (high != low and size > 0):
            return []
        pixels = _PIXELS_DOWN if self.orientation == "left" else _PIXELS_ACROSS
        step = round_step(abs(high - low) * min(pixels / size, 0.6))
        if self.labelText == "CMP":
            step = max(step, 1)
        return [(step, 0)]
