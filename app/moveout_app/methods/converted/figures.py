"""The figure of `converted`: the panels, the trial stack and the coefficients."""

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from moveout.base import Panel, Quantity, Unit
from moveout.base.plots import levelled_panel
from moveout.files import Survey
from moveout.methods.converted import ANGLES, Seabed, Search, describe_offsets
from moveout_app.render.canvas import page, show_panel, show_traces

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import SubFigure


def draw_search(
    path: Path, survey: Survey, search: Search, stack: Panel, velocity: float, recorded: float
) -> None:
    unit = survey.unit
    verdicts = search.describe(unit), describe_offsets(search.seabed, recorded, unit)
    with page(path, survey.name, max(13, 2.6 * len(search.panels)), 10) as figure:
        above, below = figure.subfigures(2, 1, height_ratios=(5, 4), squeeze=False)[:, 0]
        for part, verdict in zip((above, below), verdicts, strict=True):
            part.suptitle(verdict, fontsize="medium")
        _show_panels(above, search, unit)
        section, curves = below.subplots(1, 2, width_ratios=(3, 2))
        shown = levelled_panel(stack)
        show_traces(section, shown, unit)
        section.set_title(f"Stack at {unit.show(velocity, Quantity.VELOCITY)}")
        _show_coefficients(curves, search.seabed, recorded)


def _show_panels(figure: "SubFigure", search: Search, unit: Unit) -> None:
    scale = unit.scale(Quantity.VELOCITY)
    row = figure.subplots(1, len(search.panels), sharey=True, squeeze=False)[0]
    for axes, cmp, panel, peak in zip(row, search.cmps, search.panels, search.peaks, strict=True):
        show_panel(axes, panel, unit, "viridis", (0, 1), has_bar=axes is row[-1])
        axes.set(title=f"CMP {cmp}", autoscale_on=False)
        axes.label_outer()
        for locus, style, name in ((search.locus, "-", "rms"), (search.fitted, "--", "as stacked")):
            axes.plot(locus.velocities * scale, locus.times, "w" + style, label=f"Locus, {name}")
        if peak:
            axes.plot(peak.velocity * scale, peak.time, "o", ms=13, mfc="none", mec="C1", mew=2)
    row[0].legend(loc="upper left", facecolor="grey", labelcolor="white")


def _show_coefficients(axes: "Axes", seabed: Seabed, recorded: float) -> None:
    for name, values in zip(("|T_PS|", "|T_SP|"), seabed.transmission(ANGLES), strict=True):
        axes.plot(np.degrees(ANGLES), np.abs(values), label=name)
    axes.axvspan(0, np.degrees(seabed.angle_at(recorded)), color="C2", alpha=0.15, label="Recorded")
    if seabed.critical_angle:
        axes.axvline(np.degrees(seabed.critical_angle), color="grey", ls="--", label="Critical")
    axes.set(xlabel="Angle in the water (°)", ylabel="Ratio of potentials", xlim=(0, 90))
    axes.legend(frameon=False)
