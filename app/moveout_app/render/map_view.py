"""A plot in which a metre is as long across as up."""

from PySide6.QtGui import QResizeEvent, QWheelEvent

from moveout.base import LENGTH, Unit
from moveout.base.plots import Curve, Labels, Plot, colours, round_step
from moveout_app.render.view import PlotView

_ROOM_FOR_AXES, _SHORTEST_BAR, _INSET = 440, 40, 10
"""In pixels."""


class MapView(PlotView):
    """It widens one of the description's extents to the shape of the view, and zooms both alike."""

    def __init__(self) -> None:
        super().__init__(runs_down=False)
        self._given: Plot | None = None
        self.box.sigResized.connect(self._refit)

    def draw(self, plot: Plot, unit: Unit, *hints: str | tuple[str, str]) -> None:
        self._given = plot
        limits = plot.limits(0), plot.limits(1)
        sizes = max(self.box.width(), 1), max(self.box.height(), 1)
        pixel = max((high - low) / size for (low, high), size in zip(limits, sizes, strict=True))
        across, down = (
            ((low + high - pixel * size) / 2, (low + high + pixel * size) / 2)
            for (low, high), size in zip(limits, sizes, strict=True)
        )
        super().draw(plot.within(across, down), unit, *hints)

    def show_axes(self, across: bool = True, down: bool = True) -> None:
        """In a small view the map needs the room of its axes, and the scale bar has to serve."""
        is_roomy = min(self.width(), self.height()) >= _ROOM_FOR_AXES
        super().show_axes(across and is_roomy, down and is_roomy)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if "_given" in vars(self):  # Its base class resizes it while it is being made.
            self.show_axes()

    def _follow_zoom(self) -> None:
        super()._follow_zoom()
        bar = words = None
        if self.description.is_true_scale and self.description.across.is_shown:
            pixel, metres = self.pixel[0], self.unit.metres
            length = round_step(_SHORTEST_BAR * pixel / metres) * metres
            x, y = (span.shown[0] + _INSET * pixel for span in (self.across, self.down))
            bar = Curve([x, x + length], y, colours.NEUTRAL, 3)
            text = f"{self.unit.show(length, LENGTH)}    N ↑"
            words = Labels(x, y, [text], (0, 1.2), colour=colours.NEUTRAL, ground="")
        self.set_handle("scale bar", bar)
        self.set_handle("scale", words)

    def _refit(self) -> None:
        if self._given:
            self.draw(self._given, self.unit, *self.hints)

    def _zoomed_axes(self, event: QWheelEvent) -> str:
        return "xy"
