"""From the numbers in another program's model to metres per second, in depth."""

from typing import NamedTuple

import numpy as np

from moveout.base import Array, Sampling, Unit, counted
from moveout.files.models.options import ModelOptions, VelocityUnit

METRES_PER_SECOND: dict[VelocityUnit, float] = {
    "m/s": 1.0, "km/s": 1000.0, "ft/s": Unit.FOOT.metres, "kft/s": 1000 * Unit.FOOT.metres,
}  # fmt: skip
MOST_NODES = 4000
_FASTEST_IN_THOUSANDS = 30.0
_WATER_IN_KFT_S = 4.5
_FASTEST_USUAL_ROCK = 7000.0


class GriddedVelocity(NamedTuple):
    """`velocity[y, z]` in m/s on axes in metres, and notes on what was assumed."""

    velocity: Array
    y: Array
    z: Array
    notes: tuple[str, ...] = ()
    is_from_time: bool = False


def velocity_unit(
    values: Array, lengths: Unit, options: ModelOptions, stated_size: float | None = None
) -> VelocityUnit:
    """The unit that the user or the file gives if the values bear it out, or else the likeliest."""
    if options.velocity_unit:
        return options.velocity_unit
    in_thousands = 0 < values.max() < _FASTEST_IN_THOUSANDS
    for name, size in METRES_PER_SECOND.items():
        if size == stated_size and name.startswith("k") == in_thousands:
            return name
    if not in_thousands:
        return "ft/s" if lengths is Unit.FOOT else "m/s"
    return "kft/s" if lengths is Unit.FOOT and np.median(values) > _WATER_IN_KFT_S else "km/s"


def in_metres_per_second(values: Array, unit: VelocityUnit, notes: list[str]) -> Array:
    """`values[y, z]` converted, with each zero, which stands for no value, filled in."""
    velocity, blank = values * METRES_PER_SECOND[unit], values == 0
    if 0 < blank.mean() < 0.5:
        notes.append(f"{counted(blank.sum(), 'zero')} in it took the nearest velocity.")
        velocity = _filled(_filled(velocity).T).T
    if unit == "m/s" and np.median(velocity) > _FASTEST_USUAL_ROCK:
        notes.append(
            f"Half of it is faster than {np.median(velocity):.0f} m/s, as few rocks are. If it is "
            "in feet, say so (`ModelOptions.velocity_unit=ft/s`)."
        )
    return velocity


def _filled(rows: Array) -> Array:
    filled, places = rows.copy(), np.arange(rows.shape[1])
    for row in filled:
        if (known := np.flatnonzero(row)).size:
            row[:] = row[
                known[np.round(np.interp(places, known, np.arange(known.size))).astype(int)]
            ]
    return filled


def below_zero(velocity: Array, z: Array, notes: list[str]) -> tuple[Array, Array]:
    """The part of `velocity[y, z]` from depth 0 down, and its depths."""
    kept = z > -1e-9
    if not kept.all():
        notes.append(f"Its {counted((~kept).sum(), 'sample')} above depth 0 were left out.")
    return velocity[:, kept], np.abs(z[kept])


def time_to_depth(velocity: Array, time: Sampling) -> tuple[Array, Array]:
    """Interval `velocity[y, two-way time]` on regular depths from 0, and those depths."""
    kept = time.values > -1e-9
    velocity, times = velocity[:, kept], time.values[kept]
    above = np.column_stack([velocity[:, 0], velocity[:, :-1]])
    depths = np.cumsum((above + velocity) / 2 * np.diff(times, prepend=0) / 2, axis=1)
    finest = velocity.min() * time.step / 2
    z = np.linspace(0, depths.max(), min(round(depths.max() / finest) + 1, MOST_NODES))
    slowness = [np.interp(z, *column) for column in zip(depths, 1 / velocity, strict=True)]
    return 1 / np.array(slowness), z
