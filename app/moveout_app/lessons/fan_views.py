"""The two views that the lessons on a flat reflector share: the fan, and the tilt of its fit."""

import numpy as np

from moveout.base import Quantity
from moveout.synthetic.uniform import DelayedGather, Fan
from moveout_app.lessons.controls import Slider
from moveout_app.lessons.style import CABLE, FAST, GREY, RESULT, SLOW, inked
from moveout_app.lessons.view import DEPTH, DISTANCE, OFFSET_SQUARED, SQUARE_KILOMETRE, View, rays

DEEPEST, LONGEST = 2000.0, 3000.0
_LOWEST_SHARE = 0.75
"""How far down the fan an anomaly may go. At the reflector, L′ vanishes."""
_RAYS = 6


class FanControls:
    """Sliders that keep the anomaly above the reflector: either pushes the other."""

    def __init__(self, anomaly_depth: float) -> None:
        self.anomaly = Slider("Anomaly depth", (100, _LOWEST_SHARE * DEEPEST), anomaly_depth, 10)
        self.reflector = Slider("Reflector depth", (800, DEEPEST), 1600, 40)
        self.cable = Slider("Cable length L", (1000, LONGEST), 2000, 50)
        self.sliders = self.anomaly, self.reflector, self.cable
        self.anomaly.changed.connect(self._push_reflector)
        self.reflector.changed.connect(self._push_anomaly)

    @property
    def fan(self) -> Fan:
        return Fan(self.cable.value, self.reflector.value)

    @property
    def lowest(self) -> float:
        return _LOWEST_SHARE * self.reflector.value

    def _push_reflector(self) -> None:
        if self.anomaly.value > self.lowest:
            self.reflector.set(self.anomaly.value / _LOWEST_SHARE + 19)  # Rounds up a notch.

    def _push_anomaly(self) -> None:
        self.anomaly.set(min(self.anomaly.value, self.lowest))


class FanView(View):
    def __init__(self, title: str, reach: float) -> None:
        super().__init__(title, DISTANCE, DEPTH, runs_down=True)
        self.frame((-reach, reach), (-60, DEEPEST + 50))
        self.offsets = np.empty(0)
        self._rays, self.reflector = self.line(GREY, 2), self.rule(0, GREY, 5)
        self.bracket, self._name = self.line(CABLE, 4, 15), self.note("L′", CABLE, (0, 0.3))
        self._stations = self.dots(GREY, 10, symbol="t")

    def show_fan(self, fan: Fan, midpoint: float, depth: float, drop: float = 0) -> None:
        """Bracket the fan's width at `depth`, with a bar `drop` below that."""
        self.offsets = np.linspace(0, fan.cable, _RAYS + 1)
        self._rays.setData(*rays(self.offsets, midpoint, midpoint, fan.depth))
        ends = midpoint + np.concatenate([-self.offsets, self.offsets]) / 2
        self._stations.setData(ends, 0 * ends)
        self.reflector.setPos(fan.depth)
        sides = midpoint + fan.effective_cable(depth) / 2 * np.array([-1, -1, 1, 1])
        self.bracket.setData(sides, depth + drop * np.array([0, 1, 1, 0]))
        self._name.setPos(sides[-1], depth + drop)


class TiltView(View):
    """The t²–x² fit, less the background's line, beside which the tilt would be too slight."""

    def __init__(self) -> None:
        key = f"{inked('● late', SLOW)} {inked('● early', FAST)} {inked('━ fit', RESULT)}"
        super().__init__(
            f"t²–x² &nbsp;{key}", OFFSET_SQUARED, ("Change in t² (s²)", Quantity.NUMBER)
        )
        self.rule()
        self.fit = self.line(RESULT, 5, 25)
        self.late, self.early = self.dots(SLOW, 10), self.dots(FAST, 10)
        self._on_time = self.dots(GREY, 7, 19)

    def show_gather(self, gather: DelayedGather, low: float, high: float) -> None:
        across = gather.offsets**2 / SQUARE_KILOMETRE
        change = gather.squares - gather.times**2
        self.frame((-0.03 * across[-1], 1.04 * across[-1]), (low, high))
        sign = np.sign(change) * (np.abs(change) > 0.005 * high)
        for dots, wanted in ((self.late, 1), (self.early, -1), (self._on_time, 0)):
            dots.setData(across[sign == wanted], change[sign == wanted])
        self.fit.setData(across[[0, -1]], (gather.fitted_squares - gather.times**2)[[0, -1]])
