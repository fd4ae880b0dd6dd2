"""A file's velocity functions put at CMPs: by number, by line, or by their place on the map."""

from itertools import compress
from pathlib import Path

import numpy as np
import scipy

from moveout.base import LINE_LIMIT, GridLine, NeedsInput, Quantity, as_pairs, counted, place_name
from moveout.files.seismic.survey import Survey
from moveout.files.tables.groups import LineName, check_unmixed, rows_of_line
from moveout.files.tables.lines import Doubt, line_error, parse_number
from moveout.files.velocities.in_bins import (
    are_coordinates,
    is_within,
    numbered_places,
    place_in_bins,
)
from moveout.files.velocities.rows import Listing, Row

_REACH_IN_CMPS, _REACH_IN_CABLES = 2, 0.25
"""A stacking velocity is a mean over the cable, so it serves a line that passes this near."""


def _place_by_points(path: Path, listing: Listing, survey: Survey | None) -> None:
    """Give each row the CMP nearest its point. Of two points at one CMP, the nearer stands."""
    line = None if survey is None else survey.points
    if survey is None or line is None:
        lack = f"{survey.name} has no coordinates" if survey else "no line was given"
        places = "has no headings, and may place" if listing.is_guessed else "places"
        raise NeedsInput(
            f"{path.name} {places} its functions by x and y, but {lack}. Give the seismic line "
            "whose coordinates place them (`survey`), or name the columns, with one of CMPs "
            "(`columns`).",
            "columns" if survey else "survey",
        )
    metres = listing.map_unit or survey.unit.metres
    stated = np.array([row.point for row in listing.rows])
    has_y = not np.isnan(stated.imag).any()
    points, of_row = np.unique(metres * (stated if has_y else stated.real), return_inverse=True)
    distances, nearest = scipy.spatial.KDTree(as_pairs(line if has_y else line.real)).query(
        as_pairs(points)
    )
    spacing = survey.spacing if line.size > 1 else 0
    reach = max(_REACH_IN_CMPS * spacing, _REACH_IN_CABLES * survey.cable)
    kept: dict[int, int] = {}
    for point in np.argsort(distances, kind="stable"):
        if distances[point] <= reach:
            kept.setdefault(int(survey.cmps[nearest[point]]), int(point))
    left_out = points.size - len(kept)
    if not kept or (listing.is_guessed and (left_out or distances.max() > spacing)):
        low, high = (survey.unit.show(end(distances), Quantity.LENGTH) for end in (min, max))
        problem = (
            f"by x and y, the functions lie {low} to {high} from the CMPs of {survey.name}. Check "
            "that both have the same coordinates, or name the columns (`columns`)."
        )
        raise NeedsInput(str(line_error(path, listing.rows[0].line, problem)), "columns")
    cmps = {point: cmp for cmp, point in kept.items()}
    listing.rows = [
        row._replace(cmp=cmps[point])
        for row, point in zip(listing.rows, of_row.tolist(), strict=True)
        if point in cmps
    ]
    farthest = survey.unit.show(distances[list(cmps)].max(), Quantity.LENGTH)
    listing.notes.append(
        f"{counted(len(kept), 'function')} placed by coordinates at the nearest CMP, at most "
        f"{farthest} away."
    )
    if left_out:
        limit = survey.unit.show(reach, Quantity.LENGTH)
        why = f"over {limit} from the line, or at a CMP that has a nearer one"
        listing.notes.append(Doubt(f"{counted(left_out, 'function')} left out: {why}."))


def usual_line(survey: Survey | None) -> LineName:
    if survey is None:
        return None
    return survey.options.inline or (survey.line.number if survey.line else None)


