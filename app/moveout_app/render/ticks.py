"""Round tick values, spaced so that their labels never collide."""

import pyqtgraph as pg

from moveout.base.plots import round_step

_PIXELS_PER_DIGIT, _PIXELS_DOWN = 8.5, 30


class RoomyAxis(pg.AxisItem):
    is_whole = False
    """True for counts, such as CMP numbers."""
    tick_room = 1.0
    """Below 1, ticks lie further apart, for labels in a larger font."""

    def setVisible(self, is_visible: bool) -> None:
        """Only these two give back the room of a hidden axis."""
        if is_visible:
            self.show()
        else:
            self.hide()

    def updateAutoSIPrefix(self) -> None:
        """Units carry no prefix here, and looking for one sets the label anew each time."""

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        if not (high != low and size > 0):
            return []
        size *= self.tick_room
        largest = max(abs(low), abs(high))
        digits = len(f"{largest:.0f}") + (low < 0) if largest >= 10 else 5
        is_left = self.orientation == "left"
        pixels = _PIXELS_DOWN if is_left else _PIXELS_PER_DIGIT * max(digits + 1, 5)
        step = round_step(abs(high - low) * min(pixels / size, 0.6))
        if abs(high - low) < 2.5 * step:
            # A lone label gives no scale, and these have room to close up.
            step = round_step(abs(high - low) * min((0.6 if is_left else 0.8) * pixels / size, 0.4))
        return [(max(step, 1) if self.is_whole else step, 0)]
