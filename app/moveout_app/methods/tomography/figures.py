"""The figure of `tomography`."""

from dataclasses import replace

import numpy as np

from moveout import Survey
from moveout.base import Quantity
from moveout.methods.tomography import Tomography
from moveout_app.render.canvas import Target, centred_limits, page, show_panel


def draw_tomography(target: Target, survey: Survey, result: Tomography) -> None:
    unit = survey.unit
    velocity, anomaly = (
        replace(panel, values=np.where(result.unreached, np.nan, panel.values))
        for panel in (result.velocity, result.relative)
    )
    with page(target, f"{survey.name}: grey where no ray passes", 13, 9) as figure:
        axes = figure.subplots(3, 2, height_ratios=(3, 3, 1.6)).ravel()
        show_panel(axes[0], velocity, unit, "viridis")
        show_panel(axes[1], anomaly, unit, "RdBu_r", centred_limits(result.relative, 1))
        show_panel(axes[2], result.coverage, unit, "viridis")
        show_panel(axes[3], result.image, unit, "gray_r")
        for model in axes[:2]:
            model.set_facecolor("0.75")
        _, objectives, misses = zip(*result.history, strict=True)
        curves = (
            ("Objective", Quantity.FRACTION, objectives),
            ("Median miss", Quantity.LENGTH, misses),
        )
        for plot, (name, quantity, values) in zip(axes[4:], curves, strict=True):
            plot.plot(np.array(values) * unit.scale(quantity), ".-")
            plot.set(xlabel="Iteration", ylabel=unit.label(name, quantity), ylim=(0, None))
            plot.locator_params("x", integer=True)
