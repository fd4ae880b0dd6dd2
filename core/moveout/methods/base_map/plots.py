"""The base map, and the marks on it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import LENGTH, VELOCITY, Array, Drawable, Panel, Unit, short_name
from moveout.base.plots import (
    Curve,
    Labels,
    Picture,
    Plot,
    PlotAxis,
    PlotLayer,
    Points,
    Range,
    colours,
    picture_plot,
)
from moveout.earth import Picks, Well
from moveout.methods.base_map.footprint import Footprint
from moveout.methods.wells import point_of

_MARGIN = 0.04
_ROOMY, _MOST_MARKS = 60, 5000
"""Marks shrink when there are more than the first, and are thinned to the second."""


@dataclass(frozen=True, eq=False)
class BaseMap(Drawable):
    """A survey from above. `values` has the fold or the velocity (m/s) of each of its CMPs.

    `picture` has them ready to draw, and `locations` are the CMPs of the analysis grid.

    >>> line.base_map(time=0.5).plot()
    """

    footprint: Footprint
    values: Array
    picture: Picture
    locations: Sequence[int] = ()
    picks: Picks = field(default_factory=Picks)
    wells: Sequence[Well] = ()

    @property
    def panel(self) -> Panel:
        """The values as `[east, north]`, NaN off the survey."""
        return self.picture.panel

    def __repr__(self) -> str:
        return f"<BaseMap of {self.footprint.survey.name}: {self.panel.name}>"

    def _description(self, unit: Unit) -> Plot:
        return base_map_plot(self)


def base_map_plot(found: BaseMap, has_stations: bool = True) -> Plot:
    """The map, north up and to scale. It widens to hold any sources and receivers."""
    footprint, picture = found.footprint, found.picture
    colour_map = colours.VELOCITY if found.panel.quantity is VELOCITY else colours.COHERENCE
    stations = _stations(footprint) if has_stations else []
    wells = _wells(footprint, found.wells)
    plot = picture_plot(
        picture, colour_map, *stations, *_corners(footprint), *_locations(found), *wells
    )
    marks = [*stations, *wells]
    east = _holding(np.concatenate([picture.across, *(one.x for one in marks)]), _MARGIN)
    north = _holding(np.concatenate([picture.down, *(one.y for one in marks)]), 2 * _MARGIN)
    is_placed = footprint.survey.points is not None
    return replace(
        plot,
        across=PlotAxis("East", LENGTH, east, is_shown=is_placed),
        down=PlotAxis("North", LENGTH, north, is_shown=is_placed),
        runs_down=False,
        is_true_scale=True,
        notes=() if is_placed else ("No coordinates: bins are drawn square, in no direction",),
    )


def current_marks(
    footprint: Footprint, cmp: int, merged: Array, section: ArrayLike
) -> list[PlotLayer]:
    """A cross at a CMP, the outline of its supergather, and the line of a section through it."""
    line, here = footprint.points_of(section), footprint.points_of([cmp])
    edge, white = _outline(footprint, merged), colours.ON_SPECTRUM
    return [
        Curve(line.real, line.imag, colours.OUTLINE, is_dashed=True, name="section"),
        Curve(edge.real, edge.imag, white, 1.5, edge=colours.OUTLINE, name="supergather"),
        Points(here.real, here.imag, white, 13, "+", edge=colours.OUTLINE, name="current"),
    ]


def _outline(footprint: Footprint, cmps: Array) -> Array:
    """Round a rectangle of bins, or along a stretch of a line."""
    grid, points = footprint.survey.grid, footprint.points_of(cmps)
    if not grid.is_area:
        return points
    inlines, crosslines = (
        np.array([numbers.min() - own.step / 2, numbers.max() + own.step / 2])
        for numbers, own in zip(grid.numbers(cmps), (grid.inlines, grid.crosslines), strict=True)
    )
    return grid.point_at(inlines[[0, 0, 1, 1, 0]], crosslines[[0, 1, 1, 0, 0]])


def _stations(footprint: Footprint) -> list[Points]:
    kinds = (
        (footprint.receivers, colours.NEUTRAL, 2.5, "Receivers"),
        (footprint.sources, colours.DOUBT, 3.5, "Sources"),
    )
    return [
        Points(points.real, points.imag, colour, size, label=label)
        for points, colour, size, label in kinds
        if points.size
    ]


def _corners(footprint: Footprint) -> list[Labels]:
    """The numbers of a grid's northernmost corner and the one opposite, or of a line's ends."""
    survey = footprint.survey
    cmps = survey.grid.corners if survey.grid.is_area else survey.cmps[[0, -1]]
    points = footprint.points_of(cmps)
    top, middle = int(points.imag.argmax()), points.real.mean()
    labels = []
    for index, upright in ((top, 1.3), (top - cmps.size // 2, -0.3)):
        point, name = points[index], short_name(survey.bin_of(cmps[index]))
        # It lies outside the survey, and reaches towards the middle of the map.
        inward = 0.5 + (point.real - middle) / max(np.ptp(points.real), 1)
        labels.append(Labels(point.real, point.imag, [name], (inward, upright), name="corner"))
    return labels


def _locations(found: BaseMap) -> list[Points]:
    """As on the navigator: a dot if picked by hand, and a diamond if all is automatic."""
    picks = found.picks
    automatic = {cmp for cmp, function in picks.items() if all(one.automatic for one in function)}
    kinds = (
        (set(found.locations) - picks.keys(), colours.ON_SPECTRUM, "o", "To pick"),
        (automatic, colours.AUTOMATIC, "d", "Automatic"),
        (picks.keys() - automatic, colours.PICK, "o", "Picked"),
    )
    size = 8 if sum(len(cmps) for cmps, *_ in kinds) <= _ROOMY else 6
    layers = []
    for cmps, colour, symbol, label in kinds:
        if cmps:
            at = found.footprint.points_of(sorted(cmps)[:: len(cmps) // _MOST_MARKS + 1])
            layers.append(
                Points(at.real, at.imag, colour, size, symbol, edge=colours.OUTLINE, label=label)
            )
    return layers


def _wells(footprint: Footprint, wells: Sequence[Well]) -> list[Points | Labels]:
    if not wells:
        return []
    points = np.array([point_of(one, footprint.survey) for one in wells])
    names = [one.name for one in wells]
    return [
        Points(points.real, points.imag, colours.WELL, 11, "t", edge=colours.OUTLINE, name="wells"),
        Labels(points.real, points.imag, names, (0.5, 1.4), name="well names"),
    ]


def _holding(values: Array, share: float) -> Range:
    margin = share * np.ptp(values)
    return float(values.min() - margin), float(values.max() + margin)
