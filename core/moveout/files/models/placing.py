"""Where along a line the traces of another program's section stand."""

import numpy as np

from moveout.base import Array, Unit, require
from moveout.files.seismic.geometry.coordinates import ANGLE_CODES
from moveout.files.seismic.geometry.projection import in_radians
from moveout.files.seismic.section_headers import extrapolate
from moveout.files.seismic.segy.traces import Traces, apply_scalar
from moveout.files.seismic.survey import Survey

_CMP_X, _SOURCE_X = 181, 73


def place_traces(traces: Traces, unit: Unit, survey: Survey, x: Array | None) -> tuple[Array, str]:
    """Each trace's distance from the first CMP (m), and what it was placed by.

    That is the first of these to put it on the line: the CMP or source coordinates, the `x`
    (m) of a Seismic Unix grid, and the CMP numbers.
    """
    if len(traces) == 1:
        return np.zeros(1), "one trace, which serves the whole line"
    for byte in (_CMP_X, _SOURCE_X):
        if (y := _along_line(_points(traces, byte, unit, survey), survey)) is not None:
            return y, "coordinates"
    if x is not None:
        if (y := _by_easting(x, survey)) is not None:
            return y, "first x and x step"
        return x, "first x and x step, as distances from the first CMP"
    numbers = traces.words["cdp"]
    require(
        np.unique(numbers).size == numbers.size and survey.cmps.size > 1,
        f"{traces.name} is not a model for {survey.name}: that has one trace at each place, with "
        "the line's coordinates or CMP numbers. If its traces are evenly spaced, give their step "
        "(`ModelOptions.column_step`).",
    )
    return extrapolate(numbers, survey.cmps, survey.positions), "CMP numbers"


def _points(traces: Traces, byte: int, unit: Unit, survey: Survey) -> Array:
    """The x and y that start at this byte, on the line's map."""
    x, y = traces.header_words(np.arange(len(traces)), {byte: "i4", byte + 4: "i4"}).values()
    points = apply_scalar(x + 1j * y, traces.words["scalar"])
    projection = survey.geometry.projection
    if projection and (angles := ANGLE_CODES.get(int(traces.words["coordinate_unit"][0]))):
        return projection.metres(in_radians(points, angles))
    return unit.metres * points


def _along_line(points: Array, survey: Survey) -> Array | None:
    line = survey.points
    if line is None or line[-1] == line[0]:
        return None
    length = abs(line[-1] - line[0])
    heading = (line[-1] - line[0]) / length
    local = (points - line[0]) / heading
    if np.abs(local - length / 2).min() >= length / 2 or np.unique(local.real).size < local.size:
        return None
    chord = np.maximum.accumulate(((line - line[0]) / heading).real)
    return extrapolate(local.real, chord, survey.positions)


def _by_easting(x: Array, survey: Survey) -> Array | None:
    line = survey.points
    if line is None or np.ptp(line.real) <= 0.1 * survey.positions[-1]:
        return None
    if x.max() < line.real.min() or x.min() > line.real.max():
        return None
    order = np.argsort(line.real)
    return extrapolate(x, line.real[order], survey.positions[order])
