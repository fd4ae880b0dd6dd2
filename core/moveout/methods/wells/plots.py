"""Wells on a spectrum, on sections in time and in depth, and beside a model's own velocity."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from moveout.base import LENGTH, VELOCITY, Array, Panel, Unit
from moveout.base.plots import (
    Curve,
    Figure,
    Labels,
    Plot,
    PlotAxis,
    PlotLayer,
    Points,
    colours,
    joined,
    labels_at,
    picture_plot,
    range_picture,
)
from moveout.methods.wells.borehole import Borehole
from moveout.methods.wells.standing import point_of

_SONIC_BLOCKS, _MOST_PROFILES = 150, 3


def _steps(depths: Array, times: Array) -> tuple[Array, Array]:
    """The corners of a staircase of interval velocities, as velocities and depths."""
    return (2 * np.diff(depths) / np.diff(times)).repeat(2), depths.repeat(2)[1:-1]


def interval_velocities(hole: Borehole) -> dict[str, tuple[Array, Array]]:
    """The velocities and depths of the "sonic" log, in blocks, and of the "check-shots"."""
    found, (depths, times) = {}, hole.sonic
    if depths.size > 1:
        kept = np.unique(np.linspace(0, depths.size - 1, _SONIC_BLOCKS + 1).round().astype(int))
        found["sonic"] = _steps(depths[kept], times[kept])
    if hole.well.check_shots:
        found["check-shots"] = _steps(*hole.check_shots)
    return found


def _staircase(hole: Borehole, kind: str, velocities: Array, down: Array) -> Curve:
    is_sonic = kind == "sonic"
    colour, label = colours.NEUTRAL if is_sonic else colours.WELL, f"{hole.well.name} {kind}"
    return Curve(velocities, down, colour, 1 if is_sonic else 1.5, name=kind, label=label)


def profile_layers(hole: Borehole) -> tuple[PlotLayer, ...]:
    """A well's interval velocities (x) against depth (y)."""
    return tuple(_staircase(hole, kind, *one) for kind, one in interval_velocities(hole).items())


def wells_figure(model: Panel, holes: Sequence[Borehole], unit: Unit) -> Figure:
    """A velocity in depth under the wells, and beside it each one's velocities and the model's."""
    section = picture_plot(range_picture(model), colours.VELOCITY, *section_layers(holes))
    down = PlotAxis("Depth", LENGTH, (0, model.down.values[-1]), is_shown=False)
    profiles = []
    for hole in [one for one in holes if one.has_velocities][:_MOST_PROFILES]:
        own = model.values[model.across.nearest(hole.y)]
        layers = (
            *profile_layers(hole),
            Curve(own, model.down.values, colours.PICK, 1.8, label="Model"),
        )
        profiles.append(Plot(PlotAxis("Velocity", VELOCITY), down, layers, title=hole.well.name))
    return Figure("", unit, [[section, *profiles]], widths=[3, *[1] * len(profiles)])


def nearest_borehole(holes: Sequence[Borehole], y: float) -> Borehole | None:
    """The nearest well to a distance along the line that has velocities, if within a cable."""
    return _nearest({one: float(np.hypot(one.y - y, one.well.off_line)) for one in holes})


def _distances(holes: Sequence[Borehole], cmp: int) -> dict[Borehole, float]:
    survey = holes[0].statics.survey
    if survey.grid.is_area:
        here = complex(survey.grid.point(cmp))
        return {one: abs(point_of(one.well, survey) - here) for one in holes}
    y = np.interp(cmp, survey.cmps, survey.positions)
    return {one: float(np.hypot(one.y - y, one.well.off_line)) for one in holes}


def _nearest(apart: dict[Borehole, float]) -> Borehole | None:
    near = (one for one in apart if one.has_velocities and apart[one] <= one.statics.survey.cable)
    return min(near, key=apart.__getitem__, default=None)


def spectrum_layers(holes: Sequence[Borehole], cmp: int) -> tuple[PlotLayer, ...]:
    """The nearest well's rms and interval velocities (x) and its tops, against time (y)."""
    if not holes:
        return ()
    survey, distances = holes[0].statics.survey, _distances(holes, cmp)
    if not (hole := _nearest(distances)):
        return ()
    depths = np.linspace(hole.floating_depth, max(hole.bottom, hole.floating_depth + 1), 1000)
    times = hole.times_at(depths)
    steps = np.diff(times)
    rms = np.sqrt(np.cumsum(4 * np.diff(depths) ** 2 / steps) / np.cumsum(steps))
    apart = survey.unit.show(distances[hole], LENGTH)
    label = f"{hole.well.name} rms, {apart} away"
    at_tops = hole.times_at(np.array([one.depth for one in hole.tops]))
    names = [one.name for one in hole.tops]
    stairs = (
        _staircase(hole, kind, velocities, hole.times_at(corners))
        for kind, (velocities, corners) in interval_velocities(hole).items()
    )
    return (
        *(replace(one, label="") for one in stairs),
        Curve(rms, times[1:], colours.WELL, 2, name="well rms", label=label),
        Points(np.interp(at_tops, times[1:], rms), at_tops, colours.WELL, 7, "d", name="well tops"),
        Labels(np.full(len(names), np.inf), at_tops, names, (1, 0.5), name="well top names"),
    )


def section_layers(
    holes: Sequence[Borehole], in_depth: bool = True, by_cmp: bool = False
) -> tuple[PlotLayer, ...]:
    """Each well's track, name and tops, by distance or CMP (x), and depth or floating time (y).

    A well with no velocities has no times, so in time it is only a line through the section. A
    line of a 3-D survey shows only the wells within half a cable of it.
    """
    tracks, names, tops = [], [], []
    for hole in holes:
        well, survey = hole.well, hole.statics.survey
        if survey.line and well.off_line > survey.cable / 2:
            continue
        x, ground = well.cmp if by_cmp else hole.y, hole.statics.depth_datum - hole.ground
        down = np.array([ground, hole.bottom, *(one.depth for one in hole.tops)])
        if not in_depth:
            down = hole.times_at(down) if hole.has_velocities else np.array([0, np.inf])
        off = f" ({survey.unit.show(well.off_line, LENGTH)} off)" * (well.off_line >= 1)
        tracks.append(([x, x], down[:2]))
        names.append((x, max(down[0], 0), well.name + off))
        tops += [(x, at, top.name) for at, top in zip(down[2:], hole.tops, strict=False)]
    if not tracks:
        return ()
    marks = labels_at(tops, (-0.15, 1), name="top names")
    return (
        Curve(*joined(tracks), colours.WELL, 1.5, edge=colours.OUTLINE, name="wells"),
        Points(marks.x, marks.y, colours.WELL, 8, "d", edge=colours.OUTLINE, name="tops"),
        marks,
        labels_at(names, (-0.05, 0), name="well names"),
    )
