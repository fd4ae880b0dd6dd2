"""Beam stacks under the curves that picks and rays predict, and their peaks along the line."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from moveout.base import Array, Quantity
from moveout.base.plots import (
    Curve,
    Picture,
    Plot,
    PlotAxis,
    PlotLayer,
    Points,
    colours,
    joined,
    picture_plot,
)
from moveout.earth import VelocityFunction
from moveout.methods.beam.trajectories import peak_of_hyperbola

if TYPE_CHECKING:
    from moveout.methods.beam.peaks import LinePeaks

_NONE = VelocityFunction()


def local_stack_plot(picture: Picture) -> Plot:
    """Semblance in colour, or a linear stack in grey."""
    return picture_plot(picture, colours.GREYS if picture.levels[0] < 0 else colours.COHERENCE)


def predicted_peaks(
    function: VelocityFunction, ph: float, end: float, factor: float = 1
) -> tuple[Array, Array]:
    """The half-offsets and times at which velocities, times `factor`, put the peaks."""
    if not function:
        return joined([])
    times = np.union1d(np.linspace(0, end, 200), function.times)
    return peak_of_hyperbola(times, factor * function.at(times), ph)


def beam_stack_plot(
    picture: Picture,
    ph: float,
    function: VelocityFunction,
    own: VelocityFunction = _NONE,
    compared: tuple[Array, Array, str] | None = None,
    selected: object = None,
) -> Plot:
    """A beam stack under the peaks that `function` predicts, with a mark for each `own` pick.

    `compared` is a dashed curve's half-offsets, times and label.
    """
    predicted = predicted_peaks(function, ph, picture.panel.down.values[-1])
    x, y, label = compared or (*joined([]), "")
    marks = Points(
        *peak_of_hyperbola(own.times, own.velocities, ph),
        [colours.AUTOMATIC if pick.automatic else colours.PICK for pick in own],
        [15 if pick == selected else 11 for pick in own],
        ["d" if pick.automatic else "o" for pick in own],
        edge=colours.OUTLINE, width=1.2, name="picks",
    )  # fmt: skip
    return local_stack_plot(picture).adding(
        Curve(
            x, y, colours.PREVIOUS, 1.4, is_dashed=True, name="compared", label=label * bool(x.size)
        ),
        Curve(*predicted, colours.PICK, 2, name="predicted", label="Picks" * bool(function)),
        marks,
    )


def line_peak_plots(
    peaks: "Mapping[str, tuple[LinePeaks, LinePeaks | None]]", less_trend: bool = False
) -> list[Plot]:
    """The half-offset and the time of each named horizon's peaks: observed, and ray-traced."""
    rows: tuple[list[PlotLayer], ...] = [], []
    for index, (name, (observed, traced)) in enumerate(peaks.items()):
        colour = colours.series(index)
        for one, word in ((observed, "observed"), (traced, "ray-traced")):
            if one is None:
                continue
            shown = one.less_trend_of(observed) if less_trend else one
            label = f"{name}, {word}" if name else word.capitalize()
            ink = colour if len(peaks) > 1 else colours.PICK
            for layers, values in zip(rows, (shown.half_offsets, shown.times), strict=True):
                layers.append(
                    Points(one.cmps, values, colour, 4, label=label)
                    if one is observed
                    else Curve(one.cmps, values, ink, 1.8, label=label)
                )
    less = " less trend" * less_trend
    offset = PlotAxis(f"Half-offset{less}", Quantity.LENGTH)
    time = PlotAxis(f"Time{less}", Quantity.DELAY if less_trend else Quantity.TIME)
    cmp = PlotAxis("CMP")
    return [Plot(cmp, offset, rows[0], runs_down=False), Plot(cmp, time, rows[1])]
