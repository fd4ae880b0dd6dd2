"""A shot's image, and the four plots of each reflector on it."""

from typing import TYPE_CHECKING

import numpy as np

from moveout import Survey, Unit
from moveout.base import Quantity
from moveout.methods.amplitudes import (
    CHARTS,
    KINDS,
    Analysis,
    Chart,
    Estimate,
    Record,
    describe_layer,
    kinds,
    limits,
)
from moveout_app.render.canvas import Target, centred_limits, page, show_panel

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_COLOURS = "tab:orange", "tab:blue", "tab:grey"
_LIT = "tab:green"


def draw_amplitudes(target: Target, survey: Survey, record: Record, analysis: Analysis) -> None:
    unit, estimates = survey.unit, analysis.estimates
    title = f"{survey.name}: the shot at {unit.show(record.source, Quantity.LENGTH)}"
    with page(target, title, 13, 3.6 + 3.3 * len(estimates)) as figure:
        top, *rows = figure.subfigures(1 + len(estimates), 1, squeeze=False)[:, 0]
        image = top.subplots()
        show_panel(image, record.image, unit, "Greys", centred_limits(record.image, 0.999))
        for number, (row, one) in enumerate(zip(rows, estimates, strict=True), 1):
            own = one.peaks.sources == record.source
            lit = np.where(one.illuminated, one.peaks.z, np.nan)
            image.plot(one.peaks.y[own] / unit.metres, lit[own] / unit.metres, color=_LIT)
            verdict = ". The fit is poor" * one.fit.is_poor
            row.suptitle(f"Reflector {number}: {describe_layer(one, unit)}{verdict}")
            for axes, (name, make) in zip(
                row.subplots(1, len(CHARTS)), CHARTS.items(), strict=True
            ):
                axes.set_title(name, fontsize="medium")
                _draw_chart(axes, make(one, unit), one, unit)


def _draw_chart(axes: "Axes", chart: Chart, estimate: Estimate, unit: Unit) -> None:
    across, up = unit.scale(chart.across[1]), unit.scale(chart.up[1])
    for name, colour, mask in zip(KINDS, _COLOURS, kinds(estimate), strict=True):
        axes.plot(across * chart.x[mask], up * chart.y[mask], ".", color=colour, ms=4, label=name)
    axes.plot(across * chart.curve[0], up * chart.curve[1], "k--", lw=1, label=chart.curve_name)
    if chart.zone:
        axes.axvspan(*np.multiply(chart.zone, across), color=_LIT, alpha=0.1, label="Illuminated")
    axes.set(
        xlabel=unit.label(*chart.across),
        ylabel=unit.label(*chart.up),
        xlim=np.multiply(limits(chart.x, estimate), across),
        ylim=np.multiply(limits(chart.y, estimate), up),
    )
    axes.legend(fontsize="x-small")
