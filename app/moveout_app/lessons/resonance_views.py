"""Three of the resonance lesson's four views. The fourth is the t²–x² fit."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from moveout.base import Quantity
from moveout.base.plots import where
from moveout.synthetic.sinusoid import AMPLITUDE, REACH, THICKNESS, SinusoidResponse
from moveout_app.lessons.fan_views import FanView
from moveout_app.lessons.style import FAST, GREY, RESULT, SLOW, THEORY, inked
from moveout_app.lessons.view import MIDPOINT, View
from moveout_app.render.marks import pen
from moveout_app.render.span import Span

_INKS = np.array([QColor(FAST).getRgb(), QColor(SLOW).getRgb()], np.uint8)


class LayerView(FanView):
    def __init__(self) -> None:
        key = f"{inked('slow', SLOW)} and {inked('fast', FAST)}"
        super().__init__(f"Rays through {key} rock", REACH)
        self._layer = self.plot.add(pg.ImageItem(), 1)
        self.slow_hits, self.fast_hits = (self.dots(ink, 11, pen="w") for ink in (SLOW, FAST))

    def show_response(self, result: SinusoidResponse) -> None:
        self.show_fan(result.fan, result.midpoint, result.depth, 1.4 * THICKNESS)
        # Fading to clear, in place of white, suits either theme.
        pixels = _INKS[(result.anomaly > 0).astype(int)]
        pixels[:, 3] = 230 * np.abs(result.anomaly) / AMPLITUDE
        self._layer.setImage(pixels[None], levels=(0, 255))
        self._layer.setRect(QRectF(-REACH, result.depth - THICKNESS / 2, 2 * REACH, THICKNESS))
        apart = result.fan.narrowing(result.depth) * self.offsets / 2
        hits = result.midpoint + np.concatenate([-apart[:0:-1], apart])
        is_slow = result.anomaly_at(hits) > 0
        for dots, some in ((self.slow_hits, hits[is_slow]), (self.fast_hits, hits[~is_slow])):
            dots.setData(some, np.full(some.size, result.depth))


class AlongLineView(View):
    def __init__(self, span: Span) -> None:
        key = f"{inked('━', SLOW)}{inked('━', FAST)} Δw_in &nbsp;{inked('━ Δw_s', RESULT)}"
        change = "Change of slowness", Quantity.FRACTION
        super().__init__(f"Along the line &nbsp;{key}", MIDPOINT, change, span=span)
        self.rule()
        self._slow, self._fast = self.line(SLOW, 2, 11), self.line(FAST, 2)
        self.changes, self._midpoint = self.line(RESULT, 5, 12), self.rule(90)
        self.here = self.dots(RESULT, 20, pen="w")

    def show_response(self, result: SinusoidResponse) -> None:
        top = 1.15 * AMPLITUDE * max(1, abs(result.landmarks.peak))
        self.plot.down.set_extent(-top, top)
        self._slow.setData(result.midpoints, where(result.anomaly >= 0, result.anomaly))
        self._fast.setData(result.midpoints, result.anomaly)
        self.changes.setData(result.midpoints, result.changes)
        self._midpoint.setPos(result.midpoint)
        self.here.setData([result.midpoint], [result.gather.change])


class TransferView(View):
    def __init__(self) -> None:
        key = f"{inked('━ Toldi’s 4.20', THEORY)} {inked('○ zeros', GREY)}"
        names = ("k = π L′ / λ", Quantity.NUMBER), ("Δw_s / Δw_in", Quantity.NUMBER)
        super().__init__(f"Transfer &nbsp;{key}", *names)
        self.rule()
        self.curve, self._stem = self.line(THEORY), self.line(RESULT, 3, 11)
        self.zeros = self.dots("#00000000", 14, pen=pen(GREY, 2.5))
        self.here = self.dots(RESULT, 20, 25, pen="w")
        self._resonance = self.note("resonance", THEORY, (0.5, -0.2))
        self._same = self.note("same sign", GREY, (1, 0))
        self._reversed = self.note("reversed", GREY, (1, 1))

    def show_response(self, result: SinusoidResponse) -> None:
        marks, last = result.landmarks, result.wavenumbers[-1]
        low, high = 1.45 * marks.peak, result.gains.max() - 0.35 * marks.peak
        self.frame((-0.015 * last, last), (low, high))
        self.curve.setData(result.wavenumbers, result.gains)
        self.zeros.setData(marks.zeros, 0 * marks.zeros)
        self._stem.setData([result.k, result.k], [0, result.gain])
        self.here.setData([result.k], [result.gain])
        self._resonance.setPos(max(marks.resonance, 0.2 * last), marks.peak)
        self._same.setPos(last, high)
        self._reversed.setPos(last, low)
