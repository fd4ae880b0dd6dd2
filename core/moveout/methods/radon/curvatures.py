"""Which parabolas a gather's primaries and multiples lie on, and where the cut parts them."""

from dataclasses import dataclass

import numpy as np

from moveout.base import Array, Sampling, true_runs
from moveout.methods.dip_filter import SlopeRange
from moveout.methods.radon.settings import Demultiple

MIN_RADON_OFFSETS = 8
"""With fewer, parabolas cannot be told from their aliases, and a gather passes unchanged."""
_WATER = 1450.0
"""In m/s. No multiple is slower than both this and the slowest primary."""
_HEADROOM, _FEWEST_PERIODS, _MOST_PERIODS = 1.5, 8, 40
_FASTER_SHARE, _FASTER_PERIODS = 0.3, 4
"""The room for primaries that are faster than their picks."""
_USUAL_MULTIPLE = 0.2
"""How much slower than the primaries a multiple commonly is."""
_WORTH_SAYING = 0.1
"""As a share of the record."""


def can_demultiple(offsets: Array) -> bool:
    """Whether live traces at these offsets are enough. The two sides of a shot count as one."""
    return np.unique(np.abs(offsets)).size >= MIN_RADON_OFFSETS


@dataclass(frozen=True, eq=False)
class Curvatures:
    """The q of events on one flattened gather, whose live traces are at unsigned `distances`.

    At each of its `times`, `reach` is the furthest usable offset, and `velocities` flattened it, if
    any did. `first_pick` is the time of the shallowest primary that is known.
    """

    times: Array
    period: float
    distances: Array
    reach: Array
    velocities: Array | None
    first_pick: float

    @property
    def far(self) -> float:
        """The offset X at which q is the residual moveout."""
        return float(self.distances.max())

    def of_velocity(self, velocities: Array | float) -> Array:
        """The q of events with these stacking velocities, as their near offsets give it."""
        assert self.velocities is not None
        excess = 1 / velocities**2 - 1 / self.velocities**2
        return np.asarray(self.far**2 * excess / (2 * self.times.clip(self.period)))

    def of_moveout(self, moveout: float) -> Array:
        """The q of events with this residual moveout at the furthest usable offset."""
        return moveout * (self.far / self.reach.clip(1e-3 * self.far)) ** 2

    def cut(self, settings: Demultiple) -> Array:
        """The q past which events are multiples.

        It is infinite down to the first pick, above which slower events may well be primaries.
        """
        if not can_demultiple(self.distances):
            return np.full(self.times.size, np.inf)
        cut = self.of_moveout(settings.cut or self.period)
        if self.velocities is not None:
            cut = np.maximum(cut, self.of_velocity((1 - settings.margin) * self.velocities))
        return np.where(self.times > self.first_pick + self.period, cut, np.inf)

    @property
    def sampling(self) -> Sampling:
        """The q that are modelled. They span the slowest multiples that the picks allow."""
        periods: float = _MOST_PERIODS
        if self.velocities is not None:
            slowest = self.of_velocity(min(_WATER, self.velocities.min()))
            periods = _HEADROOM * slowest[self.times > self.first_pick].max(initial=0) / self.period
        periods = min(max(periods, _FEWEST_PERIODS), _MOST_PERIODS)
        faster = max(_FASTER_SHARE * periods, _FASTER_PERIODS)
        return SlopeRange(-faster * self.period, periods * self.period, self.period).sampling(1.0)

    def describe_limits(self, settings: Demultiple) -> list[str]:
        """Where these offsets, or these picks, cannot tell multiples from primaries."""
        if not can_demultiple(self.distances):
            return [f"This CMP has fewer than {MIN_RADON_OFFSETS} live offsets, so it stays whole."]
        if self.velocities is None:
            return []
        least, limits = settings.cut or self.period, []
        if self.first_pick > np.median(self.times):
            limits.append(
                f"The first pick is at {self.first_pick:.2f} s, and nothing is removed above it. "
                "Pick the shallower primaries too."
            )
        usual = self.of_velocity((1 - _USUAL_MULTIPLE) * self.velocities)
        if span := self._span((usual < least) & (self.times > self.first_pick)):
            limits.append(
                f"{span} the offsets are too short to separate multiples: one that is "
                f"{_USUAL_MULTIPLE:.0%} slower than the picks has less residual moveout than the "
                f"cut of {1000 * least:.0f} ms, and stays."
            )
        top = np.interp(self.first_pick, self.times, self.velocities)
        is_as_slow = (1 - settings.margin) * self.velocities <= top
        if span := self._span(is_as_slow & (self.times >= 2 * self.first_pick)):
            limits.append(
                f"{span} the picks are hardly faster than the first one, so its multiples stay. "
                "Check that the picks follow primaries."
            )
        return limits

    def _span(self, holds: Array) -> str:
        """The longest run of times in words, unless it is a short one."""
        first, last = max(true_runs(holds), key=lambda run: run[1] - run[0], default=(0, 0))
        if last - first < _WORTH_SAYING * self.times.size:
            return ""
        return f"From {self.times[first]:.2f} to {self.times[last]:.2f} s"
