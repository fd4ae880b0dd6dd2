"""Sections of a velocity field by CMP, in time or in depth."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import (
    FRACTION,
    LENGTH,
    VELOCITY,
    Array,
    Axis,
    Locations,
    Panel,
    bin_places,
    cmp_axis,
    is_bin,
    kernel,
    remove_delays,
    require,
    time_axis,
)
from moveout.earth import NO_PICKS, Picks
from moveout.files import Survey
from moveout.methods.field.table import PickTable
from moveout.methods.field_statics import FieldStatics
from moveout.methods.stacking import TimeSection, regional_picks


def velocity_section(survey: Survey, picks: Picks, interval: bool = False) -> Panel:
    """A `Panel` `[cmp, time]` of stacking velocity in m/s; or Dix's `interval`, NaN if imaginary.

    >>> moveout.velocity_section(survey, picks, interval=True).plot()
    """
    values = _velocities(picks, survey.geometry.cmps, survey.time.values, interval)
    name = "Interval velocity" if interval else "Stacking velocity"
    return Panel(values, cmp_axis(survey.cmps), time_axis(survey.time), name, VELOCITY)


def velocity_slice(survey: Survey, picks: Picks, times: ArrayLike, interval: bool = False) -> Array:
    """The velocity (m/s) of each CMP at one time (s), or at its own: as `velocity_section` has."""
    require(picks, NO_PICKS)
    table, (members, weights) = PickTable.of(picks), picks.weights(survey.cmps)
    own = table.interval_velocities() if interval else table.velocities
    velocities = table.at(own, members, np.reshape(times, (-1, 1)), is_stepped=interval)
    return np.asarray(np.sum(weights / velocities**2, axis=1, where=weights > 0) ** -0.5)


def surface_times(survey: Survey, known: tuple[tuple[int, float], ...]) -> Array:
    """The time (s) of a surface at each CMP, from its times at some: as velocities are blended."""
    cmps, times = np.reshape(known, (-1, 2)).T
    require(
        times.size and np.isfinite(times).all(),
        "A slice needs a time in seconds, or the times of a horizon by CMP.",
    )
    require(
        times.size == 1 or all(is_bin(cmp) == survey.grid.is_area for cmp in cmps),
        f"The horizon's times are not at CMPs of {survey.name}. Give those of these traces.",
    )
    return Locations(bin_places(cmps)).interpolate(times, bin_places(survey.cmps))


def depth_section(survey: Survey, picks: Picks) -> Panel:
    """The depth (m) below time 0 of each `[cmp, time]`, straight down through Dix's intervals."""
    time = survey.time
    # A delayed record lacks the samples from time 0 to its first.
    times = np.append(np.arange(0, time.first, time.step), time.values)
    one_way = np.diff(times, prepend=0) / 2
    # In place, since a new array of this size costs as much as the arithmetic.
    depths = _velocities(picks, survey.geometry.cmps, times, interval=True)
    depths *= one_way.astype(np.float32)
    depths = np.cumsum(depths, axis=1, out=depths)[:, -time.count :]
    return Panel(depths, cmp_axis(survey.cmps), time_axis(time), "Depth", LENGTH)


def average_section(depths: Panel) -> Panel:
    """Depth over one-way time, from a `depth_section`."""
    times = depths.down.values
    below = np.flatnonzero(times > 1e-9)
    require(below.size, "The record ends before time 0, so it has no average velocity.")
    held = np.maximum(np.arange(times.size), below[0])
    values = depths.values.take(held, axis=1)
    values *= (2 / times[held]).astype(np.float32)
    return replace(depths, values=values, name="Average velocity", quantity=VELOCITY)


def residual_section(survey: Survey, picks: Picks) -> Panel:
    """The fraction by which stacking velocity exceeds its median over a few cable lengths."""
    section = velocity_section(survey, picks)
    trend = velocity_section(survey, regional_picks(survey, picks))
    values = section.values / trend.values
    values -= 1
    return replace(section, values=values, name="Difference from the trend", quantity=FRACTION)


