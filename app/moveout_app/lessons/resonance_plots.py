"""The resonance lesson's plots of the layer, of Δw_s along the line, and of the transfer."""

from dataclasses import replace

import numpy as np

from moveout import synthetic
from moveout.base import Axis, Panel, Quantity
from moveout.base.plots import (
    Curve,
    Image,
    Picture,
    Plot,
    PlotAxis,
    Points,
    colours,
    vertical_lines,
    where,
)
from moveout_app.lessons.fan import fan_offsets, fan_plot
from moveout_app.lessons.style import FAST, GREY, RESULT, SLOW, THEORY
from moveout_app.lessons.view import DEPTH, DISTANCE, MIDPOINT, ZERO_ACROSS, big_dot, note

_AMPLITUDE, _THICKNESS, _REACH = (
    synthetic.LAYER_AMPLITUDE,
    synthetic.LAYER_THICKNESS,
    synthetic.LAYER_REACH,
)
_POINTS_PER_WAVE = 48


def layer_plot(result: synthetic.SinusoidResponse) -> Plot:
    """The gather's rays through the layer, with a dot where each crosses it."""
    fan, depth = result.fan, result.depth
    plot = fan_plot("Rays", _reach(result), fan, result.midpoint, depth, 1.4 * _THICKNESS)
    axes = Axis(*DISTANCE, result.midpoints), Axis(*DEPTH, np.array([depth]))
    layer = Picture(
        Panel(result.anomaly[:, None], *axes, "Δwᵢₙ / w"),
        result.anomaly[None],
        (-_REACH, _REACH),
        (depth - _THICKNESS / 2, depth + _THICKNESS / 2),
        (-_AMPLITUDE, _AMPLITUDE),
    )
    apart = fan.narrowing(depth) * fan_offsets(fan) / 2
    hits = result.midpoint + np.concatenate([-apart[:0:-1], apart])
    is_slow = result.anomaly_at(hits) > 0
    return replace(plot, layers=(Image(layer, colours.FADING), *plot.layers)).adding(
        Points(hits[is_slow], depth, SLOW, 11, edge=colours.ON_SPECTRUM, label="slow"),
        Points(hits[~is_slow], depth, FAST, 11, edge=colours.ON_SPECTRUM, label="fast"),
    )


def along_line_plot(result: synthetic.SinusoidResponse) -> Plot:
    """The layer's Δw_in, red where it is slow, and the Δw_s that it causes."""
    some = _enough_points(result)
    y, anomaly = result.midpoints[some], result.anomaly[some]
    is_fast = np.convolve(anomaly < 0, [1, 1, 1], "same") > 0  # With a point to join the slow.
    top = 1.3 * _AMPLITUDE * max(1, abs(result.landmarks.peak))
    layers = (
        ZERO_ACROSS,
        vertical_lines(result.midpoint, GREY, 1.5),
        Curve(y, where(is_fast, anomaly), FAST, 2),
        Curve(y, where(anomaly >= 0, anomaly), SLOW, 2, label="Δwᵢₙ"),
        Curve(y, result.changes[some], RESULT, 5, label="Δwₛ"),
        big_dot(result.midpoint, result.gather.change, RESULT),
    )
    down = PlotAxis("Δw / w", Quantity.FRACTION, (-top, top))
    across = PlotAxis(*MIDPOINT, (-_reach(result), _reach(result)))
    return Plot(across, down, layers, "Along the line", runs_down=False)


def _reach(result: synthetic.SinusoidResponse) -> float:
    """How much of the line is shown to either side. A short cable is seen from closer."""
    return min(1.05 * result.fan.cable, _REACH)


def _enough_points(result: synthetic.SinusoidResponse) -> slice:
    """Thick lines cost by the point, and a long wave is smooth with few."""
    step = result.midpoints[1] - result.midpoints[0]
    return slice(None, None, int(np.clip(result.wavelength / step / _POINTS_PER_WAVE, 1, 4)))


def transfer_plot(result: synthetic.SinusoidResponse) -> Plot:
    """Δw_s / Δw_in against wavenumber, with its resonance and zeros."""
    marks, last = result.landmarks, result.wavenumbers[-1]
    low, high = 1.45 * marks.peak, result.gains.max() - 0.35 * marks.peak
    layers = (
        ZERO_ACROSS,
        Curve(result.wavenumbers, result.gains, THEORY, 4, label="Toldi’s 4.20"),
        Curve(result.k, [0, result.gain], RESULT, 3),
        Points(marks.zeros, 0, "", 14, edge=GREY, width=2.5, label="zeros"),
        big_dot(result.k, result.gain, RESULT),
        note(max(marks.resonance, 0.2 * last), marks.peak, "resonance", THEORY, (0.5, -0.6)),
        note(np.inf, np.inf, "same sign", GREY, (1, 0)),
        note(np.inf, -np.inf, "reversed", GREY, (1, 1)),
    )
    across = PlotAxis("k = π L′ / λ", extent=(-0.015 * last, last))
    down = PlotAxis("Δwₛ / Δwᵢₙ", extent=(low, high))
    return Plot(across, down, layers, "Transfer", runs_down=False)