def place_rows(
    path: Path, listing: Listing, cmp: int | None, line: LineName, survey: Survey | None
) -> GridLine | None:
    """Give every row a CMP or a bin. What comes back is the line that the CMPs run along."""
    if not _is_for_area(listing, line, survey):
        listing.number_along_line()
        _choose_line(path, listing, line, survey)
        _place_along_line(path, listing, cmp, survey)
        return _line_of(listing, survey)
    if line is not None:
        _choose_line(path, listing, line, survey)
    place_in_bins(path, listing, survey)
    _require_unmixed(path, listing)
    if survey is None:
        listing.notes.append("It is of a 3-D survey. To take one inline, name it (`line`).")
    return None


def _is_for_area(listing: Listing, line: LineName, survey: Survey | None) -> bool:
    """Whether to put the rows in bins. A line of a survey then takes its part of that field."""
    if survey is None:
        return line is None and listing.covers_area
    if survey.grid.is_area or not survey.line or line is not None:
        return survey.grid.is_area
    if (numbers := numbered_places(listing)) is None:
        first = listing.rows[0]
        has_point = first.point is not None and not np.isnan(first.point.imag)
        return first.cmp is None and has_point and survey.grid.is_on_map
    is_inside = is_within(survey.whole.grid, *numbers).any()
    return bool(listing.is_gridded and is_inside) or are_coordinates(numbers, survey.whole)


def _choose_line(path: Path, listing: Listing, line: LineName, survey: Survey | None) -> None:
    chosen = rows_of_line(path, [row.inline for row in listing.rows], line, usual_line(survey))
    listing.rows = list(compress(listing.rows, chosen))


def _line_of(listing: Listing, survey: Survey | None) -> GridLine | None:
    number = parse_number(listing.rows[0].inline)
    if not listing.kind_of_line or number is None or number % 1 or abs(number) >= LINE_LIMIT:
        return None
    own = GridLine(listing.kind_of_line, int(number))
    if survey and survey.line and survey.line != own:
        listing.notes.append(Doubt(f"It says that it is of {own}, and was used on {survey.line}."))
    return own


def _place_along_line(path: Path, listing: Listing, cmp: int | None, survey: Survey | None) -> None:
    """Give every row a CMP, and see that each CMP has one function."""
    for row in listing.rows:
        if row.cmp and (row.cmp % 1 or abs(row.cmp) >= 2**31):
            raise line_error(path, row.line, f"the CMP, {row.cmp:g}, must be a whole number.")
    if listing.rows[0].cmp is None and listing.rows[0].point is not None:
        try:
            _place_by_points(path, listing, survey)
        except NeedsInput:
            if listing.is_guessed or len({str(row.point) for row in listing.rows}) > 1:
                raise
            listing.notes.append("The x and y of its one function could not be placed (`survey`).")
    rows, is_placed = listing.rows, listing.rows[0].cmp is not None
    _require_unmixed(path, listing)
    _require_one_point(path, rows)
    if not is_placed:
        listing.rows = [row._replace(cmp=1 if cmp is None else cmp) for row in rows]
    if is_placed and cmp is not None:
        listing.notes.append(f"The file names its own CMPs, so CMP {cmp} was ignored.")
    elif not is_placed and cmp is None:
        listing.notes.append("The file names no CMP, so its one function was put at CMP 1 (`cmp`).")


def _require_unmixed(path: Path, listing: Listing) -> None:
    rows = listing.rows
    listing.notes += check_unmixed(
        path,
        ["the function" if row.cmp is None else place_name(row.cmp) for row in rows],
        np.array([(row.time, row.velocity) for row in rows]),
        [row.line for row in rows],
        np.array([row.is_parted for row in rows]),
    )


def _require_one_point(path: Path, rows: list[Row]) -> None:
    points: dict[float | None, complex] = {}
    for row in rows:
        if row.point and abs(points.setdefault(row.cmp, row.point) - row.point) > 1:
            raise line_error(
                path,
                row.line,
                f"CMP {row.cmp:.10g} is at another x and y than above, as if on another line. "
                "Keep one line, add a column named line, or skip the coordinates (`columns`).",
            )