def from_floating_datum(section: Panel, statics: FieldStatics) -> Panel:
    """A section at the times of the picks, marked with what those count from."""
    return TimeSection(**vars(section), times_from=statics.floating) if statics else section


def at_pick_times(stack: Panel, statics: FieldStatics) -> Panel:
    """A stack moved from its flat datum to the floating one."""
    if not statics:
        return stack
    delays = statics.to_flat(stack.across.values)
    return replace(stack, values=remove_delays(stack.values, statics.survey.time, delays))


def below_datum(depths: Panel, statics: FieldStatics) -> Panel:
    """A `depth_section` counted from the line's datum for depths."""
    if not statics:
        return depths
    floating = statics.floating_elevation(depths.across.values)
    lowered = depths.values + (statics.depth_datum - floating).astype(np.float32)[:, None]
    return replace(depths, values=lowered, datum=statics.depth_datum)


def stretched_to_depth(section: Panel, depths: Panel, statics: FieldStatics) -> Panel:
    """A section `[cmp, time]` as `[cmp, depth]`, given the `depths` of its samples.

    It is NaN below the end of the record, and has the line's ground.
    """
    z = np.linspace(0, depths.values[:, -1].max(), depths.down.values.size)
    values = np.empty(section.values.shape, np.float32)
    _resample_rows(depths.values, section.values, z, values)
    ground = None
    if statics and statics.replacement_velocity and statics.topography.is_stated:
        ground = statics.depth_datum - statics.ground(statics.survey.positions)
    down = Axis("Depth", LENGTH, z)
    return Panel(
        values, section.across, down, section.name, section.quantity,
        datum=depths.datum, ground=ground,
    )  # fmt: skip


def _velocities(picks: Picks, cmps: Array, times: Array, interval: bool) -> Array:
    """`[cmp, time]`. Each function keeps its own intervals, which are blended as velocities are."""
    require(picks, NO_PICKS)
    table = PickTable.of(picks)
    own = table.interval_velocities() if interval else table.velocities
    values = np.zeros((cmps.size, times.size), np.float32)
    _blend_functions(table.starts, table.times, own, interval, *picks.weights(cmps), times, values)
    return values


@kernel
def _blend_functions(
    starts: Array,
    pick_times: Array,
    velocities: Array,
    is_stepped: bool,
    members: Array,
    weights: Array,
    times: Array,
    values: Array,
) -> None:
    """Each row's 1/v² is that of the functions that are its `members`, by their `weights`."""
    own = np.empty(times.size, np.float32)
    for row in range(len(members)):
        total = values[row]
        for member, function in enumerate(members[row]):
            weight = np.float32(weights[row, member])
            if weight <= 0:
                continue
            first, start = starts[function], 0
            for pick in range(first, starts[function + 1]):
                stop, slope = np.searchsorted(times, pick_times[pick], side="right"), 0.0
                if pick > first and not is_stepped:
                    slope = velocities[pick] - velocities[pick - 1]
                    slope /= pick_times[pick] - pick_times[pick - 1]
                for at in range(start, stop):
                    own[at] = velocities[pick] + slope * (times[at] - pick_times[pick])
                start = stop
            own[start:] = velocities[starts[function + 1] - 1]
            for at in range(times.size):
                total[at] += weight / (own[at] * own[at])
        for at in range(times.size):
            total[at] = np.float32(1) / np.sqrt(total[at])


@kernel
def _resample_rows(places: Array, values: Array, wanted: Array, found: Array) -> None:
    """Linear between each row's rising `places`; held before the first, and NaN after the last."""
    last = places.shape[1] - 1
    for row in range(places.shape[0]):
        known, own, below = places[row], values[row], 0
        for at in range(wanted.size):
            while below < last and known[below] < wanted[at]:
                below += 1
            if wanted[at] > known[last]:
                found[row, at] = np.nan
            elif below == 0:
                found[row, at] = own[0]
            else:
                share = (known[below] - wanted[at]) / (known[below] - known[below - 1])
                found[row, at] = own[below] + share * (own[below - 1] - own[below])
