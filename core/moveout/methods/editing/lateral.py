"""Edits that compare each pick with the functions beside it: smoothing and despiking."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import scipy

from moveout.base import (
    AXES,
    Array,
    Locations,
    Noted,
    Progress,
    as_pairs,
    bin_places,
    counted,
    neighbour_chains,
)
from moveout.earth import Horizon, Picks, adding_if_plausible, constrained_function, horizon_times
from moveout.methods.editing.choice import Choice, each_pick
from moveout.methods.field import (
    DEVIATION_PER_MEDIAN,
    Neighbours,
    PickTable,
    known_median,
    robust_line,
    within_picks,
)

_USUAL_GAPS = 4
_LEAST_LACK = 0.15
"""A function is lengthened only by over this fraction of its end's time."""
_MEDIAN_OF = 5
_SPIKE_DEVIATIONS, _LEAST_SPIKE = 3.5, 0.02


def _levelled(choice: Choice) -> tuple[PickTable, Array]:
    """The field's table, at times with the horizons made flat; and its log velocities."""
    ordered = sorted(choice.horizons, key=lambda one: one.time)
    flat = np.array([one.time for one in ordered])
    levels = [_flattened(one.times, cmp, ordered, flat) for cmp, one in choice.picks.items()]
    table = PickTable.of(choice.picks)._replace(times=np.concatenate(levels))
    return table, np.log(table.velocities)


def _changed(choice: Choice, changes: Array) -> Picks:
    """The field with these changes to the log velocities of its free picks."""
    factors = dict(zip(each_pick(choice.picks), np.exp(changes).round(12).tolist(), strict=True))
    return choice.changing(
        lambda cmp, pick: pick._replace(velocity=pick.velocity * factors[cmp, pick])
    )


def _flattened(times: Array, cmp: int, horizons: Sequence[Horizon], flat: Array) -> Array:
    """Times stretched to put each horizon at its `flat` time. One is held beyond its ends."""
    if not horizons:
        return times
    here = np.array([0, *(np.interp(cmp, one.cmps, one.times) for one in horizons)])
    here = np.maximum.accumulate(here)  # Horizons that cross are taken to meet.
    return np.interp(times, here, np.append(0, flat)) + np.maximum(times - here[-1], 0)


def _plane_at_zero(offsets: Array, weights: Array, values: Array) -> Array:
    """At offset 0, the weighted plane through each row of `values` at these complex `offsets`.

    A NaN value counts for nothing. The plane is level in any direction that the offsets lack.
    """
    weights = np.where(np.isnan(values), 0, weights)
    weights = (weights / weights.sum(axis=-1, keepdims=True))[..., None]
    terms = np.nan_to_num(np.stack(np.broadcast_arrays(offsets.real, offsets.imag, values), -1))
    means = (weights * terms).sum(axis=1)
    centred = terms - means[:, None]
    spreads = centred.swapaxes(1, 2) @ (weights * centred)
    negligible = 1e-14 * np.nanmax(np.abs(offsets), initial=1) ** 2 * np.eye(2)
    slopes = np.linalg.solve(spreads[:, :2, :2] + negligible, spreads[:, :2, 2:])[..., 0]
    return np.asarray(means[:, 2] - (slopes * means[:, :2]).sum(axis=1))


def smooth(
    choice: Choice, length: float, spacings: tuple[float, float], progress: Progress
) -> Noted[Picks]:
    """Each pick on a straight line or plane fitted to the functions round it, so trends survive.

    Their weight is a raised cosine, which is one half at `length` / 2 and ends at `length`.
    `spacings` are the distances from one number to the next: of CMPs or crosslines, and of inlines.
    """
    if len(choice.picks) < 2:
        return Noted(choice.picks, ("One function has nothing beside it to be smoothed with.",))
    numbers = bin_places(list(choice.picks))
    places = numbers.real + 1j * (numbers.imag - numbers.imag[0]) * spacings[1] / spacings[0]
    following = neighbour_chains(list(choice.picks), 1)[:, :, 1, 0].T
    gaps = [np.abs(places[one] - places)[one >= 0] for one in following if one.max() >= 0]
    reach = length / spacings[0] or _USUAL_GAPS * float(max(map(np.median, gaps)))
    steps = "crosslines" if choice.picks.is_on_area else "CMPs"
    if reach <= (least := min(map(np.min, gaps))):
        note = (
            f"The length (`EditSettings.length`) is {reach:.3g} {steps}, and the functions are at "
            f"least {least:.4g} apart, so nothing was smoothed. Give a longer one."
        )
        return Noted(choice.picks, (note,))
    choice = _with_even_ends(choice)
    table, values = _levelled(choice)
    tree, fitted = scipy.spatial.KDTree(as_pairs(places)), values.copy()
    for function, point in enumerate(tree.data):
        progress(function / places.size)
        near, rows = np.array(tree.query_ball_point(point, reach)), table.rows(function)
        offsets = places[near] - places[function]
        weights = 1 + np.cos(np.pi * np.abs(offsets) / reach)
        seen = within_picks(table, values, near, table.times[rows, None])
        fitted[rows] = _plane_at_zero(offsets, weights, seen)
    followed = f"along {counted(len(choice.horizons), 'horizon')}"
    way = followed if choice.horizons else "at constant time"
    return Noted(_changed(choice, fitted - values), (f"Smoothed over {reach:.4g} {steps}, {way}.",))


