"""What the lessons on a flat reflector share: the fan's sliders, its plot, and that of its fit."""

from functools import lru_cache

import numpy as np

from moveout import synthetic
from moveout.base import Array
from moveout.base.plots import Curve, Plot, PlotAxis, Points, horizontal_lines
from moveout_app.lessons.controls import Slider
from moveout_app.lessons.style import CABLE, FAST, GREY, RESULT, SLOW
from moveout_app.lessons.view import (
    DEPTH,
    DISTANCE,
    SQUARE_KILOMETRE,
    ZERO_ACROSS,
    note,
    rays,
    squared_offset_axis,
)

DEEPEST, LONGEST = 2000.0, 3000.0
_LOWEST_SHARE = 0.75
"""How far down the fan an anomaly may go. At the reflector, L′ vanishes."""
_RAYS = 6


class FanControls:
    """Sliders that keep the anomaly above the reflector: either pushes the other."""

    def __init__(self, anomaly: float, reflector: float, cable: float) -> None:
        self.anomaly = Slider("Anomaly depth", (100, _LOWEST_SHARE * DEEPEST), anomaly, 10)
        self.reflector = Slider("Reflector depth zᵣ", (800, DEEPEST), reflector, 40)
        self.cable = Slider("Cable length L", (1000, LONGEST), cable, 50)
        self.sliders = {"anomaly": self.anomaly, "reflector": self.reflector, "cable": self.cable}
        self.anomaly.changed.connect(self._push_reflector)
        self.reflector.changed.connect(self._push_anomaly)

    @property
    def effective_cable(self) -> float:
        fan = synthetic.Fan(self.cable.value, self.reflector.value)
        return fan.effective_cable(self.anomaly.value)

    @property
    def lowest(self) -> float:
        return _LOWEST_SHARE * self.reflector.value

    def _push_reflector(self) -> None:
        if self.anomaly.value > self.lowest:
            self.reflector.set(self.anomaly.value / _LOWEST_SHARE + 19)  # Rounds up a notch.

    def _push_anomaly(self) -> None:
        self.anomaly.set(min(self.anomaly.value, self.lowest))


def fan_offsets(fan: synthetic.Fan) -> Array:
    """The offsets of the rays that are drawn."""
    return np.linspace(0, fan.cable, _RAYS + 1)


@lru_cache(1)  # It holds still through a sweep.
def fan_plot(
    title: str, reach: float, fan: synthetic.Fan, midpoint: float, depth: float, drop: float = 0
) -> Plot:
    """A gather's rays, with a bracket of their width at `depth` whose bar lies `drop` below."""
    offsets = fan_offsets(fan)
    sides = midpoint + fan.effective_cable(depth) / 2 * np.array([-1, -1, 1, 1])
    return Plot(
        PlotAxis(*DISTANCE, (-reach, reach)),
        PlotAxis(*DEPTH, (-60, DEEPEST + 50)),
        [
            horizontal_lines(fan.depth, GREY, 5),
            Curve(*rays(offsets, midpoint, midpoint, fan.depth), GREY, 2),
            Curve(sides, depth + drop * np.array([0, 1, 1, 0]), CABLE, 4, name="bracket"),
            Points(midpoint + np.append(-offsets, offsets) / 2, 0, GREY, 10, "t"),
            note(sides[-1], depth + drop, "L′", CABLE, (-0.2, 0.3)),
        ],
        title,
    )


def tilt_plot(gather: synthetic.DelayedGather, low: float, high: float) -> Plot:
    """The t²–x² fit, less the background's line, beside which the tilt would be too slight."""
    across, change = gather.offsets**2 / SQUARE_KILOMETRE, gather.squares - gather.times**2
    sign = np.sign(change) * (np.abs(change) > 0.005 * high)
    fit = (gather.fitted_squares - gather.times**2)[[0, -1]]
    return Plot(
        squared_offset_axis(-0.03 * across[-1], 1.04 * across[-1]),
        PlotAxis("Change in t² (s²)", extent=(low, high)),
        [
            ZERO_ACROSS,
            Points(across[sign == 0], change[sign == 0], GREY, 7),
            Points(across[sign > 0], change[sign > 0], SLOW, 10, label="late"),
            Points(across[sign < 0], change[sign < 0], FAST, 10, label="early"),
            Curve(across[[0, -1]], fit, RESULT, 5, label="fit"),
        ],
        "t²–x²",
        runs_down=False,
    )
