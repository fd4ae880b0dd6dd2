"""What the dip filter mutes, and how it goes to τ–p and back."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Self

from moveout.base import Quantity, Unit, one_of, require

_STEEPEST = 0.1
"""In s/m. Nothing seismic is slower than 10 m/s, so a steeper slope is in the wrong unit."""
_MOST_CORNERS = 200

Zone = tuple[tuple[float, float], ...]
"""The (|p|, τ) corners of a polygon, in order round it."""


class DipMethod(StrEnum):
    """How a gather is taken to τ–p and back."""

    SPARSE = "sparse"
    LEAST_SQUARES = "least-squares"
    RHO = "rho"


@dataclass(frozen=True)
class DipFilter:
    """A mute in τ–p, the same for slopes of either sign. Slopes are dt/dx in s/m.

    It removes slopes under `low_cut`, those over `high_cut` and the inside of `zone`; zero leaves
    an end open. `reach` is the steepest slope transformed, or zero to find it in each gather.
    `damping` is that of least squares. It is true if it mutes something and is `applied`.
    """

    low_cut: float = 0.0
    high_cut: float = 0.0
    zone: Zone = ()
    method: DipMethod = DipMethod.SPARSE
    damping: float = 0.01
    reach: float = 0.0
    applied: bool = True

    def __post_init__(self) -> None:
        object.__setattr__(self, "method", one_of(DipMethod, self.method, "dip filter's method"))
        slopes = self.low_cut, self.high_cut, self.reach, *(slope for slope, _ in self.zone)
        require(
            all(0 <= slope <= _STEEPEST for slope in slopes),
            "The dip filter's slopes are unsigned, in seconds per 1000 metres or feet, and at most "
            "100 s/km: for 500 µs/m give 0.5.",
        )
        require(
            not self.high_cut or self.low_cut < self.high_cut,
            "The dip filter keeps the slopes from its low cut to its high cut, so the low one must "
            "be the lower; 0 leaves an end open.",
        )
        require(
            not self.reach or self.reach > max(self.low_cut, self.high_cut),
            "The dip filter's reach must lie beyond its cuts; 0 takes it from the data.",
        )
        require(
            len(self.zone) <= _MOST_CORNERS and all(abs(tau) < 1e4 for _, tau in self.zone),
            f"A zone in τ–p has up to {_MOST_CORNERS} corners, each with its τ in seconds.",
        )
        require(1e-6 <= self.damping <= 1, "The dip filter's damping must lie from 0.000001 to 1.")

    @property
    def has_zone(self) -> bool:
        return len(self.zone) > 2

    @property
    def mutes(self) -> bool:
        return bool(self.low_cut or self.high_cut or self.has_zone)

    def __bool__(self) -> bool:
        return self.applied and self.mutes

    def describe(self, unit: Unit) -> str:
        low, high = (unit.show(cut, Quantity.SLOWNESS) for cut in (self.low_cut, self.high_cut))
        parts = {
            f"slopes under {low}": self.low_cut,
            f"slopes over {high}": self.high_cut,
            "a zone in τ–p": self.has_zone,
        }
        return f"removing {' and '.join(part for part in parts if parts[part]) or 'nothing'}"

    def scaled(self, factor: float) -> Self:
        """The same on a line whose every length is `factor` times as long."""

        def slope(old: float) -> float:
            return min(old / factor, _STEEPEST)

        return replace(
            self,
            low_cut=slope(self.low_cut),
            high_cut=slope(self.high_cut),
            zone=tuple((slope(p), tau) for p, tau in self.zone),
            reach=slope(self.reach),
        )
