"""The ground and the field statics along the line. A survey's are seen along its crosslines."""

from typing import TYPE_CHECKING

import numpy as np

from moveout.base import DELAY, LENGTH, Array, Unit, bin_lines
from moveout.base.plots import Curve, Figure, Plot, PlotAxis, Points, colours, horizontal_lines
from moveout.files import extrapolate

if TYPE_CHECKING:
    from moveout.methods.field_statics.corrections import FieldStatics

_MOST_POINTS = 4000


def datum_figure(statics: "FieldStatics", unit: Unit) -> Figure:
    return Figure("", unit, [[one] for one in datum_plots(statics)])


def datum_plots(statics: "FieldStatics") -> tuple[Plot, Plot]:
    """The elevations over the statics, on one range of CMPs."""
    ends = np.concatenate(
        [bin_lines(statics.survey.cmps)[1], *_end_cmps(statics, _some_rows(statics))]
    )
    along = float(ends.min() - 0.5), float(ends.max() + 0.5)
    return _elevation_plot(statics).within(along), _statics_plot(statics).within(along)


def _elevation_plot(statics: "FieldStatics") -> Plot:
    """The ground, the shots in their holes, and the floating and flat datums, by CMP."""
    ground, cmps, rows = statics.topography, statics.survey.cmps, _some_rows(statics)
    sources, receivers = _end_cmps(statics, rows)
    places = np.concatenate([sources, receivers])
    elevations = np.concatenate([ground.source[rows], ground.receiver[rows]])
    order = np.argsort(places, kind="stable")
    layers = [_profile(statics, places[order], elevations[order], 0, "Ground")]
    if ground.source_depth.any():
        shots = (ground.source - ground.source_depth)[rows]
        layers.append(Points(sources, shots, colours.series(3), 5, label="Shots"))
    if statics and statics.replacement_velocity:
        floating = statics.floating_elevation(cmps)
        layers.append(_profile(statics, bin_lines(cmps)[1], floating, 1, "Floating datum"))
    if statics:
        flat = horizontal_lines(
            statics.datum, colours.series(2), is_dashed=True, label="Flat datum"
        )
        layers.append(flat)
    return Plot(_across(statics), PlotAxis("Elevation", LENGTH), layers, runs_down=False)


def _statics_plot(statics: "FieldStatics") -> Plot:
    """Each trace's shift to the flat datum, and the part of it that is applied after the stack."""
    survey, rows = statics.survey, _some_rows(statics)
    traces, cmps = bin_lines(survey.geometry.cmp_of[rows])[1], bin_lines(survey.cmps)[1]
    layers = (
        Points(traces, statics.total[rows], colours.series(0), 3, label="Each trace, in all"),
        _profile(statics, cmps, statics.to_flat(survey.cmps), 1, "After the stack"),
    )
    return Plot(_across(statics), PlotAxis("Field static", DELAY), layers, runs_down=False)


def _across(statics: "FieldStatics") -> PlotAxis:
    return PlotAxis("Crossline" if statics.survey.grid.is_area else "CMP")


def _profile(
    statics: "FieldStatics", cmps: Array, values: Array, series: int, label: str
) -> Curve | Points:
    """A survey has many values on each crossline, so some of them are drawn as dots."""
    if not statics.survey.grid.is_area:
        return Curve(cmps, values, colours.series(series), 1.8, label=label)
    some = np.random.default_rng(0).permutation(cmps.size)[:_MOST_POINTS]
    return Points(cmps[some], values[some], colours.series(series), 3, label=label)


def _some_rows(statics: "FieldStatics") -> Array:
    """At random, as a regular step would keep to the same few offsets."""
    count = statics.total.size
    return np.sort(np.random.default_rng(0).permutation(count)[:_MOST_POINTS])


def _end_cmps(statics: "FieldStatics", rows: Array) -> list[Array]:
    """Where these traces' sources and receivers stand, in CMP numbers; or else their midpoints."""
    survey, ends = statics.survey, statics.topography.ends
    if ends is None or survey.cmps.size < 2:
        return [bin_lines(survey.geometry.cmp_of[rows])[1]] * 2
    if survey.grid.is_area:
        return [survey.grid.locate(points[rows])[1] for points in ends]
    return [extrapolate(along[rows], survey.positions, survey.cmps) for along in ends]
