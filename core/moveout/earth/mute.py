"""Mute lines, drawn at some CMPs and interpolated along the line."""

import numpy as np

from moveout.base import AlongLine, Array, require

MuteLine = tuple[tuple[float, float], ...]
"""(offset, time) points in order of offset, which is unsigned."""


class Mute(AlongLine[MuteLine]):
    """The top or bottom mute of a line, by CMP. Its points may be given in any order."""

    @staticmethod
    def _tidy(value: MuteLine) -> MuteLine:
        points = [(abs(float(offset)), float(time)) for offset, time in value]
        require(np.isfinite(points).all(), "A mute's offsets and times must be finite.")
        return tuple(sorted(points))

    def times(self, cmp: int, offsets: Array, default: float) -> Array:
        """The mute's time at each offset: linear in offset and CMP, held at the ends."""
        lines = [
            weight * np.interp(np.abs(offsets), *np.transpose(line))
            for line, weight in self.blend(cmp)
        ]
        return np.sum(lines, axis=0) if lines else np.full(offsets.shape, default)

    def scaled(self, factor: float) -> "Mute":
        """The same mute on a line whose every length is `factor` times as long."""
        return Mute((cmp, tuple((factor * x, t) for x, t in line)) for cmp, line in self.items())
