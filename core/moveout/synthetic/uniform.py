"""What the lessons in a uniform earth share: straight rays, and the t²–x² line through them."""

from dataclasses import dataclass

import numpy as np

from moveout.base import Array, require
from moveout.methods.inversion import Spreads

UNIFORM_VELOCITY = 2500.0


@dataclass(frozen=True, eq=False)
class DelayedGather:
    """Traces that arrive `delays` after their `times`, and the t²–x² line fitted through them."""

    offsets: Array
    times: Array
    delays: Array
    intercept: float
    slowness: float

    @property
    def change(self) -> float:
        """Δw_s, as a fraction of the background's slowness."""
        return self.slowness * UNIFORM_VELOCITY - 1

    @property
    def squares(self) -> Array:
        return (self.times + self.delays) ** 2

    @property
    def fitted_squares(self) -> Array:
        return self.intercept**2 + (self.offsets * self.slowness) ** 2


@dataclass(frozen=True)
class Fan:
    """The rays of one midpoint, from offset zero to `cable`, to a flat reflector at `depth`."""

    cable: float
    depth: float

    def __post_init__(self) -> None:
        require(
            self.cable > 0 and self.depth > 0,
            f"A fan needs a positive cable and depth, not {self.cable:g} m and {self.depth:g} m.",
        )

    def offsets(self, fold: int) -> Array:
        """The middles of equal bins, whose sums best match Toldi's integrals over offset."""
        return self.cable * (np.arange(fold) + 0.5) / fold

    def times(self, offsets: Array) -> Array:
        return np.hypot(offsets, 2 * self.depth) / UNIFORM_VELOCITY

    def narrowing(self, depth: float) -> float:
        """The width of the fan at this depth, as a share of its width at the surface."""
        require(
            0 <= depth < self.depth,
            f"An anomaly at {depth:g} m is not above the reflector, at {self.depth:g} m. Move it.",
        )
        return 1 - depth / self.depth

    def effective_cable(self, depth: float) -> float:
        return self.cable * self.narrowing(depth)

    def gather(self, offsets: Array, delays: Array) -> DelayedGather:
        times = self.times(offsets)
        fit = Spreads.regular(np.zeros(1), offsets).fit(times + delays)
        return DelayedGather(offsets, times, delays, float(fit.times[0]), float(fit.slowness[0]))

    def changes(self, offsets: Array, delays: Array) -> Array:
        """The fractional Δw_s that each row of `delays[gather, offset]` causes."""
        spreads = Spreads.regular(np.zeros(len(delays)), offsets)
        return spreads.fit((self.times(offsets) + delays).ravel()).slowness * UNIFORM_VELOCITY - 1
