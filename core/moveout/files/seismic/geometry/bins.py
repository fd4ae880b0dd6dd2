"""A 3-D survey's traces in bins: by their header words, on a fitted grid, or on a given one."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from moveout.base import LENGTH, Array, Grid, NeedsInput, Unit, counted, direction_of
from moveout.files.seismic.geometry.areal import cover_an_area, form_a_grid
from moveout.files.seismic.geometry.cmps import Geometry, Numbering, numbering_step
from moveout.files.seismic.geometry.coordinates import Stations
from moveout.files.seismic.geometry.course import main_direction
from moveout.files.seismic.geometry.headers import HeaderGeometry
from moveout.files.seismic.geometry.lattice import fill_a_lattice, fit_lattice, placed_by, sample_of
from moveout.files.seismic.geometry.strays import stray_numbers
from moveout.files.seismic.options import LARGEST_LINE_NUMBER, BinGrid, ImportNotes, ImportOptions

_MOST_BINS = 10**8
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


def find_bins(
    numbered: Bins | None,
    stations: Stations | None,
    unit: Unit,
    options: ImportOptions,
    notes: ImportNotes,
) -> Bins | None:
    """The bins of a 3-D survey, with a note of how well they fit. None for a line."""
    if options.grid:
        if stations is None:
            raise NeedsInput(
                "A grid was given, but there are no coordinates to bin on it. Give SPS or a table "
                "of them (`table`), or leave the grid out (`grid`).",
                "grid",
            )
        own = numbered.grid if numbered else fit_lattice(stations)
        return _on_given_grid(options.grid, own, stations, unit, notes)
    if numbered and not (options.rebin and stations):
        _check_words(numbered, stations, unit, notes)
        return numbered
    if stations is None:
        return None
    is_3d = numbered or options.inline_spacing or cover_an_area(stations)
    if not (is_3d or fill_a_lattice(stations)):
        return None
    along, across = (
        unit.metres * (one or 0) for one in (options.cmp_spacing, options.inline_spacing)
    )
    heading = main_direction(np.array([numbered.grid.along])) if numbered else 0
    lattice, points = fit_lattice(stations, along, across, heading), stations.midpoint
    spanned = _spanning(lattice, points, unit)
    rows, columns = spanned.shape
    grid = replace(spanned, inlines=range(1, rows + 1), crosslines=range(1, columns + 1))
    notes.warn(
        f"The traces were binned by midpoint, on a grid fitted to them and numbered from 1: "
        f"{describe_grid(grid, unit)}. Midpoints lie {_scatter(grid, stations, unit)} from the "
        "centres of their bins. The import options can give another grid (`grid`)."
    )
    numbering = Numbering.REBINNED if numbered else Numbering.FITTED
    return Bins(grid, grid.cmp_at(points), np.ones(points.size, bool), numbering)


def _check_words(bins: Bins, stations: Stations | None, unit: Unit, notes: ImportNotes) -> None:
    if strays := np.count_nonzero(~bins.is_kept):
        notes.warn(
            f"{counted(strays, 'trace')} left out: the inline or crossline number lies far from "
            "all the others."
        )
    if np.prod(bins.grid.shape, dtype=float) > _MOST_BINS:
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


def _on_given_grid(
    given: BinGrid, own: Grid, stations: Stations, unit: Unit, notes: ImportNotes
) -> Bins:
    """`own` is the grid that the data suggest, against which the given one is judged."""
    heading, points = unit.metres * direction_of(given.azimuth), stations.midpoint
    first = range(given.inline, given.inline + 1), range(given.crossline, given.crossline + 1)
    origin = unit.metres * complex(given.x, given.y)
    grid = Grid(*first, origin, given.along * heading, 1j * given.across * heading)
    own = _spanning(own, points, unit)
    advice = f"The midpoints themselves suggest {describe_grid(own, unit)} (`grid`)."
    inlines, crosslines = grid.locate(points)
    rows_short, columns_short = (
        given.inline - 0.5001 - inlines,
        given.crossline - 0.5001 - crosslines,
    )
    beyond = np.maximum(rows_short * abs(grid.across), columns_short * abs(grid.along))
    is_kept = beyond <= 0
    fault = (
        f"The grid does not fit the coordinates: the midpoints of "
        f"{counted(np.sum(~is_kept), 'trace')} of {points.size:,} lie before its first inline or "
        f"crossline, by up to {unit.show(beyond.max(), LENGTH)}"
    )
    if is_kept.mean() < 0.5:
        raise NeedsInput(
            f"{fault}. Check its origin, azimuth and the sign of its width. {advice}", "grid"
        )
    if not is_kept.all():
        notes.warn(f"{fault}, and were left out. {advice}")
    grid = _spanning(grid, points[is_kept], unit)
    gap = float(np.abs(points - origin).min())
    scatter = _scatter(grid, stations, unit)
    if _rms_miss(grid, stations) > 1.3 * _rms_miss(own, stations) + 0.05 * min(own.bin_size):
        notes.warn(
            f"The grid does not fit the coordinates: midpoints lie {scatter} from the centres of "
            f"its bins, where {_scatter(own, stations, unit)} is possible. It was used all the "
            f"same. {advice}"
        )
    else:
        notes.warn(
            f"The traces were binned by midpoint on the given grid, and lie {scatter} from the "
            "centres of their bins."
        )
    if gap > own.distance(*own.corners[::2]):
        notes.warn(f"The grid's origin is {unit.show(gap, LENGTH)} from the nearest midpoint.")
    return Bins(grid, grid.cmp_at(np.where(is_kept, points, grid.origin)), is_kept, Numbering.GIVEN)


def _spanning(grid: Grid, points: Array, unit: Unit) -> Grid:
    """The grid from the first bin with any of these points to the last."""
    inlines, crosslines = grid.locate(points)
    largest = max(np.abs(inlines).max(), np.abs(crosslines).max())
    if largest > LARGEST_LINE_NUMBER or np.ptp(inlines) * np.ptp(crosslines) > _MOST_BINS:
        raise NeedsInput(
            f"The grid does not fit the coordinates: midpoints lie up to "
            f"{unit.show(np.abs(points - grid.origin).max(), LENGTH)} from its origin, which is "
            f"{largest:,.0f} bins. Give its origin and bin size (`grid`).",
            "grid",
        )
    ends = [inlines.argmin(), inlines.argmax(), crosslines.argmin(), crosslines.argmax()]
    return grid.spanning(grid.cmp_at(points[ends]))


def _rms_miss(grid: Grid, stations: Stations) -> float:
    points = stations.take(sample_of(stations.source.size)).midpoint
    return float(np.sqrt(np.mean(np.abs(points - grid.point(grid.cmp_at(points))) ** 2)))


def _scatter(grid: Grid, stations: Stations, unit: Unit) -> str:
    return f"{unit.show(round(_rms_miss(grid, stations), 1), LENGTH)} rms"


def describe_grid(grid: Grid, unit: Unit) -> str:
    given = BinGrid.of(grid, unit)
    return (
        f"origin {given.x:z.1f}, {given.y:z.1f}, azimuth {given.azimuth:.3f}°, bins of "
        f"{given.along:.5g} by {given.across:.5g} {unit}"
    )


def area_geometry(used: Array, bins: Bins, measured: HeaderGeometry) -> Geometry:
    """The geometry of the `used` traces, which lie in these bins."""
    stations, offsets, grid = measured.stations, measured.offsets, bins.grid
    if offsets is None:
        assert stations is not None
        offsets = stations.distance
    order = np.lexsort((np.abs(offsets), bins.cmp_of))
    order = order[bins.is_kept[order]]
    offsets, cmp_of, stations = (
        offsets[order],
        bins.cmp_of[order],
        stations and stations.take(order),
    )
    half_spans = half_spans_along(stations, grid.along) if stations else offsets / 2
    is_behind = half_spans < -1e-9 if measured.offsets is None else offsets < 0
    cmps = cmp_of[np.append(True, cmp_of[1:] != cmp_of[:-1])]
    return Geometry(
        used[order], cmp_of, np.abs(offsets), half_spans, stations, cmps, None,
        measured.projection, grid=grid, numbering=bins.numbering, is_behind=is_behind,
    )  # fmt: skip


def half_spans_along(stations: Stations, direction: complex) -> Array:
    """Half the distance from each source to its receiver, in this direction."""
    spans = stations.receiver - stations.source
    spans *= abs(direction) / direction / 2
    return np.array(spans.real)
