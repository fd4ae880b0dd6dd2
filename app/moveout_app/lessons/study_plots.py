"""The plots of the model study."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from moveout import synthetic
from moveout.base import Panel, Quantity
from moveout.base.plots import (
    Curve,
    Picture,
    Plot,
    PlotAxis,
    colours,
    horizontal_lines,
    joined,
    picture_plot,
    round_step,
    signed_picture,
)
from moveout_app.lessons.style import CABLE, GREY, RESULT, THEORY
from moveout_app.lessons.view import DEPTH, MIDPOINT, ZERO_ACROSS, big_dot, note

CABLE_COLOURS = RESULT, CABLE
_Y, _ENDS = synthetic.STUDY_LINE.values, (synthetic.STUDY_LINE.first, synthetic.STUDY_LINE.last)
_TURN = np.linspace(0, 2 * np.pi, 41)
_HALF_HEIGHT = 1.177
"""Standard deviations from a Gaussian's peak to half of it."""


def model_picture(model: Panel, level: float) -> Picture:
    return replace(signed_picture(model), levels=(-level, level))


def model_plot(title: str, picture: Picture, study: synthetic.Study) -> Plot:
    """Δw_in / w, under the reflectors and the outline of each true zone."""
    depths = study.depths
    across, down = _HALF_HEIGHT * np.cos(_TURN), _HALF_HEIGHT * np.sin(_TURN)
    rings = joined((one.y + one.width * across, one.z + one.height * down) for one in study.zones)
    layers = horizontal_lines(depths, GREY, 1.5), Curve(*rings, colours.OUTLINE, 2)
    return picture_plot(picture, colours.SIGNED, *layers, title=title).within(
        _ENDS, (0, depths[-1])
    )


def curves_plot(found: synthetic.LinearComparison, depths: Sequence[float]) -> Plot:
    """Each reflector's Δw_s about its own base line, the shallowest at the top."""
    apart = max(0.55 * float(np.abs(found.gradient).max()), 1e-6)
    bases = -apart * np.arange(len(depths))
    curves = np.array([found.traced, found.constant, found.gradient]) + bases[:, None]
    traced, constant, gradient = (joined((_Y, one) for one in some) for some in curves)
    low, high = (
        min(curves.min(), bases[-1] - 1.7 * apart) - 0.1 * apart,
        max(curves.max(), 0) + 0.3 * apart,
    )
    size, right, foot = round_step(0.3 * apart), 0.98 * _ENDS[1], low + 0.15 * apart
    layers = (
        horizontal_lines(bases, GREY, 0.7),
        Curve(*traced, RESULT, 5, label="rays"),
        Curve(*constant, GREY, 2.5, label="linear, const."),
        Curve(*gradient, THEORY, 2.5, label="v(z)"),
        Curve(right, [foot, foot + size], CABLE, 4),
        note(right, foot + size / 2, f"{1000 * size:g} s/km", CABLE, (1.1, 0.5)),
    )
    ticks = [(base, f"{depth:.0f}") for base, depth in zip(bases, depths, strict=True)]
    down = PlotAxis("Reflector depth", Quantity.LENGTH, (low, high), ticks=ticks)
    return Plot(PlotAxis(*MIDPOINT, _ENDS), down, layers, "Δwₛ", runs_down=False)


def growth_plot(
    series: Sequence[synthetic.LinearComparison], found: synthetic.LinearComparison
) -> Plot:
    """The linear theory's error as the zones grow, with a dot at the strength in hand."""
    delays, errors = [one.delay for one in series], np.reshape([*map(_errors, series)], (-1, 2))
    constant, gradient = _errors(found)
    layers = (
        Curve(delays, errors[:, 0], GREY, 4, label="constant"),
        Curve(delays, errors[:, 1], THEORY, 4, label="v(z)"),
        big_dot(found.delay, constant, GREY, "constant here"),
        big_dot(found.delay, gradient, THEORY, "v(z) here"),
    )
    right, top = (
        (1.06 * max(*delays, 0.01), 1.12 * max(errors.max(), 0.1)) if series else (0.16, 0.45)
    )
    across = PlotAxis("Traveltime anomaly", Quantity.FRACTION, (0, right))
    down = PlotAxis("Error", Quantity.FRACTION, (0, top))
    return Plot(across, down, layers, "Linear error", runs_down=False)


def depth_cut_plot(models: Sequence[Panel], zone: synthetic.Zone) -> Plot:
    """The true and the inverted models, straight down through one zone."""
    labels = "true", *(f"{cable:.0f} m" for cable in synthetic.STUDY_CABLES)
    cuts = [
        Curve(one.down.values, one.values[one.across.nearest(zone.y)], colour, 4, label=label)
        for one, colour, label in zip(models, (GREY, *CABLE_COLOURS), labels, strict=True)
    ]
    every = np.concatenate([cut.y for cut in cuts])
    margin = 0.08 * np.ptp(every) or 0.01
    across = PlotAxis(*DEPTH, (0, models[0].down.values[-1]))
    down = PlotAxis("Δwᵢₙ / w", Quantity.FRACTION, (every.min() - margin, every.max() + margin))
    return Plot(across, down, (ZERO_ACROSS, *cuts), "Cut", runs_down=False)


def _errors(found: synthetic.LinearComparison) -> tuple[float, float]:
    return found.misfit(found.constant), found.misfit(found.gradient)
