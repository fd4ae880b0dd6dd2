"""Mute lines, drawn at some CMPs and interpolated along the line."""

import numpy as np

from moveout.base import AlongLine, Array, describe_range, require

MuteLine = tuple[tuple[float, float], ...]
"""(offset, time) points in order of offset, which is unsigned."""


class Mute(AlongLine[MuteLine]):
    """A top or bottom mute: (offset in m, time in s) points by CMP, interpolated along the line.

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

    def scaled(self, factor: float) -> "Mute":
        """The same mute on a line whose every length is `factor` times as long."""
        return Mute((cmp, tuple((factor * x, t) for x, t in line)) for cmp, line in self.items())
