"""Where a point of the map lies on a line or a 3-D survey."""

from dataclasses import replace

import numpy as np

from moveout.base import Array
from moveout.earth import Well
from moveout.files import Survey


def nearest_place(point: complex, survey: Survey) -> tuple[float, float]:
    """The CMP nearest to a point, and how far (m) the point lies off the line or the survey.

    On a line the CMP may be a fraction. In 3-D it is a bin with traces.
    """
    points = map_points(survey)
    if survey.grid.is_area or points.size < 2:
        nearest = int(np.abs(points - point).argmin())
        is_inside = survey.grid.is_area and survey.grid.cmp_at(point) == survey.cmps[nearest]
        apart = 0 if is_inside else abs(points[nearest] - point)
        return float(survey.cmps[nearest]), round(float(apart), 2)
    steps = np.diff(points)
    shares = np.real((point - points[:-1]) * steps.conj()) / np.maximum(np.abs(steps) ** 2, 1e-12)
    shares = shares.clip(0, 1)
    gaps = np.abs(points[:-1] + shares * steps - point)
    k = int(gaps.argmin())
    cmp = survey.cmps[k] + shares[k] * (survey.cmps[k + 1] - survey.cmps[k])
    return round(float(cmp), 2), round(float(gaps[k]), 2)


def point_of(well: Well, survey: Survey) -> complex:
    """Where a well is on the map: at its own coordinates, or else at its CMP."""
    if well.x is not None and well.y is not None:
        return complex(well.x, well.y)
    if survey.grid.is_area:
        return complex(survey.grid.point(round(well.cmp)))
    return complex(np.interp(well.cmp, survey.cmps, map_points(survey)))


def moved_well(well: Well, old: Survey, new: Survey) -> Well:
    """A well that stood on a 3-D survey or a line of it, as it stands on another of those."""
    point = point_of(well, old)
    cmp, off_line = nearest_place(point, new)
    return replace(well, cmp=cmp, off_line=off_line, x=point.real, y=point.imag)


def map_points(survey: Survey) -> Array:
    """Where each CMP lies. A 3-D survey without coordinates has them on its grid's own plane."""
    if survey.points is not None:
        return survey.points
    return survey.whole.grid.point(survey.bin_of(survey.cmps))
