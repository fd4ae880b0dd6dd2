"""A 3-D survey's traces in bins: by their header words, on a fitted grid, or on a given one."""

from dataclasses import replace

import numpy as np

from moveout.base import LENGTH, Array, Grid, NeedsInput, Unit, counted, direction_of
from moveout.files.seismic.geometry.areal import cover_an_area
from moveout.files.seismic.geometry.clusters import sample_of
from moveout.files.seismic.geometry.cmps import Geometry, Numbering
from moveout.files.seismic.geometry.coordinates import Stations
from moveout.files.seismic.geometry.course import main_direction
from moveout.files.seismic.geometry.headers import HeaderGeometry
from moveout.files.seismic.geometry.lattice import fill_an_area, fit_lattice
from moveout.files.seismic.geometry.numbered import MOST_BINS, Bins, check_words
from moveout.files.seismic.options import LARGEST_LINE_NUMBER, BinGrid, ImportNotes, ImportOptions


def find_bins(
    numbered: Bins | None,
    stations: Stations | None,
    unit: Unit,
    options: ImportOptions,
    notes: ImportNotes,
) -> Bins | None:
    """The bins of a 3-D survey, with a note of how well they fit. None for a line."""
    if options.one_line and not options.grid:
        return None
    if options.grid:
        if stations is None:
            raise NeedsInput(
                "A grid was given, but there are no coordinates to bin on it. Give SPS or a table "
                "of them (`table`), or leave the grid out (`grid`).",
                "grid",
            )
        own = numbered.grid if numbered else fit_lattice(stations)
        bins = _on_given_grid(options.grid, own, stations, unit, notes)
        if numbered:
            _compare_with_words(bins.grid, numbered, unit, notes)
        return bins
    if numbered and not (options.rebin and stations):
        check_words(numbered, stations, unit, notes)
        return numbered
    if stations is None:
        return None
    is_3d = numbered or options.inline_spacing or cover_an_area(stations)
    if not (is_3d or fill_an_area(stations)):
        return None
    along, across = (
        unit.metres * (one or 0) for one in (options.cmp_spacing, options.inline_spacing)
    )
    heading = main_direction(np.array([numbered.grid.along])) if numbered else 0
    lattice, points = fit_lattice(stations, along, across, heading), stations.midpoint
    if lattice is None:
        raise NeedsInput(
            "This is a 3-D survey, but no header words, stations or clusters of midpoints show its "
            "bins. Give the grid (`grid`), or the bins' size (`cmp_spacing`, `inline_spacing`).",
            "grid",
        )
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


def _on_given_grid(
    given: BinGrid, own: Grid | None, stations: Stations, unit: Unit, notes: ImportNotes
) -> Bins:
    """`own` is the grid that the data suggest, against which the given one is judged."""
    heading, points = unit.metres * direction_of(given.azimuth), stations.midpoint
    first = range(given.inline, given.inline + 1), range(given.crossline, given.crossline + 1)
    origin = unit.metres * complex(given.x, given.y)
    grid = Grid(*first, origin, given.along * heading, 1j * given.across * heading)
    fitting = "The midpoints themselves suggest" if own else "To hold them all, give"
    own = _spanning(own or grid, points, unit)
    advice = f"{fitting} {describe_grid(own, unit)} (`grid`)."
    is_kept = _past_the_origin(grid, points, advice, unit, notes)
    points[~is_kept] = points[is_kept.argmax()]  # So that they do not widen the grid.
    grid, gap = _spanning(grid, points, unit), float(np.abs(points - origin).min())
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
    return Bins(grid, grid.cmp_at(points), is_kept, Numbering.GIVEN)


def _past_the_origin(
    grid: Grid, points: Array, advice: str, unit: Unit, notes: ImportNotes
) -> Array:
    """True for the points that the grid has a bin for. It reports on the others."""
    inlines, crosslines = grid.locate(points)
    before = np.maximum(
        (grid.inlines.start - 0.5 - inlines) * abs(grid.across),
        (grid.crosslines.start - 0.5 - crosslines) * abs(grid.along),
    )
    is_kept = before <= 1e-4 * min(grid.bin_size)
    fault = (
        f"The grid does not fit the coordinates: the midpoints of "
        f"{counted(np.sum(~is_kept), 'trace')} of {points.size:,} lie before its first inline or "
        f"crossline, by up to {unit.show(before.max(), LENGTH)}"
    )
    if is_kept.mean() < 0.5:
        raise NeedsInput(
            f"{fault}. Check its origin, azimuth and the sign of its width. {advice}", "grid"
        )
    if not is_kept.all():
        notes.warn(f"{fault}, and were left out. {advice}")
    return is_kept


def _compare_with_words(given: Grid, numbered: Bins, unit: Unit, notes: ImportNotes) -> None:
    """Midpoints that fill their bins fit any grid, so only the header words can show a mistake."""
    cmps = numbered.cmp_of[numbered.is_kept]
    centres = numbered.grid.point(cmps[sample_of(cmps.size)])
    apart = float(np.abs(centres - given.point(given.cmp_at(centres))).max())
    if apart > 0.1 * min(given.bin_size):
        notes.warn(
            "The grid is not that of the inline and crossline words, whose bins' centres lie up "
            f"to {unit.show(apart, LENGTH)} from its own."
        )


def _spanning(grid: Grid, points: Array, unit: Unit) -> Grid:
    """The grid from the first bin with any of these points to the last."""
    inlines, crosslines = grid.locate(points)
    largest = max(np.abs(inlines).max(), np.abs(crosslines).max())
    if largest > LARGEST_LINE_NUMBER or np.ptp(inlines) * np.ptp(crosslines) > MOST_BINS:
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
    offsets, cmp_of = offsets[order], bins.cmp_of[order]
    stations = stations and stations.take(order)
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
