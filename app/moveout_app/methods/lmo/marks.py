"""What is drawn over a Snell image: the velocity grid, the cable's ends, and foci."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg

from moveout.base import Quantity, Unit
from moveout.base.plots import colours, joined, round_step
from moveout.methods.lmo import Focus, Plan, drift, interpret_foci, slope_velocity
from moveout_app.render.curves import LabelItems
from moveout_app.render.marks import pen
from moveout_app.render.view import PlotView
from moveout_app.shell.state.state import State

EXPECTED = colours.PICK
LABEL_GROUND = "#000000a0"
_GRID, _OUTSIDE = "#b8bcc470", "#80808060"
_LABEL_PIXELS = 40, 30


class VelocityGrid:
    """Figure 3.1: lines from the origin, each labelled with its velocity where it leaves view."""

    def __init__(self, plot: PlotView) -> None:
        self._plot = plot
        self._shown: tuple[Plan, Unit] | None = None
        self.lines = plot.curve(pen(_GRID), 4)
        self.labels = LabelItems(plot, LABEL_GROUND, (1, 1))
        self._outside = [
            plot.add(pg.LinearRegionItem(brush=_OUTSIDE, pen=pg.mkPen(None), movable=False), 3)
            for _ in range(2)
        ]
        plot.box.sigRangeChanged.connect(self._draw)
        plot.box.sigResized.connect(self._draw)

    def show(self, plan: Plan, unit: Unit) -> None:
        if (plan, unit) != self._shown:
            self._shown = plan, unit
            self._outside[0].setRegion((0, plan.cable.near))
            self._outside[1].setRegion((plan.cable.far, 2 * self._plot.across.extent[1]))
            self._draw()

    def _draw(self, *_: object) -> None:
        if not self._shown:
            return
        (plan, unit), plot = self._shown, self._plot
        (left, right), (top, bottom) = plot.across.shown, plot.down.shown
        scale, (width, height) = unit.scale(Quantity.VELOCITY), plot.pixel
        corner = float(np.nan_to_num(slope_velocity(plan.p0, right, bottom)))
        step = round_step(scale * max(corner, plan.velocity) / 12) / scale
        velocities = step * np.arange(1, min(int(0.99 / plan.p0 / step), 200) + 1)
        lines, labels, last = [], [], (left, bottom)
        for velocity, slope in zip(velocities, drift(plan.p0, velocities), strict=True):
            tau = min(bottom, right / slope)
            half = slope * tau
            is_clear = (
                half - last[0] >= _LABEL_PIXELS[0] * width
                or last[1] - tau >= _LABEL_PIXELS[1] * height
            )
            if is_clear and half > left and tau > top + _LABEL_PIXELS[1] * height:
                last = half, tau
                lines.append((np.array([0, half]), np.array([0, tau])))
                labels.append((half, tau, f"{velocity * scale:g}"))
        self.lines.setData(*joined(lines))
        self.labels.show(labels)


class FociMarks:
    """Foci, joined by the slopes that give their interval velocities."""

    def __init__(self, plot: PlotView) -> None:
        self._chain = plot.curve(pen(colours.FOCUS, 1.4), 12)
        self.markers = plot.points(22)
        self.labels = LabelItems(plot, LABEL_GROUND, (-0.35, 1))

    def show(self, foci: Sequence[Focus], state: State, has_intervals: bool = True) -> None:
        readings = interpret_foci(foci)
        self.markers.setData(
            [
                {
                    "pos": (one.focus.half_offset, one.focus.tau),
                    "symbol": "d" if one.focus.automatic else "o",
                    "size": (15 if one.focus == state.selected else 10) + 2 * one.focus.automatic,
                    "pen": pen(colours.OUTLINE, 1.2),
                    "brush": pg.mkBrush(colours.FOCUS if one.is_sound else colours.DOUBT),
                }
                for one in readings
            ]
        )
        sound = [one for one in readings if one.is_sound and has_intervals]
        places = np.array([(0, 0), *((one.focus.half_offset, one.focus.tau) for one in sound)])
        self._chain.setData(*places.T)
        scale = state.unit.scale(Quantity.VELOCITY)
        self.labels.show(
            (half, tau, f"{one.interval * scale:.0f}")
            for one, (half, tau) in zip(sound, (places[:-1] + places[1:]) / 2, strict=True)
        )
