"""Where the traces of a section stand: at the line's CMPs, or at any distances along it."""

import numpy as np
from segyio import TraceField

from moveout.base import Array
from moveout.files.seismic.geometry.coordinates import Stations
from moveout.files.seismic.segy.writer import Sorting, TraceHeaders
from moveout.files.seismic.survey import Survey


def section_bins(survey: Survey) -> Array:
    """The CMP of each trace of a section. A cube has one in every bin, so that it is regular."""
    grid = survey.grid
    if not grid.is_area:
        return survey.cmps
    return np.ravel(grid.cmp(np.array(grid.inlines)[:, None], grid.crosslines))


def section_headers(survey: Survey) -> TraceHeaders:
    """One trace for each of `section_bins`, with source and receiver at its midpoint."""
    cmps, points = section_bins(survey), survey.points
    if points is None:
        points = survey.geometry.positions
    elif survey.grid.is_area:
        points = survey.grid.point(cmps)
    stations = None if points is None else Stations(points + 0j, points + 0j)
    cdps, words = numbering_words(survey, cmps)
    return TraceHeaders(
        cdps, np.zeros(cmps.size), stations, words,
        projection=survey.geometry.projection, sorting=Sorting.STACKED,
    )  # fmt: skip


def numbering_words(survey: Survey, cmps: Array) -> tuple[Array, dict[int, Array]]:
    """The CDP word of traces in these CMPs and, in 3-D, their inline and crossline words.

    A whole survey's CDPs count its bins from 1, inline by inline.
    """
    grid = survey.whole.grid
    if not grid.is_area:
        return cmps, {}
    inlines, crosslines = grid.numbers(survey.bin_of(cmps))
    cdps = cmps if survey.line else 1 + np.ravel_multi_index(grid.indexes(cmps), grid.shape)
    return cdps, {TraceField.INLINE_3D: inlines, TraceField.CROSSLINE_3D: crosslines}


def headers_at(y: Array, survey: Survey | None) -> TraceHeaders:
    """One trace at each distance, with the nearest CMP number and its place on the map."""
    cmps, points, projection = 1 + np.arange(y.size), y + 0j, None
    if survey and survey.cmps.size > 1:
        cmps = np.round(extrapolate(y, survey.positions, survey.cmps)).astype(int)
        if (on_map := survey.points) is not None:
            points = extrapolate(y, survey.positions, on_map)
            projection = survey.geometry.projection
    return TraceHeaders(
        cmps, 0 * y, Stations(points, points), projection=projection, sorting=Sorting.STACKED
    )


def extrapolate(at: Array, places: Array, values: Array) -> Array:
    """Linear between the rising `places`, and along the line's overall trend beyond them."""
    trend = (values[-1] - values[0]) / (places[-1] - places[0])
    return np.interp(at, places, values) + trend * (at - np.clip(at, places[0], places[-1]))
