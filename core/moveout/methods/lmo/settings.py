"""The linear velocity spectrum's settings and foci."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple, Self

from moveout.base import one_of, require

DEFAULT_APERTURE = 0.75


def tidy_p0(p0: float) -> float:
    """Rounded, so that one value typed, slid to or converted is always the same number."""
    return float(f"{p0:.8g}")


class LmoMethod(StrEnum):
    """How the gather is imaged. The 15° equation takes v(τ), one v, or a range v(h, τ)."""

    PHASE_SHIFT = "phase-shift"
    STOLT = "stolt"
    FIFTEEN = "15"
    FIFTEEN_CONSTANT = "15-constant"
    FIFTEEN_RANGE = "15-range"

    @property
    def is_fifteen(self) -> bool:
        return self not in (LmoMethod.PHASE_SHIFT, LmoMethod.STOLT)

    @property
    def is_constant(self) -> bool:
        return self in (LmoMethod.STOLT, LmoMethod.FIFTEEN_CONSTANT)


class Focus(NamedTuple):
    """Where one reflection focuses in the image made with `p0`, with its standard errors."""

    cmp: int
    p0: float
    tau: float
    half_offset: float
    tau_error: float = 0.0
    half_offset_error: float = 0.0
    automatic: bool = False


@dataclass(frozen=True)
class LmoSettings:
    """How the Snell image is made, and the foci picked on it.

    Zero leaves `p0`, the velocities and `stepout_frequency` to the picks or the data. A `velocity`
    takes the place of the picks; `vmin` and `vmax` bound v(h, τ). `limit_angles` keeps the rays
    within `aperture` × p₀ of p₀. `stepout_frequency` is ω₀/2π, for the 15° equation.
    """

    p0: float = 0.0
    method: LmoMethod = LmoMethod.PHASE_SHIFT
    velocity: float = 0.0
    vmin: float = 0.0
    vmax: float = 0.0
    limit_angles: bool = True
    aperture: float = DEFAULT_APERTURE
    filter_stepouts: bool = True
    stepout_frequency: float = 0.0
    foci: tuple[Focus, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "method", one_of(LmoMethod, self.method, "imaging method"))
        require(0 <= self.p0 < 1, "The ray parameter p₀ is a small positive slowness, dt/dx.")
        require(
            all(0 <= value < math.inf for value in (self.velocity, self.vmin, self.vmax)),
            "An imaging velocity must be positive; 0 takes it from the picks.",
        )
        require(
            not self.vmax or self.vmin < self.vmax,
            "The range of v(h, τ) must run from a lower velocity to a higher one.",
        )
        require(
            0.05 <= self.aperture <= 5,
            f"The aperture is a share of p₀: give 0.05 to 5, not {self.aperture:g}.",
        )
        require(0 <= self.stepout_frequency < math.inf, "The stepout filter cannot be negative.")
        for focus in self.foci:
            require(
                all(0 < value < math.inf for value in (focus.p0, focus.tau, focus.half_offset))
                and all(0 <= e < math.inf for e in (focus.tau_error, focus.half_offset_error)),
                f"A focus needs a positive p₀, τ and half-offset, which {focus} has not.",
            )
        foci = sorted(focus._replace(p0=tidy_p0(focus.p0)) for focus in self.foci)
        object.__setattr__(self, "foci", tuple(foci))
        object.__setattr__(self, "p0", tidy_p0(self.p0))

    @property
    def settings(self) -> Self:
        """All that the image depends on."""
        return replace(self, foci=())

    def foci_at(self, cmp: int) -> dict[float, tuple[Focus, ...]]:
        """A CMP's foci from the top down, by rising p₀."""
        own = [focus for focus in self.foci if focus.cmp == cmp]
        return {p0: tuple(f for f in own if f.p0 == p0) for p0 in sorted({f.p0 for f in own})}

    def replacing(self, cmp: int, p0: float, foci: Iterable[Focus]) -> Self:
        others = (focus for focus in self.foci if (focus.cmp, focus.p0) != (cmp, p0))
        return replace(self, foci=(*others, *foci))

    def scaled(self, factor: float) -> Self:
        """The same on a line whose every length is `factor` times as long."""
        foci = tuple(
            focus._replace(
                p0=focus.p0 / factor,
                half_offset=factor * focus.half_offset,
                half_offset_error=factor * focus.half_offset_error,
            )
            for focus in self.foci
        )
        return replace(
            self,
            p0=self.p0 / factor,
            velocity=factor * self.velocity,
            vmin=factor * self.vmin,
            vmax=factor * self.vmax,
            foci=foci,
        )
