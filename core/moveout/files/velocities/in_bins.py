"""A file's velocity functions put in the bins of a 3-D survey, by their lines or on the map."""

from pathlib import Path

import numpy as np

from moveout.base import (
    LENGTH,
    LINE_LIMIT,
    Array,
    Grid,
    MoveoutError,
    NeedsInput,
    bin_number,
    counted,
    describe_places,
    describe_range,
)
from moveout.files.seismic.survey import Survey
from moveout.files.tables.lines import Doubt, line_error, parse_number
from moveout.files.velocities.rows import Listing

_LEAST_COORDINATE = 100_000
"""Two numbers as large as this are likelier to be an x and a y than an inline and a crossline."""


def is_within(grid: Grid, inlines: Array, crosslines: Array) -> Array:
    """True for each place that lies in a bin of the grid. Its numbers may have fractions."""
    inside = (
        np.abs(numbers - (own[0] + own[-1]) / 2) <= own.step * len(own) / 2
        for numbers, own in ((inlines, grid.inlines), (crosslines, grid.crosslines))
    )
    return np.asarray(np.logical_and(*inside))


def numbered_places(listing: Listing) -> Array | None:
    """`[2, row]`: each row's line and its crossline or CDP, if all have both as numbers."""
    pairs = [
        (parse_number(row.inline), row.cmp if row.crossline is None else row.crossline)
        for row in listing.rows
    ]
    return None if any(None in pair for pair in pairs) else np.array(pairs, float).T


def are_coordinates(numbers: Array, survey: Survey) -> bool:
    """Whether pairs of numbers lie in the grid as x and y, and none as inline and crossline."""
    grid, points = survey.grid, survey.unit.metres * (numbers[0] + 1j * numbers[1])
    is_on_map = grid.is_on_map and is_within(grid, *grid.locate(points)).any()
    return bool(is_on_map and not is_within(grid, *numbers).any())


def place_in_bins(path: Path, listing: Listing, survey: Survey | None) -> None:
    """Give each row its bin, and leave out those beyond the survey's grid."""
    numbers, points = numbered_places(listing), _points(listing)
    if survey is None:
        assert numbers is not None
        if np.abs(numbers).min() >= _LEAST_COORDINATE:
            raise NeedsInput(
                f"{path.name} seems to place its functions by x and y. Give the survey whose grid "
                "turns those into bins (`survey`).",
                "survey",
            )
        _by_numbers(path, listing, numbers, np.ones(len(listing.rows), bool))
        return
    is_whole, survey = survey.grid.is_area, survey.whole
    if numbers is not None and are_coordinates(numbers, survey):
        listing.notes.append("The two numbers of each function lie in the grid only as x and y.")
        points = numbers[0] + 1j * numbers[1]
        numbers = None
    if points is not None:
        points *= listing.map_unit or survey.unit.metres
    if points is not None and not (listing.is_gridded and numbers is not None):
        _by_points(path, listing, points, survey)
    elif numbers is not None:
        if not listing.is_gridded:
            listing.notes.append("Its lines and CDPs were taken for inlines and crosslines.")
        is_inside = is_within(survey.grid, *numbers)
        _report_outside(path, listing, numbers, is_inside, survey)
        _by_numbers(path, listing, numbers, is_inside)
        inlines, crosslines = map(np.unique, numbers[:, is_inside])
        if is_whole and inlines.size == 1 and crosslines.size > 1:
            listing.notes.append(
                Doubt(
                    f"All its functions are on inline {inlines[0]:.0f}, as those of a 2-D line "
                    "would be. They were held across the survey."
                )
            )
        if points is not None and survey.grid.is_on_map:
            _compare(listing, points[is_inside], survey)
    else:
        _place_alone(path, listing, survey)


def _points(listing: Listing) -> Array | None:
    """Each row's x + iy, if all have both."""
    points = np.array([row.point or np.nan for row in listing.rows], complex)
    return points if np.isfinite(points).all() and points.imag.any() else None


