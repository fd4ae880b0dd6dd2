"""What the dip filter mutes, and how it goes to τ–p and back."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Self

from moveout.base import AUTOMATIC, FRACTION, SLOWNESS, Quantity, Settings, Unit, require, setting

_STEEPEST = 0.1
"""In s/m. Nothing seismic is slower than 10 m/s, so a steeper slope is in the wrong unit."""
_SLOPE = "Slopes are unsigned: 500 µs/m is 0.5 s/km, 5e-4 s/m, or an apparent 2000 m/s."
_MOST_CORNERS = 200

Zone = tuple[tuple[float, float], ...]
"""The (|p|, τ) corners of a polygon, in order round it."""


class DipMethod(StrEnum):
    """How a gather is taken to τ–p and back."""

    SPARSE = "sparse"
    LEAST_SQUARES = "least-squares"
    RHO = "rho"


@dataclass(frozen=True)
class DipFilter(Settings, title="Dip filter"):
    """A mute in τ–p, the same for slopes of either sign. Slopes are dt/dx.

    It is true if it mutes something and is `applied`.

    >>> line.set("processing", dip_filter=moveout.DipFilter(high_cut=5e-4))
    """

    # fmt: off
    low_cut: float = setting(
        0.0, "Gentlest slope", f"Gentler events are removed. {_SLOPE}", SLOWNESS, "off",
        within=(0, _STEEPEST), section="Mute", flag="dip-low",
    )
    high_cut: float = setting(
        0.0, "Steepest slope", f"Steeper events are removed. {_SLOPE}", SLOWNESS, "off",
        within=(0, _STEEPEST), flag="dip-high",
    )
    zone: Zone = setting(
        (), "Zone", "The polygon with these (slope, τ) corners is removed.",
        flag="dip-zone", placeholder="SLOPE,TAU,...",
    )
    method: DipMethod = setting(
        DipMethod.SPARSE, "Inverse",
        "Sparse tells events from their aliases. The other two need closely spaced traces, and "
        "with no mute show their round trip.",
        choices=dict(zip(DipMethod, ("Sparse", "Least squares", "Rho filter"), strict=True)),
        section="Transform", flag="dip-method",
    )
    damping: float = setting(
        0.01, "Damping", "The damping of least squares, against the eigenvalues of events.",
        FRACTION, within=(1e-6, 1), flag="dip-damping", step=0.5,
    )
    reach: float = setting(
        0.0, "Reach", "The steepest slope transformed. By default each gather's own.", SLOWNESS,
        AUTOMATIC, within=(0, _STEEPEST), flag="dip-reach",
    )
    applied: bool = setting(
        True, "Apply to the line",
        "Filter every gather before any spectrum. Off, only the τ–p page shows it.",
        section="Mute", flag=None,
    )
    # fmt: on

    def __post_init__(self) -> None:
        super().__post_init__()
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
            len(self.zone) <= _MOST_CORNERS
            and all(0 <= slope <= _STEEPEST and abs(tau) < 1e4 for slope, tau in self.zone),
            f"A zone in τ–p has up to {_MOST_CORNERS} corners, each with an unsigned slope of at "
            "most 100 s/km and its τ in seconds.",
        )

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
        """The same filter on a line whose every length is `factor` times as long."""
        zone = tuple((min(slope / factor, _STEEPEST), tau) for slope, tau in self.zone)
        return replace(super().scaled(factor), zone=zone)
