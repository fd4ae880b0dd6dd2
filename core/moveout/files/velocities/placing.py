"""Velocity functions that a file places on the map, put at the CMPs of a line."""

from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import scipy

from moveout.base import AlongLine, Array, NeedsInput, Quantity, counted
from moveout.files.seismic.section_headers import cmp_points
from moveout.files.seismic.survey import Survey
from moveout.files.tables.lines import Doubt, line_error
from moveout.files.velocities.rows import Listing

_Field = TypeVar("_Field", bound=AlongLine[Any])
_REACH_IN_CMPS, _REACH_IN_CABLES = 2, 0.25
"""A stacking velocity is a mean over the cable, so it serves a line that passes this near."""


def place_on_line(path: Path, listing: Listing, survey: Survey | None) -> None:
    """Give each row the CMP nearest its point. Of two points at one CMP, the nearer stands."""
    line = None if survey is None else cmp_points(survey)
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
    distances, nearest = scipy.spatial.KDTree(_pairs(line if has_y else line.real)).query(
        _pairs(points)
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


def _pairs(points: Array) -> Array:
    return np.column_stack([points.real, points.imag])


def on_survey(field: _Field, survey: Survey) -> _Field:
    """Picks or a mute that suit the survey. A lone function serves a line or an area alike."""
    if survey.problem or not field or field.is_on_area == survey.grid.is_area:
        return field
    field.require_kind_of(survey.middle_cmp)
    return type(field)({survey.middle_cmp: field[min(field)]})
