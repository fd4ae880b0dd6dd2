"""The ground and the field statics along the line."""

from typing import TYPE_CHECKING

import numpy as np

from moveout.base import DELAY, LENGTH, Array, Unit
from moveout.base.plots import Curve, Figure, Plot, PlotAxis, Points, colours, horizontal_lines
from moveout.files import extrapolate

if TYPE_CHECKING:
    from moveout.methods.field_statics.corrections import FieldStatics

_MOST_POINTS = 4000


def datum_figure(statics: "FieldStatics", unit: Unit) -> Figure:
    return Figure("", unit, [[one] for one in datum_plots(statics)])


def datum_plots(statics: "FieldStatics") -> tuple[Plot, Plot]:
    """The elevations over the statics, on one range of CMPs."""
    ends = np.concatenate([statics.survey.cmps, *_end_cmps(statics, _some_rows(statics))])
    along = float(ends.min() - 0.5), float(ends.max() + 0.5)
    return _elevation_plot(statics).within(along), _statics_plot(statics).within(along)


def _elevation_plot(statics: "FieldStatics") -> Plot:
    """The ground, the shots in their holes, and the floating and flat datums, by CMP."""
    ground, cmps, rows = statics.topography, statics.survey.cmps, _some_rows(statics)
    sources, receivers = _end_cmps(statics, rows)
    places = np.concatenate([sources, receivers])
    elevations = np.concatenate([ground.source[rows], ground.receiver[rows]])
    order = np.argsort(places, kind="stable")
    layers: list[Curve | Points] = [
        Curve(places[order], elevations[order], colours.series(0), 1.8, label="Ground")
    ]
    if ground.source_depth.any():
        shots = (ground.source - ground.source_depth)[rows]
        layers.append(Points(sources, shots, colours.series(3), 5, label="Shots"))
    if statics and statics.replacement_velocity:
        floating = statics.floating_elevation(cmps)
        layers.append(Curve(cmps, floating, colours.series(1), 1.8, label="Floating datum"))
    if statics:
        flat = horizontal_lines(
            statics.datum, colours.series(2), is_dashed=True, label="Flat datum"
        )
        layers.append(flat)
    return Plot(PlotAxis("CMP"), PlotAxis("Elevation", LENGTH), layers, runs_down=False)


def _statics_plot(statics: "FieldStatics") -> Plot:
    """Each trace's shift to the flat datum, and the part of it that is applied after the stack."""
    survey, rows = statics.survey, _some_rows(statics)
    cmps = survey.geometry.cmp_of[rows]
    layers = (
        Points(cmps, statics.total[rows], colours.series(0), 3, label="Each trace, in all"),
        Curve(
            survey.cmps, statics.to_flat(survey.cmps), colours.series(1), 1.8,
            label="After the stack",
        ),
    )  # fmt: skip
    return Plot(PlotAxis("CMP"), PlotAxis("Field static", DELAY), layers, runs_down=False)


def _some_rows(statics: "FieldStatics") -> Array:
    """At random, as a regular step would keep to the same few offsets."""
    count = statics.total.size
    return np.sort(np.random.default_rng(0).permutation(count)[:_MOST_POINTS])


def _end_cmps(statics: "FieldStatics", rows: Array) -> list[Array]:
    """Where these traces' sources and receivers stand, in CMP numbers; or else their midpoints."""
    survey, ends = statics.survey, statics.topography.ends
    if ends is None or survey.cmps.size < 2:
        return [survey.geometry.cmp_of[rows]] * 2
    return [extrapolate(along[rows], survey.positions, survey.cmps) for along in ends]
