"""Surface-consistent statics: one delay for each shot point and each receiver point."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from moveout.base import Array, counted, describe_range, require

Points = tuple[tuple[float, float], ...]
"""(distance along the line, delay) pairs, in order of distance."""

STATIC_KINDS = "shot", "receiver"


@dataclass(frozen=True)
class Statics:
    """Surface-consistent delays: (distance along the line in m, delay in s) pairs, by distance.

    A positive delay makes a trace late; removing it moves the trace up.

    >>> line.set("processing", statics=moveout.Statics(shots=((25, 0.004), (75, -0.002))))
    """

    shots: Points = ()
    receivers: Points = ()

    def __post_init__(self) -> None:
        for kind, (distances, delays) in zip(STATIC_KINDS, self.columns, strict=True):
            require(
                np.isfinite([distances, delays]).all() and (np.diff(distances) > 0).all(),
                f"The {kind} statics need finite values, and one delay at each distance.",
            )

    @classmethod
    def of(cls, *kinds: tuple[Array, Array]) -> "Statics":
        """The statics with these (distances, delays) for the shots, and then for the receivers."""
        return cls(*(tuple(sorted(zip(y.tolist(), t.tolist(), strict=True))) for y, t in kinds))

    def __repr__(self) -> str:
        kinds = [
            f"{counted(delays.size, kind)} ({describe_range((1e3 * delays).round(1) + 0, 'ms')})"
            for kind, (_, delays) in zip(STATIC_KINDS, self.columns, strict=True)
            if delays.size
        ]
        return f"<Statics: {', '.join(kinds) or 'none'}>"

    def __bool__(self) -> bool:
        return bool(self.shots or self.receivers)

    @cached_property
    def columns(self) -> tuple[Array, ...]:
        """For the shots and then the receivers, `[distance | delay, point]`."""
        return tuple(np.reshape(points, (-1, 2)).T for points in (self.shots, self.receivers))

    @cached_property
    def _borders(self) -> list[Array]:
        return [(distances[:-1] + distances[1:]) / 2 for distances, _ in self.columns]

    def scaled(self, factor: float) -> "Statics":
        """The same statics on a line whose every length is `factor` times as long."""
        return Statics.of(*((factor * distances, delays) for distances, delays in self.columns))

    def at(self, kind: int, places: Array, reach: float) -> Array:
        """The delay of the nearest shot (0) or receiver (1), or NaN if none is within `reach`."""
        distances, delays = self.columns[kind]
        if not distances.size:
            return np.full(places.shape, np.nan)
        nearest = np.searchsorted(self._borders[kind], places)
        return np.where(np.abs(distances[nearest] - places) <= reach, delays[nearest], np.nan)
