"""Surface-consistent statics: one delay for each shot point and each receiver point."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from moveout.base import Array, require

Points = tuple[tuple[float, float], ...]
"""(distance along the line, delay) pairs, in order of distance."""

STATIC_KINDS = "shot", "receiver"


@dataclass(frozen=True)
class Statics:
    """A positive delay makes a trace late; removing it moves the trace up."""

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
        """From the distances and delays of the shots, and those of the receivers."""
        return cls(*(tuple(sorted(zip(y.tolist(), t.tolist(), strict=True))) for y, t in kinds))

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
        return Statics.of(*((factor * distances, delays) for distances, delays in self.columns))

    def at(self, kind: int, places: Array, reach: float) -> Array:
        """The delay of the nearest shot (0) or receiver (1), or NaN if none is within `reach`."""
        distances, delays = self.columns[kind]
        if not distances.size:
            return np.full(places.shape, np.nan)
        nearest = np.searchsorted(self._borders[kind], places)
        return np.where(np.abs(distances[nearest] - places) <= reach, delays[nearest], np.nan)
