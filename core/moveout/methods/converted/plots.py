"""The search's panels, and the coefficients of conversion."""

from dataclasses import replace
from math import inf
from typing import TYPE_CHECKING

import numpy as np

from moveout.base import Quantity, Unit
from moveout.base.plots import (
    Curve,
    Figure,
    Plot,
    PlotAxis,
    Points,
    band,
    colours,
    labels_at,
    picture_plot,
    spectrum_picture,
    vertical_lines,
)
from moveout.methods.converted.seabed import INCIDENCE_ANGLES, Seabed, describe_offsets

if TYPE_CHECKING:
    from moveout.methods.converted.search import ConvertedSearch


def locus_plots(search: "ConvertedSearch", clip: float = 1.0) -> tuple[Plot, ...]:
    """Each supergather's semblance under the loci, on one scale so that an empty one looks it."""
    rms, fitted = ((one.velocities, one.times) for one in (search.locus, search.fitted))
    loci = (
        Curve(*rms, colours.ON_SPECTRUM, 1.4, label="Locus, rms"),
        Curve(*fitted, colours.PREVIOUS, 1.4, is_dashed=True, label="Locus at these offsets"),
    )
    notes = ["Only slopes past the critical p."] * search.is_post_critical
    plots = []
    for cmp, panel, peak in zip(search.cmps, search.panels, search.peaks, strict=True):
        velocity, time = (peak.velocity, peak.time) if peak else ([], [])
        plot = picture_plot(
            replace(spectrum_picture(panel), levels=(0, clip)),
            colours.COHERENCE,
            *loci,
            Points(velocity, time, "", 17, edge=colours.PICK, width=2, label="Peak on it"),
            labels_at([(-inf, -inf, f"CMP {cmp}")]),
            has_bar=cmp == search.cmps[-1],
        )
        plots.append(replace(plot, notes=notes))
    return tuple(plots)


def conversion_plot(seabed: Seabed, recorded: float) -> Plot:
    """|T_PS| and |T_SP| by angle, over the angles that offsets up to `recorded` reach."""
    angles, critical = INCIDENCE_ANGLES, seabed.critical_angle
    down, up = np.abs(seabed.transmission(angles))
    return Plot(
        PlotAxis("Angle in the water", Quantity.ANGLE, (0, np.pi / 2)),
        PlotAxis("|T|", extent=(0, 1.05 * max(down.max(), up.max()))),
        (
            band((0, seabed.angle_at(recorded)), colours.MUTE + "33", label="Recorded"),
            vertical_lines(critical or [], colours.NEUTRAL, 1.2, is_dashed=True, label="Critical"),
            Curve(angles, down, colours.AUTOMATIC, 1.8, label="|Tₚₛ|, down"),
            Curve(angles, up, colours.PICK, 1.8, label="|Tₛₚ|, up"),
        ),
        runs_down=False,
    )


def search_figure(search: "ConvertedSearch", unit: Unit, *beside: Plot) -> Figure:
    """The panels under their verdict; and below, the coefficients with any plots `beside` them."""
    seabed, recorded = search.seabed, search.recorded_offset
    panels = Figure(search.describe(unit), unit, [locus_plots(search)])
    row = *beside, conversion_plot(seabed, recorded)
    below = Figure(describe_offsets(seabed, recorded, unit), unit, [row])
    size = max(13, 2.6 * len(search.panels)), 10
    return Figure("", unit, [[panels], [below]], (5, 4), size=size)
