"""An iterated model under its horizons and their error bands."""

from dataclasses import replace

import numpy as np

from moveout.base import Panel, Unit
from moveout.base.plots import Curve, Figure, Plot, colours, joined, signed_picture, where
from moveout.methods.inversion.iterated.result import IteratedInversion
from moveout.methods.inversion.plots import fit_plot, model_picture, model_plot


def iterated_plot(inversion: IteratedInversion, panel: Panel) -> Plot:
    """One of the model's panels. The thin lines are two standard deviations from each horizon."""
    picture = model_picture(panel)
    if panel is inversion.velocity_error:
        picture = replace(picture, levels=(0, signed_picture(panel).levels[1]))
    seen = [one for one in inversion.horizons if one.is_picked.any()]
    spans = [slice(*np.flatnonzero(one.is_picked)[[0, -1]] + [0, 1]) for one in seen]
    lines = [
        (one.name, one.y[span], where(one.is_picked, one.depth)[span])
        for one, span in zip(seen, spans, strict=True)
    ]
    bands = joined(
        (one.y, where(one.is_picked, one.depth + side * one.error))
        for one in seen
        for side in (-2, 2)
    )
    plot = model_plot(picture, lines, inversion.unresolved)
    return plot.adding(Curve(*bands, colours.OUTLINE, 0.5, name="errors"))


def iterated_figure(inversion: IteratedInversion, unit: Unit) -> Figure:
    """The verdict, the anomaly, the velocity with its error, and each horizon's fit."""
    panels = inversion.anomaly, inversion.velocity, inversion.velocity_error
    plots = [iterated_plot(inversion, one) for one in panels[: 2 + inversion.is_final]]
    plots[0] = replace(plots[0], notes=[*inversion.warnings, "Grey where unresolved"])
    heights = [2.5] * len(plots) + [1.3] * len(inversion.fits)
    plots += [fit_plot(fit) for fit in inversion.fits]
    title = f"Verdict: {inversion.verdict}"
    return Figure(title, unit, [[one] for one in plots], heights, size=(10, sum(heights) + 1))