def _with_even_ends(choice: Choice) -> Choice:
    """With a pick from the functions beside it wherever an automatic one starts late or ends early.

    Its velocity would be held beyond its last pick, and leave a stripe that no smoothing removes.
    """
    (table, logs), functions = _levelled(choice), dict(choice.picks)
    cmps, levels = table.function_cmps, table.times
    places = bin_places(cmps)
    for end, rows, share in (0, table.starts[:-1], 0.1), (-1, table.starts[1:] - 1, 0.9):
        usual = rows[np.argsort(levels[rows])[round(share * (rows.size - 1))]]
        values = within_picks(table, logs, np.arange(rows.size), levels[usual])
        is_known = ~np.isnan(values)
        velocities = np.exp(Locations(places[is_known]).interpolate(values[is_known], places))
        for k in np.flatnonzero(~is_known & (levels[rows] > 0)):
            cmp = int(cmps[k])
            outer = choice.picks[cmp].picks[end]
            time = round(outer.time * levels[usual] / levels[rows[k]], 6)
            lacking = time - outer.time if end else outer.time - time
            is_short = lacking > _LEAST_LACK * outer.time
            if outer.automatic and is_short and choice.covers(cmp, time):
                added = outer._replace(time=time, velocity=velocities[k])
                functions[cmp] = adding_if_plausible(functions[cmp], added)
    return replace(choice, picks=Picks(functions))


def despike(choice: Choice, tolerance: float, progress: Progress) -> Noted[Picks]:
    """The field with its wild picks put in line, and the others untouched.

    A pick is wild if it is far from both the running median, which keeps a fault, and a robust
    line through its neighbours, which keeps a trend; on a survey, along both axes. One with too few
    neighbours is compared with the constrained Dix fit of its own function.
    """
    table, values = _levelled(choice)
    distances, beside = Neighbours.of(table, values).nearest().on_axes()
    lines = robust_line(distances, beside, is_repeated=False)
    departures, is_judged = np.abs(values[:, None] - lines), ~np.isnan(lines)
    is_lonely = ~is_judged.any(axis=1)
    alone = _fitted_alone(choice, table, np.unique(table.functions[is_lonely]), progress)
    expected = np.where(is_lonely, alone, known_median(lines))

    judged = departures[is_judged] if is_judged.any() else np.abs(values - alone)
    scatter = DEVIATION_PER_MEDIAN * np.median(judged)
    limit = tolerance or max(_SPIKE_DEVIATIONS * scatter, _LEAST_SPIKE)
    differences = np.insert(beside[..., : _MEDIAN_OF - 1] - values[:, None, None], 0, 0, axis=-1)
    is_off_lines = ((departures > limit) == is_judged).all(axis=1)
    is_off_median = (np.abs(known_median(differences)) > limit).any(axis=1)
    is_wild = np.where(is_lonely, np.abs(values - alone) > limit, is_off_lines & is_off_median)

    mended = is_wild & ~is_lonely
    if mended.any() and not is_wild.all():
        sound = Neighbours.of(table, values, ~is_wild).nearest()
        mended &= ~np.isnan(sound.values).all(axis=(1, 2))
        expected[mended] = _interpolated(sound.offsets[mended], sound.values[mended])
    is_wild &= np.abs(values - expected) > limit  # Some were only beside wild ones.
    note = f"A pick was taken as wild if over {limit:.1%} out of line (`EditSettings.tolerance`)."
    return Noted(_changed(choice, np.where(is_wild, expected - values, 0)), (note,))


def _fitted_alone(choice: Choice, table: PickTable, functions: Array, progress: Progress) -> Array:
    """Each pick's log velocity; in these `functions`, that of their constrained Dix fit."""
    fitted = table.velocities.copy()
    for done, function in enumerate(functions):
        progress(done / functions.size)
        cmp = int(table.cmps[table.starts[function]])
        own, steps = choice.picks[cmp], horizon_times(choice.horizons, cmp)
        fitted[table.rows(function)] = constrained_function(own, steps).at(own.times)
    return np.log(fitted)


def _interpolated(offsets: Array, values: Array) -> Array:
    """The value amid each pick's neighbours, mostly the nearest's, and never out of their range."""
    offsets = np.hstack(list((offsets * AXES[: offsets.shape[1], None]).swapaxes(0, 1)))
    values = np.hstack(list(values.swapaxes(0, 1)))
    plane = _plane_at_zero(offsets, np.abs(offsets) ** -2, values)
    return np.clip(plane, np.nanmin(values, axis=1), np.nanmax(values, axis=1))