def _by_numbers(path: Path, listing: Listing, numbers: Array, is_kept: Array) -> None:
    is_sound = ((numbers % 1 == 0) & (np.abs(numbers.T) < (LINE_LIMIT, 2**31)).T).all(axis=0)
    if not is_sound.all():
        wrong = is_sound.argmin()
        raise line_error(
            path,
            listing.rows[wrong].line,
            "{:.10g} and {:.10g} are no inline and crossline. If they are x and y, give their "
            "survey (`survey`).".format(*numbers[:, wrong]),
        )
    listing.place_at(bin_number(*numbers), is_kept)


def _by_points(path: Path, listing: Listing, points: Array, survey: Survey) -> None:
    """Of two points in one bin, the nearer to its centre stands."""
    grid = survey.grid
    if not grid.is_on_map:
        raise NeedsInput(
            f"{path.name} places its functions by x and y, but {survey.name} has no coordinates. "
            "Give their inlines and crosslines, or name those columns (`columns`).",
            "columns",
        )
    numbers = np.array(grid.locate(points))
    is_inside = is_within(grid, *numbers)
    _report_outside(path, listing, numbers, is_inside, survey)
    cmps = grid.cmp_at(np.where(is_inside, points, grid.origin))
    distances, nearest = np.abs(points - grid.point(cmps)), dict[int, complex]()
    for row in np.flatnonzero(is_inside)[np.argsort(distances[is_inside], kind="stable")]:
        nearest.setdefault(cmps[row], points[row])
    is_kept = is_inside & np.isin(points, list(nearest.values()))
    listing.place_at(cmps, is_kept)
    farthest = survey.unit.show(distances[is_kept].max(), LENGTH)
    listing.notes.append(
        f"{counted(len(nearest), 'function')} placed by coordinates, at most {farthest} from the "
        "centre of a bin."
    )
    if crowded := np.unique(points[is_inside & ~is_kept]).size:
        listing.notes.append(
            Doubt(f"{counted(crowded, 'function')} left out: in a bin that has a nearer one.")
        )


def _report_outside(
    path: Path, listing: Listing, numbers: Array, is_inside: Array, survey: Survey
) -> None:
    if is_inside.all():
        return
    grid, outside = survey.grid, np.unique(numbers[:, ~is_inside], axis=1).round()
    where = (
        "inlines {} and crosslines {}, ".format(*map(describe_range, outside))
        + f"outside the {describe_places(survey.cmps)} of {survey.name}"
    )
    is_swapped = is_within(grid, *numbers[::-1]).sum() > is_inside.sum()
    hint = "Check that it is for this survey, and not for a 2-D line"
    if is_swapped:
        hint = "Its inlines and crosslines may be swapped"
    if not is_inside.any():
        raise MoveoutError(f"{path.name}: its functions lie at {where}. {hint}.")
    left_out = f"{counted(outside.shape[1], 'function')} left out: at {where}."
    listing.notes.append(Doubt(f"{left_out} {hint}." if is_swapped else left_out))


def _compare(listing: Listing, points: Array, survey: Survey) -> None:
    """Warn if the file's coordinates are not those of the bins that it names."""
    misses = np.abs(points - survey.grid.point(np.array([row.cmp for row in listing.rows])))
    if misses.max() > max(survey.grid.bin_size):
        listing.notes.append(
            Doubt(
                f"Its x and y lie up to {survey.unit.show(misses.max(), LENGTH)} from the bins "
                "that its inlines and crosslines name, so it may be on another grid. The numbers "
                "were used. To place it by x and y, skip their columns (`columns`)."
            )
        )


def _place_alone(path: Path, listing: Listing, survey: Survey) -> None:
    """One function serves a whole survey, but several must say where they are."""
    places = {(row.inline, row.cmp, row.crossline, str(row.point)) for row in listing.rows}
    if len(places) > 1:
        raise NeedsInput(
            f"{path.name} places its {len(places):,} functions along a 2-D line, and {survey.name} "
            "is a 3-D survey. Give each an inline and a crossline, or an x and a y; or work on the "
            "one inline that they are for (`inline`).",
            "inline",
        )
    count = len(listing.rows)
    listing.place_at(np.full(count, survey.middle_cmp), np.ones(count, bool))
    listing.notes.append("Its one function names no bin, and serves the whole survey.")
