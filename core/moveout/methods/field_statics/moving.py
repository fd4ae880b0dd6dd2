"""Moving picks and horizons from one datum to another."""

from dataclasses import replace

import numpy as np

from moveout.base import Array, require
from moveout.earth import Horizon, Picks, TimeDatum, VelocityFunction, longest_offset, moveout_time
from moveout.methods.field_statics.corrections import FieldStatics


def move_picks(picks: Picks, statics: FieldStatics, old: TimeDatum, new: TimeDatum) -> Picks:
    """The picks, whose times count from the datum `old`, as they would be from `new`.

    A pick that would lie above the new datum is left out.
    """
    if old == new:
        return picks

    def moved(cmp: int, function: VelocityFunction) -> VelocityFunction:
        cmps = np.full(len(function), cmp)
        found = _moved(statics, old, new, cmps, function.times, 1 / function.velocities)
        return VelocityFunction(
            pick._replace(time=float(time), velocity=float(1 / slowness))
            for pick, time, slowness in zip(function, *found, strict=True)
            if np.isfinite(slowness)
        )

    return Picks((cmp, moved(cmp, function)) for cmp, function in picks.items())


def move_horizon(
    horizon: Horizon, statics: FieldStatics, old: TimeDatum, new: TimeDatum
) -> Horizon:
    """The horizon, whose times count from the datum `old`, as it would be from `new`."""
    if old == new:
        return horizon
    times, slowness = _moved(statics, old, new, horizon.cmps, horizon.times, horizon.slowness)
    require(
        np.isfinite(slowness).all(),
        f"Horizon {horizon.name} would lie above {new.describe(statics.survey.unit)}. Choose a "
        "higher datum (`Datum.elevation`).",
    )
    return replace(horizon, times=times, slowness=slowness)


def _moved(
    statics: FieldStatics,
    old: TimeDatum,
    new: TimeDatum,
    cmps: Array,
    times: Array,
    slowness: Array,
) -> tuple[Array, Array]:
    """By way of the floating datum. The slowness is NaN where there is none."""
    for datum, sign in ((old, -1), (new, 1)):
        if datum.kind == "flat":
            times, slowness = _with_layer(statics, datum, sign, cmps, times, slowness)
        elif datum.kind == "recorded" and statics:
            points = zip(cmps.tolist(), times, slowness, strict=True)
            times, slowness = np.transpose([_refitted(statics, -sign, *one) for one in points])
    return times, slowness


def _with_layer(
    statics: FieldStatics, flat: TimeDatum, sign: int, cmps: Array, times: Array, slowness: Array
) -> tuple[Array, Array]:
    """Dix's sum, with the layer between the floating datum and a flat one added or taken away."""
    velocity = flat.replacement_velocity or statics.replacement_velocity
    layer = statics.to_datum(flat, cmps)
    moved = times + sign * layer
    sums = times / slowness**2 + sign * layer * (velocity or 1 / slowness) ** 2
    is_below = (moved > 0) & (sums > 0)
    return moved, np.sqrt(np.where(is_below, moved, np.nan) / np.where(is_below, sums, 1))


def _refitted(
    statics: FieldStatics, sign: int, cmp: int, time: float, slowness: float
) -> tuple[float, float]:
    """The hyperbola that is nearest to this one once the CMP's traces have had their shifts."""
    survey = statics.survey
    rows = survey.rows(survey.nearest_cmp(cmp))
    rows = rows[np.abs(survey.geometry.offsets[rows]) <= longest_offset(time, slowness, 1.5)]
    if not rows.size:
        return time, slowness
    offsets, shifts = survey.geometry.offsets[rows], sign * statics.to_floating(rows)
    if np.unique(np.abs(offsets)).size > 3:
        squares = (moveout_time(time, offsets, slowness) + shifts) ** 2
        slope, intercept = np.polyfit(offsets**2, squares, 1)
        if slope > 0 and intercept > 0:
            return np.sqrt(intercept), np.sqrt(slope)
    return max(time + float(shifts.mean()), survey.time.step), slowness
