"""The bins that a 3-D survey's inline and crossline words give, and how well they fit."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from segyio import TraceField

from moveout.base import LENGTH, Array, Grid, NeedsInput, Unit, counted
from moveout.files.seismic.geometry.areal import cover_an_area, form_a_grid
from moveout.files.seismic.geometry.clusters import sample_of
from moveout.files.seismic.geometry.cmps import Numbering, numbering_step
from moveout.files.seismic.geometry.coordinates import Stations
from moveout.files.seismic.geometry.lattice import placed_by
from moveout.files.seismic.geometry.strays import stray_numbers
from moveout.files.seismic.options import LARGEST_LINE_NUMBER, ImportNotes, ImportOptions
from moveout.files.seismic.segy.traces import Traces, apply_scalar

MOST_BINS = 10**8
_EDGE = 0.75
"""In bins from the centre. A grid fitted to the words may miss the true edges by a little."""


class Bins(NamedTuple):
    """Each trace's bin, and whether the trace is kept."""

    grid: Grid
    cmp_of: Array
    is_kept: Array
    numbering: Numbering = Numbering.WORDS


def numbered_bins(
    words: Array, stations: Stations | None, unit: Unit, options: ImportOptions
) -> Bins | None:
    """The bins that the inline and crossline words give, if they are those of a 3-D survey."""
    numbers = words["inline"], words["crossline"]
    if not (np.ptp(numbers[0]) and np.ptp(numbers[1])):
        return None
    is_kept = np.ones(words.size, bool)
    for word in numbers:
        is_kept &= ~stray_numbers(word) & (np.abs(word) <= LARGEST_LINE_NUMBER)
    if is_kept.mean() < 0.5:
        return None
    inlines, crosslines = (np.unique(word[is_kept]) for word in numbers)
    rows, columns = (
        range(one[0], one[-1] + 1, numbering_step(one)) for one in (inlines, crosslines)
    )
    grid = Grid(rows, columns)
    cmp_of = grid.cmp(*(word * is_kept for word in numbers))
    is_filled = form_a_grid(cmp_of[is_kept], (inlines.size, crosslines.size), words["offset"])
    if stations is None:
        along = unit.metres * (options.cmp_spacing or 0)
        across = unit.metres * (options.inline_spacing or 0) or along
        sized = replace(grid, along=(along or 1) + 0j, across=1j * (across if along else 1))
        unplaced = replace(sized, is_on_map=False, is_to_scale=bool(along))
        return Bins(unplaced, cmp_of, is_kept) if is_filled else None
    placed = _placed_by_most(grid, cmp_of[is_kept], stations, np.flatnonzero(is_kept))
    if placed and (is_filled or cover_an_area(stations)):
        bins = Bins(placed, cmp_of, is_kept)
        return bins if is_filled or _outside(bins, stations).mean() < 0.1 else None
    return None


def placed_by_cdp_coordinates(
    bins: Bins, traces: Traces, used: Array, unit: Unit, options: ImportOptions
) -> Bins:
    """Bins without sources and receivers, on the map if their own coordinates form the grid."""
    rows = np.flatnonzero(bins.is_kept)
    rows = rows[sample_of(rows.size)]
    words = traces.words[used[rows]]
    if options.cmp_spacing or options.coordinates == "ignore" or words["coordinate_unit"].max() > 1:
        return bins
    x, y = traces.header_words(
        used[rows], {TraceField.CDP_X: "i4", TraceField.CDP_Y: "i4"}
    ).values()
    scalars = words["scalar"] if options.scalar is None else np.array(options.scalar)
    points, cmps = unit.metres * apply_scalar(x + 1j * y, scalars), bins.cmp_of[rows]
    grid = placed_by(replace(bins.grid, is_on_map=True, is_to_scale=True), cmps, points)
    return bins._replace(grid=grid) if grid and np.mean(grid.cmp_at(points) == cmps) > 0.9 else bins


def _placed_by_most(grid: Grid, cmps: Array, stations: Stations, rows: Array) -> Grid | None:
    """The grid that fits the midpoints, but for any few whose words are wrong."""
    some = sample_of(rows.size)
    cmps, points = cmps[some], stations.take(rows[some]).midpoint
    placed = placed_by(grid, cmps, points)
    for _ in range(3):
        if placed:
            misses = np.abs(points - placed.point(cmps))
            is_near = misses <= max(3 * float(np.median(misses)), min(placed.bin_size) / 2)
            placed = placed_by(grid, cmps[is_near], points[is_near]) or placed
    return placed


def check_words(bins: Bins, stations: Stations | None, unit: Unit, notes: ImportNotes) -> None:
    if strays := np.count_nonzero(~bins.is_kept):
        notes.warn(
            f"{counted(strays, 'trace')} left out: the inline or crossline number lies far from "
            "all the others."
        )
    if np.prod(bins.grid.shape, dtype=float) > MOST_BINS:
        raise NeedsInput(
            "The inline and crossline words make a grid of {:,} by {:,} bins. Give their bytes "
            "(`header_bytes`), or bin by midpoint (`rebin`).".format(*bins.grid.shape),
            "rebin",
        )
    if stations is None or not (outside := _outside(bins, stations)).any():
        return
    misses = np.abs(stations.take(outside).midpoint - bins.grid.point(bins.cmp_of[outside]))
    notes.warn(
        "The inline and crossline words do not fit the coordinates: the midpoints of "
        f"{counted(misses.size, 'trace')} of {outside.size:,} lie outside their bins, "
        f"{unit.show(float(np.median(misses)), LENGTH)} from the centre as a rule and "
        f"{unit.show(misses.max(), LENGTH)} at most. The words were used; the import options can "
        "bin by midpoint instead (`rebin`).",
        ambiguous=bool(np.sum(misses > 2 * max(bins.grid.bin_size)) > 0.1 * outside.size),
    )


def _outside(bins: Bins, stations: Stations) -> Array:
    """True for each kept trace whose midpoint is not in its bin."""
    grid, outside = bins.grid, np.zeros(bins.cmp_of.size, bool)
    steps = grid.inlines.step, grid.crosslines.step
    for first in range(0, outside.size, 2**18):
        block = slice(first, first + 2**18)
        found, stated = grid.locate(stations.take(block).midpoint), grid.numbers(bins.cmp_of[block])
        for one, other, step in zip(found, stated, steps, strict=True):
            outside[block] |= np.abs(one - other) > _EDGE * step
    return outside & bins.is_kept
