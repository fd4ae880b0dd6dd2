"""A section of stacking velocity in SEG-Y or SU, thinned to the picks that give it back."""

import heapq
import re
from pathlib import Path

import numpy as np
import scipy

from moveout.base import Array, Locations, MoveoutError, as_pairs, counted, require
from moveout.earth import MIN_VELOCITY
from moveout.files.seismic.section import Section, read_section
from moveout.files.seismic.survey import Survey
from moveout.files.tables.groups import LineName, rows_of_line
from moveout.files.tables.lines import Doubt
from moveout.files.velocities.rows import Listing, Row

_TOLERANCE = 5e-4
"""Of velocity, along the line and again down each trace."""
_MOST_FUNCTIONS, _MOST_PICKS, _CUBE_LINES = 400, 100, 40


def read_velocity_section(
    path: Path, line: LineName, usual_line: LineName, area: Survey | None
) -> Listing:
    """For a 3-D `area`, a cube is read whole unless a `line` is named."""
    try:
        section = read_section(path)
    except MoveoutError as refusal:
        raise MoveoutError(f"{path.name} is not a text file, nor a section. {refusal}") from None
    notes = [*map(Doubt, section.notes), *_require_stacking_velocity(path, section)]
    traces, times = _live_traces(section, notes), section.time.values
    inlines, crosslines = (section.traces.words[name] for name in ("inline", "crossline"))
    is_cube = bool(area and line is None and np.ptp(inlines[traces]) and np.ptp(crosslines[traces]))
    if not is_cube:
        traces = _one_for_each_cmp(path, section, traces, line, usual_line)
    values = _filled(section.values[traces][:, times >= 0], notes)
    times = times[times >= 0]
    scale = section.velocity_scale
    if not scale and values.max() < MIN_VELOCITY:
        scale = 1000 * (section.unit.metres if section.unit else 1)
        notes.append(f"Values reach only {values.max():.3g}, so they were read in thousands.")
    # Picks are interpolated as 1/v² along the line, and as v in time.
    if is_cube:
        functions, across = _lattice(crosslines[traces] + 1j * inlines[traces], values)
        places = [
            Row(0, None, 0, 0, inline=str(inlines[one]), crossline=crosslines[one])
            for one in traces[functions]
        ]
    else:
        cmps = section.cmps[traces].astype(float)
        functions, across = _knots(cmps, values**-2.0, 2 * _TOLERANCE, _MOST_FUNCTIONS)
        places = [Row(0, cmp, 0, 0) for cmp in cmps[functions]]
    rows, down = [], 0.0
    for trace, place in zip(functions, places, strict=True):
        samples, error = _knots(times, values[trace, :, None], _TOLERANCE, _MOST_PICKS)
        rows += [place._replace(time=times[at], velocity=values[trace, at]) for at in samples]
        down = max(down, error)
    notes.append(
        f"The section was thinned to {counted(len(rows), 'pick')}, which give it within "
        f"{max(across / 2 + down, 1e-4):.2%}."
    )
    unit = scale or (section.unit.metres if section.unit else None)
    text = " ".join(re.sub(r"(?m)^C ?\d+", "", section.text).split())  # Sentences span cards.
    return Listing(rows, notes, [(0, text)], 1.0, unit)


def _require_stacking_velocity(path: Path, section: Section) -> list[str]:
    way_out = "Give picks, or a section of stacking velocity in time."
    require(section.domain != "depth", f"{path.name} is in depth. {way_out}")
    require(section.velocity_kind != "interval", f"{path.name} holds interval velocity. {way_out}")
    require(
        section.values.min() >= 0 and section.values[:, section.time.values >= 0].any(),
        f"{path.name} holds seismic traces or nothing, not velocities. {way_out}",
    )
    if section.velocity_kind:
        return []
    return [
        Doubt(
            "Its text header does not say what it holds, so it was read as stacking velocity in "
            "time. Interval velocity, or a section in depth, would give wrong picks."
        )
    ]


def _live_traces(section: Section, notes: list[str]) -> Array:
    traces = np.flatnonzero(section.values[:, section.time.values >= 0].any(axis=1))
    if empty := len(section.values) - traces.size:
        notes.append(f"{counted(empty, 'trace')} of zeros left out.")
    return traces


def _lattice(places: Array, values: Array) -> tuple[list[int], float]:
    """A cube's traces on evenly spread lines, and the relative error left in 1/v² between them."""
    axes = (np.unique(numbers) for numbers in (places.real, places.imag))
    crosslines, inlines = (
        one[np.linspace(0, one.size - 1, _CUBE_LINES).round().astype(int)] for one in axes
    )
    nodes = (crosslines + 1j * inlines[:, None]).ravel()
    kept = np.unique(scipy.spatial.KDTree(as_pairs(places)).query(as_pairs(nodes))[1])
    members, weights = Locations(places[kept]).weights(places)
    errors = (
        np.abs((squares[kept][members] * weights).sum(axis=1) / squares - 1).max()
        for squares in values.T[:: 1 + values.shape[1] // _MOST_PICKS] ** -2.0
    )
    return kept.tolist(), max(errors)


def _one_for_each_cmp(
    path: Path, section: Section, traces: Array, line: LineName, usual_line: LineName
) -> Array:
    """Those of the `traces` that are on one line, in order of CMP."""
    inlines = section.traces.words["inline"][traces]
    if 1 < np.unique(inlines).size <= inlines.size / 2:
        traces = traces[rows_of_line(path, inlines.astype(str).tolist(), line, usual_line)]
    require(
        np.unique(section.cmps[traces]).size == traces.size,
        f"{path.name} has several traces with one CDP number, and a velocity section has one for "
        "each. Put the line's CMP numbers in bytes 21 to 24.",
    )
    return traces[np.argsort(section.cmps[traces])]


def _filled(values: Array, notes: list[str]) -> Array:
    """With each zero, which stands for no value, interpolated down its trace."""
    if zeros := np.count_nonzero(values == 0):
        notes.append(f"{counted(zeros, 'sample')} of 0 filled in from above and below.")
    for trace in values if zeros else ():
        live = np.flatnonzero(trace)
        trace[:] = np.interp(np.arange(trace.size), live, trace[live])
    return values


def _knots(places: Array, values: Array, tolerance: float, most: int) -> tuple[list[int], float]:
    """The rows between which straight lines give `values[place, :]`, and the relative error left.

    Each knot goes where the error is greatest, as in Douglas and Peucker's reduction of a line.
    """

    def worst(first: int, last: int) -> tuple[float, int, int, int]:
        span = slice(first, last + 1)
        shares = (places[span, None] - places[first]) / (places[last] - places[first] or 1)
        straight = values[first] + shares * (values[last] - values[first])
        errors = np.abs(straight / values[span] - 1).max(axis=1)
        return -errors.max(), first, first + int(errors.argmax()), last

    knots, spans = {0, places.size - 1}, [worst(0, places.size - 1)]
    while -spans[0][0] > tolerance and len(spans) < most - 1:
        _, first, knot, last = heapq.heappop(spans)
        knots.add(knot)
        heapq.heappush(spans, worst(first, knot))
        heapq.heappush(spans, worst(knot, last))
    return sorted(knots), -spans[0][0]
