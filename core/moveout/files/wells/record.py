"""What a file says of one well, and what a user may add to that."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from moveout.base import LENGTH, Array, Settings, setting
from moveout.earth import HIGHEST_GROUND, LOWEST_GROUND, Log, Top

SLOWEST_ROCK, FASTEST_ROCK = 100.0, 8500.0
_AS_IN_FILE = "from the file"
_ELEVATIONS, _COORDINATES = (LOWEST_GROUND, HIGHEST_GROUND), (-1e9, 1e9)


@dataclass(frozen=True)
class WellOptions(Settings, title="Well file"):
    """Overrides for what a well's files say or leave open."""

    # fmt: off
    name: str = setting(
        "", "Well name", "The well that the files belong to.", flag="well-name", placeholder="NAME"
    )
    cmp: int | None = setting(
        None, "Well CMP", "The CMP at which the well stands.", unset=_AS_IN_FILE,
        within=(-(2**31), 2**31), flag="well-cmp",
    )
    x: float | None = setting(
        None, "Well x", "The well's easting, in the line's coordinates.", LENGTH, _AS_IN_FILE,
        within=_COORDINATES, flag="well-x",
    )
    y: float | None = setting(
        None, "Well y", "The well's northing.", LENGTH, _AS_IN_FILE, within=_COORDINATES,
        flag="well-y",
    )
    reference: float | None = setting(
        None, "Reference elevation", "That from which the well's depths count, such as the kelly "
        "bushing's.", LENGTH, _AS_IN_FILE, within=_ELEVATIONS, flag="well-reference",
        placeholder="ELEVATION",
    )
    time_zero: float | None = setting(
        None, "Time-zero elevation", "That from which check-shots count time, if they have no "
        "row at time 0. By default the ground's.", LENGTH, _AS_IN_FILE, within=_ELEVATIONS,
        flag="well-time-zero", placeholder="ELEVATION",
    )
    unit: Literal["m", "ft"] | None = setting(
        None, "Depth unit", "That of depths in a file that states none.", unset=_AS_IN_FILE,
        flag="well-unit",
    )
    # fmt: on


class WellRecord(NamedTuple):
    """One well in one file, in metres and seconds. What the file does not say is empty or None.

    `point` is x + iy on the map. `reference` and `ground` are elevations.
    """

    name: str = ""
    cmp: float | None = None
    point: complex | None = None
    reference: float | None = None
    ground: float | None = None
    check_shots: Log | None = None
    sonic: Log | None = None
    tops: tuple[Top, ...] = ()


class WellFile(NamedTuple):
    """The `records` of a file's wells, and `notes` on what was assumed."""

    records: tuple[WellRecord, ...]
    notes: tuple[str, ...]


def by_depth(depths: Array, values: Array) -> tuple[Array, Array]:
    """Each depth once, in rising order, with the mean of its values."""
    rising, which = np.unique(depths, return_inverse=True)
    return rising, np.bincount(which, values) / np.bincount(which)
