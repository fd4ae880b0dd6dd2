"""Mute lines, drawn at some CMPs and interpolated between them."""

from dataclasses import dataclass

import numpy as np

from moveout.base import AlongLine, Array, Sampling, describe_range, require
from moveout.earth.normal_moveout import moveout_time
from moveout.earth.velocity import Picks

MuteLine = tuple[tuple[float, float], ...]
"""(offset, time) points in order of offset, which is unsigned."""


class Mute(AlongLine[MuteLine]):
    """A top or bottom mute: (offset in m, time in s) points by CMP, and interpolated between.

    >>> line.set("processing", top_mute=moveout.Mute({40: [(0, 0.1), (600, 0.4)]}))
    """

    @staticmethod
    def _tidy(value: MuteLine) -> MuteLine:
        points = [(abs(float(offset)), float(time)) for offset, time in value]
        require(np.isfinite(points).all(), "A mute's offsets and times must be finite.")
        return tuple(sorted(points))

    def _summary(self) -> str:
        offsets, times = np.concatenate([*self.values()]).round(3).T
        return f"{super()._summary()}, {describe_range(offsets, 'm')}, {describe_range(times, 's')}"

    def times(self, cmp: int, offsets: Array, default: float) -> Array:
        """The mute's time (s) at each offset (m), held at the ends; `default` if it is empty."""
        lines = [
            weight * np.interp(np.abs(offsets), *np.transpose(line))
            for line, weight in self.blend(cmp)
        ]
        return np.sum(lines, axis=0) if lines else np.full(offsets.shape, default)

    def interpolated(self, cmp: int) -> MuteLine:
        """The mute in force at `cmp`, with a point at every offset of those round it."""
        offsets = np.unique([offset for line, _ in self.blend(cmp) for offset, _ in line])
        return tuple(zip(offsets.tolist(), self.times(cmp, offsets, 0).tolist(), strict=True))

    def scaled(self, factor: float) -> "Mute":
        """The same mute on a line whose every length is `factor` times as long."""
        return Mute((cmp, tuple((factor * x, t) for x, t in line)) for cmp, line in self.items())


@dataclass(frozen=True)
class NmoTimes:
    """Carries points between a CMP as recorded, where mutes are kept, and the same after NMO."""

    picks: Picks
    cmp: int
    time: Sampling

    def recorded(self, offsets: Array, times: Array) -> Array:
        """The times at which these points of the corrected gather were recorded."""
        velocities, eta = self.picks.moveout_at(self.cmp, times)
        return np.asarray(
            moveout_time(np.maximum(times, self.time.step), offsets, 1 / velocities, eta)
        )

    def corrected(self, offsets: Array, times: Array) -> Array:
        """The inverse. Where NMO puts a recorded time in two places, it is the later."""
        record = self.time.values
        arrivals = self.recorded(offsets[:, None], record)
        rising = np.minimum.accumulate(arrivals[:, ::-1], axis=1)[:, ::-1]
        return np.array([np.interp(t, row, record) for t, row in zip(times, rising, strict=True)])
