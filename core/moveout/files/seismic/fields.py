"""Picks and mutes made to suit a survey: a 2-D line, a 3-D survey, or one line of that."""

from typing import Any, TypeVar

import numpy as np

from moveout.base import LENGTH, AlongLine, Array
from moveout.earth import Picks, VelocityFunction
from moveout.files.seismic.survey import Survey

_Field = TypeVar("_Field", bound=AlongLine[Any])


def on_survey(field: _Field, survey: Survey) -> _Field:
    """The field at CMPs of the survey's kind. A lone function serves a line or an area alike."""
    if survey.problem or not field or field.is_on_area == survey.grid.is_area:
        return field
    if survey.line:
        return field_along(survey, field)
    field.require_kind_of(survey.middle_cmp)
    return type(field)({survey.middle_cmp: field[min(field)]})


def describe_borrowed_picks(picks: Picks, line: Survey) -> list[str]:
    """One sentence if the line's velocities all come from picks elsewhere, or none."""
    if not picks or _bins_on(line, picks).size:
        return []
    grid, bins = line.whole.grid, np.array(list(picks))
    distances = grid.distance(bins, line.bin_of(line.cmp_of_bin(bins)))
    away = f", {line.unit.show(distances.min(), LENGTH)} from it" * grid.is_to_scale
    return [
        f"There are no picks on {line.line}, so its velocities come from those around it. The "
        f"nearest are at {line.whole.name_of(bins[distances.argmin()])}{away}."
    ]


def _bins_on(line: Survey, field: AlongLine[Any]) -> Array:
    bins = np.array(list(field), np.int64)
    return np.asarray(bins[line.bin_of(line.cmp_of_bin(bins)) == bins])


def field_along(line: Survey, field: _Field) -> _Field:
    """The survey's field on one of its lines. What is not picked there counts as automatic."""

    def value_at(cmp: int) -> Any:
        if cmp in field:
            return field[cmp]
        value = field.interpolated(cmp)
        is_picks = isinstance(value, VelocityFunction)
        return [pick._replace(automatic=True) for pick in value] if is_picks else value

    knots = field.knots_on(np.union1d(line.bin_of(line.cmps), _bins_on(line, field)))
    return type(field)((line.cmp_of_bin(cmp), value_at(cmp)) for cmp in knots)
