"""Where the traces of a section stand: at the line's CMPs, or at any distances along it."""

import numpy as np

from moveout.base import Array
from moveout.files.seismic.geometry.coordinates import Stations
from moveout.files.seismic.segy.writer import Sorting, TraceHeaders
from moveout.files.seismic.survey import Survey


def cmp_points(survey: Survey) -> Array | None:
    return survey.points


def section_headers(survey: Survey) -> TraceHeaders:
    """One trace for each CMP, with source and receiver at its midpoint."""
    points = survey.points
    if points is None:
        points = survey.geometry.positions
    stations = None if points is None else Stations(points + 0j, points + 0j)
    return TraceHeaders(
        survey.cmps, np.zeros(survey.cmps.size), stations,
        projection=survey.geometry.projection, sorting=Sorting.STACKED,
    )  # fmt: skip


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
