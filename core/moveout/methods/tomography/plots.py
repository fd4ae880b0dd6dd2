"""A tomographic model, its rays' coverage, its image, and the score of each iteration."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from moveout.base import Array, Panel, Quantity, Unit
from moveout.base.plots import (
    Curve,
    Figure,
    Plot,
    PlotAxis,
    Points,
    Range,
    colours,
    picture_plot,
    spectrum_picture,
)
from moveout.methods.inversion import model_picture, model_plot, under_verdict
from moveout.methods.tomography.fit import ANOMALY, BACKGROUND, FOCUS, JOINT, LAYERS, START, Score

if TYPE_CHECKING:
    from moveout.methods.tomography.result import Tomography

_FAINTEST_ANOMALY = 0.01
"""The colours span at least this, so that a uniform earth looks uniform."""
_FEWEST_ITERATIONS = 10
_STAGES = {
    START: colours.NEUTRAL,
    BACKGROUND: colours.AUTOMATIC,
    LAYERS: colours.GUIDE,
    ANOMALY: colours.PICK,
    JOINT: colours.WELL,
    FOCUS: colours.MUTE,
}


def veiled_model_plots(*models: tuple[Panel, Array]) -> list[Plot]:
    """Velocities or relative anomalies, each with its veil, in colours that span all the rest."""
    lows, highs = zip(*(_unveiled_range(*model) for model in models), strict=True)
    return [
        model_plot(replace(model_picture(panel), levels=(min(lows), max(highs))), (), veiled)
        for panel, veiled in models
    ]


def velocity_and_anomaly_plots(velocity: Panel, relative: Panel, veiled: Array) -> list[Plot]:
    """One model in both of its forms."""
    return [*veiled_model_plots((velocity, veiled)), *veiled_model_plots((relative, veiled))]


def coverage_plot(result: "Tomography") -> Plot:
    return picture_plot(spectrum_picture(result.coverage), colours.COHERENCE)


def reflector_image_plot(result: "Tomography") -> Plot:
    return picture_plot(spectrum_picture(result.image, 0.8), colours.GREYS)


def iteration_plots(history: Sequence[Score]) -> list[Plot]:
    """The objective and the median miss at each iteration, coloured by what it changed."""
    stages, objectives, misses, _ = map(np.array, zip(*history, strict=True))
    numbers, shown = np.arange(stages.size), (-0.5, max(stages.size, _FEWEST_ITERATIONS) - 0.5)

    def plot(name: str, quantity: Quantity, values: Array) -> Plot:
        dots = (
            Points(numbers[stages == stage], values[stages == stage], ink, 7, label=stage.title())
            for stage, ink in _STAGES.items()
            if stage in stages
        )
        return Plot(
            PlotAxis("Iteration", extent=shown, is_whole=True),
            PlotAxis(name, quantity, (0, 1.08 * values.max())),
            [Curve(numbers, values, colours.NEUTRAL, name="scores"), *dots],
            runs_down=False,
        )

    return [
        plot("Objective", Quantity.FRACTION, objectives),
        plot("Median miss in offset", Quantity.LENGTH, misses),
    ]


def tomography_figure(result: "Tomography", unit: Unit, title: str = "") -> Figure:
    """The velocity and its anomaly, over the coverage and the image, over the iterations."""
    both = velocity_and_anomaly_plots(result.velocity, result.relative, result.unreached)
    models = [replace(plot, notes=["Grey where no ray passes"]) for plot in both]
    rays = coverage_plot(result), reflector_image_plot(result)
    rows = models, rays, iteration_plots(result.history)
    title = f"{title}{', ' * bool(title)}from {result.start_name}"
    return under_verdict(Figure(title, unit, rows, (3, 3, 2), size=(13, 9)), result)


def _unveiled_range(panel: Panel, veiled: Array) -> Range:
    seen = panel.values[veiled if veiled.all() else ~veiled]
    low, high = float(seen.min()), float(seen.max())
    if panel.quantity is not Quantity.VELOCITY:
        level = max(-low, high, _FAINTEST_ANOMALY)
        return -level, level
    spare = max(_FAINTEST_ANOMALY * high - (high - low) / 2, 0)
    return low - spare, high + spare
